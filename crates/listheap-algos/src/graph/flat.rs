//! A graph laid out once in contiguous arrays, for many searches.

use std::fmt;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::adapter::arcs::EdgeCache;
use super::adapter::quirks::is_undirected;
use super::adapter::weighted::{ARRAY_SHARE, ARRAY_SHARE_WITHOUT_GOAL, Weighted};
use super::adjacency::Adjacency;
use super::delta_stepping::{self, Phases};
use super::flat_arcs::FlatArcs;
use super::network::{Network, ReversibleNetwork};
use super::nodes::{NodeTable, Nodes};
use super::searcher::Searcher;
use super::shortest_paths::ShortestPaths;
use crate::search::arcs::Arcs;
use crate::search::astar::{self, by_reference};
use crate::search::bidirectional;
use crate::search::cost::is_valid;
use crate::search::dijkstra::Extent;
use crate::search::frontier::Frontier;
use crate::search::labels::Labels;
use crate::search::limits::OutcomeResult;
use crate::search::path::PathResult;
use crate::{Cost, Queue, SearchError, SearchLimits, SearchOutcome};

/// Δ-stepping needs its labels in an array, so a search to a goal moves them there sooner than
/// [`ARRAY_SHARE`] would.
const ARRAY_SHARE_FOR_DELTA_STEPPING: usize = 64;

/// A copy of a graph and its costs, laid out for fast searches.
///
/// It takes and answers in the original's node ids `N`, borrows nothing, and does not follow later
/// changes. A node takes 4 bytes and its id; an arc 4 bytes, its cost `K`, and any padding.
///
/// [`dijkstra`](Self::dijkstra), and a searcher's [`settle_all`](Searcher::settle_all) and
/// [`settle_to`](Searcher::settle_to), use Δ-stepping in place of a heap. It sorts the nodes only as
/// finely as the graph needs, and returns exactly the same distances. It needs a built-in cost type. If
/// that is a pair, its first half must be an integer or a `Duration`.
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
    /// Made by the first search that goes backward.
    incoming: OnceLock<Adjacency<K>>,
    is_undirected: bool,
}

impl<N: Copy + Eq + Hash, K: Cost> FlatGraph<N, K> {
    /// Copies `graph`. An edge of infinite cost is closed. Takes O(nodes + edges) time: for a
    /// large directed `Graph`, less than one search of it. It costs each edge once, in no particular order.
    ///
    /// # Errors
    /// If any edge has a negative or NaN cost, or there are over 2³¹ − 1 nodes or 2³² − 1 arcs.
    pub fn new<G, F>(graph: G, edge_cost: F) -> Result<Self, SearchError<N>>
    where
        G: IntoEdges<NodeId = N> + IntoNodeIdentifiers + NodeIndexable,
        F: FnMut(G::EdgeRef) -> K,
    {
        let mut weighted = Weighted::new(graph, edge_cost)?;
        let nodes = Arc::new(weighted.node_table()?);
        let mut outgoing = weighted.flatten(&nodes)?;
        outgoing.summarise_costs();
        Ok(Self {
            nodes,
            is_undirected: is_undirected(graph, outgoing.arc_count()),
            outgoing,
            incoming: OnceLock::new(),
        })
    }

    /// Sets the cost of every edge from `from` to `to`, or with `None` closes them.
    ///
    /// If the graph was undirected, both directions change. A later call can reopen a closed edge, or
    /// open one whose cost was infinite when the graph was copied. An infinite cost closes an edge too.
    /// Takes time proportional to the edges of the two nodes, amortised.
    ///
    /// ```
    /// use listheap_algos::{FlatGraph, petgraph::graphmap::UnGraphMap};
    ///
    /// let roads = UnGraphMap::<_, u32>::from_edges([('a', 'b', 1), ('b', 'c', 1), ('a', 'c', 5)]);
    /// let mut flat = FlatGraph::new(&roads, |road| *road.2)?;
    /// flat.set_cost('a', 'b', None)?;
    /// assert_eq!(flat.dijkstra('c', None)?[&'a'], 5);
    /// flat.set_cost('a', 'b', Some(2))?;
    /// assert_eq!(flat.dijkstra('c', None)?[&'a'], 3);
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    ///
    /// # Errors
    /// If either node is not in the graph, no edge leads from `from` to `to`, or `cost` is negative or
    /// NaN. Nothing changes then.
    pub fn set_cost(&mut self, from: N, to: N, cost: Option<K>) -> Result<(), SearchError<N>> {
        let (tail, head) = (self.index(from)?, self.index(to)?);
        if !cost.is_none_or(is_valid) {
            return Err(SearchError::InvalidCost { from, to });
        }
        let cost = cost.filter(|cost| !cost.is_impassable());
        if !self.set_cost_one_way(tail, head, cost) {
            return Err(SearchError::NoEdge { from, to });
        }
        if self.is_undirected {
            self.set_cost_one_way(head, tail, cost);
        }
        Ok(())
    }

