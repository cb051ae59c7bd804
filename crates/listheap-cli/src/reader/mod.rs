//! Reading one sequence of values from a user's file, for `disorder` and for `sort`.
//!
//! `decode` turns bytes into text, and `lines` bounds its records. The start of the text tells which
//! of `json_lines`, `log` and `table` finds the cells, and `choice` which of several times is meant.
//! `value` then makes the cells comparable.

mod choice;
mod decode;
mod json_lines;
mod lines;
mod log;
mod options;
mod request;
mod table;
mod tally;
mod unpack;
mod value;

use std::io::Read;
use std::ops::Range;

use anyhow::Result;

pub(crate) use decode::Spelling;
use json_lines::JsonLines;
use lines::{Lines, Sample};
use log::{Log, Matches};
pub(crate) use options::Options;
pub(crate) use request::{Level, Purpose, Request};
use table::Table;
use value::Column;
pub(crate) use value::time::{Clock, DAY, HOUR, Moment};
pub(crate) use value::{Decimal, Keys, Sequence, Strays, Unit, Value, Values, YEAR, Zone};

/// A live stream is given so many lines to show two entries, before its layout is told regardless.
const PATIENCE: usize = 100;

/// Reads all the values of `file`.
pub(crate) fn read(file: Box<dyn Read>, request: &Request) -> Result<Sequence> {
    let mut reader = Reader::open(file, request, false)?;
    while reader.step()?.is_some() {}
    reader.finish()?;
    reader.column.into_sequence()
}

/// A file that is read a record at a time. A record is a line, or a row of a table.
pub(crate) struct Reader<'a> {
    request: &'a Request<'a>,
    lines: Lines<'a>,
    format: Format<'a>,
    column: Column<'a>,
    pub(crate) spelling: Spelling,
}

