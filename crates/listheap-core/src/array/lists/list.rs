//! A queue of blocks: the items of one open list, least first.

use alloc::collections::VecDeque;
use core::mem;

use crate::array::pool::Pool;
use crate::array::tuning::{NEAR, block_len};
use crate::raw::Strip;

#[derive(Clone)]
pub(super) struct List<T> {
    /// The blocks before `newest`, oldest first. None is empty.
    older: VecDeque<Strip<T>>,
    newest: Strip<T>,
}

impl<T> List<T> {
    pub(super) fn new(pool: &mut Pool<T>) -> Self {
        Self {
            older: VecDeque::new(),
            newest: pool.take(),
        }
    }

    #[inline]
    pub(super) fn block_count(&self) -> usize {
        self.older.len() + 1
    }

    #[inline]
    pub(super) fn first_block(&self) -> &[T] {
        self.older.front().unwrap_or(&self.newest)
    }

    #[inline(always)]
    pub(super) fn last_block(&self) -> &[T] {
        &self.newest
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = &[T]> {
        self.older
            .iter()
            .chain([&self.newest])
            .map(|block| &**block)
    }

    #[inline(always)]
    pub(super) fn push_back(&mut self, item: T, pool: &mut Pool<T>) {
        if self.newest.room_after() == 0 {
            self.make_room_at_back(pool);
        }
        self.newest.push_back(item);
    }

    /// Puts `item` before the last `steps` items, which are at most `NEAR` and in the last block.
    #[inline]
    pub(super) fn insert_near_back(&mut self, steps: usize, item: T, pool: &mut Pool<T>) {
        if self.newest.room_after() == 0 {
            self.make_room_at_back(pool);
        }
        self.newest
            .insert_shifting_back(self.newest.len() - steps, item);
    }

    /// A short list slides within its one block. A new block takes the last items along, so that a late
    /// item finds them together.
    #[cold]
    fn make_room_at_back(&mut self, pool: &mut Pool<T>) {
        if self.newest.len() <= block_len::<T>() / 2 {
            return self.newest.slide_to(0);
        }
        let mut next = pool.take();
        next.slide_to(NEAR);
        self.newest.move_last(NEAR, &mut next);
        self.older.push_back(mem::replace(&mut self.newest, next));
    }

    /// Moves the last `count` items of `source` to the front.
    pub(super) fn prepend(&mut self, source: &mut Strip<T>, mut count: usize, pool: &mut Pool<T>) {
        while count > 0 {
            let block = self.older.front_mut().unwrap_or(&mut self.newest);
            let room = block.capacity() - block.len();
            if room == 0 {
                self.older.push_front(pool.take());
                continue;
            }
            block.slide_to(room);
            source.move_last(count.min(room), block);
            count -= count.min(room);
        }
    }

    /// Moves the first `count` items, all in the first block, to the back of `batch`.
    #[inline]
    pub(super) fn move_prefix(&mut self, count: usize, batch: &mut Strip<T>, pool: &mut Pool<T>) {
        let block = self.older.front_mut().unwrap_or(&mut self.newest);
        block.move_first(count, batch);
        if block.is_empty()
            && let Some(drained) = self.older.pop_front()
        {
            pool.give(drained);
        }
    }

    /// Takes the first block out, unless it is the only one.
    #[inline]
    pub(super) fn take_older_block(&mut self) -> Option<Strip<T>> {
        self.older.pop_front()
    }

    pub(super) fn into_last_block(self) -> Strip<T> {
        debug_assert!(self.older.is_empty());
        self.newest
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.older.shrink_to_fit();
    }
}
