//! A whole trace in memory.

use std::collections::HashMap;
use std::io::{Read, Write};

use super::item::ANONYMOUS;
use super::{Operation, TraceReader, TraceWriter};
use crate::{Error, ErrorKind, Options, memory};

/// Operations and *slots*, which number the distinct names, have 32-bit indices. One is [`ANONYMOUS`].
const MAX_OPERATIONS: usize = u32::MAX as usize;

/// A whole priority-queue trace, ready to be replayed.
///
/// It takes 44 bytes an operation. Two traces are equal if their operations are.
///
/// ```
/// use listheap_dimacs::{Trace, listheap_core::ListHeap};
///
/// let trace = Trace::read("ins 5 1\nins 7 2\ndcr 3 2\ndmn\n".as_bytes())?;
/// let report = trace.replay(&mut ListHeap::new())?;
/// assert_eq!((report.peak_len, report.final_len), (2, 1));
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub(super) operations: Vec<Operation>,
    /// For each operation, its name's number among the distinct names. Looking names up here keeps
    /// hashing out of a replay's time.
    pub(super) slots: Vec<u32>,
    pub(super) slot_count: usize,
    /// For each operation, its line.
    pub(super) lines: Vec<u64>,
}

impl Trace {
    /// A trace of `operations`, in linear time and memory. Errors give each operation the line
    /// that [`write`](Self::write) puts it on.
    ///
    /// # Errors
    /// If a priority is NaN or an integer past 64 bits, a name is 0 outside an insertion, or the
    /// trace does not fit in memory or has 2³² operations.
    pub fn new(operations: impl IntoIterator<Item = Operation>) -> Result<Self, Error> {
        let mut builder = Builder::default();
        for (operation, line) in operations.into_iter().zip(2..) {
            builder.push(operation, line)?;
        }
        Ok(builder.trace)
    }

    /// Reads a trace with the default [`Options`], in linear time and memory.
    ///
    /// # Errors
    /// As for [`read_with`](Self::read_with).
    pub fn read(input: impl Read) -> Result<Self, Error> {
        Self::read_with(input, Options::new())
    }

    /// Reads a trace in linear time and memory.
    ///
    /// # Errors
    /// If the input fails or is not a trace, or does not fit in memory or has 2³² operations.
    pub fn read_with(input: impl Read, options: Options) -> Result<Self, Error> {
        let mut reader = TraceReader::with_options(input, options)?;
        let mut builder = Builder::default();
        while let Some(operation) = reader.next() {
            builder.push(operation?, reader.line())?;
        }
        Ok(builder.trace)
    }

    /// Writes the trace in linear time, under a `pqh` line that is true of it.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write(&self, out: impl Write) -> Result<(), Error> {
        let (mut names, mut size, mut max_size) = (0, 0u64, 0);
        for operation in &self.operations {
            size = match operation {
                Operation::Insert { .. } | Operation::InsertInteger { .. } => size + 1,
                Operation::DeleteMin => size.saturating_sub(1),
                Operation::Clear => 0,
                _ => size,
            };
            max_size = max_size.max(size);
            names = names.max(operation.name());
        }
        let mut writer = TraceWriter::new(out, names, Some(max_size));
        for &operation in &self.operations {
            writer.operation(operation)?;
        }
        writer.finish().map(drop)
    }

    /// Returns the operations. Takes O(1) time.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }
}

impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        self.operations == other.operations
    }
}

#[derive(Default)]
struct Builder {
    trace: Trace,
    slots: HashMap<u64, u32>,
}

impl Builder {
    fn push(&mut self, operation: Operation, line: u64) -> Result<(), Error> {
        self.append(operation, line)
            .map_err(|kind| Error::at(line, kind))
    }

    fn append(&mut self, operation: Operation, line: u64) -> Result<(), ErrorKind> {
        operation.check()?;
        if self.trace.operations.len() == MAX_OPERATIONS {
            let limit = MAX_OPERATIONS as u64;
            return Err(ErrorKind::TooManyRecords { limit });
        }
        let slot = match operation.name() {
            0 => ANONYMOUS,
            name => {
                self.slots.try_reserve(1).map_err(ErrorKind::OutOfMemory)?;
                let unused = self.slots.len() as u32;
                *self.slots.entry(name).or_insert(unused)
            }
        };
        self.trace.slot_count = self.slots.len();
        memory::push(&mut self.trace.operations, operation.normalised())?;
        memory::push(&mut self.trace.slots, slot)?;
        memory::push(&mut self.trace.lines, line)
    }
}
