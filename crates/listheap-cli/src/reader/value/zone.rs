//! `--zone`: the offsets of times that are written without one.

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::stamp::named_offset;
use super::time::{Clock, Moment, SECOND};
use crate::reader::Request;

pub(in crate::reader) fn parse_zone(name: &str) -> Result<TimeZone, &'static str> {
    let fixed = |seconds| Offset::from_seconds(seconds).ok().map(TimeZone::fixed);
    let zone = match name {
        "local" => TimeZone::try_system().ok(),
        "Z" | "z" | "utc" => Some(TimeZone::UTC),
        _ if name.starts_with(['+', '-']) => jiff::fmt::temporal::DateTimeParser::new()
            .parse_time_zone(name)
            .ok(),
        // A name means what it does in a log, where `CET` has no summer time.
        _ => named_offset(name.as_bytes())
            .and_then(fixed)
            .or_else(|| TimeZone::get(name).ok()),
    };
    zone.ok_or("expected UTC, an offset such as +01:00, local, or a name that this system knows, such as Europe/Paris")
}

/// A zone, for the times of one file in turn.
#[derive(Clone)]
pub(crate) struct Zone {
    zone: TimeZone,
    fixed: Option<i32>,
    /// The latest time, in seconds at Greenwich.
    latest: Option<i64>,
    /// Whether a time fell in an hour that the clocks went through twice.
    has_guessed: bool,
}

impl Zone {
    pub(crate) fn new(zone: &TimeZone) -> Self {
        Self {
            zone: zone.clone(),
            fixed: zone.to_fixed_offset().ok().map(Offset::seconds),
            latest: None,
            has_guessed: false,
        }
    }

    pub(crate) fn remark(&self, request: &Request) {
        if self.has_guessed {
            request.warn("some times fall in an hour that --zone has twice; each is taken as the one nearer to the time before it");
        }
    }

    /// Gives `moment` an offset, unless it has one, or that depends on a date which it lacks.
    pub(crate) fn apply(&mut self, moment: &mut Moment) {
        moment.offset = moment.offset.or(self.fixed);
        if moment.offset.is_some() || moment.clock != Clock::Dated {
            return;
        }
        let local = moment.nanoseconds.div_euclid(SECOND.into()) as i64;
        // The last hours of the years -9999 and 9999 are no `Timestamp`s.
        let within = local.clamp(Timestamp::MIN.as_second(), Timestamp::MAX.as_second());
        let civil = Offset::UTC.to_datetime(Timestamp::from_second(within).unwrap_or_default());
        let offset = match self.zone.to_ambiguous_timestamp(civil).offset() {
            AmbiguousOffset::Unambiguous { offset }
            | AmbiguousOffset::Gap { before: offset, .. } => offset,
            AmbiguousOffset::Fold { before, after } => {
                self.has_guessed = true;
                let step = |offset: Offset| {
                    self.latest
                        .map(|latest| (local - i64::from(offset.seconds())).abs_diff(latest))
                };
                if step(after) < step(before) {
                    after
                } else {
                    before
                }
            }
        };
        self.latest = Some(local - i64::from(offset.seconds()));
        moment.offset = Some(offset.seconds());
    }
}
