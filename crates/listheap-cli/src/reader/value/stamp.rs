//! The forms of timestamp that logs use, and finding one in a line.

use std::ops::Range;
use std::sync::OnceLock;

use anyhow::{Result, anyhow, ensure};
use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use regex::bytes::{Captures, Regex};

use super::time::{LEAP_SECOND, Moment};

const MONTHS: &str = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";
/// Names of zones, with their hours east of Greenwich. The American ones are RFC 2822's. Any other
/// name is no part of a timestamp.
const ZONES: [(&str, i8); 27] = [
    ("UTC", 0),
    ("GMT", 0),
    ("WET", 0),
    ("WEST", 1),
    ("BST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("MSK", 3),
    ("JST", 9),
    ("KST", 9),
    ("AEST", 10),
    ("AEDT", 11),
    ("NZST", 12),
    ("NZDT", 13),
    ("EDT", -4),
    ("EST", -5),
    ("CDT", -5),
    ("CST", -6),
    ("MDT", -6),
    ("MST", -7),
    ("PDT", -7),
    ("PST", -8),
    ("AKDT", -8),
    ("AKST", -9),
    ("HST", -10),
];

pub(in crate::reader) struct Form {
    pub(in crate::reader) name: &'static str,
    /// A regex, with `{...}` for the parts that forms share.
    template: &'static str,
    regex: OnceLock<Regex>,
}

const fn form(name: &'static str, template: &'static str) -> Form {
    Form {
        name,
        template,
        regex: OnceLock::new(),
    }
}

/// Of two that start at one place, the earlier applies. None leaves its day and month in doubt.
static FORMS: [Form; 11] = [
    form(
        "ISO 8601 or log4j",
        r"\b(?<y>\d{4})[-/.](?<m>\d\d?)[-/.](?<d>\d\d?)(?:T|\t| {1,2}| - )(?<H>\d\d?):(?<M>\d\d)(?::(?<S>\d\d){fraction})?{half}{zone}",
    ),
    form(
        "ISO 8601",
        r"\b(?<y>(?:19|20)\d\d)(?<m>\d\d)(?<d>\d\d)T(?<H>\d\d)(?<M>\d\d)(?<S>\d\d){fraction}{zone}",
    ),
    form(
        "Db2",
        r"\b(?<y>\d{4})-(?<m>\d\d)-(?<d>\d\d)-(?<H>\d\d)\.(?<M>\d\d)\.(?<S>\d\d){fraction}",
    ),
    form(
        "common log",
        r"\b(?<d>\d\d?)/{month}/(?<y>\d{4})[: ]{clock}{zone}",
    ),
    form(
        "day-month-year",
        r"\b{weekday}(?<d>\d\d?)[- ]{month}[- ](?<y>\d{4}) {clock}{half}{zone}",
    ),
    // What follows the year tells it from a syslog host that starts with digits.
    form(
        "ctime",
        r"\b{weekday}{month} {1,2}(?<d>\d\d?) {clock}{half}{zone}(?: [A-Z]{3,4})? (?<y>(?:19|20)\d\d)(?<after>$|[^\w:.-]|:\s)",
    ),
    form(
        "month-day-year",
        r"\b{weekday}{month} {1,2}(?<d>\d\d?),? (?<y>\d{4}) {clock}{half}{zone}",
    ),
    form("syslog", r"\b{weekday}{month} {1,2}(?<d>\d\d?) {clock}"),
    form("glog", r"^[IWEF](?<y>\d{4})?(?<m>\d\d)(?<d>\d\d) {clock}"),
    form(
        "logcat",
        r"^(?<m>\d\d)-(?<d>\d\d) {clock}(?<after> +(?:\d+ +\d+ [VDIWEF] |[VDIWEF]/))",
    ),
    form("time-of-day", r"^\[?{clock}{half}"),
];

impl Form {
    fn regex(&self) -> &Regex {
        self.regex.get_or_init(|| {
            let names = ZONES.map(|(name, _)| name).join("|");
            // After a space, only what is an offset somewhere counts as one.
            let offset = r"(?:UTC|GMT)?[+-](?:0\d|1[0-4]):?(?:00|30|45)";
            let parts = [
                ("{weekday}", "(?:(?i:mon|tue|wed|thu|fri|sat|sun),? )?"),
                ("{month}", &format!("(?<m>(?i:{MONTHS}))")),
                ("{clock}", r"(?<H>\d\d?):(?<M>\d\d):(?<S>\d\d){fraction}"),
                ("{fraction}", r"(?<f>[.,:]\d+)?"),
                ("{half}", r"(?:(?: |\xe2\x80\xaf)?(?<p>[AP]M|[ap]m)\b)?"),
                ("{zone}", &format!(r"(?:(?<z> ?(?:{offset}|Z|{names})|z|[+-]\d\d(?::?\d\d)?| [+-](?:0\d|1[0-4]))\b)?")),
            ];
            let pattern = parts.iter().fold(format!("(?-u){}", self.template), |pattern, (name, part)| pattern.replace(name, part));
            Regex::new(&pattern).expect("the forms above are valid")
        })
    }

    /// Finds the first timestamp of this form in `line`.
    pub(in crate::reader) fn find<'a>(&'static self, line: &'a [u8]) -> Option<Stamp<'a>> {
        let parts = self.regex().captures(line)?;
        let all = parts.get(0)?;
        let start = all.start() + usize::from(line[all.start()] == b'[');
        let end = parts.name("after").map_or(all.end(), |after| after.start());
        let is_whole = !line.get(end).is_some_and(u8::is_ascii_digit);
        is_whole.then_some(Stamp {
            form: self,
            span: start..end,
            parts,
        })
    }
}

/// Finds the first timestamp of any form in `line`.
pub(in crate::reader) fn first(line: &[u8]) -> Option<Stamp<'_>> {
    // Files of plain numbers need not pay for compiling the forms.
    let has_clock = |bytes: &[u8]| {
        matches!(
            bytes,
            [b'0'..=b'9', b':' | b'T', b'0'..=b'9', ..] | [b'-', _, _, b'.', _, _, b'.']
        )
    };
    if !(0..line.len()).any(|at| has_clock(&line[at..line.len().min(at + 7)])) {
        return None;
    }
    let mut best: Option<Stamp> = None;
    for stamp in FORMS.iter().filter_map(|form| form.find(line)) {
        if stamp.span.start == 0 {
            return Some(stamp);
        }
        if best
            .as_ref()
            .is_none_or(|best| stamp.span.start < best.span.start)
        {
            best = Some(stamp);
        }
    }
    best
}

