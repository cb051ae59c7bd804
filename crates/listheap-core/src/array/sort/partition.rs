//! Partitioning a slice around a pivot. Items only ever trade places.

use crate::Order;
use crate::raw::is_cheap;

/// Which side of a partition gets the items that equal the pivot.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::array) enum Ties {
    High,
    Low,
}

/// Gathers the items below `pivot` at the start, and counts them.
#[inline(never)]
pub(in crate::array) fn partition<T>(
    items: &mut [T],
    pivot: &T,
    ties: Ties,
    order: &impl Order<T>,
) -> usize {
    match ties {
        Ties::High => gather(items, |item| order.less(item, pivot)),
        Ties::Low => gather(items, |item| !order.less(pivot, item)),
    }
}

#[inline(always)]
fn gather<T>(items: &mut [T], goes_first: impl Fn(&T) -> bool) -> usize {
    if const { is_cheap::<T>() } {
        gather_by_sweep(items, goes_first)
    } else {
        gather_by_trades(items, goes_first)
    }
}

/// Swaps every item, so that no branch depends on one.
#[inline]
fn gather_by_sweep<T>(items: &mut [T], goes_first: impl Fn(&T) -> bool) -> usize {
    let mut count = 0;
    for next in 0..items.len() {
        let first = goes_first(&items[next]);
        items.swap(count, next);
        count += usize::from(first);
    }
    count
}

/// Marks the items that are on the wrong side, a chunk from each end, and swaps only those.
#[inline]
fn gather_by_trades<T>(items: &mut [T], goes_first: impl Fn(&T) -> bool) -> usize {
    const CHUNK: usize = u64::BITS as usize;
    let mut unseen = 0..items.len();
    // Bit `i` of the marks stands for the item `i` places inward from the chunk's outer end.
    let (mut left_end, mut left_marks, mut right_end, mut right_marks) = (0, 0u64, 0, 0u64);
    while !unseen.is_empty() {
        if left_marks == 0 {
            let sides = 1 + usize::from(right_marks == 0);
            left_end = unseen.start;
            unseen.start += unseen.len().div_ceil(sides).min(CHUNK);
            let chunk = items[left_end..unseen.start].iter().rev();
            left_marks = chunk.fold(0, |marks, item| 2 * marks + u64::from(!goes_first(item)));
        }
        if right_marks == 0 {
            right_end = unseen.end - 1;
            unseen.end -= unseen.len().min(CHUNK);
            let chunk = items[unseen.end..right_end + 1].iter();
            right_marks = chunk.fold(0, |marks, item| 2 * marks + u64::from(goes_first(item)));
        }
        while left_marks != 0 && right_marks != 0 {
            let (left, right) = (left_marks.trailing_zeros(), right_marks.trailing_zeros());
            items.swap(left_end + left as usize, right_end - right as usize);
            left_marks &= left_marks - 1;
            right_marks &= right_marks - 1;
        }
    }
    // One chunk may have marks left. Its marked items move to its inner end, innermost first.
    let mut count = unseen.start;
    while let Some(left) = left_marks.checked_ilog2() {
        count -= 1;
        items.swap(left_end + left as usize, count);
        left_marks ^= 1 << left;
    }
    while let Some(right) = right_marks.checked_ilog2() {
        items.swap(right_end - right as usize, count);
        count += 1;
        right_marks ^= 1 << right;
    }
    count
}

#[test]
fn both_ways_gather_every_length_and_share() {
    use alloc::vec::Vec;

    for (len, tenths) in (0..300usize).flat_map(|len| (0..=10).map(move |tenths| (len, tenths))) {
        let goes_first = |item: &usize| (item * item * 31 + len) % 101 % 10 < tenths;
        for gather in [gather_by_sweep, gather_by_trades] {
            let mut items: Vec<usize> = (0..len).collect();
            let count = gather(&mut items, goes_first);
            assert!(items[..count].iter().all(goes_first));
            assert!(!items[count..].iter().any(goes_first));
            items.sort_unstable();
            assert!(items.into_iter().eq(0..len));
        }
    }
}
