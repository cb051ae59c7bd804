//! A whole auxiliary file in memory.

use std::io::{Read, Write};

use super::{AuxReader, AuxRecord, AuxWriter, Coordinate, Query, Source};
use crate::{Error, Options, Warning};

/// A whole `.co` file.
pub type CoordinateFile<W> = AuxFile<Coordinate<W>>;
/// A whole `.ss` file.
pub type SourceFile = AuxFile<Source>;
/// A whole `.p2p` file.
pub type QueryFile = AuxFile<Query>;

/// A whole auxiliary file. Use it as [`CoordinateFile`], [`SourceFile`] or [`QueryFile`].
///
/// The accessors take O(1) time. Equality ignores [`warnings`](Self::warnings). To check the ids
/// against a graph, read through [`AuxReader::for_graph`].
///
/// ```
/// use listheap_dimacs::{Query, QueryFile};
///
/// let file = QueryFile::read("p aux sp p2p 1\nq 1 5\n".as_bytes())?;
/// assert_eq!(file.records(), [Query { source: 1, target: 5 }]);
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AuxFile<T> {
    pub(super) records: Vec<T>,
    /// 1, or 0 if the file was read as zero-based, and then no id is `u32::MAX`.
    pub(super) first_id: u32,
    pub(super) warnings: Vec<Warning>,
}

impl<T: AuxRecord> AuxFile<T> {
    /// A file of `records`, whose ids run from 1. Takes O(1) time: writing checks them.
    pub fn new(records: Vec<T>) -> Self {
        Self {
            records,
            first_id: 1,
            warnings: Vec::new(),
        }
    }

    /// Reads a file with the default [`Options`], in linear time and memory.
    ///
    /// # Errors
    /// As for [`read_with`](Self::read_with).
    pub fn read(input: impl Read) -> Result<Self, Error> {
        Self::read_with(input, Options::new())
    }

    /// Reads a file in linear time and memory.
    ///
    /// # Errors
    /// If the input fails, is not a file of this kind that `options` accept, or does not fit in
    /// memory.
    pub fn read_with(input: impl Read, options: Options) -> Result<Self, Error> {
        AuxReader::with_options(input, options)?.into_file()
    }

    /// Writes the file in linear time. Ids that ran from 0 are written to run from 1.
    ///
    /// # Errors
    /// As for [`AuxWriter::record`].
    pub fn write(&self, out: impl Write) -> Result<(), Error> {
        let mut writer = AuxWriter::new(out, self.records.len() as u64);
        for mut record in self.records.iter().copied() {
            record.ids_mut().for_each(|id| *id += 1 - self.first_id);
            writer.record(record)?;
        }
        writer.finish().map(drop)
    }

    /// Returns the records, in the file's order and with its ids.
    pub fn records(&self) -> &[T] {
        &self.records
    }

    /// Consumes the file, and returns its records.
    pub fn into_records(self) -> Vec<T> {
        self.records
    }

    /// Returns the faults that lenient reading accepted.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl<T: PartialEq> PartialEq for AuxFile<T> {
    fn eq(&self, other: &Self) -> bool {
        self.first_id == other.first_id && self.records == other.records
    }
}

impl<T: Eq> Eq for AuxFile<T> {}
