//! Shortest paths in stored graphs.
//!
//! A `searcher`, or `one_call`, has an `explorer` expand nodes in a `network`: a `weighted` petgraph
//! graph, or a `flat` copy of one. A flat graph's `adjacency` can also be searched in `waves`.

mod adjacency;
mod all_paths;
mod edges_along;
mod explorer;
mod flat;
mod network;
mod one_call;
pub mod other_heaps;
#[cfg(feature = "rayon")]
mod parallel;
mod petgraph_quirks;
mod searcher;
mod simple_paths;
mod waves;
mod weighted;

pub use all_paths::{AllShortestPaths, all_shortest_paths};
pub use edges_along::edges_along;
pub use flat::FlatGraph;
pub use network::{Network, ReversibleNetwork};
pub use one_call::{
    astar, astar_within, bidirectional_dijkstra, bidirectional_dijkstra_within, dijkstra,
};
pub use searcher::Searcher;
pub use weighted::Weighted;
