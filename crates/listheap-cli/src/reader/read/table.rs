//! Reads a table: one column of its rows, or the cells of its single row.

use std::collections::VecDeque;

use anyhow::{Context, Result, bail, ensure};

use super::Header;
use super::values::Values;
use crate::memory;
use crate::reader::plan::{ColumnReason, Plan, Table};
use crate::reader::syntax::columns::Columns;
use crate::reader::syntax::{FirstRows, Notation, Row, Rows, Start, is_timestamp, stamp};
use crate::reader::{DAY, Level, Lines, Remarks, Tally, cell_text, quoted};
use crate::terminal::counted;

pub(super) struct TableReader {
    rows: Rows,
    /// The rows that were read for detection, and have yet to be taken.
    read_ahead: VecDeque<Row>,
    row: Row,
    /// If the values are a row's cells: the next to take, while any are left.
    next_cell: Option<usize>,
    column: ColumnReader,
}

/// Takes the value out of each row.
struct ColumnReader {
    /// A new `#fields` line changes it.
    plan: Table,
    notation: Notation,
    key: Option<String>,
    /// A date and a time that stand in two cells.
    joined: Vec<u8>,
    doubts: Doubts,
}

/// Counts the rows that are skipped, or that may not mean what they seem to.
#[derive(Default)]
struct Doubts {
    comments: u64,
    commented_out: Tally,
    short: Tally,
    long: Tally,
    /// Rows of data that start with `#`, and whether any does not.
    hashed: Tally,
    has_plain_rows: bool,
    swallowing: Tally,
    /// The latest row's line if it is short, or if it looks like a total.
    latest_short: Option<u64>,
    latest_total: Option<u64>,
}

impl TableReader {
    pub(super) fn new(table: Table, plan: &Plan) -> Self {
        Self {
            rows: Rows::new(table.dialect),
            read_ahead: VecDeque::new(),
            row: Row::default(),
            next_cell: None,
            column: ColumnReader {
                plan: table,
                notation: plan.notation.clone(),
                key: plan.key.clone(),
                joined: Vec::new(),
                doubts: Doubts::default(),
            },
        }
    }

    pub(super) fn put_back(&mut self, first: FirstRows) {
        self.read_ahead = first.rows.into();
        self.column.doubts.comments = first.dropped_comments;
    }

    /// Takes the next row and returns it, or `None` at the end. A row whose cells are the values is
    /// returned once for each.
    pub(super) fn next(
        &mut self,
        lines: &mut Lines,
        values: &mut Values,
        header: &mut Header,
    ) -> Result<Option<&Row>> {
        if self.next_cell.is_none() {
            if let Some(row) = self.read_ahead.pop_front() {
                self.row = row;
            } else if !self.rows.read(lines, &mut self.row)? {
                return Ok(None);
            }
            if self.column.is_data(&self.row, values, header)? {
                match self.column.plan.column {
                    Some(column) => self.column.take(&self.row, column, values)?,
                    None => self.start_cells()?,
                }
            }
        }
        if let Some(cell) = self.next_cell {
            values.take(self.row.cell(cell), self.row.line)?;
            self.next_cell = Some(cell + 1).filter(|&next| next < self.row.len());
        }
        Ok(Some(&self.row))
    }

    fn start_cells(&mut self) -> Result<()> {
        let (text, notation) = (self.row.text(0), &self.column.notation);
        // Spaces may separate values, unless they are part of one.
        let is_one_time =
            || text.contains(':') && (notation.is_value(&text) || is_timestamp(&text));
        if self.row.len() == 1 && !notation.text && notation.date_format.is_none() && !is_one_time()
        {
            let mut words = Row::default();
            for word in text.split_ascii_whitespace() {
                words.push(word.as_bytes())?;
            }
            (self.row.bytes, self.row.ends) = (words.bytes, words.ends);
        }
        self.next_cell = Some(0);
        Ok(())
    }

