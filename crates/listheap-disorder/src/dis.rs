//! Dis: the widest span of an inversion.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Returns the greatest `j - i` for which `items[i] > items[j]`, or 0 if there is none.
///
/// A reorder buffer that holds this many items back sorts the sequence; the least that does is
/// [`window`](crate::window). Takes O(n) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::dis(&[1, 5, 2, 3, 4, 6]), 3);
/// ```
pub fn dis<T: Ord>(items: &[T]) -> usize {
    dis_by(items, T::cmp)
}

/// [`dis`] in the order of `compare`, at the same cost.
pub fn dis_by<T>(items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    // A widest inversion starts at a record: an item greater than all before it.
    let mut records: Vec<usize> = Vec::new();
    for (position, item) in items.iter().enumerate() {
        if records
            .last()
            .is_none_or(|&record| compare(&items[record], item).is_lt())
        {
            records.push(position);
        }
    }
    // From the right, the first item below a record is its farthest, and the record is done.
    let mut widest = 0;
    for (position, item) in items.iter().enumerate().rev() {
        while let Some(record) =
            records.pop_if(|record| *record >= position || compare(&items[*record], item).is_gt())
        {
            widest = widest.max(position.saturating_sub(record));
        }
    }
    widest
}
