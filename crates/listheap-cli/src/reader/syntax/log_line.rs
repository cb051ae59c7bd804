//! Finds the timestamp in one line of a log, and says where in the line it stands.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::field::{Field, name_before};
use super::stamp::{self, Form, Stamp};
use super::time::{self, Moment};
use crate::reader::text::{cell_text, quoted};

/// How far into a line `--date-format` is tried, at the start of each word.
const FORMAT_REACH: usize = 256;

/// What programs call the time of a record.
const CONVENTIONAL_NAMES: &str = "ts time timestamp @timestamp @t _time __realtime_timestamp";

pub(crate) fn is_conventional(name: &str) -> bool {
    let mut known = CONVENTIONAL_NAMES.split(' ');
    known.any(|known| name.eq_ignore_ascii_case(known))
}

/// Which timestamps to look for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Finder {
    AnyForm,
    Form(Form),
    /// Those in this `--date-format`.
    Format(String),
    /// None: the values are text.
    Nothing,
}

impl Finder {
    /// Reads the timestamp that starts at `start`.
    #[inline]
    pub(crate) fn at<'a>(&self, line: &'a [u8], start: usize) -> Option<Found<'a>> {
        match self {
            Self::Nothing => None,
            Self::AnyForm => stamp::at(line, start).map(|stamp| Found::of(line, stamp)),
            Self::Form(form) => form.at(line, start).map(|stamp| Found::of(line, stamp)),
            Self::Format(format) => {
                // A format may start with a bracket or a sign.
                let is_mark = |byte: &u8| *byte != b'%' && !byte.is_ascii_alphanumeric();
                let start = start.checked_sub(format.bytes().take_while(is_mark).count())?;
                let end = start + time::prefix_len(&line[start..], format)?;
                Some(Found::plain(line, start..end))
            }
        }
    }

    pub(crate) fn find<'a>(&self, line: &'a [u8]) -> Option<Found<'a>> {
        match self {
            Self::AnyForm => stamp::all(line).next().map(|stamp| Found::of(line, stamp)),
            Self::Form(form) => form.find(line).map(|stamp| Found::of(line, stamp)),
            Self::Format(_) | Self::Nothing => self.find_from(line, 0),
        }
    }

    /// Tries the start of each word from `from` on.
    pub(crate) fn find_from<'a>(&self, line: &'a [u8], from: usize) -> Option<Found<'a>> {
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

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::AnyForm | Self::Nothing => "known",
            Self::Form(form) => form.name(),
            Self::Format(_) => "--date-format",
        }
    }
}

/// Where the entries of a log have their values.
#[derive(Clone, Debug)]
pub(crate) enum Site {
    /// A time at this place; or anywhere after one of the words that entries are known to start with,
    /// as behind a thread's name with spaces in it.
    Place(Place, BTreeSet<Vec<u8>>),
    /// A time under this name.
    Name(Field),
    /// Any value, in the field that `--column` names.
    Column(Field),
}

impl Site {
    pub(crate) fn is_line_start(&self) -> bool {
        matches!(self, Self::Place(place, _) if *place == Place::START)
    }

    /// Returns the value of `line`, if it has one here.
    #[inline]
    pub(crate) fn find<'a>(&self, line: &'a [u8], finder: &Finder) -> Option<Found<'a>> {
        match self {
            Self::Place(..) if self.is_line_start() => {
                let start = first_word_start(line).filter(|_| !line[0].is_ascii_whitespace())?;
                let time = finder.at(line, start);
                time.filter(|time| start == 0 || time.place() == Place::START)
            }
            Self::Place(place, first_words) => finder
                .find(line)
                .filter(|time| time.place() == *place || first_words.contains(time.first_word())),
            Self::Name(field) => field.read(line, |start| finder.at(line, start)),
            Self::Column(field) => {
                let span = field.value(line)?;
                // A time may have a space in it, and no quotes around it.
                let time = finder.at(line, span.start);
                let time = time.filter(|time| time.span.end >= span.end && !time.is_epoch());
                Some(time.unwrap_or(Found::plain(line, span)))
            }
        }
    }
}

/// A timestamp, or a field's value, in its line.
#[derive(Clone)]
pub(crate) struct Found<'a> {
    pub(crate) line: &'a [u8],
    pub(crate) span: Range<usize>,
    /// `None` for a time in `--date-format`, or a value that is no time.
    pub(crate) stamp: Option<Stamp>,
}

/// What the entries of a log have in common, and a time in a message or a stack trace does not.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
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
    pub(crate) const START: Self = Self::Words {
        count: 0,
        is_indented: false,
    };

    pub(crate) const SECOND_WORD: Self = Self::Words {
        count: 1,
        is_indented: false,
    };

    /// Whether a logger would put its time here. One that ends a message stands farther in.
    pub(crate) fn is_leading(&self) -> bool {
        !matches!(self, Self::Words { count: 3.., .. })
    }
}

impl<'a> Found<'a> {
    #[inline]
    pub(crate) fn of(line: &'a [u8], stamp: Stamp) -> Self {
        let (span, stamp) = (stamp.span.clone(), Some(stamp));
        Self { line, span, stamp }
    }

    fn plain(line: &'a [u8], span: Range<usize>) -> Self {
        let stamp = None;
        Self { line, span, stamp }
    }

    pub(crate) fn form(&self) -> Option<Form> {
        self.stamp.as_ref().map(|stamp| stamp.form)
    }

