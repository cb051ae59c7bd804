//! From cells to values that compare exactly, with one reading for the whole column.

use anyhow::{Result, anyhow, bail, ensure};

use super::number::{self, Invalid, Mark, Number};
use super::sequence::{Sequence, Text, Unit, Values};
use super::time::{self, Clock, HOUR, Moment};
use super::years::Years;
use super::{is_missing, stamp};
use crate::memory;
use crate::reader::Options;
use crate::reader::decode::{cell_text, quoted};
use crate::reader::tally::Tally;
use crate::terminal::{self, counted};

/// Numbers such as `1,234`, met before any that shows which mark is the decimal one.
struct Undecided {
    first: String,
    line: u64,
    /// Where each is, and the mark in it. Until decided, it is stored as if that grouped thousands.
    places: Vec<(usize, i32, Mark)>,
}

/// Collects one column's values.
pub(in crate::reader) struct Column<'a> {
    options: &'a Options,
    transcoded: bool,
    values: Values,
    /// The first value's clock, which a number lacks, and its line.
    first: Option<(Option<Clock>, u64)>,
    /// The decimal mark, and the line that showed it unless `--decimal` did.
    mark: Option<(Mark, Option<u64>)>,
    undecided: Option<Undecided>,
    years: Years,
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
    pub(in crate::reader) fn new(options: &'a Options, transcoded: bool) -> Self {
        let values = if options.text {
            Values::Text(Text::default())
        } else {
            Values::Integers(Vec::new())
        };
        Self {
            options,
            transcoded,
            values,
            first: None,
            mark: options.decimal.map(|mark| (mark, None)),
            undecided: None,
            years: Years::default(),
            empty: 0,
            missing: Tally::default(),
            time_of_day: 0,
            midnights: Tally::default(),
            short_fractions: Tally::default(),
        }
    }

    /// Adds a cell's value, or counts the cell as skipped.
    pub(in crate::reader) fn push(&mut self, cell: &[u8], line: u64) -> Result<()> {
        let text = cell_text(cell);
        if text.is_empty() {
            self.empty += 1;
        } else if self.options.skip_missing && is_missing(&text) {
            self.missing.add(line);
        } else if let Values::Text(all) = &mut self.values {
            ensure!(
                str::from_utf8(cell).is_ok() && !(self.transcoded && text.contains('\u{fffd}')),
                "line {line}: {} is not valid in the file's encoding; name the right one with --encoding",
                quoted(&text)
            );
            all.push(&text)?;
        } else {
            let number = self.parse(&text, line);
            self.store(number, cell, line)?;
        }
        Ok(())
    }

    /// Adds a number whose format fixes the point as its decimal mark.
    pub(in crate::reader) fn push_plain_number(&mut self, text: &str, line: u64) -> Result<()> {
        self.mark.get_or_insert((Mark::Point, Some(line)));
        self.push(text.as_bytes(), line)
    }

    /// Adds the time that was read from `text`.
    pub(in crate::reader) fn push_moment(
        &mut self,
        moment: Result<Moment>,
        text: &[u8],
        line: u64,
    ) -> Result<()> {
        let number = moment.and_then(|moment| self.place(moment, line));
        self.store(number, text, line)
    }

    fn store(&mut self, number: Result<Number>, text: &[u8], line: u64) -> Result<()> {
        let number =
            number.map_err(|cause| anyhow!("line {line}: {} {cause}", quoted(&cell_text(text))))?;
        let count = self.values.len();
        let after = |error| {
            anyhow!(
                "line {line}: {error} after {}",
                counted(count as u64, "value")
            )
        };
        self.values.put(count, number).map_err(after)
    }

    fn parse(&mut self, text: &str, line: u64) -> Result<Number> {
        let format = self.options.date_format.as_deref();
        if format.is_none()
            && let Some(number) = self.number(text, line)?
        {
            return self.check_clock(None, line).map(|()| number);
        }
        if format.is_some_and(|format| format.ends_with(":%f"))
            && text
                .rsplit(':')
                .next()
                .is_some_and(|digits| digits.len() < 3)
        {
            self.short_fractions.add(line);
        }
        let moment = match time::parse(text, format) {
            Ok(Some(moment)) => moment,
            _ if is_missing(text) => bail!(
                "marks a missing value, which has no place in an order; --skip-missing skips such cells"
            ),
            refusal => match stamp::whole(text).filter(|_| format.is_none()) {
                Some(stamp) => stamp.moment()?,
                None => {
                    return Err(refusal
                        .err()
                        .unwrap_or_else(|| not_a_value(text, self.first.is_none())));
                }
            },
        };
        self.place(moment, line)
    }

    fn place(&mut self, moment: Moment, line: u64) -> Result<Number> {
        let Moment { clock, nanoseconds } = moment;
        self.check_clock(Some(clock), line)?;
        match clock {
            Clock::Yearless => {
                return self
                    .years
                    .place(nanoseconds as i64, line)
                    .map(Number::Integer);
            }
            Clock::TimeOfDay => {
                if self.time_of_day - nanoseconds > (12 * HOUR).into() {
                    self.midnights.add(line);
                }
                self.time_of_day = nanoseconds;
            }
            Clock::Universal | Clock::Local => {}
        }
        Ok(Number::new(nanoseconds, 0))
    }

    fn check_clock(&mut self, clock: Option<Clock>, line: u64) -> Result<()> {
        let (first, first_line) = *self.first.get_or_insert((clock, line));
        let name =
            |clock: Option<Clock>| clock.map_or("a number".to_owned(), |clock| clock.to_string());
        ensure!(
            clock == first,
            "is {}, but line {first_line} has {}",
            name(clock),
            name(first)
        );
        Ok(())
    }

    /// Reads a number, learning the decimal mark from it if it shows one.
    fn number(&mut self, text: &str, line: u64) -> Result<Option<Number>> {
        if let Ok(integer) = text.parse() {
            return Ok(Some(Number::Integer(integer)));
        }
        let read = |mark| match number::parse(text, mark) {
            Ok(number) => Ok(Some(number)),
            Err(Invalid::NotANumber) => Ok(None),
            Err(Invalid::OutOfRange) => Err(anyhow!(
                "cannot be compared exactly: the limits are 34 significant digits and exponents of 8000"
            )),
        };
        if let Some((mark, shown_on)) = self.mark {
            let number = read(mark)?;
            if number.is_none() && read(mark.other())?.is_some() {
                let source = shown_on.map_or("--decimal gives".to_owned(), |line| {
                    format!("line {line} needs")
                });
                bail!(
                    "needs a decimal {}, but {source} a decimal {mark}",
                    mark.other()
                );
            }
            return Ok(number);
        }
        let (mark, number) = match (read(Mark::Point)?, read(Mark::Comma)?) {
            (None, None) => return Ok(None),
            (Some(point), Some(comma)) if point == comma => return Ok(Some(point)),
            (Some(point), None) => (Mark::Point, point),
            (None, Some(comma)) => (Mark::Comma, comma),
            (Some(point), Some(comma)) => {
                let (mark, grouped) = if text.contains('.') {
                    (Mark::Point, comma)
                } else {
                    (Mark::Comma, point)
                };
                match grouped {
                    Number::Integer(grouped) if !text.contains(['e', 'E']) => {
                        let new = || Undecided {
                            first: quoted(text),
                            line,
                            places: Vec::new(),
                        };
                        // One separator leaves room for six digits.
                        let place = (self.values.len(), grouped as i32, mark);
                        memory::push(&mut self.undecided.get_or_insert_with(new).places, place)?;
                        return Ok(Some(Number::Integer(grouped)));
                    }
                    // Nobody groups thousands before an exponent.
                    _ => (mark, if mark == Mark::Point { point } else { comma }),
                }
            }
        };
        self.mark = Some((mark, Some(line)));
        for (index, grouped, own) in self
            .undecided
            .take()
            .into_iter()
            .flat_map(|undecided| undecided.places)
        {
            if own == mark {
                self.values.put(index, Number::new(grouped.into(), -3))?;
            }
        }
        Ok(Some(number))
    }

    pub(in crate::reader) fn finish(mut self) -> Result<Sequence> {
        let lack = if self.missing.count > 0 {
            "empty or missing"
        } else {
            "empty"
        };
        ensure!(self.values.len() > 0, "every cell of the column is {lack}");
        let clock = self.first.and_then(|(clock, _)| clock);
        let unit = match &self.undecided {
            Some(undecided) => undecided.unit(&self.values)?,
            None => clock.map_or(Unit::Own, |_| Unit::Nanoseconds),
        };
        if let (Some(Clock::Yearless), Values::Integers(times)) = (clock, &mut self.values) {
            self.years.finish(times);
        }
        let warnings = [
            (self.empty > 0).then(|| format!("skipped {}", counted(self.empty, "empty cell"))),
            self.missing
                .describe("cell", "with a missing value")
                .map(|cells| format!("skipped {cells}")),
            self.midnights
                .describe("step", "back of over 12 hours")
                .map(|steps| {
                    format!(
                        "{steps}: a time of day has no date, so a new day is measured as disorder"
                    )
                }),
            self.short_fractions
                .describe("time", "with under three digits for %f")
                .map(|times| {
                    format!("{times}: 5 is read as 500 ms; if it means 5 ms, write %L for %f")
                }),
        ];
        for warning in warnings.into_iter().flatten() {
            terminal::report("warning", warning);
        }
        self.values.shrink_to_fit();
        Ok(Sequence {
            values: self.values,
            unit,
        })
    }
}

