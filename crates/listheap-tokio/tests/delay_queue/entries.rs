//! Order, keys, deadlines and storage.

use std::marker::PhantomPinned;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use futures_util::StreamExt;
use listheap_tokio::delay_queue::{DelayQueue, Expired, Key};
use tokio::time::{Instant, advance};

use crate::{Task, drain, ms};

const YEAR: Duration = Duration::from_secs(365 * 86_400);

fn panics<R>(action: impl FnOnce() -> R) -> bool {
    catch_unwind(AssertUnwindSafe(action)).is_err()
}

#[tokio::test(start_paused = true)]
async fn equal_deadlines_fire_in_the_order_in_which_they_were_set() {
    let (mut queue, when) = (DelayQueue::new(), Instant::now() + ms(5));
    let keys: Vec<_> = (0..500).map(|id| queue.insert_at(id, when)).collect();
    keys[..100].iter().for_each(|key| queue.reset_at(key, when));
    assert!(
        drain(&mut queue)
            .await
            .into_iter()
            .eq((100..500).chain(0..100))
    );
}

#[tokio::test(start_paused = true)]
async fn an_entry_is_not_due_a_nanosecond_early() {
    let (mut queue, task) = (DelayQueue::new(), Task::default());
    queue.insert('b', Duration::from_nanos(1_500_002));
    queue.insert('a', Duration::from_nanos(1_500_000));
    advance(Duration::from_nanos(1_499_999)).await;
    for value in ['a', 'b'] {
        assert_eq!(task.poll(&mut queue), Poll::Pending);
        advance(Duration::from_nanos(2)).await;
        assert_eq!(task.poll(&mut queue), Poll::Ready(Some(value)));
    }
}

#[tokio::test(start_paused = true)]
async fn on_its_very_deadline_an_entry_fires_unless_the_timer_is_running() {
    let (mut queue, task) = (DelayQueue::new(), Task::default());
    advance(ms(1) / 2).await;
    queue.insert('a', Duration::ZERO);
    queue.insert('b', ms(5));
    assert_eq!(task.poll(&mut queue), Poll::Ready(Some('a')));
    assert_eq!(task.poll(&mut queue), Poll::Pending);
    advance(ms(5)).await;
    assert_eq!(task.poll(&mut queue), Poll::Pending);
    advance(ms(1) / 2).await;
    assert!(task.is_woken());
    assert_eq!(task.poll(&mut queue), Poll::Ready(Some('b')));
}

#[tokio::test(start_paused = true)]
async fn deadlines_centuries_away_keep_their_value_and_their_order() {
    let (mut queue, now) = (DelayQueue::new(), Instant::now());
    let spans = [3, 291, 293, 600, 2000].map(|years| YEAR * years);
    let spans = spans
        .iter()
        .flat_map(|&span| [span, span + Duration::from_nanos(1)]);
    // Not every system has instants before it was started.
    let either_way = spans.flat_map(|span| [now.checked_add(span), now.checked_sub(span)]);
    let mut deadlines: Vec<_> = either_way.flatten().collect();
    for &when in deadlines.iter().rev() {
        let key = queue.insert_at(when, when);
        assert_eq!(queue.deadline(&key), when);
    }
    deadlines.sort();
    for when in deadlines {
        let fired = queue.next().await.unwrap();
        assert_eq!((*fired.get_ref(), fired.deadline()), (when, when));
        assert!((when..when.max(now) + ms(2)).contains(&Instant::now()));
    }
}

#[tokio::test(start_paused = true)]
async fn the_longest_timeout_waits_and_can_be_brought_forward() {
    let (mut queue, task) = (DelayQueue::new(), Task::default());
    advance(YEAR).await;
    let key = queue.insert("never", Duration::MAX);
    let last = queue.deadline(&key);
    assert_eq!(last.checked_add(ms(1000)), None);
    for _ in 0..2 {
        assert_eq!(task.poll(&mut queue), Poll::Pending);
        advance(YEAR * 1000).await;
        queue.reset_at(&key, last);
    }
    queue.reset(&key, ms(1));
    assert_eq!(drain(&mut queue).await, ["never"]);
}

