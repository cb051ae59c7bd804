//! `--distances`: every node's distance and predecessor, as CSV.

use std::io::{self, Write};

use anyhow::Result;
use listheap_algos::petgraph::graph::NodeIndex;
use listheap_algos::{FlatGraph, Queue, SearchError, Searcher, ShortestPaths};
use listheap_dimacs::NodeIds;

use super::distance::Distance;
use super::search::{Job, OnSearcher, Order, file_id};

/// Searches from one source at a time, so that only one's rows are ever in memory.
pub(super) struct Listing<'a, W> {
    pub(super) jobs: &'a [Job],
    pub(super) ids: NodeIds,
    pub(super) order: Order,
    pub(super) has_source_column: bool,
    pub(super) explain: &'a dyn Fn(SearchError<NodeIndex>) -> anyhow::Error,
    pub(super) out: &'a mut W,
}

impl<K: Distance, W: Write> OnSearcher<K> for Listing<'_, W> {
    type Output = Result<()>;

    fn run<Q: Queue<K>>(
        mut self,
        mut searcher: Searcher<&FlatGraph<NodeIndex, K>, Q>,
        _: impl Fn(&Q) -> Option<usize>,
    ) -> Result<()> {
        if self.jobs.is_empty() {
            self.write_header()?;
        }
        for (done, job) in self.jobs.iter().enumerate() {
            (job.run(&mut searcher, self.order, |_| ())).map_err(self.explain)?;
            // Not sooner, so that a search that fails prints nothing.
            if done == 0 {
                self.write_header()?;
            }
            self.write_rows(job.source, searcher.paths())?;
        }
        Ok(())
    }
}

impl<W: Write> Listing<'_, W> {
    fn write_header(&mut self) -> io::Result<()> {
        let source = if self.has_source_column {
            "source,"
        } else {
            ""
        };
        writeln!(self.out, "{source}node,distance,predecessor")
    }

    fn write_rows<K: Distance>(
        &mut self,
        source: NodeIndex,
        paths: &ShortestPaths<NodeIndex, K>,
    ) -> io::Result<()> {
        let (out, id) = (&mut *self.out, |node| file_id(self.ids, node));
        for node in (0..self.ids.len()).map(NodeIndex::new) {
            if self.has_source_column {
                write!(out, "{},", id(source))?;
            }
            write!(out, "{},", id(node))?;
            match (paths.distance(node), paths.predecessor(node)) {
                (Some(distance), Some(before)) => writeln!(out, "{distance},{}", id(before))?,
                (Some(distance), None) => writeln!(out, "{distance},")?,
                (None, _) => writeln!(out, ",")?,
            }
        }
        Ok(())
    }
}
