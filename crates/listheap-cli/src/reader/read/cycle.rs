//! Places times that have no year, as syslog writes them, or no date. The *period* is the year or the day.
//!
//! A time stays in the period of the one before it, unless that makes it step back by over half a
//! period, or forward by nearly a whole one. If the log leaps and then comes back to where it was,
//! the times between were *outliers*, as from a clock that was reset, and started no new period.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use crate::reader::syntax::time::{Clock, DAY, HOUR, LEAP_DAY, YEAR};
use crate::reader::{Level, Outliers, Remarks, Tally};
use crate::terminal::counted;

/// Nanoseconds of about 290 years fit an `i64`.
const REACH: i64 = 250 * YEAR;

struct Period {
    name: &'static str,
    /// What the times lack, and half the period, for messages.
    lack: &'static str,
    half: &'static str,
    len: i64,
    /// A longer step is no mere lateness, nor a difference between zones.
    leap: i64,
    /// A log that leaps to within this of where it left off has come back.
    near: i64,
}

const YEARS: Period = Period {
    name: "year",
    lack: "year",
    half: "six months",
    len: YEAR,
    leap: 7 * DAY,
    near: 7 * DAY,
};
const DAYS: Period = Period {
    name: "day",
    lack: "date",
    half: "12 hours",
    len: DAY,
    leap: 6 * HOUR,
    near: HOUR / 2,
};

/// The times since a leap, while they stay where it landed.
struct Excursion {
    from: i64,
    to: i64,
    index: usize,
    line: u64,
    turns_before: usize,
}

pub(super) struct Cycle {
    period: &'static Period,
    /// The latest time placed, and the start of its period. The first is in the period from 0.
    latest: Option<i64>,
    start: i64,
    excursion: Option<Excursion>,
    pub(super) outliers: Outliers,
    /// The outliers of an earlier reading that are still to come, last first.
    known: Outliers,
    /// The line on which each period after the first began.
    turns: Vec<u64>,
    /// Steps that were taken as late, or as a silence, though a turn would explain them too.
    back: Tally,
    forward: Tally,
    /// The years that showed a 29 February.
    leap_years: BTreeSet<i64>,
}

impl Cycle {
    /// For times on `clock`, of which `known` are outliers.
    pub(super) fn new(clock: Clock, mut known: Outliers) -> Self {
        known.reverse();
        let is_yearless = clock == Clock::Yearless;
        let period = if is_yearless { &YEARS } else { &DAYS };
        Self {
            period,
            latest: None,
            start: 0,
            excursion: None,
            outliers: Outliers::new(),
            known,
            turns: Vec::new(),
            back: Tally::default(),
            forward: Tally::default(),
            leap_years: BTreeSet::new(),
        }
    }

    /// Puts the next time in the first period again.
    pub(super) fn restart(&mut self) {
        (self.latest, self.start, self.excursion) = (None, 0, None);
    }

    /// Returns `time`, which counts from the start of a period, as counted from that of the first.
    #[inline]
    pub(super) fn place(&mut self, time: i64, index: usize, line: u64) -> Result<i64> {
        let &Period { len, leap, .. } = self.period;
        let latest = self.latest.unwrap_or(time);
        if (self.start + time - latest).abs() > leap.min(len / 12) {
            self.start = self.start_after_long_step(time, latest, index, line)?;
        }
        let placed = self.start + time;
        self.excursion
            .take_if(|excursion| (placed - excursion.to).abs() > leap);
        self.latest = Some(placed);
        if (LEAP_DAY..LEAP_DAY + DAY).contains(&time) {
            self.leap_years.insert(self.start / len);
        }
        self.known.pop_if(|outliers| outliers.end <= index);
        let is_outlier = self.known.last().is_some_and(|it| it.start <= index);
        Ok(if is_outlier { placed - len } else { placed })
    }

    #[cold]
    fn start_after_long_step(
        &mut self,
        time: i64,
        latest: i64,
        index: usize,
        line: u64,
    ) -> Result<i64> {
        let &Period {
            len, leap, near, ..
        } = self.period;
        let step = self.start + time - latest;
        let turn = i64::from(step < -len / 2) - i64::from(step > len - len / 12);
        let (start, step) = (self.start + turn * len, step + turn * len);
        ensure!(
            start.abs() <= REACH,
            "has no {}, and the times jump too far to tell when one ends",
            self.period.lack
        );
        if step.abs() > leap {
            if let Some(excursion) = self.excursion.take() {
                let home = (excursion.from - time + len / 2).div_euclid(len) * len;
                if (home + time - excursion.from).abs() <= near {
                    self.come_back(&excursion, index);
                    return Ok(home);
                }
            }
            self.excursion = Some(Excursion {
                from: latest,
                to: start + time,
                index,
                line,
                turns_before: self.turns.len(),
            });
        }
        if start / len > self.turns.len() as i64 {
            self.turns.push(line);
        }
        if step < -len / 12 || (start < 0 && turn < 0) {
            self.back.add(line);
        } else if step > len / 2 {
            self.forward.add(line);
        }
        Ok(start)
    }

    fn come_back(&mut self, excursion: &Excursion, index: usize) {
        let (Excursion { from, to, .. }, len) = (excursion, self.period.len);
        if to.div_euclid(len) > from.div_euclid(len) || to - from > len / 2 {
            self.outliers.push(excursion.index..index);
            self.turns.truncate(excursion.turns_before);
            self.forward.take_back(excursion.line);
            self.back.add(excursion.line);
        }
    }

    /// Moves the outliers, and takes 29 February out of each year in which no time fell on it.
    pub(super) fn correct(&self, times: &mut [i64]) {
        for index in self.outliers.iter().cloned().flatten() {
            times[index] -= self.period.len;
        }
        if self.period.len == YEAR {
            for time in times {
                // The latest year whose 29 February is past. An offset may carry a time into that day.
                let year = (*time - LEAP_DAY - DAY / 2).div_euclid(YEAR);
                *time -= (year - self.leap_years.range(..=year).count() as i64) * DAY;
            }
        }
    }

    /// Names each guess that bears on the order.
    pub(super) fn report(&self, remarks: &mut Remarks) {
        let (name, lack, half) = (self.period.name, self.period.lack, self.period.half);
        if let Some(line) = self.turns.first() {
            let count = counted(self.turns.len() as u64, &format!("new {name}"));
            remarks.warn(format!(
                "{count}, from line {line}: the times have no {lack}, and a step back of over {half} is taken as a new {name}"
            ));
        }
        let mut warn = |tally, steps: &str, other: &str| {
            let guess = format!("the times have no {lack}, so this is a guess, and {other}");
            let what = format!("step {steps} @: {guess} would look the same");
            remarks.count(Level::Warning, tally, &what);
        };
        let silence = format!("a silence or a new {name}");
        warn(&self.back, "taken as late", &silence);
        let late = format!("a late time from the {name} before");
        warn(&self.forward, &format!("forward of over {half}"), &late);
    }
}
