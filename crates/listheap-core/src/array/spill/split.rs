//! The ways to divide the nearest bag, from the cheapest to the surest.
//!
//! A bag of several blocks is cut where it is sorted already, else dealt by rank, else dealt against
//! sampled pivots. If that leaves nearly all of it in one bag, that one is halved at a median of medians.
//! So an item takes part in O(log n) splits, whatever the items, the ranks and the order do.

use alloc::vec::Vec;
use core::mem;

use super::deal::{Choices, choose_by_pivots, choose_by_scale, search_pivots};
use super::{Bag, Scale, Spill};
use crate::Order;
use crate::array::binary::heapsort;
use crate::array::pool::Pool;
use crate::array::sort::{MAX_RANK_SORT, is_sorted, sort, split, strictly_less};
use crate::array::tuning::{MAX_BLOCK, MAX_RUNGS, PIVOT_FAN, SMALL_SORT, block_len, rank_fan};
use crate::order::{boundary, lasting_rank};
use crate::raw::Strip;

/// The ranks that a scale is fitted to. About one item in this many lies beyond each of its ends.
const RANK_SAMPLES: usize = 64;

/// Up to this many items, finding the least and the greatest rank costs less than sorting a sample.
const MAX_UNSAMPLED: usize = 512;

/// The items that are sampled for each pivot, so that few bags come out twice their share.
const SAMPLES_PER_PIVOT: usize = 4;

/// Where the `index`th of `count` samples is. The odd offsets keep out of step with periodic input.
fn sample_place<T>(blocks: &[Strip<T>], index: usize, count: usize) -> (usize, usize) {
    let block = index * blocks.len() / count;
    (
        block,
        (index * index * 37 + index * 11) % blocks[block].len(),
    )
}

impl<T> Spill<T> {
    /// Splits until the nearest bag is one block, and a fit batch: of at most `len` items, or as many as
    /// ranks sort at once. It is empty only if there is a pivot above it, or the whole spill is.
    ///
    /// If `may_be_sorted`, a longer block that is sorted will do too. Returns whether it stopped at one.
    #[inline]
    pub(in crate::array) fn narrow(
        &mut self,
        len: usize,
        may_be_sorted: bool,
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) -> bool {
        loop {
            let has_scale_above = self.rungs.last().is_some_and(|rung| rung.scale.is_some());
            match self.nearest_bag().only_block().map(|block| &**block) {
                Some([]) if has_scale_above => pool.give(self.take_nearest().0),
                Some(items) if items.len() <= SMALL_SORT => return false,
                Some(items)
                    if items.len() <= MAX_RANK_SORT && lasting_rank(order, &items[0]).is_some() =>
                {
                    return false;
                }
                Some(items) if may_be_sorted && is_sorted(items, order) => return true,
                Some(items) if items.len() <= len => return false,
                Some(_) => self.split_block(order, pool),
                None => self.split_blocks(order, pool),
            }
            self.thin_out(pool);
        }
    }

    /// The last rung is kept for pivots, which can always extend it. Past three full rungs, ranks are
    /// skewed, and more bags would only hold more blocks.
    fn has_rung_for_scale(&self) -> bool {
        self.rungs.len() + 1 < MAX_RUNGS && self.bags.len() <= 3 * rank_fan::<T>()
    }

    #[inline(never)]
    fn split_block(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) {
        if let Some(scale) = self.fit_scale(order) {
            return self.deal_by_rank(scale, order, pool);
        }
        let block = self.nearest().items;
        let mut low = split(block, order);
        if block.len() > 4 * SMALL_SORT && low.min(block.len() - low) < block.len() / 16 {
            sort(block, order);
            low = block.len() / 2;
        }
        let (mut high, high_len) = (pool.take(), block.len() - low - 1);
        high.slide_to(high_len);
        block.move_last(high_len, &mut high);
        let pivot = block.pop_back();
        let low = mem::replace(block, high);
        self.nearest_bag().is_stubborn = false;
        self.pivots.extend(pivot);
        self.bags.push(Bag::of(low));
        self.add_boundaries(1, None);
    }

