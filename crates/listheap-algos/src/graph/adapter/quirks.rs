//! What the searches know of petgraph's own graph types, beyond what its traits promise.
//!
//! A type that is not recognised here is searched by those traits alone, which is right but slower.
//! The exception is [`EdgeLists`], which works around a fault. Tests fail if any of it stops holding.

use std::any::{TypeId, type_name};
use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

use petgraph::csr::{self, Csr};
use petgraph::graph::NodeIndex;
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{Data, EdgeRef, GraphBase, IntoEdges, MaybeReversedEdgeReference};
use petgraph::visit::{Reversed, ReversedEdgeReference, ReversedEdges};
use petgraph::{Directed, Graph, Undirected, adj, matrix_graph};

/// Whether `G` is a `Graph`, a `StableGraph` or a `Csr` with edges of type `Ty`, perhaps reversed.
#[inline]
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

/// Whether `G` is *bare*: a reference to a `Graph`, `StableGraph` or `Csr` with `u32` or `usize` indices,
/// perhaps reversed, with no filter on it. Listing
/// its edges runs none of the caller's code.
#[inline]
pub(super) fn is_bare<G: Data>() -> bool {
    is_bare_with::<G, Directed>() || is_bare_with::<G, Undirected>()
}

/// Whether `G` is bare, and its `edge_references` are exactly its arcs.
pub(super) fn is_bare_and_directed<G: Data>() -> bool {
    is_bare_with::<G, Directed>()
}

/// Whether `graph`, whose nodes list `arcs` edges between them, is undirected.
///
/// The searches do not ask for `GraphProp`. But an undirected graph lists an edge at both its ends, and
/// only once in `edge_references`. The exception is a `Csr`, which stores it twice.
pub(crate) fn is_undirected<G: IntoEdges>(graph: G, arcs: usize) -> bool {
    if is_bare::<G>() {
        return !is_bare_and_directed::<G>();
    }
    is_undirected_csr::<G>() || arcs > graph.edge_references().count()
}

/// Whether `G` is an undirected `Csr`, behind any filters.
pub(super) fn is_undirected_csr<G: IntoEdges>() -> bool {
    typeid::of::<G::EdgeRef>()
        == typeid::of::<csr::EdgeReference<G::EdgeWeight, Undirected, G::NodeId>>()
}

/// Whether `from_index` accepts the index of a removed or hidden node. It need not, but it does in
/// petgraph's graphs whose ids are nothing but indices.
#[inline]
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

/// Which of a graph's lists of edges can be believed.
///
/// A directed `MatrixGraph` lists an edge from `a` into `b` as one from `b` to `a`. Filters and costs
/// then see an edge that does not exist, and a filter may hide every sign of that. So it has to be
/// known by its type. Its `edge_references` are right, and stay right if petgraph mends the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EdgeLists {
    Sound,
    /// A matrix: the edges out of a node, but not those into it.
    OnlyOutgoing,
    /// A reversed matrix: only `edge_references`.
    OnlyReferences,
    /// A matrix under `UndirectedAdaptor`: only `edge_references`, each of which leads both ways.
    OnlyReferencesBothWays,
}

/// Whether `G` is a `GraphMap` or a `MatrixGraph`, behind any adaptors. This costs nothing to ask.
#[inline]
pub(super) fn names_edges_by_ends<G: IntoEdges>() -> bool {
    typeid::of::<G::EdgeId>() == typeid::of::<(G::NodeId, G::NodeId)>()
}

/// Whether `G` could be a `MatrixGraph`, behind any adaptors.
///
/// Type ids cannot tell a filtered matrix from a filtered `GraphMap`, so this reads the type's name. std
/// promises nothing about names, and so a name may only clear a graph of suspicion, and only if a
/// matrix's name is seen to show through an adaptor. To mistake a graph for a matrix costs only time.
#[inline]
fn may_be_matrix<G: IntoEdges>() -> bool {
    type MatrixEdges = matrix_graph::Edges<'static, Directed, Option<()>, u16>;
    static MARKER: LazyLock<Option<&str>> = LazyLock::new(|| {
        let (marker, _) = type_name::<MatrixEdges>().split_once('<')?;
        type_name::<ReversedEdges<MatrixEdges>>()
            .contains(marker)
            .then_some(marker)
    });
    names_edges_by_ends::<G>()
        && MARKER.is_none_or(|marker| type_name::<G::Edges>().contains(marker))
}

