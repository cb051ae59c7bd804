//! Writing a graph file as a stream of edges.

use std::io::Write;

use super::{Edge, GraphFormat};
use crate::counts::WriteCount;
use crate::text::{LINE_BREAKS, Output, quote};
use crate::{Error, ErrorKind, NodeIds, Weight};

/// Writes a graph file record by record, and refuses whatever would not read back.
///
/// Each method takes time linear in what it writes. The writer buffers its output: end with
/// [`finish`](Self::finish). A refused record writes nothing.
///
/// ```
/// use listheap_dimacs::{Edge, GraphFormat, GraphWriter};
///
/// let mut writer = GraphWriter::new(Vec::new(), GraphFormat::ShortestPath, 2, 1);
/// writer.comment("two\nlines")?;
/// writer.edge(Edge { from: 1, to: 2, weight: 7 })?;
/// assert_eq!(writer.finish()?, b"c two\nc lines\np sp 2 1\na 1 2 7\n");
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Debug)]
pub struct GraphWriter<O: Write> {
    output: Output<O>,
    format: GraphFormat,
    ids: NodeIds,
    count: WriteCount,
    has_name: bool,
    has_source: bool,
}

impl<O: Write> GraphWriter<O> {
    /// Starts a file of `edges` edges on the node ids `1..=nodes`.
    ///
    /// The `p` line is written with the first record, so earlier comments stand above it.
    pub fn new(out: O, format: GraphFormat, nodes: u32, edges: u64) -> Self {
        let problem = match format {
            GraphFormat::ShortestPath => "sp",
            GraphFormat::Edge => "edge",
            GraphFormat::Pace => "tw",
        };
        Self {
            output: Output::new(out, format!("p {problem} {nodes} {edges}")),
            format,
            ids: NodeIds::standard(nodes),
            count: WriteCount::new(edges, format.record_name()),
            has_name: false,
            has_source: false,
        }
    }

    /// Writes each line of `text` as a comment.
    ///
    /// # Errors
    /// If the output fails.
    pub fn comment(&mut self, text: &str) -> Result<(), Error> {
        Ok(self.output.note("c", text)?)
    }

    /// Writes an SPLIB `t` line.
    ///
    /// # Errors
    /// If the output fails, this is a second name, or it has a line break or outer blanks.
    pub fn name(&mut self, name: &str) -> Result<(), Error> {
        if self.has_name || name.contains(LINE_BREAKS) || name != name.trim() {
            let expected = "a single name, on one line and without outer blanks";
            return Err(ErrorKind::unexpected(quote(name.as_bytes()), expected).into());
        }
        self.has_name = true;
        Ok(self.output.note("t", name)?)
    }

    /// Writes an SPLIB `n` line.
    ///
    /// # Errors
    /// If the output fails, the id is out of range, this is a second source, or the format is not
    /// [`GraphFormat::ShortestPath`].
    pub fn source(&mut self, id: u32) -> Result<(), Error> {
        if self.has_source || self.format != GraphFormat::ShortestPath {
            let expected = "a single source, in a `p sp` file";
            return Err(ErrorKind::unexpected(format!("source {id}"), expected).into());
        }
        self.ids.require(id)?;
        self.has_source = true;
        Ok(self.output.record(|out| write!(out, "n {id}"))?)
    }

    /// Writes the `n` line that gives a node its weight.
    ///
    /// # Errors
    /// If the output fails, the id is out of range, the weight is not finite, or the format is not
    /// [`GraphFormat::Edge`].
    pub fn node_weight(&mut self, id: u32, weight: impl Weight) -> Result<(), Error> {
        if self.format != GraphFormat::Edge {
            let expected = "no node weights outside a `p edge` file";
            return Err(ErrorKind::unexpected(format!("{weight:?}"), expected).into());
        }
        self.ids.require(id)?;
        weight.check_writable()?;
        Ok(self.output.record(|out| {
            write!(out, "n {id} ")?;
            weight.write(out)
        })?)
    }

    /// Writes an edge. The undirected formats leave out a weight of 1.
    ///
    /// # Errors
    /// If the output fails, an id is out of range, the edge is one more than declared, or the
    /// weight is not finite, or is not 1 in [`GraphFormat::Pace`].
    pub fn edge<W: Weight>(&mut self, edge: Edge<W>) -> Result<(), Error> {
        let Edge { from, to, weight } = edge;
        self.ids.require(from)?;
        self.ids.require(to)?;
        weight.check_writable()?;
        let (marker, shows_weight) = match self.format {
            GraphFormat::ShortestPath => ("a ", true),
            GraphFormat::Edge => ("e ", weight != W::ONE),
            GraphFormat::Pace if weight == W::ONE => ("", false),
            GraphFormat::Pace => {
                let expected = "weight 1 in a PACE file";
                return Err(ErrorKind::unexpected(format!("{weight:?}"), expected).into());
            }
        };
        self.count.take()?;
        Ok(self.output.record(|out| {
            write!(out, "{marker}{from} {to}")?;
            if shows_weight {
                out.write_all(b" ")?;
                weight.write(out)?;
            }
            Ok(())
        })?)
    }

    /// Flushes the output and gives it back.
    ///
    /// # Errors
    /// If the output fails, or fewer edges were written than declared.
    pub fn finish(self) -> Result<O, Error> {
        self.count.close()?;
        Ok(self.output.finish()?)
    }
}
