//! Moving the lists of one heap, whole, into another.

use super::Handle;
use super::key::End;
use super::lists::Lists;
use super::node::end_position;
use super::tuning::PaperTuning;
use crate::Order;

impl<T> Lists<T, (), PaperTuning> {
    /// The paper's *meld*. The caller has reserved room for all of `other`, which ends up empty.
    ///
    /// `moved` is called with each item's old handle and its new one.
    pub(super) fn meld(
        &mut self,
        other: &mut Self,
        order: &impl Order<T>,
        moved: impl FnMut(Handle, Handle),
    ) {
        let first_new = self.count();
        self.adopt(other, moved);
        // Two orders that agree may still rank differently, as when each counts from its own start.
        for position in first_new..self.count() {
            let (head, tail) = (self.heads[position].slot, self.tails[position].slot);
            self.tails[position] = self.key(tail, order).at(tail);
            let key = self.key(head, order);
            let to = self.heapify_up(position, &key, order);
            self.move_list(key.at(head), position, to);
        }
    }

    /// Appends the lists of `other` to both arrays, without comparing.
    fn adopt(&mut self, other: &mut Self, mut moved: impl FnMut(Handle, Handle)) {
        for End { rank, mut slot } in other.heads.drain(..) {
            let mut previous = None;
            loop {
                let old = other.arena.handle(slot).expect("a linked slot is live");
                let next = other.arena[slot].next;
                let (new, _) = self.arena.allocate(other.arena.release(slot));
                moved(old, new);
                match previous.replace(new.slot) {
                    Some(previous) => self.join(previous, new.slot),
                    None => self.push_head(End {
                        rank,
                        slot: new.slot,
                    }),
                }
                if let Some(position) = end_position(next) {
                    // The new slot is written into `other.tails`, so that the tails keep their order.
                    other.tails[position].slot = new.slot;
                    break;
                }
                slot = next;
            }
        }
        for tail in other.tails.drain(..) {
            self.push_tail(tail);
        }
    }
}
