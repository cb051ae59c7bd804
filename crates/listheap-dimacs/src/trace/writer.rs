//! Writing a trace as a stream of operations.

use std::io::Write;

use super::{Operation, Priority};
use crate::text::Output;
use crate::weight::Numeral;
use crate::{Error, ErrorKind};

/// Writes a trace operation by operation, and refuses whatever would not read back.
///
/// Each method takes time linear in what it writes. The writer buffers its output: end with
/// [`finish`](Self::finish). A refused operation writes nothing.
///
/// ```
/// use listheap_dimacs::{Operation, TraceWriter};
///
/// let mut writer = TraceWriter::new(Vec::new(), 1, None);
/// writer.operation(Operation::Insert { priority: 2.5, name: 1 })?;
/// writer.operation(Operation::DeleteMin)?;
/// assert_eq!(writer.finish()?, b"pqh 1\nins 2.5 1\ndmn\n");
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Debug)]
pub struct TraceWriter<O: Write> {
    output: Output<O>,
    names: u64,
}

impl<O: Write> TraceWriter<O> {
    /// Starts a trace with the names `1..=names`, whose queue never holds more than `max_size`.
    ///
    /// The `pqh` line is written with the first operation, so earlier comments stand above it.
    pub fn new(out: O, names: u64, max_size: Option<u64>) -> Self {
        let header = match max_size {
            Some(max_size) => format!("pqh {names} {max_size}"),
            None => format!("pqh {names}"),
        };
        Self {
            output: Output::new(out, header),
            names,
        }
    }

    /// Writes each line of `text` as a comment.
    ///
    /// # Errors
    /// If the output fails.
    pub fn comment(&mut self, text: &str) -> Result<(), Error> {
        Ok(self.output.note("com", text)?)
    }

    /// Writes an operation.
    ///
    /// # Errors
    /// If the output fails, the priority is NaN or an integer past 64 bits, or the name is past the
    /// declared ones, or is 0 outside an insertion.
    pub fn operation(&mut self, operation: Operation) -> Result<(), Error> {
        operation.check()?;
        let name = operation.name();
        if name > self.names {
            let expected = "a name that the `pqh` line declares";
            return Err(ErrorKind::unexpected(name.to_string(), expected).into());
        }
        let (keyword, priority) = match operation {
            Operation::Insert { priority, .. } => ("ins", Some(Priority::Float(priority))),
            Operation::DecreaseKey { priority, .. } => ("dcr", Some(Priority::Float(priority))),
            Operation::InsertInteger { priority, .. } => ("ins", Some(Priority::Integer(priority))),
            Operation::DecreaseKeyInteger { priority, .. } => {
                ("dcr", Some(Priority::Integer(priority)))
            }
            Operation::FindMin => ("fmn", None),
            Operation::DeleteMin => ("dmn", None),
            Operation::Priority { .. } => ("prv", None),
            Operation::Info { .. } => ("inv", None),
            Operation::Size => ("siz", None),
            Operation::Clear => ("clr", None),
        };
        Ok(self.output.record(|out| {
            out.write_all(keyword.as_bytes())?;
            if let Some(priority) = priority {
                out.write_all(b" ")?;
                match priority {
                    Priority::Float(float) => float.write(out)?,
                    Priority::Integer(integer) => integer.write(out)?,
                }
            }
            if name != 0 {
                write!(out, " {name}")?;
            }
            Ok(())
        })?)
    }

    /// Flushes the output and gives it back.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(self) -> Result<O, Error> {
        Ok(self.output.finish()?)
    }
}
