//! Moving the lists of one heap, whole, into another.

use alloc::vec;

use super::HandleMap;
use super::lists::{Lists, end_position};
use super::policy::Policy;
use crate::Order;

impl<T, P: Policy> Lists<T, P> {
    /// The paper's *meld*. The caller has reserved room for all of `other`, which ends up empty.
    pub(super) fn meld(&mut self, other: &mut Self, order: &impl Order<T>) -> HandleMap {
        let first_new = self.heads.len();
        let map = self.adopt(other);
        for position in first_new..self.heads.len() {
            let to = self.heapify_up(position, self.head(position), order);
            self.move_list(self.heads[position], position, to);
        }
        map
    }

    /// Appends the lists of `other` to both arrays, without comparing.
    fn adopt(&mut self, other: &mut Self) -> HandleMap {
        let mut moves = vec![None; other.arena.nodes().len()];
        for mut old_slot in other.heads.drain(..) {
            let mut previous = None;
            loop {
                let old = other.arena.handle(old_slot).expect("a linked slot is live");
                let next = other.arena[old_slot].next;
                let new = self.arena.allocate(other.arena.release(old_slot));
                moves[old_slot as usize] = Some((old.generation, new));
                match previous.replace(new.slot) {
                    Some(previous) => self.join(previous, new.slot),
                    None => self.push_head(new.slot),
                }
                if let Some(position) = end_position(next) {
                    // Noted in place, so that the tails arrive in their own order.
                    other.tails[position] = new.slot;
                    break;
                }
                old_slot = next;
            }
        }
        for tail in other.tails.drain(..) {
            self.push_tail(tail);
        }
        HandleMap { moves }
    }
}
