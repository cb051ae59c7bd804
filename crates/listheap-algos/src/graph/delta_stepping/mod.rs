//! Meyer and Sanders' Δ-stepping, on one thread and with a Δ that adapts.
//!
//! A heap sorts every node, though the right distances need far less order than that. Δ-stepping works
//! in *phases*. A phase takes all the waiting nodes up to its *bound*, which is Δ past the last one, and
//! expands them first come, first served. A node that a shorter route reaches afterwards is *reopened*
//! and expanded again. When the phase runs out of nodes, every distance up to its bound is final.
//!
//! The distances are exactly those of Dijkstra's algorithm, even for floats, because adding a cost never
//! reverses the order of two distances. The labels are the same type too, so either algorithm can carry
//! on where the other stopped. Dijkstra's takes over before a sum could overflow, so that errors are the
//! same as well. It also takes over once more work has been wasted than put to use, which keeps the
//! phases to O(m) time for m arcs reached.

mod buffer;
mod phase;
#[cfg(test)]
mod tests;

use std::hash::Hash;

use super::adjacency::{Adjacency, USUAL_ARCS};
use super::cost_summary::{CostSummary, arithmetic};
use super::flat_arcs::FlatArcs;
use crate::search::dijkstra::{self, Extent};
use crate::search::frontier::Frontier;
use crate::search::labels::{Label, Labels};
use crate::{Cost, Queue, SearchError};
pub(super) use phase::Phases;
use phase::{Effort, FREE_STEPS, SLICE};

/// A goal among this many nodes is reached sooner on the heap.
const MIN_NODES_ON_HEAP: usize = 64;

/// On the way to a goal, one phase may take this many times the steps before it. That bounds the work
/// that is done beyond the goal.
const MAX_GROWTH: usize = 4;

/// Δ shrinks when more than one step in this many was in vain.
const WASTED_SHARE: usize = 8;

/// Δ grows when a phase takes fewer steps than there are waiting nodes, plus this many. They would
/// fill a slice or two.
const SMALL_PHASE: usize = 2 * SLICE * USUAL_ARCS;

/// The factor by which Δ shrinks or grows.
const DELTA_FACTOR: f64 = 1.5;

/// Settles nodes until `goal` is settled, or all within the `extent`. It settles none that is farther
/// than the goal, and leaves the rest in `frontier`.
#[inline]
pub(super) fn search<N: Copy + Eq + Hash, K: Cost>(
    mut arcs: FlatArcs<'_, N, K>,
    labels: &mut Labels<K>,
    frontier: &mut Frontier<K, impl Queue<K>>,
    phases: &mut Phases<K>,
    extent: Extent<K>,
    goal: Option<u32>,
) -> Result<(), SearchError<N>> {
    let (graph, limit) = (arcs.forward, extent.limit);
    let mut summary = graph.summary;
    // Phases begin by emptying the queue and end by filling it, so they must have that much work to do.
    let on_heap = goal.map_or(0, |_| {
        MIN_NODES_ON_HEAP.max(2 * frontier.queue.entry_count())
    });
    let phases_from = labels.settled + on_heap;
    if goal.is_some() {
        frontier.queue.expect_short_search();
    }
    loop {
        let are_phases_due =
            |labels: &Labels<K>| labels.settled >= phases_from && labels.is_array();
        if let Some(summary) = summary.take_if(|_| are_phases_due(labels)) {
            run_phases(graph, &summary, labels, frontier, phases, limit, goal);
            if goal.is_some_and(|goal| labels.get(goal).is_settled()) {
                return Ok(());
            }
        }
        // The heap goes first, and finishes whatever the phases leave.
        let stops = |_: &_, labels: &_, index| {
            Some(index) == goal || (summary.is_some() && are_phases_due(labels))
        };
        let to_stop = Extent {
            expands_goal: false,
            ..extent
        };
        let Some(stop) = dijkstra::search(&mut arcs, labels, frontier, to_stop, stops)? else {
            return Ok(());
        };
        if Some(stop) != goal || extent.expands_goal {
            let distance = labels.get(stop).distance;
            dijkstra::expand(&mut arcs, labels, frontier, (stop, distance))?;
        }
        if Some(stop) == goal {
            return Ok(());
        }
    }
}

