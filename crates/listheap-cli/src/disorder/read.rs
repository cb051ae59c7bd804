//! Reading a file's values: the steps, in order.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, bail, ensure};

use super::Args;
use super::decode::{self, Decoded, quoted};
use super::delimiter::{self, SAMPLE_ROWS};
use super::layout::{self, Layout};
use super::records::{Records, Row};
use super::values::{Column, Values, is_value};
use crate::terminal;

/// The start of a file from which its delimiter is found.
const SAMPLE_BYTES: usize = 1 << 18;

pub(super) fn values(file: Box<dyn Read>, args: &Args) -> Result<Values> {
    let Decoded { text, transcoded } = decode::decode(file, args.encoding)?;
    let mut records = split(text, args)?;

    let (mut top, mut filled, mut row) = (Vec::new(), 0, Row::default());
    while filled < SAMPLE_ROWS && records.read(&mut row)? {
        filled += usize::from(!row.is_blank());
        top.push(std::mem::take(&mut row));
    }
    ensure!(filled > 0, "it has no values");
    let layout = layout::find(
        &top.iter().filter(|row| !row.is_blank()).collect::<Vec<_>>(),
        args,
    )?;

    let mut reader = Reader {
        args,
        layout,
        column: Column::new(args, transcoded),
        empty: 0,
        blank_lines: 0,
        doubt: None,
    };
    for row in top {
        reader.take(&row)?;
    }
    while records.read(&mut row)? {
        reader.take(&row)?;
    }
    reader.finish()
}

fn split(text: Box<dyn Read>, args: &Args) -> Result<Records<Box<dyn Read>>> {
    let mut text = BufReader::new(text);
    for _ in 0..args.skip {
        ensure!(
            text.skip_until(b'\n')? > 0,
            "it has fewer than the {} lines to skip",
            args.skip
        );
    }
    let mut text: Box<dyn Read> = Box::new(text);
    let delimiter = match args.delimiter {
        Some(delimiter) => Some(delimiter),
        None => delimiter::detect(&decode::peek(&mut text, SAMPLE_BYTES)?, args)?,
    };
    Ok(Records::new(text, delimiter, args.skip))
}

struct Reader<'a> {
    args: &'a Args,
    layout: Layout,
    column: Column<'a>,
    /// Empty cells skipped.
    empty: u64,
    /// Blank lines since the last row. Those at the end of a file are not cells.
    blank_lines: u64,
    /// The latest row's line, and what is suspect about it if it is the last.
    doubt: Option<(u64, &'static str)>,
}

impl Reader<'_> {
    fn take(&mut self, row: &Row) -> Result<()> {
        if row.line < self.layout.first_line {
            return Ok(());
        }
        if row.line > self.layout.first_line {
            self.blank_lines += row.empty_before;
        }
        // Most rows start with a character that settles this.
        if !row
            .cells
            .as_slice()
            .first()
            .is_some_and(u8::is_ascii_graphic)
            && row.is_blank()
        {
            self.blank_lines += 1;
            return Ok(());
        }
        self.empty += std::mem::take(&mut self.blank_lines);
        match self.layout.column {
            Some(column) => {
                self.check_width(row, column)?;
                self.doubt = self.doubt_if_last(row).map(|doubt| (row.line, doubt));
                self.push(row.cells.get(column).unwrap_or_default(), row.line)
            }
            None => self.take_single_row(row),
        }
    }

    fn doubt_if_last(&self, row: &Row) -> Option<&'static str> {
        let label = row.cells.get(0).unwrap_or_default().trim_ascii();
        let is_called = |name: &&str| label.eq_ignore_ascii_case(name.as_bytes());
        if row.cells.len() < self.layout.width {
            Some("has too few cells: the file may be cut off")
        } else {
            let is_total = ["total", "totals", "grand total", "sum"]
                .iter()
                .any(is_called);
            is_total.then_some("looks like a total, and is measured with the rest")
        }
    }

    /// A cell too many means that the others may have shifted.
    fn check_width(&self, row: &Row, column: usize) -> Result<()> {
        let Layout { width, alone, .. } = self.layout;
        let mut others =
            (if alone { 0 } else { width }..row.cells.len()).filter(|&other| other != column);
        match others.find(|&other| !row.text(other).is_empty()) {
            None => Ok(()),
            Some(other) if other < width => {
                bail!(
                    "line {}: column {} has a value too; choose one with --column",
                    row.line,
                    other + 1
                )
            }
            Some(other) => bail!(
                "line {}: it has {} cells where {width} are expected, with {} left over; a cell that holds the delimiter needs quotes",
                row.line,
                row.cells.len(),
                quoted(&row.text(other)),
            ),
        }
    }

    fn take_single_row(&mut self, row: &Row) -> Result<()> {
        let text = row.text(0);
        // Spaces may separate values, unless they are part of one.
        let spaced = row.cells.len() == 1 && !self.args.text && self.args.date_format.is_none();
        if spaced && !(text.contains(':') && is_value(&text, self.args)) {
            return text
                .split_ascii_whitespace()
                .try_for_each(|cell| self.push(cell.as_bytes(), row.line));
        }
        row.cells
            .iter()
            .try_for_each(|cell| self.push(cell, row.line))
    }

    fn push(&mut self, cell: &[u8], line: u64) -> Result<()> {
        self.empty += u64::from(!self.column.push(cell, line)?);
        Ok(())
    }

    fn finish(self) -> Result<Values> {
        let values = self.column.finish()?;
        ensure!(values.len() > 0, "every cell of the column is empty");
        if let Some((line, doubt)) = self.doubt {
            terminal::report("warning", format_args!("line {line}, the last, {doubt}"));
        }
        match self.empty {
            0 => {}
            1 => terminal::report("warning", "skipped 1 empty cell"),
            count => terminal::report("warning", format_args!("skipped {count} empty cells")),
        }
        Ok(values)
    }
}
