//! Parses the text of each value, and checks that all of a file's values can be compared.

use anyhow::{Result, anyhow, bail, ensure};

use super::beside::Beside;
use super::calendar::Calendar;
use super::numbers::Numbers;
use crate::memory;
use crate::reader::choose::Kind;
use crate::reader::syntax::stamp::{self, Form};
use crate::reader::syntax::time::{self, Scale};
use crate::reader::syntax::{Notation, is_missing};
use crate::reader::{Clock, Level, Mark, Moment, Number, Plan, Remarks, Tally, cell_text, quoted};
use crate::terminal::counted;

const NOT_A_VALUE: &str = "is not a number or a time of a known form";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Time(Moment),
    Number(Number),
    /// A number such as `1,234`, met before any that shows which mark is the decimal one. It is
    /// `digits` if its `mark` groups thousands, and a thousandth of that if it marks decimals.
    Ambiguous {
        digits: i32,
        mark: Mark,
    },
    /// The reader holds the text.
    Text,
}

/// The error for a first value that is a word, with no digit in it.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {quoted} {NOT_A_VALUE}")]
pub(crate) struct Word {
    line: u64,
    quoted: String,
}

/// The values of one file, in turn.
#[derive(Default)]
pub(super) struct Values {
    notation: Notation,
    has_epochs: bool,
    skips_unreadable: bool,
    is_transcoded: bool,

    /// The value of the current record, its key, and its text if it needs that.
    pub(super) latest: Option<Value>,
    pub(super) key: Vec<u8>,
    pub(super) text: String,

    count: usize,
    /// The first value's scale, which a number lacks, and its line.
    first: Option<(Option<Scale>, u64)>,
    /// The form of the latest time, which the next is likely to have.
    form: Option<Form>,
    pub(super) numbers: Numbers,
    pub(super) calendar: Calendar,
    beside: Beside,

    pub(super) empty: u64,
    missing: Tally,
    pub(super) unreadable: Tally,
    /// Times whose fraction may be milliseconds without their leading zeros.
    short_fractions: Tally,
}

impl Values {
    pub(super) fn new(plan: &Plan, is_transcoded: bool) -> Self {
        let mark = plan.notation.decimal.map(|mark| (mark, None));
        Self {
            notation: plan.notation.clone(),
            has_epochs: plan.has_epochs(),
            skips_unreadable: plan.skips_unreadable,
            is_transcoded,
            numbers: Numbers { mark },
            calendar: Calendar::new(plan),
            ..Self::default()
        }
    }

    pub(super) fn set_key(&mut self, key: Option<&[u8]>) -> Result<()> {
        self.key.clear();
        memory::extend(&mut self.key, key.unwrap_or_default().trim_ascii())
    }

    /// Makes `cell` the latest value, or counts it as skipped.
    pub(super) fn take(&mut self, cell: &[u8], line: u64) -> Result<()> {
        // Most cells are like the one before, and need not be made text first. The commonest form
        // has its own copy of the code, in which the parts stay in registers.
        let taken = if self.form == Some(Form::Iso)
            && let Some(stamp) = Form::Iso.whole(cell)
            && let Ok(moment) = stamp.moment()
        {
            self.take_time(moment, cell, false, line)
        } else if let Some((None, _)) = self.first
            && let Some(number) = self.numbers.parse_plain(cell)
        {
            self.accept(Value::Number(number), None, line)
        } else {
            self.take_slowly(cell, line)
        };
        taken.or_else(|cause| self.skip_or_refuse(cell, line, cause))
    }

    /// Whether a cell that holds no value is skipped. The first value shows what a value is like.
    pub(super) fn skips_unreadable(&self) -> bool {
        self.skips_unreadable && self.first.is_some()
    }

    pub(super) fn has_times(&self) -> bool {
        matches!(self.first, Some((Some(_), _)))
    }