/// Moves the frontier into phases, runs them as far as they may go, and moves what is left back.
#[inline(never)]
fn run_phases<K: Cost>(
    graph: &Adjacency<K>,
    summary: &CostSummary<K>,
    labels: &mut Labels<K>,
    frontier: &mut Frontier<K, impl Queue<K>>,
    phases: &mut Phases<K>,
    limit: Option<K>,
    goal: Option<u32>,
) {
    let least = |a: K, b: K| if a < b { a } else { b };
    let mut limit = limit.unwrap_or(arithmetic::<K>().max);
    let mut has_room = true;
    phases.clear();
    while let Some(index) = frontier.pop_within(labels, Some(limit)) {
        let label = labels.get(index);
        has_room &= summary.has_room_above(label.distance);
        phases
            .waiting
            .push_if(!label.is_settled(), (index, label.distance));
    }

    let mut delta = summary.first_delta;
    let mut next_start = phases.least_waiting();
    while let Some(start) = next_start.filter(|&start| has_room && start <= limit) {
        let bound = least((arithmetic::<K>().add_size)(start, delta), limit);
        if !summary.has_room_above(bound) {
            break;
        }
        let before = phases.effort;
        let max_steps = goal.map_or(usize::MAX, |_| {
            MAX_GROWTH * (before.steps + labels.settled) + FREE_STEPS
        });
        let is_complete = phases.run(graph, labels.values_mut(), bound, max_steps);
        labels.log_writes(phases.current.items());
        if !is_complete {
            break;
        }
        if let Some(goal) = goal.map(|goal| labels.get(goal)) {
            if goal.is_settled() {
                phases
                    .current
                    .retain(|index| labels.get(index).distance > goal.distance);
                break;
            }
            limit = least(goal.distance, limit);
        }
        // After an empty phase, jump the gap to the next waiting node.
        next_start = match phases.current.len > 0 && phases.waiting.len > 0 && bound < limit {
            true => Some(bound),
            false => phases.least_waiting(),
        };
        phases.current.len = 0;
        delta *= delta_factor(phases, &before);
    }
    labels.settled += phases.effort.expanded - phases.effort.reopened;
    return_to_heap(phases, labels, frontier);
}

/// The factor for the next phase's Δ, from what the last phase added to the effort.
fn delta_factor<K>(phases: &Phases<K>, before: &Effort) -> f64 {
    let steps = phases.effort.steps - before.steps;
    if phases.effort.wasted_steps - before.wasted_steps > steps / WASTED_SHARE + USUAL_ARCS {
        DELTA_FACTOR.recip()
    } else if steps < phases.waiting.len + SMALL_PHASE {
        DELTA_FACTOR
    } else {
        1.0
    }
}

/// Queues the waiting nodes, and unsettles and queues those that are left in the current phase.
fn return_to_heap<K: Cost>(
    phases: &mut Phases<K>,
    labels: &mut Labels<K>,
    frontier: &mut Frontier<K, impl Queue<K>>,
) {
    for &index in phases.current.items() {
        labels.unsettle(index);
    }
    let is_latest = |(index, distance)| labels.get(index).distance == distance;
    phases.waiting.retain(is_latest);
    let waiting = phases.waiting.items().iter().map(|entry| entry.0);
    for index in waiting.chain(phases.current.items().iter().copied()) {
        let label = labels.get(index);
        let before = label.predecessor();
        if label.is_reached() && (before == index || labels.get(before).is_settled()) {
            labels.log_writes(&[index]);
            frontier.push(index, label.distance);
        } else {
            // The heap will find this route again, and so settles no node before its predecessor.
            labels.values_mut()[index as usize] = Label::unreached();
        }
    }
}
