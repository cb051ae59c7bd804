//! Warns of signs in the sample that the chosen time is not the whole time, or no time at all.

use crate::reader::choose::{Candidate, Kind, words};
use crate::reader::syntax::time::SECOND;
use crate::reader::{Clock, Moment, Options, Remarks, YEAR, quoted};

/// What a field that holds each part of a time is called, in small letters and without [`FILLERS`].
const DATE_NAMES: &str = "year month day date yday doy yyyy mm dd daymonth dayyear";
const CLOCK_NAMES: &str = "hour hours minute hh";
const FRACTION_NAMES: &str = "ms msec msecs milli millis millisecond milliseconds us usec micro micros \
    microsecond microseconds ns nsec nano nanos nanosecond nanoseconds fraction frac subsec";
const ZONE_NAMES: &str = "tz zone timezone tzoffset utcoffset gmtoffset zoneoffset";
const FILLERS: &str = "of second time timestamp ts tv";

/// Checks the field or column `time`, beside the `names` of the others in its record.
pub(super) fn check_time(
    time: &Candidate,
    names: impl Iterator<Item = String>,
    options: &Options,
    remarks: &mut Remarks,
) {
    let Some(&(_, first)) = time.times.first() else {
        return;
    };
    let is_whole = |time: &(_, Moment)| time.1.nanoseconds % i128::from(SECOND) == 0;
    let lacks_fraction = time.kind != Kind::Date && time.times.iter().all(is_whole);
    let lacks_zone = first.offset.is_none() && options.zone.is_none();
    let lacking = [
        (first.clock == Clock::TimeOfDay, DATE_NAMES, "date"),
        (first.clock == Clock::Yearless, "year yyyy", "year"),
        (time.kind == Kind::Date, CLOCK_NAMES, "time of day"),
        (lacks_fraction, FRACTION_NAMES, "fraction of a second"),
        (lacks_zone, ZONE_NAMES, "zone"),
    ];
    let is_in = |list: &str, word: &str| list.split(' ').any(|each| each == word);
    let own_words = Vec::from_iter(words(&time.name));
    let found = names.filter(|name| *name != time.name).find_map(|name| {
        let leaf = words(name.rsplit('.').next()?);
        let core =
            String::from_iter(leaf.filter(|it| !is_in(FILLERS, it) && !own_words.contains(it)));
        let (.., part) = lacking
            .iter()
            .find(|(lacks, names, _)| *lacks && is_in(names, &core))?;
        Some((quoted(&name), part))
    });
    if let Some((other, part)) = found {
        remarks.warn(format!(
            "{other} may give the {part} of the time in {}, and is not read; --pattern with --date-format reads a time from several fields",
            quoted(&time.name)
        ));
    }
}

/// Whether most of the steps between `times` are of over a year, as between sizes or ids.
pub(super) fn is_scattered(times: impl Iterator<Item = i128>) -> bool {
    let times = Vec::from_iter(times);
    let leaps = times
        .windows(2)
        .filter(|it| it[0].abs_diff(it[1]) > YEAR as u128);
    leaps.count() * 2 > times.len().saturating_sub(1)
}

/// Warns if the numbers of a field or column, which were guessed to be epochs, do not run like a clock.
pub(super) fn check_epochs(time: &Candidate, remarks: &mut Remarks) {
    if time.kind == Kind::Epoch && is_scattered(time.times.iter().map(|it| it.1.instant())) {
        remarks.warn(format!(
            "the numbers in {} are taken for times since 1970, but leap by years; --column chooses another",
            quoted(&time.name)
        ));
    }
}
