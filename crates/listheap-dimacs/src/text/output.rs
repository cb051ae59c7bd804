//! Buffered output. The header is written just before the first record, so that comments can precede it.

use std::io::{self, BufWriter, Write};

/// Everything that some program takes for the end of a line.
pub(crate) const LINE_BREAKS: [char; 7] =
    ['\n', '\r', '\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'];

#[derive(Debug)]
pub(crate) struct Output<O: Write> {
    out: BufWriter<O>,
    /// Held back so that opening comments come first.
    header: Option<String>,
}

impl<O: Write> Output<O> {
    pub(crate) fn new(out: O, header: String) -> Self {
        Self {
            out: BufWriter::new(out),
            header: Some(header),
        }
    }

    /// Writes each line of `text` after `marker`, without releasing the header.
    pub(crate) fn note(&mut self, marker: &str, text: &str) -> io::Result<()> {
        for line in text.split("\r\n").flat_map(|part| part.split(LINE_BREAKS)) {
            let gap = if line.is_empty() { "" } else { " " };
            writeln!(self.out, "{marker}{gap}{line}")?;
        }
        Ok(())
    }

    /// Writes the line that `fields` spells, after the header if that is still due.
    pub(crate) fn record(
        &mut self,
        fields: impl FnOnce(&mut BufWriter<O>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.release_header()?;
        fields(&mut self.out)?;
        self.out.write_all(b"\n")
    }

    pub(crate) fn finish(mut self) -> io::Result<O> {
        self.release_header()?;
        self.out.flush()?;
        Ok(self.out.into_inner()?)
    }

    fn release_header(&mut self) -> io::Result<()> {
        match self.header.take() {
            Some(header) => writeln!(self.out, "{header}"),
            None => Ok(()),
        }
    }
}
