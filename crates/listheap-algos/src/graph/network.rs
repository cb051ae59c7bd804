//! What a search of a stored graph runs on.

use std::hash::Hash;
use std::sync::Arc;

use super::adjacency::Adjacency;
use super::petgraph_quirks::Census;
use crate::search::frontier::{Frontier, Judge};
use crate::search::nodes::NodeTable;
use crate::{Cost, Queue, SearchError, ShortestPaths};

pub(super) type Error<G> = SearchError<<G as Network>::Node>;
pub(super) type Paths<G> = ShortestPaths<<G as Network>::Node, <G as Network>::Cost>;

/// A graph with costs, as a [`Searcher`](crate::Searcher) sees it: a [`Weighted`](crate::Weighted)
/// petgraph graph, or a [`FlatGraph`](crate::FlatGraph) that is borrowed, owned or in an `Arc`.
/// This trait is sealed.
// By its hidden methods, whose types cannot be named elsewhere.
pub trait Network {
    /// The graph's node id.
    type Node: Copy + Eq + Hash;
    /// The cost of an edge.
    type Cost: Cost;

    /// The number of slots in a dense search.
    #[doc(hidden)]
    fn slot_count(&self) -> usize;

    /// The table for a dense search, if there can be one. It runs no closure of the caller's.
    #[doc(hidden)]
    fn dense_table(&self) -> Option<Arc<NodeTable<Self::Node>>>;

    /// Whether `node` is in the graph, or `None` if only its edges can tell, and may be asked for.
    #[doc(hidden)]
    fn surely_has_node(&self, node: Self::Node) -> Option<bool>;

    /// Whether `node` is in the graph, whatever it takes to find out. Only a node that a search
    /// leaves may be shown to the caller's code, which may panic on a stranger.
    #[doc(hidden)]
    fn confirms_node(&self, node: Self::Node, _leaves: bool) -> bool {
        self.surely_has_node(node) == Some(true)
    }

    /// Has `frontier` follow each arc out of `slot`.
    #[doc(hidden)]
    fn follow_arcs_out(
        &mut self,
        census: &mut Census<Self::Node, Self::Cost>,
        frontier: &mut Frontier<Self::Node, Self::Cost, impl Queue<Self::Cost>>,
        slot: u32,
        judge: &mut impl Judge<Self::Node, Self::Cost>,
    ) -> Result<(), Error<Self>>;

    /// Shows `each` the far end and the cost of every arc out of `from`.
    #[doc(hidden)]
    fn list_arcs_out(
        &mut self,
        census: &mut Census<Self::Node, Self::Cost>,
        from: Self::Node,
        each: impl FnMut(Self::Node, Self::Cost) -> Result<(), Error<Self>>,
    ) -> Result<(), Error<Self>>;

    /// Whether looking ahead pays, and goes unnoticed by the caller's closures.
    #[doc(hidden)]
    fn wants_look_ahead(&self) -> bool;

    /// Starts loading what the `upcoming` slots of `paths` need, and may overwrite them.
    #[doc(hidden)]
    fn look_ahead(&self, paths: &Paths<Self>, upcoming: &mut [u32]);

    /// The arcs by dense slot, if they can be searched in waves.
    #[doc(hidden)]
    #[inline(always)]
    fn flat_arcs(&self) -> Option<&Adjacency<Self::Cost>> {
        None
    }
}

/// A [`Network`] that also knows the edges into a node. This trait is sealed.
pub trait ReversibleNetwork: Network {
    /// Whether `follow_arcs_in` may be called.
    #[doc(hidden)]
    fn has_arcs_in(&self) -> bool {
        true
    }

    /// Has `frontier` follow each arc into `slot`, backwards.
    #[doc(hidden)]
    fn follow_arcs_in(
        &mut self,
        census: &mut Census<Self::Node, Self::Cost>,
        frontier: &mut Frontier<Self::Node, Self::Cost, impl Queue<Self::Cost>>,
        slot: u32,
        judge: &mut impl Judge<Self::Node, Self::Cost>,
    ) -> Result<(), Error<Self>>;
}
