//! The far items of a lazy heap: those that are not due soon.
//!
//! A far item is *parked*: it is on no list, and its node holds its rank in place of its links. It has an
//! *entry*, which is its slot's number, in a bucket that comes up no later than its rank does.
//!
//! The slot records which bucket that is, and any other entry for the slot is *stale*. So postponing an item
//! needs no new entry, cancelling one leaves its entry in place, and the slot's next item can reuse it. When a
//! bucket comes up, each entry is dropped, moved to a later bucket, or its item is brought near. A *purge* drops
//! all stale entries at once.
//!
//! Nothing here calls the heap's order, so nothing can panic halfway.

use alloc::vec::Vec;

use super::buckets::{Buckets, CHUNK};
use super::radix::Span;
use super::state::{Limit, MAX_RANK, SlotState, Slots};
use crate::KeyOrder;
use crate::array::sort;
use crate::linked::arena::Node;
use crate::linked::key::End;

/// The entries are purged when there are this many for each item. A purge leaves at most one each.
const ENTRIES_PER_ITEM: usize = 3;

/// How many items a batch aims for. A larger batch would spread its fixed cost better, but more of its items
/// would be sorted and linked only to be cancelled or postponed.
const MIN_BATCH: usize = 32;

/// The most that are sorted at once. A bucket with more entries is split first.
pub(super) const MAX_BATCH: usize = 64;

#[inline]
fn parked_rank<T>(node: &Node<T, SlotState>) -> u64 {
    u64::from(node.next) << 32 | u64::from(node.prev)
}

#[derive(Clone)]
pub(super) struct Far {
    buckets: Buckets,
    /// The least rank that makes a new item far, if any does. The buckets cover all from here up.
    horizon: Option<Limit>,
    /// Whether there has been a purge since the last call of [`purge_if_due`](Self::purge_if_due).
    was_purged: bool,
}

impl Far {
    pub(super) const fn new() -> Self {
        Self {
            buckets: Buckets::new(),
            horizon: None,
            was_purged: false,
        }
    }

    #[inline]
    pub(super) fn covers(&self, rank: u64) -> bool {
        rank.min(MAX_RANK) >= Limit::or_max(self.horizon)
    }

    /// Whether every rank is below the horizon.
    #[inline]
    pub(super) fn is_closed(&self) -> bool {
        self.horizon.is_none()
    }

    pub(super) fn has_entries(&self) -> bool {
        self.buckets.first().is_some()
    }

    /// Whether a far item may have a rank below the horizon.
    pub(super) fn has_overdue(&self) -> bool {
        (self.buckets.first()).is_some_and(|span| !self.covers(span.first))
    }

    /// Makes every rank near. There must be no entries.
    pub(super) fn close(&mut self) {
        self.horizon = None;
    }

    #[inline]
    fn raise_horizon(&mut self, horizon: u64) {
        self.horizon = Limit::new(Limit::or_max(self.horizon).max(horizon));
    }

    /// Returns the most moves of entries that [`lower_horizon`](Self::lower_horizon) would cause, now and later.
    pub(super) fn cost_of_lowering(&self, rank: u64) -> usize {
        self.buckets.cost_of_rebase(rank.min(MAX_RANK))
    }

    /// Sets the horizon just above `rank`, and lets items of that rank be parked too.
    pub(super) fn lower_horizon(&mut self, rank: u64) {
        self.buckets.rebase(rank.min(MAX_RANK));
        self.horizon = Limit::new(rank.min(MAX_RANK) + 1);
    }

    /// Makes the item in `slot`, which is on no list, a far one of this rank.
    #[inline(always)]
    pub(super) fn park<T>(&mut self, slots: &mut Slots<T>, slot: u32, rank: u64) {
        if self.park_node(&mut slots[slot], slot, rank) {
            self.purge_if_bloated(slots);
        }
    }

    /// Like [`park`](Self::park), but never purges. Returns whether it added an entry.
    #[inline(always)]
    pub(super) fn park_node<T>(
        &mut self,
        node: &mut Node<T, SlotState>,
        slot: u32,
        rank: u64,
    ) -> bool {
        (node.prev, node.next) = (rank as u32, (rank >> 32) as u32);
        let is_earlier = !node.note.is_due_by(rank);
        if is_earlier {
            node.note = SlotState::far(self.buckets.push(rank.min(MAX_RANK), slot));
        }
        is_earlier
    }

    #[inline]
    fn add_entry<T>(&mut self, node: &mut Node<T, SlotState>, slot: u32) {
        node.note = SlotState::far(self.buckets.push(parked_rank(node).min(MAX_RANK), slot));
    }

    #[inline]
    pub(super) fn purge_if_bloated<T>(&mut self, slots: &mut Slots<T>) {
        if self.is_bloated(slots) {
            self.purge(slots);
        }
    }

    #[inline]
    fn is_bloated<T>(&self, slots: &Slots<T>) -> bool {
        self.buckets.holds_over(ENTRIES_PER_ITEM * slots.len())
    }

    /// Must come before an insertion, and before anything that reads the buckets.
    ///
    /// A purge changes the order of ties, and `shrink_to` may have made one early. Repeating it here leaves
    /// the same buckets as in a heap that waited until now, because a purge fills them in the order of the slots.
    #[inline]
    pub(super) fn purge_if_due<T>(&mut self, slots: &mut Slots<T>) {
        if self.was_purged || self.is_bloated(slots) {
            self.purge(slots);
            self.was_purged = false;
        }
    }

