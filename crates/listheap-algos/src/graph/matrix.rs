//! Working around the edges that a directed `MatrixGraph` lists with their ends swapped.
//!
//! It lists an edge from `a` into `b` as one from `b` to `a`. Filters and cost functions then judge an
//! edge that does not exist, and a filter may hide every sign of that. So such a graph has to be known
//! by its type. Its `edge_references` are right, and stay right if petgraph mends the rest.

use std::any::type_name;

use petgraph::visit::{EdgeRef, IntoEdges};

/// Which of a graph's lists of edges can be believed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lists {
    Sound,
    /// A matrix: the edges out of a node, but not those into it.
    OnlyOutgoing,
    /// A reversed matrix: only `edge_references`.
    OnlyReferences,
    /// A matrix under `UndirectedAdaptor`: only `edge_references`, each of which leads both ways.
    OnlyReferencesBothWays,
}

/// Whether `G` is a `GraphMap` or a `MatrixGraph`, behind any adaptors. This costs nothing to ask.
#[inline(always)]
pub(super) fn names_edges_by_ends<G: IntoEdges>() -> bool {
    typeid::of::<G::EdgeId>() == typeid::of::<(G::NodeId, G::NodeId)>()
}

impl Lists {
    /// Only a type's name shows what lies beneath any stack of adaptors.
    #[inline]
    pub(super) fn of<G: IntoEdges>() -> Self {
        let edge = type_name::<G::EdgeRef>();
        if !(names_edges_by_ends::<G>() && type_name::<G::Edges>().contains("matrix_graph::Edges<"))
        {
            Self::Sound
        } else if edge.contains("::MaybeReversedEdgeReference<") {
            Self::OnlyReferencesBothWays
        } else if edge.contains("::ReversedEdgeReference<") {
            Self::OnlyReferences
        } else {
            Self::OnlyOutgoing
        }
    }

    #[inline(always)]
    pub(super) fn has_outgoing(self) -> bool {
        matches!(self, Self::Sound | Self::OnlyOutgoing)
    }

    /// Yields every arc of a graph that lacks outgoing lists, as the nodes that it leaves and enters.
    pub(super) fn all_arcs<G: IntoEdges>(
        self,
        graph: G,
    ) -> impl Iterator<Item = ([G::NodeId; 2], G::EdgeRef)> {
        let ways = 1 + usize::from(self == Self::OnlyReferencesBothWays);
        graph.edge_references().flat_map(move |edge| {
            let (a, b) = (edge.source(), edge.target());
            [([a, b], edge), ([b, a], edge)].into_iter().take(ways)
        })
    }
}
