//! Whether a log's `pm`, `WEST` or ` -03` ends its time or starts its message. The sample decides.

use std::collections::BTreeSet;

use crate::reader::Request;
use crate::reader::tally::Tally;
use crate::reader::value::stamp::{Likeness, Stamp, Suffix};
use crate::reader::value::time::{DAY, Moment};

pub(super) struct Suffixes {
    /// Whether those that look like something else are read.
    reads_halves: bool,
    reads_zones: bool,
    /// Whether most times lack AM or PM, so that even a plain one may start a message.
    doubts_halves: bool,
    dropped: Tally,
    /// Those with a plain AM or PM, in a log whose other times have none.
    odd_halves: Tally,
    /// The first offset that was bare hours, and those that differ from it.
    hours: Option<i32>,
    other_hours: Tally,
}

impl Suffixes {
    /// A program that writes a suffix writes it on nearly every line, and a zone has two offsets at most.
    pub(super) fn of(stamps: &[&Stamp]) -> Self {
        let all_have =
            |has: fn(&&&Stamp) -> bool| stamps.iter().filter(has).count() * 20 >= stamps.len() * 19;
        let offsets = stamps.iter().filter_map(|stamp| stamp.offset);
        let bare = offsets.filter(|offset| offset.likeness == Likeness::Number);
        Self {
            reads_halves: all_have(|stamp| stamp.is_afternoon.is_some()),
            doubts_halves: stamps
                .iter()
                .filter(|stamp| stamp.is_afternoon.is_some())
                .count()
                * 2
                < stamps.len(),
            reads_zones: all_have(|stamp| stamp.offset.is_some())
                && BTreeSet::from_iter(bare.map(|offset| offset.value)).len() <= 2,
            dropped: Tally::default(),
            odd_halves: Tally::default(),
            hours: None,
            other_hours: Tally::default(),
        }
    }

    /// Takes from `stamp` what belongs to the message. `latest` is the time before it.
    #[inline(always)]
    pub(super) fn weigh(&mut self, stamp: &mut Stamp, latest: &Option<Moment>, line: u64) {
        fn drops<T>(suffix: &mut Option<Suffix<T>>, is_read: bool) -> bool {
            !is_read
                && suffix
                    .take_if(|suffix| suffix.likeness != Likeness::Nothing)
                    .is_some()
        }
        if drops(&mut stamp.is_afternoon, self.reads_halves)
            | drops(&mut stamp.offset, self.reads_zones)
        {
            self.dropped.add(line);
        }
        if stamp.is_afternoon.is_some() && !self.reads_halves {
            self.weigh_odd_half(stamp, *latest, line);
        }
        if let Some(Suffix {
            value,
            likeness: Likeness::Number,
        }) = stamp.offset
            && *self.hours.get_or_insert(value) != value
        {
            self.other_hours.add(line);
        }
    }

    /// Keeps an AM or PM unless the time of day is nearer to the one before without it.
    #[cold]
    fn weigh_odd_half(&mut self, stamp: &mut Stamp, latest: Option<Moment>, line: u64) {
        let distance = |stamp: &Stamp| {
            let step = stamp.moment().ok()?.nanoseconds - latest?.nanoseconds;
            Some(
                step.rem_euclid(DAY.into())
                    .min((-step).rem_euclid(DAY.into())),
            )
        };
        let mut without = stamp.clone();
        without.is_afternoon = None;
        if self.doubts_halves && distance(&without) < distance(stamp) {
            *stamp = without;
            self.dropped.add(line);
        } else {
            self.odd_halves.add(line);
        }
    }

    pub(super) fn report(&self, request: &Request) {
        let advice = "--date-format or --pattern says what the whole time is";
        if let Some(times) = self
            .dropped
            .describe("time", "followed by what could be a zone, AM or PM")
        {
            request.warn(format_args!(
                "{times}: that is taken as part of the message; {advice}"
            ));
        }
        if let Some(times) = self
            .odd_halves
            .describe("time", "followed by AM or PM, unlike the others")
        {
            request.warn(format_args!(
                "{times}: that is taken as part of the time; {advice}"
            ));
        }
        if let Some(times) = self
            .other_hours
            .describe("time", "followed by another signed number than the first")
        {
            request.warn(format_args!(
                "{times}: that is taken as an offset in hours; {advice}"
            ));
        }
    }
}
