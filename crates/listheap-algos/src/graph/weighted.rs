//! How a petgraph graph becomes a `Network`.

use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdges, IntoEdgesDirected, IntoNodeIdentifiers, NodeIndexable};
use petgraph::{Directed, Undirected, adj, csr};

use super::edge_walk::{MIN_NODES_TO_WALK, is_bare, walk_ahead};
use super::matrix::{Lists, names_edges_by_ends};
use super::network::{Census, Membership, Network, ReversibleNetwork, Sealed, Visit};
use crate::search::cost::{Private, is_valid};
use crate::search::nodes::{MAX_SLOTS, NodeTable, Nodes, Numbering, index_of};
use crate::search::paths::Label;
use crate::{Cost, SearchError};

/// A petgraph graph and the function that costs its edges. Made by
/// [`Searcher::new`](crate::Searcher::new).
#[derive(Clone, Copy)]
pub struct Weighted<G, F> {
    graph: G,
    edge_cost: F,
    /// The graph's `node_bound`, which a `StableGraph` has to search for.
    bound: usize,
    /// False, too, where only a pass over the nodes could tell.
    has_no_holes: bool,
    lists: Lists,
    /// Kept here so that being a `Network` does not take `IntoNodeIdentifiers`.
    take_census: fn(G) -> Vec<bool>,
}

impl<G, F> fmt::Debug for Weighted<G, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Weighted").finish_non_exhaustive()
    }
}

impl<G, F, K> Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    pub(super) fn new(graph: G, edge_cost: F) -> Result<Self, SearchError<G::NodeId>> {
        let bound = graph.node_bound();
        if bound > MAX_SLOTS {
            return Err(SearchError::TooManyNodes { limit: MAX_SLOTS });
        }
        Ok(Self {
            graph,
            edge_cost,
            bound,
            has_no_holes: graph.node_identifiers().size_hint().0 == bound,
            lists: Lists::of::<G>(),
            take_census,
        })
    }

    /// Numbers every node, and nothing else.
    pub(super) fn all_nodes(&self) -> Result<Nodes<G::NodeId>, SearchError<G::NodeId>> {
        let Some(ids) = self.ids_by_index() else {
            return Numbering::of(self.graph.node_identifiers()).map(Nodes::Sparse);
        };
        let is_node = (!self.has_no_holes).then(|| take_census(self.graph));
        Ok(Nodes::Dense(Arc::new(NodeTable::ByIndex { ids, is_node })))
    }

    fn is_listed(&self, node: G::NodeId) -> bool {
        self.graph.node_identifiers().any(|listed| listed == node)
    }
}

impl<G, F, K> Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    /// Whether `from_index` takes every index below the bound. For a hole it need not, but it does
    /// in petgraph's graphs whose ids are nothing but indices.
    fn has_id_for_every_index(&self) -> bool {
        let indices = [
            typeid::of::<NodeIndex<u32>>(),
            typeid::of::<NodeIndex<usize>>(),
            typeid::of::<NodeIndex<u16>>(),
            typeid::of::<NodeIndex<u8>>(),
        ];
        let in_a_csr = [
            typeid::of::<csr::EdgeReference<G::EdgeWeight, Directed, G::NodeId>>(),
            typeid::of::<csr::EdgeReference<G::EdgeWeight, Undirected, G::NodeId>>(),
        ];
        indices.contains(&typeid::of::<G::NodeId>())
            || in_a_csr.contains(&typeid::of::<G::EdgeRef>())
            || typeid::of::<G::EdgeId>() == typeid::of::<adj::EdgeIndex>()
            || self.has_no_holes
    }

    /// The id of each index, if `index_of` leads back from all of them.
    fn ids_by_index(&self) -> Option<Vec<G::NodeId>> {
        let ids = (0..self.bound).map(|index| self.graph.from_index(index));
        let leads_back = |(index, id)| index_of(&id) == index;
        (self.has_id_for_every_index() && ids.clone().enumerate().all(leads_back))
            .then(|| ids.collect())
    }

    #[cold]
    fn is_counted(&self, node: G::NodeId, census: &mut Census<G::NodeId, K>) -> bool {
        let is_node = census
            .is_node
            .get_or_insert_with(|| (self.take_census)(self.graph));
        is_node.get(self.graph.to_index(node)) == Some(&true)
    }

    /// Visits the arcs out of `from` in a graph that cannot list them.
    #[cold]
    fn scan_relisted(
        &mut self,
        from: G::NodeId,
        census: &mut Census<G::NodeId, K>,
        mut visit: impl Visit<Self>,
    ) -> Result<(), SearchError<G::NodeId>> {
        let graph = self.graph;
        let arcs = census.arcs.get_or_insert_with(|| {
            let costed = |([from, to], edge): ([_; 2], _)| {
                (graph.to_index(from), to, (self.edge_cost)(edge))
            };
            let mut arcs = Vec::from_iter(self.lists.all_arcs(graph).map(costed));
            arcs.sort_by_key(|arc| arc.0);
            arcs
        });
        let index = graph.to_index(from);
        let later = &arcs[arcs.partition_point(|arc| arc.0 < index)..];
        for &(_, to, cost) in later.iter().take_while(|arc| arc.0 == index) {
            if !is_valid(cost) {
                return Err(SearchError::InvalidCost { from, to });
            }
            if let Some(to) = visit
                .locate(self, to, false)?
                .filter(|_| !cost.is_impassable())
            {
                visit.take(to, cost)?;
            }
        }
        Ok(())
    }

    /// Visits the `edges` that leave or enter `node`.
    #[inline(always)]
    fn scan(
        &mut self,
        (node, direction): (G::NodeId, Direction),
        edges: impl Iterator<Item = G::EdgeRef>,
        census: &mut Census<G::NodeId, K>,
        mut visit: impl Visit<Self>,
    ) -> Result<(), SearchError<G::NodeId>> {
        for edge in edges {
            let (near, mut far) = match direction {
                Outgoing => (edge.source(), edge.target()),
                Incoming => (edge.target(), edge.source()),
            };
            // A graph of the caller's may present edges the wrong way round. A `NodeFiltered` then
            // tests the wrong end, and lets through an edge to a node that it hides.
            if near != node {
                far = near;
                if !self.is_counted(far, census) {
                    continue;
                }
            }
            // A cost that could be invalid is checked even where it cannot shorten a path.
            let is_unsigned = K::is_unsigned(Private);
            let slot = visit.locate(self, far, is_unsigned)?;
            if is_unsigned && slot.is_none() {
                continue;
            }
            let cost = (self.edge_cost)(edge);
            if !is_valid(cost) {
                let (from, to) = match direction {
                    Outgoing => (node, far),
                    Incoming => (far, node),
                };
                return Err(SearchError::InvalidCost { from, to });
            }
            if let Some(to) = slot.filter(|_| !cost.is_impassable()) {
                visit.take(to, cost)?;
            }
        }
        Ok(())
    }
}

