//! The items behind the front: sorted lists for those that continue one, and the spill for the rest.
//!
//! No item is ever outside these parts while a comparison runs, and each step leaves them in order,
//! so a comparator may panic anywhere.

mod bulk;
#[cfg(test)]
mod check;

use core::mem;

use super::incoming::{Held, Incoming};
use super::lists::{Gate, OpenLists};
use super::pool::Pool;
use super::sort::{Ties, partition, sort};
use super::spill::{Bag, Spill};
use super::tuning::{MIN_BATCH, batch_len, block_len, list_limit, max_line};
use crate::Order;
use crate::order::{boundary, lasting_rank};
use crate::raw::Strip;

#[derive(Clone)]
pub(super) struct Backlog<T> {
    gate: Gate,
    lists: OpenLists<T>,
    spill: Spill<T>,
    pool: Pool<T>,
    /// Where the next front is put together. Between calls it is empty, but for what a panic left.
    batch: Strip<T>,
    /// The most items that one list gives to a batch.
    step: usize,
    /// How many items in a row have left from a lone list.
    calm: usize,
}

impl<T> Backlog<T> {
    pub(super) fn new() -> Self {
        Self {
            gate: Gate::new(),
            lists: OpenLists::new(),
            spill: Spill::new(),
            pool: Pool::new(),
            batch: Strip::new(),
            step: MIN_BATCH,
            calm: 0,
        }
    }

    pub(super) fn list_count(&self) -> usize {
        self.lists.count()
    }

    /// Adds an item to the `len` that are here.
    #[inline(always)]
    pub(super) fn push(&mut self, item: impl Incoming<T>, len: usize, order: &impl Order<T>) {
        if !self.gate.is_open() {
            self.spill(item, order);
        } else if self.lists.continues_main(item.get(), order) {
            self.gate.hit();
            self.lists.push(0, item.into_item(), &mut self.pool);
        } else {
            item.set_aside(|item| self.push_late(item, len, order));
        }
    }

    #[inline(always)]
    fn spill(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        if !self.spill.has_room() {
            self.deal_waiting(order);
        }
        self.spill.push(item.into_item());
    }

    #[inline]
    fn deal_waiting(&mut self, order: &impl Order<T>) {
        self.gate
            .rest(self.spill.deal_waiting(order, &mut self.pool));
    }

    #[inline(never)]
    fn push_late(&mut self, item: Held<'_, T>, len: usize, order: &impl Order<T>) {
        if let Some(steps) = self.lists.steps_back(item.get(), order) {
            self.gate.hit();
            return self
                .lists
                .insert_late(steps, item.into_item(), &mut self.pool);
        }
        let list = self.lists.best_fit(item.get(), order);
        if list < self.lists.count()
            || list < list_limit(len, lasting_rank(order, item.get()).is_some())
        {
            self.gate.hit();
            return self.lists.push(list, item.into_item(), &mut self.pool);
        }
        if self.gate.miss() {
            self.dissolve_short_lists();
        }
        self.spill(item, order);
    }

    /// Spills the lists that never caught on, whose high tails would block the next trial.
    #[cold]
    fn dissolve_short_lists(&mut self) {
        let mut strays = Bag::default();
        for index in (0..self.lists.count()).rev() {
            if self.lists.block_count(index) == 1 {
                (self.lists).dissolve(
                    index,
                    &mut |item, pool| strays.push(item, pool),
                    &mut self.pool,
                );
            }
        }
        self.spill.add_undealt(strays, &mut self.pool);
    }

    /// Takes the last `count` items of `front`, which exceed no item here. If they `are_a_run` worth
    /// keeping they start the main list, and if not they are spilled.
    pub(super) fn take_from(&mut self, front: &mut Strip<T>, count: usize, are_a_run: bool) {
        if are_a_run {
            return self.lists.prepend(front, count, &mut self.pool);
        }
        self.spill
            .nearest_bag()
            .take_from(front, count, &mut self.pool);
    }

    /// Returns the least of the `len` items here, sorted. There is at least one.
    #[inline]
    pub(super) fn next_batch(&mut self, len: usize, order: &impl Order<T>) -> Strip<T> {
        if !self.batch.is_empty() {
            self.spill_batch();
        }
        if self.spill.has_waiting() {
            self.deal_waiting(order);
        }
        if self.lists.count() == 1 && self.spill.is_empty() {
            if let Some(batch) = self.next_of_lone_list(len) {
                return batch;
            }
        } else {
            self.calm = 0;
        }
        let target = batch_len::<T>(len);
        let is_sorted = (self.spill).narrow(target, self.lists.count() == 0, order, &mut self.pool);
        if self.lists.count() > 0 {
            self.gather(target, order);
            return mem::take(&mut self.batch);
        }
        if !is_sorted {
            sort(self.spill.nearest().items, order);
        }
        let (mut block, pivot) = self.spill.take_nearest();
        if block.room_after() == 0 && pivot.is_some() {
            self.make_batch_room(block.len() + 1);
            block.move_first(block.len(), &mut self.batch);
            self.pool
                .give(mem::replace(&mut block, mem::take(&mut self.batch)));
        } else {
            self.pool.disown();
        }
        pivot.into_iter().for_each(|pivot| block.push_back(pivot));
        block
    }

