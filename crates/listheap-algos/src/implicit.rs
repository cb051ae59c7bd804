//! Searches without a stored graph: grids, puzzles, and state spaces that never end.
//!
//! A node is any `Clone + Eq + Hash` value, and `successors` lists the nodes one step from it, each
//! with the [`Cost`] of that step. The arguments are those of the `pathfinding` crate, in its order.
//! A search stores each node that it meets once, and asks for successors only to go on from a node.
//!
//! ```
//! use listheap_algos::implicit;
//!
//! // From 1 to 100, where adding one costs 1 and doubling costs 3.
//! let steps = |&n: &u32| [(n + 1, 1), (2 * n, 3)];
//! let path = implicit::dijkstra(&1, steps, |&n| n == 100)?.unwrap();
//! assert_eq!(path.distance, 18);
//! assert!(path.nodes.ends_with(&[6, 12, 24, 25, 50, 100]));
//! # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
//! ```

use std::borrow::Cow;
use std::hash::Hash;
use std::iter::{self, FusedIterator};
use std::{fmt, mem};

use crate::search;
use crate::search::arcs::{Arcs, Direction};
use crate::search::cost::{Cost, is_valid};
use crate::search::dijkstra::Extent;
use crate::search::error::SearchError;
use crate::search::frontier::Frontier;
use crate::search::interner::{Interner, MAX_NODES};
use crate::search::labels::{LabelEntry, Labels};
use crate::search::limits::{OutcomeResult, SearchLimits, SearchOutcome};
use crate::search::path::{PathResult, path_to};

/// Finds a shortest path from `start` to a node that `is_goal`, or `None` if there is none.
///
/// A step of infinite float cost is no step. Settling n nodes with m steps out of them takes
/// O(m log m) time and O(m) memory. In an endless space with no goal, it runs out of memory.
///
/// # Errors
/// - A step out of a node that is settled before the goal has a negative or NaN cost.
/// - The search runs on to a node whose true distance overflows `K`.
/// - It meets over 2³¹ − 1 nodes.
pub fn dijkstra<N, K, I>(
    start: &N,
    successors: impl FnMut(&N) -> I,
    mut is_goal: impl FnMut(&N) -> bool,
) -> PathResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    I: IntoIterator<Item = (N, K)>,
{
    let (mut nodes, (mut labels, mut frontier)) = (Interner::new(), new_search());
    let mut arcs = forward_only(&mut nodes, successors);
    frontier.start_at(&mut labels, arcs.index(start.clone())?, K::ZERO);
    let extent = Extent {
        limit: None,
        expands_goal: false,
    };
    let goal = search::dijkstra::search(
        &mut arcs,
        &mut labels,
        &mut frontier,
        extent,
        |arcs, _, index| is_goal(&arcs.node(index)),
    )?;
    Ok(goal.map(|goal| path_to(goal, &arcs, &labels)))
}

/// [`dijkstra`], led by an `estimate` of each node's distance to the nearest goal.
///
/// The estimate must never exceed the true distance. It need not be consistent, but then nodes may
/// be visited many times. A negative estimate counts as zero, and an infinite one rules the node
/// out. Of nodes with equal totals, the one with the least estimate goes first.
///
/// Rounding makes a float estimate slightly inconsistent, and breaks ties at random. On a grid, A* then
/// reopens nodes and expands many more, so integer costs are better there.
///
/// ```
/// use listheap_algos::implicit;
///
/// let is_open = |(x, y): (i32, i32)| x != 2 || y > 1;
/// let steps = |&(x, y): &(i32, i32)| {
///     let around = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)];
///     around.into_iter().filter(|&cell| is_open(cell)).map(|cell| (cell, 1))
/// };
/// let estimate = |&(x, y): &(i32, i32)| x.abs_diff(4) + y.abs_diff(0);
/// let path = implicit::astar(&(0, 0), steps, estimate, |&cell| cell == (4, 0))?;
/// assert_eq!(path.map(|path| path.distance), Some(8));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// If an estimate is NaN, or as for [`dijkstra`].
pub fn astar<N, K, I>(
    start: &N,
    successors: impl FnMut(&N) -> I,
    estimate: impl FnMut(&N) -> K,
    is_goal: impl FnMut(&N) -> bool,
) -> PathResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    I: IntoIterator<Item = (N, K)>,
{
    let (starts, limits) = ([start.clone()], SearchLimits::new());
    astar_within(starts, successors, estimate, is_goal, limits).map(SearchOutcome::found)
}

