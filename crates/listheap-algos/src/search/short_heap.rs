//! The heap of a search that may well end soon.
//!
//! On roads and grids, new entries keep landing among the next few dozen. An `ArrayListHeap`'s sorted
//! batches then cost more than they save, until some hundreds of entries wait.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use listheap_core::{ArrayListHeap, Heap, Order};

/// The most entries in the binary heap.
const MAX_SHORT: usize = 512;

/// Growing to this size would cost more than using it.
const FIRST_CAPACITY: usize = 64;

/// The most entries that are worth moving to the binary heap: the starts of a new search.
const MAX_MOVED: usize = 4;

/// A plain binary heap until it first grows long, and an `ArrayListHeap` from then on. `O` must agree
/// with `T`'s own order.
#[derive(Clone, Debug)]
pub(super) struct ShortHeap<T, O> {
    short: BinaryHeap<Reverse<T>>,
    long: ArrayListHeap<T, O>,
    /// Which of the two is in use. The other is empty.
    is_short: bool,
}

impl<T: Ord, O: Order<T>> ShortHeap<T, O> {
    /// Makes one that is long from the start.
    pub(super) fn long(order: O) -> Self {
        Self {
            short: BinaryHeap::new(),
            long: ArrayListHeap::with_order(order),
            is_short: false,
        }
    }

    /// The heap must be empty.
    pub(super) fn set_short(&mut self, is_short: bool) {
        self.is_short = is_short;
    }

    /// Goes back to the binary heap, unless that means moving many entries.
    pub(super) fn shorten(&mut self) {
        if !self.is_short && self.long.len() <= MAX_MOVED {
            self.is_short = true;
            while let Some(item) = self.long.pop() {
                self.push(item);
            }
        }
    }

    pub(super) fn list_count(&self) -> usize {
        self.long.list_count()
    }

    #[cold]
    fn push_when_full(&mut self, item: T) {
        match self.short.len() {
            0 => self.short.reserve_exact(FIRST_CAPACITY),
            len @ ..MAX_SHORT => self.short.reserve_exact(MAX_SHORT - len),
            _ => {
                self.is_short = false;
                let entries = self.short.drain();
                return self.long.extend(entries.map(|entry| entry.0).chain([item]));
            }
        }
        self.short.push(Reverse(item));
    }
}

impl<T: Ord, O: Order<T>> Heap for ShortHeap<T, O> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, item: T) {
        if !self.is_short {
            self.long.push(item);
        } else if self.short.len() == self.short.capacity() {
            self.push_when_full(item);
        } else {
            self.short.push(Reverse(item));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Option<T> {
        match self.is_short {
            true => self.short.pop().map(|entry| entry.0),
            false => self.long.pop(),
        }
    }

    #[inline]
    fn peek(&self) -> Option<&T> {
        match self.is_short {
            true => self.short.peek().map(|entry| &entry.0),
            false => self.long.peek(),
        }
    }

    fn len(&self) -> usize {
        self.short.len() + self.long.len()
    }

    fn clear(&mut self) {
        self.short.clear();
        self.long.clear();
    }

    #[inline]
    fn look_ahead(&self, pops: usize) -> Option<&T> {
        Heap::look_ahead(&self.long, pops)
    }
}

#[cfg(test)]
mod tests {
    use listheap_core::MinOrder;

    use super::*;

    #[test]
    fn entries_keep_their_order_on_both_sides_of_growing_long() {
        for count in [MAX_SHORT, MAX_SHORT + 1, 3 * MAX_SHORT] {
            let mut heap = ShortHeap::long(MinOrder);
            heap.set_short(true);
            (0..count).for_each(|key| heap.push(key * 37 % count));
            assert_eq!((heap.is_short, heap.peek()), (count == MAX_SHORT, Some(&0)));
            assert!(std::iter::from_fn(|| heap.pop()).eq(0..count));
        }
    }
}
