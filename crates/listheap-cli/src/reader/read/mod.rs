//! Reads a file record by record, as its [`Plan`] says.
//!
//! For each record, the format's reader (`log`, `json`, `table` or `pattern`) finds the text of the
//! value. `values` parses that text, and `calendar` completes a time with its zone, year or date.
//! `cycle` notices each new year or day, and `beside` and `suffixes` check the words around a time.
//!
//! A method called `take` consumes one line or cell. It leaves any value in `Values::latest`, where
//! [`Reader::value`] finds it.

mod beside;
mod calendar;
mod cycle;
mod json;
mod log;
mod numbers;
mod pattern;
mod suffixes;
mod table;
mod values;

use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

use super::choose::has_any_time;
use super::plan::{Anchor, Format, Outliers, Plan};
use super::syntax::FirstRows;
use super::{Level, Lines, Mark, Number, Remarks, quoted};
use json::JsonReader;
use log::LogReader;
use pattern::PatternReader;
use table::TableReader;
use values::Values;
pub(crate) use values::{Value, Word};

/// A line, or a row of a table.
pub(crate) struct Record {
    /// Where it is in the text.
    pub(crate) span: Range<u64>,
    pub(crate) line: u64,
}

/// What a reader has seen of a file's header.
#[derive(Default)]
pub(crate) struct Header {
    /// Where it is in the text.
    pub(crate) span: Option<Range<u64>>,
    /// The first line on which a `#fields` line gave other names.
    pub(crate) changed_on: Option<u64>,
}

pub(crate) struct Reader<'a> {
    pub(crate) lines: Lines<'a>,
    pub(crate) header: Header,
    plan: Plan,
    format: FormatReader,
    values: Values,
    /// The warning, if the decimal mark was guessed.
    guessed_mark: Option<String>,
}

enum FormatReader {
    Log(Box<LogReader>),
    JsonLines(JsonReader),
    Table(Box<TableReader>),
    Pattern(PatternReader),
    NoEntries { header_line: Option<u64> },
}

impl<'a> Reader<'a> {
    pub(crate) fn new(lines: Lines<'a>, plan: Plan) -> Self {
        let format = match plan.format.clone() {
            Format::Log(log) => FormatReader::Log(Box::new(LogReader::new(*log, &plan))),
            Format::JsonLines(json) => FormatReader::JsonLines(JsonReader::new(json, &plan)),
            Format::Table(table) => FormatReader::Table(Box::new(TableReader::new(*table, &plan))),
            Format::Pattern(regex, group) => {
                FormatReader::Pattern(PatternReader::new(regex, group))
            }
            Format::NoEntries { header_line } => FormatReader::NoEntries { header_line },
        };
        Self {
            values: Values::new(&plan, lines.encoded.encoding.is_some()),
            header: Header::default(),
            lines,
            plan,
            format,
            guessed_mark: None,
        }
    }

    /// Starts with the rows that have already been taken out of the lines, if any.
    pub(super) fn after(mut self, read_ahead: Option<FirstRows>) -> Self {
        if let (FormatReader::Table(table), Some(rows)) = (&mut self.format, read_ahead) {
            table.put_back(rows);
        }
        self
    }

    /// Returns the next record that is not empty, or `None` at the end.
    pub(crate) fn next(&mut self) -> Result<Option<Record>> {
        self.values.latest = None;
        let (lines, values, header) = (&mut self.lines, &mut self.values, &mut self.header);
        let (span, line) = if let FormatReader::Table(table) = &mut self.format {
            match table.next(lines, values, header)? {
                Some(row) => (row.span.clone(), row.line),
                None => return Ok(None),
            }
        } else if lines.read()? {
            (lines.start..lines.offset(), lines.number)
        } else {
            return Ok(None);
        };
        match &mut self.format {
            FormatReader::Log(log) => log.take(lines, values, header)?,
            FormatReader::JsonLines(json) => json.take(lines.line(), line, values)?,
            FormatReader::Pattern(pattern) => pattern.take(lines.line(), line, values)?,
            FormatReader::NoEntries { header_line } if *header_line == Some(line) => {
                header.span = Some(span.clone());
            }
            FormatReader::NoEntries { .. } => {
                ensure!(!has_any_time(lines.line()), "line {line}: it has a time");
            }
            FormatReader::Table(_) => {}
        }
        if self.plan.anchor != Anchor::None
            && let Some(value) = values.latest
        {
            let anchored = values.calendar.anchored(value, self.plan.anchor);
            values.latest = Some(anchored.map_err(|cause| anyhow!("line {line}: {cause}"))?);
        }
        Ok(Some(Record { span, line }))
    }

