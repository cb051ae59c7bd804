//! The buffer that events are pushed into, and that both iterators drive.

use std::{fmt, iter};

use listheap_core::{FifoArrayListHeap, MinOrder, Order};

use super::{Late, Refused};

/// The buffer shrinks once it holds less than one part in this many of its peak. The events that
/// left pay for that, and a load that only halves and doubles never brings it about.
const SHRINK_RATIO: usize = 4;

/// A peak whose events take fewer bytes is not worth the allocator's time.
const MIN_SHRINK_BYTES: usize = 1 << 16;

/// Holds events of type `T` back until they can leave in order of their time `K`.
///
/// It has no thread, clock or callback of its own, so it fits a handler or an async task as well as
/// a loop. Events leave sorted, and those of equal time in their order of arrival.
///
/// The *watermark* is the time before which no more events are taken. It never goes back. An event
/// is *ready* once the watermark reaches it, or while it is the earliest of more than
/// [`with_max_held`](Self::with_max_held) allows.
///
/// ```
/// use listheap_algos::{Late, ReorderBuffer};
///
/// let mut buffer = ReorderBuffer::new();
/// buffer.push(30, "close")?;
/// buffer.push(10, "open")?;
///
/// buffer.advance(20); // from a timer, a heartbeat, or the newest time less a delay
/// assert!(buffer.drain_ready().eq(["open"]));
/// assert_eq!(buffer.push(15, "read"), Err(Late("read")));
///
/// assert!(buffer.flush().eq(["close"]));
/// # Ok::<(), Late<&str>>(())
/// ```
///
/// # A time far in the future
/// An event from a wrong clock can drag the watermark along, and then every later event is [`Late`]
/// until real time catches up. One is enough if the watermark follows the events' own times. If it
/// does not, such events gather until they fill the cap, and then the first to leave does the same.
///
/// So keep them out with [`push_up_to`](Self::push_up_to), by a clock that you trust:
///
/// ```
/// use listheap_algos::{Refused, ReorderBuffer};
///
/// let (max_ahead, max_delay) = (2, 10);
/// let mut buffer = ReorderBuffer::with_max_held(100);
/// let (mut sorted, mut refused) = (Vec::new(), Vec::new());
/// for (now, time) in [(50, 49), (51, 9_999), (52, 45), (70, 71)] {
///     match buffer.push_up_to(time, time, now + max_ahead) {
///         Ok(()) => buffer.advance(time.min(now) - max_delay),
///         Err(Refused::Ahead(event) | Refused::Late(event)) => refused.push(event),
///     }
///     sorted.extend(buffer.drain_ready());
/// }
/// assert_eq!((sorted, refused), (vec![45, 49], vec![9_999]));
/// ```
///
/// # Memory
/// A watermark that stalls makes the buffer grow, up to the cap. It gives that memory back as the
/// events leave: each time it falls below a quarter of its peak, unless that was under 64 KiB.
#[derive(Clone)]
pub struct ReorderBuffer<K, T> {
    held: FifoArrayListHeap<(K, T), ByTime>,
    /// At least the time of every event that has left.
    watermark: Option<K>,
    pub(super) max_held: usize,
    /// The most events held since the buffer last shrank.
    peak: usize,
}

impl<K, T> ReorderBuffer<K, T> {
    /// Makes an empty buffer with no cap and no watermark yet. Allocates nothing.
    pub const fn new() -> Self {
        Self::with_max_held(usize::MAX)
    }

    /// Makes an empty buffer that holds back `max_held` events at most. Allocates nothing.
    ///
    /// No event is dropped for room. Past the cap the earliest becomes ready, and taking it raises
    /// the watermark to its time. So take what is ready after each push, and the buffer never has
    /// more than `max_held + 1`. If the watermark is never advanced, this is a window of that size.
    ///
    /// ```
    /// let mut buffer = listheap_algos::ReorderBuffer::with_max_held(2);
    /// for time in [20, 30, 10] {
    ///     buffer.push(time, time).unwrap();
    /// }
    /// assert!(buffer.drain_ready().eq([10]));
    /// assert_eq!((buffer.len(), buffer.watermark()), (2, Some(&10)));
    /// ```
    pub const fn with_max_held(max_held: usize) -> Self {
        Self {
            held: FifoArrayListHeap::with_order(ByTime),
            watermark: None,
            max_held,
            peak: 0,
        }
    }

    /// Returns the number of events in the buffer, ready or not. Takes O(1) time.
    pub fn len(&self) -> usize {
        self.held.len()
    }

    /// Returns whether the buffer has no events. Takes O(1) time.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the time before which an event is late, if there is one yet. Takes O(1) time.
    pub fn watermark(&self) -> Option<&K> {
        self.watermark.as_ref()
    }

    /// Returns the time of the event that leaves next: what to set a timer by. Takes O(1) time.
    pub fn next_time(&self) -> Option<&K> {
        self.held.peek().map(|(time, _)| time)
    }
}

