//! The cases in which shortest-path searches go wrong in silence.

use std::fmt::Debug;
use std::time::Duration;

use listheap_algos::petgraph::algo::dijkstra as petgraph_dijkstra;
use listheap_algos::petgraph::graph::{DiGraph, NodeIndex, node_index as n};
use listheap_algos::petgraph::graphmap::DiGraphMap;
use listheap_algos::*;

type Outcome<K> = Result<Vec<Option<K>>, SearchError<NodeIndex>>;

/// The distances from node 0.
fn search<K: Cost + Debug>(arcs: &[(u32, u32, K)], goal: Option<usize>) -> Outcome<K> {
    let graph = DiGraph::<(), K>::from_edges(arcs.iter().copied());
    let paths = dijkstra(&graph, n(0), goal.map(n), |edge| *edge.weight())?;
    Ok(graph
        .node_indices()
        .map(|node| paths.distance(node))
        .collect())
}

fn invalid<T>(from: usize, to: usize) -> Result<T, SearchError<NodeIndex>> {
    Err(SearchError::InvalidCost {
        from: n(from),
        to: n(to),
    })
}

#[test]
fn only_settled_distances_are_reported() {
    let arcs = [(0, 1, 2), (0, 2, 50), (1, 2, 3)];
    assert_eq!(search(&arcs, Some(1)), Ok(vec![Some(0), Some(2), None]));
}

#[test]
fn a_bad_cost_out_of_a_settled_node_names_its_edge() {
    for bad in [-1.0, f64::NAN, f64::NEG_INFINITY] {
        assert_eq!(search(&[(0, 1, 1.0), (1, 2, bad)], None), invalid(1, 2));
        assert_eq!(search(&[(0, 1, 1.0), (1, 0, bad)], None), invalid(1, 0));
        assert_eq!(search(&[(0, 1, 1.0), (1, 1, bad)], Some(1)), invalid(1, 1));
        assert!(search(&[(0, 1, 1.0), (2, 0, bad)], None).is_ok());

        let graph = DiGraph::<(), f64>::from_edges([(0, 1, 1.0), (1, 2, 1.0), (2, 3, bad)]);
        assert_eq!(
            bidirectional_dijkstra(&graph, n(0), n(3), |edge| *edge.weight()),
            invalid(2, 3)
        );
        assert_eq!(
            FlatGraph::new(&graph, |edge| *edge.weight()).map(drop),
            invalid(2, 3)
        );
    }
}

#[test]
fn an_error_ends_the_visits_and_withdraws_the_distances() {
    let graph = DiGraph::<(), i8>::from_edges([(0, 1, 1), (0, 2, 2), (2, 1, -5), (0, 3, 9)]);
    let mut searcher = Searcher::new(&graph, |edge| *edge.weight()).unwrap();
    let visits: Vec<_> = searcher.start([n(0)]).unwrap().visits().collect();
    assert_eq!(visits, [Ok((n(0), 0)), Ok((n(1), 1)), invalid(2, 1)]);
    assert_eq!(searcher.paths().distance(n(1)), None);
}

#[test]
fn the_maximum_is_a_distance_and_only_true_overflow_is_an_error() {
    fn check<K: Cost + Debug>(max: K, some: K) {
        let beaten = [(0, 1, max), (1, 2, max), (0, 2, max)];
        assert_eq!(
            search(&beaten, None),
            Ok(vec![Some(K::ZERO), Some(max), Some(max)])
        );
        let too_far = [(0, 1, max), (1, 2, some)];
        assert_eq!(search(&too_far, None), Err(SearchError::Overflow(n(2))));
        assert_eq!(search(&too_far, Some(2)), Err(SearchError::Overflow(n(2))));
        assert_eq!(search(&too_far, Some(1)).unwrap()[1], Some(max));
    }
    macro_rules! integers {
        ($($cost:ty)*) => {$(check(<$cost>::MAX, 1);)*};
    }
    integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    check(f32::MAX, f32::MAX);
    check(f64::MAX, f64::MAX);
    check(Duration::MAX, Duration::from_nanos(1));
}

#[test]
fn infinity_is_no_edge_and_zero_cost_cycles_end() {
    let arcs = [
        (0, 1, 0.0),
        (1, 0, -0.0),
        (1, 1, 0.0),
        (1, 2, f32::INFINITY),
    ];
    assert_eq!(search(&arcs, None), Ok(vec![Some(0.0), Some(0.0), None]));
}

