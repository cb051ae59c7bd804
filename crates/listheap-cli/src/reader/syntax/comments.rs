//! Tells whether a row that starts with `#` is a comment, or data such as `#12,5`.

use super::row::{Row, Start};
use super::{Notation, is_missing};

/// What tells a table's comments from its data.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comments {
    /// The cells of a row of data.
    pub(crate) width: usize,
    /// Under a `#fields` line, every `#` starts a comment.
    pub(crate) has_fields: bool,
    /// The line below which `# ` may start a row of data: the first that has no `#`. If spaces
    /// separate the cells, any sentence has cells, so there it is `u64::MAX`.
    pub(crate) preamble_end: u64,
}

impl Comments {
    pub(crate) fn includes(self, row: &Row, notation: &Notation) -> bool {
        let has_value = || notation.text || row.texts().any(|text| notation.is_data(&text));
        match row.start {
            Start::Plain => false,
            Start::Fields => true,
            _ if self.has_fields => true,
            _ if is_spreadsheet_error(&row.text(0)) => false,
            _ if self.width == 1 => !notation.text,
            Start::HashSpace => row.line <= self.preamble_end || !self.is_full_row(row, notation),
            Start::Hash => row.len() != self.width || !has_value(),
        }
    }

    /// Whether `row` would be a row of data but for its `#`.
    pub(crate) fn is_full_row(self, row: &Row, notation: &Notation) -> bool {
        row.len() == self.width && self.preamble_end < u64::MAX && has_later_value(row, notation)
    }
}

/// Whether a cell after the first holds a value.
pub(crate) fn has_later_value(row: &Row, notation: &Notation) -> bool {
    row.texts().skip(1).any(|text| notation.is_data(&text))
}

/// As in `#N/A`, `#DIV/0!` and `#NAME?`.
fn is_spreadsheet_error(text: &str) -> bool {
    is_missing(text)
        || (text.ends_with(['!', '?']) && !text.contains(|c: char| c == ' ' || c.is_lowercase()))
}
