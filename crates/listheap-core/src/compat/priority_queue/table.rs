//! The queue's core: a lazy heap of entries, and a hash table of their slots.
//!
//! Invariant: the table holds each live slot once, under the hash in its entry. So nothing here calls
//! `Hash`, and a removal calls no `Eq`: if those panic or lie, a lookup may miss, and that is all.

use alloc::vec::Vec;
use std::sync::OnceLock;

use hashbrown::HashTable;

use super::TryReserveError;
use crate::lazy::{Slots, Spot, Store};
use crate::linked::arena::Arena;
use crate::{MaxOrder, Order};

/// A lower limit would shorten the passes, but draining a queue would move more of its entries.
const MAX_SLOTS_PER_ENTRY: usize = 8;

/// So that a small queue that empties and fills is left alone.
const SPARE_ENTRIES: usize = 16;

/// An item's hash, halved so that it usually fits in padding or little more.
#[derive(Clone, Copy)]
pub(super) struct ShortHash(u32);

impl ShortHash {
    #[inline(always)]
    pub(super) fn new(hash: u64) -> Self {
        Self((hash ^ hash >> 32) as u32)
    }

    /// The table reads both the highest bits and the lowest.
    #[inline(always)]
    fn widened(self) -> u64 {
        u64::from(self.0).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

#[derive(Clone)]
pub(super) struct Entry<I, P> {
    pub(super) item: I,
    pub(super) priority: P,
    hash: ShortHash,
}

impl<I, P> Entry<I, P> {
    #[inline(always)]
    pub(super) fn pair(&self) -> (&I, &P) {
        (&self.item, &self.priority)
    }

    #[inline(always)]
    pub(super) fn into_pair(self) -> (I, P) {
        (self.item, self.priority)
    }
}

struct GreatestFirst;

impl<I, P: Ord> Order<Entry<I, P>> for GreatestFirst {
    #[inline(always)]
    fn less(&self, a: &Entry<I, P>, b: &Entry<I, P>) -> bool {
        MaxOrder.less(&a.priority, &b.priority)
    }

    #[inline(always)]
    fn heap_rank(&self, entry: &Entry<I, P>) -> Option<u64> {
        MaxOrder.heap_rank(&entry.priority)
    }
}

/// The state after priorities were lent out. Such loans outlive the iterator that makes them, so only the
/// queue's next use can restore the order. Until then the entries are in their slots and nowhere else.
#[derive(Clone)]
struct Loose<P> {
    /// For `peek`, which has no bound on `P`.
    less: fn(&P, &P) -> bool,
    top: OnceLock<Option<u32>>,
}

#[derive(Clone)]
pub(super) struct Table<I, P> {
    heap: Store<Entry<I, P>>,
    slots: HashTable<u32>,
    loose: Option<Loose<P>>,
}

impl<I, P> Table<I, P> {
    pub(super) const fn new() -> Self {
        Self {
            heap: Store::new(Arena::new()),
            slots: HashTable::new(),
            loose: None,
        }
    }

    #[inline(always)]
    pub(super) fn entries(&self) -> &Slots<Entry<I, P>> {
        self.heap.slots()
    }

    /// A priority may change through this only while the entries are loose.
    #[inline(always)]
    pub(super) fn entries_mut(&mut self) -> &mut Slots<Entry<I, P>> {
        self.heap.slots_mut()
    }

    #[inline(always)]
    pub(super) fn find(&self, hash: ShortHash, is_sought: impl Fn(&I) -> bool) -> Option<u32> {
        let is_sought = |&slot: &u32| is_sought(&self.entries().item(slot).item);
        self.slots.find(hash.widened(), is_sought).copied()
    }

    /// Returns the slot of a greatest priority.
    #[inline(always)]
    pub(super) fn top(&self) -> Option<u32> {
        match &self.loose {
            None => Some(self.heap.near().top()?.slot),
            Some(loose) => self.loose_top(loose),
        }
    }

    #[cold]
    fn loose_top(&self, loose: &Loose<P>) -> Option<u32> {
        let entries = self.entries();
        let priority = |slot| &entries.item(slot).priority;
        let greater = |a, b| {
            if (loose.less)(priority(a), priority(b)) {
                b
            } else {
                a
            }
        };
        let live = entries
            .slots()
            .filter(|&slot| entries[slot].item().is_some());
        *loose.top.get_or_init(|| live.reduce(greater))
    }

    pub(super) fn capacity(&self) -> usize {
        self.entries().capacity().min(self.slots.capacity())
    }

    pub(super) fn try_reserve(
        &mut self,
        additional: usize,
        is_exact: bool,
    ) -> Result<(), TryReserveError> {
        let entries = self.heap.slots_mut();
        match is_exact {
            true => entries.try_reserve_exact(additional)?,
            false => entries.try_reserve(additional)?,
        }
        let hash = |&slot: &u32| entries.item(slot).hash.widened();
        (self.slots.try_reserve(additional, hash)).map_err(|_| TryReserveError::NO_ROOM_FOR_TABLE)
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.compact();
        self.heap.shrink_to(0);
        let entries = self.heap.slots();
        self.slots
            .shrink_to_fit(|&slot| entries.item(slot).hash.widened());
    }

    /// Keeps a pass over the slots to O(n) time. The removals that left them vacant pay for it.
    #[inline(always)]
    pub(super) fn compact_if_sparse(&mut self) {
        if self.entries().nodes().len() / MAX_SLOTS_PER_ENTRY > self.entries().len() + SPARE_ENTRIES
        {
            self.compact();
        }
    }

    /// No handle leaves the queue, so unlike a heap's, its entries may move to lower slots.
    #[cold]
    fn compact(&mut self) {
        if let Some(loose) = &mut self.loose {
            loose.top.take();
        }
        self.heap.compact(|entry, old, new| {
            let found = self
                .slots
                .find_mut(entry.hash.widened(), |&slot| slot == old);
            *found.expect("a live slot is in the table") = new;
        });
    }

    /// Hands every entry to `sink`. If that panics, the rest are dropped.
    pub(super) fn release_all(&mut self, sink: impl FnMut(Entry<I, P>)) {
        self.slots.clear();
        self.loose = None;
        self.heap.release_all(sink);
    }

    pub(super) fn take_pairs(&mut self) -> Vec<(I, P)> {
        let mut pairs = Vec::with_capacity(self.entries().len());
        self.release_all(|entry| pairs.push(entry.into_pair()));
        pairs
    }

    /// Drops the slot of an entry that has just left the heap.
    #[inline(always)]
    fn forget(&mut self, slot: u32, entry: Entry<I, P>) -> (I, P) {
        let found = self
            .slots
            .find_entry(entry.hash.widened(), |&other| other == slot);
        found.expect("a live slot is in the table").remove();
        entry.into_pair()
    }

    /// For while the entries are loose.
    pub(super) fn remove_loose(&mut self, slot: u32) -> (I, P) {
        let entry = self.entries_mut().release(slot);
        self.forget(slot, entry)
    }
}

impl<I, P: Ord> Table<I, P> {
    /// Gives up the order, so that any priority may change.
    pub(super) fn loosen(&mut self) {
        let (less, top) = (P::lt as fn(&P, &P) -> bool, OnceLock::new());
        self.loose = Some(Loose { less, top });
        self.heap.unfile_all();
        self.compact_if_sparse();
    }

    /// Restores the order, if it was given up. The methods below rely on it. Entries may change slots.
    #[inline(always)]
    pub(super) fn ordered(&mut self) -> &mut Self {
        if self.loose.is_some() {
            self.refile_all();
        }
        self
    }

    #[cold]
    fn refile_all(&mut self) {
        // A `peek` may have named one of several equals, and `pop` must agree.
        let peeked = self.loose.as_ref().and_then(|loose| *loose.top.get()?);
        self.heap.refile_all(peeked, &GreatestFirst);
        self.loose = None;
        self.compact_if_sparse();
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, hash: ShortHash, item: I, priority: P) {
        let entry = Entry {
            item,
            priority,
            hash,
        };
        let spot = self.heap.spot_for(&entry, &GreatestFirst);
        self.put(entry, spot);
    }

    /// Takes over a loose entry of `other`, under `hash`. If the order panics, it stays there.
    pub(super) fn adopt(&mut self, other: &mut Self, slot: u32, hash: ShortHash) {
        let spot = self
            .heap
            .spot_for(other.entries().item(slot), &GreatestFirst);
        let (item, priority) = other.remove_loose(slot);
        self.put(
            Entry {
                item,
                priority,
                hash,
            },
            spot,
        );
    }

    #[inline(always)]
    fn put(&mut self, entry: Entry<I, P>, spot: Spot) {
        let hash = entry.hash;
        let slot = self.heap.put(entry, spot).slot;
        let entries = self.heap.slots();
        let rehash = |&slot: &u32| entries.item(slot).hash.widened();
        self.slots.insert_unique(hash.widened(), slot, rehash);
    }

    #[inline(always)]
    pub(super) fn change<R>(&mut self, slot: u32, change: impl FnOnce(&mut Entry<I, P>) -> R) -> R {
        self.heap.change(slot, change, &GreatestFirst)
    }

    /// Leaves the other entries in their slots.
    #[inline(always)]
    pub(super) fn remove(&mut self, slot: u32) -> (I, P) {
        let entry = self.heap.remove(slot, &GreatestFirst);
        self.forget(slot, entry)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(I, P)> {
        let slot = self.heap.near().top()?.slot;
        let entry = self.heap.pop(&GreatestFirst)?;
        let pair = self.forget(slot, entry);
        self.compact_if_sparse();
        Some(pair)
    }

    #[inline(always)]
    pub(super) fn mend_top(&mut self) {
        self.heap.mend_top(&GreatestFirst);
    }
}
