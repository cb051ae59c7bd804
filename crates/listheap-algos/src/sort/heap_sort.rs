//! Sorting by pushing everything into a heap and popping it again.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::iter;

use listheap_core::{ArrayListHeap, FnOrder, Heap, KeyOrder, MinOrder, Order};

/// Sorts `items` through an [`ArrayListHeap`]. Not stable: equal items may change places.
///
/// Takes O(n log n) time, O(n) for sorted, reversed or nearly sorted input, and O(n) extra memory.
///
/// This is the paper's heap sort. **To sort a slice that you already hold, use
/// [`AdaptiveSort`](crate::AdaptiveSort)**, which is several times as fast. A heap pays when items must
/// leave before all have arrived, or when only the first few are wanted: see
/// [`ArrayListHeap::into_iter_sorted`].
///
/// ```
/// assert_eq!(listheap_algos::heap_sort([10, 1, 11, 2]), [1, 2, 10, 11]);
/// ```
pub fn heap_sort<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    sort_in_order(items, MinOrder)
}

/// [`heap_sort`] in the order of `compare`, at the same cost.
pub fn heap_sort_by<T>(
    items: impl IntoIterator<Item = T>,
    compare: impl FnMut(&T, &T) -> Ordering,
) -> Vec<T> {
    let compare = RefCell::new(compare);
    sort_in_order(items, FnOrder::new(|a, b| compare.borrow_mut()(a, b)))
}

/// [`heap_sort`] by `key`, which is computed anew for each comparison.
///
/// A key that is a number or a `Duration` gives [ranks](listheap_core::Ranked), and so fewer comparisons.
pub fn heap_sort_by_key<T, K: Ord>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    sort_in_order(items, KeyOrder::new(key).fixed())
}

fn sort_in_order<T>(items: impl IntoIterator<Item = T>, order: impl Order<T>) -> Vec<T> {
    ArrayListHeap::from_vec_with_order(Vec::from_iter(items), order).into_sorted_vec()
}

/// Sorts `items`, and whatever `heap` holds already, in that heap's order.
///
/// Costs a push and a pop for each item. It is stable if the heap is first in, first out:
///
/// ```
/// use listheap_algos::listheap_core::{FifoArrayListHeap, KeyOrder};
///
/// let stable = FifoArrayListHeap::with_order(KeyOrder::new(|word: &&str| word.len()));
/// assert_eq!(listheap_algos::heap_sort_with(stable, ["to", "be", "a"]), ["a", "to", "be"]);
/// ```
pub fn heap_sort_with<H: Heap>(
    mut heap: H,
    items: impl IntoIterator<Item = H::Item>,
) -> Vec<H::Item> {
    items.into_iter().for_each(|item| heap.push(item));
    let mut sorted = Vec::with_capacity(heap.len());
    sorted.extend(iter::from_fn(|| heap.pop()));
    sorted
}
