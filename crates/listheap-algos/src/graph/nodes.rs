//! The mapping between node ids and their indices.
//!
//! It owns what it needs, so that results and flat graphs borrow nothing.

use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use hashbrown::HashMap;

use super::adapter::quirks::hashed_index;
use crate::Cost;
use crate::search::interner::Interner;
use crate::search::labels::Labels;

/// Every node of a graph.
#[derive(Debug)]
pub enum NodeTable<N> {
    /// For ids that are the graph's own indices.
    ByIndex {
        /// Some may be holes: indices that no node has.
        ids: Vec<N>,
        /// Which are not holes, if any may be.
        is_node: Option<Vec<bool>>,
    },
    /// For other ids, such as a `GraphMap`'s.
    Interned(Interner<N>),
}

impl<N> NodeTable<N> {
    /// By index.
    #[inline]
    pub(super) fn ids(&self) -> &[N] {
        match self {
            Self::ByIndex { ids, .. } => ids,
            Self::Interned(interner) => interner.items(),
        }
    }
}

impl<N: Eq + Hash> NodeTable<N> {
    #[inline]
    pub(super) fn index(&self, node: &N) -> Option<u32> {
        match self {
            Self::ByIndex { ids, is_node } => {
                let index = hashed_index(node);
                let is_known = ids.get(index) == Some(node)
                    && is_node.as_ref().is_none_or(|is_node| is_node[index]);
                is_known.then_some(index as u32)
            }
            Self::Interned(interner) => interner.get(node),
        }
    }
}

/// The nodes that a search or its result knows.
#[derive(Clone, Debug)]
pub enum Nodes<N> {
    /// All of a graph's.
    All(Arc<NodeTable<N>>),
    /// For a graph whose own indices are slow to find. A search adds the nodes that it meets.
    Interned(Interner<N>),
    /// For one search by a graph's own indices. The graph knows the ids while the search runs, and
    /// [`Nodes::labelled`] copies them out afterwards.
    Labelled {
        /// By the position of the node's label.
        ids: Vec<N>,
        /// The indices of the settled nodes for which [`hashed_index`] is wrong.
        exceptions: Option<HashMap<N, u32>>,
    },
}

// No id is pinned or changed in place, so a result has these traits whenever a shared table would.
impl<N> Unpin for Nodes<N> {}
impl<N: RefUnwindSafe> UnwindSafe for Nodes<N> {}

impl<N: Copy + Eq + Hash> Nodes<N> {
    pub(super) const NONE_LABELLED: Self = Self::Labelled {
        ids: Vec::new(),
        exceptions: None,
    };

    /// The nodes of `labels`. `node` must be right for every settled index, and may give any id for
    /// another.
    #[inline]
    pub(super) fn labelled<K: Cost>(labels: &Labels<K>, node: impl Fn(u32) -> N) -> Self {
        match labels.table_indices() {
            Some(indices) => Self::of_indices(indices.iter().copied(), labels, node),
            None => Self::of_indices(0..labels.values().len() as u32, labels, node),
        }
    }

    /// Two passes, because the compiler drops the second for petgraph's own ids, and vectorises the first.
    #[inline]
    fn of_indices<K: Cost>(
        indices: impl Iterator<Item = u32> + Clone,
        labels: &Labels<K>,
        node: impl Fn(u32) -> N,
    ) -> Self {
        let (ids, mut exceptions) = (indices.clone().map(&node).collect(), None::<HashMap<_, _>>);
        for index in indices {
            if hashed_index(&node(index)) != index as usize && labels.get(index).is_settled() {
                exceptions
                    .get_or_insert_default()
                    .insert(node(index), index);
            }
        }
        Self::Labelled { ids, exceptions }
    }

    /// The index of `node`. Of labelled nodes, only the settled ones are sure to be found.
    #[inline]
    pub(super) fn index<K: Cost>(&self, node: &N, labels: &Labels<K>) -> Option<u32> {
        match self {
            Self::All(table) => table.index(node),
            Self::Interned(interner) => interner.get(node),
            Self::Labelled { ids, exceptions } => {
                let exception = exceptions.as_ref().and_then(|known| known.get(node));
                exception.copied().or_else(|| {
                    let index = u32::try_from(hashed_index(node)).ok()?;
                    (ids.get(labels.position(index)?) == Some(node)).then_some(index)
                })
            }
        }
    }

    /// The node whose label is at `position`.
    #[inline]
    pub(super) fn at<K: Cost>(&self, position: usize, labels: &Labels<K>) -> N {
        let index = || {
            labels
                .table_indices()
                .map_or(position, |indices| indices[position] as usize)
        };
        match self {
            Self::All(table) => table.ids()[index()],
            Self::Interned(interner) => interner.items()[index()],
            Self::Labelled { ids, .. } => ids[position],
        }
    }
}
