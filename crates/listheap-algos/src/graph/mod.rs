//! Shortest paths in stored graphs. The algorithms and their terms are in [`crate::search`].
//!
//! There are three ways in: the [`functions`] that run one search of a petgraph graph, the methods of a
//! [`flat`] copy of one, and a [`searcher`], which reuses its memory. Only the [`adapter`] knows
//! petgraph's own types. A flat graph can also be searched by [`delta_stepping`].

#![allow(
    missing_debug_implementations,
    reason = "some types are public only to appear in hidden methods"
)]

mod adapter;
mod adjacency;
mod all_paths;
mod cost_summary;
mod delta_stepping;
mod distances;
mod flat;
mod flat_arcs;
mod functions;
mod network;
mod nodes;
pub mod other_heaps;
#[cfg(feature = "rayon")]
mod parallel;
mod searcher;
mod shortest_paths;
mod simple_paths;

pub use adapter::{edges_along::edges_along, weighted::Weighted};
pub use all_paths::{AllShortestPaths, all_shortest_paths};
pub use distances::{Distances, IntoDistances};
pub use flat::FlatGraph;
pub use functions::{
    astar, astar_within, bidirectional_dijkstra, bidirectional_dijkstra_within, dijkstra,
};
pub use network::{Network, ReversibleNetwork};
pub use searcher::Searcher;
pub use shortest_paths::ShortestPaths;
