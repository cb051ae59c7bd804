//! Operations on all of the backlog's items or storage at once. Nothing here compares.

use super::{Backlog, BacklogPolicy, Chain, Pool};
use crate::raw::Strip;

impl<T> Backlog<T> {
    /// The number of *parts*: the chains, then one for the items that are in none.
    #[inline]
    pub(in crate::array) fn part_count(&self) -> usize {
        self.lists.count() + self.spill.buckets.len() + 3
    }

    pub(in crate::array) fn chain(&self, part: usize) -> Option<&Chain<T>> {
        let chains = [&self.inbox, &self.spill.waiting].into_iter();
        chains
            .chain(&self.lists.chains)
            .chain(&self.spill.buckets)
            .nth(part)
    }

    fn chains_mut(&mut self) -> (impl Iterator<Item = &mut Chain<T>>, &mut Pool<T>) {
        let chains = [&mut self.inbox, &mut self.spill.waiting].into_iter();
        (
            chains
                .chain(&mut self.lists.chains)
                .chain(&mut self.spill.buckets),
            &mut self.pool,
        )
    }

    pub(in crate::array) fn slice_count(&self, part: usize) -> usize {
        self.chain(part).map_or(2, Chain::block_count)
    }

    pub(in crate::array) fn slice(&self, part: usize, index: usize) -> &[T] {
        match self.chain(part) {
            Some(chain) => chain.block(index),
            None => [&*self.batch, &self.spill.pivots][index],
        }
    }

    /// Gathers every item in the inbox, in time proportional to the number of blocks.
    pub(in crate::array) fn gather(&mut self) {
        let (len, pool) = (self.batch.len(), &mut self.pool);
        self.inbox.append(&mut self.batch, len, pool);
        self.lists.dissolve(|_| true, &mut self.inbox, pool);
        self.spill.flatten(pool);
        self.inbox.absorb(self.spill.nearest_bucket(), pool);
        self.inbox.absorb(&mut self.spill.waiting, pool);
        self.policy.gate.reopen();
    }

    /// Makes a backlog without items behave as a new one, so that it does not matter to the order of
    /// equal items whether the heap has kept it for its storage.
    pub(in crate::array) fn restart(&mut self, policy: BacklogPolicy, max_small_blocks: usize) {
        if self.pool.capacity_in_use() > 0 || !self.spill.is_empty() {
            self.gather();
            self.pool.give(self.inbox.pop_block());
        }
        self.spill.nearest_bucket().is_from_uneven_split = false;
        (self.policy, self.pool.max_small_blocks) = (policy, max_small_blocks);
    }

    /// Takes over the storage of `other`, which has no items and no block in use.
    pub(in crate::array) fn adopt_storage(&mut self, mut other: Self) {
        self.pool.absorb(other.pool);
        other.spill.pivots.append(&mut self.spill.pivots);
        self.spill.pivots = other.spill.pivots;
        other.batch.reset(self.batch.len());
        self.batch.move_first(self.batch.len(), &mut other.batch);
        self.batch = other.batch;
    }

    /// Has `empty` take the items out of each block, and keeps the storage.
    pub(in crate::array) fn empty_by(&mut self, mut empty: impl FnMut(&mut Strip<T>)) {
        self.gather();
        while !self.inbox.is_empty() {
            empty(self.inbox.first_block());
            self.pool.give(self.inbox.pop_block());
        }
    }

    /// Whether it returns or panics, [`tidy`](Self::tidy) has to follow.
    pub(in crate::array) fn retain(&mut self, keep: &mut impl FnMut(&T) -> bool) {
        self.batch.retain(keep);
        self.spill.pivots.retain(&mut *keep);
        self.chains_mut().0.for_each(|chain| chain.retain(keep));
    }

    /// Closes the gaps that [`retain`](Self::retain) has left, and returns the number of items.
    pub(in crate::array) fn tidy(&mut self) -> usize {
        if self.spill.lacks_pivots() {
            self.spill.flatten(&mut self.pool);
        }
        let mut len = self.batch.len() + self.spill.pivots.len();
        let (chains, pool) = self.chains_mut();
        for chain in chains {
            chain.tidy(pool);
            len += chain.len();
        }
        (self.lists).dissolve(Chain::is_empty, &mut self.inbox, &mut self.pool);
        len
    }

    pub(in crate::array) fn capacity(&self) -> usize {
        self.pool.capacity() + self.batch.capacity() + self.spill.pivots.capacity()
    }

    /// Frees room for up to `excess` items.
    pub(in crate::array) fn shrink_by(&mut self, excess: usize) {
        let freed = excess.min(self.batch.capacity() - self.batch.len());
        self.batch.resize(self.batch.capacity() - freed);
        self.spare = Strip::new();
        self.pool.shrink_by(excess - freed);
        self.pool.shrink_spare_lists();
        self.spill.buckets.shrink_to_fit();
        self.chains_mut().0.for_each(Chain::shrink_to_fit);
    }
}
