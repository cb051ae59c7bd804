//! Searches that stop at a goal, or cannot reach it.

use std::collections::BinaryHeap;

use listheap_algos::petgraph::graph::{DiGraph, NodeIndex};
use listheap_algos::*;
use proptest::prelude::*;

use crate::{Edge, config, graph_of, n, weight};

const NODES: u32 = 900;

fn edges() -> impl Strategy<Value = Vec<Edge<u16>>> {
    // With the greatest costs, long routes overflow.
    let most = prop::sample::select(&[1, 9, 500, 16_000u16][..]);
    most.prop_flat_map(|most| prop::collection::vec((0..NODES, 0..NODES, 0..=most), 2500))
}

fn sorted(paths: &ShortestPaths<NodeIndex, u16>) -> Vec<(NodeIndex, u16)> {
    let mut all = Vec::from_iter(paths);
    all.sort_unstable();
    assert_eq!(all.len(), paths.len());
    all
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_far_goal_looks_as_it_does_on_a_heap(
        edges in edges(),
        goals in prop::collection::vec(0..NODES, 3),
        limit in prop::option::of(0..2000u16),
    ) {
        let graph: DiGraph<_, _> = graph_of(NODES, &edges);
        let flat = FlatGraph::new(&graph, weight).unwrap();
        let (mut searcher, mut heap) = (flat.searcher(), flat.searcher().with_heap(BinaryHeap::new()));
        for goal in goals.iter().copied().map(n) {
            let distance = |paths: ShortestPaths<_, _>| paths.distance(goal);
            let expected = dijkstra(&graph, n(0), Some(goal), weight).map(distance);
            assert_eq!(flat.dijkstra(n(0), Some(goal)).map(distance), expected);
        }

        searcher.start([n(0), n(1)]).unwrap();
        heap.start([n(0), n(1)]).unwrap();
        if let Some(limit) = limit {
            searcher.within(limit).unwrap();
            heap.within(limit).unwrap();
        }
        let mut farthest = 0;
        for goal in goals.into_iter().map(n) {
            let found = searcher.settle_to(goal);
            assert_eq!(found, heap.settle_to(goal));
            farthest = farthest.max(found.ok().flatten().unwrap_or(u16::MAX));
            assert!(searcher.paths().values().all(|distance| distance <= farthest));
        }

        let mut last = searcher.paths().values().max();
        while let Ok(Some((node, distance))) = searcher.settle_until(|_| true) {
            assert!(last.replace(distance) <= Some(distance));
            let paths = searcher.paths();
            assert!(paths.predecessor(node).is_none_or(|before| paths.contains_key(&before)));
        }
        heap.visits().for_each(drop);
        assert_eq!(sorted(searcher.paths()), sorted(heap.paths()));
    }
}

#[test]
fn an_unreachable_goal_gives_the_nearest_node_if_asked() {
    let graph: DiGraph<_, _> = graph_of(5, &[(0, 1, 1u8), (1, 2, 1), (0, 3, 1)]);
    let search = |goal, limits| {
        let estimate = |node: NodeIndex| [3, 2, 1, 2, 0][node.index()];
        match astar_within(
            &graph,
            [n(0)],
            |node| node == n(goal),
            weight,
            estimate,
            limits,
        )
        .unwrap()
        {
            SearchOutcome::GaveUp { limit, partial, .. } => Err((limit, partial.unwrap().distance)),
            outcome => Ok(outcome.found().map(|path| path.distance)),
        }
    };
    let nearest = SearchLimits::new().nearest_if_unreachable();
    assert_eq!(search(4, SearchLimits::new()), Ok(None));
    assert_eq!(search(4, nearest), Err((LimitReached::Unreachable, 2)));
    assert_eq!(
        search(4, nearest.max_nodes(1)),
        Err((LimitReached::Nodes, 1))
    );
    assert_eq!(search(2, nearest), Ok(Some(2)));
}

#[test]
fn an_overflow_past_the_goal_is_no_error() {
    let graph: DiGraph<_, _> = graph_of(3, &[(0, 1, (1u8, 200u8)), (1, 2, (1, 200))]);
    let flat = FlatGraph::new(&graph, weight).unwrap();
    assert_eq!(flat.dijkstra(n(0), Some(n(1))).unwrap()[&n(1)], (1, 200));
}
