//! Searches that stop at a goal, or are short for another reason, against petgraph's.

use std::cell::{Cell, LazyCell};
use std::hash::Hash;
use std::hint::black_box;

use listheap_algos::petgraph::algo;
use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::petgraph::graphmap::DiGraphMap;
use listheap_algos::petgraph::visit::{
    EdgeFiltered, IntoEdges, IntoNodeIdentifiers, NodeIndexable, Visitable,
};
use listheap_algos::{Searcher, astar, dijkstra};

use super::graph_inputs::{Graph, Length, MS, NODES_IN_A_LAP, US};
use super::graph_inputs::{answering, checksum, cost, new_york, random_graph, total};
use super::grids::Grid;
use crate::race::Role::{Peer, Subject};
use crate::race::{Contender, Lap, Row, Setup, Track};

const SMALL_GRAPHS: usize = 100;

/// A* crosses an easy grid by a few thousand nodes, so it does that from this many starts.
const CROSSINGS: usize = 30;

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    if let Some(data) = &setup.data {
        let roads = LazyCell::new(|| new_york(data));
        for (nth, name) in [
            (10, "10th"),
            (100, "100th"),
            (500, "500th"),
            (1000, "1,000th"),
            (5000, "5,000th"),
        ] {
            let row = near(format!("New York, to the {name} nearest"));
            if track.wants(&row) {
                single_calls(row, &*roads, nth, setup, track);
            }
        }
    }
    let side = setup.size(90_000).isqrt();
    let row = near("`GraphMap` of 90,000, to the 100th nearest");
    if track.wants(&row) {
        let map: DiGraphMap<_, _> = Grid::new(side, 9, 0, setup.seed).arcs().collect();
        single_calls(row, &map, 100, setup, track);
    }
    small_graphs::<u32>("100 nodes, to all, `u32`", setup, track);
    small_graphs::<f64>("100 nodes, to all, `f64`", setup, track);

    let side = setup.size(1_000_000).isqrt();
    for (name, max_cost, walls) in [("open", 1, 0), ("10% walls", 1, 10), ("costs 1 to 9", 9, 0)] {
        let grid = || Grid::new(side, max_cost, walls, setup.seed);
        let starts = if max_cost == 1 { CROSSINGS } else { 1 };
        across::<u32>(&format!("1000² grid, {name}"), &grid, starts, track);
        across::<f64>(&format!("1000² grid, {name}, `f64`"), &grid, starts, track);
    }
    filter_calls(setup, track);
}

fn near(name: impl ToString) -> Row {
    Row::new("near", name).target(1.0)
}

/// Starts from all over `graph`, each with its `nth` nearest node.
fn queries<G>(graph: G, nth: usize, setup: &Setup) -> Vec<(G::NodeId, G::NodeId)>
where
    G: IntoEdges<EdgeWeight = u32, NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
{
    let Ok(mut searcher) = Searcher::new(graph, cost::<u64>) else {
        return Vec::new();
    };
    let query = |start| {
        let last = searcher.start([start]).ok()?.visits().take(nth).last()?;
        Some((start, last.ok()?.0))
    };
    let starts = graph.node_identifiers().step_by(
        graph
            .node_bound()
            .div_ceil(setup.size(NODES_IN_A_LAP).div_ceil(nth)),
    );
    starts.filter_map(query).collect()
}

fn single_calls<G>(row: Row, graph: G, nth: usize, setup: &Setup, track: &mut dyn Track)
where
    G: IntoEdges<EdgeWeight = u32, NodeId: Eq + Hash>,
    G: IntoNodeIdentifiers + NodeIndexable + Visitable,
{
    let queries = queries(graph, nth, setup);
    let contenders = vec![
        answering("listheap", Subject, &queries, |a, b| {
            dijkstra(graph, a, Some(b), cost::<u64>).ok()?.distance(b)
        }),
        answering("petgraph", Peer, &queries, |a, b| {
            algo::dijkstra(graph, a, Some(b), cost::<u64>)
                .get(&b)
                .copied()
        }),
    ];
    track.race(row, US * queries.len() as f64, contenders);
}

