//! Items in blocks, in the order in which they came.

use alloc::vec::Vec;
use core::mem;

use crate::array::pool::Pool;
use crate::raw::Strip;

#[derive(Clone)]
pub(in crate::array) struct Bag<T> {
    /// The last block. It has no capacity until the first item comes.
    open: Strip<T>,
    /// The blocks before it. None is empty, and few have lost more than a pivot.
    closed: Vec<Strip<T>>,
    closed_len: usize,
    /// Whether the split that made this bag left nearly all of the items in it.
    pub(super) is_stubborn: bool,
}

impl<T> Default for Bag<T> {
    fn default() -> Self {
        Self::of(Strip::new())
    }
}

impl<T> Bag<T> {
    #[inline]
    pub(super) const fn of(block: Strip<T>) -> Self {
        Self {
            open: block,
            closed: Vec::new(),
            closed_len: 0,
            is_stubborn: false,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.closed_len + self.open.len()
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = &[T]> {
        self.closed.iter().chain([&self.open]).map(|block| &**block)
    }

    #[cfg(test)]
    pub(super) fn block_count(&self) -> usize {
        assert!(self.closed.iter().all(|block| !block.is_empty()));
        self.closed.len() + usize::from(self.open.capacity() > 0)
    }

    pub(super) fn last(&self) -> Option<&T> {
        self.open.last().or_else(|| self.closed.last()?.last())
    }

    /// Returns the bag's one block, unless it has several.
    #[inline]
    pub(super) fn only_block(&mut self) -> Option<&mut Strip<T>> {
        self.closed.is_empty().then_some(&mut self.open)
    }

    /// Returns the blocks before the last, whose items may trade places.
    #[inline]
    pub(super) fn closed_blocks(&mut self) -> &mut [Strip<T>] {
        &mut self.closed
    }

    #[inline(always)]
    pub(in crate::array) fn push(&mut self, item: T, pool: &mut Pool<T>) {
        match self.open.room_after() {
            0 => self.push_without_room(Some(item), pool),
            _ => self.open.push_back(item),
        }
    }

    /// Wrapped, the item is stored for this call only on the way here.
    #[cold]
    fn push_without_room(&mut self, item: Option<T>, pool: &mut Pool<T>) {
        match self.open.room_before() {
            0 => self.push_block(pool.take(), pool),
            _ => self.open.slide_to(0),
        }
        item.into_iter().for_each(|item| self.open.push_back(item));
    }

    /// Makes `block` the open one.
    #[inline]
    pub(super) fn push_block(&mut self, block: Strip<T>, pool: &mut Pool<T>) {
        let earlier = mem::replace(&mut self.open, block);
        self.push_closed(earlier, pool);
    }

    /// Moves the last `count` items of `source` here.
    #[inline(never)]
    pub(in crate::array) fn take_from(
        &mut self,
        source: &mut Strip<T>,
        count: usize,
        pool: &mut Pool<T>,
    ) {
        // Turned round, they keep their order as they come off the back.
        let first = source.len() - count;
        source[first..].reverse();
        for item in core::iter::from_fn(|| source.pop_back()).take(count) {
            self.push(item, pool);
        }
    }

    /// Adds a block before the open one.
    #[inline(never)]
    pub(super) fn push_closed(&mut self, block: Strip<T>, pool: &mut Pool<T>) {
        if block.is_empty() {
            return pool.give(block);
        }
        self.closed_len += block.len();
        self.closed.push(block);
    }

    /// Returns the blocks in order. None is empty.
    #[inline(never)]
    pub(super) fn into_blocks(mut self, pool: &mut Pool<T>) -> Vec<Strip<T>> {
        let open = mem::take(&mut self.open);
        self.push_closed(open, pool);
        self.closed
    }

    /// Moves all of `other` here, in time proportional to its number of blocks.
    #[inline(never)]
    pub(super) fn absorb(&mut self, mut other: Self, pool: &mut Pool<T>) {
        self.closed.append(&mut other.closed);
        self.closed_len += other.closed_len;
        pool.drain(other.open, &mut |item, pool| self.push(item, pool));
    }

    /// Hands the items to `sink`, in order, and the blocks to `pool`.
    pub(super) fn empty_into(self, sink: &mut impl FnMut(T, &mut Pool<T>), pool: &mut Pool<T>) {
        for block in self.closed.into_iter().chain([self.open]) {
            pool.drain(block, sink);
        }
    }
}
