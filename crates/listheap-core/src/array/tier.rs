//! An unordered bag of blocks, and how it is split around a pivot.

use alloc::vec::Vec;
use core::mem;

use super::partition::{Ties, partition};
use super::pool::Pool;
use super::sort::{is_lopsided, select_median, split};
use crate::Order;

/// How many items a tier of several blocks is sampled for. Their median is close enough to the
/// true one that a better pivot would save few passes.
const SAMPLES: usize = 31;

#[derive(Clone)]
pub(super) struct Tier<T> {
    /// Blocks that are full, and so of one length.
    pub(super) full: Vec<Vec<T>>,
    pub(super) open: Vec<T>,
}

/// Where the high items end: after `full` items of the full blocks, and `open` of the open one.
struct Cut {
    full: usize,
    open: usize,
}

impl<T> Tier<T> {
    #[inline]
    pub(super) fn new(pool: &mut Pool<T>) -> Self {
        Self {
            full: Vec::new(),
            open: pool.take(),
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.full_len() + self.open.len()
    }

    #[inline]
    fn full_len(&self) -> usize {
        self.full
            .first()
            .map_or(0, |block| block.len() * self.full.len())
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = &Vec<T>> {
        self.full.iter().chain([&self.open])
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: T, pool: &mut Pool<T>) {
        if self.open.len() == self.open.capacity() {
            self.make_room(pool);
        }
        self.open.push(item);
    }

    #[cold]
    fn make_room(&mut self, pool: &mut Pool<T>) {
        match pool.growth(self.open.capacity()) {
            0 => self
                .full
                .push(mem::replace(&mut self.open, pool.take_next())),
            extra => self.open.reserve_exact(extra),
        }
    }

    /// Moves `source[from..]` here.
    #[inline]
    fn take_from(&mut self, source: &mut Vec<T>, from: usize, pool: &mut Pool<T>) {
        while source.len() > from {
            if self.open.len() == self.open.capacity() {
                self.make_room(pool);
            }
            let room = self.open.capacity() - self.open.len();
            self.open
                .extend(source.drain(source.len().saturating_sub(room).max(from)..));
        }
    }

    /// Moves all of `other` here, in time proportional to its number of blocks.
    pub(super) fn absorb(&mut self, mut other: Self, pool: &mut Pool<T>) {
        self.full.append(&mut other.full);
        self.take_from(&mut other.open, 0, pool);
        pool.give(other.open);
    }

    /// Makes sure that the open block has an item, if the tier has any.
    fn reopen(&mut self, pool: &mut Pool<T>) {
        if self.open.is_empty()
            && let Some(block) = self.full.pop()
        {
            pool.give(mem::replace(&mut self.open, block));
        }
    }

    /// Takes out a pivot and the items below it, roughly half. The tier must not be empty.
    ///
    /// Until the last comparison, items only trade places within the tier.
    #[inline]
    pub(super) fn split_off_low(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) -> (T, Self) {
        if !self.full.is_empty() {
            self.reopen(pool);
        }
        if !self.full.is_empty() {
            return self.split_blocks(order, pool);
        }
        let high = split(&mut self.open, order);
        let mut low = Self::new(pool);
        low.take_from(&mut self.open, high + 1, pool);
        (
            self.open.pop().expect("the pivot follows the high items"),
            low,
        )
    }

    #[inline(never)]
    fn split_blocks(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) -> (T, Self) {
        let cut = self.find_cut(order);
        let pivot = self.open.pop().expect("the pivot was put last");
        let block_len = self.full[0].len();

        let mut low = Self::new(pool);
        low.full = self.full.split_off(cut.full / block_len + 1);
        let mixed = self.full.pop().expect("the cut lies in a block");
        let mut open = mem::replace(&mut self.open, mixed);
        low.take_from(&mut self.open, cut.full % block_len, pool);
        low.take_from(&mut open, cut.open, pool);
        self.take_from(&mut open, 0, pool);
        pool.give(open);
        (pivot, low)
    }

    /// Partitions the blocks around a pivot, which ends up last in the open block.
    ///
    /// The cut leaves at least one item of the full blocks low, so that it lies inside a block.
    fn find_cut(&mut self, order: &impl Order<T>) -> Cut {
        let (len, block_len) = (self.full_len(), self.full[0].len());
        // The odd offsets keep the samples from falling in step with periodic input.
        let stride = len / SAMPLES;
        let mut samples: [usize; SAMPLES] =
            core::array::from_fn(|i| i * stride + i * i * 37 % stride);
        self.choose_pivot(&mut samples, order);
        // Ties take turns, block by block, so that equal items split evenly too.
        let mut turns = [Ties::Low, Ties::High];
        let cut = self.partition_blocks(|block, pivot| {
            turns.reverse();
            partition(block, pivot, turns[0], order)
        });
        if !is_lopsided(cut.full, len) {
            return cut;
        }

        // The median of the blocks' medians has a quarter of their items on each side.
        let mut medians: Vec<usize> = (self.full.iter_mut().enumerate())
            .map(|(index, block)| index * block_len + select_median(block, |a, b| order.less(a, b)))
            .collect();
        self.choose_pivot(&mut medians, order);
        let cut = self.partition_blocks(|block, pivot| {
            let above = partition(block, pivot, Ties::Low, order);
            let ties = partition(&mut block[above..], pivot, Ties::High, order);
            (block.len() / 2).clamp(above, above + ties)
        });
        // Only an order that contradicts itself is still lopsided. It must not take quadratic time.
        Cut {
            full: cut.full.clamp(len / 8, len - len / 8),
            ..cut
        }
    }

    /// Swaps the median of the items at `positions` of the full blocks to the end of the open block.
    fn choose_pivot(&mut self, positions: &mut [usize], order: &impl Order<T>) {
        let block_len = self.full[0].len();
        let item = |position: &usize| &self.full[position / block_len][position % block_len];
        let median = positions[select_median(positions, |a, b| order.less(item(a), item(b)))];
        let last = self.open.last_mut().expect("the tier was reopened");
        mem::swap(&mut self.full[median / block_len][median % block_len], last);
    }

    /// Gathers the high items first. `partition_block` does so in one block, and counts them.
    fn partition_blocks(&mut self, mut partition_block: impl FnMut(&mut [T], &T) -> usize) -> Cut {
        let (pivot, open) = self.open.split_last_mut().expect("the tier was reopened");
        let blocks = &mut self.full[..];
        let block_len = blocks[0].len();
        // Blocks before `mixed` are all high, and those between it and `next` all low.
        let mut mixed = 0;
        let mut high = partition_block(&mut blocks[0], pivot);
        for next in 1..blocks.len() {
            let next_high = partition_block(&mut blocks[next], pivot);
            let traded = next_high.min(block_len - high);
            let (before, from_next) = blocks.split_at_mut(next);
            before[mixed][high..high + traded]
                .swap_with_slice(&mut from_next[0][next_high - traded..next_high]);
            high += next_high;
            if high > block_len {
                high -= block_len;
                mixed += 1;
                blocks.swap(mixed, next);
            }
        }
        Cut {
            full: mixed * block_len + high,
            open: partition_block(open, pivot),
        }
    }

    /// Hands the items to `sink` and the blocks to `pool`.
    pub(super) fn empty_into(self, sink: &mut impl FnMut(T), pool: &mut Pool<T>) {
        for mut block in self.full.into_iter().chain([self.open]) {
            block.drain(..).for_each(&mut *sink);
            pool.give(block);
        }
    }
}
