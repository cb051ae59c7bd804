//! The two parts of a lazy heap, and how items pass between them.
//!
//! An item whose rank is below the horizon is *near*, on the paper's lists. Any other is *far*, and
//! has only a ticket, as `far` explains. Whenever there is any item, the top of the lists is a least
//! one of all.

use alloc::vec::Vec;

use super::far::{Due, Far, MAX_BATCH, Slots};
use crate::linked::key::{End, Key};
use crate::linked::lists::{Lists, Place};
use crate::{Handle, Order};

/// How many items the lists may gain, beyond doubling, before all but the top are sent far.
const NEAR_SLACK: usize = 32;

/// The tickets that shedding may move for each near item. Moving one costs little, but finding its
/// fine bucket again later costs a visit to its slot.
const MOVES_PER_SHED_ITEM: usize = 16;

/// How far a look ahead follows the links, so that it takes O(1) time.
const MAX_LOOK_AHEAD: usize = 12;

/// Where an item that is on no list belongs.
#[derive(Clone, Copy)]
pub(super) enum Spot {
    Near(Option<u64>, Place),
    Far(u64),
}

#[derive(Clone)]
pub(super) struct Store<T> {
    near: Lists<T, Due>,
    far: Far,
    /// Whether far items may lie below the horizon, though none precedes the top. If so, they must
    /// come near as soon as the top leaves.
    is_overdue: bool,
    near_len: usize,
    /// The `near_len` at which the lists are shed.
    near_limit: usize,
}

impl<T> Store<T> {
    pub(super) const fn new(slots: Slots<T>) -> Self {
        Self {
            near: Lists::new(slots),
            far: Far::new(),
            is_overdue: false,
            near_len: 0,
            near_limit: NEAR_SLACK,
        }
    }

    #[inline(always)]
    pub(super) fn near(&self) -> &Lists<T, Due> {
        &self.near
    }

    #[inline(always)]
    pub(super) fn slots(&self) -> &Slots<T> {
        &self.near.arena
    }

    /// For making room, and for an edit that [`change`](Self::change) will follow.
    #[inline(always)]
    pub(super) fn slots_mut(&mut self) -> &mut Slots<T> {
        &mut self.near.arena
    }

    #[inline(always)]
    fn is_far(&self, slot: u32) -> bool {
        self.near.arena[slot].note != Due::NEVER
    }

    /// Returns the item that leaves after `pops` others, if that can be read off a lone list.
    #[inline]
    pub(super) fn upcoming(&self, pops: usize) -> Option<&T> {
        let is_known = self.near.count() == 1 && !self.is_overdue && pops <= MAX_LOOK_AHEAD;
        let mut list = self.near.slots().next().filter(|_| pops == 0 || is_known)?;
        Some(self.slots().item(list.nth(pops)?))
    }

    /// Hands every item to `sink`. If that panics, the rest are dropped.
    pub(super) fn release_all(&mut self, sink: impl FnMut(T)) {
        self.far.clear(&mut self.near.arena);
        (self.is_overdue, self.near_len, self.near_limit) = (false, 0, NEAR_SLACK);
        self.near.release_all(sink);
    }

    pub(super) fn shrink_to(&mut self, min_capacity: usize) {
        self.far.shrink(&mut self.near.arena);
        self.near.shrink_to(min_capacity);
    }

    /// Finds the spot for an item that has no slot yet.
    #[inline(always)]
    pub(super) fn spot_for(&mut self, item: &T, order: &impl Order<T>) -> Spot {
        let key = Key::new(item, order);
        self.near.audit_rank(&key, order);
        match self.far_rank(key.rank, order) {
            Some(rank) => Spot::Far(rank),
            None => Spot::Near(key.rank, self.near.enc_place(&key, order)),
        }
    }

    /// Stores an item at the spot that was just found for it.
    #[inline(always)]
    pub(super) fn put(&mut self, item: T, spot: Spot) -> Handle {
        let (handle, node) = self.near.arena.allocate(item);
        match spot {
            Spot::Far(rank) => {
                if self.far.park_node(node, handle.slot, rank) {
                    self.far.bound(&mut self.near.arena);
                }
            }
            Spot::Near(..) => self.settle(handle.slot, spot),
        }
        handle
    }

