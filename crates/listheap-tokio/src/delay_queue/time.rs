//! Instants as integers, which are cheaper to compare and to rank.
//!
//! A [`Time`] counts nanoseconds, offset so that the queue's creation, its [`Origin`], is at 2⁶³.

use std::time::Duration;

use tokio::time::Instant;

const NANOS_PER_SEC: u128 = 1_000_000_000;

/// Puts the origin in the middle of the ranks, so that deadlines in the past have some too.
const ORIGIN: i128 = 1 << 63;

/// A count of nanoseconds. Any `Instant` plus any `Duration` fits in 96 bits of it, exactly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time(i128);

impl Time {
    /// Before every deadline.
    pub(super) const MIN: Self = Self(i128::MIN);
    /// After every deadline.
    pub(super) const MAX: Self = Self(i128::MAX);

    #[inline]
    pub(super) fn plus(self, duration: Duration) -> Self {
        Self(self.0 + duration.as_nanos() as i128)
    }

    /// Returns the high bits, or *era*, and the low 64. The era is 0 within 292 years of the origin.
    #[inline]
    pub(super) fn split(self) -> (i32, u64) {
        ((self.0 >> 64) as i32, self.0 as u64)
    }

    #[inline]
    pub(super) fn join(era: i32, nanos: u64) -> Self {
        Self(i128::from(era) << 64 | i128::from(nanos))
    }
}

/// The instant that a queue's times count from.
#[derive(Clone, Copy)]
pub(super) struct Origin(Instant);

impl Origin {
    pub(super) fn new() -> Self {
        Self(Instant::now())
    }

    #[inline]
    pub(super) fn now(self) -> Time {
        self.time(Instant::now())
    }

    #[inline]
    pub(super) fn time(self, instant: Instant) -> Time {
        match instant.into_std().checked_duration_since(self.0.into_std()) {
            Some(after) => Time(ORIGIN).plus(after),
            None => Time(ORIGIN - (self.0 - instant).as_nanos() as i128),
        }
    }

    /// Undoes [`time`](Self::time). A time that no `Instant` can hold gives one near the last.
    pub(super) fn instant(self, time: Time) -> Instant {
        let offset = time.0 - ORIGIN;
        let span = duration(offset.unsigned_abs());
        if offset < 0 {
            return self.0 - span;
        }
        (self.0.checked_add(span)).unwrap_or_else(|| self.last_instant())
    }

    /// `Instant` does not name its greatest value, so this searches for it, to the second.
    #[cold]
    fn last_instant(self) -> Instant {
        let steps = (0..u64::BITS)
            .rev()
            .map(|bit| Duration::from_secs(1 << bit));
        steps.fold(self.0, |last, step| last.checked_add(step).unwrap_or(last))
    }
}

/// Converts nanoseconds to a `Duration`, or to `Duration::MAX` if they do not fit.
fn duration(nanos: u128) -> Duration {
    if let Ok(nanos) = u64::try_from(nanos) {
        return Duration::from_nanos(nanos);
    }
    u64::try_from(nanos / NANOS_PER_SEC).map_or(Duration::MAX, |secs| {
        Duration::new(secs, (nanos % NANOS_PER_SEC) as u32)
    })
}
