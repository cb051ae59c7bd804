//! Unordered ids in the buckets of a [radix heap](crate::lazy::radix), each removable in O(1) time.
//!
//! A bucket is a stack of fixed-size *chunks* of *cells*, and only its last chunk may be partly empty.
//! `places[id]` records the cell of each id, so that a removal can fill the gap with the bucket's last id.
//! It holds the cell's number inverted, which tells it from a position in the heap array.
//!
//! An id whose rank rises stays where it is. It moves on when its bucket comes first, if it is still there.

use alloc::vec::Vec;

use crate::KeyOrder;
use crate::array::sort;
use crate::lazy::radix::{BUCKETS, Merge, Radix, Span};

/// One cache line. Larger chunks waste more in each bucket, and smaller ones mispredict more branches.
const CHUNK: usize = 16;

/// A batch takes whole buckets until it has this many ids, to spread its fixed cost.
const MIN_BATCH: usize = 32;

/// The most ids that are sorted at once. A bucket with more is split first.
pub(super) const MAX_BATCH: usize = 64;

const NO_CHUNK: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct ChunkHeader {
    bucket: u32,
    /// The least rank that the bucket covers.
    least_rank: u64,
    /// In use: where the bucket ended before this chunk was added. Free: the next free chunk.
    link: u32,
}

#[derive(Clone)]
pub(super) struct Buckets {
    radix: Radix,
    /// For each bucket, one more than the number of its last cell, or 0 if it is empty.
    ends: [u32; BUCKETS],
    cells: Vec<u32>,
    chunks: Vec<ChunkHeader>,
    free_chunk: u32,
}

impl Buckets {
    pub(super) fn new() -> Self {
        Self {
            radix: Radix::new(),
            ends: [0; _],
            cells: Vec::new(),
            chunks: Vec::new(),
            free_chunk: NO_CHUNK,
        }
    }

    /// Returns the bucket of the least ranks, unless all are empty.
    #[inline]
    fn first(&self) -> Option<Span> {
        self.radix.first()
    }

    /// Yields the ids of a bucket, a chunk at a time, the latest chunk first.
    #[inline]
    fn chunks_of(&self, bucket: usize) -> impl Iterator<Item = &[u32]> {
        let mut end = self.ends[bucket] as usize;
        core::iter::from_fn(move || {
            let chunk = end.checked_sub(1)? / CHUNK;
            let ids = &self.cells[chunk * CHUNK..end];
            end = self.chunks[chunk].link as usize;
            Some(ids)
        })
    }

    /// Returns whether a bucket holds more than `count` ids. Takes O(`count`) time.
    #[inline]
    fn holds_over(&self, bucket: usize, count: usize) -> bool {
        let mut len = 0;
        self.chunks_of(bucket).any(|ids| {
            len += ids.len();
            len > count
        })
    }

    /// Adds an id whose rank the buckets cover.
    #[inline(always)]
    pub(super) fn insert(&mut self, id: u32, rank: u64, places: &mut [u32]) {
        self.push(self.radix.bucket_of(rank).index, id, places);
    }

    #[inline(always)]
    fn push(&mut self, bucket: usize, id: u32, places: &mut [u32]) {
        let mut cell = self.ends[bucket];
        if (cell as usize).is_multiple_of(CHUNK) {
            cell = self.add_chunk(bucket);
        }
        self.ends[bucket] = cell + 1;
        self.cells[cell as usize] = id;
        places[id as usize] = !cell;
    }

    /// Returns the new chunk's first cell.
    #[inline]
    fn add_chunk(&mut self, bucket: usize) -> u32 {
        if self.free_chunk == NO_CHUNK {
            self.grow();
        }
        let chunk = self.free_chunk;
        let header = &mut self.chunks[chunk as usize];
        self.free_chunk = header.link;
        (header.bucket, header.link) = (bucket as u32, self.ends[bucket]);
        header.least_rank = self.radix.span_at(bucket).first;
        self.radix.mark_occupied(bucket);
        chunk * CHUNK as u32
    }

    #[cold]
    fn grow(&mut self) {
        if self.cells.len() == self.cells.capacity() {
            // An eighth at a time, to keep a small queue small.
            let chunks = self.chunks.len() / 8 + 2;
            self.chunks.reserve_exact(chunks);
            self.cells.reserve_exact(chunks * CHUNK);
        }
        self.free_chunk = self.chunks.len() as u32;
        self.chunks.push(ChunkHeader {
            bucket: 0,
            least_rank: 0,
            link: NO_CHUNK,
        });
        self.cells.extend([0; CHUNK]);
    }

    /// Frees a bucket's last chunk.
    #[inline]
    fn drop_chunk(&mut self, bucket: usize, chunk: usize) {
        let end = core::mem::replace(&mut self.chunks[chunk].link, self.free_chunk);
        (self.ends[bucket], self.free_chunk) = (end, chunk as u32);
        self.radix.mark_empty_if(bucket, end == 0);
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, place: u32, places: &mut [u32]) {
        let bucket = self.chunks[!place as usize / CHUNK].bucket as usize;
        let last = self.ends[bucket] as usize - 1;
        let moved = self.cells[last];
        self.cells[!place as usize] = moved;
        places[moved as usize] = place;
        self.ends[bucket] = last as u32;
        if last.is_multiple_of(CHUNK) {
            self.drop_chunk(bucket, last / CHUNK);
        }
    }

