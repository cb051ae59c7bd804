//! Shortest paths from one node to all, against petgraph and pathfinding and on other heaps.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::path::Path;

use listheap_algos::petgraph::algo::{self, Measure};
use listheap_algos::petgraph::graph::{DiGraph, NodeIndex};
use listheap_algos::petgraph::visit::{EdgeFiltered, EdgeRef};
use listheap_algos::{Cost, FlatGraph, SearchError, ShortestPaths, dijkstra, dijkstra_with};
use listheap_dimacs::GraphFile;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::handles::Job;
use crate::keyed::Keyed;
use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Row, Setup, Track};

pub(super) type Graph = DiGraph<(), u32>;

pub(super) const MS: f64 = 1e6;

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
    let file = File::open(data.join("graphs/USA-road-d.NY.gr.gz")).expect("New York's file");
    GraphFile::read(file)
        .and_then(|file| file.to_directed())
        .expect("New York's graph")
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

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    let make = || random_graph(setup.size(2_000_000), setup.seed);
    let random = Course::new("random", &make, setup);
    random.on_graph::<u64>("", 3.0, track);
    random.on_every_flat_graph(8.0, track);
    random.on_other_heaps(track);
    drop(random);

    let Some(data) = &setup.data else { return };
    let make = || new_york(data);
    let roads = Course::new("New York", &make, setup);
    roads.on_graph::<u64>("", 2.3, track);
    roads.on_graph::<u32>(", `u32`", 2.3, track);
    roads.on_graph::<f64>(", `f64`", 2.3, track);
    roads.on_every_flat_graph(3.5, track);
    roads.filtered(track);
    roads.on_other_heaps(track);
}

/// A graph, made when a row first needs it, and the node to start from.
struct Course<'a> {
    name: &'a str,
    graph: LazyCell<Graph, &'a dyn Fn() -> Graph>,
    seed: u64,
}

impl<'a> Course<'a> {
    fn new(name: &'a str, make: &'a dyn Fn() -> Graph, setup: &Setup) -> Self {
        Self {
            name,
            graph: LazyCell::new(make),
            seed: setup.seed,
        }
    }

    fn open(&self) -> (&Graph, NodeIndex) {
        let start = (self.seed as usize).wrapping_mul(7919) % self.graph.node_count();
        (&self.graph, NodeIndex::new(start))
    }

