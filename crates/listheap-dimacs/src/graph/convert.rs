//! Conversions to and from petgraph.

use std::hint::black_box;

use petgraph::EdgeType;
use petgraph::graph::{self, DiGraph, Graph, IndexType, NodeIndex, UnGraph};

use super::{Edge, GraphFile, GraphFormat};
use crate::{Error, ErrorKind, Weight, memory};

impl<W: Weight> GraphFile<W> {
    /// Builds a directed graph, in O(nodes + edges) time and memory.
    ///
    /// Isolated nodes and parallel arcs are kept, and [`ids`](Self::ids) maps ids to nodes. An edge
    /// of an undirected format becomes an arc each way, or one arc if it is a loop.
    ///
    /// # Errors
    /// If the graph does not fit in memory or in 32-bit indices.
    ///
    /// ```
    /// use listheap_dimacs::{GraphFile, petgraph::algo::dijkstra};
    ///
    /// let file: GraphFile<u32> = GraphFile::read("p sp 3 2\na 1 2 7\na 2 3 5\n".as_bytes())?;
    /// let graph = file.to_directed()?;
    /// let [start, goal] = [1, 3].map(|id| file.ids().node(id).unwrap());
    /// assert_eq!(dijkstra(&graph, start, None, |arc| *arc.weight())[&goal], 12);
    /// # Ok::<(), listheap_dimacs::Error>(())
    /// ```
    pub fn to_directed(&self) -> Result<DiGraph<(), W>, Error> {
        self.to_graph(!self.format.is_directed())
    }

    /// Builds an undirected graph with one edge for each record, in O(nodes + edges) time and
    /// memory. So two opposite arcs become two parallel edges.
    ///
    /// # Errors
    /// If the graph does not fit in memory or in 32-bit indices.
    pub fn to_undirected(&self) -> Result<UnGraph<(), W>, Error> {
        self.to_graph(false)
    }

    /// Copies a graph, in O(edges) time and memory. The node at index `i` gets the id `i + 1`.
    ///
    /// The format is [`GraphFormat::ShortestPath`] if the graph is directed, and otherwise
    /// [`GraphFormat::Edge`].
    ///
    /// # Errors
    /// If the copy does not fit in memory or in 32-bit ids.
    pub fn from_graph<N, Ty: EdgeType, Ix: IndexType>(
        graph: &Graph<N, W, Ty, Ix>,
    ) -> Result<Self, Error> {
        let nodes = u32::try_from(graph.node_count()).map_err(|_| ErrorKind::TooManyNodes {
            found: graph.node_count() as u64,
            limit: u32::MAX,
        })?;
        let mut edges = memory::with_capacity(graph.edge_count())?;
        edges.extend(graph.raw_edges().iter().map(|edge| Edge {
            from: edge.source().index() as u32 + 1,
            to: edge.target().index() as u32 + 1,
            weight: edge.weight,
        }));
        let format = if graph.is_directed() {
            GraphFormat::ShortestPath
        } else {
            GraphFormat::Edge
        };
        Self::new(format, nodes, edges)
    }

    fn to_graph<Ty: EdgeType>(&self, both_ways: bool) -> Result<Graph<(), W, Ty>, Error> {
        let is_mirrored = |edge: &Edge<W>| both_ways && edge.from != edge.to;
        let mirrored = self.edges.iter().filter(|edge| is_mirrored(edge)).count();
        let mut graph = allocate(self.ids.len(), self.edges.len() + mirrored)?;
        for _ in 0..self.ids.len() {
            graph.add_node(());
        }
        let node = |id: u32| NodeIndex::from(id - self.ids.first);
        for edge in &self.edges {
            graph.add_edge(node(edge.from), node(edge.to), edge.weight);
            if is_mirrored(edge) {
                graph.add_edge(node(edge.to), node(edge.from), edge.weight);
            }
        }
        Ok(graph)
    }
}

fn allocate<W, Ty: EdgeType>(nodes: usize, edges: usize) -> Result<Graph<(), W, Ty>, ErrorKind> {
    if u32::try_from(edges).is_err() {
        let limit = u32::MAX.into();
        return Err(ErrorKind::TooManyRecords { limit });
    }
    // petgraph aborts when it cannot allocate, so the same two blocks are tried first.
    // `black_box` keeps the optimiser from removing the trial.
    drop(black_box((
        memory::with_capacity::<graph::Node<()>>(nodes)?,
        memory::with_capacity::<graph::Edge<W>>(edges)?,
    )));
    Ok(Graph::with_capacity(nodes, edges))
}
