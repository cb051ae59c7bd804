//! A search that can be stopped, continued and reused.

use std::hash::Hash;
use std::{fmt, iter, mem};

use listheap_core::{AddressableHeap, Heap};
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::adapter::arcs::EdgeCache;
use super::adapter::weighted::Weighted;
use super::delta_stepping::{self, Phases};
use super::network::{Network, ReversibleNetwork};
use super::nodes::Nodes;
use super::shortest_paths::ShortestPaths;
use crate::search::arcs::Arcs;
use crate::search::astar::{self, by_reference};
use crate::search::bidirectional;
use crate::search::cost::is_valid;
use crate::search::dijkstra::{self, Extent};
use crate::search::frontier::Frontier;
use crate::search::labels::Labels;
use crate::search::limits::{OutcomeResult, checked_limit};
use crate::search::path::PathResult;
use crate::{CompactQueue, Cost, DecreaseKey, Queue, QueueEntry};
use crate::{SearchError, SearchLimits, SearchOutcome};

pub(super) type Error<G> = SearchError<<G as Network>::Node>;
type Paths<G> = ShortestPaths<<G as Network>::Node, <G as Network>::Cost>;
type Visit<G> = (<G as Network>::Node, <G as Network>::Cost);
type Backward<K, Q> = (Labels<K>, Frontier<K, Q>);

/// The three things that a search's loop works on: the arcs `A`, the labels and the frontier.
type Parts<'a, A, K, Q> = (A, &'a mut Labels<K>, &'a mut Frontier<K, Q>);

/// Runs many searches on one graph, each at the cost of what it visits.
///
/// [`start`](Self::start) begins a search. [`visits`](Self::visits) and the `settle` methods carry
/// it on from wherever it stands, and [`paths`](Self::paths) shows what it has settled. Settling n
/// nodes with m edges out of them takes O(m log n) time. After an error, or a panic in any closure,
/// nothing is settled and nothing is left to settle, until the next start.
///
/// ```
/// use listheap_algos::{Searcher, petgraph::graphmap::UnGraphMap};
///
/// let roads: UnGraphMap<_, _> = [('a', 'b', 4), ('b', 'c', 3), ('c', 'd', 9)].into_iter().collect();
/// let mut searcher = Searcher::new(&roads, |(_, _, &minutes)| minutes)?;
///
/// // Within five minutes of either depot.
/// let paths = searcher.start(['a', 'd'])?.within(5)?.settle_all()?;
/// assert_eq!((paths.distance('b'), paths.distance('c')), (Some(4), None));
///
/// // The nearest node after 'b' in the alphabet, and then the next nearest node.
/// assert_eq!(searcher.start(['a'])?.settle_until(|node| node > 'b')?, Some(('c', 7)));
/// assert_eq!(searcher.visits().next(), Some(Ok(('d', 16))));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone)]
pub struct Searcher<G: Network, Q = CompactQueue<<G as Network>::Cost>> {
    pub(super) network: G,
    cache: EdgeCache<G::Node, G::Cost>,
    paths: Paths<G>,
    frontier: Frontier<G::Cost, Q>,
    /// Made by the first bidirectional search.
    backward: Option<Box<Backward<G::Cost, Q>>>,
    pub(super) phases: Phases<G::Cost>,
    limit: Option<G::Cost>,
}

impl<G, F, K> Searcher<Weighted<G, F>>
where
    G: IntoEdges<NodeId: Eq + Hash> + IntoNodeIdentifiers + NodeIndexable,
    F: FnMut(G::EdgeRef) -> K,
    K: Cost,
{
    /// Makes a searcher for a petgraph graph. Takes O(nodes) time and memory, once.
    ///
    /// [`FlatGraph::searcher`](crate::FlatGraph::searcher) makes a faster one.
    ///
    /// # Errors
    /// If the graph has over 2³¹ − 1 nodes.
    pub fn new(graph: G, edge_cost: F) -> Result<Self, SearchError<G::NodeId>> {
        let network = Weighted::new(graph, edge_cost)?;
        let nodes = network.all_nodes()?;
        let index_bound = network.search_index_bound();
        Ok(Self::over(network, nodes, index_bound))
    }
}

impl<G: Network> Searcher<G> {
    /// `nodes` must be all of the network's, and no index may reach `index_bound`.
    pub(super) fn over(network: G, nodes: Nodes<G::Node>, index_bound: usize) -> Self {
        let paths = ShortestPaths::new(nodes, Labels::reusable(index_bound));
        Self::with_queue(network, paths, CompactQueue::new(index_bound))
    }

