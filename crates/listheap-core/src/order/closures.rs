//! The orders that are built from a closure: a key function, a comparison, or a rank function.

use core::cmp::Ordering;
use core::fmt;

use super::{MinOrder, Order, debug_check_ranks};

/// Orders items by a key, which is computed anew for each comparison.
///
/// For a key that is borrowed from the item, see [`by_ref`](Self::by_ref).
///
/// The keys may all change together if they keep their order, as the times left until some deadlines do.
/// Heaps therefore only compare them, and store no [ranks](crate::Ranked). **If an item's key never
/// changes, add [`fixed`](Self::fixed)**, which makes a large heap two or three times as fast.
/// [`LazyListHeap`](crate::LazyListHeap) stores ranks either way, so its keys must never change.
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
    /// Keys in `order`: [`FloatOrder`](crate::FloatOrder) for a float key,
    /// [`MaxOrder`](crate::MaxOrder) for the largest first.
    pub const fn with_order<T, K>(key: F, order: O) -> Self
    where
        F: Fn(&T) -> K,
        O: Order<K>,
    {
        Self { key, order }
    }

    /// Promises that an item's key stays the same while it waits, so that heaps may keep its rank.
    ///
    /// There are ranks where the key's order has them: for a number or a `Duration`, say. If a key
    /// changes after all, items leave in an unspecified order, but none is lost.
    ///
    /// ```
    /// use listheap_core::{ArrayListHeap, KeyOrder};
    ///
    /// let mut jobs = ArrayListHeap::with_order(KeyOrder::new(|job: &(&str, u32)| job.1).fixed());
    /// jobs.extend([("flush", 20), ("poll", 10)]);
    /// assert_eq!(jobs.pop(), Some(("poll", 10)));
    /// ```
    pub const fn fixed(self) -> FixedKeyOrder<F, O> {
        FixedKeyOrder(self)
    }
}

impl<T, K, F: Fn(&T) -> K, O: Order<K>> Order<T> for KeyOrder<F, O> {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        self.order.less(&(self.key)(a), &(self.key)(b))
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        self.order
            .__may_rank()
            .then(|| self.order.heap_rank(&(self.key)(item)))?
    }

    #[inline]
    fn __may_rank(&self) -> bool {
        self.order.__may_rank()
    }

    #[inline]
    fn __may_drift(&self) -> bool {
        true
    }
}

/// In a [`KeyOrder`], marks a function that borrows the key from the item, or the order of such keys.
#[derive(Clone, Copy, Debug)]
pub struct ByRef<F>(F);

impl<F> KeyOrder<ByRef<F>> {
    /// Smallest key first, where the key is borrowed from the item.
    ///
    /// ```
    /// use listheap_core::{ArrayListHeap, KeyOrder};
    ///
    /// let mut files = ArrayListHeap::with_order(KeyOrder::by_ref(|file: &(u32, String)| &file.1));
    /// files.extend([(1, "notes".to_owned()), (2, "index".to_owned())]);
    /// assert_eq!(files.pop().unwrap().0, 2);
    /// ```
    pub const fn by_ref<T, K: Ord + ?Sized>(key: F) -> Self
    where
        F: Fn(&T) -> &K,
    {
        Self {
            key: ByRef(key),
            order: MinOrder,
        }
    }
}

impl<F, O> KeyOrder<ByRef<F>, ByRef<O>> {
    /// Borrowed keys in `order`.
    pub const fn by_ref_with_order<T, K>(key: F, order: O) -> Self
    where
        F: Fn(&T) -> &K,
        O: Order<K>,
    {
        Self {
            key: ByRef(key),
            order: ByRef(order),
        }
    }
}

impl<K, O: Order<K>> Order<&K> for ByRef<O> {
    #[inline]
    fn less(&self, a: &&K, b: &&K) -> bool {
        self.0.less(a, b)
    }

    #[inline]
    fn heap_rank(&self, key: &&K) -> Option<u64> {
        self.0.heap_rank(key)
    }

    #[inline]
    fn __may_drift(&self) -> bool {
        self.0.__may_drift()
    }
}

