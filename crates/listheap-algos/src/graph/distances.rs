//! Iterating over `ShortestPaths`.

use std::hash::Hash;
use std::iter::FusedIterator;
use std::{fmt, vec};

use super::shortest_paths::ShortestPaths;
use crate::Cost;

impl<N: Copy + Eq + Hash, K: Cost> ShortestPaths<N, K> {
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

/// How far an iterator has got.
#[derive(Clone, Debug)]
struct Cursor {
    /// The settled indices that are left, if a searcher visited too few to scan all its labels for.
    listed: Option<vec::IntoIter<u32>>,
    /// Otherwise, the position of the next label to look at.
    position: usize,
    left: usize,
}

impl Cursor {
    fn new<N, K: Cost>(paths: &ShortestPaths<N, K>) -> Self {
        let labels = &paths.labels;
        Self {
            listed: labels
                .written()
                .map(|_| labels.settled_indices().into_iter()),
            position: 0,
            left: labels.settled,
        }
    }

    #[inline]
    fn advance<N: Copy + Eq + Hash, K: Cost>(
        &mut self,
        paths: &ShortestPaths<N, K>,
    ) -> Option<(N, K)> {
        self.left = self.left.checked_sub(1)?;
        let labels = paths.labels.values();
        let position = match &mut self.listed {
            Some(indices) => paths.labels.position(indices.next()?)?,
            None => {
                self.position
                    + labels[self.position..]
                        .iter()
                        .position(|label| label.is_settled())?
            }
        };
        self.position = position + 1;
        Some((
            paths.nodes.at(position, &paths.labels),
            labels[position].distance,
        ))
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

            #[inline(always)]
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
