//! A petgraph graph, as the search loops see it.

use std::borrow::Cow;
use std::hash::Hash;
use std::{iter, mem};

use listheap_core::__private::prefetch;
use petgraph::Direction::Incoming;
use petgraph::visit::{EdgeRef, IntoEdges, IntoEdgesDirected, NodeIndexable};

use super::quirks::{EdgeLists, hashed_index, is_bare, names_edges_by_ends};
use super::weighted::Weighted;
use crate::graph::nodes::Nodes;
use crate::search::arcs::{Arcs, Direction, MAX_PREFETCH_BATCH};
use crate::search::cost::{Private, is_valid};
use crate::search::labels::{LabelEntry, Labels};
use crate::{Cost, SearchError};

/// Below this many nodes a graph is mostly in cache, and walking its edges twice does not pay.
const MIN_NODES_TO_PREFETCH: usize = 1 << 15;

/// The most edges of one node that are prefetched.
const MAX_PREFETCHED_EDGES: usize = 8;

/// What one search has had to work out about a graph that lists edges the wrong way round.
#[derive(Clone, Debug)]
pub struct EdgeCache<N, K> {
    /// Which of the graph's indices are nodes.
    is_node: Option<Vec<bool>>,
    /// Every arc, as the graph's index of its tail, its head and its cost, sorted by the first.
    arcs: Option<Vec<(usize, N, K)>>,
}

impl<N, K> EdgeCache<N, K> {
    pub(crate) const EMPTY: Self = Self {
        is_node: None,
        arcs: None,
    };
}

impl<N: Copy + Eq + Hash, K: Cost> EdgeCache<N, K> {
    /// Where an edge that the graph lists at `node` leads, unless a filter hides that node.
    #[inline]
    pub(super) fn far_end<G: IntoEdges<NodeId = N> + NodeIndexable, F>(
        &mut self,
        weighted: &Weighted<G, F>,
        (node, direction): (N, Direction),
        edge: G::EdgeRef,
    ) -> Option<N> {
        let (near, far) = match direction {
            Direction::Forward => (edge.source(), edge.target()),
            Direction::Backward => (edge.target(), edge.source()),
        };
        // A graph of the caller's may present edges the wrong way round. A `NodeFiltered` then
        // tests the wrong end, and lets through an edge to a node that it hides.
        match near == node {
            true => Some(far),
            false => self.is_node(weighted, near).then_some(near),
        }
    }

    #[cold]
    fn is_node<G: IntoEdges<NodeId = N> + NodeIndexable, F>(
        &mut self,
        weighted: &Weighted<G, F>,
        node: N,
    ) -> bool {
        let is_node = self
            .is_node
            .get_or_insert_with(|| weighted.which_indices_are_nodes());
        is_node.get(weighted.graph.to_index(node)) == Some(&true)
    }

    /// The heads and costs of the arcs out of `from`, in a graph whose own lists are wrong.
    #[cold]
    pub(super) fn relisted<G: IntoEdges<NodeId = N> + NodeIndexable>(
        &mut self,
        weighted: &mut Weighted<G, impl FnMut(G::EdgeRef) -> K>,
        from: N,
    ) -> Vec<(N, K)> {
        let graph = weighted.graph;
        let arcs = self.arcs.get_or_insert_with(|| {
            let all = weighted.lists.all_arcs(graph);
            let costed = all
                .map(|([from, to], edge)| (graph.to_index(from), to, (weighted.edge_cost)(edge)));
            let mut arcs = Vec::from_iter(costed);
            arcs.sort_by_key(|arc| arc.0);
            arcs
        });
        let index = graph.to_index(from);
        let later = arcs[arcs.partition_point(|arc| arc.0 < index)..].iter();
        later
            .take_while(|arc| arc.0 == index)
            .map(|arc| (arc.1, arc.2))
            .collect()
    }
}

