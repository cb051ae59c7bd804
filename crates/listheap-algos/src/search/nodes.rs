//! The mapping between node ids and the *slots* that a search numbers them by.
//!
//! It owns what it needs, so that results and flat graphs borrow nothing.

use std::hash::{BuildHasher, Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::error::SearchError;

/// A label spends one bit of a slot on "settled", and one value on "unreached".
pub(crate) const MAX_SLOTS: usize = (1 << 31) - 1;

/// The nodes that a new search has room for. Growing to this size would cost more than using it.
pub(crate) const FIRST_CAPACITY: usize = 112;

/// The most entries that a table makes room for beyond what doubling gives it.
const MAX_EAGER_GROWTH: usize = 1 << 15;

/// Enough for the rim of a search in a grid of millions, and well within the second-level cache.
const RECENT: usize = 1 << 14;

#[derive(Clone, Debug)]
pub(crate) enum Nodes<N> {
    /// Those that the search has met, so that it costs only what it visits.
    Sparse(Numbering<N>),
    /// All of a graph's.
    Dense(Arc<NodeTable<N>>),
}

// No id is pinned or changed in place, so a result is these two whenever a shared table would be.
impl<N> Unpin for Nodes<N> {}
impl<N: RefUnwindSafe> UnwindSafe for Nodes<N> {}

impl<N> Nodes<N> {
    /// By slot.
    #[inline(always)]
    pub(crate) fn ids(&self) -> &[N] {
        match self {
            Self::Sparse(numbering) => &numbering.ids,
            Self::Dense(table) => table.ids(),
        }
    }

    #[inline(always)]
    pub(crate) fn id(&self, slot: u32) -> &N {
        &self.ids()[slot as usize]
    }
}

impl<N: Eq + Hash> Nodes<N> {
    pub(crate) fn none_yet() -> Self {
        Self::Sparse(Numbering::with_capacity(FIRST_CAPACITY))
    }

    #[inline]
    pub(crate) fn slot(&self, node: &N) -> Option<u32> {
        match self {
            Self::Sparse(numbering) => numbering.slot(node),
            Self::Dense(table) => table.slot(node),
        }
    }

    /// The slot that `other`'s node of `slot` has here.
    #[inline(always)]
    pub(crate) fn slot_for(&self, other: &Self, slot: u32) -> Option<u32> {
        match (self, other) {
            // Two sides of a search share their graph's one table.
            (Self::Dense(_), Self::Dense(_)) => Some(slot),
            _ => self.slot(other.id(slot)),
        }
    }
}

/// Numbers any nodes in the order in which they come.
#[derive(Clone, Debug)]
pub struct Numbering<N> {
    ids: Vec<N>,
    /// A slot and its node's hash, which spares the table a visit to each node as it grows.
    slots: HashTable<(u32, u32)>,
    /// In a large table, the same for nodes that were met lately, each in the one place that its hash
    /// names. Most lookups are of those, and here they miss no cache.
    recent: Vec<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

/// The table reads a hash from both ends.
#[inline(always)]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<N: Eq + Hash> Numbering<N> {
    fn with_capacity(nodes: usize) -> Self {
        Self {
            ids: Vec::with_capacity(nodes),
            slots: HashTable::with_capacity(nodes),
            recent: Vec::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    pub(crate) fn of(nodes: impl Iterator<Item = N>) -> Result<Self, SearchError<N>> {
        let mut numbering = Self::with_capacity(nodes.size_hint().0);
        for node in nodes {
            numbering.number(node)?;
        }
        Ok(numbering)
    }

    #[inline]
    fn slot(&self, node: &N) -> Option<u32> {
        let hash = self.hasher.hash_one(node) as u32;
        let is_node = |&(slot, _): &(u32, u32)| self.ids[slot as usize] == *node;
        self.slots.find(widen(hash), is_node).map(|found| found.0)
    }

    /// While it is small the table grows fourfold, which saves two thirds of the rehashing.
    #[cold]
    fn grow(&mut self) {
        let more = (3 * self.slots.len()).clamp(1, MAX_EAGER_GROWTH);
        self.slots.reserve(more, |old| widen(old.1));
        if self.slots.capacity() > 2 * RECENT {
            self.recent.resize(RECENT, (0, 0));
        }
    }

    /// Returns `node`'s slot, which for a new node is the next.
    #[inline(always)]
    pub(crate) fn number(&mut self, node: N) -> Result<u32, SearchError<N>> {
        if self.slots.len() == self.slots.capacity() {
            self.grow();
        }
        let hash = self.hasher.hash_one(&node) as u32;
        let is_node = |&(slot, _): &(u32, u32)| self.ids[slot as usize] == node;
        let recent = self.recent.get_mut(hash as usize % RECENT);
        if let Some(known) = &recent
            && known.1 == hash
            && is_node(known)
        {
            return Ok(known.0);
        }
        let slot = match self.slots.entry(widen(hash), is_node, |old| widen(old.1)) {
            Entry::Occupied(known) => known.get().0,
            Entry::Vacant(_) if self.ids.len() == MAX_SLOTS => {
                return Err(SearchError::TooManyNodes { limit: MAX_SLOTS });
            }
            Entry::Vacant(new) => {
                let slot = self.ids.len() as u32;
                self.ids.push(node);
                new.insert((slot, hash));
                slot
            }
        };
        if let Some(recent) = recent {
            *recent = (slot, hash);
        }
        Ok(slot)
    }
}

/// Every node of a graph. "Index" is as [`index_of`] gives it.
#[derive(Debug)]
pub enum NodeTable<N> {
    /// The ids by slot, which is their index. Some may be holes, to which no arc leads.
    ByIndex {
        ids: Vec<N>,
        /// Which are not holes, where there may be some and it matters.
        is_node: Option<Vec<bool>>,
    },
    /// For ids that are not indices.
    Hashed(Numbering<N>),
}

impl<N> NodeTable<N> {
    #[inline(always)]
    pub(crate) fn ids(&self) -> &[N] {
        match self {
            Self::ByIndex { ids, .. } => ids,
            Self::Hashed(numbering) => &numbering.ids,
        }
    }
}

impl<N: Eq + Hash> NodeTable<N> {
    #[inline]
    pub(crate) fn slot(&self, node: &N) -> Option<u32> {
        match self {
            Self::ByIndex { ids, is_node } => {
                let index = index_of(node);
                let is_known = ids.get(index) == Some(node)
                    && is_node.as_ref().is_none_or(|is_node| is_node[index]);
                is_known.then_some(index as u32)
            }
            Self::Hashed(numbering) => numbering.slot(node),
        }
    }
}

/// The last integer that hashing `node` writes: for a `NodeIndex`, its index.
///
/// A result outlives its graph, and petgraph's traits have no way from an id to an index without
/// one. So this serves as a perfect hash, in tables that have checked it against every node.
#[inline]
pub(crate) fn index_of(node: &impl Hash) -> usize {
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
