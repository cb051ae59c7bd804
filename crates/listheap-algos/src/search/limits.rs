//! When a search for one path gives up, and what it then has to show.

use super::cost::{Cost, Private};
use super::error::SearchError;
use super::path::Path;

/// When a search for one path gives up: past a cost, after a number of nodes, both or neither.
///
/// The searches whose names end in `_within` take one, and give a [`SearchOutcome`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct SearchLimits<K> {
    pub(super) cost: Option<K>,
    pub(super) nodes: usize,
    pub(super) wants_nearest: bool,
}

impl<K> SearchLimits<K> {
    /// Sets no limit.
    pub const fn new() -> Self {
        Self {
            cost: None,
            nodes: usize::MAX,
            wants_nearest: false,
        }
    }

    /// Looks for no path that costs more than `cost`. Infinity is no limit, and NaN is an error.
    ///
    /// A* leaves out every node whose distance and estimate together exceed it, but for the starts.
    /// With floats, leave a margin for rounding.
    pub fn max_cost(self, cost: K) -> Self {
        let cost = Some(cost);
        Self { cost, ..self }
    }

    /// Reads the edges of at most this many nodes. One that A* reopens counts again, and the two
    /// sides of a bidirectional search count together.
    pub fn max_nodes(self, nodes: usize) -> Self {
        Self { nodes, ..self }
    }

    /// Asks A* for the path to the node nearest the goal, if it cannot reach the goal itself.
    ///
    /// In place of [`NoPath`](SearchOutcome::NoPath), the outcome is then
    /// [`GaveUp`](SearchOutcome::GaveUp) with [`LimitReached::Unreachable`]. The nearest node is the one
    /// with the least estimate. A bidirectional search has no estimate, and ignores this.
    ///
    /// ```
    /// use listheap_algos::{LimitReached, SearchLimits, SearchOutcome, implicit};
    ///
    /// // The road ends at 3, and the goal is 9.
    /// let steps = |&x: &u32| (x < 3).then_some((x + 1, 1));
    /// let limits = SearchLimits::new().nearest_if_unreachable();
    /// let outcome = implicit::astar_within([0], steps, |x| 9 - x, |&x| x == 9, limits)?;
    /// let SearchOutcome::GaveUp { limit, partial, .. } = outcome else { unreachable!() };
    /// assert_eq!((limit, partial.unwrap().nodes), (LimitReached::Unreachable, vec![0, 1, 2, 3]));
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    pub fn nearest_if_unreachable(self) -> Self {
        Self {
            wants_nearest: true,
            ..self
        }
    }
}

impl<K> Default for SearchLimits<K> {
    fn default() -> Self {
        Self::new()
    }
}

/// Returns `limit`, unless it is none at all.
#[inline]
pub(crate) fn checked_limit<N, K: Cost>(limit: Option<K>) -> Result<Option<K>, SearchError<N>> {
    if limit.is_some_and(|limit| limit.cmp_zero(Private).is_none()) {
        return Err(SearchError::InvalidLimit);
    }
    // Infinity is no limit, though a pair whose second half alone is infinite is one.
    Ok(limit.filter(|k| !k.is_impassable() || k.overflow_floor(K::ZERO, Private).is_some()))
}

/// How a search under [`SearchLimits`] ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum SearchOutcome<N, K> {
    /// A shortest path, which is within the limits.
    Found(Path<N, K>),
    /// There is no path, whatever the limits.
    NoPath,
    /// A limit ended the search. There may or may not be a path.
    #[non_exhaustive]
    GaveUp {
        /// Which one. After [`Cost`](LimitReached::Cost), no path is within that limit.
        limit: LimitReached,
        /// From A*, a path to the node with the least estimate of all that it reached, and of those
        /// the nearest. It need not be a shortest one. If an inconsistent estimate has reopened a
        /// node on the way, it ends there. A bidirectional search has none.
        partial: Option<Path<N, K>>,
    },
}

/// The limit at which a search gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitReached {
    /// [`SearchLimits::max_cost`].
    Cost,
    /// [`SearchLimits::max_nodes`].
    Nodes,
    /// A* ran out of nodes, so there is no path. Only after [`SearchLimits::nearest_if_unreachable`].
    Unreachable,
}

impl<N, K> SearchOutcome<N, K> {
    /// Returns the shortest path, if one was found.
    pub fn found(self) -> Option<Path<N, K>> {
        match self {
            Self::Found(path) => Some(path),
            _ => None,
        }
    }
}

pub(crate) type OutcomeResult<N, K> = Result<SearchOutcome<N, K>, SearchError<N>>;
