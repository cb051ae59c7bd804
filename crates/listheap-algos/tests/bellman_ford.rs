//! Every search, on random graphs of every petgraph type, against Bellman-Ford.

use std::collections::{BTreeMap, BinaryHeap};
use std::fmt::Debug;
use std::hash::Hash;
use std::time::Duration;

use listheap_algos::listheap_core::{EncListHeap, RunsListHeap};
use listheap_algos::petgraph::csr::Csr;
use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::petgraph::graphmap::GraphMap;
use listheap_algos::petgraph::matrix_graph::MatrixGraph;
use listheap_algos::petgraph::stable_graph::StableGraph;
use listheap_algos::petgraph::visit::*;
use listheap_algos::petgraph::{Directed, EdgeType, Graph, Undirected};
use listheap_algos::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Costs are `u8`, so that many routes overflow and some distances are exactly the maximum.
#[derive(Clone, Debug)]
struct Case {
    /// Whether each node is in the graph. Nodes 0 and 1, the start and the goal, always are.
    present: Vec<bool>,
    arcs: Vec<(usize, usize, u8)>,
    /// The share of its true distance, out of 255, that A* estimates for each node.
    optimism: Vec<u8>,
}

fn cases() -> impl Strategy<Value = Case> {
    (2..40usize, prop::sample::select(&[2u8, 30, 255][..])).prop_flat_map(|(nodes, max_cost)| {
        let arcs = prop::collection::vec((0..nodes, 0..nodes, 0..=max_cost), 0..3 * nodes);
        (arcs, prop::collection::vec(any::<u8>(), nodes)).prop_map(move |(arcs, optimism)| Case {
            present: vec![true; nodes],
            arcs,
            optimism,
        })
    })
}

impl Case {
    fn with_arcs(&self, arcs: impl IntoIterator<Item = (usize, usize, u8)>) -> Self {
        let arcs = arcs.into_iter().collect();
        Self {
            arcs,
            ..self.clone()
        }
    }

    fn reversed(&self) -> Self {
        self.with_arcs(self.arcs.iter().map(|&(a, b, cost)| (b, a, cost)))
    }

    fn as_seen<Ty: EdgeType>(&self) -> Self {
        let back = if Ty::is_directed() {
            Vec::new()
        } else {
            self.reversed().arcs
        };
        self.with_arcs(self.arcs.iter().copied().chain(back))
    }

    /// For the graph types that hold one edge for each pair of nodes.
    fn simple(&self) -> Self {
        let pairs = self
            .arcs
            .iter()
            .map(|&arc| ((arc.0.min(arc.1), arc.0.max(arc.1)), arc));
        self.with_arcs(pairs.collect::<BTreeMap<_, _>>().into_values())
    }

    fn with_holes(&self) -> Self {
        let present: Vec<_> = (0..self.present.len()).map(|node| node % 4 != 2).collect();
        let arcs = self
            .arcs
            .iter()
            .copied()
            .filter(|arc| present[arc.0] && present[arc.1]);
        Self {
            arcs: arcs.collect(),
            present,
            ..self.clone()
        }
    }

    fn bellman_ford(&self, start: usize) -> Vec<Option<u32>> {
        let mut distances = vec![None; self.present.len()];
        distances[start] = Some(0);
        for _ in 0..distances.len() {
            for &(from, to, cost) in &self.arcs {
                let route = distances[from].map(|distance| distance + u32::from(cost));
                distances[to] = distances[to].into_iter().chain(route).min();
            }
        }
        distances
    }

    fn graph<Ty: EdgeType>(&self) -> Graph<(), u8, Ty> {
        let mut graph = Graph::default();
        self.present.iter().for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(
            self.arcs
                .iter()
                .map(|&(a, b, cost)| (a as u32, b as u32, cost)),
        );
        graph
    }
}

struct Oracle<'a, N> {
    case: &'a Case,
    ids: Vec<N>,
    distances: Vec<Option<u32>>,
}

fn overflows(distance: &Option<u32>) -> bool {
    distance.is_some_and(|distance| distance > 255)
}

impl<'a, N: Copy + Eq + Hash + Debug> Oracle<'a, N> {
    fn new(case: &'a Case, id: impl Fn(usize) -> N) -> Self {
        let (ids, distances) = (
            (0..case.present.len()).map(id).collect(),
            case.bellman_ford(0),
        );
        Self {
            case,
            ids,
            distances,
        }
    }

    fn number(&self, node: N) -> usize {
        self.ids.iter().position(|&id| id == node).unwrap()
    }

