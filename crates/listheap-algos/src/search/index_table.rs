//! Numbers the indices that one search meets from zero, so that it costs only what it visits.
//!
//! This is the [`Interner`](super::interner::Interner)'s job too. But an index fits in its bucket and takes
//! one multiplication to hash, which makes a search to a near goal a tenth faster.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use super::interner::{FIRST_CAPACITY, MIXER, buckets_per_item, grown_capacity};

/// No node has this index.
const EMPTY: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct IndexTable {
    /// By number.
    indices: Vec<u32>,
    /// A power of two of buckets, each an index and its number. They are probed linearly.
    buckets: Vec<[u32; 2]>,
    /// The indices that `buckets` may hold.
    capacity: usize,
    /// The bits of a hash below those that address the table.
    shift: u32,
    /// Random, so that no graph can be built to make its indices collide.
    seed: u32,
}

impl IndexTable {
    #[inline]
    pub(crate) fn new() -> Self {
        let mut table = Self {
            indices: Vec::new(),
            buckets: Vec::new(),
            capacity: 0,
            shift: 0,
            seed: DefaultHashBuilder::default().hash_one(0) as u32,
        };
        table.rehash(FIRST_CAPACITY);
        table
    }

    /// The indices, by number.
    #[inline]
    pub(crate) fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// Returns the number of `index`, or else the empty bucket for it.
    #[inline]
    pub(crate) fn find(&self, index: u32) -> Result<u32, usize> {
        let mut at = (u64::from(index ^ self.seed).wrapping_mul(MIXER) >> self.shift) as usize;
        loop {
            match self.buckets[at] {
                [EMPTY, _] => return Err(at),
                [other, number] if other == index => return Ok(number),
                _ => at = (at + 1) & (self.buckets.len() - 1),
            }
        }
    }

    /// Returns the number of `index`. A new index gets the next one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number(&mut self, index: u32) -> u32 {
        self.find(index).unwrap_or_else(|at| {
            let number = self.indices.len() as u32;
            self.buckets[at] = [index, number];
            self.indices.push(index);
            if self.indices.len() == self.capacity {
                self.rehash(grown_capacity(self.capacity));
            }
            number
        })
    }

    #[inline(never)]
    fn rehash(&mut self, capacity: usize) {
        let count = capacity * (buckets_per_item(capacity) / 2).max(2);
        (self.buckets, self.capacity) = (vec![[EMPTY; 2]; count], capacity);
        self.shift = u64::BITS - count.ilog2();
        self.indices.reserve_exact(capacity - self.indices.len());
        for (number, &index) in (0..).zip(&self.indices) {
            if let Err(at) = self.find(index) {
                self.buckets[at] = [index, number];
            }
        }
    }
}

#[test]
fn indices_keep_their_numbers_as_the_table_grows() {
    let mut table = IndexTable::new();
    let indices = Vec::from_iter((0..5000).map(|step| step * 987));
    for _ in 0..2 {
        assert!(indices.iter().map(|&index| table.number(index)).eq(0..5000));
    }
    assert!(table.indices() == indices && table.find(1).is_err());
}
