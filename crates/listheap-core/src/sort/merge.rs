//! Joining the runs, and the stretches that no technique has sorted, into one sorted slice.

use alloc::vec;
use alloc::vec::Vec;

use super::Comparator;
use crate::raw::Scratch;

/// Runs that are under one part in this many of a stretch save less than merging them costs. Only the
/// unstable sort ignores them: std's stable sort would find them, and merge them more slowly.
const MIN_SORTED_SHARE: usize = 8;

/// Into a run this many times as long, a short run is merged by skipping along the long one.
const SPARSE_RATIO: usize = 6;

/// A division of a slice into runs and unsorted stretches. No two unsorted ones are neighbours.
pub(super) struct Stretches {
    /// Where each stretch starts, and where the last one ends.
    bounds: Vec<usize>,
    is_sorted: Vec<bool>,
}

impl Stretches {
    pub(super) fn new() -> Self {
        Self {
            bounds: vec![0],
            is_sorted: Vec::new(),
        }
    }

    /// Adds the stretch from the end of the last one to `end`.
    pub(super) fn end_at(&mut self, end: usize, is_sorted: bool) {
        if self.bounds.last() == Some(&end) {
            return;
        }
        if !is_sorted && self.is_sorted.pop_if(|last| !*last).is_some() {
            self.bounds.pop();
        }
        self.bounds.push(end);
        self.is_sorted.push(is_sorted);
    }

    pub(super) fn sort<T>(
        &self,
        items: &mut [T],
        order: &mut impl Comparator<T>,
        scratch: &mut Scratch<T>,
    ) {
        sort_stretches(items, &self.bounds, &self.is_sorted, order, scratch);
    }
}

fn sort_stretches<T, C: Comparator<T>>(
    items: &mut [T],
    bounds: &[usize],
    is_sorted: &[bool],
    order: &mut C,
    scratch: &mut Scratch<T>,
) {
    let (start, end) = (bounds[0], bounds[bounds.len() - 1]);
    let runs = bounds
        .windows(2)
        .zip(is_sorted)
        .filter(|(_, is_sorted)| **is_sorted);
    let sorted: usize = runs.map(|(run, _)| run[1] - run[0]).sum();
    if sorted == 0 || !C::IS_STABLE && sorted < (end - start) / MIN_SORTED_SHARE {
        order.general_sort(&mut items[start..end]);
    } else if is_sorted.len() > 1 {
        let split = balanced_split(bounds);
        sort_stretches(
            items,
            &bounds[..=split],
            &is_sorted[..split],
            order,
            scratch,
        );
        sort_stretches(items, &bounds[split..], &is_sorted[split..], order, scratch);
        merge_adjacent(
            &mut items[start..end],
            bounds[split] - start,
            order,
            scratch,
        );
    }
}

/// Of at least three rising `bounds`, returns the index of the inner one that is nearest to the middle.
///
/// Merging on either side of it first moves an item about log₂(whole length / its run's length) times.
pub(crate) fn balanced_split(bounds: &[usize]) -> usize {
    let last = bounds.len() - 1;
    let middle = bounds[0].midpoint(bounds[last]);
    let above = bounds
        .partition_point(|&bound| bound < middle)
        .clamp(1, last);
    let is_below_nearer = middle - bounds[above - 1] < bounds[above] - middle;
    (above - usize::from(is_below_nearer)).clamp(1, last - 1)
}

/// Merges the runs before and after `middle`, where they overlap. Returns how many items of the first
/// run that has moved.
pub(super) fn merge_adjacent<T>(
    items: &mut [T],
    middle: usize,
    order: &mut impl Comparator<T>,
    scratch: &mut Scratch<T>,
) -> usize {
    let (first, second) = items.split_at(middle);
    let (Some(greatest), Some(least)) = (first.last(), second.first()) else {
        return 0;
    };
    // Doubling finds a short overlap in few steps, and in memory that is still in the cache.
    let mut window = 1;
    while window < middle && order.less(least, &first[middle - window]) {
        window *= 2;
    }
    let floor = middle.saturating_sub(window);
    let start = floor + first[floor..].partition_point(|item| !order.less(least, item));
    let end = middle + second.partition_point(|item| order.less(item, greatest));

    let (overlap, moved) = (&mut items[start..end], middle - start);
    let less = &mut |a: &T, b: &T| order.less(a, b);
    if end - middle <= moved / SPARSE_RATIO {
        scratch.merge_outliers(overlap, [moved; 2], less);
    } else if moved <= (end - middle) / SPARSE_RATIO {
        overlap.rotate_left(moved);
        scratch.merge_outliers(overlap, [end - middle, end - start], less);
    } else {
        scratch.merge_halves(overlap, moved, less);
    }
    moved
}
