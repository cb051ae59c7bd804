//! A few interleaved sequences, and the uses of std's heap whose cost could surprise on ours.

use std::cmp::Reverse;
use std::hint::black_box;

use listheap_core::{ArrayListHeap, ListHeap, MinOrder, compat};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::items::{COMPARISONS, Counted, Event40, Item, OnlyOrd, Pair};
use crate::keys::Shape;
use crate::peers::race;
use crate::queues::{Queue, Std};
use crate::race::{Contender, Lap, Role, Row, Setup, Track, fold};
use crate::workload::{Sort, Window, Workload};

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    comparisons(setup, track);
    times(setup, track);
    surprises(setup, track);
}

/// A byte string whose first 24 bytes, and so whose rank, all share.
type Path = Vec<u8>;

impl Item for Path {
    type Order = MinOrder;

    fn new(key: u64, serial: u64) -> Self {
        [&[b'/'; 24][..], &key.to_be_bytes(), &serial.to_be_bytes()].concat()
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        self[24..]
            .first_chunk()
            .copied()
            .map_or(0, u64::from_be_bytes)
    }
}

/// `count` delays for a heap of `size`, each one of `k` fixed timeouts.
fn timeouts(k: usize, size: usize, count: usize, seed: u64) -> Vec<u64> {
    let (mut rng, size) = (Pcg64Mcg::seed_from_u64(seed), size as u64);
    let lengths: Vec<u64> = (0..k)
        .map(|_| rng.random_range(1000 * size..10_000 * size))
        .collect();
    (0..count)
        .map(|_| lengths[rng.random_range(0..k)])
        .collect()
}

/// The same timeouts, started at a steady rate that keeps about `size` of them waiting.
fn deadlines(k: usize, size: usize, count: usize, seed: u64) -> Vec<u64> {
    let started = timeouts(k, size, count, seed).into_iter().zip(0..);
    started.map(|(delay, tick)| 5500 * tick + delay).collect()
}

/// Starts so many timers, and then one for each that fires. All of it is on the clock.
struct Timers(Vec<u64>, usize);

impl Timers {
    #[inline(never)]
    fn run<T>(
        &self,
        mut queue: impl Queue<T>,
        new: impl Fn(u64, u64) -> T,
        key: impl Fn(&T) -> u64,
    ) -> u64 {
        let (mut now, mut digest) = (0, 0);
        for (serial, delay) in self.0.iter().enumerate() {
            let fired = (serial >= self.1).then(|| queue.take()).flatten();
            now = fired.map_or(now + 1, |item| key(&item));
            queue.put(new(now + delay, serial as u64));
            digest = fold(digest, now);
        }
        digest
    }
}

impl Workload for Timers {
    fn items(&self) -> usize {
        self.0.len()
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        Lap::timed(|| self.run(Q::default(), T::new, T::key), |digest| digest)
    }
}

/// The rows of the chart of comparisons against k.
fn comparisons(setup: &Setup, track: &mut dyn Track) {
    fn counted<'a, Q: Queue<Counted>>(name: &'static str, timers: &'a Timers) -> Contender<'a> {
        Contender::new(name, Role::Aside, || {
            COMPARISONS.set(0);
            let answer = timers.run(Q::default(), |key, _| Counted(key), |item| item.0);
            let cost = COMPARISONS.get() as f64;
            Lap { cost, answer }
        })
    }
    fn field(timers: &Timers) -> Vec<Contender<'_>> {
        vec![
            counted::<ArrayListHeap<_>>("ArrayListHeap", timers),
            counted::<ListHeap<_>>("ListHeap", timers),
            counted::<Std<_>>("std", timers),
        ]
    }
    let size = setup.size(10_000);
    for k in [1, 2, 4, 8, 16, 32] {
        let timers = || Timers(timeouts(k, size, 30 * size, setup.seed), size);
        race(track, Row::new("sequences", k), field, timers);
    }
}

fn with_lists<T: Item>(workload: &impl Workload) -> Vec<Contender<'_>> {
    vec![
        workload.contender::<T, ArrayListHeap<T, T::Order>>(Role::Subject),
        workload.contender::<T, Std<T>>(Role::Peer),
        workload.contender::<T, ListHeap<T, T::Order>>(Role::Peer),
    ]
}

fn times(setup: &Setup, track: &mut dyn Track) {
    type Plain = OnlyOrd<Pair>;
    type Field = fn(&Timers) -> Vec<Contender<'_>>;
    let (large, count) = (setup.size(10_000), setup.size(300_000).max(1000));
    let holds: [(&str, usize, f64, Field); 6] = [
        ("hold 250, 16 bytes", 250, 0.97, with_lists::<Plain>),
        ("hold 10k, 16 bytes", large, 1.3, with_lists::<Plain>),
        (
            "hold 10k, 40 bytes",
            large,
            1.3,
            with_lists::<OnlyOrd<Event40>>,
        ),
        ("hold 10k, paths", large, 1.1, with_lists::<OnlyOrd<Path>>),
        (
            "hold 10k, paths with equal ranks",
            large,
            1.1,
            with_lists::<Path>,
        ),
        (
            "hold 10k, 16 bytes with ranks",
            large,
            1.0,
            with_lists::<Pair>,
        ),
    ];
    for k in [2, 4, 8, 32] {
        let row = |name, target| Row::new("interleaved", format!("k = {k}: {name}")).target(target);
        for (name, size, target, field) in holds {
            race(track, row(name, target), field, || {
                Timers(timeouts(k, size, count, setup.seed), size)
            });
        }
        let keys = || deadlines(k, large, count, setup.seed);
        race(
            track,
            row("window of 10k, 16 bytes", 1.3),
            with_lists::<Plain>,
            || Window(keys(), large),
        );
        race(
            track,
            row("sorts of 10k, 16 bytes", 1.3),
            with_lists::<Plain>,
            || Sort(keys(), large),
        );
    }
}

