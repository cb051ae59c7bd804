//! What a search finds: a distance and a predecessor for each node.

use std::hash::Hash;
use std::hint::select_unpredictable as select;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::{iter, mem};

use super::cost::{Cost, Private};
use super::error::SearchError;
use super::nodes::{FIRST_CAPACITY, MAX_SLOTS, NodeTable, Nodes};

const SETTLED: u32 = 1 << 31;
const UNREACHED: u32 = MAX_SLOTS as u32;

/// Once a search has written one label in this many, a pass over all labels is the quicker way to
/// reset them.
const MAX_RECORDED_SHARE: usize = 8;

/// What is known of one node. Both halves share a cache line, which a relaxation reads and writes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label<K> {
    /// Until the node is reached, the farthest cost if `K` has a scale. That is a valid distance too.
    pub(crate) distance: K,
    /// `UNREACHED`, or the predecessor's slot, with `SETTLED` set once the distance is final.
    /// A start is its own predecessor.
    link: u32,
}

impl<K: Cost> Label<K> {
    #[inline]
    pub(crate) fn new() -> Self {
        let farthest = K::wave_scale(Private).map(|scale| scale.farthest);
        Self::reached(farthest.unwrap_or(K::ZERO), UNREACHED)
    }

    #[inline]
    pub(crate) const fn reached(distance: K, predecessor: u32) -> Self {
        Self {
            distance,
            link: predecessor,
        }
    }

    #[inline]
    pub(crate) fn is_reached(&self) -> bool {
        self.link != UNREACHED
    }

    #[inline]
    pub(crate) fn is_settled(&self) -> bool {
        self.link & SETTLED != 0
    }

    #[inline]
    pub(crate) fn is_beaten_by(&self, distance: K) -> bool {
        // One branch for the caller to mispredict, not two.
        !self.is_reached() | (distance < self.distance)
    }

    #[inline]
    pub(crate) fn settle(&mut self) {
        self.link |= SETTLED;
    }

    #[inline]
    pub(crate) fn unsettle(&mut self) {
        self.link &= !SETTLED;
    }

    /// Takes a route if it is shorter, without a branch. It must be short of the farthest cost.
    ///
    /// Returns whether it was, and whether that reopened a settled node.
    #[inline(always)]
    pub(crate) fn lower(&mut self, distance: K, predecessor: u32) -> (bool, bool) {
        let is_shorter = distance < self.distance;
        let link = select(is_shorter, predecessor, self.link);
        let reopens = (link ^ self.link) & SETTLED != 0;
        *self = Self::reached(select(is_shorter, distance, self.distance), link);
        (is_shorter, reopens)
    }

    #[inline]
    pub(crate) fn predecessor(&self) -> u32 {
        self.link & !SETTLED
    }
}

/// The shortest paths that a search has *settled*: found, and proved to be shortest.
///
/// It reads like a map from nodes to distances. A node that the search stopped short of has no
/// distance here, even if it saw a route to it. Nor has a node that is not in the graph. `N` is the
/// graph's node id and `K` the cost. This borrows nothing.
///
/// ```
/// # #[cfg(feature = "petgraph")] {
/// use listheap_algos::{dijkstra, petgraph::graphmap::DiGraphMap};
///
/// let graph: DiGraphMap<_, _> = [('a', 'b', 2), ('b', 'c', 3), ('z', 'a', 1)].into_iter().collect();
/// let paths = dijkstra(&graph, 'a', None, |(_, _, &cost)| cost).unwrap();
/// assert_eq!((paths[&'c'], paths.get(&'z'), paths.len()), (5, None, 3));
/// assert_eq!(paths.into_iter().max_by_key(|&(_, distance)| distance), Some(('c', 5)));
/// # }
/// ```
#[derive(Clone)]
pub struct ShortestPaths<N, K> {
    pub(crate) nodes: Nodes<N>,
    /// One for each of `nodes`.
    pub(crate) labels: Vec<Label<K>>,
    /// How many times a label has been settled.
    pub(crate) settled: usize,
    /// The slots whose labels were written, with repeats, until there are `max_touched`.
    pub(super) touched: Vec<u32>,
    max_touched: usize,
    sources: SourceCache,
}

/// By slot, the slot at which its path starts, or `UNREACHED` until someone asks.
#[derive(Default)]
struct SourceCache(OnceLock<Box<[AtomicU32]>>);

impl Clone for SourceCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<N: Clone + Eq + Hash, K: Cost> ShortestPaths<N, K> {
    pub(crate) fn new(nodes: Nodes<N>) -> Self {
        let count = nodes.ids().len();
        let mut labels = Vec::with_capacity(count.max(FIRST_CAPACITY));
        labels.resize(count, Label::new());
        Self {
            nodes,
            labels,
            settled: 0,
            touched: Vec::new(),
            max_touched: 0,
            sources: SourceCache::default(),
        }
    }

    pub(super) fn keep_record(&mut self) {
        self.max_touched = self.labels.len() / MAX_RECORDED_SHARE;
    }

    #[inline(always)]
    pub(super) fn has_record(&self) -> bool {
        self.touched.len() < self.max_touched
    }

    pub(super) fn forget(&mut self) {
        self.settled = 0;
        if self.has_record() {
            for &slot in &self.touched {
                self.labels[slot as usize] = Label::new();
                if let Some(sources) = self.sources.0.get() {
                    sources[slot as usize].store(UNREACHED, Relaxed);
                }
            }
        } else {
            self.labels.fill(Label::new());
            self.sources = SourceCache::default();
        }
        self.touched.clear();
    }

