//! The k shortest paths without a repeated node, by Yen's algorithm.
//!
//! Every path after the first is a *detour* from an earlier one. It follows that path as far as some
//! node, called the *spur*, leaves it by an arc that has not been tried there, and goes on to the goal
//! by the shortest way that avoids the nodes behind it.
//!
//! Two things spare most of the searches that the textbook algorithm runs. One search back from the
//! goal gives A* an estimate for every detour. And a detour first waits under a lower bound on its
//! length, so it is searched for only if that bound comes to be the least.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::iter;

use hashbrown::HashMap;

use super::FlatGraph;
use crate::search::cost::{can_overflow_early, sum_or_floor};
use crate::{Cost, Path, SearchError, SearchLimits, SearchOutcome, ShortestPaths, implicit};

type NextPath<N, K> = Result<Path<N, K>, SearchError<N>>;

/// Stands for the part of a path before the spur, as a node with one arc to the spur. No real node
/// has this index.
const BEFORE_SPUR: u32 = u32::MAX;

/// A detour's search may first expand this many nodes for each node of the path that it leaves. With
/// a good estimate, A* expands little more than the path that it finds.
const FIRST_BUDGET_PER_NODE: usize = 4;

impl<N: Copy + Eq + Hash, K: Cost> FlatGraph<N, K> {
    /// Yields the paths from `from` to `to` that repeat no node, cheapest first.
    ///
    /// Each path is computed when it is asked for, so `.take(k)` gives the k shortest. A path is a
    /// sequence of nodes: of parallel edges, only the cheapest counts. Float distances are summed from
    /// the start, and paths whose distances differ only by rounding may come in either order.
    ///
    /// The call runs one search back from `to`. The first search in that direction also lays out the
    /// incoming arcs, which doubles the graph's memory. At worst, each path then takes one search for
    /// each node of the path before it. On a road map it takes a few short ones.
    ///
    /// ```
    /// use listheap_algos::{FlatGraph, Path, petgraph::graphmap::UnGraphMap};
    ///
    /// let roads = UnGraphMap::<_, u32>::from_edges([('a', 'b', 1), ('b', 'c', 1), ('a', 'c', 5)]);
    /// let flat = FlatGraph::new(&roads, |road| *road.2)?;
    /// let routes: Vec<_> = flat.shortest_simple_paths('a', 'c')?.take(3).collect::<Result<_, _>>()?;
    /// assert_eq!(routes, [Path::new(2, vec!['a', 'b', 'c']), Path::new(5, vec!['a', 'c'])]);
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    ///
    /// # Errors
    /// If `from` or `to` is not in the graph, or a distance overflows `K` before the search back from
    /// `to` reaches `from`. If the distance of a later path overflows, that error is the last item.
    pub fn shortest_simple_paths(
        &self,
        from: N,
        to: N,
    ) -> Result<impl Iterator<Item = NextPath<N, K>>, SearchError<N>> {
        let goal = self.index(from).and(self.index(to))?;
        let to_goal = self.dijkstra_along(self.incoming(), to, Some(from))?;
        let shortest = to_goal.distance(from);
        let mut yen = Yen {
            graph: self,
            goal,
            radius: shortest.unwrap_or(K::ZERO),
            to_goal,
            found: Vec::new(),
            branched: 0,
            detours: BinaryHeap::new(),
        };
        let mut first = yen.to_goal.path_to(from).map(|backward| {
            let indices = backward.into_iter().rev().map(|node| self.index(node));
            yen.record(indices.collect::<Result<_, _>>()?, 0, Vec::new())
        });
        let mut has_failed = false;
        Ok(iter::from_fn(move || {
            let path = (!has_failed).then(|| first.take().or_else(|| yen.next_path()))??;
            has_failed = path.is_err();
            Some(path)
        })
        .fuse())
    }
}

