#![cfg_attr(feature = "petgraph", doc = include_str!("front_page.md"))]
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
    AllShortestPaths, Distances, FlatGraph, IntoDistances, Network, ReversibleNetwork, Searcher,
    ShortestPaths, Weighted, all_shortest_paths, astar, astar_within, bidirectional_dijkstra,
    bidirectional_dijkstra_within, dijkstra, edges_along, other_heaps,
};
pub use merge::{Merge, merge, merge_by, merge_by_key};
#[cfg(feature = "petgraph")]
#[doc(no_inline)]
pub use other_heaps::{
    CompactQueue, DecreaseKey, Queue, QueueEntry, dijkstra_decrease_key, dijkstra_with,
};
pub use reorder::{
    Late, Refused, ReorderBuffer, WatermarkReorder, WindowReorder, reorder_by_watermark,
    reorder_by_window,
};
pub use search::limits::{LimitReached, SearchLimits, SearchOutcome};
pub use search::{cost::Cost, error::SearchError, path::Path};
pub use sort::{AdaptiveSort, heap_sort, heap_sort_by, heap_sort_by_key, heap_sort_with};

#[cfg(all(doctest, feature = "petgraph"))]
#[doc = include_str!("../README.md")]
struct Readme;