    fn petgraph<K: Length>(&self) -> Contender<'_> {
        let (graph, start) = self.open();
        let search = move || algo::dijkstra(graph, start, None, cost::<K>);
        let lap = move || Lap::timed(search, |found| total(found.into_values()));
        Contender::new("petgraph", Peer, lap)
    }

    fn on_graph<K: Length>(&self, suffix: &str, target: f64, track: &mut dyn Track) {
        let row = Row::new("dijkstra", format!("`Graph`: {}{suffix}", self.name)).target(target);
        if !track.wants(&row) {
            return;
        }
        let (graph, start) = self.open();
        let ours = || Lap::timed(|| dijkstra(graph, start, None, cost::<K>), checksum);
        let pathfinding = || {
            let arcs =
                |&node: &NodeIndex| graph.edges(node).map(|edge| (edge.target(), cost(edge)));
            let search = || pathfinding::prelude::dijkstra_all(&start, arcs);
            Lap::timed(search, |found| {
                total::<u64>(found.values().map(|label| label.1))
            })
        };
        let mut contenders = vec![
            Contender::new("listheap", Subject, ours),
            self.petgraph::<K>(),
        ];
        if suffix.is_empty() {
            contenders.push(Contender::new("pathfinding", Aside, pathfinding));
        }
        track.race(row, MS, contenders);
    }

    fn on_every_flat_graph(&self, target: f64, track: &mut dyn Track) {
        self.on_flat_graph::<u64>("", target, track);
        self.on_flat_graph::<u32>(", `u32`", target, track);
        self.on_flat_graph::<f64>(", `f64`", target, track);
    }

    fn on_flat_graph<K: Length>(&self, suffix: &str, target: f64, track: &mut dyn Track) {
        let row =
            Row::new("dijkstra", format!("`FlatGraph`: {}{suffix}", self.name)).target(target);
        if track.wants(&row) {
            let (graph, start) = self.open();
            let flat = flatten::<K>(graph);
            let ours = || Lap::timed(|| flat.dijkstra(start, None), checksum);
            let ours = Contender::new("listheap", Subject, ours);
            track.race(row, MS, vec![ours, self.petgraph::<K>()]);
        }
    }

    fn filtered(&self, track: &mut dyn Track) {
        let row = Row::new(
            "dijkstra",
            format!("`Graph`: {}, `EdgeFiltered`", self.name),
        )
        .target(1.0);
        if !track.wants(&row) {
            return;
        }
        let (graph, start) = self.open();
        let open = EdgeFiltered::from_fn(graph, |edge| edge.id().index() % 50 > 0);
        let ours = || Lap::timed(|| dijkstra(&open, start, None, cost::<u64>), checksum);
        let petgraph = || {
            let search = || algo::dijkstra(&open, start, None, cost::<u64>);
            Lap::timed(search, |found| total(found.into_values()))
        };
        let ours = Contender::new("listheap", Subject, ours);
        track.race(
            row,
            MS,
            vec![ours, Contender::new("petgraph", Peer, petgraph)],
        );
    }

    /// With the layout held fixed, so that a lead is the heap's. That includes the look-ahead,
    /// which only a heap that knows its next items allows.
    fn on_other_heaps(&self, track: &mut dyn Track) {
        let textbook = LazyCell::new(|| {
            let (graph, start) = self.open();
            TextbookSearch::new(graph, start)
        });
        let row = Row::new("flat", format!("{}, `Graph`", self.name)).target(1.0);
        if track.wants(&row) {
            let (graph, start) = self.open();
            let on_ours = || Lap::timed(|| dijkstra(graph, start, None, cost::<u64>), checksum);
            let search = || dijkstra_with(BinaryHeap::new(), graph, start, None, cost::<u64>);
            let contenders = vec![
                Contender::new("on ArrayListHeap", Subject, on_ours),
                Contender::new("on std's heap", Peer, || Lap::timed(search, checksum)),
            ];
            track.race(row, MS, contenders);
        }
        let row = Row::new("flat", format!("{}, `FlatGraph`", self.name)).target(1.0);
        if track.wants(&row) {
            self.flat_on_other_heaps(row, &textbook, track);
        }
        let row = Row::new("decrease-key", format!("`ListHeap`: {}", self.name)).target(1.0);
        if track.wants(&row) {
            track.race(row, MS, textbook.against_peers());
        }
        let row = Row::new("decrease-key", format!("`LazyListHeap`: {}", self.name)).target(1.3);
        if track.wants(&row) {
            track.race(row, MS, textbook.lazy_against_peers());
        }
        let row = Row::new("paper", "random Dijkstra");
        if self.name == "random" && track.wants(&row) {
            track.race(row, MS, textbook.as_in_the_paper());
        }
    }

    fn flat_on_other_heaps(&self, row: Row, textbook: &TextbookSearch, track: &mut dyn Track) {
        let (graph, start) = self.open();
        let flat = flatten::<u64>(graph);
        let on_ours = || Lap::timed(|| flat.dijkstra(start, None), checksum);
        let on_std_heap = || {
            let mut searcher = flat.searcher().with_heap(BinaryHeap::new());
            searcher.start([start])?.settle_all()?;
            Ok::<_, SearchError<_>>(searcher.into_paths())
        };
        let by_hand = || {
            let digest = |labels: Vec<(u64, _)>| total(labels.iter().map(|label| label.0));
            Lap::timed(|| textbook.labels_by_pushing_again(), digest)
        };
        let build = || {
            Lap::timed(
                || flatten::<u64>(graph),
                |flat| checksum(flat.dijkstra(start, None)),
            )
        };
        let contenders = vec![
            Contender::new("on ArrayListHeap", Subject, on_ours),
            Contender::new("on std's heap", Peer, || Lap::timed(on_std_heap, checksum)),
            Contender::new("by hand on std's heap", Peer, by_hand),
            Contender::new("building it", Aside, build),
        ];
        track.race(row, MS, contenders);
    }
}

/// The textbook search on plain arrays, so that every heap with handles runs the very same code.
struct TextbookSearch {
    offsets: Vec<u32>,
    arcs: Vec<(u32, u32)>,
    start: u32,
}

impl TextbookSearch {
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

    fn arcs(&self, node: u32) -> &[(u32, u32)] {
        let (first, end) = (self.offsets[node as usize], self.offsets[node as usize + 1]);
        &self.arcs[first as usize..end as usize]
    }

    /// As it is written by hand on std's heap: a node is pushed again when its distance improves.
    #[inline(never)]
    fn labels_by_pushing_again(&self) -> Vec<(u64, u32)> {
        let mut labels = vec![(u64::MAX, 0); self.offsets.len() - 1];
        labels[self.start as usize] = (0, self.start);
        let mut heap = BinaryHeap::from([Reverse((0, self.start))]);
        while let Some(Reverse((distance, node))) = heap.pop() {
            if distance > labels[node as usize].0 {
                continue;
            }
            for &(next, weight) in self.arcs(node) {
                let new = distance + u64::from(weight);
                if new < labels[next as usize].0 {
                    labels[next as usize] = (new, node);
                    heap.push(Reverse((new, next)));
                }
            }
        }
        labels
    }

    #[inline(never)]
    fn distances<H: Keyed>(&self) -> Vec<u64> {
        let mut distances = vec![u64::MAX; self.offsets.len() - 1];
        let mut heap = H::new(distances.len());
        distances[self.start as usize] = 0;
        heap.insert(self.start, 0);
        while let Some((node, distance)) = heap.pop() {
            for &(next, weight) in self.arcs(node) {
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

impl Job for TextbookSearch {
    fn lap<H: Keyed>(&self) -> Lap {
        Lap::timed(
            || self.distances::<H>(),
            |all| all.into_iter().fold(0, u64::wrapping_add),
        )
    }
}