    pub(super) fn report(&self, remarks: &mut Remarks, is_end: bool) {
        let doubts = &self.column.doubts;
        if doubts.comments > 0 {
            let comments = counted(doubts.comments, "comment line");
            remarks.note(format!("skipped {comments}"));
        }
        let short =
            "row with too few cells @: if a cell is missing, the value may be another column's";
        remarks.count(Level::Warning, &doubts.short, short);
        if doubts.has_plain_rows {
            let hashed =
                "row starting with # @: taken as data, since a comment would not fill the columns";
            remarks.count(Level::Warning, &doubts.hashed, hashed);
        }
        remarks.count(
            Level::NoValue,
            &doubts.commented_out,
            "row commented out with #",
        );
        remarks.count(Level::Warning, &doubts.swallowing,
            "row with what looks like more rows in a quoted cell @: if those are rows, pass --no-quotes",
        );
        remarks.count(Level::Warning, &doubts.long, "row with too many cells @: if a cell holds the delimiter, the value may be another column's");
        if !is_end {
            return;
        }
        if let Some(line) = doubts.latest_short {
            remarks.warn(format!(
                "line {line}, the last, has too few cells: the file may be cut off"
            ));
        } else if let Some(line) = doubts.latest_total {
            remarks.warn(format!(
                "line {line}, the last, looks like a total, and is taken as data"
            ));
        }
    }
}

impl ColumnReader {
    /// Deals with a title, a header or a comment, or returns `true` for a row of data.
    fn is_data(&mut self, row: &Row, values: &mut Values, header: &mut Header) -> Result<bool> {
        let first = self.plan.first_data_line;
        // After a run of zeros, data may share the line of what was taken for a header.
        if self.plan.header_line == Some(row.line) && row.line < first {
            header.span = Some(row.span.clone());
        }
        if row.start == Start::Fields && self.plan.follows_fields {
            // A server writes the line anew when it restarts, perhaps with other fields.
            if row.line > first {
                let is_same = |fields: &Row| fields.cells().eq(row.cells());
                if !self.plan.fields.as_ref().is_some_and(is_same) {
                    header.changed_on.get_or_insert(row.line);
                }
                self.rename(row)
                    .with_context(|| format!("line {}", row.line))?;
            }
            return Ok(false);
        }
        if row.start != Start::Plain && self.is_comment(row, values) {
            return Ok(false);
        }
        if row.line > first {
            values.empty += row.blanks_before;
        }
        Ok(row.line >= first)
    }

    /// Finds the columns again under a new `#fields` line.
    fn rename(&mut self, fields: &Row) -> Result<()> {
        let (plan, width) = (&mut self.plan, fields.len());
        let columns = Columns {
            top: fields,
            has_header: true,
            width,
        };
        let find = |wanted: Option<&String>| wanted.map(|it| columns.find(it)).transpose();
        let wanted = match &plan.reason {
            ColumnReason::Asked(wanted) => Some(wanted),
            ColumnReason::HoldsTimes => plan.column_name.as_ref(),
            ColumnReason::Alone => None,
        };
        (plan.width, plan.column) = (width, find(wanted)?.or(plan.column));
        plan.key_column = find(self.key.as_ref())?;
        let time = plan.column.filter(|_| self.notation.date_format.is_none());
        plan.date_column = time.and_then(|column| columns.date_of(column));
        Ok(())
    }

    /// Counts a row that starts with `#`, or returns `false` if it is data.
    fn is_comment(&mut self, row: &Row, values: &mut Values) -> bool {
        let (plan, notation, doubts) = (&self.plan, &self.notation, &mut self.doubts);
        let cell = plan.column.map(|column| row.text(column));
        let has_value = cell.as_ref().is_some_and(|text| notation.is_data(text));
        if plan.comments.includes(row, notation) {
            if let Some(midnight) = stated_day(row) {
                values.calendar.set_day(midnight);
            }
            // With no header between it and the data, it may as well be the first row.
            let is_name =
                matches!(&plan.reason, ColumnReason::Asked(name) if cell.as_deref() == Some(name));
            let may_be_first =
                |header| header < row.line || (header == row.line && has_value && !is_name);
            if plan.header_line.is_none_or(may_be_first) && plan.comments.is_full_row(row, notation)
            {
                doubts.commented_out.add(row.line);
            } else {
                doubts.comments += u64::from(plan.header_line != Some(row.line));
            }
            return true;
        }
        if notation.text || row.line < plan.first_data_line {
            return false;
        }
        // No number starts with `#`, though an id such as `#12` does.
        let is_commented_out = plan.has_plain_rows
            && (row.start == Start::HashSpace || plan.column == Some(0))
            && notation.is_value(row.text(0).trim_start_matches(['#', ' ']));
        let is_prose = row.start == Start::HashSpace && cell.is_some() && !has_value;
        if is_commented_out && plan.width > 1 {
            doubts.commented_out.add(row.line);
        } else {
            doubts.comments += u64::from(is_commented_out || is_prose);
        }
        is_commented_out || is_prose
    }

