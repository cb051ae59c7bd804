//! A petgraph graph with its costs, and what can be asked about its nodes.
//!
//! petgraph's traits have no test for whether a node exists. Some of their methods panic on a node that
//! does not, and on a *hole*: an index below `node_bound` that no node has.

use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::quirks::{EdgeLists, has_ids_for_holes, hashed_index, is_bare, names_edges_by_ends};
use crate::graph::nodes::{NodeTable, Nodes};
use crate::search::interner::{Interner, MAX_NODES};
use crate::search::labels::Labels;
use crate::{Cost, SearchError};

/// One search moves its labels to an array once it has met one node in this many. Setting up that many
/// places for each node costs about what hashing the node did.
pub(crate) const ARRAY_SHARE: usize = 32;

/// A search without a goal seldom ends early, so it moves sooner.
pub(crate) const ARRAY_SHARE_WITHOUT_GOAL: usize = 256;

/// A petgraph graph and the function that costs its edges. Made by
/// [`Searcher::new`](crate::Searcher::new).
#[derive(Clone, Copy)]
pub struct Weighted<G, F> {
    pub(super) graph: G,
    pub(super) edge_cost: F,
    /// The graph's `node_bound`, which a `StableGraph` has to search for.
    pub(super) index_bound: usize,
    pub(super) lists: EdgeLists,
    /// False, too, where only a pass over the nodes could tell.
    has_no_holes: bool,
    /// Tells whether some node's index passes a test. It is stored so that being a `Network` does not
    /// take `IntoNodeIdentifiers`.
    any_index: fn(G, &mut dyn FnMut(usize) -> bool) -> bool,
}

impl<G, F> fmt::Debug for Weighted<G, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Weighted").finish_non_exhaustive()
    }
}

impl<G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable, F> Weighted<G, F> {
    #[inline]
    pub(crate) fn new(graph: G, edge_cost: F) -> Result<Self, SearchError<G::NodeId>> {
        let index_bound = graph.node_bound();
        if index_bound > MAX_NODES {
            return Err(SearchError::TooManyNodes { limit: MAX_NODES });
        }
        Ok(Self {
            graph,
            edge_cost,
            index_bound,
            lists: EdgeLists::of::<G>(),
            has_no_holes: graph.node_identifiers().size_hint().0 == index_bound,
            any_index: |graph, test| {
                graph
                    .node_identifiers()
                    .any(|node| test(graph.to_index(node)))
            },
        })
    }

    /// Every node, for many searches. Takes O(nodes) time.
    pub(crate) fn node_table(&self) -> Result<NodeTable<G::NodeId>, SearchError<G::NodeId>> {
        let ids = (0..self.index_bound).map(|index| self.graph.from_index(index));
        let is_its_index = |(index, id)| hashed_index(&id) == index;
        if !(self.has_id_for_every_index() && ids.clone().enumerate().all(is_its_index)) {
            return Interner::of(self.graph.node_identifiers()).map(NodeTable::Interned);
        }
        let is_node = (!self.has_no_holes).then(|| self.which_indices_are_nodes());
        Ok(NodeTable::ByIndex {
            ids: ids.collect(),
            is_node,
        })
    }

    /// [`node_table`](Self::node_table), in the form that this graph's arcs work with.
    pub(crate) fn all_nodes(&self) -> Result<Nodes<G::NodeId>, SearchError<G::NodeId>> {
        Ok(match self.node_table()? {
            NodeTable::Interned(interner) => Nodes::Interned(interner),
            table => Nodes::All(Arc::new(table)),
        })
    }
}

impl<G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable, F> Weighted<G, F> {
    /// No index of a search reaches this. It leaves room for a start and a goal that prove unknown.
    pub(crate) fn search_index_bound(&self) -> usize {
        self.index_bound + 2
    }

    /// The nodes with which one search begins. A `GraphMap` finds an index by a slow hash, and panics
    /// on an unknown node, so its nodes are interned.
    #[inline]
    pub(crate) fn nodes_for_one_search(&self) -> Nodes<G::NodeId> {
        match names_edges_by_ends::<G>() {
            true => Nodes::Interned(Interner::new()),
            false => Nodes::NONE_LABELLED,
        }
    }

    /// The labels with which one search begins. `share` is as for [`Labels::for_one_search`].
    #[inline]
    pub(crate) fn labels_for_one_search<K: Cost>(&self, share: usize) -> Labels<K> {
        match names_edges_by_ends::<G>() {
            true => Labels::growing(),
            false => Labels::for_one_search(self.index_bound, share),
        }
    }

    /// The nodes for the result of one search from `start`, which must outlive the graph.
    #[inline]
    pub(crate) fn nodes_for_result<K: Cost>(
        &self,
        nodes: Nodes<G::NodeId>,
        labels: &Labels<K>,
        start: G::NodeId,
    ) -> Nodes<G::NodeId> {
        let node = |index: u32| self.graph.from_index(index as usize);
        match nodes {
            Nodes::Labelled { .. } if self.has_id_for_every_index() => {
                Nodes::labelled(labels, node)
            }
            Nodes::Labelled { .. } => Nodes::labelled(labels, |index| {
                if labels.get(index).is_reached() {
                    node(index)
                } else {
                    start
                }
            }),
            nodes => nodes,
        }
    }

    /// Fails if `node` is not in the graph, where that is quick to tell or would make a search panic.
    /// A node that passes is safe to search from, but may still fail [`confirm`](Self::confirm).
    #[inline]
    pub(crate) fn admit(&self, node: G::NodeId) -> Result<(), SearchError<G::NodeId>> {
        match self.has_node(node) {
            Some(false) => Err(SearchError::UnknownNode(node)),
            _ => Ok(()),
        }
    }

    /// Fails if `node` is not in the graph, which may take a pass over the nodes.
    ///
    /// A node with an edge exists. But a filter may panic on an unknown node, so the edges are asked
    /// for only if the node `is_start`, whose edges a search would ask for anyway.
    pub(crate) fn confirm(
        &self,
        node: G::NodeId,
        is_start: bool,
    ) -> Result<(), SearchError<G::NodeId>> {
        let has_edge = || (is_start || is_bare::<G>()) && self.graph.edges(node).next().is_some();
        let exists = self
            .has_node(node)
            .unwrap_or_else(|| has_edge() || self.is_listed(node));
        exists.then_some(()).ok_or(SearchError::UnknownNode(node))
    }

    /// Whether `node` is in the graph, or `None` if that is slow to tell and its edges are safe to list.
    #[inline]
    fn has_node(&self, node: G::NodeId) -> Option<bool> {
        let index = hashed_index(&node);
        if index < self.index_bound
            && self.has_id_for_every_index()
            && self.graph.from_index(index) == node
        {
            return self.has_no_holes.then_some(true);
        }
        // A `GraphMap` and a `MatrixGraph` list no edges for an unknown node.
        (!names_edges_by_ends::<G>()).then(|| self.is_listed(node))
    }

    #[inline]
    fn has_id_for_every_index(&self) -> bool {
        has_ids_for_holes::<G>() || self.has_no_holes
    }

    fn is_listed(&self, node: G::NodeId) -> bool {
        let mut is_it = |index| self.graph.from_index(index) == node;
        match self.has_no_holes {
            true => (0..self.index_bound).any(is_it),
            false => (self.any_index)(self.graph, &mut is_it),
        }
    }

    pub(super) fn which_indices_are_nodes(&self) -> Vec<bool> {
        let mut is_node = vec![false; self.index_bound];
        (self.any_index)(self.graph, &mut |index| {
            is_node[index] = true;
            false
        });
        is_node
    }
}
