//! Rows that start with `#`: comments, a header among them, or data after all.

use super::row::{Row, Start};
use crate::reader::Options;
use crate::reader::value::{is_meant_as_value, is_missing};

/// A longer comment is no list of names, and is not worth a copy.
const MAX_HEADER_BYTES: usize = 1 << 20;

/// What tells a table's comments from its data.
#[derive(Clone, Copy)]
pub(super) struct Comments<'a> {
    pub(super) options: &'a Options,
    /// The cells of a row of data.
    pub(super) width: usize,
    /// Under a `#fields` line, every `#` starts a comment.
    pub(super) has_fields: bool,
}

impl Comments<'_> {
    pub(super) fn includes(self, row: &Row) -> bool {
        let Self {
            options,
            width,
            has_fields,
        } = self;
        match row.start {
            Start::Plain => false,
            Start::Fields => true,
            _ if has_fields => true,
            _ if is_spreadsheet_error(&row.text(0)) => false,
            _ if width == 1 => !options.text,
            Start::Remark => true,
            Start::Hash => {
                let has_value =
                    options.text || row.texts().any(|text| is_meant_as_value(&text, options));
                row.len() != width || !has_value
            }
        }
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

/// As in `#N/A`, `#DIV/0!` and `#NAME?`.
fn is_spreadsheet_error(text: &str) -> bool {
    is_missing(text)
        || (text.ends_with(['!', '?']) && !text.contains(|c: char| c == ' ' || c.is_lowercase()))
}
