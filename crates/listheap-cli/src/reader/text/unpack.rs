//! Compressed files, told by their first bytes.

use std::io::{self, BufRead, BufReader, Read};

use listheap_dimacs::Gunzip;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// Returns what `file`, which starts with `magic`, holds.
pub(crate) fn by_magic<'a>(magic: &[u8], file: Box<dyn Read + 'a>) -> Box<dyn Read + 'a> {
    match magic {
        [0x1f, 0x8b, ..] => Box::new(Named("gzip", Gunzip::new(file))),
        // The second is a frame to skip, with which `pzstd` starts.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let frames = Zstd {
                file: BufReader::new(file),
                frame: FrameDecoder::new(),
                is_in_frame: false,
            };
            Box::new(Named("zstd", frames))
        }
        _ => file,
    }
}

/// Says in its errors what kind of data was being read.
struct Named<R>(&'static str, R);

impl<R: Read> Read for Named<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|error| {
            let cause = format!("the {} data is damaged or cut short: {error}", self.0);
            io::Error::new(error.kind(), cause)
        })
    }
}

/// Reads every frame, and checks each one's sum. The library's own reader does neither.
struct Zstd<R> {
    file: BufReader<R>,
    frame: FrameDecoder,
    is_in_frame: bool,
}

impl<R: Read> Zstd<R> {
    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.file) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let length = u64::from(length);
                if io::copy(&mut self.file.by_ref().take(length), &mut io::sink())? < length {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl<R: Read> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.file.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if self.frame.is_finished() {
                let stated = self.frame.get_checksum_from_data();
                if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum is wrong"));
                }
                self.is_in_frame = false;
            } else {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.frame
                    .decode_blocks(&mut self.file, one_block)
                    .map_err(io::Error::other)?;
            }
        }
    }
}
