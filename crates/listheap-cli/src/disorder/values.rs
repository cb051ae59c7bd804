//! From cells to values that compare exactly, with one reading for the whole column.

use std::fmt;

use anyhow::{Result, anyhow, bail, ensure};

use super::decode::{cell_text, quoted};
use super::number::{self, Decimal, Invalid, Mark, Number};
use super::{Args, time};

/// How programs write a value that is missing or undefined.
const MISSING: [&str; 9] = [
    "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "\\n", "-",
];

pub(super) enum Values {
    /// Half the size of decimals, and so used until a value does not fit. Times are nanoseconds.
    Integers(Vec<i64>),
    Decimals(Vec<Decimal>),
    Text(Text),
}

/// Strings end to end, to save an allocation for each.
#[derive(Default)]
pub(super) struct Text {
    joined: String,
    ends: Vec<usize>,
}

impl Text {
    pub(super) fn items(&self) -> Vec<&str> {
        let mut start = 0;
        self.ends
            .iter()
            .map(|&end| &self.joined[std::mem::replace(&mut start, end)..end])
            .collect()
    }
}

impl Values {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Integers(items) => items.len(),
            Self::Decimals(items) => items.len(),
            Self::Text(text) => text.ends.len(),
        }
    }

    /// Stores `number` at `index`, which may be one past the end.
    fn put(&mut self, index: usize, number: Number) {
        fn put<T>(items: &mut Vec<T>, index: usize, item: T) {
            match items.get_mut(index) {
                Some(slot) => *slot = item,
                None => items.push(item),
            }
        }
        match (&mut *self, number) {
            (Self::Integers(items), Number::Integer(integer)) => put(items, index, integer),
            (Self::Integers(items), Number::Decimal(_)) => {
                *self = Self::Decimals(
                    items
                        .iter()
                        .map(|&item| Number::Integer(item).to_decimal())
                        .collect(),
                );
                self.put(index, number);
            }
            (Self::Decimals(items), _) => put(items, index, number.to_decimal()),
            (Self::Text(_), _) => unreachable!("a text column parses no numbers"),
        }
    }
}

/// What a value is. Values of different kinds have no order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Instant,
    LocalTime,
    TimeOfDay,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "a number",
            Self::Instant => "a time with an offset",
            Self::LocalTime => "a date or time with no offset",
            Self::TimeOfDay => "a time of day",
        })
    }
}

/// Whether `text` is a number or a time under some reading that `args` allows.
pub(super) fn is_value(text: &str, args: &Args) -> bool {
    let marks = args
        .decimal
        .map_or([Mark::Point, Mark::Comma], |mark| [mark; 2]);
    marks
        .into_iter()
        .any(|mark| number::parse(text, mark).is_ok())
        || matches!(time::parse(text, args.date_format.as_deref()), Ok(Some(_)))
}

/// Whether `text` is a value or a failed attempt at one, rather than a name or a title.
pub(super) fn is_meant_as_value(text: &str, args: &Args) -> bool {
    let unsigned = text.trim_start_matches(['-', '+', '.', '(', '$', '€', '£', '\'']);
    let has_word = text
        .split(|c: char| !c.is_alphabetic())
        .any(|word| word.len() > 3);
    is_missing(text)
        || (unsigned.starts_with(|c: char| c.is_ascii_digit()) && !has_word)
        || is_value(text, args)
}

fn is_missing(text: &str) -> bool {
    MISSING
        .iter()
        .any(|missing| text.eq_ignore_ascii_case(missing))
}

/// Numbers such as `1,234`, met before any that shows which mark is the decimal one.
struct Undecided {
    first: String,
    line: u64,
    /// Where each is, and the mark in it. Until decided, it is stored as if that grouped thousands.
    places: Vec<(usize, i32, Mark)>,
}

/// Collects one column's values.
pub(super) struct Column<'a> {
    args: &'a Args,
    transcoded: bool,
    values: Values,
    /// The first value's kind, and its line.
    kind: Option<(Kind, u64)>,
    /// The decimal mark, and the line that showed it unless `--decimal` did.
    mark: Option<(Mark, Option<u64>)>,
    undecided: Option<Undecided>,
}

impl<'a> Column<'a> {
    pub(super) fn new(args: &'a Args, transcoded: bool) -> Self {
        let values = if args.text {
            Values::Text(Text::default())
        } else {
            Values::Integers(Vec::new())
        };
        let mark = args.decimal.map(|mark| (mark, None));
        Self {
            args,
            transcoded,
            values,
            kind: None,
            mark,
            undecided: None,
        }
    }

    /// Adds a cell's value, or returns `false` if the cell is empty.
    pub(super) fn push(&mut self, cell: &[u8], line: u64) -> Result<bool> {
        let text = cell_text(cell);
        if text.is_empty() {
            return Ok(false);
        }
        let pushed = if let Values::Text(all) = &mut self.values {
            let garbled =
                str::from_utf8(cell).is_err() || (self.transcoded && text.contains('\u{fffd}'));
            all.joined.push_str(&text);
            all.ends.push(all.joined.len());
            if garbled {
                Err(anyhow!(
                    "is not valid in the file's encoding; name the right one with --encoding"
                ))
            } else {
                Ok(())
            }
        } else {
            self.push_parsed(&text, line)
        };
        pushed
            .map(|()| true)
            .map_err(|cause| anyhow!("line {line}: {} {cause}", quoted(&text)))
    }

    fn push_parsed(&mut self, text: &str, line: u64) -> Result<()> {
        let format = self.args.date_format.as_deref();
        let number = if format.is_none() {
            self.number(text, line)?
        } else {
            None
        };
        let (kind, number) = match number {
            Some(number) => (Kind::Number, number),
            None => match time::parse(text, format)? {
                Some((kind, nanoseconds)) => (kind, Number::new(nanoseconds, 0)),
                None if is_missing(text) => bail!(
                    "marks a missing value, which has no place in an order; empty the cell to skip it"
                ),
                None => {
                    bail!("is not a number or an ISO 8601 time; --text compares values as text")
                }
            },
        };
        let (first, first_line) = *self.kind.get_or_insert((kind, line));
        ensure!(
            kind == first,
            "is {kind}, but line {first_line} has {first}"
        );
        self.values.put(self.values.len(), number);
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
                        self.undecided.get_or_insert_with(new).places.push((
                            self.values.len(),
                            grouped as i32,
                            mark,
                        ));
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
                self.values.put(index, Number::new(grouped.into(), -3));
            }
        }
        Ok(Some(number))
    }

    pub(super) fn finish(self) -> Result<Values> {
        if let Some(Undecided {
            first,
            line,
            places,
        }) = &self.undecided
        {
            // If every value has the same doubt, both readings give the same order.
            let zeros = match &self.values {
                Values::Integers(items) => items.iter().filter(|&&item| item == 0).count(),
                _ => 0,
            };
            let mark = places[0].2;
            ensure!(
                places.len() + zeros == self.values.len()
                    && places.iter().all(|place| place.2 == mark),
                "line {line}: {first} is ambiguous: its {mark} may mark decimals or thousands; pass --decimal point or --decimal comma"
            );
        }
        Ok(self.values)
    }
}
