//! The public face of the adaptive sort, whose algorithm is in `listheap-core`.

use std::cmp::Ordering;

use listheap_core::__private::{Comparator, adaptive_sort};

mod sealed {
    pub trait Sealed {}
    impl<T> Sealed for [T] {}
}

/// Replacements for the sorts of a slice that are faster when it is nearly sorted.
///
/// ```
/// use listheap_algos::AdaptiveSort;
///
/// let mut events = vec![(10, "login"), (12, "click"), (11, "scroll"), (12, "logout")];
/// events.adaptive_sort_by_key(|event| event.0); // in place of sort_by_key
/// assert_eq!(events, [(10, "login"), (11, "scroll"), (12, "click"), (12, "logout")]);
/// ```
///
/// std's sorts gain only from long sorted runs. These also gain when items are a little late, when a minority
/// is out of place, and when a few sorted sequences are interleaved. They leave the parts of a slice that have
/// none of these kinds of order to std's sort of the same name. The trait is sealed.
///
/// # Cost
/// Every method takes O(n log n) time at worst and O(n) extra memory. That includes the unstable ones,
/// although std's allocate nothing. In terms of the measures of `listheap-disorder`, a slice of at least
/// 1,024 items takes:
///
/// | input | comparisons |
/// |---|---|
/// | sorted, or strictly descending | n |
/// | each item has at most 5 greater ones before it | n + inversions |
/// | any | O(n + Rem · log n), where Rem is the fewest items whose removal leaves the rest sorted |
/// | SUS interleaved sorted sequences, where SUS is at most 32 (16 if unstable) and at most √n / 6 | O(n + n log r) |
///
/// In the last row, r is 1 if the sequences take turns often. If they take turns in stretches of 4√n items or
/// more, r is the number of those stretches, which are then merged as runs.
///
/// The last two rows have one exception. If a sample of the items has many equal ones, the slice goes to std's
/// sort, which takes O(n log d) time for d distinct values.
///
/// # Panics
/// Like std's, these sorts may panic if the order is not total. After any panic, the slice still holds every
/// item once, in an unspecified order.
pub trait AdaptiveSort<T>: sealed::Sealed {
    /// Sorts the slice, and keeps equal items in their order. Replaces [`slice::sort`].
    ///
    /// Takes O(n log n) time at worst; see [the trait](AdaptiveSort#cost) for other costs and for panics.
    fn adaptive_sort(&mut self)
    where
        T: Ord;

    /// [`adaptive_sort`](Self::adaptive_sort) in the order of `compare`, at the same cost. Replaces
    /// [`slice::sort_by`].
    fn adaptive_sort_by<F>(&mut self, compare: F)
    where
        F: FnMut(&T, &T) -> Ordering;

    /// [`adaptive_sort`](Self::adaptive_sort) by `key`, which is called twice for each comparison.
    /// Replaces [`slice::sort_by_key`].
    fn adaptive_sort_by_key<K, F>(&mut self, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord;

    /// Sorts the slice, and may reorder equal items. Replaces [`slice::sort_unstable`].
    ///
    /// It is faster than [`adaptive_sort`](Self::adaptive_sort) on the parts that have no order. Takes
    /// O(n log n) time at worst; see [the trait](AdaptiveSort#cost) for other costs and for panics.
    fn adaptive_sort_unstable(&mut self)
    where
        T: Ord;

    /// [`adaptive_sort_unstable`](Self::adaptive_sort_unstable) in the order of `compare`, at the same
    /// cost. Replaces [`slice::sort_unstable_by`].
    fn adaptive_sort_unstable_by<F>(&mut self, compare: F)
    where
        F: FnMut(&T, &T) -> Ordering;

    /// [`adaptive_sort_unstable`](Self::adaptive_sort_unstable) by `key`, which is called twice for each
    /// comparison. Replaces [`slice::sort_unstable_by_key`].
    fn adaptive_sort_unstable_by_key<K, F>(&mut self, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord;
}

impl<T> AdaptiveSort<T> for [T] {
    #[inline]
    fn adaptive_sort(&mut self)
    where
        T: Ord,
    {
        adaptive_sort(self, &mut Natural::<STABLE>);
    }

    #[inline]
    fn adaptive_sort_by<F>(&mut self, compare: F)
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        adaptive_sort(self, &mut By::<_, STABLE>(compare));
    }

    #[inline]
    fn adaptive_sort_by_key<K, F>(&mut self, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        adaptive_sort(self, &mut ByKey::<_, STABLE>(key));
    }

    #[inline]
    fn adaptive_sort_unstable(&mut self)
    where
        T: Ord,
    {
        adaptive_sort(self, &mut Natural::<UNSTABLE>);
    }

    #[inline]
    fn adaptive_sort_unstable_by<F>(&mut self, compare: F)
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        adaptive_sort(self, &mut By::<_, UNSTABLE>(compare));
    }

    #[inline]
    fn adaptive_sort_unstable_by_key<K, F>(&mut self, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        adaptive_sort(self, &mut ByKey::<_, UNSTABLE>(key));
    }
}

const STABLE: bool = true;
const UNSTABLE: bool = false;

struct Natural<const IS_STABLE: bool>;

impl<T: Ord, const IS_STABLE: bool> Comparator<T> for Natural<IS_STABLE> {
    const IS_STABLE: bool = IS_STABLE;

    #[inline]
    fn less(&mut self, a: &T, b: &T) -> bool {
        a < b
    }

    #[inline]
    fn general_sort(&mut self, items: &mut [T]) {
        if IS_STABLE {
            items.sort()
        } else {
            items.sort_unstable()
        }
    }
}

struct By<F, const IS_STABLE: bool>(F);

impl<T, F: FnMut(&T, &T) -> Ordering, const IS_STABLE: bool> Comparator<T> for By<F, IS_STABLE> {
    const IS_STABLE: bool = IS_STABLE;

    #[inline]
    fn less(&mut self, a: &T, b: &T) -> bool {
        self.0(a, b) == Ordering::Less
    }

    #[inline]
    fn general_sort(&mut self, items: &mut [T]) {
        let compare = |a: &T, b: &T| self.0(a, b);
        if IS_STABLE {
            items.sort_by(compare)
        } else {
            items.sort_unstable_by(compare)
        }
    }
}

struct ByKey<F, const IS_STABLE: bool>(F);

impl<T, K: Ord, F: FnMut(&T) -> K, const IS_STABLE: bool> Comparator<T> for ByKey<F, IS_STABLE> {
    const IS_STABLE: bool = IS_STABLE;

    #[inline]
    fn less(&mut self, a: &T, b: &T) -> bool {
        self.0(a) < self.0(b)
    }

    #[inline]
    fn general_sort(&mut self, items: &mut [T]) {
        let key = |item: &T| self.0(item);
        if IS_STABLE {
            items.sort_by_key(key)
        } else {
            items.sort_unstable_by_key(key)
        }
    }
}
