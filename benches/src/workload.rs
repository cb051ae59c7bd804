//! What is done to a heap without handles.
//!
//! Each workload is a type, so that only the pairs of workload and heap that race are compiled.

use std::hint::black_box;
use std::ops::Range;

use crate::items::Item;
use crate::keys::Shape;
use crate::queues::Queue;
use crate::race::{Contender, Lap, Role, fold, scramble_branch_predictor};

pub(crate) trait Workload {
    /// Whether no key is ever below the last one popped, which a radix heap needs.
    const IS_MONOTONE: bool = false;

    /// The items that pass through on the clock.
    fn items(&self) -> usize;

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap;

    fn contender<T: Item, Q: Queue<T>>(&self, role: Role) -> Contender<'_> {
        Contender::new(Q::NAME, role, || self.lap::<T, Q>())
    }
}

/// Pushes a group of this many keys into a new heap, pops them all, and goes on to the next group.
pub(crate) struct Sort(pub(crate) Vec<u64>, pub(crate) usize);

impl Sort {
    pub(crate) fn all(keys: Vec<u64>) -> Self {
        Self(keys, usize::MAX)
    }
}

impl Workload for Sort {
    const IS_MONOTONE: bool = true;

    fn items(&self) -> usize {
        self.0.len()
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        in_groups(&self.0, self.1, |digest, keys| {
            let mut queue = Q::default();
            for item in items(keys) {
                queue.put(item);
            }
            drain(black_box(&mut queue), usize::MAX, digest)
        })
    }
}

/// Pushes each key, and pops once the heap holds more than this many.
pub(crate) struct Window(pub(crate) Vec<u64>, pub(crate) usize);

impl Window {
    /// Passes the keys at `places` through `queue`, which has had those before them.
    #[inline(never)]
    fn feed<T: Item>(
        &self,
        queue: &mut impl Queue<T>,
        places: Range<usize>,
        mut digest: u64,
    ) -> u64 {
        let Self(keys, size) = self;
        for (&key, place) in keys[places.clone()].iter().zip(places) {
            queue.put(T::new(key, place as u64));
            if place >= *size {
                digest = noted(digest, queue.take());
            }
        }
        digest
    }
}

impl Workload for Window {
    fn items(&self) -> usize {
        self.0.len()
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        let work = || {
            let mut queue = Q::default();
            let digest = self.feed(&mut queue, 0..self.items(), 0);
            drain(&mut queue, usize::MAX, digest)
        };
        Lap::timed(work, |digest| digest)
    }
}

/// A [`Window`] over a real stream that is too short for a lap, and so is played several times, each
/// after the last. Between passes, off the clock, the processor is made to forget it.
pub(crate) struct Replay {
    window: Window,
    pass: usize,
}

impl Replay {
    pub(crate) fn new(times: &[u64], size: usize, least_items: usize) -> Self {
        let span = times.iter().max().zip(times.iter().min());
        let span = span.map(|(last, first)| last - first).expect("a time");
        let passes = 0..least_items.div_ceil(times.len()) as u64;
        let keys = passes.flat_map(|pass| times.iter().map(move |time| time + pass * span));
        Self {
            window: Window(keys.collect(), size),
            pass: times.len(),
        }
    }
}

impl Workload for Replay {
    fn items(&self) -> usize {
        self.window.items()
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        let (mut queue, mut cost, mut digest) = (Q::default(), 0.0, 0);
        for first in (0..self.items()).step_by(self.pass) {
            scramble_branch_predictor(digest);
            let feed = || {
                self.window
                    .feed(&mut queue, first..first + self.pass, digest)
            };
            let pass = Lap::timed(feed, |digest| digest);
            (cost, digest) = (cost + pass.cost, pass.answer);
        }
        let answer = drain(&mut queue, usize::MAX, digest);
        Lap { cost, answer }
    }
}

/// Starts `size` timers, one a tick; then pops, and pushes the popped key plus the next delay.
pub(crate) struct Hold {
    delays: Vec<u64>,
    size: usize,
    starts_together: bool,
}

impl Hold {
    /// The filling and two rounds of the heap are a warm-up, off the clock.
    const WARM_UP: usize = 3;

