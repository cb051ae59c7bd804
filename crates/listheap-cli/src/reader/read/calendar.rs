//! Completes a time with what its text leaves out: the zone, the year or the date.

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::Value;
use super::cycle::Cycle;
use crate::reader::syntax::stamp::named_offset;
use crate::reader::syntax::time::{LEAP_DAY, SECOND};
use crate::reader::{
    Anchor, Clock, DAY, HOUR, Level, Moment, Outliers, Plan, Remarks, Tally, YEAR,
};

/// In a repeated hour, a step back of up to so many seconds is lateness. After a longer one, the
/// hour is taken to have started again.
const MAX_LATENESS_IN_FOLD: i64 = 300;
/// A recent leap year, in seconds since 1970, for the zone's names in times that have no year.
const START_OF_2024: i64 = 1_704_067_200;

/// Takes the times of one file in turn.
#[derive(Default)]
pub(super) struct Calendar {
    zone: Option<Zone>,
    /// Made for the first time that lacks its year or its date.
    pub(super) cycle: Option<Cycle>,
    known_outliers: Outliers,
    /// The midnight from which times of day count, if the file states it.
    day: Option<i128>,
    /// A column's latest time of day, and the steps that look like the start of a new day.
    time_of_day: i128,
    midnights: Tally,
}

impl Calendar {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            zone: plan.zone.as_ref().map(Zone::new),
            known_outliers: plan.outliers.clone(),
            ..Self::default()
        }
    }

    pub(super) fn has_zone(&self) -> bool {
        self.zone.is_some()
    }

    /// The offset that a name such as `CST` in `text` has in the plan's zone, if it is that zone's own.
    pub(super) fn own_offset(&self, moment: Moment, text: &[u8]) -> Option<i32> {
        let zone = self.zone.as_ref().filter(|zone| zone.fixed.is_none())?;
        let mut words = text.split(|byte| !byte.is_ascii_uppercase());
        // These two may go on with an offset, as in `GMT+3`, and mean the same everywhere.
        let is_name =
            |word: &&[u8]| named_offset(word).is_some() && !matches!(*word, b"UTC" | b"GMT");
        let name = words.find(is_name)?;
        let start = i64::from(moment.clock != Clock::Dated) * START_OF_2024;
        let second = start + (moment.nanoseconds / i128::from(SECOND)) as i64;
        // Near a change of summer time, or with no date, the name may be that of another day.
        [0, -1, 1, 183].into_iter().find_map(|days| {
            let about = zone
                .zone
                .to_offset_info(timestamp(second + days * (DAY / SECOND)));
            (about.abbreviation().as_bytes() == name).then(|| about.offset().seconds())
        })
    }

    /// Says that the next time of day is on the day that starts at `midnight`.
    pub(super) fn set_day(&mut self, midnight: i128) {
        self.day = Some(midnight);
        self.cycle.iter_mut().for_each(Cycle::restart);
    }

    /// Completes the file's value at `index` from the file itself and from the zone.
    pub(super) fn complete(
        &mut self,
        mut moment: Moment,
        is_in_log: bool,
        index: usize,
        line: u64,
    ) -> Result<Moment> {
        if moment.clock != Clock::Dated {
            moment = self.in_period(moment, is_in_log, index, line)?;
        }
        Ok(self.zone.as_mut().map_or(moment, |zone| zone.apply(moment)))
    }

    /// Counts a time from the start of the file's first year or day. In a log, times of day run on
    /// past midnight. In a column they are values like any other.
    fn in_period(
        &mut self,
        mut moment: Moment,
        is_in_log: bool,
        index: usize,
        line: u64,
    ) -> Result<Moment> {
        if moment.clock == Clock::TimeOfDay && !is_in_log && self.day.is_none() {
            if self.time_of_day - moment.nanoseconds > (12 * HOUR).into() {
                self.midnights.add(line);
            }
            self.time_of_day = moment.nanoseconds;
            return Ok(moment);
        }
        let new = || Cycle::new(moment.clock, std::mem::take(&mut self.known_outliers));
        let cycle = self.cycle.get_or_insert_with(new);
        moment.nanoseconds = cycle.place(moment.nanoseconds as i64, index, line)?.into();
        if let (Clock::TimeOfDay, Some(midnight)) = (moment.clock, self.day) {
            (moment.clock, moment.nanoseconds) = (Clock::Dated, midnight + moment.nanoseconds);
        }
        Ok(moment)
    }

    /// Completes `value` from `anchor`. A zone with summer time can only be applied after that.
    pub(super) fn anchored(&mut self, value: Value, anchor: Anchor) -> Result<Value> {
        let moment = match (value, anchor) {
            (Value::Time(moment), _) => anchor.apply(moment)?,
            (Value::Number(number), Anchor::Epoch(shift)) => {
                let time = number.to_decimal().scaled(shift);
                Moment::since_1970(time.context("the number is too far from 1970 to be a time")?)
            }
            _ => return Ok(value),
        };
        let moment = self.zone.as_mut().map_or(moment, |zone| zone.apply(moment));
        Ok(Value::Time(moment))
    }

    pub(super) fn report(&self, remarks: &mut Remarks) {
        if self.zone.as_ref().is_some_and(|zone| zone.has_guessed) {
            remarks.warn("some times fall in an hour that --zone has twice; each is taken as the first, unless that goes back by over five minutes");
        }
        if self.day.is_some() && self.cycle.is_some() {
            let doubt = "its rows take their day from #Date lines, which do not move with them";
            remarks.add(Level::WarningIfMoved, doubt);
        }
        remarks.count(Level::Warning, &self.midnights,
            "step back of over 12 hours @: a time of day has no date, so a new day is taken as disorder",
        );
    }
}

