//! Bidirectional Dijkstra: one search from the start and one back from the goal, which take turns until
//! no shorter path can join them.

use super::arcs::{Arcs, Direction};
use super::cost::{Cost, Private, adds_exactly, sum_or_floor};
use super::dijkstra;
use super::error::SearchError;
use super::frontier::Frontier;
use super::labels::Labels;
use super::limits::{LimitReached, OutcomeResult, SearchLimits, SearchOutcome, checked_limit};
use super::path::{Path, path_to};
use super::queue::Queue;

/// One of the two searches.
struct Side<'a, K, Q> {
    labels: &'a mut Labels<K>,
    frontier: &'a mut Frontier<K, Q>,
}

/// The shortest path so far: a node that both sides have reached, and the sum of its two distances.
type Meeting<K> = Option<(u32, K)>;

/// Searches with two sides that are not in use.
#[inline]
pub(crate) fn search<N: Clone, K: Cost, Q: Queue<K>>(
    arcs: &mut impl Arcs<N, K>,
    sides: [(&mut Labels<K>, &mut Frontier<K, Q>); 2],
    [start, goal]: [N; 2],
    limits: SearchLimits<K>,
) -> OutcomeResult<N, K> {
    let [mut forward, mut backward] = sides.map(|(labels, frontier)| Side { labels, frontier });
    let max_cost = checked_limit(limits.cost)?;
    let is_too_far = |cost: Option<K>| max_cost.is_some_and(|max| cost.is_none_or(|k| k > max));
    let (start, goal) = (arcs.index(start)?, arcs.index(goal)?);
    forward.frontier.start_at(forward.labels, start, K::ZERO);
    backward.frontier.start_at(backward.labels, goal, K::ZERO);
    let mut meeting = (start == goal).then_some((start, K::ZERO));
    // Each node that the backward side brought nearer, with the cost of the arc that did it.
    let mut arcs_back = Vec::new();

    let mut expanded = 0;
    let (mut ahead, mut behind) = (forward.least_distance(), backward.least_distance());
    loop {
        // Any path not yet seen costs at least the two least distances together.
        let bound = ahead.zip(behind).and_then(|(a, b)| sum_or_floor(a, b));
        if meeting.is_some_and(|(_, best)| bound.is_none_or(|bound| bound >= best)) {
            break;
        }
        // A side that has run out takes the turn, and so ends the search.
        let is_backward =
            ahead.is_some() && (behind.is_none() || (expanded % 2 == 1 && arcs.has_arcs_in()));
        let (near, far) = match is_backward {
            false => (&mut forward, &backward),
            true => (&mut backward, &forward),
        };
        let Some(tail) = near.frontier.settle_nearest(near.labels, None) else {
            match near.frontier.check_overflows(arcs, near.labels) {
                // A path is known, so what overflowed is no part of it.
                _ if meeting.is_some() => break,
                Err(_) if max_cost.is_some() => return gave_up(LimitReached::Cost),
                checked => return checked.map(|()| SearchOutcome::NoPath),
            }
        };
        if is_too_far(bound) {
            // The search for a path that rounding has hidden may still need this node.
            near.labels.unsettle(tail.0);
            near.frontier.push(tail.0, tail.1);
            break;
        }
        if expanded == limits.nodes {
            return gave_up(LimitReached::Nodes);
        }
        expanded += 1;
        let other = (&*far.labels, &mut meeting);
        if is_backward {
            let log = (!adds_exactly::<K>()).then_some(&mut arcs_back);
            near.expand(arcs, Direction::Backward, tail, other, log)?;
            behind = near.least_distance();
        } else {
            near.frontier.prefetch(arcs, near.labels, tail.0);
            near.expand(arcs, Direction::Forward, tail, other, None)?;
            ahead = near.least_distance();
        }
    }

    let mut path =
        meeting.map(|meeting| join(meeting, arcs, [forward.labels, backward.labels], &arcs_back));
    let known = path.as_ref().map(|path| path.distance);
    if let Some(longest) = if is_too_far(known) { max_cost } else { known } {
        let nodes_left = limits.nodes - expanded;
        let is_complete =
            settle_near_ties(arcs, &mut forward, &backward, goal, longest, nodes_left)?;
        if forward.labels.get(goal).is_settled() {
            path = Some(path_to(goal, arcs, forward.labels));
        } else if !is_complete && is_too_far(known) {
            return gave_up(LimitReached::Nodes);
        }
    }
    match path.filter(|path| !is_too_far(Some(path.distance))) {
        Some(path) => Ok(SearchOutcome::Found(path)),
        None => gave_up(LimitReached::Cost),
    }
}

