//! The array heap's storage: it stays within its bound, and has no effect on the order of pops.

use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, UnwindSafe, catch_unwind};

use allocation_counter::measure;
use listheap_core::compat::{BinaryHeap, binary_heap::Drain};
use listheap_core::{ArrayListHeap, FnRankOrder, MinOrder, Order};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// A heap of `len` random items that has had a quarter as many pops and pushes.
fn used_heap(len: usize, rng: &mut Pcg64Mcg) -> ArrayListHeap<u64> {
    let mut heap: ArrayListHeap<u64> = (0..len).map(|_| rng.random()).collect();
    for _ in 0..len / 4 {
        let least = heap.pop().unwrap();
        heap.push(rng.random_range(least..=u64::MAX));
    }
    heap
}

#[test]
fn clone_from_in_a_loop_keeps_the_capacity_and_does_not_add_to_it() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let sources = [5000, 30, 3000, 4100].map(|len| used_heap(len, rng));
    let (mut scratch, mut capacities) = (ArrayListHeap::new(), Vec::new());
    for round in 0..300 {
        let before = scratch.capacity();
        scratch.clone_from(&sources[round % 4]);
        assert!(scratch.capacity() >= before, "round {round}");
        match round % 5 {
            0 => scratch.retain(|&key| key < u64::MAX / 2),
            1 => scratch.retain(|&key| key > u64::MAX / 2),
            2 => scratch.extend((0..rng.random_range(0..2000)).map(|_| rng.random::<u64>())),
            3 => (0..1000).for_each(|_| _ = scratch.pop()),
            _ => scratch.append(&mut sources[1].clone()),
        }
        capacities.push(scratch.capacity());
    }
    let most = |capacities: &[usize]| capacities.iter().copied().max().unwrap();
    assert!(
        most(&capacities) <= most(&capacities[..60]) + 1024,
        "{capacities:?}"
    );
}

#[test]
fn bulk_operations_keep_no_buffer_beside_the_blocks() {
    const LEN: usize = 100_000;
    let operations: [fn(&mut ArrayListHeap<u64>); 4] = [
        |heap| {
            let least = *heap.peek().unwrap();
            heap.retain(|&key| key - least > u64::MAX / 100);
        },
        |heap| ArrayListHeap::from_iter(0..LEN as u64 + 1).append(heap),
        |heap| heap.clone_from(&(0..LEN as u64).collect()),
        |heap| {
            heap.clear();
            heap.extend(0..LEN as u64);
        },
    ];
    let used = used_heap(LEN, &mut Pcg64Mcg::seed_from_u64(2));
    for (index, operation) in operations.into_iter().enumerate() {
        let mut heap = ArrayListHeap::new();
        let usage = measure(|| {
            heap = used.clone();
            operation(&mut heap);
            heap.push(u64::MAX);
        });
        assert!(
            usage.bytes_current < 2 * 8 * LEN as i64,
            "{index}: {usage:?}"
        );
        assert!(
            index > 0 || usage.bytes_max < 2 * 8 * LEN as u64,
            "{usage:?}"
        );
    }
}

/// Compared by its time alone.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Event {
    time: u64,
    id: u32,
}

impl Ord for Event {
    fn cmp(&self, other: &Self) -> Ordering {
        self.time.cmp(&other.time)
    }
}

impl PartialOrd for Event {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Simulates with many equal times, and returns the events in the order of their pops. The heap grows to
/// `len` and runs empty twice, and `disturb` sees it before every 101st step.
fn simulate<O: Order<Event>>(
    mut heap: ArrayListHeap<Event, O>,
    (len, spread): (usize, u64),
    disturb: impl Fn(&mut ArrayListHeap<Event, O>),
) -> Vec<u32> {
    let (rng, mut popped, mut now) = (&mut Pcg64Mcg::seed_from_u64(spread), Vec::new(), 0);
    let period = 3 * len + 1000;
    for id in 0..2 * period {
        if id % 101 == 0 {
            disturb(&mut heap);
        }
        let is_draining = id % period >= period - len;
        if is_draining || heap.len() >= len {
            let event = heap.pop().unwrap();
            now = event.time;
            popped.push(event.id);
        }
        if !is_draining {
            let time = now + id as u64 / 64 % 4 * rng.random_range(0..spread);
            heap.push(Event {
                time,
                id: id as u32,
            });
        }
    }
    popped
}

#[test]
fn ties_leave_in_the_same_order_from_a_clone_and_at_any_capacity() {
    fn check(order: impl Order<Event> + Clone) {
        let new = || ArrayListHeap::with_order(order.clone());
        for shape in [
            (12, 3),
            (60, 5),
            (300, 1),
            (2000, 20),
            (9000, 1),
            (3000, 400),
        ] {
            let expected = simulate(new(), shape, |_| {});
            assert!(simulate(new(), shape, |heap| *heap = heap.clone()) == expected);
            assert!(simulate(new(), shape, |heap| heap.clone_from(&heap.clone())) == expected);
            assert!(simulate(new(), shape, |heap| heap.shrink_to_fit()) == expected);
            assert!(simulate(new(), shape, |heap| heap.reserve(20_000)) == expected);
        }
    }
    check(MinOrder);
    check(FnRankOrder::new(|event: &Event| event.time));
}

/// Least first with ranks, or greatest first without.
#[derive(Clone, Copy)]
struct Either {
    is_ranked: bool,
}

/// Its `clone` panics if the key is zero.
struct Fragile(u64, u64);

impl Clone for Fragile {
    fn clone(&self) -> Self {
        assert!(self.0 != 0);
        Self(self.0, self.1)
    }
}

impl Order<Fragile> for Either {
    fn less(&self, a: &Fragile, b: &Fragile) -> bool {
        if self.is_ranked { a.0 < b.0 } else { b.0 < a.0 }
    }

    fn heap_rank(&self, item: &Fragile) -> Option<u64> {
        self.is_ranked.then_some(item.0)
    }
}

#[test]
fn clone_from_keeps_nothing_of_the_old_order() {
    let heap = |is_ranked, len: u64, values: u64| {
        let mut heap = ArrayListHeap::with_order(Either { is_ranked });
        (0..len).for_each(|id| heap.push(Fragile(id * 7919 % values, id)));
        heap
    };
    let mut reused = heap(true, 3000, 1009);
    reused.clone_from(&heap(false, 0, 1));
    (0..2000).for_each(|id| reused.push(Fragile(id * 7919 % 101, id)));
    let ids = |heap: ArrayListHeap<Fragile, Either>| heap.into_iter_sorted().map(|item| item.1);
    assert!(ids(reused).eq(ids(heap(false, 2000, 101))));

    let (mut target, source) = (heap(true, 9, 9), heap(false, 4, 4));
    assert!(catch_unwind(AssertUnwindSafe(|| target.clone_from(&source))).is_err());
    assert!(!target.order().is_ranked);
    assert!(target.into_iter_sorted().map(|item| item.0).eq([3, 2, 1]));
}

#[test]
fn a_drain_of_cells_can_cross_an_unwind_boundary() {
    fn count(drain: impl Iterator + UnwindSafe) -> usize {
        catch_unwind(|| drain.count()).unwrap()
    }
    let mut heap = BinaryHeap::from([Cell::new(1), Cell::new(2)]);
    let drain: Drain<'_, Cell<u8>> = heap.drain();
    assert_eq!(count(drain), 2);
}
