//! The first pass over a stored file, which finds how far the second may write as it reads.
//!
//! After each block of entries, everything up to the earliest time in any later block can be written.
//! That time is the block's *watermark*. One entry from 1970 near the end would hold back the whole
//! file. So the entries that are the most late, the *stragglers*, are kept in memory, as many as fit
//! a fixed budget, and only the others decide the watermarks.

use std::collections::VecDeque;

use anyhow::Result;
use listheap_core::ArrayListHeap;

use super::entries::Entries;
use super::piece::Piece;
use crate::memory::{self, Room};

/// The second pass holds a block more than it has to, and this pass keeps a few bytes for each.
const BLOCK_ENTRIES: usize = 512;
/// Among many files the blocks are shorter, so that one of each still fits the cache.
const ENTRIES_OF_ALL_BLOCKS: usize = 8_192;
const BLOCK_BYTES: usize = 1 << 18;
/// A block's median is taken from its first so many entries, and one in so many after them.
const MEDIAN_STRIDE: usize = 16;
/// An entry that is late by fewer blocks costs too little to be worth taking out.
const BLOCKS_OF_GRACE: usize = 32;
/// For the stragglers of all files together: a hundred thousand ordinary lines.
const STRAGGLER_BYTES: usize = 24 << 20;

pub(super) struct Survey {
    pub(super) blocks: Vec<Block>,
    /// Greatest key first, so that `pop` gives the next to write.
    pub(super) stragglers: Vec<Straggler>,
    pub(super) digest: Digest,
}

pub(super) struct Block {
    /// The index of the entry after its last.
    pub(super) end: u64,
    /// No later entry but a straggler is before this.
    pub(super) watermark: i128,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Straggler {
    /// How far behind the log it was.
    lateness: u128,
    pub(super) key: i128,
    pub(super) index: u64,
    block: usize,
    bytes: Vec<u8>,
}

impl Straggler {
    pub(super) fn into_piece(self) -> Piece {
        let Self { key, bytes, .. } = self;
        Piece { key, bytes }
    }
}

/// What the second pass must find again.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Digest {
    pub(super) count: u64,
    hash: u64,
}

impl Digest {
    #[inline]
    pub(super) fn add(&mut self, key: i128, bytes: &[u8]) {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let entry = key as u64 ^ (key >> 64) as u64 ^ (bytes.len() as u64).rotate_left(40);
        self.hash = (self.hash.rotate_left(5) ^ entry).wrapping_mul(ODD);
        self.count += 1;
    }
}

/// The most late entries so far, and the earliest of the others in each block.
struct Floors {
    floors: Vec<i128>,
    stragglers: ArrayListHeap<Straggler>,
    room: Room,
    budget: usize,
}

impl Floors {
    /// Takes an entry of the last block that is `lateness` behind the log.
    fn offer(&mut self, lateness: u128, key: i128, index: u64, bytes: &[u8]) -> Result<()> {
        let block = self.floors.len() - 1;
        let cost = |bytes: &[u8]| bytes.len() + size_of::<Straggler>();
        let fits = self.room.used() + cost(bytes) <= self.budget;
        let is_no_later = |least: &Straggler| least.lateness >= lateness;
        if !fits && self.stragglers.peek().is_none_or(is_no_later) {
            self.lower(block, key);
            return Ok(());
        }
        self.room
            .take(cost(bytes), self.stragglers.len() * size_of::<Straggler>())?;
        let bytes = memory::copy(bytes)?;
        self.stragglers.push(Straggler {
            lateness,
            key,
            index,
            block,
            bytes,
        });
        while self.room.used() > self.budget
            && let Some(least) = self.stragglers.pop()
        {
            self.room.give_back(cost(&least.bytes));
            self.lower(least.block, least.key);
        }
        Ok(())
    }

    #[inline]
    fn lower(&mut self, block: usize, key: i128) {
        self.floors[block] = self.floors[block].min(key);
    }
}

impl Survey {
    /// Reads all of `entries`, which are those of one among so many `files`.
    pub(super) fn of(entries: &mut Entries, files: usize) -> Result<Self> {
        let mut floors = Floors {
            floors: Vec::new(),
            stragglers: ArrayListHeap::new(),
            room: Room::shared_by(files),
            budget: STRAGGLER_BYTES / files,
        };
        let (mut blocks, mut digest) = (Vec::new(), Digest::default());
        // Where the log had come to some blocks ago. A block's median is proof against wild times.
        let (mut medians, mut reached) = (VecDeque::new(), i128::MIN);
        let mut keys = Vec::new();
        let block_len = (ENTRIES_OF_ALL_BLOCKS / files).clamp(BLOCK_ENTRIES / 8, BLOCK_ENTRIES);
        loop {
            memory::push(&mut floors.floors, i128::MAX)?;
            let (mut count, mut len) = (0, 0);
            while count < block_len
                && len < BLOCK_BYTES
                && let Some((key, bytes)) = entries.next_entry()?
            {
                if key < reached {
                    floors.offer(reached.abs_diff(key), key, digest.count, bytes)?;
                } else {
                    floors.lower(blocks.len(), key);
                }
                digest.add(key, bytes);
                if count < MEDIAN_STRIDE || count % MEDIAN_STRIDE == 0 {
                    keys.push(key);
                }
                (count, len) = (count + 1, len + bytes.len());
            }
            if keys.is_empty() {
                break;
            }
            let middle = (keys.len() - 1) / 2;
            medians.push_back(*keys.select_nth_unstable(middle).1);
            if medians.len() > BLOCKS_OF_GRACE {
                reached = reached.max(medians.pop_front().unwrap_or(reached));
            }
            keys.clear();
            let (end, watermark) = (digest.count, i128::MAX);
            memory::push(&mut blocks, Block { end, watermark })?;
        }
        let mut earliest = i128::MAX;
        for (block, &next) in blocks.iter_mut().zip(&floors.floors[1..]).rev() {
            earliest = earliest.min(next);
            block.watermark = earliest;
        }
        let mut stragglers = floors.stragglers.into_vec();
        stragglers
            .sort_unstable_by_key(|straggler| std::cmp::Reverse((straggler.key, straggler.index)));

        Ok(Self {
            blocks,
            stragglers,
            digest,
        })
    }
}
