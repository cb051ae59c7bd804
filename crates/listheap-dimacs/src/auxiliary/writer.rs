//! Writing an auxiliary file as a stream of records.

use std::io::Write;
use std::marker::PhantomData;

use super::{AuxRecord, Seen};
use crate::counts::WriteCount;
use crate::text::Output;
use crate::{Error, NodeIds};

/// Writes a `.co`, `.ss` or `.p2p` file, as the type of its records says, and refuses whatever
/// would not read back.
///
/// Each method takes time linear in what it writes. The writer buffers its output: end with
/// [`finish`](Self::finish). A refused record writes nothing.
///
/// ```
/// use listheap_dimacs::{AuxWriter, Query};
///
/// let mut writer = AuxWriter::new(Vec::new(), 1);
/// writer.record(Query { source: 1, target: 5 })?;
/// assert_eq!(writer.finish()?, b"p aux sp p2p 1\nq 1 5\n");
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Debug)]
pub struct AuxWriter<O: Write, T> {
    output: Output<O>,
    ids: NodeIds,
    count: WriteCount,
    seen: Seen,
    record: PhantomData<T>,
}

impl<O: Write, T: AuxRecord> AuxWriter<O, T> {
    /// Starts a file of `count` records.
    ///
    /// The `p` line is written with the first record, so earlier comments stand above it.
    pub fn new(out: O, count: u64) -> Self {
        let nodes = u32::try_from(count).ok().filter(|_| T::SYNTAX.is_per_node);
        Self {
            output: Output::new(out, format!("p aux sp {} {count}", T::SYNTAX.word)),
            ids: NodeIds::standard(nodes.unwrap_or(u32::MAX)),
            count: WriteCount::new(count, T::SYNTAX.plural),
            seen: Seen::default(),
            record: PhantomData,
        }
    }

    /// Writes each line of `text` as a comment.
    ///
    /// # Errors
    /// If the output fails.
    pub fn comment(&mut self, text: &str) -> Result<(), Error> {
        Ok(self.output.note("c", text)?)
    }

    /// Writes a record.
    ///
    /// # Errors
    /// If the output fails, an id is 0, or the record is one more than declared. In a `.co` file,
    /// also if the id is repeated or past the count, or a coordinate is not finite.
    pub fn record(&mut self, mut record: T) -> Result<(), Error> {
        record.check_writable()?;
        for &mut id in record.ids_mut() {
            self.ids.require(id)?;
            if T::SYNTAX.is_per_node {
                self.seen.insert(id)?;
            }
        }
        self.count.take()?;
        Ok(self.output.record(|out| {
            write!(out, "{} ", T::SYNTAX.marker)?;
            record.write(out)
        })?)
    }

    /// Flushes the output and gives it back.
    ///
    /// # Errors
    /// If the output fails, or fewer records were written than declared.
    pub fn finish(self) -> Result<O, Error> {
        self.count.close()?;
        Ok(self.output.finish()?)
    }
}