    /// Returns whether there is such an arc.
    fn set_cost_one_way(&mut self, tail: u32, head: u32, cost: Option<K>) -> bool {
        if let Some(incoming) = self.incoming.get_mut() {
            incoming.set_cost(head, tail, cost);
        }
        self.outgoing.set_cost(tail, head, cost)
    }

    /// Makes a searcher, the quickest way to run many searches. Takes O(nodes) time and memory.
    pub fn searcher(&self) -> Searcher<&Self> {
        Searcher::over(self, self.all_nodes(), self.index_bound())
    }

    /// Makes a [`searcher`](Self::searcher) that owns the graph, so that a struct can keep it.
    ///
    /// ```
    /// use listheap_algos::{FlatGraph, Searcher, petgraph::graphmap::UnGraphMap};
    ///
    /// struct Router {
    ///     searcher: Searcher<FlatGraph<char, u32>>,
    /// }
    ///
    /// let roads: UnGraphMap<_, _> = [('a', 'b', 4), ('b', 'c', 3)].into_iter().collect();
    /// let mut router = Router { searcher: FlatGraph::new(&roads, |road| *road.2)?.into_searcher() };
    /// assert_eq!(router.searcher.start(['a'])?.settle_to('c')?, Some(7));
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    pub fn into_searcher(self) -> Searcher<Self> {
        let (nodes, index_bound) = (self.all_nodes(), self.index_bound());
        Searcher::over(self, nodes, index_bound)
    }

    /// Makes a [`searcher`](Self::searcher) that shares the graph. It and its clones copy no arcs.
    pub fn shared_searcher(self: &Arc<Self>) -> Searcher<Arc<Self>> {
        Searcher::over(Arc::clone(self), self.all_nodes(), self.index_bound())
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
        self.dijkstra_along(&self.outgoing, start, goal)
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
        let outcome = self.astar_within([start], is_goal, estimate, SearchLimits::new());
        outcome.map(SearchOutcome::found)
    }

    /// Runs [`astar_within`](crate::astar_within).
    ///
    /// # Errors
    /// If the cost limit is NaN, or as for [`astar`](Self::astar).
    pub fn astar_within(
        &self,
        starts: impl IntoIterator<Item = N>,
        is_goal: impl FnMut(N) -> bool,
        estimate: impl FnMut(N) -> K,
        limits: SearchLimits<K>,
    ) -> OutcomeResult<N, K> {
        // The starts are checked first, because the closures may look them up in the graph.
        let starts = Vec::from_iter(starts);
        for &start in &starts {
            self.index(start)?;
        }
        let (mut arcs, (mut labels, mut frontier)) =
            (self.arcs_out(), self.new_search(ARRAY_SHARE));
        let goal = (by_reference(is_goal), by_reference(estimate));
        astar::search(&mut arcs, &mut labels, &mut frontier, starts, goal, limits)
    }

    /// Runs [`bidirectional_dijkstra`](crate::bidirectional_dijkstra).
    ///
    /// The first such search also lays out the incoming arcs, which doubles the graph's memory.
    ///
    /// # Errors
    /// If `start` or `goal` is not in the graph, or a distance overflows `K`.
    pub fn bidirectional_dijkstra(&self, start: N, goal: N) -> PathResult<N, K> {
        let outcome = self.bidirectional_dijkstra_within(start, goal, SearchLimits::new());
        outcome.map(SearchOutcome::found)
    }

    /// Runs [`bidirectional_dijkstra_within`](crate::bidirectional_dijkstra_within).
    ///
    /// # Errors
    /// If the cost limit is NaN, or as for [`bidirectional_dijkstra`](Self::bidirectional_dijkstra).
    pub fn bidirectional_dijkstra_within(
        &self,
        start: N,
        goal: N,
        limits: SearchLimits<K>,
    ) -> OutcomeResult<N, K> {
        self.index(start).and(self.index(goal))?;
        let [mut ahead, mut behind] = [(); 2].map(|()| self.new_search(ARRAY_SHARE));
        let sides = [(&mut ahead.0, &mut ahead.1), (&mut behind.0, &mut behind.1)];
        bidirectional::search(&mut self.arcs_both_ways(), sides, [start, goal], limits)
    }

