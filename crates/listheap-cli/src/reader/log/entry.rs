//! One line of a log: its timestamp, and where that stands.

use std::ops::Range;

use anyhow::{Result, ensure};

use crate::reader::decode::{cell_text, quoted};
use crate::reader::value::stamp::{self, Form, Stamp};
use crate::reader::value::time;

/// How far into a line `--date-format` is tried, at the start of each word.
const FORMAT_REACH: usize = 256;

/// A line of the sample, not blank and without colours.
pub(super) struct Line {
    pub(super) number: u64,
    pub(super) text: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(super) enum Finder<'a> {
    AnyForm,
    Form(&'static Form),
    Format(&'a str),
}

impl Finder<'_> {
    pub(super) fn find(self, line: &[u8]) -> Option<Entry<'_>> {
        let stamp = match self {
            Self::AnyForm => stamp::first(line)?,
            Self::Form(form) => form.find(line)?,
            Self::Format(format) => {
                let span = find_format(line, format)?;
                return Some(Entry {
                    line,
                    span,
                    stamp: None,
                });
            }
        };
        Some(Entry {
            line,
            span: stamp.span.clone(),
            stamp: Some(stamp),
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::AnyForm => "known",
            Self::Form(form) => form.name,
            Self::Format(_) => "--date-format",
        }
    }
}

fn find_format(line: &[u8], format: &str) -> Option<Range<usize>> {
    let starts_word = |&at: &usize| {
        let is_inside = at > 0 && line[at - 1].is_ascii_alphanumeric();
        !is_inside
            && (line[at].is_ascii_alphanumeric() || format.as_bytes().first() == Some(&line[at]))
    };
    // Any number matches `%s`.
    let tries = if format.starts_with("%s") {
        1
    } else {
        usize::MAX
    };
    let mut starts = (0..line.len().min(FORMAT_REACH))
        .filter(starts_word)
        .take(tries);
    starts.find_map(|at| Some(at..at + time::prefix_len(&line[at..], format)?))
}

pub(super) struct Entry<'a> {
    pub(super) line: &'a [u8],
    span: Range<usize>,
    /// `None` for a time in `--date-format`.
    pub(super) stamp: Option<Stamp<'a>>,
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
}

impl<'a> Entry<'a> {
    pub(super) fn before(&self) -> &'a [u8] {
        &self.line[..self.span.start]
    }

    pub(super) fn text(&self) -> &'a [u8] {
        &self.line[self.span.clone()]
    }

    pub(super) fn after(&self) -> &'a [u8] {
        &self.line[self.span.end..]
    }

    pub(super) fn fraction(&self) -> &'a [u8] {
        self.stamp.as_ref().map_or(&[], Stamp::fraction)
    }

    /// The first word, if there is one before the timestamp.
    pub(super) fn first_word(&self) -> &'a [u8] {
        let mut words = self.before().split(u8::is_ascii_whitespace);
        words.find(|word| !word.is_empty()).unwrap_or_default()
    }

    pub(super) fn place(&self) -> Place {
        let before = self.before();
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
            [key @ .., b'='] | [key @ .., b'"', b':'] => {
                let len = key
                    .iter()
                    .rev()
                    .take(64)
                    .take_while(|byte| !b" \t\",".contains(byte))
                    .count();
                Place::Key(key[key.len() - len..].to_vec())
            }
            [.., b'['] if count > 0 && !is_indented => Place::Bracket,
            &[.., last @ (b',' | b';' | b'|' | b'\t')] if count > 0 => {
                Place::Cell(last, before.iter().filter(|&&byte| byte == last).count())
            }
            _ => Place::Words { count, is_indented },
        }
    }

    /// Whether the digits after a comma or a colon may be a field of their own, and no fraction.
    pub(super) fn has_doubtful_fraction(&self) -> bool {
        match (self.fraction(), self.after()) {
            ([b',', ..], [b',', b'!'..=b'~', ..] | [b'.', b'0'..=b'9', ..]) => true,
            ([b',' | b':', digits @ ..], _) => !matches!(digits.len(), 3 | 6 | 9),
            _ => false,
        }
    }

    /// Refuses a timestamp that may have been taken too long or too short.
    pub(super) fn check_end(&self, line: u64) -> Result<()> {
        let text = || quoted(&cell_text(self.text()));
        ensure!(
            !self.has_doubtful_fraction(),
            "line {line}: the last digits of {} may be a fraction of a second or another field; say what the timestamp is with --pattern",
            text()
        );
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
            self.stamp.is_some() || !goes_on,
            "line {line}: --date-format stops after {}, but the time seems to go on; %.f reads a fraction, %p AM or PM, and %z an offset",
            text()
        );
        Ok(())
    }
}

fn count_words(text: &[u8]) -> usize {
    // syslog's priority, as in `<34>`, is on some lines and not on others.
    let priority = text.strip_prefix(b"<").and_then(|rest| {
        rest[rest.iter().take_while(|byte| byte.is_ascii_digit()).count()..].strip_prefix(b">")
    });
    let mut depth = 0usize;
    let ends_word = |byte: &u8| {
        depth = (depth + usize::from(*byte == b'[')).saturating_sub(usize::from(*byte == b']'));
        depth == 0 && byte.is_ascii_whitespace()
    };
    let text = priority.unwrap_or(text);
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

/// Whether a word of `text` is a time of day, or an ISO 8601 or common log time.
pub(super) fn has_clock(text: &[u8]) -> bool {
    let mut rests = (0..text.len()).filter(|&at| at == 0 || b" \t[T:".contains(&text[at - 1]));
    rests.any(|at| starts_with_clock(&text[at..]))
}

/// Takes out the escape sequences with which a program colours its log, and makes a no-break
/// space a plain one.
pub(super) fn plain_text(line: &mut Vec<u8>) -> &[u8] {
    if line.contains(&0x1b) {
        let mut is_inside = false;
        line.retain(|&byte| {
            let is_dropped = is_inside || byte == 0x1b;
            is_inside = is_dropped && !byte.is_ascii_alphabetic();
            !is_dropped
        });
    }
    const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();
    if !line.is_ascii() {
        let mut kept = 0;
        for at in 0..line.len() {
            line[kept] = line[at];
            kept += 1;
            if line[..kept].ends_with(NO_BREAK_SPACE) {
                kept -= 1;
                line[kept - 1] = b' ';
            }
        }
        line.truncate(kept);
    }
    line
}
