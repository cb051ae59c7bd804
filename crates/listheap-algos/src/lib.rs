#![cfg_attr(feature = "petgraph", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(feature = "petgraph"),
    doc = "Adaptive sort, merge, reorder and searches. The `petgraph` feature adds stored graphs."
)]

#[cfg(feature = "petgraph")]
mod graph;
pub mod implicit;
mod merge;
mod reorder;
// Much of it serves stored graphs alone.
#[cfg_attr(not(feature = "petgraph"), allow(dead_code, unreachable_pub))]
mod search;
mod sort;

pub use listheap_core;
#[cfg(feature = "petgraph")]
pub use petgraph;

#[cfg(feature = "petgraph")]
pub use graph::{
    AllShortestPaths, FlatGraph, Network, ReversibleNetwork, Searcher, Weighted,
    all_shortest_paths, astar, bidirectional_dijkstra, dijkstra, dijkstra_decrease_key,
    dijkstra_with, edges_along,
};
pub use merge::{Merge, merge, merge_by, merge_by_key};
pub use reorder::{
    Late, Refused, ReorderBuffer, WatermarkReorder, WindowReorder, reorder_by_watermark,
    reorder_by_window,
};
#[cfg(feature = "petgraph")]
pub use search::{
    compact::CompactQueue,
    map::{Distances, IntoDistances},
    paths::ShortestPaths,
    queue::{DecreaseKey, Queue, QueueEntry},
};
pub use search::{cost::Cost, error::SearchError, paths::Path};
pub use sort::{heap_sort, heap_sort_by, heap_sort_by_key, heap_sort_with};
