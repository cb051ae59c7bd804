//! Splitting a line into fields.

use super::is_blank;
use crate::ErrorKind;
use crate::weight::Numeral;

const END_OF_LINE: &str = "the end of the line";

/// Text from the input as a message shows it: quoted, escaped and short.
#[cold]
pub(crate) fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 48;
    let start = String::from_utf8_lossy(&text[..text.len().min(SHOWN)]);
    let ellipsis = if text.len() > SHOWN { "..." } else { "" };
    format!("{start:?}{ellipsis}")
}

/// A field in lower case, for matching. It is empty if the field is too long for a keyword.
pub(crate) struct Keyword {
    bytes: [u8; 8],
    length: usize,
}

impl Keyword {
    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

/// The fields of one line.
#[derive(Clone)]
pub(crate) struct Fields<'a> {
    line: &'a [u8],
    /// What has not been taken. It never starts with a blank.
    rest: &'a [u8],
}

impl<'a> Fields<'a> {
    #[inline]
    pub(super) fn new(line: &'a [u8]) -> Self {
        Self { line, rest: line }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    #[inline]
    pub(crate) fn keyword(&mut self) -> Keyword {
        let mut bytes = [0; 8];
        let field = self.next().filter(|field| field.len() <= bytes.len());
        let field = field.unwrap_or_default();
        for (lower, byte) in bytes.iter_mut().zip(field) {
            *lower = byte.to_ascii_lowercase();
        }
        let length = field.len();
        Keyword { bytes, length }
    }

    #[inline]
    pub(crate) fn required(&mut self, expected: &'static str) -> Result<&'a [u8], ErrorKind> {
        self.next()
            .ok_or_else(|| ErrorKind::unexpected(END_OF_LINE, expected))
    }

    /// Takes a count, an id or a name.
    #[inline]
    pub(crate) fn unsigned(&mut self, expected: &'static str) -> Result<u64, ErrorKind> {
        let field = self.required(expected)?;
        // Stricter than a weight: in an id, `1.000` is more likely a thousand than one.
        let digits = field.strip_prefix(b"+").unwrap_or(field);
        let value = digits.iter().try_fold(0u64, |value, &byte| {
            let digit = char::from(byte).to_digit(10)?;
            value.checked_mul(10)?.checked_add(digit.into())
        });
        value
            .filter(|_| !digits.is_empty())
            .ok_or_else(|| ErrorKind::unexpected(quote(field), expected))
    }

    #[inline]
    pub(crate) fn number<W: Numeral>(&mut self, expected: &'static str) -> Result<W, ErrorKind> {
        W::parse(self.required(expected)?)
    }

    /// Takes the rest of the line as text.
    pub(crate) fn text(self) -> String {
        String::from_utf8_lossy(self.rest).trim().to_owned()
    }

    /// Checks that no field is left.
    #[inline]
    pub(crate) fn end(self) -> Result<(), ErrorKind> {
        if self.is_empty() {
            Ok(())
        } else {
            Err(ErrorKind::unexpected(quote(self.rest), END_OF_LINE))
        }
    }

    /// The whole line, whatever has been taken.
    pub(crate) fn line(&self) -> &'a [u8] {
        self.line
    }

    /// Refuses the line as a whole.
    pub(crate) fn unexpected(&self, expected: &'static str) -> ErrorKind {
        ErrorKind::unexpected(quote(self.line), expected)
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let length = self.rest.iter().take_while(|&&b| !is_blank(b)).count();
        let (field, rest) = self.rest.split_at(length);
        let gap = rest.iter().take_while(|&&b| is_blank(b)).count();
        self.rest = &rest[gap..];
        (length > 0).then_some(field)
    }
}
