//! The layers that all formats share: bytes to lines to fields, and lines back to bytes.

mod decode;
mod fields;
#[cfg(feature = "gzip")]
pub(crate) mod gzip;
mod lines;
mod output;

pub(crate) use fields::{Fields, Keyword, quote};
pub(crate) use lines::Lines;
pub(crate) use output::{LINE_BREAKS, Output};

/// Whether `byte` separates fields.
#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0b' | b'\x0c')
}

#[inline]
pub(crate) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
