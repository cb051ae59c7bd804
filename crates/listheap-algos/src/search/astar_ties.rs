//! A*'s tie-break, for any queue: of nodes with the same total, the one that has come farthest.
//!
//! Nodes that tie in that too go in a fixed pseudo-random order. In the order of their indices, A* would
//! cross a grid along its border, where any wall is a dead end.
//!
//! The tied nodes move to a heap of their own when their turn comes. So a queue's entries need no
//! room for a second cost, which would slow every other search.

use listheap_core::{ArrayListHeap, Order};

use super::cost::Cost;
use super::interner::MIXER;
use super::labels::Labels;
use super::queue::{Queue, QueueEntry};

/// The nodes that tie for the least key. They go before all that are in the queue.
#[derive(Clone)]
pub(super) struct Ties<K> {
    heap: ArrayListHeap<Tied<K>, FarthestFirst>,
    /// The last total to leave the queue, unless the queue broke the ties at that total itself.
    level: Option<K>,
}

#[derive(Clone)]
struct Tied<K> {
    entry: QueueEntry<K>,
    distance: K,
    hash: u32,
}

#[derive(Clone)]
struct FarthestFirst;

impl<K: Cost> Order<Tied<K>> for FarthestFirst {
    #[inline]
    fn less(&self, a: &Tied<K>, b: &Tied<K>) -> bool {
        // Keys differ only under an inconsistent estimate.
        if a.entry.key != b.entry.key {
            return a.entry.key < b.entry.key;
        }
        (a.distance > b.distance) | ((a.distance == b.distance) & (a.hash < b.hash))
    }
}

impl<K: Cost> Ties<K> {
    pub(super) fn new() -> Self {
        Self {
            heap: ArrayListHeap::with_order(FarthestFirst),
            level: None,
        }
    }

    /// `entry`'s key is `distance` plus `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn offer(
        &mut self,
        queue: &mut impl Queue<K>,
        entry: QueueEntry<K>,
        distance: K,
        rest: K,
    ) {
        if self.level.is_some_and(|level| entry.key <= level) {
            self.push(entry, distance);
        } else {
            queue.offer_estimated(entry, rest);
        }
    }

    #[inline(never)]
    fn push(&mut self, entry: QueueEntry<K>, distance: K) {
        let mixed = u64::from(entry.index).wrapping_mul(MIXER);
        let hash = ((mixed ^ (mixed >> 32)).wrapping_mul(MIXER) >> 32) as u32;
        self.heap.push(Tied {
            entry,
            distance,
            hash,
        });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(&mut self, queue: &mut impl Queue<K>, labels: &Labels<K>) -> Option<u32> {
        if let Some(next) = self.heap.pop() {
            return Some(next.entry.index);
        }
        self.level = queue.key_with_open_ties().copied();
        let first = queue.take()?;
        match self.level {
            Some(level) if queue.key_with_open_ties() == Some(&level) => {
                self.gather(queue, labels, level, first)
            }
            _ => Some(first),
        }
    }

    /// Brings in `first` and the entries tied with it, and takes the best.
    #[inline(never)]
    fn gather(
        &mut self,
        queue: &mut impl Queue<K>,
        labels: &Labels<K>,
        key: K,
        first: u32,
    ) -> Option<u32> {
        let mut next = Some(first);
        while let Some(index) = next {
            self.push(QueueEntry { key, index }, labels.get(index).distance);
            let is_tied = queue.key_with_open_ties() == Some(&key);
            next = if is_tied { queue.take() } else { None };
        }
        self.heap.pop().map(|next| next.entry.index)
    }

    pub(super) fn reset(&mut self) {
        self.heap.clear();
        self.level = None;
    }
}
