//! Graph files: `.gr` and the undirected dialects.

mod any;
#[cfg(feature = "petgraph")]
mod convert;
mod fast_path;
mod file;
mod foreign;
mod reader;
mod writer;

pub use any::AnyGraphFile;
pub use file::GraphFile;
pub use reader::GraphReader;
pub use writer::GraphWriter;

/// An arc, or an edge of an undirected format, between two of the file's node ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge<W> {
    /// The id of the tail.
    pub from: u32,
    /// The id of the head.
    pub to: u32,
    /// The weight: 1 where an undirected format states none.
    pub weight: W,
}

/// The dialect of a graph file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GraphFormat {
    /// `p sp` with `a FROM TO WEIGHT` lines: directed.
    ShortestPath,
    /// `p edge` or `p col` with `e U V [WEIGHT]` lines: undirected.
    Edge,
    /// `p tw`, `p td` or `p ds` with `U V` lines: undirected and unweighted.
    Pace,
}

impl GraphFormat {
    /// Returns whether a record is an arc in one direction only. Takes O(1) time.
    pub fn is_directed(self) -> bool {
        self == Self::ShortestPath
    }

    fn record_name(self) -> &'static str {
        if self.is_directed() { "arcs" } else { "edges" }
    }
}

/// A graph file's data other than edges: its name, its source node and its node weights.
#[derive(Clone, Debug, PartialEq)]
struct Extras<W> {
    name: Option<String>,
    source: Option<u32>,
    node_weights: Vec<(u32, W)>,
}
