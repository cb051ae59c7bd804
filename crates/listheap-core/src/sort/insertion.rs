//! Insertion sort, for as long as it moves an item only a few places on average.

use super::Comparator;
use crate::raw::insert_last;

/// The moves that each item adds to the budget. At this rate, the sort takes half of a general sort's time.
const MOVES_PER_ITEM: usize = 6;

/// The most moves that can be saved up. Otherwise a sorted prefix would pay for a random rest.
const MAX_SAVED_MOVES: usize = 1024;

/// Sorts a prefix of `items`, which are part of a slice of `whole_len`, and returns its length.
pub(super) fn sort_prefix<T>(
    items: &mut [T],
    whole_len: usize,
    order: &mut impl Comparator<T>,
) -> usize {
    // A short slice gets a smaller budget, so that failing costs it no larger a share.
    let (wage, most) = (
        MOVES_PER_ITEM.min(whole_len / 64),
        MAX_SAVED_MOVES.min(whole_len / 16),
    );
    // With more to start with, random items would leave a run long enough for std's stable sort to merge,
    // which costs it more than it saves.
    let mut budget = most.min(whole_len.isqrt() / 2);

    // Only items that strictly descend can be reversed, or equal ones would change places.
    let mut sorted = next_break(items, 1, |item, previous| !order.less(item, previous));
    items[..sorted].reverse();
    loop {
        let late = next_descent(items, sorted, order);
        if late == items.len() {
            return late;
        }
        budget = most.min(budget.saturating_add(wage.saturating_mul(late + 1 - sorted)));
        let floor = late.saturating_sub(budget);
        match insert_last(&mut items[floor..=late], |a, b| order.less(a, b)) {
            0 if floor > 0 => {
                items[floor..=late].rotate_left(1);
                return late;
            }
            place => budget -= late - floor - place,
        }
        sorted = late + 1;
    }
}

/// Returns the first index from `start` on whose item is less than the one before it, or else the length.
#[inline]
pub(super) fn next_descent<T>(items: &[T], start: usize, order: &mut impl Comparator<T>) -> usize {
    next_break(items, start, |item, previous| order.less(item, previous))
}

/// Returns the first index from `start` on at which `breaks(item, previous item)`, or else the length.
#[inline]
fn next_break<T>(items: &[T], start: usize, mut breaks: impl FnMut(&T, &T) -> bool) -> usize {
    let mut at = start.max(1);
    // Four steps to a turn of the loop share one check of the length.
    while let Some(five) = items.get(at - 1..).and_then(<[T]>::first_chunk::<5>) {
        if let Some(step) = (0..4).find(|&step| breaks(&five[step + 1], &five[step])) {
            return at + step;
        }
        at += 4;
    }
    while at < items.len() && !breaks(&items[at], &items[at - 1]) {
        at += 1;
    }
    at.min(items.len())
}
