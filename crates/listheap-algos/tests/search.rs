//! The cases in which shortest-path searches go wrong in silence.

use std::fmt::Debug;
use std::time::Duration;

use listheap_algos::petgraph::algo::dijkstra as petgraph_dijkstra;
use listheap_algos::petgraph::graph::{DiGraph, NodeIndex, node_index as n};
use listheap_algos::petgraph::graphmap::DiGraphMap;
use listheap_algos::petgraph::matrix_graph::DiMatrix;
use listheap_algos::petgraph::visit::{EdgeRef, NodeFiltered, Reversed};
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

#[test]
fn an_edge_that_leaks_through_a_filter_leads_nowhere() {
    let mut matrix = DiMatrix::<(), u32>::new();
    let [a, b, c] = [(); 3].map(|()| matrix.add_node(()));
    matrix.add_edge(b, c, 5);
    let without_b = NodeFiltered::from_fn(&matrix, |node| node != b);
    let (graph, cost) = (Reversed(&without_b), |_| 5);

    let flat = FlatGraph::new(graph, cost).unwrap();
    let mut searcher = Searcher::new(graph, cost).unwrap();
    searcher.start([c]).unwrap().settle_all().unwrap();
    for paths in [
        dijkstra(graph, c, None, cost).unwrap(),
        flat.dijkstra(c, None).unwrap(),
        searcher.into_paths(),
    ] {
        assert_eq!(Vec::from_iter(paths), [(c, 0)]);
    }
    let hidden = Some(SearchError::UnknownNode(b));
    assert_eq!(dijkstra(graph, c, Some(b), cost).err(), hidden);

    // Nor is the hidden node a place for two searches to meet.
    matrix.add_edge(a, b, 1);
    let without_b = NodeFiltered::from_fn(&matrix, |node| node != b);
    assert_eq!(bidirectional_dijkstra(&without_b, a, c, |_| 1), Ok(None));
    assert_eq!(
        bidirectional_dijkstra(Reversed(&without_b), c, a, |_| 1),
        Ok(None)
    );
}

#[test]
fn the_second_of_a_pair_breaks_ties() {
    let arcs = [
        (0, 1, (1, 9.0)),
        (0, 2, (1, 1.0)),
        (2, 1, (0, 2.0)),
        (0, 3, (0, f64::INFINITY)),
    ];
    let expected = [Some((0, 0.0)), Some((1, 3.0)), Some((1, 1.0)), None];
    assert_eq!(search(&arcs, None), Ok(expected.into()));
    for bad in [(1, f64::NAN), (1, -1.0), (-1, 1.0)] {
        assert_eq!(search(&[(0, 1, bad)], None), invalid(0, 1));
    }

    let graph = DiGraph::<(), _>::from_edges([(0, 1, (1, 5.0)), (1, 2, (1, 5.0))]);
    let mut searcher = Searcher::new(&graph, |edge| *edge.weight()).unwrap();
    searcher
        .start([n(0)])
        .unwrap()
        .within((1, f64::INFINITY))
        .unwrap();
    assert_eq!(searcher.settle_all().unwrap().len(), 2);
}

#[test]
fn a_pair_that_overflows_in_its_second_half_is_not_taken_for_far() {
    // The shortest path to 2 is (0, 300). That by the direct edge fits, and is longer.
    let arcs = [(0, 1, (0u8, 200u8)), (1, 2, (0, 100)), (0, 2, (5, 0))];
    assert_eq!(search(&arcs, None), Err(SearchError::Overflow(n(2))));
    let graph = DiGraph::<(), (u8, u8)>::from_edges(arcs);
    let both_ways = bidirectional_dijkstra(&graph, n(0), n(2), |edge| *edge.weight());
    assert!(matches!(both_ways, Err(SearchError::Overflow(_))));

    let beaten = [(0, 1, (1u8, 200u8)), (1, 2, (0, 100)), (0, 2, (0, 7))];
    assert_eq!(search(&beaten, None).unwrap()[2], Some((0, 7)));
}

