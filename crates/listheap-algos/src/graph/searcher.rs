//! A search that can be stopped, continued and reused.

use std::fmt;
use std::hash::Hash;
use std::{iter, mem};

use listheap_core::{AddressableHeap, Heap};
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::explorer::Explorer;
use super::network::{Error, Paths};
use super::petgraph_quirks::Census;
use super::waves::Waves;
use super::{Network, ReversibleNetwork, Weighted};
use crate::search::astar;
use crate::search::bidirectional::{self, Side};
use crate::search::cost::is_valid;
use crate::search::frontier::{ByDistance, Frontier};
use crate::search::limits::{OutcomeResult, checked_limit};
use crate::search::nodes::Nodes;
use crate::search::paths::PathResult;
use crate::{CompactQueue, Cost, DecreaseKey, Queue, QueueEntry};
use crate::{SearchError, SearchLimits, SearchOutcome, ShortestPaths};

/// A goal among this many nodes is reached sooner on the heap.
const MIN_NODES_ON_HEAP: usize = 64;

type Search<G, Q> = Frontier<<G as Network>::Node, <G as Network>::Cost, Q>;
type Visit<G> = (<G as Network>::Node, <G as Network>::Cost);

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
    pub(super) explorer: Explorer<G>,
    pub(super) forward: Search<G, Q>,
    /// Made by the first bidirectional search.
    backward: Option<Box<Search<G, Q>>>,
    /// Made by the first search in waves.
    pub(super) waves: Option<Box<Waves<G::Cost>>>,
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
        Ok(Self::over(network, nodes))
    }
}

impl<G: Network> Searcher<G> {
    /// `nodes` must be all of the network's, and have no slot for any other.
    pub(super) fn over(network: G, nodes: Nodes<G::Node>) -> Self {
        let queue = CompactQueue::new(network.slot_count());
        let forward = Frontier::new(ShortestPaths::new(nodes), queue);
        Self::from_parts(Explorer::fixed(network), forward.reusable())
    }

    /// Switches to another heap, which is cleared and must give its least item first.
    ///
    /// Forgets the current search, in time proportional to what that visited.
    pub fn with_heap<H: Heap<Item = QueueEntry<G::Cost>>>(mut self, mut heap: H) -> Searcher<G, H> {
        heap.clear();
        self.forward.reset();
        Searcher::from_parts(self.explorer, self.forward.with_queue(heap))
    }

    /// Like [`with_heap`](Self::with_heap), for the paper's search: each node has one entry, which
    /// decrease-key moves forward. Takes O(nodes) time and memory.
    pub fn with_decrease_key<H>(mut self, heap: H) -> Searcher<G, DecreaseKey<H>>
    where
        H: AddressableHeap<Item = QueueEntry<G::Cost>>,
    {
        let queue = DecreaseKey::new(heap, self.explorer.network.slot_count());
        self.forward.reset();
        Searcher::from_parts(self.explorer, self.forward.with_queue(queue))
    }
}

