//! Whether a log's `pm`, `WEST` or ` -03` ends its time or starts its message. The sample decides.

use std::collections::BTreeSet;

use crate::reader::Request;
use crate::reader::tally::Tally;
use crate::reader::value::stamp::{Likeness, Stamp, Suffix};

pub(super) struct Suffixes {
    /// Whether those that look like something else are read.
    reads_halves: bool,
    reads_zones: bool,
    dropped: Tally,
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
            reads_zones: all_have(|stamp| stamp.offset.is_some())
                && BTreeSet::from_iter(bare.map(|offset| offset.value)).len() <= 2,
            dropped: Tally::default(),
            hours: None,
            other_hours: Tally::default(),
        }
    }

    /// Takes from `stamp` what belongs to the message.
    #[inline(always)]
    pub(super) fn weigh(&mut self, stamp: &mut Stamp, line: u64) {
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
        if let Some(Suffix {
            value,
            likeness: Likeness::Number,
        }) = stamp.offset
            && *self.hours.get_or_insert(value) != value
        {
            self.other_hours.add(line);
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
            .other_hours
            .describe("time", "followed by another signed number than the first")
        {
            request.warn(format_args!(
                "{times}: that is taken as an offset in hours; {advice}"
            ));
        }
    }
}
