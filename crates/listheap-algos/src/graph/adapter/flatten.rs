//! Copies a petgraph graph's arcs into an `Adjacency`.

use std::hash::Hash;

use petgraph::visit::{EdgeRef, IntoEdges, NodeIndexable};

use super::arcs::EdgeCache;
use super::quirks::{hashed_index, is_bare, is_bare_and_directed};
use super::weighted::Weighted;
use crate::graph::adjacency::Adjacency;
use crate::graph::nodes::NodeTable;
use crate::search::arcs::Direction;
use crate::search::cost::is_valid;
use crate::{Cost, SearchError};

impl<G, F, K> Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    /// `nodes` must be this graph's.
    pub(crate) fn flatten(
        &mut self,
        nodes: &NodeTable<G::NodeId>,
    ) -> Result<Adjacency<K>, SearchError<G::NodeId>> {
        match is_bare_and_directed::<G>() {
            true => self.sort_edges(nodes.ids()),
            false => self.list_edges(nodes),
        }
    }

    /// Copies the arcs of any graph, node by node.
    fn list_edges(
        &mut self,
        nodes: &NodeTable<G::NodeId>,
    ) -> Result<Adjacency<K>, SearchError<G::NodeId>> {
        let index_of = |node| match nodes {
            NodeTable::Interned(_) => nodes.index(&node).ok_or(SearchError::UnknownNode(node)),
            NodeTable::ByIndex { .. } => Ok(hashed_index(&node) as u32),
        };
        let expected_arcs = match is_bare::<G>() {
            // Only an undirected one comes here.
            true => 2 * self.graph.edge_references().size_hint().0,
            false => 0,
        };
        let mut cache = EdgeCache::EMPTY;
        Adjacency::from_lists(nodes.ids().len(), expected_arcs, |index, arcs| {
            let from = nodes.ids()[index as usize];
            let mut push = |(to, cost)| match is_valid(cost) {
                true => index_of(to).map(|to| arcs.push((to, cost))),
                false => Err(SearchError::InvalidCost { from, to }),
            };
            if nodes.index(&from).is_none() {
                return Ok(());
            }
            if !self.lists.has_outgoing() {
                return cache.relisted(self, from).into_iter().try_for_each(push);
            }
            for edge in self.graph.edges(from) {
                if let Some(to) = cache.far_end(self, (from, Direction::Forward), edge) {
                    push((to, (self.edge_cost)(edge)))?;
                }
            }
            Ok(())
        })
    }

    /// Copies the arcs of a bare, directed graph. Two passes over its array of edges are much faster
    /// than a walk along each node's linked list.
    fn sort_edges(&mut self, ids: &[G::NodeId]) -> Result<Adjacency<K>, SearchError<G::NodeId>> {
        let graph = self.graph;
        let index = |node| graph.to_index(node) as u32;
        // The one that `list_edges` would meet first.
        let mut invalid = None;
        let costed = graph.edge_references().map(|edge| {
            let (from, to, cost) = (
                index(edge.source()),
                index(edge.target()),
                (self.edge_cost)(edge),
            );
            if !is_valid(cost) && invalid.is_none_or(|(first, _)| from <= first) {
                invalid = Some((from, to));
            }
            (from, to, Some(cost).filter(|cost| !cost.is_impassable()))
        });
        let tails = graph.edge_references().map(|edge| index(edge.source()));
        let all = Adjacency::from_arcs(ids.len(), graph.edge_references().count(), tails, costed)?;
        match invalid.map(|(from, to)| (ids[from as usize], ids[to as usize])) {
            Some((from, to)) => Err(SearchError::InvalidCost { from, to }),
            None => Ok(all),
        }
    }
}
