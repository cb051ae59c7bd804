//! From a file's bytes to text: calls `unpack`, and then finds the encoding.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::unpack;

/// A crash leaves a *hole*, a run of zeros, where lines should be. A shorter run is part of its line.
pub(super) const HOLE: [u8; 4] = [0; 4];
/// How much of a file tells its encoding, and how much its compression.
const PEEKED_BYTES: usize = 1024;
const MAGIC_BYTES: usize = 4;

/// Files that get mistaken for text: how each starts, and what to do with it.
const NOT_TEXT: [(&[u8], &str); 6] = [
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
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

pub(crate) fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try windows-1252 or utf-16le")
}

/// How a file writes its text, for writing more of the same.
#[derive(Clone, Copy, Default)]
pub(crate) struct Encoded {
    /// `None` for UTF-8.
    pub(crate) encoding: Option<&'static Encoding>,
    /// Whether the file starts with a byte-order mark, which is no part of the text.
    pub(crate) is_marked: bool,
}

impl Encoded {
    /// The file's encoding, if its text keeps its own bytes and only single lines get decoded.
    ///
    /// That holds for every encoding but UTF-16, in which a line end is two bytes. It lets `sort`
    /// write a line unchanged, even if decoding and encoding it again would change it.
    #[inline]
    pub(crate) fn legacy(self) -> Option<&'static Encoding> {
        self.encoding.filter(|&it| it != UTF_16LE && it != UTF_16BE)
    }
}

/// Returns the text of `file`, with UTF-16 made UTF-8. If it `is_live`, its first few bytes must do to tell what it is.
pub(crate) fn decode<'a>(
    mut file: Box<dyn Read + 'a>,
    encoding: Option<&'static Encoding>,
    is_live: bool,
) -> Result<(Box<dyn Read + 'a>, Encoded)> {
    let least = if is_live { MAGIC_BYTES } else { PEEKED_BYTES };
    let magic = peek(&mut file, least)?;
    file = unpack::by_magic(&magic, file)?;
    let start = peek(&mut file, least)?;
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
        bail!("it is {what}");
    }
    let mark = Encoding::for_bom(&start);
    file.read_exact(&mut vec![0; mark.map_or(0, |(_, len)| len)])?;
    let encoding = mark.map(|(encoding, _)| encoding).or(encoding);
    let encoding = encoding
        .or_else(|| unmarked_utf16(&start))
        .filter(|&encoding| encoding != UTF_8);
    let is_marked = mark.is_some();
    let encoded = Encoded {
        encoding,
        is_marked,
    };
    if encoding.is_some() && encoded.legacy().is_none() {
        let mut decoder = DecodeReaderBytesBuilder::new();
        file = Box::new(decoder.encoding(encoding).bom_sniffing(false).build(file));
    }
    ensure!(
        !is_binary(&peek(&mut file, if is_live { 1 } else { least })?),
        "it is not a text file: it holds zero bytes"
    );
    Ok((file, encoded))
}

/// Returns the start of `reader`, `least` bytes of it if it has them, and leaves that to be read again.
fn peek<'a>(reader: &mut Box<dyn Read + 'a>, least: usize) -> io::Result<Vec<u8>> {
    let (mut start, mut len) = (vec![0; PEEKED_BYTES], 0);
    while len < least {
        match reader.read(&mut start[len..]) {
            Ok(0) => break,
            Ok(more) => len += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    start.truncate(len);
    let rest = std::mem::replace(reader, Box::new(io::empty()));
    // After an end of input, a terminal would wait for a second one.
    let again = Cursor::new(start.clone());
    *reader = if len < least {
        Box::new(again)
    } else {
        Box::new(again.chain(rest))
    };
    Ok(start)
}

/// Text has zeros only in the holes that a crash leaves, and then no other control characters.
fn is_binary(start: &[u8]) -> bool {
    let mut runs = start.chunk_by(|a, b| (*a == 0) == (*b == 0));
    if start.len() == PEEKED_BYTES && start.ends_with(&[0]) {
        runs.next_back();
    }
    let is_text = |run: &[u8]| run.starts_with(&HOLE) || run.iter().all(|&byte| byte >= b'\t');
    start.contains(&0) && !runs.all(is_text)
}

/// Digits and line ends in UTF-16 have a zero byte, always on the same side.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let bytes = |side| start.iter().skip(side).step_by(2);
    let zeros = |side| bytes(side).filter(|&&byte| byte == 0).count();
    let is_on = |side| zeros(side) > start.len() / 8 && zeros(1 - side) <= zeros(side) / 8;
    is_on(1)
        .then_some(UTF_16LE)
        .or(is_on(0).then_some(UTF_16BE))
}

/// A cell as text, without the space around it. What is not UTF-8 is taken as Windows-1252, which
/// is harmless where the result must then match a name or parse as a number.
pub(crate) fn cell_text(cell: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(cell) {
        Ok(text) => Cow::Borrowed(text.trim()),
        Err(_) => {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(cell);
            Cow::Owned(text.trim().to_owned())
        }
    }
}

/// A cell in quotes for a message, cut short if it is long.
pub(crate) fn quoted(cell: &str) -> String {
    match cell.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &cell[..end]),
        None => format!("\"{cell}\""),
    }
}
