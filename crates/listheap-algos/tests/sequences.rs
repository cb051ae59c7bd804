//! Sort, merge and reorder, against std's stable sort.

use std::cell::Cell;
use std::collections::BinaryHeap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use listheap_algos::listheap_core::{EncListHeap, FifoArrayListHeap, KeyOrder};
use listheap_algos::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A time, and the position that tells equal times apart.
type Event = (u16, usize);

fn numbered(times: impl IntoIterator<Item = u16>) -> Vec<Event> {
    times.into_iter().zip(0..).collect()
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items
}

fn jittered() -> impl Strategy<Value = Vec<Event>> {
    vec(0..40u16, 0..400)
        .prop_map(|lags| numbered(lags.into_iter().zip(0..).map(|(lag, i)| lag + i)))
}

/// Checks that exactly the `late` events are reported, and that the rest come sorted and stable.
fn assert_reordered(
    output: impl Iterator<Item = Result<Event, Late<Event>>>,
    all: &[Event],
    late: &[Event],
) {
    assert_eq!(output.size_hint(), (all.len(), Some(all.len())));
    let (on_time, reported): (Vec<_>, Vec<_>) = output.partition(Result::is_ok);
    assert!(
        reported
            .into_iter()
            .eq(late.iter().map(|&event| Err(Late(event))))
    );
    let expected = sorted(all.iter().copied().filter(|event| !late.contains(event)));
    assert!(on_time.into_iter().eq(expected.into_iter().map(Ok)));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1964),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn heap_sorts_sort(events in jittered()) {
        let (expected, items) = (sorted(events.clone()), || events.iter().copied());
        assert_eq!(heap_sort(items()), expected);
        assert_eq!(heap_sort_with(BinaryHeap::new(), items()), expected);
        assert_eq!(heap_sort_with(EncListHeap::new(), items()), expected);
        assert!(heap_sort_by(items(), |a, b| b.cmp(a)).iter().rev().eq(&expected));
        assert_eq!(heap_sort_by_key(expected.clone(), |event| event.1), events);
        let stable = FifoArrayListHeap::with_order(KeyOrder::new(|event: &Event| event.0));
        assert_eq!(heap_sort_with(stable, items()), expected);
    }

    #[test]
    fn merge_is_stable_by_source(sources in vec((0..200u16, vec(0..30u16, 0..40)), 0..40)) {
        let source = |(index, (start, times)): (usize, &(u16, Vec<u16>))| {
            sorted(times.iter().map(|time| (start + time, index)))
        };
        let sources: Vec<_> = sources.iter().enumerate().map(source).collect();
        let expected = sorted(sources.concat());
        assert!(merge(&sources).eq(&expected));
        let mut merged = merge_by_key(sources, |event| event.0);
        for (taken, event) in expected.iter().enumerate() {
            let left = expected.len() - taken;
            assert_eq!((merged.size_hint(), merged.next()), ((left, Some(left)), Some(*event)));
        }
        assert_eq!((merged.next(), merged.next()), (None, None));
    }

    #[test]
    fn a_window_reports_what_it_cannot_order(events in jittered(), window in 0..30usize) {
        let mut late = Vec::new();
        for (at, &event) in events.iter().enumerate() {
            let later = events[..at].iter().filter(|other| other.0 > event.0 && !late.contains(*other));
            if later.count() > window {
                late.push(event);
            }
        }
        assert_reordered(reorder_by_window(events.clone(), window, |event| event.0), &events, &late);
    }

    #[test]
    fn a_watermark_reports_what_is_behind_it(events in jittered(), delay in 0..45u16) {
        let is_late = |event: &Event| events[..event.1].iter().any(|other| other.0 > event.0 + delay);
        let late: Vec<_> = events.iter().copied().filter(is_late).collect();
        let output = reorder_by_watermark(events.clone(), |event| event.0, |time| time.saturating_sub(delay));
        assert_reordered(output, &events, &late);
    }
}

#[test]
fn nothing_is_read_before_it_is_needed() {
    let reads = Cell::new(0);
    let endless = |start: u32| (start..).inspect(|_| reads.set(reads.get() + 1));
    let mut merged = merge([endless(0), endless(1000)]);
    assert_eq!(reads.get(), 0);
    assert_eq!((merged.nth(9), reads.replace(0)), (Some(9), 11));

    let mut window = reorder_by_window(endless(0), 5, |&time| time);
    assert_eq!((window.next(), reads.replace(0)), (Some(Ok(0)), 6));
    let mut watermark = reorder_by_watermark(endless(10), |&time| time, |time| time - 3);
    assert_eq!((watermark.next(), reads.get()), (Some(Ok(10)), 4));
}

#[test]
fn a_source_that_keeps_winning_costs_one_comparison_an_item() {
    let per_item = |cluster: u32| {
        let source =
            |index| (0..2000).map(move |i| (i / cluster * 64 + index) * cluster + i % cluster);
        let count = Cell::new(0u32);
        let merged = merge_by((0..64).map(source), |a, b| {
            count.set(count.get() + 1);
            a.cmp(b)
        });
        assert!(merged.eq(0..128_000));
        f64::from(count.get()) / 128_000.0
    };
    assert!(per_item(1) <= 6.0);
    assert!(per_item(100) < 1.15);
    assert!(per_item(2000) < 1.01);
}

#[test]
fn a_merge_goes_on_after_any_comparison_panics() {
    let sources = [
        vec![1, 2, 3, 4, 5, 20],
        vec![6, 9, 12],
        vec![7, 10, 13],
        vec![],
        vec![8, 11],
    ];
    for failing in 0..30 {
        let count = Cell::new(0);
        let mut merged = merge_by(sources.clone(), |a: &i32, b| {
            if count.replace(count.get() + 1) == failing {
                resume_unwind(Box::new(()));
            }
            a.cmp(b)
        });
        let mut items = Vec::new();
        let _ = catch_unwind(AssertUnwindSafe(|| {
            merged.by_ref().for_each(|item| items.push(item))
        }));
        items.extend(merged);
        assert!(items.is_sorted_by(|a, b| a < b) && items.len() >= 13);
    }
}

#[test]
fn a_merge_in_a_contradictory_order_loses_nothing() {
    let noise = Cell::new(1u32);
    let merged = merge_by(
        (0..9).map(|source| source * 100..(source + 1) * 100),
        |_, _| {
            noise.set(
                noise
                    .get()
                    .wrapping_mul(1_664_525)
                    .wrapping_add(1_013_904_223),
            );
            (noise.get() >> 30).cmp(&2)
        },
    );
    assert!(sorted(merged).into_iter().eq(0..900));
}
