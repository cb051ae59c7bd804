//! Comparing an item with the head or tail of a list.
//!
//! Each head and tail has a copy of its item's rank. A comparison reads the items themselves, which is likely
//! to miss the cache, only if the ranks are equal or the order has none.

use super::arena::Arena;
use crate::Order;
use crate::order::lasting_rank;

/// A list's first or last node.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(crate) struct End {
    /// Its item's rank, or 0 if the order has none.
    pub(crate) rank: u64,
    pub(crate) slot: u32,
}

/// Wraps an order, and hides its ranks if they may change while an item waits, as a plain `KeyOrder`'s may.
#[derive(Clone)]
pub(super) struct LastingRanks<O>(pub(super) O);

impl<T, O: Order<T>> Order<T> for LastingRanks<O> {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        self.0.less(a, b)
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        lasting_rank(&self.0, item)
    }
}

/// An item that is looking for its place.
pub(crate) struct Key<'a, T> {
    pub(crate) item: &'a T,
    /// Whether this is `None` is known at compile time, so an order without ranks pays for none.
    pub(crate) rank: Option<u64>,
}

impl<'a, T> Key<'a, T> {
    #[inline]
    pub(crate) fn new(item: &'a T, order: &impl Order<T>) -> Self {
        let rank = order.heap_rank(item);
        Self { item, rank }
    }

    /// Returns the end of a list that this item makes when it is in `slot`.
    #[inline]
    pub(crate) fn at(&self, slot: u32) -> End {
        End::new(self.rank, slot)
    }

    #[inline]
    pub(super) fn precedes<N>(&self, end: End, arena: &Arena<T, N>, order: &impl Order<T>) -> bool {
        match self.rank {
            Some(rank) if rank != end.rank => rank < end.rank,
            _ => order.less(self.item, arena.item(end.slot)),
        }
    }

    #[inline]
    pub(super) fn follows<N>(&self, end: End, arena: &Arena<T, N>, order: &impl Order<T>) -> bool {
        match self.rank {
            Some(rank) if rank != end.rank => rank > end.rank,
            _ => order.less(arena.item(end.slot), self.item),
        }
    }
}

impl End {
    #[inline]
    pub(crate) fn new(rank: Option<u64>, slot: u32) -> Self {
        let rank = rank.unwrap_or(0);
        Self { rank, slot }
    }

    #[inline]
    pub(super) fn precedes<T, N>(
        self,
        other: Self,
        has_ranks: bool,
        arena: &Arena<T, N>,
        order: &impl Order<T>,
    ) -> bool {
        if has_ranks && self.rank != other.rank {
            self.rank < other.rank
        } else {
            order.less(arena.item(self.slot), arena.item(other.slot))
        }
    }
}
