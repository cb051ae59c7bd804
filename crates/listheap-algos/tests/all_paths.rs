//! All equally short paths, against a search of every simple path.

use listheap_algos::petgraph::graph::{DiGraph, NodeIndex, node_index as n};
use listheap_algos::petgraph::visit::EdgeRef;
use listheap_algos::{FlatGraph, all_shortest_paths};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Graph = DiGraph<(), u32>;
type Paths = Vec<Vec<NodeIndex>>;

const NODES: u32 = 7;

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items
}

fn by_brute_force(graph: &Graph, sources: &[(NodeIndex, u32)], goal: NodeIndex) -> Paths {
    let mut open = Vec::from_iter(sources.iter().map(|&(node, cost)| (cost, vec![node])));
    let mut found = Vec::new();
    while let Some((cost, path)) = open.pop() {
        let last = path[path.len() - 1];
        for edge in graph
            .edges(last)
            .filter(|edge| !path.contains(&edge.target()))
        {
            open.push((cost + edge.weight(), [&path[..], &[edge.target()]].concat()));
        }
        if last == goal {
            found.push((cost, path));
        }
    }
    let least = found.iter().map(|path| path.0).min();
    let mut paths = sorted(
        found
            .into_iter()
            .filter(|path| Some(path.0) == least)
            .map(|path| path.1),
    );
    paths.dedup();
    paths
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1975),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_shortest_path_comes_once(
        arcs in prop::collection::vec((0..NODES, 0..NODES, prop::sample::select(&[0, 0, 1, 2][..])), 0..24),
        head_start in 0..3u32,
        spare in prop::sample::select(&[0, 650, 2000][..]),
    ) {
        let mut graph = Graph::new();
        (0..NODES + spare).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(arcs);
        let flat = FlatGraph::new(&graph, |edge| *edge.weight()).unwrap();
        let (mut searcher, sources) = (flat.searcher(), [(n(0), 0), (n(1), head_start)]);
        for goal in (0..NODES).map(NodeIndex::from) {
            let expected = by_brute_force(&graph, &sources[..1], goal);
            for stop in [None, Some(goal)] {
                let all = all_shortest_paths(&graph, n(0), stop, |edge| *edge.weight()).unwrap();
                assert_eq!(sorted(all.paths_to(goal)), expected);

                let is_tied = |&from: &NodeIndex| {
                    let (before, after) = (all.paths().distance(from), all.paths().distance(goal));
                    let mut edges = graph.edges_connecting(from, goal);
                    edges.any(|edge| before.is_some_and(|before| Some(before + edge.weight()) == after))
                };
                let others = (0..NODES).map(NodeIndex::from).filter(|&from| from != goal && goal != n(0));
                assert_eq!(sorted(all.predecessors(goal)), sorted(others.filter(is_tied)));
            }

            searcher.start_with_costs(sources).unwrap().settle_to(goal).unwrap();
            let all = searcher.all_shortest_paths().unwrap();
            assert_eq!(sorted(all.paths_to(goal)), by_brute_force(&graph, &sources, goal));
        }
    }
}

#[test]
fn paths_are_found_one_at_a_time() {
    // A chain of 100 diamonds has 2¹⁰⁰.
    let diamond = |at| {
        [
            (at, at + 1),
            (at, at + 2),
            (at + 1, at + 3),
            (at + 2, at + 3),
        ]
    };
    let graph = Graph::from_edges((0..300).step_by(3).flat_map(diamond));
    let all = all_shortest_paths(&graph, n(0), None, |_| 1).unwrap();
    let mut paths = sorted(all.paths_to(n(300)).take(50));
    paths.dedup();
    assert_eq!(paths.len(), 50);
    assert!(paths.iter().all(|path| path.len() == 201));
}

#[test]
fn a_free_clique_beside_the_path_is_not_searched_through() {
    // Each of the 38! ways through it leads back to node 1.
    let clique = (1..40).flat_map(|a| (1..40).map(move |b| (a, b, 0)));
    let graph = Graph::from_edges(clique.chain([(0, 1, 5), (1, 40, 5)]));
    let all = all_shortest_paths(&graph, n(0), None, |edge| *edge.weight()).unwrap();
    assert_eq!(sorted(all.paths_to(n(40))), [[n(0), n(1), n(40)]]);
}
