//! Two searches, from the start and back from the goal, until no shorter meeting is possible.

use std::hash::Hash;

use super::{ReversibleNetwork, Searcher};
use crate::search::cost::sum_or_floor;
use crate::search::frontier::{Frontier, Judge, Space, by_distance};
use crate::search::nodes::Nodes;
use crate::search::paths::PathResult;
use crate::{Cost, Path, Queue, SearchError, ShortestPaths};

impl<G: ReversibleNetwork, Q: Queue<G::Cost> + Clone> Searcher<G, Q> {
    /// Runs [`bidirectional_dijkstra`](crate::bidirectional_dijkstra) in place of the current
    /// search, and leaves nothing settled. The first call takes O(nodes) more time and memory.
    ///
    /// It ignores a limit set by [`within`](Self::within).
    ///
    /// # Errors
    /// As for that function.
    pub fn bidirectional_dijkstra(
        &mut self,
        start: G::Node,
        goal: G::Node,
    ) -> PathResult<G::Node, G::Cost> {
        self.forget();
        self.require(start).and_then(|_| self.require(goal))?;
        let path = self.guarded(|searcher| searcher.run_bidirectional(start, goal));
        self.forget();
        path
    }

    /// Nothing may be reached.
    pub(super) fn run_bidirectional(
        &mut self,
        start: G::Node,
        goal: G::Node,
    ) -> PathResult<G::Node, G::Cost> {
        let (explorer, forward) = (&mut self.explorer, &mut self.forward);
        let backward = self.backward.get_or_insert_with(|| forward.clone());
        backward.reset();

        let mut best = None;
        forward.start_at(start, Cost::ZERO, &mut by_distance)?;
        backward.start_at(goal, Cost::ZERO, &mut meet(&forward.paths, &mut best))?;
        for is_forward in [true, !explorer.network.has_arcs_in()].into_iter().cycle() {
            // Any path not yet seen costs at least the two least distances together.
            let ends = forward.least_distance().zip(backward.least_distance());
            let bound = ends.and_then(|(a, b)| sum_or_floor(a, b));
            if best.is_some_and(|(_, best)| bound.is_none_or(|bound| bound >= best)) {
                break;
            }
            let goes_on = match is_forward {
                true => advance(forward, &mut explorer.forward(), &backward.paths, &mut best)?,
                false => advance(
                    backward,
                    &mut explorer.backward(),
                    &forward.paths,
                    &mut best,
                )?,
            };
            if !goes_on {
                break;
            }
        }
        Ok(best.and_then(|(meeting, distance)| {
            let (there, back) = (&forward.paths, &backward.paths);
            let mut nodes = there.route(there.nodes.slot(&meeting)?).nodes;
            nodes.extend(back.way_back(back.nodes.slot(&meeting)?).skip(1));
            Some(Path { distance, nodes })
        }))
    }
}

/// Settles one node of `side`, and returns whether it had one.
#[inline(always)]
fn advance<N: Copy + Eq + Hash, K: Cost>(
    side: &mut Frontier<N, K, impl Queue<K>>,
    space: &mut impl Space<N, K>,
    other_side: &ShortestPaths<N, K>,
    best: &mut Option<(N, K)>,
) -> Result<bool, SearchError<N>> {
    match side.settle_next(space, None) {
        Some(mut slot) => space
            .expand(side, &mut slot, &mut meet(other_side, best))
            .map(|()| true),
        // A path is known, so what overflowed is no part of it.
        None if best.is_some() => Ok(false),
        None => side.check_overflows().map(|()| false),
    }
}

/// Dijkstra's verdict, noting in `best` where the shortest path seen meets the other side's.
#[inline(always)]
fn meet<N: Copy + Eq + Hash, K: Cost>(
    other_side: &ShortestPaths<N, K>,
    best: &mut Option<(N, K)>,
) -> impl Judge<N, K> {
    #[inline(always)]
    move |nodes: &Nodes<N>, slot, distance: K| {
        if let Some(other) = other_side.nodes.slot_for(nodes, slot)
            && let other = &other_side.labels[other as usize]
            && other.is_reached()
            && let Some(floor) = sum_or_floor(distance, other.distance)
            && best.is_none_or(|(_, best)| floor < best)
        {
            let node = *nodes.id(slot);
            let total = distance.checked_add(other.distance);
            *best = Some((node, total.ok_or(SearchError::Overflow(node))?));
        }
        by_distance(nodes, slot, distance)
    }
}
