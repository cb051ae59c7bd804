//! The forms of timestamp that logs use, and finding one in a line.

mod grammar;
mod suffix;

use std::ops::Range;

use anyhow::{Result, anyhow};
use jiff::civil::{Date, Time};

use super::time::{Clock, Moment, SECOND};
use grammar::FORMS;
pub(crate) use grammar::{is_month, is_weekday};
pub(crate) use suffix::named_offset;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Form {
    #[default]
    Iso,
    IsoBasic,
    Db2,
    CommonLog,
    DayMonthYear,
    YearMonthDay,
    Ctime,
    MonthDayYear,
    Syslog,
    Glog,
    Logcat,
    TimeThenDate,
    TimeOfDay,
    /// Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their digits.
    Epoch,
}

impl Form {
    pub(crate) fn name(self) -> &'static str {
        FORMS[self as usize].1
    }

    /// Reads the timestamp of this form that starts at `start`.
    #[inline(always)]
    pub(crate) fn at(self, line: &[u8], start: usize) -> Option<Stamp> {
        match self {
            Self::Iso => grammar::parse_iso(line, start),
            _ => grammar::parse(self, line, start),
        }
    }

    /// Finds the first timestamp of this form in `line`.
    pub(crate) fn find(self, line: &[u8]) -> Option<Stamp> {
        word_starts(line, 0).find_map(|start| self.at(line, start))
    }

    #[inline(always)]
    pub(crate) fn whole(self, text: &[u8]) -> Option<Stamp> {
        self.at(text, 0)
            .filter(|stamp| stamp.span.end == text.len())
    }
}

#[inline]
fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

pub(crate) fn count_leading(text: &[u8], is_counted: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| is_counted(byte)).count()
}

fn word_starts(line: &[u8], from: usize) -> impl Iterator<Item = usize> {
    (from..line.len())
        .filter(|&at| line[at].is_ascii_alphanumeric() && (at == 0 || !is_word(line[at - 1])))
}

/// Rules out most words at once, without trying each form.
fn may_start_a_stamp(line: &[u8], start: usize) -> bool {
    let text = &line[start..];
    let digits = count_leading(text, u8::is_ascii_digit);
    match (digits, &text[digits..]) {
        (0, [b'I' | b'W' | b'E' | b'F', b'0'..=b'9', ..]) => start == 0,
        (0, [_, _, _, ..]) => is_month(&text[..3]) || is_weekday(&text[..3]),
        (1 | 2 | 4, [b'-' | b'/' | b'.' | b':' | b' ', ..]) | (8, [b'T' | b't', ..]) => true,
        _ => matches!(digits, 10 | 13 | 16 | 19),
    }
}

/// Reads the timestamp of any form that starts at `start`.
pub(crate) fn at(line: &[u8], start: usize) -> Option<Stamp> {
    may_start_a_stamp(line, start).then(|| FORMS.iter().find_map(|it| it.0.at(line, start)))?
}

/// The timestamps of any form in `line`, from the left.
pub(crate) fn all(line: &[u8]) -> impl Iterator<Item = Stamp> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let stamp = word_starts(line, from).find_map(|start| at(line, start));
        stamp.inspect(|stamp| from = stamp.span.end)
    })
}

/// Returns the timestamp that is all of `text`, but for any brackets around it. A number is none.
pub(crate) fn whole(text: &[u8]) -> Option<Stamp> {
    let ([b'[', inner @ .., b']'] | inner) = text;
    let mut written = FORMS.iter().filter(|it| it.0 != Form::Epoch);
    may_start_a_stamp(inner, 0).then(|| written.find_map(|it| it.0.whole(inner)))?
}

/// The parts of a timestamp, not yet checked against the calendar.
#[derive(Clone, Default)]
pub(crate) struct Stamp {
    pub(crate) form: Form,
    pub(crate) span: Range<usize>,
    /// The fraction of a second, with the mark before it.
    pub(crate) fraction: Range<usize>,
    /// Where the text starts that was not read: at the end, or at an unknown zone before a year.
    pub(crate) unread: usize,
    year: Option<i16>,
    month_and_day: Option<(i8, i8)>,
    hour: i8,
    minute: i8,
    second: i8,
    /// Past the second; or for an epoch, since 1970.
    nanoseconds: i64,
    pub(crate) is_afternoon: Option<Suffix<bool>>,
    /// Seconds east of Greenwich.
    pub(crate) offset: Option<Suffix<i32>>,
}

/// What follows a time of day and changes its meaning.
#[derive(Clone, Copy)]
pub(crate) struct Suffix<T> {
    pub(crate) value: T,
    pub(crate) likeness: Likeness,
}

/// What else a suffix may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Likeness {
    Nothing,
    /// The first word of a message, as `am` and `WEST` may be.
    Word,
    /// A reading, as ` -12` may be.
    Number,
}

impl Stamp {
    pub(crate) fn clock(&self) -> Clock {
        match (self.year, self.month_and_day) {
            (None, Some(_)) => Clock::Yearless,
            (None, None) if self.form != Form::Epoch => Clock::TimeOfDay,
            _ => Clock::Dated,
        }
    }

