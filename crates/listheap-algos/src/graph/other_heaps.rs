//! Searching on a heap of your choice, to compare heaps. No other use needs this module.
//!
//! A [`Searcher`](crate::Searcher) switches heaps by [`with_heap`](crate::Searcher::with_heap) and
//! [`with_decrease_key`](crate::Searcher::with_decrease_key). Every node then goes through that heap.

use std::hash::Hash;

use listheap_core::{AddressableHeap, Heap};
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::Weighted;
use super::functions::dijkstra_on;
pub use crate::search::compact_queue::CompactQueue;
use crate::search::frontier::Frontier;
pub use crate::search::queue::{DecreaseKey, Queue, QueueEntry};
use crate::{Cost, SearchError, ShortestPaths};

/// [`dijkstra`](crate::dijkstra) on any heap, which is cleared and must give its least item first.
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
/// As for [`dijkstra`](crate::dijkstra).
pub fn dijkstra_with<G, F, K>(
    mut heap: impl Heap<Item = QueueEntry<K>>,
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
    heap.clear();
    let mut frontier = Frontier::new(heap);
    dijkstra_on(&mut frontier, Weighted::new(graph, edge_cost)?, start, goal)
}

/// [`dijkstra_with`] as the paper runs it: one entry for each node, moved by decrease-key.
///
/// # Errors
/// As for [`dijkstra`](crate::dijkstra).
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
    let mut frontier = Frontier::new(DecreaseKey::for_one_search(heap));
    dijkstra_on(&mut frontier, Weighted::new(graph, edge_cost)?, start, goal)
}
