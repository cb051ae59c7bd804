//! Max, Ham and Osc: the measures that depend on where each item belongs.

use core::cmp::Ordering;

use crate::sorted_order::{Position, SortedOrder};

/// Returns the farthest that any item is from the nearest place it could have when sorted.
///
/// An item may take the place of any item equal to it. Takes O(n log n) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::max(&[4, 1, 2, 3]), 3);
/// assert_eq!(listheap_disorder::max(&[4, 1, 4, 4]), 1);
/// ```
pub fn max<T: Ord>(items: &[T]) -> usize {
    max_by(items, T::cmp)
}

/// [`max`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn max_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    Placement::by_sorting(items, compare).max
}

/// Counts the positions whose item differs from the one that sorting would put there.
///
/// Takes O(n log n) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::ham(&[2, 2, 1, 3]), 2);
/// ```
pub fn ham<T: Ord>(items: &[T]) -> usize {
    ham_by(items, T::cmp)
}

/// [`ham`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn ham_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    Placement::by_sorting(items, compare).ham
}

/// Counts, over all items, the pairs of neighbours that lie strictly on either side of the item.
///
/// It is 0 for reversed input as well as sorted. The count stops at `u64::MAX`, which takes over
/// 6 billion items. Takes O(n log n) time and O(n) space.
///
/// ```
/// // The step from 1 to 4 jumps over 2 and 3; the step from 4 to 2 jumps over 3.
/// assert_eq!(listheap_disorder::osc(&[1, 4, 2, 3]), 3);
/// ```
pub fn osc<T: Ord>(items: &[T]) -> u64 {
    osc_by(items, T::cmp)
}

/// [`osc`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn osc_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> u64 {
    Placement::by_sorting(items, compare).osc
}

/// The three measures, from one walk over the items in sorted order.
pub(crate) struct Placement {
    pub(crate) max: usize,
    pub(crate) ham: usize,
    pub(crate) osc: u64,
}

impl Placement {
    fn by_sorting<T>(items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> Self {
        Self::new(items, &SortedOrder::new(items, &mut compare), compare)
    }

    pub(crate) fn new<T>(
        items: &[T],
        order: &SortedOrder,
        compare: impl FnMut(&T, &T) -> Ordering,
    ) -> Self {
        match order {
            SortedOrder::Narrow(order) => Self::walk(items, order, compare),
            SortedOrder::Wide(order) => Self::walk(items, order, compare),
        }
    }

    fn walk<T, P: Position>(
        items: &[T],
        order: &[P],
        mut compare: impl FnMut(&T, &T) -> Ordering,
    ) -> Self {
        let (mut max, mut ham, mut osc) = (0, 0, 0i128);
        // Equal items share the sorted places `start..end`.
        let mut start = 0;
        while let Some(first) = order.get(start) {
            let value = &items[first.get()];
            let ties = order[start + 1..]
                .iter()
                .take_while(|next| compare(value, &items[next.get()]).is_eq());
            let end = start + 1 + ties.count();
            for position in order[start..end].iter().map(|position| position.get()) {
                let distance = position.abs_diff(position.clamp(start, end - 1));
                max = max.max(distance);
                ham += usize::from(distance > 0);
                // A step jumps over (the start of its higher item) - (the end of its lower item)
                // items. Each of the two adds its own term.
                for neighbour in [position.wrapping_sub(1), position + 1] {
                    let side = items
                        .get(neighbour)
                        .map_or(Ordering::Equal, |item| compare(item, value));
                    osc += (start * usize::from(side.is_lt())) as i128;
                    osc -= (end * usize::from(side.is_gt())) as i128;
                }
            }
            start = end;
        }
        Self {
            max,
            ham,
            osc: u64::try_from(osc).unwrap_or(u64::MAX),
        }
    }
}
