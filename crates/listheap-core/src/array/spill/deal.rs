//! Moving items into their buckets, a block at a time.
//!
//! A block's buckets are all chosen before any item moves. So the choices overlap in the processor, where
//! those of single pushes would wait for one another, and a comparison may panic.

use super::{Rung, Scale, Spill};
use crate::Order;
use crate::array::policy::sizes::MAX_BLOCK;
use crate::array::pool::Pool;
use crate::array::sort::{partition_point, partition_points};
use crate::order::lasting_rank;

/// A bucket for each item of a block.
pub(super) type Choices = [u16; MAX_BLOCK];

/// Chooses for each item the number of `pivots`, which come greatest first, that are above it.
#[inline(never)]
pub(super) fn choose_by_pivots<T>(
    items: &[T],
    pivots: &[T],
    choices: &mut Choices,
    order: &impl Order<T>,
) {
    partition_points(items, pivots.len(), choices, |item, at| {
        order.less(item, &pivots[at])
    });
}

/// Chooses 0 for an item above `pivot`, 1 for one that equals it, and 2 for one below it.
#[cold]
pub(super) fn choose_around<T>(
    items: &[T],
    pivot: &T,
    choices: &mut Choices,
    order: &impl Order<T>,
) {
    for (item, choice) in items.iter().zip(choices) {
        *choice = 1 + u16::from(order.less(item, pivot)) - u16::from(order.less(pivot, item));
    }
}

#[inline(always)]
pub(super) fn choose_by_scale<T>(
    items: &[T],
    (scale, last): (Scale, usize),
    choices: &mut Choices,
    order: &impl Order<T>,
) {
    for (item, choice) in items.iter().zip(choices) {
        let rank = lasting_rank(order, item).unwrap_or(0);
        *choice = scale.step(rank).min(last as u64) as u16;
    }
}

impl<T> Spill<T> {
    /// Finds a bucket for each item that waits, in a heap of `len`.
    #[inline]
    pub(super) fn deal_waiting(&mut self, len: usize, order: &impl Order<T>, pool: &mut Pool<T>) {
        // Boundaries that were fitted to a minority of the items would cost the rest a pass.
        if self.rungs.is_empty() || self.waiting.block_count() > 1 && self.waiting.len() > len / 2 {
            self.flatten(pool);
            return self.buckets[0].absorb(&mut self.waiting, pool);
        }
        let mut choices = [0; MAX_BLOCK];
        while !self.waiting.is_empty() {
            self.choose(self.waiting.block(0), &mut choices, order);
            self.deal_block(0, &choices, pool);
        }
    }

    #[inline(always)]
    fn choose(&self, items: &[T], choices: &mut Choices, order: &impl Order<T>) {
        if items
            .first()
            .is_none_or(|item| lasting_rank(order, item).is_none())
        {
            return choose_by_pivots(items, &self.pivots, choices, order);
        }
        // Most items stop at the first rung.
        let first = self.rungs[0]
            .scale
            .map(|scale| (scale, self.rungs[0].boundaries));
        if let Some(first) = first {
            choose_by_scale(items, first, choices, order);
            if self.rungs.len() == 1 {
                return;
            }
        }
        for (item, choice) in items.iter().zip(choices) {
            if first.is_none_or(|(_, boundaries)| usize::from(*choice) == boundaries) {
                *choice = self.ranked_bucket_for(item, order) as u16;
            }
        }
    }

    #[inline(always)]
    fn ranked_bucket_for(&self, item: &T, order: &impl Order<T>) -> usize {
        let rank = lasting_rank(order, item).unwrap_or(0);
        let (mut first_bucket, mut first_pivot) = (0, 0);
        for &Rung { boundaries, scale } in &self.rungs {
            let passed = match scale {
                Some(scale) => scale.step(rank),
                None => {
                    let pivots = &self.pivots[first_pivot..][..boundaries];
                    first_pivot += boundaries;
                    partition_point(boundaries, |at| order.less(item, &pivots[at])) as u64
                }
            };
            if passed < boundaries as u64 {
                return first_bucket + passed as usize;
            }
            first_bucket += boundaries;
        }
        first_bucket
    }

    /// Deals the first block that waits. The choices count from the bucket `first`.
    #[inline(never)]
    pub(super) fn deal_block(&mut self, first: usize, choices: &Choices, pool: &mut Pool<T>) {
        let (mut block, buckets) = (self.waiting.pop_block(), &mut self.buckets[first..]);
        block.take_each(&choices[..block.len()], |item, &choice| {
            buckets[usize::from(choice)].push(item, pool)
        });
        pool.give(block);
    }
}
