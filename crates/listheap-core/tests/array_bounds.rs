//! The array heap's bounds: the paper's on comparisons, and those that a user of std's heap expects.

use std::cell::Cell;
use std::cmp::Reverse;
use std::marker::PhantomPinned;
use std::panic::{AssertUnwindSafe, UnwindSafe, catch_unwind, resume_unwind};

use allocation_counter::measure;
use listheap_core::compat::{BinaryHeap, binary_heap::Drain};
use listheap_core::{ArrayListHeap, Order};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Counts comparisons, and panics without a message at the one that `fuse` names.
struct Counting {
    rank: Option<u64>,
    comparisons: Cell<u64>,
    fuse: Cell<u64>,
}

impl Counting {
    /// Gives every item the same `rank`.
    fn new(rank: Option<u64>) -> Self {
        Self {
            rank,
            comparisons: Cell::new(0),
            fuse: Cell::new(u64::MAX),
        }
    }
}

impl<T: Ord> Order<T> for Counting {
    fn less(&self, a: &T, b: &T) -> bool {
        if self.comparisons.replace(self.comparisons.get() + 1) == self.fuse.get() {
            resume_unwind(Box::new(()));
        }
        a < b
    }

    fn heap_rank(&self, _: &T) -> Option<u64> {
        self.rank
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Workload {
    Hold,
    Window,
    Sort,
}

/// Makes one of the timeouts for a heap of so many items, when pushes come about 1,000 apart.
type Timeout = fn(u64, &mut Pcg64Mcg) -> u64;

const EVEN: Timeout = |len, rng| len * rng.random_range(300..3000);
const CLOSE: Timeout = |len, rng| 1000 * len + rng.random_range(0..30_000);
const FAR_APART: Timeout = |len, rng| (len * rng.random_range(8..16)) << rng.random_range(0..12);

/// The comparisons an item, for `k` sequences in a heap of `len`.
fn comparisons(workload: Workload, k: usize, len: u64, timeout: Timeout, rank: Option<u64>) -> f64 {
    let (rng, order) = (&mut Pcg64Mcg::seed_from_u64(len), Counting::new(rank));
    let timeouts: Vec<u64> = (0..k).map(|_| timeout(len, rng)).collect();
    let (mut heap, mut now) = (ArrayListHeap::with_order(&order), 0);
    let count = if workload == Workload::Sort {
        len
    } else {
        3 * len + 3000
    };
    for serial in 0..count {
        let fired: Option<(u64, u64)> = (serial >= len).then(|| heap.pop().unwrap());
        now = match workload {
            Workload::Hold => fired.map_or(serial, |(time, _)| time.max(now)),
            _ => 1000 * serial,
        };
        heap.push((now + timeouts[rng.random_range(0..k)], serial));
    }
    assert!(heap.into_iter_sorted().is_sorted());
    order.comparisons.get() as f64 / count as f64
}

fn assert_the_papers_bound(timeout: Timeout, rank: Option<u64>) {
    for workload in [Workload::Hold, Workload::Window, Workload::Sort] {
        for k in [1usize, 2, 3, 4, 8, 16, 32] {
            let bound = f64::from(2 * k.next_power_of_two().ilog2() + 3);
            for len in [64 * k as u64, 9000]
                .into_iter()
                .take(1 + usize::from(k % 30 == 2))
            {
                let found = comparisons(workload, k, len, timeout, rank);
                assert!(found <= bound, "{workload:?} of {len}, k = {k}: {found}");
            }
        }
    }
}

#[test]
fn interleaved_sequences_keep_the_papers_bound() {
    [EVEN, CLOSE, FAR_APART]
        .into_iter()
        .for_each(|timeout| assert_the_papers_bound(timeout, None));
}

#[test]
fn ranks_that_are_all_equal_keep_it_too() {
    assert_the_papers_bound(EVEN, Some(7));
}

#[test]
fn a_panic_in_a_search_or_merge_of_the_lists_keeps_the_items_and_their_order() {
    let (rng, order) = (&mut Pcg64Mcg::seed_from_u64(5), Counting::new(None));
    let keys = (0..1500).map(|time| time + 300 * rng.random_range(0..5));
    let mut keys: Vec<Box<u64>> = keys.map(Box::new).collect();
    let mut heap = ArrayListHeap::with_order(&order);
    keys.iter().for_each(|key| heap.push(key.clone()));
    keys.sort();
    for fuse in (0..9000).step_by(97) {
        let (mut heap, mut popped) = (heap.clone(), Vec::new());
        order
            .fuse
            .set(order.comparisons.get() + fuse / 2 + fuse % 2 * 2000);
        let pop_all = || popped.extend(std::iter::from_fn(|| heap.pop()));
        assert!(catch_unwind(AssertUnwindSafe(pop_all)).is_err());
        popped.extend(heap.into_iter_sorted());
        assert_eq!(popped, keys);
    }
}

#[test]
fn many_nearly_sorted_pushes_and_a_few_pops_compare_each_item_once() {
    let (rng, order) = (&mut Pcg64Mcg::seed_from_u64(1), Counting::new(None));
    let mut heap = ArrayListHeap::with_order(&order);
    (0..60_000).for_each(|time| heap.push(time + rng.random_range(0..100)));
    assert!(heap.into_iter_sorted().take(10).is_sorted());
    assert!(order.comparisons.get() < 63_000, "{:?}", order.comparisons);
}

type Timers = BinaryHeap<Reverse<(u64, u64)>>;

/// A heap that has been in use for long enough to reach its last layout.
fn seasoned(len: u64) -> Timers {
    let (rng, mut heap) = (&mut Pcg64Mcg::seed_from_u64(len), Timers::new());
    for id in 0..len + 5000 {
        let now = if id < len { 0 } else { heap.pop().unwrap().0.0 };
        heap.push(Reverse((now + rng.random_range(0..1 << 30), id)));
    }
    heap
}

#[test]
fn iter_and_retain_allocate_nothing() {
    for len in [10, 40, 500, 20_000] {
        let mut heap = seasoned(len);
        let mut ids: Vec<u64> = heap.iter().map(|timer| timer.0.1).collect();
        let cancelled = ids.split_off(ids.len() - 5);
        let usage = measure(|| {
            assert_eq!(
                heap.iter().take(3).chain(heap.iter().rev()).count() as u64,
                3 + len
            );
            cancelled
                .iter()
                .for_each(|&id| heap.retain(|timer| timer.0.1 != id));
        });
        assert_eq!(usage.count_total, 0, "{len}");
        let mut left: Vec<u64> = heap.into_iter().map(|timer| timer.0.1).collect();
        [&mut ids, &mut left]
            .into_iter()
            .for_each(|ids| ids.sort_unstable());
        assert_eq!(left, ids);
    }
}

#[test]
fn cancelling_one_item_of_a_binary_heap_takes_a_sift() {
    let (rng, order) = (&mut Pcg64Mcg::seed_from_u64(1), Counting::new(None));
    let keys: Vec<u64> = (0..1000).map(|_| rng.random()).collect();
    let mut heap = ArrayListHeap::from_vec_with_order(keys.clone(), &order);
    order.comparisons.set(0);
    for cancelled in keys.iter().filter(|&&key| key > u64::MAX / 2) {
        heap.retain(|key| key != cancelled);
        let least = heap.pop().unwrap();
        heap.push(least);
    }
    assert!(
        order.comparisons.get() < 30 * 500,
        "{:?}",
        order.comparisons
    );
    assert!(heap.len() < 550 && heap.into_iter_sorted().is_sorted());
}

#[test]
fn a_steady_hold_takes_at_most_three_times_its_items_and_32_kib() {
    fn check<T: Ord>(item: fn(u64, u64) -> T, time: fn(T) -> u64) {
        for (len, timeouts) in [800, 2100, 5000, 9000]
            .into_iter()
            .flat_map(|len| [(len, 8), (len, 1 << 20)])
        {
            let rng = &mut Pcg64Mcg::seed_from_u64(len);
            let usage = measure(|| {
                let mut heap = BinaryHeap::new();
                for id in 0..3 * len + 6000 {
                    let now = if id < len {
                        id
                    } else {
                        heap.pop().map_or(0, |Reverse(item)| time(item))
                    };
                    heap.push(Reverse(item(
                        now + (1 << 30) / timeouts * rng.random_range(1..=timeouts),
                        id,
                    )));
                }
            });
            assert!(
                usage.bytes_max <= 3 * 16 * len + 32 * 1024,
                "{len}, {timeouts}: {usage:?}"
            );
        }
    }
    check(|time, id| (time, id), |item| item.0);
    check(|time, id| [time, id], |item| item[0]);
}

#[test]
fn items_of_32_kib_fit_a_stack_of_2_mib() {
    type Huge = (u32, [u8; 32 * 1024]);
    let work = || {
        let huge = |key: u32| -> Huge { (key * 7919 % 1009, [0; 32 * 1024]) };
        let mut heap: BinaryHeap<Huge> = (0..20).map(huge).collect();
        for key in 20..1500 {
            heap.push(huge(key));
            match key % 10 {
                0 => heap.peek_mut().unwrap().0 /= 2,
                1 => heap.extend([huge(key)]),
                2 => {}
                _ => assert!(heap.pop().is_some()),
            }
        }
        heap.retain(|item| item.0 % 2 == 0);
        heap.append(&mut heap.clone());
        assert!(heap.into_sorted_vec().is_sorted_by_key(|item| item.0));
    };
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn clone_from_keeps_the_capacity_and_reuses_a_buffer() {
    for len in [10, 3000] {
        let (source, mut heap) = (seasoned(len), Timers::with_capacity(20_000));
        let usage = measure(|| heap.clone_from(&source));
        assert!(heap.capacity() >= 20_000 && (len > 10 || usage.count_total == 0));
        assert_eq!(heap.into_sorted_vec(), source.into_sorted_vec());
    }
}

/// The compiler checks that `Drain` asks no more of its items than std's does.
const _: () = {
    const fn has_all<T: Unpin + UnwindSafe>() {}
    type Item = (PhantomPinned, &'static mut u8);
    has_all::<std::collections::binary_heap::Drain<'_, Item>>();
    has_all::<Drain<'_, Item>>();
};