fn take_census(graph: impl IntoNodeIdentifiers + NodeIndexable) -> Vec<bool> {
    let mut is_node = vec![false; graph.node_bound()];
    for node in graph.node_identifiers() {
        is_node[graph.to_index(node)] = true;
    }
    is_node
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
    type ArcEnd = G::NodeId;

    #[inline(always)]
    fn end_of_node(&self, node: G::NodeId) -> G::NodeId {
        node
    }

    #[inline(always)]
    fn node_of_end(&self, end: G::NodeId) -> G::NodeId {
        end
    }

    #[inline(always)]
    fn end_of_slot(&self, slot: u32) -> G::NodeId {
        self.graph.from_index(slot as usize)
    }

    #[inline(always)]
    fn slot_of_end(&self, end: G::NodeId) -> u32 {
        index_of(&end) as u32
    }

    fn slot_count(&self) -> usize {
        self.bound
    }

    fn dense_table(&self) -> Option<Arc<NodeTable<G::NodeId>>> {
        let ids = self.ids_by_index()?;
        Some(Arc::new(NodeTable::ByIndex { ids, is_node: None }))
    }

    #[inline(always)]
    fn arcs_out(
        &mut self,
        from: G::NodeId,
        census: &mut Census<G::NodeId, K>,
        visit: impl Visit<Self>,
    ) -> Result<(), SearchError<G::NodeId>> {
        if names_edges_by_ends::<G>() && !self.lists.has_outgoing() {
            return self.scan_relisted(from, census, visit);
        }
        self.scan((from, Outgoing), self.graph.edges(from), census, visit)
    }

    #[inline(always)]
    fn look_ahead(&self, labels: &[Label<K>], upcoming: &mut [G::NodeId]) {
        walk_ahead(self.graph, labels, upcoming);
    }

    fn wants_look_ahead(&self) -> bool {
        self.bound >= MIN_NODES_TO_WALK && is_bare::<G>()
    }
}

impl<G, F, K> ReversibleNetwork for Weighted<G, F>
where
    G: IntoEdgesDirected<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    fn has_arcs_in(&self) -> bool {
        self.lists == Lists::Sound
    }

    #[inline(always)]
    fn arcs_in(
        &mut self,
        to: G::NodeId,
        census: &mut Census<G::NodeId, K>,
        visit: impl Visit<Self>,
    ) -> Result<(), SearchError<G::NodeId>> {
        let edges = self.graph.edges_directed(to, Incoming);
        self.scan((to, Incoming), edges, census, visit)
    }
}

impl<G, F, K> Membership for Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    // petgraph's traits have no test for a node, and some of their methods panic on a stranger.
    fn surely_contains(&self, node: G::NodeId) -> Option<bool> {
        let index = index_of(&node);
        if index < self.bound
            && self.has_id_for_every_index()
            && self.graph.from_index(index) == node
        {
            return self.has_no_holes.then_some(true);
        }
        // A stranger has no edges in those.
        (!names_edges_by_ends::<G>()).then(|| self.is_listed(node))
    }

    fn contains(&self, node: G::NodeId, leaves: bool) -> bool {
        let may_ask = leaves || is_bare::<G>();
        let has_edge = || may_ask && self.graph.edges(node).next().is_some();
        self.surely_contains(node)
            .unwrap_or_else(|| has_edge() || self.is_listed(node))
    }
}