    /// The value of the latest record, if it has one.
    pub(crate) fn value(&self) -> Option<&Value> {
        self.values.latest.as_ref()
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Changes the plan's anchor, for the values from here on.
    pub(crate) fn set_anchor(&mut self, anchor: Anchor) {
        self.plan.anchor = anchor;
    }

    /// Applies the plan's anchor to a value that was read without it.
    pub(crate) fn anchored(&mut self, value: Value) -> Result<Value> {
        self.values.calendar.anchored(value, self.plan.anchor)
    }

    /// The text of the column, field or group that `Plan::key` names, for the last value read.
    /// It is not the key that `sort` orders by. It is empty if there is none.
    pub(crate) fn key(&self) -> &[u8] {
        &self.values.key
    }

    /// The text of the latest [`Value::Text`] or [`Value::Ambiguous`].
    pub(crate) fn text(&self) -> &str {
        &self.values.text
    }

    /// The decimal mark, if it is known yet.
    pub(crate) fn decimal_mark(&self) -> Option<Mark> {
        self.values.numbers.mark.map(|(mark, _)| mark)
    }

    /// Settles the decimal mark by the latest value, which is this [`Value::Ambiguous`], and makes it a number.
    #[cold]
    pub(crate) fn guess_mark(&mut self, digits: i32, mark: Mark, line: u64) -> Result<()> {
        let (text, doubt) = (quoted(self.text()), mark.ambiguity());
        ensure!(mark == Mark::Point, "line {line}: {text} {doubt}");
        self.guessed_mark = Some(format!(
            "line {line}: the point in {text} is taken to mark decimals; --decimal comma says otherwise"
        ));
        self.values.numbers.mark = Some((mark, Some(line)));
        self.values.latest = Some(self.anchored(Value::Number(Number::new(digits.into(), -3)))?);
        Ok(())
    }

    /// The times that only later ones showed to be of an earlier year or day.
    pub(crate) fn outliers(&self) -> Outliers {
        let cycle = self.values.calendar.cycle.as_ref();
        cycle.map_or(Outliers::new(), |cycle| cycle.outliers.clone())
    }

    /// Corrects all the file's `times` by what the whole file has shown of their years or days.
    pub(crate) fn correct(&self, times: &mut [i64]) {
        if let Some(cycle) = &self.values.calendar.cycle {
            cycle.correct(times);
        }
    }

    /// Adds the remarks that hold so far. At the end of the file, also makes the checks that need all of it.
    pub(crate) fn report(&self, remarks: &mut Remarks, is_end: bool) -> Result<()> {
        self.guessed_mark.iter().for_each(|it| remarks.warn(it));
        match &self.format {
            FormatReader::Log(log) => log.report(remarks, is_end)?,
            FormatReader::JsonLines(json) => json.report(remarks, is_end)?,
            FormatReader::Pattern(pattern) => pattern.report(remarks, is_end)?,
            FormatReader::Table(table) => table.report(remarks, is_end),
            FormatReader::NoEntries { .. } => return Ok(()),
        }
        let holes = "run of zero bytes @: a crash leaves such, and lines may be lost there";
        remarks.count(Level::Note, &self.lines.holes, holes);
        self.values.report(remarks, is_end)
    }
}