    /// Returns whether `place` is in a bucket, and that bucket comes no later than the one for `rank`.
    #[inline]
    pub(super) fn may_stay(&self, place: u32, rank: u64) -> bool {
        (self.chunks.get(!place as usize / CHUNK)).is_some_and(|chunk| chunk.least_rank <= rank)
    }

    /// Replaces the id at `place`.
    #[inline]
    pub(super) fn rename(&mut self, place: u32, id: u32) {
        self.cells[!place as usize] = id;
    }

    /// Empties a bucket, a chunk at a time. `visit` may add the ids to other buckets.
    #[inline]
    fn take_all(&mut self, bucket: usize, mut visit: impl FnMut(&mut Self, &[u32])) {
        while let Some(last) = (self.ends[bucket] as usize).checked_sub(1) {
            let ids = self.cells.as_chunks::<CHUNK>().0[last / CHUNK];
            self.drop_chunk(bucket, last / CHUNK);
            visit(self, &ids[..=last % CHUNK]);
        }
    }

    /// Moves the ids of the least ranks to `batch`, which is empty, sorted by rank. Returns a rank that
    /// separates them from the others, `u64::MAX` if there are no others, and whether their ranks all differ.
    #[inline]
    pub(super) fn take_batch(
        &mut self,
        batch: &mut Vec<u32>,
        places: &mut [u32],
        rank_of: impl Fn(u32) -> u64,
    ) -> (u64, bool) {
        let (mut ranked, mut len) = ([(0, 0); MAX_BATCH], 0);
        let (mut horizon, mut least) = (0, 0);
        // No id moves to a later bucket twice, unless its rank keeps changing. Counting them prevents a hang.
        let mut postponements = places.len();
        while len < MIN_BATCH && batch.is_empty() {
            let Some(span) = self.first() else { break };
            let fits = !self.holds_over(span.index, MAX_BATCH - len);
            if !fits && len > 0 {
                break;
            }
            // Ids of one rank leave together, however many they are.
            let splits = !fits && span.first < span.last;
            if splits {
                // Starting from the least rank of the last split skips the levels that would not divide it.
                self.radix.base = least.clamp(span.first, span.last);
                least = span.last;
            }
            let base = self.radix.base.max(span.first);
            self.take_all(span.index, |buckets, ids| {
                // All the ranks are read first, so that their cache misses overlap.
                let mut ranks = [0; CHUNK];
                (ranks.iter_mut().zip(ids)).for_each(|(rank, &id)| *rank = rank_of(id));
                for (&id, rank) in ids.iter().zip(ranks) {
                    if rank > span.last && postponements > 0 {
                        postponements -= 1;
                        buckets.insert(id, rank, places);
                    } else if splits {
                        least = least.min(rank);
                        buckets.insert(id, rank.max(base).min(span.last), places);
                    } else if fits {
                        ranked[len] = (rank, id);
                        len += 1;
                    } else {
                        batch.push(id);
                    }
                }
            });
            if !splits {
                horizon = span.last;
            }
        }
        sort(
            &mut ranked[..len],
            &KeyOrder::new(|pair: &(u64, u32)| pair.0).fixed(),
        );
        let has_no_ties = batch.is_empty() && ranked[..len].is_sorted_by(|a, b| a.0 < b.0);
        batch.extend(ranked[..len].iter().map(|pair| pair.1));
        (self.first().map_or(u64::MAX, |_| horizon), has_no_ties)
    }

    /// Returns whether `merge` causes at most `budget` moves of ids. Takes O(`budget`) time.
    fn can_afford(&self, merge: Merge, mut budget: usize) -> bool {
        let mut buckets = (0..BUCKETS).take_while(|&bucket| merge.includes(bucket));
        buckets.all(|bucket| {
            self.chunks_of(bucket).all(|ids| {
                let left = budget.checked_sub(ids.len() * merge.moves_from(bucket));
                left.map(|left| budget = left).is_some()
            })
        })
    }

    /// Makes the buckets cover every rank from `rank` up, unless that would cause over `budget` moves of
    /// ids, now and later. Returns whether it did.
    pub(super) fn try_cover(&mut self, rank: u64, budget: usize, places: &mut [u32]) -> bool {
        if self.first().is_none() {
            self.radix.base = rank;
            return true;
        }
        let merge = self.radix.merge_for(rank);
        if !self.can_afford(merge, budget) {
            return false;
        }
        self.radix.base = self.radix.base.min(rank);
        while let Some(span) = self.first().filter(|span| merge.includes(span.index)) {
            self.take_all(span.index, |buckets, ids| {
                (ids.iter()).for_each(|&id| buckets.push(merge.into, id, places));
            });
        }
        true
    }

    /// Gives back the free chunks. Each bucket keeps its order.
    pub(super) fn shrink_to_fit(&mut self, places: &mut [u32]) {
        let mut packed = Self::new();
        packed.radix.base = self.radix.base;
        for bucket in 0..BUCKETS {
            let chunks = Vec::from_iter(self.chunks_of(bucket));
            for &id in chunks.into_iter().rev().flatten() {
                packed.push(bucket, id, places);
            }
        }
        packed.cells.shrink_to_fit();
        packed.chunks.shrink_to_fit();
        *self = packed;
    }
}
