//! What a search finds: a distance and a predecessor for each node.

use std::fmt;
use std::hash::Hash;
use std::iter;
use std::sync::Arc;

use super::nodes::{MAX_SLOTS, NodeTable};
use super::{Cost, SearchError};

const SETTLED: u32 = 1 << 31;
const UNREACHED: u32 = MAX_SLOTS as u32;

/// What is known of one node. Both halves share a cache line, which a relaxation reads and writes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label<K> {
    /// Meaningless until the node is reached: no value of `K` is spared to say so.
    pub(super) distance: K,
    /// `UNREACHED`, or the predecessor's slot, with `SETTLED` set once the distance is final.
    /// A start is its own predecessor.
    link: u32,
}

impl<K: Cost> Label<K> {
    pub(super) const NEW: Self = Self::reached(K::ZERO, UNREACHED);

    #[inline]
    pub(super) const fn reached(distance: K, predecessor: u32) -> Self {
        Self {
            distance,
            link: predecessor,
        }
    }

    #[inline]
    pub(super) fn is_reached(&self) -> bool {
        self.link != UNREACHED
    }

    #[inline]
    pub(super) fn is_settled(&self) -> bool {
        self.link & SETTLED != 0
    }

    #[inline]
    pub(super) fn is_beaten_by(&self, distance: K) -> bool {
        // One branch for the caller to mispredict, not two.
        !self.is_reached() | (distance < self.distance)
    }

    #[inline]
    pub(super) fn settle(&mut self) {
        self.link |= SETTLED;
    }

    #[inline]
    fn predecessor(&self) -> u32 {
        self.link & !SETTLED
    }
}

/// The shortest paths that a search has *settled*: found, and proved to be shortest.
///
/// A node that the search stopped short of has no distance here, even if it saw a route to it. Nor
/// has a node that is not in the graph. `N` is the graph's node id and `K` the cost. This borrows
/// nothing.
#[derive(Clone)]
pub struct ShortestPaths<N, K> {
    pub(super) nodes: Arc<NodeTable<N>>,
    pub(super) labels: Vec<Label<K>>,
}

impl<N: Copy + Eq + Hash, K: Cost> ShortestPaths<N, K> {
    pub(super) fn new(nodes: Arc<NodeTable<N>>) -> Self {
        let labels = vec![Label::NEW; nodes.len()];
        Self { nodes, labels }
    }

    #[inline]
    fn settled(&self, node: N) -> Option<(u32, &Label<K>)> {
        let slot = self.nodes.slot(node)?;
        Some((slot, &self.labels[slot as usize])).filter(|(_, label)| label.is_settled())
    }

    /// Returns the cost of a shortest path from the nearest start to `node`. Takes O(1) time.
    #[inline]
    pub fn distance(&self, node: N) -> Option<K> {
        self.settled(node).map(|(_, label)| label.distance)
    }

    /// Returns the node before `node` on its shortest path; a start has none. Takes O(1) time.
    pub fn predecessor(&self, node: N) -> Option<N> {
        self.way_back(self.settled(node)?.0).nth(1)
    }

    /// Returns a shortest path, from its start to `node`. Takes time proportional to its length.
    pub fn path_to(&self, node: N) -> Option<Vec<N>> {
        Some(self.route(self.settled(node)?.0))
    }

    /// Yields each settled node with its distance, in no particular order.
    ///
    /// A whole pass takes time proportional to the nodes of the graph.
    pub fn iter(&self) -> impl Iterator<Item = (N, K)> {
        let labels = (0..).zip(&self.labels);
        let settled = labels.filter(|(_, label)| label.is_settled());
        settled.map(|(slot, label)| (self.nodes.id(slot), label.distance))
    }

    /// The best route known to a reached slot, start first.
    pub(super) fn route(&self, slot: u32) -> Vec<N> {
        let mut route: Vec<_> = self.way_back(slot).collect();
        route.reverse();
        route
    }

    pub(super) fn way_back(&self, slot: u32) -> impl Iterator<Item = N> {
        let step =
            |&slot: &u32| Some(self.labels[slot as usize].predecessor()).filter(|&p| p != slot);
        // A `Cost` that breaks its contract can close a cycle of predecessors.
        let slots = iter::successors(Some(slot), step).take(self.labels.len());
        slots.map(|slot| self.nodes.id(slot))
    }
}

impl<N: Copy + Eq + Hash + fmt::Debug, K: Cost + fmt::Debug> fmt::Debug for ShortestPaths<N, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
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
pub(super) type PathResult<N, K> = Result<Option<Path<N, K>>, SearchError<N>>;
