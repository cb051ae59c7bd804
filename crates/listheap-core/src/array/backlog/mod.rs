//! The items behind the front. They wait in the inbox until the front runs out. Then those that continue
//! a list join it, the others go to the spill, and the next batch is merged from both.
//!
//! No item is ever outside these parts while a comparison runs, and each step leaves them in order,
//! so a comparator may panic anywhere.

mod bulk;

use core::mem;

use super::chain::Chain;
use super::lists::{Lists, Runs};
use super::policy::sizes::{MAX_LISTS, block_len};
use super::policy::{BacklogPolicy, Pace};
use super::pool::Pool;
use super::sort::partition_point;
use super::spill::Spill;
use crate::Order;
use crate::raw::Strip;

#[derive(Clone)]
pub(super) struct Backlog<T> {
    /// The latest pushes, in the order in which they came.
    pub(super) inbox: Chain<T>,
    pub(super) lists: Lists<T>,
    pub(super) spill: Spill<T>,
    pub(super) pool: Pool<T>,
    policy: BacklogPolicy,
    /// Where the next front is put together. Between calls it is empty, but for what a panic left.
    batch: Strip<T>,
    /// What a pass of the merge writes to. It is always empty.
    spare: Strip<T>,
}

impl<T> Backlog<T> {
    pub(super) fn new() -> Self {
        Self {
            inbox: Chain::default(),
            lists: Lists::new(),
            spill: Spill::new(),
            pool: Pool::new(),
            policy: BacklogPolicy::NEW,
            batch: Strip::new(),
            spare: Strip::new(),
        }
    }

    /// Returns the least of the `len` items here, sorted. There is at least one.
    #[inline(never)]
    pub(super) fn next_batch(&mut self, len: usize, order: &impl Order<T>) -> Strip<T> {
        self.deal_inbox(len, order);
        self.spill.sort_nearest(len, order, &mut self.pool);
        let is_one_list = self.lists.count() == 1 && self.spill.is_empty();
        if is_one_list && self.policy.main_list.moves_to_front::<T>(len) {
            self.make_batch_room(2 * len);
            (self.lists.chains.remove(0)).move_first(len, &mut self.batch, &mut self.pool);
        } else if self.lists.count() == 0 {
            self.take_nearest_bucket(0);
        } else {
            self.merge_heads(len, order);
            self.policy.main_list.note_batch(self.batch.len());
        }
        mem::take(&mut self.batch)
    }

    #[inline]
    fn deal_inbox(&mut self, len: usize, order: &impl Order<T>) {
        let (lists, unlisted, pool) = (&mut self.lists, &mut self.spill.waiting, &mut self.pool);
        if let count @ 1.. = self.batch.len() {
            unlisted.append(&mut self.batch, count, pool);
        }
        while !self.inbox.is_empty() {
            let (block, late) = (self.inbox.first_block(), &mut self.batch);
            let count = block.len();
            if self.policy.gate.admits(count) {
                late.reset(block_len::<T>());
                lists.extend_main(block, late, &mut self.policy.main_list, order, pool);
                let search = &mut self.policy.group_search;
                let missed = lists.insert_all(late, len, unlisted, search, order, pool)
                    + lists.insert_all(block, len, unlisted, search, order, pool);
                if self.policy.gate.closes(count, missed) {
                    // Short lists took few items, and their high tails would refuse those of the next trial.
                    lists.dissolve(|list| list.block_count() == 1, unlisted, pool);
                }
            }
            unlisted.push_block(self.inbox.pop_block(), pool);
        }
    }

    /// Starts the batch with the nearest bucket and the pivot above it, and leaves room for `more`.
    #[inline(never)]
    fn take_nearest_bucket(&mut self, more: usize) {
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

    /// Makes the batch of the lists' heads. The nearest bucket, which is sorted, counts as one more list.
    #[inline(never)]
    fn merge_heads(&mut self, len: usize, order: &impl Order<T>) {
        let (mut shares, lists) = ([0; MAX_LISTS], self.lists.count());
        let (bucket, end_of_bucket) = self.spill.nearest();
        let limit = self.lists.shares(
            self.policy.pace.max_share(),
            end_of_bucket,
            &mut shares,
            order,
        );
        let due =
            limit.map(|limit| partition_point(bucket.len(), |at| order.less(&bucket[at], limit)));
        let of_lists = shares[..lists].iter().sum::<usize>();
        if let Some(due) = due {
            self.make_batch_room(due + of_lists);
            (self.spill.nearest_bucket().open).move_first(due, &mut self.batch);
        } else {
            self.take_nearest_bucket(of_lists);
        }
        let mut runs = Runs::new();
        if !self.batch.is_empty() {
            runs.close(&self.batch);
        }
        let buffers = [&mut self.batch, &mut self.spare];
        (self.lists).merge_shares(&shares[..lists], runs, buffers, order, &mut self.pool);
        self.policy
            .pace
            .note_batch::<T>(self.batch.len(), lists, len);
    }

    /// Takes the buffer of a front that has run out, for the next batch.
    #[inline]
    pub(super) fn recycle(&mut self, spent: Strip<T>) {
        self.batch = spent;
    }

    pub(super) fn skips_lists(&self) -> bool {
        !self.policy.gate.is_open()
    }

    /// How many pushes may be inserted into a new front of `len` items.
    #[inline]
    pub(super) fn insertions_allowed(&self, len: usize) -> usize {
        Pace::insertions_allowed::<T>(len, !self.spill.is_empty())
    }

    /// Notes that a front of `len` items has had all its insertions. Returns how many items it keeps.
    pub(super) fn slow_down(&mut self, len: usize) -> usize {
        (self.policy.pace).slow_down::<T>(len, self.lists.count(), !self.spill.is_empty())
    }
}
