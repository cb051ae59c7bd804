//! Skiena's melsort: build the encroaching lists, then merge them.

use alloc::vec::Vec;
use core::cmp::Ordering;

use listheap_core::__private::merge_lists;
use listheap_core::Heap;

use crate::enc::{End, for_each_fit};
use crate::partition;

/// Sorts `items` in O(n log [Enc](crate::enc())) time and comparisons, and O(n) space.
///
/// It is not stable: an item equal to the head of a list goes in front of it. It is faster than
/// std's stable sort on a few interleaved sequences, and slower on random input. For sorting in general,
/// use `AdaptiveSort` from `listheap-algos`.
///
/// ```
/// assert_eq!(listheap_disorder::melsort([5, 6, 4, 7, 3, 5]), [3, 4, 5, 5, 6, 7]);
/// ```
pub fn melsort<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    melsort_by(items, T::cmp)
}

/// [`melsort`] in the order of `compare`, at the same cost.
pub fn melsort_by<T>(
    items: impl IntoIterator<Item = T>,
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    // Each list is merged as two: the items that went on its head, which descend, and the others.
    let mut halves: Vec<usize> = Vec::with_capacity(items.len());
    let lists = for_each_fit(&items, &mut compare, |list, end| {
        halves.push(2 * list + usize::from(matches!(end, End::Tail)));
    });
    let descends = |half: usize| half.is_multiple_of(2);
    merge_lists(&mut items, &halves, 2 * lists, descends, |a, b| {
        compare(a, b).is_lt()
    });
    items
}

/// [`melsort`], merging through `heap`, which is cleared and must give its least item first.
///
/// The heap holds the next item of each list with the list's number, so Enc items at most.
///
/// ```
/// let heap = std::collections::BinaryHeap::new();
/// assert_eq!(listheap_disorder::melsort_with(heap, [3, 1, 2]), [1, 2, 3]);
/// ```
pub fn melsort_with<T: Ord>(
    mut heap: impl Heap<Item = (T, usize)>,
    items: impl IntoIterator<Item = T>,
) -> Vec<T> {
    heap.clear();
    merge(heap, partition::enc(items))
}

fn merge<T>(mut heap: impl Heap<Item = (T, usize)>, lists: Vec<Vec<T>>) -> Vec<T> {
    let mut sorted = Vec::with_capacity(lists.iter().map(Vec::len).sum());
    let mut lists: Vec<_> = lists.into_iter().map(Vec::into_iter).collect();
    for (number, list) in lists.iter_mut().enumerate() {
        if let Some(head) = list.next() {
            heap.push((head, number));
        }
    }
    while let Some((item, number)) = heap.pop() {
        sorted.push(item);
        if heap.is_empty() {
            sorted.extend(&mut lists[number]);
        } else if let Some(next) = lists[number].next() {
            heap.push((next, number));
        }
    }
    sorted
}
