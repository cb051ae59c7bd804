//! The ways in which a search uses a heap.

use std::cmp::Ordering;
use std::{iter, thread};

use listheap_core::{AddressableHeap, Heap, Ranked};

use super::cost::{Cost, Private};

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

/// The rank of the key: for a pair that of its first half, and zero for a [`Cost`] of your own.
impl<K: Cost> Ranked for QueueEntry<K> {
    #[inline]
    fn rank(&self) -> u64 {
        self.key.to_rank(Private).unwrap_or(0)
    }
}

/// What a [`Searcher`](crate::Searcher) keeps its reached nodes in. This trait is sealed.
///
/// It is a [`CompactQueue`](crate::CompactQueue), a [`DecreaseKey`], or any [`Heap`] of [`QueueEntry`], which gets a new
/// entry whenever a node's distance improves. The heap must give the least entry first.
pub trait Queue<K>: QueueOps<K> {}

impl<K, Q: QueueOps<K>> Queue<K> for Q {}

pub trait QueueOps<K> {
    /// Whether the caller has named no heap, so that a search need not use one.
    const IS_DEFAULT: bool = false;

    /// Queues a node, or moves it forward.
    fn offer(&mut self, entry: QueueEntry<K>);
    fn least(&self) -> Option<u32>;
    fn entry_count(&self) -> usize;
    fn take(&mut self) -> Option<u32>;
    fn upcoming(&self, pops: usize) -> Option<u32>;
    fn reset(&mut self);
    /// Gives each queued node its `new_slot`.
    fn renumber(&mut self, new_slot: impl Fn(u32) -> u32);

    /// Must precede `offer_estimated`, on an empty queue. Lasts until `reset`.
    fn expect_estimates(&mut self) {}

    /// `offer`, for a key of which `rest` is an estimate. The queue may break ties by that.
    #[inline(always)]
    fn offer_estimated(&mut self, entry: QueueEntry<K>, _rest: K) {
        self.offer(entry);
    }

    /// The least key, unless the queue breaks the ties at that key by their estimates.
    fn key_with_open_ties(&self) -> Option<&K>;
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

    fn entry_count(&self) -> usize {
        self.len()
    }

    fn reset(&mut self) {
        self.clear();
    }

    fn renumber(&mut self, new_slot: impl Fn(u32) -> u32) {
        for entry in drain_renumbered(self, new_slot) {
            self.push(entry);
        }
    }

    #[inline(always)]
    fn key_with_open_ties(&self) -> Option<&K> {
        self.peek().map(|entry| &entry.key)
    }
}

fn drain_renumbered<K>(
    heap: &mut impl Heap<Item = QueueEntry<K>>,
    new_slot: impl Fn(u32) -> u32,
) -> Vec<QueueEntry<K>> {
    let renumber = |entry: QueueEntry<K>| QueueEntry {
        slot: new_slot(entry.slot),
        ..entry
    };
    iter::from_fn(|| heap.pop()).map(renumber).collect()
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
    pub(crate) fn new(mut heap: H, slots: usize) -> Self {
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
        let slot = entry.slot as usize;
        if slot >= self.handles.len() {
            self.handles.resize(slot + 1, None);
        }
        match &mut self.handles[slot] {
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

    fn entry_count(&self) -> usize {
        self.heap.len()
    }

    fn reset(&mut self) {
        // A comparison may be what panicked, and a second panic would abort.
        if thread::panicking() {
            self.heap.clear();
            self.handles.fill(None);
        }
        // Not `clear`, which may cost the heap's capacity rather than its length.
        while self.take().is_some() {}
    }

    fn renumber(&mut self, new_slot: impl Fn(u32) -> u32) {
        self.handles.clear();
        for entry in drain_renumbered(&mut self.heap, new_slot) {
            self.offer(entry);
        }
    }

    #[inline(always)]
    fn key_with_open_ties(&self) -> Option<&K> {
        self.heap.key_with_open_ties()
    }
}
