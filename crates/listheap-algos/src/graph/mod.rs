//! Shortest paths in stored graphs. `searcher` drives the search loop over a `network`, which is a
//! `weighted` petgraph graph or a `flat` copy of one, and `explorer` joins the two.

mod bidirectional;
mod edge_walk;
mod edges;
mod explorer;
mod flat;
mod look_ahead;
mod matrix;
mod network;
mod one_shot;
#[cfg(feature = "rayon")]
mod parallel;
mod searcher;
mod single;
mod ties;
mod weighted;

pub use edges::edges_along;
pub use flat::FlatGraph;
pub use network::{Network, ReversibleNetwork};
pub use one_shot::{
    all_shortest_paths, astar, bidirectional_dijkstra, dijkstra, dijkstra_decrease_key,
    dijkstra_with,
};
pub use searcher::Searcher;
pub use ties::AllShortestPaths;
pub use weighted::Weighted;
