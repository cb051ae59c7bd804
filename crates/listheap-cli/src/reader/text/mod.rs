//! From a file's bytes to its lines: `unpack` decompresses, `decode` finds the encoding, and `lines` splits.

mod decode;
mod lines;
mod unpack;

pub(crate) use decode::{Encoded, cell_text, parse_encoding, quoted};
pub(crate) use lines::{Lines, Mode, Sample, TooLong, is_blank};
