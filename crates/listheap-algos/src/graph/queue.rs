//! The ways in which a search uses a heap.

use std::cmp::Ordering;

use listheap_core::{AddressableHeap, ArrayListHeap, Heap};

use super::Cost;
use super::cost::Private;

/// What a search puts in its heap: a node, ordered by its distance alone.
#[derive(Clone, Copy, Debug)]
pub struct QueueEntry<K> {
    pub(super) key: K,
    pub(super) slot: u32,
}

impl<K: Copy> QueueEntry<K> {
    /// Returns what the entry is ordered by: the node's distance, plus its estimate in A*.
    pub fn key(&self) -> K {
        self.key
    }
}

impl<K: Cost> PartialEq for QueueEntry<K> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// A search queues no NaN.
impl<K: Cost> Eq for QueueEntry<K> {}

impl<K: Cost> PartialOrd for QueueEntry<K> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn lt(&self, other: &Self) -> bool {
        self.key < other.key
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        self.key <= other.key
    }
}

impl<K: Cost> Ord for QueueEntry<K> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.key > other.key).cmp(&(self.key < other.key))
    }
}

/// What a [`Searcher`](crate::Searcher) keeps its reached nodes in. This trait is sealed.
///
/// It is a [`CompactQueue`], a [`DecreaseKey`], or any [`Heap`] of [`QueueEntry`], which gets a new
/// entry whenever a node's distance improves. The heap must give the least entry first.
pub trait Queue<K>: QueueOps<K> {}

impl<K, Q: QueueOps<K>> Queue<K> for Q {}

pub trait QueueOps<K> {
    /// Queues a node, or moves it forward.
    fn offer(&mut self, entry: QueueEntry<K>);
    fn least(&self) -> Option<u32>;
    fn take(&mut self) -> Option<u32>;
    fn upcoming(&self, pops: usize) -> Option<u32>;
    fn reset(&mut self);
}

impl<K, H: Heap<Item = QueueEntry<K>>> QueueOps<K> for H {
    #[inline(always)]
    fn offer(&mut self, entry: QueueEntry<K>) {
        self.push(entry);
    }

    #[inline(always)]
    fn least(&self) -> Option<u32> {
        self.peek().map(|entry| entry.slot)
    }

    #[inline(always)]
    fn take(&mut self) -> Option<u32> {
        self.pop().map(|entry| entry.slot)
    }

    #[inline(always)]
    fn upcoming(&self, pops: usize) -> Option<u32> {
        self.look_ahead(pops).map(|entry| entry.slot)
    }

    fn reset(&mut self) {
        self.clear();
    }
}

/// The default queue: an [`ArrayListHeap`] in which a key and its node share one `u64` if they fit.
#[derive(Clone, Debug)]
pub struct CompactQueue<K> {
    /// A key's rank above `slot_bits` bits of slot.
    packed: ArrayListHeap<u64>,
    slot_bits: u32,
    /// The keys that do not fit, all of which are greater than those that do.
    wide: ArrayListHeap<QueueEntry<K>>,
}

impl<K: Cost> CompactQueue<K> {
    pub(super) fn new(slots: usize) -> Self {
        Self {
            packed: ArrayListHeap::new(),
            slot_bits: slots.next_power_of_two().ilog2(),
            wide: ArrayListHeap::new(),
        }
    }

    /// Returns [`ArrayListHeap::list_count`]. Takes O(1) time.
    pub fn list_count(&self) -> usize {
        self.packed.list_count() + self.wide.list_count()
    }

    /// Lets the compiler leave out the heap that a cost type never or hardly ever uses.
    #[inline(always)]
    fn packs() -> bool {
        K::ZERO.rank(Private).is_some()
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
    #[inline(always)]
    fn offer(&mut self, entry: QueueEntry<K>) {
        match entry.key.rank(Private) {
            Some(rank) if rank <= u64::MAX >> self.slot_bits => {
                self.packed
                    .push(rank << self.slot_bits | u64::from(entry.slot));
            }
            _ if Self::packs() => self.offer_wide(entry),
            _ => self.wide.offer(entry),
        }
    }

    #[inline(always)]
    fn least(&self) -> Option<u32> {
        let packed = self.packed.peek().map(|&packed| self.slot(packed));
        packed.or_else(|| self.wide.least())
    }

    #[inline(always)]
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
        self.packed
            .look_ahead(pops)
            .map(|&packed| self.slot(packed))
    }

    fn reset(&mut self) {
        self.packed.clear();
        self.wide.clear();
    }
}

/// The paper's queue: one entry for each node, moved forward by decrease-key.
///
/// Made by [`Searcher::with_decrease_key`](crate::Searcher::with_decrease_key).
#[derive(Clone, Debug)]
pub struct DecreaseKey<H: AddressableHeap> {
    heap: H,
    /// By slot, for the nodes that are queued.
    handles: Vec<Option<H::Handle>>,
}

impl<H: AddressableHeap> DecreaseKey<H> {
    pub(super) fn new(mut heap: H, slots: usize) -> Self {
        heap.clear();
        let handles = vec![None; slots];
        Self { heap, handles }
    }

    /// Returns the heap. Takes O(1) time.
    pub fn heap(&self) -> &H {
        &self.heap
    }
}

impl<K, H: AddressableHeap<Item = QueueEntry<K>>> QueueOps<K> for DecreaseKey<H> {
    #[inline(always)]
    fn offer(&mut self, entry: QueueEntry<K>) {
        match &mut self.handles[entry.slot as usize] {
            // Refused only if A*'s estimate for the node has grown, and the old one is as good.
            Some(handle) => drop(self.heap.decrease_key(*handle, entry)),
            vacant => *vacant = Some(self.heap.insert(entry)),
        }
    }

    #[inline(always)]
    fn least(&self) -> Option<u32> {
        self.heap.least()
    }

    #[inline(always)]
    fn take(&mut self) -> Option<u32> {
        let slot = self.heap.take()?;
        self.handles[slot as usize] = None;
        Some(slot)
    }

    #[inline(always)]
    fn upcoming(&self, pops: usize) -> Option<u32> {
        self.heap.upcoming(pops)
    }

    fn reset(&mut self) {
        // Not `clear`, which may cost the heap's capacity rather than its length.
        while self.take().is_some() {}
    }
}
