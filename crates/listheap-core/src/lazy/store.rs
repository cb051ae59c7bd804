//! The two parts of a lazy heap, and how items pass between them.
//!
//! The *horizon* is a rank. An item whose rank is below it is *near*, and is on the paper's lists. Any other item
//! is *far*, and waits in a bucket, as `far` explains. The top of the lists is always a least item of the heap.
//!
//! When the last near item leaves, `refill` raises the horizon and brings the next items near. When insertions
//! have doubled the number of near items, the lists are *crowded*, and `lower_horizon` makes them far again.

use alloc::vec::Vec;

use super::far::{Far, MAX_BATCH};
use super::state::{SlotState, Slots};
use crate::linked::key::{End, Key};
use crate::linked::lists::{Lists, Place};
use crate::linked::tuning::LazyTuning;
use crate::{Enc, Handle, Order};

/// How many items the lists may gain, beyond doubling, before they count as crowded.
const NEAR_SLACK: usize = 32;

/// A heap this small is faster on the lists alone.
const MAX_ALL_NEAR: usize = 96;

/// What an item that joins crowded lists adds to the budget: about what its search costs, in moves of a
/// entry.
const MOVES_PER_CROWDED_ITEM: usize = 4;

/// How far a look ahead follows the links, so that it takes O(1) time.
const MAX_LOOK_AHEAD: usize = 12;

/// Where an item that is on no list belongs.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    Near(Option<u64>, Place),
    Far(u64),
}

/// How many moves of bucket entries the heap may spend on lowering the horizon. Only an item that joins crowded
/// lists adds to it, so lowering the horizon costs at most a constant for each such item.
#[derive(Clone, Copy)]
struct Budget {
    saved: usize,
    /// What lowering the horizon cost when that was last calculated. Calculating it takes a pass over the buckets.
    last_cost: usize,
}

impl Budget {
    const EMPTY: Self = Self {
        saved: 0,
        last_cost: 0,
    };
}

#[derive(Clone)]
pub(super) struct Store<T> {
    pub(super) near: Lists<T, SlotState, LazyTuning>,
    pub(super) far: Far,
    /// Whether far items may lie below the horizon, though none precedes the top. If so, they must
    /// come near as soon as the top leaves.
    pub(super) is_overdue: bool,
    pub(super) near_len: usize,
    /// The `near_len` from which the lists are crowded.
    near_limit: usize,
    budget: Budget,
}

impl<T> Store<T> {
    pub(super) const fn new(slots: Slots<T>) -> Self {
        Self {
            near: Lists::new(slots),
            far: Far::new(),
            is_overdue: false,
            near_len: 0,
            near_limit: MAX_ALL_NEAR,
            budget: Budget::EMPTY,
        }
    }

    #[inline]
    pub(super) fn near(&self) -> &Lists<T, SlotState, LazyTuning> {
        &self.near
    }

    #[inline]
    pub(super) fn slots(&self) -> &Slots<T> {
        &self.near.arena
    }

    /// The caller may reserve room, or edit an item and then call [`change`](Self::change).
    #[inline]
    pub(super) fn slots_mut(&mut self) -> &mut Slots<T> {
        &mut self.near.arena
    }

    #[inline]
    pub(super) fn is_far(&self, slot: u32) -> bool {
        self.near.arena[slot].note != SlotState::Near
    }

    /// Returns the item that leaves after `pops` others, if that can be read off a lone list.
    #[inline]
    pub(super) fn upcoming(&self, pops: usize) -> Option<&T> {
        let is_known = self.near.count() == 1 && !self.is_overdue && pops <= MAX_LOOK_AHEAD;
        let mut list = self.near.slots().next().filter(|_| pops == 0 || is_known)?;
        Some(self.slots().item(list.nth(pops)?))
    }

    /// Takes every item off the lists and out of the buckets. Each must then be released.
    fn dissolve(&mut self) {
        self.far.clear(&mut self.near.arena);
        self.near.dissolve();
        (self.is_overdue, self.near_len, self.near_limit) = (false, 0, MAX_ALL_NEAR);
        self.budget = Budget::EMPTY;
    }

    /// Hands every item to `sink`. If that panics, the rest are dropped.
    pub(super) fn release_all(&mut self, sink: impl FnMut(T)) {
        self.dissolve();
        self.near.release_all(sink);
    }

    pub(super) fn shrink_to(&mut self, min_capacity: usize) {
        self.far.shrink(&mut self.near.arena);
        self.near.shrink_to(min_capacity);
    }

    /// Finds the destination of an item that has no slot yet.
    #[inline(always)]
    pub(super) fn destination_of(&mut self, item: &T, order: &impl Order<T>) -> Destination {
        let key = Key::new(item, order);
        self.near.check_rank(&key, order);
        match self.far_rank(key.rank, order) {
            Some(rank) => Destination::Far(rank),
            None if self.near.record_insertion() => {
                Destination::Near(key.rank, self.near.own_list(&key, order))
            }
            None => Destination::Near(key.rank, self.near.enc_place(&key, order)),
        }
    }

    /// Stores an item at the destination that was just found for it.
    #[inline(always)]
    pub(super) fn put(&mut self, item: T, destination: Destination) -> Handle {
        self.far.purge_if_due(&mut self.near.arena);
        self.near.arena.reset_vacant_tail();
        let (handle, node) = self.near.arena.allocate(item);
        match destination {
            Destination::Far(rank) => _ = self.far.park_node(node, handle.slot, rank),
            Destination::Near(..) => self.move_to(handle.slot, destination),
        }
        handle
    }

