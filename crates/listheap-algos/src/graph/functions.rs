//! The functions that run one search of a petgraph graph, at the cost of what it visits. They take
//! petgraph's arguments in petgraph's order.

use std::hash::Hash;

use petgraph::visit::{IntoEdges, IntoEdgesDirected, IntoNodeIdentifiers, NodeIndexable};

use super::adapter::arcs::{EdgeCache, both_ways, forward_only};
use super::adapter::weighted::{ARRAY_SHARE, ARRAY_SHARE_WITHOUT_GOAL, Weighted};
use super::nodes::Nodes;
use super::shortest_paths::ShortestPaths;
use crate::search::arcs::Arcs;
use crate::search::astar::by_reference;
use crate::search::dijkstra::Extent;
use crate::search::frontier::Frontier;
use crate::search::labels::Labels;
use crate::search::limits::OutcomeResult;
use crate::search::path::PathResult;
use crate::{Cost, Queue, SearchError, SearchLimits, SearchOutcome, search};

/// Finds the shortest paths from `start`: to every node, or until `goal` is settled.
///
/// An edge of infinite float cost is no edge. Settling n nodes with m edges out of them takes
/// O(m log m) time and O(m) memory, however large the graph. The exception is a start without edges or a goal
/// that is not reached: checking that it exists may scan all the nodes.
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
    let graph = Weighted::new(graph, edge_cost)?;
    let mut frontier = Frontier::for_one_search(graph.search_index_bound());
    dijkstra_on(&mut frontier, graph, start, goal)
}

/// [`dijkstra`] on any queue.
#[inline]
pub(super) fn dijkstra_on<G, K: Cost>(
    frontier: &mut Frontier<K, impl Queue<K>>,
    mut graph: Weighted<G, impl FnMut(G::EdgeRef) -> K>,
    start: G::NodeId,
    goal: Option<G::NodeId>,
) -> Result<ShortestPaths<G::NodeId, K>, SearchError<G::NodeId>>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
{
    let (mut nodes, mut cache) = (graph.nodes_for_one_search(), EdgeCache::EMPTY);
    let extent = Extent::of_one_call();
    let lookups = (&mut nodes, &mut cache);
    let labels = settle(&mut graph, lookups, frontier, extent, start, goal)?;
    let nodes = graph.nodes_for_result(nodes, &labels, start);
    Ok(ShortestPaths::new(nodes, labels))
}

/// Checks the two ends, runs Dijkstra's algorithm between them, and returns the labels.
#[inline]
pub(super) fn settle<G, K: Cost>(
    graph: &mut Weighted<G, impl FnMut(G::EdgeRef) -> K>,
    (nodes, cache): (&mut Nodes<G::NodeId>, &mut EdgeCache<G::NodeId, K>),
    frontier: &mut Frontier<K, impl Queue<K>>,
    extent: Extent<K>,
    start: G::NodeId,
    goal: Option<G::NodeId>,
) -> Result<Labels<K>, SearchError<G::NodeId>>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
{
    graph.admit(start)?;
    goal.map_or(Ok(()), |goal| graph.admit(goal))?;
    let mut labels =
        graph.labels_for_one_search(goal.map_or(ARRAY_SHARE_WITHOUT_GOAL, |_| ARRAY_SHARE));
    let outcome = {
        let mut arcs = forward_only(graph, nodes, cache);
        frontier.start_at(&mut labels, arcs.index(start)?, K::ZERO);
        let goal = goal.map(|goal| arcs.index(goal)).transpose()?;
        search::dijkstra::search(&mut arcs, &mut labels, frontier, extent, |_, _, index| {
            Some(index) == goal
        })
    };
    // To be sure that a node exists can be slow, but one that the search has entered or left does.
    if labels.settled <= 1 {
        graph.confirm(start, true)?;
    }
    if let Some(goal) = goal.filter(|&goal| goal != start && !matches!(outcome, Ok(Some(_)))) {
        graph.confirm(goal, false)?;
    }
    outcome.map(|_| labels)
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
    let limits = SearchLimits::new();
    astar_within(graph, [start], is_goal, edge_cost, estimate, limits).map(SearchOutcome::found)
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
    let mut graph = Weighted::new(graph, edge_cost)?;
    // The starts are checked first, because the closures may look them up in the graph.
    let starts = Vec::from_iter(starts);
    for &start in &starts {
        graph.confirm(start, true)?;
    }
    let (mut nodes, mut cache) = (graph.nodes_for_one_search(), EdgeCache::EMPTY);
    let mut labels = graph.labels_for_one_search(ARRAY_SHARE);
    let mut frontier = Frontier::for_one_search(graph.search_index_bound());
    let mut arcs = forward_only(&mut graph, &mut nodes, &mut cache);
    let goal = (by_reference(is_goal), by_reference(estimate));
    search::astar::search(&mut arcs, &mut labels, &mut frontier, starts, goal, limits)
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
    let mut graph = Weighted::new(graph, edge_cost)?;
    graph.admit(start).and_then(|()| graph.admit(goal))?;
    let (mut nodes, mut cache) = (graph.nodes_for_one_search(), EdgeCache::EMPTY);
    let [mut ahead, mut behind] = [(); 2].map(|()| {
        let frontier = Frontier::for_one_search(graph.search_index_bound());
        (graph.labels_for_one_search(ARRAY_SHARE), frontier)
    });
    let outcome = search::bidirectional::search(
        &mut both_ways(&mut graph, &mut nodes, &mut cache),
        [(&mut ahead.0, &mut ahead.1), (&mut behind.0, &mut behind.1)],
        [start, goal],
        limits,
    );
    // To be sure that a node exists can be slow, but the ends of a path with an edge do.
    if start == goal || !matches!(outcome, Ok(SearchOutcome::Found(_))) {
        graph.confirm(start, true)?;
        graph.confirm(goal, true)?;
    }
    outcome
}
