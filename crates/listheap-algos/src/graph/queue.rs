//! The two ways in which a search uses a heap.

use std::cmp::Ordering;

use listheap_core::{AddressableHeap, Heap};

use super::Cost;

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
/// It is either any [`Heap`] of [`QueueEntry`], which gets a new entry whenever a node's distance
/// improves, or a [`DecreaseKey`]. The heap must give the least entry first.
pub trait Queue<K>: QueueOps<K> {}

impl<K, Q: QueueOps<K>> Queue<K> for Q {}

pub trait QueueOps<K> {
    /// Queues a node, or moves it forward.
    fn offer(&mut self, entry: QueueEntry<K>);
    fn least(&self) -> Option<&QueueEntry<K>>;
    fn take(&mut self) -> Option<QueueEntry<K>>;
    fn upcoming(&self, pops: usize) -> Option<u32>;
    fn reset(&mut self);
}

impl<K, H: Heap<Item = QueueEntry<K>>> QueueOps<K> for H {
    #[inline(always)]
    fn offer(&mut self, entry: QueueEntry<K>) {
        self.push(entry);
    }

    #[inline(always)]
    fn least(&self) -> Option<&QueueEntry<K>> {
        self.peek()
    }

    #[inline(always)]
    fn take(&mut self) -> Option<QueueEntry<K>> {
        self.pop()
    }

    #[inline(always)]
    fn upcoming(&self, pops: usize) -> Option<u32> {
        self.look_ahead(pops).map(|entry| entry.slot)
    }

    fn reset(&mut self) {
        self.clear();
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
    fn least(&self) -> Option<&QueueEntry<K>> {
        self.heap.peek()
    }

    #[inline(always)]
    fn take(&mut self) -> Option<QueueEntry<K>> {
        let entry = self.heap.pop()?;
        self.handles[entry.slot as usize] = None;
        Some(entry)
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
