//! A queue of blocks. The inbox, each list and each bucket is one.

use alloc::collections::VecDeque;
use core::mem;

use super::policy::sizes::NEAR;
use super::pool::Pool;
use crate::raw::Strip;

#[derive(Clone)]
pub(super) struct Chain<T> {
    /// The last block. It has no capacity until an item comes.
    pub(super) open: Strip<T>,
    /// The blocks before it. Only the first can be empty, and only while it is being dealt.
    closed: VecDeque<Strip<T>>,
    /// For a bucket: whether the split that made it was so uneven that nearly all of the items are in it.
    pub(super) is_from_uneven_split: bool,
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Self::of(Strip::new())
    }
}

impl<T> Chain<T> {
    #[inline]
    pub(super) const fn of(block: Strip<T>) -> Self {
        Self {
            open: block,
            closed: VecDeque::new(),
            is_from_uneven_split: false,
        }
    }

    /// Takes a step for each block.
    #[inline(never)]
    pub(super) fn len(&self) -> usize {
        self.blocks().map(<[T]>::len).sum()
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.open.is_empty() && self.closed.is_empty()
    }

    #[inline]
    pub(super) fn block_count(&self) -> usize {
        self.closed.len() + 1
    }

    /// Returns the open block for any `index` past the others.
    #[inline]
    pub(super) fn block(&self, index: usize) -> &[T] {
        self.closed.get(index).unwrap_or(&self.open)
    }

    #[inline]
    pub(super) fn blocks(&self) -> impl Iterator<Item = &[T]> {
        (0..self.block_count()).map(|index| self.block(index))
    }

    #[inline]
    pub(super) fn first_block(&mut self) -> &mut Strip<T> {
        self.closed.front_mut().unwrap_or(&mut self.open)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: T, pool: &mut Pool<T>) {
        match self.open.room_after() {
            0 => self.push_without_room(Some(item), pool),
            _ => self.open.push_back(item),
        }
    }

    /// The `Option` lets the caller keep the item in registers unless it makes this call.
    #[cold]
    #[inline(never)]
    fn push_without_room(&mut self, item: Option<T>, pool: &mut Pool<T>) {
        if self.open.capacity() == 0 {
            self.open = pool.take();
        } else {
            self.make_room(0, pool);
        }
        item.into_iter().for_each(|item| self.open.push_back(item));
    }

    /// Makes room at the back, with the last `carried` items in the same block. A short chain slides
    /// within its one block.
    #[inline(never)]
    pub(super) fn make_room(&mut self, carried: usize, pool: &mut Pool<T>) {
        if self.open.room_before() > self.open.capacity() / 4 {
            return self.open.slide_to(0);
        }
        let (mut next, carried) = (pool.take(), carried.min(self.open.len()));
        next.slide_to(carried);
        self.open.move_last(carried, &mut next);
        self.open_with(next, pool);
    }

    #[inline]
    fn open_with(&mut self, block: Strip<T>, pool: &mut Pool<T>) {
        match mem::replace(&mut self.open, block) {
            earlier if earlier.is_empty() => pool.give(earlier),
            earlier => self.closed.push_back(earlier),
        }
    }

    /// Adds a block at the back, or just its items if they fit the last. So blocks average half full.
    #[inline]
    pub(super) fn push_block(&mut self, mut block: Strip<T>, pool: &mut Pool<T>) {
        if block.len() > self.open.capacity() - self.open.len() {
            return self.open_with(block, pool);
        }
        self.open.slide_to(0);
        block.move_first(block.len(), &mut self.open);
        pool.give(block);
    }

    /// Takes out the first block, which may have no items and no capacity.
    #[inline]
    pub(super) fn pop_block(&mut self) -> Strip<T> {
        (self.closed.pop_front()).unwrap_or_else(|| mem::take(&mut self.open))
    }

    pub(super) fn pop_front(&mut self, pool: &mut Pool<T>) -> Option<T> {
        let item = self.first_block().pop_front();
        if self.first_block().is_empty() {
            pool.give(self.pop_block());
        }
        item
    }

    /// Moves the blocks of `other` to the back.
    #[inline(never)]
    pub(super) fn absorb(&mut self, other: &mut Self, pool: &mut Pool<T>) {
        for _ in 0..other.block_count() {
            self.push_block(other.pop_block(), pool);
        }
    }

    /// Moves the first `count` items of `source` to the back.
    #[inline(never)]
    pub(super) fn append(&mut self, source: &mut Strip<T>, mut count: usize, pool: &mut Pool<T>) {
        while count > 0 {
            if self.open.room_after() == 0 {
                self.make_room(NEAR, pool);
            }
            let part = count.min(self.open.room_after());
            source.move_first(part, &mut self.open);
            count -= part;
        }
    }

    /// Moves the last `count` items of `source` to the front.
    #[inline(never)]
    pub(super) fn prepend(&mut self, source: &mut Strip<T>, mut count: usize, pool: &mut Pool<T>) {
        while count > 0 {
            let block = self.first_block();
            match block.capacity() - block.len() {
                0 if block.is_empty() => *block = pool.take(),
                0 => self.closed.push_front(pool.take()),
                room => {
                    block.slide_to(room);
                    source.move_last(count.min(room), block);
                    count -= count.min(room);
                }
            }
        }
    }

    /// Moves the first `count` items to the back of `target`. Panics without the room.
    #[inline(never)]
    pub(super) fn move_first(
        &mut self,
        mut count: usize,
        target: &mut Strip<T>,
        pool: &mut Pool<T>,
    ) {
        while count > 0 && !self.is_empty() {
            let block = self.first_block();
            let part = count.min(block.len());
            block.move_first(part, target);
            count -= part;
            if block.is_empty() {
                pool.give(self.pop_block());
            }
        }
    }

    #[cfg(test)]
    pub(super) fn capacity(&self) -> usize {
        self.closed
            .iter()
            .chain([&self.open])
            .map(Strip::capacity)
            .sum()
    }

    /// Swaps an item of the first block with one of any block but the open one.
    #[inline]
    pub(super) fn swap_with_first(&mut self, index: usize, (block, at): (usize, usize)) {
        let mut blocks = self.closed.iter_mut();
        match (
            blocks.next(),
            block.checked_sub(1).and_then(|skipped| blocks.nth(skipped)),
        ) {
            (Some(first), Some(other)) => mem::swap(&mut first[index], &mut other[at]),
            (first, _) => first.into_iter().for_each(|first| first.swap(index, at)),
        }
    }

    /// Returns the blocks side by side, none of them empty. They may trade places.
    pub(super) fn line_up(&mut self, pool: &mut Pool<T>) -> &mut [Strip<T>] {
        let mut old = mem::take(self);
        self.absorb(&mut old, pool);
        self.open_with(Strip::new(), pool);
        self.closed.as_mut_slices().0
    }

    pub(super) fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Strip<T>> {
        self.closed.iter_mut().chain([&mut self.open])
    }

    /// Whether it returns or panics, [`tidy`](Self::tidy) has to follow.
    pub(super) fn retain(&mut self, keep: &mut impl FnMut(&T) -> bool) {
        self.blocks_mut().for_each(|block| block.retain(keep));
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.closed.shrink_to_fit();
    }

    /// Joins the blocks that fit in one.
    pub(super) fn tidy(&mut self, pool: &mut Pool<T>) {
        if !self.closed.is_empty() || self.open.is_empty() {
            let last = mem::take(&mut self.open);
            for _ in 0..self.closed.len() {
                let block = self.pop_block();
                self.push_block(block, pool);
            }
            self.push_block(last, pool);
        }
    }
}
