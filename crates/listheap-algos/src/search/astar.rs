//! A*: Dijkstra's algorithm, with each node queued under its distance plus an estimate of the rest.

use std::cmp::Ordering;

use super::arcs::{Arcs, Direction};
use super::cost::{Cost, Private, sum_or_floor};
use super::error::SearchError;
use super::frontier::Frontier;
use super::labels::{LabelEntry, Labels};
use super::limits::{LimitReached, OutcomeResult, SearchLimits, SearchOutcome, checked_limit};
use super::path::{Path, path_to};
use super::queue::{Queue, QueueEntry};

/// Runs A* with labels and a frontier that are not in use.
///
/// Under an inconsistent estimate, a shorter route may reopen a settled node. Only the path that is
/// returned is then sure to be right, and not the other labels.
#[inline]
pub(crate) fn search<N: Clone, K: Cost>(
    arcs: &mut impl Arcs<N, K>,
    labels: &mut Labels<K>,
    frontier: &mut Frontier<K, impl Queue<K>>,
    starts: impl IntoIterator<Item = N>,
    (mut is_goal, estimate): (impl FnMut(&N) -> bool, impl FnMut(&N) -> K),
    limits: SearchLimits<K>,
) -> OutcomeResult<N, K> {
    let max_cost = checked_limit(limits.cost)?;
    let mut estimator = Estimator {
        estimate,
        // A start is a partial path however far it is from a goal, so only a negative limit bars it.
        max_cost: max_cost.filter(|&limit| limit < K::ZERO),
        may_give_up: limits != SearchLimits::new(),
        nearest: None,
    };
    frontier.queue.expect_estimates();
    for start in starts {
        let start = arcs.index(start)?;
        let label = labels.entry(start);
        if !label.get().is_reached() {
            estimator.queue(frontier, (label, &*arcs.node(start)), K::ZERO, start)?;
        }
    }
    estimator.max_cost = max_cost;

    let mut nodes_left = limits.nodes;
    let limit = loop {
        let Some((tail, distance)) = frontier.settle_most_promising(labels) else {
            match frontier.check_overflows(arcs, labels) {
                Err(_) if max_cost.is_some() => break LimitReached::Cost,
                Ok(()) if limits.wants_nearest => break LimitReached::Unreachable,
                checked => return checked.map(|()| SearchOutcome::NoPath),
            }
        };
        if is_goal(&arcs.node(tail)) {
            return Ok(SearchOutcome::Found(path_to(tail, arcs, labels)));
        }
        if nodes_left == 0 {
            labels.unsettle(tail);
            break LimitReached::Nodes;
        }
        nodes_left -= 1;
        frontier.prefetch(arcs, labels, tail);
        arcs.for_each_arc(
            tail,
            Direction::Forward,
            labels,
            false,
            #[inline(always)]
            |head, node, cost| match frontier.shorter_route(
                (tail, distance),
                cost,
                (&head, node),
            )? {
                Some(shorter) => estimator.queue(frontier, (head, node), shorter, tail),
                None => Ok(()),
            },
        )?;
    };
    let partial = estimator
        .nearest
        .map(|(_, index)| partial_path(index, arcs, labels));
    Ok(SearchOutcome::GaveUp { limit, partial })
}

/// Adapts a closure of a stored graph, whose node ids are passed by value.
#[inline]
pub(crate) fn by_reference<N: Copy, R>(mut closure: impl FnMut(N) -> R) -> impl FnMut(&N) -> R {
    move |&node| closure(node)
}

/// The route to `end`, as far as its first unsettled node. If that node was reopened, the distances
/// beyond it are out of date.
#[cold]
fn partial_path<N: Clone, K: Cost>(
    end: u32,
    arcs: &impl Arcs<N, K>,
    labels: &Labels<K>,
) -> Path<N, K> {
    let unsettled = labels
        .route_back(end)
        .filter(|&index| !labels.get(index).is_settled());
    path_to(unsettled.last().unwrap_or(end), arcs, labels)
}

/// The caller's estimate, and the limits that depend on it.
struct Estimator<K, E> {
    estimate: E,
    max_cost: Option<K>,
    may_give_up: bool,
    /// The least estimate and distance that a node has had, and that node. Kept only if `may_give_up`.
    nearest: Option<((K, K), u32)>,
}

impl<K: Cost, E> Estimator<K, E> {
    /// Records a shorter route to `node` and queues it, unless its estimate rules it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn queue<N: Clone>(
        &mut self,
        frontier: &mut Frontier<K, impl Queue<K>>,
        (mut label, node): (LabelEntry<'_, K>, &N),
        distance: K,
        predecessor: u32,
    ) -> Result<(), SearchError<N>>
    where
        E: FnMut(&N) -> K,
    {
        let (index, rest) = (label.index, (self.estimate)(node));
        let rest = match rest.cmp_zero(Private) {
            None => return Err(SearchError::InvalidEstimate(node.clone())),
            // A goal queued at less than its distance could leave ahead of a shorter path.
            Some(Ordering::Less) => K::ZERO,
            _ if rest.is_impassable() => return Ok(()),
            _ => rest,
        };
        let Some(key) = sum_or_floor(distance, rest) else {
            frontier.note_too_far(predecessor, index);
            return Ok(());
        };
        if self.may_give_up {
            if self.max_cost.is_some_and(|limit| key > limit) {
                frontier.note_too_far(predecessor, index);
                return Ok(());
            }
            if self
                .nearest
                .is_none_or(|(least, _)| (rest, distance) < least)
            {
                self.nearest = Some(((rest, distance), index));
            }
        }
        label.set(distance, predecessor);
        let (queue, entry) = (&mut frontier.queue, QueueEntry { key, index });
        frontier.ties.offer(queue, entry, distance, rest);
        Ok(())
    }
}
