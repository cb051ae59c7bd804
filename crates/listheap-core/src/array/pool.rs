//! The blocks that hold the items behind the front, and their recycling.
//!
//! Storage that grows by blocks never copies to grow, and a block that one list has drained is
//! still in cache when another fills it.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use super::tuning::block_len;
use crate::raw::Strip;

pub(super) struct Pool<T> {
    spare: Vec<Strip<T>>,
    /// The blocks that lists and bags hold.
    in_use: usize,
}

impl<T> Pool<T> {
    pub(super) const fn new() -> Self {
        Self {
            spare: Vec::new(),
            in_use: 0,
        }
    }

    pub(super) fn capacity(&self) -> usize {
        (self.in_use + self.spare.len()) * block_len::<T>()
    }

    #[cfg(test)]
    pub(super) fn in_use(&self) -> usize {
        self.in_use
    }

    /// Returns an empty block, with its room at the back.
    #[inline(never)]
    pub(super) fn take(&mut self) -> Strip<T> {
        self.in_use += 1;
        (self.spare.pop()).unwrap_or_else(|| Vec::with_capacity(block_len::<T>()).into())
    }

    /// Takes back an empty block. A bag that never had an item has a strip of no capacity instead.
    #[inline(never)]
    pub(super) fn give(&mut self, block: Strip<T>) {
        if block.capacity() > 0 {
            self.in_use -= 1;
            self.adopt(block);
        }
    }

    /// Hands a block's items to `sink`, in order, and takes the block back.
    #[inline]
    pub(super) fn drain(&mut self, mut block: Strip<T>, sink: &mut impl FnMut(T, &mut Self)) {
        while let Some(item) = block.pop_front() {
            sink(item, self);
        }
        self.give(block);
    }

    /// Notes that a block in use has become the front.
    #[inline]
    pub(super) fn disown(&mut self) {
        self.in_use -= 1;
    }

    /// Keeps an empty buffer from elsewhere, if it has the size of a block.
    #[inline(never)]
    pub(super) fn adopt(&mut self, mut buffer: Strip<T>) {
        debug_assert!(buffer.is_empty());
        if buffer.capacity() == block_len::<T>() {
            buffer.slide_to(0);
            self.spare.push(buffer);
        }
    }

    /// Takes over the blocks that `other` has in use, and repays it in spare ones as far as it can.
    /// Otherwise a heap that is appended to again and again would hoard them.
    pub(super) fn take_over(&mut self, other: &mut Self) {
        let kept = self.spare.len().saturating_sub(other.in_use);
        other.spare.extend(self.spare.drain(kept..));
        self.in_use += core::mem::take(&mut other.in_use);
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
            self.spare.push(block.into());
        }
        Ok(())
    }

    /// Adds spare blocks until all have room for `capacity` items, if the allocator allows.
    #[cold]
    pub(super) fn top_up(&mut self, capacity: usize) {
        let _ = self.try_add(capacity.saturating_sub(self.capacity()));
    }

    /// Frees spare blocks with room for up to `excess` items.
    pub(super) fn shrink_by(&mut self, excess: usize) {
        (self.spare).truncate(self.spare.len().saturating_sub(excess / block_len::<T>()));
        self.spare.shrink_to_fit();
    }
}

/// For a clone of the heap, which has the blocks in use and no others.
impl<T> Clone for Pool<T> {
    fn clone(&self) -> Self {
        Self {
            spare: Vec::new(),
            in_use: self.in_use,
        }
    }
}