/// The arcs of `weighted`, for a search that never goes backward.
#[inline]
pub(crate) fn forward_only<'a, G, K: Cost>(
    weighted: &'a mut Weighted<G, impl FnMut(G::EdgeRef) -> K>,
    nodes: &'a mut Nodes<G::NodeId>,
    cache: &'a mut EdgeCache<G::NodeId, K>,
) -> impl Arcs<G::NodeId, K>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
{
    let edges_into = |_, _| iter::empty();
    PetgraphArcs {
        weighted,
        nodes,
        cache,
        edges_into,
        is_prefetching_batches: false,
    }
}

/// The arcs of `weighted`, in both directions.
#[inline]
pub(crate) fn both_ways<'a, G, K: Cost>(
    weighted: &'a mut Weighted<G, impl FnMut(G::EdgeRef) -> K>,
    nodes: &'a mut Nodes<G::NodeId>,
    cache: &'a mut EdgeCache<G::NodeId, K>,
) -> impl Arcs<G::NodeId, K>
where
    G: IntoEdgesDirected<NodeId: Eq + Hash> + NodeIndexable,
{
    let edges_into = |graph: G, node| graph.edges_directed(node, Incoming);
    PetgraphArcs {
        weighted,
        nodes,
        cache,
        edges_into,
        is_prefetching_batches: false,
    }
}

struct PetgraphArcs<'a, G: IntoEdges, F, K, B> {
    weighted: &'a mut Weighted<G, F>,
    nodes: &'a mut Nodes<G::NodeId>,
    cache: &'a mut EdgeCache<G::NodeId, K>,
    /// Lists the edges into a node. It is a closure because not every graph has that method.
    edges_into: B,
    is_prefetching_batches: bool,
}

