//! Reading a graph file as a stream of edges.

use std::io::Read;
use std::iter::FusedIterator;

use super::{Edge, Extras, GraphFile, GraphFormat, fast_path, foreign};
use crate::counts::{Header, ReadCounts};
use crate::problem::{self, Problem};
use crate::text::{Fields, LINE_BREAKS, Lines};
use crate::{Error, ErrorKind, NodeIds, Options, Warning, Weight, memory};

/// Reads a graph file as an iterator of [`Edge`]s with weights of type `W`.
///
/// Each edge takes time linear in its line, and no memory is kept for it. The reader buffers its
/// input. It ends after the first error; a wrong arc count is reported after the last edge. The
/// accessors take O(1) time and tell what has been read so far, so they are final only then.
///
/// ```
/// use listheap_dimacs::{Edge, GraphReader};
///
/// let mut total = 0;
/// for edge in GraphReader::new("p sp 3 2\na 1 2 7\na 2 3 5\n".as_bytes())? {
///     let edge: Edge<u32> = edge?;
///     total += edge.weight;
/// }
/// assert_eq!(total, 12);
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Debug)]
pub struct GraphReader<R, W> {
    pub(super) lines: Lines<R>,
    format: GraphFormat,
    counts: ReadCounts,
    extras: Extras<W>,
    is_done: bool,
}

impl<R: Read, W: Weight> GraphReader<R, W> {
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
        let mut extras = Extras {
            name: None,
            source: None,
            node_weights: Vec::new(),
        };
        let (format, header) = loop {
            if !lines.advance()? {
                return Err(foreign::only_comments(lines.first_comment()));
            }
            let opening = extras.opening_line(lines.fields(), lines.number());
            if let Some(opening) = opening.map_err(|kind| lines.error(kind))? {
                break opening;
            }
        };
        let counts = ReadCounts::new(header, options).map_err(|kind| lines.error(kind))?;
        if header.is_none() {
            lines.put_back();
        }
        Ok(Self {
            lines,
            format,
            counts,
            extras,
            is_done: false,
        })
    }

    /// Returns the file's dialect.
    pub fn format(&self) -> GraphFormat {
        self.format
    }

    /// Returns the node ids. Lenient reading adds to them as larger ids turn up.
    pub fn ids(&self) -> NodeIds {
        self.counts.ids
    }

    /// Returns the `p` line's count of edges, which may be false: do not allocate by it.
    pub fn declared_edges(&self) -> Option<u64> {
        self.counts.declared_records()
    }

    /// Returns the name on an SPLIB `t` line.
    pub fn name(&self) -> Option<&str> {
        self.extras.name.as_deref()
    }

    /// Returns the node id on an SPLIB `n` line.
    pub fn source(&self) -> Option<u32> {
        self.extras.source
    }

    /// Returns the id and weight on each `n` line of a `p edge` file.
    pub fn node_weights(&self) -> &[(u32, W)] {
        &self.extras.node_weights
    }

    /// Returns the faults that lenient reading has accepted.
    pub fn warnings(&self) -> &[Warning] {
        &self.counts.warnings
    }

    pub(super) fn into_file(self, edges: Vec<Edge<W>>) -> GraphFile<W> {
        GraphFile {
            format: self.format,
            ids: self.counts.ids,
            edges,
            extras: self.extras,
            warnings: self.counts.warnings,
        }
    }

    /// Appends an edge that this reader gave to `edges`.
    #[inline]
    pub(super) fn store<T>(&self, edges: &mut Vec<T>, edge: T) -> Result<(), Error> {
        memory::push_expecting(edges, edge, self.declared_edges())
            .map_err(|kind| self.lines.error(kind))
    }

    // With `next`, inlined into the caller's loop: that saves 3% of the instructions of reading a file.
    #[inline(always)]
    fn next_plain(&mut self) -> Option<Edge<W>> {
        let plain = fast_path::edge(self.lines.unread(), self.format)?;
        let weight = W::from_integer(plain.weight)?;
        let ids = self.counts.ids;
        let is_valid = ids.contains(plain.from) && ids.contains(plain.to);
        (is_valid && self.lines.try_pass_line(plain.length)).then(|| {
            self.counts.records += 1;
            Edge {
                from: plain.from as u32,
                to: plain.to as u32,
                weight,
            }
        })
    }

    #[inline(never)]
    fn next_general(&mut self) -> Result<Option<Edge<W>>, Error> {
        while self.lines.advance()? {
            if let Some(edge) = self.parse_line().map_err(|kind| self.lines.error(kind))? {
                self.counts.records += 1;
                return Ok(Some(edge));
            }
        }
        self.counts.close(self.format.record_name())?;
        Ok(None)
    }

    /// Returns the current line's edge, or `None` for a line that goes into `Extras`.
    fn parse_line(&mut self) -> Result<Option<Edge<W>>, ErrorKind> {
        use GraphFormat::{Edge as EdgeList, Pace, ShortestPath};

        let mut fields = self.lines.fields();
        match (self.format, fields.keyword().as_bytes()) {
            (ShortestPath, b"a") | (EdgeList, b"e") => {}
            (_, b"p") => return Err(fields.unexpected("only one `p` line, before all data")),
            (_, b"t") => return self.extras.take_name(fields).map(|()| None),
            (ShortestPath, b"n") if self.extras.source.is_some() => {
                return Err(fields.unexpected("only one `n SOURCE` line"));
            }
            (ShortestPath, b"n") => {
                self.extras.source = Some(self.counts.node(&mut fields)?);
                return fields.end().map(|()| None);
            }
            (EdgeList, b"n") => {
                let weighted = (self.counts.node(&mut fields)?, fields.number("a weight")?);
                memory::push(&mut self.extras.node_weights, weighted)?;
                return fields.end().map(|()| None);
            }
            (ShortestPath, _) => return Err(fields.unexpected("`a FROM TO WEIGHT`")),
            (EdgeList, _) => return Err(fields.unexpected("`e U V [WEIGHT]`")),
            (Pace, _) => fields = self.lines.fields(),
        }
        let from = self.counts.node(&mut fields)?;
        let to = self.counts.node(&mut fields)?;
        let weight = match self.format {
            Pace => W::ONE,
            EdgeList if fields.is_empty() => W::ONE,
            _ => fields.number("a weight")?,
        };
        fields.end()?;
        Ok(Some(Edge { from, to, weight }))
    }
}

