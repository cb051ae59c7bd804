//! The heaps with handles, against their peers.

use std::cell::LazyCell;
use std::time::Instant;

use crate::keyed::{
    Enc, Fate, Keyed, Kpq, Lazy, Orx, Pq, Runs, Server, Skipping, TokioUtil, Tree, Wheel,
};
use crate::keys::{Shape, TIMEOUTS};
use crate::race::{Contender, Lap, Role, Row, Setup, Track, fold};

/// Work that any heap with handles can do.
pub(super) trait Job {
    fn lap<H: Keyed>(&self) -> Lap;

    fn contender<H: Keyed>(&self, role: Role) -> Contender<'_> {
        Contender::new(H::NAME, role, || self.lap::<H>())
    }

    fn against_peers(&self) -> Vec<Contender<'_>> {
        vec![
            self.contender::<Enc>(Role::Subject),
            self.contender::<Orx<2>>(Role::Peer),
            self.contender::<Orx<4>>(Role::Peer),
            self.contender::<Pq>(Role::Peer),
            self.contender::<Kpq>(Role::Peer),
        ]
    }

    /// `LazyListHeap` against the faster of the indexed heaps.
    fn lazy_against_peers(&self) -> Vec<Contender<'_>> {
        vec![
            self.contender::<Lazy>(Role::Subject),
            self.contender::<Orx<2>>(Role::Peer),
            self.contender::<Orx<4>>(Role::Peer),
        ]
    }

    /// The three heaps of the paper's Table 1.
    fn as_in_the_paper(&self) -> Vec<Contender<'_>> {
        vec![
            self.contender::<Runs>(Role::Aside),
            self.contender::<Enc>(Role::Aside),
            self.contender::<Orx<2>>(Role::Aside),
        ]
    }
}

struct Sort(Vec<u64>);

impl Job for Sort {
    fn lap<H: Keyed>(&self) -> Lap {
        let mut digest = 0;
        let lap = Lap::timed(
            || H::sort(&self.0, |key| digest = fold(digest, key)),
            |()| 0,
        );
        Lap {
            answer: digest,
            ..lap
        }
    }
}

/// A steady number of timers: another takes the place of each that fires or is cancelled.
///
/// Unlike a [`Server`]'s, they fire one at a time, in exact order.
struct Timers {
    fate: Fate,
    count: usize,
    /// Random bits for each step. The first half is a warm-up, off the clock.
    dice: Vec<u64>,
}

impl Timers {
    const REQUEST_TIMEOUT: u64 = 5;
    const LONGEST_TIMEOUT: u64 = 7;

    /// Each half has at least two steps for each timer.
    fn new(fate: Fate, count: usize, setup: &Setup) -> Self {
        let count = setup.size(count);
        let dice = Shape::Random.keys((4 * count).max(setup.size(1_000_000)), setup.seed);
        Self { fate, count, dice }
    }

    /// The clock ticks at every step, and no two deadlines tie, so that all heaps fire alike.
    #[inline(always)]
    fn deadline(&self, now: u64, dice: u64) -> u64 {
        let timeout = dice % 8;
        (now + TIMEOUTS[timeout as usize] * self.count as u64 / 16) * 8 + timeout
    }

    /// Returns a heap with every timer, and the time.
    fn start<H: Keyed>(&self) -> (H, u64) {
        let mut heap = H::new(self.count);
        for (id, &dice) in (0..self.count as u32).zip(self.dice.iter().rev()) {
            heap.insert(id, self.deadline(id.into(), dice));
        }
        (heap, self.count as u64)
    }

    #[inline(never)]
    fn steps(&self, heap: &mut impl Keyed, clock: &mut u64, dice: &[u64]) -> u64 {
        let (mut digest, mut now) = (0, *clock);
        let firing_sixteenths = if self.fate == Fate::Firing { 12 } else { 1 };
        for &dice in dice {
            now += 1;
            let any = (((dice >> 28) * self.count as u64) >> 32) as u32;
            let (fires, cancels) = ((dice >> 3) % 16 < firing_sixteenths, dice >> 7 & 1 == 1);
            match self.fate {
                _ if fires => {
                    let (id, deadline) = heap.pop().expect("the count is steady");
                    now = now.max(deadline / 8);
                    heap.insert(id, self.deadline(now, dice));
                    digest = fold(digest, deadline);
                }
                Fate::KeepAlive => heap.update(any, self.deadline(now, Self::LONGEST_TIMEOUT)),
                Fate::Requests => {
                    let id = (now % Fate::OPEN_REQUESTS).min(self.count as u64 - 1) as u32;
                    heap.remove(id);
                    heap.insert(id, self.deadline(now, Self::REQUEST_TIMEOUT));
                }
                _ if cancels => {
                    heap.remove(any);
                    heap.insert(any, self.deadline(now, dice));
                }
                _ => heap.update(any, self.deadline(now, dice)),
            }
        }
        *clock = now;
        digest
    }

