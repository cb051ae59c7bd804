//! Copies a petgraph graph's arcs into an `Adjacency`.

use std::hash::Hash;
use std::iter;

use listheap_core::__private::prefetch;
use petgraph::visit::{EdgeRef, IntoEdges, NodeIndexable};

use super::arcs::EdgeCache;
use super::quirks::{hashed_index, is_bare, is_bare_and_directed, is_undirected_csr};
use super::weighted::Weighted;
use crate::graph::adjacency::{Adjacency, USUAL_ARCS, offset};
use crate::graph::nodes::NodeTable;
use crate::search::arcs::Direction;
use crate::search::cost::is_valid;
use crate::{Cost, SearchError};

/// Nodes are grouped by degree within blocks of this many, whose edges stay in the cache.
const NODES_IN_A_BLOCK: usize = 1024;

/// The lengths of a list that get a group of their own. Longer lists, which roads seldom have, share
/// the last.
const DEGREES: usize = 5;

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
        if is_bare_and_directed::<G>() {
            self.sort_edges(nodes.ids())
        } else if is_bare::<G>() && !is_undirected_csr::<G>() {
            self.list_edges_by_degree(nodes)
        } else {
            self.list_edges(nodes)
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
        let (mut offsets, mut arcs, mut cache) = (
            Vec::with_capacity(nodes.ids().len() + 1),
            Vec::new(),
            EdgeCache::EMPTY,
        );
        for &from in nodes.ids() {
            offsets.push(offset(arcs.len())?);
            let mut push = |(to, cost)| match is_valid(cost) {
                true => index_of(to).map(|to| arcs.push((to, cost))),
                false => Err(SearchError::InvalidCost { from, to }),
            };
            if nodes.index(&from).is_none() {
                continue;
            }
            if !self.lists.has_outgoing() {
                cache.relisted(self, from).into_iter().try_for_each(push)?;
                continue;
            }
            for edge in self.graph.edges(from) {
                if let Some(to) = cache.far_end(self, (from, Direction::Forward), edge) {
                    push((to, (self.edge_cost)(edge)))?;
                }
            }
        }
        offsets.push(offset(arcs.len())?);
        Ok(Adjacency::from_groups(offsets, arcs))
    }

    /// Copies the arcs of an undirected `Graph` or `StableGraph`.
    ///
    /// A cost may depend on which end an edge is seen from, and only `edges` shows it from both. That
    /// walks two linked lists for each node, and most of its time goes on mispredicting where they end.
    /// So this takes nearby nodes in groups whose lists have the same lengths.
    fn list_edges_by_degree(
        &mut self,
        nodes: &NodeTable<G::NodeId>,
    ) -> Result<Adjacency<K>, SearchError<G::NodeId>> {
        let (graph, ids) = (self.graph, nodes.ids());
        let mut degrees = vec![[0u32; 2]; ids.len()];
        for edge in graph.edge_references() {
            degrees[graph.to_index(edge.source())][0] += 1;
            // A loop is listed only once.
            degrees[graph.to_index(edge.target())][1] += u32::from(edge.source() != edge.target());
        }
        let (mut offsets, mut count) = (Vec::with_capacity(ids.len() + 1), 0);
        for &[out, into] in &degrees {
            offsets.push(count as u32);
            count += out as usize + into as usize;
        }
        offsets.push(offset(count)?);

        let mut arcs = Vec::with_capacity(count + USUAL_ARCS);
        let mut groups = [const { Vec::new() }; DEGREES * DEGREES];
        for first in (0..ids.len()).step_by(NODES_IN_A_BLOCK) {
            let block = first..ids.len().min(first + NODES_IN_A_BLOCK);
            arcs.resize(offsets[block.end] as usize, (0, K::ZERO));
            for index in block {
                let [out, into] = degrees[index].map(|degree| (degree as usize).min(DEGREES - 1));
                groups[out * DEGREES + into].push(index);
                // The groups jump about the block, which the processor's own prefetcher cannot follow.
                if let Some(edge) = graph.edges(ids[index]).next() {
                    prefetch(edge.weight());
                }
            }
            for group in &mut groups {
                for index in group.drain(..) {
                    let places = &mut arcs[offsets[index] as usize..offsets[index + 1] as usize];
                    for (place, edge) in iter::zip(places, graph.edges(ids[index])) {
                        *place = (graph.to_index(edge.target()) as u32, (self.edge_cost)(edge));
                    }
                }
            }
        }
        if let Some(at) = arcs.iter().position(|arc| !is_valid(arc.1)) {
            let tail = offsets.partition_point(|&start| start as usize <= at) - 1;
            let (from, to) = (ids[tail], ids[arcs[at].0 as usize]);
            return Err(SearchError::InvalidCost { from, to });
        }
        Ok(Adjacency::from_groups(offsets, arcs))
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
