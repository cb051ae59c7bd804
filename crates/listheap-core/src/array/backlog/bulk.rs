//! Operations on all of the backlog's items or storage at once.

use alloc::collections::TryReserveError;
use core::mem;

use super::{Backlog, Bag, Gate, Pool};
use crate::Order;

impl<T> Backlog<T> {
    /// Yields every item, in the order of [`empty_into`](Self::empty_into).
    pub(in crate::array) fn slices(&self) -> impl Iterator<Item = &[T]> {
        let lists = (0..self.lists.count()).flat_map(|index| self.lists.slices(index));
        [&*self.batch]
            .into_iter()
            .chain(lists)
            .chain(self.spill.slices())
    }

    /// Hands every item to `sink`, and keeps the storage. Items that it hands back stay, unsorted.
    pub(in crate::array) fn empty_into(&mut self, mut sink: impl FnMut(T) -> Option<T>) {
        let mut kept = Bag::default();
        let sink = &mut |item, pool: &mut Pool<T>| {
            if let Some(item) = sink(item) {
                kept.push(item, pool);
            }
        };
        while let Some(item) = self.batch.pop_front() {
            sink(item, &mut self.pool);
        }
        while self.lists.count() > 0 {
            self.lists.dissolve(0, sink, &mut self.pool);
        }
        self.spill.empty_into(sink, &mut self.pool);
        *self.spill.nearest_bag() = kept;
        self.gate = Gate::new();
    }

    /// Gives up the spill's boundaries, so that until the next refill a push need not search them.
    pub(in crate::array) fn flatten(&mut self) {
        self.spill.flatten(&mut self.pool);
    }

    /// Takes over the items of `other`, without comparing. Lists stay whole while there is room, and
    /// so does the larger spill.
    pub(in crate::array) fn append(&mut self, other: &mut Self) {
        other.spill_batch();
        self.pool.take_over(&mut other.pool);
        if other.spill.len() > self.spill.len() {
            mem::swap(&mut self.spill, &mut other.spill);
        }
        let mut strays = other.spill.take_all(&mut self.pool);
        (self.lists).append(
            &mut other.lists,
            &mut |item, pool| strays.push(item, pool),
            &mut self.pool,
        );
        self.spill.add_undealt(strays, &mut self.pool);
    }

    /// Finishes an [`append`](Self::append).
    pub(in crate::array) fn tidy(&mut self, order: &impl Order<T>) {
        self.lists.order_by_tails(order);
        self.deal_waiting(order);
    }

    pub(in crate::array) fn capacity(&self) -> usize {
        self.pool.capacity() + self.batch.capacity() + self.lists.count() + self.spill.pivot_count()
    }

    pub(in crate::array) fn try_add(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.pool.try_add(additional)
    }

    /// Frees room for up to `excess` items.
    pub(in crate::array) fn shrink_by(&mut self, excess: usize) {
        let freed = excess.min(self.batch.capacity() - self.batch.len());
        self.batch.resize(self.batch.capacity() - freed);
        self.pool.shrink_by(excess - freed);
        self.lists.shrink_to_fit();
        self.spill.shrink_to_fit();
    }
}
