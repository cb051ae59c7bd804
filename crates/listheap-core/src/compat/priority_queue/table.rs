//! The queue's core: a lazy heap of entries, and a hash table of their slots.
//!
//! Invariant: the table holds each live slot once, under the hash in its entry. So nothing here calls
//! `Hash`, and a removal calls no `Eq`: if those panic or lie, a lookup may miss, and that is all.

use alloc::vec::Vec;
use std::sync::OnceLock;

use hashbrown::HashTable;

use super::TryReserveError;
use crate::lazy::{Slots, Store};
use crate::linked::arena::Arena;
use crate::{MaxOrder, Order};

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

    /// No handle leaves the queue, so unlike a heap's, its entries may move to lower slots.
    pub(super) fn shrink_to_fit(&mut self) {
        if let Some(loose) = &mut self.loose {
            loose.top.take();
        }
        self.heap.compact();
        let entries = self.heap.slots();
        let hash = |&slot: &u32| entries.item(slot).hash.widened();
        self.slots = HashTable::with_capacity(entries.len());
        for slot in entries
            .slots()
            .filter(|&slot| entries[slot].item().is_some())
        {
            self.slots.insert_unique(hash(&slot), slot, hash);
        }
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
    }

    /// Restores the order, if it was given up. The methods below rely on it.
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
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, hash: ShortHash, item: I, priority: P) {
        let entry = Entry {
            item,
            priority,
            hash,
        };
        let spot = self.heap.spot_for(&entry, &GreatestFirst);
        let slot = self.heap.put(entry, spot).slot;
        let entries = self.heap.slots();
        let rehash = |&slot: &u32| entries.item(slot).hash.widened();
        self.slots.insert_unique(hash.widened(), slot, rehash);
    }

    #[inline(always)]
    pub(super) fn change<R>(&mut self, slot: u32, change: impl FnOnce(&mut Entry<I, P>) -> R) -> R {
        self.heap.change(slot, change, &GreatestFirst)
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, slot: u32) -> (I, P) {
        let entry = self.heap.remove(slot, &GreatestFirst);
        self.forget(slot, entry)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(I, P)> {
        let slot = self.heap.near().top()?.slot;
        let entry = self.heap.pop(&GreatestFirst)?;
        Some(self.forget(slot, entry))
    }
}
