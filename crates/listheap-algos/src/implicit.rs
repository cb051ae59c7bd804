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

use crate::search::compact::CompactQueue;
use crate::search::cost::{Cost, is_valid};
use crate::search::error::SearchError;
use crate::search::frontier::{Frontier, Judge, Space, by_distance};
use crate::search::nodes::{MAX_SLOTS, Nodes};
use crate::search::paths::{Path, PathResult, ShortestPaths};
use crate::search::queue::Queue;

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
    let (mut frontier, space) = (new_frontier(), &mut Successors(successors));
    frontier.start_at(start.clone(), K::ZERO, &mut by_distance)?;
    while let Some(mut slot) = frontier.settle_next(space, None) {
        if is_goal(frontier.paths.nodes.id(slot)) {
            return Ok(Some(frontier.paths.route(slot)));
        }
        space.expand(&mut frontier, &mut slot, &mut by_distance)?;
    }
    frontier.check_overflows().map(|()| None)
}

/// [`dijkstra`], led by an `estimate` of each node's distance to the nearest goal.
///
/// The estimate must never exceed the true distance. It need not be consistent, but then nodes may
/// be visited many times. A negative estimate counts as zero, and an infinite one rules the node
/// out. Of nodes with equal totals, the one with the least estimate goes first.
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
    let space = &mut Successors(successors);
    new_frontier().astar(space, start.clone(), is_goal, estimate)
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
    Visits {
        frontier: new_frontier(),
        space: Successors(successors),
        next: Step::Start(start.clone()),
    }
}

/// Nodes in order of distance. Made by [`visits`].
#[derive(Clone)]
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Visits<N, K, F> {
    frontier: Frontier<N, K, CompactQueue<K>>,
    space: Successors<F>,
    next: Step<N>,
}

/// What is due before the next node can be settled.
#[derive(Clone)]
enum Step<N> {
    Start(N),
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

    fn settle_next(&mut self) -> Result<Option<(N, K)>, SearchError<N>> {
        let (frontier, space) = (&mut self.frontier, &mut self.space);
        match std::mem::replace(&mut self.next, Step::Stop) {
            Step::Start(node) => frontier.start_at(node, K::ZERO, &mut by_distance)?,
            Step::Expand(mut slot) => space.expand(frontier, &mut slot, &mut by_distance)?,
            Step::Stop => return Ok(None),
        }
        let Some(slot) = frontier.settle_next(space, None) else {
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
    Frontier::new(paths, CompactQueue::new(MAX_SLOTS))
}

#[derive(Clone)]
struct Successors<F>(F);

impl<N, K, F, I> Space<N, K> for Successors<F>
where
    N: Clone + Eq + Hash,
    K: Cost,
    F: FnMut(&N) -> I,
    I: IntoIterator<Item = (N, K)>,
{
    #[inline(always)]
    fn expand(
        &mut self,
        frontier: &mut Frontier<N, K, impl Queue<K>>,
        &mut slot: &mut u32,
        judge: &mut impl Judge<N, K>,
    ) -> Result<(), SearchError<N>> {
        let distance = frontier.paths.labels[slot as usize].distance;
        for (to, cost) in self.0(frontier.paths.nodes.id(slot)) {
            if !is_valid(cost) {
                let from = frontier.paths.nodes.id(slot).clone();
                return Err(SearchError::InvalidCost { from, to });
            }
            if !cost.is_impassable() {
                let to = frontier.paths.number(to)?;
                frontier.follow((slot, distance), (to, cost), judge)?;
            }
        }
        Ok(())
    }
}
