//! Changing items. Where most operations do that at random, lists cost more than they save.
//!
//! Such changes break lists up as fast as insertions build them, and each pays for a search among the
//! ends. An item alone on its list moves as in a plain heap instead, O(1) steps on average. So while the
//! lists *churn*, each item that is placed gets a list of its own. That takes k² > n, so the O(log n) of
//! a plain heap is then O(log k) as well.

use super::arena::END;
use super::key::Key;
use super::lists::{Lists, Note, Place, end_position};
use super::policy::Policy;
use crate::Order;

/// By how much changes have lately outweighed insertions, while the lists were many.
#[derive(Clone, Copy)]
pub(super) struct Churn(u8);

impl Churn {
    pub(super) const NONE: Self = Self(0);

    /// Far enough from both ends of the count that a random mix does not flip the verdict.
    const HIGH: u8 = 32;

    const PER_CHANGE: u8 = 2;
}

impl<T, N: Note> Lists<T, N> {
    /// Notes an insertion, and returns whether the lists churn.
    #[inline(always)]
    pub(crate) fn note_insertion(&mut self) -> bool {
        self.churn.0 > 0 && {
            self.churn.0 = self.churn.0.saturating_sub(N::CALM_PER_INSERTION);
            self.churn.0 >= Churn::HIGH
        }
    }

    /// Notes that the item in `slot`, one of `linked`, has changed, and returns whether it is to be alone.
    #[inline(always)]
    pub(crate) fn note_change(&mut self, slot: u32, linked: usize, order: &impl Order<T>) -> bool {
        let count = self.count();
        if count <= N::MAX_CALM_LISTS || count.saturating_mul(count) <= linked {
            self.churn = Churn::NONE;
        } else if self.arena[slot].prev == END {
            // To change the top is to pop and push.
            return self.note_insertion();
        } else if !(self.key(slot, order)).precedes(self.tails[0], &self.arena, order) {
            // It continues the first list, as a timer does that is postponed, and so rebuilds the lists.
            self.note_insertion();
            return false;
        } else {
            self.churn.0 = (self.churn.0 + Churn::PER_CHANGE).min(2 * Churn::HIGH);
        }
        self.churn.0 >= Churn::HIGH
    }

    /// Returns the place of an item that is to be alone on its list.
    #[inline(always)]
    pub(crate) fn own_list(&self, key: &Key<T>, order: &impl Order<T>) -> Place {
        Place::NewList(self.heapify_up(self.count(), key, order))
    }

    /// Links the changed item in `slot`, which is on no list.
    #[inline(always)]
    pub(crate) fn reinsert<P: Policy>(&mut self, slot: u32, churns: bool, order: &impl Order<T>) {
        self.insert_node(slot, order, |lists, key, order| match churns {
            true => lists.own_list(key, order),
            false => lists.place::<P>(key, order),
        });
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
        // Searching the ranks of a few lists costs less than loading the item's neighbours.
        if key.rank.is_some() && self.count() <= N::MAX_CALM_LISTS {
            return false;
        }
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
