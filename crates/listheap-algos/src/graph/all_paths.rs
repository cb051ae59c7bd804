//! Every shortest path, where several are equally short.

use std::fmt;
use std::hash::Hash;
use std::iter;

use hashbrown::HashSet;
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::explorer::Explorer;
use super::network::Error;
use super::one_call::OneCall;
use super::{Network, Searcher, Weighted};
use crate::{Cost, Queue, SearchError, ShortestPaths};

/// An arc on some shortest path, as the slots that it enters and leaves.
type Tie = (u32, u32);

/// [`dijkstra`](crate::dijkstra), keeping every path that is as short as the best, and not just one.
///
/// With a `goal`, it also settles the nodes that are exactly as far. It reads each edge out of a
/// settled node twice, and `edge_cost` must answer the same both times.
///
/// Float sums tie only if they are exactly equal, and rounding depends on the order of the edges. So
/// on a grid with diagonals of √2 it misses paths that are as short: use integers, such as 70 and 99.
///
/// ```
/// use listheap_algos::{all_shortest_paths, petgraph::graphmap::DiGraphMap};
///
/// let edges = [('a', 'b', 1), ('b', 'd', 2), ('a', 'c', 2), ('c', 'd', 1), ('a', 'd', 4)];
/// let graph: DiGraphMap<_, _> = edges.into_iter().collect();
/// let all = all_shortest_paths(&graph, 'a', Some('d'), |(_, _, &cost)| cost)?;
/// assert_eq!((all.paths()[&'d'], all.predecessors('d').len()), (3, 2));
///
/// let mut paths: Vec<_> = all.paths_to('d').collect();
/// paths.sort();
/// assert_eq!(paths, [['a', 'b', 'd'], ['a', 'c', 'd']]);
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// As for [`dijkstra`](crate::dijkstra).
pub fn all_shortest_paths<G, F, K>(
    graph: G,
    start: G::NodeId,
    goal: Option<G::NodeId>,
    edge_cost: F,
) -> Result<AllShortestPaths<G::NodeId, K>, SearchError<G::NodeId>>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    let mut call = OneCall::new(Weighted::new(graph, edge_cost)?);
    call.settle(start, goal, true)?;
    call.0.gather_ties()
}

impl<G: Network, Q: Queue<G::Cost>> Searcher<G, Q> {
    /// Returns every shortest path to the nodes that the current search has settled.
    ///
    /// It first settles any nodes that are as near as those. Then it passes over the m edges out of
    /// them all again, in O(m log m) time.
    ///
    /// # Errors
    /// If one of those edges has a negative or NaN cost.
    pub fn all_shortest_paths(&mut self) -> Result<AllShortestPaths<G::Node, G::Cost>, Error<G>> {
        self.guarded(Self::gather_ties)
    }

    fn gather_ties(&mut self) -> Result<AllShortestPaths<G::Node, G::Cost>, Error<G>> {
        // An edge of no cost may lead from one of those nodes back to a settled one.
        let farthest = self
            .paths()
            .values()
            .reduce(|a, b| if b > a { b } else { a });
        if farthest.is_some() {
            self.settle_while(farthest, |_, _| true)?;
        }
        let paths = self.forward.paths.compact_copy()?;
        let settled = || {
            (0..)
                .zip(&paths.labels)
                .filter(|(_, label)| label.is_settled())
        };
        // Only a cycle leads back to a lone start.
        let mut starts = settled().filter(|(slot, label)| label.predecessor() == *slot);
        let lone_start = starts
            .next()
            .filter(|_| starts.next().is_none())
            .map(|(slot, _)| slot);

        let mut ties = Vec::new();
        let Explorer {
            network, census, ..
        } = &mut self.explorer;
        for (from, tail) in settled() {
            network.list_arcs_out(census, *paths.nodes.id(from), |to, cost| {
                if let Some(to) = paths.settled_slot(&to)
                    && tail.distance.checked_add(cost) == Some(paths.labels[to as usize].distance)
                    && !cost.is_impassable()
                    && to != from
                    && Some(to) != lone_start
                {
                    ties.push((to, from));
                }
                Ok(())
            })?;
        }
        Ok(AllShortestPaths::new(paths, ties))
    }
}

