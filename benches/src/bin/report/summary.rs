//! The rows of the README's headline, and the summary that opens the benchmark page.

use itertools::Itertools;

use crate::results::{Entry, Results};
use crate::tables::{ratio, table};

/// What a reader holds, what to change, the work that was measured, and the selectors of its rows.
const HEADLINE: &[[&str; 4]] = &[
    [
        "std's `sort`",
        "[call `adaptive_sort`](docs/sorting.md)",
        "a million events, 5% of them late",
        "sorting/16 bytes, 1M: 5% up",
    ],
    [
        "tokio-util's `DelayQueue`",
        "[one import](docs/migration.md#from-tokio-utils-delayqueue), to `listheap_tokio::DelayQueue`",
        "2,000 timeouts, most postponed or cancelled",
        "delay/2k timers, most postponed or cancelled",
    ],
    [
        "`priority-queue`",
        "[one import](docs/keyed.md), to `compat::PriorityQueue`",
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
        "[make a `FlatGraph`](docs/searches.md) once, and search that by Δ-stepping",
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
        "keyed/ | keyed-types/ | keyed-counters/",
    ),
    (
        "`DoublePriorityQueue`, against priority-queue",
        "keyed-double/",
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
    ("sorting a slice, against std's stable sort", "sorting/"),
    ("bare `u64`", "u64/"),
    ("bare `u64`, in 25 patterns chosen to be hard", "hard/"),
];

fn usual_speed_ups(entries: &[Entry<'_>]) -> Vec<f64> {
    let speed_ups = entries.iter().filter_map(Entry::usual);
    speed_ups.map(|speed_up| speed_up.ratio).collect()
}

/// The rows of the headline that were measured, each with its gain.
fn gains(results: &Results) -> impl Iterator<Item = ([&'static str; 4], f64)> {
    let gain =
        |row: [&'static str; 4]| Some((row, mean(&usual_speed_ups(&results.select(row[3])))?));
    HEADLINE.iter().copied().filter_map(gain)
}

pub(crate) fn headline(results: &Results) -> String {
    let row = |([held, change, work, _], gain): ([&str; 4], f64)| {
        vec![held.into(), change.into(), work.into(), ratio(gain)]
    };
    let header = ["if you use", "change", "measured on", "speed-up"];
    table(header, gains(results).map(row)).replace("--:|--:|--:|", "---|---|--:|")
}

/// For each drop-in replacement, the range of its speed-ups in other people's programs.
pub(crate) fn real_programs(results: &Results) -> String {
    let row = |(drop_in, selector): (&str, &str)| {
        let speed_ups = usual_speed_ups(&results.select(selector));
        let (least, most) = speed_ups.into_iter().minmax().into_option()?;
        Some(vec![
            drop_in.to_owned(),
            format!("{} to {}", ratio(least), ratio(most)),
        ])
    };
    let drop_ins = [
        ("`compat::BinaryHeap`", "programs/"),
        ("`compat::PriorityQueue`", "on PriorityQueue/"),
        ("`compat::DoublePriorityQueue`", "on DoublePriorityQueue/"),
        ("`DelayQueue`", "on DelayQueue/"),
    ];
    table(
        ["replacement", "speed-up of the whole program"],
        drop_ins.into_iter().filter_map(row),
    )
}

/// The headline's gains, each under the work that was measured.
pub(crate) fn bars(results: &Results) -> Vec<(&'static str, f64)> {
    gains(results).map(|(row, gain)| (row[2], gain)).collect()
}

/// For each kind of use: the mean speed-up over the usual choice and its range, then the mean over the
/// fastest peer and the row in which that is least.
pub(crate) fn ranges(results: &Results) -> String {
    let row = |(kind, selectors): (&str, &str)| {
        let entries = results.select(selectors);
        let usual = usual_speed_ups(&entries);
        let (least, most) = usual.iter().copied().minmax().into_option()?;
        let over_fastest =
            |entry: &Entry<'_>| Some((entry.fastest()?.ratio, entry.name.to_owned()));
        let (fastest, names): (Vec<_>, Vec<_>) = entries.iter().filter_map(over_fastest).unzip();
        let worst = fastest.iter().position_min_by(|a, b| a.total_cmp(b))?;
        Some(vec![
            kind.to_owned(),
            ratio(mean(&usual)?),
            format!("{} to {}", ratio(least), ratio(most)),
            ratio(mean(&fastest)?),
            format!("{} on {}", ratio(fastest[worst]), names[worst]),
        ])
    };
    let header = [
        "use",
        "mean speed-up over the usual choice",
        "its range",
        "mean speed-up over the fastest peer",
        "its worst case",
    ];
    table(header, USES.iter().copied().filter_map(row)).replace("--:|\n", "---|\n")
}

/// The geometric mean.
fn mean(ratios: &[f64]) -> Option<f64> {
    let logs = ratios.iter().map(|ratio| ratio.ln());
    (!ratios.is_empty()).then(|| (logs.sum::<f64>() / ratios.len() as f64).exp())
}