#[cfg(feature = "ordered-float")]
#[test]
fn wrapped_floats_cost_what_floats_do() {
    use ordered_float::{NotNan, OrderedFloat};

    fn check<K: Cost + Debug>(wrap: impl Fn(f32) -> K) {
        let arcs = [
            (0, 1, 0.5),
            (1, 2, 0.25),
            (0, 2, 1.0),
            (2, 3, f32::INFINITY),
        ];
        let found = search(&arcs.map(|(a, b, cost)| (a, b, wrap(cost))), None);
        let expected = [Some(0.0), Some(0.5), Some(0.75), None];
        assert_eq!(found, Ok(expected.map(|cost| cost.map(&wrap)).into()));
        assert_eq!(search(&[(0, 1, wrap(-1.0))], None), invalid(0, 1));
    }
    check(OrderedFloat);
    check(|cost| OrderedFloat(f64::from(cost)));
    check(|cost| NotNan::new(cost).unwrap());
    check(|cost| NotNan::new(f64::from(cost)).unwrap());
    assert_eq!(
        search(&[(0, 1, OrderedFloat(f64::NAN))], None),
        invalid(0, 1)
    );
    let max = NotNan::new(f64::MAX).unwrap();
    assert_eq!(
        search(&[(0, 1, max), (1, 2, max)], None),
        Err(SearchError::Overflow(n(2)))
    );
}

#[test]
fn each_source_may_start_at_a_cost() {
    let graph =
        DiGraph::<(), f64>::from_edges([(0, 1, 1.0), (1, 2, 1.0), (3, 2, 1.0), (4, 2, 0.0)]);
    let mut searcher = Searcher::new(&graph, |edge| *edge.weight()).unwrap();
    let sources = [(0, 9.0), (0, 2.0), (1, 7.0), (3, 2.5), (4, f64::INFINITY)];
    let sources = sources.map(|(node, cost)| (n(node), cost));
    let paths = searcher
        .start_with_costs(sources)
        .unwrap()
        .settle_all()
        .unwrap();
    let distances: Vec<_> = (0..5).map(|node| paths.distance(n(node))).collect();
    assert_eq!(
        distances,
        [Some(2.0), Some(3.0), Some(3.5), Some(2.5), None]
    );
    assert_eq!(paths.path_to(n(1)), Some(vec![n(0), n(1)]));
    assert_eq!(paths.path_to(n(2)), Some(vec![n(3), n(2)]));

    for bad in [-1.0, f64::NAN] {
        let error = searcher.start_with_costs([(n(0), 0.0), (n(1), bad)]).err();
        assert_eq!(error, Some(SearchError::InvalidStartingCost(n(1))));
        assert!(searcher.settle_all().unwrap().is_empty());
    }
}

#[test]
fn a_path_takes_the_cheapest_of_parallel_edges() {
    let graph =
        DiGraph::<(), u8>::from_edges([(0, 1, 1), (0, 1, 9), (1, 2, 9), (1, 2, 2), (1, 0, 0)]);
    let along = |nodes: &[usize]| {
        let nodes: Vec<_> = nodes.iter().copied().map(n).collect();
        let edges = edges_along(&graph, &nodes, |edge| *edge.weight())?;
        Some(Vec::from_iter(edges.iter().map(|edge| edge.id().index())))
    };
    assert_eq!(along(&[0, 1, 2]), Some(vec![0, 3]));
    assert_eq!(along(&[2]), Some(vec![]));
    assert_eq!(along(&[2, 1]), None);
    let backwards = edges_along(Reversed(&graph), &[n(2), n(1)], |edge| *edge.weight());
    assert_eq!(backwards.unwrap()[0].id().index(), 3);
}

#[test]
fn the_paths_read_like_petgraphs_map() {
    let graph = DiGraph::<(), u8>::from_edges([(0, 1, 4), (1, 3, 1), (0, 3, 9), (2, 0, 1)]);
    let map = petgraph_dijkstra(&graph, n(0), None, |edge| *edge.weight());
    let paths = dijkstra(&graph, n(0), None, |edge| *edge.weight()).unwrap();
    assert_eq!(
        (paths.len(), paths.iter().len(), paths.is_empty()),
        (3, 3, false)
    );
    for node in (0..5).map(n) {
        assert_eq!(paths.get(&node), map.get(&node));
        assert_eq!(paths.contains_key(&node), map.contains_key(&node));
    }
    assert!(paths.keys().all(|node| paths[&node] == map[&node]));
    assert!(paths.keys().zip(paths.values()).eq(&paths));
    assert!(std::panic::catch_unwind(|| paths[&n(2)]).is_err());
    assert_eq!(map, paths.into_iter().collect());
}

