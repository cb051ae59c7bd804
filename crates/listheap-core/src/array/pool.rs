//! The blocks that hold the items behind the front, and their recycling.
//!
//! Storage that grows by blocks never copies to grow, and a block that one list has drained is
//! still in cache when another fills it. All blocks of a pool have one size, so it makes no difference
//! to the heap whether it gets a new block or a recycled one.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use crate::raw::Strip;

pub(super) struct Pool<T> {
    spare: Vec<Strip<T>>,
    /// The number of all blocks, spare or in a chain.
    blocks: usize,
    block_len: usize,
}

impl<T> Pool<T> {
    pub(super) const fn new(block_len: usize) -> Self {
        Self {
            spare: Vec::new(),
            blocks: 0,
            block_len,
        }
    }

    pub(super) fn block_len(&self) -> usize {
        self.block_len
    }

    pub(super) fn capacity(&self) -> usize {
        self.blocks * self.block_len
    }

    pub(super) fn capacity_in_use(&self) -> usize {
        (self.blocks - self.spare.len()) * self.block_len
    }

    /// Returns an empty block, with its room at the back.
    #[inline]
    pub(super) fn take(&mut self) -> Strip<T> {
        self.spare.pop().unwrap_or_else(|| self.allocate())
    }

    #[cold]
    #[inline(never)]
    fn allocate(&mut self) -> Strip<T> {
        let block = Vec::with_capacity(self.block_len);
        self.blocks += 1;
        block.into()
    }

    /// Takes back an empty block. A chain that has no block gives a strip of no capacity instead.
    #[inline]
    pub(super) fn give(&mut self, mut block: Strip<T>) {
        debug_assert!(block.is_empty());
        if block.capacity() > 0 {
            block.slide_to(0);
            self.spare.push(block);
        }
    }

    /// Adds spare blocks for at least `additional` items.
    #[inline(never)]
    pub(super) fn try_add(&mut self, additional: usize) -> Result<(), TryReserveError> {
        // A system that overcommits grants small blocks until it dies, but refuses one absurd request.
        let mut probe = Vec::<T>::new();
        probe.try_reserve_exact(additional)?;
        drop(core::hint::black_box(probe));

        for _ in 0..additional.div_ceil(self.block_len) {
            let mut block = Vec::new();
            block.try_reserve_exact(self.block_len)?;
            self.spare.try_reserve(1)?;
            self.blocks += 1;
            self.spare.push(block.into());
        }
        Ok(())
    }

    /// Frees spare blocks with room for up to `excess` items, and returns the room that they had.
    pub(super) fn shrink_by(&mut self, excess: usize) -> usize {
        let freed = self.spare.len().min(excess / self.block_len);
        self.spare.truncate(self.spare.len() - freed);
        self.blocks -= freed;
        freed * self.block_len
    }

    /// Frees what the list of spare blocks has left over.
    pub(super) fn shrink_spare_list(&mut self) {
        self.spare.shrink_to_fit();
    }

    /// Takes over the room of the spare blocks of `other`.
    pub(super) fn absorb(&mut self, mut other: Self) {
        if other.block_len == self.block_len {
            self.blocks += other.spare.len();
            self.spare.append(&mut other.spare);
        } else {
            let room = other.spare.len() * other.block_len;
            drop(other);
            let _ = self.try_add(room);
        }
    }
}

/// For a clone of the heap, which has the blocks in use and no others.
impl<T> Clone for Pool<T> {
    fn clone(&self) -> Self {
        Self {
            spare: Vec::new(),
            blocks: self.blocks - self.spare.len(),
            ..*self
        }
    }
}
