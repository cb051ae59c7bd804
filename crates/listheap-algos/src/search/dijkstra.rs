//! Dijkstra's algorithm: settle the nearest waiting node, expand it, and repeat.

use super::arcs::{Arcs, Direction};
use super::cost::{Cost, Private};
use super::error::SearchError;
use super::frontier::Frontier;
use super::labels::Labels;
use super::queue::Queue;

/// How far a search goes.
#[derive(Clone, Copy)]
pub(crate) struct Extent<K> {
    /// No node that is farther than this is settled.
    pub(crate) limit: Option<K>,
    /// Whether the goal is expanded too. If it is not, the search cannot be continued.
    pub(crate) expands_goal: bool,
}

impl<K: Cost> Extent<K> {
    /// For a search that may be continued.
    pub(crate) fn within(limit: Option<K>) -> Self {
        Self {
            limit,
            expands_goal: true,
        }
    }

    /// For a search that ends at its goal. An arc out of the goal matters only if its cost could be
    /// negative, since that would make the answer wrong.
    pub(crate) fn of_one_call() -> Self {
        Self {
            limit: None,
            expands_goal: !K::is_unsigned(Private),
        }
    }
}

/// Settles nodes until one `is_goal`, and returns its index, or `None` if no node is left in `extent`.
#[inline]
pub(crate) fn search<N: Clone, K: Cost, A: Arcs<N, K>>(
    arcs: &mut A,
    labels: &mut Labels<K>,
    frontier: &mut Frontier<K, impl Queue<K>>,
    extent: Extent<K>,
    mut is_goal: impl FnMut(&A, &Labels<K>, u32) -> bool,
) -> Result<Option<u32>, SearchError<N>> {
    while let Some((nearest, distance)) = frontier.settle_nearest(labels, extent.limit) {
        if !extent.expands_goal && is_goal(arcs, labels, nearest) {
            return Ok(Some(nearest));
        }
        expand(arcs, labels, frontier, (nearest, distance))?;
        if extent.expands_goal && is_goal(arcs, labels, nearest) {
            return Ok(Some(nearest));
        }
    }
    // What overflows is beyond any limit.
    if extent.limit.is_none() {
        frontier.check_overflows(arcs, labels)?;
    }
    Ok(None)
}

/// Queues each node to which a route through `tail`, which is at `distance`, is the shortest so far.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn expand<N: Clone, K: Cost>(
    arcs: &mut impl Arcs<N, K>,
    labels: &mut Labels<K>,
    frontier: &mut Frontier<K, impl Queue<K>>,
    (tail, distance): (u32, K),
) -> Result<(), SearchError<N>> {
    frontier.prefetch(arcs, labels, tail);
    arcs.for_each_arc(
        tail,
        Direction::Forward,
        labels,
        true,
        #[inline(always)]
        |mut head, node, cost| {
            if let Some(shorter) = frontier.shorter_route((tail, distance), cost, (&head, node))? {
                head.set(shorter, tail);
                frontier.push(head.index, shorter);
            }
            Ok(())
        },
    )
}
