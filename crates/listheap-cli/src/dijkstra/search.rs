//! Running every search on one heap, on all cores.

use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::{FlatGraph, Queue, SearchError, Searcher, ShortestPaths};
use listheap_core::{EncListHeap, LazyListHeap, RunsListHeap};
use listheap_dimacs::NodeIds;
use serde::Serialize;

use super::distance::Distance;
use crate::heaps::{Kind, Timing};
use crate::progress;

/// One search: to each of the targets, or to all nodes if there are none.
pub(super) struct Job {
    pub(super) source: NodeIndex,
    pub(super) targets: Vec<NodeIndex>,
}

/// How a search may settle its nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// One by one, because a heap was named.
    ByHeap,
    /// As the library sees fit, which allows Δ-stepping.
    Any,
}

impl Job {
    /// Searches, and shows `watch` the queue at each step that goes through it.
    pub(super) fn run<K: Distance, Q: Queue<K>>(
        &self,
        searcher: &mut Searcher<&FlatGraph<NodeIndex, K>, Q>,
        order: Order,
        mut watch: impl FnMut(&Q),
    ) -> Result<(), SearchError<NodeIndex>> {
        watch(searcher.start([self.source])?.queue());
        match order {
            Order::Any if self.targets.is_empty() => _ = searcher.settle_all()?,
            Order::Any => {
                for &target in &self.targets {
                    searcher.settle_to(target)?;
                }
            }
            Order::ByHeap => {
                let mut pending = self.targets.iter().peekable();
                while searcher.settle_until(|_| true)?.is_some() {
                    watch(searcher.queue());
                    while pending
                        .next_if(|target| searcher.paths().contains_key(target))
                        .is_some()
                    {}
                    if pending.peek().is_none() && !self.targets.is_empty() {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}

/// What one search found, in the file's ids.
#[derive(Serialize)]
#[serde(untagged, bound = "")]
pub(super) enum Answer<K: Distance> {
    ToAll {
        source: u32,
        reached: usize,
        checksum: K::Checksum,
    },
    ToTarget {
        source: u32,
        target: u32,
        distance: Option<K>,
        path: Option<Vec<u32>>,
    },
}

pub(super) fn file_id(ids: NodeIds, node: NodeIndex) -> u32 {
    ids.id(node.index())
        .expect("the graph has the file's nodes")
}

impl<K: Distance> Answer<K> {
    /// One answer for each target, or one for all nodes.
    fn all(job: &Job, paths: &ShortestPaths<NodeIndex, K>, ids: NodeIds) -> Vec<Self> {
        let id = |node| file_id(ids, node);
        if job.targets.is_empty() {
            return vec![Self::ToAll {
                source: id(job.source),
                reached: paths.len(),
                checksum: K::checksum(paths.values()),
            }];
        }
        let to_target = |&target| Self::ToTarget {
            source: id(job.source),
            target: id(target),
            distance: paths.distance(target),
            path: paths
                .path_to(target)
                .map(|path| path.into_iter().map(id).collect()),
        };
        job.targets.iter().map(to_target).collect()
    }

    /// Paths are not compared: of two that are equally short, heaps may find either.
    pub(super) fn agree(&self, other: &Self) -> bool {
        match (self, other) {
            (
                Self::ToAll {
                    reached, checksum, ..
                },
                Self::ToAll {
                    reached: r,
                    checksum: c,
                    ..
                },
            ) => (reached, checksum) == (r, c),
            (Self::ToTarget { distance, .. }, Self::ToTarget { distance: d, .. }) => distance == d,
            _ => false,
        }
    }
}

/// Work that can be done on any heap.
pub(super) trait OnSearcher<K: Distance> {
    type Output;

    /// `lists` counts the lists of a list heap.
    fn run<Q: Queue<K> + Clone + Send + Sync>(
        self,
        searcher: Searcher<&FlatGraph<NodeIndex, K>, Q>,
        lists: impl Fn(&Q) -> Option<usize> + Sync,
    ) -> Self::Output;
}

pub(super) fn on_heap<K: Distance, W: OnSearcher<K>>(
    graph: &FlatGraph<NodeIndex, K>,
    heap: Kind,
    work: W,
) -> W::Output {
    let searcher = graph.searcher();
    match heap {
        Kind::Array => work.run(searcher, |heap| Some(heap.list_count())),
        Kind::Binary => work.run(searcher.with_heap(BinaryHeap::new()), |_| None),
        Kind::Enc => work.run(searcher.with_decrease_key(EncListHeap::new()), |queue| {
            Some(queue.heap().list_count())
        }),
        Kind::Lazy => work.run(searcher.with_decrease_key(LazyListHeap::new()), |queue| {
            Some(queue.heap().list_count())
        }),
        Kind::Runs => work.run(searcher.with_decrease_key(RunsListHeap::new()), |queue| {
            Some(queue.heap().list_count())
        }),
    }
}

/// Answers every job, on all cores, and times that.
pub(super) struct Lap<'a> {
    pub(super) heap: Kind,
    pub(super) jobs: &'a [Job],
    pub(super) ids: NodeIds,
    pub(super) order: Order,
}

impl<K: Distance> OnSearcher<K> for Lap<'_> {
    type Output = Result<(Vec<Answer<K>>, Timing), SearchError<NodeIndex>>;

    fn run<Q: Queue<K> + Clone + Send + Sync>(
        self,
        searcher: Searcher<&FlatGraph<NodeIndex, K>, Q>,
        lists: impl Fn(&Q) -> Option<usize> + Sync,
    ) -> Self::Output {
        let bar = progress::steps(self.heap.name(), self.jobs.len());
        let searches = searcher.par_map(self.jobs, |searcher, job| {
            let start = Instant::now();
            let mut peak = None;
            job.run(searcher, self.order, |queue| peak = peak.max(lists(queue)))?;
            let time = start.elapsed();
            bar.inc(1);
            Ok((Answer::all(job, searcher.paths(), self.ids), time, peak))
        });
        let searches: Vec<_> = searches.into_iter().collect::<Result<_, _>>()?;
        let timing = Timing {
            heap: self.heap,
            seconds: searches
                .iter()
                .map(|search| search.1)
                .sum::<Duration>()
                .as_secs_f64(),
            peak_lists: searches.iter().filter_map(|search| search.2).max(),
        };
        Ok((
            searches.into_iter().flat_map(|search| search.0).collect(),
            timing,
        ))
    }
}