    fn assert_path(&self, nodes: &[N], to: usize, distance: u8) {
        let nodes: Vec<_> = nodes.iter().map(|&node| self.number(node)).collect();
        let step = |pair: &[usize]| {
            let arcs = self.case.arcs.iter().filter(|arc| [arc.0, arc.1] == pair);
            arcs.map(|arc| u32::from(arc.2)).min().unwrap()
        };
        assert_eq!((nodes[0], nodes[nodes.len() - 1]), (0, to));
        assert_eq!(nodes.windows(2).map(step).sum::<u32>(), distance.into());
        assert_eq!(self.distances[to], Some(distance.into()));
        assert!(
            (1..nodes.len()).all(|at| !nodes[..at].contains(&nodes[at])),
            "a loop"
        );
    }

    fn check_paths(&self, result: Result<ShortestPaths<N, u8>, SearchError<N>>, has_goal: bool) {
        let stop = self.distances[1].filter(|&distance| has_goal && distance <= 255);
        if stop.is_none() && self.distances.iter().any(overflows) {
            let Err(SearchError::Overflow(node)) = result else {
                panic!("{result:?}")
            };
            return assert!(overflows(&self.distances[self.number(node)]));
        }
        let paths = result.unwrap();
        for (number, &node) in self.ids.iter().enumerate() {
            match paths.distance(node) {
                Some(distance) => {
                    let path = paths.path_to(node).unwrap();
                    self.assert_path(&path, number, distance);
                    assert_eq!(paths.predecessor(node), path.iter().rev().nth(1).copied());
                    assert!(stop.is_none_or(|stop| u32::from(distance) <= stop));
                }
                None => {
                    let beyond =
                        |distance| number != 1 && stop.is_some_and(|stop| distance >= stop);
                    assert!(self.distances[number].is_none_or(beyond));
                    assert_eq!((paths.path_to(node), paths.predecessor(node)), (None, None));
                }
            }
        }
    }

    fn check_path(&self, result: Result<Option<Path<N, u8>>, SearchError<N>>) {
        match result {
            Ok(Some(path)) => self.assert_path(&path.nodes, 1, path.distance),
            Ok(None) => assert_eq!(self.distances[1], None),
            Err(error) => {
                assert!(matches!(error, SearchError::Overflow(_)));
                assert!(self.distances[1].is_none_or(|distance| distance > 255));
                assert!(self.case.arcs.iter().any(|arc| arc.2 > 2));
            }
        }
    }

    /// Admissible, and far from consistent.
    fn estimate(&self) -> impl Fn(N) -> u8 {
        let to_goal = self.case.reversed().bellman_ford(1);
        move |node| {
            let number = self.number(node);
            let rest = to_goal[number].unwrap_or(0).min(255);
            (rest * u32::from(self.case.optimism[number]) / 255) as u8
        }
    }
}

fn check<G>(graph: G, case: &Case, id: impl Fn(usize) -> G::NodeId)
where
    G: IntoEdges<EdgeWeight = u8, NodeId: Eq + Hash + Debug> + IntoNodeIdentifiers + NodeIndexable,
{
    let oracle = Oracle::new(case, &id);
    let (start, goal, cost) = (id(0), id(1), |edge: G::EdgeRef| *edge.weight());
    let flat = FlatGraph::new(graph, cost).unwrap();
    for stop in [None, Some(goal)] {
        oracle.check_paths(dijkstra(graph, start, stop, cost), stop.is_some());
        oracle.check_paths(flat.dijkstra(start, stop), stop.is_some());
    }
    oracle.check_path(astar(
        graph,
        start,
        |node| node == goal,
        cost,
        oracle.estimate(),
    ));
    oracle.check_path(flat.astar(start, |node| node == goal, oracle.estimate()));
    oracle.check_path(flat.bidirectional_dijkstra(start, goal));

    let holes = (0..case.present.len()).filter(|&node| !case.present[node]);
    for absent in holes.chain([case.present.len() + 64]).map(id) {
        let error = Some(SearchError::UnknownNode(absent));
        assert_eq!(dijkstra(graph, absent, None, cost).err(), error);
        assert_eq!(dijkstra(graph, start, Some(absent), cost).err(), error);
        assert_eq!(flat.bidirectional_dijkstra(start, absent).err(), error);
        assert_eq!(flat.astar(absent, |_| true, |_| 0).err(), error);
        assert_eq!(
            flat.dijkstra(start, Some(start)).unwrap().distance(absent),
            None
        );
    }
}

fn check_both_ways<G>(graph: G, case: &Case, id: impl Fn(usize) -> G::NodeId)
where
    G: IntoEdgesDirected<EdgeWeight = u8, NodeId: Eq + Hash + Debug>,
    G: IntoNodeIdentifiers + NodeIndexable,
{
    check(graph, case, &id);
    let path = bidirectional_dijkstra(graph, id(0), id(1), |edge| *edge.weight());
    Oracle::new(case, id).check_path(path);
}

