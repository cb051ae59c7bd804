//! Moving an item that has changed.
//!
//! An item that still fits between its neighbours stays on its list. Any other is unlinked and inserted again:
//! by the insertion policy, or on a list of its own while the lists [churn](super::churn).

use super::key::Key;
use super::lists::{Lists, Place};
use super::node::{END, end_position};
use super::policy::Policy;
use super::tuning::Tuning;
use crate::Order;

impl<T, N, S: Tuning> Lists<T, N, S> {
    /// Records an insertion, and returns whether the lists churn.
    #[inline]
    pub(crate) fn record_insertion(&mut self) -> bool {
        self.churn.lower(S::CHURN_PER_INSERTION)
    }

    /// Records that the item in `slot` has changed, and returns whether it is to get a list of its own.
    /// `linked` is the number of items on the lists.
    #[inline(always)]
    pub(crate) fn record_change(
        &mut self,
        slot: u32,
        linked: usize,
        order: &impl Order<T>,
    ) -> bool {
        let count = self.count();
        if count <= S::FEW_LISTS || count.saturating_mul(count) <= linked {
            self.churn.reset();
            false
        } else if self.arena[slot].prev == END {
            // Changing the top item amounts to a pop and a push.
            self.record_insertion()
        } else if !(self.key(slot, order)).precedes(self.tails[0], &self.arena, order) {
            // The item can extend the first list, as a postponed timer does. Such changes build the lists up.
            self.record_insertion();
            false
        } else {
            self.churn.raise()
        }
    }

    /// Returns the place of an item that is to be alone on its list.
    #[inline]
    pub(crate) fn own_list(&self, key: &Key<T>, order: &impl Order<T>) -> Place {
        Place::NewList(self.heapify_up(self.count(), key, order))
    }

    /// Links the changed item in `slot`, which is on no list.
    #[inline]
    pub(crate) fn reinsert<P: Policy>(&mut self, slot: u32, churns: bool, order: &impl Order<T>) {
        self.insert_node(slot, order, |lists, key, order| match churns {
            true => lists.own_list(key, order),
            false => lists.place::<P>(key, order),
        });
    }

    /// Returns whether it pays to try [`try_keep_in_list`](Self::try_keep_in_list) before searching for a place.
    /// Searching the ranks of a few lists costs less than loading the item's neighbours.
    #[inline]
    pub(crate) fn is_search_costly(&self, slot: u32, order: &impl Order<T>) -> bool {
        self.count() > S::FEW_LISTS || self.key(slot, order).rank.is_none()
    }

    /// Leaves the changed item in `slot` on its list if it still fits there, and returns whether it does.
    /// A head's list is sifted. Unless the lists churn, a tail must also stay below the previous tail, since the
    /// bound on the number of lists rests on that.
    #[inline(always)]
    pub(crate) fn try_keep_in_list(
        &mut self,
        slot: u32,
        churns: bool,
        order: &impl Order<T>,
    ) -> bool {
        let key = self.key(slot, order);
        let (prev, next) = (self.arena[slot].prev, self.arena[slot].next);
        let (head, tail) = (end_position(prev), end_position(next));
        // Both tests are made before either is branched on, since each alone is unpredictable.
        let fits_after_prev = head.is_some() || !order.less(key.item, self.arena.item(prev));
        let fits_before_next = match tail {
            None => !order.less(self.arena.item(next), key.item),
            Some(tail) => {
                churns || tail == 0 || key.precedes(self.tails[tail - 1], &self.arena, order)
            }
        };
        if !(fits_after_prev & fits_before_next) {
            return false;
        }
        let (node, has_ranks) = (key.at(slot), key.rank.is_some());
        if let Some(tail) = tail.filter(|_| has_ranks) {
            self.tails[tail] = node;
        }
        if let Some(head) = head {
            self.heads[head] = node;
            self.heapify_changed(head, node, has_ranks, order);
        }
        true
    }
}