    pub(crate) fn new(delays: Shape, size: usize, steps: usize, seed: u64) -> Self {
        Self {
            delays: delays.keys(Self::WARM_UP * size + steps, seed),
            size,
            starts_together: false,
        }
    }

    /// Starts all timers on one tick, so that deadlines tie.
    pub(crate) fn on_coarse_clock(self) -> Self {
        Self {
            starts_together: true,
            ..self
        }
    }

    #[inline(never)]
    fn steps<T: Item>(queue: &mut impl Queue<T>, delays: &[u64], first_serial: usize) -> u64 {
        let mut digest = 0;
        for (delay, serial) in delays.iter().zip(first_serial as u64..) {
            let now = queue.take().map_or(0, |item| item.key());
            queue.put(T::new(now + delay, serial));
            digest = fold(digest, now);
        }
        digest
    }
}

impl Workload for Hold {
    const IS_MONOTONE: bool = true;

    fn items(&self) -> usize {
        self.delays.len() - Self::WARM_UP * self.size
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        let (warm_up, timed) = self.delays.split_at(Self::WARM_UP * self.size);
        let mut queue = Q::default();
        for (serial, delay) in (0..).zip(&warm_up[..self.size]) {
            let start = if self.starts_together { 0 } else { serial };
            queue.put(T::new(start + delay, serial));
        }
        Self::steps(&mut queue, &warm_up[self.size..], self.size);
        let steps = || Self::steps(&mut queue, timed, warm_up.len());
        Lap::timed(steps, |digest| digest)
    }
}

/// Keeps the greatest so many keys, with `push_pop` or its like.
pub(crate) struct TopK(pub(crate) Vec<u64>, pub(crate) usize);

impl Workload for TopK {
    fn items(&self) -> usize {
        self.0.len()
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        in_groups(&self.0, usize::MAX, |mut digest, keys| {
            let (first, rest) = keys.split_at(self.1.min(keys.len()));
            let mut queue = Q::build(items(first));
            for item in items(rest) {
                digest = noted(digest, queue.put_take(item));
            }
            drain(&mut queue, usize::MAX, digest)
        })
    }
}

/// Builds a heap of each `group` of keys at once, and drops it after a few `pops`.
pub(crate) struct Collect {
    pub(crate) keys: Vec<u64>,
    pub(crate) group: usize,
    pub(crate) pops: usize,
}

impl Workload for Collect {
    fn items(&self) -> usize {
        self.keys.len()
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        in_groups(&self.keys, self.group, |digest, keys| {
            drain(&mut Q::build(items(keys)), self.pops, digest)
        })
    }
}

/// As a best-first search does: pops once for every few `pushes`, and drops the heap after a `group`.
pub(crate) struct Branch {
    pub(crate) keys: Vec<u64>,
    pub(crate) group: usize,
    pub(crate) pushes: usize,
}

impl Workload for Branch {
    fn items(&self) -> usize {
        self.keys.len()
    }

    fn lap<T: Item, Q: Queue<T>>(&self) -> Lap {
        in_groups(&self.keys, self.group, |mut digest, keys| {
            let mut queue = Q::default();
            for children in keys.chunks(self.pushes) {
                for item in items(children) {
                    queue.put(item);
                }
                digest = noted(digest, queue.take());
            }
            digest
        })
    }
}

/// Times `work`, which carries a digest from each group of keys to the next.
#[inline(never)]
fn in_groups(keys: &[u64], group: usize, work: impl Fn(u64, &[u64]) -> u64) -> Lap {
    Lap::timed(|| keys.chunks(group).fold(0, work), |digest| digest)
}

#[inline(always)]
fn items<T: Item>(keys: &[u64]) -> impl Iterator<Item = T> {
    let numbered = keys.iter().enumerate();
    numbered.map(|(serial, &key)| T::new(key, serial as u64))
}

#[inline(always)]
fn noted<T: Item>(digest: u64, popped: Option<T>) -> u64 {
    fold(digest, popped.map_or(0, |item| item.answer()))
}

#[inline(never)]
fn drain<T: Item>(queue: &mut impl Queue<T>, pops: usize, mut digest: u64) -> u64 {
    for _ in 0..pops {
        let Some(item) = queue.take() else { break };
        digest = fold(digest, item.answer());
    }
    digest
}
