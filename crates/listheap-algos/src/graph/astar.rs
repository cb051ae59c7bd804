//! A*: the search loop, with nodes queued by their distance plus an estimate of the rest.

use std::cell::Cell;
use std::cmp::Ordering;

use super::frontier::Verdict;
use super::paths::PathResult;
use super::{Cost, Network, Path, Queue, SearchError, Searcher};

impl<G: Network, Q: Queue<G::Cost>> Searcher<G, Q> {
    /// Runs [`astar`](crate::astar()) in place of the current search, and leaves nothing settled.
    ///
    /// # Errors
    /// As for that function.
    pub fn astar(
        &mut self,
        start: G::Node,
        mut is_goal: impl FnMut(G::Node) -> bool,
        mut estimate: impl FnMut(G::Node) -> G::Cost,
    ) -> PathResult<G::Node, G::Cost> {
        let (nodes, side) = (&*self.nodes, &mut self.forward);
        let invalid = Cell::new(None);
        let mut judge = |slot, distance: G::Cost| {
            let rest = estimate(nodes.id(slot));
            match rest.partial_cmp(&Cost::ZERO) {
                None => {
                    invalid.set(Some(nodes.id(slot)));
                    Verdict::Skip
                }
                // A goal queued at less than its distance could leave ahead of a shorter path.
                Some(Ordering::Less) => Verdict::Queue(distance),
                _ if rest.is_impassable() => Verdict::Skip,
                _ => distance
                    .checked_add(rest)
                    .map_or(Verdict::Overflow, Verdict::Queue),
            }
        };
        side.reset();
        let start = nodes.require(start)?;
        side.relax(start, Cost::ZERO, start, &mut judge);
        let outcome = loop {
            let settled = side.settle_next(&mut self.network, None, &mut judge);
            if let Some(node) = invalid.get() {
                break Err(SearchError::InvalidEstimate(node));
            }
            match settled {
                Ok(Some(slot)) if !is_goal(nodes.id(slot)) => {}
                ended => break ended,
            }
        };
        let path = outcome.map(|goal| {
            goal.map(|slot| Path {
                distance: side.paths.labels[slot as usize].distance,
                nodes: side.paths.route(slot),
            })
        });
        // Under an inconsistent estimate, only the goal's distance is sure.
        side.reset();
        path
    }
}
