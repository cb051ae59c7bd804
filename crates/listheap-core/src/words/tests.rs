//! The vector paths against their portable twins. Without AVX2, both sides are the twin.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt::Debug;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{MAX_VECTOR_PARTITION, MAX_VECTOR_SORT, Words};
use crate::{ArrayListHeap, FloatOrder, MaxOrder, MinOrder, Order};

/// The same order, without its vector paths.
struct Portable<O>(O);

impl<T, O: Order<T>> Order<T> for Portable<O> {
    fn less(&self, a: &T, b: &T) -> bool {
        self.0.less(a, b)
    }
}

/// The same order, on the narrowest vectors.
#[derive(Clone, Copy)]
struct Narrow<O>(O);

impl<T, O: Order<T>> Order<T> for Narrow<O> {
    fn less(&self, a: &T, b: &T) -> bool {
        self.0.less(a, b)
    }

    fn words(&self) -> Option<Words<T>> {
        self.0.words().map(Words::narrowed)
    }
}

/// Bit patterns with many ties, and the extremes of every type: both zeros, NaNs, minima, maxima.
fn bits(rng: &mut Pcg64Mcg) -> u64 {
    let edges = [
        0,
        1,
        u64::MAX,
        1 << 63,
        (1 << 63) - 1,
        f64::INFINITY.to_bits(),
    ];
    *edges.get(rng.random_range(0..12)).unwrap_or(&rng.random())
}

fn check_kernels<T: Copy + Debug>(from_bits: fn(u64) -> T, order: &impl Order<T>) {
    let Some(words) = order.words() else { return };
    let rng = &mut Pcg64Mcg::seed_from_u64(512);
    let last_first = |a: &T, b: &T| order.less(a, b).cmp(&order.less(b, a));
    let assert_sorts_as = |items: &[T], mut expected: Vec<T>| {
        expected.sort_by(last_first);
        assert_eq!(items.len(), expected.len());
        assert!(
            items
                .iter()
                .zip(&expected)
                .all(|(a, b)| last_first(a, b) == Ordering::Equal)
        );
    };
    // Many samples of the sorted lengths, as a missing exchange spoils only some inputs.
    let sorted_lens = (0..=MAX_VECTOR_SORT).cycle().take(2000);
    for len in sorted_lens
        .chain(0..=150)
        .chain(MAX_VECTOR_PARTITION - 9..=MAX_VECTOR_PARTITION)
    {
        let items: Vec<T> = (0..len).map(|_| from_bits(bits(rng))).collect();
        let extra = from_bits(bits(rng));
        for ties in [false, true] {
            let mut parted = items.clone();
            let count = words.partition(&mut parted, &extra, ties);
            let is_high = |item: &T| order.less(&extra, item) || ties && !order.less(item, &extra);
            assert!(parted[..count].iter().all(is_high) && !parted[count..].iter().any(is_high));
            parted.sort_by(last_first);
            assert_sorts_as(&parted, items.clone());
        }
        let mut sorted = items.clone();
        if len <= MAX_VECTOR_SORT {
            words.sort(&mut sorted);
        } else {
            sorted.sort_by(last_first);
        }
        assert_sorts_as(&sorted, items.clone());
        if words.can_insert() {
            words.insert(&mut sorted, extra);
            assert_sorts_as(&sorted, [items, [extra].into()].concat());
        }
    }
}

fn check_heap<T: Copy + Debug, O: Order<T> + Copy>(from_bits: fn(u64) -> T, order: O) {
    let rng = &mut Pcg64Mcg::seed_from_u64(512);
    let mut heap = ArrayListHeap::with_order(order);
    let mut twin = ArrayListHeap::with_order(Portable(order));
    let pop_both = |heap: &mut ArrayListHeap<T, O>, twin: &mut ArrayListHeap<T, Portable<O>>| {
        let popped = heap.pop().zip(twin.pop());
        assert!(
            popped.is_none_or(|(a, b)| !order.less(&a, &b) && !order.less(&b, &a)),
            "{popped:?}"
        );
        assert_eq!(heap.len(), twin.len());
    };
    for (shape, pop_percent) in
        (0..6).flat_map(|shape| [0, 60, 100].map(|percent| (shape, percent)))
    {
        for time in 0..12_000u64 {
            let item = from_bits(match shape {
                0 => bits(rng),
                1 => time * 10 + rng.random_range(0..1000),
                2 => (1 << 20) - time * 10 + rng.random_range(0..1000),
                3 => time + 3000 * rng.random_range(0..12),
                4 => (1 << 20) - time - 3000 * rng.random_range(0..12),
                _ => time / 500 + rng.random_range(0..3),
            });
            heap.push(item);
            twin.push(item);
            if time > 900 && rng.random_ratio(pop_percent, 100) {
                pop_both(&mut heap, &mut twin);
            }
            match time {
                5000 => heap = heap.clone(),
                7000 => heap.shrink_to_fit(),
                9000 => {
                    let mut other = ArrayListHeap::with_order(order);
                    other.append(&mut heap);
                    heap.meld(other);
                }
                _ if time % 1001 == 0 => heap.assert_invariants(),
                _ => {}
            }
        }
        while !twin.is_empty() {
            pop_both(&mut heap, &mut twin);
        }
    }
}

fn check<T: Copy + Debug, O: Order<T> + Copy>(from_bits: fn(u64) -> T, order: O) {
    check_kernels(from_bits, &order);
    check_kernels(from_bits, &Narrow(order));
    check_heap(from_bits, order);
    check_heap(from_bits, Narrow(order));
}

#[test]
fn unsigned_integers() {
    check(|bits| bits, MinOrder);
    check(|bits| bits as usize, MaxOrder);
}

#[test]
fn signed_integers() {
    check(u64::cast_signed, MaxOrder);
    check(|bits| bits as isize, MinOrder);
}

#[test]
fn floats() {
    check(f64::from_bits, FloatOrder);
}

#[test]
fn only_64_bit_numbers_get_vectors() {
    #[cfg(target_arch = "x86_64")]
    assert_eq!(
        Order::<u64>::words(&MinOrder).is_some(),
        std::is_x86_feature_detected!("avx2") && !cfg!(listheap_portable)
    );
    assert!(Order::<u32>::words(&MinOrder).is_none());
    assert!(Order::<&u64>::words(&MinOrder).is_none());
    assert!(Order::<core::cmp::Reverse<u64>>::words(&MinOrder).is_none());
    assert!(Order::<core::num::NonZeroU64>::words(&MaxOrder).is_none());
}
