//! Where a table's data starts, and which cells of it to read.

use std::ops::Range;

use anyhow::{Context, Result, ensure};

use super::FIELDS_CHANGE;
use super::columns::{Choice, Columns, cells_called};
use super::comments::Comments;
use super::heading::Heading;
use super::records::Dialect;
use super::row::{Row, Start, usual_width};
use crate::reader::{Options, Purpose, Request};

pub(super) struct Layout<'a> {
    pub(super) header: Option<Header>,
    /// The line that the data starts on.
    pub(super) first_line: u64,
    /// The column to read, or `None` if the values are the cells of a single row.
    pub(super) column: Option<usize>,
    /// The column that completes it: IIS writes a date and a time as two fields.
    pub(super) date_column: Option<usize>,
    /// Its name, if it was chosen for holding times.
    name: Option<String>,
    /// Whether it was chosen for holding times since 1970.
    pub(super) has_epochs: bool,
    /// The column that `--by` names.
    pub(super) key_column: Option<usize>,
    /// The columns that a row may fill.
    pub(super) width: usize,
    /// Whether the column was taken because the others were empty, as they must then stay.
    pub(super) alone: bool,
    /// Whether any of the first rows of data does not start with `#`.
    pub(super) has_plain_rows: bool,
    pub(super) comments: Comments<'a>,
}

pub(super) struct Header {
    pub(super) line: u64,
    pub(super) span: Range<u64>,
    /// The names of a `#fields` line, of which another may follow.
    fields: Option<Row>,
}

impl Layout<'_> {
    /// Goes on under a new `#fields` line.
    pub(super) fn rename(&mut self, header: &Row) -> Result<()> {
        let request = self.comments.options;
        let first = self
            .header
            .as_ref()
            .and_then(|header| header.fields.as_ref());
        ensure!(
            request.purpose == Purpose::Measure
                || first.is_some_and(|first| first.cells().eq(header.cells())),
            "line {}: {FIELDS_CHANGE}",
            header.line
        );
        self.width = header.len();
        let columns = Columns {
            request,
            header: Some(header),
            data: &[],
            width: self.width,
        };
        let find = |wanted: Option<&str>| {
            let column = wanted.map(|wanted| columns.find(wanted));
            column
                .transpose()
                .with_context(|| format!("line {}", header.line))
        };
        let wanted = request.column.as_deref().or(self.name.as_deref());
        self.column = find(wanted)?.or(self.column);
        self.key_column = find(request.by)?;
        self.date_column = date_column(header, self.column, request);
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
pub(super) fn find<'a>(
    top: &[Row],
    dialect: Dialect,
    options: &'a Request<'a>,
) -> Result<Layout<'a>> {
    let has_fields = top.iter().any(|row| row.start == Start::Fields);
    let remarks_end = match top.iter().find(|row| row.start == Start::Plain) {
        _ if dialect.delimiter == Some(b' ') => u64::MAX,
        first_plain => first_plain.map_or(0, |row| row.line),
    };
    let comments = Comments {
        remarks_end,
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
        request: options,
        header,
        data,
        width,
    };
    let is_one_name = |header: &Row| header.filled() == 1 || header.start == Start::Remark;
    let key_column = options.by.map(|by| columns.find(by)).transpose()?;
    let may_be_one_row = options.purpose == Purpose::Measure && key_column.is_none();
    let (mut date, mut has_epochs, mut name, mut alone) = (None, false, None, false);
    let column = match &options.column {
        Some(wanted) => Some(columns.find(wanted)?),
        None if may_be_one_row && data.len() == 1 && header.is_none_or(is_one_name) => None,
        None => Some(match columns.choose(key_column)? {
            Choice::Only(column) => {
                alone = true;
                column
            }
            Choice::Time {
                column,
                date: day,
                is_epoch,
            } => {
                (date, has_epochs) = (day, is_epoch);
                name = header.map(|header| header.text(column).into_owned());
                column
            }
        }),
    };
    heading.report(column.unwrap_or(0), options);
    Ok(Layout {
        header: header.map(|header| Header {
            line: header.line,
            span: header.span.clone(),
            fields: (header.start == Start::Fields).then(|| header.clone()),
        }),
        first_line: data[0].line,
        column,
        date_column: date.or_else(|| date_column(header?, column, options)),
        name,
        has_epochs,
        key_column,
        has_plain_rows: data.iter().any(|row| row.start == Start::Plain),
        comments,
        width,
        alone,
    })
}