    /// Switches to another heap, which is cleared and must give its least item first.
    ///
    /// Forgets the current search, in time proportional to what that visited.
    pub fn with_heap<H: Heap<Item = QueueEntry<G::Cost>>>(mut self, mut heap: H) -> Searcher<G, H> {
        heap.clear();
        self.paths.reset();
        Searcher::with_queue(self.network, self.paths, heap)
    }

    /// Like [`with_heap`](Self::with_heap), for the paper's search: each node has one entry, which
    /// decrease-key moves forward. Takes O(nodes) time and memory.
    pub fn with_decrease_key<H>(mut self, heap: H) -> Searcher<G, DecreaseKey<H>>
    where
        H: AddressableHeap<Item = QueueEntry<G::Cost>>,
    {
        let queue = DecreaseKey::new(heap, self.paths.labels.values().len());
        self.paths.reset();
        Searcher::with_queue(self.network, self.paths, queue)
    }
}

impl<G: Network, Q: Queue<G::Cost>> Searcher<G, Q> {
    fn with_queue(network: G, paths: Paths<G>, queue: Q) -> Self {
        Self {
            network,
            cache: EdgeCache::EMPTY,
            paths,
            frontier: Frontier::new(queue),
            backward: None,
            phases: Phases::new(),
            limit: None,
        }
    }

    /// Begins a new search, with no limit, in which each of `sources` is at distance zero.
    ///
    /// That drops an earlier limit, so call [`within`](Self::within) after this, not before.
    /// Takes time proportional to the sources and to what the last search visited.
    ///
    /// # Errors
    /// If a source is not in the graph.
    pub fn start(
        &mut self,
        sources: impl IntoIterator<Item = G::Node>,
    ) -> Result<&mut Self, Error<G>> {
        self.start_with_costs(sources.into_iter().map(|source| (source, Cost::ZERO)))
    }

    /// Like [`start`](Self::start), with a cost for each source that its paths begin with.
    ///
    /// A source that another reaches for less gets that path instead. An infinite cost leaves the
    /// source out. It too drops a limit set by [`within`](Self::within).
    ///
    /// ```
    /// use listheap_algos::{Searcher, petgraph::graphmap::UnGraphMap};
    ///
    /// let roads: UnGraphMap<_, _> = [('a', 'b', 1), ('b', 'c', 3)].into_iter().collect();
    /// let mut searcher = Searcher::new(&roads, |(_, _, &minutes)| minutes)?;
    /// // The van at 'a' is busy for another ten minutes.
    /// let paths = searcher.start_with_costs([('a', 10), ('c', 0)])?.settle_all()?;
    /// assert_eq!((paths[&'b'], paths.path_to('b')), (3, Some(vec!['c', 'b'])));
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    ///
    /// # Errors
    /// If a source is not in the graph, or its cost is negative or NaN.
    pub fn start_with_costs(
        &mut self,
        sources: impl IntoIterator<Item = (G::Node, G::Cost)>,
    ) -> Result<&mut Self, Error<G>> {
        self.forget();
        self.limit = None;
        self.guarded(|it| {
            for (source, cost) in sources {
                let index = it.require(source)?;
                if !is_valid(cost) {
                    return Err(SearchError::InvalidStartingCost(source));
                }
                if !cost.is_impassable() {
                    // 0.0 and -0.0 tie, so a distance would otherwise depend on which came first.
                    let cost = if cost == Cost::ZERO { Cost::ZERO } else { cost };
                    it.frontier.start_at(&mut it.paths.labels, index, cost);
                }
            }
            Ok(())
        })?;
        Ok(self)
    }

    /// Settles no further node that is farther than `limit`. A later call may raise it.
    ///
    /// It holds for the current search alone: [`start`](Self::start) drops it, and
    /// [`astar`](Self::astar) and [`bidirectional_dijkstra`](Self::bidirectional_dijkstra) ignore
    /// it. Takes O(1) time.
    ///
    /// # Errors
    /// If `limit` is NaN.
    pub fn within(&mut self, limit: G::Cost) -> Result<&mut Self, Error<G>> {
        self.limit = checked_limit(Some(limit)).map_err(|error| self.fail(error))?;
        Ok(self)
    }

    /// Settles one node at each step, and yields it with its distance, nearest first.
    ///
    /// An error, as for [`settle_all`](Self::settle_all), is the last item. It also casts doubt on
    /// the distances before it, which a negative edge may undercut.
    pub fn visits(&mut self) -> impl Iterator<Item = Result<Visit<G>, Error<G>>> {
        iter::from_fn(|| self.settle_until(|_| true).transpose())
    }

