//! The sorted lists that absorb presorted pushes.

mod gate;
mod list;

use alloc::vec::Vec;
use core::{mem, slice};

use super::pool::Pool;
use super::tuning::{MAX_LISTS, NEAR};
use crate::Order;
use crate::order::boundary;
use crate::raw::Strip;
pub(super) use gate::Gate;
use list::List;

/// The first is the *main* list, which also takes items that are a little late.
#[derive(Clone)]
pub(super) struct OpenLists<T> {
    /// The last item of each list, greatest first: side by side, so that a push searches one array.
    tails: Vec<T>,
    /// The other items of each list.
    bodies: Vec<List<T>>,
}

/// How many items each list gives to a batch, its tail included.
pub(super) struct Shares {
    each: [u16; MAX_LISTS],
    total: usize,
}

impl Shares {
    pub(super) fn total(&self) -> usize {
        self.total
    }
}

impl<T> OpenLists<T> {
    pub(super) const fn new() -> Self {
        Self {
            tails: Vec::new(),
            bodies: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.tails.len()
    }

    /// Yields the list at `index`, least first.
    pub(super) fn slices(&self, index: usize) -> impl Iterator<Item = &[T]> {
        (self.bodies[index].blocks()).chain([slice::from_ref(&self.tails[index])])
    }

    pub(super) fn block_count(&self, index: usize) -> usize {
        self.bodies[index].block_count()
    }

    /// Whether `item` fits the end of the main list, or there are no lists yet.
    #[inline(always)]
    pub(super) fn continues_main(&self, item: &T, order: &impl Order<T>) -> bool {
        self.tails
            .first()
            .is_none_or(|tail| !order.less(item, tail))
    }

    /// For an `item` that is less than the main list's tail: how many more items it has to go back
    /// past, if those are few.
    #[inline(always)]
    pub(super) fn steps_back(&self, item: &T, order: &impl Order<T>) -> Option<usize> {
        let block = self.bodies.first()?.last_block();
        let (farthest, nearer) = block[block.len().saturating_sub(NEAR)..].split_first()?;
        let passed = nearer
            .iter()
            .rev()
            .take_while(|other| order.less(item, other));
        (!order.less(item, farthest)).then(|| passed.count())
    }

    /// Puts `item` where [`steps_back`](Self::steps_back) said.
    #[inline(always)]
    pub(super) fn insert_late(&mut self, steps: usize, item: T, pool: &mut Pool<T>) {
        self.bodies[0].insert_near_back(steps, item, pool);
    }

    /// Returns the list after the first whose tail fits `item` best, or `count()` if it fits none.
    #[inline(always)]
    pub(super) fn best_fit(&self, item: &T, order: &impl Order<T>) -> usize {
        let others = &self.tails[1..];
        1 + boundary(others.len(), |at| order.less(item, &others[at]))
    }

    /// Appends `item` to the list at `index`, or starts a list if `index` is `count()`.
    #[inline(always)]
    pub(super) fn push(&mut self, index: usize, item: T, pool: &mut Pool<T>) {
        match (self.tails.get_mut(index), self.bodies.get_mut(index)) {
            (Some(tail), Some(body)) => body.push_back(mem::replace(tail, item), pool),
            _ => self.start(item, pool),
        }
    }

    #[cold]
    fn start(&mut self, item: T, pool: &mut Pool<T>) {
        self.tails.push(item);
        self.bodies.push(List::new(pool));
    }

    /// Takes in the last `count` items of `source`, which are sorted and exceed no item of any list.
    pub(super) fn prepend(&mut self, source: &mut Strip<T>, mut count: usize, pool: &mut Pool<T>) {
        if self.tails.is_empty()
            && count > 0
            && let Some(greatest) = source.pop_back()
        {
            self.start(greatest, pool);
            count -= 1;
        }
        if let Some(main) = self.bodies.first_mut() {
            main.prepend(source, count, pool);
        }
    }

    /// The items at the start of a list that one batch may take, not counting its tail.
    #[inline]
    fn window(body: &List<T>, step: usize) -> &[T] {
        let block = body.first_block();
        &block[..block.len().min(step)]
    }

    /// Finds the *leader*: the list whose window of `step` items ends lowest, and that last item.
    ///
    /// Nothing beyond any window is less than that item. Lists that fit one window whole set no limit.
    #[inline]
    pub(super) fn leader(&self, step: usize, order: &impl Order<T>) -> Option<(usize, &T)> {
        let mut leader: Option<(usize, &T)> = None;
        for (index, body) in self.bodies.iter().enumerate() {
            let window = Self::window(body, step);
            if (window.len() == step || body.block_count() > 1)
                && let Some(last) = window.last()
                && leader.is_none_or(|(_, limit)| order.less(last, limit))
            {
                leader = Some((index, last));
            }
        }
        leader
    }

    /// Counts the leader's whole window, and what the other lists hold below `limit`.
    #[inline(never)]
    pub(super) fn shares(
        &self,
        step: usize,
        leader: Option<usize>,
        limit: Option<&T>,
        order: &impl Order<T>,
    ) -> Shares {
        let is_due = |item: &T| limit.is_none_or(|limit| order.less(item, limit));
        let mut shares = Shares {
            each: [0; MAX_LISTS],
            total: 0,
        };
        for (index, (body, tail)) in self.bodies.iter().zip(&self.tails).enumerate() {
            let window = Self::window(body, step);
            let share = if leader == Some(index) {
                window.len()
            } else if !is_due(window.first().unwrap_or(tail)) {
                0
            } else if window.len() < step && body.block_count() == 1 && is_due(tail) {
                window.len() + 1
            } else {
                boundary(window.len(), |at| is_due(&window[at]))
            };
            shares.each[index] = share as u16;
            shares.total += share;
        }
        shares
    }

    /// Moves the shares to the back of `batch`, without comparing. The largest goes first, and its
    /// length is returned.
    #[inline]
    pub(super) fn move_shares(
        &mut self,
        shares: &mut Shares,
        batch: &mut Strip<T>,
        pool: &mut Pool<T>,
    ) -> usize {
        let shares = &mut shares.each[..self.count()];
        let Some(largest) = (0..shares.len()).max_by_key(|&index| shares[index]) else {
            return 0;
        };
        let run = usize::from(mem::take(&mut shares[largest]));
        let mut rest = shares.len();
        if self.move_share(largest, run, batch, pool) {
            shares.copy_within(largest + 1.., largest);
            rest -= 1;
        }
        // Backwards, because a list that is used up leaves the array.
        for index in (0..rest).rev() {
            if shares[index] > 0 {
                self.move_share(index, shares[index].into(), batch, pool);
            }
        }
        run
    }

    /// Returns whether that used the list up.
    fn move_share(
        &mut self,
        index: usize,
        share: usize,
        batch: &mut Strip<T>,
        pool: &mut Pool<T>,
    ) -> bool {
        let used_up = share > self.bodies[index].first_block().len();
        self.bodies[index].move_prefix(share - usize::from(used_up), batch, pool);
        if used_up {
            let (block, tail) = self.remove(index);
            batch.push_back(tail);
            pool.give(block);
        }
        used_up
    }

    /// Takes out the main list's first block, unless it is the only one.
    #[inline]
    pub(super) fn take_main_block(&mut self) -> Option<Strip<T>> {
        self.bodies.first_mut()?.take_older_block()
    }

    /// Takes out a list of one block, and returns that and the tail.
    #[inline(never)]
    fn remove(&mut self, index: usize) -> (Strip<T>, T) {
        (
            self.bodies.remove(index).into_last_block(),
            self.tails.remove(index),
        )
    }

    /// Takes the list at `index` apart, handing its items to `sink`, least first.
    pub(super) fn dissolve(
        &mut self,
        index: usize,
        sink: &mut impl FnMut(T, &mut Pool<T>),
        pool: &mut Pool<T>,
    ) {
        while let Some(block) = self.bodies[index].take_older_block() {
            pool.drain(block, sink);
        }
        let (block, tail) = self.remove(index);
        pool.drain(block, sink);
        sink(tail, pool);
    }

    /// Takes over the lists of `other`. Past the limit, the shortest are taken apart into `overflow`.
    pub(super) fn append(
        &mut self,
        other: &mut Self,
        overflow: &mut impl FnMut(T, &mut Pool<T>),
        pool: &mut Pool<T>,
    ) {
        self.tails.append(&mut other.tails);
        self.bodies.append(&mut other.bodies);
        while self.count() > MAX_LISTS
            && let Some(shortest) = (0..self.count()).min_by_key(|&index| self.block_count(index))
        {
            self.dissolve(shortest, overflow, pool);
        }
    }

    /// Restores the order of the tails. Out of order they give poorer fits, but never wrong ones.
    pub(super) fn order_by_tails(&mut self, order: &impl Order<T>) {
        for next in 1..self.count() {
            let at = boundary(next, |at| order.less(&self.tails[next], &self.tails[at]));
            self.tails[at..=next].rotate_right(1);
            self.bodies[at..=next].rotate_right(1);
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.tails.shrink_to_fit();
        self.bodies.shrink_to_fit();
        self.bodies.iter_mut().for_each(List::shrink_to_fit);
    }
}
