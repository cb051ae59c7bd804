//! Sorting a few items: find each one's place by counting, without a branch, then move each once.

use super::places::find_places;
use crate::Order;
use crate::array::policy::sizes::{MAX_RANK_SORT, SMALL_SORT};
use crate::order::lasting_rank;
use crate::raw::scatter;

/// Under this many items, comparing every pair is done sooner.
const MIN_RANK_SORT: usize = 8;

/// Larger items would need too much stack for their copies.
const MAX_ITEM_BYTES: usize = 512;

/// Returns whether it has sorted `items`: not if they are too many, or ranks tell too few apart.
#[inline(always)]
pub(super) fn sort_if_few<T>(items: &mut [T], tries_ranks: bool, order: &impl Order<T>) -> bool {
    if const { size_of::<T>() > MAX_ITEM_BYTES } {
        return items.len() < 2;
    }
    let is_ranked = tries_ranks
        && (MIN_RANK_SORT..=MAX_RANK_SORT).contains(&items.len())
        && lasting_rank(order, &items[0]).is_some();
    is_ranked && sort_by_rank(items, order)
        || items.len() <= SMALL_SORT && sort_by_pairs(items, order)
}

/// Compares every pair: half as many comparisons again as a sorting network, but none waits for another.
#[inline(never)]
fn sort_by_pairs<T>(items: &mut [T], order: &impl Order<T>) -> bool {
    let mut places = [0; MAX_RANK_SORT];
    for (index, item) in items.iter().enumerate() {
        let mut passed = 0;
        for (earlier, place) in items[..index].iter().zip(&mut places) {
            let passes = i16::from(order.less(item, earlier));
            *place += passes;
            passed += passes;
        }
        places[index] = index as i16 - passed;
    }
    // Only an order that contradicts itself names a place twice, and by that one any result will do.
    scatter(items, &places);
    true
}

#[inline(never)]
fn sort_by_rank<T>(items: &mut [T], order: &impl Order<T>) -> bool {
    let mut ranks = [0; MAX_RANK_SORT];
    for (rank, item) in ranks.iter_mut().zip(&*items) {
        *rank = lasting_rank(order, item).unwrap_or(0);
    }
    let mut places = [0; MAX_RANK_SORT];
    if !find_places(&ranks[..items.len()], &mut places) {
        return super::is_sorted(items, order);
    }
    scatter(items, &places) && settle_ties(items, order)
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
