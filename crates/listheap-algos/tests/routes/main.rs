//! What a route service needs: small results, exact floats, changing costs and alternative paths.

mod changing_costs;
mod floats;
mod goals;
mod graph_types;
mod simple_paths;
mod small_results;

use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::petgraph::visit::EdgeRef;
use listheap_algos::petgraph::{EdgeType, Graph};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The node that an edge leaves, the node that it enters, and its cost.
type Edge<K> = (u32, u32, K);

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1971),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn graph_of<K: Copy, Ty: EdgeType>(nodes: u32, edges: &[Edge<K>]) -> Graph<(), K, Ty> {
    let mut graph = Graph::default();
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.iter().copied());
    graph
}

fn weight<K: Copy>(edge: impl EdgeRef<Weight = K>) -> K {
    *edge.weight()
}

fn n(index: u32) -> NodeIndex {
    index.into()
}