    /// Sorted input leaves in its own blocks. Once it has been calm for long enough to pay for the move,
    /// a short list goes back to the front whole, where it costs least.
    fn next_of_lone_list(&mut self, len: usize) -> Option<Strip<T>> {
        if len <= self.calm.min(max_line::<T>() / 2) {
            self.calm = 0;
            self.make_batch_room(2 * len);
            (self.lists).dissolve(0, &mut |item, _| self.batch.push_back(item), &mut self.pool);
            return Some(mem::take(&mut self.batch));
        }
        let block = self.lists.take_main_block();
        self.calm =
            (self.calm).saturating_add(block.as_ref().map_or(MIN_BATCH, |block| block.len()));
        block.inspect(|_| self.pool.disown())
    }

    /// Sorts everything below a limit into the batch.
    ///
    /// The limit is the end of the leading list's window or of the nearest bag, whichever is less.
    #[inline(never)]
    fn gather(&mut self, target: usize, order: &impl Order<T>) {
        let (near, leader) = (self.spill.nearest(), self.lists.leader(self.step, order));
        let due = leader.map_or(near.items.len(), |(_, limit)| {
            partition(near.items, limit, Ties::High, order)
        });
        let end_of_bag = if due < near.items.len() || near.is_last {
            None
        } else if let Some(pivot) = near.pivot {
            Some(pivot).filter(|pivot| leader.is_none_or(|(_, limit)| !order.less(limit, pivot)))
        } else {
            (near.items.iter()).reduce(|greatest, item| {
                if order.less(greatest, item) {
                    item
                } else {
                    greatest
                }
            })
        };
        let takes_bag = end_of_bag.is_some();
        let (leader, limit) = if takes_bag {
            (None, end_of_bag)
        } else {
            leader.unzip()
        };
        let mut shares = self.lists.shares(self.step, leader, limit, order);

        self.make_batch_room(shares.total() + due + 1);
        let sorted = self
            .lists
            .move_shares(&mut shares, &mut self.batch, &mut self.pool);
        self.spill.nearest().items.move_first(due, &mut self.batch);
        if takes_bag {
            let (block, pivot) = self.spill.take_nearest();
            pivot
                .into_iter()
                .for_each(|pivot| self.batch.push_back(pivot));
            self.pool.give(block);
        }
        self.finish_sort(sorted, order);
        self.adjust_step(target);
    }

    /// Sorts the batch, given that its first `sorted` items are.
    #[inline]
    fn finish_sort(&mut self, sorted: usize, order: &impl Order<T>) {
        let batch = &mut self.batch;
        // Inserting one item costs about as much as sorting five.
        if (batch.len() - sorted) * 4 > sorted {
            return sort(batch, order);
        }
        for sorted in sorted..batch.len() {
            let at = boundary(sorted, |at| order.less(&batch[at], &batch[batch.len() - 1]));
            if let Some(last) = batch.pop_back() {
                batch.insert_shifting_back(at, last);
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

    /// For an empty batch.
    #[inline(never)]
    fn make_batch_room(&mut self, len: usize) {
        if self.batch.capacity() < len {
            let larger = if len <= block_len::<T>() {
                let block = self.pool.take();
                self.pool.disown();
                block
            } else {
                alloc::vec::Vec::with_capacity(len + block_len::<T>()).into()
            };
            self.pool.adopt(mem::replace(&mut self.batch, larger));
        }
        self.batch.slide_to(0);
    }

    /// Takes the buffer of a front that has run out. The largest is kept for the batches.
    #[inline]
    pub(super) fn recycle(&mut self, mut spent: Strip<T>) {
        self.take_room_from(&mut spent);
        if spent.capacity() > self.batch.capacity() {
            mem::swap(&mut spent, &mut self.batch);
        }
        self.pool.adopt(spent);
    }

    /// Turns the room of a large and mostly empty front into blocks, which is what pushes now need.
    #[inline]
    pub(super) fn take_room_from(&mut self, front: &mut Strip<T>) {
        let capacity = front.capacity();
        if capacity > 2 * max_line::<T>().max(front.len()) + block_len::<T>() {
            front.resize(block_len::<T>());
            self.pool.top_up(capacity - front.capacity());
        }
    }

    #[cold]
    fn spill_batch(&mut self) {
        let (mut strays, len) = (Bag::default(), self.batch.len());
        strays.take_from(&mut self.batch, len, &mut self.pool);
        self.spill.add_undealt(strays, &mut self.pool);
    }
}
