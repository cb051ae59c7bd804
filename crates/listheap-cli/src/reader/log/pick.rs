//! Which of the times in a line of the sample is the line's own.

use anyhow::{Result, bail};

use super::clean::Line;
use super::entry::{Entry, Finder, Place, has_clock};
use super::field::name_before;
use crate::reader::choice::{is_conventional, may_name_an_epoch};
use crate::reader::decode::{cell_text, quoted};
use crate::reader::value::stamp::{self, Form};
use crate::reader::value::time::SECOND;

/// The time of an entry is among the first so many in its line.
const MAX_CANDIDATES: usize = 8;

pub(super) struct Pick<'a> {
    /// Among the lines of the sample.
    pub(super) index: usize,
    pub(super) entry: Entry<'a>,
    /// Another time, over which neither its name nor its place sets it.
    pub(super) rival: Option<Entry<'a>>,
}

impl Entry<'_> {
    fn name(&self) -> Option<String> {
        let name = name_before(self.before()).filter(|name| !name.is_empty())?;
        Some(cell_text(name).into_owned())
    }

    pub(super) fn is_epoch(&self) -> bool {
        self.stamp
            .as_ref()
            .is_some_and(|stamp| stamp.form == Form::Epoch)
    }

    fn is_named_as_the_time(&self) -> bool {
        self.name().is_some_and(|name| is_conventional(&name))
    }

    /// Whether it follows a plain word, as in `valid until ...`.
    pub(super) fn is_in_a_sentence(&self) -> bool {
        let before = self.before().trim_ascii_end();
        let mut words = before
            .strip_suffix(b":")
            .unwrap_or(before)
            .rsplit(|byte| b" \"".contains(byte));
        let is_plain = |word: &[u8]| {
            word.len() > 1
                && word.iter().all(u8::is_ascii_alphabetic)
                && word[1].is_ascii_lowercase()
        };
        self.name().is_none() && words.next().is_some_and(is_plain)
    }

    /// Any long number fits an epoch, so one counts only where a time would stand.
    fn may_be_a_time(&self) -> bool {
        match self.name() {
            _ if !self.is_epoch() => true,
            Some(name) => may_name_an_epoch(&name),
            None => {
                self.place().is_leading()
                    && may_name_an_epoch(&cell_text(self.before()))
                    && self
                        .line
                        .iter()
                        .any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
            }
        }
    }

    /// Whether it is an epoch with another number one space on: a row of numbers, or a time in two parts.
    pub(super) fn starts_a_row(&self) -> bool {
        let mut words = self.after().split(|&byte| byte == b' ');
        let is_number = |word: &[u8]| !word.is_empty() && word.iter().all(u8::is_ascii_digit);
        self.is_epoch() && self.before().is_empty() && words.nth(1).is_some_and(is_number)
    }
}

