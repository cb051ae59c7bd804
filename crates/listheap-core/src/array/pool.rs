//! The blocks that hold the backlog's items, and their recycling.
//!
//! Storage that grows by blocks never copies to grow, and a block that one list has drained is
//! still in cache when another fills it.
//!
//! A pool has small blocks and full-sized ones. Which it hands out depends on how many of each are in use, and
//! never on which happen to be spare.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use super::policy::sizes::{MIN_FULL_BLOCKS, block_len, small_block_len, takes_small_block};
use crate::raw::Strip;

pub(super) struct Pool<T> {
    small: Shelf<T>,
    full: Shelf<T>,
    pub(super) max_small_blocks: usize,
}

/// The blocks of one size.
struct Shelf<T> {
    block_len: usize,
    spare: Vec<Strip<T>>,
    in_use: usize,
}

impl<T> Shelf<T> {
    const fn new(block_len: usize, in_use: usize) -> Self {
        Self {
            block_len,
            spare: Vec::new(),
            in_use,
        }
    }

    fn block_count(&self) -> usize {
        self.in_use + self.spare.len()
    }

    #[cold]
    #[inline(never)]
    fn allocate(&self) -> Strip<T> {
        Vec::with_capacity(self.block_len).into()
    }

    fn try_add(&mut self, blocks: usize) -> Result<(), TryReserveError> {
        self.spare.try_reserve(blocks)?;
        for _ in 0..blocks {
            let mut block = Vec::new();
            block.try_reserve_exact(self.block_len)?;
            self.spare.push(block.into());
        }
        Ok(())
    }

    /// Frees up to so many spare `blocks`, and returns the room that they had.
    fn free(&mut self, blocks: usize) -> usize {
        let freed = self.spare.len().min(blocks);
        self.spare.truncate(self.spare.len() - freed);
        freed * self.block_len
    }
}

impl<T> Pool<T> {
    pub(super) const fn new() -> Self {
        Self {
            small: Shelf::new(small_block_len::<T>(), 0),
            full: Shelf::new(block_len::<T>(), 0),
            max_small_blocks: 0,
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.small.block_count() * self.small.block_len
            + self.full.block_count() * self.full.block_len
    }

    pub(super) fn capacity_in_use(&self) -> usize {
        self.small.in_use * self.small.block_len + self.full.in_use * self.full.block_len
    }

    /// Returns an empty block, with its room at the back.
    #[inline]
    pub(super) fn take(&mut self) -> Strip<T> {
        let is_small =
            takes_small_block(self.small.in_use, self.full.in_use, self.max_small_blocks);
        let shelf = if is_small {
            &mut self.small
        } else {
            &mut self.full
        };
        shelf.in_use += 1;
        shelf.spare.pop().unwrap_or_else(|| shelf.allocate())
    }

    /// Takes back an empty block. A chain that has no block gives a strip of no capacity instead.
    #[inline]
    pub(super) fn give(&mut self, mut block: Strip<T>) {
        debug_assert!(block.is_empty());
        let shelf = match block.capacity() {
            0 => return,
            capacity if capacity < block_len::<T>() => &mut self.small,
            _ => &mut self.full,
        };
        block.slide_to(0);
        shelf.in_use -= 1;
        shelf.spare.push(block);
    }

    /// Adds spare blocks for at least `additional` items.
    #[inline(never)]
    pub(super) fn try_add(&mut self, additional: usize) -> Result<(), TryReserveError> {
        // A system that overcommits grants small blocks until it dies, but refuses one absurd request.
        let mut probe = Vec::<T>::new();
        probe.try_reserve_exact(additional)?;
        drop(core::hint::black_box(probe));

        let first = MIN_FULL_BLOCKS.saturating_sub(self.full.block_count());
        let first = first.min(additional.div_ceil(self.full.block_len));
        self.full.try_add(first)?;
        let additional = additional.saturating_sub(first * self.full.block_len);
        // The first blocks use up part of the budget for small ones.
        let missing =
            (self.max_small_blocks).saturating_sub(2 * MIN_FULL_BLOCKS + self.small.block_count());
        let small = missing.min(additional.div_ceil(self.small.block_len));
        self.small.try_add(small)?;
        let rest = additional.saturating_sub(small * self.small.block_len);
        self.full.try_add(rest.div_ceil(self.full.block_len))
    }

    /// Frees spare blocks with room for up to `excess` items, and returns the room that they had.
    pub(super) fn shrink_by(&mut self, excess: usize) -> usize {
        let freed = self.full.free(excess / self.full.block_len);
        freed + self.small.free((excess - freed) / self.small.block_len)
    }

    /// Frees what the lists of spare blocks have left over.
    pub(super) fn shrink_spare_lists(&mut self) {
        self.small.spare.shrink_to_fit();
        self.full.spare.shrink_to_fit();
    }

    /// Frees a spare block for each that `other` has in use.
    pub(super) fn make_way_for(&mut self, other: &Self) {
        self.small.free(other.small.in_use);
        self.full.free(other.full.in_use);
    }

    /// Takes over the spare blocks of `other`.
    pub(super) fn absorb(&mut self, mut other: Self) {
        self.small.spare.append(&mut other.small.spare);
        self.full.spare.append(&mut other.full.spare);
    }
}

/// For a clone of the heap, which has the blocks in use and no others.
impl<T> Clone for Pool<T> {
    fn clone(&self) -> Self {
        let [small, full] =
            [&self.small, &self.full].map(|shelf| Shelf::new(shelf.block_len, shelf.in_use));
        Self {
            small,
            full,
            ..*self
        }
    }
}
