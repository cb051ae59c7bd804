//! Changing items. Where most operations do that at random, lists cost more than they save.
//!
//! Such changes break lists up as fast as insertions build them, and each pays for a search among the
//! ends. An item alone on its list moves as in a plain heap instead, O(1) steps on average. So while the
//! lists *churn*, each item that is placed gets a list of its own. That takes k² > n, so the O(log n) of
//! a plain heap is then O(log k) as well.

use super::arena::END;
use super::key::Key;
use super::lists::{Lists, Note, Place};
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

    /// Moves the changed item in `slot` to where it belongs, if it is alone on its list. Returns whether it is.
    #[inline(always)]
    pub(crate) fn sift_if_alone(&mut self, slot: u32, order: &impl Order<T>) -> bool {
        let (prev, next) = (self.arena[slot].prev, self.arena[slot].next);
        if prev & next & END == 0 {
            return false;
        }
        let (head, tail) = ((prev & !END) as usize, (next & !END) as usize);
        let key = self.key(slot, order);
        let (node, has_ranks) = (key.at(slot), key.rank.is_some());
        if has_ranks {
            (self.heads[head], self.tails[tail]) = (node, node);
        }
        self.heapify_changed(head, node, has_ranks, order);
        true
    }
}