    /// Settles every node that can be reached within the limit.
    ///
    /// On a [`FlatGraph`](crate::FlatGraph) this uses Δ-stepping, and so is much faster than taking
    /// the same nodes from [`visits`](Self::visits).
    ///
    /// # Errors
    /// If an edge out of a settled node has a negative or NaN cost, or, where there is no limit, the
    /// distance of a node overflows the cost type.
    pub fn settle_all(&mut self) -> Result<&ShortestPaths<G::Node, G::Cost>, Error<G>> {
        self.settle(None)?;
        Ok(self.paths())
    }

    /// Settles nodes until `goal` is settled, and returns its distance, or `None` if none is left.
    ///
    /// It settles no node that is farther than `goal`. On a [`FlatGraph`](crate::FlatGraph) it uses
    /// Δ-stepping, unless the goal is near.
    ///
    /// # Errors
    /// If `goal` is not in the graph, or as for [`settle_all`](Self::settle_all) on the way there.
    pub fn settle_to(&mut self, goal: G::Node) -> Result<Option<G::Cost>, Error<G>> {
        let index = self.require(goal)?;
        if !self.paths.labels.get(index).is_settled() {
            self.settle(Some(index))?;
        }
        Ok(self.paths.distance(goal))
    }

    /// Settles nodes as far as `goal` or the limit, by Δ-stepping if the graph and the queue allow.
    fn settle(&mut self, goal: Option<u32>) -> Result<(), Error<G>> {
        let extent = Extent::within(self.limit);
        self.guarded(|it| {
            let is_default = it.frontier.queue.is_default();
            if let Some(arcs) = it.network.flat_arcs().filter(|_| is_default) {
                let (labels, frontier) = (&mut it.paths.labels, &mut it.frontier);
                return delta_stepping::search(
                    arcs,
                    labels,
                    frontier,
                    &mut it.phases,
                    extent,
                    goal,
                );
            }
            let (mut arcs, labels, frontier) = it.parts();
            let is_goal = |_: &_, _: &_, index| Some(index) == goal;
            dijkstra::search(&mut arcs, labels, frontier, extent, is_goal).map(drop)
        })
    }

    /// Settles further nodes until one `is_goal`, and returns it with its distance.
    ///
    /// # Errors
    /// As for [`settle_all`](Self::settle_all), on the way there.
    pub fn settle_until(
        &mut self,
        mut is_goal: impl FnMut(G::Node) -> bool,
    ) -> Result<Option<Visit<G>>, Error<G>> {
        let extent = Extent::within(self.limit);
        self.guarded(|it| {
            let (mut arcs, labels, frontier) = it.parts();
            let goal = dijkstra::search(&mut arcs, labels, frontier, extent, |arcs, _, index| {
                is_goal(*arcs.node(index))
            })?;
            Ok(goal.map(|index| (*arcs.node(index), labels.get(index).distance)))
        })
    }

    /// Runs [`astar`](crate::astar()) in place of the current search, and leaves nothing settled.
    ///
    /// It ignores a limit set by [`within`](Self::within): use [`astar_within`](Self::astar_within).
    ///
    /// # Errors
    /// As for that function.
    pub fn astar(
        &mut self,
        start: G::Node,
        is_goal: impl FnMut(G::Node) -> bool,
        estimate: impl FnMut(G::Node) -> G::Cost,
    ) -> PathResult<G::Node, G::Cost> {
        let outcome = self.astar_within([start], is_goal, estimate, SearchLimits::new());
        outcome.map(SearchOutcome::found)
    }

    /// Runs [`astar_within`](crate::astar_within) in place of the current search, and leaves nothing
    /// settled. Only `limits` count, and not one set by [`within`](Self::within).
    ///
    /// # Errors
    /// As for that function.
    pub fn astar_within(
        &mut self,
        starts: impl IntoIterator<Item = G::Node>,
        is_goal: impl FnMut(G::Node) -> bool,
        estimate: impl FnMut(G::Node) -> G::Cost,
        limits: SearchLimits<G::Cost>,
    ) -> OutcomeResult<G::Node, G::Cost> {
        self.forget();
        let starts = Vec::from_iter(starts);
        (starts.iter()).try_for_each(|&start| self.require(start).map(drop))?;
        let outcome = self.guarded(|it| {
            let (mut arcs, labels, frontier) = it.parts();
            let goal = (by_reference(is_goal), by_reference(estimate));
            astar::search(&mut arcs, labels, frontier, starts, goal, limits)
        })?;
        self.forget();
        Ok(outcome)
    }

