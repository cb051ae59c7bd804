//! The second pass over a file: its entries in order, each held only until the survey says it may go.

use anyhow::{Context, Result, ensure};
use listheap_algos::ReorderBuffer;

use super::entries::Entries;
use super::origin::{CHANGED, Origin};
use super::piece::{Piece, Spares};
use super::survey::{Block, Digest, Survey};
use crate::memory::Room;

const WAITING: &str = "which wait for an earlier one farther on";

pub(super) struct Exact<'a> {
    origin: &'a Origin,
    entries: Entries<'a>,
    survey: Survey,
    held: ReorderBuffer<i128, Vec<u8>>,
    spares: &'a Spares,
    room: Room,
    digest: Digest,
}

impl<'a> Exact<'a> {
    pub(super) fn new(
        origin: &'a Origin,
        entries: Entries<'a>,
        survey: Survey,
        room: Room,
        spares: &'a Spares,
    ) -> Self {
        Self {
            origin,
            entries,
            survey,
            held: ReorderBuffer::new(),
            spares,
            room,
            digest: Digest::default(),
        }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<Piece>> {
        while self.ready_key().is_none()
            && let Some(block) = self.survey.blocks.pop_front()
        {
            // A fault that the first pass did not meet is likely to be a change.
            let read = self.read(&block);
            read.or_else(|error| self.origin.check_growth().and(Err(error)))?;
        }
        let key = self.ready_key();
        let is_first = |straggler: &mut Piece| key.is_none_or(|key| straggler.key < key);
        if let Some(straggler) = self.survey.stragglers.pop_if(is_first) {
            return Ok(Some(straggler));
        }
        Ok(key.zip(self.held.pop_ready()).map(|(key, bytes)| {
            self.room.give_back(cost(&bytes));
            Piece { key, bytes }
        }))
    }

    /// The key of the earliest entry held, if the watermark lets it leave.
    fn ready_key(&self) -> Option<i128> {
        let (key, watermark) = self.held.next_time().zip(self.held.watermark())?;
        (key <= watermark).then_some(*key)
    }

    fn read(&mut self, block: &Block) -> Result<()> {
        while self.digest.count < block.end {
            let (key, bytes) = self.entries.next_entry()?.context(CHANGED)?;
            let (index, held) = (self.digest.count, self.held.len());
            self.digest.add(key, bytes);
            if self.survey.taken_out.pop_if(|it| *it == index).is_some() {
                continue;
            }
            let explain = || format!("cannot hold more than {held} entries, {WAITING}");
            let room = self
                .room
                .take(cost(bytes), held * size_of::<(Piece, u64)>());
            let bytes = room.and_then(|()| self.spares.copy(bytes));
            let is_taken = self.held.push(key, bytes.with_context(explain)?).is_ok();
            ensure!(is_taken, CHANGED);
        }
        self.held.advance(block.watermark);
        if self.survey.blocks.is_empty() {
            let is_same = self.digest == self.survey.digest;
            ensure!(is_same && self.entries.next_entry()?.is_none(), CHANGED);
            self.origin.check_growth()?;
        }
        Ok(())
    }
}

fn cost(bytes: &[u8]) -> usize {
    bytes.len() + size_of::<Piece>()
}