#[test]
fn odd_estimates_and_limits() {
    let arcs = [("a", "z", 5.0), ("a", "b", 1.0), ("b", "z", 1.0)];
    let graph: DiGraphMap<_, _> = arcs.into_iter().collect();
    let mut searcher = Searcher::new(&graph, |(_, _, &cost)| cost).unwrap();
    let mut with_estimate = |node: &str, estimate: f64| {
        let estimate = |at| if at == node { estimate } else { 0.0 };
        let path = searcher.astar("a", |at| at == "z", estimate)?;
        Ok(path.map(|path| path.distance))
    };
    assert_eq!(with_estimate("z", -9.0), Ok(Some(2.0)));
    assert_eq!(with_estimate("b", f64::INFINITY), Ok(Some(5.0)));
    assert_eq!(
        with_estimate("b", f64::NAN),
        Err(SearchError::InvalidEstimate("b"))
    );
    assert_eq!(
        with_estimate("a", f64::NAN),
        Err(SearchError::InvalidEstimate("a"))
    );
    assert_eq!(
        searcher.within(f64::NAN).err(),
        Some(SearchError::InvalidLimit)
    );

    let path = searcher.bidirectional_dijkstra("b", "b").unwrap().unwrap();
    assert_eq!((path.distance, path.nodes), (0.0, vec!["b"]));
}

#[test]
fn an_empty_graph_has_no_start() {
    let flat = FlatGraph::new(&DiGraph::<(), u8>::new(), |edge| *edge.weight()).unwrap();
    assert_eq!(
        flat.dijkstra(n(0), None).err(),
        Some(SearchError::UnknownNode(n(0)))
    );
}

/// A ring with chords, large enough for every look-ahead.
fn large_graph() -> DiGraph<(), u32> {
    let nodes = 70_000u32;
    let scramble = |value: u32| value.wrapping_mul(0x9e37_79b9) >> 8;
    let chords = (0..2 * nodes).map(|i| (scramble(i) % nodes, scramble(!i) % nodes));
    let ring = (0..nodes).map(|i| (i, (i + 1) % nodes));
    DiGraph::from_edges(
        ring.chain(chords)
            .map(|(a, b)| (a, b, scramble(a ^ b) % 1000)),
    )
}

#[test]
fn looking_ahead_changes_no_distance() {
    let graph = large_graph();
    let expected = petgraph_dijkstra(&graph, n(5), None, |edge| *edge.weight());
    let flat = FlatGraph::new(&graph, |edge| *edge.weight()).unwrap();
    for paths in [
        flat.dijkstra(n(5), None),
        dijkstra(&graph, n(5), None, |edge| *edge.weight()),
    ] {
        let paths = paths.unwrap();
        assert!(
            graph
                .node_indices()
                .all(|node| paths.distance(node) == Some(expected[&node]))
        );
    }
}

#[test]
fn a_short_search_on_a_reused_searcher_allocates_nothing() {
    let flat = FlatGraph::new(&large_graph(), |edge| *edge.weight()).unwrap();
    let mut searcher = flat.searcher();
    let mut ten_nearest = || {
        let visits = searcher.start([n(9)]).unwrap().visits().take(10);
        visits.map(|visit| visit.unwrap().1).sum::<u32>()
    };
    let first = ten_nearest();
    let allocations = allocation_counter::measure(|| assert_eq!(ten_nearest(), first));
    assert_eq!(allocations.count_total, 0);
}

#[cfg(feature = "rayon")]
#[test]
fn parallel_searches_answer_in_order() {
    let graph = DiGraph::<(), u32>::from_edges((0..99).map(|node| (node, node + 1, 1)));
    let flat = FlatGraph::new(&graph, |edge| *edge.weight()).unwrap();
    let to_end = |sources: &[_]| flat.par_dijkstra(sources, |_, paths| paths.distance(n(99)));
    let sources: Vec<_> = graph.node_indices().collect();
    assert_eq!(to_end(&sources), Ok((0..100).rev().map(Some).collect()));
    assert_eq!(
        to_end(&[n(1), n(200), n(300)]),
        Err(SearchError::UnknownNode(n(200)))
    );
}