/// An item with only `Ord`, for a heap that gives the greatest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Timer(Reverse<u64>, u64);

fn timers(keys: &[u64]) -> impl Iterator<Item = Timer> {
    keys.iter()
        .enumerate()
        .map(|(id, &key)| Timer(Reverse(key), id as u64))
}

/// One program, compiled for each heap.
macro_rules! programs {
    ($($module:ident: $heap:ty),*) => {$(mod $module {
        use super::*;

        fn pushed(keys: &[u64]) -> $heap {
            let mut heap = <$heap>::new();
            for timer in timers(keys) {
                heap.push(timer);
            }
            heap
        }

        fn popped(mut heap: $heap, pops: usize) -> u64 {
            let timers = std::iter::from_fn(|| heap.pop()).take(pops);
            timers.fold(0, |digest, timer| fold(digest, timer.0.0))
        }

        /// Each step cancels one of `size` timers and fires another, and starts both again.
        pub(super) fn cancel(delays: &[u64], size: usize) -> Lap {
            let mut heap = pushed(&delays[..size]);
            let step = |digest, delays: &[u64]| {
                let cancelled = delays[0] % size as u64;
                heap.retain(|timer| timer.1 != cancelled);
                let Some(Timer(Reverse(now), fired)) = heap.pop() else { return digest };
                heap.push(Timer(Reverse(now + delays[0]), cancelled));
                heap.push(Timer(Reverse(now + delays[1]), fired));
                fold(digest, now)
            };
            Lap::timed(|| delays[size..].chunks_exact(2).fold(0, step), |digest| digest)
        }

        pub(super) fn glance(keys: &[u64], times: usize) -> Lap {
            let heap = pushed(keys);
            let glance = |_| black_box(&heap).iter().take(3).map(black_box).count() as u64;
            Lap::timed(|| (0..times).map(glance).sum(), |count| count)
        }

        pub(super) fn top(keys: &[u64], size: usize) -> Lap {
            let work = || {
                let mut heap = pushed(&keys[..size]);
                for timer in timers(&keys[size..]) {
                    if let Some(mut worst) = heap.peek_mut() && timer < *worst {
                        *worst = timer;
                    }
                }
                popped(heap, size)
            };
            Lap::timed(work, |digest| digest)
        }

        pub(super) fn push(keys: &[u64], pops: usize) -> Lap {
            Lap::timed(|| popped(pushed(keys), pops), |digest| digest)
        }

        pub(super) fn collect(keys: &[u64], pops: usize) -> Lap {
            Lap::timed(|| popped(timers(keys).collect(), pops), |digest| digest)
        }
    })*};
}

programs!(ours: compat::BinaryHeap<Timer>, theirs: std::collections::BinaryHeap<Timer>);

fn surprises(setup: &Setup, track: &mut dyn Track) {
    type Program = fn(&[u64], usize) -> Lap;
    let mut row = |name: &str,
                   target,
                   [ours, theirs]: [Program; 2],
                   shape: Shape,
                   [count, size, per]: [usize; 3]| {
        let row = Row::new("surprises", name).target(target);
        if track.wants(&row) {
            let keys = &shape.keys(count, setup.seed);
            let contenders = vec![
                Contender::new("compat::BinaryHeap", Role::Subject, || ours(keys, size)),
                Contender::new("std", Role::Peer, || theirs(keys, size)),
            ];
            track.race(row, per as f64, contenders);
        }
    };
    for (name, size, steps) in [("100", 100, 50_000), ("10k", 10_000, 1000)] {
        let (size, steps) = (setup.size(size), setup.size(steps));
        let name = format!("cancel one of {name} by `retain`, pop, push");
        row(
            &name,
            0.9,
            [ours::cancel, theirs::cancel],
            Shape::Exponential,
            [size + 2 * steps, size, steps],
        );
    }
    let [few, some, many] = [120_000, 200_000, 500_000].map(|count| setup.size(count));
    row(
        "`iter().take(3)` of 200k",
        0.5,
        [ours::glance, theirs::glance],
        Shape::Random,
        [some, many, many],
    );
    row(
        "top 100 by `peek_mut`",
        0.97,
        [ours::top, theirs::top],
        Shape::Random,
        [4 * many, 100, 4 * many],
    );
    row(
        "push 120k nearly sorted, pop 10",
        0.8,
        [ours::push, theirs::push],
        Shape::Jitter(100),
        [few, 10, few],
    );
    row(
        "collect 500k, pop 10",
        0.9,
        [ours::collect, theirs::collect],
        Shape::Random,
        [many, 10, many],
    );
    row(
        "collect 500k, pop all",
        1.0,
        [ours::collect, theirs::collect],
        Shape::Random,
        [many, many, many],
    );
}
