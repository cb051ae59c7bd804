//! The rows of the README's headline, and the summary that opens the benchmark page.

use crate::results::{Entry, Results};
use crate::tables::{ratio, table};

/// What a reader holds, what to change, the work that was measured, and the selectors of its rows.
const HEADLINE: &[[&str; 4]] = &[
    [
        "tokio-util's `DelayQueue`",
        "[one import](docs/migration.md#from-tokio-utils-delayqueue), to `listheap_tokio::DelayQueue`",
        "2,000 timeouts, most postponed or cancelled",
        "delay/2k timers, most postponed or cancelled",
    ],
    [
        "`priority-queue`",
        "[one import](docs/migration.md#from-priority-queue), to `compat::PriorityQueue`",
        "2,000 items with integer priorities",
        "keyed/2k items, half pop: SipHash",
    ],
    [
        "a struct in std's heap",
        "[state its priority](docs/migration.md#further-with-arraylistheap), and take `ArrayListHeap`",
        "a simulation of 10,000 events",
        "ranked/40 bytes: hold 10k",
    ],
    [
        "petgraph's `dijkstra`",
        "[make a `FlatGraph`](docs/searches.md) once, and search that",
        "New York's roads, to all nodes",
        "dijkstra/`FlatGraph`: New York, `u32`",
    ],
    [
        "logs that are out of order",
        "[`listheap sort`](docs/command.md#sort), which reads most forms of time",
        "250 MB of log, against coreutils' sort",
        "logs/sort",
    ],
    [
        "anything in std's heap",
        "[one import](docs/migration.md#from-binaryheap), to `compat::BinaryHeap`",
        "four published crates, on average",
        "programs/",
    ],
];

/// A kind of use, and the selectors of all its rows.
const USES: &[(&str, &str)] = &[
    ("a key and a payload, with ranks", "ranked/ | items/"),
    ("with ranks that are mostly equal, or skewed", "weak/"),
    ("with only `Ord`", "ord/"),
    ("2 to 32 interleaved sequences", "interleaved/"),
    ("late events through a window", "window/"),
    ("small and short-lived heaps", "small/"),
    (
        "uses that suit std's heap, on `compat::BinaryHeap`",
        "surprises/",
    ),
    ("other people's programs, heap swapped", "programs/"),
    (
        "`PriorityQueue`, against priority-queue",
        "keyed/ | keyed-types/",
    ),
    ("timers with handles", "timers/"),
    ("`DelayQueue`, against tokio-util", "delay/"),
    ("shortest paths to all nodes, against petgraph", "dijkstra/"),
    (
        "the same search on `ArrayListHeap`, against std's heap",
        "flat/",
    ),
    ("decrease-key, against orx-priority-queue", "decrease-key/"),
    (
        "a single call with a near goal, or on a tiny graph",
        "near/",
    ),
    ("A* on a 1000² grid", "astar/"),
    ("grids and puzzles, against `pathfinding`", "implicit/"),
    ("merging 4 to 1,024 sources, against itertools", "merge/"),
    ("bare `u64`", "u64/"),
    ("bare `u64`, in 25 patterns chosen to be hard", "hard/"),
];

fn usual_leads(entries: &[Entry<'_>]) -> Vec<f64> {
    let leads = entries.iter().filter_map(Entry::usual);
    leads.map(|lead| lead.ratio).collect()
}

/// The rows of the headline that were measured, each with its gain.
fn gains(results: &Results) -> impl Iterator<Item = ([&'static str; 4], f64)> {
    let gain = |row: [&'static str; 4]| Some((row, mean(&usual_leads(&results.select(row[3])))?));
    HEADLINE.iter().copied().filter_map(gain)
}

pub(crate) fn headline(results: &Results) -> String {
    let row = |([held, change, work, _], gain): ([&str; 4], f64)| {
        vec![held.into(), change.into(), work.into(), ratio(gain)]
    };
    let header = ["you hold", "change", "measured on", "gain"];
    table(header, gains(results).map(row)).replace("--:|--:|--:|", "---|---|--:|")
}

/// The headline's gains, each under the work that was measured.
pub(crate) fn bars(results: &Results) -> Vec<(&'static str, f64)> {
    gains(results).map(|(row, gain)| (row[2], gain)).collect()
}

/// For each kind of use, the geometric mean of its leads, their range, and the row with the least.
pub(crate) fn ranges(results: &Results) -> String {
    let row = |(kind, selectors): (&str, &str)| {
        let entries = results.select(selectors);
        let fastest = || {
            let lead = |entry: &Entry<'_>| Some((entry.fastest()?.ratio, entry.name.to_owned()));
            entries.iter().filter_map(lead)
        };
        Some(vec![
            kind.to_owned(),
            range(usual_leads(&entries))?,
            range(fastest().map(|(ratio, _)| ratio).collect())?,
            fastest().min_by(|a, b| a.0.total_cmp(&b.0))?.1,
        ])
    };
    let header = [
        "mean lead (range)",
        "over the usual choice",
        "over the fastest peer",
        "its worst row",
    ];
    table(header, USES.iter().copied().filter_map(row)).replace("--:|\n", "---|\n")
}

/// The geometric mean.
fn mean(ratios: &[f64]) -> Option<f64> {
    let logs = ratios.iter().map(|ratio| ratio.ln());
    (!ratios.is_empty()).then(|| (logs.sum::<f64>() / ratios.len() as f64).exp())
}

fn range(mut ratios: Vec<f64>) -> Option<String> {
    ratios.sort_by(f64::total_cmp);
    let [mean, least, most] = [mean(&ratios)?, *ratios.first()?, *ratios.last()?].map(ratio);
    Some(format!("{mean} ({least} to {most})"))
}
