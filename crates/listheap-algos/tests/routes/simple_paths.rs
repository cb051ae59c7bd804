//! The k shortest paths, against a list of every path.

use std::cell::Cell;

use listheap_algos::petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use listheap_algos::*;
use proptest::prelude::*;

use crate::{Edge, config, graph_of, n, weight};

const NODES: u32 = 7;

/// Adds to `all` every simple path that begins with `path` and ends at `goal`.
fn extend(
    edges: &[Edge<u8>],
    path: (u32, Vec<NodeIndex>),
    goal: NodeIndex,
    all: &mut Vec<(u32, Vec<NodeIndex>)>,
) {
    let last = path.1[path.1.len() - 1];
    if last == goal {
        return all.push(path);
    }
    for next in (0..NODES).map(n).filter(|next| !path.1.contains(next)) {
        let parallel = edges
            .iter()
            .filter(|edge| (n(edge.0), n(edge.1)) == (last, next));
        if let Some(cost) = parallel.map(|edge| u32::from(edge.2)).min() {
            extend(
                edges,
                (path.0 + cost, [&path.1[..], &[next]].concat()),
                goal,
                all,
            );
        }
    }
}

fn edges() -> impl Strategy<Value = Vec<Edge<u8>>> {
    // With the greatest costs, the longer paths overflow.
    let most = prop::sample::select(&[0, 2, 20, 120u8][..]);
    most.prop_flat_map(|most| prop::collection::vec((0..NODES, 0..NODES, 0..=most), 0..40))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn every_path_comes_once_and_in_order(edges in edges(), goal in 0..NODES) {
        let mut expected = Vec::new();
        extend(&edges, (0, vec![n(0)]), n(goal), &mut expected);
        expected.sort();
        let overflowing = expected.split_off(expected.partition_point(|path| path.0 <= 255));

        let graph: DiGraph<_, _> = graph_of(NODES, &edges);
        let flat = FlatGraph::new(&graph, weight).unwrap();
        let Ok(paths) = flat.shortest_simple_paths(n(0), n(goal)) else {
            assert_eq!(expected, []);
            return Ok(());
        };
        let mut paths = Vec::from_iter(paths);
        if !overflowing.is_empty() {
            assert_eq!(paths.pop(), Some(Err(SearchError::Overflow(n(goal)))));
        }
        let paths = paths.into_iter().map(Result::unwrap);
        let mut found = Vec::from_iter(paths.map(|path| (u32::from(path.distance), path.nodes)));
        assert!(found.is_sorted_by_key(|path| path.0));
        found.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn an_unknown_end_is_an_error() {
    let flat = FlatGraph::new(&DiGraph::<(), u8>::from_edges([(0, 1)]), weight).unwrap();
    for (from, to) in [(n(0), n(2)), (n(2), n(0))] {
        assert_eq!(
            flat.shortest_simple_paths(from, to).err(),
            Some(SearchError::UnknownNode(n(2)))
        );
    }
}

thread_local!(static ADDITIONS: Cell<u32> = const { Cell::new(0) });

#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Counted(u32);

impl Cost for Counted {
    const ZERO: Self = Counted(0);

    fn checked_add(self, other: Self) -> Option<Self> {
        ADDITIONS.set(ADDITIONS.get() + 1);
        Some(Counted(self.0 + other.0))
    }
}

#[test]
fn a_goal_with_one_way_in_does_not_send_a_search_over_the_graph() {
    // A street of ten nodes, with the goal at its end, leads off the corner of a grid.
    const SIDE: u32 = 100;
    let (corner, goal) = (10, 0);
    let street = (0..corner).map(|at| (at, at + 1, 1));
    let cells = corner..corner + SIDE * (SIDE - 1);
    let grid = cells.flat_map(|at| [(at, at + 1, 1), (at, at + SIDE, 1)]);
    let graph = UnGraph::<(), u32>::from_edges(street.chain(grid));
    let flat = FlatGraph::new(&graph, |edge| Counted(*edge.weight())).unwrap();

    assert_eq!(
        flat.shortest_simple_paths(n(corner), n(goal))
            .unwrap()
            .count(),
        1
    );
    let paths = flat.shortest_simple_paths(n(corner + 2), n(goal)).unwrap();
    assert!(
        paths
            .take(4)
            .map(|path| path.unwrap().distance.0)
            .eq([12, 14, 14, 14])
    );
    assert!(ADDITIONS.get() < SIDE * SIDE / 2, "{}", ADDITIONS.get());
}
