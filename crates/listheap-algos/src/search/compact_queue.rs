//! The default queue, which keeps its entries as small as their costs allow.

use listheap_core::{Heap, MinOrder, Order};

use super::cost::{Cost, Private};
use super::interner::MIXER;
use super::queue::{QueueEntry, QueueOps};
use super::short_heap::ShortHeap;

/// A*'s ties go the same way while the estimate changes only in this many low bits. On a grid of small
/// costs that makes straight runs, which are kinder to the cache than a staircase.
const STRAIGHT_RUN_BITS: u32 = 5;

/// The default queue: an [`ArrayListHeap`](listheap_core::ArrayListHeap) in which a key and its node
/// share one `u64` if they fit. A single search uses std's heap until over 512 entries wait.
#[derive(Clone, Debug)]
pub struct CompactQueue<K> {
    /// Each word holds, from its top bits down: the rank of the key, the rank of A*'s estimate if there is
    /// one, and the node's index. A *rank* is a `u64` that is ordered as the cost is.
    packed: ShortHeap<u64, MinOrder>,
    index_bits: u32,
    /// The bits below the key's.
    key_shift: u32,
    /// [`MIXER`] in A*, and otherwise zero. See [`shuffle_ties`](Self::shuffle_ties).
    tie_mixer: u64,
    /// The keys that do not fit, all of which are greater than those that do.
    wide: ShortHeap<QueueEntry<K>, ByKey>,
}

/// Orders entries by key. Unlike `RankOrder`, it can say that a cost type has no ranks.
#[derive(Clone, Debug)]
struct ByKey;

impl<K: Cost> Order<QueueEntry<K>> for ByKey {
    #[inline]
    fn less(&self, a: &QueueEntry<K>, b: &QueueEntry<K>) -> bool {
        a < b
    }

    #[inline]
    fn heap_rank(&self, entry: &QueueEntry<K>) -> Option<u64> {
        entry.key.to_rank(Private)
    }
}

impl<K: Cost> CompactQueue<K> {
    /// No index may reach `index_bound`.
    pub(crate) fn new(index_bound: usize) -> Self {
        // At least one bit, so that `u64::MAX`, which is the rank of every larger cost too, never fits.
        let index_bits = index_bound.next_power_of_two().ilog2().max(1);
        Self {
            packed: ShortHeap::long(MinOrder),
            index_bits,
            key_shift: index_bits,
            tie_mixer: 0,
            wide: ShortHeap::long(ByKey),
        }
    }

    /// Like `new`, for a single search, which may well end soon.
    pub(crate) fn for_one_search(index_bound: usize) -> Self {
        let mut queue = Self::new(index_bound);
        queue.packed.set_short(true);
        queue.wide.set_short(true);
        queue
    }

    /// Returns [`ArrayListHeap::list_count`](listheap_core::ArrayListHeap::list_count). Takes O(1) time.
    pub fn list_count(&self) -> usize {
        self.packed.list_count() + self.wide.list_count()
    }

    /// Whether `packed` is used at all. It is a constant, so the compiler drops the other case.
    #[inline]
    fn packs() -> bool {
        K::has_short_ranks(Private)
    }

    #[inline]
    fn pack(&self, entry: &QueueEntry<K>, rest: K) -> Option<u64> {
        let (key, rest) = (entry.key.to_rank(Private)?, rest.to_rank(Private)?);
        // The estimate is no greater than the key, and has no fewer bits.
        (key <= u64::MAX >> self.key_shift).then(|| {
            self.shuffle_ties(
                key << self.key_shift | rest << self.index_bits | u64::from(entry.index),
            )
        })
    }

    #[inline]
    fn index(&self, packed: u64) -> u32 {
        self.shuffle_ties(packed) as u32 & !(u32::MAX << self.index_bits)
    }

    /// Inverts the index bits of about half of all words, by a hash of their other bits. Doing it twice
    /// undoes it. Ties then go to the least or the greatest index at random, for the reason given in
    /// [`astar_ties`](super::astar_ties).
    #[inline]
    fn shuffle_ties(&self, packed: u64) -> u64 {
        // Dijkstra's algorithm shuffles nothing, and would otherwise wait for the product after each pop.
        if self.tie_mixer == 0 {
            return packed;
        }
        let hash = (packed >> self.index_bits >> STRAIGHT_RUN_BITS).wrapping_mul(self.tie_mixer);
        packed ^ ((hash as i64 >> 63) as u64 & !(u64::MAX << self.index_bits))
    }

    #[cold]
    fn offer_wide(&mut self, entry: QueueEntry<K>) {
        self.wide.offer(entry);
    }

    #[cold]
    fn take_wide(&mut self) -> Option<u32> {
        self.wide.take()
    }
}

impl<K: Cost> QueueOps<K> for CompactQueue<K> {
    #[inline]
    fn is_default(&self) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer(&mut self, entry: QueueEntry<K>) {
        self.offer_estimated(entry, K::ZERO);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer_estimated(&mut self, entry: QueueEntry<K>, rest: K) {
        if !Self::packs() {
            return self.wide.offer(entry);
        }
        match self.pack(&entry, rest) {
            Some(packed) => self.packed.push(packed),
            None => self.offer_wide(entry),
        }
    }

    #[inline]
    fn least(&self) -> Option<u32> {
        let packed = self.packed.peek().map(|&packed| self.index(packed));
        packed.or_else(|| self.wide.least())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self) -> Option<u32> {
        if !Self::packs() {
            return self.wide.take();
        }
        match self.packed.pop() {
            Some(packed) => Some(self.index(packed)),
            None => self.take_wide(),
        }
    }

    #[inline]
    fn upcoming(&self, pops: usize) -> Option<u32> {
        if !Self::packs() {
            return self.wide.upcoming(pops);
        }
        Heap::look_ahead(&self.packed, pops).map(|&packed| self.index(packed))
    }

    fn entry_count(&self) -> usize {
        self.packed.len() + self.wide.len()
    }

    fn reset(&mut self) {
        self.packed.clear();
        self.wide.clear();
        self.packed.set_short(false);
        self.wide.set_short(false);
        self.key_shift = self.index_bits;
        self.tie_mixer = 0;
    }

    #[inline]
    fn expect_short_search(&mut self) {
        match Self::packs() {
            true => self.packed.shorten(),
            false => self.wide.shorten(),
        }
    }

    fn expect_estimates(&mut self) {
        // Good estimates queue nodes nearly in order, which is what an `ArrayListHeap` does best.
        self.packed.set_short(false);
        self.wide.set_short(false);
        self.tie_mixer = MIXER;
        self.key_shift = self.index_bits + (u64::BITS - self.index_bits).div_ceil(2);
    }

    #[inline]
    fn key_with_open_ties(&self) -> Option<&K> {
        self.wide
            .key_with_open_ties()
            .filter(|_| self.packed.is_empty())
    }
}
