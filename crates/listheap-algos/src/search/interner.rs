//! Numbers nodes from zero, in the order in which they are met.

use std::hash::{BuildHasher, Hash};

use hashbrown::DefaultHashBuilder;

use super::error::SearchError;

/// A label spends one bit of an index on "settled", and one value on "unreached".
pub(crate) const MAX_NODES: usize = (1 << 31) - 1;

/// 2⁶⁴ over the golden ratio. Multiplying by it spreads consecutive numbers evenly over the top bits.
pub(super) const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The items that a new interner has room for. Growing to this size would cost more than using it.
pub(super) const FIRST_CAPACITY: usize = 128;

/// The capacity after a `full` one. A small table grows fourfold, which saves two thirds of the rehashing.
pub(super) fn grown_capacity(full: usize) -> usize {
    full * if full <= 1 << 15 { 4 } else { 2 }
}

/// The buckets for each item in a table of `capacity` items. Empty buckets make probes short and
/// predictable, which is worth the cache that they take only while the table is small.
pub(super) fn buckets_per_item(capacity: usize) -> usize {
    match capacity {
        ..=2048 => 8,
        2049..=32_768 => 4,
        _ => 2,
    }
}

/// A set that gives each item a number, like indexmap's `IndexSet`.
///
/// A search cannot branch until a lookup ends, so what counts is a lookup's latency. Linear probing of
/// single words has less than indexmap's general table.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    items: Vec<T>,
    /// A power of two of buckets. An empty one is zero. Another holds an item's number plus one in
    /// the low bits, which address the table, and the rest of the item's hash above them.
    buckets: Vec<u32>,
    /// The items that `buckets` may hold.
    capacity: usize,
    hasher: DefaultHashBuilder,
}

impl<T> Interner<T> {
    /// The items, by number.
    #[inline]
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T: Eq + Hash> Interner<T> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self::with_capacity(FIRST_CAPACITY)
    }

    fn with_capacity(capacity: usize) -> Self {
        let mut interner = Self {
            items: Vec::with_capacity(capacity),
            buckets: Vec::new(),
            capacity: 0,
            hasher: DefaultHashBuilder::default(),
        };
        interner.rehash(capacity);
        interner
    }

    pub(crate) fn of(items: impl Iterator<Item = T>) -> Result<Self, SearchError<T>> {
        let mut interner = Self::with_capacity(items.size_hint().0);
        for item in items {
            interner.intern(item)?;
        }
        Ok(interner)
    }

    /// Returns `item`'s number, if it has one.
    #[inline]
    pub(crate) fn get(&self, item: &T) -> Option<u32> {
        self.find(item, self.hash(item)).ok()
    }

    /// Returns `item`'s number. A new item gets the next one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn intern(&mut self, item: T) -> Result<u32, SearchError<T>> {
        let hash = self.hash(&item);
        let at = match self.find(&item, hash) {
            Ok(number) => return Ok(number),
            Err(_) if self.items.len() == self.capacity => self.grow(hash)?,
            Err(at) => at,
        };
        let number = self.items.len() as u32;
        occupy(&mut self.buckets, at, hash, number);
        self.items.push(item);
        Ok(number)
    }

    #[inline]
    fn hash(&self, item: &T) -> u32 {
        // Linear probing needs better mixing than the hasher gives to consecutive integers.
        let mixed = self.hasher.hash_one(item).wrapping_mul(MIXER);
        (mixed >> 32) as u32
    }

    /// Returns `item`'s number, or else the empty bucket for it.
    #[inline]
    fn find(&self, item: &T, hash: u32) -> Result<u32, usize> {
        let mask = self.buckets.len() - 1;
        let mut at = hash as usize & mask;
        loop {
            let bucket = self.buckets[at];
            if bucket == 0 {
                return Err(at);
            }
            let number = (bucket & mask as u32) - 1;
            if (bucket ^ hash) as usize <= mask && self.items[number as usize] == *item {
                return Ok(number);
            }
            at = (at + 1) & mask;
        }
    }

    /// Makes the table larger, and returns the bucket for a new item of `hash`.
    #[cold]
    fn grow(&mut self, hash: u32) -> Result<usize, SearchError<T>> {
        match self.capacity {
            MAX_NODES => return Err(SearchError::TooManyNodes { limit: MAX_NODES }),
            full => self.rehash(grown_capacity(full)),
        }
        Ok(empty_bucket(&self.buckets, hash))
    }

    #[inline(never)]
    fn rehash(&mut self, capacity: usize) {
        let capacity = capacity.min(MAX_NODES).next_power_of_two();
        let mut buckets = vec![0; capacity * buckets_per_item(capacity)];
        for (number, item) in (0..).zip(&self.items) {
            let hash = self.hash(item);
            let at = empty_bucket(&buckets, hash);
            occupy(&mut buckets, at, hash, number);
        }
        (self.buckets, self.capacity) = (buckets, capacity.min(MAX_NODES));
    }
}

#[inline]
fn empty_bucket(buckets: &[u32], hash: u32) -> usize {
    let mask = buckets.len() - 1;
    let mut at = hash as usize & mask;
    while buckets[at] != 0 {
        at = (at + 1) & mask;
    }
    at
}

#[inline]
fn occupy(buckets: &mut [u32], at: usize, hash: u32, number: u32) {
    buckets[at] = hash & !((buckets.len() - 1) as u32) | (number + 1);
}
