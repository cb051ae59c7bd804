//! The rows of the README's headline, and the summary that opens the benchmark page.

use crate::results::{Entry, Results};
use crate::tables::{ratio, table};

/// A row's id, and what the headline calls it.
const HEADLINE: &[(&str, &str)] = &[
    (
        "ranked/40 bytes: hold 10k",
        "a simulation, 10,000 events of 40 bytes",
    ),
    (
        "ranked/16 bytes: sort 1M random",
        "1M random keys with a payload",
    ),
    ("timers/1M timers, mixed", "1M timers, most cancelled"),
    (
        "delay/2k timers, most postponed or cancelled",
        "a DelayQueue of 2,000 timeouts",
    ),
    (
        "keyed/2k items, half pop: SipHash",
        "a PriorityQueue of 2,000 items",
    ),
    (
        "window/ranked: UMTS events, 2,000",
        "reordering a real late stream",
    ),
    (
        "programs/petgraph, spanning tree of New York",
        "petgraph's spanning tree, heap swapped",
    ),
    (
        "dijkstra/`Graph`: New York, `f64`",
        "Dijkstra on New York's roads, f64 costs",
    ),
    (
        "small/16 bytes: a new heap of 60, drained",
        "a short-lived heap of 60",
    ),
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
        "a single call with a near goal, or on a tiny graph",
        "near/",
    ),
    ("A* on a 1000² grid", "astar/"),
    ("grids and puzzles, against `pathfinding`", "implicit/"),
    ("merging 4 to 1,024 sources, against itertools", "merge/"),
    ("bare `u64`", "u64/"),
    ("bare `u64`, in 25 patterns chosen to be hard", "hard/"),
];

pub(crate) fn headline(results: &Results) -> Vec<Entry<'_>> {
    let entry = |(id, name)| {
        Some(Entry {
            name,
            ..*results.select(id).first()?
        })
    };
    HEADLINE.iter().copied().filter_map(entry).collect()
}

/// For each kind of use, the geometric mean of its leads, and their range.
pub(crate) fn ranges(results: &Results) -> String {
    let row = |(kind, selectors): (&str, &str)| {
        let entries = results.select(selectors);
        let usual = entries
            .iter()
            .filter_map(|entry| Some(entry.usual()?.ratio));
        let fastest = entries
            .iter()
            .filter_map(|entry| Some(entry.fastest()?.ratio));
        Some(vec![
            kind.to_owned(),
            range(usual.collect())?,
            range(fastest.collect())?,
        ])
    };
    let header = [
        "mean lead (range)",
        "over the usual choice",
        "over the fastest peer",
    ];
    table(header, USES.iter().copied().filter_map(row))
}

fn range(mut ratios: Vec<f64>) -> Option<String> {
    ratios.sort_by(f64::total_cmp);
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let [mean, least, most] = [mean, *ratios.first()?, *ratios.last()?].map(ratio);
    Some(format!("{mean} ({least} to {most})"))
}
