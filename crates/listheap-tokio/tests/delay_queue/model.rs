//! Random operations against a sorted list, with a task that polls only when it is woken.

use std::task::Poll;
use std::time::Duration;

use listheap_tokio::delay_queue::{DelayQueue, Key};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use tokio::task::unconstrained;
use tokio::time::{Instant, advance};

use crate::{Task, ms};

/// `grain` is the step between possible deadlines: a coarse one makes them tie.
async fn replay(seed: u64, max_len: usize, grain: Duration) {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let (mut queue, task) = (DelayQueue::new(), Task::default());
    let (mut model, mut stale) = (Vec::<(Instant, Key, u32)>::new(), Vec::new());
    let place = |model: &mut Vec<(Instant, Key, u32)>, entry: (Instant, Key, u32)| {
        model.insert(model.partition_point(|other| other.0 <= entry.0), entry);
    };
    assert_eq!(task.poll(&mut queue), Poll::Ready(None));
    for step in 0..3000 {
        let steps = ms(60).div_duration_f64(grain) as u32;
        let when = Instant::now() + grain * rng.random_range(0..steps) - ms(1);
        let any = rng.random_range(0..model.len().max(1));
        match rng.random_range(0..1000) {
            0..500 if model.len() < max_len => {
                place(&mut model, (when, queue.insert_at(step, when), step));
            }
            0..750 if !model.is_empty() => {
                let (old, key, value) = model.remove(any);
                assert_eq!(queue.deadline(&key), old);
                queue.reset_at(&key, when);
                place(&mut model, (when, key, value));
            }
            750..900 if !model.is_empty() => {
                let removed = queue.remove(&model[any].1);
                stale.push(removed.key());
                let entry = (removed.deadline(), removed.key(), removed.into_inner());
                assert_eq!(entry, model.remove(any));
            }
            990..996 => {
                queue.compact();
                assert_eq!(queue.capacity(), model.len());
            }
            996..999 => queue.shrink_to_fit(),
            999 => {
                queue.clear();
                stale.extend(model.drain(..).map(|entry| entry.1));
            }
            _ => advance(ms(rng.random_range(0..3))).await,
        }
        if task.is_woken() {
            while let Poll::Ready(Some(fired)) = task.poll_entry(&mut queue) {
                assert!(fired.deadline() <= Instant::now(), "seed {seed}: early");
                stale.push(fired.key());
                let entry = (fired.deadline(), fired.key(), fired.into_inner());
                assert_eq!(entry, model.remove(0));
            }
        }
        let first = model.first();
        let is_missed = first.is_some_and(|first| first.0 <= Instant::now());
        assert!(!is_missed, "seed {seed}: no wake-up at step {step}");
        assert_eq!(queue.peek(), first.map(|first| first.1));
        assert_eq!(queue.len(), model.len());
        if let Some(key) = stale.get(rng.random_range(0..=stale.len())) {
            assert!(queue.try_remove(key).is_none());
        }
    }
}

#[tokio::test(start_paused = true)]
async fn the_queue_follows_a_sorted_list_and_misses_no_wake_up() {
    let mut seeds = 0..;
    for max_len in [1, 3, 40, 1000] {
        for grain in [Duration::from_nanos(37), ms(1), ms(20)] {
            unconstrained(replay(seeds.next().unwrap(), max_len, grain)).await;
        }
    }
}
