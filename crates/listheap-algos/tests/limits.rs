//! Searches that may give up, several starts, and what a search can tell of each node.

use std::cell::Cell;
use std::sync::Arc;

use listheap_algos::petgraph::Direction::{self, Incoming, Outgoing};
use listheap_algos::petgraph::algo;
use listheap_algos::petgraph::graph::{DiGraph, NodeIndex, node_index as n};
use listheap_algos::petgraph::visit::{EdgeRef, Reversed};
use listheap_algos::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Graph = DiGraph<(), u32>;
type Outcome = SearchOutcome<NodeIndex, u32>;

const NODES: u32 = 20;

fn graphs() -> impl Strategy<Value = Graph> {
    let arcs = prop::collection::vec((0..NODES, 0..NODES, 0..20u32), 0..70);
    // Spare nodes make one call start sparse.
    (arcs, prop::sample::select(&[0, 700][..])).prop_map(|(arcs, spare)| {
        let mut graph = Graph::new();
        (0..NODES + spare).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(arcs);
        graph
    })
}

fn cost(edge: impl EdgeRef<Weight = u32>) -> u32 {
    *edge.weight()
}

fn neighbours(graph: &Graph, node: NodeIndex, direction: Direction) -> Vec<(NodeIndex, u32)> {
    let far = |edge: &petgraph::graph::EdgeReference<u32>| match direction {
        Outgoing => edge.target(),
        Incoming => edge.source(),
    };
    let edges = graph.edges_directed(node, direction);
    edges.map(|edge| (far(&edge), cost(edge))).collect()
}

