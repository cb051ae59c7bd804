//! Orders, which decide which item leaves a heap first, and ranks, the numbers that summarise them.
//!
//! The public module `heap_order` exports these, and its page defines the terms.

mod automatic;
mod closures;
mod has_rank;
mod natural;
mod priority;
mod ranked;
mod search;

pub use closures::{ByRef, FixedKeyOrder, FnOrder, FnRankOrder, KeyOrder};
pub use natural::{FloatOrder, MaxOrder, MaxRankOrder, MinOrder, RankOrder};
pub use priority::{Prioritized, Priority, PriorityOrder};
pub use ranked::Ranked;
pub(crate) use search::boundary;

/// Decides which of two items leaves a heap first.
///
/// It should be a strict weak order, as `<` is for an `Ord` type. If it is not, items leave in an
/// unspecified order, but none is lost, and no operation panics or hangs because of it.
///
/// ```
/// use listheap_core::Order;
///
/// #[derive(Default)]
/// struct ShortestFirst;
///
/// impl Order<String> for ShortestFirst {
///     fn less(&self, a: &String, b: &String) -> bool {
///         a.len() < b.len()
///     }
///
///     // Optional, and makes large heaps faster.
///     fn heap_rank(&self, item: &String) -> Option<u64> {
///         Some(item.len() as u64)
///     }
/// }
/// ```
pub trait Order<T> {
    /// Returns whether `a` must leave before `b`.
    fn less(&self, a: &T, b: &T) -> bool;

    /// Returns the item's [rank](Ranked), or `None`, the default, if this order has none.
    ///
    /// There are three rules:
    ///
    /// - If `a` must leave before `b`, then the rank of `a` is at most the rank of `b`.
    /// - An order ranks all items or none.
    /// - An item keeps its rank while it is in a heap, unless it is changed through that heap.
    ///
    /// Breaking one has the same effect as a wrong `less`. In a debug build, [`RankOrder`],
    /// [`MaxRankOrder`] and [`FnRankOrder`] check the first rule, and panic if it is broken.
    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        let _ = item;
        None
    }

    /// False if `heap_rank` is sure to return `None`, so that no key is computed in vain.
    #[doc(hidden)]
    #[inline]
    fn __may_rank(&self) -> bool {
        true
    }

    /// True if the ranks come from a plain `KeyOrder`, whose keys may change while their order stays.
    #[doc(hidden)]
    #[inline]
    fn __may_drift(&self) -> bool {
        false
    }
}

impl<T, O: Order<T> + ?Sized> Order<T> for &O {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        O::less(self, a, b)
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        O::heap_rank(self, item)
    }

    #[inline]
    fn __may_rank(&self) -> bool {
        O::__may_rank(self)
    }

    #[inline]
    fn __may_drift(&self) -> bool {
        O::__may_drift(self)
    }
}

/// Returns the item's rank, if a heap may store it from one operation to the next.
///
/// The keys of a plain `KeyOrder` may *drift*: all change together, and keep their order. A stored rank
/// would then go out of date, so such an order has none here.
#[inline]
pub(crate) fn lasting_rank<T>(order: &(impl Order<T> + ?Sized), item: &T) -> Option<u64> {
    (!order.__may_drift()).then(|| order.heap_rank(item))?
}

/// Returns `less`, the result of comparing two items. A debug build checks it against their `ranks`.
#[inline]
fn debug_check_ranks(less: bool, ranks: impl FnOnce() -> [u64; 2]) -> bool {
    if cfg!(debug_assertions) && less {
        let [first, second] = ranks();
        assert!(
            first <= second,
            "a rank contradicts its order: an item of rank {first} leaves before one of rank {second}"
        );
    }
    less
}