/// [`astar`] from the nearest of several `starts`, which gives up at `limits`. With an estimate of
/// zero, it is [`dijkstra`] in the same way.
///
/// ```
/// use listheap_algos::{SearchLimits, SearchOutcome, implicit};
///
/// // A wall without end stands between the start and the goal.
/// let steps = |&(x, y): &(i32, i32)| {
///     let around = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)];
///     around.into_iter().filter(|&(x, _)| x != 3).map(|cell| (cell, 1))
/// };
/// let estimate = |&(x, y): &(i32, i32)| x.abs_diff(5) + y.abs_diff(0);
/// let limits = SearchLimits::new().max_nodes(1000);
/// match implicit::astar_within([(0, 0)], steps, estimate, |&cell| cell == (5, 0), limits)? {
///     SearchOutcome::GaveUp { partial, .. } => {
///         assert_eq!(partial.unwrap().nodes, [(0, 0), (1, 0), (2, 0)]);
///     }
///     SearchOutcome::Found(_) | SearchOutcome::NoPath => unreachable!(),
/// }
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// If the cost limit is NaN, or as for [`astar`]. A distance that overflows is past any cost limit.
#[inline]
pub fn astar_within<N, K, I>(
    starts: impl IntoIterator<Item = N>,
    successors: impl FnMut(&N) -> I,
    estimate: impl FnMut(&N) -> K,
    is_goal: impl FnMut(&N) -> bool,
    limits: SearchLimits<K>,
) -> OutcomeResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    I: IntoIterator<Item = (N, K)>,
{
    let (mut nodes, (mut labels, mut frontier)) = (Interner::new(), new_search());
    let mut arcs = forward_only(&mut nodes, successors);
    let goal = (is_goal, estimate);
    search::astar::search(&mut arcs, &mut labels, &mut frontier, starts, goal, limits)
}

/// Finds a shortest path from `start` to `goal` by searching from both, and gives up at `limits`.
///
/// `predecessors` lists the nodes that have a step to a node, each with the cost that `successors`
/// gives that step. It usually visits far fewer nodes than [`dijkstra`], within the same bounds.
///
/// ```
/// use listheap_algos::{SearchLimits, implicit};
///
/// let jumps = |&n: &i32| [(n - 7, 1), (n + 7, 1), (n - 2, 1), (n + 2, 1)];
/// let outcome = implicit::bidirectional_dijkstra_within(&0, &19, jumps, jumps, SearchLimits::new())?;
/// assert_eq!(outcome.found().map(|path| path.distance), Some(4));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// If the cost limit is NaN, or as for [`dijkstra`], in either direction. A distance that overflows is
/// past any cost limit.
pub fn bidirectional_dijkstra_within<N, K, I, J>(
    start: &N,
    goal: &N,
    successors: impl FnMut(&N) -> I,
    predecessors: impl FnMut(&N) -> J,
    limits: SearchLimits<K>,
) -> OutcomeResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    I: IntoIterator<Item = (N, K)>,
    J: IntoIterator<Item = (N, K)>,
{
    let mut arcs = ImplicitArcs {
        nodes: &mut Interner::new(),
        successors,
        predecessors,
    };
    let (mut ahead, mut behind) = (new_search(), new_search());
    let sides = [(&mut ahead.0, &mut ahead.1), (&mut behind.0, &mut behind.1)];
    search::bidirectional::search(&mut arcs, sides, [start.clone(), goal.clone()], limits)
}

