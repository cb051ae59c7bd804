//! Instants as integers, which are cheaper to compare and which rank themselves.

use std::time::Duration;

use tokio::time::Instant;

const NANOS_PER_SEC: u128 = 1_000_000_000;

/// Puts the origin in the middle of era 0, so that deadlines in the past have ranks too.
const ORIGIN: i128 = 1 << 63;

/// A count of nanoseconds in 96 bits, which hold any `Instant` plus any `Duration` exactly.
///
/// It is packed so that an entry does not pay for the padding.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(4))]
pub(super) struct Time {
    /// 0 within 292 years of the origin.
    era: i32,
    nanos: u64,
}

impl Time {
    /// Before every deadline.
    pub(super) const MIN: Self = Self::new(-1 << 95);
    /// After every deadline.
    pub(super) const MAX: Self = Self::new((1 << 95) - 1);

    #[inline]
    const fn new(count: i128) -> Self {
        Self {
            era: (count >> 64) as i32,
            nanos: count as u64,
        }
    }

    #[inline]
    fn count(self) -> i128 {
        i128::from(self.era) << 64 | i128::from(self.nanos)
    }

    #[inline]
    pub(super) fn plus(self, duration: Duration) -> Self {
        Self::new(self.count() + duration.as_nanos() as i128)
    }

    /// Never falls as the time rises. Times outside era 0 tie, and `Ord` decides among them.
    #[inline]
    pub(super) fn rank(self) -> u64 {
        match self.era {
            0 => self.nanos,
            ..0 => 0,
            1.. => u64::MAX,
        }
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
        match instant.checked_duration_since(self.0) {
            Some(after) => Time::new(ORIGIN).plus(after),
            None => Time::new(ORIGIN - (self.0 - instant).as_nanos() as i128),
        }
    }

    /// Undoes [`time`](Self::time). A time that no `Instant` can hold gives one near the last.
    pub(super) fn instant(self, time: Time) -> Instant {
        let offset = time.count() - ORIGIN;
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

/// Saturates.
fn duration(nanos: u128) -> Duration {
    if let Ok(nanos) = u64::try_from(nanos) {
        return Duration::from_nanos(nanos);
    }
    u64::try_from(nanos / NANOS_PER_SEC).map_or(Duration::MAX, |secs| {
        Duration::new(secs, (nanos % NANOS_PER_SEC) as u32)
    })
}
