//! An entry as the heap stores it, and as callers see it: its [`Key`], and [`Expired`] once it has left.

use std::fmt;

use listheap_core::{Handle, Order};
use tokio::time::Instant;

use super::time::{Origin, Time};

pub(super) struct Entry<T> {
    /// The high bits of the deadline; `nanos` has the low 64. A whole `Time` would take more room, and pad the entry.
    era: i32,
    nanos: u64,
    /// How many deadlines the queue had set before this one. 64 bits outlast any program.
    sequence: u64,
    pub(super) value: T,
}

impl<T> Entry<T> {
    #[inline]
    pub(super) fn new(value: T, deadline: Time, sequence: u64) -> Self {
        let (era, nanos) = deadline.split();
        Self {
            era,
            nanos,
            sequence,
            value,
        }
    }

    #[inline]
    pub(super) fn deadline(&self) -> Time {
        Time::join(self.era, self.nanos)
    }

    #[inline]
    pub(super) fn reschedule(&mut self, deadline: Time, sequence: u64) {
        ((self.era, self.nanos), self.sequence) = (deadline.split(), sequence);
    }
}

/// The order of firing.
pub(super) struct ByDeadline;

impl<T> Order<Entry<T>> for ByDeadline {
    #[inline]
    fn less(&self, a: &Entry<T>, b: &Entry<T>) -> bool {
        (a.deadline(), a.sequence) < (b.deadline(), b.sequence)
    }

    /// Deadlines outside era 0 tie, and `less` decides among them.
    #[inline]
    fn heap_rank(&self, entry: &Entry<T>) -> Option<u64> {
        Some(match entry.era {
            0 => entry.nanos,
            ..0 => 0,
            1.. => u64::MAX,
        })
    }
}

/// Names one entry of a [`DelayQueue`](super::DelayQueue).
///
/// Once that entry has fired, or has been removed or cleared, the key is *stale*: the queue never
/// gives it out again, and it reaches nothing. On another queue it is stale or names an unrelated
/// entry. A key is 8 bytes, and so is an `Option<Key>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(pub(super) Handle);

/// An entry that has left a [`DelayQueue`](super::DelayQueue), because it fired or was removed.
///
/// Each method takes O(1) time.
pub struct Expired<T> {
    pub(super) value: T,
    pub(super) key: Key,
    /// Most callers never ask for the deadline, so it becomes an `Instant` only when they do.
    pub(super) deadline: Time,
    pub(super) origin: Origin,
}

impl<T> Expired<T> {
    /// Borrows the value.
    pub fn get_ref(&self) -> &T {
        &self.value
    }

    /// Borrows the value mutably.
    pub fn get_mut(&mut self) -> &mut T {
        &mut self.value
    }

    /// Returns the value.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// Returns the entry's last deadline, as [`DelayQueue::deadline`](super::DelayQueue::deadline) did.
    pub fn deadline(&self) -> Instant {
        self.origin.instant(self.deadline)
    }

    /// Returns the key that the entry had, which is now stale.
    pub fn key(&self) -> Key {
        self.key
    }
}

impl<T: fmt::Debug> fmt::Debug for Expired<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expired")
            .field("value", &self.value)
            .field("deadline", &self.deadline())
            .field("key", &self.key)
            .finish()
    }
}
