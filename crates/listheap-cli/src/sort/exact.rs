//! The second pass over a file: its entries in order, each held only until the survey says it may go.

use anyhow::{Context, Result, ensure};
use listheap_algos::ReorderBuffer;

use super::entries::Entries;
use super::input::Source;
use super::origin::CHANGED;
use super::piece::{Piece, Spares};
use super::survey::{Block, Digest, Straggler, Survey};
use crate::memory::Room;

const WAITING: &str = "which wait for an earlier one farther on";

pub(super) struct Exact<'a> {
    source: &'a Source,
    entries: Entries<'a>,
    blocks: std::vec::IntoIter<Block>,
    /// Greatest key first. `taken_out` has the indices of those that this pass has yet to skip, greatest first.
    stragglers: Vec<Straggler>,
    taken_out: Vec<u64>,
    held: ReorderBuffer<i128, Held>,
    spares: &'a Spares,
    /// An entry that was ready, and gave way to a straggler.
    ready: Option<(i128, Held)>,
    room: Room,
    digest: Digest,
    expected: Digest,
}

struct Held {
    bytes: Vec<u8>,
    index: u64,
}

impl<'a> Exact<'a> {
    pub(super) fn new(
        source: &'a Source,
        entries: Entries<'a>,
        survey: Survey,
        files: usize,
        spares: &'a Spares,
    ) -> Self {
        let mut taken_out =
            Vec::from_iter(survey.stragglers.iter().map(|straggler| straggler.index));
        taken_out.sort_unstable_by(|a, b| b.cmp(a));
        Self {
            source,
            entries,
            blocks: survey.blocks.into_iter(),
            stragglers: survey.stragglers,
            taken_out,
            held: ReorderBuffer::new(),
            spares,
            ready: None,
            room: Room::shared_by(files),
            digest: Digest::default(),
            expected: survey.digest,
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<Option<Piece>> {
        let (key, held) = match self.ready.take() {
            Some(ready) => ready,
            None => loop {
                if let Some(&key) = self.held.next_time()
                    && let Some(held) = self.held.pop_ready()
                {
                    break (key, held);
                }
                if !self.read_block()? {
                    return Ok(self.stragglers.pop().map(Straggler::into_piece));
                }
            },
        };
        let is_first =
            |straggler: &mut Straggler| (straggler.key, straggler.index) < (key, held.index);
        if let Some(straggler) = self.stragglers.pop_if(is_first) {
            self.ready = Some((key, held));
            return Ok(Some(straggler.into_piece()));
        }
        self.room.give_back(cost(&held.bytes));
        let bytes = held.bytes;
        Ok(Some(Piece { key, bytes }))
    }

    /// Returns `false` at the end.
    fn read_block(&mut self) -> Result<bool> {
        let Some(block) = self.blocks.next() else {
            return Ok(false);
        };
        // A fault that the first pass did not meet is likely to be a change.
        self.read(&block)
            .or_else(|error| self.source.origin.check_growth().and(Err(error)))?;
        Ok(true)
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
            let explain = || format!("cannot hold more than {held} entries, {WAITING}");
            self.room
                .take(cost(bytes), held * size_of::<(i128, Held)>())
                .with_context(explain)?;
            let bytes = self.spares.copy(bytes).with_context(explain)?;
            let is_taken = self.held.push(key, Held { bytes, index }).is_ok();
            ensure!(is_taken, CHANGED);
        }
        self.held.advance(block.watermark);
        if self.digest.count == self.expected.count {
            let is_same = self.digest == self.expected;
            ensure!(is_same && self.entries.next_entry()?.is_none(), CHANGED);
            self.source.origin.check_growth()?;
        }
        Ok(())
    }
}

fn cost(bytes: &[u8]) -> usize {
    bytes.len() + size_of::<Held>()
}