fn check_types<Ty: EdgeType>(case: &Case) {
    check_both_ways(&case.graph::<Ty>(), &case.as_seen::<Ty>(), NodeIndex::new);

    let holed = case.with_holes();
    let mut stable = StableGraph::from(case.graph::<Ty>());
    stable.retain_nodes(|_, node| holed.present[node.index()]);
    check_both_ways(&stable, &holed.as_seen::<Ty>(), NodeIndex::new);

    let (simple, nodes) = (case.simple(), 0..case.present.len());
    let seen = simple.as_seen::<Ty>();
    // Ids that are their own indices, and ids that are not.
    for id in [|node| node as i32, |node| 7 - node as i32] as [fn(usize) -> i32; 2] {
        let mut map = GraphMap::<_, _, Ty>::new();
        nodes.clone().for_each(|node| _ = map.add_node(id(node)));
        map.extend(simple.arcs.iter().map(|&(a, b, cost)| (id(a), id(b), cost)));
        check_both_ways(&map, &seen, id);
    }

    let mut csr = Csr::<(), _, Ty>::with_nodes(nodes.len());
    for &(a, b, cost) in &simple.arcs {
        csr.add_edge(a as u32, b as u32, cost);
    }
    check(&csr, &seen, |node| node as u32);
    check(
        &matrix::<Ty>(&simple),
        &simple.with_holes().as_seen::<Ty>(),
        NodeIndex::new,
    );
}

fn matrix<Ty: EdgeType>(simple: &Case) -> MatrixGraph<(), u8, std::hash::RandomState, Ty> {
    let (mut matrix, holed) = (MatrixGraph::default(), simple.with_holes());
    let ids: Vec<_> = simple.present.iter().map(|_| matrix.add_node(())).collect();
    for &(a, b, cost) in &holed.arcs {
        matrix.add_edge(ids[a], ids[b], cost);
    }
    for hole in (0..ids.len()).filter(|&node| !holed.present[node]) {
        matrix.remove_node(ids[hole]);
    }
    matrix
}

