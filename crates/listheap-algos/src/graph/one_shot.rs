//! Single searches on a petgraph graph, with petgraph's arguments in petgraph's order.

use std::hash::Hash;

use listheap_core::{AddressableHeap, Heap};
use petgraph::visit::{IntoEdges, IntoEdgesDirected, IntoNodeIdentifiers, NodeIndexable};

use super::single::Single;
use super::{AllShortestPaths, Weighted};
use crate::search::paths::PathResult;
use crate::{Cost, QueueEntry, SearchError, ShortestPaths};

/// Finds the shortest paths from `start`: to every node, or until `goal` is settled.
///
/// An edge of infinite float cost is no edge. Settling n nodes with m edges out of them takes
/// O(m log m) time and O(m) memory, however large the graph. It may pass over the nodes
/// only to tell a start without edges, or a goal that it does not reach, from one that is missing.
///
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
    Single::new(Weighted::new(graph, edge_cost)?).dijkstra(start, goal)
}

/// [`dijkstra`] on any heap, which is cleared and must give its least item first.
///
/// ```
/// # use listheap_algos::{dijkstra_with, petgraph::graph::DiGraph};
/// # let graph: DiGraph<(), u32> = DiGraph::from_edges([(0, 1, 7)]);
/// let heap = std::collections::BinaryHeap::new();
/// let paths = dijkstra_with(heap, &graph, 0.into(), None, |edge| *edge.weight())?;
/// assert_eq!(paths.distance(1.into()), Some(7));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// As for [`dijkstra`].
pub fn dijkstra_with<G, F, K>(
    heap: impl Heap<Item = QueueEntry<K>>,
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
    Single::with_heap(Weighted::new(graph, edge_cost)?, heap).dijkstra(start, goal)
}

/// [`dijkstra_with`] as the paper runs it: one entry for each node, moved by decrease-key.
///
/// # Errors
/// As for [`dijkstra`].
pub fn dijkstra_decrease_key<G, F, K>(
    heap: impl AddressableHeap<Item = QueueEntry<K>>,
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
    Single::with_decrease_key(Weighted::new(graph, edge_cost)?, heap).dijkstra(start, goal)
}

/// [`dijkstra`], keeping every path that is as short as the best, and not just one.
///
/// With a `goal`, it also settles the nodes that are exactly as far. It reads each edge out of a
/// settled node twice, and `edge_cost` must answer the same both times.
///
/// ```
/// use listheap_algos::{all_shortest_paths, petgraph::graphmap::DiGraphMap};
///
/// let edges = [('a', 'b', 1), ('b', 'd', 2), ('a', 'c', 2), ('c', 'd', 1), ('a', 'd', 4)];
/// let graph: DiGraphMap<_, _> = edges.into_iter().collect();
/// let all = all_shortest_paths(&graph, 'a', Some('d'), |(_, _, &cost)| cost)?;
/// assert_eq!((all.paths()[&'d'], all.predecessors('d').len()), (3, 2));
///
/// let mut paths: Vec<_> = all.paths_to('d').collect();
/// paths.sort();
/// assert_eq!(paths, [['a', 'b', 'd'], ['a', 'c', 'd']]);
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// As for [`dijkstra`].
pub fn all_shortest_paths<G, F, K>(
    graph: G,
    start: G::NodeId,
    goal: Option<G::NodeId>,
    edge_cost: F,
) -> Result<AllShortestPaths<G::NodeId, K>, SearchError<G::NodeId>>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    Single::new(Weighted::new(graph, edge_cost)?).all_shortest_paths(start, goal)
}

/// Finds a shortest path from `start` to a node that `is_goal`, or `None` if there is none.
///
/// `estimate` must never exceed a node's true distance to the nearest goal. It need not be
/// consistent. A negative estimate counts as zero, and an infinite one rules the node out. With a
/// consistent estimate this costs at most what [`dijkstra`] does; with another, nodes may be
/// visited many times. Of nodes with equal totals, the one with the least estimate goes first.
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
    Single::new(Weighted::new(graph, edge_cost)?).astar(start, is_goal, estimate)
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
    Single::new(Weighted::new(graph, edge_cost)?).bidirectional_dijkstra(start, goal)
}
