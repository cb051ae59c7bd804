//! Reading `ShortestPaths`, as one reads a map.

use std::fmt;
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::Index;

use super::cost::Cost;
use super::paths::ShortestPaths;

impl<N: Copy + Eq + Hash, K: Cost> ShortestPaths<N, K> {
    /// Returns the cost of a shortest path from the nearest start to `node`. Takes O(1) time.
    #[inline]
    pub fn distance(&self, node: N) -> Option<K> {
        self.get(&node).copied()
    }

    /// Returns the node before `node` on its shortest path; a start has none. Takes O(1) time.
    pub fn predecessor(&self, node: N) -> Option<N> {
        self.way_back(self.settled_slot(&node)?).nth(1)
    }

    /// Returns a shortest path, from its start to `node`. Takes time proportional to its length.
    pub fn path_to(&self, node: N) -> Option<Vec<N>> {
        Some(self.route(self.settled_slot(&node)?).nodes)
    }

    /// Returns the start at which `node`'s shortest path begins: after a search from many sources, the
    /// nearest one.
    ///
    /// Takes O(1) time, amortised over the nodes that the search settled. The first call sets aside
    /// 4 bytes for each node that [`iter`](Self::iter) passes over.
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
        Some(*self.nodes.id(self.source_slot(self.settled_slot(&node)?)))
    }

    /// [`distance`](Self::distance), as a map spells it. Takes O(1) time.
    #[inline]
    pub fn get(&self, node: &N) -> Option<&K> {
        Some(&self.labels[self.settled_slot(node)? as usize].distance)
    }

    /// Returns whether `node` is settled. Takes O(1) time.
    #[inline]
    pub fn contains_key(&self, node: &N) -> bool {
        self.settled_slot(node).is_some()
    }

    /// Returns the number of settled nodes. Takes O(1) time.
    pub fn len(&self) -> usize {
        self.settled
    }

    /// Returns whether no node is settled. Takes O(1) time.
    pub fn is_empty(&self) -> bool {
        self.settled == 0
    }

    /// Yields each settled node with its distance, in no particular order.
    ///
    /// After a search that reached v nodes, a whole pass takes O(v log v) time at most, however large
    /// the graph is.
    pub fn iter(&self) -> Distances<'_, N, K> {
        Distances {
            paths: self,
            cursor: Cursor::new(self),
        }
    }

    /// Yields the nodes of [`iter`](Self::iter).
    pub fn keys(&self) -> impl ExactSizeIterator<Item = N> {
        self.iter().map(|(node, _)| node)
    }

    /// Yields the distances of [`iter`](Self::iter).
    pub fn values(&self) -> impl ExactSizeIterator<Item = K> {
        self.iter().map(|(_, distance)| distance)
    }

    /// Like [`keys`](Self::keys), but consumes the result.
    pub fn into_keys(self) -> impl ExactSizeIterator<Item = N> {
        self.into_iter().map(|(node, _)| node)
    }

    /// Like [`values`](Self::values), but consumes the result.
    pub fn into_values(self) -> impl ExactSizeIterator<Item = K> {
        self.into_iter().map(|(_, distance)| distance)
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

impl<N: Copy + Eq + Hash + fmt::Debug, K: Cost + fmt::Debug> fmt::Debug for ShortestPaths<N, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<'a, N: Copy + Eq + Hash, K: Cost> IntoIterator for &'a ShortestPaths<N, K> {
    type Item = (N, K);
    type IntoIter = Distances<'a, N, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<N: Copy + Eq + Hash, K: Cost> IntoIterator for ShortestPaths<N, K> {
    type Item = (N, K);
    type IntoIter = IntoDistances<N, K>;

    fn into_iter(self) -> Self::IntoIter {
        IntoDistances {
            cursor: Cursor::new(&self),
            paths: self,
        }
    }
}

#[derive(Clone, Debug)]
struct Cursor {
    recorded: Option<std::vec::IntoIter<u32>>,
    slot: usize,
    left: usize,
}

impl Cursor {
    fn new<N: Copy + Eq + Hash, K: Cost>(paths: &ShortestPaths<N, K>) -> Self {
        Self {
            recorded: paths.recorded_slots().map(Vec::into_iter),
            slot: 0,
            left: paths.settled,
        }
    }

    #[inline]
    fn advance<N: Copy + Eq + Hash, K: Cost>(
        &mut self,
        paths: &ShortestPaths<N, K>,
    ) -> Option<(N, K)> {
        self.left = self.left.checked_sub(1)?;
        if let Some(recorded) = &mut self.recorded {
            return Some(paths.visit(recorded.next()?));
        }
        let mut later = paths.labels[self.slot..].iter();
        let slot = self.slot + later.position(|label| label.is_settled())?;
        self.slot = slot + 1;
        Some(paths.visit(slot as u32))
    }
}

/// The settled nodes with their distances. Made by [`ShortestPaths::iter`].
#[derive(Clone)]
pub struct Distances<'a, N, K> {
    paths: &'a ShortestPaths<N, K>,
    cursor: Cursor,
}

/// The settled nodes with their distances. Made by `into_iter` on [`ShortestPaths`].
#[derive(Clone)]
pub struct IntoDistances<N, K> {
    paths: ShortestPaths<N, K>,
    cursor: Cursor,
}

macro_rules! iterators {
    ($($name:literal: $iterator:ty),*) => {$(
        impl<N: Copy + Eq + Hash, K: Cost> Iterator for $iterator {
            type Item = (N, K);

            #[inline]
            fn next(&mut self) -> Option<(N, K)> {
                self.cursor.advance(&self.paths)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.cursor.left, Some(self.cursor.left))
            }
        }

        impl<N: Copy + Eq + Hash, K: Cost> ExactSizeIterator for $iterator {}

        impl<N: Copy + Eq + Hash, K: Cost> FusedIterator for $iterator {}

        impl<N, K> fmt::Debug for $iterator {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct($name).field("len", &self.cursor.left).finish_non_exhaustive()
            }
        }
    )*};
}

iterators!("Distances": Distances<'_, N, K>, "IntoDistances": IntoDistances<N, K>);
