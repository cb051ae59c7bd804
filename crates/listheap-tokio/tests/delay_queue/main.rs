//! `DelayQueue`, in one test binary.

mod entries;
mod model;
mod runtimes;
mod server;
mod waking;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use listheap_tokio::{DelayQueue, delay_queue::Expired};

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// Stands in for a task: it polls only when told to, and counts its wake-ups.
#[derive(Default)]
struct Task(Arc<WakeUps>);

#[derive(Default)]
struct WakeUps(AtomicUsize);

impl Wake for WakeUps {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Ordering::SeqCst);
    }
}

impl Task {
    fn poll_entry<T>(&self, queue: &mut DelayQueue<T>) -> Poll<Option<Expired<T>>> {
        self.0.0.store(0, Ordering::SeqCst);
        queue.poll_expired(&mut Context::from_waker(&Waker::from(self.0.clone())))
    }

    fn poll<T>(&self, queue: &mut DelayQueue<T>) -> Poll<Option<T>> {
        (self.poll_entry(queue)).map(|entry| entry.map(Expired::into_inner))
    }

    /// Since the start of its last poll.
    fn is_woken(&self) -> bool {
        self.0.0.load(Ordering::SeqCst) > 0
    }
}

async fn drain<T>(queue: &mut DelayQueue<T>) -> Vec<T> {
    use futures_util::StreamExt;
    queue.map(Expired::into_inner).collect().await
}
