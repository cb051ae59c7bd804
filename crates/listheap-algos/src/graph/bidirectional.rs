//! Two searches, from the start and back from the goal, until no shorter meeting is possible.

use std::sync::Arc;

use super::frontier::{Frontier, Verdict, by_distance};
use super::network::Sealed;
use super::paths::{Label, PathResult};
use super::{Cost, Network, Path, Queue, ReversibleNetwork, SearchError, Searcher, ShortestPaths};

impl<G: ReversibleNetwork, Q: Queue<G::Cost> + Clone> Searcher<G, Q> {
    /// Runs [`bidirectional_dijkstra`](crate::bidirectional_dijkstra) in place of the current
    /// search, and leaves nothing settled. The first call takes O(nodes) more time and memory.
    ///
    /// # Errors
    /// As for that function.
    pub fn bidirectional_dijkstra(
        &mut self,
        start: G::Node,
        goal: G::Node,
    ) -> PathResult<G::Node, G::Cost> {
        let (nodes, forward) = (&self.nodes, &mut self.forward);
        forward.reset();
        let backward = self.backward.get_or_insert_with(|| {
            Frontier::new(ShortestPaths::new(Arc::clone(nodes)), forward.queue.clone())
        });
        backward.reset();
        let (start, goal) = (nodes.require(start)?, nodes.require(goal)?);

        let mut best = None;
        forward.relax(start, Cost::ZERO, start, &mut by_distance);
        backward.relax(
            goal,
            Cost::ZERO,
            goal,
            &mut meet(&forward.paths.labels, &mut best),
        );
        let mut forward_next = true;
        let outcome = loop {
            // Any path not yet seen costs at least the two least distances together.
            let ends = forward.least_distance().zip(backward.least_distance());
            let bound = ends.and_then(|(a, b)| a.checked_add(b));
            if best.is_some_and(|(_, best)| bound.is_none_or(|bound| bound >= best)) {
                break Ok(());
            }
            let settled = if forward_next {
                let mut judge = meet(&backward.paths.labels, &mut best);
                forward.settle_next(&mut self.network, None, &mut judge)
            } else {
                let mut judge = meet(&forward.paths.labels, &mut best);
                backward.settle_next(&mut Backward(&mut self.network), None, &mut judge)
            };
            match settled {
                Ok(Some(_)) => forward_next = !forward_next,
                // One side has run out, and a path is known: what overflowed is no part of it.
                Err(SearchError::Overflow(_)) if best.is_some() => break Ok(()),
                ended => break ended.map(drop),
            }
        };
        let path = best.map(|(slot, distance)| {
            let mut nodes = forward.paths.route(slot);
            nodes.extend(backward.paths.way_back(slot).skip(1));
            Path { distance, nodes }
        });
        forward.reset();
        outcome.map(|()| path)
    }
}

/// Dijkstra's verdict, noting in `best` where the shortest path seen meets the other side's.
#[inline(always)]
fn meet<K: Cost>(
    other_side: &[Label<K>],
    best: &mut Option<(u32, K)>,
) -> impl FnMut(u32, K) -> Verdict<K> {
    move |slot, distance| {
        let other = &other_side[slot as usize];
        if other.is_reached()
            && let Some(total) = distance.checked_add(other.distance)
            && best.is_none_or(|(_, best)| total < best)
        {
            *best = Some((slot, total));
        }
        Verdict::Queue(distance)
    }
}

/// A network with its arcs turned round.
struct Backward<'a, G>(&'a mut G);

impl<G> Sealed for Backward<'_, G> {}

impl<G: ReversibleNetwork> Network for Backward<'_, G> {
    type Node = G::Node;
    type Cost = G::Cost;

    #[inline(always)]
    fn arcs_out(
        &mut self,
        slot: u32,
        visit: impl FnMut(u32, G::Cost),
    ) -> Result<(), SearchError<G::Node>> {
        self.0.arcs_in(slot, visit)
    }

    fn look_ahead(
        &mut self,
        _: &ShortestPaths<G::Node, G::Cost>,
        _: impl Fn(usize) -> Option<u32>,
    ) {
    }
}
