//! Inversions: pairs out of order.

use alloc::vec;
use core::array;
use core::cmp::Ordering;

use crate::sorted_order::{Position, SortedOrder};

/// Counts the pairs `i < j` for which `items[i] > items[j]`.
///
/// It is also the fewest swaps of neighbours that sort the sequence. The count stops at
/// `u64::MAX`, which takes over 6 billion items. Takes O(n log n) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::inversions(&[3, 1, 2, 2]), 3);
/// ```
pub fn inversions<T: Ord>(items: &[T]) -> u64 {
    inversions_by(items, T::cmp)
}

/// [`inversions`] in the order of `compare`, at the same cost.
///
/// # Panics
/// May panic if `compare` is not a total order.
pub fn inversions_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> u64 {
    count(&SortedOrder::new(items, compare))
}

/// A permutation has as many inversions as its inverse, so the items are no longer needed.
pub(crate) fn count(order: &SortedOrder) -> u64 {
    match order {
        SortedOrder::Narrow(order) => count_in_permutation(order),
        SortedOrder::Wide(order) => count_in_permutation(order),
    }
}

/// Children of a node: with 32-bit counts, one cache line and a few vector additions.
const FANOUT: usize = 16;

/// Counts each inversion at the level of a wide trie where its two positions part ways.
///
/// A pass for each level keeps the loop short and its table in cache, which a Fenwick tree does not.
fn count_in_permutation<P: Position>(order: &[P]) -> u64 {
    let mut total = count_within_words(order);
    let mut shift = u64::BITS.ilog2();
    while order
        .len()
        .checked_shr(shift)
        .is_some_and(|children| children > 0)
    {
        total = total.saturating_add(count_between_children(order, shift));
        shift += FANOUT.ilog2();
    }
    total
}

/// Counts the inversions between positions that share a 64-bit word of a bit set.
fn count_within_words<P: Position>(order: &[P]) -> u64 {
    let mut seen = vec![0u64; order.len().div_ceil(64)];
    let mut total = 0;
    for position in order {
        let (word, bit) = (&mut seen[position.get() / 64], position.get() % 64);
        total += u64::from((*word >> bit).count_ones());
        *word |= 1 << bit;
    }
    total
}

/// Counts the inversions between children of one node, where a child spans `1 << shift` positions.
fn count_between_children<P: Position>(order: &[P], shift: u32) -> u64 {
    // A node holds, for each child, how many positions were seen under its later children.
    let mut nodes = vec![[P::new(0); FANOUT]; (order.len() >> shift) / FANOUT + 1];
    let one_before: [[P; FANOUT]; FANOUT] =
        array::from_fn(|child| array::from_fn(|other| P::new(usize::from(other < child))));
    let mut total = 0u64;
    for position in order {
        let index = position.get() >> shift;
        let (node, child) = (&mut nodes[index / FANOUT], index % FANOUT);
        total = total.saturating_add(node[child].get() as u64);
        for (count, step) in node.iter_mut().zip(one_before[child]) {
            *count += step;
        }
    }
    total
}
