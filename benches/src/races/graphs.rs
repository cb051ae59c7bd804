//! Shortest paths, against petgraph and pathfinding and on other heaps.

use std::cell::LazyCell;
use std::collections::BinaryHeap;
use std::fs::File;

use listheap_algos::petgraph::algo;
use listheap_algos::petgraph::graph::{DiGraph, NodeIndex};
use listheap_algos::petgraph::visit::EdgeRef;
use listheap_algos::{FlatGraph, Searcher, ShortestPaths, dijkstra};
use listheap_dimacs::GraphFile;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::handles::Job;
use crate::keyed::Keyed;
use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Role, Row, Setup, Track};

type Graph = DiGraph<(), u32>;
type Flat = FlatGraph<NodeIndex, u64>;

const MS: f64 = 1e6;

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

fn cost(edge: impl EdgeRef<Weight = u32>) -> u64 {
    (*edge.weight()).into()
}

fn flatten(graph: &Graph) -> Flat {
    FlatGraph::new(graph, cost).expect("costs are valid")
}

fn checksum<E>(paths: Result<ShortestPaths<NodeIndex, u64>, E>) -> u64 {
    paths.map_or(0, |paths| paths.iter().map(|(_, distance)| distance).sum())
}

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    let random = || random_graph(setup.size(2_000_000), setup.seed);
    one_to_all("random", (3.0, 8.0), &random, setup, track);
    let Some(data) = &setup.data else { return };
    let new_york = || {
        let file = File::open(data.join("graphs/USA-road-d.NY.gr.gz")).expect("New York's file");
        GraphFile::read(file)
            .and_then(|file| file.to_directed())
            .expect("New York's graph")
    };
    one_to_all("New York", (1.7, 2.7), &new_york, setup, track);
}

fn one_to_all(
    name: &str,
    (graph_target, flat_target): (f64, f64),
    make: &dyn Fn() -> Graph,
    setup: &Setup,
    track: &mut dyn Track,
) {
    let graph = LazyCell::new(make);
    let flat = LazyCell::new(|| flatten(&graph));
    let start = LazyCell::new(|| {
        NodeIndex::new((setup.seed as usize).wrapping_mul(7919) % graph.node_count())
    });
    let petgraph = || {
        let search = || algo::dijkstra(&*graph, *start, None, cost);
        Lap::timed(search, |distances| distances.values().sum())
    };
    let pathfinding = || {
        let arcs = |&node: &NodeIndex| graph.edges(node).map(|edge| (edge.target(), cost(edge)));
        let search = || pathfinding::prelude::dijkstra_all(&*start, arcs);
        Lap::timed(search, |found| {
            found.values().map(|(_, distance)| distance).sum()
        })
    };
    let on_graph = || Lap::timed(|| dijkstra(&*graph, *start, None, cost), checksum);
    let on_flat = || Lap::timed(|| flat.dijkstra(*start, None), checksum);
    let on_std_heap = || {
        let search = || {
            let mut searcher = flat.searcher().with_heap(BinaryHeap::new());
            searcher.start([*start])?.settle_all()?;
            Ok::<_, listheap_algos::SearchError<_>>(searcher.into_paths())
        };
        Lap::timed(search, checksum)
    };
    let build = || {
        Lap::timed(
            || flatten(&graph),
            |flat| checksum(flat.dijkstra(*start, None)),
        )
    };

    let mut race = |row: Row, contenders: Vec<Contender<'_>>| {
        if track.wants(&row) {
            LazyCell::force(&flat);
            track.race(row, MS, contenders);
        }
    };
    race(
        Row::new("dijkstra", format!("{name}, `Graph`")).target(graph_target),
        vec![
            Contender::new("listheap", Subject, on_graph),
            Contender::new("petgraph", Peer, petgraph),
            Contender::new("pathfinding", Aside, pathfinding),
        ],
    );
    race(
        Row::new("dijkstra", format!("{name}, `FlatGraph`")).target(flat_target),
        vec![
            Contender::new("listheap", Subject, on_flat),
            Contender::new("petgraph", Peer, petgraph),
        ],
    );
    race(
        Row::new("flat", name).target(1.0),
        vec![
            Contender::new("on ArrayListHeap", Subject, on_flat),
            Contender::new("on std's heap", Peer, on_std_heap),
            Contender::new("building it", Aside, build),
        ],
    );

    let search = LazyCell::new(|| DecreaseKeySearch::new(&graph, *start));
    let row = Row::new("decrease-key", name).target(1.0);
    if track.wants(&row) {
        track.race(row, MS, search.against_peers());
    }
    let row = Row::new("paper", "random Dijkstra");
    if name == "random" && track.wants(&row) {
        track.race(row, MS, search.as_in_the_paper());
    }
    let row = Row::new("short", name);
    if track.wants(&row) {
        short_queries(row, &graph, &flat, track);
    }
}

