//! Dates and times, read as nanoseconds.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail, ensure};
use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::{strtime, temporal::Pieces};
use jiff::tz::Offset;

use super::values::Kind;

/// Reads an ISO 8601 date or time, or one in `format`. Returns `None` for what looks like neither.
pub(super) fn parse(text: &str, format: Option<&str>) -> Result<Option<(Kind, i128)>> {
    let parsed = match format {
        Some(format) => by_format(text, format),
        None if is_time_of_day(text) => text
            .parse()
            .map(time_of_day)
            .map_err(|error| anyhow!("is not a valid time: {error}")),
        None if starts_with_year(text) => iso(&respell(text)),
        None if looks_like_date(text) => {
            bail!(
                "is not an ISO 8601 date, so its day and month are ambiguous; say how it is written, as in --date-format '%d/%m/%Y'"
            )
        }
        None => return Ok(None),
    }?;
    // jiff reads second 60 as 59, which would put it before the rest of second 59.
    ensure!(
        !text.contains(":59:60"),
        "is a leap second, which cannot be placed"
    );
    Ok(Some(parsed))
}

fn iso(text: &str) -> Result<(Kind, i128)> {
    let pieces = Pieces::parse(text).map_err(|error| {
        anyhow!("is not a valid ISO 8601 time ({error}); --date-format reads other forms")
    })?;
    let offset = pieces.to_numeric_offset();
    ensure!(
        offset.is_some() || pieces.time_zone_annotation().is_none(),
        "names a time zone but has no offset"
    );
    Ok(dated(pieces.date(), pieces.time(), offset))
}

fn by_format(text: &str, format: &str) -> Result<(Kind, i128)> {
    let mismatch = |error| anyhow!("does not match --date-format: {error}");
    let parts = strtime::parse(format, text).map_err(mismatch)?;
    ensure!(
        parts.offset().is_some() || parts.iana_time_zone().is_none(),
        "names a time zone but has no offset"
    );
    if let Some(timestamp) = parts.timestamp() {
        return Ok((Kind::Instant, timestamp.as_nanosecond()));
    }
    let time = parts.to_time().map_err(mismatch)?;
    match parts.to_date() {
        Ok(date) => Ok(dated(date, Some(time), parts.offset())),
        Err(_) if parts.hour().is_some() && !has_date_or_offset(&parts) => Ok(time_of_day(time)),
        Err(error) => Err(mismatch(error)),
    }
}

fn has_date_or_offset(parts: &strtime::BrokenDownTime) -> bool {
    parts
        .year()
        .or(parts.iso_week_year())
        .or(parts.day_of_year())
        .is_some()
        || parts.month().or(parts.day()).or(parts.iso_week()).is_some()
        || parts.weekday().is_some()
        || parts.offset().is_some()
}

fn dated(date: Date, time: Option<Time>, offset: Option<Offset>) -> (Kind, i128) {
    const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
    let local = date
        .to_datetime(time.unwrap_or_default())
        .duration_since(EPOCH);
    match offset {
        Some(offset) => (
            Kind::Instant,
            (local - offset.duration_since(Offset::UTC)).as_nanos(),
        ),
        None => (Kind::LocalTime, local.as_nanos()),
    }
}

fn time_of_day(time: Time) -> (Kind, i128) {
    (Kind::TimeOfDay, time.duration_since(Time::MIN).as_nanos())
}

fn is_time_of_day(text: &str) -> bool {
    text.as_bytes().get(2) == Some(&b':')
        && text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b":.,".contains(&byte))
}

fn starts_with_year(text: &str) -> bool {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    matches!(
        (digits, &text.as_bytes()[digits..]),
        (4, [b'-' | b'/', ..] | [b'.', _, _, b'.', ..]) | (8, [b'T', ..])
    )
}

/// Whether it starts with three short fields, as in `01/02/2024` or `1-Feb-24`.
fn looks_like_date(text: &str) -> bool {
    let date = text.split(' ').next().unwrap_or(text);
    date.starts_with(|c: char| c.is_ascii_digit())
        && ['/', '.', '-'].into_iter().any(|separator| {
            let lengths: Vec<usize> = date.split(separator).map(str::len).collect();
            matches!(lengths[..], [1..=2, 1..=3, 2 | 4])
        })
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
