//! A whole graph file in memory.

use std::io::{Read, Write};

use super::{Edge, Extras, GraphFormat, GraphReader, GraphWriter};
use crate::{Error, NodeIds, Options, Warning, Weight};

/// A whole graph file, with weights of type `W`.
///
/// It keeps the edges in the file's order, parallel ones included, and takes no memory for a node.
/// The accessors take O(1) time. Equality ignores [`warnings`](Self::warnings).
///
/// ```
/// use listheap_dimacs::{Edge, GraphFile, GraphFormat};
///
/// let edges = vec![Edge { from: 1, to: 2, weight: 7 }];
/// let file = GraphFile::new(GraphFormat::ShortestPath, 3, edges)?;
///
/// let mut text = Vec::new();
/// file.write(&mut text)?;
/// assert_eq!(text, b"p sp 3 1\na 1 2 7\n");
/// assert_eq!(file, GraphFile::read(text.as_slice())?);
/// # Ok::<(), listheap_dimacs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GraphFile<W> {
    pub(super) format: GraphFormat,
    /// Holds every id in `edges` and `extras`.
    pub(super) ids: NodeIds,
    pub(super) edges: Vec<Edge<W>>,
    pub(super) extras: Extras<W>,
    pub(super) warnings: Vec<Warning>,
}

impl<W: Weight> GraphFile<W> {
    /// A graph on the node ids `1..=nodes`. Takes O(edges) time.
    ///
    /// # Errors
    /// If an edge has any other id.
    pub fn new(format: GraphFormat, nodes: u32, edges: Vec<Edge<W>>) -> Result<Self, Error> {
        let ids = NodeIds::standard(nodes);
        for edge in &edges {
            ids.require(edge.from)?;
            ids.require(edge.to)?;
        }
        let extras = Extras {
            name: None,
            source: None,
            node_weights: Vec::new(),
        };
        Ok(Self {
            format,
            ids,
            edges,
            extras,
            warnings: Vec::new(),
        })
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
    /// If the input fails, is not a graph that `options` accept, has a weight that does not fit
    /// in `W`, or does not fit in memory.
    pub fn read_with(input: impl Read, options: Options) -> Result<Self, Error> {
        let mut reader = GraphReader::with_options(input, options)?;
        let mut edges = Vec::new();
        while let Some(edge) = reader.next() {
            reader.store(&mut edges, edge?)?;
        }
        Ok(reader.into_file(edges))
    }

    /// Writes the file in linear time. Ids that ran from 0 are written to run from 1.
    ///
    /// # Errors
    /// If `out` fails, or the format cannot hold a weight: see [`GraphWriter::edge`].
    pub fn write(&self, out: impl Write) -> Result<(), Error> {
        let id = |id| self.ids.standardize(id);
        let mut writer =
            GraphWriter::new(out, self.format, self.ids.count, self.edges.len() as u64);
        if let Some(name) = self.name() {
            writer.name(name)?;
        }
        if let Some(source) = self.source() {
            writer.source(id(source))?;
        }
        for &(node, weight) in self.node_weights() {
            writer.node_weight(id(node), weight)?;
        }
        for &Edge { from, to, weight } in &self.edges {
            writer.edge(Edge {
                from: id(from),
                to: id(to),
                weight,
            })?;
        }
        writer.finish().map(drop)
    }

    /// Returns the file's dialect.
    pub fn format(&self) -> GraphFormat {
        self.format
    }

    /// Returns the node ids, which give the node count and the mapping to indices.
    pub fn ids(&self) -> NodeIds {
        self.ids
    }

    /// Returns the edges, in the file's order.
    pub fn edges(&self) -> &[Edge<W>] {
        &self.edges
    }

    /// Consumes the file, and returns its edges.
    pub fn into_edges(self) -> Vec<Edge<W>> {
        self.edges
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

    /// Returns the faults that lenient reading accepted.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl<W: PartialEq> PartialEq for GraphFile<W> {
    fn eq(&self, other: &Self) -> bool {
        (self.format, self.ids, &self.extras, &self.edges)
            == (other.format, other.ids, &other.extras, &other.edges)
    }
}

impl<W: Eq> Eq for GraphFile<W> {}
