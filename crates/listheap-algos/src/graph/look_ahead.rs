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
const MIN_NODES: usize = 1 << 16;

/// How many nodes' edge lists are walked side by side, and how far.
const WALKS: usize = 32;
const MAX_WALK: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum LookAhead {
    Off,
    /// The last walk still covers this many pops.
    Covers(usize),
}

impl LookAhead {
    pub(super) fn new<G: Data>(nodes: usize) -> Self {
        match nodes >= MIN_NODES && is_bare::<G>() {
            true => Self::Covers(0),
            false => Self::Off,
        }
    }

    /// To be called at each pop.
    #[inline(always)]
    pub(super) fn step<G: IntoEdges + NodeIndexable, K>(
        &mut self,
        graph: G,
        labels: &[Label<K>],
        upcoming: impl Fn(usize) -> Option<G::NodeId>,
    ) {
        if let Self::Covers(pops) = self {
            if *pops == 0 && upcoming(1).is_some() {
                *pops = walk_ahead(graph, labels, upcoming);
            }
            *pops = pops.saturating_sub(1);
        }
    }
}

/// Whether `G` is known to list its edges without running any code of the caller's, such as a
/// filter. Only then can a walk go unnoticed.
fn is_bare<G: Data>() -> bool {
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

/// Pulls the edges of the `upcoming` nodes into the cache, and returns how many nodes that was.
///
/// A `Graph` links each node's edges, so one walk waits for memory at every step. Walks that take
/// their steps in turn wait together.
#[inline(never)]
fn walk_ahead<G: IntoEdges + NodeIndexable, K>(
    graph: G,
    labels: &[Label<K>],
    upcoming: impl Fn(usize) -> Option<G::NodeId>,
) -> usize {
    let Some(first) = upcoming(0) else { return 0 };
    let (mut nodes, mut count) = ([first; WALKS], 0);
    for node in (0..WALKS).map_while(upcoming) {
        prefetch_label(labels, graph.to_index(node));
        nodes[count] = node;
        count += 1;
    }
    let mut walking = count;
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
    count
}
