//! What `ArrayListHeap` costs, in comparisons, allocations and bytes.

use std::cell::Cell;
use std::collections::BinaryHeap;

use allocation_counter::measure;
use listheap_core::{ArrayListHeap, FifoArrayListHeap, Order};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

type Less = fn(u64, u64, u64) -> bool;

const HONEST: Less = |a, b, _| a < b;

/// Counts the calls of `less`, which is told that count, and those of `rank`.
struct Counting {
    less: Less,
    rank: Option<fn(u64, u64) -> u64>,
    comparisons: Cell<u64>,
    ranks: Cell<u64>,
}

impl Counting {
    fn new(less: Less, rank: Option<fn(u64, u64) -> u64>) -> Self {
        Self {
            less,
            rank,
            comparisons: Cell::new(0),
            ranks: Cell::new(0),
        }
    }

    /// The comparisons for each item when `keys` are pushed, with a pop for each after the first `window`.
    fn per_item(&self, keys: &[u64], window: usize) -> f64 {
        let mut heap = ArrayListHeap::with_order(self);
        let mut popped = 0;
        for (count, &key) in keys.iter().enumerate() {
            heap.push(key);
            popped += usize::from(count >= window && heap.pop().is_some());
        }
        assert_eq!(popped + heap.into_iter_sorted().count(), keys.len());
        self.comparisons.get() as f64 / keys.len() as f64
    }
}

impl Order<u64> for Counting {
    fn less(&self, a: &u64, b: &u64) -> bool {
        (self.less)(*a, *b, self.comparisons.replace(self.comparisons.get() + 1))
    }

    fn heap_rank(&self, key: &u64) -> Option<u64> {
        Some(self.rank?(*key, self.ranks.replace(self.ranks.get() + 1)))
    }
}

fn keys(count: u64, mut key: impl FnMut(u64, &mut Pcg64Mcg) -> u64) -> Vec<u64> {
    let rng = &mut Pcg64Mcg::seed_from_u64(count);
    (0..count).map(|index| key(index, rng)).collect()
}