/// `shortest` is the true distance from `starts` to node 0.
fn check(
    outcome: &Outcome,
    (graph, starts): (&Graph, &[NodeIndex]),
    shortest: Option<u32>,
    (max_cost, max_nodes): (u32, usize),
) {
    let check_path = |path: &Path<_, _>| {
        let edges = edges_along(graph, &path.nodes, cost).unwrap();
        assert_eq!(edges.into_iter().map(cost).sum::<u32>(), path.distance);
        assert!(starts.contains(&path.nodes[0]) && path.distance <= max_cost);
    };
    match outcome {
        SearchOutcome::Found(path) => {
            check_path(path);
            assert_eq!(
                (Some(path.distance), path.nodes.last()),
                (shortest, Some(&n(0)))
            );
        }
        SearchOutcome::NoPath => assert_eq!(shortest, None),
        SearchOutcome::GaveUp { limit, partial, .. } => {
            partial.iter().for_each(check_path);
            match limit {
                LimitReached::Cost => {
                    assert!(max_cost < 1000 && shortest.is_none_or(|far| far > max_cost))
                }
                _ => assert!(max_nodes < 1000),
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1968),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_outcome_is_true(
        graph in graphs(),
        max_cost in prop_oneof![0..40u32, Just(1000)],
        max_nodes in prop_oneof![0..15usize, Just(1000)],
        optimism in prop::collection::vec(0..3u32, NODES as usize),
    ) {
        let (limits, starts) = (SearchLimits::new().max_cost(max_cost).max_nodes(max_nodes), [n(1), n(2)]);
        let to_goal = algo::dijkstra(Reversed(&graph), n(0), None, cost);
        // Admissible, and far from consistent.
        let estimate = |node: NodeIndex| to_goal.get(&node).unwrap_or(&9) * optimism[node.index()] / 2;
        let is_goal = |node| node == n(0);
        let mut searcher = FlatGraph::new(&graph, cost).unwrap().into_searcher();
        let expanded = Cell::new(0);
        let counted = |node, direction| {
            expanded.update(|count| count + 1);
            neighbours(&graph, node, direction)
        };
        let (successors, predecessors) = (|&node: &_| counted(node, Outgoing), |&node: &_| counted(node, Incoming));

        let shortest = starts.iter().filter_map(|start| to_goal.get(start).copied()).min();
        for outcome in [
            astar_within(&graph, starts, is_goal, cost, estimate, limits),
            searcher.graph().astar_within(starts, is_goal, estimate, limits),
            searcher.astar_within(starts, is_goal, estimate, limits),
            implicit::astar_within(starts, successors, |&node| estimate(node), |&node| is_goal(node), limits),
        ] {
            let outcome = outcome.unwrap();
            assert!(!matches!(outcome, SearchOutcome::GaveUp { partial: None, .. }));
            check(&outcome, (&graph, &starts), shortest, (max_cost, max_nodes));
        }
        assert!(expanded.take() <= max_nodes);

        for outcome in [
            bidirectional_dijkstra_within(&graph, n(1), n(0), cost, limits),
            searcher.graph().bidirectional_dijkstra_within(n(1), n(0), limits),
            searcher.bidirectional_dijkstra_within(n(1), n(0), limits),
            implicit::bidirectional_dijkstra_within(&n(1), &n(0), successors, predecessors, limits),
        ] {
            check(&outcome.unwrap(), (&graph, &[n(1)]), to_goal.get(&n(1)).copied(), (max_cost, max_nodes));
        }
        assert!(expanded.take() <= max_nodes);
    }

    #[test]
    fn a_source_is_where_the_path_begins(graph in graphs()) {
        let mut searcher = Arc::new(FlatGraph::new(&graph, cost).unwrap()).shared_searcher();
        for starts in [[0, 1, 2], [3, 4, 0]].map(|starts| starts.map(n)) {
            searcher.start(starts).unwrap();
            for limit in [8, 1000] {
                let paths = searcher.within(limit).unwrap().settle_all().unwrap();
                for node in (0..NODES).map(NodeIndex::from) {
                    assert_eq!(paths.source_of(node), paths.path_to(node).map(|path| path[0]));
                }
            }

            let mut visits = implicit::visits_from(starts, |&node| neighbours(&graph, node, Outgoing));
            assert_eq!(visits.by_ref().count(), searcher.paths().len());
            for node in (0..NODES).map(NodeIndex::from) {
                assert_eq!(visits.distance(&node), searcher.paths().distance(node));
                let path = visits.path_to(&node).unwrap_or_default();
                assert_eq!(visits.predecessor(&node), path.iter().rev().nth(1));
            }
        }
    }
}

/// Along a line without end, from 0 towards 10.
fn along_a_line(limits: SearchLimits<f64>) -> Result<SearchOutcome<i32, f64>, SearchError<i32>> {
    let steps = |&x: &i32| [(x - 1, 1.0), (x + 1, 1.0)];
    let estimate = |&x: &i32| f64::from((10 - x).abs()) / 2.0;
    implicit::astar_within([0], steps, estimate, |&x| x == 10, limits)
}

#[test]
fn a_partial_path_ends_nearest_the_goal() {
    let end = |limits| match along_a_line(limits).unwrap() {
        SearchOutcome::GaveUp { limit, partial, .. } => {
            Err((limit, partial.map(|path| path.distance)))
        }
        outcome => Ok(outcome.found().unwrap().distance),
    };
    let none = SearchLimits::new();
    assert_eq!(end(none.max_cost(10.0)), Ok(10.0));
    assert_eq!(end(none.max_cost(f64::INFINITY)), Ok(10.0));
    assert_eq!(
        end(none.max_cost(9.0)),
        Err((LimitReached::Cost, Some(8.0)))
    );
    assert_eq!(
        end(none.max_cost(1.0)),
        Err((LimitReached::Cost, Some(0.0)))
    );
    assert_eq!(end(none.max_cost(-1.0)), Err((LimitReached::Cost, None)));
    assert_eq!(
        end(none.max_nodes(0)),
        Err((LimitReached::Nodes, Some(0.0)))
    );
    assert_eq!(
        end(none.max_nodes(2)),
        Err((LimitReached::Nodes, Some(2.0)))
    );
    assert_eq!(
        along_a_line(none.max_cost(f64::NAN)),
        Err(SearchError::InvalidLimit)
    );
}

#[test]
fn a_partial_path_stops_at_a_reopened_node() {
    // The estimate for 2 holds it back until 3 has been reached through the long edge to 1.
    let graph = Graph::from_edges([(0, 1, 5), (0, 2, 1), (2, 1, 1), (1, 3, 9), (3, 4, 9)]);
    let estimate = |node: NodeIndex| [3, 2, 8, 1, 0][node.index()];
    let limits = SearchLimits::new().max_nodes(3);
    let outcome = astar_within(&graph, [n(0)], |node| node == n(4), cost, estimate, limits);
    let Ok(SearchOutcome::GaveUp {
        partial: Some(path),
        ..
    }) = outcome
    else {
        panic!("{outcome:?}")
    };
    assert_eq!((path.distance, path.nodes), (2, vec![n(0), n(2), n(1)]));
}

#[test]
fn a_limit_that_cuts_nothing_off_proves_that_there_is_no_path() {
    // The long edge to 1 is past the limit, but 1 is reached all the same.
    let graph = Graph::from_edges([(0, 1, 99), (0, 2, 1), (2, 1, 1), (3, 0, 1)]);
    let limits = SearchLimits::new().max_cost(5).max_nodes(3);
    let guided = |starts: &[usize]| {
        astar_within(
            &graph,
            starts.iter().copied().map(n),
            |node| node == n(3),
            cost,
            |_| 0,
            limits,
        )
    };
    assert_eq!(guided(&[0]), Ok(SearchOutcome::NoPath));
    assert_eq!(guided(&[]), Ok(SearchOutcome::NoPath));
    assert_eq!(guided(&[0, 9]), Err(SearchError::UnknownNode(n(9))));
    let both_ways = bidirectional_dijkstra_within(&graph, n(0), n(3), cost, limits);
    assert_eq!(both_ways, Ok(SearchOutcome::NoPath));
}

#[test]
fn an_overflow_is_past_any_cost_limit() {
    let (up, down) = (|&x: &u8| [(x + 1, 200u8)], |&x: &u8| [(x - 1, 200u8)]);
    let limits = SearchLimits::new().max_cost(u8::MAX);
    for outcome in [
        implicit::astar_within([0], up, |_| 0, |&x| x == 9, limits),
        implicit::bidirectional_dijkstra_within(&0, &9, up, down, limits),
    ] {
        assert!(matches!(
            outcome,
            Ok(SearchOutcome::GaveUp {
                limit: LimitReached::Cost,
                ..
            })
        ));
    }
}

#[test]
fn a_bad_step_back_names_its_edge() {
    let (up, down) = (|&x: &u8| [(x + 1, 1)], |&x: &u8| [(x - 1, -1)]);
    let outcome = implicit::bidirectional_dijkstra_within(&0, &9, up, down, SearchLimits::new());
    assert_eq!(outcome, Err(SearchError::InvalidCost { from: 8, to: 9 }));
}

/// Walking each path anew would take five billion steps.
#[test]
fn the_sources_of_a_long_line_come_at_once() {
    let graph = Graph::from_edges((0..100_000).map(|node| (node, node + 1, 1)));
    let paths = dijkstra(&graph, n(0), None, cost).unwrap();
    assert!((graph.node_indices().rev()).all(|node| paths.source_of(node) == Some(n(0))));
}
