//! The paper's examples, and the adaptivity that it and the ordered tails promise.

use std::cell::Cell;

use listheap_core::{ArrayListHeap, EncListHeap, FnOrder, Heap, RunsListHeap};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const SEQUENCE: [u8; 16] = [3, 15, 14, 4, 9, 13, 5, 12, 10, 6, 1, 11, 8, 16, 2, 7];
const TIMEOUTS: [u64; 8] = [1, 2, 5, 10, 30, 60, 100, 200];

fn collected<'a>(lists: impl Iterator<Item = impl Iterator<Item = &'a u8>>) -> Vec<Vec<u8>> {
    lists.map(|list| list.copied().collect()).collect()
}

#[test]
fn runs_insertion_gives_figure_1() {
    let figure: [&[u8]; 7] = [
        &[1, 3],
        &[4, 14, 15],
        &[2, 8, 9],
        &[5, 13],
        &[6, 10, 12],
        &[11],
        &[7, 16],
    ];
    assert_eq!(collected(RunsListHeap::from(SEQUENCE).lists()), figure);
}

#[test]
fn enc_insertion_gives_the_five_encroaching_lists() {
    let lists: [&[u8]; 5] = [
        &[1, 3, 15, 16],
        &[2, 4, 14],
        &[5, 9, 13],
        &[6, 10, 12],
        &[7, 8, 11],
    ];
    assert_eq!(collected(EncListHeap::from(SEQUENCE).lists()), lists);
}

#[test]
fn eight_timeouts_keep_to_eight_lists_however_many_are_cancelled() {
    for cancel_percent in [0, 50, 90] {
        let mut rng = Pcg64Mcg::seed_from_u64(8);
        let mut heap = EncListHeap::new();
        let mut timers = vec![heap.insert(0); 5000];
        for now in 0..100_000 {
            while heap.pop_if(|&deadline| deadline <= now).is_some() {}
            let timer = rng.random_range(0..timers.len());
            if rng.random_ratio(cancel_percent, 100) {
                heap.remove(timers[timer]);
            }
            timers[timer] = heap.insert(now + 300 * TIMEOUTS[rng.random_range(0..8)]);
            assert!(
                heap.list_count() <= 8,
                "{} lists at {now}",
                heap.list_count()
            );
        }
        assert!(heap.len() > 1000);
    }
}

/// The comparisons for each item when `keys` are pushed and then popped.
fn comparisons_per_item(mut heap: impl Heap<Item = u64>, count: &Cell<u64>, keys: &[u64]) -> f64 {
    count.set(0);
    keys.iter().for_each(|&key| heap.push(key));
    assert!(std::iter::from_fn(|| heap.pop()).is_sorted());
    count.get() as f64 / keys.len() as f64
}

#[test]
fn comparisons_follow_the_disorder_and_not_the_size() {
    let count = Cell::new(0);
    let order = FnOrder::new(|a: &u64, b: &u64| {
        count.set(count.get() + 1);
        a.cmp(b)
    });
    let n = 100_000;
    let mut rng = Pcg64Mcg::seed_from_u64(3);
    let cases: [(&str, Vec<u64>, f64, f64); 6] = [
        ("rising", (0..n).collect(), 3.0, 3.0),
        ("falling", (0..n).rev().collect(), 3.0, 3.0),
        ("equal", vec![7; n as usize], 3.0, 3.0),
        (
            "4 streams",
            (0..n).map(|i| i + i % 4 * 1000).collect(),
            20.0,
            9.0,
        ),
        (
            "100 values",
            (0..n).map(|_| rng.random_range(0..100)).collect(),
            40.0,
            24.0,
        ),
        ("random", (0..n).map(|_| rng.random()).collect(), 30.0, 28.0),
    ];
    for (name, keys, array_limit, enc_limit) in cases {
        let array = comparisons_per_item(ArrayListHeap::with_order(order), &count, &keys);
        let enc = comparisons_per_item(EncListHeap::with_order(order), &count, &keys);
        assert!(
            array <= array_limit && enc <= enc_limit,
            "{name}: {array} and {enc}"
        );
    }
}

/// McIlroy's adversary decides the keys as late as it can, so that every pivot is a bad one.
#[test]
fn an_adversary_cannot_make_the_array_heap_quadratic() {
    const UNDECIDED: usize = usize::MAX;
    let n = 60_000;
    let keys = vec![Cell::new(UNDECIDED); n];
    let (decided, candidate, count) = (Cell::new(0), Cell::new(0), Cell::new(0));
    let mut heap = ArrayListHeap::with_order(FnOrder::new(|&a: &usize, &b: &usize| {
        count.set(count.get() + 1);
        if keys[a].get() == UNDECIDED && keys[b].get() == UNDECIDED {
            keys[if a == candidate.get() { a } else { b }].set(decided.replace(decided.get() + 1));
        }
        if let Some(&open) = [a, b].iter().find(|&&item| keys[item].get() == UNDECIDED) {
            candidate.set(open);
        }
        keys[a].cmp(&keys[b])
    }));
    heap.extend(0..n);
    // That put the items on a list. `retain` spills them; the adversary starts over there.
    heap.retain(|&item| item != 1);
    let least = *heap.peek().unwrap();
    (0..n).for_each(|item| keys[item].set(if item == least { 0 } else { UNDECIDED }));
    decided.set(1);

    let popped = heap.into_sorted_vec();
    assert!(popped.is_sorted_by_key(|&item| keys[item].get()));
    assert!(
        count.get() < 150 * n,
        "{} comparisons an item",
        count.get() / n
    );
}

#[test]
fn postponed_timers_rebuild_the_lists_that_random_changes_broke_up() {
    let (rng, mut heap) = (&mut Pcg64Mcg::seed_from_u64(1), EncListHeap::new());
    let handles = Vec::from_iter((0..2000_u64).map(|_| heap.insert(rng.random_range(0..1 << 20))));
    for _ in 0..40_000 {
        let handle = handles[rng.random_range(0..handles.len())];
        heap.update(handle, rng.random_range(0..1 << 20)).unwrap();
    }
    assert!(heap.list_count() > 1500, "{}", heap.list_count());
    for deadline in (1_u64 << 20..).take(40_000) {
        let handle = handles[rng.random_range(0..handles.len())];
        heap.update(handle, deadline).unwrap();
    }
    assert_eq!(heap.list_count(), 1);
}