    /// Times every step, the warm-up's too. Each one's least time over the rounds so far counts,
    /// which leaves out interruptions.
    fn longest_step<H: Keyed>(&self) -> Contender<'_> {
        let mut times = vec![u32::MAX; self.dice.len()];
        Contender::new(H::NAME, Role::Aside, move || {
            let ((mut heap, mut now), mut answer) = (self.start::<H>(), 0);
            let mut start = Instant::now();
            for (dice, time) in self.dice.chunks(1).zip(&mut times) {
                answer = fold(answer, self.steps(&mut heap, &mut now, dice));
                let end = Instant::now();
                (*time, start) = ((*time).min((end - start).as_nanos() as u32), end);
            }
            let cost = times.iter().copied().max().unwrap_or(0).into();
            Lap { cost, answer }
        })
    }
}

impl Job for Timers {
    fn lap<H: Keyed>(&self) -> Lap {
        let (mut heap, mut now) = self.start::<H>();
        let (warm_up, timed) = self.dice.split_at(self.dice.len() / 2);
        self.steps(&mut heap, &mut now, warm_up);
        Lap::timed(|| self.steps(&mut heap, &mut now, timed), |digest| digest)
    }
}

fn timers(setup: &Setup, track: &mut dyn Track) {
    for (name, fate, targets) in [
        ("mixed", Fate::Mixed, [1.0, 1.3]),
        ("keep-alive", Fate::KeepAlive, [1.1, 1.3]),
        ("requests", Fate::Requests, [1.1, 1.5]),
        ("firing", Fate::Firing, [1.3, 2.5]),
    ] {
        for ((size, count), target) in [("4k", 4000), ("1M", 1_000_000)].into_iter().zip(targets) {
            let name = format!("{size} timers, {name}");
            let timers = LazyCell::new(|| Timers::new(fate, count, setup));
            let steps = || (timers.dice.len() / 2) as f64;
            let row = Row::new("timers", &name).target(1.0);
            if track.wants(&row) {
                let server = Server::new(fate, count, setup);
                let contenders = vec![
                    server.contender::<Lazy>(Role::Subject),
                    server.contender::<Enc>(Role::Aside),
                    server.contender::<TokioUtil>(Role::Peer),
                    #[cfg(feature = "nexus-timer")]
                    server.contender::<crate::keyed::Nexus>(Role::Peer),
                    server.contender::<Pq>(Role::Peer),
                    server.contender::<Orx<4>>(Role::Peer),
                    server.contender::<Wheel>(Role::Peer),
                ];
                track.race(row, 1.0, contenders);
            }
            let row = Row::new("indexed", &name).target(target);
            if track.wants(&row) {
                let contenders = vec![
                    timers.contender::<Lazy>(Role::Subject),
                    timers.contender::<Orx<4>>(Role::Peer),
                    timers.contender::<Wheel>(Role::Aside),
                ];
                track.race(row, steps(), contenders);
            }
            let row = Row::new("longest", &name);
            if fate == Fate::Mixed && track.wants(&row) {
                let contenders = vec![
                    timers.longest_step::<Lazy>(),
                    timers.longest_step::<Enc>(),
                    timers.longest_step::<Orx<4>>(),
                    timers.longest_step::<Skipping>(),
                    timers.longest_step::<Tree>(),
                    timers.longest_step::<Wheel>(),
                ];
                track.race(row, 1e3, contenders);
            }
        }
    }
}

pub(super) fn timers_and_sorts(setup: &Setup, track: &mut dyn Track) {
    timers(setup, track);
    let row = Row::new("handles", "sort 1M converging").target(0.25);
    if track.wants(&row) {
        let sort = Sort(Shape::Converging.keys(setup.size(1_000_000), setup.seed));
        let contenders = vec![
            sort.contender::<Enc>(Role::Subject),
            sort.contender::<Skipping>(Role::Peer),
        ];
        track.race(row, sort.0.len() as f64, contenders);
    }
    let count = setup.size(10_000_000);
    let sort = |shape: Shape| Sort(shape.keys(count, setup.seed));
    for (name, shape) in [
        ("sort 10M decreasing", Shape::Decreasing),
        ("sort 10M increasing", Shape::Increasing),
    ] {
        let row = Row::new("handles", name).target(3.0);
        if track.wants(&row) {
            track.race(row, count as f64, sort(shape).against_peers());
        }
    }
    for (name, shape) in [
        ("decreasing sort", Shape::Decreasing),
        ("random sort", Shape::Random),
    ] {
        let row = Row::new("paper", name);
        if track.wants(&row) {
            track.race(row, count as f64, sort(shape).as_in_the_paper());
        }
    }
}