/// Many graphs and starts, so that the processor cannot learn one search's branches.
fn small_graphs<K: Length>(name: &str, setup: &Setup, track: &mut dyn Track) {
    let row = near(name);
    if !track.wants(&row) {
        return;
    }
    let graphs =
        Vec::from_iter((0..SMALL_GRAPHS as u64).map(|at| random_graph(100, setup.seed + at)));
    let starts = setup.size(NODES_IN_A_LAP).div_ceil(100 * SMALL_GRAPHS);
    let on_each = |name, role, search: fn(&Graph, NodeIndex) -> u64| {
        let graphs = &graphs;
        let from = move |start| {
            graphs
                .iter()
                .map(move |graph| search(black_box(graph), start))
        };
        let sum = move || total((0..starts).map(NodeIndex::new).flat_map(from));
        Contender::new(name, role, move || Lap::timed(sum, |sum| sum))
    };
    let contenders = vec![
        on_each("listheap", Subject, |graph, start| {
            checksum(dijkstra(graph, start, None, cost::<K>))
        }),
        on_each("petgraph", Peer, |graph, start| {
            total(algo::dijkstra(graph, start, None, cost::<K>).into_values())
        }),
    ];
    track.race(row, US * (starts * graphs.len()) as f64, contenders);
}

/// A* to the far corner: its time from `starts` cells along the top, and the nodes that it expands
/// from the first.
fn across<K: Length>(name: &str, grid: &dyn Fn() -> Grid, starts: usize, track: &mut dyn Track) {
    let timed = match starts {
        1 => Row::new("astar", format!("A*, {name}")),
        _ => Row::new("astar", format!("A*, {name}, from many starts")),
    };
    let timed = timed.target(1.0);
    let counted = Row::new("effort", format!("A*, {name}: nodes expanded")).target(1.0);
    if !track.wants(&timed) && !track.wants(&counted) {
        return;
    }
    let grid = grid();
    let (graph, goal) = (grid.to_graph(), grid.node(grid.far_corner()));
    let expanded = Cell::new(0);
    // Within the first third of the top row.
    let start = |nth| NodeIndex::new(nth * grid.far_corner().0 as usize / (3 * CROSSINGS));
    let is_goal = |node| {
        expanded.update(|count| count + 1);
        node == goal
    };
    let estimate = |node| K::from(grid.estimate(grid.cell(node)));
    let ours = |starts| {
        let search = |nth| astar(&graph, start(nth), is_goal, cost, estimate).ok()?;
        let distance = |nth| Some(black_box(search(nth))?.distance);
        Lap::timed(|| total((0..starts).filter_map(distance)), |sum| sum)
    };
    let petgraph = |starts| {
        let search = |nth| algo::astar(&graph, start(nth), is_goal, cost, estimate);
        let distance = |nth| Some(black_box(search(nth))?.0);
        Lap::timed(|| total((0..starts).filter_map(distance)), |sum| sum)
    };
    if track.wants(&timed) {
        let contenders = vec![
            Contender::new("listheap", Subject, || ours(starts)),
            Contender::new("petgraph", Peer, || petgraph(starts)),
        ];
        track.race(timed, MS * starts as f64, contenders);
    }
    if track.wants(&counted) {
        track.race(
            counted,
            1.0,
            counting(&expanded, || ours(1), || petgraph(1)),
        );
    }
}

fn filter_calls(setup: &Setup, track: &mut dyn Track) {
    let row = Row::new(
        "effort",
        "`EdgeFiltered`, 65,536 nodes: calls of the filter",
    )
    .target(1.0);
    if !track.wants(&row) {
        return;
    }
    let graph = random_graph(setup.size(1 << 16), setup.seed);
    let (start, calls) = (NodeIndex::new(0), Cell::new(0));
    let open = EdgeFiltered::from_fn(&graph, |edge| {
        calls.update(|count| count + 1);
        edge.weight() % 10 > 0
    });
    let ours = || Lap::timed(|| dijkstra(&open, start, None, cost::<u64>), checksum);
    let petgraph = || {
        let search = || algo::dijkstra(&open, start, None, cost::<u64>);
        Lap::timed(search, |found| total(found.into_values()))
    };
    track.race(row, 1.0, counting(&calls, ours, petgraph));
}

/// Each is run once, since a count does not vary, and costs what it adds to `counter`.
fn counting(
    counter: &Cell<u32>,
    ours: impl Fn() -> Lap,
    petgraph: impl Fn() -> Lap,
) -> Vec<Contender<'static>> {
    let count = |name, role, run: &dyn Fn() -> Lap| {
        counter.set(0);
        let (answer, cost) = (run().answer, counter.get().into());
        Contender::new(name, role, move || Lap { cost, answer })
    };
    vec![
        count("listheap", Subject, &ours),
        count("petgraph", Peer, &petgraph),
    ]
}