    fn take(&mut self, row: &Row, column: usize, values: &mut Values) -> Result<()> {
        // A shifted cell would hardly pass for a time, but it may for a number.
        let is_long = match self.check_width(row, column) {
            Err(error) if !(values.skips_unreadable() && values.has_times()) => return Err(error),
            checked => checked.is_err(),
        };
        if let Some(key) = self.plan.key_column {
            values.set_key(Some(row.cell(key)))?;
        }
        let mut cell = row.cell(column);
        if let Some(date) = self.plan.date_column.filter(|_| cell.contains(&b':')) {
            self.joined.clear();
            for part in [row.cell(date).trim_ascii(), b" ", cell.trim_ascii()] {
                memory::extend(&mut self.joined, part)?;
            }
            cell = &self.joined;
        }
        let unreadable = values.unreadable.count;
        values.take(cell, row.line)?;
        if values.unreadable.count > unreadable {
            return Ok(());
        }
        if is_long {
            self.doubts.long.add(row.line);
        }
        self.count_doubts(row, column);
        let neighbours = || (row.cell(column.wrapping_sub(1)), row.cell(column + 1));
        values.see_beside(neighbours, false, row.line);
        Ok(())
    }

    /// A cell too many means that the others may have shifted.
    fn check_width(&self, row: &Row, column: usize) -> Result<()> {
        let (plan, line, width) = (&self.plan, row.line, self.plan.width);
        let is_alone = matches!(plan.reason, ColumnReason::Alone);
        let is_extra =
            |&at: &usize| at != column && Some(at) != plan.key_column && !row.text(at).is_empty();
        let Some(extra) = (if is_alone { 0 } else { width }..row.len()).find(is_extra) else {
            return Ok(());
        };
        let (number, cells, text) = (extra + 1, row.len(), quoted(&row.text(extra)));
        ensure!(
            extra >= width,
            "line {line}: column {number} has a value too; choose one with --column"
        );
        bail!(
            "line {line}: it has {cells} cells where {width} are expected, with {text} left over; \
             a cell that holds the delimiter needs quotes, and --pattern reads lines that are not a table"
        )
    }

    fn count_doubts(&mut self, row: &Row, column: usize) {
        let (plan, doubts) = (&self.plan, &mut self.doubts);
        // Where the other columns are empty, no cell can have shifted.
        if let (Some(line), false) = (doubts.latest_short, plan.reason == ColumnReason::Alone) {
            doubts.short.add(line);
        }
        let label = row.cell(0).trim_ascii();
        let is_label = |name: &&str| label.eq_ignore_ascii_case(name.as_bytes());
        let is_total = ["total", "totals", "grand total", "sum"]
            .iter()
            .any(is_label);
        doubts.latest_short = (row.len() < plan.width).then_some(row.line);
        doubts.latest_total = is_total.then_some(row.line);
        match row.start {
            Start::Plain => doubts.has_plain_rows = true,
            _ => doubts.hashed.add(row.line),
        }
        // Two unmatched quotes can make a valid cell of the rows between them.
        let is_row = |line: &[u8]| {
            let cells = || line.split(|&byte| Some(byte) == plan.dialect.delimiter);
            let is_value = |cell| self.notation.is_value(&cell_text(cell));
            cells().count() == plan.width && cells().nth(column).is_some_and(is_value)
        };
        let has_row = |cell: &[u8]| cell.split(|&byte| byte == b'\n').skip(1).any(is_row);
        if row.spans_lines && row.cells().any(has_row) {
            doubts.swallowing.add(row.line);
        }
    }
}

/// The midnight of the day on a `#Date:` line, which a W3C log has where its rows have only a time.
fn stated_day(row: &Row) -> Option<i128> {
    let stamp = stamp::all(row.bytes.strip_prefix(b"#Date:")?).next()?;
    let time = stamp.moment().ok()?.nanoseconds;
    Some(time - time.rem_euclid(DAY.into()))
}
