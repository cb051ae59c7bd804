//! Reading a trace as a stream of operations.

use std::io::Read;
use std::iter::FusedIterator;

use super::{Operation, Priority};
use crate::problem::{MAX_QUEUE_TRACE, Problem};
use crate::text::{Fields, Lines, is_blank, is_line_break};
use crate::weight::{Numeral, parse_integer};
use crate::{Error, ErrorKind, Options};

/// Reads a trace as an iterator of [`Operation`]s.
///
/// Each takes time linear in its line, and memory is constant. The reader ends after the first
/// error. The `pqh` line is optional, and its sizes are not enforced. The accessors take O(1) time.
///
/// ```
/// use listheap_dimacs::{Operation, TraceReader};
///
/// let mut reader = TraceReader::new("pqh 1\nins 2.5 1\ndmn\n".as_bytes())?;
/// assert_eq!(reader.next().unwrap()?, Operation::Insert { priority: 2.5, name: 1 });
/// assert_eq!(reader.line(), 2);
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Debug)]
pub struct TraceReader<R> {
    lines: Lines<R>,
    header: Option<(u64, Option<u64>)>,
    is_done: bool,
}

impl<R: Read> TraceReader<R> {
    /// Reads up to the first operation, with the default [`Options`].
    ///
    /// # Errors
    /// As for [`with_options`](Self::with_options).
    pub fn new(input: R) -> Result<Self, Error> {
        Self::with_options(input, Options::new())
    }

    /// Reads up to the first operation, in time linear in the bytes before it. Of the options,
    /// only [`max_line_length`](Options::max_line_length) applies to a trace.
    ///
    /// # Errors
    /// If the input fails, is empty or another kind of file, or has a malformed `pqh` line.
    pub fn with_options(input: R, options: Options) -> Result<Self, Error> {
        let mut lines = Lines::new(input, options.max_line_length, is_comment)?;
        if !lines.advance()? {
            return Err(ErrorKind::Empty.into());
        }
        let header = parse_header(lines.fields()).map_err(|kind| lines.error(kind))?;
        if header.is_none() {
            lines.put_back();
        }
        Ok(Self {
            lines,
            header,
            is_done: false,
        })
    }

    /// Returns the number of names that the `pqh` line declares.
    pub fn declared_names(&self) -> Option<u64> {
        Some(self.header?.0)
    }

    /// Returns the greatest size of the queue that the `pqh` line declares.
    pub fn declared_max_size(&self) -> Option<u64> {
        self.header?.1
    }

    /// Returns the line of the operation that was read last, counted from 1.
    pub fn line(&self) -> u64 {
        self.lines.number()
    }

    fn next_operation(&mut self) -> Result<Option<Operation>, Error> {
        if !self.lines.advance()? {
            return Ok(None);
        }
        parse_operation(self.lines.fields())
            .map(Some)
            .map_err(|kind| self.lines.error(kind))
    }
}

impl<R: Read> Iterator for TraceReader<R> {
    type Item = Result<Operation, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        let next = self.next_operation().transpose();
        self.is_done = !matches!(next, Some(Ok(_)));
        next
    }
}

impl<R: Read> FusedIterator for TraceReader<R> {}

/// A lone `c` starts a comment too, so that a graph file gets as far as its `p` line, which names it.
fn is_comment(line: &[u8]) -> bool {
    match line {
        [b'c' | b'C'] | [b'c' | b'C', b'o' | b'O', b'm' | b'M', ..] => true,
        [b'c' | b'C', next, ..] => is_blank(*next) || is_line_break(*next),
        _ => false,
    }
}

/// Returns the declared names and size, or `None` if the first line is no header.
fn parse_header(mut fields: Fields) -> Result<Option<(u64, Option<u64>)>, ErrorKind> {
    let keyword = fields.keyword();
    if keyword.as_bytes() == b"pqh" {
        let names = fields.unsigned("a count of names")?;
        let max_size = optional(&mut fields, "a greatest size")?;
        return fields.end().map(|()| Some((names, max_size)));
    }
    match Problem::announced(&keyword, &mut fields) {
        Some(Problem::Trace) | None => Ok(None),
        Some(other) => Err(other.instead_of(Problem::Trace)),
    }
}

fn parse_operation(mut fields: Fields) -> Result<Operation, ErrorKind> {
    const NAME: &str = "the name of an item";
    let operation = match fields.keyword().as_bytes() {
        b"ins" => match (
            priority(&mut fields)?,
            optional(&mut fields, NAME)?.unwrap_or(0),
        ) {
            (Priority::Float(priority), name) => Operation::Insert { priority, name },
            (Priority::Integer(priority), name) => Operation::InsertInteger { priority, name },
        },
        b"dcr" => match (priority(&mut fields)?, fields.unsigned(NAME)?) {
            (Priority::Float(priority), name) => Operation::DecreaseKey { priority, name },
            (Priority::Integer(priority), name) => Operation::DecreaseKeyInteger { priority, name },
        },
        b"fmn" => Operation::FindMin,
        b"dmn" => Operation::DeleteMin,
        b"prv" => Operation::Priority {
            name: fields.unsigned(NAME)?,
        },
        b"inv" => Operation::Info {
            name: fields.unsigned(NAME)?,
        },
        b"siz" => Operation::Size,
        b"clr" => Operation::Clear,
        b"pqh" => return Err(fields.unexpected("only one `pqh` line, before all operations")),
        b"pqx" | b"icr" | b"dmx" | b"fmx" => return Err(MAX_QUEUE_TRACE.instead_of(Problem::Trace)),
        _ => return Err(fields.unexpected("one of ins, dcr, fmn, dmn, prv, inv, siz, clr and com")),
    };
    fields.end()?;
    operation.check()?;
    Ok(operation)
}

fn optional(fields: &mut Fields, expected: &'static str) -> Result<Option<u64>, ErrorKind> {
    (!fields.is_empty())
        .then(|| fields.unsigned(expected))
        .transpose()
}

/// Unlike a weight, a priority may be infinite: searches often start their nodes there.
fn priority(fields: &mut Fields) -> Result<Priority, ErrorKind> {
    let field = fields.required("a priority")?;
    let float = f64::parse(field).map(Priority::Float);
    float.or_else(|refusal| match field.to_ascii_lowercase().as_slice() {
        b"inf" | b"+inf" | b"infinity" | b"+infinity" => Ok(Priority::Float(f64::INFINITY)),
        b"-inf" | b"-infinity" => Ok(Priority::Float(f64::NEG_INFINITY)),
        _ => parse_integer(field).map(Priority::Integer).ok_or(refusal),
    })
}
