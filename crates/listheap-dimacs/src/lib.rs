#![doc = include_str!("../README.md")]

mod auxiliary;
mod counts;
mod error;
mod graph;
mod ids;
mod memory;
mod options;
mod problem;
mod text;
mod trace;
mod weight;

pub use listheap_core;
#[cfg(feature = "petgraph")]
pub use petgraph;

pub use auxiliary::{
    AuxFile, AuxReader, AuxRecord, AuxWriter, Coordinate, CoordinateFile, CoordinateReader, Query,
    QueryFile, QueryReader, Source, SourceFile, SourceReader,
};
pub use error::{Error, ErrorKind, Remedy, Warning};
pub use graph::{AnyGraphFile, Edge, GraphFile, GraphFormat, GraphReader, GraphWriter};
pub use ids::NodeIds;
pub use options::Options;
// Shared with the `listheap` command, and no part of the API.
#[cfg(feature = "gzip")]
#[doc(hidden)]
pub use text::gzip::Gunzip;
pub use trace::{
    Operation, RecordingHandle, RecordingHeap, ReplayItem, ReplayReport, Trace, TraceReader,
    TraceWriter,
};
pub use weight::Weight;
