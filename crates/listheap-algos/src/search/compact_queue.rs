//! The default queue, which keeps its entries as small as their costs allow.

use std::iter;

use listheap_core::{Heap, MinOrder, Order};

use super::cost::{Cost, Private};
use super::queue::{QueueEntry, QueueOps};
use super::short_heap::ShortHeap;

/// The default queue: an [`ArrayListHeap`](listheap_core::ArrayListHeap) in which a key and its node
/// share one `u64` if they fit.
#[derive(Clone, Debug)]
pub struct CompactQueue<K> {
    /// From the top: the rank of the key, that of the estimate if there is one, and the slot.
    packed: ShortHeap<u64, MinOrder>,
    slot_bits: u32,
    /// The bits below the key's.
    key_shift: u32,
    /// The keys that do not fit, all of which are greater than those that do.
    wide: ShortHeap<QueueEntry<K>, ByKey>,
}

/// Unlike `RankOrder`, this can say that a cost type has no ranks.
#[derive(Clone, Debug)]
struct ByKey;

impl<K: Cost> Order<QueueEntry<K>> for ByKey {
    #[inline]
    fn less(&self, a: &QueueEntry<K>, b: &QueueEntry<K>) -> bool {
        a < b
    }

    #[inline(always)]
    fn heap_rank(&self, entry: &QueueEntry<K>) -> Option<u64> {
        entry.key.to_rank(Private)
    }
}

impl<K: Cost> CompactQueue<K> {
    /// No slot may reach `slots`.
    pub(crate) fn new(slots: usize) -> Self {
        // At least one, so that the saturated rank never fits.
        let slot_bits = slots.next_power_of_two().ilog2().max(1);
        Self {
            packed: ShortHeap::long(MinOrder),
            slot_bits,
            key_shift: slot_bits,
            wide: ShortHeap::long(ByKey),
        }
    }

    /// Like `new`, for a single search, which may well end soon.
    pub(crate) fn for_one_search(slots: usize) -> Self {
        let mut queue = Self::new(slots);
        queue.packed.set_short(true);
        queue.wide.set_short(true);
        queue
    }

    /// Returns [`ArrayListHeap::list_count`](listheap_core::ArrayListHeap::list_count). Takes O(1) time.
    pub fn list_count(&self) -> usize {
        self.packed.list_count() + self.wide.list_count()
    }

    /// Lets the compiler leave out the heap that a cost type never or hardly ever uses.
    #[inline(always)]
    fn packs() -> bool {
        K::has_short_ranks(Private)
    }

    #[inline(always)]
    fn pack(&self, entry: &QueueEntry<K>, rest: K) -> Option<u64> {
        let (key, rest) = (entry.key.to_rank(Private)?, rest.to_rank(Private)?);
        // The estimate is no greater than the key, and has no fewer bits.
        (key <= u64::MAX >> self.key_shift)
            .then(|| key << self.key_shift | rest << self.slot_bits | u64::from(entry.slot))
    }

    #[inline(always)]
    fn slot(&self, packed: u64) -> u32 {
        packed as u32 & !(u32::MAX << self.slot_bits)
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
    const IS_DEFAULT: bool = true;

    #[inline(always)]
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

    #[inline(always)]
    fn least(&self) -> Option<u32> {
        let packed = self.packed.peek().map(|&packed| self.slot(packed));
        packed.or_else(|| self.wide.least())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self) -> Option<u32> {
        if !Self::packs() {
            return self.wide.take();
        }
        match self.packed.pop() {
            Some(packed) => Some(self.slot(packed)),
            None => self.take_wide(),
        }
    }

    #[inline(always)]
    fn upcoming(&self, pops: usize) -> Option<u32> {
        if !Self::packs() {
            return self.wide.upcoming(pops);
        }
        Heap::look_ahead(&self.packed, pops).map(|&packed| self.slot(packed))
    }

    fn entry_count(&self) -> usize {
        self.packed.len() + self.wide.len()
    }

    fn reset(&mut self) {
        self.packed.clear();
        self.wide.clear();
        self.key_shift = self.slot_bits;
    }

    fn renumber(&mut self, new_slot: impl Fn(u32) -> u32) {
        let words: Vec<_> = iter::from_fn(|| self.packed.pop()).collect();
        for word in words {
            let slot = self.slot(word);
            self.packed.push(word ^ u64::from(slot ^ new_slot(slot)));
        }
        self.wide.renumber(new_slot);
    }

    fn expect_estimates(&mut self) {
        // Good estimates queue nodes nearly in order, which is what an `ArrayListHeap` does best.
        self.packed.set_short(false);
        self.wide.set_short(false);
        self.key_shift = self.slot_bits + (u64::BITS - self.slot_bits).div_ceil(2);
    }

    #[inline(always)]
    fn key_with_open_ties(&self) -> Option<&K> {
        self.wide
            .key_with_open_ties()
            .filter(|_| self.packed.is_empty())
    }
}
