//! The paper's two *insert* operations: where a new item goes.

use super::lists::Lists;
use crate::Order;
use crate::order::boundary;

/// How a [`GenericListHeap`](crate::GenericListHeap) picks the list for a new item: [`Enc`] or [`Runs`].
///
/// This trait is sealed.
pub trait InsertionPolicy: Policy {}

pub trait Policy: Sized {
    /// The children of each list in the heap array.
    const ARITY: usize;

    /// Finds a place that keeps the lists sorted and in heap order, in O(log k) comparisons.
    fn place<T>(lists: &Lists<T, Self>, item: &T, order: &impl Order<T>) -> Place;
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// Before the head at this position of the heap array.
    Front(usize),
    /// After the tail at this position of the order of tails.
    Back(usize),
    NewList,
}

/// The paper's runs-adaptive (RA) insertion: items join the fronts of lists only.
///
/// Consecutive inserts make at most one list for each *decreasing* run. Increasing input is its
/// worst case, with a list for every item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {}

impl InsertionPolicy for Runs {}

impl Policy for Runs {
    const ARITY: usize = 2;

    #[inline(always)]
    fn place<T>(lists: &Lists<T, Self>, item: &T, order: &impl Order<T>) -> Place {
        if fits_before_last_head(lists, item, order) {
            Place::Front(lists.heapify_up(lists.heads.len() - 1, item, order))
        } else {
            new_list_or_ancestor(lists, item, order)
        }
    }
}

/// The paper's Enc-adaptive (EA) insertion, with the tails kept in an order of their own.
///
/// Items join either end of a list. Inserts into an empty heap build melsort's encroaching lists.
/// Under any mix of pushes, pops and removals there are at most as many lists as the fewest
/// increasing subsequences (SUS) that cover everything pushed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enc {}

impl InsertionPolicy for Enc {}

impl Policy for Enc {
    const ARITY: usize = 2;

    #[inline(always)]
    fn place<T>(lists: &Lists<T, Self>, item: &T, order: &impl Order<T>) -> Place {
        let count = lists.heads.len();
        if fits_before_last_head(lists, item, order) {
            let position = boundary(count - 1, |at| order.less(lists.head(at), item));
            return Place::Front(lists.heapify_up(position, item, order));
        }
        let position = boundary(count, |at| order.less(item, lists.tail(at)));
        if position < count {
            Place::Back(position)
        } else {
            new_list_or_ancestor(lists, item, order)
        }
    }
}

#[inline]
fn fits_before_last_head<T, P>(lists: &Lists<T, P>, item: &T, order: &impl Order<T>) -> bool {
    lists
        .heads
        .last()
        .is_some_and(|&head| !order.less(lists.arena.item(head), item))
}

/// List k + 1, unless `item` fits before that position's parent. The paper's EA omits the check.
#[inline]
fn new_list_or_ancestor<T, P: Policy>(
    lists: &Lists<T, P>,
    item: &T,
    order: &impl Order<T>,
) -> Place {
    if lists.heads.is_empty() {
        return Place::NewList;
    }
    let parent = Lists::<T, P>::parent(lists.heads.len());
    // An equal item joins the parent, or a run with ties could take more than one list.
    if order.less(lists.head(parent), item) {
        Place::NewList
    } else {
        Place::Front(lists.heapify_up(parent, item, order))
    }
}
