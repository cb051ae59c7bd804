//! The queue on a paused clock, what its order does not depend on, and reading entries in place.

use std::future::poll_fn;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use tokio::time::{self, Instant};

use super::{DelayQueue, Expired};

const MINUTE: Duration = Duration::from_secs(60);

fn poll<T>(queue: &mut DelayQueue<T>) -> Poll<Option<T>> {
    let polled = queue.poll_expired(&mut Context::from_waker(Waker::noop()));
    polled.map(|entry| entry.map(Expired::into_inner))
}

/// Leaves the runtime idle for a moment of real time, so that a paused clock jumps to any timer.
async fn idle() {
    let (sender, receiver) = tokio::sync::oneshot::channel();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(20));
        sender.send(())
    });
    receiver.await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn an_entry_that_was_taken_early_leaves_no_timer() {
    for has_later_entry in [false, true] {
        let (mut queue, start) = (DelayQueue::new(), Instant::now());
        let key = queue.insert("early", MINUTE);
        if has_later_entry {
            queue.insert("later", 2 * MINUTE);
        }
        assert_eq!(poll(&mut queue), Poll::Pending);
        queue.reset_at(&key, start - Duration::from_millis(1));
        assert_eq!(poll(&mut queue), Poll::Ready(Some("early")));
        idle().await;
        assert_eq!(start.elapsed(), Duration::ZERO);
    }
}

#[tokio::test]
async fn a_zero_timeout_is_due_on_a_clock_paused_between_ticks() {
    time::pause();
    time::advance(Duration::from_micros(300)).await;
    let mut queue = DelayQueue::new();
    let waiting = queue.insert("waiting", MINUTE);
    assert_eq!(poll(&mut queue), Poll::Pending);
    queue.insert("inserted", Duration::ZERO);
    assert_eq!(poll(&mut queue), Poll::Ready(Some("inserted")));
    assert_eq!(poll(&mut queue), Poll::Pending);
    queue.reset(&waiting, Duration::ZERO);
    assert_eq!(poll(&mut queue), Poll::Ready(Some("waiting")));
}

/// As on tokio-util's queue, whose own tests depend on it.
#[tokio::test]
async fn an_entry_that_had_to_wait_fires_on_the_timers_tick() {
    time::pause();
    time::advance(Duration::from_micros(300)).await;
    let mut queue = DelayQueue::new();
    queue.insert("later", MINUTE);
    assert_eq!(poll(&mut queue), Poll::Pending);
    queue.insert("sooner", Duration::from_millis(10));
    time::advance(Duration::from_millis(10)).await;
    assert_eq!(poll(&mut queue), Poll::Pending);
    time::advance(Duration::from_millis(1)).await;
    assert_eq!(poll(&mut queue), Poll::Ready(Some("sooner")));
}

#[tokio::test(start_paused = true)]
async fn equal_deadlines_fire_in_turn_at_any_capacity() {
    let seconds = |id: u64| id * 7 % 5;
    let mut expected = Vec::from_iter(0..2000);
    expected.sort_by_key(|&id| seconds(id));
    for capacity in [0, 100, 5000] {
        let mut queue = DelayQueue::with_capacity(capacity);
        for id in 0..2000 {
            queue.insert(id, Duration::from_secs(seconds(id)));
        }
        let mut fired = Vec::new();
        while let Some(entry) = poll_fn(|cx| queue.poll_expired(cx)).await {
            fired.push(entry.into_inner());
            if capacity == 100 && fired.len() % 500 == 0 {
                queue.compact();
            }
        }
        assert_eq!(fired, expected);
    }
}

#[tokio::test(start_paused = true)]
async fn values_are_read_and_changed_in_place_after_a_compaction_too() {
    let mut queue = DelayQueue::new();
    let keys = Vec::from_iter((0..200).map(|id| queue.insert(id, Duration::ZERO)));
    let (gone, kept) = keys.split_at(197);
    gone.iter().for_each(|key| _ = queue.remove(key));
    queue.compact();

    *queue.get_mut(&kept[0]).unwrap() += 1000;
    assert_eq!(queue.get(&kept[0]), Some(&1197));
    for key in gone {
        assert!(queue.get(key).is_none() && queue.get_mut(key).is_none());
    }
    let mut entries = Vec::from_iter(queue.iter());
    entries.sort_by_key(|&(_, value)| value);
    assert_eq!(
        entries,
        [(kept[1], &198), (kept[2], &199), (kept[0], &1197)]
    );
    assert_eq!(poll(&mut queue), Poll::Ready(Some(1197)));
}