/// Yields each node that `start` leads to with its distance, nearest first, and `start` itself.
///
/// It is lazy, so the space may be endless. It costs what [`dijkstra`] does to get as far. An
/// error, as for that function, is the last item, and casts doubt on the distances before it.
///
/// ```
/// use listheap_algos::implicit;
///
/// let mut visits = implicit::visits(&1, |&n: &u64| [(2 * n, 2), (3 * n, 5)]);
/// let nearest: Vec<_> = visits.by_ref().take(4).collect::<Result<_, _>>()?;
/// assert_eq!(nearest, [(1, 0), (2, 2), (4, 4), (3, 5)]);
/// assert_eq!(visits.path_to(&4), Some(vec![1, 2, 4]));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
pub fn visits<N, K, F, I>(start: &N, successors: F) -> Visits<N, K, F>
where
    N: Clone + Eq + Hash,
    K: Cost,
    F: FnMut(&N) -> I,
    I: IntoIterator<Item = (N, K)>,
{
    visits_from([start.clone()], successors)
}

/// [`visits`], with each node's distance from the nearest of several `starts`.
pub fn visits_from<N, K, F, I>(
    starts: impl IntoIterator<Item = N>,
    successors: F,
) -> Visits<N, K, F>
where
    N: Clone + Eq + Hash,
    K: Cost,
    F: FnMut(&N) -> I,
    I: IntoIterator<Item = (N, K)>,
{
    let (labels, frontier) = new_search();
    Visits {
        nodes: Interner::new(),
        labels,
        frontier,
        successors,
        next: Step::Start(starts.into_iter().collect()),
    }
}

/// Nodes in order of distance. Made by [`visits`] and [`visits_from`].
#[derive(Clone)]
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Visits<N, K, F> {
    nodes: Interner<N>,
    labels: Labels<K>,
    frontier: Frontier<K>,
    successors: F,
    next: Step<N>,
}

/// What is due before the next node can be settled.
#[derive(Clone)]
enum Step<N> {
    Start(Vec<N>),
    Expand(u32),
    Stop,
}

impl<N, K, F, I> Visits<N, K, F>
where
    N: Clone + Eq + Hash,
    K: Cost,
    F: FnMut(&N) -> I,
    I: IntoIterator<Item = (N, K)>,
{
    /// Returns a shortest path to `node`, if that has been yielded and no error has. Takes time
    /// proportional to its length.
    pub fn path_to(&self, node: &N) -> Option<Vec<N>> {
        let end = self.settled_index(node)?;
        Some(
            self.labels
                .route_to(end, |index| self.nodes.items()[index as usize].clone()),
        )
    }

    /// Returns the distance of `node`, if that has been yielded and no error has. Takes O(1) time.
    pub fn distance(&self, node: &N) -> Option<K> {
        Some(self.labels.get(self.settled_index(node)?).distance)
    }

    /// Returns the node before `node` on its shortest path, if `node` has been yielded and no error
    /// has. A start has none. Takes O(1) time, and clones nothing.
    ///
    /// ```
    /// use std::collections::HashMap;
    ///
    /// let mut visits = listheap_algos::implicit::visits(&0, |&n: &u8| [((n + 1) % 3, 5)]);
    /// let mut parents = HashMap::new();
    /// while let Some((node, _)) = visits.next().transpose()? {
    ///     parents.insert(node, visits.predecessor(&node).copied());
    /// }
    /// assert_eq!(parents, HashMap::from([(0, None), (1, Some(0)), (2, Some(1))]));
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    pub fn predecessor(&self, node: &N) -> Option<&N> {
        let before = self.labels.route_back(self.settled_index(node)?).nth(1)?;
        Some(&self.nodes.items()[before as usize])
    }

    fn settled_index(&self, node: &N) -> Option<u32> {
        self.nodes
            .get(node)
            .filter(|&index| self.labels.get(index).is_settled())
    }

    fn settle_next(&mut self) -> Result<Option<(N, K)>, SearchError<N>> {
        let Self {
            labels, frontier, ..
        } = self;
        let mut arcs = forward_only(&mut self.nodes, &mut self.successors);
        match mem::replace(&mut self.next, Step::Stop) {
            Step::Start(starts) => {
                for start in starts {
                    frontier.start_at(labels, arcs.index(start)?, K::ZERO);
                }
            }
            Step::Expand(index) => {
                let distance = labels.get(index).distance;
                search::dijkstra::expand(&mut arcs, labels, frontier, (index, distance))?;
            }
            Step::Stop => return Ok(None),
        }
        let Some((index, distance)) = frontier.settle_nearest(labels, None) else {
            return frontier.check_overflows(&arcs, labels).map(|()| None);
        };
        self.next = Step::Expand(index);
        Ok(Some((arcs.node(index).into_owned(), distance)))
    }
}

