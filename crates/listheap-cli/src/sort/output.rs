//! Writing entries as their files had them.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};
use std::ops::Range;

use anyhow::{Result, bail};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::reader::Encoded;
use crate::terminal;

const BUFFER_BYTES: usize = 1 << 17;

/// What stands above a file's first entry, and how the file writes its text.
#[derive(Default)]
pub(super) struct Head {
    pub(super) name: String,
    pub(super) text: Vec<u8>,
    /// Where in `text` a table's header is.
    pub(super) header: Option<Range<usize>>,
    pub(super) has_entries: bool,
    pub(super) encoded: Encoded,
    pub(super) line_end: &'static [u8],
}

/// Refuses tables whose rows cannot stand under one header.
pub(super) fn check_headers(heads: &mut [Head]) -> Result<()> {
    // Among logs, a file's only line is no header, though it may look like one.
    let with_entries = || heads.iter().filter(|head| head.has_entries);
    if with_entries().next().is_some() && with_entries().all(|head| head.header.is_none()) {
        heads.iter_mut().for_each(|head| head.header = None);
    }
    let mut headers = heads.iter().filter_map(|head| {
        let text = decoded(&head.text[head.header.clone()?], head.encoded.legacy());
        let bytes = text.iter().filter(|byte| !b"\"\r\n ".contains(byte));
        let names = Vec::from_iter(bytes.map(u8::to_ascii_lowercase));
        Some((&head.name, names))
    });
    if let Some((first, header)) = headers.next()
        && let Some((other, _)) = headers.find(|(_, other)| *other != header)
    {
        bail!("{first} and {other} have different headers, so their rows cannot stand under one");
    }
    Ok(())
}

pub(super) struct Output {
    pub(super) out: BufWriter<Box<dyn Write>>,
    /// The byte order, if all the files are UTF-16, which the reader has made UTF-8.
    utf16: Option<fn(u16) -> [u8; 2]>,
    /// Whether UTF-16 with a replacement character has been written.
    has_replacements: bool,
    files: Vec<Style>,
    /// The line end that is owed, if what was written last has none.
    unended: Option<&'static [u8]>,
}

struct Style {
    /// What starts each line.
    label: Option<Vec<u8>>,
    /// The file's legacy encoding, if the output has another.
    decoding: Option<&'static Encoding>,
    line_end: &'static [u8],
}

impl Output {
    pub(super) fn new(out: Box<dyn Write>) -> Self {
        Self {
            out: BufWriter::with_capacity(BUFFER_BYTES, out),
            utf16: None,
            has_replacements: false,
            files: Vec::new(),
            unended: None,
        }
    }

    /// Writes what stands above the entries: each file's title, one header, and then the rest.
    pub(super) fn begin(&mut self, heads: &[Head], has_labels: bool) -> Result<()> {
        let with_text = heads
            .iter()
            .filter(|it| it.has_entries || !it.text.is_empty());
        let mut encodings = with_text.map(|head| head.encoded);
        let mut common = encodings.next().unwrap_or_default();
        if encodings.any(|other| other.encoding != common.encoding) {
            let warning = "the files differ in their encoding, so the output is UTF-8";
            terminal::report("warning", warning);
            common = Encoded::default();
        }
        let label = |head: &Head| {
            let label = format!("{}: ", terminal::printable(&head.name));
            // A name that the encoding cannot spell keeps its own bytes.
            match common.legacy().map(|encoding| encoding.encode(&label)) {
                Some((bytes, _, false)) => bytes.into_owned(),
                _ => label.into_bytes(),
            }
        };
        let style = |head: &Head| Style {
            label: has_labels.then(|| label(head)),
            decoding: head.encoded.legacy().filter(|_| common.legacy().is_none()),
            line_end: head.line_end,
        };
        self.files = heads.iter().map(style).collect();
        if common.encoding == Some(UTF_16LE) {
            self.utf16 = Some(u16::to_le_bytes);
        } else if common.encoding == Some(UTF_16BE) {
            self.utf16 = Some(u16::to_be_bytes);
        }
        if common.is_marked {
            self.put("\u{feff}".as_bytes())?;
        }

        let header = |head: &Head| {
            let end = head.text.len();
            head.header.clone().unwrap_or(end..end)
        };
        for (file, head) in heads.iter().enumerate() {
            self.write(file, &head.text[..header(head).start], true)?;
        }
        if let Some(file) = heads.iter().position(|head| head.header.is_some()) {
            self.write(file, &heads[file].text[header(&heads[file])], true)?;
        }
        for (file, head) in heads.iter().enumerate() {
            self.write(file, &head.text[header(head).end..], true)?;
        }
        Ok(())
    }

    /// Writes lines of `file`. Unless they go on from its last, they start on a line of their own.
    #[inline]
    pub(super) fn write(&mut self, file: usize, bytes: &[u8], is_new: bool) -> Result<()> {
        let Some(&last) = bytes.last() else {
            return Ok(());
        };
        if is_new && let Some(line_end) = self.unended.take() {
            self.put(line_end)?;
        }
        let Style {
            decoding, line_end, ..
        } = self.files[file];
        let bytes = &*decoded(bytes, decoding);
        let ends_line = |byte: &u8| *byte == b'\n' || [*byte] == line_end;
        match self.files[file].label.take() {
            None => self.put(bytes)?,
            Some(label) => {
                for line in bytes.split_inclusive(ends_line) {
                    if self.unended.take().is_none() {
                        self.put(&label)?;
                    }
                    self.put(line)?;
                }
                self.files[file].label = Some(label);
            }
        }
        self.unended = (!ends_line(&last)).then_some(line_end);
        Ok(())
    }

    pub(super) fn end(&mut self) -> Result<()> {
        if let Some(line_end) = self.unended.take() {
            self.put(line_end)?;
        }
        if self.has_replacements {
            let warning = "the output has U+FFFD, which replaces any invalid UTF-16 in the input";
            terminal::report("warning", warning);
        }
        Ok(self.out.flush().map_err(cannot_write)?)
    }

    #[inline]
    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(to_bytes) = self.utf16 else {
            return self.out.write_all(bytes).map_err(cannot_write);
        };
        let text = String::from_utf8_lossy(bytes);
        self.has_replacements |= text.contains('\u{fffd}');
        let bytes = Vec::from_iter(text.encode_utf16().flat_map(to_bytes));
        self.out.write_all(&bytes).map_err(cannot_write)
    }
}

/// Standard output without std's own buffer, which would split every write at its last line end.
pub(crate) fn stdout() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}

#[inline]
fn decoded<'a>(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Cow<'a, [u8]> {
    let decode = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0;
    encoding.map_or(bytes.into(), |it| {
        decode(it).into_owned().into_bytes().into()
    })
}

/// It keeps the kind, by which a closed pipe is known.
fn cannot_write(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write the output: {error}"))
}

/// A pipe. Before it is waited for, whatever is ready is written out.
pub(super) struct FlushFirst<'a>(
    pub(super) Box<dyn Read + 'a>,
    pub(super) &'a RefCell<Output>,
);

impl Read for FlushFirst<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.borrow_mut().out.flush().map_err(cannot_write)?;
        self.0.read(buffer)
    }
}
