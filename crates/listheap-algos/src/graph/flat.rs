//! A graph laid out once in contiguous arrays, for many searches.

use std::fmt;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use listheap_core::__private::prefetch;
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::network::Sealed;
use super::nodes::NodeTable;
use super::paths::PathResult;
use super::{Cost, Network, ReversibleNetwork, SearchError, Searcher, ShortestPaths, Weighted};

const MAX_ARCS: usize = u32::MAX as usize;

/// How many pops ahead each link of the chain offset → arcs → neighbours' labels is asked for.
/// Each has arrived by the time the next reads it.
const OFFSET_LEAD: usize = 12;
const ARCS_LEAD: usize = 8;
const LABELS_LEAD: usize = 4;

/// A copy of a graph and its costs, laid out for fast searches.
///
/// It takes and answers in the original's node ids `N`, borrows nothing, and does not follow later
/// changes. A node takes 4 bytes and its id; an arc 4 bytes, its cost `K`, and any padding.
///
/// ```
/// use listheap_algos::{FlatGraph, petgraph::Graph};
///
/// let mut graph = Graph::new();
/// let [a, b, c] = ["a", "b", "c"].map(|name| graph.add_node(name));
/// graph.extend_with_edges([(a, b, 2), (b, c, 3), (a, c, 9)]);
///
/// let flat = FlatGraph::new(&graph, |edge| *edge.weight())?;
/// assert_eq!(flat.dijkstra(a, None)?.distance(c), Some(5));
/// assert_eq!(flat.dijkstra(b, Some(c))?.path_to(c), Some(vec![b, c]));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone)]
pub struct FlatGraph<N, K> {
    nodes: Arc<NodeTable<N>>,
    outgoing: Adjacency<K>,
    /// Made by the first bidirectional search.
    incoming: OnceLock<Adjacency<K>>,
}

#[derive(Clone)]
struct Adjacency<K> {
    /// Where each slot's arcs start, and then where the last one's end.
    offsets: Vec<u32>,
    /// The far end's slot, and the cost.
    arcs: Vec<(u32, K)>,
}

impl<K: Cost> Adjacency<K> {
    #[inline(always)]
    fn of(&self, slot: u32) -> &[(u32, K)] {
        let slot = slot as usize;
        &self.arcs[self.offsets[slot] as usize..self.offsets[slot + 1] as usize]
    }

    #[inline(always)]
    fn visit(&self, slot: u32, mut visit: impl FnMut(u32, K)) {
        for &(other, cost) in self.of(slot) {
            visit(other, cost);
        }
    }

    fn reversed(&self) -> Self {
        let mut offsets = vec![0; self.offsets.len()];
        for &(to, _) in &self.arcs {
            offsets[to as usize] += 1;
        }
        // Each offset starts at the end of its slot's arcs, and moves down as they are filled in.
        for slot in 1..offsets.len() {
            offsets[slot] += offsets[slot - 1];
        }
        let mut arcs = self.arcs.clone();
        for from in 0..offsets.len() as u32 - 1 {
            self.visit(from, |to, cost| {
                offsets[to as usize] -= 1;
                arcs[offsets[to as usize] as usize] = (from, cost);
            });
        }
        Self { offsets, arcs }
    }
}

impl<N: Copy + Eq + Hash, K: Cost> FlatGraph<N, K> {
    /// Copies `graph`, leaving out edges of infinite cost. Takes O(nodes + edges) time.
    ///
    /// # Errors
    /// If any edge has a negative or NaN cost, or there are over 2³¹ − 1 nodes or 2³² − 1 arcs.
    pub fn new<G, F>(graph: G, edge_cost: F) -> Result<Self, SearchError<N>>
    where
        G: IntoEdges<NodeId = N> + IntoNodeIdentifiers + NodeIndexable,
        F: FnMut(G::EdgeRef) -> K,
    {
        let nodes = NodeTable::new(graph)?;
        let mut network = Weighted::new(graph, edge_cost);
        let (mut offsets, mut arcs) = (Vec::with_capacity(nodes.len() + 1), Vec::new());
        offsets.push(0);
        for slot in 0..nodes.len() as u32 {
            let is_hole = graph.to_index(nodes.id(slot)) != slot as usize;
            if !is_hole {
                network.arcs_out(slot, |to, cost| arcs.push((to, cost)))?;
            }
            let end = u32::try_from(arcs.len());
            offsets.push(end.map_err(|_| SearchError::TooManyArcs { limit: MAX_ARCS })?);
        }
        arcs.shrink_to_fit();
        Ok(Self {
            nodes: Arc::new(nodes),
            outgoing: Adjacency { offsets, arcs },
            incoming: OnceLock::new(),
        })
    }

