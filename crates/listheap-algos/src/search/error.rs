//! Why a search has no answer.

/// Why a search could not give a right answer. `N` is the graph's node id.
///
/// It is `Display` and `Error` only if `N` is `Debug`. To go by `?` into a `Box<dyn Error + Send + Sync>`
/// or an `anyhow::Error`, `N` must also be `Send + Sync + 'static`. For a node that borrows, convert
/// the error with `to_string` first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError<N> {
    /// A start or a goal is not a node of the graph.
    #[error("node {0:?} is not in the graph")]
    UnknownNode(N),
    /// An edge costs less than zero, or NaN.
    #[error("the edge from {from:?} to {to:?} has a negative or NaN cost")]
    InvalidCost {
        /// The node that the edge leaves.
        from: N,
        /// The node that it enters.
        to: N,
    },
    /// The search had to pass this node, and every route there costs more than the cost type holds.
    /// With a pair of costs, it is enough that the second half overflows on the best route so far.
    #[error("the distance at node {0:?} overflows the cost type")]
    Overflow(N),
    /// A*'s estimate for this node is NaN.
    #[error("the estimate for node {0:?} is NaN")]
    InvalidEstimate(N),
    /// A limit on the distance or the cost is NaN.
    #[error("the distance limit is NaN")]
    InvalidLimit,
    /// The graph's node indices, or the nodes that a search meets, pass `limit`: 2³¹ − 1.
    #[error("the graph has more than {limit} nodes")]
    TooManyNodes {
        /// The most nodes, holes included.
        limit: usize,
    },
    /// A `FlatGraph` would have more arcs than `limit`, which is 2³² − 1.
    #[error("the graph has more than {limit} arcs")]
    TooManyArcs {
        /// The most arcs. An undirected edge counts twice.
        limit: usize,
    },
    /// This source's starting cost is less than zero, or NaN.
    #[error("the source {0:?} has a negative or NaN starting cost")]
    InvalidStartingCost(N),
    /// `FlatGraph::set_cost` was given two nodes that no edge joins in that direction.
    #[error("there is no edge from {from:?} to {to:?}")]
    NoEdge {
        /// The node that the edge would leave.
        from: N,
        /// The node that it would enter.
        to: N,
    },
}
