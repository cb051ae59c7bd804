//! nexus-timer's wheel, with its default tick of a millisecond.

use std::time::{Duration, Instant};

use nexus_timer::{TimerHandle, Wheel};

use super::{TICK, TimerSet};

pub(crate) struct Nexus {
    wheel: Wheel<u32>,
    handles: Vec<Option<TimerHandle<u32>>>,
    start: Instant,
}

impl Nexus {
    /// The middle of the first tick that starts at or after `time`. The wheel rounds down, even at
    /// a tick's very start, and would otherwise fire before the others do.
    #[inline(always)]
    fn instant(&self, time: u64) -> Instant {
        self.start + Duration::from_nanos(time.next_multiple_of(TICK) + TICK / 2)
    }

    #[inline(always)]
    fn take(&mut self, id: u32) -> TimerHandle<u32> {
        self.handles[id as usize].take().expect("the id is queued")
    }
}

impl TimerSet for Nexus {
    const NAME: &str = "nexus-timer";

    fn new(ids: usize) -> Self {
        let start = Instant::now();
        Self {
            wheel: Wheel::unbounded(ids, start),
            handles: (0..ids).map(|_| None).collect(),
            start,
        }
    }

    #[inline(always)]
    fn insert(&mut self, id: u32, deadline: u64) {
        self.handles[id as usize] = Some(self.wheel.schedule(self.instant(deadline), id));
    }

    #[inline(always)]
    fn reset(&mut self, id: u32, deadline: u64) {
        let handle = self.take(id);
        self.handles[id as usize] = Some(self.wheel.reschedule(handle, self.instant(deadline)));
    }

    #[inline(always)]
    fn cancel(&mut self, id: u32) {
        let handle = self.take(id);
        self.wheel.cancel(handle);
    }

    async fn tick(&mut self, now: u64, fired: &mut Vec<u32>) {
        self.wheel.poll_and_rebalance(self.instant(now), fired);
        for &id in &*fired {
            let handle = self.take(id);
            self.wheel.free(handle);
        }
    }
}

/// Each handle has to be given back.
impl Drop for Nexus {
    fn drop(&mut self) {
        for handle in self.handles.drain(..).flatten() {
            self.wheel.cancel(handle);
        }
    }
}
