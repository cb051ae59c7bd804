//! The number types that weights and coordinates are read as.

use std::fmt::Debug;
use std::io::{self, Write};
use std::str::{self, FromStr};

use crate::ErrorKind;
use crate::text::quote;

/// A type for weights and coordinates: any primitive integer or float. This trait is sealed.
///
/// An integer type takes `7`, `+7` and `7.0`. A float type takes decimals and exponents too, and
/// rounds them to the nearest value, unless that overflows, or underflows to zero. A number that is
/// written as an integer is never rounded. What does not fit is an error, as are `inf` and `nan`.
#[expect(private_bounds, reason = "seals the trait and hides its methods")]
pub trait Weight: Copy + Debug + PartialEq + Numeral {}

pub(crate) trait Numeral: Sized {
    /// The weight of an edge that states none.
    const ONE: Self;

    fn parse(field: &[u8]) -> Result<Self, ErrorKind>;

    /// Converts without loss. It may decline a value that `parse` would take.
    fn from_integer(value: i64) -> Option<Self>;

    /// Refuses a value that would not read back.
    fn check_writable(self) -> Result<(), ErrorKind> {
        Ok(())
    }

    fn write(self, out: &mut impl Write) -> io::Result<()>;
}

fn parse_as<T: FromStr>(field: &[u8]) -> Option<T> {
    str::from_utf8(field).ok()?.parse().ok()
}

/// The digits of `field` without sign and leading zeros, if it is written as an integer.
pub(crate) fn integer_digits(field: &[u8]) -> Option<&[u8]> {
    let digits = match field {
        [b'+' | b'-', digits @ ..] => digits,
        digits => digits,
    };
    let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).then(|| &digits[zeros..])
}

pub(crate) fn parse_integer<T: FromStr>(field: &[u8]) -> Option<T> {
    let whole = match field.iter().position(|&byte| byte == b'.') {
        Some(point) if field[point + 1..].iter().all(|&digit| digit == b'0') => &field[..point],
        _ => field,
    };
    // Unsigned types refuse the sign of `-0`.
    let is_zero = integer_digits(whole)?.is_empty();
    parse_as(if is_zero { b"0" } else { whole })
}

/// Says why `field` cannot be read as `type_name`.
#[cold]
fn refusal(field: &[u8], type_name: &'static str) -> ErrorKind {
    let found = quote(field);
    if field.iter().any(u8::is_ascii_digit) && parse_as::<f64>(field).is_some() {
        ErrorKind::DoesNotFit { found, type_name }
    } else {
        ErrorKind::unexpected(found, "a number")
    }
}

fn has_nonzero_mantissa(field: &[u8]) -> bool {
    field
        .iter()
        .take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'))
        .any(|byte| matches!(byte, b'1'..=b'9'))
}

macro_rules! integer_weights {
    ($($integer:ty),*) => {$(
        impl Weight for $integer {}

        impl Numeral for $integer {
            const ONE: Self = 1;

            fn parse(field: &[u8]) -> Result<Self, ErrorKind> {
                parse_integer(field).ok_or_else(|| refusal(field, stringify!($integer)))
            }

            #[inline]
            fn from_integer(value: i64) -> Option<Self> {
                Self::try_from(value).ok()
            }

            fn write(self, out: &mut impl Write) -> io::Result<()> {
                write!(out, "{self}")
            }
        }
    )*};
}

macro_rules! float_weights {
    ($($float:ty),*) => {$(
        impl Weight for $float {}

        impl Numeral for $float {
            const ONE: Self = 1.0;

            fn parse(field: &[u8]) -> Result<Self, ErrorKind> {
                let is_faithful = |value: &Self| {
                    let size = value.abs();
                    if size == 0.0 {
                        return !has_nonzero_mantissa(field);
                    }
                    // Below this bound the type holds every integer.
                    size < (1u64 << Self::MANTISSA_DIGITS) as Self
                        || size.is_finite()
                            && integer_digits(field)
                                .is_none_or(|digits| digits == format!("{size:.0}").as_bytes())
                };
                parse_as(field)
                    .filter(is_faithful)
                    .ok_or_else(|| refusal(field, stringify!($float)))
            }

            #[inline]
            fn from_integer(value: i64) -> Option<Self> {
                let float = value as Self;
                // `i64::MAX` rounds up, and then saturates back to itself.
                (float as i64 == value && value != i64::MAX).then_some(float)
            }

            fn check_writable(self) -> Result<(), ErrorKind> {
                if self.is_finite() {
                    Ok(())
                } else {
                    Err(ErrorKind::unexpected(self.to_string(), "a finite number"))
                }
            }

            fn write(self, out: &mut impl Write) -> io::Result<()> {
                // Whole values are spelt out exactly, for programs that read only integers.
                if self.fract() == 0.0 && self.abs() < i64::MAX as Self {
                    write!(out, "{}", self as i64)
                } else {
                    write!(out, "{self:?}")
                }
            }
        }
    )*};
}

integer_weights!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);
float_weights!(f32, f64);
