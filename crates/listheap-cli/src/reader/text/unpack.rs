//! Decompresses a file, if its first bytes show gzip, zstd, xz or bzip2.

use std::io::{self, BufReader, ErrorKind, Read};

use listheap_dimacs::Gunzip;

/// The greatest that `zstd --long` writes: a window of 2 GiB.
const MAX_WINDOW_LOG: u32 = if usize::BITS == 64 { 31 } else { 30 };

/// Returns what `file`, which starts with `magic`, holds.
pub(super) fn by_magic<'a>(
    magic: &[u8],
    file: Box<dyn Read + 'a>,
) -> io::Result<Box<dyn Read + 'a>> {
    let packed = |file| BufReader::with_capacity(1 << 15, Packed(file));
    Ok(match magic {
        [0x1f, 0x8b, ..] => Box::new(Unpacked("gzip", Gunzip::new(Packed(file)))),
        // The second is a frame to skip, with which `pzstd` starts.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::with_buffer(packed(file))?;
            decoder.window_log_max(MAX_WINDOW_LOG)?;
            Box::new(Unpacked("zstd", decoder))
        }
        [0xfd, b'7', b'z', b'X', ..] => Box::new(Unpacked(
            "xz",
            lzma_rust2::XzReader::new(packed(file), true),
        )),
        // Text may start with these letters too. A block, or the end of the stream, has to follow.
        [b'B', b'Z', b'h', _]
        | [b'B', b'Z', b'h', _, b'1', b'A', ..]
        | [b'B', b'Z', b'h', _, 0x17, ..] => {
            let decoder = bzip2::bufread::MultiBzDecoder::new(packed(file));
            Box::new(Unpacked("bzip2", decoder))
        }
        _ => file,
    })
}

/// A decoder's input. It marks its errors, which say nothing about the data.
struct Packed<R>(R);

#[derive(Debug, thiserror::Error)]
#[error(transparent)]
struct InputError(io::Error);

impl<R: Read> Read for Packed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mark = |error: io::Error| io::Error::new(error.kind(), InputError(error));
        self.0.read(buffer).map_err(mark)
    }
}

/// A decoder, with the name of its format for its errors.
struct Unpacked<R>(&'static str, R);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let error = match self.1.read(buffer).map_err(io::Error::downcast) {
            Ok(len) => return Ok(len),
            Err(Ok(InputError(error))) => return Err(error),
            Err(Err(error)) => error,
        };
        // The zstd library reports a lack of memory only in words.
        let cause =
            match error.kind() == ErrorKind::OutOfMemory || error.to_string().contains("memory") {
                true => format!("out of memory for the window of the {} data", self.0),
                false => format!("the {} data is damaged or cut short", self.0),
            };
        Err(io::Error::new(error.kind(), format!("{cause}: {error}")))
    }
}
