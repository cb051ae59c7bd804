//! Which of a record's times is the record's own: one rule for columns, fields and keys.

use super::Options;
use super::value::stamp::{self, Form};
use super::value::time::{self, Clock, DAY, HOUR, Moment, SECOND};

/// What programs call the time of a record.
const CONVENTIONAL: [&str; 7] = [
    "ts",
    "time",
    "timestamp",
    "@timestamp",
    "@t",
    "_time",
    "__realtime_timestamp",
];
/// Last words of a name that say that its number is no time, however many digits it has.
const COUNTS: [&str; 9] = [
    "id", "seq", "size", "bytes", "length", "count", "offset", "hash", "phone",
];

/// How much of a time a value gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Stamp,
    /// A number that fits a count of seconds to nanoseconds since 1970.
    Epoch,
    Date,
    TimeOfDay,
}

impl Kind {
    /// The kind of `text`, which stands under `name`, if it may be a time at all.
    pub(super) fn of(name: &str, text: &str, options: &Options) -> Option<Self> {
        if let Some(format) = options.date_format.as_deref() {
            return time::parse(text, Some(format)).ok().map(|_| Self::Stamp);
        }
        if Form::Epoch.whole(text.as_bytes()).is_some() {
            return may_name_an_epoch(name).then_some(Self::Epoch);
        }
        let clock = match stamp::whole(text.as_bytes()) {
            Some(stamp) => stamp.clock(),
            None => match time::parse(text, None) {
                Ok(moment) => moment?.clock,
                // A date whose day and month are in doubt is still a rival.
                Err(_) => time::looks_like_date(text).then_some(Clock::Dated)?,
            },
        };
        Some(match clock {
            Clock::TimeOfDay => Self::TimeOfDay,
            _ if text.contains([':', 'T']) || text.len() > "0000-00-00".len() => Self::Stamp,
            _ => Self::Date,
        })
    }
}

pub(super) fn is_conventional(name: &str) -> bool {
    CONVENTIONAL
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known))
}

pub(super) fn may_name_an_epoch(name: &str) -> bool {
    // A word starts after a mark, or at a capital that follows a small letter.
    let bytes = name.as_bytes();
    let starts_word = |&at: &usize| {
        !bytes[at - 1].is_ascii_alphanumeric()
            || (bytes[at - 1].is_ascii_lowercase() && bytes[at].is_ascii_uppercase())
    };
    let last = &bytes[(1..bytes.len()).rfind(starts_word).unwrap_or(0)..];
    !COUNTS
        .iter()
        .any(|count| last.eq_ignore_ascii_case(count.as_bytes()))
}

/// The time that `text` gives, if it has a [`Kind`].
pub(super) fn moment(text: &str, options: &Options) -> Option<Moment> {
    let bytes = text.as_bytes();
    match Form::Epoch.whole(bytes).or_else(|| stamp::whole(bytes)) {
        Some(stamp) => stamp.moment().ok(),
        None => time::parse(text, options.date_format.as_deref()).ok()?,
    }
}

/// What an epoch or a bare date is to a written timestamp of the same record.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// The same time once more.
    Repeat,
    /// Less likely than the written one to be the record's time.
    Unlikely,
    Rival,
}

/// Judges `other` by the `pairs` of its time and that of `written` in each record, and by which leads.
pub(super) fn standing<T>(
    other: &Candidate<T>,
    written: &Candidate<T>,
    pairs: &[(Moment, Moment)],
    other_leads: bool,
) -> Standing {
    let (second, hour, day) = (i128::from(SECOND), i128::from(HOUR), i128::from(DAY));
    let gap = |(other, written): &(Moment, Moment)| {
        (other.instant().div_euclid(second) - written.instant().div_euclid(second)).abs() * second
    };
    let is_same = |pair: &(Moment, Moment)| match (other.kind, pair.1.offset) {
        (Kind::Date, _) => (0..day).contains(&(pair.1.nanoseconds - pair.0.nanoseconds)),
        (_, Some(_)) => gap(pair) == 0,
        // They are apart by the offset that is not written.
        (_, None) => gap(pair) <= 14 * hour && gap(pair) % (hour / 4) == 0,
    };
    let is_named = is_conventional(&other.name);
    let outranks = is_named && !is_conventional(&written.name);
    let has_fraction = pairs.iter().any(|pair| pair.0.nanoseconds % second != 0);
    if !pairs.is_empty() && pairs.iter().all(is_same) && !(outranks && has_fraction) {
        return Standing::Repeat;
    }
    // An id stays the same, or is scattered over the decades.
    let instants = || pairs.iter().map(|pair| pair.0.instant());
    let span = instants().max().unwrap_or(0) - instants().min().unwrap_or(0);
    let runs_like_a_clock = (1..366 * day).contains(&span);
    let is_likely = runs_like_a_clock || pairs.iter().any(|pair| gap(pair) < 366 * day);
    let is_rival = match other.kind {
        Kind::Date => outranks,
        _ => is_named || (other_leads && is_likely),
    };
    if is_rival {
        Standing::Rival
    } else {
        Standing::Unlikely
    }
}

/// A column or a field that holds times.
pub(super) struct Candidate<T> {
    pub(super) place: T,
    pub(super) name: String,
    pub(super) kind: Kind,
}

pub(super) struct Chosen<'a, T> {
    pub(super) time: &'a Candidate<T>,
    /// What gives the day, if `time` is only a time of day.
    pub(super) date: Option<&'a Candidate<T>>,
}

/// Takes the only time, or the only one with a conventional name. Anything else is the user's to say.
pub(super) fn choose<T>(candidates: &[Candidate<T>]) -> Option<Chosen<'_, T>> {
    let such = |test: fn(&Candidate<T>) -> bool| {
        Vec::from_iter(candidates.iter().filter(|each| test(each)))
    };
    let dates = such(|each| each.kind == Kind::Date);
    let time = match (candidates, &such(|each| is_conventional(&each.name))[..]) {
        ([time], _) | (_, &[time]) if time.kind != Kind::Date || candidates.len() == 1 => time,
        ([date, time] | [time, date], _)
            if (date.kind, time.kind) == (Kind::Date, Kind::TimeOfDay) =>
        {
            time
        }
        (_, &[time]) => time,
        _ => return None,
    };
    let date = match (time.kind, &dates[..]) {
        (Kind::TimeOfDay, &[date]) => Some(date),
        // Another candidate may hold its day.
        (Kind::TimeOfDay, _) if candidates.iter().any(|each| each.kind != Kind::TimeOfDay) => {
            return None;
        }
        _ => None,
    };
    Some(Chosen { time, date })
}