    #[inline(always)]
    fn move_to(&mut self, slot: u32, destination: Destination) {
        match destination {
            Destination::Far(rank) => self.far.park(&mut self.near.arena, slot, rank),
            Destination::Near(rank, place) => {
                self.near.arena[slot].note = SlotState::Near;
                self.near.link(End::new(rank, slot), place);
                self.near_len += 1;
            }
        }
    }

    /// Returns `rank` if an item of that rank is to be far. If the lists are crowded, it first tries to lower the horizon.
    #[inline(always)]
    fn far_rank(&mut self, rank: Option<u64>, order: &impl Order<T>) -> Option<u64> {
        if self.far.covers(rank?) {
            return rank;
        }
        if self.near_len >= self.near_limit {
            self.budget.saved = self.budget.saved.saturating_add(MOVES_PER_CROWDED_ITEM);
            if self.budget.saved >= self.budget.last_cost {
                self.lower_horizon(order);
            }
        }
        rank.filter(|&rank| self.far.covers(rank))
    }

    /// Finds a place for the item in `slot`, which is on no list. A far one stays far on a panic.
    #[inline]
    pub(super) fn insert_slot(&mut self, slot: u32, order: &impl Order<T>) {
        let rank = self.near.key(slot, order).rank;
        let destination = match self.far_rank(rank, order) {
            Some(rank) => Destination::Far(rank),
            None => {
                let item = self.near.arena.item(slot);
                Destination::Near(rank, self.near.enc_place(&Key { item, rank }, order))
            }
        };
        self.move_to(slot, destination);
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
        let (is_far, item) = (node.note != SlotState::Near, node.item_mut());
        let result = change(item);
        if is_far && let Some(rank) = order.heap_rank(item).filter(|&rank| self.far.covers(rank)) {
            if self.far.park_node(node, slot, rank) {
                self.far.purge_if_bloated(&mut self.near.arena);
            }
        } else {
            self.reposition(slot, order);
        }
        result
    }

    #[inline(never)]
    fn reposition(&mut self, slot: u32, order: &impl Order<T>) {
        if self.is_far(slot) {
            return self.insert_slot(slot, order);
        }
        let rank = self.near.key(slot, order).rank;
        let far_rank = |far: &Far| rank.filter(|&rank| far.covers(rank));
        let stays_near = far_rank(&self.far).is_none();
        let churns = stays_near && self.near.record_change(slot, self.near_len, order);
        if stays_near
            && !self.is_overdue
            && self.near.is_search_costly(slot, order)
            && self.near.try_keep_in_list(slot, churns, order)
        {
            return;
        }
        self.unlink(slot, order);
        if let Some(rank) = far_rank(&self.far) {
            return self.far.park(&mut self.near.arena, slot, rank);
        }
        self.near_len += 1;
        self.near.reinsert::<Enc>(slot, churns, order);
    }

    /// Replaces the item in `slot` with one that is less or equal, and returns the old one.
    #[inline]
    pub(super) fn decrease_key(&mut self, slot: u32, item: T, order: &impl Order<T>) -> T {
        if !self.is_far(slot) {
            return self.near.decrease_key(slot, item, order, Lists::enc_place);
        }
        let destination = self.destination_of(&item, order);
        self.move_to(slot, destination);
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

    /// Brings the next items near, once `top` has left. Items of equal rank always come together.
    #[inline(never)]
    fn refill(&mut self, top: End, order: &impl Order<T>) {
        self.far.purge_if_due(&mut self.near.arena);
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
        (self.is_overdue, self.near_limit) = (false, 2 * self.near_len + NEAR_SLACK);
        if self.near_len < MAX_ALL_NEAR && !self.far.has_entries() {
            self.far.close();
            self.near_limit = self.near_limit.max(MAX_ALL_NEAR);
        }
    }

    /// Makes all near items but the top far, if the budget covers the moves of bucket entries that this causes.
    /// The lists have doubled since they were filled, and those insertions pay for moving the near items.
    #[cold]
    fn lower_horizon(&mut self, order: &impl Order<T>) {
        let Some(top) = self.near.top() else { return };
        self.far.purge_if_due(&mut self.near.arena);
        let cost = self.far.cost_of_lowering(top.rank);
        if cost > self.budget.saved + MOVES_PER_CROWDED_ITEM * NEAR_SLACK {
            self.budget.last_cost = cost;
            return;
        }
        self.budget = Budget::EMPTY;
        // A rank below the top's contradicts the order, and no bucket covers it.
        let rank = |slot| self.near.key(slot, order).rank.unwrap_or(0).max(top.rank);
        let others = self.near.slots().flatten().skip(1);
        let others: Vec<_> = others.map(|slot| (slot, rank(slot))).collect();

        // Ties with the top would all come back as soon as it left. If they are most, only the horizon moves.
        let ranks = others.iter().map(|&(_, rank)| rank);
        if 2 * ranks.clone().filter(|&rank| rank == top.rank).count() > others.len() {
            self.near_limit = 2 * self.near_len;
            // A rank beyond the horizon has changed, and must not move it past the entries.
            let near = ranks.filter(|&rank| !self.far.covers(rank));
            return self.far.lower_horizon(near.fold(top.rank, u64::max));
        }
        self.near.dissolve();
        self.near.link_on_top(top);
        (self.is_overdue, self.near_len, self.near_limit) = (true, 1, NEAR_SLACK);
        self.far.lower_horizon(top.rank);
        for (slot, rank) in others {
            self.far.park(&mut self.near.arena, slot, rank);
        }
    }
}

/// A batch on its way to the lists. If the order panics, the items that are not linked yet become far again,
/// and the old top is linked again.
struct Arrivals<'a, T> {
    store: &'a mut Store<T>,
    rest: &'a [End],
    top: End,
}

impl<T> Arrivals<'_, T> {
    #[inline]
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