    pub(crate) fn is_epoch(&self) -> bool {
        self.form() == Some(Form::Epoch)
    }

    pub(crate) fn moment(&self) -> Option<Moment> {
        self.stamp.as_ref()?.moment().ok()
    }

    pub(crate) fn quoted(&self) -> String {
        quoted(&cell_text(self.text()))
    }

    /// The name before it, as in `ts=` or `"ts":`.
    pub(crate) fn name(&self) -> Option<String> {
        let name = name_before(self.before()).filter(|name| !name.is_empty())?;
        Some(cell_text(name).into_owned())
    }

    pub(crate) fn has_conventional_name(&self) -> bool {
        self.name().is_some_and(|name| is_conventional(&name))
    }

    /// Whether it follows a plain word, as in `valid until ...`.
    pub(crate) fn is_in_a_sentence(&self) -> bool {
        let before = self.before().trim_ascii_end();
        let before = before.strip_suffix(b":").unwrap_or(before);
        let word = before.rsplit(|byte| b" \"".contains(byte)).next();
        let is_plain = |word: &[u8]| {
            matches!(word, [_, b'a'..=b'z', ..]) && word.iter().all(u8::is_ascii_alphabetic)
        };
        self.name().is_none() && word.is_some_and(is_plain)
    }

    pub(crate) fn before(&self) -> &'a [u8] {
        &self.line[..self.span.start]
    }

    pub(crate) fn text(&self) -> &'a [u8] {
        &self.line[self.span.clone()]
    }

    pub(crate) fn after(&self) -> &'a [u8] {
        &self.line[self.span.end..]
    }

    pub(crate) fn fraction(&self) -> &'a [u8] {
        self.stamp
            .as_ref()
            .map_or(&[], |stamp| &self.line[stamp.fraction.clone()])
    }

    /// What follows the last part of the time of day that was read.
    pub(crate) fn unread(&self) -> &'a [u8] {
        let start = self.stamp.as_ref().map(|stamp| stamp.unread);
        &self.line[start.unwrap_or(self.span.end)..]
    }

    /// The first word, if there is one before the timestamp.
    pub(crate) fn first_word(&self) -> &'a [u8] {
        let mut words = self.before().split(u8::is_ascii_whitespace);
        words.find(|word| !word.is_empty()).unwrap_or_default()
    }

    pub(crate) fn place(&self) -> Place {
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
        let last = unquoted.iter().rposition(|&byte| byte != b' ');
        match &unquoted[..last.map_or(0, |last| last + 1)] {
            [.., b'['] if count > 0 && !is_indented => Place::Bracket,
            &[.., last @ (b',' | b';' | b'|' | b'\t')] if count > 0 => {
                Place::Cell(last, before.iter().filter(|&&byte| byte == last).count())
            }
            _ => Place::Words { count, is_indented },
        }
    }

    /// Whether the digits after a comma or a colon may be a field of their own, and no fraction.
    #[inline(always)]
    pub(crate) fn has_doubtful_fraction(&self) -> bool {
        match (self.fraction(), self.after()) {
            ([b',', ..], [b',', b'!'..=b'~', ..] | [b'.', b'0'..=b'9', ..]) => true,
            ([b',' | b':', digits @ ..], _) => !matches!(digits.len(), 3 | 6 | 9),
            _ => false,
        }
    }

    /// Refuses a timestamp that may have been taken too long.
    #[inline(always)]
    pub(crate) fn check_fraction(&self, line: u64) -> Result<()> {
        ensure!(
            !self.has_doubtful_fraction(),
            "line {line}: the last digits of {} may be a fraction of a second or another field; say what the timestamp is with --pattern",
            self.quoted()
        );
        Ok(())
    }

    /// Refuses a time that `--date-format` has plainly cut short.
    pub(crate) fn check_end(&self, line: u64) -> Result<()> {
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
            self.quoted()
        );
        Ok(())
    }
}

/// syslog's priority, as in `<34>`, is on some lines and not on others.
#[inline]
fn without_priority(text: &[u8]) -> &[u8] {
    let [b'<', rest @ ..] = text else {
        return text;
    };
    let digits = stamp::count_leading(rest, u8::is_ascii_digit);
    rest[digits..].strip_prefix(b">").unwrap_or(text)
}

#[inline]
fn first_word_start(line: &[u8]) -> Option<usize> {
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
    text.split(ends_word).filter(|it| !it.is_empty()).count()
}

fn starts_with_clock(text: &[u8]) -> bool {
    let hours = stamp::count_leading(text, u8::is_ascii_digit);
    let [b':', b'0'..=b'5', minute, b':', b'0'..=b'6', second, ..] = &text[hours..] else {
        return false;
    };
    matches!(hours, 1 | 2) && minute.is_ascii_digit() && second.is_ascii_digit()
}

/// Whether a word of `text`, or a value with a conventional name, is a time of day, or an ISO 8601
/// or common log time.
pub(crate) fn has_clock(text: &[u8]) -> bool {
    let start = text.len() - without_priority(text).len();
    let is_named =
        |at| name_before(&text[..at]).is_some_and(|name| is_conventional(&cell_text(name)));
    let starts_word =
        |at: usize| at == start || (at > 0 && b" \t[T:".contains(&text[at - 1])) || is_named(at);
    memchr::memchr_iter(b':', text).any(|colon| {
        (colon.saturating_sub(2)..colon).any(|at| starts_with_clock(&text[at..]) && starts_word(at))
    })
}
