//! A graph laid out once in contiguous arrays, for many searches.

use std::fmt;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use listheap_core::__private::prefetch;
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::network::{Census, Listing, Membership, Sealed, Visit, prefetch_label};
use super::single::Single;
use super::{Network, ReversibleNetwork, Searcher, Weighted};
use crate::search::nodes::{NodeTable, Nodes, index_of};
use crate::search::paths::{Label, PathResult};
use crate::{Cost, SearchError, ShortestPaths};

const MAX_ARCS: usize = u32::MAX as usize;

/// How many pops ahead each link of the chain offset → arcs → neighbours' labels is asked for.
/// Each has arrived by the time the next reads it.
const OFFSET_LEAD: usize = 12;
const ARCS_LEAD: usize = 8;
const LABELS_LEAD: usize = 4;

/// With fewer nodes a graph stays in the cache, and looking ahead only costs.
const MIN_NODES_TO_LOOK_AHEAD: usize = 1 << 13;

/// Few nodes of a road network have more arcs. Taking this many, with repeats, spares a branch that
/// a processor cannot predict.
const USUAL_ARCS: usize = 4;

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
    fn prefetch_arcs(&self, slot: u32) {
        if let [first, .., last] | [first @ last] = self.of(slot) {
            prefetch(first);
            prefetch(last);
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
            for &(to, cost) in self.of(from) {
                offsets[to as usize] -= 1;
                arcs[offsets[to as usize] as usize] = (from, cost);
            }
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
        let mut network = Weighted::new(graph, edge_cost)?;
        let nodes = match network.all_nodes()? {
            Nodes::Sparse(numbering) => Arc::new(NodeTable::Hashed(numbering)),
            Nodes::Dense(table) => table,
        };
        let slot_of = |node| match *nodes {
            NodeTable::Hashed(_) => nodes.slot(&node),
            _ => Some(index_of(&node) as u32),
        };
        let (mut offsets, mut arcs) = (Vec::with_capacity(nodes.ids().len() + 1), Vec::new());
        let mut census = Census::default();
        offsets.push(0);
        for &node in nodes.ids() {
            let is_hole = nodes.slot(&node).is_none();
            if !is_hole {
                let locate = |_: &_, to| slot_of(to).ok_or(SearchError::UnknownNode(to)).map(Some);
                let listing = Listing(locate, |to, cost| arcs.push((to, cost)));
                network.arcs_out(node, &mut census, listing)?;
            }
            let end = u32::try_from(arcs.len());
            offsets.push(end.map_err(|_| SearchError::TooManyArcs { limit: MAX_ARCS })?);
        }
        arcs.shrink_to_fit();
        Ok(Self {
            nodes,
            outgoing: Adjacency { offsets, arcs },
            incoming: OnceLock::new(),
        })
    }

    /// Makes a searcher, the quickest way to run many searches. Takes O(nodes) time and memory.
    pub fn searcher(&self) -> Searcher<&Self> {
        Searcher::over(self, Nodes::Dense(Arc::clone(&self.nodes)))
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
        Single::new(self).dijkstra(start, goal)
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
        Single::new(self).astar(start, is_goal, estimate)
    }

    /// Runs [`bidirectional_dijkstra`](crate::bidirectional_dijkstra).
    ///
    /// The first such search also lays out the incoming arcs, which doubles the graph's memory.
    ///
    /// # Errors
    /// If `start` or `goal` is not in the graph, or a distance overflows `K`.
    pub fn bidirectional_dijkstra(&self, start: N, goal: N) -> PathResult<N, K> {
        Single::new(self).bidirectional_dijkstra(start, goal)
    }
}

