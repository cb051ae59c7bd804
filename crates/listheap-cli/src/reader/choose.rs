//! Chooses which of a record's times is the record's own.
//!
//! The only time wins, or else the only one with a conventional name, such as `ts`. In a log, a time
//! may have no name, and then its place counts too. A *rival* is another time that these rules
//! cannot rule out. A file with rivals is refused, and the user has to choose.

use anyhow::{Result, bail};

use super::syntax::log_line::{Finder, Found, Place, has_clock, is_conventional};
use super::syntax::stamp::{self, Form};
use super::syntax::time::{self, Clock, DAY, HOUR, Moment, SECOND};
use super::text::cell_text;

/// Last words of a name that say that its number is no time, however many digits it has.
const COUNTS: &str = "id seq size bytes length count offset hash phone";
/// The time of a log's entry is among the first so many in its line.
const MAX_TIMES_IN_LINE: usize = 8;

/// How much of a time a value gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// A date and a time of day.
    Stamp,
    /// A number that fits a count of seconds to nanoseconds since 1970.
    Epoch,
    Date,
    TimeOfDay,
}

impl Kind {
    /// The kind of `text`, which stands under `name`, and its time unless that is in doubt.
    pub(super) fn of(
        name: &str,
        text: &str,
        format: Option<&str>,
    ) -> Option<(Self, Option<Moment>)> {
        if format.is_some() {
            return Some((Self::Stamp, time::parse(text, format).ok()?));
        }
        if !text.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if let Some(epoch) = Form::Epoch.whole(text.as_bytes()) {
            return may_name_an_epoch(name).then(|| (Self::Epoch, epoch.moment().ok()));
        }
        let (clock, moment) = match stamp::whole(text.as_bytes()) {
            Some(stamp) => (stamp.clock(), stamp.moment().ok()),
            None => match time::parse(text, None) {
                Ok(moment) => (moment?.clock, moment),
                // A date whose day and month are in doubt is still a rival.
                Err(_) => time::looks_like_date(text).then_some((Clock::Dated, None))?,
            },
        };
        let kind = match clock {
            Clock::TimeOfDay => Self::TimeOfDay,
            _ if text.contains([':', 'T']) || text.len() > "0000-00-00".len() => Self::Stamp,
            _ => Self::Date,
        };
        Some((kind, moment))
    }
}

/// The words of a name, in small letters. One starts after a mark, or at a capital after a small letter.
pub(super) fn words(name: &str) -> impl Iterator<Item = String> {
    let is_same_word = |a: &u8, b: &u8| {
        a.is_ascii_alphanumeric()
            && b.is_ascii_alphanumeric()
            && !(a.is_ascii_lowercase() && b.is_ascii_uppercase())
    };
    let words = name.as_bytes().chunk_by(is_same_word);
    let words = words.filter(|word| word[0].is_ascii_alphanumeric());
    words.map(|word| cell_text(word).to_ascii_lowercase())
}

fn may_name_an_epoch(name: &str) -> bool {
    let is_count = |word: String| COUNTS.split(' ').any(|count| count == word);
    !words(name).last().is_some_and(is_count)
}

/// Whether `line` has anything like a time or a date, in any form or place.
pub(super) fn has_any_time(line: &[u8]) -> bool {
    let is_time = |word| Kind::of("", word, None).is_some();
    let is_gap = |c: char| c.is_whitespace() || ",;|\"=[]".contains(c);
    let text = cell_text(line);
    has_clock(line) || stamp::all(line).next().is_some() || text.split(is_gap).any(is_time)
}

/// A column or a field that holds times.
#[derive(Clone)]
pub(super) struct Candidate {
    /// How many columns or fields come before it.
    pub(super) index: usize,
    pub(super) name: String,
    pub(super) kind: Kind,
    /// Its times in the sample, each with its line, in the order of the lines.
    pub(super) times: Vec<(u64, Moment)>,
}

/// Chooses among columns or fields. Returns the time, and what gives its date if it has none.
pub(super) fn among_fields(all: &[Candidate]) -> Option<(&Candidate, Option<&Candidate>)> {
    let named = Vec::from_iter(all.iter().filter(|each| is_conventional(&each.name)));
    let dates = Vec::from_iter(all.iter().filter(|each| each.kind == Kind::Date));
    let time = match (all, &named[..]) {
        ([time], _) => time,
        (_, &[time]) if time.kind != Kind::Date => time,
        ([date, time] | [time, date], _)
            if (date.kind, time.kind) == (Kind::Date, Kind::TimeOfDay) =>
        {
            time
        }
        (_, &[time]) => time,
        _ => return None,
    };
    match (time.kind, &dates[..]) {
        (Kind::TimeOfDay, &[date]) => Some((time, Some(date))),
        // Another candidate may hold its day.
        (Kind::TimeOfDay, _) if all.iter().any(|each| each.kind != Kind::TimeOfDay) => None,
        _ => Some((time, None)),
    }
}

/// What an epoch or a bare date is to a written timestamp of the same record.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relation {
    /// The same time once more.
    Repeat,
    /// Less likely than the written one to be the record's time.
    Unlikely,
    Rival,
}

