//! A sort whose time follows the disorder of its input.
//!
//! It walks along the slice and turns each stretch into a *run*, a sorted subslice, by the first of four
//! techniques that gets far enough:
//!
//! | technique | suits items that are |
//! |---|---|
//! | [`insertion`] | sorted, reversed, or a few places late |
//! | [`outliers`] | sorted but for a minority, which may be anywhere |
//! | [`lists`] | a few sorted sequences, interleaved |
//! | [`blocks`] | all within several hundred places of where they belong |
//!
//! Each technique has a budget of a few steps for each item. It stops where that runs out, and says how far
//! it got. If none gets far, a stretch many times as long is left to the caller's general sort, so
//! failed attempts are a small share of the time. At the end, [`merge`] joins the runs.
//!
//! Every step here is stable, so the whole is stable if the general sort is.

mod blocks;
mod insertion;
mod lists;
mod merge;
mod outliers;
mod repeats;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use crate::raw::Scratch;
use lists::MAX_LISTS;
use merge::Stretches;
pub(crate) use merge::balanced_split;

/// An order on items, with a general sort in that order.
pub trait Comparator<T> {
    /// Whether the general sort is std's stable sort, rather than its faster unstable one.
    const IS_STABLE: bool;

    /// Whether `a` belongs before `b`.
    fn less(&mut self, a: &T, b: &T) -> bool;

    /// Sorts items that have no order to make use of, in O(n log n) time.
    fn general_sort(&mut self, items: &mut [T]);
}

/// Under this many items, even a failed insertion sort would cost a noticeable share of the time.
const MIN_INSERTION_LEN: usize = 128;

/// The same for the other techniques, which allocate.
const MIN_TECHNIQUE_LEN: usize = 1024;

/// After attempts that failed within m items, this many times m items are left to the general sort, and
/// at least twice as many as after the failure before it.
const SKIP_FACTOR: usize = 64;

/// Up to this many lists cost less than sorting blocks does.
const FEW_LISTS: usize = 8;

/// std's unstable sort is faster than merging more lists than this.
const MAX_LISTS_IF_UNSTABLE: usize = 16;

/// Sorts `items`, in O(n log n) time at most and with O(n) extra memory.
///
/// If a comparison panics, the slice still holds every item once.
#[inline]
pub fn adaptive_sort<T>(items: &mut [T], order: &mut impl Comparator<T>) {
    if size_of::<T>() == 0 || items.len() < MIN_INSERTION_LEN {
        return order.general_sort(items);
    }
    sort(items, order, &mut Scratch::new());
}

/// Sorts a slice that is sorted lists shuffled together, with ⌈log₂ `list_count`⌉ + 2 comparisons an item
/// at most. `labels` has the number of each item's list. A list is in descending order if it `is_reversed`.
///
/// # Panics
/// Unless there is a label under `list_count` for each item.
pub fn merge_lists<T>(
    items: &mut [T],
    labels: &[impl Copy + Into<usize>],
    list_count: usize,
    is_reversed: impl Fn(usize) -> bool,
    mut less: impl FnMut(&T, &T) -> bool,
) {
    if size_of::<T>() > 0 {
        Scratch::new().merge_lists(items, (labels, list_count), is_reversed, &mut less);
    }
}

#[inline(never)]
fn sort<T>(items: &mut [T], order: &mut impl Comparator<T>, scratch: &mut Scratch<T>) {
    let len = items.len();
    let mut sorted = insertion::sort_prefix(items, len, order);
    if sorted == len {
        return;
    }
    if len < MIN_TECHNIQUE_LEN || repeats::has_few_values(items, order) {
        if sorted < len / 3 {
            return order.general_sort(items);
        }
        order.general_sort(&mut items[sorted..]);
        merge::merge_adjacent(items, sorted, order, scratch);
        return;
    }
    let (mut limits, mut stretches) = (Limits::new(len), Stretches::new());
    let (mut start, mut skip) = (0, 0usize);
    loop {
        match make_run(&mut items[start..], sorted, &mut limits, order, scratch) {
            Ok(run) => {
                (start, skip) = (start + run, 0);
                stretches.end_at(start, true);
            }
            Err(Failure { sorted, reach }) => {
                start += sorted;
                stretches.end_at(start, sorted >= limits.kept_run);
                skip = SKIP_FACTOR
                    .saturating_mul(reach.max(limits.kept_run / 2))
                    .max(skip.saturating_mul(2));
                start += skip.min(len - start);
                stretches.end_at(start, false);
            }
        }
        if len - start < limits.min_run {
            stretches.end_at(len, false);
            return stretches.sort(items, order, scratch);
        }
        sorted = insertion::sort_prefix(&mut items[start..], len, order);
    }
}

/// The sizes that follow from the length of the whole slice.
struct Limits {
    /// A technique that makes shorter runs saves less than merging them costs.
    min_run: usize,
    /// What a failed technique has sorted is still kept as a run from this length on, which is where std's
    /// stable sort would merge it anyway.
    kept_run: usize,
    /// Random items open k lists within about k²/4 items, which has to be a small share of the slice.
    max_lists: usize,
    /// The most outliers in one burst. It is a share of the slice until a burst has exceeded it, so that few
    /// outliers always succeed, wherever they are.
    max_burst: usize,
}

impl Limits {
    fn new(len: usize) -> Self {
        let root = len.isqrt();
        Self {
            min_run: 4 * root,
            kept_run: root,
            max_lists: root / 6,
            max_burst: len / 128,
        }
    }
}

/// What is left of attempts that found no long prefix that is cheap to sort.
struct Failure {
    /// The length of the prefix that is sorted.
    sorted: usize,
    /// The farthest that an attempt got.
    reach: usize,
}

/// Sorts a prefix of `items`, the first `sorted` of which are in order, and returns its length.
fn make_run<T, C: Comparator<T>>(
    items: &mut [T],
    mut sorted: usize,
    limits: &mut Limits,
    order: &mut C,
    scratch: &mut Scratch<T>,
) -> Result<usize, Failure> {
    let len = items.len();
    if sorted == len {
        return Ok(sorted);
    }

    let main = outliers::find_main_run(items, sorted, limits.max_burst, order);
    let mut reach = main.reach().max(sorted);
    if reach < len {
        limits.max_burst = limits.max_burst.min(limits.min_run / 16);
    }
    if reach == len || reach >= limits.min_run.max(2 * sorted) {
        outliers::sort(&mut items[..reach], main, order, scratch);
        return Ok(reach);
    }
    if sorted >= limits.min_run {
        return Ok(sorted);
    }

    let max_lists = limits.max_lists.min(if C::IS_STABLE {
        MAX_LISTS
    } else {
        MAX_LISTS_IF_UNSTABLE
    });
    let mut labels = Vec::new();
    for (limit, tries_blocks) in [(max_lists.min(FEW_LISTS), true), (max_lists, false)] {
        let count = lists::assign(items, limit, &mut labels, order);
        if labels.len() >= (count * limits.min_run).min(len) {
            let less = &mut |a: &T, b: &T| order.less(a, b);
            scratch.merge_lists(
                &mut items[..labels.len()],
                (&labels, count),
                |_| false,
                less,
            );
            return Ok(labels.len());
        }
        reach = reach.max(labels.len());
        if tries_blocks {
            sorted = sorted.max(blocks::sort_prefix(items, order, scratch));
            if sorted >= len.min(limits.min_run.max(blocks::MIN_RUN)) {
                return Ok(sorted);
            }
        }
    }
    Err(Failure {
        sorted,
        reach: reach.max(sorted),
    })
}
