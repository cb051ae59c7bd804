//! What only `compat::PriorityQueue` needs. It finds its items by hashing, and gives out no handles.

use alloc::vec::Vec;

use super::store::MAX_ALL_NEAR;
use super::{Slots, Spot, Store};
use crate::Order;
use crate::linked::lists::Place;

impl<T> Store<T> {
    /// Files every item anew, and makes `top`, which no item precedes, the first to leave.
    ///
    /// Each near item gets a list of its own, which takes O(1) comparisons on average.
    pub(crate) fn refile_all(&mut self, top: Option<u32>, order: &impl Order<T>) {
        self.unfile_all();
        let slots = self.slots();
        let live = slots.slots().filter(|&slot| slots[slot].item().is_some());
        let Some(mut first) = top.or(live.clone().next()) else {
            return;
        };
        let mut least = self.near.key(first, order).rank;
        // With the horizon in place beforehand, nothing is filed twice.
        if least.is_some() && slots.len() > MAX_ALL_NEAR {
            for slot in live.filter(|_| top.is_none()) {
                let rank = self.near.key(slot, order).rank;
                if rank < least {
                    (first, least) = (slot, rank);
                }
            }
            self.far.pull_in(least.unwrap_or(0));
        }
        self.settle(first, Spot::Near(least, Place::NewList(0)));
        for slot in self.slots().slots() {
            if self.slots()[slot].item().is_some() && slot != first {
                let key = self.near.key(slot, order);
                let spot = match key.rank {
                    Some(rank) if self.far.covers(rank) => Spot::Far(rank),
                    rank => Spot::Near(rank, self.near.own_list(&key, order)),
                };
                self.settle(slot, spot);
            }
        }
        self.near_limit = self.near_limit.max(2 * self.near_len);
    }

    /// Moves the top to where it belongs, after a loan that has most likely left it as it was.
    #[inline]
    pub(crate) fn mend_top(&mut self, order: &impl Order<T>) {
        if let Some(top) = self.near.top()
            && (self.is_overdue || !self.near.still_leads(top, order))
        {
            self.change(top.slot, |_| (), order);
        }
    }

    /// Moves the items to the lowest slots, and forgets the others. `moved` hears each item that moves,
    /// its old slot and its new one.
    pub(crate) fn compact(&mut self, mut moved: impl FnMut(&T, u32, u32)) {
        let slots = self.slots();
        let len = slots.len() as u32;
        let mut holes: Vec<u32> = (0..len)
            .filter(|&slot| slots[slot].item().is_none())
            .collect();
        let mut lower = |slots: &mut Slots<T>, slot: u32| {
            if slot < len {
                return slot;
            }
            let hole = holes.pop().expect("each high item has a low hole");
            slots.nodes_mut().swap(slot as usize, hole as usize);
            moved(slots.item(hole), slot, hole);
            hole
        };
        self.far.relocate(&mut self.near.arena, &mut lower);
        self.near.relocate(&mut lower);
        // What is left was not filed.
        for slot in len..self.slots().slots().end {
            if self.slots()[slot].item().is_some() {
                lower(&mut self.near.arena, slot);
            }
        }
        self.near.arena.forget_vacant();
    }
}
