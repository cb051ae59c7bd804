//! The items far from the front. Each has a *ticket*: its slot's number, in a bucket that comes up
//! no later than its rank does.
//!
//! A slot notes when its ticket is due, and any other ticket for it is void. So a later rank needs
//! no new ticket, and a slot's next item inherits the ticket of a cancelled one. A far node keeps its
//! rank in place of its links, so nothing here calls the heap's order, or can panic halfway.

use alloc::vec::Vec;

use super::buckets::{Buckets, CHUNK};
use super::radix::Span;
use super::state::{Limit, MAX_RANK, SlotState, Slots};
use crate::KeyOrder;
use crate::array::sort;
use crate::linked::arena::Node;
use crate::linked::key::End;

/// The tickets are purged when there are this many for each item. A purge leaves at most one each.
const TICKETS_PER_ITEM: usize = 3;

/// The items that a batch aims for. More would share its cost better, but each near item that is
/// then cancelled or postponed has been sorted and linked in vain.
const MIN_BATCH: usize = 32;

/// The most that are sorted at once. A bucket with more tickets is split first.
pub(super) const MAX_BATCH: usize = 64;

#[inline(always)]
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

    #[inline(always)]
    pub(super) fn covers(&self, rank: u64) -> bool {
        rank.min(MAX_RANK) >= Limit::or_max(self.horizon)
    }

    /// Whether every rank is below the horizon.
    #[inline(always)]
    pub(super) fn is_closed(&self) -> bool {
        self.horizon.is_none()
    }

    pub(super) fn has_tickets(&self) -> bool {
        self.buckets.first().is_some()
    }

    /// Whether a far item may lie below the horizon.
    pub(super) fn has_overdue(&self) -> bool {
        (self.buckets.first()).is_some_and(|span| !self.covers(span.first))
    }

    /// For when there are no tickets.
    pub(super) fn close(&mut self) {
        self.horizon = None;
    }

    #[inline(always)]
    fn push_out(&mut self, horizon: u64) {
        self.horizon = Limit::new(Limit::or_max(self.horizon).max(horizon));
    }

    /// Returns the most moves of tickets that [`pull_in`](Self::pull_in) would cause, now and later.
    pub(super) fn cost_of_pull_in(&self, rank: u64) -> usize {
        self.buckets.cost_of_rebase(rank.min(MAX_RANK))
    }

    /// Sets the horizon just above `rank`, and lets items of that rank be parked too.
    pub(super) fn pull_in(&mut self, rank: u64) {
        self.buckets.rebase(rank.min(MAX_RANK));
        self.horizon = Limit::new(rank.min(MAX_RANK) + 1);
    }

    /// Makes the item in `slot`, which is on no list, a far one of this rank.
    #[inline(always)]
    pub(super) fn park<T>(&mut self, slots: &mut Slots<T>, slot: u32, rank: u64) {
        if self.park_node(&mut slots[slot], slot, rank) {
            self.bound(slots);
        }
    }

    /// Returns whether that took a new ticket. If so, the caller limits their number.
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

    #[inline(always)]
    fn issue<T>(&mut self, node: &mut Node<T, SlotState>, slot: u32) {
        node.note = SlotState::far(self.buckets.push(parked_rank(node).min(MAX_RANK), slot));
    }

    #[inline(always)]
    pub(super) fn bound<T>(&mut self, slots: &mut Slots<T>) {
        if self.is_bloated(slots) {
            self.purge(slots);
        }
    }

    #[inline]
    fn is_bloated<T>(&self, slots: &Slots<T>) -> bool {
        self.buckets.holds_over(TICKETS_PER_ITEM * slots.len())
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
    /// their tickets, and must be linked or parked again. None come back only if none were left.
    #[inline(always)]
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
            self.push_out(last + 1);
            let mut is_last_chunk = false;
            while !is_last_chunk && let Some(tickets) = self.buckets.take(span, &mut buffer) {
                for_each_due(slots, tickets, last, |node, slot| {
                    let rank = parked_rank(node);
                    if rank.min(MAX_RANK) <= last {
                        (batch[len], node.note) = (End { rank, slot }, SlotState::Near);
                        len += 1;
                    } else {
                        self.issue(node, slot);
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

    /// Deals the first bucket into finer ones, until the first of those fits a batch or has one rank.
    /// What has been postponed goes to a later bucket instead.
    #[inline(never)]
    fn split<T>(&mut self, slots: &mut Slots<T>, mut span: Span) {
        let (mut least, mut buffer) = (span.first, [0; CHUNK]);
        loop {
            self.buckets.open(least);
            self.push_out(least);
            least = MAX_RANK;
            while let Some(tickets) = self.buckets.take(span, &mut buffer) {
                for_each_due(slots, tickets, span.last, |node, slot| {
                    least = least.min(parked_rank(node));
                    self.issue(node, slot);
                });
            }
            // Going on from the least rank skips the levels that a cluster would pass unsplit.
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

    /// Leaves one ticket for each far item, and none for any other slot.
    #[cold]
    fn purge<T>(&mut self, slots: &mut Slots<T>) {
        let mut far = self.recall(slots);
        far.sort_unstable();
        for slot in far {
            self.issue(&mut slots[slot], slot);
        }
        self.was_purged = true;
    }

    /// Takes back every ticket, and returns the slots of the far items.
    fn recall<T>(&mut self, slots: &mut Slots<T>) -> Vec<u32> {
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
        self.bound(slots);
        self.buckets.shrink_to_fit();
        if self.is_closed() && !self.has_tickets() {
            self.buckets = Buckets::new();
        }
    }
}

/// Visits the far items among `tickets` that are due by the rank `last`.
#[inline(always)]
fn for_each_due<T>(
    slots: &mut Slots<T>,
    tickets: &[u32],
    last: u64,
    mut visit: impl FnMut(&mut Node<T, SlotState>, u32),
) {
    // Chunks come last first. This keeps items of one rank in a run, rising or falling, as the lists like.
    let tickets = tickets.iter().copied().rev();
    tickets.clone().for_each(|slot| slots.prefetch_whole(slot));
    for slot in tickets {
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
        let mut has_ticket = alloc::vec![false; slots.nodes().len()];
        let (mut buckets, mut buffer) = (self.buckets.clone(), [0; CHUNK]);
        while let Some(span) = buckets.first() {
            for &slot in buckets.take(span, &mut buffer).unwrap() {
                let Some(state) = slots.nodes().get(slot as usize).map(|node| node.note) else {
                    continue;
                };
                let is_early = span.first > 0 && state.is_due_by(span.first - 1);
                has_ticket[slot as usize] |= state.is_due_by(span.last) && !is_early;
            }
        }
        let noted = slots
            .slots()
            .filter(|&slot| slots[slot].note != SlotState::Near);
        let far = noted.filter_map(|slot| {
            assert!(has_ticket[slot as usize], "a note has its ticket");
            let rank = slots[slot].item().map(|_| parked_rank(&slots[slot]))?;
            assert!(slots[slot].note.is_due_by(rank), "a ticket is never late");
            Some(End { rank, slot })
        });
        far.collect()
    }
}
