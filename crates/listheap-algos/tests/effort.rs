//! What a search spends, beside petgraph's: nodes expanded, calls of closures, and bytes.

use std::cell::Cell;
use std::collections::BinaryHeap;
use std::fmt::Debug;
use std::hash::Hash;
use std::time::Duration;

use listheap_algos::listheap_core::EncListHeap;
use listheap_algos::petgraph::algo;
use listheap_algos::petgraph::csr::Csr;
use listheap_algos::petgraph::graph::{EdgeReference, NodeIndex, UnGraph, node_index as n};
use listheap_algos::petgraph::graphmap::UnGraphMap;
use listheap_algos::petgraph::stable_graph::StableGraph;
use listheap_algos::petgraph::visit::*;
use listheap_algos::*;

/// The edges of a square grid whose cells are numbered row by row.
fn grid_edges(side: u32) -> impl Iterator<Item = (u32, u32, u32)> {
    let across = (0..side * side).filter(move |cell| cell % side > 0);
    let down = (side..side * side).map(move |cell| (cell - side, cell, 1));
    across.map(|cell| (cell - 1, cell, 1)).chain(down)
}

fn grid(side: u32) -> UnGraph<(), u32> {
    UnGraph::from_edges(grid_edges(side))
}

/// Counts the calls that pass through it.
#[derive(Default)]
struct Counter(Cell<usize>);

impl Counter {
    fn count<T>(&self, answer: T) -> T {
        self.0.update(|calls| calls + 1);
        answer
    }

    fn during<R>(&self, work: impl FnOnce() -> R) -> usize {
        self.0.set(0);
        work();
        self.0.get()
    }
}

fn check_astar_goes_straight<K: Cost + Debug>(scale: impl Fn(u32) -> K) {
    const SIDE: u32 = 40;
    let (graph, expanded) = (grid(SIDE), Counter::default());
    let cost = |_| scale(1);
    let flat = FlatGraph::new(&graph, cost).unwrap();
    // From each corner, so that no order of the nodes happens to do the job.
    for start in [0, SIDE - 1, SIDE * (SIDE - 1), SIDE * SIDE - 1] {
        let goal = SIDE * SIDE - 1 - start;
        let is_goal = |node: NodeIndex| expanded.count(node == goal.into());
        let estimate = |node: NodeIndex| {
            let cell = node.index() as u32;
            scale((cell % SIDE).abs_diff(goal % SIDE) + (cell / SIDE).abs_diff(goal / SIDE))
        };
        let check = |path: Result<Option<Path<_, K>>, _>| {
            let path = path.unwrap().unwrap();
            assert_eq!(path.distance, scale(2 * SIDE - 2));
            assert_eq!(expanded.0.take(), path.nodes.len());
        };
        let (start, searcher) = (start.into(), || flat.searcher());
        check(astar(&graph, start, is_goal, cost, estimate));
        check(flat.astar(start, is_goal, estimate));
        check(searcher().astar(start, is_goal, estimate));
        check(
            searcher()
                .with_heap(BinaryHeap::new())
                .astar(start, is_goal, estimate),
        );
        check(
            searcher()
                .with_decrease_key(EncListHeap::new())
                .astar(start, is_goal, estimate),
        );
    }
}

#[test]
fn astar_expands_only_its_path_on_an_open_grid() {
    #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
    struct Metres(u32);

    impl Cost for Metres {
        const ZERO: Self = Metres(0);

        fn checked_add(self, other: Self) -> Option<Self> {
            self.0.checked_add(other.0).map(Metres)
        }
    }

    check_astar_goes_straight(|steps| steps);
    check_astar_goes_straight(|steps| u128::from(steps) << 80);
    check_astar_goes_straight(|steps| steps as f32);
    check_astar_goes_straight(f64::from);
    check_astar_goes_straight(|steps| Duration::from_secs(steps.into()));
    check_astar_goes_straight(|steps| (0u8, steps));
    check_astar_goes_straight(Metres);
}

/// The most bytes that any single search allocates for two steps from `start`.
fn bytes_for_two_steps<G>(graph: G, start: G::NodeId, goal: G::NodeId) -> u64
where
    G: IntoEdges<NodeId: Eq + Hash + Debug> + IntoNodeIdentifiers + NodeIndexable,
{
    let flat = FlatGraph::new(graph, |_| 1).unwrap();
    let to_goal = |paths: Result<ShortestPaths<_, u32>, _>| paths.unwrap().distance(goal);
    let length = |path: Result<Option<Path<_, u32>>, _>| path.unwrap().map(|path| path.distance);
    let searches: [&dyn Fn() -> Option<u32>; 7] = [
        &|| to_goal(dijkstra(graph, start, Some(goal), |_| 1)),
        &|| {
            to_goal(dijkstra_with(
                BinaryHeap::new(),
                graph,
                start,
                Some(goal),
                |_| 1,
            ))
        },
        &|| {
            to_goal(dijkstra_decrease_key(
                EncListHeap::new(),
                graph,
                start,
                Some(goal),
                |_| 1,
            ))
        },
        &|| to_goal(flat.dijkstra(start, Some(goal))),
        &|| length(astar(graph, start, |node| node == goal, |_| 1, |_| 0)),
        &|| length(flat.astar(start, |node| node == goal, |_| 0)),
        &|| {
            all_shortest_paths(graph, start, Some(goal), |_| 1)
                .unwrap()
                .paths()
                .distance(goal)
        },
    ];
    let bytes = |search: &dyn Fn() -> _| {
        allocation_counter::measure(|| assert_eq!(search(), Some(2))).bytes_total
    };
    searches.map(bytes).into_iter().max().unwrap()
}

