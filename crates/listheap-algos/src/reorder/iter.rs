//! The iterators that pull events through a [`ReorderBuffer`].

use std::fmt;
use std::iter::FusedIterator;

use super::{Late, ReorderBuffer};

/// Sorts `events` by `time`, holding back `window` of them at most.
///
/// That is enough for an event that arrives behind at most `window` later ones. An event that is
/// earlier than one already yielded comes out as [`Late`], so the `Ok` items are always sorted.
/// Events of equal time keep their order. Each takes O(log `window`) time, amortised.
///
/// Events [far in the future](ReorderBuffer#a-time-far-in-the-future) stay in the window until they
/// fill it, and then make the rest late. Filter them out first, as [`reorder_by_watermark`] shows.
///
/// ```
/// use listheap_algos::{Late, reorder_by_window};
///
/// let events: Vec<_> = reorder_by_window([20, 10, 30, 40, 5], 1, |&time| time).collect();
/// assert_eq!(events, [Ok(10), Ok(20), Ok(30), Err(Late(5)), Ok(40)]);
/// ```
pub fn reorder_by_window<I, K, F>(
    events: I,
    window: usize,
    time: F,
) -> WindowReorder<I::IntoIter, K, F>
where
    I: IntoIterator,
    K: Ord,
    F: FnMut(&I::Item) -> K,
{
    WindowReorder {
        stream: Stream::new(events.into_iter(), time, window),
    }
}

/// Sorts `events` by `time`, holding each back until the watermark reaches it.
///
/// `watermark` turns an event's time into the time before which no more events are expected. The
/// highest such mark so far applies, and an event from before it comes out as [`Late`], so the `Ok`
/// items are always sorted. Events of equal time keep their order. With n events held back, each
/// takes O(log n) time, amortised. [`max_held`](WatermarkReorder::max_held) caps n.
///
/// ```
/// use listheap_algos::{Late, reorder_by_watermark};
///
/// let at_most_15_late = |time: &u32| time.saturating_sub(15);
/// let events = reorder_by_watermark([20, 10, 40, 24], |&time| time, at_most_15_late);
/// assert_eq!(events.collect::<Vec<_>>(), [Ok(10), Ok(20), Err(Late(24)), Ok(40)]);
/// ```
///
/// One event [far in the future](ReorderBuffer#a-time-far-in-the-future) makes all that follow it
/// late. Filter such events out first, by a clock that you trust. Bounding `watermark` by that clock
/// is not enough under a cap.
///
/// ```
/// # let now = || 25;
/// let mut outliers = Vec::new();
/// let events = [20, 9_999, 10].into_iter().filter(|&time: &u32| {
///     let is_plausible = time <= now() + 2;
///     if !is_plausible {
///         outliers.push(time);
///     }
///     is_plausible
/// });
/// let events = listheap_algos::reorder_by_watermark(events, |&time| time, |time| time.saturating_sub(15));
/// assert!(events.eq([Ok(10), Ok(20)]));
/// assert_eq!(outliers, [9_999]);
/// ```
pub fn reorder_by_watermark<I, K, F, W>(
    events: I,
    time: F,
    watermark: W,
) -> WatermarkReorder<I::IntoIter, K, F, W>
where
    I: IntoIterator,
    K: Ord,
    F: FnMut(&I::Item) -> K,
    W: FnMut(&K) -> K,
{
    WatermarkReorder {
        stream: Stream::new(events.into_iter(), time, usize::MAX),
        watermark,
    }
}

/// The iterator that [`reorder_by_window`] returns.
///
/// Dropping it drops the events that it holds; [`into_parts`](Self::into_parts) hands them back.
#[must_use = "iterators are lazy"]
pub struct WindowReorder<I: Iterator, K, F> {
    stream: Stream<I, K, F>,
}

impl<I: Iterator, K, F> WindowReorder<I, K, F> {
    /// Stops early, and returns the events held and those not yet read. Takes O(1) time.
    ///
    /// ```
    /// let mut events = listheap_algos::reorder_by_window([30, 10, 20, 50, 40], 2, |&time| time);
    /// assert_eq!(events.next(), Some(Ok(10)));
    ///
    /// let (mut held, unread) = events.into_parts();
    /// assert!(held.flush().eq([20, 30]));
    /// assert!(unread.eq([50, 40]));
    /// ```
    pub fn into_parts(self) -> (ReorderBuffer<K, I::Item>, I) {
        (self.stream.buffer, self.stream.events)
    }
}

