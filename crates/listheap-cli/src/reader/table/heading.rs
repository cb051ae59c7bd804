//! Telling title from header from data.

use anyhow::{Result, bail, ensure};

use super::columns::{MAX_LISTED, cells_called};
use super::comments::Comments;
use super::row::{Row, Start, usual_width};
use crate::reader::decode::quoted;
use crate::reader::value::{is_meant_as_value, is_timestamp};
use crate::reader::{Options, Request};

/// The first rows of a file, without its comments.
pub(super) struct Heading<'a> {
    titles: Vec<&'a Row>,
    pub(super) header: Option<&'a Row>,
    /// Whether nothing but its looks says that the header is one.
    is_guessed: bool,
    /// Never empty.
    pub(super) data: Vec<&'a Row>,
}

impl<'a> Heading<'a> {
    /// `commented` is the comments among `top` that could be a header, as they would read as one.
    pub(super) fn find(top: &'a [Row], commented: &'a [Row], comments: Comments) -> Result<Self> {
        let options = comments.options;
        let mut rows: Vec<&Row> = top.iter().filter(|row| !comments.includes(row)).collect();
        ensure!(!rows.is_empty(), "it has no values");
        let named = options.column_name().filter(|_| !options.no_header);
        let by_name = named.and_then(|name| row_naming(&rows, name));
        let fields = top
            .iter()
            .rfind(|row| row.start == Start::Fields && row.line < rows[0].line);
        let in_comment = match (fields, named) {
            _ if options.no_header => None,
            (Some(fields), _) => Some(fields),
            (None, Some(name)) => commented
                .iter()
                .find(|row| by_name.is_none() && !cells_called(row, name).is_empty()),
            (None, None) => comment_above_values(&rows, commented, comments),
        };
        let is_stated = fields.is_some() || named.is_some() || options.header;
        let (header, start) = match (in_comment, by_name) {
            (Some(comment), _) if is_stated => {
                (None, rows.partition_point(|row| row.line < comment.line))
            }
            (_, Some(header)) => (Some(header), header + 1),
            _ if options.header => (Some(0), 1),
            _ if options.no_header => (None, 0),
            _ => guess_top(&rows, options)?,
        };
        let data = rows.split_off(start);
        let is_guessed = header.is_some() && by_name.is_none() && !options.header;
        let header = header.and_then(|_| rows.pop());
        let header = header.or(in_comment.filter(|row| is_stated || row.len() > 1));
        if let Some(last) = header.or(rows.last().copied()).filter(|_| data.is_empty()) {
            bail!(
                "it has no values under line {}, {}; --no-header reads that as data",
                last.line,
                summary(last)
            );
        }
        Ok(Self {
            titles: rows,
            header,
            is_guessed,
            data,
        })
    }

    /// Says what was skipped or guessed.
    pub(super) fn report(&self, column: usize, options: &Request) {
        if let Some(title) = self.titles.first() {
            let (count, line, text) = (self.titles.len(), title.line, summary(title));
            options.note(format_args!(
                "{count} line(s) of title skipped, from line {line}, {text}"
            ));
        }
        let note = match self.header {
            Some(header) if self.is_guessed => {
                format!(
                    "line {}, {}, is taken as the header",
                    header.line,
                    quoted(&header.text(column))
                )
            }
            None if options.text && !options.no_header => {
                format!(
                    "line {} is taken as data; --header skips it",
                    self.data[0].line
                )
            }
            _ => return,
        };
        options.note(note);
    }
}

/// The last comment above the first full row, unless that row is a header itself.
fn comment_above_values<'a>(
    rows: &[&Row],
    commented: &'a [Row],
    comments: Comments,
) -> Option<&'a Row> {
    let body = rows.iter().find(|row| row.len() >= comments.width)?;
    let is_data = comments.options.text || has_value(body, comments.options);
    commented
        .iter()
        .rfind(|row| is_data && row.line < body.line)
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