impl<G, F, K, B, I> PetgraphArcs<'_, G, F, K, B>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
    B: Fn(G, G::NodeId) -> I,
    I: Iterator<Item = G::EdgeRef>,
{
    /// [`Arcs::for_each_arc`], over the `edges` that the graph lists at `node`. `IS_ARRAY` says whether
    /// the labels have become an array. The loop for an array then has no code for hashing, which would slow it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_each_edge<const IS_ARRAY: bool>(
        &mut self,
        edges: impl Iterator<Item = G::EdgeRef>,
        (node, direction): (G::NodeId, Direction),
        labels: &mut Labels<K>,
        may_skip_settled: bool,
        mut visit: impl FnMut(LabelEntry<'_, K>, &G::NodeId, K) -> Result<(), SearchError<G::NodeId>>,
    ) -> Result<(), SearchError<G::NodeId>> {
        // A cost that could be invalid is checked even where it cannot shorten a path.
        let skips_settled = may_skip_settled && K::is_unsigned(Private);
        // Early in a search the queue is short, so a node's turn comes soon after it is met.
        let prefetches = !IS_ARRAY
            && direction == Direction::Forward
            && self.wants_prefetch()
            && !self.is_prefetching_batches;
        for edge in edges {
            let Some(far) = self.cache.far_end(self.weighted, (node, direction), edge) else {
                continue;
            };
            let label = match IS_ARRAY {
                true => labels.array_entry(self.index(far)?),
                false => labels.entry(self.index(far)?),
            };
            if skips_settled && label.get().is_settled() {
                continue;
            }
            if prefetches {
                self.prefetch_first_edge(far);
            }
            let cost = (self.weighted.edge_cost)(edge);
            if !is_valid(cost) {
                return Err(direction.invalid_cost(node, far));
            }
            if !cost.is_impassable() {
                visit(label, &far, cost)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn prefetch_first_edge(&self, node: G::NodeId) {
        if let Some(edge) = self.weighted.graph.edges(node).next() {
            prefetch(edge.weight());
        }
    }

    /// A `Graph` keeps each node's edges in a linked list, so a walk along one waits for memory at
    /// every step. This walks many lists a step at a time, so that their waits overlap.
    fn prefetch_lists(&self, labels: &Labels<K>, upcoming: &[u32]) {
        let graph = self.weighted.graph;
        let prefetch_label = |node| labels.as_array().get(graph.to_index(node)).map(prefetch);
        let mut nodes = [graph.from_index(upcoming[0] as usize); MAX_PREFETCH_BATCH];
        for (node, &index) in iter::zip(&mut nodes, upcoming) {
            *node = graph.from_index(index as usize);
            prefetch_label(*node);
        }
        let mut walking = upcoming.len();
        for step in 0..MAX_PREFETCHED_EDGES {
            for turn in 0..mem::take(&mut walking) {
                // Walk from the start again, through edges that are cached by now. Advancing a kept
                // iterator would wait for the new edge, whereas taking its address does not.
                let mut edges = graph.edges(nodes[turn]);
                if let Some(arrived) = step.checked_sub(1).and_then(|last| edges.nth(last)) {
                    prefetch_label(arrived.target());
                }
                if let Some(edge) = edges.next() {
                    prefetch(edge.weight());
                    nodes[walking] = nodes[turn];
                    walking += 1;
                }
            }
        }
    }
}

impl<G, F, K, B, I> Arcs<G::NodeId, K> for PetgraphArcs<'_, G, F, K, B>
where
    G: IntoEdges<NodeId: Eq + Hash> + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
    B: Fn(G, G::NodeId) -> I,
    I: Iterator<Item = G::EdgeRef>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index(&mut self, node: G::NodeId) -> Result<u32, SearchError<G::NodeId>> {
        match self.nodes {
            // Asking for the type first lets the compiler drop the other arms.
            _ if is_bare::<G>() => Ok(self.weighted.graph.to_index(node) as u32),
            Nodes::Labelled { .. } => Ok(self.weighted.graph.to_index(node) as u32),
            Nodes::All(_) => Ok(hashed_index(&node) as u32),
            Nodes::Interned(interner) => interner.intern(node),
        }
    }

    #[inline]
    fn node(&self, index: u32) -> Cow<'_, G::NodeId> {
        Cow::Owned(match &*self.nodes {
            Nodes::Interned(interner) if !is_bare::<G>() => interner.items()[index as usize],
            _ => self.weighted.graph.from_index(index as usize),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_each_arc(
        &mut self,
        from: u32,
        direction: Direction,
        labels: &mut Labels<K>,
        may_skip_settled: bool,
        mut visit: impl FnMut(LabelEntry<'_, K>, &G::NodeId, K) -> Result<(), SearchError<G::NodeId>>,
    ) -> Result<(), SearchError<G::NodeId>> {
        let (graph, node) = (self.weighted.graph, *self.node(from));
        let (at, skips) = ((node, direction), may_skip_settled);
        if direction == Direction::Backward {
            let edges = (self.edges_into)(graph, node);
            return match labels.is_array() {
                true => self.for_each_edge::<true>(edges, at, labels, skips, visit),
                false => self.for_each_edge::<false>(edges, at, labels, skips, visit),
            };
        }
        if !names_edges_by_ends::<G>() || self.weighted.lists.has_outgoing() {
            return match labels.is_array() {
                true => self.for_each_edge::<true>(graph.edges(node), at, labels, skips, visit),
                false => self.for_each_edge::<false>(graph.edges(node), at, labels, skips, visit),
            };
        }
        for (far, cost) in self.cache.relisted(self.weighted, node) {
            if !is_valid(cost) {
                return Err(direction.invalid_cost(node, far));
            }
            if !cost.is_impassable() {
                visit(labels.entry(self.index(far)?), &far, cost)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn has_arcs_in(&self) -> bool {
        self.weighted.lists == EdgeLists::Sound
    }

    /// Prefetching lists edges twice, so it must run no filter of the caller's.
    #[inline]
    fn wants_prefetch(&self) -> bool {
        is_bare::<G>() && self.weighted.index_bound >= MIN_NODES_TO_PREFETCH
    }

    #[inline]
    fn prefetch(&mut self, labels: &Labels<K>, upcoming: &[u32]) {
        self.is_prefetching_batches = upcoming.len() > 1;
        if self.is_prefetching_batches {
            self.prefetch_lists(labels, upcoming);
        } else if labels.is_array() {
            self.prefetch_first_edge(*self.node(upcoming[0]));
        }
    }
}
