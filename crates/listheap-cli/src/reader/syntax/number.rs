//! Numbers as people write them, read exactly.

use std::fmt;

/// The most significant digits that a [`Decimal`] holds, as in IEEE 754's decimal128.
const DIGITS: u32 = 34;
/// 10^34 is less than 2^113, which leaves 14 bits for the exponent.
const DIGIT_BITS: u32 = 113;
const MAX_EXPONENT: i64 = 8_000;

/// The powers of ten that make nanoseconds of seconds, milliseconds, microseconds and nanoseconds.
const EPOCH_SHIFTS: [i64; 4] = [9, 6, 3, 0];
const POWERS: [i128; DIGITS as usize] = {
    let (mut powers, mut next) = ([1; DIGITS as usize], 1);
    while next < powers.len() {
        powers[next] = powers[next - 1] * 10;
        next += 1;
    }
    powers
};

/// A decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub(crate) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    /// What to say of a number such as `1,234`, which has this mark.
    pub(crate) fn ambiguity(self) -> String {
        let advice = "pass --decimal point or --decimal comma";
        format!("is ambiguous: its {self} may mark decimals or thousands; {advice}")
    }

    pub(crate) fn char(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Point => "point",
            Self::Comma => "comma",
        })
    }
}

/// A number packed so that integer order is numeric order: the sign, times the exponent followed
/// by the digits scaled to full length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Decimal(i128);

impl Decimal {
    /// `digits` × 10^`exponent`, where `digits` has at most [`DIGITS`] digits and the exponent is
    /// within [`MAX_EXPONENT`].
    pub(crate) fn new(digits: i128, exponent: i64) -> Self {
        // The logarithm of a wide integer takes a division.
        let log = match u64::try_from(digits.unsigned_abs()) {
            Ok(narrow) => narrow.checked_ilog10(),
            Err(_) => digits.unsigned_abs().checked_ilog10(),
        };
        let Some(len) = log.map(|log| log + 1) else {
            return Self(0);
        };
        let biased = i128::from(exponent + i64::from(len) + MAX_EXPONENT);
        Self(digits.signum() * (biased << DIGIT_BITS) + digits * POWERS[(DIGITS - len) as usize])
    }

    /// An integer that sorts as the number does.
    pub(crate) fn key(self) -> i128 {
        self.0
    }

    pub(crate) fn from_key(key: i128) -> Self {
        Self(key)
    }

    /// Reads a number with a decimal point.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        parse(text, Mark::Point).ok().map(Number::to_decimal)
    }

    /// The digits at full length, and the exponent; or `None` for an infinity.
    fn parts(self) -> Option<(i128, i64)> {
        let size = Some(self.0.abs()).filter(|&size| size != i128::MAX)?;
        let exponent = (size >> DIGIT_BITS) as i64 - MAX_EXPONENT - i64::from(DIGITS);
        Some((self.0.signum() * (size & ((1 << DIGIT_BITS) - 1)), exponent))
    }

    /// The number times 10^`shift`, without its fraction, if that fits.
    pub(crate) fn scaled(self, shift: i64) -> Option<i128> {
        let (digits, exponent) = self.parts()?;
        let power = 10i128.checked_pow((exponent + shift).unsigned_abs() as u32);
        match exponent + shift {
            ..0 => Some(power.map_or(0, |power| digits / power)),
            _ => digits.checked_mul(power?),
        }
    }

    /// If the number is a time from 2001 to 2065, in seconds to nanoseconds since 1970: the power of
    /// ten that makes it nanoseconds.
    pub(crate) fn epoch_shift(self) -> Option<i64> {
        let years = 10i128.pow(18)..3 * 10i128.pow(18);
        EPOCH_SHIFTS
            .into_iter()
            .find(|&shift| self.scaled(shift).is_some_and(|time| years.contains(&time)))
    }

    /// Nanoseconds since 1970, in the coarsest unit that makes the number a time before the year 5000.
    pub(crate) fn as_epoch(self) -> Option<i128> {
        let mut times = EPOCH_SHIFTS
            .into_iter()
            .filter_map(|shift| self.scaled(shift));
        times.find(|time| time.abs() < 10i128.pow(20))
    }

    /// Returns how far this is above `lower`, to [`DIGITS`] digits.
    pub(crate) fn above(self, lower: Self) -> Self {
        let (Some(high), Some(low)) = (self.parts(), lower.parts()) else {
            return Self(if self < lower { -i128::MAX } else { i128::MAX });
        };
        // An `i128` has room for three more digits, which is enough where the two nearly cancel.
        let mut exponent = high.1.min(low.1).max(high.1.max(low.1) - 3);
        let aligned = |(digits, own): (i128, i64)| match u32::try_from(own - exponent) {
            Ok(shift) => digits * 10i128.pow(shift),
            Err(_) => digits / 10i128.pow((exponent - own).min(DIGITS.into()) as u32),
        };
        let mut digits = aligned(high) - aligned(low);
        while digits.abs() >= 10i128.pow(DIGITS) {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self::new(digits, exponent)
    }

    /// Writes the number times 10^`shift`, as JSON and people both read it; an infinity as `inf`.
    pub(crate) fn spelt(self, shift: i64) -> String {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (digits, exponent) = match self.parts() {
            None => return format!("{sign}inf"),
            Some((0, _)) => return "0".to_owned(),
            Some((digits, exponent)) => (digits.abs().to_string(), exponent + shift),
        };
        // How many digits stand before the point.
        let whole = digits.len() as i64 + exponent;
        let digits = digits.trim_end_matches('0');
        let width = whole.unsigned_abs() as usize;
        match whole {
            -9..=0 => format!("{sign}0.{}{digits}", "0".repeat(width)),
            1..=40 if digits.len() <= width => format!("{sign}{digits:0<width$}"),
            1..=40 => format!("{sign}{}.{}", &digits[..width], &digits[width..]),
            _ => format!("{sign}{digits}e{}", whole - digits.len() as i64),
        }
    }
}

