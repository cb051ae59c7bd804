//! The parts of an `ArrayListHeap`, and how items pass between them.
//!
//! A push goes to the front if it is due that soon, else to the open list that it continues, else
//! to the spill. With vectors, pushes that miss the first list wait, and are dealt to the lists
//! together. Pops come from the front, which is refilled in sorted batches.
//!
//! No item is ever outside these parts while a comparison runs, and each step leaves them in
//! order, so a comparator may panic anywhere.

use alloc::vec::Vec;
use core::mem;

use super::gate::Gate;
use super::open_lists::OpenLists;
use super::pool::Pool;
use super::sort::{finish_sort, sort};
use super::spill::Spill;
use super::tuning::{
    MAX_VECTOR_INSERT, SMALL_SORT, batch_len, is_cheap, list_limit, max_batch, max_front, small_len,
};
use crate::Order;
use crate::raw::insert_evenly;
use crate::words::Words;

pub(super) struct Store<T> {
    /// The least items, sorted greatest first. Empty only when the heap is.
    pub(super) front: Vec<T>,
    /// The number of items outside the front.
    pub(super) behind: usize,
    pub(super) lists: OpenLists<T>,
    pub(super) spill: Spill<T>,
    /// Items on their way to another part, in no order. Between calls it holds only the pushes that
    /// wait to be dealt, and what a panic left.
    pub(super) batch: Vec<T>,
    pub(super) pool: Pool<T>,
    pub(super) gate: Gate,
    /// The length from which a push into the middle of the front shortens it first.
    pub(super) front_limit: usize,
    /// The most items that one list gives to a batch.
    pub(super) step: usize,
}

pub(super) enum Place<T> {
    /// The end of the front, from where it is popped next.
    Top,
    Front(usize),
    /// Wherever in the front it belongs, which vector instructions find as they shift the rest.
    Merged(Words<T>),
    List(usize),
    /// The batch, from where it goes to the lists together with many others.
    Pending,
    Tier(usize),
}

impl<T> Store<T> {
    pub(super) const fn new() -> Self {
        Self {
            front: Vec::new(),
            behind: 0,
            lists: OpenLists::new(),
            spill: Spill::new(),
            batch: Vec::new(),
            pool: Pool::new(0),
            gate: Gate::new(),
            front_limit: small_len::<T>(),
            step: SMALL_SORT,
        }
    }

    /// The comparisons of a push.
    #[inline(always)]
    pub(super) fn place_for(&mut self, item: &T, order: &impl Order<T>) -> Place<T> {
        let (Some(greatest), Some(least)) = (self.front.first(), self.front.last()) else {
            return Place::Top;
        };
        if order.less(item, greatest) || (self.behind == 0 && self.front.len() < small_len::<T>()) {
            return match order.less(least, item) {
                false if self.front.len() < max_front::<T>() => Place::Top,
                true if self.front.len() < self.front_limit => self.place_in_front(item, order),
                _ => self.place_in_long_front(item, order),
            };
        }
        if self.gate.admits() {
            if self.lists.continues_first(item, order) {
                self.gate.hit(1);
                return Place::List(0);
            }
            if let Some(words) = order.words() {
                if self.batch.len() >= max_batch::<T>() {
                    self.deal_batch(words, order);
                }
                return Place::Pending;
            }
            let list = self.lists.best_fit(item, order);
            if list < self.lists.count() || list < list_limit(self.behind) {
                self.gate.hit(1);
                return Place::List(list);
            }
            if self.gate.miss(1) {
                self.dissolve_short_lists(order);
            }
        }
        Place::Tier(self.spill.tier_for(item, order))
    }

    #[inline(always)]
    fn place_in_front(&self, item: &T, order: &impl Order<T>) -> Place<T> {
        match order.words() {
            Some(words) if words.can_insert() && self.front.len() <= MAX_VECTOR_INSERT => {
                Place::Merged(words)
            }
            _ => Place::Front(self.front.partition_point(|other| order.less(item, other))),
        }
    }

    /// Shortens the front first. That is also how decreasing input becomes a list.
    #[inline(never)]
    fn place_in_long_front(&mut self, item: &T, order: &impl Order<T>) -> Place<T> {
        self.shorten_front(small_len::<T>() / 4);
        self.front_limit = small_len::<T>();
        if order.less(item, &self.front[0]) {
            self.place_in_front(item, order)
        } else {
            Place::Tier(self.spill.tier_for(item, order))
        }
    }

    /// Moves all but the least `keep` items of the front to the start of a list, without comparing.
    pub(super) fn shorten_front(&mut self, keep: usize) {
        let moved = self.front.len().saturating_sub(keep);
        self.lists
            .prepend(self.front.drain(..moved), &mut self.pool);
        self.behind += moved;
    }

