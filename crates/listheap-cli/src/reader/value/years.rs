//! Placing times that have no year, as syslog writes them.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::time::DAY;
use crate::terminal::{self, counted};

/// Times come as days of a leap year, from 0.
const YEAR: i64 = 366;
const LEAP_DAY: i64 = 59;
const FEBRUARY: i64 = 31;
const DECEMBER: i64 = 335;
/// Nanoseconds of about 290 years fit an `i64`.
const MAX_YEARS: i64 = 250;

#[derive(Default)]
pub(super) struct Years {
    /// The year and the day of the latest time read. The first is in year 0.
    year: i64,
    day: Option<i64>,
    /// The line on which each year after the first began.
    new_years: Vec<u64>,
    /// The years that showed a 29 February.
    leap_years: BTreeSet<i64>,
}

impl Years {
    /// Returns `time`, which counts from a 1 January, as counted from that of the first year.
    pub(super) fn place(&mut self, time: i64, line: u64) -> Result<i64> {
        let day = time / DAY;
        let before = self.day.replace(day).unwrap_or(day);
        // A December just after January is late, unless the log may have been silent all year.
        let is_last_december =
            before < FEBRUARY && day >= DECEMBER && (self.year > 0 || day - before >= DECEMBER);
        self.year += i64::from(before - day > YEAR / 2) - i64::from(is_last_december);
        ensure!(
            self.year.abs() <= MAX_YEARS,
            "has no year, and the times jump too far to tell when one ends"
        );
        if self.year > self.new_years.len() as i64 {
            self.new_years.push(line);
        }
        if day == LEAP_DAY {
            self.leap_years.insert(self.year);
        }
        Ok(self.year * YEAR * DAY + time)
    }

    /// Takes 29 February out of each year in which no time fell on it.
    pub(super) fn finish(&self, times: &mut [i64]) {
        for time in times {
            // The latest year whose 29 February is past.
            let year = (*time - (LEAP_DAY + 1) * DAY).div_euclid(YEAR * DAY);
            *time -= (year - self.leap_years.range(..=year).count() as i64) * DAY;
        }
        if let Some(line) = self.new_years.first() {
            let count = counted(self.new_years.len() as u64, "new year");
            let note = "the times have no year, and a step back of over six months is taken as one";
            terminal::report("note", format_args!("{count}, from line {line}: {note}"));
        }
    }
}
