//! A heap of the indices of a slice, any of which can be updated or removed.
//!
//! The caller owns the items and passes them to each call. An item's index is its *id*.
//!
//! A small heap, or one whose order has no ranks, is a plain 4-ary heap. A large one with ranks keeps only
//! its *near* items there: those whose rank is at most the *horizon*. The *far* items wait unordered in
//! [`Buckets`], where adding, moving and removing one take O(1) time. When the last near item leaves, the
//! first buckets refill the 4-ary heap, so its root is always the least item of all.
//!
//! If the order panics, the heap must be [cleared](IndexedHeap::clear) and rebuilt.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::buckets::{Buckets, MAX_BATCH};
use super::four_ary::{FourAry, Items, parent};
use crate::Order;

/// How many near items may be added, beyond doubling, before the heap tries to lower the horizon.
const NEAR_SLACK: usize = 32;

/// What a near item pays towards lowering the horizon, in moves of a far item. It is about what a sift costs.
const MOVES_PER_NEAR_ITEM: usize = 4;

#[derive(Clone)]
pub(super) struct IndexedHeap {
    near: FourAry,
    far: Option<Box<Buckets>>,
    /// For each id, its position in `near`, or else a greater number that `far` has chosen.
    places: Vec<u32>,
    /// `u64::MAX` while every item is near.
    horizon: u64,
    /// The number of near items above which the heap tries to lower the horizon.
    near_limit: usize,
    /// Up to this many items, the heap does without buckets.
    max_all_near: usize,
}

impl IndexedHeap {
    pub(super) const fn new(max_all_near: usize) -> Self {
        Self {
            near: FourAry::new(),
            far: None,
            places: Vec::new(),
            horizon: u64::MAX,
            near_limit: max_all_near,
            max_all_near,
        }
    }

    /// Returns the id of a least item.
    #[inline]
    pub(super) fn top(&self) -> Option<usize> {
        Some(self.near.top()? as usize)
    }

    /// Returns the ids that leave next, if they have just been sorted.
    #[inline]
    pub(super) fn new_batch(&self) -> Option<&[u32]> {
        self.near
            .untouched_run()
            .filter(|ids| ids.len() <= MAX_BATCH)
    }

    pub(super) fn clear(&mut self) {
        self.near.ids_mut().clear();
        self.places.clear();
        (self.far, self.horizon, self.near_limit) = (None, u64::MAX, self.max_all_near);
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.near.shrink_to_fit();
        self.places.shrink_to_fit();
        if self.horizon == u64::MAX {
            self.far = None;
        } else if let Some(far) = &mut self.far {
            far.shrink_to_fit(&mut self.places);
        }
    }

    /// Orders all the items anew, with `top`, which must be a least one, first. Takes O(n) time.
    pub(super) fn rebuild<T>(&mut self, top: usize, items: Items<T, impl Order<T>>) {
        let len = items.all.len();
        // If every id is still near, their old order is kept: it often needs few moves.
        if self.near.ids().len() != len || self.places.len() != len {
            self.clear();
            self.near.ids_mut().extend(0..len as u32);
            self.places.resize(len, 0);
        }
        let ids = self.near.ids_mut();
        let position = ids.iter().position(|&id| id as usize == top);
        ids.swap(0, position.expect("every id is near"));
        self.near.restore(&mut self.places, items);
        (self.horizon, self.near_limit) = (u64::MAX, self.max_all_near);
        if len > self.max_all_near && items.rank(top as u32).is_some() {
            self.lower_horizon(items);
        }
    }

    /// Adds the last of the items.
    #[inline(always)]
    pub(super) fn push<T>(&mut self, items: Items<T, impl Order<T>>) {
        let id = items.all.len() as u32 - 1;
        self.places.push(0);
        let rank = self.far_rank(id, items);
        match self.far.as_deref_mut().zip(rank) {
            Some((far, rank)) => far.insert(id, rank, &mut self.places),
            None => self.push_near(id, items),
        }
    }

    /// Moves an item that has changed to where it now belongs.
    #[inline(always)]
    pub(super) fn update<T>(&mut self, id: usize, items: Items<T, impl Order<T>>) {
        let rank = self.far_rank(id as u32, items);
        let (id, place) = (id as u32, self.places[id]);
        match rank {
            Some(rank)
                if self
                    .far
                    .as_ref()
                    .is_some_and(|far| far.may_stay(place, rank)) => {}
            None if self.near.has(place) => self.near.update(id, &mut self.places, items),
            _ => self.relocate(id, rank, items),
        }
    }