impl<N: Copy + Eq + Hash, K: Cost> FlatGraph<N, K> {
    #[inline(always)]
    fn scan<'a>(
        &'a self,
        arcs: &[(u32, K)],
        mut visit: impl Visit<&'a Self>,
    ) -> Result<(), SearchError<N>> {
        for &(far, cost) in arcs {
            if let Some(to) = visit.locate(&self, far, false)? {
                visit.take(to, cost)?;
            }
        }
        Ok(())
    }

    /// A sparse search has no `labels`, and will read the neighbours' ids instead.
    #[inline(always)]
    fn prefetch_neighbours(&self, labels: &[Label<K>], slot: u32) {
        let arcs = self.outgoing.of(slot);
        let Some(last) = arcs.len().checked_sub(1) else {
            return;
        };
        let fetch = |&(next, _): &(u32, K)| match labels.get(next as usize) {
            Some(label) => prefetch(label),
            None => prefetch(&self.nodes.ids()[next as usize]),
        };
        (0..USUAL_ARCS).for_each(|at| fetch(&arcs[at.min(last)]));
        arcs.iter().skip(USUAL_ARCS).for_each(fetch);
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
    type ArcEnd = u32;

    const STEADY_LEAD: usize = OFFSET_LEAD;

    #[inline(always)]
    fn end_of_node(&self, node: N) -> u32 {
        self.nodes
            .slot(&node)
            .expect("a search meets only the graph's nodes")
    }

    #[inline(always)]
    fn node_of_end(&self, end: u32) -> N {
        self.nodes.ids()[end as usize]
    }

    #[inline(always)]
    fn end_of_slot(&self, slot: u32) -> u32 {
        slot
    }

    #[inline(always)]
    fn slot_of_end(&self, end: u32) -> u32 {
        end
    }

    fn slot_count(&self) -> usize {
        self.nodes.ids().len()
    }

    fn dense_table(&self) -> Option<Arc<NodeTable<N>>> {
        Some(Arc::clone(&self.nodes))
    }

    #[inline(always)]
    fn arcs_out(
        &mut self,
        from: u32,
        _: &mut Census<N, K>,
        visit: impl Visit<Self>,
    ) -> Result<(), SearchError<N>> {
        self.scan(self.outgoing.of(from), visit)
    }

    #[inline(always)]
    fn look_ahead(&self, labels: &[Label<K>], upcoming: &mut [u32]) {
        let graph = &self.outgoing;

        for &slot in &*upcoming {
            prefetch(&graph.offsets[slot as usize]);
        }
        upcoming.iter().for_each(|&slot| graph.prefetch_arcs(slot));
        for &slot in upcoming.iter().take(LABELS_LEAD) {
            self.prefetch_neighbours(labels, slot);
        }
    }

    #[inline(always)]
    fn look_steadily(&self, labels: &[Label<K>], upcoming: impl Fn(usize) -> Option<u32>) {
        let graph = &self.outgoing;
        if let Some(slot) = upcoming(OFFSET_LEAD) {
            prefetch(&graph.offsets[slot as usize]);
            prefetch_label(labels, slot as usize);
        }
        if let Some(slot) = upcoming(ARCS_LEAD) {
            graph.prefetch_arcs(slot);
        }
        if let Some(slot) = upcoming(LABELS_LEAD) {
            self.prefetch_neighbours(labels, slot);
        }
    }

    fn wants_look_ahead(&self) -> bool {
        self.slot_count() >= MIN_NODES_TO_LOOK_AHEAD
    }
}

impl<N: Copy + Eq + Hash, K: Cost> ReversibleNetwork for &FlatGraph<N, K> {
    #[inline(always)]
    fn arcs_in(
        &mut self,
        to: u32,
        _: &mut Census<N, K>,
        visit: impl Visit<Self>,
    ) -> Result<(), SearchError<N>> {
        let incoming = self.incoming.get_or_init(|| self.outgoing.reversed());
        self.scan(incoming.of(to), visit)
    }
}

impl<N: Copy + Eq + Hash, K: Cost> Membership for &FlatGraph<N, K> {
    fn surely_contains(&self, node: N) -> Option<bool> {
        Some(self.contains(node, false))
    }

    fn contains(&self, node: N, _: bool) -> bool {
        self.nodes.slot(&node).is_some()
    }
}
