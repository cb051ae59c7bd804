//! Reading an auxiliary file as a stream of records.

use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use super::record::Syntax;
use super::{AuxFile, AuxRecord, Coordinate, Query, Seen, Source};
use crate::counts::{Header, ReadCounts};
use crate::problem::{self, Problem};
use crate::text::{Fields, Lines};
use crate::{Error, ErrorKind, NodeIds, Options, Warning, memory};

/// Reads a `.co` file.
pub type CoordinateReader<R, W> = AuxReader<R, Coordinate<W>>;
/// Reads a `.ss` file.
pub type SourceReader<R> = AuxReader<R, Source>;
/// Reads a `.p2p` file.
pub type QueryReader<R> = AuxReader<R, Query>;

/// Reads an auxiliary file as an iterator of records. Use it as [`CoordinateReader`],
/// [`SourceReader`] or [`QueryReader`].
///
/// Each record takes time linear in its line. Memory is constant, but for one bit a node in a
/// `.co` file. The reader ends after the first error; a wrong count comes after the last record.
///
/// ```
/// use listheap_dimacs::{GraphFile, SourceReader};
///
/// let graph: GraphFile<u32> = GraphFile::read("p sp 3 0\n".as_bytes())?;
/// let mut sources = SourceReader::new("p aux sp ss 2\ns 3\ns 4\n".as_bytes())?
///     .for_graph(graph.ids());
/// assert_eq!(sources.next().unwrap()?.id, 3);
/// assert_eq!(sources.next().unwrap().unwrap_err().line(), Some(3));
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Debug)]
pub struct AuxReader<R, T> {
    lines: Lines<R>,
    counts: ReadCounts,
    graph: Option<NodeIds>,
    seen: Seen,
    is_done: bool,
    record: PhantomData<T>,
}

impl<R: Read, T: AuxRecord> AuxReader<R, T> {
    /// Reads up to the `p` line, with the default [`Options`].
    ///
    /// # Errors
    /// As for [`with_options`](Self::with_options).
    pub fn new(input: R) -> Result<Self, Error> {
        Self::with_options(input, Options::new())
    }

    /// Reads up to the `p` line, in time linear in the bytes before it.
    ///
    /// # Errors
    /// If the input fails or is another kind of file, or its `p` line is missing, malformed or
    /// beyond a limit.
    pub fn with_options(input: R, options: Options) -> Result<Self, Error> {
        let mut lines = Lines::new(input, options.max_line_length, problem::is_comment)?;
        if !lines.advance()? {
            return Err(ErrorKind::Empty.into());
        }
        let counts = parse_header(lines.fields(), lines.number(), &T::SYNTAX)
            .and_then(|header| ReadCounts::new(header, options))
            .map_err(|kind| lines.error(kind))?;
        if counts.declared_records().is_none() {
            lines.put_back();
        }
        Ok(Self {
            lines,
            counts,
            graph: None,
            seen: Seen::default(),
            is_done: false,
            record: PhantomData,
        })
    }

    /// Makes any id outside a graph's `ids` an error, even in lenient reading. Takes O(1) time.
    #[must_use]
    pub fn for_graph(mut self, ids: NodeIds) -> Self {
        self.graph = Some(ids);
        self
    }

    /// Returns the `p` line's count, which may be false: do not allocate by it. Takes O(1) time.
    pub fn declared_records(&self) -> Option<u64> {
        self.counts.declared_records()
    }

    /// Returns the faults that lenient reading has accepted so far. Takes O(1) time.
    pub fn warnings(&self) -> &[Warning] {
        &self.counts.warnings
    }

    /// Reads the remaining records, in linear time and memory.
    ///
    /// # Errors
    /// If the input fails, has a fault that the options do not accept, or does not fit in memory.
    pub fn into_file(mut self) -> Result<AuxFile<T>, Error> {
        let mut records = Vec::new();
        while let Some(record) = self.next() {
            memory::push_expecting(&mut records, record?, self.declared_records())
                .map_err(|kind| self.lines.error(kind))?;
        }
        Ok(AuxFile {
            records,
            first_id: self.counts.ids.first,
            warnings: self.counts.warnings,
        })
    }

    fn next_record(&mut self) -> Result<Option<T>, Error> {
        if !self.lines.advance()? {
            return self.counts.close(T::SYNTAX.plural).map(|()| None);
        }
        self.counts.records += 1;
        let record = self.parse_line().map_err(|kind| self.lines.error(kind))?;
        Ok(Some(record))
    }

    fn parse_line(&mut self) -> Result<T, ErrorKind> {
        let mut fields = self.lines.fields();
        if fields.keyword().as_bytes() != T::SYNTAX.marker.as_bytes() {
            return Err(fields.unexpected(T::SYNTAX.record_form));
        }
        let mut record = T::parse(&mut fields, &mut self.counts)?;
        fields.end()?;
        for &mut id in record.ids_mut() {
            if let Some(ids) = self.graph.filter(|ids| ids.index(id).is_none()) {
                return Err(ErrorKind::NotInGraph { id, ids });
            }
            if T::SYNTAX.is_per_node {
                self.seen.insert(id)?;
            }
        }
        Ok(record)
    }
}

/// Returns `None` if the first line is already a record.
fn parse_header(
    mut fields: Fields,
    line: u64,
    syntax: &Syntax,
) -> Result<Option<Header>, ErrorKind> {
    let keyword = fields.keyword();
    match Problem::announced(&keyword, &mut fields) {
        Some(problem) if problem == syntax.problem => {
            let records = fields.unsigned("a count")?;
            fields.end()?;
            let nodes = syntax.is_per_node.then_some(records);
            Ok(Some(Header {
                line,
                nodes,
                records,
            }))
        }
        Some(other) => Err(other.instead_of(syntax.problem)),
        None if keyword.as_bytes() == syntax.marker.as_bytes() => Ok(None),
        None => Err(fields.unexpected(syntax.header_form)),
    }
}

impl<R: Read, T: AuxRecord> Iterator for AuxReader<R, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        let next = self.next_record().transpose();
        self.is_done = !matches!(next, Some(Ok(_)));
        next
    }
}

impl<R: Read, T: AuxRecord> FusedIterator for AuxReader<R, T> {}
