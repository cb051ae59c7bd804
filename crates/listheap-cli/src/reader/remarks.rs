//! Notes and warnings about a file, as values. The command decides which to print, and when.

use std::fmt::Display;

use crate::terminal::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    /// How the file was read.
    Note,
    /// A doubt that bears on the order of the values.
    Warning,
    /// A doubt that matters only if lines are moved, or merged with those of another file.
    WarningIfMoved,
    /// A warning that only names lines without a value. The command adds what it does with them.
    NoValue,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Remark {
    pub(crate) level: Level,
    pub(crate) text: String,
    /// What it is about, which stays the same while its counts grow.
    topic: String,
}

#[derive(Debug, Default)]
pub(crate) struct Remarks(pub(crate) Vec<Remark>);

impl Remarks {
    pub(super) fn add(&mut self, level: Level, text: impl Display) {
        let text = text.to_string();
        let topic = text.replace(|c: char| !c.is_alphabetic(), "");
        self.0.push(Remark { level, text, topic });
    }

    pub(crate) fn note(&mut self, text: impl Display) {
        self.add(Level::Note, text);
    }

    pub(crate) fn warn(&mut self, text: impl Display) {
        self.add(Level::Warning, text);
    }

    /// Tells what `tally` has counted, if anything. See [`Tally::describe`] for `what`.
    pub(crate) fn count(&mut self, level: Level, tally: &Tally, what: &str) {
        if let Some(text) = tally.describe(what) {
            let topic = what.to_owned();
            self.0.push(Remark { level, text, topic });
        }
    }

    /// Removes those that are among `told`, or unless `is_end`, that only update the count of one.
    pub(crate) fn remove_told(&mut self, told: &Self, is_end: bool) {
        let is_like =
            |new: &Remark, old: &Remark| new == old || (!is_end && new.topic == old.topic);
        self.0
            .retain(|new| !told.0.iter().any(|old| is_like(new, old)));
    }

    pub(crate) fn append(&mut self, mut later: Self) {
        self.0.append(&mut later.0);
    }
}

/// Counts the lines of one kind, so that they get a single message.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    pub(crate) first_line: u64,
    last_line: u64,
}

impl Tally {
    pub(crate) fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.last_line = line;
        self.count += 1;
    }

    /// Undoes the latest `add`, if that was of `line`.
    pub(super) fn take_back(&mut self, line: u64) {
        self.count -= u64::from(self.count > 0 && self.last_line == line);
    }

    /// Makes `3 rows with no name (the first is line 7): why` of `row with no name @: why`.
    /// Returns `None` if the count is zero.
    pub(super) fn describe(&self, what: &str) -> Option<String> {
        let (noun, rest) = what.split_once(' ').filter(|_| self.count > 0)?;
        let (quality, why) = rest.rsplit_once(" @").unwrap_or((rest, ""));
        let first = if self.count > 1 { "the first is " } else { "" };
        let (count, line) = (counted(self.count, noun), self.first_line);
        Some(format!("{count} {quality} ({first}line {line}){why}"))
    }
}
