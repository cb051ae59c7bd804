//! One line of a log: its timestamp, and where that stands.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::field::name_before;
use crate::reader::choice::is_conventional;
use crate::reader::decode::{cell_text, quoted};
use crate::reader::value::stamp::{self, Form, Stamp};
use crate::reader::value::time;

/// How far into a line `--date-format` is tried, at the start of each word.
const FORMAT_REACH: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Finder<'a> {
    AnyForm,
    Form(Form),
    Format(&'a str),
}

impl Finder<'_> {
    /// Reads the timestamp that starts at `start`.
    #[inline]
    pub(super) fn at(self, line: &[u8], start: usize) -> Option<Entry<'_>> {
        match self {
            Self::AnyForm => stamp::at(line, start).map(|stamp| Entry::of(line, stamp)),
            Self::Form(form) => form.at(line, start).map(|stamp| Entry::of(line, stamp)),
            Self::Format(format) => {
                // A format may start with a bracket or a sign.
                let lead = format
                    .bytes()
                    .take_while(|&byte| byte != b'%' && !byte.is_ascii_alphanumeric());
                let start = start.checked_sub(lead.count())?;
                let span = start..start + time::prefix_len(&line[start..], format)?;
                Some(Entry {
                    line,
                    span,
                    stamp: None,
                })
            }
        }
    }

    pub(super) fn find(self, line: &[u8]) -> Option<Entry<'_>> {
        match self {
            Self::AnyForm => stamp::all(line).next().map(|stamp| Entry::of(line, stamp)),
            Self::Form(form) => form.find(line).map(|stamp| Entry::of(line, stamp)),
            Self::Format(_) => self.find_from(line, 0),
        }
    }

    /// Tries the start of each word from `from` on.
    pub(super) fn find_from(self, line: &[u8], from: usize) -> Option<Entry<'_>> {
        let starts_word = |&at: &usize| {
            line[at].is_ascii_alphanumeric() && (at == 0 || !line[at - 1].is_ascii_alphanumeric())
        };
        // Any number matches `%s`.
        let tries = match self {
            Self::Format(format) if format.starts_with("%s") => usize::from(from == 0),
            _ => usize::MAX,
        };
        let starts = (from..line.len().min(FORMAT_REACH)).filter(starts_word);
        starts.take(tries).find_map(|start| self.at(line, start))
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::AnyForm => "known",
            Self::Form(form) => form.name(),
            Self::Format(_) => "--date-format",
        }
    }
}

#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) line: &'a [u8],
    pub(super) span: Range<usize>,
    /// `None` for a time in `--date-format`, or a value that is no time.
    pub(super) stamp: Option<Stamp>,
}

/// What the entries of a log have in common, and a time in a message or a stack trace does not.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    /// After so many words, where brackets make one word of what they hold.
    Words { count: usize, is_indented: bool },
    /// Just inside a bracket that does not open the line.
    Bracket,
    /// After so many of this delimiter.
    Cell(u8, usize),
    /// As the value of this key: `time="...` or `"time":"...`.
    Key(Vec<u8>),
}

impl Place {
    pub(super) const START: Self = Self::Words {
        count: 0,
        is_indented: false,
    };

    /// Whether a logger would put its time here. One that ends a message stands farther in.
    pub(super) fn is_leading(&self) -> bool {
        !matches!(self, Self::Words { count: 3.., .. })
    }
}

impl<'a> Entry<'a> {
    #[inline]
    pub(super) fn of(line: &'a [u8], stamp: Stamp) -> Self {
        Self {
            line,
            span: stamp.span.clone(),
            stamp: Some(stamp),
        }
    }

