//! The ways to divide the nearest bucket, from the cheapest to the surest.
//!
//! A bucket of several blocks is cut where it is sorted already, else dealt by rank, else dealt against
//! sampled pivots. If that leaves nearly all of it in one bucket, that one is halved at a median of medians.
//! So an item takes part in O(log n) splits, whatever the items, the ranks and the order do.

use core::mem;

use super::deal::{Choices, choose_around, choose_by_pivots, choose_by_scale};
use super::{Chain, MAX_PIVOTS, Scale, Spill};
use crate::Order;
use crate::array::policy::sizes::{
    MAX_BLOCK, MAX_RANK_SORT, batch_len, block_len, max_buckets, rank_fan,
};
use crate::array::pool::Pool;
use crate::array::sort::{heapsort, is_sorted, partition_point, sort, split, strictly_less};
use crate::order::lasting_rank;

/// The ranks that a scale is fitted to. About one item in this many lies beyond each of its ends.
const RANK_SAMPLES: usize = 64;

/// Up to this many items, finding the least and the greatest rank costs less than sorting a sample.
const MAX_UNSAMPLED: usize = 512;

/// The most buckets that pivots deal one into: four comparisons for each move.
pub(super) const PIVOT_FAN: usize = 16;

/// The items that are sampled for each pivot, so that few buckets come out twice their share.
const SAMPLES_PER_PIVOT: usize = 4;

/// The most rungs, each of which a push may have to pass. Five of full fan tell 2³² buckets apart.
pub(super) const MAX_RUNGS: usize = 8;

/// Where the `index`th of `count` samples is, in a bucket of several blocks. The odd offsets keep out of
/// step with periodic input.
fn sample_place<T>(bucket: &Chain<T>, index: usize, count: usize) -> (usize, usize) {
    let block = index * (bucket.block_count() - 1) / count;
    (
        block,
        (index * index * 37 + index * 11) % bucket.block(block).len(),
    )
}

impl<T> Spill<T> {
    /// Deals what waits, and splits the nearest bucket until it is a batch for a heap of `len`: one short block,
    /// sorted. That is empty only if there is a pivot above it, or the whole spill is.
    #[inline(never)]
    pub(in crate::array) fn sort_nearest(
        &mut self,
        len: usize,
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) {
        if !self.waiting.is_empty() {
            self.deal_waiting(len, order, pool);
        }
        loop {
            let has_scale_above = self.rungs.last().is_some_and(|rung| rung.scale.is_some());
            let bucket = self.nearest_bucket();
            let is_ranked = bucket
                .open
                .first()
                .is_some_and(|item| lasting_rank(order, item).is_some());
            let most = batch_len(len, is_ranked);
            match (bucket.block_count(), &mut *bucket.open) {
                (1, []) if has_scale_above => pool.give(self.take_nearest().0),
                (1, items) if is_sorted(items, order) => return,
                (1, items) if items.len() <= most => return sort(items, order),
                _ => self.split_nearest(len, order, pool),
            }
        }
    }

    #[inline(never)]
    pub(super) fn split_nearest(&mut self, len: usize, order: &impl Order<T>, pool: &mut Pool<T>) {
        if self.nearest_bucket().block_count() == 1 {
            self.halve_block(order, pool);
        } else if self.is_nearest_sorted(order) {
            self.cut_sorted(pool);
        } else if let Some(scale) = self.fit_scale(len, order) {
            self.waiting = mem::take(self.nearest_bucket());
            self.deal(scale.1, Some(scale.0), pool, |items, _, choices| {
                choose_by_scale(items, scale, choices, order);
            });
        } else if self.nearest_bucket().is_from_uneven_split {
            self.halve_at_median_of_medians(order, pool);
        } else {
            self.deal_by_pivots(order, pool);
        }
        if self
            .rungs
            .last()
            .is_some_and(|rung| rung.boundaries > MAX_PIVOTS)
        {
            self.merge_small_buckets(pool);
        }
    }

    fn halve_block(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) {
        let block = &mut self.nearest_bucket().open;
        let mut low = split(block, order);
        if block.len() > MAX_RANK_SORT && low.min(block.len() - low) < block.len() / 16 {
            sort(block, order);
            low = block.len() / 2;
        }
        let mut nearer = Chain::default();
        nearer.append(block, low, pool);
        let pivot = block.pop_front();
        self.nearest_bucket().is_from_uneven_split = false;
        pivot.into_iter().for_each(|pivot| self.pivots.push(pivot));
        self.add_buckets(1, None);
        *self.nearest_bucket() = nearer;
    }

    /// Equal items are, and so are those of one rank that came in order, since a deal keeps that order.
    fn is_nearest_sorted(&mut self, order: &impl Order<T>) -> bool {
        let mut previous = None;
        self.nearest_bucket().blocks().all(|block| {
            let seam = block.first().zip(mem::replace(&mut previous, block.last()));
            seam.is_none_or(|(first, last)| !strictly_less(first, last, order))
                && is_sorted(block, order)
        })
    }

    /// Cuts between blocks, so that only the pivots move.
    fn cut_sorted(&mut self, pool: &mut Pool<T>) {
        let mut rest = mem::take(self.nearest_bucket());
        let share = rest.block_count().div_ceil(PIVOT_FAN);
        let (first_bucket, first_pivot) = (self.buckets.len() - 1, self.pivots.len());
        loop {
            let bucket = self.nearest_bucket();
            (0..share).for_each(|_| bucket.push_block(rest.pop_block(), pool));
            let Some(pivot) = (!rest.is_empty()).then(|| bucket.open.pop_back()).flatten() else {
                break;
            };
            self.pivots.push(pivot);
            self.add_buckets(1, None);
        }
        self.nearest_bucket().absorb(&mut rest, pool);
        self.buckets[first_bucket..].reverse();
        self.pivots[first_pivot..].reverse();
    }

