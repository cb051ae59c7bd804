//! A*: a search whose nodes are queued by their distance plus an estimate of the rest.

use std::cmp::Ordering;
use std::hash::Hash;

use super::cost::{Cost, Private, sum_or_floor};
use super::error::SearchError;
use super::frontier::{Frontier, Judge, Judgement, Verdict};
use super::limits::{LimitReached, OutcomeResult, SearchLimits, SearchOutcome, checked_limit};
use super::nodes::Nodes;
use super::paths::{Path, ShortestPaths};
use super::queue::Queue;

/// Runs A* on an unused frontier, and has `expand` follow the arcs of each node.
///
/// Under an inconsistent estimate, only the path is sure: other nodes may be left settled at more
/// than their distance.
#[inline]
pub(crate) fn search<N, K, Q, E>(
    frontier: &mut Frontier<N, K, Q>,
    starts: impl IntoIterator<Item = N>,
    (mut is_goal, estimate): (impl FnMut(&N) -> bool, E),
    limits: SearchLimits<K>,
    mut expand: impl FnMut(
        &mut Frontier<N, K, Q>,
        u32,
        &mut ByEstimate<N, K, E>,
    ) -> Result<(), SearchError<N>>,
) -> OutcomeResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    Q: Queue<K>,
    E: FnMut(&N) -> K,
{
    let max_cost = checked_limit(limits.cost)?;
    let mut judge = ByEstimate {
        estimate,
        // A start is a partial path, however far it is from a goal.
        max_cost: max_cost.filter(|&limit| limit < K::ZERO),
        may_give_up: limits != SearchLimits::new(),
        closest: None,
    };
    frontier.queue.expect_estimates();
    for start in starts {
        frontier.start_at(start, K::ZERO, &mut judge)?;
    }
    judge.max_cost = max_cost;

    let mut nodes_left = limits.nodes;
    let limit = loop {
        let Some(slot) = frontier.settle_most_promising() else {
            match frontier.check_overflows() {
                Err(_) if max_cost.is_some() => break LimitReached::Cost,
                Ok(()) if limits.wants_nearest => break LimitReached::Unreachable,
                checked => return checked.map(|()| SearchOutcome::NoPath),
            }
        };
        if is_goal(frontier.paths.nodes.id(slot)) {
            return Ok(SearchOutcome::Found(frontier.paths.route(slot)));
        }
        if nodes_left == 0 {
            frontier.paths.labels[slot as usize].unsettle();
            break LimitReached::Nodes;
        }
        nodes_left -= 1;
        expand(frontier, slot, &mut judge)?;
    };
    let partial = (judge.closest).and_then(|(_, node)| partial_path(&frontier.paths, &node));
    Ok(SearchOutcome::GaveUp { limit, partial })
}

/// The way to `node`, as far as its distances hold: those beyond a reopened node are out of date.
#[cold]
fn partial_path<N: Clone + Eq + Hash, K: Cost>(
    paths: &ShortestPaths<N, K>,
    node: &N,
) -> Option<Path<N, K>> {
    let slot = paths.nodes.slot(node)?;
    let is_open = |&slot: &u32| !paths.labels[slot as usize].is_settled();
    Some(
        paths.route(
            paths
                .slots_back(slot)
                .filter(is_open)
                .last()
                .unwrap_or(slot),
        ),
    )
}

/// A*'s verdicts.
pub(crate) struct ByEstimate<N, K, E> {
    estimate: E,
    max_cost: Option<K>,
    may_give_up: bool,
    /// The least estimate and distance that a node has had, and that node, if `may_give_up`.
    closest: Option<((K, K), N)>,
}

impl<N: Clone, K: Cost, E: FnMut(&N) -> K> Judge<N, K> for ByEstimate<N, K, E> {
    const REOPENS: bool = true;

    #[inline(always)]
    fn judge(&mut self, nodes: &Nodes<N>, slot: u32, distance: K) -> Judgement<N, K> {
        let node = nodes.id(slot);
        let rest = (self.estimate)(node);
        let rest = match rest.cmp_zero(Private) {
            None => return Err(SearchError::InvalidEstimate(node.clone())),
            // A goal queued at less than its distance could leave ahead of a shorter path.
            Some(Ordering::Less) => K::ZERO,
            _ if rest.is_impassable() => return Ok(Verdict::Skip),
            _ => rest,
        };
        let Some(key) = sum_or_floor(distance, rest) else {
            return Ok(Verdict::TooFar);
        };
        if self.may_give_up {
            if self.max_cost.is_some_and(|limit| key > limit) {
                return Ok(Verdict::TooFar);
            }
            if (self.closest.as_ref()).is_none_or(|(least, _)| (rest, distance) < *least) {
                self.closest = Some(((rest, distance), node.clone()));
            }
        }
        Ok(Verdict::Estimate { key, rest })
    }
}
