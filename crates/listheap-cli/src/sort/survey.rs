//! The first pass over a stored file, which finds how far the second may write as it reads.
//!
//! After each block of entries, everything up to the earliest time in any later block can be written.
//! That time is the block's *watermark*. One entry from 1970 near the end would hold back the whole
//! file. So the entries that are the most late, the *stragglers*, are kept in memory, as many as fit
//! a fixed budget, and only the others decide the watermarks.

use std::cmp::Reverse;
use std::collections::VecDeque;

use anyhow::Result;
use listheap_core::ArrayListHeap;

use super::entries::Entries;
use super::piece::Piece;
use crate::memory::{self, Room};

/// The second pass holds a block more than it has to, and this pass keeps a few bytes for each.
const BLOCK_ENTRIES: usize = 512;
/// Among many files the blocks are shorter, so that one of each still fits the cache.
const ENTRIES_OF_ALL_BLOCKS: usize = 4_096;
const BLOCK_BYTES: usize = 1 << 18;
/// A block's median is taken from its first so many entries, and one in so many after them.
const MEDIAN_STRIDE: usize = 16;
/// An entry that is late by fewer blocks costs too little to be worth taking out.
const BLOCKS_OF_GRACE: usize = 32;
/// For the stragglers of all files together: a hundred thousand ordinary lines.
const STRAGGLER_BYTES: usize = 24 << 20;

#[derive(Default)]
pub(super) struct Survey {
    pub(super) blocks: VecDeque<Block>,
    /// The last to be written comes first. A straggler is written after any other entry with its key.
    pub(super) stragglers: Vec<Piece>,
    /// The indices of the stragglers among the entries, greatest first.
    pub(super) taken_out: Vec<u64>,
    pub(super) digest: Digest,
}

pub(super) struct Block {
    /// The index of the entry after its last.
    pub(super) end: u64,
    /// No later entry but a straggler is before this.
    pub(super) watermark: i128,
}

/// Of two with one key, the later in the file is the greater, and so is given up last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Straggler {
    /// How far behind the log it was.
    lateness: u128,
    key: i128,
    index: u64,
    block: usize,
    bytes: Vec<u8>,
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

/// Reads all of `entries`, which are those of one among so many `files`.
pub(super) fn survey(entries: &mut Entries, files: usize) -> Result<Survey> {
    let block_len = (ENTRIES_OF_ALL_BLOCKS / files).clamp(BLOCK_ENTRIES / 16, BLOCK_ENTRIES);
    let cost = |bytes: &[u8]| bytes.len() + size_of::<Straggler>();
    let (mut room, budget) = (Room::shared_by(files), STRAGGLER_BYTES / files);
    let (mut survey, mut stragglers) = (Survey::default(), ArrayListHeap::<Straggler>::new());
    // Until the end, a block's `watermark` is the earliest of its own entries that are no stragglers.
    let mut blocks = Vec::<Block>::new();
    // Where the log had come to some blocks ago. A block's median is proof against wild times.
    let (mut medians, mut reached, mut keys) = (VecDeque::new(), i128::MIN, Vec::new());
    loop {
        let (mut count, mut len, mut watermark) = (0, 0, i128::MAX);
        while count < block_len
            && len < BLOCK_BYTES
            && let Some((key, bytes)) = entries.next_entry()?
        {
            let (lateness, index, block) =
                (reached.abs_diff(key), survey.digest.count, blocks.len());
            let is_at_least_as_late = |least: &Straggler| lateness >= least.lateness;
            let has_room = || room.used() + cost(bytes) <= budget;
            if key < reached && (has_room() || stragglers.peek().is_some_and(is_at_least_as_late)) {
                room.take(cost(bytes), stragglers.len() * size_of::<Straggler>())?;
                let bytes = memory::copy(bytes)?;
                stragglers.push(Straggler {
                    lateness,
                    key,
                    index,
                    block,
                    bytes,
                });
                while let Some(least) = stragglers.pop_if(|_| room.used() > budget) {
                    room.give_back(cost(&least.bytes));
                    let own = blocks.get_mut(least.block);
                    let own = own.map_or(&mut watermark, |block| &mut block.watermark);
                    *own = least.key.min(*own);
                }
            } else {
                watermark = watermark.min(key);
            }
            survey.digest.add(key, bytes);
            if count < MEDIAN_STRIDE || count % MEDIAN_STRIDE == 0 {
                keys.push(key);
            }
            (count, len) = (count + 1, len + bytes.len());
        }
        let Some(middle) = keys.len().checked_sub(1).map(|last| last / 2) else {
            break;
        };
        medians.push_back(*keys.select_nth_unstable(middle).1);
        if medians.len() > BLOCKS_OF_GRACE {
            reached = reached.max(medians.pop_front().unwrap_or(reached));
        }
        keys.clear();
        let end = survey.digest.count;
        memory::push(&mut blocks, Block { end, watermark })?;
    }
    let mut earliest = i128::MAX;
    for block in blocks.iter_mut().rev() {
        earliest = earliest.min(std::mem::replace(&mut block.watermark, earliest));
    }
    let mut stragglers = stragglers.into_vec();
    stragglers.sort_unstable_by_key(|it| Reverse((it.key, it.index)));
    survey.taken_out = Vec::from_iter(stragglers.iter().map(|it| it.index));
    survey
        .taken_out
        .sort_unstable_by_key(|&index| Reverse(index));
    let piece = |Straggler { key, bytes, .. }| Piece { key, bytes };
    survey.stragglers = Vec::from_iter(stragglers.into_iter().map(piece));
    survey.blocks = blocks.into();
    Ok(survey)
}
