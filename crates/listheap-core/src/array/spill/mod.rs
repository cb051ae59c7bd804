//! The items that fit no list: a distribution sort that goes only as far as the pops require.
//!
//! The items are in a stack of unsorted bags, the *nearest* last. No item exceeds any in an earlier bag.
//! Between two bags is a *boundary*: a step of a rank scale, or a pivot. A *rung* is a stretch of
//! boundaries of one kind. `split` divides the nearest bag, and so adds boundaries.

mod bag;
#[cfg(test)]
mod check;
mod deal;
mod scale;
mod split;

use alloc::vec::Vec;
use core::mem;

use super::pool::Pool;
use super::tuning::MAX_PIVOTS;

use crate::raw::Strip;
pub(super) use bag::Bag;
use scale::Scale;

#[derive(Clone)]
pub(super) struct Spill<T> {
    /// One more than the boundaries.
    bags: Vec<Bag<T>>,
    /// Farthest first. None is empty.
    rungs: Vec<Rung>,
    /// The boundaries of all rungs without a scale, greatest first.
    pivots: Vec<T>,
    /// The latest pushes. It has no capacity until the first.
    inbox: Strip<T>,
    /// Other items that have yet to find their bags, the first block last.
    undealt: Vec<Strip<T>>,
}

#[derive(Clone, Copy)]
struct Rung {
    boundaries: usize,
    scale: Option<Scale>,
}

/// The nearest bag, once it is small.
pub(super) struct Nearest<'a, T> {
    pub(super) items: &'a mut Strip<T>,
    /// The boundary above it, if that is a pivot.
    pub(super) pivot: Option<&'a T>,
    pub(super) is_last: bool,
}

impl<T> Spill<T> {
    pub(super) fn new() -> Self {
        Self {
            bags: alloc::vec![Bag::default()],
            rungs: Vec::new(),
            pivots: Vec::new(),
            inbox: Strip::new(),
            undealt: Vec::new(),
        }
    }

    /// Leaves out the items that wait for a bag.
    pub(super) fn len(&self) -> usize {
        self.pivots.len() + self.bags.iter().map(Bag::len).sum::<usize>()
    }

    pub(super) fn pivot_count(&self) -> usize {
        self.pivots.len()
    }

