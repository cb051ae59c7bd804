//! [`DoublePriorityQueue`] and its iterators.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use std::hash::RandomState;

pub use iterators::{Drain, ExtractIf, IntoIter, IntoSortedIter, Iter, IterMut};

use super::PriorityQueue;
use super::keyed::{End, Queue, shared_methods, shared_traits};
use super::priority_queue::{Equivalent, TryReserveError};
use crate::{MinOrder, Order};

/// A drop-in for the `DoublePriorityQueue` of the crate `priority-queue` 2.7: distinct items, each with a
/// priority that can change, and both the least and the greatest priority at hand.
///
/// ```
/// use listheap_core::compat::DoublePriorityQueue; // was priority_queue::DoublePriorityQueue
///
/// let mut bids = DoublePriorityQueue::new();
/// bids.extend([("ada", 30), ("bob", 10), ("eve", 20)]);
/// bids.change_priority("bob", 45);
/// assert_eq!(bids.pop_max(), Some(("bob", 45)));
/// assert_eq!(bids.pop_min(), Some(("eve", 20)));
/// ```
///
/// What [`PriorityQueue`] says about equal priorities, the order `O`, costs and logic errors holds here too.
/// An item takes about 35 bytes beside itself and its priority. `From` converts between the two queues.
#[derive(Clone)]
pub struct DoublePriorityQueue<I, P, H = RandomState, O = MinOrder> {
    queue: Queue<I, P, O, 2>,
    hasher: H,
}

impl<I, P, H, O> DoublePriorityQueue<I, P, H, O> {
    /// Returns the item that `pop_min` would remove, and its priority. Takes O(1) time.
    #[inline]
    pub fn peek_min(&self) -> Option<(&I, &P)> {
        self.queue.peek(End::Min)
    }

    /// Returns the item that `pop_max` would remove, and its priority. Takes O(1) time.
    #[inline]
    pub fn peek_max(&self) -> Option<(&I, &P)> {
        self.queue.peek(End::Max)
    }

    /// Like [`peek_min`](Self::peek_min), and the item may change in ways that its `Hash` and `Eq` do not see.
    #[inline]
    pub fn peek_min_mut(&mut self) -> Option<(&mut I, &P)> {
        self.queue.peek_mut(End::Min)
    }

    /// Like [`peek_max`](Self::peek_max), and the item may change in ways that its `Hash` and `Eq` do not see.
    #[inline]
    pub fn peek_max_mut(&mut self) -> Option<(&mut I, &P)> {
        self.queue.peek_mut(End::Max)
    }
}

impl<I, P, H, O: Order<P>> DoublePriorityQueue<I, P, H, O> {
    /// Removes and returns an item of the least priority, with that priority. Takes O(log n) time.
    #[inline]
    pub fn pop_min(&mut self) -> Option<(I, P)> {
        self.queue.pop(End::Min)
    }

    /// Removes and returns an item of the greatest priority, with that priority. Takes O(log n) time.
    #[inline]
    pub fn pop_max(&mut self) -> Option<(I, P)> {
        self.queue.pop(End::Max)
    }

    /// Pops an item of the least priority if `predicate` accepts it. It may change the priority either way.
    ///
    /// Takes O(log n) time.
    #[inline]
    pub fn pop_min_if<F>(&mut self, predicate: F) -> Option<(I, P)>
    where
        F: FnOnce(&mut I, &mut P) -> bool,
    {
        self.queue.pop_if(End::Min, predicate)
    }

    /// Pops an item of the greatest priority if `predicate` accepts it. It may change the priority either way.
    ///
    /// Takes O(log n) time.
    #[inline]
    pub fn pop_max_if<F>(&mut self, predicate: F) -> Option<(I, P)>
    where
        F: FnOnce(&mut I, &mut P) -> bool,
    {
        self.queue.pop_if(End::Max, predicate)
    }

    /// Returns the items, least priority first. Takes O(n log n) time.
    pub fn into_ascending_sorted_vec(self) -> Vec<I> {
        self.into_sorted_iter().map(|(item, _)| item).collect()
    }

    /// Returns the items, greatest priority first. Takes O(n log n) time.
    pub fn into_descending_sorted_vec(self) -> Vec<I> {
        self.into_sorted_iter()
            .rev()
            .map(|(item, _)| item)
            .collect()
    }

    /// Yields each item with its priority, least first, or greatest first from the back. A step is a pop.
    pub fn into_sorted_iter(self) -> IntoSortedIter<I, P, H, O> {
        IntoSortedIter { queue: self }
    }
}

shared_methods!(DoublePriorityQueue);
shared_traits!(DoublePriorityQueue);

/// Keeps the items, the hasher and the order. Takes O(n) time.
impl<I, P, H, O: Order<P>> From<PriorityQueue<I, P, H, O>> for DoublePriorityQueue<I, P, H, O> {
    fn from(single: PriorityQueue<I, P, H, O>) -> Self {
        let (queue, hasher) = (single.queue.with_ends(), single.hasher);
        Self { queue, hasher }
    }
}

/// Keeps the items, the hasher and the order. Takes O(n) time.
impl<I, P, H, O: Order<P>> From<DoublePriorityQueue<I, P, H, O>> for PriorityQueue<I, P, H, O> {
    fn from(double: DoublePriorityQueue<I, P, H, O>) -> Self {
        let (queue, hasher) = (double.queue.with_ends(), double.hasher);
        Self { queue, hasher }
    }
}

/// The iterators of a [`DoublePriorityQueue`]. All but `IntoSortedIter` are also those of a [`PriorityQueue`].
pub mod iterators {
    use core::iter::FusedIterator;

    use super::{DoublePriorityQueue, MinOrder, Order, RandomState};
    pub use crate::compat::keyed::{Drain, ExtractIf, IntoIter, Iter, IterMut};

    /// Each item and its priority, least first. Made by [`DoublePriorityQueue::into_sorted_iter`].
    pub struct IntoSortedIter<I, P, H = RandomState, O = MinOrder> {
        pub(super) queue: DoublePriorityQueue<I, P, H, O>,
    }

    impl<I, P, H, O: Order<P>> Iterator for IntoSortedIter<I, P, H, O> {
        type Item = (I, P);

        #[inline]
        fn next(&mut self) -> Option<(I, P)> {
            self.queue.pop_min()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            (self.queue.len(), Some(self.queue.len()))
        }
    }

    impl<I, P, H, O: Order<P>> DoubleEndedIterator for IntoSortedIter<I, P, H, O> {
        #[inline]
        fn next_back(&mut self) -> Option<(I, P)> {
            self.queue.pop_max()
        }
    }

    impl<I, P, H, O: Order<P>> ExactSizeIterator for IntoSortedIter<I, P, H, O> {}
    impl<I, P, H, O: Order<P>> FusedIterator for IntoSortedIter<I, P, H, O> {}
    crate::compat::keyed::debug_by_name!(IntoSortedIter<I, P, H, O>);
}
