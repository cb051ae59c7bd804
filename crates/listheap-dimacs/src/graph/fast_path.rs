//! The fast path for graph files: parses an ordinary arc line straight from the input buffer.
//!
//! It reads eight digits at a time, as the eight bytes (*lanes*) of a `u64`. It reports no errors. For any
//! unusual line it returns `None`, and the general parser, which defines the format, reads that line.

use super::GraphFormat;
use crate::text::is_line_break;

/// The most digits that cannot overflow an `i64`.
const MAX_DIGITS: usize = 18;

/// A byte in each of the eight lanes of a word.
const LANES: u64 = 0x0101_0101_0101_0101;

pub(super) struct PlainEdge {
    pub(super) from: u64,
    pub(super) to: u64,
    pub(super) weight: i64,
    /// The bytes taken: the line break before the line, and the line.
    pub(super) length: usize,
}

/// Parses the line after the line break with which `text` starts.
#[inline]
pub(super) fn edge(text: &[u8], format: GraphFormat) -> Option<PlainEdge> {
    let line = match text {
        [b'\n', line @ ..] | [b'\r', b'\n', line @ ..] | [b'\r', line @ ..] => line,
        _ => return None,
    };
    let rest = match (format, line) {
        (GraphFormat::ShortestPath, [b'a', rest @ ..]) | (GraphFormat::Edge, [b'e', rest @ ..]) => {
            skip_blanks(rest)?
        }
        (GraphFormat::Pace, _) => line,
        _ => return None,
    };
    let (from, rest) = unsigned(rest)?;
    let (to, rest) = unsigned(skip_blanks(rest)?)?;
    let (weight, rest) = match (format, skip_blanks(rest)) {
        (GraphFormat::ShortestPath | GraphFormat::Edge, Some(rest)) => signed(rest)?,
        (GraphFormat::ShortestPath, None) => return None,
        _ => (1, rest),
    };
    let rest = skip_blanks(rest).unwrap_or(rest);
    let length = text.len() - rest.len();
    is_line_break(*rest.first()?).then_some(PlainEdge {
        from,
        to,
        weight,
        length,
    })
}

/// Skips one blank or more.
#[inline]
fn skip_blanks(text: &[u8]) -> Option<&[u8]> {
    let [b' ' | b'\t', rest @ ..] = text else {
        return None;
    };
    let mut rest = rest;
    while let [b' ' | b'\t', further @ ..] = rest {
        rest = further;
    }
    Some(rest)
}

#[inline]
fn signed(text: &[u8]) -> Option<(i64, &[u8])> {
    match text {
        // `-0` is left to the general parser, because a float keeps its sign.
        [b'-', digits @ ..] => unsigned(digits)
            .filter(|&(value, _)| value != 0)
            .map(|(value, rest)| (-(value as i64), rest)),
        _ => unsigned(text).map(|(value, rest)| (value as i64, rest)),
    }
}

/// Takes up to `MAX_DIGITS` digits. If more follow, the caller finds no blank and gives up.
#[inline]
fn unsigned(text: &[u8]) -> Option<(u64, &[u8])> {
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ (LANES * u64::from(b'0'));
    // Adding 0x76 sets the top bit of a lane above 9. A carry spoils only later lanes.
    let non_digits = (digits | digits.wrapping_add(LANES * 0x76)) & (LANES * 0x80);
    let mut length = non_digits.trailing_zeros() as usize / 8;
    if length == 0 {
        return None;
    }
    let mut value = combine(digits << (64 - 8 * length));
    if non_digits == 0 {
        while let Some(digit @ b'0'..=b'9') = text.get(length).filter(|_| length < MAX_DIGITS) {
            value = value * 10 + u64::from(digit - b'0');
            length += 1;
        }
    }
    Some((value, &text[length..]))
}

/// The value of eight digits, the most significant in the lowest lane.
#[inline]
fn combine(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
