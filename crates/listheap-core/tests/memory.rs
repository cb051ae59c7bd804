//! What the heaps allocate.

mod support;

use allocation_counter::measure;
use listheap_core::{ArrayListHeap, Heap, ListHeap};
use support::{for_every_heap, random_keys};

/// The most bytes held during `rounds` pops and pushes on 1,000 items.
fn steady_state_bytes(mut heap: impl Heap<Item = u64>, rounds: usize) -> u64 {
    let delays = random_keys(4099, 10_000);
    let usage = measure(|| {
        (0..1000).for_each(|key| heap.push(key));
        for &delay in delays.iter().cycle().take(rounds) {
            let now = heap.pop().unwrap();
            heap.push(now + u64::from(delay));
        }
    });
    usage.bytes_max
}

const STEADY_STATE_LIMIT: u64 = 400_000;

macro_rules! memory_tests {
    () => {
        #[test]
        fn an_empty_heap_allocates_nothing() {
            let usage = measure(|| {
                let mut heap = Subject::<String>::new();
                heap.clear();
                assert_eq!((heap.pop(), heap.iter().count()), (None, 0));
            });
            assert_eq!(usage.count_total, 0);
        }

        #[test]
        fn shrink_to_fit_gives_the_memory_back() {
            let (mut heap, keys) = (Subject::<u32>::new(), random_keys(50_000, 1 << 30));
            let usage = measure(|| {
                heap.extend(&keys);
                while heap.pop().is_some() {}
                heap.shrink_to_fit();
            });
            assert_eq!(usage.bytes_current, 0);
        }

        #[test]
        fn memory_stays_flat() {
            let bytes = steady_state_bytes(Subject::new(), 200_000);
            assert!(bytes < STEADY_STATE_LIMIT, "{bytes}");
        }

        #[test]
        #[ignore = "takes several seconds in a release build"]
        fn long_memory_stays_flat_for_100m_rounds() {
            let bytes = steady_state_bytes(Subject::new(), 100_000_000);
            assert!(bytes < STEADY_STATE_LIMIT, "{bytes}");
        }

        #[test]
        fn appending_again_and_again_hoards_nothing() {
            let (mut heap, mut other, keys) = (
                Subject::<u32>::new(),
                Subject::<u32>::new(),
                random_keys(2000, 999),
            );
            let usage = measure(|| {
                for _ in 0..100 {
                    other.extend(&keys);
                    heap.append(&mut other);
                    while heap.pop().is_some() {}
                }
            });
            assert!(
                usage.bytes_max < 2 * STEADY_STATE_LIMIT,
                "{}",
                usage.bytes_max
            );
        }
    };
}

for_every_heap!(memory_tests);

#[test]
fn the_array_heap_needs_little_more_than_its_items() {
    let n = 300_000;
    for keys in [
        (0..n).collect(),
        (0..n).rev().collect(),
        random_keys(n as usize, u32::MAX),
    ] {
        let usage = measure(|| {
            let heap: ArrayListHeap<u64> = keys.iter().map(|&key| key.into()).collect();
            assert!(heap.into_iter_sorted().is_sorted());
        });
        assert!(
            usage.bytes_max < 8 * u64::from(n) + STEADY_STATE_LIMIT,
            "{}",
            usage.bytes_max
        );
    }
}

#[test]
fn the_list_heap_adds_at_most_24_bytes_an_item() {
    let (mut heap, mut bytes) = (ListHeap::new(), 0);
    for thousands in 1..200 {
        bytes +=
            measure(|| heap.extend((0..1000u64).map(|key| thousands * 1000 + key))).bytes_current;
        assert!(bytes as u64 <= (8 + 24) * 1000 * thousands);
    }
}
