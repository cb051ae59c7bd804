//! Telling title from header from data, and choosing the column.

use anyhow::{Result, bail, ensure};

use super::Args;
use super::decode::quoted;
use super::records::{Row, usual_width};
use super::values::is_meant_as_value;
use crate::terminal;

/// A message lists at most this many columns.
const MAX_LISTED: usize = 50;

pub(super) struct Layout {
    /// The line that the data starts on.
    pub(super) first_line: u64,
    /// The column to read, or `None` if the values are the cells of a single row.
    pub(super) column: Option<usize>,
    /// The columns that a row may fill.
    pub(super) width: usize,
    /// Whether the column was taken because the others were empty, as they must then stay.
    pub(super) alone: bool,
}

/// Lays out a file from its first `rows`, none of them blank.
pub(super) fn find(rows: &[&Row], args: &Args) -> Result<Layout> {
    let named = args
        .column
        .as_deref()
        .filter(|column| column.parse::<usize>().is_err());
    let by_name = named
        .filter(|_| !args.no_header)
        .and_then(|name| row_naming(rows, name));
    let (header, start) = match by_name {
        Some(header) => (Some(header), header + 1),
        None if args.header => (Some(0), 1),
        None if args.no_header => (None, 0),
        None => guess_top(rows, args)?,
    };
    let (titles, data) = (&rows[..header.unwrap_or(start)], &rows[start..]);
    let header = header.map(|header| rows[header]);
    let Some(first) = data.first() else {
        bail!(
            "it has no values under line {}, {}; --no-header reads that as data",
            rows[start - 1].line,
            summary(rows[start - 1])
        );
    };

    let width = header.map_or_else(
        || usual_width(data.iter().copied()),
        |header| header.cells.len(),
    );
    let columns = Columns {
        header,
        data,
        width,
    };
    let column = match &args.column {
        Some(wanted) => Some(columns.find(wanted)?),
        None if data.len() == 1 && header.is_none_or(|header| header.filled() == 1) => None,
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
        _ if by_name.is_some() || args.header || args.no_header => {}
        Some(header) => {
            let name = quoted(&header.text(column.unwrap_or(0)));
            terminal::report(
                "note",
                format_args!("line {}, {name}, is taken as the header", header.line),
            );
        }
        None if args.text => terminal::report(
            "note",
            format_args!("line {} is taken as data; --header skips it", first.line),
        ),
        None => {}
    }
    Ok(Layout {
        first_line: first.line,
        column,
        width,
        alone: args.column.is_none(),
    })
}

fn summary(row: &Row) -> String {
    quoted(
        &row.texts()
            .filter(|text| !text.is_empty())
            .take(MAX_LISTED)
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

/// The cells that are `name` exactly, or failing that, but for case.
fn cells_called(row: &Row, name: &str) -> Vec<usize> {
    let matching = |fold: fn(&str) -> String| -> Vec<usize> {
        let name = fold(name.trim());
        row.texts()
            .enumerate()
            .filter(|(_, text)| fold(text) == name)
            .map(|(index, _)| index)
            .collect()
    };
    Some(matching(str::to_owned))
        .filter(|exact| !exact.is_empty())
        .unwrap_or_else(|| matching(str::to_lowercase))
}

/// Returns the index of the header, if there is one, and of the first row of data.
fn guess_top(rows: &[&Row], args: &Args) -> Result<(Option<usize>, usize)> {
    let width = usual_width(rows.iter().copied());
    let is_value = |text: &str| !text.is_empty() && is_meant_as_value(text, args);
    let has_value = |row: &Row| row.texts().any(|text| is_value(&text));
    let Some(body) = rows
        .iter()
        .position(|row| row.cells.len() >= width && has_value(row))
    else {
        return Ok(if args.text || rows.len() == 1 {
            (None, 0)
        } else {
            (Some(0), 1)
        });
    };
    if args.text && width == 1 {
        return Ok((None, 0));
    }

    // A title padded with delimiters is as wide as the header, but less full. In a single column,
    // the header is the last line of text.
    let names =
        (0..body).filter(|&index| rows[index].cells.len() >= width && !has_value(rows[index]));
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

struct Columns<'a> {
    header: Option<&'a Row>,
    data: &'a [&'a Row],
    width: usize,
}

impl Columns<'_> {
    /// A number in range is a position; anything else is a name.
    fn find(&self, wanted: &str) -> Result<usize> {
        let called = self
            .header
            .map(|header| cells_called(header, wanted))
            .unwrap_or_default();
        let position = wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.width).contains(number));
        match (position, &called[..]) {
            (Some(number), called) => {
                if called.iter().any(|&column| column != number - 1) {
                    terminal::report(
                        "note",
                        format_args!(
                            "--column {wanted} is taken as a position, not as the column of that name"
                        ),
                    );
                }
                Ok(number - 1)
            }
            (None, &[column]) => Ok(column),
            (None, []) => bail!(
                "it has no column {}; the columns are {}",
                quoted(wanted),
                self.list()
            ),
            (None, _) => bail!(
                "several columns are called {}, so give its number: {}",
                quoted(wanted),
                self.list()
            ),
        }
    }

    /// The one column that holds anything.
    fn only(&self) -> Result<usize> {
        let rows = || self.header.iter().chain(self.data);
        let mut used =
            (0..self.width).filter(|&column| rows().any(|row| !row.text(column).is_empty()));
        let column = used.next().unwrap_or(0);
        ensure!(
            used.next().is_none(),
            "it has {} columns; choose one with --column: {}",
            self.width,
            self.list()
        );
        Ok(column)
    }

    /// Each column's number, with its name or else its first cell.
    fn list(&self) -> String {
        let describe = |column: usize| match self.header {
            Some(header) => format!("{} {}", column + 1, quoted(&header.text(column))),
            None => format!(
                "{} (starts {})",
                column + 1,
                quoted(&self.data[0].text(column))
            ),
        };
        let listed: Vec<_> = (0..self.width.min(MAX_LISTED)).map(describe).collect();
        listed.join(", ") + if self.width > MAX_LISTED { ", ..." } else { "" }
    }
}
