//! Moving items into their bags, a block at a time.
//!
//! A block's bags are all chosen before any item moves. So the choices overlap in the processor, where
//! those of single pushes would wait for one another, and a comparison may panic.

use core::hint::select_unpredictable;
use core::mem;

use super::{Bag, Rung, Scale, Spill};
use crate::Order;
use crate::array::pool::Pool;
use crate::array::tuning::MAX_BLOCK;
use crate::order::lasting_rank;
use crate::raw::Strip;

/// A bag for each item of a block.
pub(super) type Choices = [u16; MAX_BLOCK];

/// Chooses for each item the number of `pivots`, which come greatest first, that are `above` it.
#[inline(always)]
pub(super) fn search_pivots<T>(
    items: &[T],
    pivots: &[T],
    choices: &mut Choices,
    above: impl Fn(&T, &T) -> bool,
) {
    for (item, choice) in items.iter().zip(choices) {
        // Halving the bags, not the pivots, takes four comparisons for fifteen, where std's takes five.
        let (mut first, mut bags) = (0, pivots.len() + 1);
        while bags > 1 {
            let middle = first + bags / 2;
            first = select_unpredictable(above(&pivots[middle - 1], item), middle, first);
            bags -= bags / 2;
        }
        *choice = first as u16;
    }
}

#[inline(never)]
pub(super) fn choose_by_pivots<T>(
    items: &[T],
    pivots: &[T],
    choices: &mut Choices,
    order: &impl Order<T>,
) {
    search_pivots(items, pivots, choices, |pivot, item| {
        order.less(item, pivot)
    });
}

#[inline(always)]
pub(super) fn choose_by_scale<T>(
    items: &[T],
    scale: Scale,
    last: usize,
    choices: &mut Choices,
    order: &impl Order<T>,
) {
    for (item, choice) in items.iter().zip(choices) {
        *choice = scale
            .step(lasting_rank(order, item).unwrap_or(0))
            .min(last as u64) as u16;
    }
}

impl<T> Spill<T> {
    /// Adds an item, which waits in the inbox until that is full or the next refill comes.
    #[inline(always)]
    pub(in crate::array) fn push(&mut self, item: T) {
        self.inbox.push_back(item);
    }

    /// Whether [`push`](Self::push) may be called.
    #[inline(always)]
    pub(in crate::array) fn has_room(&self) -> bool {
        self.inbox.room_after() > 0
    }

    /// Finds a bag for each item that has none, and so makes room. Returns how many were in the inbox.
    #[inline(never)]
    pub(in crate::array) fn deal_waiting(
        &mut self,
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) -> usize {
        let waiting = self.inbox.len();
        if self.inbox.room_after() == 0 {
            let full = mem::replace(&mut self.inbox, pool.take());
            match self.rungs.is_empty() && waiting > 0 {
                true => self.bags[0].push_block(full, pool),
                false => self.undealt.push(full),
            }
        }
        let mut choices = [0; MAX_BLOCK];
        while let Some(block) = self.undealt.last() {
            self.choose(block, &mut choices, order);
            self.deal_undealt(0, &choices, pool);
        }
        self.choose(&self.inbox, &mut choices, order);
        deal_block(&mut self.inbox, &mut self.bags, &choices, pool);
        waiting
    }

    #[inline(never)]
    fn choose(&self, items: &[T], choices: &mut Choices, order: &impl Order<T>) {
        if items
            .first()
            .is_none_or(|item| lasting_rank(order, item).is_none())
        {
            return choose_by_pivots(items, &self.pivots, choices, order);
        }
        // Most items stop at the first rung.
        let first = self
            .rungs
            .first()
            .and_then(|rung| Some((rung.scale?, rung.boundaries)));
        if let Some((scale, boundaries)) = first {
            choose_by_scale(items, scale, boundaries, choices, order);
            if self.rungs.len() == 1 {
                return;
            }
        }
        for (item, choice) in items.iter().zip(choices) {
            if first.is_none_or(|(_, boundaries)| usize::from(*choice) == boundaries) {
                *choice = self.ranked_bag_for(item, order) as u16;
            }
        }
    }

    #[inline(always)]
    fn ranked_bag_for(&self, item: &T, order: &impl Order<T>) -> usize {
        let rank = lasting_rank(order, item).unwrap_or(0);
        let (mut first_bag, mut first_pivot) = (0, 0);
        for &Rung { boundaries, scale } in &self.rungs {
            let passed = match scale {
                Some(scale) => scale.step(rank),
                None => {
                    let pivots = &self.pivots[first_pivot..][..boundaries];
                    first_pivot += boundaries;
                    pivots.partition_point(|pivot| order.less(item, pivot)) as u64
                }
            };
            if passed < boundaries as u64 {
                return first_bag + passed as usize;
            }
            first_bag += boundaries;
        }
        first_bag
    }

    /// Deals the last undealt block. The choices count from the bag `first`.
    #[inline(never)]
    pub(super) fn deal_undealt(&mut self, first: usize, choices: &Choices, pool: &mut Pool<T>) {
        let mut block = self.undealt.pop().unwrap_or_default();
        deal_block(&mut block, &mut self.bags[first..], choices, pool);
        pool.give(block);
    }
}

#[inline(never)]
fn deal_block<T>(block: &mut Strip<T>, bags: &mut [Bag<T>], choices: &Choices, pool: &mut Pool<T>) {
    let choices = &choices[..block.len()];
    block.take_each(choices, |item, &choice| {
        bags[usize::from(choice)].push(item, pool)
    });
}
