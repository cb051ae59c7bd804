//! The blocks that hold the items behind the front, and their recycling.
//!
//! Storage that grows by blocks never copies to grow, and a block that one list has drained is
//! still in cache when another fills it.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use super::tuning::block_len;

pub(super) struct Pool<T> {
    /// Empty blocks. A block's capacity is `block_len` or, until it first fills up, less.
    spare: Vec<Vec<T>>,
    /// The capacity of all blocks, spare or in use.
    capacity: usize,
}

impl<T> Pool<T> {
    /// A pool without spare blocks, for a heap whose blocks in use add up to `capacity`.
    pub(super) const fn new(capacity: usize) -> Self {
        Self {
            spare: Vec::new(),
            capacity,
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }

    /// Returns an empty block, of no capacity if none is spare: a small heap stays small.
    #[inline]
    pub(super) fn take(&mut self) -> Vec<T> {
        self.spare.pop().unwrap_or_default()
    }

    /// Returns an empty block with room, for a container that has filled one already.
    pub(super) fn take_next(&mut self) -> Vec<T> {
        self.spare.pop().unwrap_or_else(|| {
            self.capacity += block_len::<T>();
            Vec::with_capacity(block_len::<T>())
        })
    }

    #[inline]
    pub(super) fn give(&mut self, block: Vec<T>) {
        debug_assert!(block.is_empty());
        if block.capacity() > 0 {
            self.spare.push(block);
        }
    }

    /// Books the growth of a full block of `capacity`, and returns how many places to add.
    /// None, once the block has its full size.
    pub(super) fn growth(&mut self, capacity: usize) -> usize {
        let extra = capacity
            .max(8)
            .min(block_len::<T>().saturating_sub(capacity));
        self.capacity += extra;
        extra
    }

    /// Takes over the spare blocks of `other`, and the account of those in use.
    pub(super) fn absorb(&mut self, other: &mut Self) {
        self.spare.append(&mut other.spare);
        self.capacity = self
            .capacity
            .saturating_add(core::mem::take(&mut other.capacity));
    }

    /// Hands spare blocks to `other` until they hold `wanted` items or run out.
    pub(super) fn lend(&mut self, other: &mut Self, mut wanted: usize) {
        while wanted > 0
            && let Some(block) = self.spare.pop()
        {
            // Saturating, because a block of zero-sized items has capacity `usize::MAX`.
            wanted = wanted.saturating_sub(block.capacity());
            self.capacity = self.capacity.saturating_sub(block.capacity());
            other.capacity = other.capacity.saturating_add(block.capacity());
            other.spare.push(block);
        }
    }

    /// Adds spare blocks for at least `additional` items.
    pub(super) fn try_add(&mut self, additional: usize) -> Result<(), TryReserveError> {
        // A system that overcommits grants small blocks until it dies, but refuses one absurd request.
        let mut probe = Vec::<T>::new();
        probe.try_reserve_exact(additional)?;
        drop(core::hint::black_box(probe));

        let blocks = additional.div_ceil(block_len::<T>());
        self.spare.try_reserve(blocks)?;
        for _ in 0..blocks {
            let mut block = Vec::new();
            block.try_reserve_exact(block_len::<T>())?;
            self.capacity += block_len::<T>();
            self.spare.push(block);
        }
        Ok(())
    }
}
