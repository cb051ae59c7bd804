//! From a file's bytes to text: gzip, encodings and line ends.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use listheap_dimacs::Gunzip;

/// Files that get mistaken for text: how each starts, and what to do with it.
const NOT_TEXT: [(&[u8], &str); 9] = [
    (
        b"PK\x03\x04",
        "a zip archive or a spreadsheet; save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"PAR1\x15", "a Parquet file; save it as CSV"),
    (
        b"LPKSHHRH",
        "a systemd journal; print it with journalctl -o short-iso-precise",
    ),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"BZh91AY&SY", "compressed with bzip2; unpack it first"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

pub(super) fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try windows-1252 or utf-16le")
}

/// A file as text, with `\n` for every line end.
pub(super) struct Decoded {
    pub(super) text: Box<dyn Read>,
    /// If so, the text is UTF-8 with U+FFFD for each bad sequence. If not, it is the file's bytes.
    pub(super) transcoded: bool,
}

pub(super) fn decode(
    mut file: Box<dyn Read>,
    encoding: Option<&'static Encoding>,
) -> Result<Decoded> {
    if peek(&mut file, 2)? == [0x1f, 0x8b] {
        file = Box::new(Gzip(Gunzip::new(file)));
    }
    let start = peek(&mut file, 1024)?;
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
        bail!("it is {what}");
    }
    let marked = Encoding::for_bom(&start).map(|(encoding, _)| encoding);
    let encoding = marked.or(encoding).or_else(|| unmarked_utf16(&start));
    if encoding.is_some() {
        file = Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(encoding)
                .strip_bom(true)
                .build(file),
        );
    }
    ensure!(
        !peek(&mut file, 1024)?.contains(&0),
        "it is not a text file: it holds zero bytes"
    );
    Ok(Decoded {
        text: Box::new(LineEnds {
            inner: file,
            after_return: false,
        }),
        transcoded: encoding.is_some(),
    })
}

/// Returns up to `len` bytes from the start of `reader`, and leaves them to be read again.
fn peek(reader: &mut Box<dyn Read>, len: usize) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    reader.take(len as u64).read_to_end(&mut start)?;
    let rest = std::mem::replace(reader, Box::new(io::empty()));
    // After an end of input, a terminal would wait for a second one.
    let again = Cursor::new(start.clone());
    *reader = if start.len() < len {
        Box::new(again)
    } else {
        Box::new(again.chain(rest))
    };
    Ok(start)
}

/// Digits and line ends in UTF-16 have a zero byte, always on the same side.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side: usize| {
        start
            .iter()
            .skip(side)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, side)| zeros(side) > start.len() / 8 && zeros(1 - side) <= zeros(side) / 8)
        .map(|(encoding, _)| encoding)
}

/// A cell as text, without the space around it. What is not UTF-8 is taken as Windows-1252, which
/// is harmless where the result must then match a name or parse as a number.
pub(super) fn cell_text(cell: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(cell) {
        Ok(text) => Cow::Borrowed(text.trim()),
        Err(_) => Cow::Owned(
            WINDOWS_1252
                .decode_without_bom_handling(cell)
                .0
                .trim()
                .to_owned(),
        ),
    }
}

/// A cell in quotes for a message, cut short if it is long.
pub(super) fn quoted(cell: &str) -> String {
    match cell.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &cell[..end]),
        None => format!("\"{cell}\""),
    }
}

/// Says in its errors that the data was gzip.
struct Gzip<R>(Gunzip<R>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error: io::Error| {
            io::Error::new(
                error.kind(),
                format!("the gzip data is damaged or cut short: {error}"),
            )
        };
        self.0.read(buffer).map_err(damaged)
    }
}

/// Turns `\r\n` and `\r` into `\n`, so that counting `\n` gives line numbers.
struct LineEnds<R> {
    inner: R,
    after_return: bool,
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = self.inner.read(buffer)?;
            if !self.after_return && !buffer[..len].contains(&b'\r') {
                return Ok(len);
            }
            let mut kept = 0;
            for index in 0..len {
                let byte = buffer[index];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(self.after_return && byte == b'\n'));
                self.after_return = byte == b'\r';
            }
            // Returning 0 would signal the end.
            if kept > 0 || len == 0 {
                return Ok(kept);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_end_may_be_split_between_reads() {
        let inner = b"1\r".chain(&b"\n"[..]).chain(&b"\n2\r3"[..]);
        assert_eq!(
            io::read_to_string(LineEnds {
                inner,
                after_return: false
            })
            .unwrap(),
            "1\n\n2\n3"
        );
    }
}