/// Returns the timestamp that is all of `text`, but for any brackets around it.
pub(super) fn whole(text: &str) -> Option<Stamp<'_>> {
    let inner = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let text = inner.unwrap_or(text).as_bytes();
    first(text).filter(|stamp| stamp.span == (0..text.len()))
}

pub(in crate::reader) struct Stamp<'a> {
    pub(in crate::reader) form: &'static Form,
    pub(in crate::reader) span: Range<usize>,
    parts: Captures<'a>,
}

impl<'a> Stamp<'a> {
    fn part(&self, name: &str) -> Option<&'a [u8]> {
        Some(self.parts.name(name)?.as_bytes())
    }

    /// The fraction of a second, with the mark before it.
    pub(in crate::reader) fn fraction(&self) -> &'a [u8] {
        self.part("f").unwrap_or_default()
    }

    pub(in crate::reader) fn moment(&self) -> Result<Moment> {
        let invalid = |error| anyhow!("is not a valid time: {error}");
        let small = |name| self.part(name).map_or(0, number) as i8;
        ensure!(small("S") != 60, LEAP_SECOND);
        let hour = match (self.part("p"), small("H")) {
            (Some([b'P' | b'p', _]), hour @ 1..12) => hour + 12,
            (Some([b'A' | b'a', _]), 12) => 0,
            (_, hour) => hour,
        };
        let digits = self.fraction().get(1..).unwrap_or_default();
        let digits = &digits[..digits.len().min(9)];
        let nanoseconds = number(digits) * 10i32.pow(9 - digits.len() as u32);
        let time = Time::new(hour, small("M"), small("S"), nanoseconds).map_err(invalid)?;

        let Some(month) = self.part("m") else {
            return Ok(Moment::time_of_day(time));
        };
        let by_name = || {
            MONTHS
                .split('|')
                .position(|name| month.eq_ignore_ascii_case(name.as_bytes()))
        };
        let month = if month.len() < 3 {
            number(month) as i8
        } else {
            by_name().map_or(0, |index| index as i8 + 1)
        };
        let Some(year) = self.part("y") else {
            return Moment::without_year(month, small("d"), time).map_err(invalid);
        };
        let date = Date::new(number(year) as i16, month, small("d")).map_err(invalid)?;
        let offset = self
            .part("z")
            .map(|zone| Offset::from_seconds(offset_seconds(zone.trim_ascii())));
        Ok(Moment::dated(
            date,
            time,
            offset.transpose().map_err(invalid)?,
        ))
    }
}

/// The value of the digits among `text`, which are 9 at most.
fn number(text: &[u8]) -> i32 {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    digits.fold(0, |number, digit| number * 10 + i32::from(digit - b'0'))
}

fn offset_seconds(zone: &[u8]) -> i32 {
    let Some(sign) = zone.iter().position(|byte| b"+-".contains(byte)) else {
        let named = ZONES.iter().find(|(name, _)| name.as_bytes() == zone);
        return named.map_or(0, |&(_, hours)| i32::from(hours) * 3600);
    };
    let (hours, minutes) = zone[sign + 1..].split_at(2);
    let seconds = number(hours) * 3600 + number(minutes) * 60;
    if zone[sign] == b'-' {
        -seconds
    } else {
        seconds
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
            let moment = whole(text).map(|stamp| stamp.moment().unwrap());
            assert_eq!(moment, time::parse(iso, None).unwrap(), "{text}");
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
            ("07-04 15:06:07.089", "  170  239 D Window"),
        ] {
            let line = format!("{text}{rest}");
            assert_eq!(
                first(line.as_bytes()).unwrap().span,
                0..text.len(),
                "{line}"
            );
        }
    }
}
