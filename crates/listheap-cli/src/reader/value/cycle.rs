//! Placing times that have no year, as syslog writes them, or no date. One rule serves both.
//!
//! A time stays in the year or the day of the one before it, unless that makes it step back by over
//! half of one, or forward by nearly all of one. If the log leaps and then comes back to where it
//! was, the times between were strays, and turned nothing over.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::time::{DAY, HOUR};
use crate::reader::Request;
use crate::reader::tally::Tally;
use crate::terminal::counted;

/// Times with no year come as times of a leap year.
pub(crate) const YEAR: i64 = 366 * DAY;
const LEAP_DAY: i64 = 59 * DAY;
/// Nanoseconds of about 290 years fit an `i64`.
const REACH: i64 = 250 * YEAR;

/// The values, by index and in order, that belong a year or a day before where they were first put.
pub(crate) type Strays = Vec<Range<usize>>;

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
    pub(super) strays: Strays,
    /// The strays of an earlier reading that are still to come, last first.
    foreseen: Strays,
    /// The line on which each period after the first began.
    turns: Vec<u64>,
    /// Steps that were taken as late, or as a silence, though a turn would explain them too.
    back: Tally,
    forward: Tally,
    /// The years that showed a 29 February.
    leap_years: BTreeSet<i64>,
}

impl Cycle {
    pub(super) fn years() -> Self {
        Self::new(&YEARS)
    }

    pub(super) fn days() -> Self {
        Self::new(&DAYS)
    }

    fn new(period: &'static Period) -> Self {
        Self {
            period,
            latest: None,
            start: 0,
            excursion: None,
            strays: Strays::new(),
            foreseen: Strays::new(),
            turns: Vec::new(),
            back: Tally::default(),
            forward: Tally::default(),
            leap_years: BTreeSet::new(),
        }
    }

    pub(super) fn foresee(&mut self, mut strays: Strays) {
        strays.reverse();
        self.foreseen = strays;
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
        self.foreseen.pop_if(|strays| strays.end <= index);
        let is_stray = self
            .foreseen
            .last()
            .is_some_and(|strays| strays.start <= index);
        Ok(if is_stray { placed - len } else { placed })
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
            self.strays.push(excursion.index..index);
            self.turns.truncate(excursion.turns_before);
            self.forward.take_back(excursion.line);
            self.back.add(excursion.line);
        }
    }

    /// Moves the strays, and takes 29 February out of each year in which no time fell on it.
    pub(super) fn settle(&self, times: &mut [i64]) {
        for strays in &self.strays {
            times[strays.clone()]
                .iter_mut()
                .for_each(|time| *time -= self.period.len);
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
    pub(super) fn report(&self, request: &Request) {
        let Period {
            name, lack, half, ..
        } = self.period;
        if let Some(line) = self.turns.first() {
            let count = counted(self.turns.len() as u64, &format!("new {name}"));
            request.warn(format_args!(
                "{count}, from line {line}: the times have no {lack}, and a step back of over {half} is taken as a new {name}"
            ));
        }
        if let Some(steps) = self.back.describe("step", "taken as late") {
            request.warn(format_args!(
                "{steps}: the times have no {lack}, so this is a guess, and a silence or a new {name} would look the same"
            ));
        }
        if let Some(steps) = self
            .forward
            .describe("step", &format!("forward of over {half}"))
        {
            request.warn(format_args!(
                "{steps}: the times have no {lack}, so this is a guess, and a late time from the {name} before would look the same"
            ));
        }
    }
}
