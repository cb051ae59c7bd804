//! Runs: stretches of neighbours that go one way.

use core::cmp::Ordering;

/// Counts the longest stretches of neighbours that never fall. Equal neighbours continue a run.
///
/// Takes O(n) time and O(1) space.
///
/// ```
/// assert_eq!(listheap_disorder::ascending_runs(&[1, 4, 4, 2, 3]), 2);
/// ```
pub fn ascending_runs<T: Ord>(items: &[T]) -> usize {
    ascending_runs_by(items, T::cmp)
}

/// [`ascending_runs`] in the order of `compare`, at the same cost.
pub fn ascending_runs_by<T>(items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    let falls = items
        .windows(2)
        .filter(|pair| compare(&pair[0], &pair[1]).is_gt());
    falls.count() + usize::from(!items.is_empty())
}

/// Counts the longest stretches of neighbours that never rise. Equal neighbours continue a run.
///
/// This is Runs as the List Heaps paper defines it. Takes O(n) time and O(1) space.
///
/// ```
/// assert_eq!(listheap_disorder::descending_runs(&[1, 4, 4, 2, 3]), 3);
/// ```
pub fn descending_runs<T: Ord>(items: &[T]) -> usize {
    descending_runs_by(items, T::cmp)
}

/// [`descending_runs`] in the order of `compare`, at the same cost.
pub fn descending_runs_by<T>(items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    ascending_runs_by(items, |a, b| compare(b, a))
}
