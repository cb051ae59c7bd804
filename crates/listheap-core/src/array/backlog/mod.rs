//! The items behind the front. They wait in the inbox until the front runs out. Then those that continue
//! a list join it, the others go to the spill, and the next batch is merged from both.
//!
//! No item is ever outside these parts while a comparison runs, and each step leaves them in order,
//! so a comparator may panic anywhere.

mod bulk;
mod gate;

use core::mem;

use super::chain::Chain;
use super::lists::{Lists, Pace, Runs};
use super::pool::Pool;
use super::sort::count_above;
use super::spill::Spill;
use super::tuning::{MAX_LISTS, block_len, front_slack, max_line};
use crate::Order;
use crate::raw::Strip;
use gate::Gate;

#[derive(Clone)]
pub(super) struct Backlog<T> {
    /// The latest pushes, in the order in which they came.
    pub(super) inbox: Chain<T>,
    pub(super) lists: Lists<T>,
    pub(super) spill: Spill<T>,
    pub(super) pool: Pool<T>,
    gate: Gate,
    pace: Pace,
    /// Where the next front is put together. Between calls it is empty, but for what a panic left.
    batch: Strip<T>,
    /// What a pass of the merge writes to. It is always empty.
    spare: Strip<T>,
    /// How many items in a row have left while most pushes were at most a little late.
    calm: usize,
}

impl<T> Backlog<T> {
    pub(super) fn new(block_len: usize) -> Self {
        Self {
            inbox: Chain::default(),
            lists: Lists::new(),
            spill: Spill::new(),
            pool: Pool::new(block_len),
            gate: Gate::new(),
            pace: Pace::NEW,
            batch: Strip::new(),
            spare: Strip::new(),
            calm: 0,
        }
    }

    /// Returns the least of the `len` items here, sorted. There is at least one.
    #[inline(never)]
    pub(super) fn next_batch(&mut self, len: usize, order: &impl Order<T>) -> Strip<T> {
        self.deal_inbox(len, order);
        self.spill.sort_nearest(len, order, &mut self.pool);
        let is_one_list = self.lists.count() == 1 && self.spill.is_empty();
        if is_one_list && len <= self.calm.min(max_line::<T>() / 2) {
            // The calm has paid for moving the list back to the front, where it costs least.
            self.make_batch_room(2 * len);
            (self.lists.chains.remove(0)).move_first(len, &mut self.batch, &mut self.pool);
            self.calm = 0;
        } else if self.lists.count() == 0 {
            self.take_nearest_bag(0);
        } else {
            self.merge_heads(len, order);
            self.calm =
                usize::from(self.lists.is_calm()) * self.calm.saturating_add(self.batch.len());
        }
        mem::take(&mut self.batch)
    }

    #[inline]
    fn deal_inbox(&mut self, len: usize, order: &impl Order<T>) {
        let (lists, strays, pool) = (&mut self.lists, &mut self.spill.waiting, &mut self.pool);
        if let count @ 1.. = self.batch.len() {
            strays.append(&mut self.batch, count, pool);
        }
        while !self.inbox.is_empty() {
            let (block, late) = (self.inbox.first_block(), &mut self.batch);
            let count = block.len();
            if self.gate.admits(count) {
                late.reset(block_len::<T>());
                lists.extend_main(block, late, order, pool);
                let missed = lists.insert_all(late, len, strays, order, pool)
                    + lists.insert_all(block, len, strays, order, pool);
                if self.gate.closes(count, missed) {
                    // The high tails of lists that never caught on would block the next trial.
                    lists.dissolve(|list| list.block_count() == 1, strays, pool);
                }
            }
            strays.push_block(self.inbox.pop_block(), pool);
        }
    }

    /// Starts the batch with the nearest bag and the pivot above it, and leaves room for `more`.
    #[inline(never)]
    fn take_nearest_bag(&mut self, more: usize) {
        let (mut block, pivot) = self.spill.take_nearest();
        self.make_batch_room(block.len() + 1 + more);
        block.move_first(block.len(), &mut self.batch);
        pivot
            .into_iter()
            .for_each(|pivot| self.batch.push_back(pivot));
        self.pool.give(block);
    }

    #[inline]
    fn make_batch_room(&mut self, len: usize) {
        self.batch.reset(len.next_multiple_of(block_len::<T>()));
    }

    /// Makes the batch of the lists' heads. The nearest bag, which is sorted, counts as one more list.
    #[inline(never)]
    fn merge_heads(&mut self, len: usize, order: &impl Order<T>) {
        let (mut shares, lists) = ([0; MAX_LISTS], self.lists.count());
        let (bag, end_of_bag) = self.spill.nearest();
        let limit = self
            .lists
            .shares(&self.pace, end_of_bag, &mut shares, order);
        let due = limit.map(|limit| count_above(bag.len(), |at| order.less(&bag[at], limit)));
        let of_lists = shares[..lists].iter().sum::<usize>();
        if let Some(due) = due {
            self.make_batch_room(due + of_lists);
            (self.spill.nearest_bag().open).move_first(due, &mut self.batch);
        } else {
            self.take_nearest_bag(of_lists);
        }
        let mut runs = Runs::new();
        if !self.batch.is_empty() {
            runs.close(&self.batch);
        }
        let buffers = [&mut self.batch, &mut self.spare];
        (self.lists).merge_shares(&shares[..lists], runs, buffers, order, &mut self.pool);
        self.pace.adjust::<T>(self.batch.len(), lists, len);
    }

    /// Takes the buffer of a front that has run out, for the next batch.
    #[inline]
    pub(super) fn recycle(&mut self, spent: Strip<T>) {
        self.batch = spent;
    }

    /// How many pushes may land inside a new front of `len` items, at a search each. While all
    /// items fit the lists, those searches would soon be most of the comparisons.
    #[inline]
    pub(super) fn allowance(&self, len: usize) -> usize {
        len / 8
            + if self.spill.is_empty() {
                2
            } else {
                front_slack::<T>()
            }
    }

    /// Notes that a front of `len` items has used up its allowance. Returns the length that it should be cut to.
    pub(super) fn slow_down(&mut self, len: usize) -> usize {
        match self.spill.is_empty() {
            true => self.pace.slow_down(len, self.lists.count()),
            false => front_slack::<T>() / 2,
        }
    }
}