#[test]
fn a_short_search_allocates_for_what_it_visits() {
    const SIDE: u32 = 150;
    let (graph, start, goal) = (grid(SIDE), 5000, 5002);
    let (a, b) = (start.into(), goal.into());
    let mut stable = StableGraph::from(graph.clone());
    stable.remove_node(n(3));
    let line = Vec::from_iter((0..SIDE * SIDE).map(|node| (node, node + 1, ())));
    let cell = |number| (number % SIDE, number / SIDE);
    let by_cell =
        UnGraphMap::<_, ()>::from_edges(grid_edges(SIDE).map(|(a, b, _)| (cell(a), cell(b))));
    let both_ways = || {
        assert!(
            bidirectional_dijkstra(&graph, a, b, |_| 1)
                .unwrap()
                .is_some()
        )
    };
    for bytes in [
        bytes_for_two_steps(&graph, a, b),
        bytes_for_two_steps(&stable, a, b),
        bytes_for_two_steps(&NodeFiltered::from_fn(&graph, |node| node != n(3)), a, b),
        bytes_for_two_steps(
            &Csr::<(), ()>::from_sorted_edges(&line).unwrap(),
            start,
            goal,
        ),
        bytes_for_two_steps(
            &UnGraphMap::<_, u32>::from_edges(grid_edges(SIDE)),
            start,
            goal,
        ),
        bytes_for_two_steps(&by_cell, cell(start), cell(goal)),
        allocation_counter::measure(both_ways).bytes_total,
    ] {
        assert!(bytes < u64::from(SIDE * SIDE), "{bytes} bytes");
    }
}

#[test]
fn a_filter_runs_no_more_often_than_under_petgraph() {
    // Large enough for the look-ahead.
    let (graph, calls, start) = (grid(256), Counter::default(), n(30_000));
    let some_edges = EdgeFiltered::from_fn(&graph, |edge| calls.count(edge.id().index() % 9 > 0));
    let ours = calls.during(|| dijkstra(&some_edges, start, None, |_| 1).unwrap());
    assert_eq!(
        ours,
        calls.during(|| algo::dijkstra(&some_edges, start, None, |_| 1))
    );

    let some_nodes = NodeFiltered::from_fn(&graph, |node| calls.count(node.index() % 9 > 0));
    let ours = calls.during(|| dijkstra(&some_nodes, start, None, |_| 1).unwrap());
    assert_eq!(
        ours,
        calls.during(|| algo::dijkstra(&some_nodes, start, None, |_| 1))
    );

    // Nor does a near goal make it pass over the nodes.
    let goal = Some(n(30_001));
    assert!(calls.during(|| dijkstra(&some_nodes, start, goal, |_| 1).unwrap()) <= 5 * 5);
}

#[test]
fn an_unsigned_cost_is_asked_for_no_more_often_than_under_petgraph() {
    let (graph, calls, start) = (grid(100), Counter::default(), n(5050));
    // Odd enough that few distances tie.
    let cost = |edge: EdgeReference<u32>| calls.count((edge.id().index() as u64).pow(3) % 99_991);
    for goal in [None, Some(n(5051)), Some(n(5555)), Some(n(0))] {
        assert_eq!(
            calls.during(|| dijkstra(&graph, start, goal, cost).unwrap()),
            calls.during(|| algo::dijkstra(&graph, start, goal, cost)),
        );
    }
}

#[test]
fn the_edges_out_of_the_goal_are_not_read_if_none_can_be_invalid() {
    let edges = (2..1000).map(|leaf| (1, leaf, 1)).chain([(0, 1, 1)]);
    let (star, calls) = (UnGraph::<(), u32>::from_edges(edges), Counter::default());
    let all = EdgeFiltered::from_fn(&star, |_| calls.count(true));
    assert_eq!(
        calls.during(|| dijkstra(&all, n(0), Some(n(1)), |_| 1u32).unwrap()),
        1
    );
}

#[test]
fn astar_runs_no_closure_more_often_than_petgraphs() {
    // Clear of the border, so that every shortest path has as many edges to read.
    let graph = grid(30);
    let [goals, costs, estimates] = [(); 3].map(|()| Counter::default());
    let is_goal = |node| goals.count(node == n(30 * 28 + 28));
    let cost = |_| costs.count(1);
    let steps = |cell: usize| (cell % 30).abs_diff(28) + (cell / 30).abs_diff(28);
    let estimate = |node: NodeIndex| estimates.count(steps(node.index()));
    let counts = || [&goals, &costs, &estimates].map(|counter| counter.0.take());

    algo::astar(&graph, n(31), is_goal, cost, estimate).unwrap();
    let theirs = counts();
    astar(&graph, n(31), is_goal, cost, estimate)
        .unwrap()
        .unwrap();
    let ours = counts();
    assert!(
        (0..3).all(|at| ours[at] <= theirs[at]),
        "{ours:?} against {theirs:?}"
    );
}
