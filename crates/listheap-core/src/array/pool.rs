//! The blocks that hold the items behind the front, and their recycling.
//!
//! Storage that grows by blocks never copies to grow, and a block that one list has drained is
//! still in cache when another fills it.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use super::tuning::{block_len, small_block_len};
use crate::raw::Strip;

/// With room for this many items, the blocks that are partly empty no longer matter.
const MAX_FRUGAL: usize = 8192;

pub(super) struct Pool<T> {
    spare: Vec<Strip<T>>,
    /// The room in all blocks, spare or in a chain.
    capacity: usize,
    /// Whether new blocks are small ones.
    pub(super) is_frugal: bool,
}

impl<T> Pool<T> {
    pub(super) const fn new() -> Self {
        Self {
            spare: Vec::new(),
            capacity: 0,
            is_frugal: false,
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }

    pub(super) fn spare_capacity(&self) -> usize {
        self.spare.iter().map(Strip::capacity).sum()
    }

    fn new_block_len(&self) -> usize {
        match self.is_frugal && self.capacity < MAX_FRUGAL {
            true => small_block_len::<T>(),
            false => block_len::<T>(),
        }
    }

    /// Returns an empty block, with its room at the back.
    #[inline]
    pub(super) fn take(&mut self) -> Strip<T> {
        self.spare.pop().unwrap_or_else(|| self.allocate())
    }

    #[cold]
    #[inline(never)]
    fn allocate(&mut self) -> Strip<T> {
        let block = Vec::with_capacity(self.new_block_len());
        self.capacity += block.capacity();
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

        let wanted = self.capacity + additional;
        while self.capacity < wanted {
            let mut block = Vec::new();
            block.try_reserve_exact(self.new_block_len())?;
            self.spare.try_reserve(1)?;
            self.capacity += block.capacity();
            self.spare.push(block.into());
        }
        Ok(())
    }

    /// Frees spare blocks with room for up to `excess` items.
    pub(super) fn shrink_by(&mut self, excess: usize) {
        let least = self.capacity.saturating_sub(excess);
        while let Some(block) = self
            .spare
            .pop_if(|block| self.capacity - block.capacity() >= least)
        {
            self.capacity -= block.capacity();
        }
        self.spare.shrink_to_fit();
    }
}

/// For a clone of the heap, which has the blocks in use and no others.
impl<T> Clone for Pool<T> {
    fn clone(&self) -> Self {
        Self {
            spare: Vec::new(),
            capacity: self.capacity - self.spare_capacity(),
            ..*self
        }
    }
}
