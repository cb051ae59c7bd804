//! Slot numbers in buckets by rank, finer the nearer they are to a base, as in a radix heap.
//!
//! A rank belongs to the level of the highest digit in which it differs from the base, and there to
//! the bucket of its own digit. So the buckets cover all ranks from the base up, in the order of
//! their indices, and adding to one compares nothing.

use alloc::vec::Vec;

/// More buckets a level would save passes over the far items, but leave most of them nearly empty.
const DIGIT_BITS: u32 = 5;
const FAN: usize = 1 << DIGIT_BITS;
const BUCKETS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize * FAN;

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

/// A bucket that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Span {
    index: usize,
    pub(super) len: usize,
    /// The least rank that it covers.
    pub(super) first: u64,
    /// The greatest.
    pub(super) last: u64,
}

#[derive(Clone)]
pub(super) struct Buckets {
    base: u64,
    /// Empty until the first [`rebase`](Self::rebase), so that a small heap allocates nothing here.
    table: Vec<Bucket>,
    /// A bit for each bucket that is not empty.
    occupied: [u64; BUCKETS.div_ceil(64)],
    chunks: Vec<Chunk>,
    free_chunk: u32,
    used_chunks: usize,
}

impl Buckets {
    pub(super) const fn new() -> Self {
        Self {
            base: 0,
            table: Vec::new(),
            occupied: [0; _],
            chunks: Vec::new(),
            free_chunk: NO_CHUNK,
            used_chunks: 0,
        }
    }

    /// Returns the number of slots here, less at most a chunk for each bucket.
    #[inline(always)]
    pub(super) fn len_at_least(&self) -> usize {
        self.used_chunks.saturating_sub(BUCKETS) * CHUNK
    }

    #[inline(always)]
    fn level(&self, rank: u64) -> u32 {
        ((rank ^ self.base) | 1).ilog2() / DIGIT_BITS
    }

    /// Adds a slot whose rank is not below the base, and returns the least rank of its bucket.
    #[inline(always)]
    pub(super) fn push(&mut self, rank: u64, slot: u32) -> u64 {
        let level = self.level(rank);
        let digits = rank >> (level * DIGIT_BITS);
        self.push_at(level as usize * FAN + digits as usize % FAN, slot);
        digits << (level * DIGIT_BITS)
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
        self.occupied[index / 64] |= 1 << (index % 64);
        self.used_chunks += 1;
    }

    /// Returns the bucket of the least ranks.
    #[inline(always)]
    pub(super) fn first(&self) -> Option<Span> {
        let word = self.occupied.iter().position(|&bits| bits != 0)?;
        let index = word * 64 + self.occupied[word].trailing_zeros() as usize;
        let shift = (index / FAN) as u32 * DIGIT_BITS;
        let digits = (self.base >> shift) & !(FAN as u64 - 1) | (index % FAN) as u64;
        Some(Span {
            index,
            len: self.table[index].len,
            first: digits << shift,
            last: digits << shift | !(u64::MAX << shift),
        })
    }

    /// Moves up to a chunk of the slots of `span` into `buffer`, and returns them.
    #[inline(always)]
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
        self.occupied[span.index / 64] ^= u64::from(bucket.len == 0) << (span.index % 64);
        self.used_chunks -= 1;
        Some(&buffer[..count])
    }

    /// Raises the base to `least`, a rank of the first bucket that none of its slots is below. The caller
    /// then takes them all and adds them again, and they go to finer buckets.
    pub(super) fn open(&mut self, least: u64) {
        self.base = least;
    }

    /// Returns the most moves that [`rebase`](Self::rebase) would cause: one for each slot that it merges,
    /// and one for each level that the slot must then come down again.
    pub(super) fn cost_of_rebase(&self, rank: u64) -> usize {
        let merged = if rank < self.base {
            self.level(rank) as usize
        } else {
            0
        };
        let cost = |(buckets, level): (&[Bucket], usize)| {
            buckets
                .iter()
                .map(|bucket| bucket.len)
                .sum::<usize>()
                .saturating_mul(1 + merged - level)
        };
        self.table
            .chunks(FAN)
            .zip(0..merged)
            .map(cost)
            .fold(0, usize::saturating_add)
    }

    /// Makes the buckets cover `rank`. If it is below the base, the finest ones merge.
    pub(super) fn rebase(&mut self, rank: u64) {
        self.table.resize(BUCKETS, Bucket::default());
        if rank < self.base {
            let level = self.level(rank) as usize;
            let merged = level * FAN + (self.base >> (level as u32 * DIGIT_BITS)) as usize % FAN;
            let mut buffer = [0; CHUNK];
            while let Some(span) = self.first().filter(|span| span.index < level * FAN) {
                while let Some(slots) = self.take(span, &mut buffer) {
                    slots
                        .iter()
                        .rev()
                        .for_each(|&slot| self.push_at(merged, slot));
                }
            }
        }
        if rank < self.base || self.used_chunks == 0 {
            self.base = rank;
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

    pub(super) fn shrink_to_fit(&mut self) {
        self.chunks.shrink_to_fit();
    }
}
