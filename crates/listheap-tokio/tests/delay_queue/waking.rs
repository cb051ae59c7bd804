//! What goes wrong between a stream and its task.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;
use std::time::Duration;

use futures_util::StreamExt;
use listheap_tokio::delay_queue::{DelayQueue, Key};
use tokio::task::yield_now;
use tokio::time::{Instant, sleep};

use crate::{Task, drain, ms};

/// A queue with 'a' at 100 ms and 'b' at 200 ms, their keys, and a task that waits on it.
fn waiting() -> (DelayQueue<char>, [Key; 2], Task) {
    let (mut queue, task) = (DelayQueue::new(), Task::default());
    let keys = [queue.insert('a', ms(100)), queue.insert('b', ms(200))];
    assert_eq!(task.poll(&mut queue), Poll::Pending);
    (queue, keys, task)
}

/// Polls only after a wake-up. Returns the first value to fire, and after how many milliseconds.
async fn first_to_fire(queue: &mut DelayQueue<char>, task: &Task) -> (char, u64) {
    for elapsed in 0..1000 {
        if task.is_woken()
            && let Poll::Ready(value) = task.poll(queue)
        {
            return (value.unwrap(), elapsed);
        }
        sleep(ms(1)).await;
    }
    panic!("a wake-up was lost");
}

#[tokio::test(start_paused = true)]
async fn an_earlier_insertion_fires_on_time() {
    let (mut queue, _, task) = waiting();
    queue.insert('c', ms(10));
    assert_eq!(first_to_fire(&mut queue, &task).await, ('c', 10));
}

#[tokio::test(start_paused = true)]
async fn a_reset_fires_on_time_whichever_way_it_goes() {
    for (entry, timeout, expected) in [
        (0, 10, ('a', 10)),
        (1, 10, ('b', 10)),
        (1, 0, ('b', 0)),
        (0, 150, ('a', 150)),
        (0, 300, ('b', 200)),
    ] {
        let (mut queue, keys, task) = waiting();
        queue.reset(&keys[entry], ms(timeout));
        assert_eq!(first_to_fire(&mut queue, &task).await, expected);
    }
}

#[tokio::test(start_paused = true)]
async fn the_next_fires_on_time_after_the_first_is_removed() {
    let (mut queue, [a, _], task) = waiting();
    queue.remove(&a);
    queue.insert('c', ms(150));
    assert_eq!(first_to_fire(&mut queue, &task).await, ('c', 150));
}

#[tokio::test(start_paused = true)]
async fn emptying_the_queue_ends_the_stream_and_an_insertion_starts_it_again() {
    for is_cleared in [false, true] {
        let (mut queue, keys, task) = waiting();
        match is_cleared {
            true => queue.clear(),
            false => keys.iter().for_each(|key| _ = queue.remove(key)),
        }
        assert!(task.is_woken());
        assert_eq!(task.poll(&mut queue), Poll::Ready(None));
        sleep(ms(300)).await;
        assert!(!task.is_woken(), "the timer has stopped");
        queue.insert('c', ms(500));
        assert_eq!(first_to_fire(&mut queue, &task).await, ('c', 500));
    }
}

#[tokio::test(start_paused = true)]
async fn changes_behind_the_first_deadline_wake_nobody() {
    let (mut queue, [a, b], task) = waiting();
    queue.insert('c', ms(100));
    queue.reset(&a, ms(120));
    queue.remove(&b);
    queue.compact();
    sleep(ms(99)).await;
    assert!(!task.is_woken());
}

#[tokio::test(start_paused = true)]
async fn only_the_last_task_to_poll_is_woken() {
    for (timeout, expected) in [(10, ('c', 10)), (500, ('a', 100))] {
        let ((mut queue, _, old), new) = (waiting(), Task::default());
        assert_eq!(new.poll(&mut queue), Poll::Pending);
        queue.insert('c', ms(timeout));
        assert_eq!(first_to_fire(&mut queue, &new).await, expected);
        assert!(!old.is_woken());
    }
}

#[tokio::test(start_paused = true)]
async fn a_queue_that_is_always_due_lets_other_tasks_run() {
    let has_run = Arc::new(AtomicBool::new(false));
    let flag = has_run.clone();
    let busy = tokio::spawn(async move {
        let mut queue = DelayQueue::new();
        tokio::spawn(async move { flag.store(true, Ordering::SeqCst) });
        let mut fired_before = 0;
        for _ in 0..10_000 {
            queue.insert((), Duration::ZERO);
            queue.next().await.unwrap();
            fired_before += u32::from(!has_run.load(Ordering::SeqCst));
        }
        fired_before
    });
    assert!(busy.await.unwrap() < 1000);
}

#[tokio::test(start_paused = true)]
async fn a_cancelled_next_loses_nothing() {
    let (mut queue, start) = (DelayQueue::new(), Instant::now());
    // Each deadline has more entries than one budget allows, so `next` is also dropped while they are due.
    for id in 0..900 {
        queue.insert(id, ms(10 + id / 300 * 10));
    }
    let (mut fired, mut cancelled) = (Vec::new(), 0);
    while !queue.is_empty() {
        let is_due = queue.deadline(&queue.peek().unwrap()) <= Instant::now();
        tokio::select! {
            biased;
            Some(entry) = queue.next() => {
                assert_eq!(entry.deadline(), Instant::now());
                fired.push(entry.into_inner());
            }
            () = async {}, if is_due => {
                cancelled += 1;
                yield_now().await;
            }
            () = sleep(ms(3)) => cancelled += 1,
        }
    }
    assert!(fired.into_iter().eq(0..900) && cancelled >= 9);
    assert_eq!(start.elapsed(), ms(30));
}

#[tokio::test(start_paused = true)]
async fn a_queue_that_was_waited_on_can_move_to_another_task() {
    let (mut queue, ..) = waiting();
    let moved = tokio::spawn(async move { drain(&mut queue).await });
    assert_eq!(moved.await.unwrap(), ['a', 'b']);
}
