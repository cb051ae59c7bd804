//! The sort against std's on every shape of input, and against comparisons that misbehave.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;
use core::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg as Rng;

use super::{Comparator, adaptive_sort};

/// Compares by a closure, and counts the items that it leaves to std's stable sort.
struct By<F> {
    less: F,
    left_to_std: usize,
}

impl<T, F: FnMut(&T, &T) -> bool> Comparator<T> for By<F> {
    const IS_STABLE: bool = true;

    fn less(&mut self, a: &T, b: &T) -> bool {
        (self.less)(a, b)
    }

    fn general_sort(&mut self, items: &mut [T]) {
        self.left_to_std += items.len();
        items.sort_by(|a, b| match (self.less)(a, b) {
            true => Ordering::Less,
            false if (self.less)(b, a) => Ordering::Greater,
            false => Ordering::Equal,
        });
    }
}

/// Returns how many items were left to std's sort.
fn sort_by<T>(items: &mut [T], less: impl FnMut(&T, &T) -> bool) -> usize {
    let mut order = By {
        less,
        left_to_std: 0,
    };
    adaptive_sort(items, &mut order);
    order.left_to_std
}

/// Makes the key at an index of a stretch of some length.
type Shape = fn(u64, u64, &mut Rng) -> u64;

const SORTED: Shape = |at, _, _| at;
const REVERSED: Shape = |at, len, _| len - at;
const JITTER: Shape = |at, _, rng| at + rng.random_range(0..6);
const WIDE_JITTER: Shape = |at, _, rng| at + rng.random_range(0..200);
const OUTLIERS: Shape = |at, len, rng| {
    if rng.random_ratio(1, 12) {
        rng.random_range(0..len)
    } else {
        at
    }
};
const BURSTS: Shape = |at, len, rng| {
    if at % 97 < 5 {
        rng.random_range(0..len)
    } else {
        at
    }
};
const STREAMS: Shape = |at, len, rng| at + len / 8 * rng.random_range(0..5);
const RUNS: Shape = |at, len, _| at % (len / 5 + 1) * 5 + at / (len / 5 + 1);
const TAIL: Shape = |at, len, rng| {
    if at > len - len / 10 {
        rng.random_range(0..len)
    } else {
        at
    }
};
const RANDOM: Shape = |_, len, rng| rng.random_range(0..len);
const SHAPES: [Shape; 10] = [
    SORTED,
    REVERSED,
    JITTER,
    WIDE_JITTER,
    OUTLIERS,
    BURSTS,
    STREAMS,
    RUNS,
    TAIL,
    RANDOM,
];

fn keys(shape: Shape, len: u64, rng: &mut Rng) -> Vec<u64> {
    (0..len).map(|at| shape(at, len, rng)).collect()
}

#[test]
fn every_shape_and_mix_of_shapes_sorts_as_stds_stable_sort_does() {
    let rng = &mut Rng::seed_from_u64(1);
    for case in 0..400 {
        let (ties, mut all) = ([1, 2, 3, 9, 700][case / 10 % 5], Vec::new());
        for part in 0..[1, 1, 2, 4][case / 50 % 4] {
            let shape = if part == 0 {
                case % 10
            } else {
                rng.random_range(0..10)
            };
            let len = rng.random_range(0..[300, 3000, 9000][case % 3]);
            all.extend(keys(SHAPES[shape], len, rng));
        }
        let mut items: Vec<(u64, usize)> = all.iter().map(|key| key / ties).zip(0..).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        sort_by(&mut items, |a, b| a.0 < b.0);
        assert!(items == expected, "case {case}");
    }
}

