//! From cells to values that compare exactly, with one reading for the whole column.

use anyhow::{Result, anyhow, bail, ensure};

use super::beside::Beside;
use super::cycle::{Cycle, Strays};
use super::mark::Numbers;
use super::number::{Decimal, Mark, Number};
use super::sequence::{Keys, LineNumbers, Sequence, Text, Unit, Values};
use super::stamp::{self, Form};
use super::time::{self, Clock, HOUR, Moment, Scale};
use super::{Zone, is_missing};
use crate::reader::decode::{cell_text, quoted};
use crate::reader::tally::Tally;
use crate::reader::{Purpose, Request};
use crate::terminal::counted;

/// The value of an entry that is to be sorted.
#[derive(Clone, Copy)]
pub(crate) enum Value {
    Time(Moment),
    Number(Decimal),
}

/// Reads one column's values. It collects them to be measured, or hands each over to be sorted.
pub(in crate::reader) struct Column<'a> {
    request: &'a Request<'a>,
    is_transcoded: bool,
    /// Whether numbers are times since 1970. Those of a column that the user names stay numbers.
    pub(in crate::reader) has_epochs: bool,

    count: usize,
    pub(in crate::reader) latest: Option<Value>,
    values: Values,
    lines: LineNumbers,
    keys: Keys,

    /// The first value's scale, which a number lacks, and its line.
    first: Option<(Option<Scale>, u64)>,
    numbers: Numbers<'a>,
    /// The form of the latest time, which the next is likely to have.
    form: Option<Form>,
    cycle: Option<Cycle>,
    foreseen: Strays,
    /// The midnight from which times of day count, if the file states it.
    day: Option<i128>,
    zone: Option<Zone>,
    beside: Beside,

    /// Empty cells skipped.
    pub(in crate::reader) empty: u64,
    missing: Tally,
    /// The latest time of day, and the steps that look like the start of a new day.
    time_of_day: i128,
    midnights: Tally,
    /// Times whose fraction may be milliseconds without their leading zeros.
    short_fractions: Tally,
}

impl<'a> Column<'a> {
    pub(in crate::reader) fn new(request: &'a Request<'a>, is_transcoded: bool) -> Self {
        Self {
            request,
            is_transcoded,
            has_epochs: false,
            count: 0,
            latest: None,
            values: match request.text {
                true => Values::Text(Text::default()),
                false => Values::Integers(Vec::new()),
            },
            lines: LineNumbers::default(),
            keys: Keys::default(),
            first: None,
            numbers: Numbers::new(request),
            form: None,
            cycle: None,
            foreseen: Strays::new(),
            day: None,
            zone: request.zone.as_ref().map(Zone::new),
            beside: Beside::default(),
            empty: 0,
            missing: Tally::default(),
            time_of_day: 0,
            midnights: Tally::default(),
            short_fractions: Tally::default(),
        }
    }

    /// Sets the key of the values that follow.
    pub(in crate::reader) fn set_key(&mut self, key: Option<&[u8]>) -> Result<()> {
        self.keys.select(key)
    }

    /// Says that the next time of day is on the day that starts at `midnight`.
    pub(in crate::reader) fn set_day(&mut self, midnight: i128) {
        self.day = Some(midnight);
        self.cycle.iter_mut().for_each(Cycle::restart);
    }

    /// Adds a cell's value, or counts the cell as skipped.
    pub(in crate::reader) fn push(&mut self, cell: &[u8], line: u64) -> Result<()> {
        // Most cells are like the one before, and need not be made text first. The commonest form
        // has its own copy of the code, in which the parts stay in registers.
        if self.form == Some(Form::Iso)
            && let Some(stamp) = Form::Iso.whole(cell)
            && let Ok(moment) = stamp.moment()
        {
            return self
                .push_time(moment, false, line)
                .map_err(|cause| blame(cell, line, cause));
        }
        self.push_other(cell, line)
    }

