//! Every shortest path, where several are equally short.

use std::fmt;
use std::hash::Hash;
use std::iter;

use hashbrown::HashSet;
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::adapter::arcs::{EdgeCache, forward_only};
use super::functions::settle;
use super::nodes::Nodes;
use super::searcher::Error;
use super::{Network, Searcher, ShortestPaths, Weighted};
use crate::search::arcs::{Arcs, Direction};
use crate::search::dijkstra::{self, Extent};
use crate::search::frontier::Frontier;
use crate::search::labels::Labels;
use crate::{Cost, Queue, SearchError};

/// An arc on some shortest path, as the indices of its head and its tail.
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
    let mut graph = Weighted::new(graph, edge_cost)?;
    let (mut nodes, mut cache) = (graph.nodes_for_one_search(), EdgeCache::EMPTY);
    let mut frontier = Frontier::for_one_search(graph.search_index_bound());
    let (lookups, extent) = ((&mut nodes, &mut cache), Extent::within(None));
    let mut labels = settle(&mut graph, lookups, &mut frontier, extent, start, goal)?;
    let ties = find_ties(
        &mut forward_only(&mut graph, &mut nodes, &mut cache),
        &mut labels,
        &mut frontier,
    )?;
    let paths = ShortestPaths::new(graph.nodes_for_result(nodes, &labels, start), labels);
    Ok(AllShortestPaths { paths, ties })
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
        let ties = self.guarded(|searcher| {
            let (mut arcs, labels, frontier) = searcher.parts();
            find_ties(&mut arcs, labels, frontier)
        })?;
        let paths = self.paths();
        // A small search is copied without the searcher's array, which has a place for every node.
        let paths = match paths.labels.written() {
            Some(_) => {
                let labels = paths.labels.copy_of(&paths.labels.settled_indices());
                ShortestPaths::new(Nodes::labelled(&labels, |index| paths.node(index)), labels)
            }
            None => paths.clone(),
        };
        Ok(AllShortestPaths { paths, ties })
    }
}

/// Returns the arcs between settled nodes that lie on a shortest path, sorted and without repeats.
fn find_ties<N: Clone, K: Cost>(
    arcs: &mut impl Arcs<N, K>,
    labels: &mut Labels<K>,
    frontier: &mut Frontier<K, impl Queue<K>>,
) -> Result<Vec<Tie>, SearchError<N>> {
    // An edge of no cost may lead to a settled node from one that is as far, but is still waiting.
    let settled = labels.settled_indices();
    let distances = settled.iter().map(|&index| labels.get(index).distance);
    if let Some(farthest) = distances.reduce(|a, b| if b > a { b } else { a }) {
        let extent = Extent::within(Some(farthest));
        dijkstra::search(arcs, labels, frontier, extent, |_, _, _| false)?;
    }
    let settled = labels.settled_indices();
    // A path back to a search's only start would be a cycle.
    let mut starts = settled
        .iter()
        .copied()
        .filter(|&index| labels.get(index).predecessor() == index);
    let only_start = starts.next().filter(|_| starts.next().is_none());

    let mut ties = Vec::new();
    for tail in settled {
        let distance = labels.get(tail).distance;
        arcs.for_each_arc(tail, Direction::Forward, labels, false, |head, _, cost| {
            if head.get().is_settled()
                && distance.checked_add(cost) == Some(head.get().distance)
                && head.index != tail
                && Some(head.index) != only_start
            {
                ties.push((head.index, tail));
            }
            Ok(())
        })?;
    }
    ties.sort_unstable();
    ties.dedup();
    Ok(ties)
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
    /// Returns the distances, with one path to each node. Takes O(1) time.
    pub fn paths(&self) -> &ShortestPaths<N, K> {
        &self.paths
    }

    /// Yields each node from which an edge reaches `node` at its distance, in no particular order.
    ///
    /// A search's only start has none. Takes O(log edges) time, and O(1) for each.
    pub fn predecessors(&self, node: N) -> impl ExactSizeIterator<Item = N> {
        let index = self.paths.settled_index(&node);
        let ties = index.map_or(&[][..], |index| self.ties_into(index));
        ties.iter().map(|&(_, from)| self.paths.node(from))
    }

    /// Yields each shortest path, from its start to `node`, in no particular order.
    ///
    /// There may be exponentially many, so it finds one at a time. Each takes O(log edges) time for
    /// each of its nodes; among cycles of no cost, at worst O(edges × log edges) for each.
    pub fn paths_to(&self, node: N) -> impl Iterator<Item = Vec<N>> {
        let mut walk = WalkBack {
            entering: self.paths.settled_index(&node),
            ..WalkBack::default()
        };
        iter::from_fn(move || walk.next_path(self)).fuse()
    }

    fn ties_into(&self, index: u32) -> &[Tie] {
        let later = &self.ties[self.ties.partition_point(|tie| tie.0 < index)..];
        &later[..later.partition_point(|tie| tie.0 == index)]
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
    index: u32,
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
            if let Some(index) = self.entering.take()
                && self.blocked.insert(index)
            {
                let is_start = all.paths.labels.get(index).predecessor() == index;
                self.trail.push(Step {
                    index,
                    untried: all.ties_into(index),
                    older_dead_ends: self.dead_ends.len(),
                    is_on_a_path: is_start,
                });
                if is_start {
                    let id = |step: &Step<'_>| all.paths.node(step.index);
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
            return self.dead_ends.push(step.index);
        }
        for index in self
            .dead_ends
            .drain(step.older_dead_ends..)
            .chain([step.index])
        {
            self.blocked.remove(&index);
        }
        if let Some(before) = self.trail.last_mut() {
            before.is_on_a_path = true;
        }
    }
}
