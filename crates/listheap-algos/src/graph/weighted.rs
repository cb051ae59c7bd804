//! How a petgraph graph becomes a `Network`.

use std::hash::Hash;
use std::sync::Arc;
use std::{fmt, mem};

use listheap_core::__private::prefetch;
use petgraph::Direction::Incoming;
use petgraph::visit::{EdgeRef, IntoEdges, IntoEdgesDirected, IntoNodeIdentifiers, NodeIndexable};

use super::explorer::MAX_BATCH;
use super::network::{Error, Network, Paths, ReversibleNetwork};
use super::petgraph_quirks::{Census, Lists, has_ids_for_holes, is_bare, names_edges_by_ends};
use crate::search::bidirectional::Side;
use crate::search::cost::{Private, is_valid};
use crate::search::frontier::{Frontier, Judge};
use crate::search::nodes::{MAX_SLOTS, NodeTable, Nodes, Numbering, index_of};
use crate::{Cost, Queue, SearchError};

/// Below this many nodes a graph is mostly in cache, and walking its edges twice does not pay.
const MIN_NODES_TO_LOOK_AHEAD: usize = 1 << 16;

/// How far a look-ahead walks a node's edges.
const MAX_WALK: usize = 8;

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
    looks_ahead: bool,
    /// Tells whether some node's index passes a test. Kept here so that being a `Network` does not
    /// take `IntoNodeIdentifiers`.
    any_index: fn(G, &mut dyn FnMut(usize) -> bool) -> bool,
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
            looks_ahead: bound >= MIN_NODES_TO_LOOK_AHEAD && is_bare::<G>(),
            any_index: |graph, test| {
                graph
                    .node_identifiers()
                    .any(|node| test(graph.to_index(node)))
            },
        })
    }

    /// Numbers every node, and nothing else.
    pub(super) fn all_nodes(&self) -> Result<Nodes<G::NodeId>, SearchError<G::NodeId>> {
        let Some(ids) = self.ids_by_index() else {
            return Numbering::of(self.graph.node_identifiers()).map(Nodes::Sparse);
        };
        let is_node = (!self.has_no_holes).then(|| self.take_census());
        Ok(Nodes::Dense(Arc::new(NodeTable::ByIndex { ids, is_node })))
    }
}