/// Searches with one searcher, from node after node, with `scale` applied to every cost.
fn check_scaled<K: Cost + Debug>(case: &Case, scale: impl Fn(u32) -> K) {
    let graph = case.graph::<Directed>();
    let mut searcher = Searcher::new(&graph, |edge| scale((*edge.weight()).into())).unwrap();
    for (source, &limit) in case.optimism.iter().enumerate().take(4) {
        searcher.start([NodeIndex::new(source)]).unwrap();
        let paths = searcher
            .within(scale(limit.into()))
            .unwrap()
            .settle_all()
            .unwrap();
        for (node, expected) in case.bellman_ford(source).into_iter().enumerate() {
            let expected = expected.filter(|&far| far <= limit.into()).map(&scale);
            assert_eq!(paths.distance(NodeIndex::new(node)), expected);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1959),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_graph_type(case in cases()) {
        check_types::<Directed>(&case);
        check_types::<Undirected>(&case);
    }

    #[test]
    fn every_adaptor(case in cases()) {
        let (graph, id) = (case.graph::<Directed>(), NodeIndex::new);
        check_both_ways(Reversed(&graph), &case.reversed(), id);
        check(UndirectedAdaptor(&graph), &case.as_seen::<Undirected>(), id);

        let holed = case.with_holes();
        check_both_ways(&NodeFiltered::from_fn(&graph, |node| holed.present[node.index()]), &holed, id);

        let even = case.with_arcs(case.arcs.iter().copied().filter(|arc| arc.2 % 2 == 0));
        check_both_ways(&EdgeFiltered::from_fn(&graph, |edge| edge.weight() % 2 == 0), &even, id);

        let simple = case.simple();
        check_both_ways(Reversed(&matrix::<Directed>(&simple)), &simple.with_holes().reversed(), NodeIndex::new);
    }

    /// Spare nodes make a search start sparse, and turn dense at any point of its course or never.
    #[test]
    fn searches_that_start_sparse(case in cases(), spare in 500..1800usize) {
        let (mut graph, id) = (case.graph::<Directed>(), NodeIndex::new);
        // `check` needs an id that is not in the graph, so the spare nodes are hidden.
        (0..spare).for_each(|_| _ = graph.add_node(()));
        let shown = NodeFiltered::from_fn(&graph, |node| node.index() < case.present.len());
        check_both_ways(&shown, &case, id);

        let oracle = Oracle::new(&case, id);
        let flat = FlatGraph::new(&graph, |edge| *edge.weight()).unwrap();
        for stop in [None, Some(id(1))] {
            let check = |paths| oracle.check_paths(paths, stop.is_some());
            check(flat.dijkstra(id(0), stop));
            check(dijkstra_with(BinaryHeap::new(), &graph, id(0), stop, |edge| *edge.weight()));
            check(dijkstra_decrease_key(EncListHeap::new(), &graph, id(0), stop, |edge| *edge.weight()));
        }
        oracle.check_path(flat.astar(id(0), |node| node == id(1), oracle.estimate()));
        oracle.check_path(flat.bidirectional_dijkstra(id(0), id(1)));

        let floats = dijkstra(&graph, id(0), None, |edge| f64::from(*edge.weight())).unwrap();
        let found = (0..case.present.len()).map(|node| floats.distance(id(node)));
        assert!(found.eq(oracle.distances.iter().map(|distance| distance.map(f64::from))));
        assert_eq!(floats.len(), oracle.distances.iter().flatten().count());
    }

    #[test]
    fn without_a_graph(case in cases()) {
        let oracle = Oracle::new(&case, |node| node);
        let successors = |&node: &usize| {
            let arcs = case.arcs.iter().filter(move |arc| arc.0 == node);
            arcs.map(|&(_, to, cost)| (to, cost))
        };
        let (is_goal, estimate) = (|&node: &usize| node == 1, oracle.estimate());
        oracle.check_path(implicit::dijkstra(&0, successors, is_goal));
        oracle.check_path(implicit::astar(&0, successors, |&node| estimate(node), is_goal));

        let mut visits = implicit::visits(&0, successors);
        match visits.by_ref().collect::<Result<Vec<_>, _>>() {
            Ok(all) => {
                assert!(all.is_sorted_by_key(|visit| visit.1));
                assert_eq!(all.len(), oracle.distances.iter().flatten().count());
                for (node, distance) in all {
                    oracle.assert_path(&visits.path_to(&node).unwrap(), node, distance);
                }
            }
            Err(SearchError::Overflow(node)) => assert!(overflows(&oracle.distances[node])),
            Err(error) => panic!("{error}"),
        }
        assert_eq!(visits.next(), None);
    }

    /// The default queue packs the lesser keys into a word with their node, and not the greater.
    #[test]
    fn keys_on_both_sides_of_what_packs(case in cases()) {
        for shift in 50..64 {
            check_scaled(&case, |cost| u128::from(cost) << shift);
        }
        check_scaled(&case, |cost| Duration::from_secs(u64::from(cost) << 24));
        check_scaled(&case, |cost| cost as f32 / 8.0);
        check_scaled(&case, |cost| f64::from(cost) / 8.0);
        check_scaled(&case, |cost| (0u8, cost));
        check_scaled(&case, |cost| (cost, u64::from(cost) * 3));
    }

    #[test]
    fn every_heap(case in cases()) {
        let (graph, oracle) = (case.graph::<Directed>(), Oracle::new(&case, NodeIndex::new));
        let (start, goal) = (oracle.ids[0], oracle.ids[1]);
        for stop in [None, Some(goal)] {
            let check = |paths| oracle.check_paths(paths, stop.is_some());
            check(dijkstra_with(BinaryHeap::new(), &graph, start, stop, |edge| *edge.weight()));
            check(dijkstra_with(EncListHeap::new(), &graph, start, stop, |edge| *edge.weight()));
            check(dijkstra_decrease_key(EncListHeap::new(), &graph, start, stop, |edge| *edge.weight()));
            check(dijkstra_decrease_key(RunsListHeap::new(), &graph, start, stop, |edge| *edge.weight()));
        }
        let searcher = Searcher::new(&graph, |edge| *edge.weight()).unwrap();
        let mut searcher = searcher.with_decrease_key(EncListHeap::new());
        for _ in 0..2 {
            oracle.check_path(searcher.astar(start, |node| node == goal, oracle.estimate()));
            oracle.check_path(searcher.bidirectional_dijkstra(start, goal));
            assert_eq!(searcher.paths().iter().count(), 0);
        }
    }

    #[test]
    fn a_reused_searcher_with_several_sources_and_a_growing_limit(case in cases()) {
        let graph = case.graph::<Directed>();
        let mut searcher = Searcher::new(&graph, |edge| *edge.weight()).unwrap();
        for (source, &limit) in case.optimism.iter().enumerate() {
            let nearest = case.bellman_ford(source).into_iter().zip(case.bellman_ford(source / 2));
            let nearest: Vec<_> = nearest.map(|(a, b)| a.into_iter().chain(b).min()).collect();
            searcher.start([source, source / 2].map(NodeIndex::new)).unwrap();
            let mut visits = Vec::new();
            for limit in [limit / 8, limit] {
                visits.extend(searcher.within(limit).unwrap().visits().map(Result::unwrap));
                assert!(visits.is_sorted_by_key(|visit| visit.1));
                assert_eq!(visits.len(), searcher.paths().iter().count());
                for (node, expected) in nearest.iter().enumerate() {
                    let found = searcher.paths().distance(NodeIndex::new(node));
                    assert_eq!(found.map(u32::from), expected.filter(|&far| far <= limit.into()));
                }
            }
        }
    }
}
