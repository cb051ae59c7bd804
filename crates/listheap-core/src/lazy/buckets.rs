//! Slot numbers in the buckets of a [radix heap](super::radix). A bucket is a stack of fixed-size chunks.

use alloc::vec::Vec;

use super::radix::{BUCKETS, Radix, Span};

/// Two cache lines: each bucket has one chunk partly empty, and each chunk costs a branch miss.
pub(super) const CHUNK: usize = 32;

const NO_CHUNK: u32 = u32::MAX;

#[cfg(test)]
std::thread_local! {
    /// How often a slot has been put in a bucket.
    pub(super) static MOVES: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

#[derive(Clone, Copy)]
struct Chunk {
    slots: [u32; CHUNK],
    /// The bucket's chunk before this one, which is full, or the next free chunk.
    next: u32,
}

#[derive(Clone, Copy, Default)]
struct Bucket {
    len: usize,
    last_chunk: u32,
}

#[derive(Clone)]
pub(super) struct Buckets {
    radix: Radix,
    /// Empty until the first [`rebase`](Self::rebase), so that a small heap allocates nothing here.
    table: Vec<Bucket>,
    chunks: Vec<Chunk>,
    free_chunk: u32,
    used_chunks: usize,
}

impl Buckets {
    pub(super) const fn new() -> Self {
        Self {
            radix: Radix::new(),
            table: Vec::new(),
            chunks: Vec::new(),
            free_chunk: NO_CHUNK,
            used_chunks: 0,
        }
    }

    /// Returns whether there are more than `count` slots here, not counting a chunk for each bucket.
    #[inline]
    pub(super) fn holds_over(&self, count: usize) -> bool {
        self.used_chunks > BUCKETS && self.used_chunks - BUCKETS > count / CHUNK
    }

    /// Adds a slot whose rank is not below the base, and returns the least rank of its bucket.
    #[inline(always)]
    pub(super) fn push(&mut self, rank: u64, slot: u32) -> u64 {
        let span = self.radix.bucket_of(rank);
        self.push_at(span.index, slot);
        span.first
    }

    #[inline(always)]
    fn push_at(&mut self, index: usize, slot: u32) {
        #[cfg(test)]
        MOVES.set(MOVES.get() + 1);
        let bucket = &mut self.table[index];
        let (chunk, at) = (bucket.last_chunk, bucket.len % CHUNK);
        bucket.len += 1;
        if at == 0 {
            self.start_chunk(index, slot);
        } else {
            self.chunks[chunk as usize].slots[at] = slot;
        }
    }

    #[inline(never)]
    fn start_chunk(&mut self, index: usize, slot: u32) {
        if self.free_chunk == NO_CHUNK {
            self.free_chunk = self.chunks.len() as u32;
            let (slots, next) = ([0; CHUNK], NO_CHUNK);
            self.chunks.push(Chunk { slots, next });
        }
        let chunk = &mut self.chunks[self.free_chunk as usize];
        let full = core::mem::replace(&mut self.table[index].last_chunk, self.free_chunk);
        self.free_chunk = core::mem::replace(&mut chunk.next, full);
        chunk.slots[0] = slot;
        self.radix.mark_occupied(index);
        self.used_chunks += 1;
    }

    /// Returns the bucket of the least ranks.
    #[inline]
    pub(super) fn first(&self) -> Option<Span> {
        self.radix.first()
    }

    #[inline]
    pub(super) fn len_of(&self, span: Span) -> usize {
        self.table[span.index].len
    }

    /// Moves up to a chunk of the slots of `span` into `buffer`, and returns them.
    #[inline]
    pub(super) fn take<'a>(
        &mut self,
        span: Span,
        buffer: &'a mut [u32; CHUNK],
    ) -> Option<&'a [u32]> {
        let bucket = &mut self.table[span.index];
        let count = bucket.len.checked_sub(1)? % CHUNK + 1;
        let chunk = &mut self.chunks[bucket.last_chunk as usize];
        *buffer = chunk.slots;
        let free = core::mem::replace(&mut self.free_chunk, bucket.last_chunk);
        bucket.last_chunk = core::mem::replace(&mut chunk.next, free);
        bucket.len -= count;
        self.radix.mark_empty_if(span.index, bucket.len == 0);
        self.used_chunks -= 1;
        Some(&buffer[..count])
    }

    /// Raises the base to `least`, a rank of the first bucket that none of its slots is below. The caller
    /// then takes them all and adds them again, and they go to narrower buckets.
    pub(super) fn open(&mut self, least: u64) {
        self.radix.base = least;
    }

    /// Returns the most moves that [`rebase`](Self::rebase) would cause: one for each slot that it merges,
    /// and one for each level that the slot must then come down again.
    pub(super) fn cost_of_rebase(&self, rank: u64) -> usize {
        let merge = self.radix.merge_for(rank);
        let merged =
            (self.table.iter().enumerate()).take_while(|&(index, _)| merge.includes(index));
        merged
            .map(|(index, bucket)| bucket.len.saturating_mul(merge.moves_from(index)))
            .fold(0, usize::saturating_add)
    }

    /// Makes the buckets cover `rank`. If it is below the base, the narrowest ones merge.
    pub(super) fn rebase(&mut self, rank: u64) {
        self.table.resize(BUCKETS, Bucket::default());
        let (merge, mut buffer) = (self.radix.merge_for(rank), [0; CHUNK]);
        while let Some(span) = self.first().filter(|span| merge.includes(span.index)) {
            while let Some(slots) = self.take(span, &mut buffer) {
                (slots.iter().rev()).for_each(|&slot| self.push_at(merge.into, slot));
            }
        }
        if rank < self.radix.base || self.used_chunks == 0 {
            self.radix.base = rank;
        }
    }

    /// Empties every bucket into `sink`.
    pub(super) fn drain(&mut self, mut sink: impl FnMut(u32)) {
        let mut buffer = [0; CHUNK];
        while let Some(slots) = self.first().and_then(|span| self.take(span, &mut buffer)) {
            slots.iter().copied().for_each(&mut sink);
        }
        self.chunks.clear();
        self.free_chunk = NO_CHUNK;
    }

    /// Gives back the free chunks.
    pub(super) fn shrink_to_fit(&mut self) {
        let mut packed = Vec::with_capacity(self.used_chunks);
        for bucket in self.table.iter_mut().filter(|bucket| bucket.len > 0) {
            let mut chunk = core::mem::replace(&mut bucket.last_chunk, packed.len() as u32);
            for _ in 0..bucket.len.div_ceil(CHUNK) {
                let Chunk { slots, next } = self.chunks[chunk as usize];
                chunk = next;
                let next = packed.len() as u32 + 1;
                packed.push(Chunk { slots, next });
            }
        }
        (self.chunks, self.free_chunk) = (packed, NO_CHUNK);
    }
}