#[test]
fn a_missing_end_is_an_error_in_a_large_graph_too() {
    let line: DiGraphMap<_, _> = (0..2000).map(|x| ((x, 'a'), (x + 1, 'a'), 1)).collect();
    let (start, sink, stranger) = ((1990, 'a'), (2000, 'a'), (5, 'b'));
    let error = Some(SearchError::UnknownNode(stranger));
    for (from, to) in [(stranger, start), (start, stranger), (stranger, stranger)] {
        assert_eq!(dijkstra(&line, from, Some(to), |_| 1).err(), error);
        assert_eq!(bidirectional_dijkstra(&line, from, to, |_| 1).err(), error);
    }
    let estimate = |_| -> i32 { panic!("asked about a stranger") };
    assert_eq!(
        astar(&line, stranger, |_| true, |_| 1, estimate).err(),
        error
    );
    // A node without edges out, or out of reach, is not missing.
    let from_sink = dijkstra(&line, sink, Some(start), |_| 1).unwrap();
    assert_eq!(Vec::from_iter(from_sink), [(sink, 0)]);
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

#[test]
fn a_panic_in_any_closure_leaves_a_searcher_as_an_error_does() {
    use std::cell::Cell;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    let graph = DiGraph::<(), i32>::from_edges([(0, 1, 1), (0, 2, 5), (1, 2, 1), (2, 3, 1)]);
    let fuse = Cell::new(-1);
    let burn = || {
        if fuse.replace(fuse.get() - 1) == 0 {
            resume_unwind(Box::new(()));
        }
    };
    let cost = |edge: petgraph::graph::EdgeReference<i32>| (burn(), *edge.weight()).1;
    let mut searcher = Searcher::new(&graph, cost).unwrap();
    for (method, calls) in (0..6).flat_map(|method| (0..3).map(move |calls| (method, calls))) {
        searcher.start([n(0)]).unwrap();
        if method == 5 {
            searcher.settle_all().unwrap();
        }
        fuse.set(calls);
        let outcome = catch_unwind(AssertUnwindSafe(|| match method {
            0 => _ = searcher.settle_all(),
            1 => _ = searcher.settle_until(|_| (burn(), false).1),
            2 => _ = searcher.astar(n(0), |_| false, |_| (burn(), 0).1),
            3 => _ = searcher.bidirectional_dijkstra(n(0), n(3)),
            4 => _ = searcher.start((0..4).map(n).inspect(|_| burn())),
            _ => _ = searcher.all_shortest_paths(),
        }));
        assert!(outcome.is_err() && searcher.paths().is_empty());
        assert_eq!(searcher.settle_to(n(3)), Ok(None));
        assert_eq!(searcher.start([n(0)]).unwrap().settle_to(n(3)), Ok(Some(3)));
    }
}

#[test]
fn a_limit_holds_for_the_current_search_alone() {
    let graph = DiGraph::<(), u8>::from_edges([(0, 1, 9)]);
    let mut searcher = Searcher::new(&graph, |edge| *edge.weight()).unwrap();
    let guided = searcher
        .within(1)
        .unwrap()
        .astar(n(0), |node| node == n(1), |_| 0);
    assert_eq!(guided.unwrap().unwrap().distance, 9);
    let both_ways = searcher
        .within(1)
        .unwrap()
        .bidirectional_dijkstra(n(0), n(1));
    assert_eq!(both_ways.unwrap().unwrap().distance, 9);
    let restarted = searcher.within(1).unwrap().start([n(0)]).unwrap();
    assert_eq!(restarted.settle_to(n(1)), Ok(Some(9)));
}
