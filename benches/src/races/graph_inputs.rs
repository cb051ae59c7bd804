//! The graphs and cost types that the searches are raced on.

use std::fs::File;
use std::path::Path;

use listheap_algos::petgraph::algo::Measure;
use listheap_algos::petgraph::graph::{DiGraph, NodeIndex};
use listheap_algos::petgraph::visit::EdgeRef;
use listheap_algos::{Cost, FlatGraph, ShortestPaths};
use listheap_dimacs::GraphFile;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::race::{Contender, Lap, Role};

pub(super) type Graph = DiGraph<(), u32>;

pub(super) const NEW_YORK: &str = "USA-road-d.NY.gr.gz";

pub(super) const US: f64 = 1e3;
pub(super) const MS: f64 = 1e6;

/// A lap of searches settles about this many nodes, which is far more than a processor can learn the
/// branches of.
pub(super) const NODES_IN_A_LAP: usize = 300_000;

/// A cost that holds these graphs' distances exactly.
pub(super) trait Length: Cost + Measure + From<u32> {
    fn to_integer(self) -> u64;
}

impl Length for u32 {
    fn to_integer(self) -> u64 {
        self.into()
    }
}

impl Length for u64 {
    fn to_integer(self) -> u64 {
        self
    }
}

impl Length for f64 {
    fn to_integer(self) -> u64 {
        self as u64
    }
}

/// The paper's: a ring, so that it is strongly connected, and three random arcs for each node.
pub(super) fn random_graph(nodes: usize, seed: u64) -> Graph {
    let (mut rng, nodes) = (Pcg64Mcg::seed_from_u64(seed), nodes as u32);
    Graph::from_edges((0..4 * nodes).map(|arc| {
        let (from, to) = match arc < nodes {
            true => (arc, (arc + 1) % nodes),
            false => (rng.random_range(0..nodes), rng.random_range(0..nodes)),
        };
        (from, to, rng.random_range(1..=10_000))
    }))
}

pub(super) fn new_york(data: &Path) -> Graph {
    road_map(data, NEW_YORK)
}

pub(super) fn road_map(data: &Path, name: &str) -> Graph {
    let file = File::open(data.join("graphs").join(name)).expect("the road map's file");
    GraphFile::read(file)
        .and_then(|file| file.to_directed())
        .expect("the road map's graph")
}

pub(super) fn cost<K: Length>(edge: impl EdgeRef<Weight = u32>) -> K {
    (*edge.weight()).into()
}

pub(super) fn flatten<K: Length>(graph: &Graph) -> FlatGraph<NodeIndex, K> {
    FlatGraph::new(graph, cost).expect("costs are valid")
}

pub(super) fn total<K: Length>(distances: impl Iterator<Item = K>) -> u64 {
    distances.map(K::to_integer).sum()
}

pub(super) fn checksum<K: Length, E>(paths: Result<ShortestPaths<NodeIndex, K>, E>) -> u64 {
    paths.map_or(0, |paths| total(paths.values()))
}

/// A contender whose lap answers each of `queries`, and adds the answers up.
pub(super) fn answering<'a, A: Copy, B: Copy, K: Length>(
    name: &'static str,
    role: Role,
    queries: &'a [(A, B)],
    mut answer: impl FnMut(A, B) -> Option<K> + 'a,
) -> Contender<'a> {
    let mut sum = move || total(queries.iter().filter_map(|&(a, b)| answer(a, b)));
    Contender::new(name, role, move || Lap::timed(&mut sum, |sum| sum))
}
