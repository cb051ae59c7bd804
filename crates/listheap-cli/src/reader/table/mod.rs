//! Tables: one column of rows, or the cells of a single row.
//!
//! `delimiter` finds the dialect, `records` splits the rows, `heading` tells title from header from
//! data, and `layout` chooses the column.

mod columns;
mod comments;
mod delimiter;
mod doubts;
mod heading;
mod layout;
mod records;
mod row;

use std::collections::VecDeque;
use std::ops::Range;

use anyhow::{Result, bail, ensure};

use super::decode::{cell_text, quoted};
use super::lines::{Lines, Sample};
use super::value::time::DAY;
use super::value::{Column, is_meant_as_value, is_timestamp, is_value, stamp};
use super::{Options, Request};
use crate::terminal::counted;
use delimiter::SAMPLE_ROWS;
pub(super) use delimiter::parse as parse_delimiter;
use doubts::Doubts;
use layout::Layout;
pub(super) use records::field_names;
use records::{Dialect, Records};
use row::{Row, Start};

/// A header that is written as a comment is among the last so many above the data.
const REMARKS_KEPT: usize = 20;

pub(super) const FIELDS_CHANGE: &str =
    "the fields change here, so the rows have no one header; split the file there";

pub(super) struct Table<'a> {
    records: Records,
    /// The rows that were read to lay the table out, and have yet to be taken.
    top: VecDeque<Row>,
    row: Row,
    taker: Taker<'a>,
}

impl<'a> Table<'a> {
    pub(super) fn open(
        lines: &mut Lines,
        sample: &Sample,
        request: &'a Request<'a>,
        column: &mut Column,
    ) -> Result<Self> {
        let dialect = delimiter::detect(sample, request)?;
        let mut records = Records::new(dialect);
        let (top, comments) = read_top(lines, &mut records, dialect, sample, request)?;
        let layout = layout::find(&top, dialect, request)?;
        if request.delimiter.is_none() && dialect.delimiter == Some(b',') {
            doubts::check_split_time(&top, &layout)?;
        }
        column.has_epochs = layout.has_epochs;
        Ok(Self {
            records,
            top: top.into(),
            row: Row::default(),
            taker: Taker {
                options: request,
                layout,
                comments,
                doubts: Doubts::new(dialect.delimiter),
                joined: Vec::new(),
            },
        })
    }

    /// Takes a row, and returns where it is in the text; or `None` at the end.
    pub(super) fn step(
        &mut self,
        lines: &mut Lines,
        column: &mut Column,
    ) -> Result<Option<Range<u64>>> {
        if let Some(row) = self.top.pop_front() {
            self.row = row;
        } else if !self.records.read(lines, &mut self.row)? {
            return Ok(None);
        }
        self.taker.take(&self.row, column)?;
        Ok(Some(self.row.span.clone()))
    }

    /// The line of the row that was taken last.
    pub(super) fn line(&self) -> u64 {
        self.row.line
    }

    pub(super) fn header(&self) -> Option<Range<u64>> {
        Some(self.taker.layout.header.as_ref()?.span.clone())
    }

    pub(super) fn finish(&self) {
        let Taker {
            options,
            comments,
            doubts,
            ..
        } = &self.taker;
        if *comments > 0 {
            options.note(options.passed_over(counted(*comments, "comment line")));
        }
        doubts.report(options);
    }
}

/// Whether `line` could only be a header.
pub(super) fn is_only_names(line: &[u8], options: &Options) -> bool {
    let mut cells = line.split(|byte| delimiter::CANDIDATES.contains(byte));
    let is_name = |cell: &[u8]| {
        let text = cell_text(cell);
        !text.contains([':', '='])
            && !text
                .split(' ')
                .any(|word| is_meant_as_value(word.trim_matches(['"', '[']), options))
    };
    options.pattern.is_none()
        && !options.no_header
        && cells.clone().count() > 1
        && cells.all(is_name)
}

/// Reads the rows from which the layout is told, and counts the comments that it leaves out.
fn read_top(
    lines: &mut Lines,
    records: &mut Records,
    dialect: Dialect,
    sample: &Sample,
    options: &Options,
) -> Result<(Vec<Row>, u64)> {
    let remarks_are_data = options.text && dialect.delimiter.is_none();
    let (mut top, mut row) = (Vec::<Row>::new(), Row::default());
    let (mut bytes, mut remarks, mut comments) = (0, 0, 0);
    let is_all_marked = sample.lines().all(|(_, line)| line[0] == b'#');
    // Past its sample, a live stream would keep the first rows waiting.
    let last_line = sample.lines().last().filter(|_| sample.can_grow);
    let last_line = last_line.map_or(u64::MAX, |(number, _)| number);
    while top.len() < SAMPLE_ROWS
        && bytes <= 2 * u64::from(options.max_line_length).max(1 << 20)
        && lines.number < last_line
        && records.read(lines, &mut row)?
    {
        let is_below_a_row = top.len() > remarks;
        let may_be_data = remarks_are_data
            || ((is_below_a_row || is_all_marked) && comments::has_later_value(&row, options));
        if row.start == Start::Remark && !may_be_data {
            if remarks < REMARKS_KEPT {
                remarks += 1;
            } else {
                comments += 1;
                if is_below_a_row {
                    continue;
                }
                bytes -= top.remove(0).bytes.len() as u64;
            }
        }
        bytes += (row.bytes.len() + row.len()) as u64;
        top.push(std::mem::take(&mut row));
    }
    Ok((top, comments))
}