    fn push_other(&mut self, cell: &[u8], line: u64) -> Result<()> {
        if let Some(form) = self.form
            && let Some(stamp) = form.whole(cell)
            && let Ok(moment) = stamp.moment()
        {
            return self
                .push_time(moment, false, line)
                .map_err(|cause| blame(cell, line, cause));
        }
        if let Some((None, _)) = self.first
            && let Some(number) = self.numbers.parse_plain(cell)
        {
            return self
                .push_number(number, line)
                .map_err(|cause| blame(cell, line, cause));
        }
        let text = cell_text(cell);
        if text.is_empty() {
            self.empty += 1;
        } else if self.request.skip_missing && is_missing(&text) {
            self.missing.add(line);
        } else if let Values::Text(all) = &mut self.values {
            ensure!(
                str::from_utf8(cell).is_ok() && !(self.is_transcoded && text.contains('\u{fffd}')),
                "line {line}: {} is not valid in the file's encoding; name the right one with --encoding",
                quoted(&text)
            );
            all.push(&text)?;
            self.record(line)?;
        } else {
            self.parse(&text, line)
                .map_err(|cause| blame(cell, line, cause))?;
        }
        Ok(())
    }

    /// Adds a number whose format fixes the point as its decimal mark.
    pub(in crate::reader) fn push_plain_number(&mut self, text: &[u8], line: u64) -> Result<()> {
        self.numbers.mark.get_or_insert((Mark::Point, Some(line)));
        self.push(text, line)
    }

    /// Adds the time of a log's entry, which was read from `text`.
    #[inline(always)]
    pub(in crate::reader) fn push_moment(
        &mut self,
        moment: Result<Moment>,
        text: &[u8],
        line: u64,
    ) -> Result<()> {
        match moment {
            Ok(moment) => self.push_time(moment, true, line),
            Err(cause) => Err(cause),
        }
        .map_err(|cause| blame(text, line, cause))
    }

    /// Whether [`see_beside`](Self::see_beside) still has any use for what it is shown.
    #[inline]
    pub(in crate::reader) fn watches_beside(&self) -> bool {
        matches!(self.first, Some((Some(_), _))) && self.beside.is_watching()
    }

    /// Looks at the text around the latest time for parts of it that were left out.
    pub(in crate::reader) fn see_beside(&mut self, before: &[u8], after: &[u8], line: u64) {
        if let Some((Some(mut scale), _)) = self.first {
            // What `--zone` gives is not what the text says.
            scale.has_offset &= self.zone.is_none();
            self.beside.see(before, after, scale, line);
        }
    }

    fn parse(&mut self, text: &str, line: u64) -> Result<()> {
        let format = self.request.date_format.as_deref();
        if self.has_epochs
            && let Some(stamp) = Form::Epoch.whole(text.as_bytes())
        {
            self.form = Some(Form::Epoch);
            return self.push_time(stamp.moment()?, false, line);
        }
        if format.is_none()
            && let Some(number) = self.numbers.parse(text, self.count, line)?
        {
            return self.push_number(number, line);
        }
        if format.is_some_and(|format| format.ends_with(":%f"))
            && text
                .rsplit(':')
                .next()
                .is_some_and(|digits| digits.len() < 3)
        {
            self.short_fractions.add(line);
        }
        let stamp = format
            .is_none()
            .then(|| stamp::whole(text.as_bytes()))
            .flatten();
        let moment = match stamp {
            Some(stamp) => {
                // At the very start, second 60 is likelier to show a column of something else.
                ensure!(self.count > 0 || !stamp.is_leap_second(), time::LEAP_SECOND);
                self.form = Some(stamp.form);
                stamp.moment()?
            }
            None => match time::parse(text, format) {
                Ok(Some(moment)) => moment,
                _ if is_missing(text) => bail!(
                    "marks a missing value, which has no place in an order; --skip-missing skips such cells"
                ),
                Ok(None) => {
                    return Err(not_a_value(
                        text,
                        self.first.is_none() && self.request.purpose == Purpose::Measure,
                    ));
                }
                Err(refusal) => return Err(refusal),
            },
        };
        self.push_time(moment, false, line)
    }

