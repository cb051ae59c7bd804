//! Sorting a few items by their ranks. The order itself then settles what those left tied.

use super::places::find_places;
use crate::Order;
use crate::raw::{MAX_SCATTER, scatter};

pub(in crate::array) const MAX_RANK_SORT: usize = MAX_SCATTER;

/// Under this many items, a sorting network is done sooner.
const MIN_RANK_SORT: usize = 6;

/// Larger items would need too much stack for their copies.
const MAX_ITEM_BYTES: usize = 512;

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
    let mut ranks = [0; MAX_RANK_SORT];
    for (rank, item) in ranks.iter_mut().zip(&*items) {
        *rank = order.rank(item).unwrap_or(0);
    }
    let mut places = [0; MAX_RANK_SORT];
    if !find_places(&ranks[..items.len()], &mut places) {
        return super::is_sorted(items, order);
    }
    scatter(items, &places);
    settle_ties(items, order)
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