impl Undecided {
    /// If every value has the same doubt, both readings give the same order, and only the unit differs.
    fn unit(&self, values: &Values) -> Result<Unit> {
        let Self {
            first,
            line,
            places,
        } = self;
        let zeros = match values {
            Values::Integers(items) => items.iter().filter(|&&item| item == 0).count(),
            _ => 0,
        };
        let mark = places[0].2;
        ensure!(
            places.len() + zeros == values.len() && places.iter().all(|place| place.2 == mark),
            "line {line}: {first} is ambiguous: its {mark} may mark decimals or thousands; pass --decimal point or --decimal comma"
        );
        let (role, unit) = match mark {
            Mark::Point => ("decimals", Unit::Thousandths),
            Mark::Comma => ("thousands", Unit::Own),
        };
        terminal::report(
            "note",
            format_args!(
                "the {mark} in {first} is taken to mark {role}, which matters only to the delay; --decimal comma says otherwise"
            ),
        );
        Ok(unit)
    }
}

/// Numbers and times do not sort as text the way they are meant to, so `--text` is advice only for
/// a column that starts with a word.
fn not_a_value(text: &str, is_first: bool) -> anyhow::Error {
    let advice = if text.contains(char::is_numeric) {
        "; --date-format reads other forms of time, and --pattern takes a value out of longer text"
    } else if is_first {
        "; if the column is words, --text compares them by code point"
    } else {
        ""
    };
    anyhow!("is not a number or a time of a known form{advice}")
}