    #[inline(never)]
    pub(super) fn split_blocks(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) {
        if self.is_nearest_sorted(order) {
            return self.cut_sorted(pool);
        }
        if self.nearest_bag().is_stubborn {
            return self.halve_surely(order, pool);
        }
        match self.fit_scale(order) {
            Some(scale) => self.deal_by_rank(scale, order, pool),
            None => self.deal_by_pivots(order, pool),
        }
    }

    /// Equal items are, and so are those of one rank that came in order, since a deal keeps that order.
    fn is_nearest_sorted(&mut self, order: &impl Order<T>) -> bool {
        let mut previous = None;
        self.nearest_bag().blocks().all(|block| {
            let seam = block.first().zip(mem::replace(&mut previous, block.last()));
            seam.is_none_or(|(first, last)| !strictly_less(first, last, order))
                && is_sorted(block, order)
        })
    }

    /// Cuts between blocks, so that only the pivots move.
    fn cut_sorted(&mut self, pool: &mut Pool<T>) {
        let mut blocks = mem::take(self.nearest_bag()).into_blocks(pool);
        let share = blocks.len().div_ceil(PIVOT_FAN);
        loop {
            let first = blocks.len().saturating_sub(share);
            let mut bag = Bag::of(blocks.pop().unwrap_or_default());
            blocks
                .drain(first..)
                .for_each(|block| bag.push_closed(block, pool));
            *self.nearest_bag() = bag;
            let Some(pivot) = blocks.last_mut().and_then(Strip::pop_back) else {
                break;
            };
            self.pivots.push(pivot);
            self.bags.push(Bag::default());
            self.add_boundaries(1, None);
        }
    }

    #[inline(always)]
    fn fit_scale(&mut self, order: &impl Order<T>) -> Option<(Scale, usize)> {
        let has_rung = self.has_rung_for_scale();
        let bag = self.nearest_bag();
        lasting_rank(order, bag.last()?).filter(|_| has_rung && !bag.is_stubborn)?;
        Self::scale_for(bag, order)
    }

    #[inline(never)]
    fn scale_for(bag: &mut Bag<T>, order: &impl Order<T>) -> Option<(Scale, usize)> {
        let (len, rank) = (bag.len(), |item: &T| lasting_rank(order, item).unwrap_or(0));
        if len <= MAX_UNSAMPLED {
            let (mut least, mut greatest) = (u64::MAX, 0);
            for block in bag.blocks() {
                for rank in block.iter().map(rank) {
                    (least, greatest) = (least.min(rank), greatest.max(rank));
                }
            }
            return Scale::spanning(least, greatest, len, rank_fan::<T>());
        }
        // In a stream, the first and the last item are near the ends of the range.
        let mut sample = [rank(bag.last()?); RANK_SAMPLES];
        let (sample, blocks) = (
            &mut sample[..(len / 32).min(RANK_SAMPLES)],
            bag.closed_blocks(),
        );
        for index in 0..sample.len() - 1 {
            let (block, at) = sample_place(blocks, index, sample.len() - 1);
            sample[index] = rank(&blocks[block][at]);
        }
        Scale::fitting(sample, len, rank_fan::<T>())
    }

    #[inline(never)]
    fn deal_by_rank(
        &mut self,
        (scale, last): (Scale, usize),
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) {
        self.add_boundaries(last, Some(scale));
        let blocks = mem::take(self.nearest_bag()).into_blocks(pool);
        self.deal(blocks, last, pool, |items, _, choices| {
            choose_by_scale(items, scale, last, choices, order);
        });
    }

