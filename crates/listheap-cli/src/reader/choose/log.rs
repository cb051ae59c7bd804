//! Chooses the time in each line of a log, and the form and place that its entries have in common.

use std::collections::BTreeMap;

use anyhow::{Result, bail};

use super::may_name_an_epoch;
use crate::reader::cell_text;
use crate::reader::syntax::clean::Line;
use crate::reader::syntax::log_line::{Finder, Found, Place, has_clock};
use crate::reader::syntax::time::SECOND;
use crate::reader::syntax::{Notation, stamp, trimmed};

/// The time of a log's entry is among the first so many in its line.
const MAX_TIMES_IN_LINE: usize = 8;

/// A line of the sample that has a time.
pub(crate) struct Entry<'a> {
    /// Among the lines of the sample.
    pub(crate) index: usize,
    pub(crate) time: Found<'a>,
    pub(crate) rival: Option<Box<Found<'a>>>,
}

/// The lines with a timestamp of the commonest form and place.
pub(crate) fn entries<'a>(
    lines: &'a [Line],
    finder: &Finder,
    notation: &Notation,
) -> Vec<Entry<'a>> {
    let found = Vec::from_iter(lines.iter().enumerate().filter_map(|(index, line)| {
        let (time, rival) = in_line(&line.text, finder)?;
        let rival = rival.map(Box::new);
        Some(Entry { index, time, rival })
    }));
    // A line that is one value is a table's, and so are the values of a single row. But a comma
    // before three digits is log4j's.
    let has_millis = |entry: &Entry| matches!(entry.time.fraction(), [b',', _, _, _]);
    let is_log4j = found.len() == lines.len() && found.iter().all(has_millis);
    let is_alone = found.len() == 1;
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for entry in found {
        let text = cell_text(entry.time.line);
        let is_row = || {
            let has_message = entry.time.after().trim_ascii().contains(&b' ');
            (!has_message && notation.is_value(trimmed(&text)))
                || (is_alone && text.split_whitespace().all(|word| notation.is_value(word)))
        };
        // Except in MySQL's slow log, what starts with `#` is a comment.
        let is_comment = text.starts_with('#') && !text.starts_with("# Time: ");
        if !is_comment && (is_log4j || !is_row()) {
            let kind = (entry.time.place(), entry.time.form());
            groups.entry(kind).or_default().push(entry);
        }
    }
    // An entry may be followed by several lines with times in them. Of equals, the first wins.
    let strength = |group: &Vec<Entry>| {
        let Entry { index, time, .. } = &group[0];
        let weight = match time.place() {
            Place::Words { is_indented, .. } if is_indented => 0,
            place if place == Place::START && !time.is_epoch() => 3,
            _ if time.line[0].is_ascii_whitespace() && time.first_word().starts_with(b"\"") => 0,
            _ => 1,
        };
        (weight * group.len(), group.len(), usize::MAX - index)
    };
    let strongest = groups.into_values().max_by_key(strength);
    strongest.unwrap_or_default()
}

/// Chooses among the times of a log's line. Returns the line's own time, and any rival.
fn in_line<'a>(line: &'a [u8], finder: &Finder) -> Option<(Found<'a>, Option<Found<'a>>)> {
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
pub(crate) fn sure_time(line: &[u8]) -> Option<Found<'_>> {
    let unindented = Some(line).filter(|line| !line[0].is_ascii_whitespace())?;
    let (time, _) = in_line(unindented, &Finder::AnyForm)?;
    (time.place() == Place::START || time.has_conventional_name()).then_some(time)
}

/// Refuses a log if most of its `entries` have a rival. Two times that keep step are one time written
/// twice, and are accepted.
pub(crate) fn refuse_rivals(entries: &[Entry], lines: &[Line]) -> Result<()> {
    let contested = Vec::from_iter(
        entries
            .iter()
            .filter_map(|it| Some((lines[it.index].number, &it.time, it.rival.as_deref()?))),
    );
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
    if contested.len() * 2 <= entries.len() || in_step >= steps - steps / 100 {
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