fn noise(count: u64) -> u64 {
    (count ^ count << 23).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[test]
fn any_comparator_gets_a_logarithmic_number_of_comparisons() {
    let orders: [(Less, f64); 5] = [
        (|a, b, _| a <= b, 20.0),
        (|_, _, _| true, 100.0),
        (|_, _, _| false, 100.0),
        (|_, _, count| noise(count) >> 63 == 0, 100.0),
        (|_, _, count| noise(count) >> 59 != 0, 250.0),
    ];
    let keys = keys(64_000, |_, rng| rng.random_range(0..10));
    for (index, (less, limit)) in orders.into_iter().enumerate() {
        let comparisons = Counting::new(less, None).per_item(&keys, usize::MAX);
        assert!(comparisons < limit, "order {index}: {comparisons}");
    }
}

#[test]
fn ranks_spare_comparisons_and_poor_ones_cost_little() {
    type Rank = fn(u64, u64) -> u64;
    let ranks: [(Rank, f64); 6] = [
        (|key, _| key, 4.0),
        (
            |key, _| if key >> 58 == 63 { u64::MAX } else { key >> 30 },
            5.0,
        ),
        (|key, _| (key >> 63 << 63) + (key >> 40), 4.0),
        (
            |key, _| 2f64.powf(key as f64 / u64::MAX as f64 * 63.0) as u64,
            14.0,
        ),
        (|_, _| 7, 30.0),
        (|_, count| noise(count) >> (count % 64), 60.0),
    ];
    let keys = keys(50_000, |_, rng| rng.random());
    for (index, (rank, limit)) in ranks.into_iter().enumerate() {
        let order = Counting::new(HONEST, Some(rank));
        let comparisons = order.per_item(&keys, usize::MAX);
        assert!(comparisons < limit, "ranks {index}: {comparisons}");
        assert!(
            order.ranks.get() < 20 * 50_000,
            "ranks {index}: {:?}",
            order.ranks
        );
    }
}

#[test]
fn items_a_few_places_late_cost_a_few_comparisons_in_any_window() {
    let late = keys(60_000, |index, rng| 10 * index + rng.random_range(0..45));
    for window in [20, 2000, usize::MAX] {
        let comparisons = Counting::new(HONEST, None).per_item(&late, window);
        assert!(comparisons < 4.0, "window {window}: {comparisons}");
    }
}

#[test]
fn a_stream_that_calms_down_is_cheap_again() {
    let order = Counting::new(HONEST, None);
    let keys = keys(100_000, |index, rng| {
        if index < 2000 {
            rng.random_range(0..2000)
        } else {
            index
        }
    });
    let comparisons = order.per_item(&keys, 1500);
    assert!(comparisons < 1.6, "{comparisons}");
}

#[test]
fn a_bulk_build_is_linear_and_notices_sorted_input() {
    let random = keys(40_000, |_, rng| rng.random());
    for (keys, pops, limit) in [
        (random, 7, 2.2),
        ((0..40_000).collect(), 40_000, 2.1),
        ((0..40_000).rev().collect(), 40_000, 2.1),
    ] {
        for extends in [false, true] {
            let order = Counting::new(HONEST, None);
            let mut heap = ArrayListHeap::from_vec_with_order(
                if extends { vec![] } else { keys.clone() },
                &order,
            );
            heap.extend(keys.iter().filter(|_| extends).collect::<Vec<_>>());
            assert!(heap.into_iter_sorted().take(pops).is_sorted());
            let comparisons = order.comparisons.get() as f64 / 40_000.0;
            assert!(comparisons < limit + f64::from(extends), "{comparisons}");
        }
    }
}

#[test]
fn a_vector_is_reused() {
    let (first, second) = (
        keys(5000, |_, rng| rng.random()),
        keys(300_000, |_, rng| rng.random()),
    );
    let usage = measure(|| {
        assert_eq!(ArrayListHeap::from(first).into_vec().len(), 5000);
        assert_eq!(
            ArrayListHeap::<u64>::from_iter(second).iter().count(),
            300_000
        );
    });
    assert_eq!(usage.count_total, 0);
}

#[test]
fn a_small_heap_allocates_no_more_often_than_stds() {
    assert_eq!(
        size_of::<ArrayListHeap<String>>(),
        7 * size_of::<usize>() + 8
    );
    for len in [1, 14, 60, 200, 700] {
        for keys in [
            keys(len, |_, rng| rng.random()),
            (0..len).collect(),
            (0..len).rev().collect(),
        ] {
            for capacity in [0, keys.len()] {
                macro_rules! allocations {
                    ($heap:ident) => {
                        measure(|| {
                            let mut heap = $heap::with_capacity(capacity);
                            keys.iter().for_each(|&key| heap.push([key; 2]));
                            while heap.pop().is_some() {}
                        })
                        .count_total
                    };
                }
                assert!(
                    allocations!(ArrayListHeap) <= allocations!(BinaryHeap),
                    "{len} in {capacity}"
                );
            }
        }
    }
}

#[test]
fn a_large_buffer_becomes_blocks_and_is_not_cloned() {
    let keys = keys(200_000, |_, rng| rng.random());
    let push_all = |heap: &mut ArrayListHeap<u64>| keys.iter().for_each(|&key| heap.push(key));
    let mut heap = ArrayListHeap::new();
    let usage = measure(|| {
        heap.reserve(keys.len());
        push_all(&mut heap);
    });
    assert!(usage.bytes_current < 10 * 200_000, "{usage:?}");
    let usage = measure(|| {
        heap.clear();
        heap.extend(&keys);
        heap.pop();
    });
    assert!(usage.bytes_max < SPARE_BYTES / 2, "{usage:?}");

    let mut reserved = ArrayListHeap::with_capacity(1 << 20);
    reserved.push(1u64);
    assert_eq!(
        measure(|| assert_eq!(reserved.clone().pop(), Some(1))).bytes_max,
        8
    );
}

/// The blocks that are partly full, and the front.
const SPARE_BYTES: u64 = 1 << 20;

macro_rules! memory_tests {
    ($($module:ident $heap:ident, $bytes:literal),*) => {$(mod $module {
        use super::*;

        #[test]
        fn any_mix_of_operations_needs_at_most_twice_the_peak() {
            for (seed, size) in [(1, 1000), (2, 5000), (3, 30_000)] {
                let rng = &mut Pcg64Mcg::seed_from_u64(seed);
                let (mut heap, mut other) = ($heap::<(u64, u64)>::new(), $heap::new());
                let mut peak = 0;
                let usage = measure(|| {
                    for round in 0..300_000 / size {
                        let (now, count) = (heap.peek().map_or(1 << 40, |item| item.0), rng.random_range(1..size / 2));
                        let spread = 1 << rng.random_range(0..24);
                        let shape = rng.random_range(0..4);
                        let mut key = |at: u64| [now + rng.random_range(0..spread), now + spread + at, now - at, now + at % 7 * spread][shape];
                        let items = (0..count).map(|at| (key(at), at));
                        match round % 5 {
                            0 => items.for_each(|item| heap.push(item)),
                            1 => heap.extend(items),
                            2 => heap.append(&mut items.collect()),
                            _ => {
                                items.for_each(|item| other.push(item));
                                other.pop();
                                heap.append(&mut other);
                            }
                        }
                        peak = peak.max(heap.len() as u64);
                        match round % 23 {
                            7 => heap.retain(|item| item.1 % 5 > 0),
                            22 => heap.clear(),
                            _ => (size..heap.len() as u64).for_each(|_| assert!(heap.pop().is_some())),
                        }
                    }
                });
                // The second heap, of up to a third of the peak, has its own storage.
                let limit = 2 * $bytes * (peak + size / 2) + SPARE_BYTES;
                assert!(usage.bytes_max < limit, "{} for {peak} items", usage.bytes_max);
            }
        }

        #[test]
        fn small_appends_to_a_steady_heap_leak_nothing() {
            let rng = &mut Pcg64Mcg::seed_from_u64(2000);
            let usage = measure(|| {
                let (mut heap, mut other): ($heap<u64>, _) = ((0..1000).collect(), $heap::new());
                for _ in 0..3000 {
                    let now = *heap.peek().unwrap();
                    (0..60).for_each(|_| other.push(now + rng.random_range(0..2000)));
                    heap.append(&mut other);
                    (0..60).for_each(|_| assert!(heap.pop().is_some()));
                }
            });
            assert!(usage.bytes_max < SPARE_BYTES / 4, "{}", usage.bytes_max);
        }

        #[test]
        fn clear_drops_items_where_they_are() {
            let mut heap = $heap::new();
            keys(20_000, |_, rng| rng.random()).into_iter().for_each(|key| heap.push(key.to_string()));
            let capacity = heap.capacity();
            let usage = measure(|| heap.clear());
            assert!(usage.bytes_total < 24 * 20_000 / 10, "{}", usage.bytes_total);
            assert!(heap.is_empty() && heap.capacity() >= capacity - 32);
        }
    })*};
}

memory_tests!(array ArrayListHeap, 16, fifo FifoArrayListHeap, 24);
