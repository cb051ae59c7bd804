//! Single searches on a petgraph graph, with petgraph's arguments in petgraph's order.

use std::hash::Hash;

use listheap_core::{AddressableHeap, Heap};
use petgraph::visit::{IntoEdges, IntoEdgesDirected, IntoNodeIdentifiers, NodeIndexable};

use super::paths::PathResult;
use super::{Cost, QueueEntry, SearchError, Searcher, ShortestPaths};

/// Finds the shortest paths from `start`: to every node, or until `goal` is settled.
///
/// An edge of infinite float cost is no edge. Takes O(nodes + edges × log nodes) time and O(nodes)
/// memory. For many searches, several sources or a distance limit, use a [`Searcher`].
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
    Searcher::new(graph, edge_cost)?.run(start, goal)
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
    let searcher = Searcher::new(graph, edge_cost)?;
    searcher.with_heap(heap).run(start, goal)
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
    let searcher = Searcher::new(graph, edge_cost)?;
    searcher.with_decrease_key(heap).run(start, goal)
}

/// Finds a shortest path from `start` to a node that `is_goal`, or `None` if there is none.
///
/// `estimate` must never exceed a node's true distance to the nearest goal. It need not be
/// consistent. A negative estimate counts as zero, and an infinite one rules the node out. With a
/// consistent estimate this costs at most what [`dijkstra`] does; with another, nodes may be
/// visited many times.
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
/// If an estimate is NaN, or as for [`dijkstra`].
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
    Searcher::new(graph, edge_cost)?.astar(start, is_goal, estimate)
}

/// Finds a shortest path from `start` to `goal` by searching from both, or `None` if there is none.
///
/// It usually visits far fewer nodes than [`dijkstra`], within the same bounds. A `Csr` and an
/// undirected `MatrixGraph` do not list incoming edges: make a [`FlatGraph`](crate::FlatGraph) of those.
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
    Searcher::new(graph, edge_cost)?.bidirectional_dijkstra(start, goal)
}