impl<T, K: ?Sized, F, O> Order<T> for KeyOrder<ByRef<F>, O>
where
    F: Fn(&T) -> &K,
    O: for<'a> Order<&'a K>,
{
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        self.order.less(&(self.key.0)(a), &(self.key.0)(b))
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        self.order.heap_rank(&(self.key.0)(item))
    }

    #[inline]
    fn __may_drift(&self) -> bool {
        true
    }
}

impl<F, O> fmt::Debug for KeyOrder<F, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyOrder").finish_non_exhaustive()
    }
}

/// A [`KeyOrder`] whose keys never change, and so give every heap ranks. [`KeyOrder::fixed`] makes one.
#[derive(Clone, Copy)]
pub struct FixedKeyOrder<F, O = MinOrder>(KeyOrder<F, O>);

macro_rules! fixed_key_order {
    ($([$($generics:tt)*] $function:ty, keys $key:ty, where [$($bounds:tt)*];)*) => {$(
        impl<$($generics)*> Order<T> for FixedKeyOrder<$function, O> where $($bounds)* {
            #[inline]
            fn less(&self, a: &T, b: &T) -> bool {
                self.0.less(a, b)
            }

            #[inline]
            fn heap_rank(&self, item: &T) -> Option<u64> {
                self.0.heap_rank(item)
            }

            #[inline]
            fn __may_rank(&self) -> bool {
                Order::<T>::__may_rank(&self.0)
            }

            /// `fixed` covers only this order's keys. The order of those keys may be a `KeyOrder` too.
            #[inline]
            fn __may_drift(&self) -> bool {
                Order::<$key>::__may_drift(&self.0.order)
            }
        }
    )*};
}

fixed_key_order! {
    [T, K, F, O] F, keys K, where [F: Fn(&T) -> K, O: Order<K>];
    [T, K: ?Sized, F, O] ByRef<F>, keys &K, where [F: Fn(&T) -> &K, O: for<'a> Order<&'a K>];
}

impl<F, O> fmt::Debug for FixedKeyOrder<F, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FixedKeyOrder").finish_non_exhaustive()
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

    /// For `listheap-algos`, which also takes an `FnMut`. Not public API.
    #[doc(hidden)]
    pub const fn __unchecked(compare: F) -> Self {
        Self(compare)
    }

    /// For `listheap-algos`. Not public API.
    #[doc(hidden)]
    pub const fn __compare(&mut self) -> &mut F {
        &mut self.0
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

/// Gives [ranks](crate::Ranked) to an order by a function, for items that have no number of their own.
///
/// If `a` leaves before `b`, the function must not give `a` the greater rank. A debug build panics
/// where it meets one that does. Nor may a waiting item's rank change: count from a fixed start.
///
/// ```
/// use listheap_core::{ArrayListHeap, FnRankOrder};
///
/// let order = FnRankOrder::new(|version: &[u16; 3]| u64::from(version[0]) << 16 | u64::from(version[1]));
/// let mut versions = ArrayListHeap::with_order(order);
/// versions.extend([[1, 9, 0], [1, 2, 7]]);
/// assert_eq!(versions.pop(), Some([1, 2, 7]));
/// ```
#[derive(Clone, Copy)]
pub struct FnRankOrder<F, O = MinOrder> {
    rank: F,
    order: O,
}

impl<F> FnRankOrder<F> {
    /// Smallest first, by `Ord`.
    pub const fn new<T: Ord>(rank: F) -> Self
    where
        F: Fn(&T) -> u64,
    {
        Self::with_order(rank, MinOrder)
    }
}

impl<F, O> FnRankOrder<F, O> {
    /// Items in `order`. The ranks rise from the first item to leave to the last, whatever that order is.
    pub const fn with_order<T>(rank: F, order: O) -> Self
    where
        F: Fn(&T) -> u64,
        O: Order<T>,
    {
        Self { rank, order }
    }
}

impl<T, F: Fn(&T) -> u64, O: Order<T>> Order<T> for FnRankOrder<F, O> {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        debug_check_ranks(self.order.less(a, b), || [a, b].map(&self.rank))
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        Some((self.rank)(item))
    }
}

impl<F, O> fmt::Debug for FnRankOrder<F, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnRankOrder").finish_non_exhaustive()
    }
}
