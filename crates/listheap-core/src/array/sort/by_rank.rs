//! Sorting a few items as small integers.
//!
//! An item's key is the leading bits of its rank, then its index, and its place is the number of lesser
//! keys. Counting them takes no branch, and compiles to vector code on any target. The order itself
//! then settles what those bits left tied.

use crate::Order;
use crate::raw::{MAX_SCATTER, scatter};

pub(in crate::array) const MAX_RANK_SORT: usize = MAX_SCATTER;

/// Under this many items, a sorting network is done sooner.
const MIN_RANK_SORT: usize = 6;

/// Larger items would need too much stack for their copies.
const MAX_ITEM_BYTES: usize = 512;

const INDEX_BITS: u32 = MAX_RANK_SORT.ilog2();
const RANK_BITS: u32 = i16::BITS - INDEX_BITS;

/// Returns whether it has sorted `items`: not if they are too many, or ranks tell too few apart.
#[inline(always)]
pub(super) fn sort_by_rank<T>(items: &mut [T], order: &impl Order<T>) -> bool {
    (MIN_RANK_SORT..=MAX_RANK_SORT).contains(&items.len())
        && const { size_of::<T>() <= MAX_ITEM_BYTES }
        && order.rank(&items[0]).is_some()
        && sort_ranked(items, order)
}

#[inline(never)]
fn sort_ranked<T>(items: &mut [T], order: &impl Order<T>) -> bool {
    let rank = |item: &T| order.rank(item).unwrap_or(0);
    let (least, greatest) = (items.iter().map(rank))
        .fold((u64::MAX, 0), |(least, greatest), rank| {
            (rank.min(least), rank.max(greatest))
        });
    if least == greatest {
        return super::is_sorted(items, order);
    }
    let shift = ((greatest - least).ilog2() + 1).saturating_sub(RANK_BITS);
    let mut keys = [0; MAX_RANK_SORT];
    for ((key, item), index) in keys.iter_mut().zip(&*items).zip(0..) {
        let leading = (rank(item).wrapping_sub(least) >> shift) as i16;
        *key = (leading << INDEX_BITS | index) ^ i16::MIN;
    }
    let mut places = [0; MAX_RANK_SORT];
    count_lesser(&keys, items.len(), &mut places);
    scatter(items, &places);
    settle_ties(items, order)
}

/// Counts, for each of the first `len` keys, how many of them are less.
fn count_lesser(keys: &[i16; MAX_RANK_SORT], len: usize, counts: &mut [i16; MAX_RANK_SORT]) {
    #[inline(always)]
    fn in_lanes<const LANES: usize>(
        keys: &[i16; MAX_RANK_SORT],
        len: usize,
        counts: &mut [i16; MAX_RANK_SORT],
    ) {
        let mut lanes = [0; LANES];
        for other in &keys[..len] {
            for (lane, key) in lanes.iter_mut().zip(keys) {
                *lane += i16::from(other < key);
            }
        }
        counts[..LANES].copy_from_slice(&lanes);
    }
    match len {
        ..=16 => in_lanes::<16>(keys, len, counts),
        17..=32 => in_lanes::<32>(keys, len, counts),
        33..=48 => in_lanes::<48>(keys, len, counts),
        _ => in_lanes::<MAX_RANK_SORT>(keys, len, counts),
    }
}

/// An insertion sort, which gives up where a quicksort would be faster.
#[inline(always)]
fn settle_ties<T>(items: &mut [T], order: &impl Order<T>) -> bool {
    let mut swaps = 0;
    for next in 1..items.len() {
        let mut at = next;
        if order.less(&items[at], &items[at - 1]) {
            while {
                items.swap(at, at - 1);
                at -= 1;
                at > 0 && order.less(&items[at], &items[at - 1])
            } {}
            swaps += next - at;
            if swaps > 2 * items.len() {
                return false;
            }
        }
    }
    true
}
