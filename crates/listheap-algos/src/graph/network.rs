//! What a search of a stored graph runs on.

use std::hash::Hash;
use std::sync::Arc;

use listheap_core::__private::prefetch;

use crate::search::nodes::NodeTable;
use crate::search::paths::Label;
use crate::{Cost, SearchError};

pub trait Sealed {}

pub(super) type Error<G> = SearchError<<G as Network>::Node>;

/// A graph with costs, as a [`Searcher`](crate::Searcher) sees it: a [`Weighted`](crate::Weighted)
/// petgraph graph, or a `&`[`FlatGraph`](crate::FlatGraph). This trait is sealed.
pub trait Network: Sealed {
    /// The graph's node id.
    type Node: Copy + Eq + Hash;
    /// The cost of an edge.
    type Cost: Cost;

    /// What its arcs know a node by. A sparse search needs that as an id, a dense one as a slot.
    #[doc(hidden)]
    type ArcEnd: Copy;
    #[doc(hidden)]
    fn end_of_node(&self, node: Self::Node) -> Self::ArcEnd;
    #[doc(hidden)]
    fn node_of_end(&self, end: Self::ArcEnd) -> Self::Node;
    #[doc(hidden)]
    fn end_of_slot(&self, slot: u32) -> Self::ArcEnd;
    #[doc(hidden)]
    fn slot_of_end(&self, end: Self::ArcEnd) -> u32;

    /// The number of slots in a dense search.
    #[doc(hidden)]
    fn slot_count(&self) -> usize;

    /// The table for a dense search, if there can be one. It runs no closure of the caller's.
    #[doc(hidden)]
    fn dense_table(&self) -> Option<Arc<NodeTable<Self::Node>>>;

    /// Shows `visit` each arc out of `from`.
    #[doc(hidden)]
    fn arcs_out(
        &mut self,
        from: Self::ArcEnd,
        census: &mut Census<Self::Node, Self::Cost>,
        visit: impl Visit<Self>,
    ) -> Result<(), SearchError<Self::Node>>;

    /// Starts loading what the `upcoming` nodes need, and may overwrite them.
    ///
    /// `labels` is by dense slot, and so empty in a sparse search.
    #[doc(hidden)]
    fn look_ahead(&self, labels: &[Label<Self::Cost>], upcoming: &mut [Self::ArcEnd]);

    /// How many pops ahead `look_steadily` looks, or 0 if a dense search should look by the batch too.
    #[doc(hidden)]
    const STEADY_LEAD: usize = 0;

    /// At each pop of a dense search, starts one more load for each of a few `upcoming` slots.
    #[doc(hidden)]
    #[inline(always)]
    fn look_steadily(
        &self,
        _labels: &[Label<Self::Cost>],
        _upcoming: impl Fn(usize) -> Option<u32>,
    ) {
    }

    /// Whether looking ahead pays, and goes unnoticed by the caller's closures.
    #[doc(hidden)]
    fn wants_look_ahead(&self) -> bool;
}

/// A [`Network`] that also knows the edges into a node. This trait is sealed.
pub trait ReversibleNetwork: Network {
    /// Whether `arcs_in` may be called.
    #[doc(hidden)]
    fn has_arcs_in(&self) -> bool {
        true
    }

    /// Shows `visit` each arc into `to`.
    #[doc(hidden)]
    fn arcs_in(
        &mut self,
        to: Self::ArcEnd,
        census: &mut Census<Self::Node, Self::Cost>,
        visit: impl Visit<Self>,
    ) -> Result<(), SearchError<Self::Node>>;
}

/// A network that can tell its nodes from strangers without numbering them all.
pub(super) trait Membership: Network {
    /// Whether `node` is in the graph, or `None` if only its edges can tell, and may be asked for.
    fn surely_contains(&self, node: Self::Node) -> Option<bool>;

    /// Whether `node` is in the graph, whatever it takes to find out. Only a node that a search
    /// `leaves` may be shown to the caller's code, which may panic on a stranger.
    fn contains(&self, node: Self::Node, leaves: bool) -> bool;
}

/// Takes the arcs of one node.
pub trait Visit<G: Network + ?Sized> {
    /// Returns the slot of an arc's far end, or `None` if the arc cannot matter whatever it costs.
    ///
    /// If `spares_cost`, a `None` saves a call of the caller's closure, and is worth a second look.
    fn locate(
        &mut self,
        network: &G,
        far: G::ArcEnd,
        spares_cost: bool,
    ) -> Result<Option<u32>, Error<G>>;

    /// Takes a passable arc to a slot that was just located.
    fn take(&mut self, to: u32, cost: G::Cost) -> Result<(), Error<G>>;
}

/// Lists the arcs whose far end the first function has a slot for, to the second.
pub(super) struct Listing<L, T>(pub(super) L, pub(super) T);

impl<G, L, T> Visit<G> for Listing<L, T>
where
    G: Network,
    L: FnMut(&G, G::ArcEnd) -> Result<Option<u32>, Error<G>>,
    T: FnMut(u32, G::Cost),
{
    fn locate(&mut self, network: &G, far: G::ArcEnd, _: bool) -> Result<Option<u32>, Error<G>> {
        self.0(network, far)
    }

    fn take(&mut self, to: u32, cost: G::Cost) -> Result<(), Error<G>> {
        self.1(to, cost);
        Ok(())
    }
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

#[inline(always)]
pub(super) fn prefetch_label<K>(labels: &[Label<K>], slot: usize) {
    if let Some(label) = labels.get(slot) {
        prefetch(label);
    }
}
