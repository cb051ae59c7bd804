//! A `FlatGraph`, as the search loops see it.

use std::borrow::Cow;
use std::hash::Hash;

use listheap_core::__private::prefetch;

use super::adjacency::Adjacency;
use super::nodes::NodeTable;
use crate::search::arcs::{Arcs, Direction};
use crate::search::labels::{LabelEntry, Labels};
use crate::{Cost, SearchError};

/// With fewer nodes a graph stays in the cache, and prefetching only costs.
const MIN_NODES_TO_PREFETCH: usize = 1 << 13;

pub struct FlatArcs<'a, N, K> {
    nodes: &'a NodeTable<N>,
    /// Those of `nodes`, at hand for each arc.
    ids: &'a [N],
    pub(super) forward: &'a Adjacency<K>,
    backward: Option<&'a Adjacency<K>>,
}

impl<'a, N, K> FlatArcs<'a, N, K> {
    #[inline]
    pub(super) fn new(
        nodes: &'a NodeTable<N>,
        forward: &'a Adjacency<K>,
        backward: Option<&'a Adjacency<K>>,
    ) -> Self {
        Self {
            nodes,
            ids: nodes.ids(),
            forward,
            backward,
        }
    }
}

impl<N: Copy + Eq + Hash, K: Cost> Arcs<N, K> for FlatArcs<'_, N, K> {
    #[inline]
    fn index(&mut self, node: N) -> Result<u32, SearchError<N>> {
        self.nodes
            .index(&node)
            .ok_or(SearchError::UnknownNode(node))
    }

    #[inline]
    fn node(&self, index: u32) -> Cow<'_, N> {
        Cow::Borrowed(&self.ids[index as usize])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_each_arc(
        &mut self,
        from: u32,
        direction: Direction,
        labels: &mut Labels<K>,
        _may_skip_settled: bool,
        mut visit: impl FnMut(LabelEntry<'_, K>, &N, K) -> Result<(), SearchError<N>>,
    ) -> Result<(), SearchError<N>> {
        let adjacency = match direction {
            Direction::Forward => self.forward,
            Direction::Backward => self.backward.expect("a search asks `has_arcs_in` first"),
        };
        // The loop is written twice to keep hashing, and the registers that it takes, out of the first.
        if labels.is_array() {
            for &(to, cost) in adjacency.of(from) {
                visit(labels.array_entry(to), &self.ids[to as usize], cost)?;
            }
        } else {
            for &(to, cost) in adjacency.of(from) {
                visit(labels.entry(to), &self.ids[to as usize], cost)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn has_arcs_in(&self) -> bool {
        self.backward.is_some()
    }

    #[inline]
    fn wants_prefetch(&self) -> bool {
        self.ids.len() >= MIN_NODES_TO_PREFETCH
    }

    /// Each pass needs what the one before it has loaded: where the arcs are, the arcs, and the labels
    /// of their heads.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn prefetch(&mut self, labels: &Labels<K>, upcoming: &[u32]) {
        let prefetch_label = |index: u32| _ = labels.as_array().get(index as usize).map(prefetch);
        for &index in upcoming {
            prefetch_label(index);
            self.forward.prefetch_span(index);
        }
        upcoming
            .iter()
            .for_each(|&index| self.forward.prefetch_arcs(index));
        // With only one node, there are no other cache misses to overlap with the wait for its arcs.
        if upcoming.len() > 1 && labels.is_array() {
            for &index in upcoming {
                self.forward
                    .usual_arcs(index)
                    .iter()
                    .for_each(|arc| prefetch_label(arc.0));
            }
        }
    }
}
