//! Comparators: which item leaves a heap first.

use core::cmp::Ordering;
use core::fmt;

use crate::words::Words;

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
/// }
/// ```
pub trait Order<T> {
    /// Returns whether `a` must leave before `b`.
    fn less(&self, a: &T, b: &T) -> bool;

    /// This order as vector instructions can apply it, where they can.
    #[doc(hidden)]
    #[inline(always)]
    fn words(&self) -> Option<Words<T>> {
        None
    }
}

impl<T, O: Order<T> + ?Sized> Order<T> for &O {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        O::less(self, a, b)
    }

    #[inline(always)]
    fn words(&self) -> Option<Words<T>> {
        O::words(self)
    }
}

/// Smallest first, by `Ord`. The default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MinOrder;

impl<T: Ord> Order<T> for MinOrder {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        a < b
    }

    #[inline(always)]
    fn words(&self) -> Option<Words<T>> {
        Words::least_first()
    }
}

/// Largest first, by `Ord`, as in std's `BinaryHeap`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MaxOrder;

impl<T: Ord> Order<T> for MaxOrder {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        b < a
    }

    #[inline(always)]
    fn words(&self) -> Option<Words<T>> {
        Words::least_first().map(Words::reversed)
    }
}

/// Smallest first for `f32` and `f64`, by [`f64::total_cmp`].
///
/// So `-0.0` leaves before `0.0`, and a NaN leaves last, or first if its sign is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FloatOrder;

impl Order<f32> for FloatOrder {
    #[inline]
    fn less(&self, a: &f32, b: &f32) -> bool {
        a.total_cmp(b).is_lt()
    }
}

impl Order<f64> for FloatOrder {
    #[inline]
    fn less(&self, a: &f64, b: &f64) -> bool {
        a.total_cmp(b).is_lt()
    }

    #[inline(always)]
    fn words(&self) -> Option<Words<f64>> {
        Words::least_first()
    }
}

/// Orders items by a key, which is computed anew for each comparison.
#[derive(Clone, Copy)]
pub struct KeyOrder<F, O = MinOrder> {
    key: F,
    order: O,
}

impl<F> KeyOrder<F> {
    /// Smallest key first.
    pub const fn new<T, K: Ord>(key: F) -> Self
    where
        F: Fn(&T) -> K,
    {
        Self::with_order(key, MinOrder)
    }
}

impl<F, O> KeyOrder<F, O> {
    /// Keys in `order`: [`FloatOrder`] for a float key, [`MaxOrder`] for the largest first.
    pub const fn with_order<T, K>(key: F, order: O) -> Self
    where
        F: Fn(&T) -> K,
        O: Order<K>,
    {
        Self { key, order }
    }
}

impl<T, K, F: Fn(&T) -> K, O: Order<K>> Order<T> for KeyOrder<F, O> {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        self.order.less(&(self.key)(a), &(self.key)(b))
    }
}

impl<F, O> fmt::Debug for KeyOrder<F, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyOrder").finish_non_exhaustive()
    }
}

/// Orders items by a comparison function, like the one that `slice::sort_by` takes.
#[derive(Clone, Copy)]
pub struct FnOrder<F>(F);

impl<F> FnOrder<F> {
    /// The item that `compare` calls `Less` leaves first.
    pub const fn new<T>(compare: F) -> Self
    where
        F: Fn(&T, &T) -> Ordering,
    {
        Self(compare)
    }
}

impl<T, F: Fn(&T, &T) -> Ordering> Order<T> for FnOrder<F> {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        (self.0)(a, b).is_lt()
    }
}

impl<F> fmt::Debug for FnOrder<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnOrder").finish_non_exhaustive()
    }
}