    /// May miss that all of many bags are empty.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.rungs.is_empty() && self.bags[0].len() == 0 && !self.has_waiting()
    }

    #[inline]
    pub(super) fn has_waiting(&self) -> bool {
        !self.inbox.is_empty() || !self.undealt.is_empty()
    }

    /// Yields every item, in the order of [`empty_into`](Self::empty_into).
    pub(super) fn slices(&self) -> impl Iterator<Item = &[T]> {
        let loose = self
            .undealt
            .iter()
            .map(|block| &**block)
            .chain([&*self.inbox, &self.pivots]);
        loose.chain(self.bags.iter().rev().flat_map(Bag::blocks))
    }

    /// The bag for items that exceed no other here.
    #[inline]
    pub(super) fn nearest_bag(&mut self) -> &mut Bag<T> {
        self.bags.last_mut().expect("there is always a bag")
    }

    /// Takes in items of any size, without comparing.
    #[inline(never)]
    pub(super) fn add_undealt(&mut self, items: Bag<T>, pool: &mut Pool<T>) {
        self.undealt.append(&mut items.into_blocks(pool));
    }

    #[inline]
    fn has_pivot_above_nearest(&self) -> bool {
        self.rungs.last().is_some_and(|rung| rung.scale.is_none())
    }

    /// The nearest bag, which [`narrow`](Self::narrow) has made one block.
    #[inline]
    pub(super) fn nearest(&mut self) -> Nearest<'_, T> {
        let pivot = self
            .pivots
            .last()
            .filter(|_| self.has_pivot_above_nearest());
        let block = self.bags.last_mut().and_then(Bag::only_block);
        Nearest {
            items: block.expect("the bag was narrowed"),
            pivot,
            is_last: self.rungs.is_empty(),
        }
    }

    /// Takes out the nearest bag, and the boundary above it. Returns the pivot too, if that is one.
    #[inline]
    fn pop_nearest(&mut self) -> (Bag<T>, Option<T>) {
        let Some(rung) = self.rungs.last_mut() else {
            return (mem::take(&mut self.bags[0]), None);
        };
        let pivot = rung.scale.is_none().then(|| self.pivots.pop()).flatten();
        rung.boundaries -= 1;
        if rung.boundaries == 0 {
            self.rungs.pop();
        }
        (self.bags.pop().unwrap_or_default(), pivot)
    }

    /// Takes out what [`nearest`](Self::nearest) shows. The block may have no capacity.
    #[inline(never)]
    pub(super) fn take_nearest(&mut self) -> (Strip<T>, Option<T>) {
        let (mut bag, pivot) = self.pop_nearest();
        (
            bag.only_block()
                .map(mem::take)
                .expect("the bag was narrowed"),
            pivot,
        )
    }

    /// Notes that the nearest bag has become `boundaries + 1` bags.
    #[inline(never)]
    fn add_boundaries(&mut self, boundaries: usize, scale: Option<Scale>) {
        match self.rungs.last_mut() {
            Some(rung) if rung.scale.is_none() && scale.is_none() => rung.boundaries += boundaries,
            _ => self.rungs.push(Rung { boundaries, scale }),
        }
    }

    /// In a long last rung, merges neighbouring bags that together hold no more than all the nearer ones.
    ///
    /// Pushes that keep undercutting the pops leave a trail of small bags. After this, sizes double at
    /// least every second bag.
    #[inline]
    fn thin_out(&mut self, pool: &mut Pool<T>) {
        if self
            .rungs
            .last()
            .is_some_and(|rung| rung.boundaries > MAX_PIVOTS)
        {
            self.merge_small_bags(pool);
        }
    }

    #[cold]
    fn merge_small_bags(&mut self, pool: &mut Pool<T>) {
        let Some(rung) = self.rungs.last_mut() else {
            return;
        };
        let (mut bag, mut pivot) = (self.bags.len() - 1, self.pivots.len() - 1);
        let mut nearer = self.bags[bag].len() + 1;
        for _ in 1..rung.boundaries {
            (bag, pivot) = (bag - 1, pivot - 1);
            let len = self.bags[bag].len() + 1;
            if len + self.bags[bag - 1].len() <= nearer {
                let merged = self.bags.remove(bag);
                self.bags[bag - 1].absorb(merged, pool);
                self.bags[bag - 1].push(self.pivots.remove(pivot), pool);
                rung.boundaries -= 1;
            } else {
                nearer += len;
            }
        }
    }

    /// Takes out every item, in one bag, in time proportional to the number of blocks.
    pub(super) fn take_all(&mut self, pool: &mut Pool<T>) -> Bag<T> {
        let mut all = Bag::default();
        while !self.rungs.is_empty() || self.bags[0].len() > 0 {
            let (bag, pivot) = self.pop_nearest();
            all.absorb(bag, pool);
            pivot.into_iter().for_each(|pivot| all.push(pivot, pool));
        }
        for block in self.undealt.drain(..).chain([mem::take(&mut self.inbox)]) {
            pool.drain(block, &mut |item, pool| all.push(item, pool));
        }
        // An empty last bag may still have a block.
        all.absorb(mem::take(&mut self.bags[0]), pool);
        all
    }

    /// Gives up every boundary, at the cost of [`take_all`](Self::take_all).
    #[cold]
    pub(super) fn flatten(&mut self, pool: &mut Pool<T>) {
        *self.nearest_bag() = self.take_all(pool);
    }

    /// Hands the items to `sink` and the blocks to `pool`.
    pub(super) fn empty_into(
        &mut self,
        sink: &mut impl FnMut(T, &mut Pool<T>),
        pool: &mut Pool<T>,
    ) {
        self.undealt
            .drain(..)
            .chain([mem::take(&mut self.inbox)])
            .for_each(|block| pool.drain(block, sink));
        self.pivots.drain(..).for_each(|pivot| sink(pivot, pool));
        self.bags
            .drain(..)
            .rev()
            .for_each(|bag| bag.empty_into(sink, pool));
        self.bags.push(Bag::default());
        self.rungs.clear();
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.bags.shrink_to_fit();
        self.pivots.shrink_to_fit();
        self.undealt.shrink_to_fit();
    }
}
