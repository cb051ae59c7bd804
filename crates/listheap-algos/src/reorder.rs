//! Putting a stream of slightly late events back in order.

use std::error::Error;
use std::fmt;
use std::iter::{Fuse, FusedIterator};

use listheap_core::{FifoArrayListHeap, Order};

/// An event that arrived too late to be put in order. It is handed back as soon as it arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Late<T>(pub T);

impl<T> fmt::Display for Late<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an event arrived too late to be put in order")
    }
}

impl<T: fmt::Debug> Error for Late<T> {}

/// Sorts `events` by `time`, holding back `window` of them at most.
///
/// That is enough for an event that arrives behind at most `window` later ones. An event that is
/// earlier than one already yielded comes out as [`Late`], so the `Ok` items are always sorted.
/// Events of equal time keep their order. Each takes O(log `window`) time, amortised.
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
        buffer: Buffer::new(events.into_iter(), time),
        window,
        released: None,
    }
}

/// Sorts `events` by `time`, holding each back until the watermark reaches it.
///
/// `watermark` turns an event's time into the time before which no more events are expected. The
/// highest such mark so far applies, and an event from before it comes out as [`Late`], so the `Ok`
/// items are always sorted. Events of equal time keep their order. With n events held back, each
/// takes O(log n) time, amortised.
///
/// ```
/// use listheap_algos::{Late, reorder_by_watermark};
///
/// let at_most_15_late = |time: &u32| time.saturating_sub(15);
/// let events = reorder_by_watermark([20, 10, 40, 24], |&time| time, at_most_15_late);
/// assert_eq!(events.collect::<Vec<_>>(), [Ok(10), Ok(20), Err(Late(24)), Ok(40)]);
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
        buffer: Buffer::new(events.into_iter(), time),
        watermark,
        mark: None,
    }
}

/// The iterator that [`reorder_by_window`] returns.
#[must_use = "iterators are lazy"]
pub struct WindowReorder<I: Iterator, K, F> {
    buffer: Buffer<I, K, F>,
    window: usize,
    /// The time of the last event that was yielded in order.
    released: Option<K>,
}

impl<I: Iterator, K: Ord, F: FnMut(&I::Item) -> K> Iterator for WindowReorder<I, K, F> {
    type Item = Result<I::Item, Late<I::Item>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.buffer.held.len() <= self.window {
            match self.buffer.arrival(self.released.as_ref()) {
                Some(Ok(event)) => self.buffer.held.push(event),
                Some(Err(late)) => return Some(Err(late)),
                None => break,
            }
        }
        let (time, event) = self.buffer.held.pop()?;
        self.released = Some(time);
        Some(Ok(event))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.buffer.size_hint()
    }
}

/// The iterator that [`reorder_by_watermark`] returns.
#[must_use = "iterators are lazy"]
pub struct WatermarkReorder<I: Iterator, K, F, W> {
    buffer: Buffer<I, K, F>,
    watermark: W,
    mark: Option<K>,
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
        loop {
            let mark = self.mark.as_ref();
            let is_due = |(time, _): &(K, I::Item)| Some(time) <= mark;
            if let Some((_, event)) = self.buffer.held.pop_if(is_due) {
                return Some(Ok(event));
            }
            match self.buffer.arrival(mark) {
                Some(Ok(event)) => {
                    let mark = Some((self.watermark)(&event.0));
                    self.buffer.held.push(event);
                    if mark > self.mark {
                        self.mark = mark;
                    }
                }
                Some(Err(late)) => return Some(Err(late)),
                None => return self.buffer.held.pop().map(|(_, event)| Ok(event)),
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.buffer.size_hint()
    }
}

impl<I: Iterator, K, F> FusedIterator for WindowReorder<I, K, F> where Self: Iterator {}
impl<I: Iterator, K, F, W> FusedIterator for WatermarkReorder<I, K, F, W> where Self: Iterator {}

impl<I: Iterator, K, F> fmt::Debug for WindowReorder<I, K, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.buffer.debug("WindowReorder", f)
    }
}

impl<I: Iterator, K, F, W> fmt::Debug for WatermarkReorder<I, K, F, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.buffer.debug("WatermarkReorder", f)
    }
}

/// The events still to come, and those that are held back, each with its time.
struct Buffer<I: Iterator, K, F> {
    events: Fuse<I>,
    time: F,
    held: FifoArrayListHeap<(K, I::Item), ByTime>,
}

struct ByTime;

impl<K: Ord, T> Order<(K, T)> for ByTime {
    #[inline]
    fn less(&self, a: &(K, T), b: &(K, T)) -> bool {
        a.0 < b.0
    }
}

impl<T, I: Iterator<Item = T>, K, F> Buffer<I, K, F> {
    fn new(events: I, time: F) -> Self {
        Self {
            events: events.fuse(),
            time,
            held: FifoArrayListHeap::with_order(ByTime),
        }
    }

    /// Reads the next event, which is late if it is from before `bound`.
    #[inline]
    fn arrival(&mut self, bound: Option<&K>) -> Option<Result<(K, T), Late<T>>>
    where
        K: Ord,
        F: FnMut(&T) -> K,
    {
        let event = self.events.next()?;
        let time = (self.time)(&event);
        Some(match bound {
            Some(bound) if time < *bound => Err(Late(event)),
            _ => Ok((time, event)),
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((low, high), held) = (self.events.size_hint(), self.held.len());
        (
            low.saturating_add(held),
            high.and_then(|high| high.checked_add(held)),
        )
    }

    fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("held", &self.held.len())
            .finish_non_exhaustive()
    }
}
