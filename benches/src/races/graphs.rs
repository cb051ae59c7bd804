//! Shortest paths from one node to all, against petgraph and pathfinding and on other heaps.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use listheap_algos::petgraph::algo;
use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::petgraph::visit::{EdgeFiltered, EdgeRef};
use listheap_algos::{SearchError, ShortestPaths, dijkstra, dijkstra_with};

use super::graph_inputs::{Graph, Length, MS, NODES_IN_A_LAP};
use super::graph_inputs::{checksum, cost, flatten, new_york, random_graph, road_map, total};
use super::grids::grid_of_arcs;
use super::handles::Job;
use crate::keyed::Keyed;
use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Role, Row, Setup, Track};

type Found<K> = Result<ShortestPaths<NodeIndex, K>, SearchError<NodeIndex>>;

const OURS: (&str, Role) = ("listheap", Subject);

/// The share of a target for `u32` costs that `u64` and `f64` aim for.
const WIDE_SHARE: f64 = 0.85;

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    let make = || random_graph(setup.size(2_000_000), setup.seed);
    let random = Course::new("random", &make, setup);
    random.on_graph::<u64>("", 3.0, track);
    random.on_every_flat_graph([8.0; 2], track);
    random.on_other_heaps(track);
    drop(random);

    let make = || random_graph(setup.size(1_000_000), setup.seed);
    Course::new("random, 1M nodes", &make, setup).by_cost_type(8.4, track);
    let side = setup.size(700 * 700).isqrt();
    for (name, max_cost) in [
        ("700² grid, costs to 9", 9),
        ("700² grid, costs to 3,000", 3000),
    ] {
        let make = || grid_of_arcs(side, max_cost, setup.seed);
        Course::new(name, &make, setup).by_cost_type(4.5, track);
    }

    let Some(data) = &setup.data else { return };
    let make = || new_york(data);
    let roads = Course::new("New York", &make, setup);
    roads.on_graph::<u64>("", 2.3, track);
    roads.on_graph::<u32>(", `u32`", 2.3, track);
    roads.on_graph::<f64>(", `f64`", 2.3, track);
    roads.on_every_flat_graph([4.5, WIDE_SHARE * 4.5], track);
    roads.built_for_one_search(track);
    roads.filtered(track);
    roads.on_other_heaps(track);
    drop(roads);

    for (name, file, target) in [
        ("New York, times", "USA-road-t.NY.gr.gz", 4.5),
        ("Bremen", "bremen_dist.gr", 3.5),
        ("Rome", "rome99.gr", 3.5),
    ] {
        let make = || road_map(data, file);
        Course::new(name, &make, setup).by_cost_type(target, track);
    }
}

/// A graph, made when a row first needs it, and the nodes to start from.
struct Course<'a> {
    name: &'a str,
    graph: LazyCell<Graph, &'a dyn Fn() -> Graph>,
    seed: u64,
    nodes_in_a_lap: usize,
}

impl<'a> Course<'a> {
    fn new(name: &'a str, make: &'a dyn Fn() -> Graph, setup: &Setup) -> Self {
        Self {
            name,
            graph: LazyCell::new(make),
            seed: setup.seed,
            nodes_in_a_lap: NODES_IN_A_LAP / setup.shrink,
        }
    }

    /// A different one for each search of a lap.
    fn starts(&self) -> impl ExactSizeIterator<Item = NodeIndex> {
        let (nodes, seed) = (self.graph.node_count(), self.seed as usize);
        let start = move |nth| seed.wrapping_add(nth).wrapping_mul(7919) % nodes;
        (0..(self.nodes_in_a_lap / nodes).max(1))
            .map(start)
            .map(NodeIndex::new)
    }

    fn open(&self) -> (&Graph, NodeIndex) {
        (
            &self.graph,
            self.starts().next().expect("a lap has a search"),
        )
    }