enum Format<'a> {
    Matches(Matches<'a>),
    JsonLines(JsonLines<'a>),
    Log(Box<Log<'a>>),
    Table(Box<Table<'a>>),
    /// A file to sort that has nothing, or only a header at this place.
    Empty(Option<Range<u64>>),
}

impl<'a> Reader<'a> {
    /// Tells the layout of `file`. If it `is_live`, that waits for no more input than it must.
    pub(crate) fn open(
        file: Box<dyn Read + 'a>,
        request: &'a Request<'a>,
        is_live: bool,
    ) -> Result<Self> {
        let (text, mut spelling) = decode::decode(file, request.encoding, is_live)?;
        let mut lines = Lines::new(text, request.max_line_length as usize);
        if request.purpose == Purpose::Sort {
            lines.kept_from = 0;
        }
        lines.skip(request.skip)?;
        let mut sample = lines.sample(!is_live)?;
        while sample.can_grow && !is_telling(&sample, request, spelling) {
            lines.fill()?;
            sample = lines.sample(false)?;
        }
        spelling.line_end = sample.line_end;
        Self::new(lines, &sample, request, spelling)
    }

    fn new(
        mut lines: Lines<'a>,
        sample: &Sample,
        request: &'a Request<'a>,
        spelling: Spelling,
    ) -> Result<Self> {
        let mut column = Column::new(request, spelling.encoding.is_some());
        let format = if request.purpose == Purpose::Sort && has_no_entries(sample, request) {
            let mut header = None;
            while lines.read()? {
                if !lines::is_blank(lines.line()) {
                    header = Some(lines.start..lines.offset());
                }
            }
            Format::Empty(header)
        } else if let Some(matches) = Matches::new(request)? {
            Format::Matches(matches)
        } else if let Some(json) = JsonLines::detect(sample, request, &mut column)? {
            Format::JsonLines(json)
        } else if let Some(log) = log::detect(sample, request)? {
            Format::Log(Box::new(log))
        } else {
            let table = Table::open(&mut lines, sample, request, &mut column)?;
            Format::Table(Box::new(table))
        };
        Ok(Self {
            request,
            lines,
            format,
            column,
            spelling,
        })
    }

    /// Reads a record, and returns where it is in the text; or `None` at the end.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<Option<Range<u64>>> {
        let (lines, column) = (&mut self.lines, &mut self.column);
        if let Format::Table(table) = &mut self.format {
            return table.step(lines, column);
        }
        if !lines.read()? {
            return Ok(None);
        }
        let (line, number) = (lines.line(), lines.number);
        match &mut self.format {
            Format::Log(log) => {
                log.take(line, number, column)?;
                if line.starts_with(b"#") {
                    log.see_comment(line, number, lines.start..lines.offset())?;
                }
            }
            Format::JsonLines(json) => json.take(line, number, column)?,
            Format::Matches(matches) => matches.take(line, number, column)?,
            Format::Table(_) | Format::Empty(_) => {}
        }
        Ok(Some(lines.start..lines.offset()))
    }

    /// Takes the value of the record that was read last, if it has one.
    #[inline]
    pub(crate) fn take_value(&mut self) -> Option<Value> {
        self.column.latest.take()
    }

    /// The text at `span`, which has been read and not released.
    #[inline]
    pub(crate) fn text(&self, span: Range<u64>) -> &[u8] {
        self.lines.kept(span)
    }

    /// Lets go of the text before `offset`.
    #[inline]
    pub(crate) fn release(&mut self, offset: u64) {
        self.lines.kept_from = offset;
    }

    /// How far the text has been read.
    pub(crate) fn offset(&self) -> u64 {
        self.lines.offset()
    }

    /// The number of the line that was read last.
    pub(crate) fn line(&self) -> u64 {
        match &self.format {
            Format::Table(table) => table.line(),
            _ => self.lines.number,
        }
    }

    /// Where a table's header is in the text.
    pub(crate) fn header(&self) -> Option<Range<u64>> {
        match &self.format {
            Format::Table(table) => table.header(),
            Format::Log(log) => log.header(),
            Format::Empty(header) => header.clone(),
            _ => None,
        }
    }

    /// The times that only later ones showed to be of an earlier year or day.
    pub(crate) fn strays(&self) -> Strays {
        self.column.strays()
    }

    /// Places rightly at once the `strays` that an earlier reading of the file found.
    pub(crate) fn foresee(&mut self, strays: Strays) {
        self.column.foresee(strays);
    }

    /// Makes the checks and the remarks that need the whole file.
    pub(crate) fn finish(&self) -> Result<()> {
        match &self.format {
            Format::Matches(matches) => matches.finish()?,
            Format::JsonLines(json) => json.finish()?,
            Format::Log(log) => log.finish()?,
            Format::Table(table) => table.finish(),
            Format::Empty(_) => return Ok(()),
        }
        if let Some(holes) = self.lines.holes.describe("run", "of zero bytes") {
            let note = format_args!("{holes}: a crash leaves such, and lines may be lost there");
            self.request.note(note);
        }
        self.column.finish()
    }
}

/// Whether the start of a live stream is enough to tell its layout by.
fn is_telling(sample: &Sample, request: &Request, spelling: Spelling) -> bool {
    let trial = Request::new(request, request.purpose, request.by);
    let has_two_entries = || -> Result<bool> {
        let mut reader = Reader::new(sample.reread(), sample, &trial, spelling)?;
        let mut entries = 0;
        while entries < 2 && reader.step()?.is_some() {
            entries += usize::from(reader.take_value().is_some());
        }
        Ok(entries == 2)
    };
    sample.lines().count() >= PATIENCE || has_two_entries().unwrap_or(false)
}

/// Whether the file is blank, or one row of names: a rotated log, or an export that found nothing.
fn has_no_entries(sample: &Sample, options: &Options) -> bool {
    let mut lines = sample.lines().map(|(_, line)| line);
    sample.is_whole
        && match (lines.next(), lines.next()) {
            (None, _) => true,
            (Some(line), None) => table::is_only_names(line, options),
            _ => false,
        }
}
