//! Costs and filters that read an edge's ends, on every graph type, against Bellman-Ford.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::{Hash, RandomState};

use listheap_algos::petgraph::csr::Csr;
use listheap_algos::petgraph::graphmap::GraphMap;
use listheap_algos::petgraph::matrix_graph::{DiMatrix, MatrixGraph};
use listheap_algos::petgraph::stable_graph::StableGraph;
use listheap_algos::petgraph::visit::*;
use listheap_algos::petgraph::{Directed, EdgeType, Graph, Undirected};
use listheap_algos::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const NODES: usize = 9;

/// The node that it leaves, the one that it enters, and its weight.
type Arc = (usize, usize, u32);

fn toll((from, to, weight): Arc) -> u32 {
    weight + [0, 1, 50, 9, 9, 1, 20, 3, 7][to] + from as u32 % 2
}

/// Of the two ways between two nodes, it often shuts just one.
fn is_open((from, to, _): Arc) -> bool {
    !(from + 2 * to).is_multiple_of(5)
}

fn flipped(arcs: &[Arc]) -> Vec<Arc> {
    arcs.iter().map(|&(a, b, weight)| (b, a, weight)).collect()
}

fn both_ways(arcs: &[Arc]) -> Vec<Arc> {
    [arcs, &flipped(arcs)].concat()
}

fn only(arcs: &[Arc], keeps: impl Fn(Arc) -> bool) -> Vec<Arc> {
    arcs.iter().copied().filter(|&arc| keeps(arc)).collect()
}

fn arc_of<G: IntoEdges<EdgeWeight = u32> + NodeIndexable>(graph: G, edge: G::EdgeRef) -> Arc {
    let [from, to] = [edge.source(), edge.target()].map(|node| graph.to_index(node));
    (from, to, *edge.weight())
}

/// From node 0.
fn bellman_ford(arcs: &[Arc], toll: fn(Arc) -> u32) -> [Option<u32>; NODES] {
    let mut distances = [None; NODES];
    distances[0] = Some(0);
    for &arc in arcs.iter().cycle().take(NODES * arcs.len()) {
        let route = distances[arc.0].map(|distance| distance + toll(arc));
        distances[arc.1] = distances[arc.1].into_iter().chain(route).min();
    }
    distances
}

fn check_with<G>(graph: G, arcs: &[Arc], toll: fn(Arc) -> u32)
where
    G: IntoEdges<EdgeWeight = u32, NodeId: Eq + Hash + Debug> + IntoNodeIdentifiers + NodeIndexable,
{
    let (start, cost) = (graph.from_index(0), |edge| toll(arc_of(graph, edge)));
    let expected = bellman_ford(arcs, toll);
    let paths = dijkstra(graph, start, None, cost).unwrap();
    let flat = FlatGraph::new(graph, cost).unwrap();
    for goal in graph.node_identifiers() {
        let expected = expected[graph.to_index(goal)];
        assert_eq!(paths.distance(goal), expected);
        let guided = astar(graph, start, |node| node == goal, cost, |_| 0);
        for path in [guided, flat.bidirectional_dijkstra(start, goal)] {
            let edges = |path: Path<_, _>| edges_along(graph, &path.nodes, cost).unwrap();
            let length = |path| edges(path).into_iter().map(cost).sum();
            assert_eq!(path.unwrap().map(length), expected);
        }
    }
}

fn check<G>(graph: G, arcs: &[Arc])
where
    G: IntoEdges<EdgeWeight = u32, NodeId: Eq + Hash + Debug> + IntoNodeIdentifiers + NodeIndexable,
{
    check_with(graph, arcs, toll);
}

fn check_both_ways<G>(graph: G, arcs: &[Arc])
where
    G: IntoEdgesDirected<EdgeWeight = u32, NodeId: Eq + Hash + Debug>,
    G: IntoNodeIdentifiers + NodeIndexable,
{
    check(graph, arcs);
    let expected = bellman_ford(arcs, toll);
    for goal in graph.node_identifiers() {
        let cost = |edge| toll(arc_of(graph, edge));
        let path = bidirectional_dijkstra(graph, graph.from_index(0), goal, cost).unwrap();
        assert_eq!(
            path.map(|path| path.distance),
            expected[graph.to_index(goal)]
        );
    }
}

/// `graph` under a filter of edges, which it also sees reversed.
fn check_filtered<G>(graph: G, arcs: &[Arc])
where
    G: IntoEdgesDirected<EdgeWeight = u32, NodeId: Eq + Hash + Debug>,
    G: IntoNodeIdentifiers + NodeIndexable,
{
    let open = EdgeFiltered::from_fn(graph, |edge| is_open(arc_of(graph, edge)));
    check_both_ways(&open, &only(arcs, is_open));
    check_both_ways(Reversed(&open), &flipped(&only(arcs, is_open)));
}