    /// Makes a searcher, for which a short search costs only what it visits.
    ///
    /// Takes O(nodes) time and memory, as each of the methods below does at least.
    pub fn searcher(&self) -> Searcher<&Self> {
        Searcher::over(self, Arc::clone(&self.nodes))
    }

    /// Runs [`dijkstra`](crate::dijkstra).
    ///
    /// # Errors
    /// If `start` or `goal` is not in the graph, or a distance overflows `K`.
    pub fn dijkstra(
        &self,
        start: N,
        goal: Option<N>,
    ) -> Result<ShortestPaths<N, K>, SearchError<N>> {
        self.searcher().run(start, goal)
    }

    /// Runs [`astar`](crate::astar()).
    ///
    /// # Errors
    /// If `start` is not in the graph, an estimate is NaN, or a distance overflows `K`.
    pub fn astar(
        &self,
        start: N,
        is_goal: impl FnMut(N) -> bool,
        estimate: impl FnMut(N) -> K,
    ) -> PathResult<N, K> {
        self.searcher().astar(start, is_goal, estimate)
    }

    /// Runs [`bidirectional_dijkstra`](crate::bidirectional_dijkstra).
    ///
    /// The first such search also lays out the incoming arcs, which doubles the graph's memory.
    ///
    /// # Errors
    /// If `start` or `goal` is not in the graph, or a distance overflows `K`.
    pub fn bidirectional_dijkstra(&self, start: N, goal: N) -> PathResult<N, K> {
        self.searcher().bidirectional_dijkstra(start, goal)
    }
}

impl<N, K> fmt::Debug for FlatGraph<N, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FlatGraph")
            .field("arcs", &self.outgoing.arcs.len())
            .finish_non_exhaustive()
    }
}

impl<N, K> Sealed for &FlatGraph<N, K> {}

impl<N: Copy + Eq + Hash, K: Cost> Network for &FlatGraph<N, K> {
    type Node = N;
    type Cost = K;

    #[inline(always)]
    fn arcs_out(&mut self, slot: u32, visit: impl FnMut(u32, K)) -> Result<(), SearchError<N>> {
        self.outgoing.visit(slot, visit);
        Ok(())
    }

    #[inline(always)]
    fn look_ahead(&mut self, paths: &ShortestPaths<N, K>, upcoming: impl Fn(usize) -> Option<u32>) {
        let graph = &self.outgoing;
        if let Some(slot) = upcoming(OFFSET_LEAD) {
            prefetch(&graph.offsets[slot as usize]);
            prefetch(&paths.labels[slot as usize]);
        }
        if let Some(slot) = upcoming(ARCS_LEAD)
            && let [first, .., last] | [first @ last] = graph.of(slot)
        {
            prefetch(first);
            prefetch(last);
        }
        if let Some(slot) = upcoming(LABELS_LEAD) {
            graph.visit(slot, |next, _| prefetch(&paths.labels[next as usize]));
        }
    }
}

impl<N: Copy + Eq + Hash, K: Cost> ReversibleNetwork for &FlatGraph<N, K> {
    #[inline(always)]
    fn arcs_in(&mut self, slot: u32, visit: impl FnMut(u32, K)) -> Result<(), SearchError<N>> {
        let incoming = self.incoming.get_or_init(|| self.outgoing.reversed());
        incoming.visit(slot, visit);
        Ok(())
    }
}
