//! Decompresses gzip and decodes UTF-16. Both are recognised by content.

use std::io::{self, Chain, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use crate::{Error, ErrorKind};

/// A reader whose first bytes have been looked at and put back.
type Peeked<R> = Chain<Cursor<Vec<u8>>, R>;

fn peek<R: Read>(mut input: R) -> io::Result<Peeked<R>> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    Ok(Cursor::new(start).chain(input))
}

fn start<R>(input: &Peeked<R>) -> &[u8] {
    input.get_ref().0.get_ref()
}

/// The input, decompressed if it was compressed.
pub(super) enum Unpacked<R> {
    Plain(Peeked<R>),
    #[cfg(feature = "gzip")]
    Gzip(Box<super::gzip::Gunzip<Peeked<R>>>),
}

impl<R: Read> Unpacked<R> {
    fn new(input: R) -> io::Result<Self> {
        let input = peek(input)?;
        #[cfg(feature = "gzip")]
        if start(&input).starts_with(&[0x1f, 0x8b]) {
            let decoder = super::gzip::Gunzip::new(input);
            return Ok(Self::Gzip(Box::new(decoder)));
        }
        Ok(Self::Plain(input))
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(input) => input.read(buffer),
            #[cfg(feature = "gzip")]
            Self::Gzip(input) => input.read(buffer).map_err(|error| match error.kind() {
                kind @ (io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput) => {
                    let message = format!("the gzip archive is cut off or damaged: {error}");
                    io::Error::new(kind, message)
                }
                _ => error,
            }),
        }
    }
}

/// The input as bytes in which ASCII stands for itself. Other bytes matter only in comments.
pub(super) enum Decoded<R> {
    Bytes(Peeked<Unpacked<R>>),
    Utf16(Box<DecodeReaderBytes<Peeked<Unpacked<R>>, Vec<u8>>>),
}

impl<R: Read> Decoded<R> {
    pub(super) fn new(input: R) -> Result<Self, Error> {
        let input = peek(Unpacked::new(input)?)?;
        if let Some(found) = foreign_format(start(&input)) {
            let expected = "DIMACS text";
            return Err(ErrorKind::WrongFormat { found, expected }.into());
        }
        // A file opens with an ASCII character, so a zero byte gives away UTF-16 without a mark.
        let encoding = match start(&input) {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => UTF_16LE,
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => UTF_16BE,
            _ => return Ok(Self::Bytes(input)),
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .build(input);
        Ok(Self::Utf16(Box::new(decoder)))
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Bytes(input) => input.read(buffer),
            Self::Utf16(input) => input.read(buffer),
        }
    }
}

fn foreign_format(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [0x1f, 0x8b, ..] if cfg!(feature = "gzip") => "a gzip archive inside another",
        [0x1f, 0x8b, ..] => "a gzip archive (which needs the `gzip` feature)",
        [b'P', b'K', 3, 4] => "a zip archive",
        [b'B', b'Z', b'h', _] => "a bzip2 archive",
        [0xfd, b'7', b'z', b'X'] => "an xz archive",
        [0x28, 0xb5, 0x2f, 0xfd] => "a zstd archive",
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=0x7f, 0, 0, 0] | [0, 0, 0, 1..=0x7f] => {
            "UTF-32 (save it as UTF-8)"
        }
        _ => return None,
    })
}
