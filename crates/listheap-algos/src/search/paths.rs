//! What a search finds: a distance and a predecessor for each node.

use std::hash::Hash;
use std::sync::Arc;
use std::{iter, mem};

use super::cost::Cost;
use super::error::SearchError;
use super::nodes::{FIRST_CAPACITY, MAX_SLOTS, NodeTable, Nodes};

const SETTLED: u32 = 1 << 31;
const UNREACHED: u32 = MAX_SLOTS as u32;

/// What is known of one node. Both halves share a cache line, which a relaxation reads and writes.
#[derive(Clone, Copy, Debug)]
pub struct Label<K> {
    /// Meaningless until the node is reached: no value of `K` is spared to say so.
    pub(crate) distance: K,
    /// `UNREACHED`, or the predecessor's slot, with `SETTLED` set once the distance is final.
    /// A start is its own predecessor.
    link: u32,
}

impl<K: Cost> Label<K> {
    pub(crate) const NEW: Self = Self::reached(K::ZERO, UNREACHED);

    #[inline]
    pub(crate) const fn reached(distance: K, predecessor: u32) -> Self {
        Self {
            distance,
            link: predecessor,
        }
    }

    #[inline]
    pub(crate) fn is_reached(&self) -> bool {
        self.link != UNREACHED
    }

    #[inline]
    pub(crate) fn is_settled(&self) -> bool {
        self.link & SETTLED != 0
    }

    #[inline]
    pub(crate) fn is_beaten_by(&self, distance: K) -> bool {
        // One branch for the caller to mispredict, not two.
        !self.is_reached() | (distance < self.distance)
    }

    #[inline]
    pub(crate) fn settle(&mut self) {
        self.link |= SETTLED;
    }

    #[inline]
    pub(crate) fn predecessor(&self) -> u32 {
        self.link & !SETTLED
    }
}

/// The shortest paths that a search has *settled*: found, and proved to be shortest.
///
/// It reads like a map from nodes to distances. A node that the search stopped short of has no
/// distance here, even if it saw a route to it. Nor has a node that is not in the graph. `N` is the
/// graph's node id and `K` the cost. This borrows nothing.
///
/// ```
/// # #[cfg(feature = "petgraph")] {
/// use listheap_algos::{dijkstra, petgraph::graphmap::DiGraphMap};
///
/// let graph: DiGraphMap<_, _> = [('a', 'b', 2), ('b', 'c', 3), ('z', 'a', 1)].into_iter().collect();
/// let paths = dijkstra(&graph, 'a', None, |(_, _, &cost)| cost).unwrap();
/// assert_eq!((paths[&'c'], paths.get(&'z'), paths.len()), (5, None, 3));
/// assert_eq!(paths.into_iter().max_by_key(|&(_, distance)| distance), Some(('c', 5)));
/// # }
/// ```
#[derive(Clone)]
pub struct ShortestPaths<N, K> {
    pub(crate) nodes: Nodes<N>,
    /// One for each of `nodes`.
    pub(crate) labels: Vec<Label<K>>,
    /// How many times a label has been settled.
    pub(crate) settled: usize,
}

impl<N: Clone + Eq + Hash, K: Cost> ShortestPaths<N, K> {
    pub(crate) fn new(nodes: Nodes<N>) -> Self {
        let count = nodes.ids().len();
        let mut labels = Vec::with_capacity(count.max(FIRST_CAPACITY));
        labels.resize(count, Label::NEW);
        Self {
            nodes,
            labels,
            settled: 0,
        }
    }

    /// Returns `node`'s slot. A sparse search makes one if there is none.
    #[inline(always)]
    pub(crate) fn number(&mut self, node: N) -> Result<u32, SearchError<N>> {
        match &mut self.nodes {
            Nodes::Sparse(numbering) => {
                let slot = numbering.number(node)?;
                if slot as usize == self.labels.len() {
                    self.labels.push(Label::NEW);
                }
                Ok(slot)
            }
            Nodes::Dense(table) => table.slot(&node).ok_or(SearchError::UnknownNode(node)),
        }
    }

    /// Moves each label to its node's slot in `table`, which `new_slots` has by old slot.
    pub(super) fn renumber(&mut self, table: Arc<NodeTable<N>>, new_slots: &[u32]) {
        let old = mem::replace(self, Self::new(Nodes::Dense(table)));
        self.settled = old.settled;
        for (mut label, &slot) in iter::zip(old.labels, new_slots) {
            if label.is_reached() {
                label.link = new_slots[label.predecessor() as usize] | (label.link & SETTLED);
                self.labels[slot as usize] = label;
            }
        }
    }

    /// Returns `node`'s slot, if it is settled.
    #[inline]
    pub(crate) fn settled_slot(&self, node: &N) -> Option<u32> {
        let slot = self.nodes.slot(node);
        slot.filter(|&slot| self.labels[slot as usize].is_settled())
    }

    /// The node of a reached slot, and its distance.
    #[inline]
    pub(crate) fn visit(&self, slot: u32) -> (N, K) {
        let distance = self.labels[slot as usize].distance;
        (self.nodes.id(slot).clone(), distance)
    }

    /// The best route known to a reached slot.
    pub(crate) fn route(&self, slot: u32) -> Path<N, K> {
        let mut nodes: Vec<_> = self.way_back(slot).collect();
        nodes.reverse();
        let distance = self.labels[slot as usize].distance;
        Path { distance, nodes }
    }

    pub(crate) fn way_back(&self, slot: u32) -> impl Iterator<Item = N> {
        let step =
            |&slot: &u32| Some(self.labels[slot as usize].predecessor()).filter(|&p| p != slot);
        // A `Cost` that breaks its contract can close a cycle of predecessors.
        let slots = iter::successors(Some(slot), step).take(self.labels.len());
        slots.map(|slot| self.nodes.id(slot).clone())
    }
}

/// One shortest path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path<N, K> {
    /// The sum of its edges' costs.
    pub distance: K,
    /// Its nodes, from the start to the goal.
    pub nodes: Vec<N>,
}

/// A path, `None` if there is none, or why the search cannot tell.
pub(crate) type PathResult<N, K> = Result<Option<Path<N, K>>, SearchError<N>>;