impl<G: Network, Q: Queue<G::Cost>> Searcher<G, Q> {
    #[inline]
    pub(super) fn from_parts(explorer: Explorer<G>, forward: Search<G, Q>) -> Self {
        Self {
            explorer,
            forward,
            backward: None,
            waves: None,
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
        self.guarded(|searcher| {
            for (source, cost) in sources {
                searcher.require(source)?;
                if !is_valid(cost) {
                    return Err(SearchError::InvalidStartingCost(source));
                }
                if !cost.is_impassable() {
                    // Of 0.0 and -0.0, which tie, a node would get whichever came first.
                    let cost = if cost == Cost::ZERO { Cost::ZERO } else { cost };
                    searcher.forward.start_at(source, cost, &mut ByDistance)?;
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
    /// On a [`FlatGraph`](crate::FlatGraph) this keeps no exact order, and so is often three times as
    /// fast as the other ways to get as far.
    ///
    /// # Errors
    /// If an edge out of a settled node has a negative or NaN cost, or, where there is no limit, the
    /// distance of a node overflows the cost type.
    pub fn settle_all(&mut self) -> Result<&ShortestPaths<G::Node, G::Cost>, Error<G>> {
        let mut waves_are_due = Q::IS_DEFAULT && self.graph().flat_arcs().is_some();
        loop {
            if waves_are_due
                && self.forward.paths.nodes.is_dense()
                && let Some(arcs) = self.explorer.network.flat_arcs()
            {
                let waves = self.waves.get_or_insert_with(|| Box::new(Waves::new()));
                waves.run(arcs, &mut self.forward, self.limit, None);
                waves_are_due = false;
            }
            // The heap goes first while the search is sparse, and finishes what the waves leave.
            let go_on = |nodes: &Nodes<_>, _| !(waves_are_due && nodes.is_dense());
            if self.settle_while(self.limit, go_on)?.is_none() {
                return Ok(self.paths());
            }
        }
    }

    /// Settles nodes until `goal` is settled, and returns its distance, or `None` if none is left.
    ///
    /// # Errors
    /// If `goal` is not in the graph, or as for [`settle_all`](Self::settle_all) on the way there.
    pub fn settle_to(&mut self, goal: G::Node) -> Result<Option<G::Cost>, Error<G>> {
        self.require(goal)?;
        if self.paths().distance(goal).is_none() && !self.approach(goal)? {
            self.settle_while(self.limit, |nodes, slot| *nodes.id(slot) != goal)?;
        }
        Ok(self.paths().distance(goal))
    }

    /// Goes towards `goal` in waves, if the graph allows and the goal is not near. Returns whether
    /// that settled it.
    pub(super) fn approach(&mut self, goal: G::Node) -> Result<bool, Error<G>> {
        if !Q::IS_DEFAULT || self.graph().flat_arcs().is_none() {
            return Ok(false);
        }
        let mut on_heap = MIN_NODES_ON_HEAP.max(2 * self.forward.queue.entry_count());
        self.settle_while(self.limit, |nodes, slot| {
            on_heap = on_heap.saturating_sub(1);
            *nodes.id(slot) != goal && (on_heap > 0 || !nodes.is_dense())
        })?;
        if !self.paths().contains_key(&goal)
            && self.paths().nodes.is_dense()
            && let Some(arcs) = self.explorer.network.flat_arcs()
        {
            let (waves, goal) = (
                self.waves.get_or_insert_with(|| Box::new(Waves::new())),
                self.forward.paths.nodes.slot(&goal),
            );
            waves.run(arcs, &mut self.forward, self.limit, goal);
        }
        Ok(self.paths().contains_key(&goal))
    }

    /// Settles further nodes until one `is_goal`, and returns it with its distance.
    ///
    /// # Errors
    /// As for [`settle_all`](Self::settle_all), on the way there.
    pub fn settle_until(
        &mut self,
        mut is_goal: impl FnMut(G::Node) -> bool,
    ) -> Result<Option<Visit<G>>, Error<G>> {
        let goal = self.settle_while(self.limit, |nodes, slot| !is_goal(*nodes.id(slot)))?;
        Ok(goal.map(|slot| self.paths().visit(slot)))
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
        let outcome = self.guarded(|this| this.run_astar(starts, is_goal, estimate, limits))?;
        self.forget();
        Ok(outcome)
    }

    /// Nothing may be reached.
    #[inline]
    pub(super) fn run_astar(
        &mut self,
        starts: Vec<G::Node>,
        mut is_goal: impl FnMut(G::Node) -> bool,
        mut estimate: impl FnMut(G::Node) -> G::Cost,
        limits: SearchLimits<G::Cost>,
    ) -> OutcomeResult<G::Node, G::Cost> {
        astar::search(
            &mut self.forward,
            starts,
            (|&node| is_goal(node), |&node: &G::Node| estimate(node)),
            limits,
            #[inline(always)]
            |frontier, slot, judge| self.explorer.expand(frontier, slot, judge).map(drop),
        )
    }

    /// Returns the slot that ended it.
    pub(super) fn settle_while(
        &mut self,
        limit: Option<G::Cost>,
        go_on: impl FnMut(&Nodes<G::Node>, u32) -> bool,
    ) -> Result<Option<u32>, Error<G>> {
        self.guarded(|searcher| searcher.settle(limit, |_, _| true, go_on))
    }

    /// Settles nodes, and asks whether to go on both before and after it reads a node's arcs. A
    /// search that stops before them cannot be continued.
    #[inline]
    pub(super) fn settle(
        &mut self,
        limit: Option<G::Cost>,
        mut reads_arcs: impl FnMut(&Nodes<G::Node>, u32) -> bool,
        mut go_on: impl FnMut(&Nodes<G::Node>, u32) -> bool,
    ) -> Result<Option<u32>, Error<G>> {
        let frontier = &mut self.forward;
        while let Some(slot) = frontier.settle_next(limit) {
            if !reads_arcs(&frontier.paths.nodes, slot) {
                return Ok(Some(slot));
            }
            // Arcs first, so that no distance is reported ahead of a bad one.
            let slot = self.explorer.expand(frontier, slot, &mut ByDistance)?;
            if !go_on(&frontier.paths.nodes, slot) {
                return Ok(Some(slot));
            }
        }
        if limit.is_none() {
            frontier.check_overflows()?;
        }
        Ok(None)
    }

    fn require(&mut self, node: G::Node) -> Result<u32, Error<G>> {
        let slot = self.paths().nodes.slot(&node);
        slot.ok_or_else(|| self.fail(SearchError::UnknownNode(node)))
    }

    #[cold]
    fn fail(&mut self, error: Error<G>) -> Error<G> {
        self.forget();
        error
    }

    pub(super) fn forget(&mut self) {
        self.forward.reset();
        self.explorer.census = Census::default();
    }

    /// Forgets the search if `work` fails or panics, which may leave a node's arcs half read.
    #[inline(always)]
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
        &self.explorer.network
    }

    /// Returns what the current search has settled. Takes O(1) time.
    pub fn paths(&self) -> &Paths<G> {
        &self.forward.paths
    }

    /// Like [`paths`](Self::paths), for a searcher that is no longer needed.
    pub fn into_paths(self) -> Paths<G> {
        self.forward.paths
    }

    /// Returns the queue of the nodes that are reached but not settled. Takes O(1) time.
    pub fn queue(&self) -> &Q {
        &self.forward.queue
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
        let outcome = self.guarded(|this| this.run_bidirectional(start, goal, limits))?;
        self.forget();
        Ok(outcome)
    }

    /// Nothing may be reached.
    pub(super) fn run_bidirectional(
        &mut self,
        start: G::Node,
        goal: G::Node,
        limits: SearchLimits<G::Cost>,
    ) -> OutcomeResult<G::Node, G::Cost> {
        let (explorer, forward) = (&mut self.explorer, &mut self.forward);
        let backward = (self.backward).get_or_insert_with(|| Box::new(forward.clone()));
        backward.reset();
        let turns = match explorer.network.has_arcs_in() {
            true => [Side::Forward, Side::Backward],
            false => [Side::Forward; 2],
        };
        bidirectional::search(
            [forward, backward],
            [start, goal],
            turns,
            limits,
            #[inline(always)]
            |side, frontier, slot, judge| match side {
                Side::Forward => explorer.expand(frontier, slot, judge).map(drop),
                Side::Backward => explorer.expand_backward(frontier, slot, judge).map(drop),
            },
        )
    }
}

impl<G: Network, Q> fmt::Debug for Searcher<G, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}

// A searcher never pins its fields, so it may move whatever they hold.
impl<G: Network, Q> Unpin for Searcher<G, Q> {}