impl<K: Ord, T> ReorderBuffer<K, T> {
    /// Adds `event`, which happened at `time`. Takes O(log n) time, amortised.
    ///
    /// # Errors
    /// Hands the event back if `time` is before the watermark.
    #[inline]
    pub fn push(&mut self, time: K, event: T) -> Result<(), Late<T>> {
        if self.is_late(&time) {
            return Err(Late(event));
        }
        self.hold(time, event);
        Ok(())
    }

    /// Like [`push`](Self::push), but takes no event from after `latest`. Takes O(log n) time,
    /// amortised.
    ///
    /// With `latest` from a trusted clock, this keeps out
    /// [times far in the future](Self#a-time-far-in-the-future). An event that is taken may still
    /// raise the watermark to its own time under a cap, so keep `latest` as tight as the clocks allow.
    ///
    /// # Errors
    /// Hands the event back if `time` is after `latest`, or else if it is before the watermark.
    #[inline]
    pub fn push_up_to(&mut self, time: K, event: T, latest: K) -> Result<(), Refused<T>> {
        if time > latest {
            return Err(Refused::Ahead(event));
        }
        Ok(self.push(time, event)?)
    }

    /// Raises the watermark to `watermark`, unless it is there already. Takes O(1) time.
    #[inline]
    pub fn advance(&mut self, watermark: K) {
        if self.watermark.as_ref().is_none_or(|old| *old < watermark) {
            self.watermark = Some(watermark);
        }
    }

    /// Takes the earliest event, if it is ready. Takes O(log n) time, amortised.
    #[inline]
    pub fn pop_ready(&mut self) -> Option<T> {
        if self.is_over_cap() {
            return self.pop_earliest();
        }
        let watermark = self.watermark.as_ref()?;
        let (_, event) = self.held.pop_if(|(time, _)| time <= watermark)?;
        self.shrink_if_sparse();
        Some(event)
    }

    /// Takes the events that are ready, in order, each in O(log n) time, amortised.
    ///
    /// Those that the iterator does not reach stay in the buffer.
    #[must_use = "events leave only as the iterator yields them"]
    pub fn drain_ready(&mut self) -> impl Iterator<Item = T> {
        iter::from_fn(|| self.pop_ready())
    }

    /// Takes every event, ready or not, in order, each in O(log n) time, amortised.
    ///
    /// The watermark rises to each, so the buffer can be used on and its output stays sorted.
    /// Those that the iterator does not reach stay in the buffer.
    #[must_use = "events leave only as the iterator yields them"]
    pub fn flush(&mut self) -> impl Iterator<Item = T> {
        iter::from_fn(|| self.pop_earliest())
    }

    #[inline]
    pub(super) fn is_late(&self, time: &K) -> bool {
        self.watermark.as_ref().is_some_and(|mark| time < mark)
    }

    #[inline]
    pub(super) fn is_over_cap(&self) -> bool {
        self.held.len() > self.max_held
    }

    /// Adds an event that is known not to be late.
    #[inline]
    pub(super) fn hold(&mut self, time: K, event: T) {
        self.held.push((time, event));
        self.peak = self.peak.max(self.held.len());
    }

    #[inline]
    pub(super) fn pop_earliest(&mut self) -> Option<T> {
        let (time, event) = self.held.pop()?;
        self.advance(time);
        self.shrink_if_sparse();
        Some(event)
    }

    #[inline]
    fn shrink_if_sparse(&mut self) {
        // The heap stores a `u64` sequence number with each event.
        let min_peak = MIN_SHRINK_BYTES / size_of::<(K, T, u64)>();
        if self.peak > min_peak && self.held.len() < self.peak / SHRINK_RATIO {
            self.shrink();
        }
    }

    #[cold]
    fn shrink(&mut self) {
        self.peak = self.held.len();
        self.held.shrink_to(2 * self.peak);
    }
}

impl<K, T> Default for ReorderBuffer<K, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: fmt::Debug, T> fmt::Debug for ReorderBuffer<K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReorderBuffer")
            .field("held", &self.len())
            .field("watermark", &self.watermark)
            .finish_non_exhaustive()
    }
}

#[derive(Clone)]
struct ByTime;

impl<K: Ord, T> Order<(K, T)> for ByTime {
    #[inline]
    fn less(&self, a: &(K, T), b: &(K, T)) -> bool {
        a.0 < b.0
    }

    #[inline]
    fn heap_rank(&self, (time, _): &(K, T)) -> Option<u64> {
        MinOrder.heap_rank(time)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn times_that_are_numbers_give_ranks() {
        assert!(ByTime.heap_rank(&(-1i64, "b")) < ByTime.heap_rank(&(1i64, "a")));
        assert!(ByTime.heap_rank(&(Duration::ZERO, ())).is_some());
    }
}
