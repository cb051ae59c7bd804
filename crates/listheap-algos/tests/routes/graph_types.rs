//! Graphs whose indices and edges are laid out in unusual ways.

use std::iter::Cloned;
use std::slice::Iter;
use std::vec::IntoIter;

use listheap_algos::petgraph::Undirected;
use listheap_algos::petgraph::visit::*;
use listheap_algos::*;

use crate::{graph_of, n, weight};

/// A one-way road along `ids`, whose positions are their indices.
struct Road(Vec<u32>);

#[derive(Clone, Copy)]
struct Link(u32, u32);

impl EdgeRef for Link {
    type NodeId = u32;
    type EdgeId = u32;
    type Weight = ();

    fn source(&self) -> u32 {
        self.0
    }

    fn target(&self) -> u32 {
        self.1
    }

    fn weight(&self) -> &() {
        &()
    }

    fn id(&self) -> u32 {
        self.0
    }
}

impl GraphBase for Road {
    type NodeId = u32;
    type EdgeId = u32;
}

impl Data for Road {
    type NodeWeight = ();
    type EdgeWeight = ();
}

impl NodeIndexable for Road {
    fn node_bound(&self) -> usize {
        self.0.len()
    }

    fn to_index(&self, node: u32) -> usize {
        self.0.iter().position(|&id| id == node).unwrap()
    }

    fn from_index(&self, index: usize) -> u32 {
        self.0[index]
    }
}

impl<'a> IntoNodeIdentifiers for &'a Road {
    type NodeIdentifiers = Cloned<Iter<'a, u32>>;

    fn node_identifiers(self) -> Self::NodeIdentifiers {
        self.0.iter().cloned()
    }
}

impl IntoNeighbors for &Road {
    type Neighbors = IntoIter<u32>;

    fn neighbors(self, node: u32) -> IntoIter<u32> {
        Vec::from_iter(self.edges(node).map(|link| link.1)).into_iter()
    }
}

impl IntoEdgeReferences for &Road {
    type EdgeRef = Link;
    type EdgeReferences = IntoIter<Link>;

    fn edge_references(self) -> IntoIter<Link> {
        Vec::from_iter(self.0.windows(2).map(|ends| Link(ends[0], ends[1]))).into_iter()
    }
}

impl IntoEdges for &Road {
    type Edges = IntoIter<Link>;

    fn edges(self, node: u32) -> IntoIter<Link> {
        let next = self.0.get(self.to_index(node) + 1);
        Vec::from_iter(next.map(|&next| Link(node, next))).into_iter()
    }
}

#[test]
fn ids_need_not_be_their_indices() {
    let road = Road(Vec::from_iter((0..1000).rev()));
    // The labels are still in a hash table at the first goal, and in an array at the second.
    for goal in [990, 400] {
        let paths = dijkstra(&road, 995, Some(goal), |_| 1).unwrap();
        for node in 0..1100 {
            assert_eq!(
                paths.distance(node),
                (goal..=995).contains(&node).then(|| 995 - node)
            );
        }
        assert_eq!(
            paths.path_to(goal),
            Some(Vec::from_iter((goal..=995).rev()))
        );
    }
}

#[test]
fn an_undirected_graph_is_costed_from_both_ends() {
    // A ring of several blocks of nodes, with a loop and a hub.
    let ring = (0..3000).map(|at| (at, (at + 1) % 3000, 1));
    let others = (0..9).map(|at| (7, 7 + 300 * at, 40));
    let graph = graph_of::<i32, Undirected>(3000, &Vec::from_iter(ring.chain(others)));
    let uphill = |edge: petgraph::graph::EdgeReference<i32>| {
        weight(edge) + i32::from(edge.source() < edge.target())
    };
    let flat = FlatGraph::new(&graph, uphill).unwrap();
    let expected = dijkstra(&graph, n(5), None, uphill).unwrap();
    assert!(flat.dijkstra(n(5), None).unwrap().iter().eq(&expected));

    let (from, to) = (n(2001), n(2000));
    let bad = FlatGraph::new(&graph, |edge| {
        -i32::from((edge.source(), edge.target()) == (from, to))
    });
    assert_eq!(bad.err(), Some(SearchError::InvalidCost { from, to }));
}

#[test]
fn astar_does_not_follow_the_border_of_a_grid_with_walls() {
    const SIDE: u32 = 200;
    let is_open = |cell: u32| {
        !(cell.wrapping_mul(cell).wrapping_mul(0x9e37_79b9) / 7).is_multiple_of(10)
            || !(2 * SIDE..SIDE * (SIDE - 2)).contains(&cell)
    };
    let across = (0..SIDE * SIDE)
        .filter(|cell| cell % SIDE > 0)
        .map(|cell| (cell - 1, cell, 1));
    let down = (SIDE..SIDE * SIDE).map(|cell| (cell - SIDE, cell, 1));
    let edges = Vec::from_iter(
        across
            .chain(down)
            .filter(|edge| is_open(edge.0) && is_open(edge.1)),
    );
    let (graph, mut expanded) = (graph_of::<u32, Undirected>(SIDE * SIDE, &edges), 0);
    let is_goal = |node| {
        expanded += 1;
        node == n(SIDE * SIDE - 1)
    };
    let steps = |cell: u32| 2 * (SIDE - 1) - cell % SIDE - cell / SIDE;
    let path = astar(&graph, n(0), is_goal, weight, |node| {
        steps(node.index() as u32)
    });
    assert!(
        expanded < 2 * path.unwrap().unwrap().nodes.len(),
        "{expanded}"
    );
}