    pub(crate) fn is_leap_second(&self) -> bool {
        self.second == 60
    }

    /// A leap second is squeezed, by its milliseconds, into the last microsecond before it.
    #[inline(always)]
    pub(crate) fn moment(&self) -> Result<Moment> {
        if self.form == Form::Epoch {
            return Ok(Moment::since_1970(self.nanoseconds.into()));
        }
        let invalid = |error| anyhow!("is not a valid time: {error}");
        let hour = match (self.is_afternoon.map(|half| half.value), self.hour) {
            (Some(true), hour @ 1..12) => hour + 12,
            (Some(false), 12) => 0,
            (_, hour) => hour,
        };
        let (second, nanoseconds) = match self.is_leap_second() {
            true => (59, SECOND - 999 + (self.nanoseconds / 1_000_000).min(998)),
            false => (self.second, self.nanoseconds),
        };
        let time = Time::new(hour, self.minute, second, nanoseconds as i32).map_err(invalid)?;
        let offset = self.offset.map(|offset| offset.value);
        let moment = match (self.year, self.month_and_day) {
            (Some(year), Some((month, day))) => {
                Moment::dated(Date::new(year, month, day).map_err(invalid)?, time, None)
            }
            (None, Some((month, day))) => {
                Moment::without_year(month, day, time).map_err(invalid)?
            }
            (_, None) => Moment::time_of_day(time),
        };
        Ok(Moment { offset, ..moment })
    }
}

#[cfg(test)]
mod tests {
    use super::super::time;
    use super::*;

    #[test]
    fn each_form_gives_the_time_that_iso_8601_does() {
        for (text, iso) in [
            ("2021-07-04 15:06:07,089", "2021-07-04T15:06:07.089"),
            ("2021/7/4  3:06:07 PM", "2021-07-04T15:06:07"),
            ("2021-07-04 12:06:07:089 AM", "2021-07-04T00:06:07.089"),
            ("2021-07-04 15:06:07.5 CEST", "2021-07-04T13:06:07.5Z"),
            ("2021-07-04 15:06:07 -03", "2021-07-04T18:06:07Z"),
            ("2021-07-04T15:06:07+0545", "2021-07-04T09:21:07Z"),
            ("2021-07-04t15:06:07z", "2021-07-04T15:06:07Z"),
            ("2021-07-04 3:06:07 p.m. GMT+5:30", "2021-07-04T09:36:07Z"),
            ("2021 Jul  4 15:06:07 UTC-3", "2021-07-04T18:06:07Z"),
            (
                "15:06:07.089 EDT Sun Jul 4 2021",
                "2021-07-04T19:06:07.089Z",
            ),
            ("03:06:07 PM 2021-07-04", "2021-07-04T15:06:07"),
            ("20210704T150607Z", "2021-07-04T15:06:07Z"),
            ("2021-07-04-15.06.07.000089", "2021-07-04T15:06:07.000089"),
            ("[04/Jul/2021:15:06:07 -0730]", "2021-07-04T22:36:07Z"),
            ("Sun, 04 Jul 2021 15:06:07 GMT", "2021-07-04T15:06:07Z"),
            ("04-DEC-2021 15:06:07.089", "2021-12-04T15:06:07.089"),
            (
                "Sun Jul  4 15:06:07.000089 2021",
                "2021-07-04T15:06:07.000089",
            ),
            ("Sun Jul 04 15:06:07 PDT 2021", "2021-07-04T22:06:07Z"),
            ("Jul 04, 2021 12:06:07 PM", "2021-07-04T12:06:07"),
            ("I20210704 15:06:07.000089", "2021-07-04T15:06:07.000089"),
        ] {
            let read = |moment: Moment| (moment.scale(), moment.instant());
            let moment = whole(text.as_bytes()).map(|stamp| stamp.moment().unwrap());
            let expected = time::parse(iso, None).unwrap();
            assert_eq!(moment.map(read), expected.map(read), "{text}");
        }
    }

    #[test]
    fn what_follows_a_timestamp_is_left_alone() {
        for (text, rest) in [
            ("Jul  4 15:06:07", " 2001:db8::1 sshd"),
            ("2021-07-04 15:06:07", " -1234 rows"),
            ("2021-07-04 15:06:07", "-12345-INFO"),
            ("2021-07-04 15:06:07", " ESTABLISHED"),
            ("2021-07-04 15:06:07", " AMQP"),
            ("2021-07-04 15:06:07", " -03.25 volts"),
            ("Jul  4 15:06:07", " pm-east cron"),
            ("15:06:07", "-15:30:00 shift"),
            ("07-04 15:06:07.089", "  170  239 D Window"),
        ] {
            let line = format!("{text}{rest}");
            let stamp = all(line.as_bytes()).next().unwrap();
            assert_eq!(stamp.span, 0..text.len(), "{line}");
        }
    }
}
