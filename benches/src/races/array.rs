//! `ArrayListHeap` against the heaps without handles.

use std::collections::VecDeque;

use listheap_core::{ArrayListHeap, EncListHeap};

use crate::items::{Float, Wide};
use crate::keys::Shape::{self, *};
use crate::keys::mirrored;
use crate::queues::Std;
use crate::race::{Role, Row, Setup, Track};
use crate::workload::{Peers, Workload};

const M: usize = 1_000_000;

fn race<T: Peers>(track: &mut dyn Track, row: Row, workload: impl FnOnce() -> Workload) {
    if track.wants(&row) {
        let workload = workload();
        track.race(row, workload.items(), workload.against_peers::<T>());
    }
}

pub(super) fn targets(setup: &Setup, track: &mut dyn Track) {
    let row = |name: &str, target| Row::new("array", name).target(target);
    let keys = |shape: Shape, count| shape.keys(setup.size(count), setup.seed);
    for (name, shape, count, target) in [
        ("sort 10M decreasing", Decreasing, 10 * M, 3.0),
        ("sort 10M increasing", Increasing, 10 * M, 3.0),
        ("sort 10M, 16 streams", Streams(16), 10 * M, 2.0),
        ("sort 10M, 1% late", Late, 10 * M, 2.0),
        ("sort 10M, jitter of 100", Jitter(100), 10 * M, 2.0),
        ("sort 10M random", Random, 10 * M, 1.5),
        ("sort 3M random", Random, 3 * M, 1.5),
    ] {
        race::<u64>(track, row(name, target), || {
            Workload::sort(keys(shape, count))
        });
    }
    race::<u64>(track, row("1% late, window of 100k", 2.0), || {
        Workload::Window(keys(Late, 10 * M), setup.size(100_000))
    });
    for (name, delays, size, target) in [
        ("hold 1M, 8 timeouts", Timeouts, setup.size(M), 2.0),
        ("hold 1M, exponential", Exponential, setup.size(M), 1.3),
        ("hold 1k, 8 timeouts", Timeouts, 1000, 1.5),
        ("hold 1k, exponential", Exponential, 1000, 1.0),
        ("hold 32, exponential", Exponential, 32, 0.95),
    ] {
        let steps = setup.size(3 * M);
        race::<u64>(track, row(name, target), || {
            Workload::hold(delays, size, steps, setup.seed)
        });
    }
    race::<u64>(
        track,
        Row::new("array", "hold 1k, 8 timeouts, coarse clock"),
        || {
            let ticks = Timeouts.keys(4000 + setup.size(3 * M), setup.seed);
            // Takes back the staggered start, so that deadlines tie.
            let unstaggered =
                |(at, delay): (usize, u64)| if at < 1000 { delay - at as u64 } else { delay };
            Workload::Hold(
                ticks.into_iter().enumerate().map(unstaggered).collect(),
                1000,
            )
        },
    );
    let Some(data) = &setup.data else { return };
    for (name, file) in [
        ("UMTS events, window of 2,000", "ooo_umts_d1_ms.txt"),
        ("DNS log, window of 2,000", "zeek_dns_us.txt"),
    ] {
        race::<u64>(track, row(name, 2.0), || {
            let text = std::fs::read_to_string(data.join("sequences").join(file)).expect(file);
            let keys = text.lines().map(|line| line.parse().expect(file));
            Workload::Window(keys.collect(), 2000)
        });
    }
}

pub(super) fn item_types(setup: &Setup, track: &mut dyn Track) {
    fn rows<T: Peers>(item: &str, setup: &Setup, track: &mut dyn Track) {
        let row = |name: &str| Row::new("items", format!("{item}: {name}")).target(1.0);
        let count = setup.size(M);
        for (name, shape) in [
            ("sort 1M increasing", Increasing),
            ("sort 1M decreasing", Decreasing),
            ("sort 1M, 16 streams", Streams(16)),
            ("sort 1M, jitter of 100", Jitter(100)),
            ("sort 1M random", Random),
        ] {
            race::<T>(track, row(name), || {
                Workload::sort(shape.keys(count, setup.seed))
            });
        }
        for (name, delays) in [
            ("hold 250k, 8 timeouts", Timeouts),
            ("hold 250k, exponential", Exponential),
        ] {
            race::<T>(track, row(name), || {
                Workload::hold(delays, count / 4, count, setup.seed)
            });
        }
    }
    rows::<(u64, u32)>("`(u64, u32)`", setup, track);
    rows::<Wide>("64 bytes", setup, track);
    rows::<Float>("`f64`", setup, track);
    rows::<String>("`String`", setup, track);
}

