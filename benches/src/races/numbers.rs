//! Bare `u64`s: the usual workloads, and the hardest patterns found.

use crate::keys::Shape::{self, *};
use crate::keys::mirrored;
use crate::peers::{against_all, against_std, race};
use crate::race::{Row, Setup, Track};
use crate::workload::{Collect, Hold, Sort, TopK, Window, Workload};

const M: usize = 1_000_000;

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    usual(setup, track);
    hard_patterns(setup, track);
}

fn usual(setup: &Setup, track: &mut dyn Track) {
    let row = |name, target| Row::new("u64", name).target(target);
    let keys = |shape: Shape| shape.keys(setup.size(M), setup.seed);
    let hold = |delays, size| Hold::new(delays, size, setup.size(M / 2), setup.seed);
    for (name, shape, target) in [
        ("sort 1M decreasing", Decreasing, 3.0),
        ("sort 1M increasing", Increasing, 3.0),
        ("sort 1M, 16 streams", Streams(16), 2.0),
        ("sort 1M, 1% late", Late, 2.0),
        ("sort 1M, jitter of 100", Jitter(100), 2.0),
        ("sort 1M random", Random, 1.5),
    ] {
        race(track, row(name, target), against_all::<u64>, || {
            Sort::all(keys(shape))
        });
    }
    race(
        track,
        row("1% late, window of 100k", 2.0),
        against_all::<u64>,
        || Window(keys(Late), setup.size(100_000)),
    );
    for (name, delays, size, target) in [
        ("hold 1M, 8 timeouts", Timeouts, setup.size(M), 2.0),
        ("hold 1M", Exponential, setup.size(M), 1.3),
        ("hold 1k, 8 timeouts", Timeouts, 1000, 1.5),
        ("hold 1k", Exponential, 1000, 1.0),
        ("hold 32", Exponential, 32, 0.95),
    ] {
        race(track, row(name, target), against_all::<u64>, || {
            hold(delays, size)
        });
    }
    race(
        track,
        row("hold 1k, 8 timeouts, coarse clock", 1.0),
        against_all::<u64>,
        || hold(Timeouts, 1000).on_coarse_clock(),
    );
}

fn hard<W: Workload>(track: &mut dyn Track, name: &str, workload: impl FnOnce() -> W) {
    race(
        track,
        Row::new("hard", name).target(0.5),
        against_std::<u64>,
        workload,
    );
}

/// The patterns on which `ArrayListHeap` comes closest to losing, or loses, to std.
fn hard_patterns(setup: &Setup, track: &mut dyn Track) {
    let count = setup.size(M / 2);
    let keys = |shape: Shape| shape.keys(count, setup.seed);
    for (name, shape, group) in [
        ("new heaps of 4, random", Random, 4),
        ("new heaps of 24, random", Random, 24),
        ("new heaps of 200, random", Random, 200),
        ("new heaps of 1,000, random", Random, 1000),
        ("new heaps of 100, increasing", Increasing, 100),
        ("all equal", Few(1), count),
        ("4 values", Few(4), count),
        ("organ pipe", OrganPipe, count),
        ("sawtooth of 1,000", Sawtooth(1000), count),
        ("converging", Converging, count),
        ("diverging", Diverging, count),
    ] {
        hard(track, name, || Sort(keys(shape), group));
    }
    for (name, shape) in [
        ("falling, jitter of 100", Jitter(100)),
        ("16 falling streams", Streams(16)),
    ] {
        hard(track, name, || Sort::all(mirrored(keys(shape))));
    }
    for (name, size) in [("hold 4", 4), ("hold 200", 200)] {
        hard(track, name, || {
            Hold::new(Exponential, size, count, setup.seed)
        });
    }
    for (name, shape, size) in [
        ("window of 100, increasing", Increasing, 100),
        ("window of 100, all equal", Few(1), 100),
        ("window of 1,000, converging", Converging, 1000),
        ("window of 1,000, decreasing", Decreasing, 1000),
        ("window of 1,000, random", Random, 1000),
    ] {
        hard(track, name, || Window(keys(shape), size));
    }
    for (name, shape, size) in [
        ("top 100, random", Random, 100),
        ("top 100, increasing", Increasing, 100),
        ("top 1,000, 4 values", Few(4), 1000),
    ] {
        hard(track, name, || TopK(keys(shape), size));
    }
    for (name, shape) in [
        ("collect random, pop 10", Random),
        ("collect increasing, pop 10", Increasing),
    ] {
        hard(track, name, || Collect {
            keys: keys(shape),
            group: count,
            pops: 10,
        });
    }
}
