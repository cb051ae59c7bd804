//! The two steps of every search: settle the nearest queued node, and relax one of its arcs.

use std::hash::Hash;
use std::sync::Arc;

use super::astar_ties::Plateau;
use super::cost::{Cost, Private};
use super::error::SearchError;
use super::nodes::{NodeTable, Nodes};
use super::paths::{Label, ShortestPaths};
use super::queue::{Queue, QueueEntry};

/// One search in progress.
#[derive(Clone)]
pub struct Frontier<N, K, Q> {
    pub(crate) paths: ShortestPaths<N, K>,
    pub(crate) queue: Q,
    /// Only A* uses it.
    plateau: Plateau<K>,
    /// The slots that each arc leaves and enters by which a route went too far.
    overflowed: Vec<[u32; 2]>,
    /// How many of the next entries in the queue a look-ahead has covered.
    pub(crate) foreseen: usize,
}

/// What tells one kind of search from another.
pub trait Judge<N, K> {
    /// Whether a shorter route to a settled node may still turn up, as under an estimate.
    const REOPENS: bool = false;

    /// Hears the cost of the last arc of a shorter route to `slot`.
    #[inline(always)]
    fn note_arc(&mut self, _nodes: &Nodes<N>, _slot: u32, _cost: K) {}

    /// Gives a verdict on a shorter route, from the slot that it leads to and its length.
    fn judge(&mut self, nodes: &Nodes<N>, slot: u32, distance: K) -> Judgement<N, K>;
}

pub(crate) type Judgement<N, K> = Result<Verdict<K>, SearchError<N>>;

/// What a search makes of a shorter route to a node.
pub enum Verdict<K> {
    /// Queue the node under its distance.
    Queue,
    /// Queue the node under `key`, which is its distance and the estimate `rest`.
    Estimate { key: K, rest: K },
    /// No path through the node is wanted.
    Skip,
    /// Any path through the node costs more than `K` holds, or than the search's limit.
    TooFar,
}

/// Dijkstra's own verdicts: nodes leave in order of distance.
pub(crate) struct ByDistance;

impl<N, K> Judge<N, K> for ByDistance {
    #[inline(always)]
    fn judge(&mut self, _: &Nodes<N>, _slot: u32, _: K) -> Judgement<N, K> {
        Ok(Verdict::Queue)
    }
}

impl<N: Clone + Eq + Hash, K: Cost, Q: Queue<K>> Frontier<N, K, Q> {
    /// Makes a frontier for one search. Nothing in `paths` or `queue` may be reached.
    pub(crate) fn new(paths: ShortestPaths<N, K>, queue: Q) -> Self {
        Self {
            paths,
            queue,
            plateau: Plateau::new(),
            overflowed: Vec::new(),
            foreseen: 0,
        }
    }

    /// Has each search keep a record, so that [`reset`](Self::reset) costs only what it visited.
    pub(crate) fn reusable(mut self) -> Self {
        self.paths.keep_record();
        self
    }

    /// Moves to another empty queue. Nothing may be reached.
    pub(crate) fn with_queue<R>(self, queue: R) -> Frontier<N, K, R> {
        Frontier {
            paths: self.paths,
            queue,
            plateau: self.plateau,
            overflowed: self.overflowed,
            foreseen: 0,
        }
    }

    /// Forgets the search.
    pub(crate) fn reset(&mut self) {
        self.paths.forget();
        self.foreseen = 0;
        self.overflowed.clear();
        self.queue.reset();
        self.plateau.reset();
    }

    /// Carries a sparse search over to `table`, and returns the new number of `slot`.
    ///
    /// Does nothing if the search has met a node that `table` lacks.
    pub(crate) fn turn_dense(&mut self, table: Arc<NodeTable<N>>, slot: u32) -> u32 {
        let ids = self.paths.nodes.ids().iter();
        let Some(slots) = ids.map(|id| table.slot(id)).collect::<Option<Vec<_>>>() else {
            return slot;
        };
        self.paths.renumber(table, &slots);
        self.queue.renumber(|old| slots[old as usize]);
        self.plateau.renumber(|old| slots[old as usize]);
        for old in self.overflowed.as_flattened_mut() {
            *old = slots[*old as usize];
        }
        slots[slot as usize]
    }

    /// Makes `node` a start, at `distance`.
    #[inline]
    pub(crate) fn start_at(
        &mut self,
        node: N,
        distance: K,
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        let slot = self.paths.number(node)?;
        self.relax(slot, distance, (slot, K::ZERO), judge)
    }