    #[inline(always)]
    fn settle(&mut self, slot: u32, spot: Spot) {
        match spot {
            Spot::Far(rank) => self.far.park(&mut self.near.arena, slot, rank),
            Spot::Near(rank, place) => {
                self.near.arena[slot].note = Due::NEVER;
                self.near.link(End::new(rank, slot), place);
                self.near_len += 1;
            }
        }
    }

    /// Returns `rank` if an item of that rank is to be far. Crowded lists are shed first.
    #[inline(always)]
    fn far_rank(&mut self, rank: Option<u64>, order: &impl Order<T>) -> Option<u64> {
        if self.far.covers(rank?) {
            return rank;
        }
        if self.near_len >= self.near_limit {
            self.shed(order);
        }
        rank.filter(|&rank| self.far.covers(rank))
    }

    /// Finds a place for the item in `slot`, which is on no list. A far one stays far on a panic.
    #[inline(always)]
    pub(super) fn file(&mut self, slot: u32, order: &impl Order<T>) {
        let rank = self.near.key(slot, order).rank;
        let spot = match self.far_rank(rank, order) {
            Some(rank) => Spot::Far(rank),
            None => {
                let item = self.near.arena.item(slot);
                Spot::Near(rank, self.near.enc_place(&Key { item, rank }, order))
            }
        };
        self.settle(slot, spot);
    }

    /// Changes the item in `slot`, and moves it to where it then belongs.
    #[inline(always)]
    pub(super) fn change<R>(
        &mut self,
        slot: u32,
        change: impl FnOnce(&mut T) -> R,
        order: &impl Order<T>,
    ) -> R {
        let node = &mut self.near.arena[slot];
        let (is_far, item) = (node.note != Due::NEVER, node.item_mut());
        let result = change(item);
        if is_far && let Some(rank) = order.heap_rank(item).filter(|&rank| self.far.covers(rank)) {
            if self.far.park_node(node, slot, rank) {
                self.far.bound(&mut self.near.arena);
            }
        } else {
            self.refile(slot, order);
        }
        result
    }

    #[inline(never)]
    fn refile(&mut self, slot: u32, order: &impl Order<T>) {
        if self.is_far(slot) {
            return self.file(slot, order);
        }
        let rank = self.near.key(slot, order).rank;
        self.unlink(slot, order);
        if let Some(rank) = rank.filter(|&rank| self.far.covers(rank)) {
            self.far.park(&mut self.near.arena, slot, rank);
        } else {
            self.near_len += 1;
            self.near.insert_node(slot, order, Lists::enc_place);
        }
    }

    /// Replaces the item in `slot` with one that is less or equal, and returns the old one.
    #[inline(always)]
    pub(super) fn decrease_key(&mut self, slot: u32, item: T, order: &impl Order<T>) -> T {
        if !self.is_far(slot) {
            return self.near.decrease_key(slot, item, order, Lists::enc_place);
        }
        let spot = self.spot_for(&item, order);
        self.settle(slot, spot);
        core::mem::replace(self.near.arena.item_mut(slot), item)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, order: &impl Order<T>) -> Option<T> {
        let top = self.near.top()?;
        self.unlink_top(top, order);
        Some(self.near.arena.release(top.slot))
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, slot: u32, order: &impl Order<T>) -> T {
        if !self.is_far(slot) {
            self.unlink(slot, order);
        }
        self.near.arena.release(slot)
    }

    /// Takes a near item off its list, without looking at it. It stays on one if the order panics.
    #[inline(never)]
    fn unlink(&mut self, slot: u32, order: &impl Order<T>) {
        match self.near.top() {
            Some(top) if top.slot == slot => self.unlink_top(top, order),
            _ => {
                self.near.unlink(slot, order);
                self.near_len -= 1;
            }
        }
    }

