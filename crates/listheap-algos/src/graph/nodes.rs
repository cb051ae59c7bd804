//! The mapping between a graph's node ids and the *slots* that a search numbers them by.
//!
//! It owns what it needs, so that results and flat graphs borrow nothing.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use petgraph::visit::{IntoNodeIdentifiers, NodeIndexable};

use super::SearchError;

/// A label spends one bit of a slot on "settled", and one value on "unreached".
pub(super) const MAX_SLOTS: usize = (1 << 31) - 1;

#[derive(Debug)]
pub(super) struct NodeTable<N> {
    /// By slot. A hole repeats another slot's node, so that no lookup matches it.
    ids: Vec<N>,
    /// `None` where every id is its own slot, as in all of petgraph's graphs but `GraphMap`.
    slots: Option<HashMap<N, u32>>,
}

impl<N: Copy + Eq + Hash> NodeTable<N> {
    /// A node's slot is its index in `graph`.
    pub(super) fn new<G>(graph: G) -> Result<Self, SearchError<N>>
    where
        G: IntoNodeIdentifiers<NodeId = N> + NodeIndexable,
    {
        if graph.node_bound() > MAX_SLOTS {
            return Err(SearchError::TooManyNodes { limit: MAX_SLOTS });
        }
        let first = graph.node_identifiers().next();
        let mut ids = first.map_or_else(Vec::new, |first| vec![first; graph.node_bound()]);
        let mut ids_are_slots = true;
        for node in graph.node_identifiers() {
            let slot = graph.to_index(node);
            ids[slot] = node;
            ids_are_slots &= as_number(node) == slot;
        }
        let slot_of = |node| (node, graph.to_index(node) as u32);
        let slots = (!ids_are_slots).then(|| graph.node_identifiers().map(slot_of).collect());
        Ok(Self { ids, slots })
    }

    #[inline]
    pub(super) fn slot(&self, node: N) -> Option<u32> {
        match &self.slots {
            Some(slots) => slots.get(&node).copied(),
            None => {
                let slot = as_number(node);
                (self.ids.get(slot) == Some(&node)).then_some(slot as u32)
            }
        }
    }

    pub(super) fn require(&self, node: N) -> Result<u32, SearchError<N>> {
        self.slot(node).ok_or(SearchError::UnknownNode(node))
    }

    #[inline]
    pub(super) fn id(&self, slot: u32) -> N {
        self.ids[slot as usize]
    }

    /// The number of slots, holes included.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.ids.len()
    }

    /// Whether a slot is found without hashing.
    pub(super) fn is_direct(&self) -> bool {
        self.slots.is_none()
    }
}

/// The last integer that hashing `node` writes: for a `NodeIndex`, its index.
///
/// petgraph's traits offer no way from an id to an index without the graph. This guess is checked
/// against every node before it is relied on.
#[inline]
fn as_number(node: impl Hash) -> usize {
    struct LastInteger(usize);

    macro_rules! keep {
        ($($write:ident: $integer:ty),*) => {$(
            #[inline]
            fn $write(&mut self, value: $integer) {
                self.0 = value as usize;
            }
        )*};
    }

    impl Hasher for LastInteger {
        keep!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64, write_usize: usize);

        fn write(&mut self, _: &[u8]) {}

        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }

    let mut last = LastInteger(usize::MAX);
    node.hash(&mut last);
    last.0
}
