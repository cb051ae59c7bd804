// The README links to source files. The first definition of a link counts, so these replace them here.
//! [`AnyGraphFile`]: AnyGraphFile
//! [`AuxWriter`]: AuxWriter
//! [`CoordinateFile`]: CoordinateFile
//! [`CoordinateReader`]: CoordinateReader
//! [`Error`]: Error
//! [`GraphFile`]: GraphFile
//! [`GraphReader`]: GraphReader
//! [`GraphWriter`]: GraphWriter
//! [`Options`]: Options
//! [`QueryFile`]: QueryFile
//! [`QueryReader`]: QueryReader
//! [`RecordingHeap`]: RecordingHeap
//! [`SourceFile`]: SourceFile
//! [`SourceReader`]: SourceReader
//! [`Trace`]: Trace
//! [`Trace::replay`]: Trace::replay
//! [`Trace::replay_lazy`]: Trace::replay_lazy
//! [`TraceReader`]: TraceReader
//! [`TraceWriter`]: TraceWriter
//!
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