    /// Returns a scale for the nearest bucket and the number of its boundaries, if ranks can divide that.
    ///
    /// The last rung is kept for pivots, which can always extend it. Past three full rungs, ranks are
    /// skewed, and more buckets would only hold more blocks.
    #[inline]
    fn fit_scale(&self, heap_len: usize, order: &impl Order<T>) -> Option<(Scale, usize)> {
        let bucket = self
            .buckets
            .last()
            .filter(|bucket| !bucket.is_from_uneven_split)?;
        let last_rank = lasting_rank(order, bucket.open.last().or(bucket.block(0).last())?)?;
        if self.rungs.len() + 1 >= MAX_RUNGS || self.buckets.len() > 3 * rank_fan::<T>() {
            return None;
        }
        let fan = max_buckets::<T>(heap_len)
            .saturating_sub(self.buckets.len())
            .clamp(4, rank_fan::<T>());
        let (len, rank) = (bucket.len(), |item: &T| {
            lasting_rank(order, item).unwrap_or(0)
        });
        if len <= MAX_UNSAMPLED {
            let (mut least, mut greatest) = (u64::MAX, 0);
            for block in bucket.blocks() {
                for rank in block.iter().map(rank) {
                    (least, greatest) = (least.min(rank), greatest.max(rank));
                }
            }
            return Scale::spanning(least, greatest, len, fan);
        }
        // In a stream, the first and the last item are near the ends of the range.
        let mut sample = [last_rank; RANK_SAMPLES];
        let sample = &mut sample[..(len / 32).min(RANK_SAMPLES)];
        for index in 0..sample.len() - 1 {
            let (block, at) = sample_place(bucket, index, sample.len() - 1);
            sample[index] = rank(&bucket.block(block)[at]);
        }
        Scale::fitting(sample, len, rank_fan::<T>(), fan)
    }

    /// Moves each item once, where halving would move it four times.
    fn deal_by_pivots(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) {
        let bucket = self.nearest_bucket();
        let fan = (bucket.len() / (block_len::<T>() / 2))
            .next_power_of_two()
            .min(PIVOT_FAN);
        let samples = (fan * SAMPLES_PER_PIVOT).min(bucket.block(0).len());
        for index in 0..samples {
            bucket.swap_with_first(index, sample_place(bucket, index, samples));
        }
        let sample = &mut bucket.first_block()[..samples];
        sort(sample, order);
        let mut count = fan.min(samples).max(2) - 1;
        for index in 0..count {
            sample.swap(index, (index + 1) * samples / (count + 1));
        }
        // If all pivots are equal, so are most items. Those get a bucket of their own, which is sorted.
        let has_one_value = count > 1 && !strictly_less(&sample[0], &sample[count - 1], order);
        if has_one_value {
            count = 2;
        }

        self.waiting = mem::take(self.nearest_bucket());
        let first = self.pivots.len();
        for _ in 0..count {
            if let Some(pivot) = self.waiting.first_block().pop_front() {
                self.pivots.insert(first, pivot);
            }
        }
        self.deal(
            count,
            None,
            pool,
            |items, pivots, choices| match has_one_value {
                true => choose_around(items, &pivots[first], choices, order),
                false => choose_by_pivots(items, &pivots[first..], choices, order),
            },
        );
    }

    /// Deals what waits to the nearest bucket and `added` new ones, which `choose` counts from the farthest.
    #[inline(always)]
    fn deal(
        &mut self,
        added: usize,
        scale: Option<Scale>,
        pool: &mut Pool<T>,
        choose: impl Fn(&[T], &[T], &mut Choices),
    ) {
        let (first, len) = (self.add_buckets(added, scale), self.waiting.len());
        let mut choices = [0; MAX_BLOCK];
        for _ in 0..self.waiting.block_count() {
            choose(self.waiting.block(0), &self.pivots, &mut choices);
            self.deal_block(first, &choices, pool);
        }
        for bucket in &mut self.buckets[first..] {
            bucket.is_from_uneven_split = bucket.len() > len - len / 8;
        }
    }

    /// Sorts each block, and the blocks by their medians. Below the middle block's median are then the
    /// lower halves of the blocks before it, and above it the upper halves of those after it.
    #[cold]
    fn halve_at_median_of_medians(&mut self, order: &impl Order<T>, pool: &mut Pool<T>) {
        self.waiting = mem::take(self.nearest_bucket());
        let blocks = self.waiting.line_up(pool);
        blocks.iter_mut().for_each(|block| sort(block, order));
        heapsort(blocks, |a, b| order.less(&a[a.len() / 2], &b[b.len() / 2]));
        let (count, middle) = (blocks.len(), blocks.len() / 2);
        let (half, last) = (blocks[middle].len() / 2, blocks[middle].len() - 1);
        blocks[middle].swap(half, last);
        blocks[middle]
            .pop_back()
            .into_iter()
            .for_each(|pivot| self.pivots.push(pivot));
        let first = self.add_buckets(1, None);

        for index in 0..count {
            let (block, pivot) = (self.waiting.block(0), &self.pivots[self.pivots.len() - 1]);
            let (sure, unsure) = match index.cmp(&middle) {
                core::cmp::Ordering::Less => (block.len() / 2, &block[block.len() / 2..]),
                core::cmp::Ordering::Equal => (half, &[][..]),
                core::cmp::Ordering::Greater => (0, &block[..block.len() / 2]),
            };
            let low = sure + partition_point(unsure.len(), |at| order.less(&unsure[at], pivot));
            let mut choices = [0; MAX_BLOCK];
            choices[..low].fill(1);
            self.deal_block(first, &choices, pool);
        }
    }
}
