//! Operations on all of a store's items or storage at once.

use alloc::collections::{TryReserveError, VecDeque};
use alloc::vec::Vec;
use core::mem;

use super::gate::Gate;
use super::list::List;
use super::pool::Pool;
use super::store::{Place, Store};
use super::tier::Tier;
use super::tuning::{max_front, small_len};
use crate::Order;

impl<T> Store<T> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.front.len() + self.behind
    }

    /// Yields every item, slice by slice, in the order of [`empty_into`](Self::empty_into).
    pub(super) fn slices(&self) -> impl Iterator<Item = &[T]> {
        let lists = self
            .lists
            .bodies
            .iter()
            .zip(&self.lists.tails)
            .flat_map(|(body, tail)| {
                let blocks = body
                    .blocks()
                    .flat_map(|block| <[_; 2]>::from(block.as_slices()));
                blocks.chain([core::slice::from_ref(tail)])
            });
        let tiers = self
            .spill
            .tiers
            .iter()
            .flat_map(Tier::blocks)
            .map(Vec::as_slice);
        [&self.front[..], &self.batch]
            .into_iter()
            .chain(lists)
            .chain([&self.spill.pivots[..]])
            .chain(tiers)
    }

    /// Hands every item to `sink`, which must not panic, and keeps the storage.
    pub(super) fn empty_into(&mut self, mut sink: impl FnMut(T)) {
        self.front.drain(..).for_each(&mut sink);
        self.batch.drain(..).for_each(&mut sink);
        while self.lists.count() > 0 {
            self.lists.dissolve(0, &mut sink, &mut self.pool);
        }
        self.spill.empty_into(&mut sink, &mut self.pool);
        self.behind = 0;
        self.gate = Gate::new();
    }

    /// Asks `keep` about every item, and finds the least that stays, before anything moves.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(&T) -> bool, order: &impl Order<T>) {
        let mut verdicts = Vec::with_capacity(self.len());
        let (mut kept, mut least) = (0, None);
        for item in self.slices().flatten() {
            verdicts.push(keep(item));
            if verdicts.last() == Some(&true) {
                if least.is_none_or(|(_, least)| order.less(item, least)) {
                    least = Some((kept, item));
                }
                kept += 1;
            }
        }
        if kept == self.len() {
            return;
        }
        let least = least.map(|(index, _)| index);
        let (mut stay, mut leave) = (Vec::with_capacity(kept), Vec::new());
        let mut verdicts = verdicts.into_iter();
        self.empty_into(|item| match verdicts.next() {
            Some(true) => stay.push(item),
            _ if mem::needs_drop::<T>() => leave.push(item),
            _ => {}
        });
        self.front
            .extend(least.map(|index| stay.swap_remove(index)));
        // With no pivots yet, the first tier is right for every item.
        stay.into_iter()
            .for_each(|item| self.put(Place::Tier(0), item));
    }

    /// Moves the items of `other` here. After a panic, each item is in one of the two, in order.
    pub(super) fn append(&mut self, other: &mut Self, order: &impl Order<T>) {
        if other.behind > 0 {
            return self.meld(other, order);
        }
        while let Some(place) = other.front.last().map(|item| self.place_for(item, order))
            && let Some(item) = other.front.pop()
        {
            self.put(place, item);
        }
    }

    /// Keeps lists whole while there is room, and the larger spill; the rest joins that spill.
    fn meld(&mut self, other: &mut Self, order: &impl Order<T>) {
        let other_capacity = other.pool.capacity();
        if other.front.last().is_some_and(|theirs| {
            self.front
                .last()
                .is_none_or(|ours| order.less(theirs, ours))
        }) {
            mem::swap(self, other);
        }
        // With only the least item of all in the front, anything may go behind it.
        self.shorten_front(1);
        other.shorten_front(0);
        self.behind += mem::take(&mut other.behind);
        self.pool.absorb(&mut other.pool);
        if other.spill.len() > self.spill.len() {
            mem::swap(&mut self.spill, &mut other.spill);
        }
        self.batch.append(&mut other.batch);
        other
            .spill
            .empty_into(&mut |item| self.batch.push(item), &mut self.pool);
        self.lists
            .append(&mut other.lists, &mut self.batch, &mut self.pool);
        // Or a heap that is appended to again and again would hoard the blocks.
        self.pool.lend(&mut other.pool, other_capacity);

        self.lists.order_by_tails(order);
        self.spill_batch(order);
        self.batch.shrink_to(max_front::<T>());
    }

    pub(super) fn capacity(&self) -> usize {
        let outside_blocks = self.lists.count() + self.spill.pivots.len() + self.batch.len();
        self.front
            .capacity()
            .saturating_add(self.pool.capacity())
            .saturating_add(outside_blocks)
    }

    pub(super) fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        let wanted = self.len().saturating_add(additional);
        if self.behind == 0 {
            self.front.try_reserve(
                wanted
                    .min(small_len::<T>())
                    .saturating_sub(self.front.len()),
            )?;
        }
        match wanted.saturating_sub(self.capacity()) {
            0 => Ok(()),
            missing => self.pool.try_add(missing),
        }
    }

    pub(super) fn shrink_to(&mut self, min_capacity: usize) {
        if self.capacity() <= min_capacity {
            return;
        }
        self.front.shrink_to(min_capacity.min(max_front::<T>()));
        self.batch.shrink_to_fit();
        self.lists.shrink_to_fit();
        self.spill.shrink_to_fit();
        let mut old_pool = self.reset_pool();
        let missing = min_capacity.saturating_sub(self.capacity());
        old_pool.lend(&mut self.pool, missing);
        // Trimming the blocks in use can take the capacity below what was asked; failing that is harmless.
        let _ = self.try_reserve(min_capacity.saturating_sub(self.len()));
    }

    /// Starts a pool that counts the blocks in use and has none spare, and returns the old one.
    fn reset_pool(&mut self) -> Pool<T> {
        let lists = self
            .lists
            .bodies
            .iter()
            .flat_map(List::blocks)
            .map(VecDeque::capacity);
        let tiers = self
            .spill
            .tiers
            .iter()
            .flat_map(Tier::blocks)
            .map(Vec::capacity);
        let in_use = lists.chain(tiers).fold(0, usize::saturating_add);
        mem::replace(&mut self.pool, Pool::new(in_use))
    }
}

impl<T: Clone> Clone for Store<T> {
    fn clone(&self) -> Self {
        let mut clone = Self {
            front: self.front.clone(),
            behind: self.behind,
            lists: self.lists.clone(),
            spill: self.spill.clone(),
            batch: self.batch.clone(),
            pool: Pool::new(0),
            gate: self.gate.clone(),
            front_limit: self.front_limit,
            step: self.step,
        };
        clone.reset_pool();
        clone
    }
}
