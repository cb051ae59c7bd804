//! `listheap dijkstra`: shortest paths in a DIMACS graph, on one heap or on all.

mod distance;
mod listing;
mod report;
mod search;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use listheap_algos::petgraph::graph::{DiGraph, NodeIndex};
use listheap_algos::{FlatGraph, SearchError};
use listheap_dimacs::NodeIds;

use crate::dimacs_input::{self, LoadedGraph, ReadFlags, WeightedGraph};
use crate::heaps::{self, Choice, Kind};
use crate::{input, terminal};
use distance::Distance;
use listing::Listing;
use report::Report;
use search::{Answer, Job, Lap, Order};

/// Find shortest paths in a DIMACS graph
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The graph (.gr, .col or PACE), plain or gzipped; `-` is standard input
    graph: PathBuf,

    /// A node to search from; may be repeated [default: 1]
    #[arg(long, value_name = "ID")]
    source: Vec<u32>,

    /// A file of nodes to search from
    #[arg(long, value_name = "FILE.ss")]
    sources: Option<PathBuf>,

    /// A node to print the path to, from each source; may be repeated
    #[arg(long, value_name = "ID")]
    target: Vec<u32>,

    /// A file of pairs of source and target
    #[arg(long, value_name = "FILE.p2p", conflicts_with_all = ["source", "sources", "target"])]
    queries: Option<PathBuf>,

    /// List each node's distance and predecessor, as CSV
    #[arg(long, conflicts_with_all = ["target", "queries", "json"])]
    distances: bool,

    /// The heap to search with [default: none, which allows the faster Δ-stepping]
    #[arg(long, value_enum)]
    heap: Option<Choice>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: ReadFlags,
}

pub(crate) fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let job_file = args.queries.as_deref().or(args.sources.as_deref());
    ensure!(
        !(input::is_stdin(&args.graph) && job_file.is_some_and(input::is_stdin)),
        "only one file can be standard input"
    );
    let loaded = dimacs_input::load_graph(&args.graph, &args.reading)?;
    let task = Task {
        args,
        jobs: jobs(args, &loaded)?,
        ids: loaded.ids,
        arcs: loaded.arcs,
    };
    match loaded.graph {
        WeightedGraph::Integer(graph) if fits_u32(&graph) => {
            task.run(graph, |cost| cost as u32, out)
        }
        WeightedGraph::Integer(graph) => task.run(graph, |cost| cost, out),
        WeightedGraph::Float(graph) => task.run(graph, |cost| cost, out),
    }
}

/// Whether no path can outgrow `u32`, which halves the memory that a search moves.
fn fits_u32(graph: &DiGraph<(), i64>) -> bool {
    let add = |sum: u32, &cost: &i64| sum.checked_add(cost.try_into().ok()?);
    graph.edge_weights().try_fold(0, add).is_some()
}

fn jobs(args: &Args, graph: &LoadedGraph) -> Result<Vec<Job>> {
    let ids = graph.ids;
    let node = |role: &str, id: u32| {
        let name = input::name(&args.graph);
        (ids.node(id)).ok_or_else(|| anyhow!("{role} {id} is not in {name}, which has {ids}"))
    };
    let job = |source: u32, targets: &[u32]| {
        Ok(Job {
            source: node("source", source)?,
            targets: targets
                .iter()
                .map(|&target| node("target", target))
                .collect::<Result<_>>()?,
        })
    };
    if let Some(path) = &args.queries {
        let queries = dimacs_input::load_queries(path, &args.reading, ids)?.into_iter();
        return queries
            .map(|query| job(query.source, &[query.target]))
            .collect();
    }
    let mut sources = args.source.clone();
    if let Some(path) = &args.sources {
        let listed = dimacs_input::load_sources(path, &args.reading, ids)?;
        sources.extend(listed.iter().map(|source| source.id));
    } else if sources.is_empty() {
        sources.push(1);
        if let Some(named) = graph.source.filter(|&named| named != 1) {
            let hint =
                format_args!("searching from 1; for the file's own source, pass --source {named}");
            terminal::report("note", hint);
        } else if graph.source.is_none() && ids.node(0).is_some() {
            let hint = "searching from 1, the second node; for the first, pass --source 0";
            terminal::report("note", hint);
        }
    }
    sources
        .into_iter()
        .map(|source| job(source, &args.target))
        .collect()
}