    fn push_number(&mut self, number: Number, line: u64) -> Result<()> {
        if self.has_epochs {
            // Such as the 0 of a clock that was not set: its digits do not show its unit.
            let nanoseconds = number.to_decimal().as_epoch();
            let nanoseconds =
                nanoseconds.ok_or_else(|| anyhow!("is too far from 1970 to be a time"))?;
            return self.push_time(Moment::since_1970(nanoseconds), false, line);
        }
        self.check_scale(None, line)?;
        match self.request.purpose {
            Purpose::Measure => self.store(number)?,
            Purpose::Sort => self.latest = Some(Value::Number(number.to_decimal())),
        }
        self.record(line)
    }

    /// In a log, times of day run on past midnight. In a column they are values like any other.
    #[inline(always)]
    fn push_time(&mut self, mut moment: Moment, is_in_log: bool, line: u64) -> Result<()> {
        if moment.clock != Clock::Dated || self.zone.is_some() {
            moment = self.complete(moment, is_in_log, line)?;
        }
        self.check_scale(Some(moment.scale()), line)?;
        match self.request.purpose {
            Purpose::Measure => self.store(Number::new(moment.instant(), 0))?,
            Purpose::Sort => self.latest = Some(Value::Time(moment)),
        }
        self.record(line)
    }

    /// Gives `moment` what it lacks, as far as that is known.
    fn complete(&mut self, mut moment: Moment, is_in_log: bool, line: u64) -> Result<Moment> {
        if moment.clock != Clock::Dated {
            self.place(&mut moment, is_in_log, line)?;
        }
        self.zone
            .iter_mut()
            .for_each(|zone| zone.apply(&mut moment));
        Ok(moment)
    }

    /// Puts a time that lacks its year or its date in one.
    fn place(&mut self, moment: &mut Moment, is_in_log: bool, line: u64) -> Result<()> {
        let new = match moment.clock {
            Clock::Yearless => Cycle::years,
            _ if is_in_log || self.day.is_some() => Cycle::days,
            _ => {
                if self.time_of_day - moment.nanoseconds > (12 * HOUR).into() {
                    self.midnights.add(line);
                }
                self.time_of_day = moment.nanoseconds;
                return Ok(());
            }
        };
        let cycle = self.cycle.get_or_insert_with(|| {
            let mut cycle = new();
            cycle.foresee(std::mem::take(&mut self.foreseen));
            cycle
        });
        moment.nanoseconds = cycle
            .place(moment.nanoseconds as i64, self.count, line)?
            .into();
        if let (Clock::TimeOfDay, Some(midnight)) = (moment.clock, self.day) {
            moment.nanoseconds += midnight;
            moment.clock = Clock::Dated;
        }
        Ok(())
    }

    #[inline]
    fn check_scale(&mut self, scale: Option<Scale>, line: u64) -> Result<()> {
        let (first, first_line) = *self.first.get_or_insert((scale, line));
        if scale == first {
            Ok(())
        } else {
            Err(mismatch(scale, first, first_line))
        }
    }

    #[inline(always)]
    fn store(&mut self, number: Number) -> Result<()> {
        let count = self.count;
        if let (Values::Integers(items), Number::Integer(integer)) = (&mut self.values, number)
            && items.len() < items.capacity()
        {
            items.push(integer);
            return Ok(());
        }
        let after = |error| {
            anyhow!(
                "cannot be kept: {error} after {}",
                counted(count as u64, "value")
            )
        };
        self.values.put(count, number).map_err(after)
    }

    #[inline(always)]
    fn record(&mut self, line: u64) -> Result<()> {
        if self.request.purpose == Purpose::Measure {
            self.lines.push(self.count, line)?;
            if self.request.by.is_some() {
                self.keys.push(line)?;
            }
        }
        self.count += 1;
        Ok(())
    }

