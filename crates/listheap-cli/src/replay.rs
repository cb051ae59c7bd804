//! `listheap replay`: runs a priority-queue trace on one heap, or races them all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use listheap_core::{
    AddressableHeap, ArrayListHeap, EncListHeap, Heap, LazyListHeap, RunsListHeap,
};
use listheap_dimacs::{Error, ReplayItem, ReplayReport, Trace};
use serde::Serialize;

use crate::dimacs_input::{self, LineLimit};
use crate::heaps::{self, Choice, Kind, Timing};
use crate::{input, progress, terminal};

/// Replay a priority-queue trace of the 5th DIMACS Challenge
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The trace, plain or gzipped; `-` is standard input
    trace: PathBuf,

    /// The heap to run it on
    #[arg(long, value_enum, default_value_t = Choice::Enc)]
    heap: Choice,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    line_limit: LineLimit,
}

#[derive(Serialize)]
struct Summary {
    operations: usize,
    inserts: u64,
    key_changes: u64,
    raised_keys: u64,
    deletes: u64,
    empty_queries: u64,
    peak_len: usize,
    final_len: usize,
    /// In hexadecimal, because many JSON readers would round a 64-bit number.
    checksum: String,
    results: Vec<Timing>,
}

pub(crate) fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let options = args.line_limit.options();
    let trace = dimacs_input::load(&args.trace, |input| Trace::read_with(input, options))?;
    let kinds = args.heap.kinds();
    let laps: Result<_, _> = progress::steps("replaying", kinds.len())
        .wrap_iter(kinds.iter())
        .map(|&heap| lap(heap, &trace))
        .collect();
    let laps = laps.map_err(|error| dimacs_input::explain(&args.trace, &error))?;
    let (report, results) = heaps::agreed(laps, ReplayReport::eq)?;
    if report.empty_queries > 0 {
        let (name, count) = (input::name(&args.trace), report.empty_queries);
        terminal::report(
            "warning",
            format_args!("{name}: {count} of the dmn and fmn operations found the queue empty"),
        );
    }
    let summary = Summary {
        operations: trace.operations().len(),
        inserts: report.inserts,
        key_changes: report.key_changes,
        raised_keys: report.raised_keys,
        deletes: report.deletes,
        empty_queries: report.empty_queries,
        peak_len: report.peak_len,
        final_len: report.final_len,
        checksum: format!("{:016x}", report.checksum),
        results,
    };
    if args.json {
        // Through a string, so that a closed pipe arrives as an `io::Error`.
        writeln!(out, "{}", serde_json::to_string(&summary)?)?;
    } else {
        print(&summary, out)?;
    }
    Ok(())
}

/// Replays the trace twice. The first run counts lists and warms the caches, and the second is timed.
fn lap(heap: Kind, trace: &Trace) -> Result<(ReplayReport, Timing), Error> {
    let (peak_lists, replay) = match heap {
        Kind::Array => without_handles(trace, |heap: &ArrayListHeap<_>| Some(heap.list_count())),
        Kind::Enc => with_handles(trace, EncListHeap::<_>::list_count),
        Kind::Runs => with_handles(trace, RunsListHeap::<_>::list_count),
        Kind::Lazy => with_handles(trace, LazyListHeap::<_>::list_count),
        Kind::Binary => without_handles(trace, |_: &BinaryHeap<Reverse<_>>| None),
    }?;
    let start = Instant::now();
    Ok((
        replay(trace)?,
        Timing::new(heap, start.elapsed(), peak_lists),
    ))
}

/// The peak number of lists in a first run, and the function that makes the second.
type FirstRun = (Option<usize>, fn(&Trace) -> Result<ReplayReport, Error>);

fn with_handles<H>(trace: &Trace, lists: fn(&H) -> usize) -> Result<FirstRun, Error>
where
    H: AddressableHeap<Item = ReplayItem> + Default,
{
    let mut peak = 0;
    trace.replay_with(&mut H::default(), |heap, _| peak = peak.max(lists(heap)))?;
    Ok((Some(peak), |trace| trace.replay(&mut H::default())))
}

fn without_handles<H>(trace: &Trace, lists: fn(&H) -> Option<usize>) -> Result<FirstRun, Error>
where
    H: Heap<Item = ReplayItem> + Default,
{
    let mut peak = lists(&H::default());
    trace.replay_lazy_with(&mut H::default(), |heap, _| peak = peak.max(lists(heap)))?;
    Ok((peak, |trace| trace.replay_lazy(&mut H::default())))
}

fn print(summary: &Summary, out: &mut impl Write) -> io::Result<()> {
    let (key_changes, raised_keys) = (summary.key_changes, summary.raised_keys);
    writeln!(out, "operations   {}", summary.operations)?;
    writeln!(out, "inserts      {}", summary.inserts)?;
    writeln!(out, "key changes  {key_changes} ({raised_keys} raised)")?;
    writeln!(out, "deletes      {}", summary.deletes)?;
    writeln!(out, "peak size    {}", summary.peak_len)?;
    writeln!(out, "final size   {}", summary.final_len)?;
    writeln!(out, "checksum     {}", summary.checksum)?;
    heaps::write_timings(out, &summary.results)
}
