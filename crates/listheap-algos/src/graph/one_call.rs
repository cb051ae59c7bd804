//! Searches of one call each, which cost only what they visit. They take petgraph's arguments in
//! petgraph's order.

use std::hash::Hash;

use petgraph::visit::{IntoEdges, IntoEdgesDirected, IntoNodeIdentifiers, NodeIndexable};

use super::explorer::Explorer;
use super::network::{Error, Paths};
use super::{Network, ReversibleNetwork, Searcher, Weighted};
use crate::search::cost::Private;
use crate::search::frontier::{ByDistance, Frontier};
use crate::search::limits::OutcomeResult;
use crate::search::nodes::Nodes;
use crate::search::paths::PathResult;
use crate::{CompactQueue, Cost, Queue, SearchError, SearchLimits, SearchOutcome, ShortestPaths};

/// Finds the shortest paths from `start`: to every node, or until `goal` is settled.
///
/// An edge of infinite float cost is no edge. Settling n nodes with m edges out of them takes
/// O(m log m) time and O(m) memory, however large the graph. It may pass over the nodes
/// only to tell a start without edges, or a goal that it does not reach, from one that is missing.
///
/// **To search most of a large graph, even once, make a [`FlatGraph`](crate::FlatGraph) first.**
/// On a road map, building it and searching that takes about half the time that this does, or less.
/// For several sources, a distance limit or many searches, use a [`Searcher`](crate::Searcher).
///
/// ```
/// use listheap_algos::{dijkstra, petgraph::Graph};
///
/// let mut graph = Graph::new();
/// let [a, b, c] = ["a", "b", "c"].map(|name| graph.add_node(name));
/// graph.extend_with_edges([(a, b, 2), (a, c, 50), (b, c, 3)]);
///
/// let paths = dijkstra(&graph, a, None, |edge| *edge.weight())?;
/// assert_eq!(paths.distance(c), Some(5));
/// assert_eq!(paths.path_to(c), Some(vec![a, b, c]));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// - `start` or `goal` is not in the graph, or it has over 2³¹ − 1 nodes.
/// - An edge out of a settled node, the goal included, has a negative or NaN cost.
///   Other edges are not read, so a negative one beyond the goal goes unseen, though it may lead back
///   to the goal for less. [`FlatGraph::new`](crate::FlatGraph::new) checks them all.
/// - The search runs on to a node whose true distance overflows `K`.
pub fn dijkstra<G, F, K>(
    graph: G,
    start: G::NodeId,
    goal: Option<G::NodeId>,
    edge_cost: F,
) -> Result<ShortestPaths<G::NodeId, K>, SearchError<G::NodeId>>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    OneCall::new(Weighted::new(graph, edge_cost)?).dijkstra(start, goal)
}

/// Finds a shortest path from `start` to a node that `is_goal`, or `None` if there is none.
///
/// `estimate` must never exceed a node's true distance to the nearest goal. It need not be
/// consistent. A negative estimate counts as zero, and an infinite one rules the node out. With a
/// consistent estimate this costs at most what [`dijkstra`] does; with another, nodes may be
/// visited many times. Of nodes with equal totals, the one with the least estimate goes first.
///
/// Rounding makes a float estimate slightly inconsistent, and breaks ties at random. On a grid, A* then
/// reopens nodes and expands many more, so integer costs are better there.
/// For several starts or a limit, use [`astar_within`].
///
/// ```
/// use listheap_algos::{astar, petgraph::graphmap::UnGraphMap};
///
/// let line: UnGraphMap<_, _> = (0..9).map(|x| (x, x + 1, 1)).collect();
/// let path = astar(&line, 4, |x| x == 6, |(_, _, &step)| step, |x| i32::abs(6 - x))?.unwrap();
/// assert_eq!((path.distance, path.nodes), (2, vec![4, 5, 6]));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// If an estimate is NaN, or as for [`dijkstra`], except that the goal's own edges are not read.
pub fn astar<G, F, K>(
    graph: G,
    start: G::NodeId,
    is_goal: impl FnMut(G::NodeId) -> bool,
    edge_cost: F,
    estimate: impl FnMut(G::NodeId) -> K,
) -> PathResult<G::NodeId, K>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    astar_within(
        graph,
        [start],
        is_goal,
        edge_cost,
        estimate,
        SearchLimits::new(),
    )
    .map(SearchOutcome::found)
}

/// [`astar`] from the nearest of several `starts`, which gives up at `limits`.
///
/// ```
/// use listheap_algos::petgraph::graphmap::UnGraphMap;
/// use listheap_algos::{SearchLimits, SearchOutcome, astar_within};
///
/// let line: UnGraphMap<_, _> = (0..9).map(|x| (x, x + 1, 1)).collect();
/// let limits = SearchLimits::new().max_nodes(3);
/// match astar_within(&line, [0, 2], |x| x == 9, |(_, _, &step)| step, |x| 9 - x, limits)? {
///     SearchOutcome::GaveUp { partial, .. } => assert_eq!(partial.unwrap().nodes, [2, 3, 4, 5]),
///     SearchOutcome::Found(_) | SearchOutcome::NoPath => unreachable!(),
/// }
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// If the cost limit is NaN, or as for [`astar`]. A distance that overflows is past any cost limit.
pub fn astar_within<G, F, K>(
    graph: G,
    starts: impl IntoIterator<Item = G::NodeId>,
    is_goal: impl FnMut(G::NodeId) -> bool,
    edge_cost: F,
    estimate: impl FnMut(G::NodeId) -> K,
    limits: SearchLimits<K>,
) -> OutcomeResult<G::NodeId, K>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    OneCall::new(Weighted::new(graph, edge_cost)?).astar(starts, is_goal, estimate, limits)
}

