//! The reorder buffer against a plain model, and the iterators' ways to stop and to cap.

use allocation_counter::measure;
use listheap_algos::{Late, Refused, ReorderBuffer, reorder_by_watermark, reorder_by_window};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A time, and the place in the order of arrival.
type Event = (usize, usize);

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_buffer_follows_a_sorted_list(steps in vec((0..20u8, 0..40usize), 0..300), cap in 0..40usize) {
        let mut buffer = ReorderBuffer::with_max_held(cap);
        let (mut held, mut mark, mut out) = (Vec::<Event>::new(), None, Vec::new());
        for (at, (action, jitter)) in steps.into_iter().enumerate() {
            let event = (at / 2 + jitter, at);
            match action {
                0..12 if Some(event.0) < mark => assert_eq!(buffer.push(event.0, event), Err(Late(event))),
                0..12 => {
                    assert_eq!(buffer.push(event.0, event), Ok(()));
                    held.push(event);
                    held.sort_unstable();
                }
                12..14 => {
                    buffer.advance(at / 2 + jitter / 4);
                    mark = mark.max(Some(at / 2 + jitter / 4));
                }
                _ => {
                    let is_flush = action == 19;
                    let taken = if is_flush { buffer.flush().next() } else { buffer.drain_ready().next() };
                    let leaves = held.first().is_some_and(|first| is_flush || held.len() > cap || Some(first.0) <= mark);
                    assert_eq!(taken, leaves.then(|| held.remove(0)));
                    mark = mark.max(taken.map(|event| event.0));
                    out.extend(taken);
                }
            }
            assert_eq!((buffer.len(), buffer.watermark()), (held.len(), mark.as_ref()));
            assert_eq!(buffer.next_time(), held.first().map(|event| &event.0));
        }
        out.extend(buffer.flush());
        assert!(out.is_sorted() && out.ends_with(&held) && buffer.is_empty());
    }

    #[test]
    fn stopping_early_loses_nothing(times in vec(0..50usize, 0..60), taken in 0..60usize) {
        let events: Vec<Event> = times.into_iter().zip(0..).collect();
        let either = |outcome: Result<Event, Late<Event>>| outcome.unwrap_or_else(|late| late.0);
        let mut window = reorder_by_window(events.clone(), 8, |event| event.0);
        let mut watermark = reorder_by_watermark(events.clone(), |event| event.0, |time| time / 2);
        for (mut seen, (mut held, unread)) in [
            (Vec::from_iter(window.by_ref().take(taken).map(either)), window.into_parts()),
            (Vec::from_iter(watermark.by_ref().take(taken).map(either)), watermark.into_parts()),
        ] {
            seen.extend(held.flush().chain(unread));
            seen.sort_by_key(|event| event.1);
            assert_eq!(seen, events);
        }
    }
}

#[test]
fn a_cap_bounds_a_stalled_watermark() {
    let mut events = reorder_by_watermark(1u32.., |&time| time, |_| 0).max_held(3);
    assert!(events.by_ref().take(100).eq((1..=100).map(Ok)));
    assert!(events.into_parts().0.flush().eq(101..=103));
}

#[test]
fn a_far_future_time_makes_the_rest_late_unless_the_watermark_is_bounded() {
    let times = [10u32, 9_999, 11, 12];
    let with_clock = |now: u32| {
        Vec::from_iter(reorder_by_watermark(
            times,
            |&time| time,
            |&time| time.min(now) - 5,
        ))
    };
    assert_eq!(
        with_clock(u32::MAX),
        [Ok(10), Err(Late(11)), Err(Late(12)), Ok(9_999)]
    );
    assert_eq!(with_clock(12), [10, 11, 12, 9_999].map(Ok));
}

#[test]
fn the_buffer_moves_to_another_thread() {
    let mut buffer = ReorderBuffer::new();
    buffer.push(std::time::Instant::now(), "event").unwrap();
    let task = std::thread::spawn(move || Vec::from_iter(buffer.flush()));
    assert_eq!(task.join().unwrap(), ["event"]);
}

/// A delay below `range` that follows no short pattern.
fn jitter(at: u64, range: u64) -> u64 {
    (at.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) % range
}

#[test]
fn times_far_ahead_come_back_and_make_nothing_late_under_a_cap() {
    const YEAR: u64 = 365 * 86_400_000;
    let mut buffer = ReorderBuffer::with_max_held(100);
    let (mut sorted, mut strays) = (Vec::new(), 0);
    for now in 100..30_100 {
        let is_stray = now % 100 == 0;
        let time = now - jitter(now, 10) + if is_stray { YEAR } else { 0 };
        let outcome = buffer.push_up_to(time, time, now + 2);
        assert_eq!(outcome.err(), is_stray.then_some(Refused::Ahead(time)));
        strays += usize::from(is_stray);
        buffer.advance(time.min(now) - 10);
        sorted.extend(buffer.drain_ready());
    }
    sorted.extend(buffer.flush());
    assert!(sorted.is_sorted());
    assert_eq!((sorted.len(), strays), (29_700, 300));
}

#[test]
fn both_limits_are_inclusive_and_a_refusal_changes_nothing() {
    let mut buffer = ReorderBuffer::new();
    buffer.advance(10);
    assert_eq!(buffer.push_up_to(9, 'a', 20), Err(Refused::Late('a')));
    assert_eq!(buffer.push_up_to(21, 'b', 20), Err(Refused::Ahead('b')));
    assert_eq!(buffer.push_up_to(9, 'c', 5), Err(Refused::Ahead('c')));
    assert_eq!((buffer.len(), buffer.watermark()), (0, Some(&10)));
    assert_eq!(buffer.push_up_to(20, 'd', 20), Ok(()));
    assert_eq!(buffer.push_up_to(10, 'e', 20), Ok(()));
    assert!(buffer.flush().eq(['e', 'd']));
    assert_eq!(
        [Refused::Late(1), Refused::Ahead(2)].map(Refused::into_inner),
        [1, 2]
    );
}

#[test]
fn the_memory_of_a_stall_goes_back_however_its_events_leave() {
    const STALL: u64 = 40_000;
    for (disorder, is_flushed) in [(1, false), (50, false), (50, true), (STALL, false)] {
        let mut buffer = ReorderBuffer::new();
        let usage = measure(|| {
            for at in 0..STALL {
                let time = at + jitter(at, disorder);
                buffer.push(time, [time; 8]).unwrap();
            }
            buffer.advance(u64::MAX);
            let mut last = 0;
            while buffer.len() > 46 {
                let event = if is_flushed {
                    buffer.flush().next()
                } else {
                    buffer.pop_ready()
                };
                let time = event.unwrap()[0];
                assert!(last <= time);
                last = time;
            }
        });
        assert!(usage.bytes_max > 3_000_000);
        assert!(usage.bytes_current < 200_000, "{disorder}: {usage:?}");
        assert_eq!(buffer.flush().count(), 46);
    }
}

#[test]
fn a_load_that_swings_by_half_keeps_its_memory() {
    let mut buffer = ReorderBuffer::new();
    let mut swing = |round: u64| {
        (round * 5000..(round + 1) * 5000).for_each(|time| buffer.push(time, time).unwrap());
        buffer.advance(round * 5000);
        buffer.drain_ready().for_each(drop);
    };
    (0..6).for_each(&mut swing);
    let usage = measure(|| (6..12).for_each(&mut swing));
    assert!(usage.bytes_total < 20_000, "{usage:?}");
}