    #[inline]
    pub(super) fn parts(&mut self) -> Parts<'_, impl Arcs<G::Node, G::Cost>, G::Cost, Q> {
        let ShortestPaths { nodes, labels, .. } = &mut self.paths;
        let arcs = self.network.forward_arcs(nodes, &mut self.cache);
        (arcs, labels, &mut self.frontier)
    }

    fn require(&mut self, node: G::Node) -> Result<u32, Error<G>> {
        let index = self.paths.nodes.index(&node, &self.paths.labels);
        index.ok_or_else(|| self.fail(SearchError::UnknownNode(node)))
    }

    #[cold]
    fn fail(&mut self, error: Error<G>) -> Error<G> {
        self.forget();
        error
    }

    pub(super) fn forget(&mut self) {
        self.paths.reset();
        self.frontier.reset();
        self.cache = EdgeCache::EMPTY;
    }

    /// Forgets the search if `work` fails or panics, which may leave a node's arcs half read.
    #[inline]
    pub(super) fn guarded<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Error<G>>,
    ) -> Result<T, Error<G>> {
        struct Guard<'a, G: Network, Q: Queue<G::Cost>>(&'a mut Searcher<G, Q>);

        impl<G: Network, Q: Queue<G::Cost>> Drop for Guard<'_, G, Q> {
            fn drop(&mut self) {
                self.0.forget();
            }
        }

        let guard = Guard(self);
        let done = work(guard.0)?;
        mem::forget(guard);
        Ok(done)
    }

    /// Returns the graph that it searches. Takes O(1) time.
    pub fn graph(&self) -> &G {
        &self.network
    }

    /// Returns what the current search has settled. Takes O(1) time.
    pub fn paths(&self) -> &Paths<G> {
        &self.paths
    }

    /// Like [`paths`](Self::paths), for a searcher that is no longer needed.
    pub fn into_paths(self) -> Paths<G> {
        self.paths
    }

    /// Returns the queue of the nodes that are reached but not settled. Takes O(1) time.
    pub fn queue(&self) -> &Q {
        &self.frontier.queue
    }
}

impl<G: ReversibleNetwork, Q: Queue<G::Cost> + Clone> Searcher<G, Q> {
    /// Runs [`bidirectional_dijkstra`](crate::bidirectional_dijkstra) in place of the current
    /// search, and leaves nothing settled. The first call takes O(nodes) more time and memory.
    ///
    /// It ignores a limit set by [`within`](Self::within): use
    /// [`bidirectional_dijkstra_within`](Self::bidirectional_dijkstra_within).
    ///
    /// # Errors
    /// As for that function.
    pub fn bidirectional_dijkstra(
        &mut self,
        start: G::Node,
        goal: G::Node,
    ) -> PathResult<G::Node, G::Cost> {
        let outcome = self.bidirectional_dijkstra_within(start, goal, SearchLimits::new());
        outcome.map(SearchOutcome::found)
    }

    /// [`bidirectional_dijkstra`](Self::bidirectional_dijkstra), which gives up at `limits`, and
    /// not at one set by [`within`](Self::within).
    ///
    /// # Errors
    /// As for [`bidirectional_dijkstra_within`](crate::bidirectional_dijkstra_within).
    pub fn bidirectional_dijkstra_within(
        &mut self,
        start: G::Node,
        goal: G::Node,
        limits: SearchLimits<G::Cost>,
    ) -> OutcomeResult<G::Node, G::Cost> {
        self.forget();
        self.require(start).and_then(|_| self.require(goal))?;
        let outcome = self.guarded(|it| {
            let (ShortestPaths { nodes, labels, .. }, frontier) = (&mut it.paths, &mut it.frontier);
            let new = || Box::new((labels.clone(), frontier.clone()));
            let (backward_labels, backward) = &mut **it.backward.get_or_insert_with(new);
            backward_labels.reset();
            backward.reset();
            let mut arcs = it.network.two_way_arcs(nodes, &mut it.cache);
            let sides = [(labels, frontier), (backward_labels, backward)];
            bidirectional::search(&mut arcs, sides, [start, goal], limits)
        })?;
        self.forget();
        Ok(outcome)
    }
}

impl<G: Network, Q> fmt::Debug for Searcher<G, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}

// A searcher never pins its fields, so it may move whatever they hold.
impl<G: Network, Q> Unpin for Searcher<G, Q> {}
