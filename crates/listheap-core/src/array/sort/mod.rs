//! Sorting a batch. std's sorts may panic on an order that contradicts itself, which a heap must not.

mod partition;
mod places;
mod small;

use core::hint::select_unpredictable;

use super::policy::sizes::MAX_RANK_SORT;
use crate::Order;
use crate::raw::sift_down;

use partition::{Ties, partition};
use small::sort_if_few;

/// Sorts `items` with O(n log n) comparisons, whatever the order does. They only ever trade places.
#[inline]
pub(crate) fn sort<T>(items: &mut [T], order: &impl Order<T>) {
    quicksort(items, 2 * (items.len() | 1).ilog2(), true, order);
}

fn quicksort<T>(
    mut items: &mut [T],
    mut splits_left: u32,
    mut tries_ranks: bool,
    order: &impl Order<T>,
) {
    while !sort_if_few(items, tries_ranks, order) {
        // Ranks that failed here would fail on each part too.
        tries_ranks &= items.len() > MAX_RANK_SORT;
        if splits_left == 0 {
            return heapsort(items, |a, b| order.less(a, b));
        }
        splits_left -= 1;
        let pivot = split(items, order);
        let (low, rest) = items.split_at_mut(pivot);
        quicksort(low, splits_left, tries_ranks, order);
        items = &mut rest[1..];
    }
}

/// The sort that no input or order can make slow.
#[cold]
pub(super) fn heapsort<T>(items: &mut [T], less: impl Fn(&T, &T) -> bool) {
    let len = items.len();
    // The first steps build a heap with the greatest on top, and the others pop it.
    for step in (1..len + len / 2).rev() {
        if step < len {
            items.swap(0, step);
        }
        sift_down(
            &mut items[..step.min(len)],
            step.saturating_sub(len),
            |a, b| less(b, a),
        );
    }
}

/// Returns the first index below `len` at which `holds` is false, or `len`, in ⌈log₂(len + 1)⌉ calls and no branch.
///
/// Even if the places are out of order, it was false of the one that is returned, unless that is `len`.
#[inline(always)]
pub(super) fn partition_point(len: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut first, mut answers) = (0, len + 1);
    while answers > 1 {
        let middle = first + answers / 2;
        first = select_unpredictable(holds(middle - 1), middle, first);
        answers -= answers / 2;
    }
    first
}

/// [`partition_point`] for each of `items`, four side by side, so that the searches overlap in the processor.
#[inline(always)]
pub(super) fn partition_points<T>(
    items: &[T],
    len: usize,
    counts: &mut [u16],
    holds: impl Fn(&T, usize) -> bool,
) {
    let (fours, rest) = items.as_chunks::<4>();
    let (counts, of_rest) = counts[..items.len()].as_chunks_mut::<4>();
    for (four, counts) in fours.iter().zip(counts) {
        let (mut firsts, mut answers) = ([0; 4], len + 1);
        while answers > 1 {
            for (item, first) in four.iter().zip(&mut firsts) {
                let middle = *first + answers / 2;
                *first = select_unpredictable(holds(item, middle - 1), middle, *first);
            }
            answers -= answers / 2;
        }
        *counts = firsts.map(|first| first as u16);
    }
    for (item, count) in rest.iter().zip(of_rest) {
        *count = partition_point(len, |at| holds(item, at)) as u16;
    }
}

/// Moves a few of the least items to the start, sorted, and counts them. The others keep their order.
pub(super) fn bring_least_forward<T>(items: &mut [T], order: &impl Order<T>) -> usize {
    let (mut least, mut count) = ([0; 16], 0);
    for (index, item) in items.iter().enumerate() {
        if count < least.len() || order.less(item, &items[least[count - 1]]) {
            count = least.len().min(count + 1);
            let at = partition_point(count - 1, |at| !order.less(item, &items[least[at]]));
            least.copy_within(at..count - 1, at + 1);
            least[at] = index;
        }
    }
    for to in 0..count {
        let passed = least[..to].iter().filter(|&&moved| moved > least[to]);
        items[to..=least[to] + passed.count()].rotate_right(1);
    }
    count
}

/// Whether `a` must leave before `b`, even by an order that calls each of two equal items less.
#[inline]
pub(super) fn strictly_less<T>(a: &T, b: &T, order: &impl Order<T>) -> bool {
    order.less(a, b) && !order.less(b, a)
}

#[inline(never)]
pub(super) fn is_sorted<T>(items: &[T], order: &impl Order<T>) -> bool {
    // Four pairs to a round, because the speed of a shorter loop depends on where the linker puts it.
    let is_in_order = |run: &[T]| run.is_sorted_by(|a, b| !strictly_less(b, a, order));
    let mut rest = items;
    while let Some(run) = rest.first_chunk::<5>() {
        if !is_in_order(run) {
            return false;
        }
        rest = &rest[4..];
    }
    is_in_order(rest)
}

/// Picks a pivot, puts lesser items before it and greater ones after, and returns its index.
#[inline(never)]
pub(super) fn split<T>(items: &mut [T], order: &impl Order<T>) -> usize {
    let last = items.len() - 1;
    items.swap(
        median(items, [last / 6, last / 2, last - last / 6], order),
        last,
    );
    let (rest, pivot) = items.split_at_mut(last);
    let mut low = partition(rest, &pivot[0], Ties::High, order);
    if low <= last / 16 {
        // Perhaps many items equal the pivot. They may go to either side.
        let ties = partition(&mut rest[low..], &pivot[0], Ties::Low, order);
        low = (last / 2).min(low + ties);
    }
    items.swap(low, last);
    low
}

fn median<T>(items: &[T], [a, b, c]: [usize; 3], order: &impl Order<T>) -> usize {
    let (a_b, a_c, b_c) = (
        order.less(&items[a], &items[b]),
        order.less(&items[a], &items[c]),
        order.less(&items[b], &items[c]),
    );
    select_unpredictable(a_b == a_c, select_unpredictable(a_b == b_c, b, c), a)
}
