//! Chooses the time among a table's columns, or among the fields of JSON Lines.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};

use super::Kind;
use crate::reader::syntax::columns::{MAX_LISTED, list};
use crate::reader::syntax::log_line::is_conventional;
use crate::reader::syntax::time::{DAY, HOUR, Moment, SECOND};
use crate::reader::{Remarks, quoted};

/// A column or a field that holds times.
#[derive(Clone)]
pub(crate) struct Candidate {
    /// How many columns or fields come before it.
    pub(crate) index: usize,
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// Its times in the sample, each with its line, in the order of the lines.
    pub(crate) times: Vec<(u64, Moment)>,
}

/// Chooses among columns or fields. Returns the time, and what gives its date if it has none.
pub(crate) fn among_fields(all: &[Candidate]) -> Option<(&Candidate, Option<&Candidate>)> {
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
enum Relation {
    /// The same time once more.
    Repeat,
    /// Less likely than the written one to be the record's time.
    Unlikely,
    Rival,
}

/// Compares the times of `other` with those of `written`, record by record.
fn relation(other: &Candidate, written: &Candidate) -> Relation {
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

/// What a sample shows of one field of JSON Lines.
#[derive(Default)]
pub(crate) struct JsonField {
    /// How many fields came before it.
    pub(crate) index: usize,
    pub(crate) values: usize,
    /// How many of its values look like times.
    pub(crate) count: usize,
    /// The kind of its first time, and the line of that.
    pub(crate) first: Option<(Kind, u64)>,
    pub(crate) times: Vec<(u64, Moment)>,
}

impl JsonField {
    pub(crate) fn candidate(&self, path: &str) -> Option<Candidate> {
        // A field of numbers is no time just because a few of them fit an epoch.
        let is_time = |kind| kind != Kind::Epoch || self.count * 2 > self.values;
        Some(Candidate {
            index: self.index,
            name: path.to_owned(),
            kind: self.first.filter(|first| is_time(first.0))?.0,
            times: self.times.clone(),
        })
    }
}

/// Returns the field of the time, and the name of the field of its date if that stands apart.
pub(crate) fn among_json_fields(
    fields: &BTreeMap<String, JsonField>,
    all_paths: &str,
    remarks: &mut Remarks,
) -> Result<(Candidate, Option<String>)> {
    let mut all = Vec::from_iter(fields.iter().filter_map(|(path, it)| it.candidate(path)));
    let line_of = |time: &Candidate| fields[&time.name].first.map(|(_, line)| line);
    let first_line = all.iter().filter_map(line_of).min();
    let is_in_first = |time: &Candidate| line_of(time) == first_line;
    // A time that only a few later objects have is no rival to the one that they all have.
    let most = fields.values().map(|field| field.count).max().unwrap_or(0);
    all.retain(|it| {
        is_in_first(it) || fields[&it.name].count * 2 > most || is_conventional(&it.name)
    });
    let (mut rivals, mut unlikely) = (Vec::new(), Vec::new());
    for time in &all {
        let is_lesser = matches!(time.kind, Kind::Epoch | Kind::Date);
        let written = all
            .iter()
            .filter(|all| is_lesser && all.kind == Kind::Stamp);
        match written.take(MAX_LISTED).map(|it| relation(time, it)).min() {
            Some(Relation::Repeat) => {}
            Some(Relation::Unlikely) => unlikely.push(quoted(&time.name)),
            Some(Relation::Rival) | None => rivals.push(time.clone()),
        }
    }
    ensure!(
        !rivals.is_empty(),
        "it is JSON Lines; choose a field with --column: {all_paths}"
    );
    // If that leaves a doubt, the first object with a time decides, unless it has several itself.
    let (first, later): (Vec<_>, _) = rivals.iter().cloned().partition(is_in_first);
    let chosen = among_fields(&rivals);
    let Some((time, date)) = chosen.or_else(|| among_fields(&first)) else {
        let names = list(rivals.iter().map(|time| quoted(&time.name)));
        bail!("it is JSON Lines with several timestamps; choose one with --column: {names}");
    };
    let name = quoted(&time.name);
    if chosen.is_none() {
        unlikely.extend(later.iter().map(|time| quoted(&time.name)));
    }
    if chosen.is_none() || !(unlikely.is_empty() || is_conventional(&time.name)) {
        let others = list(unlikely.into_iter());
        remarks.warn(format!(
            "the time is taken from {name}, though {others} may hold one too; --column chooses"
        ));
    }
    remarks.note(format!(
        "read as JSON Lines, by the timestamp in the field {name}"
    ));
    Ok((time.clone(), date.map(|date| date.name.clone())))
}
