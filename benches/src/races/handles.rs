//! `ListHeap` against the heaps with handles.

use listheap_core::{Enc, Runs};

use crate::keyed::{Keyed, Kpq, Orx, Ours, Pq};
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
            self.contender::<Ours<Enc>>(Role::Subject),
            self.contender::<Orx<2>>(Role::Peer),
            self.contender::<Orx<4>>(Role::Peer),
            self.contender::<Pq>(Role::Peer),
            self.contender::<Kpq>(Role::Peer),
        ]
    }

    /// The three heaps of the paper's Table 1.
    fn as_in_the_paper(&self) -> Vec<Contender<'_>> {
        vec![
            self.contender::<Ours<Runs>>(Role::Aside),
            self.contender::<Ours<Enc>>(Role::Aside),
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

/// A steady number of timers. Of those that end, 10% fire, 45% are re-armed and 45% cancelled,
/// and another takes each one's place.
struct Timers {
    count: usize,
    /// Random bits for each step. The first half is a warm-up, off the clock.
    dice: Vec<u64>,
}

impl Timers {
    /// The clock ticks at every step, and no two deadlines tie, so that all heaps fire alike.
    fn deadline(&self, now: u64, dice: u64) -> u64 {
        let timeout = dice % 8;
        (now + TIMEOUTS[timeout as usize] * self.count as u64 / 16) * 8 + timeout
    }

    #[inline(never)]
    fn steps(&self, heap: &mut impl Keyed, now: &mut u64, dice: &[u64]) -> u64 {
        let mut digest = 0;
        for &dice in dice {
            *now += 1;
            let id = (((dice >> 28) * self.count as u64) >> 32) as u32;
            match (dice >> 3) as u16 % 20 {
                0..2 => {
                    let (id, deadline) = heap.pop().expect("the count is steady");
                    *now = (*now).max(deadline / 8);
                    heap.insert(id, self.deadline(*now, dice));
                    digest = fold(digest, deadline);
                }
                2..11 => heap.update(id, self.deadline(*now, dice)),
                _ => {
                    heap.remove(id);
                    heap.insert(id, self.deadline(*now, dice));
                }
            }
        }
        digest
    }
}

impl Job for Timers {
    fn lap<H: Keyed>(&self) -> Lap {
        let (mut heap, mut now) = (H::new(self.count), self.count as u64);
        for (id, &dice) in (0..self.count as u32).zip(self.dice.iter().rev()) {
            heap.insert(id, self.deadline(id.into(), dice));
        }
        let (warm_up, timed) = self.dice.split_at(self.dice.len() / 2);
        self.steps(&mut heap, &mut now, warm_up);
        Lap::timed(|| self.steps(&mut heap, &mut now, timed), |digest| digest)
    }
}

pub(super) fn timers_and_sorts(setup: &Setup, track: &mut dyn Track) {
    let row = Row::new("handles", "1M timers, 90% cancelled or re-armed").target(3.0);
    if track.wants(&row) {
        let count = setup.size(1_000_000);
        let timers = Timers {
            count,
            dice: Shape::Random.keys(6 * count, setup.seed),
        };
        track.race(row, 3.0 * count as f64, timers.against_peers());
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