    /// Moves each item once, where halving would move it four times.
    fn deal_by_pivots(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) {
        let len = self.nearest_bag().len();
        let blocks = self.nearest_bag().closed_blocks();
        let fan = (len / (block_len::<T>() / 2))
            .next_power_of_two()
            .min(PIVOT_FAN);
        let samples = (fan * SAMPLES_PER_PIVOT).min(blocks[0].len());
        for index in 0..samples {
            match (sample_place(blocks, index, samples), &mut *blocks) {
                ((0, at), [first, ..]) => first.swap(index, at),
                ((block, at), [first, others @ ..]) => {
                    mem::swap(&mut first[index], &mut others[block - 1][at])
                }
                (_, []) => {}
            }
        }
        let sample = &mut blocks[0][..samples];
        sort(sample, order);
        let count = fan.min(samples).max(2) - 1;
        for index in 0..count {
            sample.swap(index, (index + 1) * samples / (count + 1));
        }
        let has_ties = !sample[..count].is_sorted_by(|a, b| strictly_less(a, b, order));

        let mut blocks = mem::take(self.nearest_bag()).into_blocks(pool);
        let first = self.pivots.len();
        for _ in 0..count {
            self.pivots.extend(blocks[0].pop_front());
        }
        self.pivots[first..].reverse();
        self.add_boundaries(count, None);
        self.deal(blocks, count, pool, |items, pivots, choices| {
            choose_by_pivots(items, &pivots[first..], choices, order);
            if has_ties {
                // An item that equals several pivots goes between them, into a bag that is then sorted.
                let mut past_ties = [0; MAX_BLOCK];
                search_pivots(items, &pivots[first..], &mut past_ties, |pivot, item| {
                    !order.less(pivot, item)
                });
                for (choice, past_ties) in choices.iter_mut().zip(past_ties) {
                    *choice = choice.midpoint(past_ties);
                }
            }
        });
    }

    /// Deals `blocks` to the nearest bag and `added` new ones, which `choose` counts from the farthest.
    #[inline(always)]
    fn deal(
        &mut self,
        mut blocks: Vec<Strip<T>>,
        added: usize,
        pool: &mut Pool<T>,
        choose: impl Fn(&[T], &[T], &mut Choices),
    ) {
        let first = self.add_bags(added);
        blocks.reverse();
        self.undealt = blocks;
        let (mut choices, mut len) = ([0; MAX_BLOCK], 0);
        while let Some(block) = self.undealt.last() {
            choose(block, &self.pivots, &mut choices);
            len += block.len();
            self.deal_undealt(first, &choices, pool);
        }
        self.undealt = Vec::new();
        for bag in &mut self.bags[first..] {
            bag.is_stubborn = bag.len() > len - len / 8;
        }
    }

    /// Returns the index of the bag that was nearest.
    #[inline(never)]
    fn add_bags(&mut self, added: usize) -> usize {
        let first = self.bags.len() - 1;
        self.bags.resize_with(first + 1 + added, Bag::default);
        first
    }

    /// Sorts each block, and the blocks by their medians. Below the middle block's median are then the
    /// lower halves of the blocks before it, and above it the upper halves of those after it.
    #[cold]
    fn halve_surely(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) {
        self.undealt = mem::take(self.nearest_bag()).into_blocks(pool);
        let blocks = &mut self.undealt[..];
        blocks.iter_mut().for_each(|block| sort(block, order));
        heapsort(blocks, |a, b| order.less(&a[a.len() / 2], &b[b.len() / 2]));
        let middle = blocks.len() / 2;
        let (half, last) = (blocks[middle].len() / 2, blocks[middle].len() - 1);
        blocks[middle].swap(half, last);
        self.pivots.extend(blocks[middle].pop_back());
        self.add_boundaries(1, None);
        let first = self.add_bags(1);

        while let (Some(block), Some(pivot)) = (self.undealt.last(), self.pivots.last()) {
            let (sure, unsure) = match (self.undealt.len() - 1).cmp(&middle) {
                core::cmp::Ordering::Less => (block.len() / 2, &block[block.len() / 2..]),
                core::cmp::Ordering::Equal => (half, &[][..]),
                core::cmp::Ordering::Greater => (0, &block[..block.len() / 2]),
            };
            let low = sure + boundary(unsure.len(), |at| order.less(&unsure[at], pivot));
            let mut choices = [0; MAX_BLOCK];
            choices[..low].fill(1);
            self.deal_undealt(first, &choices, pool);
        }
    }
}