/// The patterns on which the list heaps come closest to losing, or lose, to std.
pub(super) fn hard_patterns(setup: &Setup, track: &mut dyn Track) {
    let count = setup.size(M);
    let keys = |shape: Shape| shape.keys(count, setup.seed);
    let hold = |size| Workload::hold(Exponential, size, count, setup.seed);
    let patterns: [(&str, &dyn Fn() -> Workload); _] = [
        ("new heaps of 4, random", &|| {
            Workload::Sort(keys(Random), 4)
        }),
        ("new heaps of 24, random", &|| {
            Workload::Sort(keys(Random), 24)
        }),
        ("new heaps of 200, random", &|| {
            Workload::Sort(keys(Random), 200)
        }),
        ("new heaps of 1,000, random", &|| {
            Workload::Sort(keys(Random), 1000)
        }),
        ("new heaps of 100, increasing", &|| {
            Workload::Sort(keys(Increasing), 100)
        }),
        ("hold 4", &|| hold(4)),
        ("hold 200", &|| hold(200)),
        ("all equal", &|| Workload::sort(keys(Few(1)))),
        ("4 values", &|| Workload::sort(keys(Few(4)))),
        ("organ pipe", &|| Workload::sort(keys(OrganPipe))),
        ("sawtooth of 1,000", &|| {
            Workload::sort(keys(Sawtooth(1000)))
        }),
        ("converging", &|| Workload::sort(keys(Converging))),
        ("diverging", &|| Workload::sort(keys(Diverging))),
        ("falling, jitter of 100", &|| {
            Workload::sort(mirrored(keys(Jitter(100))))
        }),
        ("16 falling streams", &|| {
            Workload::sort(mirrored(keys(Streams(16))))
        }),
        ("window of 100, increasing", &|| {
            Workload::Window(keys(Increasing), 100)
        }),
        ("window of 100, all equal", &|| {
            Workload::Window(keys(Few(1)), 100)
        }),
        ("window of 1,000, converging", &|| {
            Workload::Window(keys(Converging), 1000)
        }),
        ("window of 1,000, decreasing", &|| {
            Workload::Window(keys(Decreasing), 1000)
        }),
        ("window of 1,000, random", &|| {
            Workload::Window(keys(Random), 1000)
        }),
        ("top 100, random", &|| Workload::TopK(keys(Random), 100)),
        ("top 100, increasing", &|| {
            Workload::TopK(keys(Increasing), 100)
        }),
        ("top 1,000, 4 values", &|| {
            Workload::TopK(keys(Few(4)), 1000)
        }),
        ("collect random, pop 10", &|| {
            Workload::Heapify(keys(Random), 10)
        }),
        ("collect increasing, pop 10", &|| {
            Workload::Heapify(keys(Increasing), 10)
        }),
    ];
    for (name, workload) in patterns {
        let row = Row::new("hard", name).target(0.5);
        if track.wants(&row) {
            let workload = workload();
            let contenders = vec![
                workload.contender::<u64, ArrayListHeap<u64>>(Role::Subject),
                workload.contender::<u64, EncListHeap<u64>>(Role::Aside),
                workload.contender::<u64, Std<u64>>(Role::Peer),
            ];
            track.race(row, workload.items(), contenders);
        }
    }
}

pub(super) fn sweeps(setup: &Setup, track: &mut dyn Track) {
    let count = setup.size(2 * M);
    for streams in [1, 2, 4, 8, 16, 32, 64, 256, 1024, 16_384, 2 * M] {
        race::<u64>(track, Row::new("disorder", streams), || {
            let shape = if streams == 2 * M {
                Random
            } else {
                Streams(streams)
            };
            Workload::sort(shape.keys(count, setup.seed))
        });
    }
    for size in (1..=8).map(|power| 10usize.pow(power)) {
        if size <= setup.size(100 * M) {
            race::<u64>(track, Row::new("size", size), || {
                Workload::Sort(Random.keys(size.max(count), setup.seed), size)
            });
        }
    }
    let sorted = || Increasing.keys(setup.size(10 * M), 0);
    for (name, window) in [
        ("sort 10M increasing", usize::MAX),
        ("the same, window of 2,000", 2000),
    ] {
        let row = Row::new("floor", name);
        if track.wants(&row) {
            let workload = Workload::Window(sorted(), window);
            let contenders = vec![
                workload.contender::<u64, ArrayListHeap<u64>>(Role::Subject),
                workload.contender::<u64, VecDeque<u64>>(Role::Peer),
            ];
            track.race(row, workload.items(), contenders);
        }
    }
}
