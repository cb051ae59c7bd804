//! Whatever can hold a server's timeouts: heaps, timer wheels, and queues on tokio's clock.

use super::{Enc, Keyed, Lazy, Orx, Pq, Wheel};

/// In nanoseconds, as all times here are.
pub(crate) const TICK: u64 = 1_000_000;

/// Timers with dense ids. The caller's table from id to handle is part of each.
pub(crate) trait TimerSet {
    const NAME: &str;

    /// Makes an empty set for the ids `0..ids`, at time 0.
    fn new(ids: usize) -> Self;
    fn insert(&mut self, id: u32, deadline: u64);
    fn reset(&mut self, id: u32, deadline: u64);
    fn cancel(&mut self, id: u32);

    /// Moves on by one tick, to `now`, and takes out all that is due by then, in any order.
    async fn tick(&mut self, now: u64, fired: &mut Vec<u32>);
}

/// `$unit` is the nanoseconds in one unit of the key.
macro_rules! keyed_timers {
    ($keyed:ty, $unit:expr, |$this:ident, $now:ident| $pop_due:expr) => {
        impl TimerSet for $keyed {
            const NAME: &str = <Self as Keyed>::NAME;

            fn new(ids: usize) -> Self {
                Keyed::new(ids)
            }

            #[inline(always)]
            fn insert(&mut self, id: u32, deadline: u64) {
                Keyed::insert(self, id, deadline.div_ceil($unit));
            }

            #[inline(always)]
            fn reset(&mut self, id: u32, deadline: u64) {
                self.update(id, deadline.div_ceil($unit));
            }

            #[inline(always)]
            fn cancel(&mut self, id: u32) {
                self.remove(id);
            }

            async fn tick(&mut self, now: u64, fired: &mut Vec<u32>) {
                let ($this, $now) = (self, now / $unit);
                while let Some(id) = $pop_due {
                    fired.push(id);
                }
            }
        }
    };
}

keyed_timers!(Lazy, 1, |this, now| {
    this.heap.pop_if(|top| top.0 <= now).map(|top| top.1)
});
keyed_timers!(Enc, 1, |this, now| {
    this.heap.pop_if(|top| top.0 <= now).map(|top| top.1)
});
keyed_timers!(Orx<4>, 1, |this, now| {
    let top = orx_priority_queue::PriorityQueue::peek(&this.0);
    let is_due = top.is_some_and(|top| top.1 <= now);
    is_due.then(|| this.pop()).flatten().map(|top| top.0)
});
keyed_timers!(Pq, 1, |this, now| {
    let is_due = this.0.peek().is_some_and(|(_, key)| key.0 <= now);
    is_due.then(|| this.pop()).flatten().map(|top| top.0)
});
keyed_timers!(Wheel, TICK, |this, now| this
    .pop_up_to(now)
    .map(|top| top.0));

/// Wraps the `DelayQueue` of a module. The runtime's clock must be paused; moving it is part of a tick.
macro_rules! delay_queue {
    ($wrapper:ident, $name:literal, $($module:ident)::+) => {
        pub(crate) struct $wrapper {
            queue: $($module)::+::DelayQueue<u32>,
            keys: Vec<Option<$($module)::+::Key>>,
            start: tokio::time::Instant,
        }

        impl $crate::keyed::TimerSet for $wrapper {
            const NAME: &str = $name;

            fn new(ids: usize) -> Self {
                Self {
                    queue: Default::default(),
                    keys: vec![None; ids],
                    start: tokio::time::Instant::now(),
                }
            }

            #[inline(always)]
            fn insert(&mut self, id: u32, deadline: u64) {
                let when = self.start + std::time::Duration::from_nanos(deadline);
                self.keys[id as usize] = Some(self.queue.insert_at(id, when));
            }

            #[inline(always)]
            fn reset(&mut self, id: u32, deadline: u64) {
                let when = self.start + std::time::Duration::from_nanos(deadline);
                self.queue.reset_at(&self.keys[id as usize].expect("the id is queued"), when);
            }

            #[inline(always)]
            fn cancel(&mut self, id: u32) {
                self.queue.remove(&self.keys[id as usize].expect("the id is queued"));
            }

            async fn tick(&mut self, _: u64, fired: &mut Vec<u32>) {
                use std::task::Poll;

                tokio::time::advance(std::time::Duration::from_nanos($crate::keyed::TICK)).await;
                std::future::poll_fn(|cx| {
                    while let Poll::Ready(Some(expired)) = self.queue.poll_expired(cx) {
                        fired.push(expired.into_inner());
                    }
                    Poll::Ready(())
                })
                .await;
            }
        }
    };
}
pub(crate) use delay_queue;

delay_queue!(TokioUtil, "tokio-util", tokio_util::time::delay_queue);