    #[inline(always)]
    fn unlink_top(&mut self, top: End, order: &impl Order<T>) {
        self.near.unlink(top.slot, order);
        self.near_len -= 1;
        if self.is_overdue || (self.near_len == 0 && !self.far.is_closed()) {
            self.refill(top, order);
        }
    }

    /// Brings the next items near, with all that ties with them in rank, once `top` has left.
    #[inline(never)]
    fn refill(&mut self, top: End, order: &impl Order<T>) {
        let mut batch = [End::new(None, 0); MAX_BATCH];
        loop {
            let rest = self.far.next_batch(&mut self.near.arena, &mut batch);
            Arrivals {
                store: self,
                rest,
                top,
            }
            .link(order);
            if !self.far.has_overdue() {
                break;
            }
        }
        if self.near_len < NEAR_SLACK && !self.far.has_tickets() {
            self.far.close();
        }
        (self.is_overdue, self.near_limit) = (false, 2 * self.near_len + NEAR_SLACK);
    }

    /// Sends all but the top far, and pulls the horizon in. The lists have doubled since they were
    /// filled, so the items that joined them pay for this, and for bringing the others back.
    #[cold]
    fn shed(&mut self, order: &impl Order<T>) {
        let Some(top) = self.near.top() else { return };
        self.near_limit = self.far.cost_of_pull_in(top.rank) / MOVES_PER_SHED_ITEM;
        if self.near_len < self.near_limit {
            return;
        }
        // A rank below the top's is a lie, and has no bucket.
        let rank = |slot| self.near.key(slot, order).rank.unwrap_or(0).max(top.rank);
        let others = self.near.slots().flatten().skip(1);
        let others: Vec<_> = others.map(|slot| (slot, rank(slot))).collect();

        self.near.dissolve();
        self.near.link_on_top(top);
        (self.is_overdue, self.near_len, self.near_limit) = (true, 1, NEAR_SLACK);
        self.far.pull_in(top.rank);
        for (slot, rank) in others {
            self.far.park(&mut self.near.arena, slot, rank);
        }
    }
}

/// A batch on its way to the lists. If the order panics, the rest go back, and so does the old top.
struct Arrivals<'a, T> {
    store: &'a mut Store<T>,
    rest: &'a [End],
    top: End,
}

impl<T> Arrivals<'_, T> {
    #[inline(always)]
    fn link(mut self, order: &impl Order<T>) {
        let near = &mut self.store.near;
        if near.count() == 0 {
            let (run, rest) = self.rest.split_at(near.sorted_prefix(self.rest, order));
            near.push_list(run);
            (self.store.near_len, self.rest) = (run.len(), rest);
        }
        while let [next, rest @ ..] = self.rest {
            let (item, rank) = (near.arena.item(next.slot), Some(next.rank));
            near.link(*next, near.enc_place(&Key { item, rank }, order));
            self.store.near_len += 1;
            self.rest = rest;
        }
        core::mem::forget(self);
    }
}

impl<T> Drop for Arrivals<'_, T> {
    fn drop(&mut self) {
        let store = &mut *self.store;
        for item in self.rest {
            store.far.park(&mut store.near.arena, item.slot, item.rank);
        }
        store.near.link_on_top(self.top);
        (store.is_overdue, store.near_len) = (true, store.near_len + 1);
    }
}

#[cfg(test)]
impl<T> Store<T> {
    pub(super) fn assert_invariants(&self, order: &impl Order<T>) {
        let (slots, far) = (self.slots(), self.far.assert_invariants(self.slots()));
        assert_eq!(self.near.assert_invariants(order), self.near_len);
        assert_eq!(self.near_len + far.len(), slots.len());
        let rank = |slot| self.near.key(slot, order).rank;
        for slot in self.near.slots().flatten() {
            assert!(!self.is_far(slot) && rank(slot).is_none_or(|rank| !self.far.covers(rank)));
        }
        for item in far {
            let top = self.near.top().expect("an item is near").slot;
            assert_eq!(Some(item.rank), rank(item.slot));
            assert!(
                !order.less(slots.item(item.slot), slots.item(top)),
                "the top is least"
            );
            assert!(self.is_overdue || self.far.covers(item.rank));
        }
    }
}
