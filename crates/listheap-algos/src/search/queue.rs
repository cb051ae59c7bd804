//! The ways in which a search uses a heap.

use std::cmp::Ordering;
use std::thread;

use listheap_core::{AddressableHeap, Heap, Ranked};

use super::cost::{Cost, Private};
use super::index_table::IndexTable;

/// What a search puts in its heap: a node, ordered by its distance alone.
#[derive(Clone, Copy, Debug)]
pub struct QueueEntry<K> {
    pub(super) key: K,
    pub(super) index: u32,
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

// Programs may name `dyn Queue`. This fails to compile if `QueueOps` gains a constant or a generic method.
const _: Option<&dyn Queue<u32>> = None;

/// The methods of [`Queue`], which users cannot name. They give a node as its index.
pub trait QueueOps<K> {
    /// Queues a node, or moves it forward.
    fn offer(&mut self, entry: QueueEntry<K>);
    fn least(&self) -> Option<u32>;
    fn take(&mut self) -> Option<u32>;
    fn entry_count(&self) -> usize;
    fn reset(&mut self);

    /// The node that will be least after so many more `pops`, if the queue happens to know.
    fn upcoming(&self, pops: usize) -> Option<u32>;

    /// Whether the caller has named no heap, so that a search need not use one.
    fn is_default(&self) -> bool {
        false
    }

    /// Hints that few nodes will go through the queue before the next `reset`.
    fn expect_short_search(&mut self) {}

    /// Prepares an empty queue for `offer_estimated`, until the next `reset`.
    fn expect_estimates(&mut self) {}

    /// `offer`, for a key of which `rest` is an estimate. The queue may break ties by that.
    #[inline]
    fn offer_estimated(&mut self, entry: QueueEntry<K>, _rest: K) {
        self.offer(entry);
    }

    /// The least key, unless the queue breaks the ties at that key by their estimates.
    fn key_with_open_ties(&self) -> Option<&K>;
}

impl<K, H: Heap<Item = QueueEntry<K>>> QueueOps<K> for H {
    #[inline]
    fn offer(&mut self, entry: QueueEntry<K>) {
        self.push(entry);
    }

    #[inline]
    fn least(&self) -> Option<u32> {
        self.peek().map(|entry| entry.index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self) -> Option<u32> {
        self.pop().map(|entry| entry.index)
    }

    #[inline]
    fn upcoming(&self, pops: usize) -> Option<u32> {
        self.look_ahead(pops).map(|entry| entry.index)
    }

    fn entry_count(&self) -> usize {
        self.len()
    }

    fn reset(&mut self) {
        self.clear();
    }

    #[inline]
    fn key_with_open_ties(&self) -> Option<&K> {
        self.peek().map(|entry| &entry.key)
    }
}

/// The paper's queue: one entry for each node, moved forward by decrease-key.
///
/// Made by [`Searcher::with_decrease_key`](crate::Searcher::with_decrease_key).
#[derive(Clone, Debug)]
pub struct DecreaseKey<H: AddressableHeap> {
    heap: H,
    /// For the nodes that are queued, by index, or by the number that `numbers` gives the index.
    handles: Vec<Option<H::Handle>>,
    /// Only in a single search, which must cost no more than what it visits.
    numbers: Option<IndexTable>,
}

impl<H: AddressableHeap> DecreaseKey<H> {
    /// For many searches, in which no index reaches `index_bound`.
    pub(crate) fn new(mut heap: H, index_bound: usize) -> Self {
        heap.clear();
        Self {
            heap,
            handles: vec![None; index_bound],
            numbers: None,
        }
    }

    pub(crate) fn for_one_search(heap: H) -> Self {
        Self {
            numbers: Some(IndexTable::new()),
            ..Self::new(heap, 0)
        }
    }

    /// The place of a node's handle in `handles`.
    #[inline]
    fn place(&mut self, index: u32) -> usize {
        let place = self
            .numbers
            .as_mut()
            .map_or(index, |numbers| numbers.number(index)) as usize;
        if place >= self.handles.len() {
            self.handles.resize(place + 1, None);
        }
        place
    }

    /// Returns the heap. Takes O(1) time.
    pub fn heap(&self) -> &H {
        &self.heap
    }
}

impl<K, H: AddressableHeap<Item = QueueEntry<K>>> QueueOps<K> for DecreaseKey<H> {
    #[inline]
    fn offer(&mut self, entry: QueueEntry<K>) {
        let place = self.place(entry.index);
        match &mut self.handles[place] {
            // The heap refuses only if A*'s estimate for the node has grown. The old key is then as good.
            Some(handle) => drop(self.heap.decrease_key(*handle, entry)),
            vacant => *vacant = Some(self.heap.insert(entry)),
        }
    }

    #[inline]
    fn least(&self) -> Option<u32> {
        self.heap.least()
    }

    #[inline]
    fn take(&mut self) -> Option<u32> {
        let index = self.heap.take()?;
        let place = self.place(index);
        self.handles[place] = None;
        Some(index)
    }

    #[inline]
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

    #[inline]
    fn key_with_open_ties(&self) -> Option<&K> {
        self.heap.key_with_open_ties()
    }
}
