//! What a search runs on, and how a petgraph graph becomes one.

use std::fmt;
use std::hash::Hash;
use std::mem;

use listheap_core::__private::prefetch;
use petgraph::Direction::Incoming;
use petgraph::visit::{EdgeRef, IntoEdges, IntoEdgesDirected, NodeIndexable};

use super::paths::ShortestPaths;
use super::{Cost, SearchError};

pub trait Sealed {}

/// A graph with costs, as a [`Searcher`](crate::Searcher) sees it: a [`Weighted`] petgraph graph,
/// or a `&`[`FlatGraph`](crate::FlatGraph). This trait is sealed.
pub trait Network: Sealed {
    /// The graph's node id.
    type Node: Copy + Eq + Hash;
    /// The cost of an edge.
    type Cost: Cost;

    /// Calls `visit` with the far end and the cost of each passable arc out of `slot`.
    #[doc(hidden)]
    fn arcs_out(
        &mut self,
        slot: u32,
        visit: impl FnMut(u32, Self::Cost),
    ) -> Result<(), SearchError<Self::Node>>;

    /// Starts loading what the nodes need that are `upcoming` in so many pops.
    #[doc(hidden)]
    fn look_ahead(
        &mut self,
        paths: &ShortestPaths<Self::Node, Self::Cost>,
        upcoming: impl Fn(usize) -> Option<u32>,
    );
}

/// A [`Network`] that also knows the edges into a node. This trait is sealed.
pub trait ReversibleNetwork: Network {
    /// Calls `visit` with the far end and the cost of each passable arc into `slot`.
    #[doc(hidden)]
    fn arcs_in(
        &mut self,
        slot: u32,
        visit: impl FnMut(u32, Self::Cost),
    ) -> Result<(), SearchError<Self::Node>>;
}

/// A petgraph graph and the function that costs its edges. Made by
/// [`Searcher::new`](crate::Searcher::new).
#[derive(Clone, Copy)]
pub struct Weighted<G, F> {
    graph: G,
    edge_cost: F,
    /// The pops that the last look-ahead still covers.
    covered: usize,
}

impl<G, F> Weighted<G, F> {
    pub(super) fn new(graph: G, edge_cost: F) -> Self {
        Self {
            graph,
            edge_cost,
            covered: 0,
        }
    }
}

impl<G, F> fmt::Debug for Weighted<G, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Weighted").finish_non_exhaustive()
    }
}

impl<G, F, K> Weighted<G, F>
where
    G: IntoEdges + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    /// Visits the `edges` of `node`. An invalid cost ends that, with the edge's far end.
    #[inline(always)]
    fn scan(
        &mut self,
        node: G::NodeId,
        edges: impl Iterator<Item = G::EdgeRef>,
        mut visit: impl FnMut(u32, K),
    ) -> Result<(), G::NodeId> {
        for edge in edges {
            let (other, cost) = (far_end(edge, node), (self.edge_cost)(edge));
            let is_valid = cost >= K::ZERO;
            if !is_valid {
                return Err(other);
            }
            if !cost.is_impassable() {
                visit(self.graph.to_index(other) as u32, cost);
            }
        }
        Ok(())
    }
}

/// petgraph's graphs disagree on which way round they present an incoming edge.
#[inline(always)]
fn far_end<E: EdgeRef<NodeId: PartialEq>>(edge: E, node: E::NodeId) -> E::NodeId {
    if edge.target() == node {
        edge.source()
    } else {
        edge.target()
    }
}

/// Below this many nodes a graph is mostly in cache, and walking its edges twice does not pay.
const MIN_NODES_TO_LOOK_AHEAD: usize = 1 << 16;

/// How many nodes' edge lists are walked side by side, and how far.
const WALKS: usize = 32;
const MAX_WALK: usize = 8;

/// Pulls the edges of the `upcoming` nodes into the cache, and returns how many nodes that was.
///
/// A `Graph` links each node's edges, so one walk waits for memory at every step. Walks that take
/// their steps in turn wait together.
#[inline(never)]
fn walk_ahead<G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable, K>(
    graph: G,
    paths: &ShortestPaths<G::NodeId, K>,
    upcoming: impl Fn(usize) -> Option<u32>,
) -> usize {
    let (mut slots, mut count) = ([0; WALKS], 0);
    for slot in (0..WALKS).map_while(upcoming) {
        prefetch(&paths.labels[slot as usize]);
        slots[count] = slot;
        count += 1;
    }
    let mut walking = count;
    for step in 0..MAX_WALK {
        for turn in 0..mem::take(&mut walking) {
            // From the start again, through cached edges: advancing a kept iterator would wait for
            // the new edge, while merely taking its address does not.
            let mut edges = graph.edges(graph.from_index(slots[turn] as usize));
            if let Some(arrived) = step.checked_sub(1).and_then(|last| edges.nth(last)) {
                prefetch(&paths.labels[graph.to_index(arrived.target())]);
            }
            if let Some(edge) = edges.next() {
                prefetch(edge.weight());
                slots[walking] = slots[turn];
                walking += 1;
            }
        }
    }
    count
}

impl<G, F> Sealed for Weighted<G, F> {}

impl<G, F, K> Network for Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    type Node = G::NodeId;
    type Cost = K;

    #[inline(always)]
    fn arcs_out(
        &mut self,
        slot: u32,
        visit: impl FnMut(u32, K),
    ) -> Result<(), SearchError<G::NodeId>> {
        let from = self.graph.from_index(slot as usize);
        self.scan(from, self.graph.edges(from), visit)
            .map_err(|to| SearchError::InvalidCost { from, to })
    }

    #[inline(always)]
    fn look_ahead(
        &mut self,
        paths: &ShortestPaths<G::NodeId, K>,
        upcoming: impl Fn(usize) -> Option<u32>,
    ) {
        if paths.nodes.len() < MIN_NODES_TO_LOOK_AHEAD || !paths.nodes.is_direct() {
            return;
        }
        if self.covered == 0 && upcoming(1).is_some() {
            self.covered = walk_ahead(self.graph, paths, upcoming);
        }
        self.covered = self.covered.saturating_sub(1);
    }
}

impl<G, F, K> ReversibleNetwork for Weighted<G, F>
where
    G: IntoEdgesDirected<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    #[inline(always)]
    fn arcs_in(
        &mut self,
        slot: u32,
        visit: impl FnMut(u32, K),
    ) -> Result<(), SearchError<G::NodeId>> {
        let to = self.graph.from_index(slot as usize);
        self.scan(to, self.graph.edges_directed(to, Incoming), visit)
            .map_err(|from| SearchError::InvalidCost { from, to })
    }
}
