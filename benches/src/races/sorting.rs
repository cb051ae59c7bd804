//! Sorting nearly sorted slices, and measuring their disorder.

use std::fs;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg as Rng;

use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Role, Row, Setup, Track, fold, scramble_branch_predictor};

#[derive(Clone, Copy)]
enum Input {
    /// A file of real timestamps, at its own length.
    Real(&'static str),
    Interleaved(usize),
    /// Every item is up to so many places late.
    Jitter(u64),
    /// So many items in a hundred are anywhere.
    Anywhere(u32),
    /// One item in twenty is up to 5,000 places late.
    Late,
    Runs(u64),
    RandomTail,
    Values(u64),
    Sorted,
    Reversed,
}

const RANDOM: Input = Input::Values(u64::MAX);

/// With the speed-up over std's stable sort that is aimed for, on items of 8 and 16 bytes.
#[cfg(not(lacks = "adaptive_sort"))]
const INPUTS: [(&str, Input, f64); 17] = [
    (
        "real events from phones",
        Input::Real("ooo_umts_d1_ms"),
        4.0,
    ),
    ("a real network log", Input::Real("zeek_dns_us"), 1.3),
    ("2 interleaved sequences", Input::Interleaved(2), 2.0),
    ("4 interleaved sequences", Input::Interleaved(4), 2.0),
    ("8 interleaved sequences", Input::Interleaved(8), 1.7),
    ("32 interleaved sequences", Input::Interleaved(32), 1.0),
    ("all up to 16 places late", Input::Jitter(16), 2.0),
    ("all up to 256 places late", Input::Jitter(256), 1.2),
    ("1% anywhere", Input::Anywhere(1), 6.0),
    ("10% anywhere", Input::Anywhere(10), 2.0),
    ("5% up to 5,000 places late", Input::Late, 3.0),
    ("4 long runs", Input::Runs(4), 0.9),
    ("a random last tenth", Input::RandomTail, 0.9),
    ("five distinct values", Input::Values(5), 0.9),
    ("sorted", Input::Sorted, 0.95),
    ("reversed", Input::Reversed, 0.95),
    ("random", RANDOM, 0.95),
];

impl Input {
    /// Returns `None` if `track` does not want the `row`, and for a real file that is not there.
    fn keys(self, row: &Row, count: usize, setup: &Setup, track: &dyn Track) -> Option<Vec<u64>> {
        track.wants(row).then_some(())?;
        let (mut rng, n) = (Rng::seed_from_u64(setup.seed), count as u64);
        if let Self::Real(name) = self {
            let path = setup.data.as_ref()?.join(format!("sequences/{name}.txt"));
            return fs::read_to_string(path)
                .ok()?
                .lines()
                .map(|line| line.parse().ok())
                .collect();
        }
        let lags: [u64; 32] = std::array::from_fn(|_| rng.random_range(0..100 * n));
        let key = |at: u64| match self {
            Self::Interleaved(count) => 100 * at + lags[rng.random_range(0..count)],
            Self::Jitter(places) => 100 * at + rng.random_range(0..100 * places),
            Self::Anywhere(percent) if rng.random_ratio(percent, 100) => {
                rng.random_range(0..100 * n)
            }
            Self::Late if rng.random_ratio(1, 20) => 100 * at + rng.random_range(0..500_000),
            Self::Late => 100 * at + 500_000,
            Self::Runs(count) => 100 * (at % n.div_ceil(count)) + rng.random_range(0..100),
            Self::RandomTail if at >= n - n / 10 => rng.random_range(0..100 * n),
            Self::Values(count) => rng.random_range(0..count),
            Self::Reversed => n - at,
            Self::Real(_) | Self::Anywhere(_) | Self::RandomTail | Self::Sorted => 100 * at,
        };
        Some((0..n).map(key).collect())
    }
}

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    #[cfg(not(lacks = "adaptive_sort"))]
    adaptive::all(setup, track);
    melsort(setup, track);
    measures(setup, track);
}

/// Times `sort` on a copy of `items` that is made off the clock.
fn on_copy<'a, T: Clone>(
    name: &'static str,
    role: Role,
    items: &'a [T],
    digest: fn(&T) -> u64,
    sort: impl Fn(&mut Vec<T>) + 'a,
) -> Contender<'a> {
    Contender::new(name, role, move || {
        scramble_branch_predictor(items.len() as u64);
        let mut copy = items.to_vec();
        let lap = Lap::timed(|| sort(&mut copy), |()| 0);
        Lap {
            answer: copy.iter().map(digest).fold(0, fold),
            ..lap
        }
    })
}

#[cfg(not(lacks = "adaptive_sort"))]
mod adaptive {
    use listheap_algos::AdaptiveSort;

    use super::*;

    /// The length of the slices in the rows about short ones.
    const SHORT_LEN: usize = 80;

    pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
        let (large, small) = (setup.size(1_000_000), setup.size(50_000));
        words::<1>("8 bytes, 1M", large, setup, track);
        words::<1>("8 bytes, 50k", small, setup, track);
        words::<2>("16 bytes, 1M", large, setup, track);
        words::<2>("16 bytes, 50k", small, setup, track);
        words::<8>("64 bytes, 50k", small, setup, track);
        for (name, input, _) in INPUTS {
            let row = Row::new("sorting", format!("`String`, 50k: {name}"));
            let Some(keys) = input.keys(&row, small, setup, track) else {
                continue;
            };
            let items: Vec<String> = keys.iter().map(|key| format!("{key:020}")).collect();
            let entry = |name, role, sort: fn(&mut [String])| {
                let digest = |text: &String| text.bytes().map(u64::from).fold(0, fold);
                on_copy(name, role, &items, digest, move |items| sort(items))
            };
            let contenders = vec![
                entry("listheap", Subject, <[_]>::adaptive_sort),
                entry("`sort`", Peer, <[_]>::sort),
                entry("`sort_unstable`", Peer, <[_]>::sort_unstable),
                entry("glidesort", Peer, glidesort::sort),
                entry("dmsort", Peer, dmsort::sort),
            ];
            track.race(row, items.len() as f64, contenders);
        }
    }

    /// One column of both tables, on items of so many words, the first of which is the key.
    fn words<const WORDS: usize>(column: &str, count: usize, setup: &Setup, track: &mut dyn Track) {
        type Sort<const WORDS: usize> = fn(&mut [[u64; WORDS]]);
        let unstable: Sort<WORDS> = |items| items.sort_unstable_by_key(|item| item[0]);
        let stable_table: [(_, _, Sort<WORDS>); 5] = [
            ("listheap", Subject, |items| {
                items.adaptive_sort_by_key(|item| item[0])
            }),
            ("`sort`", Peer, |items| items.sort_by_key(|item| item[0])),
            ("`sort_unstable`", Peer, unstable),
            ("glidesort", Peer, |items| {
                glidesort::sort_by_key(items, |item| item[0])
            }),
            ("dmsort", Peer, |items| {
                dmsort::sort_by_key(items, |item| item[0])
            }),
        ];
        let unstable_table: [(_, _, Sort<WORDS>); 2] = [
            ("listheap", Subject, |items| {
                items.adaptive_sort_unstable_by_key(|item| item[0])
            }),
            ("`sort_unstable`", Peer, unstable),
        ];
        let short = ("random, in slices of 80", RANDOM, 0.95);
        for (index, (name, input, target)) in INPUTS.into_iter().chain([short]).enumerate() {
            let slice_len = if index == INPUTS.len() {
                SHORT_LEN
            } else {
                usize::MAX
            };
            let unstable_target = if target >= 2.0 { 1.3 } else { 0.9 };
            for (table, sorts) in [
                ("sorting", &stable_table[..]),
                ("unstable", &unstable_table[..]),
            ] {
                let mut row = Row::new(table, format!("{column}: {name}"));
                // A row's target is over its fastest peer, and the stable sort's is over std's alone.
                row.target = (table == "unstable").then_some(unstable_target);
                let Some(keys) = input.keys(&row, count, setup, track) else {
                    continue;
                };
                let items: Vec<[u64; WORDS]> = keys.into_iter().map(|key| [key; WORDS]).collect();
                let contenders = sorts.iter().map(|&(name, role, sort)| {
                    on_copy(
                        name,
                        role,
                        &items,
                        |item| item[0],
                        move |items| items.chunks_mut(slice_len).for_each(sort),
                    )
                });
                track.race(row, items.len() as f64, contenders.collect());
            }
        }
    }
}

fn melsort(setup: &Setup, track: &mut dyn Track) {
    for (name, input, target) in [
        ("2 interleaved sequences", Input::Interleaved(2), Some(1.0)),
        ("4 interleaved sequences", Input::Interleaved(4), Some(1.0)),
        ("8 interleaved sequences", Input::Interleaved(8), Some(1.0)),
        ("random", RANDOM, None),
    ] {
        let row = Row {
            target,
            ..Row::new("melsort", name)
        };
        let Some(keys) = input.keys(&row, setup.size(1_000_000), setup, track) else {
            continue;
        };
        let entry =
            |name, role, sort: fn(&mut Vec<u64>)| on_copy(name, role, &keys, |&key| key, sort);
        let contenders = vec![
            entry("`melsort`", Subject, |keys| {
                *keys = listheap_disorder::melsort(std::mem::take(keys))
            }),
            entry("`heap_sort`", Aside, |keys| {
                *keys = listheap_algos::heap_sort(std::mem::take(keys))
            }),
            entry("`sort`", Peer, |keys| keys.sort()),
        ];
        track.race(row, keys.len() as f64, contenders);
    }
}

fn measures(setup: &Setup, track: &mut dyn Track) {
    type Measure = fn(&[u64]) -> u64;
    let measures: [(&str, Measure); 6] = [
        ("`sus`", |keys| listheap_disorder::sus(keys) as u64),
        ("`enc`", |keys| listheap_disorder::enc(keys) as u64),
        ("`rem`", |keys| listheap_disorder::rem(keys) as u64),
        ("`window`", |keys| listheap_disorder::window(keys) as u64),
        ("`inversions`", listheap_disorder::inversions),
        ("`profile`", |keys| listheap_disorder::profile(keys).osc),
    ];
    for (column, input) in [
        ("5% late", Input::Late),
        ("8 interleaved", Input::Interleaved(8)),
        ("random", RANDOM),
    ] {
        for (name, measure) in measures {
            let row = Row::new("measures", format!("{column}: {name}"));
            let Some(keys) = input.keys(&row, setup.size(1_000_000), setup, track) else {
                continue;
            };
            // A measure and a sort have no answer in common.
            let contenders = vec![
                Contender::new("listheap", Subject, || Lap::timed(|| measure(&keys), |_| 0)),
                on_copy("`sort`", Peer, &keys, |_| 0, |keys| keys.sort()),
            ];
            track.race(row, keys.len() as f64, contenders);
        }
    }
}