impl<G, F, K> Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    fn has_id_for_every_index(&self) -> bool {
        has_ids_for_holes::<G>() || self.has_no_holes
    }

    /// The id of each index, if `index_of` leads back from all of them.
    fn ids_by_index(&self) -> Option<Vec<G::NodeId>> {
        let ids = (0..self.bound).map(|index| self.graph.from_index(index));
        let leads_back = |(index, id)| index_of(&id) == index;
        (self.has_id_for_every_index() && ids.clone().enumerate().all(leads_back))
            .then(|| ids.collect())
    }

    fn is_listed(&self, node: G::NodeId) -> bool {
        let mut is_it = |index| self.graph.from_index(index) == node;
        match self.has_no_holes {
            true => (0..self.bound).any(is_it),
            false => (self.any_index)(self.graph, &mut is_it),
        }
    }

    fn take_census(&self) -> Vec<bool> {
        let mut is_node = vec![false; self.bound];
        (self.any_index)(self.graph, &mut |index| {
            is_node[index] = true;
            false
        });
        is_node
    }

    #[inline(always)]
    pub(super) fn cost_of(&mut self, edge: G::EdgeRef) -> K {
        (self.edge_cost)(edge)
    }

    /// Where an edge that is listed on one `side` of `node` leads, unless to a hidden node.
    #[inline(always)]
    fn far_end(
        &self,
        census: &mut Census<G::NodeId, K>,
        (node, side): (G::NodeId, Side),
        edge: G::EdgeRef,
    ) -> Option<G::NodeId> {
        let (near, far) = match side {
            Side::Forward => (edge.source(), edge.target()),
            Side::Backward => (edge.target(), edge.source()),
        };
        // A graph of the caller's may present edges the wrong way round. A `NodeFiltered` then
        // tests the wrong end, and lets through an edge to a node that it hides.
        match near == node {
            true => Some(far),
            false => self.is_counted(near, census).then_some(near),
        }
    }

    #[cold]
    fn is_counted(&self, node: G::NodeId, census: &mut Census<G::NodeId, K>) -> bool {
        let is_node = census.is_node.get_or_insert_with(|| self.take_census());
        is_node.get(self.graph.to_index(node)) == Some(&true)
    }

    #[inline(always)]
    fn lacks_lists(&self) -> bool {
        names_edges_by_ends::<G>() && !self.lists.has_outgoing()
    }

    /// The arcs out of `from` in a graph that lacks lists.
    #[cold]
    fn relisted<'a>(
        &mut self,
        census: &'a mut Census<G::NodeId, K>,
        from: G::NodeId,
    ) -> &'a [(usize, G::NodeId, K)] {
        let graph = self.graph;
        let arcs = census.arcs.get_or_insert_with(|| {
            let all = self.lists.all_arcs(graph);
            let costed =
                all.map(|([from, to], edge)| (graph.to_index(from), to, self.cost_of(edge)));
            let mut arcs = Vec::from_iter(costed);
            arcs.sort_by_key(|arc| arc.0);
            arcs
        });
        let index = graph.to_index(from);
        let later = &arcs[arcs.partition_point(|arc| arc.0 < index)..];
        &later[..later.partition_point(|arc| arc.0 == index)]
    }

    /// The one step of a look-ahead that waits for no edge.
    #[inline(always)]
    fn prefetch_first_edge(&self, node: G::NodeId) {
        if let Some(edge) = self.graph.edges(node).next() {
            prefetch(edge.weight());
        }
    }

    /// Has `frontier` follow the edges that `edges_of` lists on one `side` of `slot`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow<const IS_DENSE: bool, J: Judge<G::NodeId, K>, I: Iterator<Item = G::EdgeRef>>(
        &mut self,
        census: &mut Census<G::NodeId, K>,
        frontier: &mut Frontier<G::NodeId, K, impl Queue<K>>,
        (slot, side): (u32, Side),
        edges_of: impl FnOnce(G, G::NodeId) -> I,
        judge: &mut J,
    ) -> Result<(), Error<Self>> {
        let distance = frontier.paths.labels[slot as usize].distance;
        let node = match IS_DENSE {
            true => self.graph.from_index(slot as usize),
            false => *frontier.paths.nodes.id(slot),
        };
        for edge in edges_of(self.graph, node) {
            let Some(far) = self.far_end(census, (node, side), edge) else {
                continue;
            };
            let to = match IS_DENSE {
                true => index_of(&far) as u32,
                false => frontier.paths.number(far)?,
            };
            // A cost that could be invalid is checked even where it cannot shorten a path.
            let may_skip = K::is_unsigned(Private) && !J::REOPENS;
            if may_skip && frontier.paths.labels[to as usize].is_settled() {
                continue;
            }
            // A queue that foresees nothing is short, so this node's turn will come soon.
            if !IS_DENSE && side == Side::Forward && self.looks_ahead && frontier.foreseen == 0 {
                self.prefetch_first_edge(far);
            }
            let cost = self.cost_of(edge);
            if !is_valid(cost) {
                return Err(side.invalid_cost(node, far));
            }
            if !cost.is_impassable() {
                frontier.follow((slot, distance), (to, cost), judge)?;
            }
        }
        Ok(())
    }
}