#[test]
fn a_random_stretch_leaves_the_rest_to_the_techniques() {
    let rng = &mut Rng::seed_from_u64(2);
    for shapes in [
        [RANDOM, STREAMS, STREAMS],
        [OUTLIERS, RANDOM, JITTER],
        [STREAMS, OUTLIERS, RANDOM],
    ] {
        let mut items = shapes.map(|shape| keys(shape, 50_000, rng)).concat();
        let left_to_std = sort_by(&mut items, u64::lt);
        assert!(items.is_sorted() && left_to_std < 110_000, "{left_to_std}");
    }
}

/// Owns memory, so that AddressSanitizer sees a double drop or a leak, and counts its own comparisons.
struct Item {
    key: u64,
    id: Box<usize>,
    comparisons: Cell<u64>,
}

/// Sorts by `less`, which is told the number of each comparison. Checks that every item is still there, with
/// all that the comparisons have changed in it. Returns the number of comparisons.
fn survives(keys: &[u64], mut less: impl FnMut(u64, u64, u64) -> bool) -> u64 {
    let item = |(id, &key)| Item {
        key,
        id: Box::new(id),
        comparisons: Cell::new(0),
    };
    let (mut items, mut count) = (Vec::from_iter(keys.iter().enumerate().map(item)), 0);
    let _ = catch_unwind(AssertUnwindSafe(|| {
        sort_by(&mut items, |a, b| {
            a.comparisons.update(|count| count + 1);
            b.comparisons.update(|count| count + 1);
            count += 1;
            less(a.key, b.key, count)
        })
    }));
    let mut is_seen = alloc::vec![false; keys.len()];
    assert!(
        items
            .iter()
            .all(|item| !core::mem::replace(&mut is_seen[*item.id], true))
    );
    assert_eq!(
        items.iter().map(|item| item.comparisons.get()).sum::<u64>(),
        2 * count
    );
    count
}

fn panics_at(fuse: u64) -> impl Fn(u64, u64, u64) -> bool {
    move |a, b, count| {
        if count == fuse {
            resume_unwind(Box::new(()))
        } else {
            a < b
        }
    }
}

#[test]
fn a_panic_in_any_comparison_keeps_every_item() {
    let rng = &mut Rng::seed_from_u64(3);
    for (shape, len, step) in [
        (JITTER, 330, 1),
        (OUTLIERS, 1030, 7),
        (STREAMS, 1030, 29),
        (RUNS, 1030, 19),
        (TAIL, 1030, 23),
        (WIDE_JITTER, 5200, 1511),
    ] {
        let keys = keys(shape, len, rng);
        for fuse in (1..=survives(&keys, panics_at(0))).step_by(step) {
            assert_eq!(survives(&keys, panics_at(fuse)), fuse);
        }
    }
}

#[test]
fn an_order_that_lies_keeps_every_item_and_ends() {
    let rng = &mut Rng::seed_from_u64(4);
    for (shape, odds) in SHAPES
        .into_iter()
        .flat_map(|shape| [2, 30, 1000].map(|odds| (shape, odds)))
    {
        let keys = keys(shape, 2500, rng);
        let turn = rng.random_range(0..6000);
        let counts = [
            survives(&keys, |a, b, _| (a < b) != rng.random_ratio(1, odds)),
            survives(
                &keys,
                |a, b, count| if count < turn { a < b } else { odds == 2 },
            ),
            survives(&keys, |a, b, _| a <= b),
        ];
        assert!(counts.iter().all(|&count| count < 100 * 2500), "{counts:?}");
    }
}

#[test]
fn items_of_no_size_and_of_a_kilobyte_sort() {
    assert_eq!(sort_by(&mut [(); 5000], |_, _| true), 5000);
    for shape in SHAPES {
        let mut keys = keys(shape, 2200, &mut Rng::seed_from_u64(5));
        let mut items: Vec<[u64; 128]> = keys.iter().map(|&key| [key; 128]).collect();
        sort_by(&mut items, |a, b| a[0] < b[0]);
        keys.sort_unstable();
        assert!(items.into_iter().eq(keys.into_iter().map(|key| [key; 128])));
    }
}
