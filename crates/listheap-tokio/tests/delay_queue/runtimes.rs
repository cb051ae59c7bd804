//! No runtime, several in turn, the real clock, and threads.

use std::future::poll_fn;
use std::sync::{Arc, Mutex};
use std::task::Poll;
use std::thread;
use std::time::Duration;

use futures_util::StreamExt;
use listheap_tokio::DelayQueue;
use tokio::runtime::{Builder, Runtime};
use tokio::time::{Instant, timeout};

use crate::{Task, drain, ms};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(60);

fn runtime(is_paused: bool) -> Runtime {
    let mut builder = Builder::new_current_thread();
    builder
        .enable_time()
        .start_paused(is_paused)
        .build()
        .unwrap()
}

#[test]
fn a_queue_is_made_and_filled_outside_a_runtime() {
    for is_paused in [false, true] {
        // A paused clock then stands before the queue was made.
        let runtime = runtime(is_paused);
        let mut queue = DelayQueue::new();
        assert_eq!(Task::default().poll(&mut queue), Poll::Ready(None));
        let [a, b, _] = ['a', 'b', 'c'].map(|value| queue.insert(value, ms(5)));
        queue.reset(&a, ms(10));
        queue.remove(&b);
        let last = queue.deadline(&a);
        runtime.block_on(async {
            assert_eq!(drain(&mut queue).await, ['c', 'a']);
            assert!(Instant::now() >= last);
        });
    }
}

#[test]
fn a_queue_outlives_its_runtime_and_follows_the_next_clock() {
    let mut queue = DelayQueue::new();
    runtime(true).block_on(async {
        queue.insert("first", ms(3_600_000));
        queue.insert("last", ms(7_200_000));
        queue.next().await.unwrap();
        assert_eq!(Task::default().poll(&mut queue), Poll::Pending);
    });
    runtime(true).block_on(async {
        let start = Instant::now();
        queue.insert("soon", ms(50));
        assert_eq!(queue.next().await.unwrap().into_inner(), "soon");
        assert_eq!(start.elapsed(), ms(50));
        assert_eq!(drain(&mut queue).await, ["last"]);
    });
}

#[tokio::test]
async fn nothing_fires_early_by_the_real_clock() {
    let (mut queue, start) = (DelayQueue::new(), Instant::now());
    for id in 0..500 {
        queue.insert_at((), start + Duration::from_micros(id * 7919 % 30_000));
    }
    let mut deadlines = Vec::new();
    while let Some(fired) = timeout(PATIENCE, queue.next()).await.unwrap() {
        assert!(fired.deadline().into_std() <= std::time::Instant::now());
        deadlines.push(fired.deadline());
    }
    assert!(deadlines.len() == 500 && deadlines.is_sorted());
}

#[tokio::test(flavor = "multi_thread", worker_threads = 3)]
async fn threads_wake_a_task_that_waits_for_a_far_deadline() {
    const EACH: u64 = 200;
    let queue = Arc::new(Mutex::new(DelayQueue::new()));
    queue.lock().unwrap().insert(u64::MAX, PATIENCE * 100);
    let shared = queue.clone();
    let consumer = tokio::spawn(async move {
        let mut ids = Vec::new();
        while ids.len() < 3 * EACH as usize {
            let fired = poll_fn(|cx| shared.lock().unwrap().poll_expired(cx)).await;
            let fired = fired.unwrap();
            assert!(fired.deadline() <= Instant::now());
            ids.push(fired.into_inner());
        }
        ids
    });
    for producer in 0..3 {
        let queue = queue.clone();
        thread::spawn(move || {
            for id in producer * EACH..(producer + 1) * EACH {
                let key = queue.lock().unwrap().insert(id, PATIENCE * 200);
                thread::sleep(Duration::from_micros(id % 7 * 50));
                queue
                    .lock()
                    .unwrap()
                    .reset(&key, Duration::from_micros(id % 5 * 600));
            }
        });
    }
    let mut ids = timeout(PATIENCE, consumer).await.unwrap().unwrap();
    ids.sort_unstable();
    assert!(ids.into_iter().eq(0..3 * EACH));
}