impl From<u64> for Decimal {
    fn from(integer: u64) -> Self {
        Self::new(integer.into(), 0)
    }
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        Self::new(integer.into(), 0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Number {
    Integer(i64),
    Decimal(Decimal),
}

impl Number {
    #[inline]
    pub(crate) fn new(digits: i128, exponent: i64) -> Self {
        match i64::try_from(digits) {
            Ok(integer) if exponent == 0 => Self::Integer(integer),
            _ => Self::Decimal(Decimal::new(digits, exponent)),
        }
    }

    pub(crate) fn to_decimal(self) -> Decimal {
        match self {
            Self::Integer(integer) => integer.into(),
            Self::Decimal(decimal) => decimal,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Invalid {
    NotANumber,
    /// It has too many digits, or too large an exponent, to be compared exactly.
    OutOfRange,
}

/// Reads `text` with `mark` as its decimal mark.
pub(crate) fn parse(text: &str, mark: Mark) -> Result<Number, Invalid> {
    let (sign, text) = match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    if text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity") {
        return Ok(Number::Decimal(Decimal(sign * i128::MAX)));
    }
    let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i32 = exponent.parse().map_err(|_| Invalid::NotANumber)?;
    let (whole, fraction) = text.split_once(mark.char()).unwrap_or((text, ""));
    if whole.len() + fraction.len() == 0
        || !all_digits(fraction)
        || !(all_digits(whole) || is_grouped(whole, mark))
    {
        return Err(Invalid::NotANumber);
    }

    // Zeros wait until a digit follows, so that trailing ones take no room.
    let (mut digits, mut len, mut zeros) = (0i128, 0, 0usize);
    let whole = whole.bytes().filter(u8::is_ascii_digit);
    for byte in whole.chain(fraction.bytes()) {
        if byte == b'0' {
            zeros += usize::from(len > 0);
            continue;
        }
        len += zeros + 1;
        if len > DIGITS as usize {
            return Err(Invalid::OutOfRange);
        }
        digits = (0..=zeros).fold(digits, |digits, _| digits * 10) + i128::from(byte - b'0');
        zeros = 0;
    }
    let exponent = i64::from(exponent) + zeros as i64 - fraction.len() as i64;
    match exponent {
        _ if digits == 0 => Ok(Number::Integer(0)),
        0..=18 if len <= 16 => Ok(Number::new(sign * digits * 10i128.pow(exponent as u32), 0)),
        _ if exponent.abs() <= MAX_EXPONENT => Ok(Number::new(sign * digits, exponent)),
        _ => Err(Invalid::OutOfRange),
    }
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `whole` is digits in threes, with one kind of separator between them.
fn is_grouped(whole: &str, mark: Mark) -> bool {
    let is_separator =
        |&c: &char| c == mark.other().char() || " \u{a0}\u{202f}\u{2009}'\u{2019}_".contains(c);
    let Some(separator) = whole.chars().find(is_separator) else {
        return false;
    };
    whole.split(separator).enumerate().all(|(index, group)| {
        let is_first = matches!(group.len(), 1..=3) && !group.starts_with('0');
        all_digits(group) && (index > 0 || is_first) && (index == 0 || group.len() == 3)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(text: &str) -> Decimal {
        parse(text, Mark::Point).unwrap().to_decimal()
    }

    #[test]
    fn keys_are_in_numeric_order() {
        let rising = "-inf -9.9e8000 -10 -9.99 -1e-8000 0 1e-8000 0.1 0.10000000000000000001 1 1.5 9 10 \
            9223372036854775807 9223372036854775808 9999999999999999999999999999999999e8000 inf";
        let keys: Vec<_> = rising.split(' ').map(key).collect();
        assert!(keys.is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn spellings_of_one_number_tie() {
        for text in [
            "1200.00", "+1.2e3", "12E+2", "001200", "1,200", "1 200", "1'200.", ".12e4",
        ] {
            assert_eq!(key(text), key("1200"), "{text}");
        }
        assert_eq!(key("-0.0"), key("0"));
        assert_eq!(key("\u{2212}5"), key("-5"));
        assert_eq!(parse("1.200,5", Mark::Comma), parse("1,200.5", Mark::Point));
    }

    #[test]
    fn differences_are_exact() {
        for (high, low, difference) in [
            ("0.3", "0.1", "0.2"),
            (
                "1700000000.000000002",
                "1700000000.000000001",
                "0.000000001",
            ),
            ("1000", "999.9999", "0.0001"),
            ("1200", "0", "1200"),
            ("0", "-2.5", "2.5"),
            ("9", "-9", "18"),
            ("3e-8000", "1e-8000", "2e-8000"),
            ("1e50", "1e-50", "1e50"),
            ("1", "-inf", "inf"),
        ] {
            assert_eq!(key(high).above(key(low)).spelt(0), difference);
        }
        assert_eq!(key("4544").spelt(-3), "4.544");
    }

    #[test]
    fn near_misses_are_refused() {
        for text in "|.|-|e5|1e|--1|1.2.3|1,23|0,123|1234,567|1,234 567|0x10|nan".split('|') {
            assert_eq!(parse(text, Mark::Point), Err(Invalid::NotANumber), "{text}");
        }
        for text in ["1e8001", "1e-8001", &"1".repeat(35)] {
            assert_eq!(parse(text, Mark::Point), Err(Invalid::OutOfRange), "{text}");
        }
    }
}
