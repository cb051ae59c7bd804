//! SUS and Rem, both by patience sorting: deal each item onto the first pile that takes it.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::search::{LANES, first_not_passed};

/// So many piles are searched in six steps, however many are older.
const RECENT_PILES: usize = 64;

/// Counts the fewest non-decreasing subsequences that `items` splits into (Shuffled UpSequences).
///
/// It is also the length of the longest strictly decreasing subsequence.
/// Takes O(n log SUS) time and O(SUS) space.
///
/// ```
/// // 10, 11, 12 shuffled into 1, 2, 2.
/// assert_eq!(listheap_disorder::sus(&[10, 1, 11, 2, 12, 2]), 2);
/// ```
pub fn sus<T: Ord>(items: &[T]) -> usize {
    sus_by(items, T::cmp)
}

/// [`sus`] in the order of `compare`, at the same cost.
pub fn sus_by<T>(items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    count_piles(items, |item, top| compare(item, top).is_lt())
}

/// Counts the fewest items whose removal leaves the rest sorted.
///
/// That is n minus the length of the longest non-decreasing subsequence.
/// Takes O(n log n) time and O(n) space.
///
/// ```
/// assert_eq!(listheap_disorder::rem(&[1, 9, 2, 2, 3]), 1);
/// ```
pub fn rem<T: Ord>(items: &[T]) -> usize {
    rem_by(items, T::cmp)
}

/// [`rem`] in the order of `compare`, at the same cost.
pub fn rem_by<T>(items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    items.len() - count_piles(items, |item, top| compare(item, top).is_ge())
}

/// Counts the piles, where `passes(item, top)` says that the pile under `top` refuses `item`.
fn count_piles<T>(items: &[T], mut passes: impl FnMut(&T, &T) -> bool) -> usize {
    let mut tops: Vec<&T> = Vec::new();
    let (batches, rest) = items.as_chunks::<LANES>();
    // Items that open piles need no search, so a batch after many of them shares none.
    let mut opened = 0;
    for batch in batches {
        let before = tops.len();
        // Nearly sorted items make many piles, and fall on the newest few.
        let older = Some(before.saturating_sub(RECENT_PILES))
            .filter(|&older| {
                older > RECENT_PILES && batch.iter().all(|item| passes(item, tops[older - 1]))
            })
            .unwrap_or(0);
        if before < LANES || opened > LANES / 2 {
            batch
                .iter()
                .for_each(|item| deal(&mut tops, older, item, &mut passes));
        } else {
            // A pile that refuses an item refuses it for good, so only the pile found is in doubt.
            let piles = first_not_passed(&tops[older..], |lane, top| passes(&batch[lane], top));
            for (item, pile) in batch.iter().zip(piles.map(|pile| older + pile)) {
                if passes(item, tops[pile]) {
                    deal(&mut tops, pile, item, &mut passes);
                } else {
                    tops[pile] = item;
                }
            }
        }
        opened = tops.len() - before;
    }
    rest.iter()
        .for_each(|item| deal(&mut tops, 0, item, &mut passes));
    tops.len()
}

/// Deals `item`, which the first `passed` piles refuse.
fn deal<'a, T>(
    tops: &mut Vec<&'a T>,
    passed: usize,
    item: &'a T,
    passes: &mut impl FnMut(&T, &T) -> bool,
) {
    match first_pile(&tops[passed..], |top| passes(item, top)) {
        Some(pile) => tops[passed + pile] = item,
        None => tops.push(item),
    }
}

/// Finds the first pile that an item does not pass, trying the newest first.
pub(crate) fn first_pile<P>(piles: &[P], mut passes: impl FnMut(&P) -> bool) -> Option<usize> {
    let (newest, older) = piles.split_last()?;
    (!passes(newest)).then(|| older.partition_point(passes))
}