    /// Moves the horizon past the next far items, and returns them sorted by rank. They have lost
    /// their entries, and must be linked or parked again. None come back only if none were left.
    #[inline]
    pub(super) fn next_batch<'a, T>(
        &mut self,
        slots: &mut Slots<T>,
        batch: &'a mut [End; MAX_BATCH],
    ) -> &'a [End] {
        let (mut len, mut buffer) = (0, [0; CHUNK]);
        while len < MIN_BATCH
            && let Some(span) = self.buckets.first()
        {
            // A bucket of one rank cannot be split, and comes a chunk at a time instead.
            let fits = self.buckets.len_of(span) <= MAX_BATCH - len;
            if !fits && span.first < span.last {
                if len > 0 {
                    break;
                }
                self.split(slots, span);
                continue;
            }
            let last = span.last.min(MAX_RANK);
            self.raise_horizon(last + 1);
            let mut is_last_chunk = false;
            while !is_last_chunk && let Some(entries) = self.buckets.take(span, &mut buffer) {
                for_each_due(slots, entries, last, |node, slot| {
                    let rank = parked_rank(node);
                    if rank.min(MAX_RANK) <= last {
                        (batch[len], node.note) = (End { rank, slot }, SlotState::Near);
                        len += 1;
                    } else {
                        self.add_entry(node, slot);
                    }
                });
                is_last_chunk = !fits;
            }
        }
        sort(
            &mut batch[..len],
            &KeyOrder::new(|item: &End| item.rank).fixed(),
        );
        &batch[..len]
    }

    /// Distributes the first bucket among narrower ones, until the first of those fits a batch or has one rank.
    /// A postponed item goes to a later bucket instead.
    #[inline(never)]
    fn split<T>(&mut self, slots: &mut Slots<T>, mut span: Span) {
        let (mut least, mut buffer) = (span.first, [0; CHUNK]);
        loop {
            self.buckets.open(least);
            self.raise_horizon(least);
            least = MAX_RANK;
            while let Some(entries) = self.buckets.take(span, &mut buffer) {
                for_each_due(slots, entries, span.last, |node, slot| {
                    least = least.min(parked_rank(node));
                    self.add_entry(node, slot);
                });
            }
            // Starting from the least rank skips the levels at which a cluster of ranks would stay in one bucket.
            match self.buckets.first() {
                Some(next)
                    if next.last <= span.last
                        && self.buckets.len_of(next) > MAX_BATCH
                        && next.first < next.last =>
                {
                    span = next
                }
                _ => return,
            }
        }
    }

    /// Leaves one entry for each far item, and none for any other slot.
    #[cold]
    fn purge<T>(&mut self, slots: &mut Slots<T>) {
        let mut far = self.drain_entries(slots);
        far.sort_unstable();
        for slot in far {
            self.add_entry(&mut slots[slot], slot);
        }
        self.was_purged = true;
    }

    /// Removes every entry, and returns the slots of the far items.
    fn drain_entries<T>(&mut self, slots: &mut Slots<T>) -> Vec<u32> {
        let mut far = Vec::new();
        self.buckets.drain(|slot| {
            if let Some(node) = slots.node_mut(slot)
                && core::mem::take(&mut node.note) != SlotState::Near
                && node.item().is_some()
            {
                far.push(slot);
            }
        });
        far
    }

    pub(super) fn clear<T>(&mut self, slots: &mut Slots<T>) {
        self.buckets.drain(|slot| {
            if let Some(node) = slots.node_mut(slot) {
                node.note = SlotState::Near;
            }
        });
        (self.horizon, self.was_purged) = (None, false);
    }

    /// Gives back memory, without changing the order in which items come near.
    pub(super) fn shrink<T>(&mut self, slots: &mut Slots<T>) {
        self.purge_if_bloated(slots);
        self.buckets.shrink_to_fit();
        if self.is_closed() && !self.has_entries() {
            self.buckets = Buckets::new();
        }
    }
}

/// Visits the far items among `entries` that are due by the rank `last`.
#[inline]
fn for_each_due<T>(
    slots: &mut Slots<T>,
    entries: &[u32],
    last: u64,
    mut visit: impl FnMut(&mut Node<T, SlotState>, u32),
) {
    // A bucket yields its last chunk first. Reversing each chunk too keeps items of equal rank in the order of their
    // insertion, or its reverse, so that they form one list.
    let entries = entries.iter().copied().rev();
    entries.clone().for_each(|slot| slots.prefetch_whole(slot));
    for slot in entries {
        if let Some(node) = slots.node_mut(slot)
            && node.note.is_due_by(last)
        {
            match node.item() {
                Some(_) => visit(node, slot),
                None => node.note = SlotState::Near,
            }
        }
    }
}

#[cfg(test)]
impl Far {
    /// Returns the slot and the rank of each far item.
    pub(super) fn assert_invariants<T>(&self, slots: &Slots<T>) -> Vec<End> {
        let mut has_entry = alloc::vec![false; slots.nodes().len()];
        let (mut buckets, mut buffer) = (self.buckets.clone(), [0; CHUNK]);
        while let Some(span) = buckets.first() {
            for &slot in buckets.take(span, &mut buffer).unwrap() {
                let Some(state) = slots.nodes().get(slot as usize).map(|node| node.note) else {
                    continue;
                };
                let is_early = span.first > 0 && state.is_due_by(span.first - 1);
                has_entry[slot as usize] |= state.is_due_by(span.last) && !is_early;
            }
        }
        let noted = slots
            .slots()
            .filter(|&slot| slots[slot].note != SlotState::Near);
        let far = noted.filter_map(|slot| {
            assert!(has_entry[slot as usize], "a note has its entry");
            let rank = slots[slot].item().map(|_| parked_rank(&slots[slot]))?;
            assert!(slots[slot].note.is_due_by(rank), "an entry is never late");
            Some(End { rank, slot })
        });
        far.collect()
    }
}
