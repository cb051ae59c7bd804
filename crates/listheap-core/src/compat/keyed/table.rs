//! The entries of a queue by key, and the hash table that finds them.
//!
//! Invariant: the hash table holds each id once, under the hash stored in its entry. So growing and
//! removing call neither `Hash` nor `Eq`: if those panic or lie, a lookup may miss, and that is all.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use equivalent::Equivalent;
use hashbrown::HashTable;

use super::TryReserveError;
use crate::ReserveError;
use crate::raw::prefetch;

/// A heap tells its two kinds of places apart within 32 bits.
const MAX_ENTRIES: usize = i32::MAX as usize;

/// The hash table of so many entries stays in a typical second-level cache, beside the entries.
const MAX_CACHED_ENTRIES: usize = 1 << 14;

/// An item's hash, halved so that it usually fits in padding or little more.
#[derive(Clone, Copy)]
pub(crate) struct ShortHash(u32);

impl ShortHash {
    /// The hash table reads both the highest bits and the lowest.
    #[inline]
    fn widened(self) -> u64 {
        u64::from(self.0).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

#[derive(Clone)]
pub(crate) struct Entry<I, P> {
    pub(crate) item: I,
    pub(crate) priority: P,
    pub(super) hash: ShortHash,
}

impl<I, P> Entry<I, P> {
    #[inline]
    pub(super) fn new(item: I, priority: P, hash: ShortHash) -> Self {
        Self {
            item,
            priority,
            hash,
        }
    }

    #[inline]
    pub(crate) fn pair(&self) -> (&I, &P) {
        (&self.item, &self.priority)
    }

    #[inline]
    pub(super) fn pair_mut(&mut self) -> (&mut I, &mut P) {
        (&mut self.item, &mut self.priority)
    }

    #[inline]
    pub(super) fn into_pair(self) -> (I, P) {
        (self.item, self.priority)
    }
}

#[derive(Clone)]
pub(crate) struct Table<I, P> {
    entries: Vec<Entry<I, P>>,
    ids: HashTable<u32>,
}

impl<I, P> Table<I, P> {
    pub(super) const fn new() -> Self {
        Self {
            entries: Vec::new(),
            ids: HashTable::new(),
        }
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[Entry<I, P>] {
        &self.entries
    }

    #[inline]
    pub(super) fn entries_mut(&mut self) -> &mut [Entry<I, P>] {
        &mut self.entries
    }

    /// Returns the id of the entry for `item`, or else the hash to insert it with.
    #[inline(always)]
    pub(crate) fn find<Q>(&self, item: &Q, hasher: &impl BuildHasher) -> Result<usize, ShortHash>
    where
        Q: ?Sized + Equivalent<I> + Hash,
    {
        let hash = hasher.hash_one(item);
        let hash = ShortHash((hash ^ hash >> 32) as u32);
        let is_sought = |&id: &u32| item.equivalent(&self.entries[id as usize].item);
        let id = self.ids.find(hash.widened(), is_sought).ok_or(hash)?;
        Ok(*id as usize)
    }

    /// Adds an entry, which gets the next id.
    ///
    /// # Panics
    /// If there is no room for it.
    #[inline(always)]
    pub(super) fn push(&mut self, entry: Entry<I, P>) {
        let (id, hash) = (self.entries.len(), entry.hash);
        if id == self.entries.capacity().min(MAX_ENTRIES) {
            self.grow();
        }
        self.entries.push(entry);
        self.ids
            .insert_unique(hash.widened(), id as u32, rehash(&self.entries));
    }

    /// Removes an entry. The last entry takes over its id.
    #[inline(always)]
    pub(super) fn swap_remove(&mut self, id: usize) -> Entry<I, P> {
        let entry = self.entries.swap_remove(id);
        let found = self
            .ids
            .find_entry(entry.hash.widened(), |&other| other == id as u32);
        found.expect("every id is in the hash table").remove();
        if let Some(moved) = self.entries.get(id) {
            let last = self.entries.len() as u32;
            let found = self
                .ids
                .find_mut(moved.hash.widened(), |&other| other == last);
            *found.expect("every id is in the hash table") = id as u32;
        }
        entry
    }

    /// Starts loading the part of the hash table where these ids probably are, if it is too large to be cached.
    #[inline]
    pub(super) fn prefetch(&self, ids: &[u32]) {
        if self.entries.len() > MAX_CACHED_ENTRIES {
            for &id in ids {
                let hash = self.entries[id as usize].hash.widened() as usize;
                let found = self.ids.get_bucket(hash & (self.ids.num_buckets() - 1));
                prefetch(found.unwrap_or(&0));
            }
        }
    }

    /// Empties the table, and keeps its capacity.
    pub(super) fn drain(&mut self) -> alloc::vec::Drain<'_, Entry<I, P>> {
        self.ids.clear();
        self.entries.drain(..)
    }

    pub(crate) fn into_entries(self) -> Vec<Entry<I, P>> {
        self.entries
    }

    pub(crate) fn capacity(&self) -> usize {
        self.entries
            .capacity()
            .min(self.ids.capacity())
            .min(MAX_ENTRIES)
    }

    /// Returns how much room to add when `additional` entries are needed. That is at least a quarter of the
    /// length, since doubling would leave more slack than the rest of the queue takes.
    pub(crate) fn amortised(&self, additional: usize) -> usize {
        let len = self.entries.len();
        match additional <= self.entries.capacity() - len {
            true => additional,
            false => additional.max((len / 4 + 4).min(MAX_ENTRIES - len)),
        }
    }

    #[cold]
    fn grow(&mut self) {
        if let Err(error) = self.try_reserve_entries(self.amortised(1)) {
            panic!("{error}");
        }
    }

    fn try_reserve_entries(&mut self, additional: usize) -> Result<(), ReserveError> {
        let limit = MAX_ENTRIES;
        if additional > limit - self.entries.len() {
            return Err(ReserveError::TooManyItems { additional, limit });
        }
        Ok(self.entries.try_reserve_exact(additional)?)
    }

    pub(crate) fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.try_reserve_entries(additional)?;
        (self.ids.try_reserve(additional, rehash(&self.entries)))
            .map_err(|_| TryReserveError::NO_ROOM_FOR_TABLE)
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
        self.ids.shrink_to_fit(rehash(&self.entries));
    }
}

#[inline]
fn rehash<I, P>(entries: &[Entry<I, P>]) -> impl Fn(&u32) -> u64 {
    |&id| entries[id as usize].hash.widened()
}