impl Anchor {
    /// Moves a time that counts from the start of its file's first year or day.
    pub(crate) fn apply(self, mut moment: Moment) -> Result<Moment> {
        let midnight = |date| Moment::dated(date, Time::MIN, None).nanoseconds;
        (moment.clock, moment.nanoseconds) = match self {
            Self::None | Self::Epoch(_) => return Ok(moment),
            Self::Later(period) => (moment.clock, moment.nanoseconds + i128::from(period)),
            Self::Date(date) => (Clock::Dated, midnight(date) + moment.nanoseconds),
            Self::Year(first_year) => {
                // Until here, every year has been taken for a leap year.
                let time = moment.nanoseconds as i64;
                let (year, time) = (
                    first_year + time.div_euclid(YEAR) as i16,
                    time.rem_euclid(YEAR),
                );
                let new_year = Date::new(year, 1, 1)?;
                let lacks_day = !new_year.in_leap_year() && time >= LEAP_DAY;
                ensure!(
                    !(lacks_day && time < LEAP_DAY + DAY),
                    "29 February is no day of {year}; --year gives the year of the first entry"
                );
                let time = time - i64::from(lacks_day) * DAY;
                (Clock::Dated, midnight(new_year) + i128::from(time))
            }
        };
        Ok(moment)
    }
}

struct Zone {
    zone: TimeZone,
    fixed: Option<i32>,
    /// The latest time, in seconds at Greenwich.
    latest: Option<i64>,
    /// Whether a time fell in an hour that the clocks went through twice.
    has_guessed: bool,
}

impl Zone {
    fn new(zone: &TimeZone) -> Self {
        Self {
            zone: zone.clone(),
            fixed: zone.to_fixed_offset().ok().map(Offset::seconds),
            latest: None,
            has_guessed: false,
        }
    }

    /// Gives `moment` an offset, unless it has one, or that depends on a date which it lacks.
    fn apply(&mut self, mut moment: Moment) -> Moment {
        moment.offset = moment.offset.or(self.fixed);
        if moment.offset.is_some() || moment.clock != Clock::Dated {
            return moment;
        }
        let local = moment.nanoseconds.div_euclid(SECOND.into()) as i64;
        let instant = |offset: Offset| local - i64::from(offset.seconds());
        let civil = Offset::UTC.to_datetime(timestamp(local));
        let offset = match self.zone.to_ambiguous_timestamp(civil).offset() {
            AmbiguousOffset::Unambiguous { offset }
            | AmbiguousOffset::Gap { before: offset, .. } => offset,
            AmbiguousOffset::Fold { before, after } => {
                self.has_guessed = true;
                let goes_back = |latest| instant(before) < latest - MAX_LATENESS_IN_FOLD;
                let is_second_time = self.latest.is_some_and(goes_back);
                if is_second_time { after } else { before }
            }
        };
        (self.latest, moment.offset) = (Some(instant(offset)), Some(offset.seconds()));
        moment
    }
}

/// The nearest `Timestamp`: the last hours of the years -9999 and 9999 are none.
fn timestamp(second: i64) -> Timestamp {
    let second = second.clamp(Timestamp::MIN.as_second(), Timestamp::MAX.as_second());
    Timestamp::from_second(second).unwrap_or_default()
}