    /// The settled slots in ascending order, if the search has a record of what it touched.
    pub(super) fn recorded_slots(&self) -> Option<Vec<u32>> {
        self.has_record().then(|| {
            let mut slots = self.touched.clone();
            slots.retain(|&slot| self.labels[slot as usize].is_settled());
            slots.sort_unstable();
            slots.dedup();
            slots
        })
    }

    /// A copy that costs in proportion to what the search visited.
    pub(crate) fn compact_copy(&self) -> Result<Self, SearchError<N>> {
        let Some(slots) = self.recorded_slots() else {
            return Ok(self.clone());
        };
        let mut copy = Self::new(Nodes::none_yet());
        for slot in slots {
            let label = self.labels[slot as usize];
            let before = copy.number(self.nodes.id(label.predecessor()).clone())?;
            let slot = copy.number(self.nodes.id(slot).clone())?;
            copy.labels[slot as usize] = Label::reached(label.distance, before | SETTLED);
        }
        copy.settled = self.settled;
        Ok(copy)
    }

    /// Returns `node`'s slot. A sparse search makes one if there is none.
    #[inline(always)]
    pub(crate) fn number(&mut self, node: N) -> Result<u32, SearchError<N>> {
        match &mut self.nodes {
            Nodes::Sparse(numbering) => numbering.number(node, || self.labels.push(Label::new())),
            Nodes::Dense(table) => table.slot(&node).ok_or(SearchError::UnknownNode(node)),
        }
    }

    /// Moves each label to its node's slot in `table`, which `new_slots` has by old slot.
    pub(super) fn renumber(&mut self, table: Arc<NodeTable<N>>, new_slots: &[u32]) {
        let old = mem::replace(self, Self::new(Nodes::Dense(table)));
        self.settled = old.settled;
        for (mut label, &slot) in iter::zip(old.labels, new_slots) {
            if label.is_reached() {
                label.link = new_slots[label.predecessor() as usize] | (label.link & SETTLED);
                self.labels[slot as usize] = label;
            }
        }
    }

    /// The labels by the graph's own slots, which a sparse search has none of.
    #[inline(always)]
    pub(crate) fn dense_labels(&self) -> &[Label<K>] {
        if self.nodes.is_dense() {
            &self.labels
        } else {
            &[]
        }
    }

    /// Returns `node`'s slot, if it is settled.
    #[inline]
    pub(crate) fn settled_slot(&self, node: &N) -> Option<u32> {
        let slot = self.nodes.slot(node);
        slot.filter(|&slot| self.labels[slot as usize].is_settled())
    }

    /// The node of a reached slot, and its distance.
    #[inline]
    pub(crate) fn visit(&self, slot: u32) -> (N, K) {
        let distance = self.labels[slot as usize].distance;
        (self.nodes.id(slot).clone(), distance)
    }

    /// The best route known to a reached slot.
    pub(crate) fn route(&self, slot: u32) -> Path<N, K> {
        let mut nodes: Vec<_> = self.way_back(slot).collect();
        nodes.reverse();
        let distance = self.labels[slot as usize].distance;
        Path { distance, nodes }
    }

    pub(crate) fn way_back(&self, slot: u32) -> impl Iterator<Item = N> {
        self.slots_back(slot)
            .map(|slot| self.nodes.id(slot).clone())
    }

    /// From a reached slot to its start, both included.
    pub(super) fn slots_back(&self, slot: u32) -> impl Iterator<Item = u32> {
        let step =
            |&slot: &u32| Some(self.labels[slot as usize].predecessor()).filter(|&p| p != slot);
        // A `Cost` that breaks its contract can close a cycle of predecessors.
        iter::successors(Some(slot), step).take(self.labels.len())
    }

    /// The start of a settled slot's path. Each slot on the way remembers it, so is passed only once.
    pub(super) fn source_slot(&self, slot: u32) -> u32 {
        let unknown = || self.labels.iter().map(|_| UNREACHED.into()).collect();
        let sources = self.sources.0.get_or_init(unknown);
        let (mut source, mut steps) = (slot, 0);
        for earlier in self.slots_back(slot) {
            let known = sources
                .get(earlier as usize)
                .map(|known| known.load(Relaxed));
            if let Some(known) = known.filter(|&known| known != UNREACHED) {
                source = known;
                break;
            }
            (source, steps) = (earlier, steps + 1);
        }
        // Threads that race here store the same value.
        let passed = self.slots_back(slot).take(steps);
        (passed.filter_map(|slot| sources.get(slot as usize)))
            .for_each(|known| known.store(source, Relaxed));
        source
    }
}

/// One shortest path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path<N, K> {
    /// The sum of its edges' costs.
    pub distance: K,
    /// Its nodes, from the start to the goal.
    pub nodes: Vec<N>,
}

impl<N, K> Path<N, K> {
    /// Makes a path from its parts, for example to compare with a result. It checks nothing.
    pub const fn new(distance: K, nodes: Vec<N>) -> Self {
        Self { distance, nodes }
    }
}

/// A path, `None` if there is none, or why the search cannot tell.
pub(crate) type PathResult<N, K> = Result<Option<Path<N, K>>, SearchError<N>>;