/// A path that has been yielded.
struct Found<K> {
    nodes: Vec<u32>,
    /// For each node, its distance from the start.
    distances: Vec<K>,
    /// For each node, its position in `nodes`.
    positions: HashMap<u32, usize>,
    /// The position at which it left the path that it is a detour from. Detours that leave earlier
    /// belong to that path.
    spur: usize,
    /// The nodes to which earlier paths went from that spur.
    tried_at_spur: Vec<u32>,
}

impl<K> Found<K> {
    /// Whether a detour that leaves this path at position `spur` may take the arc `from` → `to`.
    fn allows(&self, spur: usize, from: u32, to: u32) -> bool {
        let is_behind = self.positions.get(&to).is_some_and(|&at| at <= spur);
        !is_behind && (from != self.nodes[spur] || self.tried(spur).all(|next| next != to))
    }

    /// The nodes to which this path, or an earlier one that began alike, went from position `spur`.
    fn tried(&self, spur: usize) -> impl Iterator<Item = u32> {
        let earlier = self.tried_at_spur.iter().filter(move |_| spur == self.spur);
        earlier.copied().chain([self.nodes[spur + 1]])
    }
}

/// The shortest way to leave `found[parent]` at position `spur`.
struct Detour<K> {
    /// The length of the whole path, or a lower bound until `rest` is known. `None` if it overflows.
    length: Option<K>,
    parent: usize,
    spur: usize,
    /// The nodes after the spur, once they have been searched for. Empty if the length overflows.
    rest: Option<Vec<u32>>,
}

/// The shortest detour is the greatest. Of equal ones, that which needs no more search is greater.
impl<K: Cost> Ord for Detour<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |it: &Self| (it.length.is_none(), it.length, it.rest.is_none());
        key(other)
            .partial_cmp(&key(self))
            .unwrap_or(Ordering::Equal)
    }
}

impl<K: Cost> PartialOrd for Detour<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Cost> PartialEq for Detour<K> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: Cost> Eq for Detour<K> {}

struct Yen<'a, N, K> {
    graph: &'a FlatGraph<N, K>,
    goal: u32,
    /// The distances to the goal, of the nodes that are no farther from it than the start.
    to_goal: ShortestPaths<N, K>,
    /// The start's distance to the goal, which is a lower bound for every other node.
    radius: K,
    found: Vec<Found<K>>,
    /// How many of `found` have had their detours queued.
    branched: usize,
    detours: BinaryHeap<Detour<K>>,
}

