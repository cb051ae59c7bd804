//! The adapter between petgraph and the searches.
//!
//! [`weighted`] answers questions about a graph's nodes, [`arcs`] lists its edges for a search, and
//! [`flatten`] copies them for a `FlatGraph`. Everything that petgraph's traits do not promise is in
//! [`quirks`].

pub(super) mod arcs;
pub(super) mod edges_along;
pub(super) mod flatten;
pub(super) mod quirks;
pub(super) mod weighted;