/// Each query goes from a node to its hundredth nearest.
fn short_queries(row: Row, graph: &Graph, flat: &Flat, track: &mut dyn Track) {
    let mut searcher = flat.searcher();
    let starts = graph
        .node_indices()
        .step_by(graph.node_count().div_ceil(100));
    let query = |start| {
        Some((
            start,
            searcher
                .start([start])
                .ok()?
                .visits()
                .take(100)
                .last()?
                .ok()?
                .0,
        ))
    };
    let queries: Vec<_> = starts.filter_map(query).collect();
    let mut on_graph = Searcher::new(graph, cost).expect("the graph is small enough");
    let contenders = vec![
        answering("Searcher on FlatGraph", Subject, &queries, |a, b| {
            searcher.start([a]).ok()?.settle_to(b).ok()?
        }),
        answering("Searcher on Graph", Aside, &queries, |a, b| {
            on_graph.start([a]).ok()?.settle_to(b).ok()?
        }),
        answering("listheap's dijkstra", Aside, &queries, |a, b| {
            dijkstra(graph, a, Some(b), cost).ok()?.distance(b)
        }),
        answering("petgraph", Peer, &queries, |a, b| {
            algo::dijkstra(graph, a, Some(b), cost).get(&b).copied()
        }),
    ];
    track.race(row, 1e3 * queries.len() as f64, contenders);
}

fn answering<'a>(
    name: &'static str,
    role: Role,
    queries: &'a [(NodeIndex, NodeIndex)],
    mut distance: impl FnMut(NodeIndex, NodeIndex) -> Option<u64> + 'a,
) -> Contender<'a> {
    let mut sum = move || {
        queries
            .iter()
            .filter_map(|&(start, goal)| distance(start, goal))
            .sum()
    };
    Contender::new(name, role, move || Lap::timed(&mut sum, |sum| sum))
}

/// The textbook search on plain arrays, so that every heap with handles runs the very same code.
struct DecreaseKeySearch {
    offsets: Vec<u32>,
    arcs: Vec<(u32, u32)>,
    start: u32,
}

impl DecreaseKeySearch {
    fn new(graph: &Graph, start: NodeIndex) -> Self {
        let (mut offsets, mut arcs) = (vec![0], Vec::new());
        for node in graph.node_indices() {
            arcs.extend(
                graph
                    .edges(node)
                    .map(|edge| (edge.target().index() as u32, *edge.weight())),
            );
            offsets.push(arcs.len() as u32);
        }
        Self {
            offsets,
            arcs,
            start: start.index() as u32,
        }
    }

    #[inline(never)]
    fn distances<H: Keyed>(&self) -> Vec<u64> {
        let mut distances = vec![u64::MAX; self.offsets.len() - 1];
        let mut heap = H::new(distances.len());
        distances[self.start as usize] = 0;
        heap.insert(self.start, 0);
        while let Some((node, distance)) = heap.pop() {
            let (first, end) = (self.offsets[node as usize], self.offsets[node as usize + 1]);
            for &(next, weight) in &self.arcs[first as usize..end as usize] {
                let (new, known) = (distance + u64::from(weight), &mut distances[next as usize]);
                if new < *known {
                    match std::mem::replace(known, new) {
                        u64::MAX => heap.insert(next, new),
                        _ => heap.decrease(next, new),
                    }
                }
            }
        }
        distances
    }
}

impl Job for DecreaseKeySearch {
    fn lap<H: Keyed>(&self) -> Lap {
        Lap::timed(
            || self.distances::<H>(),
            |all| all.into_iter().fold(0, u64::wrapping_add),
        )
    }
}
