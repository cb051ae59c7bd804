//! The items that fit no list: a distribution sort that goes only as far as the pops require.
//!
//! The items are in a stack of unsorted *buckets*, each of which covers a range. The last is the *nearest*: it
//! has the least items. Between two buckets is a *boundary*. That is either a step of a [`Scale`], which maps ranks
//! to buckets by arithmetic, or a *pivot*, an item that others are compared with. As in a ladder queue, a *rung*
//! is a stretch of boundaries of one kind. To *deal* is to move items into their buckets. [`split`] divides the
//! nearest bucket, and so adds boundaries.

#[cfg(test)]
mod check;
mod deal;
mod scale;
mod split;

use alloc::vec::Vec;
use core::mem;

use super::chain::Chain;
use super::pool::Pool;
use crate::raw::Strip;
use scale::Scale;

/// The most pivots in a rung before it merges some buckets. Splitting any real number of items makes fewer.
const MAX_PIVOTS: usize = 128;

#[derive(Clone)]
pub(super) struct Spill<T> {
    /// One more than the boundaries.
    pub(super) buckets: Vec<Chain<T>>,
    /// Farthest first. None is empty.
    rungs: Vec<Rung>,
    /// The boundaries of all rungs without a scale, greatest first.
    pub(super) pivots: Vec<T>,
    /// The items that have yet to find their buckets.
    pub(super) waiting: Chain<T>,
}

#[derive(Clone, Copy)]
struct Rung {
    boundaries: usize,
    scale: Option<Scale>,
}

impl<T> Spill<T> {
    pub(super) fn new() -> Self {
        Self {
            buckets: alloc::vec![Chain::default()],
            rungs: Vec::new(),
            pivots: Vec::new(),
            waiting: Chain::default(),
        }
    }

    /// Leaves out the items that wait, and may miss that all of many buckets are empty.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.rungs.is_empty() && self.buckets[0].is_empty()
    }

    #[inline]
    pub(super) fn nearest_bucket(&mut self) -> &mut Chain<T> {
        self.buckets.last_mut().expect("there is always a bucket")
    }

    /// After [`sort_nearest`](Self::sort_nearest): the nearest bucket's items, and unless that is the only
    /// bucket, an item that lies between them and all the others.
    #[inline]
    pub(super) fn nearest(&self) -> (&[T], Option<&T>) {
        let items = &*self.buckets[self.buckets.len() - 1].open;
        let end = |rung: &Rung| rung.scale.map_or(self.pivots.last(), |_| items.last());
        (items, self.rungs.last().and_then(end))
    }

    /// Takes out the nearest bucket, which is one block or none, and the boundary above it. Returns the
    /// pivot too, if that is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_nearest(&mut self) -> (Strip<T>, Option<T>) {
        let block = mem::take(&mut self.nearest_bucket().open);
        let Some(rung) = self.rungs.last_mut() else {
            self.buckets[0].is_from_uneven_split = false;
            return (block, None);
        };
        let pivot = rung.scale.is_none().then(|| self.pivots.pop()).flatten();
        rung.boundaries -= 1;
        if rung.boundaries == 0 {
            self.rungs.pop();
        }
        self.buckets.pop();
        (block, pivot)
    }

    /// Adds `boundaries` and as many empty buckets. Returns the index of the bucket that was nearest.
    #[inline(never)]
    fn add_buckets(&mut self, boundaries: usize, scale: Option<Scale>) -> usize {
        match self.rungs.last_mut() {
            Some(rung) if rung.scale.is_none() && scale.is_none() => rung.boundaries += boundaries,
            _ => self.rungs.push(Rung { boundaries, scale }),
        }
        let first = self.buckets.len() - 1;
        self.buckets
            .resize_with(first + 1 + boundaries, Chain::default);
        first
    }

    /// In the last rung, merges neighbouring buckets that together hold no more than all the nearer ones.
    ///
    /// Pushes that keep undercutting the pops leave a trail of small buckets. After this, sizes double at
    /// least every second bucket.
    #[cold]
    fn merge_small_buckets(&mut self, pool: &mut Pool<T>) {
        let Some(rung) = self.rungs.last_mut() else {
            return;
        };
        let (mut bucket, mut pivot) = (self.buckets.len() - 1, self.pivots.len() - 1);
        let mut nearer = self.buckets[bucket].len() + 1;
        for _ in 1..rung.boundaries {
            (bucket, pivot) = (bucket - 1, pivot - 1);
            let len = self.buckets[bucket].len() + 1;
            if len + self.buckets[bucket - 1].len() <= nearer {
                let mut merged = self.buckets.remove(bucket);
                self.buckets[bucket - 1].absorb(&mut merged, pool);
                self.buckets[bucket - 1].push(self.pivots.remove(pivot), pool);
                rung.boundaries -= 1;
            } else {
                nearer += len;
            }
        }
    }

    /// Whether `retain` has removed a pivot. Then only [`flatten`](Self::flatten) may follow.
    pub(super) fn lacks_pivots(&self) -> bool {
        let of_pivots = self.rungs.iter().filter(|rung| rung.scale.is_none());
        self.pivots.len() < of_pivots.map(|rung| rung.boundaries).sum()
    }

    /// Gives up every boundary, in time proportional to the number of blocks.
    #[cold]
    pub(super) fn flatten(&mut self, pool: &mut Pool<T>) {
        while let [all, .., nearest] = &mut self.buckets[..] {
            all.absorb(nearest, pool);
            self.buckets.pop();
        }
        while let Some(pivot) = self.pivots.pop() {
            self.buckets[0].push(pivot, pool);
        }
        self.buckets[0].is_from_uneven_split = false;
        self.rungs.clear();
    }
}