impl<N, K, F, I> Iterator for Visits<N, K, F>
where
    N: Clone + Eq + Hash,
    K: Cost,
    F: FnMut(&N) -> I,
    I: IntoIterator<Item = (N, K)>,
{
    type Item = Result<(N, K), SearchError<N>>;

    fn next(&mut self) -> Option<Self::Item> {
        let visit = self.settle_next();
        visit.inspect_err(|_| self.labels.reset()).transpose()
    }
}

impl<N, K, F> FusedIterator for Visits<N, K, F> where Self: Iterator {}

impl<N, K, F> fmt::Debug for Visits<N, K, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Visits").finish_non_exhaustive()
    }
}

#[inline]
fn new_search<K: Cost>() -> (Labels<K>, Frontier<K>) {
    (Labels::growing(), Frontier::for_one_search(MAX_NODES))
}

/// The caller's closures, as the search loops see them.
struct ImplicitArcs<'a, N, S, P> {
    nodes: &'a mut Interner<N>,
    successors: S,
    predecessors: P,
}

#[inline]
fn forward_only<N: Clone + Eq + Hash, K: Cost, I: IntoIterator<Item = (N, K)>>(
    nodes: &mut Interner<N>,
    successors: impl FnMut(&N) -> I,
) -> impl Arcs<N, K> {
    ImplicitArcs {
        nodes,
        successors,
        predecessors: |_: &N| iter::empty(),
    }
}

impl<N, K, S, P, I, J> Arcs<N, K> for ImplicitArcs<'_, N, S, P>
where
    N: Clone + Eq + Hash,
    K: Cost,
    S: FnMut(&N) -> I,
    P: FnMut(&N) -> J,
    I: IntoIterator<Item = (N, K)>,
    J: IntoIterator<Item = (N, K)>,
{
    #[inline]
    fn index(&mut self, node: N) -> Result<u32, SearchError<N>> {
        self.nodes.intern(node)
    }

    #[inline]
    fn node(&self, index: u32) -> Cow<'_, N> {
        Cow::Borrowed(&self.nodes.items()[index as usize])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_each_arc(
        &mut self,
        from: u32,
        direction: Direction,
        labels: &mut Labels<K>,
        _may_skip_settled: bool,
        visit: impl FnMut(LabelEntry<'_, K>, &N, K) -> Result<(), SearchError<N>>,
    ) -> Result<(), SearchError<N>> {
        let (at, nodes) = ((from, direction), &mut *self.nodes);
        let node = &nodes.items()[from as usize];
        match direction {
            Direction::Forward => for_each_step((self.successors)(node), at, nodes, labels, visit),
            Direction::Backward => {
                for_each_step((self.predecessors)(node), at, nodes, labels, visit)
            }
        }
    }
}

/// [`Arcs::for_each_arc`], over the `steps` that a closure has listed for `from`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn for_each_step<N: Clone + Eq + Hash, K: Cost>(
    steps: impl IntoIterator<Item = (N, K)>,
    (from, direction): (u32, Direction),
    nodes: &mut Interner<N>,
    labels: &mut Labels<K>,
    mut visit: impl FnMut(LabelEntry<'_, K>, &N, K) -> Result<(), SearchError<N>>,
) -> Result<(), SearchError<N>> {
    for (far, cost) in steps {
        if !is_valid(cost) {
            return Err(direction.invalid_cost(nodes.items()[from as usize].clone(), far));
        }
        if !cost.is_impassable() {
            let to = nodes.intern(far)?;
            visit(labels.array_entry(to), &nodes.items()[to as usize], cost)?;
        }
    }
    Ok(())
}
