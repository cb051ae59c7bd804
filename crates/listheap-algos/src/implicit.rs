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

use std::fmt;
use std::hash::Hash;
use std::iter::FusedIterator;

use crate::search::bidirectional::{self, Side};
use crate::search::compact_queue::CompactQueue;
use crate::search::cost::{Cost, is_valid};
use crate::search::error::SearchError;
use crate::search::frontier::{ByDistance, Frontier, Judge};
use crate::search::limits::{OutcomeResult, SearchLimits, SearchOutcome};
use crate::search::nodes::{MAX_SLOTS, Nodes};
use crate::search::paths::{Path, PathResult, ShortestPaths};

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
    mut successors: impl FnMut(&N) -> I,
    mut is_goal: impl FnMut(&N) -> bool,
) -> PathResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    I: IntoIterator<Item = (N, K)>,
{
    let mut frontier = new_frontier();
    frontier.start_at(start.clone(), K::ZERO, &mut ByDistance)?;
    while let Some(slot) = frontier.settle_next(None) {
        if is_goal(frontier.paths.nodes.id(slot)) {
            return Ok(Some(frontier.paths.route(slot)));
        }
        expand(
            &mut frontier,
            (slot, Side::Forward),
            &mut successors,
            &mut ByDistance,
        )?;
    }
    frontier.check_overflows().map(|()| None)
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
    astar_within(
        [start.clone()],
        successors,
        estimate,
        is_goal,
        SearchLimits::new(),
    )
    .map(SearchOutcome::found)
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
    mut successors: impl FnMut(&N) -> I,
    estimate: impl FnMut(&N) -> K,
    is_goal: impl FnMut(&N) -> bool,
    limits: SearchLimits<K>,
) -> OutcomeResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    I: IntoIterator<Item = (N, K)>,
{
    crate::search::astar::search(
        &mut new_frontier(),
        starts,
        (is_goal, estimate),
        limits,
        #[inline(always)]
        |frontier, slot, judge| expand(frontier, (slot, Side::Forward), &mut successors, judge),
    )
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
    mut successors: impl FnMut(&N) -> I,
    mut predecessors: impl FnMut(&N) -> J,
    limits: SearchLimits<K>,
) -> OutcomeResult<N, K>
where
    N: Clone + Eq + Hash,
    K: Cost,
    I: IntoIterator<Item = (N, K)>,
    J: IntoIterator<Item = (N, K)>,
{
    bidirectional::search(
        [&mut new_frontier(), &mut new_frontier()],
        [start.clone(), goal.clone()],
        [Side::Forward, Side::Backward],
        limits,
        |side, frontier, slot, judge| match side {
            Side::Forward => expand(frontier, (slot, side), &mut successors, judge),
            Side::Backward => expand(frontier, (slot, side), &mut predecessors, judge),
        },
    )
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
    Visits {
        frontier: new_frontier(),
        successors,
        next: Step::Start(starts.into_iter().collect()),
    }
}

/// Nodes in order of distance. Made by [`visits`] and [`visits_from`].
#[derive(Clone)]
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Visits<N, K, F> {
    frontier: Frontier<N, K, CompactQueue<K>>,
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
        let paths = &self.frontier.paths;
        let Path { nodes, .. } = paths.route(paths.settled_slot(node)?);
        Some(nodes)
    }

    /// Returns the distance of `node`, if that has been yielded and no error has. Takes O(1) time.
    pub fn distance(&self, node: &N) -> Option<K> {
        let paths = &self.frontier.paths;
        Some(paths.labels[paths.settled_slot(node)? as usize].distance)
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
        let paths = &self.frontier.paths;
        let slot = paths.settled_slot(node)?;
        let before = paths.labels[slot as usize].predecessor();
        (before != slot).then(|| paths.nodes.id(before))
    }

    fn settle_next(&mut self) -> Result<Option<(N, K)>, SearchError<N>> {
        let (frontier, judge) = (&mut self.frontier, &mut ByDistance);
        match std::mem::replace(&mut self.next, Step::Stop) {
            Step::Start(nodes) => {
                (nodes.into_iter()).try_for_each(|node| frontier.start_at(node, K::ZERO, judge))?;
            }
            Step::Expand(slot) => {
                expand(frontier, (slot, Side::Forward), &mut self.successors, judge)?
            }
            Step::Stop => return Ok(None),
        }
        let Some(slot) = frontier.settle_next(None) else {
            return frontier.check_overflows().map(|()| None);
        };
        self.next = Step::Expand(slot);
        Ok(Some(frontier.paths.visit(slot)))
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
        visit.inspect_err(|_| self.frontier.reset()).transpose()
    }
}

impl<N, K, F> FusedIterator for Visits<N, K, F> where Self: Iterator {}

impl<N, K, F> fmt::Debug for Visits<N, K, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Visits").finish_non_exhaustive()
    }
}

fn new_frontier<N: Clone + Eq + Hash, K: Cost>() -> Frontier<N, K, CompactQueue<K>> {
    let paths = ShortestPaths::new(Nodes::none_yet());
    Frontier::new(paths, CompactQueue::for_one_search(MAX_SLOTS))
}

/// Has `frontier` follow the steps that `neighbours` lists on one `side` of `slot`.
#[inline(always)]
fn expand<N: Clone + Eq + Hash, K: Cost, I: IntoIterator<Item = (N, K)>>(
    frontier: &mut Frontier<N, K, CompactQueue<K>>,
    (slot, side): (u32, Side),
    neighbours: &mut impl FnMut(&N) -> I,
    judge: &mut impl Judge<N, K>,
) -> Result<(), SearchError<N>> {
    let distance = frontier.paths.labels[slot as usize].distance;
    for (far, cost) in neighbours(frontier.paths.nodes.id(slot)) {
        if !is_valid(cost) {
            return Err(side.invalid_cost(frontier.paths.nodes.id(slot).clone(), far));
        }
        if !cost.is_impassable() {
            let to = frontier.paths.number(far)?;
            frontier.follow((slot, distance), (to, cost), judge)?;
        }
    }
    Ok(())
}
