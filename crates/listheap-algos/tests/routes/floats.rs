//! A bidirectional search adds floats in the order that `dijkstra` does.

use std::fmt::Debug;

use listheap_algos::petgraph::graph::DiGraph;
use listheap_algos::*;
use proptest::prelude::*;

use crate::{Edge, config, graph_of, n, weight};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Metres(f64);

impl Cost for Metres {
    const ZERO: Self = Metres(0.0);

    fn checked_add(self, other: Self) -> Option<Self> {
        Some(Metres(self.0 + other.0))
    }
}

/// Checks the search from node 0 to every node, without a limit and with the tightest one.
fn check<K: Cost + Debug>(nodes: u32, edges: &[Edge<K>]) {
    let graph: DiGraph<_, _> = graph_of(nodes, edges);
    let flat = FlatGraph::new(&graph, weight).unwrap();
    let mut searcher = flat.searcher();
    for (goal, distance) in dijkstra(&graph, n(0), None, weight).unwrap() {
        for limits in [SearchLimits::new(), SearchLimits::new().max_cost(distance)] {
            for outcome in [
                bidirectional_dijkstra_within(&graph, n(0), goal, weight, limits),
                searcher.bidirectional_dijkstra_within(n(0), goal, limits),
            ] {
                let path = outcome.unwrap().found().unwrap();
                let edges = edges_along(&graph, &path.nodes, weight).unwrap();
                let sum = edges
                    .into_iter()
                    .map(weight)
                    .try_fold(K::ZERO, K::checked_add);
                assert_eq!((path.distance, sum), (distance, Some(distance)));
            }
        }
    }
}

#[test]
fn a_chain_is_summed_from_its_start() {
    let chain = [(0, 1, 0.3), (1, 2, 0.1), (2, 3, 0.1), (3, 4, 0.1)];
    check(5, &chain);
    check(5, &chain.map(|(from, to, cost)| (from, to, Metres(cost))));

    let graph: DiGraph<_, _> = graph_of(5, &chain);
    let within = |limits| bidirectional_dijkstra_within(&graph, n(0), n(4), weight, limits);
    let found = |limits| within(limits).unwrap().found().map(|path| path.distance);
    assert_eq!(found(SearchLimits::new().max_nodes(4)), Some(0.6));
    assert_eq!(
        found(SearchLimits::new().max_cost(0.6f64.next_down())),
        None
    );
}

proptest! {
    #![proptest_config(config(60))]

    /// Many paths across this grid differ only by rounding.
    #[test]
    fn near_ties_go_as_in_dijkstra(tenths in prop::collection::vec(0..4u8, 72)) {
        let ends = (0..36).flat_map(|at| [(at, at + 1), (at, at + 6)]);
        let grid = Vec::from_iter(ends.zip(tenths));
        check(42, &Vec::from_iter(grid.iter().map(|&((a, b), k)| (a, b, f64::from(k) / 10.0))));
        check(42, &Vec::from_iter(grid.iter().map(|&((a, b), k)| (a, b, (1u8, f32::from(k) / 10.0)))));
    }
}
