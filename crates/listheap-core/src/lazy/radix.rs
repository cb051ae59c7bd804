//! How a radix heap divides ranks among its buckets.
//!
//! Ranks are read as numbers in base 32 and compared with a *base* rank. A rank's *level* is the position
//! of the highest digit in which it differs from the base, and its own digit there picks one of that
//! level's 32 buckets. So the buckets cover every rank from the base up, in the order of their indices,
//! and they are narrower the closer they are to the base. Finding a rank's bucket compares no items.

/// More buckets a level would save passes over the items, but leave most buckets nearly empty.
const DIGIT_BITS: u32 = 5;
const BUCKETS_PER_LEVEL: usize = 1 << DIGIT_BITS;
pub(crate) const BUCKETS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize * BUCKETS_PER_LEVEL;

/// A bucket's index, and the ranks that it covers.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) index: usize,
    pub(crate) first: u64,
    pub(crate) last: u64,
}

/// The base, and which buckets hold anything. The owner stores their contents.
#[derive(Clone)]
pub(crate) struct Radix {
    /// Raising it within the first occupied bucket leaves every other bucket valid.
    /// [`merge_for`](Self::merge_for) says what lowering it takes.
    pub(crate) base: u64,
    occupied: [u64; BUCKETS.div_ceil(64)],
}

/// What lowering the base does: the buckets of the finest `levels` levels merge into the bucket `into`.
#[derive(Clone, Copy)]
pub(crate) struct Merge {
    pub(crate) levels: usize,
    pub(crate) into: usize,
}

impl Merge {
    pub(crate) fn includes(self, index: usize) -> bool {
        index < self.levels * BUCKETS_PER_LEVEL
    }

    /// Returns how often an item of the bucket `index` moves because of the merge: once into the merged
    /// bucket, and at most once for each level that it must then come down again.
    pub(crate) fn moves_from(self, index: usize) -> usize {
        1 + self.levels - index / BUCKETS_PER_LEVEL
    }
}

impl Radix {
    pub(crate) const fn new() -> Self {
        Self {
            base: 0,
            occupied: [0; _],
        }
    }

    #[inline]
    fn level(&self, rank: u64) -> u32 {
        ((rank ^ self.base) | 1).ilog2() / DIGIT_BITS
    }

    /// Returns the bucket of a rank that is not below the base.
    #[inline]
    pub(crate) fn bucket_of(&self, rank: u64) -> Span {
        let level = self.level(rank);
        span(level, rank >> (level * DIGIT_BITS))
    }

    /// Returns the occupied bucket of the least ranks.
    #[inline]
    pub(crate) fn first(&self) -> Option<Span> {
        let word = self.occupied.iter().position(|&bits| bits != 0)?;
        let index = word * 64 + self.occupied[word].trailing_zeros() as usize;
        Some(self.span_at(index))
    }

    #[inline]
    pub(crate) fn span_at(&self, index: usize) -> Span {
        let (level, digit) = (index / BUCKETS_PER_LEVEL, index % BUCKETS_PER_LEVEL);
        let leading = (self.base >> (level as u32 * DIGIT_BITS)) & !(BUCKETS_PER_LEVEL as u64 - 1);
        span(level as u32, leading | digit as u64)
    }

    #[inline]
    pub(crate) fn mark_occupied(&mut self, index: usize) {
        self.occupied[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    pub(crate) fn mark_empty_if(&mut self, index: usize, is_empty: bool) {
        self.occupied[index / 64] &= !(u64::from(is_empty) << (index % 64));
    }

    /// Returns the merge that makes the buckets cover `rank`. It includes none if they already do.
    pub(crate) fn merge_for(&self, rank: u64) -> Merge {
        let level = self.level(rank.min(self.base));
        Merge {
            levels: level as usize,
            into: span(level, self.base >> (level * DIGIT_BITS)).index,
        }
    }
}

/// Returns the bucket of the ranks whose digits from `level` up are `digits`.
#[inline]
fn span(level: u32, digits: u64) -> Span {
    let shift = level * DIGIT_BITS;
    Span {
        index: level as usize * BUCKETS_PER_LEVEL + digits as usize % BUCKETS_PER_LEVEL,
        first: digits << shift,
        last: digits << shift | !(u64::MAX << shift),
    }
}
