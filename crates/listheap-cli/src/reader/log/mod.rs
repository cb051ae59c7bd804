//! Logs: a timestamp somewhere in each entry's line, and other lines between the entries.

mod detect;
mod entry;
mod table_signs;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use regex::bytes::Regex;

use super::decode::{cell_text, quoted};
use super::lines::{Lines, is_blank};
use super::tally::Tally;
use super::value::Column;
use super::value::time::{Clock, DAY, HOUR, Moment};
use crate::terminal::{self, counted};
pub(super) use detect::detect;
use entry::{Entry, Finder, Place, has_clock, plain_text};

/// How a log writes the timestamps of its entries, and where.
pub(super) struct Log<'a> {
    finder: Finder<'a>,
    place: Place,
    /// The words that entries are known to start with. After one, the place may vary, as it does
    /// behind a thread's name with spaces in it.
    first_words: BTreeSet<Vec<u8>>,
}

/// The lines that are no entries.
#[derive(Default)]
struct Skipped {
    all: Tally,
    /// Those with a time, as in an exception's message.
    timed: Tally,
    /// How many of those may as well be entries of another kind.
    rivals: u64,
}

/// In a log whose entries start with their time, one that starts later than this is in a message.
const START_BYTES: usize = 32;

impl Log<'_> {
    fn is_entry(&self, entry: &Entry) -> bool {
        entry.place() == self.place || self.first_words.contains(entry.first_word())
    }

    fn skip(&self, line: &[u8], number: u64, has_stamp: bool, skipped: &mut Skipped) {
        skipped.all.add(number);
        if matches!(line[0], b'\t' | b'#') || !(has_stamp || has_clock(line)) {
            return;
        }
        skipped.timed.add(number);
        let is_early =
            self.place != Place::START || has_clock(&line[..line.len().min(START_BYTES)]);
        skipped.rivals += u64::from(line[0] != b' ' && is_early);
    }

    pub(super) fn read(&self, mut lines: Lines, column: &mut Column) -> Result<()> {
        let (mut buffer, mut days) = (Vec::new(), Days::default());
        let (mut entries, mut example) = (0, None);
        let mut skipped = Skipped::default();
        while lines.read(&mut buffer)? {
            let (line, number) = (plain_text(&mut buffer), lines.number);
            let entry = match self.finder.find(line) {
                Some(entry) if self.is_entry(&entry) => entry,
                _ if is_blank(line) => continue,
                stray => {
                    self.skip(line, number, stray.is_some(), &mut skipped);
                    continue;
                }
            };
            entry.check_end(number)?;
            match &entry.stamp {
                Some(stamp) => {
                    let moment = stamp.moment().map(|moment| days.place(moment));
                    column.push_moment(moment, entry.text(), number)?;
                }
                None => column.push(entry.text(), number)?,
            }
            entries += 1;
            example.get_or_insert_with(|| {
                format!("{} on line {number}", quoted(&cell_text(entry.text())))
            });
        }

        let example = example.unwrap_or_default();
        let elsewhere = skipped
            .timed
            .describe("line", "with a time in another place or form");
        ensure!(
            skipped.rivals <= entries,
            "it has {} such as {example}, but {}; say which to take with --pattern",
            counted(entries, "timestamp"),
            elsewhere.unwrap_or_default()
        );
        let skipped = skipped.all.describe("line", "without one");
        terminal::report(
            "note",
            format_args!(
                "read as a log with {} timestamps, such as {example}{}{}",
                self.finder.name(),
                if days.has_turned {
                    "; a step back of over 12 hours is taken as a new day"
                } else {
                    ""
                },
                skipped
                    .map(|lines| format!("; skipped {lines}"))
                    .unwrap_or_default()
            ),
        );
        if let Some(lines) = elsewhere {
            terminal::report(
                "warning",
                format_args!(
                    "among those skipped: {lines}; if such lines are entries, use --pattern"
                ),
            );
        }
        Ok(())
    }
}

/// Counts the midnights of a log whose times have no date.
#[derive(Default)]
struct Days {
    latest: Option<i128>,
    has_turned: bool,
}

impl Days {
    fn place(&mut self, mut moment: Moment) -> Moment {
        if moment.clock == Clock::TimeOfDay {
            let earliest = self.latest.unwrap_or(moment.nanoseconds) - i128::from(12 * HOUR);
            let time = earliest + (moment.nanoseconds - earliest).rem_euclid(DAY.into());
            self.has_turned |= time != moment.nanoseconds;
            self.latest = Some(time);
            moment.nanoseconds = time;
        }
        moment
    }
}

/// Takes from each line that matches `pattern` its first group, or the whole match.
pub(super) fn read_by_pattern(
    mut lines: Lines,
    pattern: &Regex,
    column: &mut Column,
) -> Result<()> {
    let group = usize::from(pattern.captures_len() > 1);
    let mut groups = pattern.capture_locations();
    let mut find = |line: &[u8]| {
        pattern
            .captures_read(&mut groups, line)
            .and_then(|_| groups.get(group))
    };
    let (mut line, mut skipped, mut matched) = (Vec::new(), Tally::default(), false);
    while lines.read(&mut line)? {
        if let Some((start, end)) = find(&line) {
            column.push(&line[start..end], lines.number)?;
        } else if str::from_utf8(&line).is_err()
            // A dot does not match a letter of a legacy code page.
            && let text = cell_text(&line)
            && let Some((start, end)) = find(text.as_bytes())
        {
            column.push(&text.as_bytes()[start..end], lines.number)?;
        } else {
            if !is_blank(&line) {
                skipped.add(lines.number);
            }
            continue;
        }
        matched = true;
    }
    ensure!(matched, "no line matches --pattern");
    if let Some(lines) = skipped.describe("line", "with no match") {
        terminal::report("note", format_args!("skipped {lines}"));
    }
    Ok(())
}
