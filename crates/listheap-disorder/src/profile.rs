//! Every measure at once.

use core::cmp::Ordering;

use crate::lateness::for_each_count;
use crate::placement::Placement;
use crate::sorted_order::SortedOrder;
use crate::{ascending_runs_by, descending_runs_by, dis_by, enc_by, inversions, rem_by, sus_by};

/// The ten measures of one sequence, from [`profile`]. The default is that of an empty sequence.
///
/// With the `serde` feature it is serialised as a struct with these field names.
// Saved profiles must keep opening, in formats without field names too: a later measure needs a
// type of its own, or a field that serde skips.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Profile {
    /// The number of items.
    pub count: usize,
    /// Stretches that never fall: [`ascending_runs`](crate::ascending_runs).
    pub ascending_runs: usize,
    /// Stretches that never rise: [`descending_runs`](crate::descending_runs).
    pub descending_runs: usize,
    /// Sorted streams, interleaved: [`sus`](crate::sus).
    pub sus: usize,
    /// Sorted lists, grown at both ends: [`enc`](crate::enc()).
    pub enc: usize,
    /// Pairs out of order: [`inversions`](crate::inversions()).
    pub inversions: u64,
    /// The widest span of a pair out of order: [`dis`](crate::dis()).
    pub dis: usize,
    /// The farthest that an item is from its place: [`max`](crate::max).
    pub max: usize,
    /// Items out of place: [`ham`](crate::ham).
    pub ham: usize,
    /// Items to remove to leave the rest sorted: [`rem`](crate::rem).
    pub rem: usize,
    /// Steps that jump over an item: [`osc`](crate::osc).
    pub osc: u64,
}

/// Takes every measure, with one sort shared among the four that need one.
///
/// Takes O(n log n) time and O(n) space.
///
/// ```
/// let profile = listheap_disorder::profile(&["ant", "cat", "bee", "dog"]);
/// assert_eq!((profile.count, profile.inversions, profile.ham), (4, 1, 2));
/// ```
pub fn profile<T: Ord>(items: &[T]) -> Profile {
    profile_by(items, T::cmp)
}

/// [`profile`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn profile_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> Profile {
    measure(items, compare, inversions::count)
}

/// [`profile`] and [`greater_before`](crate::greater_before) from one sort, at the cost of either.
///
/// `visit` is given each item's position and how many greater items precede it, in no set order.
///
/// ```
/// let mut windows = [0; 4];
/// let all = listheap_disorder::profile_and_windows(&[2, 4, 3, 1], |at, window| windows[at] = window);
/// assert_eq!((all.inversions, windows), (4, [0, 0, 1, 3]));
/// ```
pub fn profile_and_windows<T: Ord>(items: &[T], visit: impl FnMut(usize, usize)) -> Profile {
    profile_and_windows_by(items, T::cmp, visit)
}

/// [`profile_and_windows`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn profile_and_windows_by<T>(
    items: &[T],
    compare: impl FnMut(&T, &T) -> Ordering,
    mut visit: impl FnMut(usize, usize),
) -> Profile {
    measure(items, compare, |order| {
        let mut inversions = 0u64;
        for_each_count(order, |position, count| {
            inversions = inversions.saturating_add(count as u64);
            visit(position, count);
        });
        inversions
    })
}

fn measure<T>(
    items: &[T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
    count_inversions: impl FnOnce(&SortedOrder) -> u64,
) -> Profile {
    let order = SortedOrder::new(items, &mut compare);
    let inversions = count_inversions(&order);
    let Placement { max, ham, osc } = Placement::new(items, &order, &mut compare);
    // Freed now, so that it and the piles below are never held together.
    drop(order);
    Profile {
        count: items.len(),
        ascending_runs: ascending_runs_by(items, &mut compare),
        descending_runs: descending_runs_by(items, &mut compare),
        sus: sus_by(items, &mut compare),
        enc: enc_by(items, &mut compare),
        inversions,
        dis: dis_by(items, &mut compare),
        max,
        ham,
        rem: rem_by(items, &mut compare),
        osc,
    }
}
