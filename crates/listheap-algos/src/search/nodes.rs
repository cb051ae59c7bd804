//! The mapping between node ids and the *slots* that a search numbers them by.
//!
//! It owns what it needs, so that results and flat graphs borrow nothing.

use std::hash::{BuildHasher, Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use hashbrown::DefaultHashBuilder;

use super::error::SearchError;

/// A label spends one bit of a slot on "settled", and one value on "unreached".
pub(crate) const MAX_SLOTS: usize = (1 << 31) - 1;

/// The nodes that a new search has room for. Growing to this size would cost more than using it.
pub(crate) const FIRST_CAPACITY: usize = 128;

/// The places that a table keeps for each of the `nodes` that it may hold. An empty place spares a
/// mispredicted branch, which is worth more than the cache only while the table is small.
fn places_per_node(nodes: usize) -> usize {
    match nodes {
        ..=2048 => 8,
        2049..=32_768 => 4,
        _ => 2,
    }
}

/// Up to this many nodes a table grows fourfold, which saves two thirds of the rehashing.
const MAX_EAGER_GROWTH: usize = 1 << 15;

#[derive(Clone, Debug)]
pub enum Nodes<N> {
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
    pub(crate) fn is_dense(&self) -> bool {
        matches!(self, Self::Dense(_))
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
///
/// A search waits for each lookup before it can branch, so this probes single words, and reaches its
/// answer sooner than a general hash table does.
#[derive(Clone, Debug)]
pub struct Numbering<N> {
    ids: Vec<N>,
    /// A power of two of places, probed in a row from the one that a hash's low bits name. Each is zero,
    /// or has a slot plus one in those bits, and the rest of its node's hash above them.
    places: Vec<u32>,
    /// The nodes that `places` may hold, which leaves some empty.
    capacity: usize,
    hasher: DefaultHashBuilder,
}

impl<N: Eq + Hash> Numbering<N> {
    fn with_capacity(nodes: usize) -> Self {
        let mut numbering = Self {
            ids: Vec::with_capacity(nodes),
            places: Vec::new(),
            capacity: 0,
            hasher: DefaultHashBuilder::default(),
        };
        numbering.make_room(nodes);
        numbering
    }

    pub(crate) fn of(nodes: impl Iterator<Item = N>) -> Result<Self, SearchError<N>> {
        let mut numbering = Self::with_capacity(nodes.size_hint().0);
        for node in nodes {
            numbering.number(node, || ())?;
        }
        Ok(numbering)
    }

    #[inline(always)]
    fn hash(&self, node: &N) -> u32 {
        // Probing in a row needs better mixing than the hasher gives to consecutive integers.
        (self
            .hasher
            .hash_one(node)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            >> 32) as u32
    }

    /// Returns `node`'s slot, or else the empty place for it.
    #[inline(always)]
    fn find(&self, node: &N, hash: u32) -> Result<u32, usize> {
        let mask = self.places.len() - 1;
        let mut at = hash as usize & mask;
        loop {
            let word = self.places[at];
            if word == 0 {
                return Err(at);
            }
            let slot = (word & mask as u32) - 1;
            if (word ^ hash) as usize <= mask && self.ids[slot as usize] == *node {
                return Ok(slot);
            }
            at = (at + 1) & mask;
        }
    }

    #[inline]
    fn slot(&self, node: &N) -> Option<u32> {
        self.find(node, self.hash(node)).ok()
    }

    /// The first empty place for `hash`.
    #[inline]
    fn vacancy(places: &[u32], hash: u32) -> usize {
        let mask = places.len() - 1;
        let mut at = hash as usize & mask;
        while places[at] != 0 {
            at = (at + 1) & mask;
        }
        at
    }

    #[inline(always)]
    fn occupy(places: &mut [u32], at: usize, hash: u32, slot: u32) {
        places[at] = hash & !((places.len() - 1) as u32) | (slot + 1);
    }

    #[inline(never)]
    fn make_room(&mut self, nodes: usize) {
        let capacity = nodes.min(MAX_SLOTS).next_power_of_two();
        let mut places = vec![0; capacity * places_per_node(capacity)];
        for (slot, node) in (0..).zip(&self.ids) {
            let hash = self.hash(node);
            let at = Self::vacancy(&places, hash);
            Self::occupy(&mut places, at, hash, slot);
        }
        (self.places, self.capacity) = (places, capacity.min(MAX_SLOTS));
    }

    /// Returns the place for a new node of `hash` afterwards.
    #[cold]
    fn grow(&mut self, hash: u32) -> Result<usize, SearchError<N>> {
        match self.capacity {
            MAX_SLOTS => return Err(SearchError::TooManyNodes { limit: MAX_SLOTS }),
            full @ ..=MAX_EAGER_GROWTH => self.make_room(4 * full),
            full => self.make_room(2 * full),
        }
        Ok(Self::vacancy(&self.places, hash))
    }

    /// Returns `node`'s slot. A new node gets the next, and a call of `on_new`.
    #[inline(always)]
    pub(crate) fn number(&mut self, node: N, on_new: impl FnOnce()) -> Result<u32, SearchError<N>> {
        let hash = self.hash(&node);
        let at = match self.find(&node, hash) {
            Ok(slot) => return Ok(slot),
            Err(_) if self.ids.len() == self.capacity => self.grow(hash)?,
            Err(at) => at,
        };
        let slot = self.ids.len() as u32;
        Self::occupy(&mut self.places, at, hash, slot);
        self.ids.push(node);
        on_new();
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
