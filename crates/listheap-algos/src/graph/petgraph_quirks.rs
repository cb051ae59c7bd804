//! What the searches know of petgraph's own graph types, beyond what its traits promise.
//!
//! A type that is not recognised here is searched by those traits alone, which is right but slower.
//! The exception is [`Lists`], which works around a fault. Tests fail if any of it stops holding.

use std::any::{TypeId, type_name};

use petgraph::csr::{self, Csr};
use petgraph::graph::NodeIndex;
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{Data, EdgeRef, IntoEdges, Reversed};
use petgraph::{Directed, Graph, Undirected, adj};

/// Whether `G` is a `Graph`, a `StableGraph` or a `Csr` with edges of type `Ty`, perhaps reversed.
#[inline(always)]
fn is_bare_with<G: Data, Ty>() -> bool {
    fn views<T>() -> [TypeId; 3] {
        [
            typeid::of::<&T>(),
            typeid::of::<&&T>(),
            typeid::of::<Reversed<&T>>(),
        ]
    }

    fn graphs<G: Data, Ty, Ix>() -> [[TypeId; 3]; 3] {
        [
            views::<Graph<G::NodeWeight, G::EdgeWeight, Ty, Ix>>(),
            views::<StableGraph<G::NodeWeight, G::EdgeWeight, Ty, Ix>>(),
            views::<Csr<G::NodeWeight, G::EdgeWeight, Ty, Ix>>(),
        ]
    }

    let bare = [graphs::<G, Ty, u32>(), graphs::<G, Ty, usize>()];
    (bare.as_flattened().as_flattened()).contains(&typeid::of::<G>())
}

/// Whether `G` is known to list its edges without running any code of the caller's, such as a
/// filter. Only then can a look at them go unnoticed.
pub(super) fn is_bare<G: Data>() -> bool {
    is_bare_with::<G, Directed>() || is_bare_with::<G, Undirected>()
}

/// Whether `G` is bare, and its `edge_references` are its arcs. A `Graph` stores those in a row, while
/// it links each node's.
pub(super) fn is_bare_and_directed<G: Data>() -> bool {
    is_bare_with::<G, Directed>()
}

/// Whether `graph`, whose nodes list `arcs` edges between them, is undirected.
///
/// The searches do not ask for `GraphProp`. But an undirected graph lists an edge at both its ends, and
/// only once in `edge_references`. The exception is a `Csr`, which stores it twice.
pub(super) fn is_undirected<G: IntoEdges>(graph: G, arcs: usize) -> bool {
    if is_bare::<G>() {
        return !is_bare_and_directed::<G>();
    }
    typeid::of::<G::EdgeRef>()
        == typeid::of::<csr::EdgeReference<G::EdgeWeight, Undirected, G::NodeId>>()
        || arcs > graph.edge_references().count()
}

/// Whether `from_index` takes a hole's index too. It need not, but it does in petgraph's graphs whose
/// ids are nothing but indices.
#[inline(always)]
pub(super) fn has_ids_for_holes<G: IntoEdges>() -> bool {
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
}

/// What one search has had to work out about a graph that lists edges the wrong way round.
#[derive(Clone, Debug)]
pub struct Census<N, K> {
    /// Which indices are nodes.
    pub(super) is_node: Option<Vec<bool>>,
    /// Every arc, sorted by the index of the node that it leaves.
    pub(super) arcs: Option<Vec<(usize, N, K)>>,
}

impl<N, K> Default for Census<N, K> {
    fn default() -> Self {
        Self {
            is_node: None,
            arcs: None,
        }
    }
}

/// Which of a graph's lists of edges can be believed.
///
/// A directed `MatrixGraph` lists an edge from `a` into `b` as one from `b` to `a`. Filters and costs
/// then judge an edge that does not exist, and a filter may hide every sign of that. So it has to be
/// known by its type. Its `edge_references` are right, and stay right if petgraph mends the rest.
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

#[cfg(test)]
mod tests {
    use petgraph::graph::{DiGraph, UnGraph};
    use petgraph::graphmap::DiGraphMap;
    use petgraph::matrix_graph::DiMatrix;
    use petgraph::stable_graph::StableDiGraph;
    use petgraph::visit::{IntoNodeIdentifiers, NodeFiltered, NodeIndexable, UndirectedAdaptor};

    use super::*;
    use crate::{Network, Weighted};

    type Plain<'a> = &'a DiGraph<(), u8>;
    type Filtered<'a, G> = &'a NodeFiltered<G, fn(NodeIndex) -> bool>;

    #[test]
    fn petgraphs_types_are_recognised() {
        assert!(is_bare_and_directed::<Plain>() && is_bare_and_directed::<Reversed<Plain>>());
        assert!(is_bare::<&UnGraph<(), u8>>() && !is_bare_and_directed::<&UnGraph<(), u8>>());
        assert!(!is_bare::<Filtered<Plain>>());

        type Matrix<'a> = &'a DiMatrix<(), u8>;
        assert!(Lists::of::<Matrix>() == Lists::OnlyOutgoing);
        assert!(Lists::of::<Reversed<Matrix>>() == Lists::OnlyReferences);
        assert!(Lists::of::<UndirectedAdaptor<Matrix>>() == Lists::OnlyReferencesBothWays);
        assert!(Lists::of::<Reversed<&DiGraphMap<NodeIndex, u8>>>() == Lists::Sound);
    }

    #[test]
    fn ids_hash_as_their_indices_and_holes_have_ids() {
        fn is_dense<G>(graph: G) -> bool
        where
            G: IntoEdges<NodeId: Eq + std::hash::Hash> + IntoNodeIdentifiers + NodeIndexable,
        {
            Weighted::new(graph, |_| 1).is_ok_and(|network| network.dense_table().is_some())
        }

        let mut stable = StableDiGraph::<(), ()>::from_edges([(0, 1), (1, 2)]);
        stable.remove_node(1.into());
        let mut matrix = DiMatrix::<(), ()>::from_edges([(0, 1), (1, 2)]);
        matrix.remove_node(1.into());
        let csr = Csr::<(), ()>::with_nodes(3);
        assert!(is_dense(&stable) && is_dense(&matrix));
        assert!(is_dense(&NodeFiltered::from_fn(&csr, |node| node != 1)));
        assert!(!is_dense(&DiGraphMap::<_, ()>::from_edges([(7, 3)])));
    }
}
