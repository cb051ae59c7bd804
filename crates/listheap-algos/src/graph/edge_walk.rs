//! Pulling a petgraph graph's edges into the cache before the search needs them.

use std::any::TypeId;
use std::mem;

use listheap_core::__private::prefetch;
use petgraph::csr::Csr;
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{Data, EdgeRef, IntoEdges, NodeIndexable, Reversed};
use petgraph::{Directed, Graph, Undirected};

use super::network::prefetch_label;
use crate::search::paths::Label;

/// Below this many nodes a graph is mostly in cache, and walking its edges twice does not pay.
pub(super) const MIN_NODES_TO_WALK: usize = 1 << 16;

/// How far a node's edge list is walked.
const MAX_WALK: usize = 8;

/// Whether `G` is known to list its edges without running any code of the caller's, such as a
/// filter. Only then can a walk go unnoticed.
pub(super) fn is_bare<G: Data>() -> bool {
    fn views<T>() -> [TypeId; 3] {
        [
            typeid::of::<&T>(),
            typeid::of::<&&T>(),
            typeid::of::<Reversed<&T>>(),
        ]
    }

    fn graphs<G: Data, Ty, Ix>() -> [[TypeId; 3]; 3] {
        [
            views::<Graph<G::NodeWeight, G::EdgeWeight, Ty, Ix>>(),
            views::<StableGraph<G::NodeWeight, G::EdgeWeight, Ty, Ix>>(),
            views::<Csr<G::NodeWeight, G::EdgeWeight, Ty, Ix>>(),
        ]
    }

    let bare = [
        graphs::<G, Directed, u32>(),
        graphs::<G, Undirected, u32>(),
        graphs::<G, Directed, usize>(),
        graphs::<G, Undirected, usize>(),
    ];
    bare.as_flattened()
        .as_flattened()
        .contains(&typeid::of::<G>())
}

/// Pulls the edges of `nodes` into the cache.
///
/// A `Graph` links each node's edges, so one walk waits for memory at every step. Walks that take
/// their steps in turn wait together.
#[inline(always)]
pub(super) fn walk_ahead<G: IntoEdges + NodeIndexable, K>(
    graph: G,
    labels: &[Label<K>],
    nodes: &mut [G::NodeId],
) {
    for &node in &*nodes {
        prefetch_label(labels, graph.to_index(node));
    }
    let mut walking = nodes.len();
    for step in 0..MAX_WALK {
        for turn in 0..mem::take(&mut walking) {
            // From the start again, through cached edges: advancing a kept iterator would wait for
            // the new edge, while merely taking its address does not.
            let mut edges = graph.edges(nodes[turn]);
            if let Some(arrived) = step.checked_sub(1).and_then(|last| edges.nth(last)) {
                prefetch_label(labels, graph.to_index(arrived.target()));
            }
            if let Some(edge) = edges.next() {
                prefetch(edge.weight());
                nodes[walking] = nodes[turn];
                walking += 1;
            }
        }
    }
}
