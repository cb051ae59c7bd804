//! Insertion sort by blocks, for items that are all near their places.
//!
//! Each block is sorted alone, and then merged with the part of the sorted prefix that it overlaps.

use super::Comparator;
use super::merge::merge_adjacent;
use crate::raw::Scratch;

/// A general sort of this many items takes about half as long for each as one of a large slice.
const BLOCK_LEN: usize = 512;

/// The items of overlap that each block adds to the budget.
const OVERLAP_PER_BLOCK: usize = 3 * BLOCK_LEN / 2;

/// Even on random input the budget lasts for about five blocks, so only a longer run is a sign of success.
pub(super) const MIN_RUN: usize = 10 * BLOCK_LEN;

/// Before a block is sorted, this many of its items are compared with items further ahead than the budget
/// reaches. If more than `MAX_FAILED_PROBES` are out of order, the block would most likely be sorted in vain.
const PROBES: usize = 32;
const MAX_FAILED_PROBES: usize = 6;

/// Sorts a prefix of `items`, and returns its length.
pub(super) fn sort_prefix<T>(
    items: &mut [T],
    order: &mut impl Comparator<T>,
    scratch: &mut Scratch<T>,
) -> usize {
    if items.len() < MIN_RUN {
        return 0;
    }
    let (mut sorted, mut budget) = (0, 0usize);
    while sorted < items.len() {
        if !is_promising(&items[sorted..], order) {
            break;
        }
        let end = items.len().min(sorted + BLOCK_LEN);
        order.general_sort(&mut items[sorted..end]);
        let overlap = merge_adjacent(&mut items[..end], sorted, order, scratch);
        sorted = end;
        match budget
            .saturating_add(OVERLAP_PER_BLOCK)
            .checked_sub(overlap)
        {
            Some(left) => budget = left,
            None => break,
        }
    }
    sorted
}

/// Whether the block at the start of `items` seems to lie below the items that are out of the budget's reach.
fn is_promising<T>(items: &[T], order: &mut impl Comparator<T>) -> bool {
    let is_out_of_order = |&probe: &usize| {
        let near = probe * (BLOCK_LEN / PROBES);
        // The varying distance keeps out of step with periodic input.
        let far = items.get(near + OVERLAP_PER_BLOCK + probe * probe * 37 % BLOCK_LEN);
        far.is_some_and(|far| order.less(far, &items[near]))
    };
    (0..PROBES).filter(is_out_of_order).count() <= MAX_FAILED_PROBES
}
