//! The items that fit no list: a quicksort that goes only as far as the pops require.

use alloc::vec::Vec;

use super::partition::{Ties, partition};
use super::pool::Pool;
use super::tier::Tier;
use super::tuning::MAX_TIERS;
use crate::Order;

#[derive(Clone)]
pub(super) struct Spill<T> {
    /// Greatest first. `pivots[i]` is at most any item of `tiers[i]`, and at least any of `tiers[i + 1]`.
    pub(super) pivots: Vec<T>,
    /// From the farthest items to the nearest. One more than the pivots, or none in an unused spill.
    pub(super) tiers: Vec<Tier<T>>,
}

impl<T> Spill<T> {
    pub(super) const fn new() -> Self {
        Self {
            pivots: Vec::new(),
            tiers: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.pivots.len() + self.tiers.iter().map(Tier::len).sum::<usize>()
    }

    /// Returns the tier where `item` belongs.
    #[inline(always)]
    pub(super) fn tier_for(&self, item: &T, order: &impl Order<T>) -> usize {
        self.pivots.partition_point(|pivot| order.less(item, pivot))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, tier: usize, item: T, pool: &mut Pool<T>) {
        match self.tiers.get_mut(tier) {
            Some(tier) => tier.push(item, pool),
            None => self.start(item, pool),
        }
    }

    #[cold]
    fn start(&mut self, item: T, pool: &mut Pool<T>) {
        let mut tier = Tier::new(pool);
        tier.push(item, pool);
        self.tiers.push(tier);
    }

    /// Splits the nearest tier until it holds at most `len` items, which is less than a block.
    #[inline]
    pub(super) fn narrow(&mut self, len: usize, order: &impl Order<T>, pool: &mut Pool<T>) {
        while let Some(nearest) = self.tiers.last_mut()
            && (nearest.open.len() > len || !nearest.full.is_empty())
        {
            let (pivot, low) = nearest.split_off_low(order, pool);
            self.pivots.push(pivot);
            self.tiers.push(low);
        }
        if self.tiers.len() > MAX_TIERS {
            self.thin_out(pool);
        }
    }

    /// Merges neighbouring tiers that together hold no more than all the nearer ones.
    ///
    /// Pushes that keep undercutting the pops leave a trail of small tiers. After this, sizes
    /// double at least every second tier.
    #[cold]
    fn thin_out(&mut self, pool: &mut Pool<T>) {
        let mut nearer = self.tiers.last().map_or(0, Tier::len) + 1;
        for index in (1..self.pivots.len()).rev() {
            let len = self.tiers[index].len() + 1;
            if len + self.tiers[index - 1].len() <= nearer {
                let merged = self.tiers.remove(index);
                self.tiers[index - 1].absorb(merged, pool);
                self.tiers[index - 1].push(self.pivots.remove(index - 1), pool);
            } else {
                nearer += len;
            }
        }
    }

    /// Moves the narrowed nearest tier onto `batch`, after the pivot above it if there is one.
    #[inline]
    pub(super) fn move_nearest(&mut self, batch: &mut Vec<T>, pool: &mut Pool<T>) {
        batch.extend(self.pivots.pop());
        if let Some(mut nearest) = self.tiers.pop() {
            batch.append(&mut nearest.open);
            pool.give(nearest.open);
        }
    }

    /// Gathers the items below `limit` at the end of the narrowed nearest tier, and counts them.
    #[inline]
    pub(super) fn count_below(&mut self, limit: &T, order: &impl Order<T>) -> usize {
        self.tiers.last_mut().map_or(0, |nearest| {
            nearest.open.len() - partition(&mut nearest.open, limit, Ties::High, order)
        })
    }

    /// Moves the items that [`count_below`](Self::count_below) counted onto `batch`.
    #[inline]
    pub(super) fn move_counted(&mut self, count: usize, batch: &mut Vec<T>) {
        if let Some(Tier { open, .. }) = self.tiers.last_mut() {
            batch.extend(open.drain(open.len() - count..));
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.pivots.shrink_to_fit();
        self.tiers.shrink_to_fit();
        for tier in &mut self.tiers {
            tier.full.shrink_to_fit();
            tier.open.shrink_to_fit();
        }
    }

    /// Hands the items to `sink` and the blocks to `pool`.
    pub(super) fn empty_into(&mut self, sink: &mut impl FnMut(T), pool: &mut Pool<T>) {
        self.pivots.drain(..).for_each(&mut *sink);
        self.tiers
            .drain(..)
            .for_each(|tier| tier.empty_into(sink, pool));
    }
}
