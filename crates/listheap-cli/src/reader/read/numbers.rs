//! Reads a column's numbers with one decimal mark, which they may be slow to show.

use anyhow::{Result, anyhow, bail};

use super::Value;
use crate::reader::syntax::number::{self, Invalid, Mark, Number};

#[derive(Default)]
pub(super) struct Numbers {
    /// The decimal mark, and the line that showed it unless `--decimal` did.
    pub(super) mark: Option<(Mark, Option<u64>)>,
}

impl Numbers {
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
        let sign = if digits.len() < cell.len() { -1 } else { 1 };
        (!digits.is_empty()).then(|| Number::new((sign * value).into(), -decimals))
    }

    /// Reads `text` if it is a number, and learns the mark from it if it shows one.
    pub(super) fn parse(&mut self, text: &str, line: u64) -> Result<Option<Value>> {
        if let Ok(integer) = text.parse() {
            return Ok(Some(Value::Number(Number::Integer(integer))));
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
                let shown = shown_on.map(|line| format!("line {line} needs"));
                let (source, other) = (shown.unwrap_or("--decimal gives".into()), mark.other());
                bail!("needs a decimal {other}, but {source} a decimal {mark}");
            }
            return Ok(number.map(Value::Number));
        }
        let (mark, number) = match (read(Mark::Point)?, read(Mark::Comma)?) {
            (None, None) => return Ok(None),
            (Some(point), Some(comma)) if point == comma => return Ok(Some(Value::Number(point))),
            (Some(point), None) => (Mark::Point, point),
            (None, Some(comma)) => (Mark::Comma, comma),
            (Some(point), Some(comma)) => {
                let (mark, decimal, grouped) = match text.contains('.') {
                    true => (Mark::Point, point, comma),
                    false => (Mark::Comma, comma, point),
                };
                // Nobody groups thousands before an exponent.
                if let (Number::Integer(digits), false) = (grouped, text.contains(['e', 'E'])) {
                    // One separator leaves room for six digits.
                    let digits = digits as i32;
                    return Ok(Some(Value::Ambiguous { digits, mark }));
                }
                (mark, decimal)
            }
        };
        self.mark = Some((mark, Some(line)));
        Ok(Some(Value::Number(number)))
    }
}
