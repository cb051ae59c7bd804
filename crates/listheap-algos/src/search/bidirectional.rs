//! Two searches, from the start and back from the goal, until no shorter meeting is possible.

use std::hash::Hash;

use super::cost::{Cost, Private, adds_exactly, sum_or_floor};
use super::error::SearchError;
use super::frontier::{ByDistance, Frontier, Judge, Judgement, Verdict};
use super::limits::{LimitReached, OutcomeResult, SearchLimits, SearchOutcome, checked_limit};
use super::nodes::Nodes;
use super::paths::ShortestPaths;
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
    let (mut best, mut arcs_back, mut expanded) = (None, Vec::new(), 0);
    forward.start_at(start, K::ZERO, &mut ByDistance)?;
    backward.start_at(
        goal.clone(),
        K::ZERO,
        &mut Meeting(&forward.paths, &mut best, None),
    )?;
    let mut radius_back;
    loop {
        radius_back = backward.least_distance();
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
            near.paths.labels[slot as usize].unsettle();
            near.queue_again(slot);
            break;
        }
        if expanded == limits.nodes {
            return gave_up(LimitReached::Nodes);
        }
        expanded += 1;
        let arcs = (side == Side::Backward && !adds_exactly::<K>()).then_some(&mut arcs_back);
        expand(side, near, slot, &mut Meeting(&far.paths, &mut best, arcs))?;
    }
    let mut path = best.and_then(|(meeting, distance)| {
        let (there, back) = (&forward.paths, &backward.paths);
        let mut path = there.route(there.nodes.slot(&meeting)?);
        let second_half = Vec::from_iter(back.way_back(back.nodes.slot(&meeting)?));
        let mut latest_first = arcs_back.iter().rev();
        for node in &second_half[..second_half.len() - 1] {
            let arc = latest_first.find(|arc| arc.0 == *node);
            let sum = arc.and_then(|arc| path.distance.checked_add(arc.1));
            path.distance = sum.unwrap_or(distance);
        }
        path.nodes.extend(second_half.into_iter().skip(1));
        Some(path)
    });

    // Rounding may have hidden a path whose sum from the start is less. The forward search goes on
    // through the nodes that could be on one.
    let known = path.as_ref().map(|path| path.distance);
    let longest = if is_too_far(known) { max_cost } else { known };
    let terms = backward.paths.settled + 2;
    if let Some(ceiling) = longest.and_then(|cost| cost.with_rounding_margin(terms, Private)) {
        let back = &backward.paths;
        while let Some(slot) = forward.settle_next(longest) {
            let (node, distance) = forward.paths.visit(slot);
            if node == goal {
                break;
            }
            let rest = back
                .settled_slot(&node)
                .map(|slot| back.labels[slot as usize].distance);
            let total = rest
                .or(radius_back)
                .and_then(|rest| sum_or_floor(distance, rest));
            if total.is_some_and(|total| total <= ceiling) {
                if expanded == limits.nodes {
                    match is_too_far(known) {
                        true => return gave_up(LimitReached::Nodes),
                        false => break,
                    }
                }
                expanded += 1;
                expand(
                    Side::Forward,
                    forward,
                    slot,
                    &mut Meeting(back, &mut None, None),
                )?;
            }
        }
        if let Some(slot) = forward.paths.settled_slot(&goal) {
            path = Some(forward.paths.route(slot));
        }
    }
    match path {
        Some(path) if !is_too_far(Some(path.distance)) => Ok(SearchOutcome::Found(path)),
        _ => gave_up(LimitReached::Cost),
    }
}

/// Dijkstra's verdicts, noting where the shortest path seen meets the other side's, and its length.
/// It may also list each node that an arc brings nearer, with that arc's cost.
pub(crate) struct Meeting<'a, N, K>(
    &'a ShortestPaths<N, K>,
    &'a mut Option<(N, K)>,
    Option<&'a mut Vec<(N, K)>>,
);

impl<N: Clone + Eq + Hash, K: Cost> Judge<N, K> for Meeting<'_, N, K> {
    #[inline(always)]
    fn note_arc(&mut self, nodes: &Nodes<N>, slot: u32, cost: K) {
        if let Some(arcs) = &mut self.2 {
            arcs.push((nodes.id(slot).clone(), cost));
        }
    }

    #[inline(always)]
    fn judge(&mut self, nodes: &Nodes<N>, slot: u32, distance: K) -> Judgement<N, K> {
        let Self(other_side, best, _) = self;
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
