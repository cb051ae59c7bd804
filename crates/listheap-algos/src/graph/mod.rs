//! Shortest paths. `frontier` holds the one search loop; `searcher` drives it, over a `network`.

mod astar;
mod bidirectional;
mod cost;
mod error;
mod flat;
mod frontier;
mod network;
mod nodes;
mod one_shot;
#[cfg(feature = "rayon")]
mod parallel;
mod paths;
mod queue;
mod searcher;

pub use cost::Cost;
pub use error::SearchError;
pub use flat::FlatGraph;
pub use network::{Network, ReversibleNetwork, Weighted};
pub use one_shot::{astar, bidirectional_dijkstra, dijkstra, dijkstra_decrease_key, dijkstra_with};
pub use paths::{Path, ShortestPaths};
pub use queue::{CompactQueue, DecreaseKey, Queue, QueueEntry};
pub use searcher::Searcher;
