//! The search loop: settle the nearest queued node, and relax its arcs.

use std::hash::Hash;

use super::paths::{Label, ShortestPaths};
use super::{Cost, Network, Queue, QueueEntry, SearchError};

/// A search that has touched more than this share of the nodes is cheaper to wipe than to undo.
const MAX_UNDONE_SHARE: usize = 8;

/// One search in progress.
#[derive(Clone)]
pub(super) struct Frontier<N, K, Q> {
    pub(super) paths: ShortestPaths<N, K>,
    pub(super) queue: Q,
    /// The slots whose labels were written, with repeats, until there are too many to undo.
    touched: Vec<u32>,
    /// The slots that some route reached at more than `K` holds.
    overflowed: Vec<u32>,
}

/// What a search makes of a shorter route to a node.
pub(super) enum Verdict<K> {
    /// Queue the node under this key.
    Queue(K),
    /// No path through the node is wanted.
    Skip,
    /// Any path through the node costs more than `K` holds.
    Overflow,
}

/// Dijkstra's own verdict: nodes leave in order of distance.
#[inline(always)]
pub(super) fn by_distance<K>(_slot: u32, distance: K) -> Verdict<K> {
    Verdict::Queue(distance)
}

impl<N: Copy + Eq + Hash, K: Cost, Q: Queue<K>> Frontier<N, K, Q> {
    pub(super) fn new(paths: ShortestPaths<N, K>, queue: Q) -> Self {
        Self {
            paths,
            queue,
            touched: Vec::new(),
            overflowed: Vec::new(),
        }
    }

    #[inline(always)]
    fn can_undo(&self) -> bool {
        self.touched.len() < self.paths.labels.len() / MAX_UNDONE_SHARE
    }

    /// Forgets the search, in time proportional to what it visited.
    pub(super) fn reset(&mut self) {
        if self.can_undo() {
            for &slot in &self.touched {
                self.paths.labels[slot as usize] = Label::NEW;
            }
        } else {
            self.paths.labels.fill(Label::NEW);
        }
        self.touched.clear();
        self.overflowed.clear();
        self.queue.reset();
    }

    /// Offers a route to `slot`. One that is shorter reopens even a settled node, as A* needs.
    #[inline(always)]
    pub(super) fn relax(
        &mut self,
        slot: u32,
        distance: K,
        predecessor: u32,
        judge: &mut impl FnMut(u32, K) -> Verdict<K>,
    ) {
        if !self.paths.labels[slot as usize].is_beaten_by(distance) {
            return;
        }
        match judge(slot, distance) {
            Verdict::Queue(key) => {
                self.paths.labels[slot as usize] = Label::reached(distance, predecessor);
                if self.can_undo() {
                    self.touched.push(slot);
                }
                self.queue.offer(QueueEntry { key, slot });
            }
            Verdict::Skip => {}
            Verdict::Overflow => self.note_overflow(slot),
        }
    }

    #[cold]
    fn note_overflow(&mut self, slot: u32) {
        self.overflowed.push(slot);
    }

    /// A lower bound on the distances still to be settled, or `None` if the queue is empty.
    #[inline(always)]
    pub(super) fn least_distance(&self) -> Option<K> {
        Some(self.paths.labels[self.queue.least()? as usize].distance)
    }

    /// Settles the next node, unless its distance exceeds `limit`, and returns its slot.
    ///
    /// Its arcs are checked and relaxed first, so that no distance is reported ahead of a bad one.
    #[inline(always)]
    pub(super) fn settle_next(
        &mut self,
        network: &mut impl Network<Node = N, Cost = K>,
        limit: Option<K>,
        judge: &mut impl FnMut(u32, K) -> Verdict<K>,
    ) -> Result<Option<u32>, SearchError<N>> {
        loop {
            if limit.is_some_and(|limit| self.least_distance().is_none_or(|next| next > limit)) {
                return Ok(None);
            }
            let Some(slot) = self.queue.take() else {
                return self.check_overflows().map(|()| None);
            };
            network.look_ahead(&self.paths, |pops| self.queue.upcoming(pops));
            let label = &mut self.paths.labels[slot as usize];
            // An entry that a shorter route has outdated leaves the queue after that route's.
            if label.is_settled() {
                continue;
            }
            label.settle();
            let distance = label.distance;
            network.arcs_out(
                slot,
                #[inline(always)]
                |next, cost| match distance.checked_add(cost) {
                    Some(distance) => self.relax(next, distance, slot, judge),
                    None => self.note_overflow(next),
                },
            )?;
            return Ok(Some(slot));
        }
    }

    /// Once the queue is empty, a node that only overflowing routes reach is truly that far.
    #[cold]
    fn check_overflows(&self) -> Result<(), SearchError<N>> {
        let is_unreached = |&&slot: &&u32| !self.paths.labels[slot as usize].is_reached();
        match self.overflowed.iter().find(is_unreached) {
            Some(&slot) => Err(SearchError::Overflow(self.paths.nodes.id(slot))),
            None => Ok(()),
        }
    }
}
