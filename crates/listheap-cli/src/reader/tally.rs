//! Counting lines of one kind, for a single message at the end.

use crate::terminal::counted;

#[derive(Default)]
pub(super) struct Tally {
    pub(super) count: u64,
    first_line: u64,
    last_line: u64,
}

impl Tally {
    pub(super) fn add(&mut self, line: u64) {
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

    /// As in `3 rows with no name (the first is line 7)`, unless there are none.
    pub(super) fn describe(&self, noun: &str, quality: &str) -> Option<String> {
        let first = if self.count > 1 { "the first is " } else { "" };
        let (count, line) = (counted(self.count, noun), self.first_line);
        (self.count > 0).then(|| format!("{count} {quality} ({first}line {line})"))
    }
}
