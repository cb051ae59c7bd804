//! The result of a search for many paths, which reads like a map.

use std::hash::Hash;
use std::ops::Index;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::nodes::Nodes;
use crate::Cost;
use crate::search::labels::Labels;

/// In a `SourceCache`, marks a node whose source has not been asked for.
const UNKNOWN: u32 = u32::MAX;

/// The shortest paths that a search has *settled*: found, and proved to be shortest.
///
/// It reads like a map from nodes to distances. A node that the search stopped short of has no
/// distance here, even if it saw a route to it. Nor has a node that is not in the graph. `N` is the
/// graph's node id and `K` the cost. This borrows nothing.
///
/// ```
/// use listheap_algos::{dijkstra, petgraph::graphmap::DiGraphMap};
///
/// let graph: DiGraphMap<_, _> = [('a', 'b', 2), ('b', 'c', 3), ('z', 'a', 1)].into_iter().collect();
/// let paths = dijkstra(&graph, 'a', None, |(_, _, &cost)| cost).unwrap();
/// assert_eq!((paths[&'c'], paths.get(&'z'), paths.len()), (5, None, 3));
/// assert_eq!(paths.into_iter().max_by_key(|&(_, distance)| distance), Some(('c', 5)));
/// ```
#[derive(Clone)]
pub struct ShortestPaths<N, K> {
    pub(super) nodes: Nodes<N>,
    pub(super) labels: Labels<K>,
    sources: SourceCache,
}

/// By the position of a node's label, the index of the node at which its path starts.
#[derive(Default)]
struct SourceCache(OnceLock<Box<[AtomicU32]>>);

impl Clone for SourceCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<N: Copy + Eq + Hash, K: Cost> ShortestPaths<N, K> {
    /// Returns the cost of a shortest path from the nearest start to `node`. Takes O(1) time.
    #[inline]
    pub fn distance(&self, node: N) -> Option<K> {
        self.get(&node).copied()
    }

    /// Returns the node before `node` on its shortest path; a start has none. Takes O(1) time.
    pub fn predecessor(&self, node: N) -> Option<N> {
        let before = self.labels.route_back(self.settled_index(&node)?).nth(1)?;
        Some(self.node(before))
    }

    /// Returns a shortest path, from its start to `node`. Takes time proportional to its length.
    pub fn path_to(&self, node: N) -> Option<Vec<N>> {
        let end = self.settled_index(&node)?;
        Some(self.labels.route_to(end, |index| self.node(index)))
    }

    /// Returns the start at which `node`'s shortest path begins: after a search from many sources, the
    /// nearest one.
    ///
    /// Takes O(1) time, amortised over the nodes that the search settled. The first call sets aside
    /// 4 bytes for each node that the search had room for: for a [`Searcher`](crate::Searcher), all of them.
    ///
    /// ```
    /// use listheap_algos::{Searcher, petgraph::graphmap::UnGraphMap};
    ///
    /// let roads: UnGraphMap<_, _> = [('a', 'b', 4), ('b', 'c', 3), ('c', 'd', 5)].into_iter().collect();
    /// let mut searcher = Searcher::new(&roads, |(_, _, &minutes)| minutes)?;
    /// let paths = searcher.start(['a', 'd'])?.settle_all()?;
    /// assert_eq!((paths.source_of('b'), paths.source_of('c')), (Some('a'), Some('d')));
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    pub fn source_of(&self, node: N) -> Option<N> {
        Some(self.node(self.source_index(self.settled_index(&node)?)))
    }

    /// [`distance`](Self::distance), as a map spells it. Takes O(1) time.
    #[inline]
    pub fn get(&self, node: &N) -> Option<&K> {
        let position = self
            .labels
            .position(self.nodes.index(node, &self.labels)?)?;
        let label = self.labels.values().get(position)?;
        label.is_settled().then_some(&label.distance)
    }

    /// Returns whether `node` is settled. Takes O(1) time.
    #[inline]
    pub fn contains_key(&self, node: &N) -> bool {
        self.get(node).is_some()
    }

    /// Returns the number of settled nodes. Takes O(1) time.
    pub fn len(&self) -> usize {
        self.labels.settled
    }

    /// Returns whether no node is settled. Takes O(1) time.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<N: Copy + Eq + Hash, K: Cost> ShortestPaths<N, K> {
    #[inline]
    pub(super) fn new(nodes: Nodes<N>, labels: Labels<K>) -> Self {
        let sources = SourceCache::default();
        Self {
            nodes,
            labels,
            sources,
        }
    }

    /// Forgets a searcher's search, in time proportional to what that visited.
    pub(super) fn reset(&mut self) {
        match (self.sources.0.get(), self.labels.written()) {
            (Some(sources), Some(written)) => {
                let known = written
                    .iter()
                    .filter_map(|&index| sources.get(index as usize));
                known.for_each(|source| source.store(UNKNOWN, Relaxed));
            }
            (Some(_), None) => self.sources = SourceCache::default(),
            (None, _) => {}
        }
        self.labels.reset();
    }

    /// Returns `node`'s index, if it is settled.
    #[inline]
    pub(super) fn settled_index(&self, node: &N) -> Option<u32> {
        let index = self.nodes.index(node, &self.labels)?;
        self.labels.get(index).is_settled().then_some(index)
    }

    /// The node of a settled index.
    #[inline]
    pub(super) fn node(&self, index: u32) -> N {
        let position = self
            .labels
            .position(index)
            .expect("a settled node has a label");
        self.nodes.at(position, &self.labels)
    }

    /// The start of a settled node's path. Each node on the way remembers it, so is passed only once.
    fn source_index(&self, end: u32) -> u32 {
        let unknown = || {
            self.labels
                .values()
                .iter()
                .map(|_| UNKNOWN.into())
                .collect()
        };
        let sources = self.sources.0.get_or_init(unknown);
        let cell = |index| sources.get(self.labels.position(index)?);
        let (mut source, mut steps) = (end, 0);
        for earlier in self.labels.route_back(end) {
            let known = cell(earlier).map_or(UNKNOWN, |known| known.load(Relaxed));
            if known != UNKNOWN {
                source = known;
                break;
            }
            (source, steps) = (earlier, steps + 1);
        }
        // Threads that race here store the same value.
        let passed = self.labels.route_back(end).take(steps);
        passed
            .filter_map(cell)
            .for_each(|known| known.store(source, Relaxed));
        source
    }
}

/// Panics if the node is not settled.
impl<N: Copy + Eq + Hash, K: Cost> Index<&N> for ShortestPaths<N, K> {
    type Output = K;

    #[inline]
    fn index(&self, node: &N) -> &K {
        self.get(node).expect("the search did not settle this node")
    }
}