    pub(in crate::reader) fn strays(&self) -> Strays {
        self.cycle
            .as_ref()
            .map(|cycle| cycle.strays.clone())
            .unwrap_or_default()
    }

    pub(in crate::reader) fn foresee(&mut self, strays: Strays) {
        self.foreseen = strays;
    }

    /// Says what was skipped or guessed.
    pub(in crate::reader) fn finish(&self) -> Result<()> {
        let request = self.request;
        let lack = if self.missing.count > 0 {
            "empty or missing"
        } else {
            "empty"
        };
        ensure!(self.count > 0, "every cell of the column is {lack}");
        self.cycle.iter().for_each(|cycle| cycle.report(request));
        self.beside.report(request);
        self.zone.iter().for_each(|zone| zone.remark(request));
        let warnings = [
            (self.empty > 0).then(|| request.passed_over(counted(self.empty, "empty cell"))),
            self.missing
                .describe("cell", "with a missing value")
                .map(|cells| request.passed_over(cells)),
            (request.purpose == Purpose::Sort && self.day.is_some() && self.cycle.is_some()).then(
                || {
                    "its rows take their day from #Date lines, which do not move with them"
                        .to_owned()
                },
            ),
            self.midnights
                .describe("step", "back of over 12 hours")
                .map(|steps| {
                    format!("{steps}: a time of day has no date, so a new day is taken as disorder")
                }),
            self.short_fractions
                .describe("time", "with under three digits for %f")
                .map(|times| {
                    format!("{times}: 5 is read as 500 ms; if it means 5 ms, write %L for %f")
                }),
        ];
        warnings
            .into_iter()
            .flatten()
            .for_each(|warning| request.warn(warning));
        if let Some(by) = request.by {
            let by = quoted(by);
            ensure!(
                self.keys.keyless.count < self.count as u64,
                "no entry has the key {by}; --by takes a column, a field of JSON or logfmt, or a group of --pattern"
            );
            if let Some(values) = self
                .keys
                .keyless
                .describe("value", &format!("without {by}"))
            {
                request.warn(format_args!(
                    "{values}: they are measured together, as one key"
                ));
            }
        }
        Ok(())
    }

    pub(in crate::reader) fn into_sequence(mut self) -> Result<Sequence> {
        let unit = match self.first {
            Some((Some(_), _)) => Unit::Nanoseconds,
            _ => self.numbers.settle(&mut self.values)?,
        };
        if let (Some(cycle), Values::Integers(times)) = (&self.cycle, &mut self.values) {
            cycle.settle(times);
        }
        self.values.shrink_to_fit();
        Ok(Sequence {
            values: self.values,
            unit,
            lines: self.lines,
            keys: self.request.by.map(|_| self.keys),
        })
    }
}

#[cold]
fn blame(cell: &[u8], line: u64, cause: anyhow::Error) -> anyhow::Error {
    anyhow!("line {line}: {} {cause}", quoted(&cell_text(cell)))
}

#[cold]
fn mismatch(scale: Option<Scale>, first: Option<Scale>, first_line: u64) -> anyhow::Error {
    let name =
        |scale: Option<Scale>| scale.map_or("a number".to_owned(), |scale| scale.to_string());
    let advice = match scale.zip(first) {
        Some((a, b)) if a.clock == b.clock => "; --zone gives the zone of those without",
        _ => "",
    };
    anyhow!(
        "is {}, but line {first_line} has {}{advice}",
        name(scale),
        name(first)
    )
}

/// Numbers and times do not sort as text the way they are meant to, so `--text` is advice only for
/// a column that starts with a word.
fn not_a_value(text: &str, may_be_words: bool) -> anyhow::Error {
    let advice = if text.contains(char::is_numeric) {
        "; --date-format reads other forms of time, and --pattern takes a value out of longer text"
    } else if may_be_words {
        "; if the column is words, --text compares them by code point"
    } else {
        ""
    };
    anyhow!("is not a number or a time of a known form{advice}")
}
