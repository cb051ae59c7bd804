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

use anyhow::{Result, bail, ensure};

use super::Options;
use super::decode::quoted;
use super::lines::{Lines, Sample};
use super::value::{Column, is_timestamp, is_value};
use crate::terminal::{self, counted};
use delimiter::SAMPLE_ROWS;
pub(super) use delimiter::parse as parse_delimiter;
use doubts::Doubts;
use layout::Layout;
use records::Records;
pub(super) use records::field_names;
use row::{Row, Start};

/// A header that is written as a comment is among the last so many above the data.
const REMARKS_KEPT: usize = 20;

pub(super) fn read(
    lines: Lines,
    sample: &Sample,
    options: &Options,
    column: &mut Column,
) -> Result<()> {
    let dialect = delimiter::detect(sample, options)?;
    let mut records = Records::new(lines, dialect);
    let remarks_are_data = options.text && dialect.delimiter.is_none();

    let (mut top, mut row) = (Vec::<Row>::new(), Row::default());
    let (mut bytes, mut comments) = (0, 0);
    let is_remark = |row: &Row| row.start == Start::Remark && !remarks_are_data;
    while top.len() < SAMPLE_ROWS
        && bytes <= 2 * u64::from(options.max_line_length).max(1 << 20)
        && records.read(&mut row)?
    {
        if is_remark(&row) && top.iter().filter(|row| is_remark(row)).count() == REMARKS_KEPT {
            comments += 1;
            if top.iter().any(|row| !is_remark(row)) {
                continue;
            }
            bytes -= top.remove(0).bytes.len() as u64;
        }
        bytes += (row.bytes.len() + row.len()) as u64;
        top.push(std::mem::take(&mut row));
    }
    let layout = layout::find(&top, options)?;
    if options.delimiter.is_none() && dialect.delimiter == Some(b',') {
        doubts::check_split_time(&top, &layout)?;
    }

    let doubts = Doubts::new(dialect.delimiter);
    let mut reader = Reader {
        options,
        layout,
        column,
        comments,
        doubts,
    };
    for row in top {
        reader.take(&row)?;
    }
    while records.read(&mut row)? {
        reader.take(&row)?;
    }
    if reader.comments > 0 {
        terminal::report(
            "note",
            format_args!("skipped {}", counted(reader.comments, "comment line")),
        );
    }
    reader.doubts.report();
    Ok(())
}

struct Reader<'a, 'b> {
    options: &'a Options,
    layout: Layout<'a>,
    column: &'a mut Column<'b>,
    comments: u64,
    doubts: Doubts,
}

impl Reader<'_, '_> {
    fn take(&mut self, row: &Row) -> Result<()> {
        let layout = &mut self.layout;
        if row.start == Start::Fields && !self.options.no_header {
            // A server writes the line anew when it restarts, perhaps with other fields.
            if row.line > layout.first_line {
                layout.rename(row)?;
            }
            return Ok(());
        }
        // No number starts with `#`, so there the row has been commented out.
        let is_struck_out = row.start == Start::Hash
            && layout.column == Some(0)
            && !self.options.text
            && is_value(&row.text(0)[1..], self.options)
            && layout.has_plain_rows;
        if layout.comments.includes(row) || is_struck_out {
            self.comments += u64::from(Some(row.line) != layout.header_line);
            return Ok(());
        }
        if row.line < layout.first_line {
            return Ok(());
        }
        if row.line > layout.first_line {
            self.column.empty += row.blanks_before;
        }
        let Some(column) = layout.column else {
            return self.take_single_row(row);
        };
        self.check_width(row, column)?;
        self.doubts.inspect(row, &self.layout, self.options);
        match self
            .layout
            .date_column
            .filter(|_| row.cell(column).contains(&b':'))
        {
            Some(date) => self
                .column
                .push(&[row.cell(date), row.cell(column)].join(&b' '), row.line),
            None => self.column.push(row.cell(column), row.line),
        }
    }

    /// A cell too many means that the others may have shifted.
    fn check_width(&self, row: &Row, column: usize) -> Result<()> {
        let Layout { width, alone, .. } = self.layout;
        let mut others =
            (if alone { 0 } else { width }..row.len()).filter(|&other| other != column);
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

    fn take_single_row(&mut self, row: &Row) -> Result<()> {
        let (text, options) = (row.text(0), self.options);
        // Spaces may separate values, unless they are part of one.
        let spaced = row.len() == 1 && !options.text && options.date_format.is_none();
        let is_one_time =
            || text.contains(':') && (is_value(&text, options) || is_timestamp(&text));
        if spaced && !is_one_time() {
            let mut words = text.split_ascii_whitespace();
            return words.try_for_each(|word| self.column.push(word.as_bytes(), row.line));
        }
        row.cells()
            .try_for_each(|cell| self.column.push(cell, row.line))
    }
}
