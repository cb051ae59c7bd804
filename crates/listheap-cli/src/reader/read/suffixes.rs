//! Decides for each line whether a `pm`, `WEST` or ` -03` ends its time or starts its message.

use super::beside::WHOLE_TIME_ADVICE;
use crate::reader::plan::Suffixes;
use crate::reader::syntax::stamp::{Likeness, Stamp, Suffix};
use crate::reader::{DAY, Level, Moment, Remarks, Tally};

#[derive(Default)]
pub(super) struct SuffixCheck {
    dropped: Tally,
    /// The times with AM or PM, in a log whose other times have none.
    odd_am_pm: Tally,
    /// The first offset that was bare hours, and the times whose offset differs from it.
    hours: Option<i32>,
    other_hours: Tally,
}

impl SuffixCheck {
    /// Removes from `stamp` what belongs to the message. `latest` is the time before it.
    pub(super) fn apply(
        &mut self,
        plan: Suffixes,
        stamp: &mut Stamp,
        latest: &Option<Moment>,
        line: u64,
    ) {
        fn drops<T>(suffix: &mut Option<Suffix<T>>, is_read: bool) -> bool {
            let is_doubtful = |suffix: &mut Suffix<T>| suffix.likeness != Likeness::Nothing;
            !is_read && suffix.take_if(is_doubtful).is_some()
        }
        if drops(&mut stamp.is_afternoon, plan.reads_am_pm)
            | drops(&mut stamp.offset, plan.reads_zones)
        {
            self.dropped.add(line);
        }
        if stamp.is_afternoon.is_some() && !plan.reads_am_pm {
            self.check_odd_am_pm(plan.is_am_pm_rare, stamp, *latest, line);
        }
        if let Some(offset) = stamp.offset
            && offset.likeness == Likeness::Number
            && *self.hours.get_or_insert(offset.value) != offset.value
        {
            self.other_hours.add(line);
        }
    }

    /// Keeps an AM or PM unless the time of day is nearer to the one before without it.
    #[cold]
    fn check_odd_am_pm(
        &mut self,
        is_rare: bool,
        stamp: &mut Stamp,
        latest: Option<Moment>,
        line: u64,
    ) {
        let distance = |stamp: &Stamp| {
            let step = stamp.moment().ok()?.nanoseconds - latest?.nanoseconds;
            let forward = step.rem_euclid(DAY.into());
            Some(forward.min(i128::from(DAY) - forward))
        };
        let mut without = stamp.clone();
        without.is_afternoon = None;
        if is_rare && distance(&without) < distance(stamp) {
            *stamp = without;
            self.dropped.add(line);
        } else {
            self.odd_am_pm.add(line);
        }
    }

    pub(super) fn report(&self, remarks: &mut Remarks) {
        let mut warn = |tally, what: &str| {
            let what = format!("time followed by {what}; {WHOLE_TIME_ADVICE}");
            remarks.count(Level::Warning, tally, &what);
        };
        let dropped = "what could be a zone, AM or PM @: that is taken as part of the message";
        let odd = "AM or PM, unlike the others @: that is taken as part of the time";
        let hours = "another signed number than the first @: that is taken as an offset in hours";
        warn(&self.dropped, dropped);
        warn(&self.odd_am_pm, odd);
        warn(&self.other_hours, hours);
    }
}
