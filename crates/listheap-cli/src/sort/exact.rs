//! The second pass over a file: its entries in order, each held only until the survey says it may go.

use anyhow::{Context, Result, ensure};
use listheap_algos::ReorderBuffer;

use super::Piece;
use super::entries::Entries;
use super::origin::CHANGED;
use super::survey::{Block, Digest, Straggler, Survey};
use crate::memory::{self, Room};

pub(super) struct Exact<'a> {
    entries: Entries<'a>,
    blocks: std::vec::IntoIter<Block>,
    /// Latest first; and their indices, last first, until the reading passes them.
    stragglers: Vec<Straggler>,
    taken_out: Vec<u64>,
    held: ReorderBuffer<i128, Held>,
    /// An entry that was ready, and gave way to a straggler.
    ready: Option<Held>,
    room: Room,
    digest: Digest,
    expected: Digest,
}

struct Held {
    piece: Piece,
    index: u64,
}

impl<'a> Exact<'a> {
    pub(super) fn new(entries: Entries<'a>, survey: Survey, files: usize) -> Self {
        let mut taken_out =
            Vec::from_iter(survey.stragglers.iter().map(|straggler| straggler.index));
        taken_out.sort_unstable_by(|a, b| b.cmp(a));
        Self {
            entries,
            blocks: survey.blocks.into_iter(),
            stragglers: survey.stragglers,
            taken_out,
            held: ReorderBuffer::new(),
            ready: None,
            room: Room::shared_by(files),
            digest: Digest::default(),
            expected: survey.digest,
        }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<Piece>> {
        let ready = loop {
            if let Some(ready) = self.ready.take().or_else(|| self.held.pop_ready()) {
                break Some(ready);
            }
            let Some(block) = self.blocks.next() else {
                break None;
            };
            // A fault that the first pass did not meet is a change.
            self.read(&block)
                .or_else(|error| self.entries.source.origin.check_unchanged().and(Err(error)))?;
        };
        let is_first = |straggler: &mut Straggler| {
            ready.as_ref().is_none_or(|ready| {
                (straggler.key, straggler.index) < (ready.piece.key, ready.index)
            })
        };
        if let Some(Straggler { key, bytes, .. }) = self.stragglers.pop_if(is_first) {
            self.ready = ready;
            return Ok(Some(Piece { key, bytes }));
        }
        Ok(ready.map(|Held { piece, .. }| {
            self.room.give_back(cost(&piece.bytes));
            piece
        }))
    }

    fn read(&mut self, block: &Block) -> Result<()> {
        while self.digest.count < block.end {
            let (key, bytes) = self.entries.next_entry()?.context(CHANGED)?;
            let index = self.digest.count;
            self.digest.add(key, bytes);
            if self.taken_out.pop_if(|next| *next == index).is_some() {
                continue;
            }
            let held = self.held.len();
            let bytes = self
                .room
                .take(cost(bytes), held * size_of::<(i128, Held)>())
                .and_then(|()| memory::copy(bytes));
            let bytes = bytes.with_context(|| {
                format!(
                    "cannot hold more than {held} entries, which wait for an earlier one farther on"
                )
            })?;
            let is_taken = self
                .held
                .push(
                    key,
                    Held {
                        piece: Piece { key, bytes },
                        index,
                    },
                )
                .is_ok();
            ensure!(is_taken, CHANGED);
        }
        self.held.advance(block.watermark);
        if self.digest.count == self.expected.count {
            ensure!(
                self.digest == self.expected && self.entries.next_entry()?.is_none(),
                CHANGED
            );
            self.entries.source.origin.check_unchanged()?;
        }
        Ok(())
    }
}

fn cost(bytes: &[u8]) -> usize {
    bytes.len() + size_of::<Held>()
}
