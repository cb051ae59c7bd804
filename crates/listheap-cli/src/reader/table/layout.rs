//! Telling title from header from data, and choosing the column.

use anyhow::{Context, Result, bail, ensure};

use super::columns::{Columns, MAX_LISTED, cells_called};
use super::comments::Comments;
use super::row::{Row, Start, usual_width};
use crate::reader::Options;
use crate::reader::decode::quoted;
use crate::reader::value::{is_meant_as_value, is_timestamp};
use crate::terminal;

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
    let rows: Vec<&Row> = top.iter().filter(|row| !comments.includes(row)).collect();
    ensure!(!rows.is_empty(), "it has no values");
    let above = &top[..top.partition_point(|row| row.line < rows[0].line)];

    let named = options.column_name().filter(|_| !options.no_header);
    let by_name = named.and_then(|name| row_naming(&rows, name));
    let fields = above
        .iter()
        .rfind(|row| row.start == Start::Fields && !options.no_header);
    // Such a file has a header of its own, or the comment is about something else.
    let is_headed = by_name.is_some()
        || options.no_header
        || (named.is_none() && !options.text && !has_value(rows[0], options));
    let mut commented = above
        .iter()
        .rev()
        .filter(|_| !is_headed)
        .filter_map(|row| comments.as_header(row));
    let commented =
        commented.find(|header| named.is_none_or(|name| !cells_called(header, name).is_empty()));
    let is_stated = named.is_some() || options.header;
    let (header, start) = match by_name {
        _ if fields.is_some() || (commented.is_some() && is_stated) => (None, 0),
        Some(header) => (Some(header), header + 1),
        None if options.header => (Some(0), 1),
        None if options.no_header => (None, 0),
        None => guess_top(&rows, options)?,
    };
    let (titles, data) = (&rows[..header.unwrap_or(start)], &rows[start..]);
    let is_guessed = header.is_some() && by_name.is_none() && !options.header;
    let commented = commented.as_ref().filter(|row| is_stated || row.len() > 1);
    let header = fields.or(header.map(|header| rows[header])).or(commented);
    let Some(first) = data.first() else {
        bail!(
            "it has no values under line {}, {}; --no-header reads that as data",
            rows[start - 1].line,
            summary(rows[start - 1])
        );
    };

    let width = header.map_or_else(|| usual_width(data.iter().copied()), |header| header.len());
    let columns = Columns {
        header,
        data,
        width,
    };
    let column = match &options.column {
        Some(wanted) => Some(columns.find(wanted)?),
        None if data.len() == 1
            && header
                .is_none_or(|header| header.filled() == 1 || header.start == Start::Remark) =>
        {
            None
        }
        None => Some(columns.only()?),
    };

    if let Some(title) = titles.first() {
        let count = titles.len();
        terminal::report(
            "note",
            format_args!(
                "{count} line(s) of title skipped, from line {}, {}",
                title.line,
                summary(title)
            ),
        );
    }
    match header {
        Some(header) if is_guessed => {
            let name = quoted(&header.text(column.unwrap_or(0)));
            terminal::report(
                "note",
                format_args!("line {}, {name}, is taken as the header", header.line),
            );
        }
        None if options.text && !options.no_header => terminal::report(
            "note",
            format_args!("line {} is taken as data; --header skips it", first.line),
        ),
        _ => {}
    }
    Ok(Layout {
        header_line: header.map(|header| header.line),
        first_line: first.line,
        column,
        date_column: header.and_then(|header| date_column(header, column, options)),
        has_plain_rows: data.iter().any(|row| row.start == Start::Plain),
        comments,
        width,
        alone: options.column.is_none(),
    })
}

fn has_value(row: &Row, options: &Options) -> bool {
    row.texts()
        .any(|text| is_meant_as_value(&text, options) || is_timestamp(&text))
}

fn summary(row: &Row) -> String {
    quoted(
        &row.texts()
            .filter(|text| !text.is_empty())
            .take(MAX_LISTED)
            .map(|text| text.chars().take(100).collect::<String>())
            .collect::<Vec<_>>()
            .join(" "),
    )
}

/// Finds the row with a cell called `name`: the fullest, in case a title repeats the name.
fn row_naming(rows: &[&Row], name: &str) -> Option<usize> {
    let mut naming = (0..rows.len()).filter(|&index| !cells_called(rows[index], name).is_empty());
    let first = naming.next()?;
    Some(
        naming
            .next()
            .filter(|&second| rows[first].filled() == 1 && rows[second].filled() > 1)
            .unwrap_or(first),
    )
}

/// Returns the index of the header, if there is one, and of the first row of data.
fn guess_top(rows: &[&Row], options: &Options) -> Result<(Option<usize>, usize)> {
    let width = usual_width(rows.iter().copied());
    // A date in words is a title above numbers, and a value only where there are none.
    let has_numbers = options.text
        || rows
            .iter()
            .any(|row| row.texts().any(|text| is_meant_as_value(&text, options)));
    let is_value =
        |text: &str| is_meant_as_value(text, options) || (!has_numbers && is_timestamp(text));
    let has_value = |row: &Row| row.texts().any(|text| is_value(&text));
    let Some(body) = rows
        .iter()
        .position(|row| row.len() >= width && has_value(row))
    else {
        return Ok(if options.text || rows.len() == 1 {
            (None, 0)
        } else {
            (Some(0), 1)
        });
    };
    if options.text && width == 1 {
        return Ok((None, 0));
    }

    // A title padded with delimiters is as wide as the header, but less full. In a single column,
    // the header is the last line of text.
    let names = (0..body).filter(|&index| rows[index].len() >= width && !has_value(rows[index]));
    let fullest = |&index: &usize| rows[index].filled();
    let header = if names.clone().all(|index| fullest(&index) == 1) {
        names.max()
    } else {
        names.rev().max_by_key(fullest)
    };
    let used = rows[body..]
        .iter()
        .map(|row| row.filled())
        .max()
        .unwrap_or(0);
    match header {
        Some(header) if rows[header].filled() > 1 || used <= 2 => {
            return Ok((Some(header), header + 1));
        }
        _ => {}
    }

    // Some names, such as years, look like values. Text above a column of values gives that away.
    let (row, below) = (rows[body], &rows[body + 1..]);
    let heads_values = |column: usize| {
        let text = row.text(column);
        !text.is_empty()
            && !is_value(&text)
            && !below.is_empty()
            && below.iter().all(|row| is_value(&row.text(column)))
    };
    if let Some(column) = (0..width).find(|&column| heads_values(column)) {
        bail!(
            "line {}: {} stands above values but beside others, so the row may be a header or data; \
             pass --header or --no-header, with --skip for any title",
            row.line,
            quoted(&row.text(column)),
        );
    }
    Ok((
        None,
        rows.iter().position(|row| has_value(row)).unwrap_or(body),
    ))
}
