//! Graphs and filters that panic on a node they do not have are not shown one.

use std::collections::HashMap;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::vec::IntoIter;

use listheap_algos::petgraph::graphmap::DiGraphMap;
use listheap_algos::petgraph::stable_graph::StableDiGraph;
use listheap_algos::petgraph::visit::*;
use listheap_algos::{FlatGraph, SearchError, Searcher, ShortestPaths, dijkstra};

/// Each node's arcs and their costs, or `None` where a node was removed.
struct Slab(Vec<Option<Vec<(u32, u32)>>>);

type Edge<'a> = (u32, u32, &'a u32);

impl GraphBase for Slab {
    type NodeId = u32;
    type EdgeId = (u32, u32);
}

impl Data for Slab {
    type NodeWeight = ();
    type EdgeWeight = u32;
}

impl NodeIndexable for Slab {
    fn node_bound(&self) -> usize {
        self.0.len()
    }

    fn to_index(&self, node: u32) -> usize {
        node as usize
    }

    fn from_index(&self, index: usize) -> u32 {
        assert!(self.0[index].is_some(), "a hole has no id");
        index as u32
    }
}

impl IntoNodeIdentifiers for &Slab {
    type NodeIdentifiers = IntoIter<u32>;

    fn node_identifiers(self) -> IntoIter<u32> {
        let nodes = (0..).zip(&self.0).filter(|(_, arcs)| arcs.is_some());
        Vec::from_iter(nodes.map(|(node, _)| node)).into_iter()
    }
}

impl IntoNeighbors for &Slab {
    type Neighbors = IntoIter<u32>;

    fn neighbors(self, node: u32) -> IntoIter<u32> {
        Vec::from_iter(self.edges(node).map(|edge| edge.1)).into_iter()
    }
}

impl<'a> IntoEdgeReferences for &'a Slab {
    type EdgeRef = Edge<'a>;
    type EdgeReferences = IntoIter<Edge<'a>>;

    fn edge_references(self) -> IntoIter<Edge<'a>> {
        Vec::from_iter(self.node_identifiers().flat_map(|node| self.edges(node))).into_iter()
    }
}

impl<'a> IntoEdges for &'a Slab {
    type Edges = IntoIter<Edge<'a>>;

    fn edges(self, node: u32) -> IntoIter<Edge<'a>> {
        let arcs = self.0[node as usize].as_ref().expect("a hole has no edges");
        Vec::from_iter(arcs.iter().map(|(to, cost)| (node, *to, cost))).into_iter()
    }
}

#[test]
fn a_graph_of_ones_own_may_have_holes() {
    let slab = Slab(vec![Some(vec![(2, 5)]), None, Some(vec![])]);
    let cost = |edge: Edge| *edge.2;
    assert_eq!(dijkstra(&slab, 0, None, cost).unwrap()[&2], 5);
    let flat = FlatGraph::new(&slab, cost).unwrap();
    assert_eq!(flat.dijkstra(0, None).unwrap()[&2], 5);
    let mut searcher = Searcher::new(&slab, cost).unwrap();
    assert_eq!(searcher.start([0]).unwrap().settle_to(2), Ok(Some(5)));
    for goal in [1, 9] {
        let error = dijkstra(&slab, 0, Some(goal), cost).unwrap_err();
        assert_eq!(error, SearchError::UnknownNode(goal));
    }
}

#[test]
fn a_filter_is_not_asked_about_an_unknown_goal() {
    let map = DiGraphMap::<_, u32>::from_edges([("a", "b", 1)]);
    let is_open = HashMap::from([("a", true), ("b", true)]);
    let open = NodeFiltered::from_fn(&map, |node| is_open[node]);
    let error = dijkstra(&open, "a", Some("typo"), |edge| *edge.2).unwrap_err();
    assert_eq!(error, SearchError::UnknownNode("typo"));

    let mut stable = StableDiGraph::new();
    let [a, b, c] = [true; 3].map(|is_open| stable.add_node(is_open));
    stable.add_edge(a, c, 1);
    stable.remove_node(b);
    let open = NodeFiltered::from_fn(&stable, |node| stable[node]);
    let error = dijkstra(&open, a, Some(b), |edge| *edge.weight()).unwrap_err();
    assert_eq!(error, SearchError::UnknownNode(b));
}

/// A result asks no more of its ids than a shared table of them does.
const _: () = {
    const fn is_movable<T: Unpin + UnwindSafe>() {}
    const fn holds_for<N: RefUnwindSafe>() {
        is_movable::<ShortestPaths<N, u32>>();
    }
    holds_for::<u32>();
};
