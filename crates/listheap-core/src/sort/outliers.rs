//! Sorting items that are in order but for a minority, the *outliers*.
//!
//! One scan finds a long sorted subsequence, the *main run*. The other items are sorted apart and merged
//! back in. The scan only ever drops items of a pair that is out of order, of which any sorted
//! subsequence lacks one too. So it drops O(Rem) items, where Rem is the fewest that would do.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::Comparator;
use super::insertion::next_descent;
use crate::raw::{Outlier, Scratch};

/// The scan goes on while at most one item in this many is an outlier.
const ITEMS_PER_OUTLIER: usize = 3;

/// An item that is less than the last two of the run is dropped. When that happens this many times in a row,
/// those may be the outliers, so the last of them is dropped too.
const REFUSALS_PER_DROP: usize = 4;

/// A sorted subsequence of a prefix of the slice.
pub(super) struct MainRun {
    /// The places of its items. The ranges rise, and none is empty.
    ranges: Vec<Range<usize>>,
    reach: usize,
}

impl MainRun {
    /// The length of the prefix in which outliers are few.
    pub(super) fn reach(&self) -> usize {
        self.reach
    }
}

/// Scans `items`, the first `sorted` of which are in order, until outliers exceed their share by `max_burst`.
pub(super) fn find_main_run<T>(
    items: &[T],
    sorted: usize,
    max_burst: usize,
    order: &mut impl Comparator<T>,
) -> MainRun {
    let most = max_burst * ITEMS_PER_OUTLIER;
    let (mut ranges, mut budget) = (vec![], most);
    // The run ends with the range `start..at`, which is not empty and not yet in `ranges`.
    let (mut start, mut at) = (0, sorted);
    loop {
        let descent = next_descent(items, at, order);
        budget = most.min(budget + descent - at);
        ranges.push(start..descent);
        at = descent;
        // The item at `at` is less than the run's last. The loop ends at one that continues the run.
        let mut refusals = 0;
        while at < items.len() {
            let Some(left) = (budget + 1).checked_sub(ITEMS_PER_OUTLIER) else {
                // The burst that has spent the budget is left out.
                let reach = at.saturating_sub(2 * max_burst);
                return MainRun { ranges, reach };
            };
            budget = left;
            if second_last(&ranges).is_none_or(|place| !order.less(&items[at], &items[place])) {
                drop_last(&mut ranges);
                break;
            }
            (at, refusals) = (at + 1, refusals + 1);
            if refusals % REFUSALS_PER_DROP == 0 {
                drop_last(&mut ranges);
                budget = budget.saturating_sub(ITEMS_PER_OUTLIER);
            }
            let last = ranges.last().zip(items.get(at));
            if last.is_none_or(|(range, item)| !order.less(item, &items[range.end - 1])) {
                break;
            }
        }
        if at == items.len() {
            return MainRun { ranges, reach: at };
        }
        (start, at) = (at, at + 1);
    }
}

#[inline]
fn second_last(ranges: &[Range<usize>]) -> Option<usize> {
    match ranges {
        [.., last] if last.end - last.start > 1 => Some(last.end - 2),
        [.., previous, _] => Some(previous.end - 1),
        _ => None,
    }
}

#[inline]
fn drop_last(ranges: &mut Vec<Range<usize>>) {
    if let Some(last) = ranges.last_mut() {
        last.end -= 1;
    }
    ranges.pop_if(|range| range.start == range.end);
}

/// Sorts `items`, which are the prefix that `main` reaches.
pub(super) fn sort<T>(
    items: &mut [T],
    main: MainRun,
    order: &mut impl Comparator<T>,
    scratch: &mut Scratch<T>,
) {
    let MainRun { mut ranges, .. } = main;
    ranges.truncate(ranges.partition_point(|range| range.start < items.len()));
    if let Some(last) = ranges.last_mut() {
        last.end = last.end.min(items.len());
    }
    let kinds = classify(items, &ranges, order);
    let [early, late] = scratch.set_aside(items, &ranges, &kinds);
    drop((ranges, kinds));
    let len = items.len();
    for group in [early..late, late..len] {
        // Only a group that has shrunk may come here again, or an order that lies could recurse for ever.
        match group.len() {
            count if count < super::MIN_INSERTION_LEN || count > len / 2 => {
                order.general_sort(&mut items[group])
            }
            _ => super::sort(&mut items[group], order, scratch),
        }
    }
    scratch.merge_outliers(items, [early, late], &mut |a, b| order.less(a, b));
}

/// Compares each outlier with its neighbours in the main run, which settles the order of equal items.
///
/// A late outlier is less than the next item of the run, so all equal ones in the run came before it. An
/// early one is greater than the previous item, so they all came after it. Any other equals both neighbours.
fn classify<T>(
    items: &[T],
    ranges: &[Range<usize>],
    order: &mut impl Comparator<T>,
) -> Vec<Outlier> {
    let mut kinds = Vec::with_capacity(ranges.len());
    let mut gap_start = 0usize;
    for gap_end in ranges.iter().chain([&(items.len()..items.len())]) {
        let (previous, next) = (
            items.get(gap_start.wrapping_sub(1)),
            items.get(gap_end.start),
        );
        for item in &items[gap_start..gap_end.start] {
            let is_late = next.is_none_or(|next| order.less(item, next));
            let is_early = previous.is_none_or(|previous| order.less(previous, item));
            let otherwise = select_unpredictable(is_early, Outlier::Early, Outlier::Fitting);
            kinds.push(select_unpredictable(is_late, Outlier::Late, otherwise));
        }
        gap_start = gap_end.end;
    }
    kinds
}
