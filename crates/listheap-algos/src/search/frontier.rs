//! The edge of a search: the nodes that wait to be settled, and the routes that went too far.

use super::arcs::{Arcs, MAX_PREFETCH_BATCH};
use super::astar_ties::Ties;
use super::compact_queue::CompactQueue;
use super::cost::{Cost, Private};
use super::error::SearchError;
use super::labels::{LabelEntry, Labels};
use super::queue::{Queue, QueueEntry};

#[derive(Clone)]
pub(crate) struct Frontier<K, Q = CompactQueue<K>> {
    /// A node may have several entries, one for each time that a shorter route reached it. The first
    /// to leave settles it, and the others are skipped.
    pub(crate) queue: Q,
    /// Only A* uses this.
    pub(super) ties: Ties<K>,
    /// The tail and head of each arc by which a route overflowed `K`, or passed A*'s cost limit.
    too_far: Vec<[u32; 2]>,
    /// How many of the queue's next entries have been prefetched.
    prefetched: usize,
}

impl<K: Cost> Frontier<K> {
    /// No index may reach `index_bound`.
    #[inline]
    pub(crate) fn for_one_search(index_bound: usize) -> Self {
        Self::new(CompactQueue::for_one_search(index_bound))
    }
}

impl<K: Cost, Q: Queue<K>> Frontier<K, Q> {
    /// `queue` must be empty.
    #[inline]
    pub(crate) fn new(queue: Q) -> Self {
        Self {
            queue,
            ties: Ties::new(),
            too_far: Vec::new(),
            prefetched: 0,
        }
    }

    pub(crate) fn reset(&mut self) {
        self.prefetched = 0;
        self.too_far.clear();
        self.queue.reset();
        self.ties.reset();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, index: u32, key: K) {
        self.queue.offer(QueueEntry { key, index });
    }

    /// Makes `start` a start at `distance`, unless it is one at a shorter distance already.
    #[inline]
    pub(crate) fn start_at(&mut self, labels: &mut Labels<K>, start: u32, distance: K) {
        let mut label = labels.entry(start);
        if label.get().is_beaten_by(distance) {
            label.set(distance, start);
            self.push(start, distance);
        }
    }

    /// A lower bound on the distances still to be settled, or `None` if the queue is empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn least_distance(&self, labels: &Labels<K>) -> Option<K> {
        Some(labels.get(self.queue.least()?).distance)
    }

    /// Takes the next entry from the queue, unless its node's distance exceeds `limit`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pop_within(&mut self, labels: &Labels<K>, limit: Option<K>) -> Option<u32> {
        if limit.is_some_and(|limit| self.least_distance(labels).is_none_or(|next| next > limit)) {
            return None;
        }
        self.prefetched = self.prefetched.saturating_sub(1);
        self.queue.take()
    }

    /// Settles the nearest node, unless it is beyond `limit`, and returns it with its distance.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn settle_nearest(
        &mut self,
        labels: &mut Labels<K>,
        limit: Option<K>,
    ) -> Option<(u32, K)> {
        loop {
            let index = self.pop_within(labels, limit)?;
            if let Some(distance) = labels.settle(index) {
                return Some((index, distance));
            }
        }
    }

    /// [`settle_nearest`](Self::settle_nearest) for A*, whose keys include an estimate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settle_most_promising(&mut self, labels: &mut Labels<K>) -> Option<(u32, K)> {
        loop {
            let index = self.ties.take(&mut self.queue, labels)?;
            self.prefetched = self.prefetched.saturating_sub(1);
            if let Some(distance) = labels.settle(index) {
                return Some((index, distance));
            }
        }
    }

    /// Adds an arc's `cost` to the `distance` of its `tail`, and returns the sum if it beats the label
    /// of its `head`, which is `node`.
    ///
    /// A sum that overflows is only noted, because another route may still reach the head.
    #[inline]
    pub(super) fn shorter_route<N: Clone>(
        &mut self,
        (tail, distance): (u32, K),
        cost: K,
        (head, node): (&LabelEntry<'_, K>, &N),
    ) -> Result<Option<K>, SearchError<N>> {
        if let Some(sum) = distance.checked_add(cost) {
            return Ok(head.get().is_beaten_by(sum).then_some(sum));
        }
        match distance.overflow_floor(cost, Private) {
            None => self.note_too_far(tail, head.index),
            // Only the second half of a pair has overflowed, so this may well be the shortest route.
            Some(floor) if head.get().is_beaten_by(floor) => {
                return Err(SearchError::Overflow(node.clone()));
            }
            Some(_) => {}
        }
        Ok(None)
    }

    #[cold]
    pub(super) fn note_too_far(&mut self, tail: u32, head: u32) {
        self.too_far.push([tail, head]);
    }

    /// For an empty queue: fails if some node was met only by routes that went too far.
    ///
    /// It names the one after the nearest tail, so that the error does not depend on the queue's ties.
    #[cold]
    pub(crate) fn check_overflows<N: Clone>(
        &self,
        arcs: &impl Arcs<N, K>,
        labels: &Labels<K>,
    ) -> Result<(), SearchError<N>> {
        let rank = |[tail, _]: [u32; 2]| (labels.get(tail).distance, tail);
        let missed = self
            .too_far
            .iter()
            .filter(|[_, head]| !labels.get(*head).is_reached());
        match missed
            .copied()
            .reduce(|a, b| if rank(b) < rank(a) { b } else { a })
        {
            Some([_, head]) => Err(SearchError::Overflow(arcs.node(head).into_owned())),
            None => Ok(()),
        }
    }

    /// Has `arcs` prefetch for the nodes that will be expanded after `current`. A List Heap often knows
    /// a whole sorted batch of them, and their cache misses then overlap. A binary heap knows one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prefetch<N: Clone>(
        &mut self,
        arcs: &mut impl Arcs<N, K>,
        labels: &Labels<K>,
        current: u32,
    ) {
        if !arcs.wants_prefetch() || self.prefetched > 0 {
            return;
        }
        if self.queue.upcoming(1).is_some() {
            self.prefetch_batch(arcs, labels, current);
        } else if let Some(next) = self.queue.least() {
            arcs.prefetch(labels, &[next]);
        }
    }

    #[inline(never)]
    fn prefetch_batch<N: Clone>(
        &mut self,
        arcs: &mut impl Arcs<N, K>,
        labels: &Labels<K>,
        current: u32,
    ) {
        // The last batch has missed `current` if it ended in an entry that was skipped.
        let (mut batch, mut count) = ([current; MAX_PREFETCH_BATCH], 1);
        while count < MAX_PREFETCH_BATCH
            && let Some(index) = self.queue.upcoming(count - 1)
        {
            batch[count] = index;
            count += 1;
        }
        arcs.prefetch(labels, &batch[..count]);
        self.prefetched = count - 1;
    }
}