#[tokio::test(start_paused = true)]
async fn a_stale_key_reaches_nothing() {
    let mut queue = DelayQueue::new();
    let fired = queue.insert("fired", ms(1));
    assert_eq!(queue.next().await.unwrap().key(), fired);
    let removed = queue.insert("removed", ms(1));
    assert_eq!(queue.remove(&removed).key(), removed);
    let cleared = queue.insert("cleared", ms(1));
    queue.clear();
    queue.compact();

    let live = queue.insert("live", ms(7));
    for key in [fired, removed, cleared] {
        assert!(key != live && queue.try_remove(&key).is_none());
        assert!(panics(|| queue.remove(&key)) && panics(|| queue.deadline(&key)));
        assert!(panics(|| queue.reset(&key, ms(1))));
        assert!(panics(|| queue.reset_at(&key, Instant::now())));
    }
    assert_eq!(queue.deadline(&live), Instant::now() + ms(7));
    assert_eq!(drain(&mut queue).await, ["live"]);
}

#[tokio::test(start_paused = true)]
async fn compact_frees_what_a_few_survivors_pin() {
    let mut queue = DelayQueue::new();
    let keys: Vec<_> = (0..5000).map(|id| queue.insert(id, ms(10))).collect();
    for id in (0..5000).filter(|id| id % 1000 != 999) {
        queue.remove(&keys[id]);
    }
    queue.compact();
    assert_eq!(queue.capacity(), 5);
    queue.remove(&keys[999]);
    queue.compact();
    assert_eq!((queue.capacity(), queue.peek()), (4, Some(keys[1999])));
    queue.reset(&keys[2999], ms(20));
    for id in [1999, 3999, 4999, 2999] {
        let fired = queue.next().await.unwrap();
        assert_eq!((fired.key(), fired.into_inner()), (keys[id], id));
        assert!(queue.try_remove(&keys[id]).is_none());
    }
    queue.shrink_to_fit();
    assert_eq!(queue.capacity(), 0);
}

#[test]
fn room_is_made_as_asked_or_refused() {
    let mut queue = DelayQueue::with_capacity(10);
    queue.insert((), ms(1));
    assert_eq!(queue.capacity(), 10);
    queue.reserve(100);
    assert!(panics(|| queue.reserve(usize::MAX)));
    assert!(panics(|| DelayQueue::<()>::with_capacity(1 << 31)));
    queue.clear();
    assert!(queue.capacity() > 100 && queue.is_empty());
}

#[test]
fn each_value_is_dropped_once() {
    let (mut queue, value) = (DelayQueue::new(), Rc::new(()));
    let fill = |queue: &mut DelayQueue<_>| {
        Vec::from_iter((0..100).map(|at| queue.insert(value.clone(), ms(at))))
    };
    for key in &fill(&mut queue)[..60] {
        queue.remove(key);
    }
    queue.compact();
    assert_eq!(Rc::strong_count(&value), 41);
    queue.clear();
    fill(&mut queue);
    assert_eq!(Rc::strong_count(&value), 101);
    drop(queue);
    assert_eq!(Rc::strong_count(&value), 1);
}

#[test]
fn the_types_have_the_traits_that_programs_rely_on() {
    fn is_shareable<T: Send + Sync + Unpin + std::fmt::Debug>() {}
    is_shareable::<(DelayQueue<PhantomPinned>, Expired<String>, Key)>();
    assert_eq!(size_of::<Option<Key>>(), 8);

    let mut queue = DelayQueue::default();
    let key = queue.insert(1, ms(1));
    assert_eq!(format!("{queue:?}"), format!("{{{key:?}: 1}}"));
    let mut removed = queue.remove(&key);
    *removed.get_mut() += 1;
    assert!(format!("{removed:?}").starts_with("Expired { value: 2, deadline: "));
}