/// All that the command needs but the graph, whose type depends on its weights.
struct Task<'a> {
    args: &'a Args,
    jobs: Vec<Job>,
    ids: NodeIds,
    arcs: usize,
}

impl Task<'_> {
    fn run<W: Copy, K: Distance>(
        &self,
        graph: DiGraph<(), W>,
        cost: impl Fn(W) -> K,
        out: &mut impl Write,
    ) -> Result<()> {
        let flat = FlatGraph::new(&graph, |arc| cost(*arc.weight()));
        let flat = flat.map_err(|error| self.explain(error))?;
        drop(graph);
        if self.args.distances {
            return self.list(&flat, out);
        }
        let report = self.report(&flat)?;
        if self.args.json {
            writeln!(out, "{}", serde_json::to_string(&report)?)?;
        } else {
            report.write(out)?;
        }
        Ok(())
    }

    fn heaps(&self) -> &'static [Kind] {
        self.args.heap.unwrap_or(Choice::Array).kinds()
    }

    fn order(&self) -> Order {
        match self.args.heap {
            Some(_) => Order::ByHeap,
            None => Order::Any,
        }
    }

    fn report<K: Distance>(&self, graph: &FlatGraph<NodeIndex, K>) -> Result<Report<K>> {
        let (jobs, ids) = (&self.jobs, self.ids);
        let lap = |&heap| {
            search::on_heap(
                graph,
                heap,
                Lap {
                    heap,
                    jobs,
                    ids,
                    order: self.order(),
                },
            )
        };
        let laps: Result<_, _> = self.heaps().iter().map(lap).collect();
        let agree = |a: &Vec<_>, b: &Vec<_>| a.iter().zip(b).all(|(a, b)| Answer::agree(a, b));
        let (results, heaps) = heaps::agreed(laps.map_err(|error| self.explain(error))?, agree)?;
        Ok(Report {
            nodes: self.ids.len(),
            arcs: self.arcs,
            results,
            heaps: if self.args.heap == Some(Choice::All) {
                heaps
            } else {
                Vec::new()
            },
        })
    }

    fn list<K: Distance>(
        &self,
        graph: &FlatGraph<NodeIndex, K>,
        out: &mut impl Write,
    ) -> Result<()> {
        if self.args.heap == Some(Choice::All) {
            // For its check that the heaps agree.
            self.report(graph)?;
        }
        let listing = Listing {
            jobs: &self.jobs,
            ids: self.ids,
            order: self.order(),
            // By the options, so that the columns do not depend on what a file of sources holds.
            has_source_column: self.args.sources.is_some() || self.args.source.len() > 1,
            explain: &|error| self.explain(error),
            out,
        };
        search::on_heap(graph, self.heaps()[0], listing)
    }

    /// Words `error` in the file's ids.
    fn explain(&self, error: SearchError<NodeIndex>) -> anyhow::Error {
        let (name, id) = (input::name(&self.args.graph), |node| {
            search::file_id(self.ids, node)
        });
        match error {
            SearchError::InvalidCost { from, to } => {
                let (from, to) = (id(from), id(to));
                anyhow!(
                    "{name}: the arc from {from} to {to} has a negative weight, which Dijkstra's search cannot take"
                )
            }
            SearchError::Overflow(node) => {
                anyhow!(
                    "{name}: the distance to node {} overflows 64 bits",
                    id(node)
                )
            }
            other => anyhow!("{name}: {other}"),
        }
    }
}