/// Every shortest path to each settled node. Made by [`all_shortest_paths`]
/// and [`Searcher::all_shortest_paths`].
///
/// A path is a sequence of nodes that has none twice, so parallel edges and cycles of no cost add
/// no paths. Float sums tie only if they are exactly equal. This borrows nothing.
#[derive(Clone)]
pub struct AllShortestPaths<N, K> {
    paths: ShortestPaths<N, K>,
    /// Sorted, without repeats.
    ties: Vec<Tie>,
}

impl<N: Copy + Eq + Hash, K: Cost> AllShortestPaths<N, K> {
    pub(super) fn new(paths: ShortestPaths<N, K>, mut ties: Vec<Tie>) -> Self {
        ties.sort_unstable();
        ties.dedup();
        Self { paths, ties }
    }

    /// Returns the distances, with one path to each node. Takes O(1) time.
    pub fn paths(&self) -> &ShortestPaths<N, K> {
        &self.paths
    }

    /// Yields each node from which an edge reaches `node` at its distance, in no particular order.
    ///
    /// A search's only start has none. Takes O(log edges) time, and O(1) for each.
    pub fn predecessors(&self, node: N) -> impl ExactSizeIterator<Item = N> {
        let slot = self.paths.settled_slot(&node);
        let ties = slot.map_or(&[][..], |slot| self.ties_into(slot));
        ties.iter().map(|&(_, from)| *self.paths.nodes.id(from))
    }

    /// Yields each shortest path, from its start to `node`, in no particular order.
    ///
    /// There may be exponentially many, so it finds one at a time. Each takes O(log edges) time for
    /// each of its nodes; among cycles of no cost, at worst O(edges × log edges) for each.
    pub fn paths_to(&self, node: N) -> impl Iterator<Item = Vec<N>> {
        let mut walk = WalkBack {
            entering: self.paths.settled_slot(&node),
            ..WalkBack::default()
        };
        iter::from_fn(move || walk.next_path(self)).fuse()
    }

    fn ties_into(&self, slot: u32) -> &[Tie] {
        let later = &self.ties[self.ties.partition_point(|tie| tie.0 < slot)..];
        &later[..later.partition_point(|tie| tie.0 == slot)]
    }
}

impl<N, K> fmt::Debug for AllShortestPaths<N, K>
where
    N: Copy + Eq + Hash + fmt::Debug,
    K: Cost + fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllShortestPaths")
            .field("paths", &self.paths)
            .finish_non_exhaustive()
    }
}

/// A depth-first search from the goal to the starts.
///
/// Among cycles of no cost, every way on from a node may run into the trail. Such a dead end stays
/// blocked until the trail behind it changes, or it would be tried exponentially often.
#[derive(Default)]
struct WalkBack<'a> {
    entering: Option<u32>,
    trail: Vec<Step<'a>>,
    dead_ends: Vec<u32>,
    /// The trail and the dead ends.
    blocked: HashSet<u32>,
}

struct Step<'a> {
    slot: u32,
    untried: &'a [Tie],
    /// How many dead ends were known before this step, and so hold without it.
    older_dead_ends: usize,
    is_on_a_path: bool,
}

impl<'a> WalkBack<'a> {
    fn next_path<N: Copy + Eq + Hash, K: Cost>(
        &mut self,
        all: &'a AllShortestPaths<N, K>,
    ) -> Option<Vec<N>> {
        loop {
            if let Some(slot) = self.entering.take()
                && self.blocked.insert(slot)
            {
                let is_start = all.paths.labels[slot as usize].predecessor() == slot;
                self.trail.push(Step {
                    slot,
                    untried: all.ties_into(slot),
                    older_dead_ends: self.dead_ends.len(),
                    is_on_a_path: is_start,
                });
                if is_start {
                    let id = |step: &Step<'_>| *all.paths.nodes.id(step.slot);
                    return Some(self.trail.iter().rev().map(id).collect());
                }
            }
            match self.trail.last_mut()?.untried.split_off_first() {
                Some(&(_, from)) => self.entering = Some(from),
                None => self.retreat(),
            }
        }
    }

    fn retreat(&mut self) {
        let Some(step) = self.trail.pop() else { return };
        if !step.is_on_a_path {
            return self.dead_ends.push(step.slot);
        }
        for slot in self
            .dead_ends
            .drain(step.older_dead_ends..)
            .chain([step.slot])
        {
            self.blocked.remove(&slot);
        }
        if let Some(before) = self.trail.last_mut() {
            before.is_on_a_path = true;
        }
    }
}
