//! A queue of blocks: the items of one open list.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

use super::pool::Pool;
use crate::words::Words;

#[derive(Clone)]
pub(super) struct List<T> {
    /// The blocks before `newest`, oldest first. None is empty.
    older: VecDeque<VecDeque<T>>,
    /// A ring, so that a short list runs forever in this one block.
    newest: VecDeque<T>,
}

impl<T> List<T> {
    pub(super) fn new(pool: &mut Pool<T>) -> Self {
        Self {
            older: VecDeque::new(),
            newest: pool.take().into(),
        }
    }

    #[inline]
    pub(super) fn is_one_block(&self) -> bool {
        self.older.is_empty()
    }

    /// Compares as the lengths do, to within a block.
    pub(super) fn rough_len(&self) -> (usize, usize) {
        (self.older.len(), self.newest.len())
    }

    #[inline]
    pub(super) fn first_block(&self) -> &VecDeque<T> {
        self.older.front().unwrap_or(&self.newest)
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = &VecDeque<T>> {
        self.older.iter().chain([&self.newest])
    }

    #[inline]
    pub(super) fn push_back(&mut self, item: T, pool: &mut Pool<T>) {
        if self.newest.len() == self.newest.capacity() {
            self.make_room_at_back(pool);
        }
        self.newest.push_back(item);
    }

    #[cold]
    fn make_room_at_back(&mut self, pool: &mut Pool<T>) {
        match pool.growth(self.newest.capacity()) {
            0 => self
                .older
                .push_back(mem::replace(&mut self.newest, pool.take_next().into())),
            extra => self.newest.reserve_exact(extra),
        }
    }

    /// Copies `items` to the back, last first.
    #[inline]
    pub(super) fn extend_reversed(&mut self, mut items: &[T], words: Words<T>, pool: &mut Pool<T>) {
        while !items.is_empty() {
            if self.newest.len() == self.newest.capacity() {
                self.make_room_at_back(pool);
            }
            let room = self.newest.capacity() - self.newest.len();
            let (later, now) = items.split_at(items.len().saturating_sub(room));
            self.newest
                .extend(now.iter().rev().map(|item| words.copy(item)));
            items = later;
        }
    }

    /// Puts each of `items` in turn at the front.
    pub(super) fn prepend(
        &mut self,
        mut items: impl ExactSizeIterator<Item = T>,
        pool: &mut Pool<T>,
    ) {
        while items.len() > 0 {
            let block = self.older.front_mut().unwrap_or(&mut self.newest);
            match block.capacity() - block.len() {
                0 => match pool.growth(block.capacity()) {
                    0 => self.older.push_front(pool.take_next().into()),
                    extra => block.reserve_exact(extra),
                },
                room => items
                    .by_ref()
                    .take(room)
                    .for_each(|item| block.push_front(item)),
            }
        }
    }

    /// Moves the first `count` items, all in the first block, onto `batch`, greatest first.
    #[inline]
    pub(super) fn move_prefix(
        &mut self,
        count: usize,
        batch: &mut Vec<T>,
        words: Option<Words<T>>,
        pool: &mut Pool<T>,
    ) {
        let block = self.older.front_mut().unwrap_or(&mut self.newest);
        if let Some(words) = words {
            // Copies from slices compile to vector code, and moves out of a ring do not.
            let (first, wrapped) = block.as_slices();
            let from_first = count.min(first.len());
            for part in [&wrapped[..count - from_first], &first[..from_first]] {
                batch.extend(part.iter().rev().map(|item| words.copy(item)));
            }
            block.drain(..count);
        } else {
            batch.extend(block.drain(..count).rev());
        }
        if block.is_empty()
            && let Some(drained) = self.older.pop_front()
        {
            pool.give(drained.into());
        }
    }

    /// Hands the items to `sink` and the blocks to `pool`.
    pub(super) fn empty_into(self, sink: &mut impl FnMut(T), pool: &mut Pool<T>) {
        for mut block in self.older.into_iter().chain([self.newest]) {
            block.drain(..).for_each(&mut *sink);
            pool.give(block.into());
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.older.shrink_to_fit();
        self.older.iter_mut().for_each(VecDeque::shrink_to_fit);
        self.newest.shrink_to_fit();
    }
}
