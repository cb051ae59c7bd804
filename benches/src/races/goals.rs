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

use super::graphs::{Graph, Length, MS, checksum, cost, flatten, new_york, random_graph, total};
use super::grids::Grid;
use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Role, Row, Setup, Track};

const US: f64 = 1e3;
const QUERIES: usize = 100;

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    let row = Row::new("short", "random");
    if track.wants(&row) {
        on_a_searcher(row, &random_graph(setup.size(2_000_000), setup.seed), track);
    }
    if let Some(data) = &setup.data {
        let roads = LazyCell::new(|| new_york(data));
        let row = Row::new("short", "New York");
        if track.wants(&row) {
            on_a_searcher(row, &roads, track);
        }
        for (nth, name) in [(10, "10th"), (100, "100th"), (1000, "1,000th")] {
            let row = near(format!("New York, to the {name} nearest"));
            if track.wants(&row) {
                single_calls(row, &*roads, nth, track);
            }
        }
    }
    let side = setup.size(90_000).isqrt();
    let row = near("`GraphMap` of 90,000, to the 100th nearest");
    if track.wants(&row) {
        let map: DiGraphMap<_, _> = Grid::new(side, 9, 0, setup.seed).arcs().collect();
        single_calls(row, &map, 100, track);
    }
    small_graphs::<u32>("100 nodes, to all, `u32`", setup, track);
    small_graphs::<f64>("100 nodes, to all, `f64`", setup, track);

    let side = setup.size(1_000_000).isqrt();
    for (name, max_cost, walls) in [("open", 1, 0), ("10% walls", 1, 10), ("costs 1 to 9", 9, 0)] {
        let grid = || Grid::new(side, max_cost, walls, setup.seed);
        across::<u32>(&format!("1000² grid, {name}"), &grid, track);
        across::<f64>(&format!("1000² grid, {name}, `f64`"), &grid, track);
    }
    filter_calls(setup, track);
}

fn near(name: impl ToString) -> Row {
    Row::new("near", name).target(1.0)
}

/// Starts from all over `graph`, each with its `nth` nearest node.
fn queries<G>(graph: G, nth: usize) -> Vec<(G::NodeId, G::NodeId)>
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
    let starts = graph
        .node_identifiers()
        .step_by(graph.node_bound().div_ceil(QUERIES));
    starts.filter_map(query).collect()
}

fn answering<'a, N: Copy>(
    name: &'static str,
    role: Role,
    queries: &'a [(N, N)],
    mut distance: impl FnMut(N, N) -> Option<u64> + 'a,
) -> Contender<'a> {
    let mut sum = move || {
        total(
            queries
                .iter()
                .filter_map(|&(start, goal)| distance(start, goal)),
        )
    };
    Contender::new(name, role, move || Lap::timed(&mut sum, |sum| sum))
}

fn on_a_searcher(row: Row, graph: &Graph, track: &mut dyn Track) {
    let (queries, flat) = (queries(graph, 100), flatten(graph));
    let mut on_flat = flat.searcher();
    let mut on_graph = Searcher::new(graph, cost).expect("the graph is small enough");
    let contenders = vec![
        answering("Searcher on FlatGraph", Subject, &queries, |a, b| {
            on_flat.start([a]).ok()?.settle_to(b).ok()?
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
    track.race(row, US * queries.len() as f64, contenders);
}

fn single_calls<G>(row: Row, graph: G, nth: usize, track: &mut dyn Track)
where
    G: IntoEdges<EdgeWeight = u32, NodeId: Eq + Hash>,
    G: IntoNodeIdentifiers + NodeIndexable + Visitable,
{
    let queries = queries(graph, nth);
    let contenders = vec![
        answering("listheap", Subject, &queries, |a, b| {
            dijkstra(graph, a, Some(b), cost).ok()?.distance(b)
        }),
        answering("petgraph", Peer, &queries, |a, b| {
            algo::dijkstra(graph, a, Some(b), cost).get(&b).copied()
        }),
    ];
    track.race(row, US * queries.len() as f64, contenders);
}

/// Many graphs, so that the processor cannot learn one search's branches.
fn small_graphs<K: Length>(name: &str, setup: &Setup, track: &mut dyn Track) {
    let row = near(name);
    if !track.wants(&row) {
        return;
    }
    let graphs = Vec::from_iter((0..QUERIES as u64).map(|at| random_graph(100, setup.seed + at)));
    let start = NodeIndex::new(0);
    let on_each = |name, role, search: fn(&Graph, NodeIndex) -> u64| {
        let graphs = &graphs;
        let sum = move || total(graphs.iter().map(|graph| search(black_box(graph), start)));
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
    track.race(row, US * graphs.len() as f64, contenders);
}

/// A* from corner to corner: its time, and the nodes that it expands.
fn across<K: Length>(name: &str, grid: &dyn Fn() -> Grid, track: &mut dyn Track) {
    let timed = Row::new("astar", format!("A*, {name}")).target(1.0);
    let counted = Row::new("effort", format!("A*, {name}: nodes expanded")).target(1.0);
    if !track.wants(&timed) && !track.wants(&counted) {
        return;
    }
    let grid = grid();
    let (graph, goal) = (grid.to_graph(), grid.node(grid.far_corner()));
    let (start, expanded) = (NodeIndex::new(0), Cell::new(0));
    let is_goal = |node| {
        expanded.update(|count| count + 1);
        node == goal
    };
    let estimate = |node| K::from(grid.estimate(grid.cell(node)));
    let ours = || {
        let search = || astar(&graph, start, is_goal, cost, estimate);
        Lap::timed(search, |path| {
            total(path.into_iter().flatten().map(|path| path.distance))
        })
    };
    let petgraph = || {
        let search = || algo::astar(&graph, start, is_goal, cost, estimate);
        Lap::timed(search, |path| total(path.into_iter().map(|path| path.0)))
    };
    if track.wants(&timed) {
        let ours = Contender::new("listheap", Subject, ours);
        track.race(
            timed,
            MS,
            vec![ours, Contender::new("petgraph", Peer, petgraph)],
        );
    }
    if track.wants(&counted) {
        track.race(counted, 1.0, counting(&expanded, ours, petgraph));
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
