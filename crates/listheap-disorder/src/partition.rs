//! The pieces that Runs, SUS and Enc count.
//!
//! Runs are slices of the input. The other two take any iterator, and move its items into lists:
//! pass `iter()` to borrow them, or `enumerate()` to learn where each came from.
//!
//! ```
//! use listheap_disorder::partition;
//!
//! let streams = partition::sus_by("xayb".chars().enumerate(), |a, b| a.1.cmp(&b.1));
//! assert_eq!(streams, [[(0, 'x'), (2, 'y')], [(1, 'a'), (3, 'b')]]);
//! ```

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::enc::{End, oldest_fit};
use crate::patience::first_pile;

/// Yields the runs that [`ascending_runs`](crate::ascending_runs) counts, in order.
///
/// Takes O(n) time in all, and O(1) space.
///
/// ```
/// let runs: Vec<_> = listheap_disorder::partition::ascending_runs(&[1, 4, 2, 3]).collect();
/// assert_eq!(runs, [[1, 4], [2, 3]]);
/// ```
pub fn ascending_runs<T: Ord>(items: &[T]) -> impl DoubleEndedIterator<Item = &[T]> {
    ascending_runs_by(items, T::cmp)
}

/// [`ascending_runs`] in the order of `compare`, at the same cost.
pub fn ascending_runs_by<T>(
    items: &[T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> impl DoubleEndedIterator<Item = &[T]> {
    items.chunk_by(move |a, b| compare(a, b).is_le())
}

/// Yields the runs that [`descending_runs`](crate::descending_runs) counts, in order.
///
/// Takes O(n) time in all, and O(1) space.
pub fn descending_runs<T: Ord>(items: &[T]) -> impl DoubleEndedIterator<Item = &[T]> {
    descending_runs_by(items, T::cmp)
}

/// [`descending_runs`] in the order of `compare`, at the same cost.
pub fn descending_runs_by<T>(
    items: &[T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> impl DoubleEndedIterator<Item = &[T]> {
    items.chunk_by(move |a, b| compare(a, b).is_ge())
}

/// Splits `items` into [`sus`](crate::sus) non-decreasing subsequences, oldest first.
///
/// Each item goes on the oldest one that it continues. Takes O(n log SUS) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::partition::sus([10, 1, 11, 2]), [[10, 11], [1, 2]]);
/// ```
pub fn sus<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<Vec<T>> {
    sus_by(items, T::cmp)
}

/// [`sus`] in the order of `compare`, at the same cost.
pub fn sus_by<T>(
    items: impl IntoIterator<Item = T>,
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Vec<Vec<T>> {
    let mut piles: Vec<Vec<T>> = Vec::new();
    for item in items {
        match first_pile(&piles, |pile| compare(&item, &pile[pile.len() - 1]).is_lt()) {
            Some(pile) => piles[pile].push(item),
            None => piles.push(vec![item]),
        }
    }
    piles
}

/// Splits `items` into the [`enc`](crate::enc()) encroaching lists, oldest first, each sorted.
///
/// An item that fits both ends of a list goes last. Takes O(n log Enc) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::partition::enc([5, 1, 3, 2]), [[1, 5], [2, 3]]);
/// ```
pub fn enc<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<Vec<T>> {
    enc_by(items, T::cmp)
}

/// [`enc`] in the order of `compare`, at the same cost.
pub fn enc_by<T>(
    items: impl IntoIterator<Item = T>,
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Vec<Vec<T>> {
    let mut lists: Vec<VecDeque<T>> = Vec::new();
    for item in items {
        let fit = oldest_fit(&lists, |list, end| match end {
            End::Head => compare(&item, &list[0]),
            End::Tail => compare(&item, &list[list.len() - 1]),
        });
        match fit {
            Some((list, End::Head)) => lists[list].push_front(item),
            Some((list, End::Tail)) => lists[list].push_back(item),
            None => lists.push(VecDeque::from([item])),
        }
    }
    lists.into_iter().map(Vec::from).collect()
}
