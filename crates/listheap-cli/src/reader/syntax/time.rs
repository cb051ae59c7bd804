//! Dates and times, read as nanoseconds.

use std::borrow::Cow;
use std::fmt;

use jiff::civil::{Date, Time};
use jiff::fmt::strtime::{self, BrokenDownTime};
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

pub(crate) const SECOND: i64 = 1_000_000_000;
pub(crate) const HOUR: i64 = 3_600 * SECOND;
pub(crate) const DAY: i64 = 24 * HOUR;
/// Times with no year are read as times of a leap year.
pub(crate) const YEAR: i64 = 366 * DAY;
/// The start of 29 February.
pub(crate) const LEAP_DAY: i64 = 59 * DAY;
pub(crate) const LEAP_SECOND: &str = "is a leap second, which cannot be placed";

/// Why a text is no time, as the rest of a sentence about it. Detection drops thousands of these, so
/// it is no `anyhow::Error`, which may capture a backtrace.
type Result<T, E = String> = std::result::Result<T, E>;

/// What a time counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    /// 1970.
    Dated,
    /// The start of a leap year.
    Yearless,
    /// Midnight.
    TimeOfDay,
}

/// Times on different scales have no order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scale {
    pub(crate) clock: Clock,
    pub(crate) has_offset: bool,
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match (self.clock, self.has_offset) {
            (Clock::Dated, true) => "a time with an offset",
            (Clock::Dated, false) => "a date or time with no offset",
            (Clock::Yearless, true) => "a time with an offset and no year",
            (Clock::Yearless, false) => "a time with no year",
            (Clock::TimeOfDay, true) => "a time of day with an offset",
            (Clock::TimeOfDay, false) => "a time of day",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) clock: Clock,
    /// As the clocks showed it where it was written.
    pub(crate) nanoseconds: i128,
    /// The seconds by which those were ahead of Greenwich.
    pub(crate) offset: Option<i32>,
}

impl Moment {
    #[inline(always)]
    pub(crate) fn dated(date: Date, time: Time, offset: Option<Offset>) -> Self {
        let seconds = date.duration_since(Date::constant(1970, 1, 1)).as_secs();
        let midnight = i128::from(seconds) * i128::from(SECOND);
        Self {
            clock: Clock::Dated,
            nanoseconds: midnight + Self::time_of_day(time).nanoseconds,
            offset: offset.map(Offset::seconds),
        }
    }

    pub(crate) fn since_1970(nanoseconds: i128) -> Self {
        Self {
            clock: Clock::Dated,
            nanoseconds,
            offset: Some(0),
        }
    }

    #[inline]
    pub(crate) fn without_year(month: i8, day: i8, time: Time) -> Result<Self, jiff::Error> {
        let days = Date::new(2000, month, day)?.day_of_year() - 1;
        Ok(Self {
            clock: Clock::Yearless,
            nanoseconds: i128::from(i64::from(days) * DAY) + Self::time_of_day(time).nanoseconds,
            offset: None,
        })
    }

    #[inline]
    pub(crate) fn time_of_day(time: Time) -> Self {
        let seconds = (i64::from(time.hour()) * 60 + i64::from(time.minute())) * 60
            + i64::from(time.second());
        Self {
            clock: Clock::TimeOfDay,
            nanoseconds: (seconds * SECOND + i64::from(time.subsec_nanosecond())).into(),
            offset: None,
        }
    }

    #[inline]
    pub(crate) fn scale(self) -> Scale {
        let (clock, has_offset) = (self.clock, self.offset.is_some());
        Scale { clock, has_offset }
    }

    /// What orders it among the times of its scale.
    #[inline]
    pub(crate) fn instant(self) -> i128 {
        self.nanoseconds - i128::from(i64::from(self.offset.unwrap_or(0)) * SECOND)
    }
}

/// Reads an ISO 8601 date or time, or one in `format`. Returns `None` for what looks like neither.
pub(crate) fn parse(text: &str, format: Option<&str>) -> Result<Option<Moment>> {
    let read = |text: &str| match format {
        Some(format) => by_format(text, format).map(Some),
        None => without_format(text),
    };
    let Some(moment) = read(text)? else {
        return Ok(None);
    };
    // jiff reads second 60 as 59, which would put it before the rest of second 59. So a 60 is the
    // second if a 59 in its place makes no difference.
    let is_second = |(at, _): (usize, &str)| {
        let other = format!("{}59{}", &text[..at], &text[at + 2..]);
        read(&other).is_ok_and(|other| other == Some(moment))
    };
    let is_last_second = moment.nanoseconds.div_euclid(1_000_000_000).rem_euclid(60) == 59;
    if is_last_second && text.match_indices("60").any(is_second) {
        return Err(LEAP_SECOND.into());
    }
    Ok(Some(moment))
}

/// Returns how many bytes at the start of `text` are a time in `format`.
pub(crate) fn prefix_len(text: &[u8], format: &str) -> Option<usize> {
    let (_, len) = BrokenDownTime::parse_prefix(&*for_jiff(format), text).ok()?;
    Some(len)
}

