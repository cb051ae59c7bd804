//! The search loop: settle the nearest queued node, and relax its arcs.

use std::hash::Hash;
use std::sync::Arc;

use super::cost::{Cost, Private};
use super::error::SearchError;
use super::nodes::{NodeTable, Nodes};
use super::paths::{Label, ShortestPaths};
use super::plateau::Plateau;
use super::queue::{Queue, QueueEntry};

/// A search that has touched more than this share of the nodes is cheaper to wipe than to undo.
const MAX_UNDONE_SHARE: usize = 8;

/// One search in progress.
#[derive(Clone)]
pub(crate) struct Frontier<N, K, Q> {
    pub(crate) paths: ShortestPaths<N, K>,
    pub(crate) queue: Q,
    /// Only A* uses it.
    plateau: Plateau<K>,
    /// The slots whose labels were written, with repeats, until there are `max_touched`.
    touched: Vec<u32>,
    max_touched: usize,
    /// The slots that some route reached at more than `K` holds.
    overflowed: Vec<u32>,
}

/// Where a search's arcs come from.
pub(crate) trait Space<N, K> {
    /// Starts loading what the nodes need that `frontier` will settle soon, after `slot`.
    #[inline(always)]
    fn look_ahead(&mut self, _frontier: &mut Frontier<N, K, impl Queue<K>>, _slot: u32) {}

    /// Has `frontier` [`follow`](Frontier::follow) each arc out of `slot`. That may renumber it.
    fn expand(
        &mut self,
        frontier: &mut Frontier<N, K, impl Queue<K>>,
        slot: &mut u32,
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>>;
}

/// Gives a verdict on a shorter route, from the slot that it leads to and its length.
pub(crate) trait Judge<N, K>: FnMut(&Nodes<N>, u32, K) -> Judgement<N, K> {}

impl<N, K, F: FnMut(&Nodes<N>, u32, K) -> Judgement<N, K>> Judge<N, K> for F {}

pub(crate) type Judgement<N, K> = Result<Verdict<K>, SearchError<N>>;

/// What a search makes of a shorter route to a node.
pub(crate) enum Verdict<K> {
    /// Queue the node under its distance.
    Queue,
    /// Queue the node under `key`, which is its distance and the estimate `rest`.
    Estimate { key: K, rest: K },
    /// No path through the node is wanted.
    Skip,
    /// Any path through the node costs more than `K` holds.
    Overflow,
}

/// Dijkstra's own verdict: nodes leave in order of distance.
#[inline(always)]
pub(crate) fn by_distance<N, K>(_: &Nodes<N>, _slot: u32, _: K) -> Judgement<N, K> {
    Ok(Verdict::Queue)
}

impl<N: Clone + Eq + Hash, K: Cost, Q: Queue<K>> Frontier<N, K, Q> {
    /// Makes a frontier for one search. Nothing in `paths` or `queue` may be reached.
    pub(crate) fn new(paths: ShortestPaths<N, K>, queue: Q) -> Self {
        Self {
            paths,
            queue,
            plateau: Plateau::new(),
            touched: Vec::new(),
            max_touched: 0,
            overflowed: Vec::new(),
        }
    }

    /// Has each search keep a record, so that [`reset`](Self::reset) costs only what it visited.
    pub(crate) fn reusable(mut self) -> Self {
        self.max_touched = self.paths.labels.len() / MAX_UNDONE_SHARE;
        self
    }

    /// Moves to another empty queue. Nothing may be reached.
    pub(crate) fn with_queue<R>(self, queue: R) -> Frontier<N, K, R> {
        Frontier {
            paths: self.paths,
            queue,
            plateau: self.plateau,
            touched: self.touched,
            max_touched: self.max_touched,
            overflowed: self.overflowed,
        }
    }

    #[inline(always)]
    fn can_undo(&self) -> bool {
        self.touched.len() < self.max_touched
    }

    /// Forgets the search.
    pub(crate) fn reset(&mut self) {
        if self.can_undo() {
            for &slot in &self.touched {
                self.paths.labels[slot as usize] = Label::NEW;
            }
        } else {
            self.paths.labels.fill(Label::NEW);
        }
        self.paths.settled = 0;
        self.touched.clear();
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
        for old in &mut self.overflowed {
            *old = slots[*old as usize];
        }
        self.max_touched = 0;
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
        self.relax(slot, distance, slot, judge)
    }

    /// Offers the route that leaves `from`, which is at `distance`, by an arc of a valid `cost`.
    #[inline(always)]
    pub(crate) fn follow(
        &mut self,
        (from, distance): (u32, K),
        (to, cost): (u32, K),
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        match distance.checked_add(cost) {
            Some(distance) => self.relax(to, distance, from, judge),
            None => match distance.overflow_floor(cost, Private) {
                None => {
                    self.note_overflow(to);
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
        predecessor: u32,
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        if !self.paths.labels[slot as usize].is_beaten_by(distance) {
            return Ok(());
        }
        match judge(&self.paths.nodes, slot, distance)? {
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
            Verdict::Overflow => self.note_overflow(slot),
        }
        Ok(())
    }

    #[inline(always)]
    fn reach(&mut self, slot: u32, distance: K, predecessor: u32) {
        self.paths.labels[slot as usize] = Label::reached(distance, predecessor);
        if self.can_undo() {
            self.touched.push(slot);
        }
    }

    #[cold]
    fn note_overflow(&mut self, slot: u32) {
        self.overflowed.push(slot);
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

    /// Settles the next node, unless its distance exceeds `limit`, and returns its slot.
    ///
    /// The caller must [`expand`](Space::expand) it before the next call.
    #[inline(always)]
    pub(crate) fn settle_next(
        &mut self,
        space: &mut impl Space<N, K>,
        limit: Option<K>,
    ) -> Option<u32> {
        loop {
            if limit.is_some_and(|limit| self.least_distance().is_none_or(|next| next > limit)) {
                return None;
            }
            let slot = self.queue.take()?;
            if self.settle(space, slot) {
                return Some(slot);
            }
        }
    }

    /// [`settle_next`](Self::settle_next), for a search whose verdicts are estimates.
    #[inline(always)]
    pub(super) fn settle_most_promising(&mut self, space: &mut impl Space<N, K>) -> Option<u32> {
        loop {
            let slot = self.plateau.take(&mut self.queue, &self.paths.labels)?;
            if self.settle(space, slot) {
                return Some(slot);
            }
        }
    }

    /// Returns false for an entry that a shorter route has outdated, which left the queue earlier.
    #[inline(always)]
    fn settle(&mut self, space: &mut impl Space<N, K>, slot: u32) -> bool {
        space.look_ahead(self, slot);
        let label = &mut self.paths.labels[slot as usize];
        if label.is_settled() {
            return false;
        }
        label.settle();
        self.paths.settled += 1;
        true
    }

    /// Once the queue is empty, a node that only overflowing routes reach is truly that far.
    #[cold]
    pub(crate) fn check_overflows(&self) -> Result<(), SearchError<N>> {
        let is_unreached = |&&slot: &&u32| !self.paths.labels[slot as usize].is_reached();
        match self.overflowed.iter().find(is_unreached) {
            Some(&slot) => Err(self.overflow_at(slot)),
            None => Ok(()),
        }
    }
}