    /// Runs [`dijkstra`](Self::dijkstra) along `arcs`, which are the outgoing or the incoming ones.
    pub(super) fn dijkstra_along(
        &self,
        arcs: &Adjacency<K>,
        start: N,
        goal: Option<N>,
    ) -> Result<ShortestPaths<N, K>, SearchError<N>> {
        let start = self.index(start)?;
        let goal = goal.map(|goal| self.index(goal)).transpose()?;
        let share = goal.map_or(ARRAY_SHARE_WITHOUT_GOAL, |_| ARRAY_SHARE_FOR_DELTA_STEPPING);
        let (mut labels, mut frontier) = self.new_search(share);
        frontier.start_at(&mut labels, start, K::ZERO);
        let arcs = FlatArcs::new(&self.nodes, arcs, None);
        let (phases, extent) = (&mut Phases::new(), Extent::of_one_call());
        delta_stepping::search(arcs, &mut labels, &mut frontier, phases, extent, goal)?;
        Ok(ShortestPaths::new(self.all_nodes(), labels))
    }

    /// `share` is as for [`Labels::for_one_search`].
    #[inline]
    fn new_search(&self, share: usize) -> (Labels<K>, Frontier<K>) {
        let bound = self.index_bound();
        (
            Labels::for_one_search(bound, share),
            Frontier::for_one_search(bound),
        )
    }

    #[inline]
    fn arcs_out(&self) -> FlatArcs<'_, N, K> {
        FlatArcs::new(&self.nodes, &self.outgoing, None)
    }

    #[inline]
    fn arcs_both_ways(&self) -> FlatArcs<'_, N, K> {
        FlatArcs::new(&self.nodes, &self.outgoing, Some(self.incoming()))
    }

    pub(super) fn outgoing(&self) -> &Adjacency<K> {
        &self.outgoing
    }

    pub(super) fn incoming(&self) -> &Adjacency<K> {
        self.incoming.get_or_init(|| self.outgoing.reversed())
    }

    pub(super) fn index(&self, node: N) -> Result<u32, SearchError<N>> {
        self.nodes
            .index(&node)
            .ok_or(SearchError::UnknownNode(node))
    }

    pub(super) fn node(&self, index: u32) -> N {
        self.nodes.ids()[index as usize]
    }

    fn index_bound(&self) -> usize {
        self.nodes.ids().len()
    }

    fn all_nodes(&self) -> Nodes<N> {
        Nodes::All(Arc::clone(&self.nodes))
    }
}

impl<N: Copy + Eq + Hash, K: Cost, Q: Queue<K>> Searcher<FlatGraph<N, K>, Q> {
    /// Runs [`FlatGraph::set_cost`] on the graph that this searcher owns, and forgets the current
    /// search, in time proportional to what that visited.
    ///
    /// # Errors
    /// As for that method. The graph and the current search then stay as they were.
    pub fn set_cost(&mut self, from: N, to: N, cost: Option<K>) -> Result<(), SearchError<N>> {
        self.network.set_cost(from, to, cost)?;
        self.forget();
        Ok(())
    }
}

impl<N, K> fmt::Debug for FlatGraph<N, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FlatGraph")
            .field("arcs", &self.outgoing.open_arc_count())
            .finish_non_exhaustive()
    }
}

macro_rules! networks {
    ($($holder:ty),*) => {$(
        impl<N: Copy + Eq + Hash, K: Cost> Network for $holder {
            type Node = N;
            type Cost = K;

            #[inline]
            fn forward_arcs<'a>(&'a mut self, _: &'a mut Nodes<N>, _: &'a mut EdgeCache<N, K>) -> impl Arcs<N, K> {
                self.arcs_out()
            }

            #[inline]
            fn flat_arcs(&self) -> Option<FlatArcs<'_, N, K>> {
                Some(self.arcs_out())
            }
        }

        impl<N: Copy + Eq + Hash, K: Cost> ReversibleNetwork for $holder {
            #[inline]
            fn two_way_arcs<'a>(&'a mut self, _: &'a mut Nodes<N>, _: &'a mut EdgeCache<N, K>) -> impl Arcs<N, K> {
                self.arcs_both_ways()
            }
        }
    )*};
}

networks!(FlatGraph<N, K>, &FlatGraph<N, K>, Arc<FlatGraph<N, K>>);