/// `%L` is ours: it ends a format with a count of milliseconds, which may lack its leading zeros.
fn for_jiff(format: &str) -> Cow<'_, str> {
    let start = format.strip_suffix("%L");
    start.map_or(format.into(), |start| format!("{start}%f").into())
}

fn without_format(text: &str) -> Result<Option<Moment>> {
    if is_time_of_day(text) {
        let time = text.parse().map(Moment::time_of_day).map(Some);
        time.map_err(|error| format!("is not a valid time: {error}"))
    } else if starts_with_year(text) {
        iso(&respell(text)).map(Some)
    } else if looks_like_date(text) {
        Err(String::from(
            "is not an ISO 8601 date, so its day and month are ambiguous; say how it is written with --date-format, \
             where %d is the day, %m the month, %Y or %y the year, and %H:%M:%S the time",
        ))
    } else {
        Ok(None)
    }
}

fn iso(text: &str) -> Result<Moment> {
    let pieces = Pieces::parse(text).map_err(|error| {
        format!("is not a valid ISO 8601 time ({error}); --date-format reads other forms")
    })?;
    let offset = pieces.to_numeric_offset();
    if offset.is_none() && pieces.time_zone_annotation().is_some() {
        return Err("names a time zone but has no offset".into());
    }
    let time = pieces.time().unwrap_or_default();
    Ok(Moment::dated(pieces.date(), time, offset))
}

fn by_format(text: &str, format: &str) -> Result<Moment> {
    if format.ends_with("%L") {
        let start = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits = &text[start.len()..];
        if !matches!(digits.len(), 1..=3) {
            return Err("does not match --date-format: %L takes one to three digits".into());
        }
        return by_format(&format!("{start}{digits:0>3}"), &for_jiff(format));
    }
    let mismatch = |error| format!("does not match --date-format: {error}");
    let parts = strtime::parse(format, text).map_err(mismatch)?;
    if parts.offset().is_none() && parts.iana_time_zone().is_some() {
        return Err("names a time zone but has no offset".into());
    }
    if let Some(timestamp) = parts.timestamp() {
        // jiff keeps the fraction apart from `%s`. The sign is in the text even for -0.5.
        let fraction = i128::from(parts.subsec_nanosecond().unwrap_or(0));
        let is_negative =
            timestamp.as_second() < 0 || (timestamp.is_zero() && text.starts_with('-'));
        let nanoseconds =
            timestamp.as_nanosecond() + if is_negative { -fraction } else { fraction };
        return Ok(Moment::since_1970(nanoseconds));
    }
    let time = parts.to_time().map_err(mismatch)?;
    let error = match parts.to_date() {
        Ok(date) => return Ok(Moment::dated(date, time, parts.offset())),
        Err(error) => error,
    };
    match (parts.month(), parts.day()) {
        _ if parts.hour().is_none() => Err(error),
        (Some(month), Some(day)) if parts.year().is_none() && parts.offset().is_none() => {
            Moment::without_year(month, day, time)
        }
        _ if has_date_or_offset(&parts) => Err(error),
        _ => Ok(Moment::time_of_day(time)),
    }
    .map_err(mismatch)
}

fn has_date_or_offset(parts: &BrokenDownTime) -> bool {
    let year = parts.year().or(parts.iso_week_year());
    year.or(parts.day_of_year()).is_some()
        || parts.month().or(parts.day()).or(parts.iso_week()).is_some()
        || parts.weekday().is_some()
        || parts.offset().is_some()
}

fn is_time_of_day(text: &str) -> bool {
    let is_in_time = |byte: u8| byte.is_ascii_digit() || b":.,".contains(&byte);
    text.as_bytes().get(2) == Some(&b':') && text.bytes().all(is_in_time)
}

fn starts_with_year(text: &str) -> bool {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    matches!(
        (digits, &text.as_bytes()[digits..]),
        (4, [b'-' | b'/', ..] | [b'.', _, _, b'.', ..]) | (8, [b'T', ..])
    )
}

/// Whether it starts with three short fields, as in `01/02/2024` or `1-Feb-24`.
pub(crate) fn looks_like_date(text: &str) -> bool {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let (1 | 2, Some(&mark @ (b'/' | b'.' | b'-'))) = (digits, text.as_bytes().get(digits)) else {
        return false;
    };
    let date = text.split(' ').next().unwrap_or(text);
    let lengths = Vec::from_iter(date.split(char::from(mark)).map(str::len));
    matches!(lengths[..], [_, 1..=3, 2 | 4])
}

/// Rewrites the near misses that can mean only one thing: `2024/01/31`, ` UTC` and ` +0100`.
fn respell(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text);
    if let Some(separator @ ("/" | ".")) = text.get(4..5) {
        text = text.replacen(separator, "-", 2).into();
    }
    match text.rsplit_once(' ') {
        Some((time, "UTC" | "GMT" | "Z")) => format!("{time}Z").into(),
        Some((time, offset)) if offset.starts_with(['+', '-']) => format!("{time}{offset}").into(),
        _ => text,
    }
}