    /// Offers the route that leaves `from`, which is at `distance`, by an arc of a valid `cost`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn follow(
        &mut self,
        (from, distance): (u32, K),
        (to, cost): (u32, K),
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        match distance.checked_add(cost) {
            Some(distance) => self.relax(to, distance, (from, cost), judge),
            None => match distance.overflow_floor(cost, Private) {
                None => {
                    self.note_overflow(from, to);
                    Ok(())
                }
                // The route may be the shortest, and have its turn before routes that do fit.
                Some(floor) if self.paths.labels[to as usize].is_beaten_by(floor) => {
                    Err(self.overflow_at(to))
                }
                Some(_) => Ok(()),
            },
        }
    }

    /// Offers a route to `slot`. One that is shorter reopens even a settled node, as A* needs.
    #[inline(always)]
    fn relax(
        &mut self,
        slot: u32,
        distance: K,
        (predecessor, cost): (u32, K),
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        if !self.paths.labels[slot as usize].is_beaten_by(distance) {
            return Ok(());
        }
        judge.note_arc(&self.paths.nodes, slot, cost);
        match judge.judge(&self.paths.nodes, slot, distance)? {
            Verdict::Queue => {
                self.reach(slot, distance, predecessor);
                self.queue.offer(QueueEntry {
                    key: distance,
                    slot,
                });
            }
            Verdict::Estimate { key, rest } => {
                self.reach(slot, distance, predecessor);
                self.plateau
                    .offer(&mut self.queue, QueueEntry { key, slot }, distance, rest);
            }
            Verdict::Skip => {}
            Verdict::TooFar => self.note_overflow(predecessor, slot),
        }
        Ok(())
    }

    #[inline(always)]
    fn reach(&mut self, slot: u32, distance: K, predecessor: u32) {
        self.paths.labels[slot as usize] = Label::reached(distance, predecessor);
        if self.paths.has_record() {
            self.paths.touched.push(slot);
        }
    }

    #[cold]
    fn note_overflow(&mut self, from: u32, to: u32) {
        self.overflowed.push([from, to]);
    }

    #[cold]
    fn overflow_at(&self, slot: u32) -> SearchError<N> {
        SearchError::Overflow(self.paths.nodes.id(slot).clone())
    }

    /// A lower bound on the distances still to be settled, or `None` if the queue is empty.
    #[inline(always)]
    pub(crate) fn least_distance(&self) -> Option<K> {
        Some(self.paths.labels[self.queue.least()? as usize].distance)
    }

    /// Takes the next entry from the queue, unless its node's distance exceeds `limit`.
    #[inline(always)]
    pub(crate) fn take_within(&mut self, limit: Option<K>) -> Option<u32> {
        if limit.is_some_and(|limit| self.least_distance().is_none_or(|next| next > limit)) {
            return None;
        }
        self.queue.take()
    }

    /// Queues a reached slot that has no entry at its distance.
    pub(crate) fn queue_again(&mut self, slot: u32) {
        let key = self.paths.labels[slot as usize].distance;
        self.queue.offer(QueueEntry { key, slot });
    }

    /// Has [`reset`](Self::reset) undo labels that were written directly.
    #[inline]
    pub(crate) fn note_touched(&mut self, slots: &[u32]) {
        if self.paths.has_record() {
            self.paths.touched.extend_from_slice(slots);
        }
    }

    /// Settles the next node, unless its distance exceeds `limit`, and returns its slot.
    ///
    /// The caller must [`follow`](Self::follow) its arcs before the next call.
    #[inline(always)]
    pub(crate) fn settle_next(&mut self, limit: Option<K>) -> Option<u32> {
        loop {
            let slot = self.take_within(limit)?;
            if self.settle(slot) {
                return Some(slot);
            }
        }
    }

    /// [`settle_next`](Self::settle_next), for a search whose verdicts are estimates.
    #[inline(always)]
    pub(super) fn settle_most_promising(&mut self) -> Option<u32> {
        loop {
            let slot = self.plateau.take(&mut self.queue, &self.paths.labels)?;
            if self.settle(slot) {
                return Some(slot);
            }
        }
    }

    /// Returns false for an entry that a shorter route has outdated, which left the queue earlier.
    #[inline(always)]
    fn settle(&mut self, slot: u32) -> bool {
        self.foreseen = self.foreseen.saturating_sub(1);
        let label = &mut self.paths.labels[slot as usize];
        if label.is_settled() {
            return false;
        }
        label.settle();
        self.paths.settled += 1;
        true
    }

    /// Once the queue is empty, a node that only overflowing routes reach is truly that far.
    ///
    /// It names the first such node after the nearest tail, however ties left the queue.
    #[cold]
    pub(crate) fn check_overflows(&self) -> Result<(), SearchError<N>> {
        let label = |slot: u32| &self.paths.labels[slot as usize];
        let place = |[from, _]: [u32; 2]| (label(from).distance, from);
        let unreached =
            (self.overflowed.iter().copied()).filter(|&[_, to]| !label(to).is_reached());
        match unreached.reduce(|a, b| if place(b) < place(a) { b } else { a }) {
            Some([_, to]) => Err(self.overflow_at(to)),
            None => Ok(()),
        }
    }
}
