//! The result of a search for one path.

use super::arcs::Arcs;
use super::cost::Cost;
use super::error::SearchError;
use super::labels::Labels;

/// A path through a graph, with its cost.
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

/// The best route that `labels` know to the reached node `end`.
pub(crate) fn path_to<N: Clone, K: Cost>(
    end: u32,
    arcs: &impl Arcs<N, K>,
    labels: &Labels<K>,
) -> Path<N, K> {
    let nodes = labels.route_to(end, |index| arcs.node(index).into_owned());
    Path::new(labels.get(end).distance, nodes)
}