    /// The moves of a push.
    #[inline(always)]
    pub(super) fn put(&mut self, place: Place<T>, item: T) {
        match place {
            Place::Top => {
                if self.front.len() == self.front.capacity() {
                    self.grow_front();
                }
                self.front.push(item);
            }
            Place::Front(index) if self.front.len() <= small_len::<T>() && is_cheap::<T>() => {
                insert_evenly(&mut self.front, index, item);
            }
            Place::Front(index) => self.front.insert(index, item),
            Place::Merged(words) => words.insert(&mut self.front, item),
            Place::List(index) => {
                self.lists.push(index, item, &mut self.pool);
                self.behind += 1;
            }
            Place::Pending => {
                self.batch.push(item);
                self.behind += 1;
            }
            Place::Tier(index) => {
                self.spill.push(index, item, &mut self.pool);
                self.behind += 1;
            }
        }
    }

    /// Starts at a size that spares a tiny heap any reallocation.
    #[cold]
    fn grow_front(&mut self) {
        self.front.reserve(small_len::<T>() / 3);
    }

    /// Sorts the pending items, so that each list takes its share in one piece.
    ///
    /// With vectors that costs less than a search of the tails for each, and needs fewer lists.
    #[inline(never)]
    fn deal_batch(&mut self, words: Words<T>, order: &impl Order<T>) {
        sort(&mut self.batch, order);
        let limit = list_limit(self.behind);
        let dealt = self
            .lists
            .deal(&self.batch, limit, words, order, &mut self.pool);
        self.batch.drain(..dealt);
        self.gate.hit(dealt);
        if !self.batch.is_empty() && self.gate.miss(self.batch.len()) {
            self.dissolve_short_lists(order);
        }
        self.spill_batch(order);
    }

    /// Spills the lists that never caught on, whose high tails would block the next trial.
    #[cold]
    fn dissolve_short_lists(&mut self, order: &impl Order<T>) {
        for index in (0..self.lists.count()).rev() {
            if self.lists.bodies[index].is_one_block() {
                self.lists
                    .dissolve(index, &mut |item| self.batch.push(item), &mut self.pool);
                self.spill_batch(order);
            }
        }
    }

    #[inline(never)]
    pub(super) fn spill_batch(&mut self, order: &impl Order<T>) {
        while let Some(tier) = self
            .batch
            .last()
            .map(|item| self.spill.tier_for(item, order))
            && let Some(item) = self.batch.pop()
        {
            self.spill.push(tier, item, &mut self.pool);
        }
    }

    /// Never compares the item that it returns.
    #[inline(always)]
    pub(super) fn pop(&mut self, order: &impl Order<T>) -> Option<T> {
        if self.front.len() == 1 && self.behind > 0 {
            self.refill(order);
        }
        self.front.pop()
    }

    /// Puts the next batch behind the one item that the front has left.
    #[inline(never)]
    fn refill(&mut self, order: &impl Order<T>) {
        if !self.batch.is_empty() {
            match order.words() {
                Some(words) => self.deal_batch(words, order),
                None => self.spill_batch(order),
            }
        }
        let target = batch_len::<T>(self.behind, order.words().is_some());
        self.spill.narrow(target, order, &mut self.pool);
        if self.lists.count() == 0 {
            let pivots = self.spill.pivots.len().min(1);
            self.spill.move_nearest(&mut self.batch, &mut self.pool);
            sort(&mut self.batch[pivots..], order);
        } else {
            let sorted = self.gather(order);
            finish_sort(&mut self.batch, sorted, order);
            self.adjust_step(target);
        }
        self.behind -= self.batch.len();
        self.batch.extend(self.front.pop());
        mem::swap(&mut self.front, &mut self.batch);
        self.front_limit = (self.front.len() + small_len::<T>()).min(max_front::<T>());
    }

    /// Moves everything below a limit to the batch, and returns how many at its start are sorted.
    ///
    /// The limit is the end of the leading list's window or the nearest pivot, whichever is less.
    #[inline]
    fn gather(&mut self, order: &impl Order<T>) -> usize {
        let pivot = self.spill.pivots.last();
        let leader = self.lists.leader(self.step, order);
        match leader.filter(|(_, limit)| pivot.is_none_or(|pivot| order.less(limit, pivot))) {
            Some((leader, limit)) => {
                let mut shares = self
                    .lists
                    .shares(self.step, Some(leader), Some(limit), order);
                let spilled = self.spill.count_below(limit, order);
                let sorted = self.lists.move_shares(
                    &mut shares,
                    &mut self.batch,
                    order.words(),
                    &mut self.pool,
                );
                self.spill.move_counted(spilled, &mut self.batch);
                sorted
            }
            None => {
                let mut shares = self.lists.shares(self.step, None, pivot, order);
                let sorted = self.lists.move_shares(
                    &mut shares,
                    &mut self.batch,
                    order.words(),
                    &mut self.pool,
                );
                self.spill.move_nearest(&mut self.batch, &mut self.pool);
                sorted
            }
        }
    }

    /// Steers the next batch towards `target`, however many lists take part in it.
    #[inline]
    fn adjust_step(&mut self, target: usize) {
        if self.batch.len() > target + target / 2 {
            self.step -= self.step / 4;
        } else if self.batch.len() < target {
            self.step = (self.step + self.step / 4 + 1).min(target);
        }
    }
}
