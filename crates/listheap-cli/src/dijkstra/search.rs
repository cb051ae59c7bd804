//! Runs the command's searches on one heap.

use std::collections::BinaryHeap;
use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::{FlatGraph, Queue, SearchError, Searcher, ShortestPaths};
use listheap_core::{EncListHeap, LazyListHeap, RunsListHeap};
use listheap_dimacs::NodeIds;

use super::Args;
use super::distance::Distance;
use super::report::Answer;
use crate::heaps::{Kind, Timing};
use crate::{input, progress};

type FlatSearcher<'a, K, Q> = Searcher<&'a FlatGraph<NodeIndex, K>, Q>;

/// One search: to each of the targets, or to all nodes if there are none.
pub(super) struct Job {
    pub(super) source: NodeIndex,
    pub(super) targets: Vec<NodeIndex>,
}

/// All that the command needs but the graph, whose type depends on its weights.
pub(super) struct Task<'a> {
    pub(super) args: &'a Args,
    pub(super) jobs: Vec<Job>,
    pub(super) ids: NodeIds,
    /// The file's arcs or edges, each counted once.
    pub(super) arcs: usize,
}

impl Task<'_> {
    /// Answers every job on all cores, and times that. With a `listing`, it only writes that.
    pub(super) fn search<K: Distance>(
        &self,
        graph: &FlatGraph<NodeIndex, K>,
        heap: Kind,
        listing: Option<&mut dyn Write>,
    ) -> Result<(Vec<Answer<K>>, Timing)> {
        let searcher = graph.searcher();
        match heap {
            Kind::Array => self.lap(heap, listing, searcher, |it| Some(it.list_count())),
            Kind::Binary => self.lap(heap, listing, searcher.with_heap(BinaryHeap::new()), |_| {
                None
            }),
            Kind::Enc => {
                let searcher = searcher.with_decrease_key(EncListHeap::new());
                self.lap(heap, listing, searcher, |it| Some(it.heap().list_count()))
            }
            Kind::Lazy => {
                let searcher = searcher.with_decrease_key(LazyListHeap::new());
                self.lap(heap, listing, searcher, |it| Some(it.heap().list_count()))
            }
            Kind::Runs => {
                let searcher = searcher.with_decrease_key(RunsListHeap::new());
                self.lap(heap, listing, searcher, |it| Some(it.heap().list_count()))
            }
        }
    }

    /// `lists` counts the lists of a list heap.
    fn lap<K: Distance, Q: Queue<K> + Clone + Send + Sync>(
        &self,
        heap: Kind,
        listing: Option<&mut dyn Write>,
        searcher: FlatSearcher<K, Q>,
        lists: impl Fn(&Q) -> Option<usize> + Sync,
    ) -> Result<(Vec<Answer<K>>, Timing)> {
        let (mut answers, mut time, mut peak) = (Vec::new(), Duration::ZERO, None);
        if let Some(out) = listing {
            self.list(searcher, out)?;
            return Ok((answers, Timing::new(heap, time, peak)));
        }
        let bar = progress::steps(&heap.name(), self.jobs.len());
        let searches = searcher.par_map(&self.jobs, |searcher, job| {
            let (start, mut peak) = (Instant::now(), None);
            self.run(job, searcher, |queue| peak = peak.max(lists(queue)))?;
            let time = start.elapsed();
            bar.inc(1);
            Ok((time, peak, self.answers(job, searcher.paths())))
        });
        for search in searches {
            let (own_time, own_peak, own) = search.map_err(|error| self.explain(error))?;
            (time, peak) = (time + own_time, peak.max(own_peak));
            answers.extend(own);
        }
        Ok((answers, Timing::new(heap, time, peak)))
    }

    /// Searches, and shows `watch` the queue at each step that goes through it.
    fn run<K: Distance, Q: Queue<K>>(
        &self,
        job: &Job,
        searcher: &mut FlatSearcher<K, Q>,
        mut watch: impl FnMut(&Q),
    ) -> Result<(), SearchError<NodeIndex>> {
        watch(searcher.start([job.source])?.queue());
        // If no heap was named, the library may settle nodes in any order, which allows Δ-stepping.
        if self.args.heap.is_none() && job.targets.is_empty() {
            searcher.settle_all()?;
        } else if self.args.heap.is_none() {
            for &target in &job.targets {
                searcher.settle_to(target)?;
            }
        } else {
            let mut pending = job.targets.iter().peekable();
            while (job.targets.is_empty() || pending.peek().is_some())
                && searcher.settle_until(|_| true)?.is_some()
            {
                watch(searcher.queue());
                let is_settled = |target: &&NodeIndex| searcher.paths().contains_key(target);
                while pending.next_if(is_settled).is_some() {}
            }
        }
        Ok(())
    }

    /// One answer for each target, or one for all nodes.
    fn answers<K: Distance>(
        &self,
        job: &Job,
        paths: &ShortestPaths<NodeIndex, K>,
    ) -> Vec<Answer<K>> {
        let id = |node| self.id(node);
        if job.targets.is_empty() {
            return vec![Answer::ToAll {
                source: id(job.source),
                reached: paths.len(),
                checksum: K::checksum(paths.values()),
            }];
        }
        let ids = |path: Vec<NodeIndex>| path.into_iter().map(id).collect();
        let to_target = |&target| Answer::ToTarget {
            source: id(job.source),
            target: id(target),
            distance: paths.distance(target),
            path: paths.path_to(target).map(ids),
        };
        job.targets.iter().map(to_target).collect()
    }

    /// Writes every node's distance and predecessor as CSV, with one source's in memory at a time.
    fn list<K: Distance, Q: Queue<K>>(
        &self,
        mut searcher: FlatSearcher<K, Q>,
        out: &mut dyn Write,
    ) -> Result<()> {
        // By the options, so that the columns do not depend on what a file of sources holds.
        let has_source = self.args.sources.is_some() || self.args.source.len() > 1;
        let first_cell = |text: &str| {
            if has_source {
                format!("{text},")
            } else {
                String::new()
            }
        };
        // The header waits for the first rows, so that a search that fails prints nothing.
        let mut header = first_cell("source") + "node,distance,predecessor\n";
        for job in &self.jobs {
            let searched = self.run(job, &mut searcher, |_| ());
            searched.map_err(|error| self.explain(error))?;
            write!(out, "{}", std::mem::take(&mut header))?;
            let (paths, source) = (
                searcher.paths(),
                first_cell(&self.id(job.source).to_string()),
            );
            for node in (0..self.ids.len()).map(NodeIndex::new) {
                write!(out, "{source}{},", self.id(node))?;
                match (paths.distance(node), paths.predecessor(node)) {
                    (Some(distance), Some(from)) => writeln!(out, "{distance},{}", self.id(from))?,
                    (Some(distance), None) => writeln!(out, "{distance},")?,
                    (None, _) => writeln!(out, ",")?,
                }
            }
        }
        Ok(write!(out, "{header}")?)
    }

    /// The id that `node` has in the file.
    fn id(&self, node: NodeIndex) -> u32 {
        let id = self.ids.id(node.index());
        id.expect("the graph has the file's nodes")
    }

    /// Words `error` in the file's ids.
    pub(super) fn explain(&self, error: SearchError<NodeIndex>) -> anyhow::Error {
        let name = input::name(&self.args.graph);
        match error {
            SearchError::InvalidCost { from, to } => anyhow!(
                "{name}: the arc from {} to {} has a negative weight, which Dijkstra's search cannot take",
                self.id(from),
                self.id(to)
            ),
            SearchError::Overflow(node) => {
                let node = self.id(node);
                anyhow!("{name}: the distance to node {node} overflows 64 bits")
            }
            other => anyhow!("{name}: {other}"),
        }
    }
}
