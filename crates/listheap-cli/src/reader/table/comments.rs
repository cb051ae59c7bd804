//! Rows that start with `#`: comments, a header among them, or data after all.

use super::row::{Row, Start};
use crate::reader::value::{is_meant_as_value, is_missing, is_timestamp};
use crate::reader::{Options, Request};

/// A longer comment is no list of names, and is not worth a copy.
const MAX_HEADER_BYTES: usize = 1 << 20;

/// What tells a table's comments from its data.
#[derive(Clone, Copy)]
pub(super) struct Comments<'a> {
    pub(super) options: &'a Request<'a>,
    /// The cells of a row of data.
    pub(super) width: usize,
    /// Under a `#fields` line, every `#` starts a comment.
    pub(super) has_fields: bool,
    /// The line below which `# ` may start a row of data: the first that has no `#`. Between spaces
    /// any sentence has cells, so there it never does.
    pub(super) remarks_end: u64,
}

impl Comments<'_> {
    pub(super) fn includes(self, row: &Row) -> bool {
        let Self {
            options,
            width,
            has_fields,
            remarks_end,
        } = self;
        match row.start {
            Start::Plain => false,
            Start::Fields => true,
            _ if has_fields => true,
            _ if is_spreadsheet_error(&row.text(0)) => false,
            _ if width == 1 => !options.text,
            Start::Remark => row.line <= remarks_end || !self.fills_the_columns(row),
            Start::Hash => {
                let has_value =
                    options.text || row.texts().any(|text| holds_a_value(&text, options));
                row.len() != width || !has_value
            }
        }
    }

    pub(super) fn fills_the_columns(self, row: &Row) -> bool {
        row.len() == self.width && self.remarks_end < u64::MAX && has_later_value(row, self.options)
    }

    /// Returns the comment as a header, if it has a name for each column.
    pub(super) fn as_header(self, comment: &Row) -> Option<Row> {
        // In `# a b`, the mark is a cell of its own.
        let marks = usize::from(comment.len() == self.width + 1 && comment.text(0) == "#");
        let fits = comment.len() - marks == self.width && comment.bytes.len() <= MAX_HEADER_BYTES;
        let mut header = fits.then(|| comment.clone())?;
        header.ends.drain(..marks);
        Some(header)
    }
}

/// Whether a cell after the first holds a value.
pub(super) fn has_later_value(row: &Row, options: &Options) -> bool {
    row.texts()
        .skip(1)
        .any(|text| holds_a_value(&text, options))
}

pub(super) fn holds_a_value(text: &str, options: &Options) -> bool {
    is_meant_as_value(text, options) || is_timestamp(text)
}

/// As in `#N/A`, `#DIV/0!` and `#NAME?`.
fn is_spreadsheet_error(text: &str) -> bool {
    is_missing(text)
        || (text.ends_with(['!', '?']) && !text.contains(|c: char| c == ' ' || c.is_lowercase()))
}
