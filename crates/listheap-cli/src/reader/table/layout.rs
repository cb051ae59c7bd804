//! Where a table's data starts, and which cells of it to read.

use anyhow::{Context, Result};

use super::columns::{Columns, cells_called};
use super::comments::Comments;
use super::heading::Heading;
use super::row::{Row, Start, usual_width};
use crate::reader::Options;

pub(super) struct Layout<'a> {
    pub(super) header_line: Option<u64>,
    /// The line that the data starts on.
    pub(super) first_line: u64,
    /// The column to read, or `None` if the values are the cells of a single row.
    pub(super) column: Option<usize>,
    /// The column that completes it: IIS writes a date and a time as two fields.
    pub(super) date_column: Option<usize>,
    /// The columns that a row may fill.
    pub(super) width: usize,
    /// Whether the column was taken because the others were empty, as they must then stay.
    pub(super) alone: bool,
    /// Whether any of the first rows of data does not start with `#`.
    pub(super) has_plain_rows: bool,
    pub(super) comments: Comments<'a>,
}

impl Layout<'_> {
    /// Goes on under a new `#fields` line.
    pub(super) fn rename(&mut self, header: &Row) -> Result<()> {
        let options = self.comments.options;
        self.width = header.len();
        if let Some(wanted) = &options.column {
            let columns = Columns {
                header: Some(header),
                data: &[],
                width: self.width,
            };
            self.column = Some(
                columns
                    .find(wanted)
                    .with_context(|| format!("line {}", header.line))?,
            );
        }
        self.date_column = date_column(header, self.column, options);
        Ok(())
    }
}

fn date_column(header: &Row, column: Option<usize>, options: &Options) -> Option<usize> {
    let is_time =
        header.start == Start::Fields && header.text(column?).eq_ignore_ascii_case("time");
    cells_called(header, "date")
        .first()
        .copied()
        .filter(|_| is_time && options.date_format.is_none())
}

/// Lays out a file from its first rows, none of them blank.
pub(super) fn find<'a>(top: &[Row], options: &'a Options) -> Result<Layout<'a>> {
    let has_fields = top.iter().any(|row| row.start == Start::Fields);
    let comments = Comments {
        options,
        width: usual_width(top),
        has_fields,
    };
    let commented = top.iter().filter(|row| comments.includes(row));
    let commented: Vec<Row> = commented
        .filter_map(|row| comments.as_header(row))
        .collect();
    let heading = Heading::find(top, &commented, comments)?;
    let (header, data) = (heading.header, &heading.data[..]);

    let width = header.map_or_else(|| usual_width(data.iter().copied()), Row::len);
    let columns = Columns {
        header,
        data,
        width,
    };
    let is_one_name = |header: &Row| header.filled() == 1 || header.start == Start::Remark;
    let column = match &options.column {
        Some(wanted) => Some(columns.find(wanted)?),
        None if data.len() == 1 && header.is_none_or(is_one_name) => None,
        None => Some(columns.only()?),
    };
    heading.report(column.unwrap_or(0), options);
    Ok(Layout {
        header_line: header.map(|header| header.line),
        first_line: data[0].line,
        column,
        date_column: header.and_then(|header| date_column(header, column, options)),
        has_plain_rows: data.iter().any(|row| row.start == Start::Plain),
        comments,
        width,
        alone: options.column.is_none(),
    })
}
