//! Many searches at once, on rayon's threads.

use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::{FlatGraph, Network, Searcher};
use crate::{Cost, SearchError, ShortestPaths};

impl<G: Network, Q> Searcher<G, Q>
where
    Self: Clone + Send + Sync,
{
    /// Runs `search` for each of `jobs` in parallel, and returns the results in the same order.
    ///
    /// Each thread works on a clone of this searcher, at O(nodes) time and memory. Needs the
    /// `rayon` feature.
    pub fn par_map<J: Sync, R: Send>(
        &self,
        jobs: &[J],
        search: impl Fn(&mut Self, &J) -> R + Sync,
    ) -> Vec<R> {
        // rayon's own `map_init` would clone for every piece of work that it splits off.
        let idle = Mutex::new(Vec::new());
        let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        let run = |job| {
            let spare = idle().pop();
            let mut searcher = spare.unwrap_or_else(|| Box::new(self.clone()));
            let result = search(&mut searcher, job);
            idle().push(searcher);
            result
        };
        jobs.par_iter().map(run).collect()
    }
}

impl<N: Copy + Eq + Hash + Send + Sync, K: Cost + Send + Sync> FlatGraph<N, K> {
    /// Searches the whole graph from each of `sources` in parallel, and returns what `summarise`
    /// makes of each search, in the same order. Needs the `rayon` feature.
    ///
    /// ```
    /// use listheap_algos::{FlatGraph, petgraph::graphmap::UnGraphMap};
    ///
    /// let graph: UnGraphMap<_, _> = [('a', 'b', 1), ('b', 'c', 2)].into_iter().collect();
    /// let flat = FlatGraph::new(&graph, |(_, _, &cost)| cost)?;
    /// let farthest = flat.par_dijkstra(&['a', 'b'], |_, paths| paths.iter().map(|(_, d)| d).max())?;
    /// assert_eq!(farthest, [Some(3), Some(2)]);
    /// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
    /// ```
    ///
    /// # Errors
    /// That of the first source for which [`dijkstra`](Self::dijkstra) fails.
    pub fn par_dijkstra<R: Send>(
        &self,
        sources: &[N],
        summarise: impl Fn(N, &ShortestPaths<N, K>) -> R + Sync,
    ) -> Result<Vec<R>, SearchError<N>> {
        let results = self.searcher().par_map(sources, |searcher, &source| {
            Ok(summarise(source, searcher.start([source])?.settle_all()?))
        });
        results.into_iter().collect()
    }
}
