//! Rows that can be read, but may not mean what they seem to.

use anyhow::{Result, ensure};

use super::layout::Layout;
use super::row::{Row, Start};
use crate::reader::decode::{cell_text, quoted};
use crate::reader::tally::Tally;
use crate::reader::value::is_value;
use crate::reader::{Options, Request};

#[derive(Default)]
pub(super) struct Doubts {
    delimiter: Option<u8>,
    /// The latest row's line, and what is suspect about it if it is the last.
    latest: Option<(u64, Latest)>,
    short: Tally,
    hashed: Tally,
    /// Full rows that were taken as commented out.
    pub(super) struck_out: Tally,
    has_plain_rows: bool,
    swallowing: Tally,
}

#[derive(Clone, Copy)]
enum Latest {
    Short,
    Total,
}

impl Doubts {
    pub(super) fn new(delimiter: Option<u8>) -> Self {
        Self {
            delimiter,
            ..Self::default()
        }
    }

    pub(super) fn inspect(&mut self, row: &Row, layout: &Layout, options: &Options) {
        // Where the other columns are empty, no cell can have shifted.
        if let Some((line, Latest::Short)) = self.latest.filter(|_| !layout.alone) {
            self.short.add(line);
        }
        let label = row.cell(0).trim_ascii();
        let is_called = |name: &&str| label.eq_ignore_ascii_case(name.as_bytes());
        self.latest = if row.len() < layout.width {
            Some((row.line, Latest::Short))
        } else {
            let is_total = ["total", "totals", "grand total", "sum"]
                .iter()
                .any(is_called);
            is_total.then_some((row.line, Latest::Total))
        };
        match row.start {
            Start::Plain => self.has_plain_rows = true,
            _ => self.hashed.add(row.line),
        }
        if row.spans_lines && self.holds_a_row(row, layout, options) {
            self.swallowing.add(row.line);
        }
    }

    /// Two stray quotes can make a valid cell of the rows between them.
    fn holds_a_row(&self, row: &Row, layout: &Layout, options: &Options) -> bool {
        let mut inner_lines = row
            .cells()
            .flat_map(|cell| cell.split(|&byte| byte == b'\n').skip(1));
        inner_lines.any(|line| {
            let cells = || line.split(|&byte| Some(byte) == self.delimiter);
            let chosen = cells().nth(layout.column.unwrap_or(0));
            cells().count() == layout.width
                && chosen.is_some_and(|cell| is_value(&cell_text(cell), options))
        })
    }

    pub(super) fn report(&self, request: &Request) {
        let explained = |rows: Option<String>, why: &str| rows.map(|rows| format!("{rows}: {why}"));
        let hashed = self
            .hashed
            .describe("row", "starting with #")
            .filter(|_| self.has_plain_rows);
        let warnings = [
            explained(
                self.short.describe("row", "with too few cells"),
                "if a cell is missing, the value may be another column's",
            ),
            explained(
                hashed,
                "taken as data, since a comment would not fill the columns",
            ),
            self.struck_out
                .describe("row", "commented out with #")
                .map(|rows| request.passed_over(rows)),
            explained(
                self.swallowing
                    .describe("row", "with what looks like more rows in a quoted cell"),
                "if those are rows, pass --no-quotes",
            ),
            self.latest.map(|(line, latest)| match latest {
                Latest::Short => {
                    format!("line {line}, the last, has too few cells: the file may be cut off")
                }
                Latest::Total => {
                    format!("line {line}, the last, looks like a total, and is taken as data")
                }
            }),
        ];
        for warning in warnings.into_iter().flatten() {
            request.warn(warning);
        }
    }
}

/// Splitting at commas cuts the milliseconds off a time such as `10:00:01,900`.
pub(super) fn check_split_time(top: &[Row], layout: &Layout) -> Result<()> {
    let Some(column) = layout.column.filter(|_| layout.header.is_none()) else {
        return Ok(());
    };
    let is_timed = |row: &&Row| {
        matches!(
            row.cell(column),
            [.., b':', _, _, b':', b'0'..=b'9', b'0'..=b'9']
        )
    };
    let timed: Vec<&Row> = top.iter().filter(is_timed).collect();
    let digits = |row: &Row| {
        row.cell(column + 1)
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let Some(first) = timed
        .first()
        .filter(|_| timed.iter().all(|row| digits(row) == 3))
    else {
        return Ok(());
    };
    let (line, time) = (
        first.line,
        quoted(&format!(
            "{},{}",
            first.text(column),
            first.text(column + 1)
        )),
    );
    ensure!(
        !timed
            .iter()
            .all(|row| matches!(row.cell(column + 1).get(3), Some(b' ' | b']' | b'\t'))),
        "line {line}: the comma in {time} seems to mark milliseconds; leave out --column to read it as a log, or pass --delimiter , to split there"
    );
    layout.comments.options.warn(format_args!(
        "line {line}: {time} is split at the comma; if that marks milliseconds, use --pattern"
    ));
    Ok(())
}
