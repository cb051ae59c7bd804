//! A search that can be stopped, continued and reused.

use std::fmt;
use std::hash::Hash;
use std::iter;
use std::sync::Arc;

use listheap_core::{AddressableHeap, Heap};
use petgraph::visit::{IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::frontier::{Frontier, by_distance};
use super::nodes::NodeTable;
use super::{
    CompactQueue, Cost, DecreaseKey, Network, Queue, QueueEntry, SearchError, ShortestPaths,
    Weighted,
};

type Error<G> = SearchError<<G as Network>::Node>;
type Paths<G> = ShortestPaths<<G as Network>::Node, <G as Network>::Cost>;
type Visit<G> = (<G as Network>::Node, <G as Network>::Cost);

/// Runs many searches on one graph, each at the cost of what it visits.
///
/// [`start`](Self::start) begins a search. [`visits`](Self::visits) and the `settle` methods carry
/// it on from wherever it stands, and [`paths`](Self::paths) shows what it has settled. Settling n
/// nodes with m edges out of them takes O(m log n) time. After an error, nothing is settled.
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
    pub(super) nodes: Arc<NodeTable<G::Node>>,
    pub(super) forward: Frontier<G::Node, G::Cost, Q>,
    /// Made by the first bidirectional search.
    pub(super) backward: Option<Frontier<G::Node, G::Cost, Q>>,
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
        let nodes = Arc::new(NodeTable::new(graph)?);
        Ok(Self::over(Weighted::new(graph, edge_cost), nodes))
    }
}

impl<G: Network> Searcher<G> {
    pub(super) fn over(network: G, nodes: Arc<NodeTable<G::Node>>) -> Self {
        let queue = CompactQueue::new(nodes.len());
        Self::from_parts(network, ShortestPaths::new(nodes), queue)
    }

    /// Switches to another heap, which is cleared and must give its least item first.
    ///
    /// Forgets the current search, in time proportional to what that visited.
    pub fn with_heap<H: Heap<Item = QueueEntry<G::Cost>>>(mut self, mut heap: H) -> Searcher<G, H> {
        heap.clear();
        self.forward.reset();
        Searcher::from_parts(self.network, self.forward.paths, heap)
    }

    /// Like [`with_heap`](Self::with_heap), for the paper's search: each node has one entry, which
    /// decrease-key moves forward. Takes O(nodes) time and memory.
    pub fn with_decrease_key<H>(mut self, heap: H) -> Searcher<G, DecreaseKey<H>>
    where
        H: AddressableHeap<Item = QueueEntry<G::Cost>>,
    {
        let queue = DecreaseKey::new(heap, self.nodes.len());
        self.forward.reset();
        Searcher::from_parts(self.network, self.forward.paths, queue)
    }
}

impl<G: Network, Q: Queue<G::Cost>> Searcher<G, Q> {
    fn from_parts(network: G, paths: Paths<G>, queue: Q) -> Self {
        Self {
            network,
            nodes: Arc::clone(&paths.nodes),
            forward: Frontier::new(paths, queue),
            backward: None,
            limit: None,
        }
    }

    /// Begins a new search, with no limit, in which each of `sources` is at distance zero.
    ///
    /// Takes time proportional to the sources and to what the last search visited.
    ///
    /// # Errors
    /// If a source is not in the graph.
    pub fn start(
        &mut self,
        sources: impl IntoIterator<Item = G::Node>,
    ) -> Result<&mut Self, Error<G>> {
        self.forward.reset();
        self.limit = None;
        for source in sources {
            let slot = self
                .nodes
                .require(source)
                .map_err(|error| self.fail(error))?;
            self.forward.relax(slot, Cost::ZERO, slot, &mut by_distance);
        }
        Ok(self)
    }

    /// Settles no further node that is farther than `limit`. A later call may raise it.
    ///
    /// Takes O(1) time.
    ///
    /// # Errors
    /// If `limit` is NaN.
    pub fn within(&mut self, limit: G::Cost) -> Result<&mut Self, Error<G>> {
        if limit.partial_cmp(&Cost::ZERO).is_none() {
            return Err(self.fail(SearchError::InvalidLimit));
        }
        self.limit = (!limit.is_impassable()).then_some(limit);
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
    /// # Errors
    /// If an edge out of a settled node has a negative or NaN cost, or, where there is no limit, the
    /// distance of a node overflows the cost type.
    pub fn settle_all(&mut self) -> Result<&ShortestPaths<G::Node, G::Cost>, Error<G>> {
        self.settle_while(|_, _| true)?;
        Ok(self.paths())
    }

    /// Settles nodes until `goal` is settled, and returns its distance, or `None` if none is left.
    ///
    /// # Errors
    /// If `goal` is not in the graph, or as for [`settle_all`](Self::settle_all) on the way there.
    pub fn settle_to(&mut self, goal: G::Node) -> Result<Option<G::Cost>, Error<G>> {
        let goal_slot = self.nodes.require(goal).map_err(|error| self.fail(error))?;
        if self.paths().distance(goal).is_none() {
            self.settle_while(|_, slot| slot != goal_slot)?;
        }
        Ok(self.paths().distance(goal))
    }

    /// Settles further nodes until one `is_goal`, and returns it with its distance.
    ///
    /// # Errors
    /// As for [`settle_all`](Self::settle_all), on the way there.
    pub fn settle_until(
        &mut self,
        mut is_goal: impl FnMut(G::Node) -> bool,
    ) -> Result<Option<Visit<G>>, Error<G>> {
        let goal = self.settle_while(|nodes, slot| !is_goal(nodes.id(slot)))?;
        let distance = |slot: u32| self.forward.paths.labels[slot as usize].distance;
        Ok(goal.map(|slot| (self.nodes.id(slot), distance(slot))))
    }

    /// Returns the slot that ended it.
    fn settle_while(
        &mut self,
        mut go_on: impl FnMut(&NodeTable<G::Node>, u32) -> bool,
    ) -> Result<Option<u32>, Error<G>> {
        let (nodes, limit) = (&*self.nodes, self.limit);
        loop {
            match self
                .forward
                .settle_next(&mut self.network, limit, &mut by_distance)
            {
                Ok(Some(slot)) if go_on(nodes, slot) => {}
                Ok(last) => return Ok(last),
                Err(error) => return Err(self.fail(error)),
            }
        }
    }

    #[cold]
    fn fail(&mut self, error: Error<G>) -> Error<G> {
        self.forward.reset();
        error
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

    pub(super) fn run(
        mut self,
        start: G::Node,
        goal: Option<G::Node>,
    ) -> Result<Paths<G>, Error<G>> {
        self.start([start])?;
        if let Some(goal) = goal {
            self.settle_to(goal)?;
        } else {
            self.settle_all()?;
        }
        Ok(self.into_paths())
    }
}

impl<G: Network, Q> fmt::Debug for Searcher<G, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}
