//! Reading a searcher's result costs what the search visited.

use std::marker::PhantomPinned;

use listheap_algos::petgraph::Undirected;
use listheap_algos::{FlatGraph, Searcher};

use crate::{graph_of, n, weight};

/// Two routes of equal length lead across each pair of links.
fn ladder(nodes: u32) -> FlatGraph<listheap_algos::petgraph::graph::NodeIndex, u32> {
    let edges = Vec::from_iter((2..nodes).flat_map(|at| [(at - 1, at, 1), (at - 2, at, 2)]));
    FlatGraph::new(&graph_of::<_, Undirected>(nodes, &edges), weight).unwrap()
}

/// A pass over the graph for each result would take three billion steps.
#[test]
fn many_small_results_are_read_at_once() {
    let flat = ladder(100_000);
    let mut searcher = flat.searcher();
    for middle in (3..99_990).step_by(10) {
        searcher.start([n(middle)]).unwrap().within(1).unwrap();
        let paths = searcher.settle_all().unwrap();
        assert!(paths.keys().eq([middle - 1, middle, middle + 1].map(n)));
        assert!(paths.values().eq([1, 0, 1]));
        assert_eq!(paths.iter().count(), 3);
    }
}

#[test]
fn all_shortest_paths_copies_only_what_is_settled() {
    let flat = ladder(20_000);
    let mut searcher = flat.searcher();
    searcher.start([n(900)]).unwrap().settle_to(n(903)).unwrap();
    let memory = allocation_counter::measure(|| {
        let all = searcher.all_shortest_paths().unwrap();
        assert_eq!((all.paths().len(), all.paths()[&n(897)]), (7, 3));
        assert_eq!(all.paths_to(n(903)).count(), 3);
        assert_eq!(all.paths().source_of(n(903)), Some(n(900)));
    });
    assert!(memory.bytes_total < 20_000, "{memory:?}");
}

const _: () = {
    const fn is_unpin<T: Unpin>() {}
    is_unpin::<Searcher<&FlatGraph<PhantomPinned, u32>>>();
    is_unpin::<Searcher<FlatGraph<PhantomPinned, u32>>>();
};
