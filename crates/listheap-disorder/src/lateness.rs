//! Lateness: what it takes to put a stream back in order. An item is late if an earlier one is greater.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::Distance;
use crate::sorted_order::{Position, SortedOrder};

/// Counts the items that come after a greater one.
///
/// Takes O(n) time and O(1) space.
///
/// ```
/// assert_eq!(listheap_disorder::late(&[10, 40, 20, 30, 40]), 2);
/// ```
pub fn late<T: Ord>(items: &[T]) -> usize {
    late_by(items, T::cmp)
}

/// [`late`] in the order of `compare`, at the same cost.
pub fn late_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    greatest_before_late(items, compare).flatten().count()
}

/// Returns the most that an item falls short of the greatest before it, or zero if none is late.
///
/// A watermark that trails the newest item by this much finds no item late.
/// Takes O(n) time and O(1) space.
///
/// ```
/// assert_eq!(listheap_disorder::max_lateness(&[10, 40, 20, 30, 40]), 20u32);
/// ```
pub fn max_lateness<T: Distance>(items: &[T]) -> T::Output {
    max_lateness_by(items, T::cmp, T::distance)
}

/// [`max_lateness`] for any type, at the same cost.
///
/// `shortfall` is given the greatest item so far and then a late one. If no item is late, the result is
/// `D`'s default. If a shortfall cannot be compared, as a NaN cannot, the first such is returned.
///
/// ```
/// use listheap_disorder::max_lateness_by;
///
/// assert_eq!(max_lateness_by(&[0.5, 2.0, 1.25], f64::total_cmp, |a, b| a - b), 0.75);
/// assert!(max_lateness_by(&[5.0, 2.0, f64::NAN, 6.0], f64::total_cmp, |a, b| a - b).is_nan());
/// ```
pub fn max_lateness_by<T, D: PartialOrd + Default>(
    items: &[T],
    compare: impl FnMut(&T, &T) -> Ordering,
    mut shortfall: impl FnMut(&T, &T) -> D,
) -> D {
    let mut most = None;
    for (greatest, item) in greatest_before_late(items, compare).flatten() {
        let next = shortfall(greatest, item);
        // The first is compared with itself, which is how a NaN shows.
        match next.partial_cmp(most.as_ref().unwrap_or(&next)) {
            None => return next,
            Some(order) if order.is_gt() || most.is_none() => most = Some(next),
            Some(_) => {}
        }
    }
    most.unwrap_or_default()
}

/// Returns, for each item, how far it is below the greatest item before it, or zero if it is not late.
///
/// A watermark that trails the greatest item by d is too short for exactly those whose delay is above d.
/// So a percentile of the delays is the delay that covers that share of the items, and their greatest is
/// [`max_lateness`]. For a stream too long to keep, use a [`LatenessCounter`](crate::stream::LatenessCounter).
/// Takes O(n) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::delays(&[10, 40, 20, 30, 40]), [0u32, 0, 20, 10, 0]);
/// ```
pub fn delays<T: Distance>(items: &[T]) -> Vec<T::Output> {
    delays_by(items, T::cmp, T::distance)
}

/// [`delays`] for any type, at the same cost.
///
/// `shortfall` is given the greatest item so far and then a late one. Any other item gets `D`'s default.
///
/// ```
/// let delays = listheap_disorder::delays_by(&[0.5, 2.0, 1.25], f64::total_cmp, |a, b| a - b);
/// assert_eq!(delays, [0.0, 0.0, 0.75]);
/// ```
pub fn delays_by<T, D: Default>(
    items: &[T],
    compare: impl FnMut(&T, &T) -> Ordering,
    mut shortfall: impl FnMut(&T, &T) -> D,
) -> Vec<D> {
    greatest_before_late(items, compare)
        .map(|late| late.map_or_else(D::default, |(greatest, item)| shortfall(greatest, item)))
        .collect()
}

/// Yields `(the greatest earlier item, the item)` for each late item, and `None` for each other one.
fn greatest_before_late<T>(
    items: &[T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> impl Iterator<Item = Option<(&T, &T)>> {
    let mut greatest = None;
    items.iter().map(move |item| match greatest {
        Some(greatest) if compare(greatest, item).is_gt() => Some((greatest, item)),
        _ => {
            greatest = Some(item);
            None
        }
    })
}

/// Returns the most greater items that precede any one item.
///
/// It is the least number of items that a reorder buffer must hold back to sort the sequence, and
/// never more than [`dis`](crate::dis()). Takes O(n log n) time and O(n) space.
///
/// ```
/// // One item that is far ahead takes only one place in the buffer.
/// assert_eq!(listheap_disorder::window(&[9, 1, 2, 3, 4]), 1);
/// assert_eq!(listheap_disorder::window(&[2, 3, 4, 9, 1]), 4);
/// ```
pub fn window<T: Ord>(items: &[T]) -> usize {
    window_by(items, T::cmp)
}

/// [`window`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn window_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    let mut most = 0;
    for_each_count(&SortedOrder::new(items, compare), |_, count| {
        most = most.max(count)
    });
    most
}

/// Returns, for each item, how many greater items precede it.
///
/// A reorder buffer that holds back w items is too small for exactly those whose count is above w.
/// So a percentile of the counts is the window that covers that share of the items. Their greatest
/// is [`window`], and their sum is the inversions. Takes O(n log n) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::greater_before(&[10, 40, 30, 20, 40]), [0, 0, 1, 2, 0]);
/// ```
pub fn greater_before<T: Ord>(items: &[T]) -> Vec<usize> {
    greater_before_by(items, T::cmp)
}

/// [`greater_before`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn greater_before_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> Vec<usize> {
    let order = SortedOrder::new(items, compare);
    let mut counts = vec![0; items.len()];
    for_each_count(&order, |position, count| counts[position] = count);
    counts
}

/// Calls `visit` with each position, and the number of greater items before it.
pub(crate) fn for_each_count(order: &SortedOrder, visit: impl FnMut(usize, usize)) {
    match order {
        SortedOrder::Narrow(order) => count_from_greatest(order, visit),
        SortedOrder::Wide(order) => count_from_greatest(order, visit),
    }
}

/// Visits the items from the greatest down, and counts the visited positions to the left of each.
/// Equal items are visited from right to left, so every counted item is strictly greater.
fn count_from_greatest<P: Position>(order: &[P], mut visit: impl FnMut(usize, usize)) {
    // A Fenwick tree over the words of a bit set is small enough to stay in cache.
    let mut seen = vec![0u64; order.len().div_ceil(64)];
    let mut tree = vec![0usize; seen.len()];
    for position in order.iter().rev().map(|position| position.get()) {
        let (word, bit) = (position / 64, 1u64 << (position % 64));
        let mut count = (seen[word] & (bit - 1)).count_ones() as usize;
        let mut end = word;
        while end > 0 {
            count += tree[end - 1];
            end &= end - 1;
        }
        visit(position, count);

        seen[word] |= bit;
        let mut node = word;
        while let Some(sum) = tree.get_mut(node) {
            *sum += 1;
            node |= node + 1;
        }
    }
}
