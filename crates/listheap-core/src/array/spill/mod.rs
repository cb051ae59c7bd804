//! The items that fit no list: a distribution sort that goes only as far as the pops require.
//!
//! The items are in a stack of unsorted bags, the *nearest* last. No item exceeds any in an earlier bag.
//! Between two bags is a *boundary*: a step of a rank scale, or a pivot. A *rung* is a stretch of
//! boundaries of one kind. `split` divides the nearest bag, and so adds boundaries.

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

/// The most pivots in a rung before it merges some bags. Splitting any real number of items makes fewer.
const MAX_PIVOTS: usize = 128;

#[derive(Clone)]
pub(super) struct Spill<T> {
    /// One more than the boundaries.
    pub(super) bags: Vec<Chain<T>>,
    /// Farthest first. None is empty.
    rungs: Vec<Rung>,
    /// The boundaries of all rungs without a scale, greatest first.
    pub(super) pivots: Vec<T>,
    /// The items that have yet to find their bags.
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
            bags: alloc::vec![Chain::default()],
            rungs: Vec::new(),
            pivots: Vec::new(),
            waiting: Chain::default(),
        }
    }

    /// Leaves out the items that wait, and may miss that all of many bags are empty.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.rungs.is_empty() && self.bags[0].is_empty()
    }

    #[inline]
    pub(super) fn nearest_bag(&mut self) -> &mut Chain<T> {
        self.bags.last_mut().expect("there is always a bag")
    }

    /// After [`sort_nearest`](Self::sort_nearest): the nearest bag's items, and unless that is the only
    /// bag, an item that lies between them and all the others.
    #[inline]
    pub(super) fn nearest(&self) -> (&[T], Option<&T>) {
        let items = &*self.bags[self.bags.len() - 1].open;
        let end = |rung: &Rung| rung.scale.map_or(self.pivots.last(), |_| items.last());
        (items, self.rungs.last().and_then(end))
    }

    /// Takes out the nearest bag, which is one block or none, and the boundary above it. Returns the
    /// pivot too, if that is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_nearest(&mut self) -> (Strip<T>, Option<T>) {
        let block = mem::take(&mut self.nearest_bag().open);
        let Some(rung) = self.rungs.last_mut() else {
            self.bags[0].is_stubborn = false;
            return (block, None);
        };
        let pivot = rung.scale.is_none().then(|| self.pivots.pop()).flatten();
        rung.boundaries -= 1;
        if rung.boundaries == 0 {
            self.rungs.pop();
        }
        self.bags.pop();
        (block, pivot)
    }

    /// Adds `boundaries` and as many empty bags. Returns the index of the bag that was nearest.
    #[inline(never)]
    fn add_bags(&mut self, boundaries: usize, scale: Option<Scale>) -> usize {
        match self.rungs.last_mut() {
            Some(rung) if rung.scale.is_none() && scale.is_none() => rung.boundaries += boundaries,
            _ => self.rungs.push(Rung { boundaries, scale }),
        }
        let first = self.bags.len() - 1;
        self.bags
            .resize_with(first + 1 + boundaries, Chain::default);
        first
    }

    /// In the last rung, merges neighbouring bags that together hold no more than all the nearer ones.
    ///
    /// Pushes that keep undercutting the pops leave a trail of small bags. After this, sizes double at
    /// least every second bag.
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
                let mut merged = self.bags.remove(bag);
                self.bags[bag - 1].absorb(&mut merged, pool);
                self.bags[bag - 1].push(self.pivots.remove(pivot), pool);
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
        while let [all, .., nearest] = &mut self.bags[..] {
            all.absorb(nearest, pool);
            self.bags.pop();
        }
        while let Some(pivot) = self.pivots.pop() {
            self.bags[0].push(pivot, pool);
        }
        self.bags[0].is_stubborn = false;
        self.rungs.clear();
    }
}
