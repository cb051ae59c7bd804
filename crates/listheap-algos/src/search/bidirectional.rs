//! Two searches, from the start and back from the goal, until no shorter meeting is possible.

use std::hash::Hash;

use super::cost::{Cost, sum_or_floor};
use super::error::SearchError;
use super::frontier::{ByDistance, Frontier, Judge, Judgement, Verdict};
use super::limits::{LimitReached, OutcomeResult, SearchLimits, SearchOutcome, checked_limit};
use super::nodes::Nodes;
use super::paths::{Path, ShortestPaths};
use super::queue::Queue;

/// Which of a node's arcs a search follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Forward,
    Backward,
}

impl Side {
    /// The error for a bad arc between `near`, which is being expanded, and `far`.
    pub(crate) fn invalid_cost<N>(self, near: N, far: N) -> SearchError<N> {
        let (from, to) = match self {
            Self::Forward => (near, far),
            Self::Backward => (far, near),
        };
        SearchError::InvalidCost { from, to }
    }
}

/// Searches on two unused frontiers, which take `turns`, and has `expand` follow each node's arcs.
#[inline]
pub(crate) fn search<N: Clone + Eq + Hash, K: Cost, Q: Queue<K>>(
    [forward, backward]: [&mut Frontier<N, K, Q>; 2],
    [start, goal]: [N; 2],
    turns: [Side; 2],
    limits: SearchLimits<K>,
    mut expand: impl FnMut(
        Side,
        &mut Frontier<N, K, Q>,
        u32,
        &mut Meeting<'_, N, K>,
    ) -> Result<(), SearchError<N>>,
) -> OutcomeResult<N, K> {
    let max_cost = checked_limit(limits.cost)?;
    let is_too_far = |cost: Option<K>| max_cost.is_some_and(|max| cost.is_none_or(|k| k > max));
    let gave_up = |limit| {
        let partial = None;
        Ok(SearchOutcome::GaveUp { limit, partial })
    };
    let mut best = None;
    forward.start_at(start, K::ZERO, &mut ByDistance)?;
    backward.start_at(goal, K::ZERO, &mut Meeting(&forward.paths, &mut best))?;
    for expanded in 0.. {
        // Any path not yet seen costs at least the two least distances together.
        let ends = forward.least_distance().zip(backward.least_distance());
        let bound = ends.and_then(|(a, b)| sum_or_floor(a, b));
        if (best.as_ref()).is_some_and(|(_, best)| bound.is_none_or(|bound| bound >= *best)) {
            break;
        }
        let side = match ends {
            Some(_) => turns[expanded % 2],
            None if forward.least_distance().is_none() => Side::Forward,
            None => Side::Backward,
        };
        let (near, far) = match side {
            Side::Forward => (&mut *forward, &*backward),
            Side::Backward => (&mut *backward, &*forward),
        };
        let Some(slot) = near.settle_next(None) else {
            match near.check_overflows() {
                // A path is known, so what overflowed is no part of it.
                _ if best.is_some() => break,
                Err(_) if max_cost.is_some() => return gave_up(LimitReached::Cost),
                checked => return checked.map(|()| SearchOutcome::NoPath),
            }
        };
        if is_too_far(bound) {
            return gave_up(LimitReached::Cost);
        }
        if expanded == limits.nodes {
            return gave_up(LimitReached::Nodes);
        }
        expand(side, near, slot, &mut Meeting(&far.paths, &mut best))?;
    }
    let path = best.and_then(|(meeting, distance)| {
        let (there, back) = (&forward.paths, &backward.paths);
        let mut nodes = there.route(there.nodes.slot(&meeting)?).nodes;
        nodes.extend(back.way_back(back.nodes.slot(&meeting)?).skip(1));
        Some(Path { distance, nodes })
    });
    match path {
        Some(path) if is_too_far(Some(path.distance)) => gave_up(LimitReached::Cost),
        path => Ok(path.map_or(SearchOutcome::NoPath, SearchOutcome::Found)),
    }
}

/// Dijkstra's verdicts, noting where the shortest path seen meets the other side's, and its length.
pub(crate) struct Meeting<'a, N, K>(&'a ShortestPaths<N, K>, &'a mut Option<(N, K)>);

impl<N: Clone + Eq + Hash, K: Cost> Judge<N, K> for Meeting<'_, N, K> {
    #[inline(always)]
    fn judge(&mut self, nodes: &Nodes<N>, slot: u32, distance: K) -> Judgement<N, K> {
        let Self(other_side, best) = self;
        if let Some(other) = other_side.nodes.slot_for(nodes, slot)
            && let other = &other_side.labels[other as usize]
            && other.is_reached()
            && let Some(floor) = sum_or_floor(distance, other.distance)
            && best.as_ref().is_none_or(|(_, best)| floor < *best)
        {
            let node = nodes.id(slot).clone();
            match distance.checked_add(other.distance) {
                Some(total) => **best = Some((node, total)),
                None => return Err(SearchError::Overflow(node)),
            }
        }
        Ok(Verdict::Queue)
    }
}