/// Compares the times of `other` with those of `written`, record by record.
pub(super) fn relation(other: &Candidate, written: &Candidate) -> Relation {
    let pairs = Vec::from_iter(other.times.iter().filter_map(|&(line, own)| {
        let index = written.times.binary_search_by_key(&line, |time| time.0);
        Some((own, written.times[index.ok()?].1))
    }));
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
        return Relation::Repeat;
    }
    // An id stays the same, or is scattered over the decades.
    let instants = || pairs.iter().map(|pair| pair.0.instant());
    let span = instants().max().unwrap_or(0) - instants().min().unwrap_or(0);
    let runs_like_a_clock = (1..366 * day).contains(&span);
    let is_likely = runs_like_a_clock || pairs.iter().any(|pair| gap(pair) < 366 * day);
    match other.kind {
        Kind::Date if outranks => Relation::Rival,
        Kind::Epoch if is_named || (other.index < written.index && is_likely) => Relation::Rival,
        _ => Relation::Unlikely,
    }
}

/// Chooses among the times of a log's line. Returns the line's own time, and any rival.
pub(super) fn in_line<'a>(
    line: &'a [u8],
    finder: &Finder,
) -> Option<(Found<'a>, Option<Found<'a>>)> {
    let mut times: Vec<Found> = match finder {
        Finder::Format(_) => {
            let first = finder.find(line)?;
            let second = finder.find_from(line, first.span.end);
            [first].into_iter().chain(second).collect()
        }
        _ => {
            let all = stamp::all(line).map(|stamp| Found::of(line, stamp));
            let mut all = all.take(MAX_TIMES_IN_LINE).filter(may_be_a_time);
            let first = all.next()?;
            // Nothing outranks a written time in a leading place, so the rest need not be searched.
            if !first.is_epoch() && first.name().is_none() && first.place().is_leading() {
                return Some((first, None));
            }
            [first].into_iter().chain(all).collect()
        }
    };
    let first = times.first()?;
    // A number just before a written time is as likely to be an id.
    let between = |next: &Found| &line[first.span.end..next.span.start];
    let is_apart = |next| between(next).iter().any(u8::is_ascii_alphabetic);
    let leads = match first.is_epoch() {
        true => first.place() == Place::START && times.get(1).is_none_or(is_apart),
        false => first.name().is_none() && first.place().is_leading(),
    };
    let starts_line = |name: String| line.starts_with(name.as_bytes());
    let opens_line = first.name().is_some_and(starts_line) && !first.is_epoch();
    let written = times.iter().position(|time| !time.is_epoch());
    let bare = written.filter(|&at| times[at].name().is_none() && !times[at].is_in_a_sentence());
    let named = times.iter().position(Found::has_conventional_name);
    // A logger's own time stands bare among the fields, or has a conventional name.
    let own = match (leads, named.into_iter().chain(bare).min()) {
        (true, _) => 0,
        (false, decided) => decided.or(written).unwrap_or(0),
    };
    let is_sure = leads || named == Some(own) || (opens_line && own == 0);
    let is_rival = |&at: &usize| match bare == Some(own) {
        _ if is_sure || at == own => false,
        true => at < own && times[at].name().is_none(),
        false if at < own => true,
        false if times[at].is_epoch() => times[at].name().is_some(),
        false => times[own].name().is_none() || !times[at].is_in_a_sentence(),
    };
    let rival = (0..times.len()).find(is_rival).map(|at| times[at].clone());
    let time = times.remove(own);
    // If an earlier word is a time in some unknown form, that is the line's own.
    let mut earlier = time.before().split(u8::is_ascii_whitespace);
    let is_second = earlier.any(|word| word.len() < 20 && has_clock(word));
    let is_only_a_number = time.is_epoch() && time.name().is_some();
    (time.has_conventional_name() || !(is_second || is_only_a_number)).then_some((time, rival))
}

/// Any long number fits an epoch, so one counts only where a time would stand.
fn may_be_a_time(time: &Found) -> bool {
    let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    match time.name() {
        _ if !time.is_epoch() => true,
        Some(name) => may_name_an_epoch(&name),
        None => {
            time.place().is_leading()
                && may_name_an_epoch(&cell_text(time.before()))
                && time.line.iter().any(is_letter)
        }
    }
}

/// The time that starts `line` or has a conventional name in it, whatever the other lines are like.
pub(super) fn sure_time(line: &[u8]) -> Option<Found<'_>> {
    let unindented = Some(line).filter(|line| !line[0].is_ascii_whitespace())?;
    let (time, _) = in_line(unindented, &Finder::AnyForm)?;
    (time.place() == Place::START || time.has_conventional_name()).then_some(time)
}

/// Refuses a log if most of its `entries` are among the `contested`, each a line number, the line's
/// time and its rival. Two times that keep step are one time written twice, and are accepted.
pub(super) fn refuse_rivals(contested: &[(u64, &Found, &Found)], entries: usize) -> Result<()> {
    let instant = |time: &Found| Some(time.moment()?.instant());
    let both = |&(_, own, rival): &(u64, &Found, &Found)| instant(own).zip(instant(rival));
    let keeps_step = |pair: &&[_]| {
        both(&pair[0]).zip(both(&pair[1])).is_some_and(|(a, b)| {
            let (own, other) = (b.0 - a.0, b.1 - a.1);
            // The coarser of the two may tie where the other does not.
            (own - other).abs() < SECOND.into() && (own.signum() == other.signum() || other == 0)
        })
    };
    // A change of summer time or of the year parts them now and then.
    let steps = contested.len().saturating_sub(1);
    let in_step = contested.windows(2).filter(keeps_step).count();
    if contested.len() * 2 <= entries || in_step >= steps - steps / 100 {
        return Ok(());
    }
    let (line, own, rival) = contested[0];
    let [own, rival] = [own, rival].map(|time| match time.name() {
        Some(name) => format!("{} (--column {name})", time.quoted()),
        None => time.quoted(),
    });
    bail!(
        "line {line}: it has several timestamps, {own} and {rival}; choose a named one with --column, or any with --pattern"
    )
}