    /// A cell that is written like a value, and still cannot be taken, is always an error.
    #[cold]
    fn skip_or_refuse(&mut self, cell: &[u8], line: u64, cause: anyhow::Error) -> Result<()> {
        let text = cell_text(cell);
        let is_like_a_value = match self.has_times() {
            true => [self.notation.date_format.as_deref(), None]
                .iter()
                .any(|it| Kind::of("", &text, *it).is_some()),
            false => self.notation.is_data(&text),
        };
        if is_like_a_value || !self.skips_unreadable() {
            return Err(blame(cell, line, cause));
        }
        self.unreadable.add(line);
        Ok(())
    }

    /// Takes the time of a log's entry, which was read from `text`.
    #[inline(always)]
    pub(super) fn take_log_time(
        &mut self,
        moment: Result<Moment>,
        text: &[u8],
        line: u64,
    ) -> Result<()> {
        match moment {
            Ok(moment) => self.take_time(moment, text, true, line),
            Err(cause) => Err(cause),
        }
        .map_err(|cause| blame(text, line, cause))
    }

    /// Looks at the text before and after the latest time for parts of it that were left out.
    #[inline(always)]
    pub(super) fn see_beside<'a>(
        &mut self,
        sides: impl FnOnce() -> (&'a [u8], &'a [u8]),
        is_in_line: bool,
        line: u64,
    ) {
        if let Some((Some(mut scale), _)) = self.first.filter(|_| self.beside.is_watching()) {
            // What `--zone` gives is not what the text says.
            scale.has_offset &= !self.calendar.has_zone();
            let sides = sides();
            self.beside.see(sides, scale, line);
            if let Some(Value::Time(time)) = self.latest {
                let time = is_in_line.then_some(time.nanoseconds);
                self.beside.see_digits(time, sides.1, line);
            }
        }
    }

    fn take_slowly(&mut self, cell: &[u8], line: u64) -> Result<()> {
        if let Some(stamp) = self.form.and_then(|form| form.whole(cell))
            && let Ok(moment) = stamp.moment()
        {
            return self.take_time(moment, cell, false, line);
        }
        let text = cell_text(cell);
        if text.is_empty() {
            self.empty += 1;
        } else if self.notation.skip_missing && is_missing(&text) {
            self.missing.add(line);
        } else if self.notation.text {
            ensure!(
                str::from_utf8(cell).is_ok() && !(self.is_transcoded && text.contains('\u{fffd}')),
                "is not valid in the file's encoding; name the right one with --encoding"
            );
            self.keep_text(&text)?;
            (self.latest, self.count) = (Some(Value::Text), self.count + 1);
        } else {
            match self.parse(&text, line)? {
                Value::Time(moment) => self.take_time(moment, cell, false, line)?,
                number => self.accept(number, None, line)?,
            }
        }
        Ok(())
    }

    fn keep_text(&mut self, text: &str) -> Result<()> {
        self.text.clear();
        memory::push_str(&mut self.text, text)
    }

    fn parse(&mut self, text: &str, line: u64) -> Result<Value> {
        let format = self.notation.date_format.as_deref();
        if let (true, Some(stamp)) = (self.has_epochs, Form::Epoch.whole(text.as_bytes())) {
            self.form = Some(Form::Epoch);
            return stamp.moment().map(Value::Time);
        }
        if let Some(format) = format {
            let digits = text.rsplit(':').next().unwrap_or_default();
            if format.ends_with(":%f") && digits.len() < 3 {
                self.short_fractions.add(line);
            }
        } else if let Some(value) = self.numbers.parse(text, line)? {
            let number = match value {
                Value::Number(number) => number,
                Value::Ambiguous { digits, .. } => Number::Integer(digits.into()),
                _ => return Ok(value),
            };
            if !self.has_epochs {
                return self.keep_text(text).map(|()| value);
            }
            // Such as the 0 of a clock that was not set: its digits do not show its unit.
            let time = number.to_decimal().as_epoch().map(Moment::since_1970);
            return time
                .map(Value::Time)
                .ok_or_else(|| anyhow!("is too far from 1970 to be a time"));
        } else if let Some(stamp) = stamp::whole(text.as_bytes()) {
            // At the very start, second 60 is likelier to show a column of something else.
            ensure!(self.count > 0 || !stamp.is_leap_second(), time::LEAP_SECOND);
            self.form = Some(stamp.form);
            return stamp.moment().map(Value::Time);
        }
        match time::parse(text, format) {
            Ok(Some(moment)) => Ok(Value::Time(moment)),
            _ if is_missing(text) => bail!(
                "marks a missing value, which has no place in an order; --skip-missing skips such cells"
            ),
            Ok(None) if text.contains(char::is_numeric) => bail!(
                "{NOT_A_VALUE}; --date-format reads other forms of time, and --pattern takes a value out of longer text"
            ),
            Ok(None) if self.first.is_some() => bail!(NOT_A_VALUE),
            Ok(None) => bail!(Word {
                line,
                quoted: quoted(text)
            }),
            Err(refusal) => bail!(refusal),
        }
    }

    #[inline(always)]
    fn take_time(
        &mut self,
        mut moment: Moment,
        text: &[u8],
        is_in_log: bool,
        line: u64,
    ) -> Result<()> {
        if self.calendar.has_zone() || moment.clock != Clock::Dated {
            moment.offset = moment
                .offset
                .map(|it| self.calendar.own_offset(moment, text).unwrap_or(it));
            moment = self
                .calendar
                .complete(moment, is_in_log, self.count, line)?;
        }
        self.accept(Value::Time(moment), Some(moment.scale()), line)
    }

    #[inline]
    fn accept(&mut self, value: Value, scale: Option<Scale>, line: u64) -> Result<()> {
        let (first, first_line) = *self.first.get_or_insert((scale, line));
        if scale != first {
            return Err(mismatch(scale, first, first_line));
        }
        (self.latest, self.count) = (Some(value), self.count + 1);
        Ok(())
    }

    /// Says what was skipped or guessed.
    pub(super) fn report(&self, remarks: &mut Remarks, is_end: bool) -> Result<()> {
        if is_end && self.count == 0 {
            let nor = Some(" or missing").filter(|_| self.missing.count > 0);
            bail!(
                "every cell of the column is empty{}",
                nor.unwrap_or_default()
            );
        }
        self.calendar.cycle.iter().for_each(|it| it.report(remarks));
        self.beside.report(remarks, is_end);
        if self.empty > 0 {
            remarks.add(Level::NoValue, counted(self.empty, "empty cell"));
        }
        remarks.count(Level::NoValue, &self.missing, "cell with a missing value");
        remarks.count(
            Level::NoValue,
            &self.unreadable,
            "line whose value cannot be read @; --date-format or --pattern reads other forms",
        );
        self.calendar.report(remarks);
        remarks.count(Level::Warning, &self.short_fractions,
            "time with under three digits for %f @: 5 is read as 500 ms; if it means 5 ms, write %L for %f",
        );
        Ok(())
    }
}

/// Says which cell has the fault.
#[cold]
fn blame(cell: &[u8], line: u64, cause: anyhow::Error) -> anyhow::Error {
    if cause.is::<Word>() {
        return cause;
    }
    anyhow!("line {line}: {} {cause}", quoted(&cell_text(cell)))
}

#[cold]
fn mismatch(scale: Option<Scale>, first: Option<Scale>, first_line: u64) -> anyhow::Error {
    let advice = match scale.zip(first) {
        Some((a, b)) if a.clock == b.clock => "; --zone gives the zone of those without",
        _ => "",
    };
    let [own, first] = [scale, first].map(|it| it.map_or("a number".into(), |it| it.to_string()));
    anyhow!("is {own}, but line {first_line} has {first}{advice}")
}