fn graph<Ty: EdgeType>(arcs: &[Arc]) -> Graph<(), u32, Ty> {
    let mut graph = Graph::default();
    (0..NODES).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs.iter().map(|&(a, b, w)| (a as u32, b as u32, w)));
    graph
}

fn map<Ty: EdgeType>(arcs: &[Arc]) -> GraphMap<usize, u32, Ty> {
    let mut map = GraphMap::new();
    (0..NODES).for_each(|node| _ = map.add_node(node));
    map.extend(arcs.iter().copied());
    map
}

fn matrix<Ty: EdgeType>(arcs: &[Arc]) -> MatrixGraph<(), u32, RandomState, Ty> {
    let mut matrix = MatrixGraph::default();
    let ids = [(); NODES].map(|()| matrix.add_node(()));
    arcs.iter()
        .for_each(|&(a, b, w)| matrix.add_edge(ids[a], ids[b], w));
    matrix
}

fn check_types<Ty: EdgeType>(arcs: &[Arc], seen: &[Arc]) {
    check_both_ways(&graph::<Ty>(arcs), seen);
    check_filtered(&graph::<Ty>(arcs), seen);
    check_both_ways(&StableGraph::from(graph::<Ty>(arcs)), seen);
    check_both_ways(&map::<Ty>(arcs), seen);
    check(&matrix::<Ty>(arcs), seen);
    let mut csr = Csr::<(), _, Ty>::with_nodes(NODES);
    arcs.iter()
        .for_each(|&(a, b, w)| _ = csr.add_edge(a as u32, b as u32, w));
    check(&csr, seen);
}

/// At most one between two nodes, which is all that some types hold.
fn arcs() -> impl Strategy<Value = Vec<Arc>> {
    prop::collection::vec((0..NODES, 0..NODES, 0..9u32), 0..40).prop_map(|arcs| {
        let by_ends = arcs
            .into_iter()
            .map(|arc| ((arc.0.min(arc.1), arc.0.max(arc.1)), arc));
        BTreeMap::from_iter(by_ends).into_values().collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1962),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_graph_type(arcs in arcs()) {
        check_types::<Directed>(&arcs, &arcs);
        check_types::<Undirected>(&arcs, &both_ways(&arcs));
        check_both_ways(Reversed(&graph::<Directed>(&arcs)), &flipped(&arcs));
        check(UndirectedAdaptor(&graph::<Directed>(&arcs)), &both_ways(&arcs));
    }

    /// This fails if the names by which a matrix is known change.
    #[test]
    fn a_directed_matrix_under_every_adaptor(arcs in arcs()) {
        let matrix = matrix::<Directed>(&arcs);
        check_both_ways(&matrix, &arcs);
        check_both_ways(Reversed(&matrix), &flipped(&arcs));
        check_filtered(&matrix, &arcs);
        check_filtered(Reversed(&matrix), &flipped(&arcs));

        let shown = NodeFiltered::from_fn(Reversed(&matrix), |node| node.index() != 4);
        check_both_ways(&shown, &only(&flipped(&arcs), |arc| arc.0 != 4 && arc.1 != 4));

        // petgraph has no way to show these edges but as they are stored.
        let open = EdgeFiltered::from_fn(&matrix, |edge| is_open(arc_of(&matrix, edge)));
        let either_way = |(a, b, weight): Arc| weight + (a * b) as u32;
        check_with(UndirectedAdaptor(&open), &both_ways(&only(&arcs, is_open)), either_way);
    }
}

#[test]
fn a_matrix_is_costed_and_filtered_by_the_true_ends() {
    let ends = [(0, 1), (1, 2), (2, 5), (0, 3), (3, 4), (4, 5)];
    let matrix = DiMatrix::<(), ()>::from_edges(ends);
    let (start, goal) = (0.into(), 5.into());
    let path = bidirectional_dijkstra(&matrix, start, goal, |edge| {
        [0, 1, 50, 9, 9, 1][edge.target().index()]
    });
    assert_eq!(path.unwrap().unwrap().distance, 19);
    let shut = EdgeFiltered::from_fn(&matrix, |edge| edge.target() != goal);
    assert_eq!(bidirectional_dijkstra(&shut, start, goal, |_| 1), Ok(None));
}

#[test]
fn each_search_of_a_reversed_matrix_asks_for_its_costs_anew() {
    let (matrix, cost) = (DiMatrix::<(), ()>::from_edges([(0, 1)]), Cell::new(0));
    let mut searcher = Searcher::new(Reversed(&matrix), |_| cost.get()).unwrap();
    for now in [4, 7] {
        cost.set(now);
        let distance = searcher.start([1.into()]).unwrap().settle_to(0.into());
        assert_eq!(distance, Ok(Some(now)));
    }
}
