//! [`PriorityQueue`], its iterators and its error.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use std::hash::RandomState;

pub use equivalent::Equivalent;
pub use iterators::{Drain, ExtractIf, IntoIter, IntoSortedIter, Iter, IterMut};

pub use super::keyed::TryReserveError;
use super::keyed::{End, Queue, shared_methods, shared_traits};
use crate::{MinOrder, Order};

/// A drop-in for the `PriorityQueue` of the crate `priority-queue` 2.7: distinct items, each with a
/// priority that can change, and the greatest priority first.
///
/// ```
/// use listheap_core::compat::PriorityQueue; // was priority_queue::PriorityQueue
///
/// let mut jobs = PriorityQueue::new();
/// jobs.push("backup", 1);
/// jobs.push("deploy", 5);
/// jobs.change_priority("backup", 9);
/// assert_eq!(jobs.pop(), Some(("backup", 9)));
/// ```
///
/// Equal priorities leave in an unspecified order, which differs from that crate's. It depends only on the
/// items and the sequence of operations: not on the capacity, the hasher, or whether the queue is a clone.
///
/// # The order `O`
/// The [`Order`] says which of two priorities is *less*, and the queue pops the greatest. The default,
/// [`MinOrder`], compares by `Ord`, and derives a [rank](crate::Ranked) automatically for integers, times and
/// strings. A large queue is much faster with ranks. For a priority of your own type, implement
/// [`Ranked`](crate::Ranked) and pass [`RankOrder`](crate::RankOrder), which also compares by `Ord`:
///
/// ```
/// use listheap_core::{RankOrder, Ranked, compat::PriorityQueue};
///
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// struct Score { points: u64, bonus: u8 }
///
/// impl Ranked for Score {
///     fn rank(&self) -> u64 {
///         self.points
///     }
/// }
///
/// let mut players = PriorityQueue::with_order(RankOrder);
/// players.push("ada", Score { points: 7, bonus: 0 });
/// players.push("bob", Score { points: 3, bonus: 9 });
/// assert_eq!(players.pop().map(|(name, _)| name), Some("ada"));
/// ```
///
/// # Cost
/// Costs are amortised, and count a hash lookup as O(1). The queue holds at most 2³¹ − 1 items, and the methods
/// that add one panic beyond that. An item takes about 25 bytes beside itself and its priority.
///
/// # Logic errors
/// If `Hash` or `Eq` contradict themselves, a lookup may miss. If the order or its ranks do, items leave in an
/// unspecified order, and a debug build panics when it meets a rank that contradicts the order. If any of
/// them panics, the queue stays usable. No item that the queue holds is lost in any of these cases.
#[derive(Clone)]
pub struct PriorityQueue<I, P, H = RandomState, O = MinOrder> {
    pub(super) queue: Queue<I, P, O, 1>,
    pub(super) hasher: H,
}

impl<I, P, H, O> PriorityQueue<I, P, H, O> {
    /// Returns the item that `pop` would remove, and its priority. Takes O(1) time.
    #[inline]
    pub fn peek(&self) -> Option<(&I, &P)> {
        self.queue.peek(End::Max)
    }

    /// Like [`peek`](Self::peek), and the item may change in ways that its `Hash` and `Eq` do not see.
    #[inline]
    pub fn peek_mut(&mut self) -> Option<(&mut I, &P)> {
        self.queue.peek_mut(End::Max)
    }
}

impl<I, P, H, O: Order<P>> PriorityQueue<I, P, H, O> {
    /// Removes and returns an item of the greatest priority, with that priority. Takes O(log n) time.
    #[inline]
    pub fn pop(&mut self) -> Option<(I, P)> {
        self.queue.pop(End::Max)
    }

    /// Pops if `predicate` accepts the item that is next. It may change the priority either way.
    ///
    /// Takes O(log n) time.
    #[inline]
    pub fn pop_if<F>(&mut self, predicate: F) -> Option<(I, P)>
    where
        F: FnOnce(&mut I, &mut P) -> bool,
    {
        self.queue.pop_if(End::Max, predicate)
    }

    /// Returns the items, greatest priority first. Takes O(n log n) time.
    pub fn into_sorted_vec(self) -> Vec<I> {
        self.into_sorted_iter().map(|(item, _)| item).collect()
    }

    /// Yields each item with its priority, greatest first. A step is a [`pop`](Self::pop).
    pub fn into_sorted_iter(self) -> IntoSortedIter<I, P, H, O> {
        IntoSortedIter { queue: self }
    }
}

shared_methods!(PriorityQueue);
shared_traits!(PriorityQueue);

/// The iterators of a [`PriorityQueue`].
pub mod iterators {
    use core::iter::FusedIterator;

    use super::{MinOrder, Order, PriorityQueue, RandomState};
    pub use crate::compat::keyed::{Drain, ExtractIf, IntoIter, Iter, IterMut};

    /// Each item and its priority, greatest first. Made by [`PriorityQueue::into_sorted_iter`].
    pub struct IntoSortedIter<I, P, H = RandomState, O = MinOrder> {
        pub(super) queue: PriorityQueue<I, P, H, O>,
    }

    impl<I, P, H, O: Order<P>> Iterator for IntoSortedIter<I, P, H, O> {
        type Item = (I, P);

        #[inline]
        fn next(&mut self) -> Option<(I, P)> {
            self.queue.pop()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            (self.queue.len(), Some(self.queue.len()))
        }
    }

    impl<I, P, H, O: Order<P>> ExactSizeIterator for IntoSortedIter<I, P, H, O> {}
    impl<I, P, H, O: Order<P>> FusedIterator for IntoSortedIter<I, P, H, O> {}
    crate::compat::keyed::debug_by_name!(IntoSortedIter<I, P, H, O>);
}