impl<I: Iterator, K: Ord, F: FnMut(&I::Item) -> K> Iterator for WindowReorder<I, K, F> {
    type Item = Result<I::Item, Late<I::Item>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let stream = &mut self.stream;
        while !stream.buffer.is_over_cap()
            && let Some(event) = stream.next_event()
        {
            if let Err(late) = stream.buffer.push((stream.time)(&event), event) {
                return Some(Err(late));
            }
        }
        stream.buffer.pop_earliest().map(Ok)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.stream.size_hint()
    }
}

/// The iterator that [`reorder_by_watermark`] returns.
///
/// Dropping it drops the events that it holds; [`into_parts`](Self::into_parts) hands them back.
#[must_use = "iterators are lazy"]
pub struct WatermarkReorder<I: Iterator, K, F, W> {
    stream: Stream<I, K, F>,
    watermark: W,
}

impl<I: Iterator, K, F, W> WatermarkReorder<I, K, F, W> {
    /// Holds back `max_held` events at most, as [`ReorderBuffer::with_max_held`] does: past that,
    /// the earliest leaves before the watermark reaches it. Takes O(1) time.
    pub fn max_held(mut self, max_held: usize) -> Self {
        self.stream.buffer.max_held = max_held;
        self
    }

    /// Stops early, and returns the events held and those not yet read, as
    /// [`WindowReorder::into_parts`] does. Takes O(1) time.
    pub fn into_parts(self) -> (ReorderBuffer<K, I::Item>, I) {
        (self.stream.buffer, self.stream.events)
    }
}

impl<I, K, F, W> Iterator for WatermarkReorder<I, K, F, W>
where
    I: Iterator,
    K: Ord,
    F: FnMut(&I::Item) -> K,
    W: FnMut(&K) -> K,
{
    type Item = Result<I::Item, Late<I::Item>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let stream = &mut self.stream;
        loop {
            if let Some(event) = stream.buffer.pop_ready() {
                return Some(Ok(event));
            }
            let Some(event) = stream.next_event() else {
                return stream.buffer.pop_earliest().map(Ok);
            };
            let time = (stream.time)(&event);
            if stream.buffer.is_late(&time) {
                return Some(Err(Late(event)));
            }
            let watermark = (self.watermark)(&time);
            stream.buffer.hold(time, event);
            stream.buffer.advance(watermark);
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.stream.size_hint()
    }
}

impl<I: Iterator, K, F> FusedIterator for WindowReorder<I, K, F> where Self: Iterator {}
impl<I: Iterator, K, F, W> FusedIterator for WatermarkReorder<I, K, F, W> where Self: Iterator {}

impl<I: Iterator, K, F> fmt::Debug for WindowReorder<I, K, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stream.debug("WindowReorder", f)
    }
}

impl<I: Iterator, K, F, W> fmt::Debug for WatermarkReorder<I, K, F, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stream.debug("WatermarkReorder", f)
    }
}

/// The events still to come, and those that are held back.
struct Stream<I: Iterator, K, F> {
    events: I,
    /// Not a `Fuse`, which would never give the caller's iterator back.
    has_ended: bool,
    time: F,
    buffer: ReorderBuffer<K, I::Item>,
}

impl<I: Iterator, K, F> Stream<I, K, F> {
    fn new(events: I, time: F, max_held: usize) -> Self {
        Self {
            events,
            has_ended: false,
            time,
            buffer: ReorderBuffer::with_max_held(max_held),
        }
    }

    #[inline]
    fn next_event(&mut self) -> Option<I::Item> {
        let event = (!self.has_ended).then(|| self.events.next())?;
        self.has_ended = event.is_none();
        event
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let held = self.buffer.len();
        let (low, high) = match self.has_ended {
            true => (0, Some(0)),
            false => self.events.size_hint(),
        };
        (
            low.saturating_add(held),
            high.and_then(|high| high.checked_add(held)),
        )
    }

    fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("held", &self.buffer.len())
            .finish_non_exhaustive()
    }
}
