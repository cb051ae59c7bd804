//! `listheap replay`: runs a priority-queue trace on one heap, or races them all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail};
use clap::ValueEnum;
use listheap_core::{AddressableHeap, ArrayListHeap, EncListHeap, Heap, RunsListHeap};
use listheap_dimacs::{Error, ReplayItem, ReplayReport, Trace};
use serde::Serialize;

use crate::dimacs_input::{self, LineLimit};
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Choice {
    /// ArrayListHeap, by lazy deletion
    Array,
    /// EncListHeap, with handles
    Enc,
    /// RunsListHeap, with handles
    Runs,
    /// The standard library's BinaryHeap, by lazy deletion
    Binary,
    /// Race all four, and check that they agree
    All,
}

struct Contender {
    choice: Choice,
    name: &'static str,
    measure: fn(&Trace) -> Result<Measurement, Error>,
}

const CONTENDERS: [Contender; 4] = [
    Contender {
        choice: Choice::Array,
        name: "array",
        measure: |trace| without_handles(trace, |heap: &ArrayListHeap<_>| Some(heap.list_count())),
    },
    Contender {
        choice: Choice::Enc,
        name: "enc",
        measure: |trace| with_handles(trace, EncListHeap::<_>::list_count),
    },
    Contender {
        choice: Choice::Runs,
        name: "runs",
        measure: |trace| with_handles(trace, RunsListHeap::<_>::list_count),
    },
    Contender {
        choice: Choice::Binary,
        name: "binary",
        measure: |trace| without_handles(trace, |_: &BinaryHeap<Reverse<_>>| None),
    },
];

#[derive(Serialize)]
struct Measurement {
    #[serde(skip)]
    report: ReplayReport,
    seconds: f64,
    peak_lists: Option<usize>,
}

#[derive(Serialize)]
struct HeapResult {
    heap: &'static str,
    #[serde(flatten)]
    measurement: Measurement,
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
    results: Vec<HeapResult>,
}

pub(crate) fn run(args: &Args, out: &mut impl Write) -> Result<()> {
    let trace = dimacs_input::load_trace(&args.trace, &args.line_limit)?;
    let results =
        race(&trace, args.heap).map_err(|error| dimacs_input::explain(&args.trace, &error))?;
    let report = agreed_report(&results)?;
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

fn race(trace: &Trace, choice: Choice) -> Result<Vec<HeapResult>, Error> {
    let chosen: Vec<_> = CONTENDERS
        .iter()
        .filter(|contender| choice == Choice::All || choice == contender.choice)
        .collect();
    progress::steps("replaying", chosen.len())
        .wrap_iter(chosen.into_iter())
        .map(|contender| {
            let measurement = (contender.measure)(trace)?;
            Ok(HeapResult {
                heap: contender.name,
                measurement,
            })
        })
        .collect()
}

// Each heap runs twice. The first run counts lists and warms the caches; the second is timed.

fn with_handles<H>(trace: &Trace, lists: fn(&H) -> usize) -> Result<Measurement, Error>
where
    H: AddressableHeap<Item = ReplayItem> + Default,
{
    let mut peak = 0;
    trace.replay_with(&mut H::default(), |heap, _| peak = peak.max(lists(heap)))?;
    timed(Some(peak), || trace.replay(&mut H::default()))
}

fn without_handles<H>(trace: &Trace, lists: fn(&H) -> Option<usize>) -> Result<Measurement, Error>
where
    H: Heap<Item = ReplayItem> + Default,
{
    let mut peak = lists(&H::default());
    trace.replay_lazy_with(&mut H::default(), |heap, _| peak = peak.max(lists(heap)))?;
    timed(peak, || trace.replay_lazy(&mut H::default()))
}

fn timed(
    peak_lists: Option<usize>,
    replay: impl FnOnce() -> Result<ReplayReport, Error>,
) -> Result<Measurement, Error> {
    let start = Instant::now();
    let report = replay()?;
    let seconds = start.elapsed().as_secs_f64();
    Ok(Measurement {
        report,
        seconds,
        peak_lists,
    })
}

fn agreed_report(results: &[HeapResult]) -> Result<ReplayReport> {
    let first = &results[0];
    let report = first.measurement.report;
    match results
        .iter()
        .find(|other| other.measurement.report != report)
    {
        Some(other) => bail!(
            "the heaps {} and {} gave different answers, which is a bug in listheap",
            first.heap,
            other.heap
        ),
        None => Ok(report),
    }
}

fn print(summary: &Summary, out: &mut impl Write) -> io::Result<()> {
    let Summary {
        key_changes,
        raised_keys,
        ..
    } = summary;
    writeln!(out, "operations   {}", summary.operations)?;
    writeln!(out, "inserts      {}", summary.inserts)?;
    writeln!(out, "key changes  {key_changes} ({raised_keys} raised)")?;
    writeln!(out, "deletes      {}", summary.deletes)?;
    writeln!(out, "peak size    {}", summary.peak_len)?;
    writeln!(out, "final size   {}", summary.final_len)?;
    writeln!(out, "checksum     {}", summary.checksum)?;
    writeln!(out, "\nheap     time (ms)  peak lists")?;
    for HeapResult { heap, measurement } in &summary.results {
        let milliseconds = measurement.seconds * 1e3;
        let lists = measurement
            .peak_lists
            .map_or("-".to_owned(), |peak| peak.to_string());
        writeln!(out, "{heap:<6}{milliseconds:>12.3}{lists:>12}")?;
    }
    if summary.results.len() > 1 {
        writeln!(out, "\nAll {} heaps agree.", summary.results.len())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heap_that_disagrees_is_named() {
        let trace = Trace::read("ins 1\ndmn\n".as_bytes()).unwrap();
        let mut results = race(&trace, Choice::All).unwrap();
        assert!(agreed_report(&results).is_ok());

        results[2].measurement.report.checksum ^= 1;
        let message = agreed_report(&results).unwrap_err().to_string();
        assert!(message.contains("array and runs"), "{message}");
    }
}