    /// A lap costs what `search` does on average, over the starts.
    fn contender<'b>(
        &'b self,
        (name, role): (&'static str, Role),
        search: impl Fn(NodeIndex) -> Lap + 'b,
    ) -> Contender<'b> {
        Contender::new(name, role, move || {
            let laps = Vec::from_iter(self.starts().map(&search));
            Lap {
                cost: laps.iter().map(|lap| lap.cost).sum::<f64>() / laps.len() as f64,
                answer: laps.iter().map(|lap| lap.answer).fold(0, u64::wrapping_add),
            }
        })
    }

    fn petgraph<K: Length>(&self) -> Contender<'_> {
        let graph = &*self.graph;
        self.contender(("petgraph", Peer), move |start| {
            let search = || algo::dijkstra(graph, start, None, cost::<K>);
            Lap::timed(search, |found| total(found.into_values()))
        })
    }

    fn against_petgraph<K: Length>(
        &self,
        row: Row,
        search: impl Fn(NodeIndex) -> Found<K>,
        track: &mut dyn Track,
    ) {
        let ours = self.contender(OURS, |start| Lap::timed(|| search(start), checksum));
        track.race(row, MS, vec![ours, self.petgraph::<K>()]);
    }

    fn on_graph<K: Length>(&self, suffix: &str, target: f64, track: &mut dyn Track) {
        let row = Row::new("dijkstra", format!("`Graph`: {}{suffix}", self.name)).target(target);
        if !track.wants(&row) {
            return;
        }
        let graph = &*self.graph;
        let ours = |start| Lap::timed(|| dijkstra(graph, start, None, cost::<K>), checksum);
        let pathfinding = |start| {
            let arcs =
                |&node: &NodeIndex| graph.edges(node).map(|edge| (edge.target(), cost(edge)));
            let search = || pathfinding::prelude::dijkstra_all(&start, arcs);
            Lap::timed(search, |found| {
                total::<u64>(found.values().map(|label| label.1))
            })
        };
        let mut contenders = vec![self.contender(OURS, ours), self.petgraph::<K>()];
        if suffix.is_empty() {
            contenders.push(self.contender(("pathfinding", Aside), pathfinding));
        }
        track.race(row, MS, contenders);
    }

    /// `target` is for a `FlatGraph` of `u32` costs.
    fn by_cost_type(&self, target: f64, track: &mut dyn Track) {
        self.on_graph::<u32>(", `u32`", 1.0, track);
        self.on_every_flat_graph([target, WIDE_SHARE * target], track);
    }

    fn on_every_flat_graph(&self, [narrow, wide]: [f64; 2], track: &mut dyn Track) {
        self.on_flat_graph::<u64>("", wide, track);
        self.on_flat_graph::<u32>(", `u32`", narrow, track);
        self.on_flat_graph::<f64>(", `f64`", wide, track);
    }

    fn on_flat_graph<K: Length>(&self, suffix: &str, target: f64, track: &mut dyn Track) {
        let row =
            Row::new("dijkstra", format!("`FlatGraph`: {}{suffix}", self.name)).target(target);
        if track.wants(&row) {
            let flat = flatten::<K>(&self.graph);
            self.against_petgraph(row, |start| flat.dijkstra(start, None), track);
        }
    }

    fn built_for_one_search(&self, track: &mut dyn Track) {
        let name = format!("`FlatGraph`, built for one search: {}, `u32`", self.name);
        let row = Row::new("dijkstra", name).target(3.0);
        if track.wants(&row) {
            let graph = &*self.graph;
            self.against_petgraph(
                row,
                |start| flatten::<u32>(graph).dijkstra(start, None),
                track,
            );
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

    /// With the layout held fixed, so that a speed-up is the heap's. That includes the look-ahead,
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
        let by_delta_stepping = || Lap::timed(|| flat.dijkstra(start, None), checksum);
        // A test for a goal keeps the search on its heap.
        let on_our_heap = || {
            let mut searcher = flat.searcher();
            searcher.start([start])?.settle_until(|_| false)?;
            Ok::<_, SearchError<_>>(searcher.into_paths())
        };
        let on_ours = || Lap::timed(on_our_heap, checksum);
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
            Contender::new("by Δ-stepping", Aside, by_delta_stepping),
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
