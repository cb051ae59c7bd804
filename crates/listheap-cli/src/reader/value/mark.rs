//! Reading a column's numbers with one decimal mark, which they may be slow to show.

use anyhow::{Result, anyhow, bail, ensure};

use super::number::{self, Invalid, Mark, Number};
use super::sequence::{Unit, Values};
use crate::memory;
use crate::reader::decode::quoted;
use crate::reader::{Purpose, Request};

/// Numbers such as `1,234`, met before any that shows which mark is the decimal one.
struct Undecided {
    first: String,
    line: u64,
    /// Where each is, and the mark in it. Until the end, it is stored as if that grouped thousands.
    places: Vec<(usize, i32, Mark)>,
}

pub(super) struct Numbers<'a> {
    request: &'a Request<'a>,
    /// The decimal mark, and the line that showed it unless `--decimal` did.
    pub(super) mark: Option<(Mark, Option<u64>)>,
    undecided: Option<Undecided>,
}

impl<'a> Numbers<'a> {
    pub(super) fn new(request: &'a Request<'a>) -> Self {
        Self {
            request,
            mark: request.decimal.map(|mark| (mark, None)),
            undecided: None,
        }
    }

    /// Reads the commonest numbers quickly: up to 18 digits, with the mark if that is known.
    #[inline]
    pub(super) fn parse_plain(&self, cell: &[u8]) -> Option<Number> {
        let digits = cell.strip_prefix(b"-").unwrap_or(cell);
        let (mut value, mut decimals) = (0i64, None);
        for (at, &byte) in digits.iter().enumerate() {
            match byte {
                _ if at == 18 => return None,
                b'0'..=b'9' => value = value * 10 + i64::from(byte - b'0'),
                _ if at > 0 && decimals.is_none() && char::from(byte) == self.mark?.0.char() => {
                    decimals = Some(digits.len() - at - 1);
                }
                _ => return None,
            }
        }
        let mut decimals = decimals.unwrap_or(0) as i64;
        while decimals > 0 && value % 10 == 0 {
            (value, decimals) = (value / 10, decimals - 1);
        }
        let value = if digits.len() < cell.len() {
            -value
        } else {
            value
        };
        (!digits.is_empty()).then(|| Number::new(value.into(), -decimals))
    }

    /// Reads the value at `index` if it is a number, and learns the mark from it if it shows one.
    pub(super) fn parse(&mut self, text: &str, index: usize, line: u64) -> Result<Option<Number>> {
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
                let (mark, decimal, grouped) = if text.contains('.') {
                    (Mark::Point, point, comma)
                } else {
                    (Mark::Comma, comma, point)
                };
                match grouped {
                    // Nobody groups thousands before an exponent.
                    _ if text.contains(['e', 'E']) => {}
                    // A value that is handed over cannot be put right later.
                    _ if self.request.purpose == Purpose::Sort => {
                        ensure!(mark == Mark::Point, "{}", ambiguous(mark));
                        self.request.warn(format_args!(
                            "line {line}: the point in {} is taken to mark decimals; --decimal comma says otherwise",
                            quoted(text)
                        ));
                    }
                    Number::Integer(grouped) => {
                        let new = || Undecided {
                            first: quoted(text),
                            line,
                            places: Vec::new(),
                        };
                        // One separator leaves room for six digits.
                        let place = (index, grouped as i32, mark);
                        memory::push(&mut self.undecided.get_or_insert_with(new).places, place)?;
                        return Ok(Some(Number::Integer(grouped)));
                    }
                    Number::Decimal(_) => {}
                }
                (mark, decimal)
            }
        };
        self.mark = Some((mark, Some(line)));
        Ok(Some(number))
    }

    /// Puts right the `values` that were in doubt, and returns what they all count.
    pub(super) fn settle(&self, values: &mut Values) -> Result<Unit> {
        let Some(Undecided {
            first,
            line,
            places,
        }) = &self.undecided
        else {
            return Ok(Unit::Own);
        };
        if let Some((mark, _)) = self.mark {
            for &(index, grouped, _) in places.iter().filter(|place| place.2 == mark) {
                values.put(index, Number::new(grouped.into(), -3))?;
            }
            return Ok(Unit::Own);
        }
        // If every value has the same doubt, both readings give the same order, and only the unit differs.
        let zeros = match values {
            Values::Integers(items) => items.iter().filter(|&&item| item == 0).count(),
            _ => 0,
        };
        let mark = places[0].2;
        ensure!(
            places.len() + zeros == values.len() && places.iter().all(|place| place.2 == mark),
            "line {line}: {first} {}",
            ambiguous(mark)
        );
        let (role, unit) = match mark {
            Mark::Point => ("decimals", Unit::Thousandths),
            Mark::Comma => ("thousands", Unit::Own),
        };
        self.request.note(format_args!(
            "the {mark} in {first} is taken to mark {role}, which matters only to the delay; --decimal comma says otherwise"
        ));
        Ok(unit)
    }
}

fn ambiguous(mark: Mark) -> String {
    format!(
        "is ambiguous: its {mark} may mark decimals or thousands; pass --decimal point or --decimal comma"
    )
}
