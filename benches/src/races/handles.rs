//! The heaps with handles, against their peers.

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

/// A steady number of timers, for finding the longest single step.
///
/// One step in 16 fires a timer; the others cancel or reset a random one. A new timer takes the place of
/// each that leaves. Unlike a [`Server`]'s, they fire one at a time, in exact order.
struct Timers {
    count: usize,
    /// Random bits for each step.
    dice: Vec<u64>,
}

impl Timers {
    fn new(count: usize, setup: &Setup) -> Self {
        let count = setup.size(count);
        let dice = Shape::Random.keys((4 * count).max(setup.size(1_000_000)), setup.seed);
        Self { count, dice }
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

    /// Returns the deadline that fired, or 0.
    #[inline(never)]
    fn step(&self, heap: &mut impl Keyed, now: &mut u64, dice: u64) -> u64 {
        *now += 1;
        if (dice >> 3).is_multiple_of(16) {
            let (id, deadline) = heap.pop().expect("the count is steady");
            *now = (deadline / 8).max(*now);
            heap.insert(id, self.deadline(*now, dice));
            return deadline;
        }
        let any = (((dice >> 28) * self.count as u64) >> 32) as u32;
        if dice >> 7 & 1 == 1 {
            heap.remove(any);
            heap.insert(any, self.deadline(*now, dice));
        } else {
            heap.update(any, self.deadline(*now, dice));
        }
        0
    }

    /// Times every step. Each one's least time over the rounds so far counts, which leaves out
    /// interruptions.
    fn longest_step<H: Keyed>(&self) -> Contender<'_> {
        let mut times = vec![u32::MAX; self.dice.len()];
        Contender::new(H::NAME, Role::Aside, move || {
            let ((mut heap, mut now), mut answer) = (self.start::<H>(), 0);
            let mut start = Instant::now();
            for (&dice, time) in self.dice.iter().zip(&mut times) {
                answer = fold(answer, self.step(&mut heap, &mut now, dice));
                let end = Instant::now();
                (*time, start) = ((*time).min((end - start).as_nanos() as u32), end);
            }
            let cost = times.iter().copied().max().unwrap_or(0).into();
            Lap { cost, answer }
        })
    }
}

fn timers(setup: &Setup, track: &mut dyn Track) {
    for (name, fate) in [
        ("mixed", Fate::Mixed),
        ("keep-alive", Fate::KeepAlive),
        ("requests", Fate::Requests),
        ("firing", Fate::Firing),
    ] {
        for (size, count) in [("4k", 4000), ("1M", 1_000_000)] {
            let name = format!("{size} timers, {name}");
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
            let row = Row::new("longest", &name);
            if fate == Fate::Mixed && track.wants(&row) {
                let timers = Timers::new(count, setup);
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
    let count = setup.size(10_000_000);
    let sort = |shape: Shape| Sort(shape.keys(count, setup.seed));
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