    #[inline(always)]
    pub(super) fn before(&self) -> &'a [u8] {
        &self.line[..self.span.start]
    }

    #[inline(always)]
    pub(super) fn text(&self) -> &'a [u8] {
        &self.line[self.span.clone()]
    }

    #[inline(always)]
    pub(super) fn after(&self) -> &'a [u8] {
        &self.line[self.span.end..]
    }

    #[inline(always)]
    pub(super) fn fraction(&self) -> &'a [u8] {
        self.stamp
            .as_ref()
            .map_or(&[], |stamp| &self.line[stamp.fraction.clone()])
    }

    /// What follows the last part of the time of day that was read.
    #[inline(always)]
    pub(super) fn unread(&self) -> &'a [u8] {
        &self.line[self
            .stamp
            .as_ref()
            .map_or(self.span.end, |stamp| stamp.unread)..]
    }

    /// The first word, if there is one before the timestamp.
    pub(super) fn first_word(&self) -> &'a [u8] {
        let mut words = self.before().split(u8::is_ascii_whitespace);
        words.find(|word| !word.is_empty()).unwrap_or_default()
    }

    pub(super) fn place(&self) -> Place {
        let before = self.before();
        if let Some(name) = name_before(before) {
            return Place::Key(name.to_vec());
        }
        let count = count_words(before);
        // A level such as INFO may be padded on the left.
        let is_level =
            count > 0 && before[0] == b' ' && self.first_word().iter().all(u8::is_ascii_uppercase);
        let is_indented = matches!(before, [b' ' | b'\t', ..]) && !is_level;
        let unquoted = before.strip_suffix(b"\"").unwrap_or(before);
        let end = unquoted
            .iter()
            .rposition(|&byte| byte != b' ')
            .map_or(0, |last| last + 1);
        match &unquoted[..end] {
            [.., b'['] if count > 0 && !is_indented => Place::Bracket,
            &[.., last @ (b',' | b';' | b'|' | b'\t')] if count > 0 => {
                Place::Cell(last, before.iter().filter(|&&byte| byte == last).count())
            }
            _ => Place::Words { count, is_indented },
        }
    }

    /// Whether the digits after a comma or a colon may be a field of their own, and no fraction.
    #[inline(always)]
    pub(super) fn has_doubtful_fraction(&self) -> bool {
        match (self.fraction(), self.after()) {
            ([b',', ..], [b',', b'!'..=b'~', ..] | [b'.', b'0'..=b'9', ..]) => true,
            ([b',' | b':', digits @ ..], _) => !matches!(digits.len(), 3 | 6 | 9),
            _ => false,
        }
    }

    /// Refuses a timestamp that may have been taken too long.
    #[inline(always)]
    pub(super) fn check_fraction(&self, line: u64) -> Result<()> {
        ensure!(
            !self.has_doubtful_fraction(),
            "line {line}: the last digits of {} may be a fraction of a second or another field; say what the timestamp is with --pattern",
            quoted(&cell_text(self.text()))
        );
        Ok(())
    }

    /// Refuses a time that `--date-format` has plainly cut short.
    pub(super) fn check_end(&self, line: u64) -> Result<()> {
        let goes_on = match self.after() {
            [b'0'..=b'9', ..] | [b'.' | b',' | b':' | b'+', b'0'..=b'9', ..] => true,
            [b' ', b'A' | b'P', b'M', rest @ ..] => {
                !rest.first().is_some_and(u8::is_ascii_alphabetic)
            }
            [b' ', b'+' | b'-', b'0' | b'1', b'0'..=b'9', ..] => true,
            [b' ' | b'T', rest @ ..] => starts_with_clock(rest),
            _ => false,
        };
        ensure!(
            !goes_on,
            "line {line}: --date-format stops after {}, but the time seems to go on; %.f reads a fraction, %p AM or PM, and %z an offset",
            quoted(&cell_text(self.text()))
        );
        Ok(())
    }
}

/// syslog's priority, as in `<34>`, is on some lines and not on others.
#[inline]
fn without_priority(text: &[u8]) -> &[u8] {
    let rest = text.strip_prefix(b"<").and_then(|rest| {
        rest[rest.iter().take_while(|byte| byte.is_ascii_digit()).count()..].strip_prefix(b">")
    });
    rest.unwrap_or(text)
}

#[inline]
pub(super) fn first_word_start(line: &[u8]) -> Option<usize> {
    let text = without_priority(line);
    Some(line.len() - text.len() + text.iter().position(u8::is_ascii_alphanumeric)?)
}

fn count_words(text: &[u8]) -> usize {
    let mut depth = 0usize;
    let ends_word = |byte: &u8| {
        depth = (depth + usize::from(*byte == b'[')).saturating_sub(usize::from(*byte == b']'));
        depth == 0 && byte.is_ascii_whitespace()
    };
    let text = without_priority(text);
    if !text.iter().any(u8::is_ascii_alphanumeric) {
        return 0;
    }
    text.split(ends_word)
        .filter(|word| !word.is_empty())
        .count()
}

fn starts_with_clock(text: &[u8]) -> bool {
    let hours = text
        .iter()
        .take(3)
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    matches!(
        (hours, &text[hours..]),
        (
            1 | 2,
            [
                b':',
                b'0'..=b'5',
                b'0'..=b'9',
                b':',
                b'0'..=b'6',
                b'0'..=b'9',
                ..
            ]
        )
    )
}

/// Whether a word of `text`, or a value with a conventional name, is a time of day, or an ISO 8601
/// or common log time.
pub(super) fn has_clock(text: &[u8]) -> bool {
    let start = text.len() - without_priority(text).len();
    let is_named =
        |at| name_before(&text[..at]).is_some_and(|name| is_conventional(&cell_text(name)));
    let starts_word =
        |at: usize| at == start || (at > 0 && b" \t[T:".contains(&text[at - 1])) || is_named(at);
    memchr::memchr_iter(b':', text).any(|colon| {
        (colon.saturating_sub(2)..colon).any(|at| starts_with_clock(&text[at..]) && starts_word(at))
    })
}
