//! One input of a merge.

use std::mem;

#[derive(Clone)]
pub(super) struct Source<I, T> {
    /// `None` once it has run out.
    items: Option<I>,
    /// The item after the one in the tournament, if the source is read ahead.
    ahead: Option<T>,
}

impl<T, I: Iterator<Item = T>> Source<I, T> {
    pub(super) fn new(items: I) -> Self {
        Self {
            items: Some(items),
            ahead: None,
        }
    }

    /// Moves the source out, and leaves an exhausted one.
    pub(super) fn take(&mut self) -> Self {
        Self {
            items: self.items.take(),
            ahead: self.ahead.take(),
        }
    }

    /// Starts reading one item ahead, so that no match waits for memory.
    ///
    /// Only a source that knows its length does. Another may block until its next item exists.
    pub(super) fn read_ahead(&mut self) {
        let (low, high) = self.size_hint();
        if self.ahead.is_none() && high == Some(low) {
            self.ahead = self.next();
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<T> {
        let item = self.items.as_mut().and_then(I::next);
        if item.is_none() {
            self.items = None;
        }
        if self.ahead.is_some() {
            mem::replace(&mut self.ahead, item)
        } else {
            item
        }
    }

    pub(super) fn size_hint(&self) -> (usize, Option<usize>) {
        let unread = self.items.as_ref().map_or((0, Some(0)), I::size_hint);
        add(unread, self.ahead.iter().size_hint())
    }
}

/// The size hint of two iterators together.
pub(super) fn add(a: (usize, Option<usize>), b: (usize, Option<usize>)) -> (usize, Option<usize>) {
    let high = a.1.zip(b.1).and_then(|(a, b)| a.checked_add(b));
    (a.0.saturating_add(b.0), high)
}
