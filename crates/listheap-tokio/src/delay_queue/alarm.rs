//! Wakes the task that polls a queue, when the first deadline is reached.
//!
//! There is one tokio timer for the whole queue. Only a poll sets it, and sets it for the first deadline.
//! A change that brings an earlier deadline wakes the task, which polls again. Any other change at worst
//! leaves the timer set too early, which costs one needless poll. So inserting, postponing and cancelling
//! need no runtime and take no lock.

use std::pin::Pin;
use std::task::{Context, Poll, Waker, ready};
use std::time::Duration;

use tokio::time::{Sleep, sleep_until};

use super::time::{Origin, Time};

/// A longer wait is made in steps, since tokio's wheel spans two years, and it cannot round an
/// `Instant` near the last one.
const MAX_SLEEP: Duration = Duration::from_secs(365 * 86_400);

pub(super) struct Alarm {
    /// The last task to poll, until it is woken.
    waker: Option<Waker>,
    /// The first deadline at that poll. An earlier one must wake the task. `Time::MIN` if there is no task.
    awaited: Time,
    /// A time that the clock is known to have reached. Entries due by then fire without reading the clock.
    reached: Time,
    sleep: Option<Pin<Box<Sleep>>>,
    /// The deadline that `sleep` was set for, or an earlier one that the next poll will set it for.
    /// `Time::MIN` if there is no timer.
    sleep_target: Time,
}

impl Alarm {
    pub(super) fn new() -> Self {
        Self {
            waker: None,
            awaited: Time::MIN,
            reached: Time::MIN,
            sleep: None,
            sleep_target: Time::MIN,
        }
    }

    /// Remembers the task at the end of a poll, which left `first` as the first deadline.
    ///
    /// It does so after `Ready(None)` too: programs wait on an empty queue for an insertion to wake them.
    #[inline]
    pub(super) fn end_poll(&mut self, waker: &Waker, first: Option<Time>) {
        match &mut self.waker {
            Some(old) => old.clone_from(waker),
            None => self.waker = Some(waker.clone()),
        }
        self.awaited = first.unwrap_or(Time::MAX);
        if self.sleep.is_some() && self.sleep_target != self.awaited {
            self.stop_timer();
        }
    }

    /// Notes that an entry has been given `deadline`.
    #[inline]
    pub(super) fn note_deadline(&mut self, deadline: Time, origin: Origin) {
        if deadline < self.sleep_target {
            self.bring_forward(deadline, origin);
        }
        if deadline < self.awaited {
            self.wake();
        }
        if deadline <= self.reached {
            // The queue may have moved to a runtime whose paused clock is behind the last one's.
            self.reached = Time::MIN;
        }
    }

    /// Notes a deadline before the timer's. If it has already been reached, there is nothing to wait for.
    #[cold]
    fn bring_forward(&mut self, deadline: Time, origin: Origin) {
        if deadline <= origin.now() {
            self.stop_timer();
        } else {
            self.sleep_target = deadline;
        }
    }

    /// Notes that the last entry has been taken away, which ends the stream.
    #[cold]
    pub(super) fn cancel(&mut self) {
        self.stop_timer();
        self.wake();
    }

    /// An idle runtime advances a paused clock to its next timer, so a needless timer must not stay set.
    fn stop_timer(&mut self) {
        self.sleep = None;
        self.sleep_target = Time::MIN;
    }

    #[cold]
    fn wake(&mut self) {
        self.awaited = Time::MIN;
        if let Some(waker) = self.waker.take() {
            waker.wake();
        }
    }

    /// Is ready once the clock has reached `deadline`. The timer may fire earlier, so the clock decides.
    #[inline]
    pub(super) fn poll_until(
        &mut self,
        deadline: Time,
        origin: Origin,
        cx: &mut Context<'_>,
    ) -> Poll<()> {
        if deadline <= self.reached {
            return Poll::Ready(());
        }
        self.poll_clock(deadline, origin, cx)
    }

    fn poll_clock(&mut self, deadline: Time, origin: Origin, cx: &mut Context<'_>) -> Poll<()> {
        // A paused clock can stand exactly on a deadline one tick before the timer fires.
        // Tests written for tokio-util expect the wait to go on then.
        let mut is_waiting = self.sleep.as_ref().is_some_and(|sleep| !sleep.is_elapsed());
        loop {
            let now = origin.now();
            if deadline < now || deadline == now && !is_waiting {
                self.reached = now;
                return Poll::Ready(());
            }
            let until = origin.instant(deadline.min(now.plus(MAX_SLEEP)));
            self.sleep_target = deadline;
            let sleep = (self.sleep).get_or_insert_with(|| Box::pin(sleep_until(until)));
            if sleep.is_elapsed() {
                // Not a reset: a timer also elapses when its runtime shuts down.
                sleep.set(sleep_until(until));
            } else if sleep.deadline() != until {
                sleep.as_mut().reset(until);
            }
            ready!(sleep.as_mut().poll(cx));
            is_waiting = false;
        }
    }
}
