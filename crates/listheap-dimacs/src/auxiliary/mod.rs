//! The files that go with a graph: `.co`, `.ss` and `.p2p`.

mod file;
mod reader;
mod record;
mod writer;

pub use file::{AuxFile, CoordinateFile, QueryFile, SourceFile};
pub use reader::{AuxReader, CoordinateReader, QueryReader, SourceReader};
pub use record::{AuxRecord, Coordinate, Query, Source};
pub use writer::AuxWriter;

use crate::{ErrorKind, memory};

/// The nodes that have had their record, one bit each.
#[derive(Debug, Default)]
struct Seen(Vec<u64>);

impl Seen {
    fn insert(&mut self, id: u32) -> Result<(), ErrorKind> {
        let (word, bit) = (id as usize / 64, 1 << (id % 64));
        memory::extend_to(&mut self.0, word + 1, 0)?;
        if self.0[word] & bit != 0 {
            return Err(ErrorKind::RepeatedNode { id });
        }
        self.0[word] |= bit;
        Ok(())
    }
}