    /// Moves an item that is far, or is to be far at the given rank.
    #[inline(never)]
    fn relocate<T>(&mut self, id: u32, far_rank: Option<u64>, items: Items<T, impl Order<T>>) {
        let Some(far) = &mut self.far else { return };
        match self.places[id as usize] {
            place if self.near.has(place) => self.near.remove(id, &mut self.places, items),
            place => far.remove(place, &mut self.places),
        }
        match far_rank {
            Some(rank) => far.insert(id, rank, &mut self.places),
            None => self.push_near(id, items),
        }
        self.refill_if_needed(items);
    }

    /// Takes an item out of the order, without looking at it. [`reuse_id`](Self::reuse_id) must follow.
    #[inline(always)]
    pub(super) fn remove<T>(&mut self, id: usize, items: Items<T, impl Order<T>>) {
        let place = self.places[id];
        if self.near.has(place) {
            self.near.remove(id as u32, &mut self.places, items);
            self.refill_if_needed(items);
        } else if let Some(far) = &mut self.far {
            far.remove(place, &mut self.places);
        }
    }

    /// Gives the id of a removed item to the last item, as `swap_remove` does.
    #[inline]
    pub(super) fn reuse_id(&mut self, id: usize) {
        self.places.swap_remove(id);
        match (self.places.get(id), &mut self.far) {
            (Some(&place), _) if self.near.has(place) => self.near.rename(place, id as u32),
            (Some(&place), Some(far)) => far.rename(place, id as u32),
            _ => {}
        }
    }

    /// Returns the item's rank if that makes it far. A debug build first checks the rank against the order,
    /// on this item and the root.
    #[inline]
    fn far_rank<T>(&self, id: u32, items: Items<T, impl Order<T>>) -> Option<u64> {
        let rank = items.rank(id)?;
        if cfg!(debug_assertions)
            && let Some(top) = self.near.top()
            && let Some(top_rank) = items.rank(top)
        {
            let (low, high) = if rank < top_rank {
                (id, top)
            } else {
                (top, id)
            };
            assert!(
                rank == top_rank || !items.less(high, low),
                "a rank contradicts its order: the greater of two priorities has the lesser rank"
            );
        }
        (rank > self.horizon).then_some(rank)
    }

    #[inline]
    fn push_near<T>(&mut self, id: u32, items: Items<T, impl Order<T>>) {
        self.near.push(id, &mut self.places, items);
        if self.near.ids().len() > self.near_limit && items.rank(id).is_some() {
            self.lower_horizon(items);
        }
    }

    #[inline]
    fn refill_if_needed<T>(&mut self, items: Items<T, impl Order<T>>) {
        if self.near.is_empty() && self.horizon < u64::MAX {
            self.refill(items);
        }
    }

    /// Brings the next far items near, once there is no near one.
    #[inline(never)]
    fn refill<T>(&mut self, items: Items<T, impl Order<T>>) {
        let Some(far) = &mut self.far else { return };
        let ids = self.near.ids_mut();
        let has_no_ties;
        (self.horizon, has_no_ties) =
            far.take_batch(ids, &mut self.places, |id| items.rank(id).unwrap_or(0));
        self.near_limit = 2 * ids.len() + NEAR_SLACK;
        if self.horizon == u64::MAX {
            self.near_limit = self.near_limit.max(self.max_all_near);
        }
        match has_no_ties {
            true => self.near.assume_sorted(&mut self.places),
            false => self.near.restore(&mut self.places, items),
        }
    }

    /// Lowers the horizon to the root's rank, which makes every item of a greater rank far.
    ///
    /// The near items have doubled since the last attempt, and they pay for this one. It is skipped if it
    /// would disturb more far items than they pay for, or if their ranks contradict their order.
    #[cold]
    fn lower_horizon<T>(&mut self, items: Items<T, impl Order<T>>) {
        let len = self.near.ids().len();
        self.near_limit = 2 * len;
        // A rank beyond the horizon has changed since it was placed, and must not raise the horizon.
        let rank_of = |&id: &u32| items.rank(id).unwrap_or(0).min(self.horizon);
        let ranks = Vec::from_iter(self.near.ids().iter().map(rank_of));
        let horizon = ranks[0];
        if horizon == u64::MAX || (1..len).any(|at| ranks[at] < ranks[parent(at)]) {
            return;
        }
        let far = self.far.get_or_insert_with(|| Box::new(Buckets::new()));
        if !far.try_cover(horizon, MOVES_PER_NEAR_ITEM * len, &mut self.places) {
            return;
        }
        let (ids, mut ranks) = (self.near.ids_mut(), ranks.into_iter());
        ids.retain(|&id| {
            let far_rank = ranks.next().filter(|&rank| rank > horizon);
            far_rank
                .map(|rank| far.insert(id, rank, &mut self.places))
                .is_none()
        });
        (self.horizon, self.near_limit) = (horizon, 2 * ids.len() + NEAR_SLACK);
        self.near.restore(&mut self.places, items);
    }
}
