//! `listheap dijkstra`: shortest paths in a DIMACS graph, on one heap or on all.

mod distance;
mod report;
mod search;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use listheap_algos::FlatGraph;
use listheap_algos::petgraph::graph::DiGraph;
use listheap_dimacs::{AnyGraphFile, GraphFile, NodeIds, Query, Source, Weight};

use crate::dimacs_input::{self, ReadFlags, load_records};
use crate::heaps::{self, Choice};
use crate::{input, terminal};
use distance::Distance;
use report::{Answer, Report};
use search::{Job, Task};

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
    let options = args.reading.options();
    match dimacs_input::load(&args.graph, |input| AnyGraphFile::read_with(input, options))? {
        AnyGraphFile::Integer(file) => match prepare(args, file)? {
            (task, graph) if fits_u32(&graph) => answer(&task, graph, |cost| cost as u32, out),
            (task, graph) => answer(&task, graph, |cost| cost, out),
        },
        AnyGraphFile::Float(file) => {
            let (task, graph) = prepare(args, file)?;
            answer(&task, graph, |cost| cost, out)
        }
    }
}

/// Works out the searches, and builds the graph. An undirected edge becomes an arc each way.
fn prepare<W: Weight>(args: &Args, file: GraphFile<W>) -> Result<(Task<'_>, DiGraph<(), W>)> {
    dimacs_input::warn(&args.graph, file.warnings());
    let graph = file.to_directed();
    let graph = graph.map_err(|error| dimacs_input::explain(&args.graph, &error))?;
    let task = Task {
        args,
        jobs: jobs(args, file.ids(), file.source())?,
        ids: file.ids(),
        arcs: file.edges().len(),
    };
    Ok((task, graph))
}

/// Whether no path can outgrow `u32`, which halves the memory that a search moves.
fn fits_u32(graph: &DiGraph<(), i64>) -> bool {
    let add = |sum: u32, &cost: &i64| sum.checked_add(cost.try_into().ok()?);
    graph.edge_weights().try_fold(0, add).is_some()
}

/// `own_source` is the id on an SPLIB `n` line.
fn jobs(args: &Args, ids: NodeIds, own_source: Option<u32>) -> Result<Vec<Job>> {
    let node = |role: &str, id: u32| {
        let name = input::name(&args.graph);
        (ids.node(id)).ok_or_else(|| anyhow!("{role} {id} is not in {name}, which has {ids}"))
    };
    let job = |source: u32, targets: &[u32]| {
        let source = node("source", source)?;
        let targets = Result::from_iter(targets.iter().map(|&target| node("target", target)))?;
        Ok(Job { source, targets })
    };
    if let Some(path) = &args.queries {
        let queries = load_records::<Query>(path, &args.reading, ids)?;
        return Result::from_iter(queries.iter().map(|it| job(it.source, &[it.target])));
    }
    let mut sources = args.source.clone();
    if let Some(path) = &args.sources {
        let listed = load_records::<Source>(path, &args.reading, ids)?;
        sources.extend(listed.iter().map(|source| source.id));
    } else if sources.is_empty() {
        sources.push(1);
        if let Some(named) = own_source.filter(|&named| named != 1) {
            let hint =
                format_args!("searching from 1; for the file's own source, pass --source {named}");
            terminal::report("note", hint);
        } else if own_source.is_none() && ids.node(0).is_some() {
            let hint = "searching from 1, the second node; for the first, pass --source 0";
            terminal::report("note", hint);
        }
    }
    Result::from_iter(sources.iter().map(|&source| job(source, &args.target)))
}

fn answer<W: Copy, K: Distance>(
    task: &Task,
    graph: DiGraph<(), W>,
    cost: impl Fn(W) -> K,
    out: &mut impl Write,
) -> Result<()> {
    let flat = FlatGraph::new(&graph, |arc| cost(*arc.weight()));
    let flat = flat.map_err(|error| task.explain(error))?;
    drop(graph);
    let (args, is_race) = (task.args, task.args.heap == Some(Choice::All));
    let kinds = args.heap.unwrap_or(Choice::Array).kinds();
    let race = || {
        let laps = kinds.iter().map(|&heap| task.search(&flat, heap, None));
        let agree = |a: &Vec<_>, b: &Vec<_>| a.iter().zip(b).all(|(a, b)| Answer::agree(a, b));
        heaps::agreed(Result::from_iter(laps)?, agree)
    };
    if args.distances {
        // For its check that the heaps agree.
        is_race.then(race).transpose()?;
        return task.search(&flat, kinds[0], Some(out)).map(drop);
    }
    let (results, timings) = race()?;
    let report = Report {
        nodes: task.ids.len(),
        arcs: task.arcs,
        results,
        heaps: is_race.then_some(timings),
    };
    match args.json {
        true => Ok(writeln!(out, "{}", serde_json::to_string(&report)?)?),
        false => Ok(report.write(out)?),
    }
}