/// Finds a shortest path from `start` to `goal` by searching from both, or `None` if there is none.
///
/// It usually visits far fewer nodes than [`dijkstra`], within the same bounds. A `Csr` and an
/// undirected `MatrixGraph` do not list incoming edges: make a [`FlatGraph`](crate::FlatGraph) of those.
/// A directed `MatrixGraph` lists them wrongly, and so is searched from `start` alone.
///
/// ```
/// use listheap_algos::{bidirectional_dijkstra, petgraph::graphmap::DiGraphMap};
///
/// let graph: DiGraphMap<_, _> = [('a', 'b', 0.5), ('b', 'c', 0.25)].into_iter().collect();
/// let path = bidirectional_dijkstra(&graph, 'a', 'c', |(_, _, &cost)| cost)?.unwrap();
/// assert_eq!((path.distance, path.nodes), (0.75, vec!['a', 'b', 'c']));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// As for [`dijkstra`], in either direction.
pub fn bidirectional_dijkstra<G, F, K>(
    graph: G,
    start: G::NodeId,
    goal: G::NodeId,
    edge_cost: F,
) -> PathResult<G::NodeId, K>
where
    G: IntoEdgesDirected<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    bidirectional_dijkstra_within(graph, start, goal, edge_cost, SearchLimits::new())
        .map(SearchOutcome::found)
}

/// [`bidirectional_dijkstra`], which gives up at `limits`.
///
/// # Errors
/// If the cost limit is NaN, or as for that function. A distance that overflows is past any cost limit.
pub fn bidirectional_dijkstra_within<G, F, K>(
    graph: G,
    start: G::NodeId,
    goal: G::NodeId,
    edge_cost: F,
    limits: SearchLimits<K>,
) -> OutcomeResult<G::NodeId, K>
where
    G: IntoEdgesDirected<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    OneCall::new(Weighted::new(graph, edge_cost)?).bidirectional_dijkstra(start, goal, limits)
}

/// A searcher for one search, which numbers nodes as it meets them.
///
/// To be sure that a node is in a graph may take a pass over all nodes, or a call of a filter. So a
/// start or a goal that is in doubt is checked afterwards, unless the search has gone through it.
pub(super) struct OneCall<G: Network, Q>(pub(super) Searcher<G, Q>);

impl<G: Network> OneCall<G, CompactQueue<G::Cost>> {
    #[inline]
    pub(super) fn new(network: G) -> Self {
        // One more, for a stranger among the ends.
        let queue = CompactQueue::for_one_search(network.slot_count() + 1);
        Self::with_queue(network, queue)
    }
}

impl<G: Network, Q: Queue<G::Cost>> OneCall<G, Q> {
    /// `queue` must be empty.
    #[inline]
    pub(super) fn with_queue(network: G, queue: Q) -> Self {
        let mut explorer = Explorer::growing(network);
        let paths = ShortestPaths::new(explorer.first_nodes());
        Self(Searcher::from_parts(explorer, Frontier::new(paths, queue)))
    }

    /// Fails if `node` is known not to be in the graph. It can be searched from otherwise.
    fn admit(&self, node: G::Node) -> Result<(), Error<G>> {
        match self.0.graph().surely_has_node(node) {
            Some(false) => Err(SearchError::UnknownNode(node)),
            _ => Ok(()),
        }
    }

    fn confirm(&self, node: G::Node, leaves: bool) -> Result<(), Error<G>> {
        let is_known = self.0.graph().confirms_node(node, leaves);
        is_known.then_some(()).ok_or(SearchError::UnknownNode(node))
    }

    /// Reads the goal's edges if the search `goes_on` later, or one of them could be invalid.
    #[inline]
    pub(super) fn settle(
        &mut self,
        start: G::Node,
        goal: Option<G::Node>,
        goes_on: bool,
    ) -> Result<(), Error<G>> {
        let ends = || [start].into_iter().chain(goal);
        ends().try_for_each(|end| self.admit(end))?;
        let searcher = &mut self.0;
        (searcher.forward).start_at(start, Cost::ZERO, &mut ByDistance)?;
        let outcome = match goal {
            Some(goal) if searcher.approach(goal)? => Ok(()),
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
    ) -> Result<Paths<G>, Error<G>> {
        self.settle(start, goal, false)?;
        Ok(self.0.into_paths())
    }

    #[inline]
    pub(super) fn astar(
        mut self,
        starts: impl IntoIterator<Item = G::Node>,
        is_goal: impl FnMut(G::Node) -> bool,
        estimate: impl FnMut(G::Node) -> G::Cost,
        limits: SearchLimits<G::Cost>,
    ) -> OutcomeResult<G::Node, G::Cost> {
        // Beforehand, because the closures may look the nodes up in the graph.
        let starts = Vec::from_iter(starts);
        (starts.iter()).try_for_each(|&start| self.confirm(start, true))?;
        self.0.run_astar(starts, is_goal, estimate, limits)
    }
}

impl<G: ReversibleNetwork> OneCall<G, CompactQueue<G::Cost>> {
    pub(super) fn bidirectional_dijkstra(
        mut self,
        start: G::Node,
        goal: G::Node,
        limits: SearchLimits<G::Cost>,
    ) -> OutcomeResult<G::Node, G::Cost> {
        self.admit(start).and_then(|()| self.admit(goal))?;
        let outcome = self.0.run_bidirectional(start, goal, limits);
        if start == goal || !matches!(outcome, Ok(SearchOutcome::Found(_))) {
            self.confirm(start, true)
                .and_then(|()| self.confirm(goal, true))?;
        }
        outcome
    }
}
