//! Sorting a batch, greatest first.
//!
//! std's sorts may panic on an order that contradicts itself, which a heap must not.

use core::cmp::Ordering;
use core::hint::select_unpredictable;

use super::network::{network_sort, network_sort_indirectly};
use super::partition::{Ties, partition};
use super::tuning::{SMALL_SORT, is_cheap};
use crate::Order;
use crate::order::boundary;
use crate::words::MAX_VECTOR_SORT;

/// Sorts `items`, greatest first.
pub(super) fn sort<T>(mut items: &mut [T], order: &impl Order<T>) {
    let words = order.words();
    while items.len() > words.map_or(SMALL_SORT, |_| MAX_VECTOR_SORT) {
        let pivot = split(items, order);
        let (high, rest) = items.split_at_mut(pivot);
        sort(high, order);
        items = &mut rest[1..];
    }
    match words {
        Some(words) => words.sort(items),
        None if is_cheap::<T>() => network_sort(items, |a, b| order.less(a, b)),
        None => network_sort_indirectly(items, |a, b| order.less(a, b)),
    }
}

/// Sorts `items`, greatest first, given that the first `sorted` of them are.
#[inline]
pub(super) fn finish_sort<T>(items: &mut [T], sorted: usize, order: &impl Order<T>) {
    // Inserting one item costs about as much as sorting five, or thirteen with vectors.
    if (items.len() - sorted) * order.words().map_or(4, |_| 12) > sorted {
        return sort(items, order);
    }
    for next in sorted..items.len() {
        let at = boundary(next, |at| order.less(&items[next], &items[at]));
        items[at..=next].rotate_right(1);
    }
}

/// Picks a pivot, puts greater items before it and lesser ones after, and returns its index.
///
/// Neither side gets nearly everything, whatever the items or the order.
#[inline]
pub(super) fn split<T>(items: &mut [T], order: &impl Order<T>) -> usize {
    let last = items.len() - 1;
    items.swap(choose_pivot(items, order), last);
    let (rest, pivot) = items.split_at_mut(last);
    let mut high = partition(rest, &pivot[0], Ties::Low, order);
    if high <= last / 16 {
        // Perhaps many items equal the pivot. They may go to either side.
        let ties = partition(&mut rest[high..], &pivot[0], Ties::High, order);
        high = (last / 2).min(high + ties);
    }
    items.swap(high, last);
    if items.len() > 4 * SMALL_SORT && is_lopsided(high, items.len()) {
        return select_median(items, |a, b| order.less(b, a));
    }
    high
}

pub(super) fn is_lopsided(side: usize, len: usize) -> bool {
    side.min(len - side) < len / 16
}

#[inline]
fn choose_pivot<T>(items: &[T], order: &impl Order<T>) -> usize {
    let median = |a: usize, b: usize, c: usize| {
        let (a_b, a_c, b_c) = (
            order.less(&items[a], &items[b]),
            order.less(&items[a], &items[c]),
            order.less(&items[b], &items[c]),
        );
        select_unpredictable(a_b == a_c, select_unpredictable(a_b == b_c, b, c), a)
    };
    let len = items.len();
    if len < 64 {
        return median(len / 6, len / 2, len - 1 - len / 6);
    }
    let step = len / 9;
    let third = |first: usize| median(first, first + 3 * step, first + 6 * step);
    median(
        third(step / 2),
        third(step + step / 3),
        third(2 * step + step / 4),
    )
}

/// Moves the median to the middle, in linear time, and returns that index.
#[cold]
pub(super) fn select_median<T>(items: &mut [T], less: impl Fn(&T, &T) -> bool) -> usize {
    let middle = items.len() / 2;
    items.select_nth_unstable_by(middle, |a, b| match less(a, b) {
        true => Ordering::Less,
        false => less(b, a).cmp(&false),
    });
    middle
}
