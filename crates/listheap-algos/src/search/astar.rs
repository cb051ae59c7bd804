//! A*: the search loop, with nodes queued by their distance plus an estimate of the rest.

use std::cmp::Ordering;
use std::hash::Hash;

use super::cost::{Cost, Private, sum_or_floor};
use super::error::SearchError;
use super::frontier::{Frontier, Judge, Space, Verdict};
use super::nodes::Nodes;
use super::paths::PathResult;
use super::queue::Queue;

impl<N: Clone + Eq + Hash, K: Cost, Q: Queue<K>> Frontier<N, K, Q> {
    /// Runs A* on an unused frontier. Under an inconsistent estimate, only the path is sure: other
    /// nodes may be left settled at more than their distance.
    pub(crate) fn astar(
        &mut self,
        space: &mut impl Space<N, K>,
        start: N,
        mut is_goal: impl FnMut(&N) -> bool,
        estimate: impl FnMut(&N) -> K,
    ) -> PathResult<N, K> {
        let mut judge = by_estimate(estimate);
        self.queue.expect_estimates();
        self.start_at(start, K::ZERO, &mut judge)?;
        while let Some(mut slot) = self.settle_most_promising(space) {
            if is_goal(self.paths.nodes.id(slot)) {
                return Ok(Some(self.paths.route(slot)));
            }
            space.expand(self, &mut slot, &mut judge)?;
        }
        self.check_overflows().map(|()| None)
    }
}

#[inline(always)]
fn by_estimate<N: Clone, K: Cost>(mut estimate: impl FnMut(&N) -> K) -> impl Judge<N, K> {
    #[inline(always)]
    move |nodes: &Nodes<N>, slot, distance: K| {
        let node = nodes.id(slot);
        let rest = estimate(node);
        let rest = match rest.cmp_zero(Private) {
            None => return Err(SearchError::InvalidEstimate(node.clone())),
            // A goal queued at less than its distance could leave ahead of a shorter path.
            Some(Ordering::Less) => K::ZERO,
            _ if rest.is_impassable() => return Ok(Verdict::Skip),
            _ => rest,
        };
        let key = sum_or_floor(distance, rest);
        Ok(key.map_or(Verdict::Overflow, |key| Verdict::Estimate { key, rest }))
    }
}
