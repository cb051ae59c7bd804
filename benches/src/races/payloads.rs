//! Items with a payload, with ranks and without.

use crate::items::{Event40, Event80, OnlyOrd, Pair, Scored32, Scored64, Tied};
use crate::keys::Shape::{self, *};
use crate::peers::{Peers, against_all, against_std, race};
use crate::queues::{Dary, Fifo};
use crate::race::{Contender, Role, Row, Setup, Track};
use crate::workload::{Hold, Sort, Window, Workload};

const M: usize = 1_000_000;

/// The timed steps of a hold.
const STEPS: usize = 500_000;

/// A row's name, and its targets with 16 and 40-byte items: with ranks, then with only `Ord`.
type Aims = (&'static str, [f64; 4]);

const HOLDS: [(Aims, Shape, usize); 5] = [
    (("hold 100", [1.3, 1.3, 1.4, 1.2]), Exponential, 100),
    (("hold 1k", [2.0, 2.0, 1.3, 0.9]), Exponential, 1000),
    (("hold 10k", [2.5, 2.5, 1.3, 0.9]), Exponential, 10_000),
    (("hold 500k", [2.0, 1.5, 1.0, 0.7]), Exponential, M / 2),
    (
        ("hold 500k, 8 timeouts", [2.0, 2.0, 1.5, 1.2]),
        Timeouts,
        M / 2,
    ),
];

const SORTS: [(Aims, Shape); 2] = [
    (("sort 1M random", [2.5, 2.0, 1.2, 0.9]), Random),
    (
        ("sort 1M, jitter of 100", [2.5, 2.0, 1.2, 1.4]),
        Jitter(100),
    ),
];

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    column::<Pair>("ranked", "16 bytes", 0, setup, track);
    column::<Event40>("ranked", "40 bytes", 1, setup, track);
    column::<OnlyOrd<Pair>>("ord", "16 bytes", 2, setup, track);
    column::<OnlyOrd<Event40>>("ord", "40 bytes", 3, setup, track);
    other_items(setup, track);
    weak_ranks(setup, track);
    sizes(setup, track);
}

fn column<T: Peers>(table: &str, item: &str, aim: usize, setup: &Setup, track: &mut dyn Track) {
    let row = |(name, aims): Aims| Row::new(table, format!("{item}: {name}")).target(aims[aim]);
    for (aims, delays, size) in HOLDS {
        let size = if size > 1000 { setup.size(size) } else { size };
        race(track, row(aims), against_all::<T>, || {
            Hold::new(delays, size, setup.size(STEPS), setup.seed)
        });
    }
    for (aims, shape) in SORTS {
        race(track, row(aims), against_all::<T>, || {
            Sort::all(shape.keys(setup.size(M), setup.seed))
        });
    }
}

/// The peers number the events themselves.
fn fifo(workload: &impl Workload) -> Vec<Contender<'_>> {
    let mut contenders = against_all::<Event40>(workload);
    contenders[0] = workload.contender::<Event40, Fifo>(Role::Subject);
    contenders
}

fn other_items(setup: &Setup, track: &mut dyn Track) {
    macro_rules! rows {
        ($($item:literal: $field:expr,)*) => {$(
            let row = |name| Row::new("items", format!("{name}: {}", $item)).target(1.0);
            race(track, row("hold 10k"), $field, || {
                Hold::new(Exponential, setup.size(10_000), setup.size(STEPS / 2), setup.seed)
            });
            race(track, row("sort 250k random"), $field, || {
                Sort::all(Random.keys(setup.size(M / 4), setup.seed))
            });
        )*};
    }
    rows! {
        "`(f32, u32)`": against_all::<Scored32>,
        "an `f64` and an id": against_all::<Scored64>,
        "an 80-byte event": against_all::<Event80>,
        "`String`": against_all::<String>,
        "`FifoArrayListHeap`, 32 bytes": fifo,
    }
}

/// The heaps that take only a key cannot order these items. The aim is to beat std.
fn by_comparison(workload: &impl Workload) -> Vec<Contender<'_>> {
    let mut contenders = against_std::<Tied>(workload);
    contenders.push(workload.contender::<Tied, Dary<Tied>>(Role::Peer));
    contenders
}

fn weak_ranks(setup: &Setup, track: &mut dyn Track) {
    for (ranks, shape) in [
        ("all equal", Few(1)),
        ("five values", Few(5)),
        ("a few at `u64::MAX`", Outliers),
        ("over every power of two", Magnitudes),
        ("two clusters far apart", Clusters),
    ] {
        let row = |name| Row::new("weak", format!("{name}: {ranks}")).target(1.0);
        let keys = || shape.keys(setup.size(M / 4), setup.seed);
        race(track, row("sort 250k"), by_comparison, || Sort::all(keys()));
        race(track, row("sorts of 2,000"), by_comparison, || {
            Sort(keys(), 2000)
        });
        race(track, row("window of 10k"), by_comparison, || {
            Window(keys(), setup.size(10_000))
        });
    }
}

/// The rows of the chart of time against size.
fn sizes(setup: &Setup, track: &mut dyn Track) {
    let count = setup.size(M / 2);
    for size in (1..=6).map(|power| 10usize.pow(power)) {
        if size <= setup.size(M) {
            race(track, Row::new("size", size), against_all::<Pair>, || {
                Sort(Random.keys(size.max(count), setup.seed), size)
            });
        }
    }
}
