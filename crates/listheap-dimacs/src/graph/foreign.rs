//! Recognises other graph formats, such as edge lists, so that the error can say what the file is.

use crate::text::quote;
use crate::{Error, ErrorKind};

const P_LINE: &str = "a `p` line such as `p sp NODES ARCS`";
const MATRIX_MARKET: &[u8] = b"%%matrixmarket";

/// Refuses a file for its first line, which no dialect starts with.
pub(super) fn opening(line: &[u8]) -> ErrorKind {
    let start = &line[..line.len().min(MATRIX_MARKET.len())];
    if start.eq_ignore_ascii_case(MATRIX_MARKET) {
        let (found, expected) = ("a Matrix Market file", "a DIMACS graph");
        return ErrorKind::WrongFormat { found, expected };
    }
    let hint = match line {
        [b'#' | b'%', ..] => {
            ", which looks like a comment of an edge list: DIMACS has `c` for that"
        }
        _ if is_edge(line) => ", which looks like an edge list",
        _ => "",
    };
    ErrorKind::unexpected(quote(line) + hint, P_LINE)
}

/// Refuses a file whose lines all start with `c`, as the names in an edge list may.
pub(super) fn only_comments(first: Option<(u64, &[u8])>) -> Error {
    match first {
        Some((number, line)) if is_edge(line) => Error::at(number, opening(line)),
        _ => ErrorKind::Empty.into(),
    }
}

/// Whether `line` is two nodes and perhaps more columns, or the header above such lines.
fn is_edge(line: &[u8]) -> bool {
    let mut words = line
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    let is_keyword = matches!(words.next(), Some(b"c" | b"C" | b"p" | b"P"));
    let is_delimited = line.iter().any(|byte| b",;\t".contains(byte));
    !is_keyword && (is_delimited || matches!(words.count(), 1..=3))
}
