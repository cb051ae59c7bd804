//! Comparing with the ends of lists: by rank where that decides, and through the link only on a tie.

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

/// An order, without its ranks unless they may be kept from one operation to the next.
#[derive(Clone)]
pub(super) struct LastingRanks<O>(pub(super) O);

impl<T, O: Order<T>> Order<T> for LastingRanks<O> {
    #[inline(always)]
    fn less(&self, a: &T, b: &T) -> bool {
        self.0.less(a, b)
    }

    #[inline(always)]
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
    #[inline(always)]
    pub(crate) fn new(item: &'a T, order: &impl Order<T>) -> Self {
        let rank = order.heap_rank(item);
        Self { item, rank }
    }

    /// Returns the end of a list that this item makes when it is in `slot`.
    #[inline(always)]
    pub(crate) fn at(&self, slot: u32) -> End {
        End::new(self.rank, slot)
    }

    #[inline(always)]
    pub(super) fn precedes<N>(&self, end: End, arena: &Arena<T, N>, order: &impl Order<T>) -> bool {
        match self.rank {
            Some(rank) if rank != end.rank => rank < end.rank,
            _ => order.less(self.item, arena.item(end.slot)),
        }
    }

    #[inline(always)]
    pub(super) fn follows<N>(&self, end: End, arena: &Arena<T, N>, order: &impl Order<T>) -> bool {
        match self.rank {
            Some(rank) if rank != end.rank => rank > end.rank,
            _ => order.less(arena.item(end.slot), self.item),
        }
    }
}

impl End {
    #[inline(always)]
    pub(crate) fn new(rank: Option<u64>, slot: u32) -> Self {
        let rank = rank.unwrap_or(0);
        Self { rank, slot }
    }

    #[inline(always)]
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
