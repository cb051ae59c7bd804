//! A graph, as the search loops see it.

use std::borrow::Cow;

use super::error::SearchError;
use super::labels::{LabelEntry, Labels};

/// The most nodes that one call of [`Arcs::prefetch`] is given.
pub(crate) const MAX_PREFETCH_BATCH: usize = 64;

/// Whether a search follows the arcs out of a node, or those into it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// The error for a bad arc between `near`, which is being expanded, and `far`.
    pub(crate) fn invalid_cost<N>(self, near: N, far: N) -> SearchError<N> {
        let (from, to) = match self {
            Self::Forward => (near, far),
            Self::Backward => (far, near),
        };
        SearchError::InvalidCost { from, to }
    }
}

/// A graph with nodes `N` and costs `K`. There are three: a petgraph graph, a `FlatGraph`, and the
/// closures of an implicit graph.
pub trait Arcs<N: Clone, K> {
    /// Returns the index of `node`.
    fn index(&mut self, node: N) -> Result<u32, SearchError<N>>;

    /// Returns the node that has `index`.
    fn node(&self, index: u32) -> Cow<'_, N>;

    /// Calls `visit` with the label, the node and the cost at the far end of each passable arc of
    /// `from`. An invalid cost is an error.
    ///
    /// If `may_skip_settled`, a graph that has to compute its costs may leave out the arcs to settled
    /// nodes.
    fn for_each_arc(
        &mut self,
        from: u32,
        direction: Direction,
        labels: &mut Labels<K>,
        may_skip_settled: bool,
        visit: impl FnMut(LabelEntry<'_, K>, &N, K) -> Result<(), SearchError<N>>,
    ) -> Result<(), SearchError<N>>;

    /// Whether the graph can be searched backward.
    fn has_arcs_in(&self) -> bool {
        true
    }

    /// Whether [`prefetch`](Self::prefetch) is worth calling.
    fn wants_prefetch(&self) -> bool {
        false
    }

    /// Starts loading into the cache what it takes to expand the `upcoming` nodes, going forward.
    fn prefetch(&mut self, _labels: &Labels<K>, _upcoming: &[u32]) {}
}
