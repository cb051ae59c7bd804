//! A server's timeouts: in each millisecond some are changed, and then all that are due fire.

use std::time::Instant;

use super::{TICK, TimerSet};
use crate::keys::TIMEOUTS;
use crate::race::{Contender, Lap, Role, Setup, fold};

/// What becomes of the timers. In all but `Firing`, about one step in 16 fires one, or fewer.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fate {
    /// The other steps re-arm or cancel any timer, with any timeout.
    Mixed,
    /// The other steps postpone any timer, to the longest timeout.
    KeepAlive,
    /// The other steps cancel the oldest of a few requests, long before it is due.
    Requests,
    /// Three steps in four fire, and the others are as in `Mixed`.
    Firing,
}

impl Fate {
    const OPEN_REQUESTS: u64 = 256;
}

/// A steady number of timers: another takes the place of each that fires or is cancelled.
pub(crate) struct Server {
    fate: Fate,
    count: u64,
    changes_per_tick: u64,
    /// Whole ticks.
    timeouts: [u64; 8],
    /// The time between two steps of a tick.
    step_time: u64,
    /// Of the warm-up, and again of the timed part.
    steps: u64,
    seed: u64,
}

/// How far a run has come.
#[derive(Default)]
struct Progress {
    now: u64,
    changes: u64,
    steps: u64,
    digest: u64,
}

impl Server {
    pub(crate) fn new(fate: Fate, count: usize, setup: &Setup) -> Self {
        let count = setup.size(count) as u64;
        let changes_per_tick = if fate == Fate::Firing { 20 } else { 400 };
        // A timer with a timeout of x times this fires with a chance of exp(-x).
        let time_untouched = count * TICK / changes_per_tick;
        let timeout = |length: u64| match fate {
            Fate::Mixed | Fate::Requests => time_untouched * length,
            Fate::KeepAlive => time_untouched * 11 / 4,
            Fate::Firing => time_untouched * length / 150,
        };
        Self {
            fate,
            count,
            changes_per_tick,
            timeouts: TIMEOUTS.map(|length| timeout(length).next_multiple_of(TICK)),
            step_time: 100,
            steps: (2 * count).max(setup.size(500_000) as u64),
            seed: setup.seed,
        }
    }

    /// Makes every deadline a whole millisecond, so that many tie, as they do on a paused clock.
    pub(crate) fn with_ties(self) -> Self {
        Self {
            step_time: 0,
            ..self
        }
    }

    /// Its figure is the nanoseconds for a step.
    pub(crate) fn contender<S: TimerSet>(&self, role: Role) -> Contender<'_> {
        Contender::new(S::NAME, role, || {
            let mut builder = tokio::runtime::Builder::new_current_thread();
            let runtime = builder.enable_time().start_paused(true).build();
            // With a budget, a queue would leave some of a tick's timers to the next.
            let lap = tokio::task::unconstrained(self.lap::<S>());
            runtime.expect("a runtime needs only memory").block_on(lap)
        })
    }

    /// Random bits that do not depend on the order in which a tick's timers fire.
    #[inline(always)]
    fn dice(&self, now: u64, index: u64) -> u64 {
        let spread = |bits: u64| {
            let product = u128::from(bits) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        };
        spread(spread(spread(now ^ self.seed << 48) ^ index))
    }

    async fn lap<S: TimerSet>(&self) -> Lap {
        let (mut timers, mut progress) = (S::new(self.count as usize), Progress::default());
        for id in 0..self.count {
            let dice = self.dice(u64::MAX, id);
            let left = 1 + (dice >> 3) % self.timeouts[dice as usize % 8];
            let grain = if self.step_time == 0 { TICK } else { 1 };
            timers.insert(id as u32, left.next_multiple_of(grain));
        }
        self.run(&mut timers, &mut progress).await;
        let start = Instant::now();
        self.run(&mut timers, &mut progress).await;
        Lap {
            cost: start.elapsed().as_nanos() as f64 / progress.steps as f64,
            answer: progress.digest,
        }
    }

    async fn run(&self, timers: &mut impl TimerSet, progress: &mut Progress) {
        let mut fired = Vec::new();
        progress.steps = 0;
        while progress.steps < self.steps {
            timers.tick(progress.now + TICK, &mut fired).await;
            progress.now += TICK;
            self.work(timers, &fired, progress);
            fired.clear();
        }
    }

    /// Starts the timers that have `fired` again, and makes one tick's changes.
    #[inline(never)]
    fn work(&self, timers: &mut impl TimerSet, fired: &[u32], progress: &mut Progress) {
        let (now, mut clock) = (progress.now, progress.now);
        let mut deadline = |dice: u64| {
            clock = (clock + self.step_time).min(now + TICK);
            clock + self.timeouts[dice as usize % 8]
        };
        let mut sum = 0;
        for &id in fired {
            timers.insert(id, deadline(self.dice(now, id.into())));
            sum += u64::from(id);
        }
        for change in progress.changes..progress.changes + self.changes_per_tick {
            let dice = self.dice(now, !change);
            let any = (((dice >> 32) * self.count) >> 32) as u32;
            match self.fate {
                Fate::Requests => {
                    let id = (change % Fate::OPEN_REQUESTS).min(self.count - 1) as u32;
                    timers.cancel(id);
                    timers.insert(id, deadline(0));
                }
                Fate::Mixed | Fate::Firing if dice & 8 == 0 => {
                    timers.cancel(any);
                    timers.insert(any, deadline(dice));
                }
                _ => timers.reset(any, deadline(dice)),
            }
        }
        progress.changes += self.changes_per_tick;
        progress.steps += self.changes_per_tick + fired.len() as u64;
        progress.digest = fold(progress.digest, sum);
    }
}