fn gave_up<N, K>(limit: LimitReached) -> OutcomeResult<N, K> {
    let partial = None;
    Ok(SearchOutcome::GaveUp { limit, partial })
}

impl<K: Cost, Q: Queue<K>> Side<'_, K, Q> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn least_distance(&self) -> Option<K> {
        self.frontier.least_distance(self.labels)
    }

    /// Like [`dijkstra::expand`], but also looks for a better `meeting` with the `other` side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expand<N: Clone>(
        &mut self,
        arcs: &mut impl Arcs<N, K>,
        direction: Direction,
        tail: (u32, K),
        (other, meeting): (&Labels<K>, &mut Meeting<K>),
        mut log: Option<&mut Vec<(u32, K)>>,
    ) -> Result<(), SearchError<N>> {
        arcs.for_each_arc(
            tail.0,
            direction,
            self.labels,
            true,
            #[inline(always)]
            |mut head, node, cost| {
                let Some(distance) = self.frontier.shorter_route(tail, cost, (&head, node))? else {
                    return Ok(());
                };
                head.set(distance, tail.0);
                self.frontier.push(head.index, distance);
                if let Some(log) = &mut log {
                    log.push((head.index, cost));
                }
                let rest = other.get(head.index);
                if rest.is_reached()
                    && let Some(floor) = sum_or_floor(distance, rest.distance)
                    && meeting.is_none_or(|(_, best)| floor < best)
                {
                    let total = distance.checked_add(rest.distance);
                    let total = total.ok_or_else(|| SearchError::Overflow(node.clone()))?;
                    *meeting = Some((head.index, total));
                }
                Ok(())
            },
        )
    }
}

/// Joins the two halves of a path. Where the order of a sum matters, `arcs_back` has the costs of the
/// second half, and they are added from the start on, as a one-way search adds them.
fn join<N: Clone, K: Cost>(
    (middle, total): (u32, K),
    arcs: &impl Arcs<N, K>,
    [forward, backward]: [&Labels<K>; 2],
    arcs_back: &[(u32, K)],
) -> Path<N, K> {
    let mut path = path_to(middle, arcs, forward);
    let mut sum = Some(path.distance);
    // A node got its last label after the next node on the path did, so one pass finds them all.
    let mut latest_first = arcs_back.iter().rev();
    for (tail, head) in backward
        .route_back(middle)
        .zip(backward.route_back(middle).skip(1))
    {
        let arc = latest_first.find(|arc| arc.0 == tail);
        sum = sum.zip(arc).and_then(|(sum, arc)| sum.checked_add(arc.1));
        path.nodes.push(arcs.node(head).into_owned());
    }
    path.distance = sum.unwrap_or(total);
    path
}

/// With floats, a path may look longer than `longest` as two halves, and yet be shorter when summed
/// from the start. This carries the forward search on to the goal, through only the nodes that could
/// be on such a path. It returns false if `nodes_left` ran out.
fn settle_near_ties<N: Clone, K: Cost, Q: Queue<K>>(
    arcs: &mut impl Arcs<N, K>,
    forward: &mut Side<'_, K, Q>,
    backward: &Side<'_, K, Q>,
    goal: u32,
    longest: K,
    mut nodes_left: usize,
) -> Result<bool, SearchError<N>> {
    // No distance on the backward side sums more arcs than that side has settled nodes.
    let Some(ceiling) = longest.with_rounding_margin(backward.labels.settled + 2, Private) else {
        return Ok(true);
    };
    let beyond_settled = backward.least_distance();
    while let Some((tail, distance)) = forward
        .frontier
        .settle_nearest(forward.labels, Some(longest))
        && tail != goal
    {
        let label = backward.labels.get(tail);
        let rest = if label.is_settled() {
            Some(label.distance)
        } else {
            beyond_settled
        };
        let total = rest.and_then(|rest| sum_or_floor(distance, rest));
        if total.is_some_and(|total| total <= ceiling) {
            if nodes_left == 0 {
                return Ok(false);
            }
            nodes_left -= 1;
            dijkstra::expand(arcs, forward.labels, forward.frontier, (tail, distance))?;
        }
    }
    Ok(true)
}
