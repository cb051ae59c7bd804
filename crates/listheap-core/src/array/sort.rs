//! Sorting a batch, greatest first.
//!
//! std's sorts may panic on an order that contradicts itself, which a heap must not.

use core::cmp::Ordering;
use core::hint::select_unpredictable;

use super::network::{network_sort, network_sort_indirectly};
use super::tuning::{SMALL_SORT, is_cheap};
use crate::Order;
use crate::search::boundary;
use crate::words::{MAX_VECTOR_PARTITION, MAX_VECTOR_SORT};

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

/// Which side of a partition gets the items that equal the pivot.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ties {
    High,
    Low,
}

/// Gathers the items above `pivot` at the start, and counts them.
#[inline(always)]
pub(super) fn partition<T>(items: &mut [T], pivot: &T, ties: Ties, order: &impl Order<T>) -> usize {
    match (order.words(), ties) {
        (Some(words), _) if items.len() <= MAX_VECTOR_PARTITION => {
            words.partition(items, pivot, ties == Ties::High)
        }
        (_, Ties::High) => gather(items, |item| !order.less(item, pivot)),
        (_, Ties::Low) => gather(items, |item| order.less(pivot, item)),
    }
}

#[inline(always)]
fn gather<T>(items: &mut [T], goes_first: impl Fn(&T) -> bool) -> usize {
    match is_cheap::<T>() {
        true => gather_by_sweep(items, goes_first),
        false => gather_by_trades(items, goes_first),
    }
}

/// Swaps every item, so that no branch depends on one.
#[inline]
fn gather_by_sweep<T>(items: &mut [T], goes_first: impl Fn(&T) -> bool) -> usize {
    let mut count = 0;
    for next in 0..items.len() {
        let first = goes_first(&items[next]);
        items.swap(count, next);
        count += usize::from(first);
    }
    count
}

/// Marks the items that are on the wrong side, a chunk from each end, and swaps only those.
#[inline]
fn gather_by_trades<T>(items: &mut [T], goes_first: impl Fn(&T) -> bool) -> usize {
    const CHUNK: usize = u64::BITS as usize;
    let mut unseen = 0..items.len();
    // Bit `i` of the marks stands for the item `i` places inward from the chunk's outer end.
    let (mut left_end, mut left_marks, mut right_end, mut right_marks) = (0, 0u64, 0, 0u64);
    while !unseen.is_empty() {
        if left_marks == 0 {
            let sides = 1 + usize::from(right_marks == 0);
            left_end = unseen.start;
            unseen.start += unseen.len().div_ceil(sides).min(CHUNK);
            let chunk = items[left_end..unseen.start].iter().rev();
            left_marks = chunk.fold(0, |marks, item| 2 * marks + u64::from(!goes_first(item)));
        }
        if right_marks == 0 {
            right_end = unseen.end - 1;
            unseen.end -= unseen.len().min(CHUNK);
            let chunk = items[unseen.end..right_end + 1].iter();
            right_marks = chunk.fold(0, |marks, item| 2 * marks + u64::from(goes_first(item)));
        }
        while left_marks != 0 && right_marks != 0 {
            let (left, right) = (left_marks.trailing_zeros(), right_marks.trailing_zeros());
            items.swap(left_end + left as usize, right_end - right as usize);
            left_marks &= left_marks - 1;
            right_marks &= right_marks - 1;
        }
    }
    // One chunk may have marks left. Its marked items move to its inner end, innermost first.
    let mut count = unseen.start;
    while let Some(left) = left_marks.checked_ilog2() {
        count -= 1;
        items.swap(left_end + left as usize, count);
        left_marks ^= 1 << left;
    }
    while let Some(right) = right_marks.checked_ilog2() {
        items.swap(right_end - right as usize, count);
        count += 1;
        right_marks ^= 1 << right;
    }
    count
}
