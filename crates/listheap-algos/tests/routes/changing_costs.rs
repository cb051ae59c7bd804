//! `set_cost`, against a graph that is built again.

use std::fmt::Debug;
use std::hash::{Hash, RandomState};

use listheap_algos::petgraph::csr::Csr;
use listheap_algos::petgraph::graph::{DiGraph, UnGraph};
use listheap_algos::petgraph::graphmap::GraphMap;
use listheap_algos::petgraph::matrix_graph::MatrixGraph;
use listheap_algos::petgraph::visit::*;
use listheap_algos::petgraph::{Directed, EdgeType, Undirected};
use listheap_algos::*;
use proptest::prelude::*;

use crate::{Edge, config, graph_of, n, weight};

/// Enough for Δ-stepping.
const NODES: u32 = 40;

/// Makes each change, as the position of an edge and its new cost, and searches after it.
fn check<K: Cost + Debug, Ty: EdgeType>(edges: &[Edge<K>], changes: &[(usize, Option<K>)]) {
    let flatten = |edges: &[_]| FlatGraph::new(&graph_of::<K, Ty>(NODES, edges), weight).unwrap();
    let mut searcher = flatten(edges).into_searcher();
    let mut model = Vec::from_iter(edges.iter().map(|&(a, b, cost)| (a, b, Some(cost))));
    for (done, &(at, cost)) in changes.iter().enumerate() {
        let (from, to, _) = model[at % model.len()];
        searcher.set_cost(n(from), n(to), cost).unwrap();
        assert!(searcher.paths().is_empty());
        for edge in &mut model {
            if (edge.0, edge.1) == (from, to)
                || (!Ty::is_directed() && (edge.1, edge.0) == (from, to))
            {
                edge.2 = cost;
            }
        }
        let rebuilt = flatten(&Vec::from_iter(
            model.iter().filter_map(|&(a, b, cost)| Some((a, b, cost?))),
        ));
        let spell = |paths: Result<&ShortestPaths<_, _>, _>| paths.ok().map(Vec::from_iter);
        assert_eq!(
            spell(searcher.start([n(to)]).unwrap().settle_all()),
            spell(rebuilt.searcher().start([n(to)]).unwrap().settle_all()),
        );
        // Not at once, so that the incoming arcs are laid out after some changes and before others.
        if done > 2 {
            let distance =
                |path: Result<Option<Path<_, K>>, _>| path.ok().flatten().map(|path| path.distance);
            assert_eq!(
                distance(searcher.graph().bidirectional_dijkstra(n(0), n(to))),
                distance(rebuilt.bidirectional_dijkstra(n(0), n(to))),
            );
        }
    }
}

fn check_scaled<K: Cost + Debug>(
    edges: &[Edge<u8>],
    changes: &[(usize, Option<u8>)],
    scale: fn(u8) -> K,
) {
    let edges = Vec::from_iter(edges.iter().map(|&(a, b, cost)| (a, b, scale(cost))));
    let changes = Vec::from_iter(changes.iter().map(|&(at, cost)| (at, cost.map(scale))));
    check::<K, Directed>(&edges, &changes);
    check::<K, Undirected>(&edges, &changes);
}

proptest! {
    #![proptest_config(config(20))]

    /// The new costs are far greater than the first ones, so sums come to overflow.
    #[test]
    fn every_search_sees_a_change(
        edges in prop::collection::vec((0..NODES, 0..NODES, 0..6u8), 1..90),
        changes in prop::collection::vec((0..90usize, prop::option::of(any::<u8>())), 30),
    ) {
        check_scaled(&edges, &changes, |cost| cost);
        check_scaled(&edges, &changes, |cost| if cost % 6 == 0 { f32::INFINITY } else { cost.into() });
        check_scaled(&edges, &changes, |cost| (u16::from(cost), u16::from(cost)));
    }
}

#[test]
fn a_refused_change_changes_nothing() {
    let graph: DiGraph<_, _> = graph_of(3, &[(0, 1, 1.0), (1, 2, 1.0)]);
    let mut searcher = FlatGraph::new(&graph, weight).unwrap().into_searcher();
    searcher.set_cost(n(1), n(2), None).unwrap();
    searcher.start([n(0)]).unwrap().settle_all().unwrap();
    let (from, to) = (n(0), n(1));
    for bad in [-1.0, f64::NAN] {
        assert_eq!(
            searcher.set_cost(from, to, Some(bad)),
            Err(SearchError::InvalidCost { from, to })
        );
    }
    for (from, to) in [(n(1), n(0)), (n(1), n(1))] {
        assert_eq!(
            searcher.set_cost(from, to, None),
            Err(SearchError::NoEdge { from, to })
        );
    }
    assert_eq!(
        searcher.set_cost(from, n(3), None),
        Err(SearchError::UnknownNode(n(3)))
    );
    assert_eq!(searcher.paths().len(), 2);
    assert!(
        searcher
            .graph()
            .dijkstra(from, None)
            .unwrap()
            .into_values()
            .eq([0.0, 1.0])
    );
}

/// `graph` has two nodes, and leads both ways between them.
fn changes_both_ways<G>(graph: G) -> bool
where
    G: IntoEdges<NodeId: Eq + Hash + Debug> + IntoNodeIdentifiers + NodeIndexable,
{
    let (a, b) = (graph.from_index(0), graph.from_index(1));
    let mut flat = FlatGraph::new(graph, |_| 1u8).unwrap();
    flat.set_cost(a, b, Some(7)).unwrap();
    flat.dijkstra(b, None).unwrap()[&a] == 7
}

fn check_types<Ty: EdgeType>(edges: &[Edge<u8>]) {
    let graph = graph_of::<_, Ty>(2, edges);
    let mut csr = Csr::<(), u8, Ty>::with_nodes(2);
    edges
        .iter()
        .for_each(|&(a, b, cost)| _ = csr.add_edge(a, b, cost));
    let answers = [
        changes_both_ways(Reversed(&graph)),
        changes_both_ways(&EdgeFiltered::from_fn(&graph, |_| true)),
        changes_both_ways(&NodeFiltered::from_fn(&csr, |_| true)),
        changes_both_ways(&GraphMap::<_, u8, Ty>::from_edges(edges)),
        changes_both_ways(
            &MatrixGraph::<(), u8, RandomState, Ty, Option<u8>, u32>::from_edges(edges),
        ),
    ];
    assert_eq!(answers, [!Ty::is_directed(); 5]);
}

#[test]
fn every_type_of_graph_is_known_to_be_directed_or_not() {
    check_types::<Directed>(&[(0, 1, 1), (1, 0, 1)]);
    check_types::<Undirected>(&[(0, 1, 1)]);
    assert!(changes_both_ways(UndirectedAdaptor(
        &DiGraph::<(), ()>::from_edges([(0, 1)])
    )));
    assert!(changes_both_ways(&UnGraph::<(), (), u8>::from_edges([(
        0, 1
    )])));
}
