//! What the heaps with handles allocate.

mod support;

use allocation_counter::measure;
use listheap_core::LazyListHeap;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use support::{for_every_heap, random_keys};

type Timer = (u64, u64);

/// For each of the most items ever held, in multiples of an item's 16 bytes. A slot is up to 2.5
/// of them, times 1.25 for growth; a list of its own is 1.5, times 2, and tickets are less.
const MULTIPLE: u64 = 7;
const CONSTANT: u64 = 128 << 10;

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 8,
        rng_seed: RngSeed::Fixed(2018),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

macro_rules! handle_memory_tests {
    () => {
        proptest! {
            #![proptest_config(config())]

            #[test]
            fn memory_follows_the_peak_length(
                held in 100..3000usize,
                odds in prop::array::uniform8(0..10u32),
                seed: u64,
            ) {
                let mut rng = Pcg64Mcg::seed_from_u64(seed);
                let (mut handles, mut peak) = (Vec::with_capacity(held), 0);
                let usage = measure(|| {
                    let (mut heap, mut other) = (Subject::<Timer>::new(), Subject::new());
                    handles.extend((0..held as u64).map(|id| heap.insert((id, id))));
                    for now in 0..1500 {
                        let mut timer = || (10 * now + rng.random_range(0..2000), now);
                        let batch: [Timer; 30] = std::array::from_fn(|_| timer());
                        let (call, first) = (rng.random_range(0..8), rng.random_range(0..held - 30));
                        let pairs = handles[first..].iter_mut().zip(batch);
                        match (rng.random_range(0..10) < odds[call]).then_some(call) {
                            Some(0) => drop(heap.meld(Subject::from(batch))),
                            Some(1) => pairs.for_each(|(handle, timer)| {
                                heap.remove(*handle);
                                *handle = heap.insert(timer);
                            }),
                            Some(2) => pairs.for_each(|(handle, timer)| _ = heap.update(*handle, timer)),
                            Some(3) => pairs.for_each(|(handle, _)| {
                                heap.update_with(*handle, |timer| timer.0 = timer.0.saturating_sub(1));
                            }),
                            Some(4) => batch.into_iter().for_each(|timer| *heap.peek_mut().unwrap() = timer),
                            Some(5) if now % 16 == 0 => heap.retain(|timer| timer.0 % 5 > 0),
                            Some(6) if now % 16 == 0 => heap.shrink_to_fit(),
                            Some(7) if now % 64 == 0 => heap.clear(),
                            _ => {
                                other.extend(batch);
                                heap.append(&mut other);
                            }
                        }
                        peak = peak.max(heap.len() as u64);
                        while heap.len() > held {
                            heap.pop();
                        }
                        heap.extend((heap.len()..held).map(|id| (10 * now + id as u64, now)));
                    }
                });
                prop_assert!(usage.bytes_max <= MULTIPLE * 16 * peak + CONSTANT, "{}", usage.bytes_max);
            }
        }

        #[test]
        fn the_memory_of_a_burst_comes_back() {
            let (mut heap, keys) = (Subject::<u32>::new(), random_keys(30_000, 1 << 20));
            let usage = measure(|| {
                heap.extend(&keys);
                while heap.pop().is_some() {}
                heap.extend(0..10);
                for _ in 0..100 {
                    let now = heap.pop().unwrap();
                    heap.push(now + 10);
                }
                heap.shrink_to_fit();
            });
            assert!(usage.bytes_current < 4000, "{}", usage.bytes_current);
        }

        #[test]
        fn items_that_outlive_a_burst_pin_it_only_while_they_stay() {
            let mut heap = Subject::<u32>::from_iter(0..30_000);
            heap.retain(|&key| key >= 29_000);
            for _ in 0..1000 {
                let now = heap.pop().unwrap();
                heap.push(now + 1000);
            }
            heap.shrink_to_fit();
            assert!(heap.capacity() <= 2000, "{}", heap.capacity());
        }

        #[test]
        fn clear_drops_the_items_where_they_are() {
            let mut heap: Subject<String> = (0..10_000).map(|key| key.to_string()).collect();
            assert!(measure(|| heap.clear()).bytes_total < 4000);
            assert!(heap.is_empty());
        }
    };
}

for_every_heap!(handle_memory_tests with handles);

/// The most bytes that 5,000 timers take while they are moved earlier, and none fires.
fn bytes_while_hastening(moves: usize) -> u64 {
    let (picks, mut handles) = (random_keys(49_999, 5000), Vec::with_capacity(5000));
    let usage = measure(|| {
        let mut heap = LazyListHeap::new();
        handles.extend((1..=5000).map(|id| heap.insert((id << 32, id))));
        for &pick in picks.iter().cycle().take(moves) {
            heap.update_with(handles[pick as usize], |timer: &mut Timer| timer.0 -= 1000);
        }
        assert_eq!(heap.len(), 5000);
    });
    usage.bytes_max
}

#[test]
fn timers_that_only_move_earlier_leave_no_trail() {
    let bytes = bytes_while_hastening(200_000);
    assert!(bytes < 1_000_000, "{bytes}");
}

#[test]
#[ignore = "takes several seconds in a debug build"]
fn long_timers_moved_earlier_five_million_times_leave_no_trail() {
    let bytes = bytes_while_hastening(5_000_000);
    assert!(bytes < 1_000_000, "{bytes}");
}

/// Each swing leaves the timer's slot another ticket for the same far deadline.
#[test]
fn timers_that_swing_between_two_deadlines_leave_no_trail() {
    const LATE: u64 = u64::MAX / 2;
    let usage = measure(|| {
        let mut heap = LazyListHeap::<u64>::from_iter(0..200);
        let swinging = [(); 200].map(|()| heap.insert(LATE));
        for now in 200..100_000 {
            let timer = swinging[now as usize % 200];
            heap.update(timer, now).unwrap();
            heap.update(timer, LATE).unwrap();
            assert_eq!(heap.pop(), Some(now - 200));
            heap.push(now);
        }
    });
    assert!(usage.bytes_max < 200_000, "{}", usage.bytes_max);
}