impl EdgeLists {
    #[inline]
    pub(super) fn of<G: IntoEdges>() -> Self {
        type Edge<'a, G> = (
            <G as GraphBase>::NodeId,
            <G as GraphBase>::NodeId,
            &'a <G as Data>::EdgeWeight,
        );
        type Rev<E> = ReversedEdgeReference<E>;
        type Both<E> = MaybeReversedEdgeReference<E>;

        // A filter keeps the type of an edge, and the other two adaptors wrap it. Only a deeper stack of
        // those, or an adaptor of the caller's, has to be told by its name.
        let (edge, name) = (typeid::of::<G::EdgeRef>(), type_name::<G::EdgeRef>());
        let undirected = [
            typeid::of::<Both<Edge<G>>>(),
            typeid::of::<Both<Rev<Edge<G>>>>(),
        ];
        if !may_be_matrix::<G>() {
            Self::Sound
        } else if undirected.contains(&edge) || name.contains("MaybeReversedEdgeReference<") {
            Self::OnlyReferencesBothWays
        } else if edge == typeid::of::<Rev<Edge<G>>>() || name.contains("ReversedEdgeReference<") {
            Self::OnlyReferences
        } else {
            Self::OnlyOutgoing
        }
    }

    #[inline]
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

/// The last integer that hashing `node` writes: for a `NodeIndex`, its index.
///
/// A result outlives its graph, and petgraph's traits have no way from an id to an index without
/// one. So results use this, and check it against the ids that they hold.
#[inline]
pub(crate) fn hashed_index(node: &impl Hash) -> usize {
    struct LastInteger(usize);

    macro_rules! keep {
        ($($write:ident: $integer:ty),*) => {$(
            #[inline]
            fn $write(&mut self, value: $integer) {
                self.0 = value as usize;
            }
        )*};
    }

    impl Hasher for LastInteger {
        keep!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64, write_usize: usize);

        fn write(&mut self, _: &[u8]) {}

        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }

    let mut last = LastInteger(usize::MAX);
    node.hash(&mut last);
    last.0
}

#[cfg(test)]
mod tests {
    use petgraph::graph::{DiGraph, UnGraph};
    use petgraph::graphmap::DiGraphMap;
    use petgraph::matrix_graph::DiMatrix;
    use petgraph::stable_graph::StableDiGraph;
    use petgraph::visit::{IntoNodeIdentifiers, NodeFiltered, NodeIndexable, UndirectedAdaptor};

    use super::*;
    use crate::Weighted;
    use crate::graph::nodes::NodeTable;

    type Plain<'a> = &'a DiGraph<(), u8>;
    type Filtered<'a, G> = &'a NodeFiltered<G, fn(NodeIndex) -> bool>;

    #[test]
    fn petgraphs_types_are_recognised() {
        assert!(is_bare_and_directed::<Plain>() && is_bare_and_directed::<Reversed<Plain>>());
        assert!(is_bare::<&UnGraph<(), u8>>() && !is_bare_and_directed::<&UnGraph<(), u8>>());
        assert!(!is_bare::<Filtered<Plain>>());

        type Matrix<'a> = &'a DiMatrix<(), u8>;
        assert!(EdgeLists::of::<Matrix>() == EdgeLists::OnlyOutgoing);
        assert!(EdgeLists::of::<Reversed<Matrix>>() == EdgeLists::OnlyReferences);
        assert!(EdgeLists::of::<UndirectedAdaptor<Matrix>>() == EdgeLists::OnlyReferencesBothWays);
        assert!(EdgeLists::of::<Reversed<&DiGraphMap<NodeIndex, u8>>>() == EdgeLists::Sound);
    }

    #[test]
    fn ids_hash_as_their_indices_and_holes_have_ids() {
        fn is_by_index<G>(graph: G) -> bool
        where
            G: IntoEdges<NodeId: Eq + std::hash::Hash> + IntoNodeIdentifiers + NodeIndexable,
        {
            let table = Weighted::new(graph, ()).and_then(|weighted| weighted.node_table());
            matches!(table, Ok(NodeTable::ByIndex { .. }))
        }

        let mut stable = StableDiGraph::<(), ()>::from_edges([(0, 1), (1, 2)]);
        stable.remove_node(1.into());
        let mut matrix = DiMatrix::<(), ()>::from_edges([(0, 1), (1, 2)]);
        matrix.remove_node(1.into());
        let csr = Csr::<(), ()>::with_nodes(3);
        assert!(is_by_index(&stable) && is_by_index(&matrix));
        assert!(is_by_index(&NodeFiltered::from_fn(&csr, |node| node != 1)));
        assert!(!is_by_index(&DiGraphMap::<_, ()>::from_edges([(7, 3)])));
    }
}