pub(super) fn pick<'a>(index: usize, line: &'a [u8], format: Option<&str>) -> Option<Pick<'a>> {
    let mut times: Vec<Entry> = match format {
        Some(format) => {
            let first = Finder::Format(format).find(line)?;
            let second = Finder::Format(format).find_from(line, first.span.end);
            [first].into_iter().chain(second).collect()
        }
        None => {
            let all = stamp::all(line).map(|stamp| Entry::of(line, stamp));
            all.take(MAX_CANDIDATES)
                .filter(Entry::may_be_a_time)
                .collect()
        }
    };
    let first = times.first()?;
    let leads = match first.name() {
        None if first.is_epoch() => {
            // A number just before a written time is as likely to be an id.
            let is_apart = |next: &Entry| {
                line[first.span.end..next.span.start]
                    .iter()
                    .any(u8::is_ascii_alphabetic)
            };
            first.place() == Place::START && times.get(1).is_none_or(is_apart)
        }
        None => first.place().is_leading(),
        Some(_) => false,
    };
    let opens_line = first
        .name()
        .is_some_and(|name| line.starts_with(name.as_bytes()))
        && !first.is_epoch();
    let written = times.iter().position(|time| !time.is_epoch());
    let bare = written.filter(|&at| times[at].name().is_none() && !times[at].is_in_a_sentence());
    let named = times.iter().position(Entry::is_named_as_the_time);
    // A logger's own time stands bare among the fields, or has a name of its own.
    let own = match (leads, named.into_iter().chain(bare).min()) {
        (true, _) => 0,
        (false, decided) => decided.or(written).unwrap_or(0),
    };
    let is_sure = leads || named == Some(own) || (opens_line && own == 0);
    let is_rival = |&(at, other): &(usize, &Entry)| match bare == Some(own) {
        _ if is_sure || at == own => false,
        true => at < own && other.name().is_none(),
        false if at < own => true,
        false if other.is_epoch() => other.name().is_some(),
        false => times[own].name().is_none() || !other.is_in_a_sentence(),
    };
    let rival = times
        .iter()
        .enumerate()
        .find(is_rival)
        .map(|(_, rival)| rival.clone());
    let entry = times.remove(own);
    // If an earlier word is a time in some unknown form, that is the entry's.
    let mut earlier = entry.before().split(u8::is_ascii_whitespace);
    let is_second = earlier.any(|word| word.len() < 20 && has_clock(word));
    let is_only_a_number = entry.is_epoch() && entry.name().is_some();
    if !entry.is_named_as_the_time() && (is_second || is_only_a_number) {
        return None;
    }
    Some(Pick {
        index,
        entry,
        rival,
    })
}

/// The time that starts `line` or has a conventional name in it, whatever the other lines are like.
pub(super) fn sure_time(line: &[u8]) -> Option<Entry<'_>> {
    let entry = pick(
        0,
        Some(line).filter(|line| !line[0].is_ascii_whitespace())?,
        None,
    )?
    .entry;
    (entry.place() == Place::START || entry.is_named_as_the_time()).then_some(entry)
}

pub(in crate::reader) fn has_sure_time(line: &Line) -> bool {
    sure_time(&line.text).is_some()
}

/// Refuses a log in which most entries have a rival, unless that is the same time written twice.
pub(super) fn refuse_rivals(picks: &[Pick], lines: &[Line]) -> Result<()> {
    let contested = Vec::from_iter(
        picks
            .iter()
            .filter_map(|pick| Some((pick, pick.rival.as_ref()?))),
    );
    let instant = |entry: &Entry| Some(entry.stamp.as_ref()?.moment().ok()?.instant());
    let gap = |(pick, rival): &(&Pick, &Entry)| Some(instant(&pick.entry)? - instant(rival)?);
    let keep_step = contested.windows(2).filter(|pair| {
        gap(&pair[0])
            .zip(gap(&pair[1]))
            .is_some_and(|(a, b)| (a - b).abs() < SECOND.into())
    });
    let is_in_order = |pair: &&[(&Pick, &Entry)]| {
        let order = |a, b| instant(a).cmp(&instant(b));
        let (own, other) = (
            order(&pair[0].0.entry, &pair[1].0.entry),
            order(pair[0].1, pair[1].1),
        );
        // The coarser of the two may tie where the other does not.
        own == other || other.is_eq()
    };
    // A change of summer time or of the year parts them now and then.
    let steps = contested.len().saturating_sub(1);
    if contested.len() * 2 <= picks.len()
        || keep_step.filter(is_in_order).count() >= steps - steps / 100
    {
        return Ok(());
    }
    let (pick, rival) = contested[0];
    let describe = |entry: &Entry| match entry.name() {
        Some(name) => format!("{} (--column {name})", quoted(&cell_text(entry.text()))),
        None => quoted(&cell_text(entry.text())),
    };
    bail!(
        "line {}: it has several timestamps, {} and {}; choose a named one with --column, or any with --pattern",
        lines[pick.index].number,
        describe(&pick.entry),
        describe(rival)
    )
}