impl<N: Copy + Eq + Hash, K: Cost> Yen<'_, N, K> {
    fn next_path(&mut self) -> Option<NextPath<N, K>> {
        if self.branched < self.found.len() {
            self.queue_detours(self.branched);
            self.branched += 1;
        }
        loop {
            let detour = self.detours.pop()?;
            let (parent, spur) = (&self.found[detour.parent], detour.spur);
            match (detour.length, &detour.rest) {
                (Some(_), Some(rest)) => {
                    let nodes = [&parent.nodes[..=spur], rest].concat();
                    return Some(self.record(nodes, spur, parent.tried(spur).collect()));
                }
                (None, Some(_)) => return Some(Err(self.overflow())),
                (_, None) => {}
            }
            let (length, rest) = match self.search(parent, spur) {
                Ok(None) => continue,
                Ok(Some(mut path)) => (Some(path.distance), path.nodes.split_off(2)),
                Err(_) if can_overflow_early::<K>() => return Some(Err(self.overflow())),
                Err(_) => (None, Vec::new()),
            };
            let rest = Some(rest);
            self.detours.push(Detour {
                length,
                rest,
                ..detour
            });
        }
    }

    /// Adds a path to `found`, and returns it in the caller's node ids.
    fn record(&mut self, nodes: Vec<u32>, spur: usize, tried_at_spur: Vec<u32>) -> NextPath<N, K> {
        let (mut distance, mut distances) = (K::ZERO, vec![K::ZERO]);
        for step in nodes.windows(2) {
            let arcs = self.graph.outgoing().of(step[0]).iter();
            let costs = arcs.filter(|arc| arc.0 == step[1]).map(|arc| arc.1);
            let sum = least(costs).and_then(|cost| distance.checked_add(cost));
            distance = sum.ok_or_else(|| self.overflow())?;
            distances.push(distance);
        }
        let ids = nodes.iter().map(|&node| self.graph.node(node)).collect();
        self.found.push(Found {
            positions: nodes.iter().copied().zip(0..).collect(),
            nodes,
            distances,
            spur,
            tried_at_spur,
        });
        Ok(Path::new(distance, ids))
    }

    /// Queues each detour from `found[parent]`, under the best estimate among its first arcs.
    fn queue_detours(&mut self, parent: usize) {
        let path = &self.found[parent];
        for spur in path.spur..path.nodes.len() - 1 {
            let from = path.nodes[spur];
            let arcs = self.graph.outgoing().of(from).iter();
            let mut allowed = arcs.filter(|arc| path.allows(spur, from, arc.0)).peekable();
            if allowed.peek().is_some() {
                let length = least(allowed.filter_map(|&(to, cost)| {
                    sum_or_floor(sum_or_floor(path.distances[spur], cost)?, self.estimate(to))
                }));
                self.detours.push(Detour {
                    length,
                    parent,
                    spur,
                    rest: None,
                });
            }
        }
    }

    /// Finds the shortest detour, as a path that begins with `BEFORE_SPUR` and the spur.
    ///
    /// If the nodes behind the spur cut the goal off, A* alone would cover all that it can reach.
    /// So it takes turns with a search back from the goal, and both budgets grow until one side ends.
    fn search(
        &self,
        path: &Found<K>,
        spur: usize,
    ) -> Result<Option<Path<u32, K>>, SearchError<u32>> {
        let to_spur = [(path.nodes[spur], path.distances[spur])];
        let successors = |&from: &u32| {
            let arcs = match from {
                BEFORE_SPUR => &to_spur,
                _ => self.graph.outgoing().of(from),
            };
            let is_allowed =
                move |arc: &(u32, K)| from == BEFORE_SPUR || path.allows(spur, from, arc.0);
            arcs.iter().copied().filter(is_allowed)
        };
        let estimate = |&node: &u32| match node {
            BEFORE_SPUR => K::ZERO,
            _ => self.estimate(node),
        };
        let mut budget = FIRST_BUDGET_PER_NODE * path.nodes.len();
        while !self.is_cut_off(path, spur, budget / FIRST_BUDGET_PER_NODE) {
            let (is_goal, limits) = (
                |&node: &u32| node == self.goal,
                SearchLimits::new().max_nodes(budget),
            );
            match implicit::astar_within([BEFORE_SPUR], successors, estimate, is_goal, limits) {
                Ok(SearchOutcome::GaveUp { .. }) => budget = budget.saturating_mul(4),
                // What overflowed does not lead to the goal.
                Err(_) if self.is_cut_off(path, spur, usize::MAX) => break,
                outcome => return outcome.map(SearchOutcome::found),
            }
        }
        Ok(None)
    }

    /// Whether a search back from the goal proves, within `budget` nodes, that there is no detour.
    fn is_cut_off(&self, path: &Found<K>, spur: usize, budget: usize) -> bool {
        let predecessors = |&to: &u32| {
            let tails = self.graph.incoming().of(to).iter().map(|arc| arc.0);
            let allowed = tails.filter(move |&from| path.allows(spur, from, to));
            allowed.map(|from| (from, 1u32))
        };
        let is_spur = |&node: &u32| node == path.nodes[spur];
        let limits = SearchLimits::new().max_nodes(budget);
        let outcome = implicit::astar_within([self.goal], predecessors, |_| 0, is_spur, limits);
        outcome == Ok(SearchOutcome::NoPath)
    }

    fn estimate(&self, node: u32) -> K {
        self.to_goal
            .distance(self.graph.node(node))
            .unwrap_or(self.radius)
    }

    fn overflow(&self) -> SearchError<N> {
        SearchError::Overflow(self.graph.node(self.goal))
    }
}

fn least<K: Cost>(costs: impl Iterator<Item = K>) -> Option<K> {
    costs.reduce(|least, cost| if cost < least { cost } else { least })
}
