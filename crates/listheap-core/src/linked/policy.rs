//! The paper's two *insert* operations: where a new item goes.

use super::key::Key;
use super::lists::{Lists, Place};
use super::tuning::Tuning;
use crate::Order;
use crate::order::boundary;

/// How a [`GenericListHeap`](crate::GenericListHeap) picks the list for a new item: [`Enc`] or [`Runs`].
///
/// This trait is sealed.
pub trait InsertionPolicy: Policy {}

pub trait Policy: Sized {
    /// Whether an item may join the back of a list too. Not public API.
    #[doc(hidden)]
    const __BOTH_ENDS: bool;
}

/// The paper's runs-adaptive (RA) insertion: items join the fronts of lists only.
///
/// Consecutive inserts make at most one list for each *decreasing* run. Increasing input is its
/// worst case, with a list for every item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {}

impl InsertionPolicy for Runs {}

impl Policy for Runs {
    const __BOTH_ENDS: bool = false;
}

/// The paper's Enc-adaptive (EA) insertion, with the tails kept in an order of their own.
///
/// Items join either end of a list. Inserts into an empty heap build melsort's encroaching lists.
/// Under any mix of pushes, pops and removals there are at most as many lists as the fewest
/// increasing subsequences (SUS) that cover everything pushed. An update counts as a removal and a
/// push, unless there are over 32 lists and nearly all operations are updates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enc {}

impl InsertionPolicy for Enc {}

impl Policy for Enc {
    const __BOTH_ENDS: bool = true;
}

/// Each method finds a place that keeps the lists sorted and in heap order, in O(log k) comparisons.
impl<T, N, S: Tuning> Lists<T, N, S> {
    #[inline(always)]
    pub(super) fn place<P: Policy>(&self, key: &Key<T>, order: &impl Order<T>) -> Place {
        if P::__BOTH_ENDS {
            self.enc_place(key, order)
        } else {
            self.runs_place(key, order)
        }
    }

    #[inline]
    fn runs_place(&self, key: &Key<T>, order: &impl Order<T>) -> Place {
        if self.fits_before_last_head(key, order) {
            Place::Front(self.heapify_up(self.count() - 1, key, order))
        } else {
            self.new_list_or_ancestor(key, order)
        }
    }

    #[inline(always)]
    pub(crate) fn enc_place(&self, key: &Key<T>, order: &impl Order<T>) -> Place {
        let (arena, count) = (&self.arena, self.count());
        if self.fits_before_last_head(key, order) {
            let position = boundary(count - 1, |at| key.follows(self.heads[at], arena, order));
            return Place::Front(self.heapify_up(position, key, order));
        }
        let position = boundary(count, |at| key.precedes(self.tails[at], arena, order));
        if position < count {
            Place::Back(position)
        } else {
            self.new_list_or_ancestor(key, order)
        }
    }

    #[inline]
    fn fits_before_last_head(&self, key: &Key<T>, order: &impl Order<T>) -> bool {
        (self.heads.last()).is_some_and(|&head| !key.follows(head, &self.arena, order))
    }

    /// Returns a new last list, unless `key` fits before that position's parent. The paper's EA omits the check.
    #[inline]
    fn new_list_or_ancestor(&self, key: &Key<T>, order: &impl Order<T>) -> Place {
        if self.heads.is_empty() {
            return Place::NewList(0);
        }
        let parent = Self::parent(self.count());
        // An equal item joins the parent, or a run with ties could take more than one list.
        if key.follows(self.heads[parent], &self.arena, order) {
            Place::NewList(self.count())
        } else {
            Place::Front(self.heapify_up(parent, key, order))
        }
    }
}
