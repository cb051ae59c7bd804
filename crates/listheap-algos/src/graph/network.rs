//! The two kinds of graph that a `Searcher` runs on, behind one public trait.

use std::hash::Hash;

use petgraph::visit::{IntoEdges, IntoEdgesDirected, NodeIndexable};

use super::adapter::arcs::{EdgeCache, both_ways, forward_only};
use super::adapter::weighted::Weighted;
use super::flat_arcs::FlatArcs;
use super::nodes::Nodes;
use crate::Cost;
use crate::search::arcs::Arcs;

/// A graph with costs, as a [`Searcher`](crate::Searcher) sees it: a [`Weighted`] petgraph graph, or a
/// [`FlatGraph`](crate::FlatGraph) that is borrowed, owned or in an `Arc`. This trait is sealed.
// Its hidden methods seal it, because their types cannot be named elsewhere.
pub trait Network {
    /// The graph's node id.
    type Node: Copy + Eq + Hash;
    /// The cost of an edge.
    type Cost: Cost;

    /// The arcs, for a search that only goes forward.
    #[doc(hidden)]
    fn forward_arcs<'a>(
        &'a mut self,
        nodes: &'a mut Nodes<Self::Node>,
        cache: &'a mut EdgeCache<Self::Node, Self::Cost>,
    ) -> impl Arcs<Self::Node, Self::Cost>;

    /// The arcs, if they are laid out as Δ-stepping needs.
    #[doc(hidden)]
    #[inline]
    fn flat_arcs(&self) -> Option<FlatArcs<'_, Self::Node, Self::Cost>> {
        None
    }
}

/// A [`Network`] that also knows the edges into a node. This trait is sealed.
pub trait ReversibleNetwork: Network {
    /// The arcs, for a search in both directions.
    #[doc(hidden)]
    fn two_way_arcs<'a>(
        &'a mut self,
        nodes: &'a mut Nodes<Self::Node>,
        cache: &'a mut EdgeCache<Self::Node, Self::Cost>,
    ) -> impl Arcs<Self::Node, Self::Cost>;
}

impl<G, F, K> Network for Weighted<G, F>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    type Node = G::NodeId;
    type Cost = K;

    #[inline]
    fn forward_arcs<'a>(
        &'a mut self,
        nodes: &'a mut Nodes<G::NodeId>,
        cache: &'a mut EdgeCache<G::NodeId, K>,
    ) -> impl Arcs<G::NodeId, K> {
        forward_only(self, nodes, cache)
    }
}

impl<G, F, K> ReversibleNetwork for Weighted<G, F>
where
    G: IntoEdgesDirected<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    #[inline]
    fn two_way_arcs<'a>(
        &'a mut self,
        nodes: &'a mut Nodes<G::NodeId>,
        cache: &'a mut EdgeCache<G::NodeId, K>,
    ) -> impl Arcs<G::NodeId, K> {
        both_ways(self, nodes, cache)
    }
}
