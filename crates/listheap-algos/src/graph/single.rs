//! A searcher for one search, which costs only what that visits.
//!
//! To be sure that a node is in a graph may take a pass over all nodes, or a call of a filter. So a
//! start or a goal that is in doubt is checked afterwards, unless the search has gone through it.

use listheap_core::{AddressableHeap, Heap};

use super::explorer::Explorer;
use super::network::{Error, Membership};
use super::{AllShortestPaths, Network, ReversibleNetwork, Searcher};
use crate::search::cost::Private;
use crate::search::frontier::{Frontier, by_distance};
use crate::search::nodes::Nodes;
use crate::search::paths::PathResult;
use crate::{CompactQueue, Cost, DecreaseKey, Queue, QueueEntry, SearchError, ShortestPaths};

pub(super) struct Single<G: Network, Q>(Searcher<G, Q>);

impl<G: Membership> Single<G, CompactQueue<G::Cost>> {
    #[inline]
    pub(super) fn new(network: G) -> Self {
        // One more, for a stranger among the ends.
        let queue = CompactQueue::new(network.slot_count() + 1);
        Single::with_queue(network, queue)
    }
}

impl<G: Membership, H: Heap<Item = QueueEntry<G::Cost>>> Single<G, H> {
    pub(super) fn with_heap(network: G, mut heap: H) -> Self {
        heap.clear();
        Self::with_queue(network, heap)
    }
}

impl<G: Membership, H: AddressableHeap<Item = QueueEntry<G::Cost>>> Single<G, DecreaseKey<H>> {
    pub(super) fn with_decrease_key(network: G, heap: H) -> Self {
        Self::with_queue(network, DecreaseKey::new(heap, 0))
    }
}

impl<G: Membership, Q: Queue<G::Cost>> Single<G, Q> {
    #[inline]
    fn with_queue(network: G, queue: Q) -> Self {
        let mut explorer = Explorer::growing(network);
        let paths = ShortestPaths::new(explorer.first_nodes());
        Self(Searcher::from_parts(explorer, Frontier::new(paths, queue)))
    }

    /// Fails if `node` is known not to be in the graph. It can be searched from otherwise.
    fn admit(&self, node: G::Node) -> Result<(), Error<G>> {
        match self.0.explorer.network.surely_contains(node) {
            Some(false) => Err(SearchError::UnknownNode(node)),
            _ => Ok(()),
        }
    }

    fn confirm(&self, node: G::Node, leaves: bool) -> Result<(), Error<G>> {
        let is_known = self.0.explorer.network.contains(node, leaves);
        is_known.then_some(()).ok_or(SearchError::UnknownNode(node))
    }

    /// Reads the goal's edges if the search `goes_on` later, or one of them could be invalid.
    #[inline]
    fn settle(
        &mut self,
        start: G::Node,
        goal: Option<G::Node>,
        goes_on: bool,
    ) -> Result<(), Error<G>> {
        let ends = || [start].into_iter().chain(goal);
        ends().try_for_each(|end| self.admit(end))?;
        let searcher = &mut self.0;
        searcher
            .forward
            .start_at(start, Cost::ZERO, &mut by_distance)?;
        let outcome = match goal {
            Some(goal) if !goes_on && G::Cost::is_unsigned(Private) => {
                let reads_arcs = |nodes: &Nodes<_>, slot| *nodes.id(slot) != goal;
                searcher.settle(None, reads_arcs, |_, _| true).map(drop)
            }
            Some(goal) => searcher.settle_until(|node| node == goal).map(drop),
            None => {
                searcher.explorer.expect_no_goal();
                searcher.settle_all().map(drop)
            }
        };
        let paths = self.0.paths();
        let is_on_an_edge = |end: &G::Node| paths.len() > 1 && paths.contains_key(end);
        let mut doubtful = ends().filter(|end| !is_on_an_edge(end));
        doubtful
            .try_for_each(|end| self.confirm(end, end == start))
            .and(outcome)
    }

    #[inline]
    pub(super) fn dijkstra(
        mut self,
        start: G::Node,
        goal: Option<G::Node>,
    ) -> Result<ShortestPaths<G::Node, G::Cost>, Error<G>> {
        self.settle(start, goal, false)?;
        Ok(self.0.into_paths())
    }

    pub(super) fn all_shortest_paths(
        mut self,
        start: G::Node,
        goal: Option<G::Node>,
    ) -> Result<AllShortestPaths<G::Node, G::Cost>, Error<G>> {
        self.settle(start, goal, true)?;
        let ties = self.0.gather_ties()?;
        Ok(AllShortestPaths::new(self.0.into_paths(), ties))
    }

    #[inline]
    pub(super) fn astar(
        mut self,
        start: G::Node,
        is_goal: impl FnMut(G::Node) -> bool,
        estimate: impl FnMut(G::Node) -> G::Cost,
    ) -> PathResult<G::Node, G::Cost> {
        // Beforehand, because the closures may look the node up in the graph.
        self.confirm(start, true)?;
        self.0.run_astar(start, is_goal, estimate)
    }
}

impl<G: Membership + ReversibleNetwork> Single<G, CompactQueue<G::Cost>> {
    pub(super) fn bidirectional_dijkstra(
        mut self,
        start: G::Node,
        goal: G::Node,
    ) -> PathResult<G::Node, G::Cost> {
        self.admit(start).and_then(|()| self.admit(goal))?;
        let outcome = self.0.run_bidirectional(start, goal);
        if start == goal || !matches!(outcome, Ok(Some(_))) {
            self.confirm(start, true)
                .and_then(|()| self.confirm(goal, true))?;
        }
        outcome
    }
}