impl<R: Read, W: Weight> Iterator for GraphReader<R, W> {
    type Item = Result<Edge<W>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        if let Some(edge) = self.next_plain() {
            return Some(Ok(edge));
        }
        let next = self.next_general().transpose();
        self.is_done = !matches!(next, Some(Ok(_)));
        next
    }
}

impl<R: Read, W: Weight> FusedIterator for GraphReader<R, W> {}

impl<W> Extras<W> {
    /// Reads a line that comes before the format is known, and returns the format if the line shows it.
    fn opening_line(
        &mut self,
        mut fields: Fields,
        line: u64,
    ) -> Result<Option<(GraphFormat, Option<Header>)>, ErrorKind> {
        let keyword = fields.keyword();
        let format = match (
            Problem::announced(&keyword, &mut fields),
            keyword.as_bytes(),
        ) {
            (Some(Problem::Graph(format)), _) => {
                let nodes = Some(fields.unsigned("a node count")?);
                let records = fields.unsigned("an arc count")?;
                fields.end()?;
                return Ok(Some((
                    format,
                    Some(Header {
                        line,
                        nodes,
                        records,
                    }),
                )));
            }
            (Some(other), _) => {
                return Err(other.instead_of(Problem::Graph(GraphFormat::ShortestPath)));
            }
            (None, b"t") => return self.take_name(fields).map(|()| None),
            (None, b"a") => GraphFormat::ShortestPath,
            (None, b"e") => GraphFormat::Edge,
            (None, b"n") if fields.clone().count() == 1 => GraphFormat::ShortestPath,
            (None, b"n") => GraphFormat::Edge,
            (None, _) => return Err(foreign::opening(fields.line())),
        };
        Ok(Some((format, None)))
    }

    fn take_name(&mut self, fields: Fields) -> Result<(), ErrorKind> {
        if self.name.is_some() {
            return Err(fields.unexpected("only one `t NAME` line"));
        }
        // The name must hold nothing that another program would take for a line break.
        self.name = Some(fields.text().replace(LINE_BREAKS, " "));
        Ok(())
    }
}
