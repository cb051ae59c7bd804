//! A graph laid out once in contiguous arrays, for many searches.

use std::fmt;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use listheap_core::__private::prefetch;
use petgraph::visit::{EdgeRef, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::adjacency::Adjacency;
use super::network::Paths;
use super::one_call::OneCall;
use super::petgraph_quirks::{Census, is_bare, is_bare_and_directed, is_undirected};
use super::{Network, ReversibleNetwork, Searcher, Weighted};
use crate::search::cost::is_valid;
use crate::search::frontier::{Frontier, Judge};
use crate::search::limits::OutcomeResult;
use crate::search::nodes::{NodeTable, Nodes, index_of};
use crate::search::paths::PathResult;
use crate::{Cost, Queue, SearchError, SearchLimits, SearchOutcome, ShortestPaths};

/// With fewer nodes a graph stays in the cache, and looking ahead only costs.
const MIN_NODES_TO_LOOK_AHEAD: usize = 1 << 13;

/// A copy of a graph and its costs, laid out for fast searches.
///
/// It takes and answers in the original's node ids `N`, borrows nothing, and does not follow later
/// changes. A node takes 4 bytes and its id; an arc 4 bytes, its cost `K`, and any padding.
///
/// A search that settles all nodes, or all within a limit, runs in *waves*: it sorts nodes only as
/// finely as the graph needs, and finds the very same distances about as fast as a breadth-first pass.
/// That takes a built-in cost; of pairs, one whose first half is an integer or a `Duration`.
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
        let mut network = Weighted::new(graph, edge_cost)?;
        let nodes = match network.all_nodes()? {
            Nodes::Sparse(numbering) => Arc::new(NodeTable::Hashed(numbering)),
            Nodes::Dense(table) => table,
        };
        let mut outgoing = match *nodes {
            NodeTable::ByIndex { .. } if is_bare_and_directed::<G>() => {
                sort_arcs(graph, &mut network, nodes.ids())?
            }
            _ => list_arcs(graph, &mut network, &nodes)?,
        };
        outgoing.take_survey();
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
        Searcher::over(self, self.all_nodes())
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
        let nodes = self.all_nodes();
        Searcher::over(self, nodes)
    }

    /// Makes a [`searcher`](Self::searcher) that shares the graph. It and its clones copy no arcs.
    pub fn shared_searcher(self: &Arc<Self>) -> Searcher<Arc<Self>> {
        Searcher::over(Arc::clone(self), self.all_nodes())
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
        OneCall::new(self).dijkstra(start, goal)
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
        OneCall::new(self).astar(starts, is_goal, estimate, limits)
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
        OneCall::new(self).bidirectional_dijkstra(start, goal, limits)
    }

    /// Runs [`dijkstra`](Self::dijkstra) against the direction of the arcs.
    pub(super) fn dijkstra_backward(
        &self,
        start: N,
        goal: N,
    ) -> Result<ShortestPaths<N, K>, SearchError<N>> {
        let reversed = Self {
            nodes: Arc::clone(&self.nodes),
            outgoing: self.incoming().clone(),
            incoming: OnceLock::new(),
            is_undirected: self.is_undirected,
        };
        reversed.dijkstra(start, Some(goal))
    }

    pub(super) fn outgoing(&self) -> &Adjacency<K> {
        &self.outgoing
    }

    pub(super) fn incoming(&self) -> &Adjacency<K> {
        self.incoming.get_or_init(|| self.outgoing.reversed())
    }

    pub(super) fn index(&self, node: N) -> Result<u32, SearchError<N>> {
        self.nodes.slot(&node).ok_or(SearchError::UnknownNode(node))
    }

    pub(super) fn node(&self, index: u32) -> N {
        self.nodes.ids()[index as usize]
    }

    fn all_nodes(&self) -> Nodes<N> {
        Nodes::Dense(Arc::clone(&self.nodes))
    }

    #[inline(always)]
    fn slot_of(&self, node: &N) -> u32 {
        (self.nodes.slot(node)).expect("a search meets only the graph's nodes")
    }

    /// Has `frontier` follow each of `arcs` that leaves `slot`.
    #[inline(always)]
    fn follow(
        &self,
        arcs: &Adjacency<K>,
        frontier: &mut Frontier<N, K, impl Queue<K>>,
        slot: u32,
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        if !frontier.paths.nodes.is_dense() {
            return self.follow_sparsely(arcs, frontier, slot, judge);
        }
        let tail = (slot, frontier.paths.labels[slot as usize].distance);
        for &arc in arcs.of(slot) {
            frontier.follow(tail, arc, judge)?;
        }
        Ok(())
    }

    /// Out of line, to keep hashing out of the dense loop.
    #[inline(never)]
    fn follow_sparsely(
        &self,
        arcs: &Adjacency<K>,
        frontier: &mut Frontier<N, K, impl Queue<K>>,
        slot: u32,
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        let (label, met) = (frontier.paths.labels[slot as usize], &frontier.paths.nodes);
        let (from, came_from) = (self.slot_of(met.id(slot)), *met.id(label.predecessor()));
        for &(far, cost) in arcs.of(from) {
            // The way back is no shorter route, and on roads it is one arc in three.
            let far = self.nodes.ids()[far as usize];
            if far != came_from {
                let to = frontier.paths.number(far)?;
                frontier.follow((slot, label.distance), (to, cost), judge)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn prefetch(&self, paths: &ShortestPaths<N, K>, upcoming: &mut [u32]) {
        let (arcs, labels) = (&self.outgoing, paths.dense_labels());
        for slot in &mut *upcoming {
            match labels.get(*slot as usize) {
                Some(label) => prefetch(label),
                None => *slot = self.slot_of(paths.nodes.id(*slot)),
            }
            arcs.prefetch_span(*slot);
        }
        upcoming.iter().for_each(|&slot| arcs.prefetch_arcs(slot));
        // A lone node would wait for its arcs with nothing else under way.
        if upcoming.len() == 1 {
            return;
        }
        for &slot in &*upcoming {
            // A sparse search will read the neighbours' ids in place of their labels.
            for &(next, _) in arcs.usual_arcs(slot) {
                match labels.get(next as usize) {
                    Some(label) => prefetch(label),
                    None => prefetch(&self.nodes.ids()[next as usize]),
                }
            }
        }
    }
}

impl<N: Copy + Eq + Hash, K: Cost, Q: Queue<K>> Searcher<FlatGraph<N, K>, Q> {
    /// Runs [`FlatGraph::set_cost`] on the graph that this searcher owns, and forgets the current
    /// search, in time proportional to what that visited.
    ///
    /// # Errors
    /// As for that method. The graph and the current search then stay as they were.
    pub fn set_cost(&mut self, from: N, to: N, cost: Option<K>) -> Result<(), SearchError<N>> {
        self.explorer.network.set_cost(from, to, cost)?;
        self.forget();
        Ok(())
    }
}

/// Lays out the arcs of any graph, node by node.
fn list_arcs<G: IntoEdges, W: Network>(
    graph: G,
    network: &mut W,
    nodes: &NodeTable<W::Node>,
) -> Result<Adjacency<W::Cost>, SearchError<W::Node>> {
    let slot_of = |node| match nodes {
        NodeTable::Hashed(_) => nodes.slot(&node).ok_or(SearchError::UnknownNode(node)),
        NodeTable::ByIndex { .. } => Ok(index_of(&node) as u32),
    };
    // Such a graph is undirected here.
    let expected_arcs = match is_bare::<G>() {
        true => 2 * graph.edge_references().size_hint().0,
        false => 0,
    };
    let mut census = Census::default();
    Adjacency::from_lists(nodes.ids().len(), expected_arcs, |slot, arcs| {
        let node = nodes.ids()[slot as usize];
        let push = |to, cost| slot_of(to).map(|to| arcs.push((to, cost)));
        match nodes.slot(&node) {
            Some(_) => network.list_arcs_out(&mut census, node, push),
            None => Ok(()),
        }
    })
}

/// Lays out the arcs of a bare, directed graph in two passes over its edges, which wait for no link.
fn sort_arcs<G, K>(
    graph: G,
    network: &mut Weighted<G, impl FnMut(G::EdgeRef) -> K>,
    ids: &[G::NodeId],
) -> Result<Adjacency<K>, SearchError<G::NodeId>>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    K: Cost,
{
    let (slot, edges) = (
        |node| graph.to_index(node) as u32,
        || graph.edge_references(),
    );
    let mut invalid = None;
    let costed = edges().map(|edge| {
        let (from, to, cost) = (
            slot(edge.source()),
            slot(edge.target()),
            network.cost_of(edge),
        );
        if !is_valid(cost) && invalid.is_none_or(|(first, _)| from <= first) {
            invalid = Some((from, to));
        }
        (from, to, Some(cost).filter(|cost| !cost.is_impassable()))
    });
    let tails = edges().map(|edge| slot(edge.source()));
    let all = Adjacency::from_arcs((ids.len(), edges().count()), tails, costed)?;
    match invalid.map(|(from, to)| (ids[from as usize], ids[to as usize])) {
        Some((from, to)) => Err(SearchError::InvalidCost { from, to }),
        None => Ok(all),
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

            fn slot_count(&self) -> usize {
                self.nodes.ids().len()
            }

            fn dense_table(&self) -> Option<Arc<NodeTable<N>>> {
                Some(Arc::clone(&self.nodes))
            }

            fn surely_has_node(&self, node: N) -> Option<bool> {
                Some(self.nodes.slot(&node).is_some())
            }

            #[inline(always)]
            fn follow_arcs_out(
                &mut self,
                _: &mut Census<N, K>,
                frontier: &mut Frontier<N, K, impl Queue<K>>,
                slot: u32,
                judge: &mut impl Judge<N, K>,
            ) -> Result<(), SearchError<N>> {
                self.follow(&self.outgoing, frontier, slot, judge)
            }

            fn list_arcs_out(
                &mut self,
                _: &mut Census<N, K>,
                from: N,
                mut each: impl FnMut(N, K) -> Result<(), SearchError<N>>,
            ) -> Result<(), SearchError<N>> {
                let mut arcs = self.outgoing.of(self.slot_of(&from)).iter();
                arcs.try_for_each(|&(to, cost)| each(self.nodes.ids()[to as usize], cost))
            }

            fn wants_look_ahead(&self) -> bool {
                self.slot_count() >= MIN_NODES_TO_LOOK_AHEAD
            }

            #[inline(always)]
            fn look_ahead(&self, paths: &Paths<Self>, upcoming: &mut [u32]) {
                self.prefetch(paths, upcoming);
            }

            #[inline(always)]
            fn flat_arcs(&self) -> Option<&Adjacency<K>> {
                self.outgoing.survey.is_some().then_some(&self.outgoing)
            }
        }

        impl<N: Copy + Eq + Hash, K: Cost> ReversibleNetwork for $holder {
            #[inline(always)]
            fn follow_arcs_in(
                &mut self,
                _: &mut Census<N, K>,
                frontier: &mut Frontier<N, K, impl Queue<K>>,
                slot: u32,
                judge: &mut impl Judge<N, K>,
            ) -> Result<(), SearchError<N>> {
                self.follow(self.incoming(), frontier, slot, judge)
            }
        }
    )*};
}

networks!(FlatGraph<N, K>, &FlatGraph<N, K>, Arc<FlatGraph<N, K>>);