impl<G, F, K> Network for Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    type Node = G::NodeId;
    type Cost = K;

    fn slot_count(&self) -> usize {
        self.bound
    }

    fn dense_table(&self) -> Option<Arc<NodeTable<G::NodeId>>> {
        let ids = self.ids_by_index()?;
        Some(Arc::new(NodeTable::ByIndex { ids, is_node: None }))
    }

    // petgraph's traits have no test for a node, and some of their methods panic on a stranger.
    fn surely_has_node(&self, node: G::NodeId) -> Option<bool> {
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

    fn confirms_node(&self, node: G::NodeId, leaves: bool) -> bool {
        let may_ask = leaves || is_bare::<G>();
        let has_edge = || may_ask && self.graph.edges(node).next().is_some();
        self.surely_has_node(node)
            .unwrap_or_else(|| has_edge() || self.is_listed(node))
    }

    #[inline(always)]
    fn follow_arcs_out(
        &mut self,
        census: &mut Census<G::NodeId, K>,
        frontier: &mut Frontier<G::NodeId, K, impl Queue<K>>,
        slot: u32,
        judge: &mut impl Judge<G::NodeId, K>,
    ) -> Result<(), Error<Self>> {
        if self.lacks_lists() {
            let (from, distance) = frontier.paths.visit(slot);
            return self.list_arcs_out(census, from, |to, cost| {
                if cost.is_impassable() {
                    return Ok(());
                }
                let to = frontier.paths.number(to)?;
                frontier.follow((slot, distance), (to, cost), judge)
            });
        }
        let at = (slot, Side::Forward);
        match frontier.paths.nodes.is_dense() {
            true => self.follow::<true, _, _>(census, frontier, at, G::edges, judge),
            false => self.follow::<false, _, _>(census, frontier, at, G::edges, judge),
        }
    }

    #[inline]
    fn list_arcs_out(
        &mut self,
        census: &mut Census<G::NodeId, K>,
        from: G::NodeId,
        mut each: impl FnMut(G::NodeId, K) -> Result<(), Error<Self>>,
    ) -> Result<(), Error<Self>> {
        let mut show = |to, cost: K| match is_valid(cost) {
            false => Err(SearchError::InvalidCost { from, to }),
            true => each(to, cost),
        };
        if self.lacks_lists() {
            return (self.relisted(census, from).iter()).try_for_each(|arc| show(arc.1, arc.2));
        }
        for edge in self.graph.edges(from) {
            if let Some(to) = self.far_end(census, (from, Side::Forward), edge) {
                show(to, self.cost_of(edge))?;
            }
        }
        Ok(())
    }

    fn wants_look_ahead(&self) -> bool {
        self.looks_ahead
    }

    /// A `Graph` links each node's edges, so one walk waits for memory at every step. Walks that take
    /// their steps in turn wait together.
    #[inline(always)]
    fn look_ahead(&self, paths: &Paths<Self>, upcoming: &mut [u32]) {
        let labels = paths.dense_labels();
        let prefetch_label = |node| labels.get(self.graph.to_index(node)).map(prefetch);
        let node_of = |slot: u32| match paths.nodes.is_dense() {
            true => self.graph.from_index(slot as usize),
            false => *paths.nodes.id(slot),
        };
        // A lone walk has none to wait with. A sparse search took its first step on meeting the node.
        if let [slot] = *upcoming {
            if paths.nodes.is_dense() {
                self.prefetch_first_edge(node_of(slot));
            }
            return;
        }
        let mut nodes = [node_of(upcoming[0]); MAX_BATCH];
        for (node, &slot) in nodes.iter_mut().zip(&*upcoming) {
            *node = node_of(slot);
            prefetch_label(*node);
        }
        let mut walking = upcoming.len();
        for step in 0..MAX_WALK {
            for turn in 0..mem::take(&mut walking) {
                // From the start again, through cached edges: advancing a kept iterator would wait
                // for the new edge, while merely taking its address does not.
                let mut edges = self.graph.edges(nodes[turn]);
                if let Some(arrived) = step.checked_sub(1).and_then(|last| edges.nth(last)) {
                    prefetch_label(arrived.target());
                }
                if let Some(edge) = edges.next() {
                    prefetch(edge.weight());
                    nodes[walking] = nodes[turn];
                    walking += 1;
                }
            }
        }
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
    fn follow_arcs_in(
        &mut self,
        census: &mut Census<G::NodeId, K>,
        frontier: &mut Frontier<G::NodeId, K, impl Queue<K>>,
        slot: u32,
        judge: &mut impl Judge<G::NodeId, K>,
    ) -> Result<(), Error<Self>> {
        let at = (slot, Side::Backward);
        let edges_into = |graph: G, node| graph.edges_directed(node, Incoming);
        match frontier.paths.nodes.is_dense() {
            true => self.follow::<true, _, _>(census, frontier, at, edges_into, judge),
            false => self.follow::<false, _, _>(census, frontier, at, edges_into, judge),
        }
    }
}
