#![cfg_attr(feature = "petgraph", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(feature = "petgraph"),
    doc = "Adaptive sort, merge and reorder. The `petgraph` feature adds shortest paths."
)]

#[cfg(feature = "petgraph")]
mod graph;
mod merge;
mod reorder;
mod sort;

pub use listheap_core;
#[cfg(feature = "petgraph")]
pub use petgraph;

#[cfg(feature = "petgraph")]
pub use graph::{
    CompactQueue, Cost, DecreaseKey, FlatGraph, Network, Path, Queue, QueueEntry,
    ReversibleNetwork, SearchError, Searcher, ShortestPaths, Weighted, astar,
    bidirectional_dijkstra, dijkstra, dijkstra_decrease_key, dijkstra_with,
};
pub use merge::{Merge, merge, merge_by, merge_by_key};
pub use reorder::{
    Late, ReorderBuffer, WatermarkReorder, WindowReorder, reorder_by_watermark, reorder_by_window,
};
pub use sort::{heap_sort, heap_sort_by, heap_sort_by_key, heap_sort_with};