/// Takes the value out of each row.
struct Taker<'a> {
    options: &'a Request<'a>,
    layout: Layout<'a>,
    comments: u64,
    doubts: Doubts,
    /// A date and a time that stand in two cells.
    joined: Vec<u8>,
}

impl Taker<'_> {
    fn take(&mut self, row: &Row, values: &mut Column) -> Result<()> {
        if row.start != Start::Plain && self.passes_marked(row, values)? {
            return Ok(());
        }
        let layout = &self.layout;
        if row.line < layout.first_line {
            return Ok(());
        }
        if row.line > layout.first_line {
            values.empty += row.blanks_before;
        }
        let Some(column) = layout.column else {
            return self.take_single_row(row, values);
        };
        self.check_width(row, column)?;
        self.doubts.inspect(row, layout, self.options);
        if let Some(key) = layout.key_column {
            values.set_key(Some(row.cell(key)))?;
        }
        let cell = row.cell(column);
        match layout.date_column.filter(|_| cell.contains(&b':')) {
            Some(date) => {
                self.joined.clear();
                for part in [row.cell(date).trim_ascii(), b" ", cell.trim_ascii()] {
                    crate::memory::extend(&mut self.joined, part)?;
                }
                values.push(&self.joined, row.line)?;
            }
            None => values.push(cell, row.line)?,
        }
        if values.watches_beside() {
            values.see_beside(
                row.cell(column.wrapping_sub(1)),
                row.cell(column + 1),
                row.line,
            );
        }
        Ok(())
    }

    /// Deals with a row that starts with `#`, unless it is data.
    fn passes_marked(&mut self, row: &Row, values: &mut Column) -> Result<bool> {
        let (layout, options) = (&mut self.layout, self.options);
        if row.start == Start::Fields && !options.no_header {
            // A server writes the line anew when it restarts, perhaps with other fields.
            if row.line > layout.first_line {
                layout.rename(row)?;
            }
            return Ok(true);
        }
        if layout.comments.includes(row) {
            if let Some(midnight) = stated_day(row) {
                values.set_day(midnight);
            }
            // With no header between it and the data, it may as well be the first row.
            let is_unasked_value = |column| {
                let text = row.text(column);
                comments::holds_a_value(&text, options) && options.column.as_deref() != Some(&text)
            };
            let may_be_first = |line| {
                line < row.line || (line == row.line && layout.column.is_some_and(is_unasked_value))
            };
            if layout
                .header
                .as_ref()
                .is_none_or(|header| may_be_first(header.line))
                && layout.comments.fills_the_columns(row)
            {
                self.doubts.struck_out.add(row.line);
                return Ok(true);
            }
            self.comments += u64::from(
                layout
                    .header
                    .as_ref()
                    .is_none_or(|header| header.line != row.line),
            );
            return Ok(true);
        }
        if options.text || row.line < layout.first_line {
            return Ok(false);
        }
        // No number starts with `#`, though an id such as `#12` does.
        let is_struck_out = layout.has_plain_rows
            && (row.start == Start::Remark || layout.column == Some(0))
            && is_value(row.text(0).trim_start_matches(['#', ' ']), options);
        let is_prose = row.start == Start::Remark
            && layout
                .column
                .is_some_and(|column| !comments::holds_a_value(&row.text(column), options));
        if is_struck_out && layout.width > 1 {
            self.doubts.struck_out.add(row.line);
        } else {
            self.comments += u64::from(is_struck_out || is_prose);
        }
        Ok(is_struck_out || is_prose)
    }

    /// A cell too many means that the others may have shifted.
    fn check_width(&self, row: &Row, column: usize) -> Result<()> {
        let Layout {
            width,
            alone,
            key_column,
            ..
        } = self.layout;
        let mut others = (if alone { 0 } else { width }..row.len())
            .filter(|&other| other != column && Some(other) != key_column);
        let Some(other) = others.find(|&other| !row.text(other).is_empty()) else {
            return Ok(());
        };
        ensure!(
            other >= width,
            "line {}: column {} has a value too; choose one with --column",
            row.line,
            other + 1
        );
        bail!(
            "line {}: it has {} cells where {width} are expected, with {} left over; a cell that holds the delimiter needs quotes, \
             and --pattern reads lines that are not a table",
            row.line,
            row.len(),
            quoted(&row.text(other)),
        )
    }

    fn take_single_row(&self, row: &Row, values: &mut Column) -> Result<()> {
        let (text, options) = (row.text(0), self.options);
        // Spaces may separate values, unless they are part of one.
        let spaced = row.len() == 1 && !options.text && options.date_format.is_none();
        let is_one_time =
            || text.contains(':') && (is_value(&text, options) || is_timestamp(&text));
        if spaced && !is_one_time() {
            let mut words = text.split_ascii_whitespace();
            return words.try_for_each(|word| values.push(word.as_bytes(), row.line));
        }
        row.cells().try_for_each(|cell| values.push(cell, row.line))
    }
}

/// The midnight of the day on a `#Date:` line, which a W3C log has where its rows have only a time.
fn stated_day(row: &Row) -> Option<i128> {
    let stamp = stamp::all(row.bytes.strip_prefix(b"#Date:")?).next()?;
    let time = stamp.moment().ok()?.nanoseconds;
    Some(time - time.rem_euclid(DAY.into()))
}
