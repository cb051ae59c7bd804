//! `compat::BinaryHeap` against std's: one program, compiled for each, must see the same.

use std::cmp::Reverse;
use std::collections::TryReserveError;
use std::fmt::Debug;
use std::iter::FusedIterator;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};
use std::rc::Rc;

use listheap_core::{ArrayListHeap, Heap, MaxOrder};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items
}

/// Takes the items from both ends in turn, and checks the length on the way.
fn from_both_ends<T: Ord>(
    mut items: impl DoubleEndedIterator<Item = T> + ExactSizeIterator + FusedIterator + Debug,
) -> Vec<T> {
    let mut taken = Vec::new();
    for left in (1..=items.len()).rev() {
        assert_eq!(items.size_hint(), (left, Some(left)));
        taken.push(
            if left % 2 == 0 {
                items.next()
            } else {
                items.next_back()
            }
            .unwrap(),
        );
    }
    assert!(items.next().is_none() && items.next_back().is_none());
    sorted(taken)
}

/// Has no ranks, and owns memory.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Boxed(Box<u64>);

/// Not `Ord`, nor anything else.
struct Opaque;

macro_rules! program {
    () => {
        /// Makes random calls, and returns all that they show. `scale` sets the sizes of the heap.
        pub(super) fn observe<T: Ord + Clone + Debug>(
            seed: u64,
            scale: usize,
            item: fn(u64) -> T,
        ) -> Vec<(u32, Vec<T>, usize)> {
            let mut rng = Pcg64Mcg::seed_from_u64(seed);
            let (mut heap, mut clock) = (BinaryHeap::<T>::new(), 1 << 30);
            let step = |_| {
                let (call, count) = (rng.random_range(0..24), rng.random_range(0..=scale));
                let (drift, spread) = (rng.random_range(-1..=1), 1 << rng.random_range(0..20));
                let mut draw = || {
                    clock += drift;
                    item((clock + rng.random_range(0..spread)) as u64)
                };
                let new: Vec<T> = std::iter::repeat_with(&mut draw).take(count).collect();
                let mut seen = Vec::new();
                match call {
                    0..4 => new.into_iter().for_each(|item| heap.push(item)),
                    4..6 => seen.extend(std::iter::from_fn(|| heap.pop()).take(count)),
                    6 => heap.extend(new),
                    7 => heap.extend(new.into_iter().filter(|_| true)),
                    8 => {
                        let mut other = BinaryHeap::from(new);
                        seen.extend(other.pop());
                        heap.append(&mut other);
                        assert!(other.is_empty() && other.pop().is_none());
                    }
                    9 | 10 => {
                        for item in new {
                            let Some(mut top) = heap.peek_mut() else {
                                break;
                            };
                            seen.push(std::mem::replace(&mut *top, item));
                        }
                    }
                    11 => {
                        seen.extend(heap.peek_mut().map(|top| top.clone()));
                        seen.extend(heap.peek_mut().map(PeekMut::pop));
                        if let Some(mut top) = heap.peek_mut() {
                            *top = draw();
                            seen.push(PeekMut::pop(top));
                        }
                    }
                    12 => {
                        let limit = draw();
                        heap.retain(|item| {
                            seen.push(item.clone());
                            (*item < limit) == (count % 2 == 0)
                        });
                        seen.sort();
                    }
                    13 => {
                        assert_eq!(heap.iter().last(), heap.iter().next_back());
                        seen.extend(
                            from_both_ends((&heap).into_iter().clone())
                                .into_iter()
                                .cloned(),
                        );
                    }
                    14 => seen = from_both_ends(heap.clone().into_iter().clone()),
                    15 => seen = heap.clone().into_sorted_vec(),
                    16 => heap = sorted(heap.clone().into_vec()).into(),
                    17 => heap = Vec::from(heap.clone()).into_iter().chain(new).collect(),
                    18 => {
                        let mut copy = BinaryHeap::from([draw(), draw(), draw()]);
                        seen.extend(copy.pop());
                        copy.clone_from(&heap);
                        heap = copy;
                    }
                    19 | 20 => {
                        match count % 4 {
                            0 => heap.reserve(count),
                            1 => heap.reserve_exact(count),
                            2 => heap.try_reserve(count).unwrap(),
                            _ => heap.try_reserve_exact(count).unwrap(),
                        }
                        assert!(heap.capacity() >= heap.len() + count);
                    }
                    21 => {
                        let before = heap.capacity();
                        heap.shrink_to(count);
                        assert!(heap.capacity() >= count.min(before));
                    }
                    22 => heap.shrink_to_fit(),
                    _ => match count % 3 {
                        0 => seen = from_both_ends(heap.drain()),
                        1 => drop(heap.drain().next()),
                        _ => heap.clear(),
                    },
                }
                assert!(heap.capacity() >= heap.len());
                assert_eq!(heap.is_empty(), heap.peek().is_none());
                seen.extend(heap.peek().cloned());
                (call, seen, heap.len())
            };
            (0..120).map(step).collect()
        }

        #[test]
        fn needs_no_ord_to_be_made_and_read() {
            const EMPTY: BinaryHeap<Opaque> = BinaryHeap::new();
            for mut heap in [EMPTY, BinaryHeap::default(), BinaryHeap::with_capacity(9)] {
                assert_eq!(heap.drain().len(), 0);
                heap.reserve(3);
                heap.shrink_to_fit();
                heap.clear();
                assert_eq!(heap.iter().len() + heap.len(), 0);
                assert!(heap.peek().is_none() && heap.into_iter().next().is_none());
            }
            assert_eq!(Iter::<Opaque>::default().clone().size_hint(), (0, Some(0)));
            assert!(Iter::<Opaque>::default().next().is_none());
            assert!(IntoIter::<Opaque>::default().next().is_none());
        }

        #[test]
        fn a_refused_reservation_gives_stds_error_and_keeps_the_items() {
            let mut heap = BinaryHeap::from([1u64, 2]);
            let overflow: Result<(), TryReserveError> = Vec::<u64>::new().try_reserve(usize::MAX);
            assert_eq!(heap.try_reserve(usize::MAX), overflow);
            assert_eq!(heap.try_reserve_exact(usize::MAX), overflow);
            assert!(catch_unwind(AssertUnwindSafe(|| heap.reserve(usize::MAX))).is_err());
            assert_eq!(heap.into_sorted_vec(), [1, 2]);
        }

        #[test]
        fn keeps_the_capacity_that_it_was_given_until_it_is_shrunk() {
            for capacity in [1, 40, 5000] {
                let mut heap = BinaryHeap::<usize>::with_capacity(capacity);
                assert!(heap.capacity() >= capacity);
                heap.extend(&Vec::from_iter(0..capacity));
                assert_eq!(heap.drain().len(), capacity);
                heap.clear();
                assert!(heap.capacity() >= capacity);
                heap.shrink_to_fit();
                assert_eq!(heap.capacity(), 0);
            }
        }

        #[test]
        fn shows_itself() {
            let mut heap = BinaryHeap::from([7]);
            assert_eq!(format!("{heap:?} {:?}", heap.iter()), "[7] Iter([7])");
            assert_eq!(format!("{:?}", heap.peek_mut().unwrap()), "PeekMut(7)");
            assert_eq!(format!("{:?}", heap.clone().into_iter()), "IntoIter([7])");
            assert!(format!("{:?}", heap.drain()).contains("Drain([7])"));
        }

        #[test]
        fn holds_items_of_no_size() {
            let mut heap = BinaryHeap::from(vec![(); 3000]);
            heap.extend([(); 3000]);
            assert_eq!(heap.pop(), Some(()));
            assert_eq!(heap.into_sorted_vec().len(), 5999);
        }

        #[test]
        fn half_used_iterators_drop_the_rest() {
            let item = Rc::new(0);
            let mut heap = BinaryHeap::from(vec![item.clone(); 3000]);
            assert!(heap.clone().into_iter().nth(9).is_some() && heap.drain().nth(9).is_some());
            assert_eq!(Rc::strong_count(&item), 1);
        }

        #[test]
        fn a_forgotten_drain_leaves_it_empty() {
            let mut heap = BinaryHeap::<u8>::with_capacity(1);
            heap.push(1);
            let mut drain = std::mem::ManuallyDrop::new(heap.drain());
            assert_eq!(drain.next(), Some(1));
            assert_eq!(heap.pop(), None);
        }

        #[test]
        fn is_a_min_heap_of_reversed_items() {
            fn first_two(mut heap: impl Heap<Item = u8>) -> [Option<u8>; 2] {
                [7, 3, 5].into_iter().for_each(|item| heap.push(item));
                [heap.pop(), heap.peek().copied()]
            }
            assert_eq!(
                first_two(BinaryHeap::<Reverse<u8>>::new()),
                [Some(3), Some(5)]
            );
        }

        #[test]
        fn may_outlive_its_items_and_its_iterators() {
            let mut heap = BinaryHeap::new();
            let declared_later = String::from("a");
            heap.push(declared_later.as_str());
            let mut still_in_scope = heap.iter();
            assert_eq!(still_in_scope.next(), Some(&"a"));
            heap.push("b");
            assert_eq!(heap.peek(), Some(&"b"));
        }

        /// The compiler checks these: variance, auto traits, and a generic method's parameters.
        const _: () = {
            type All<'a, T> = (BinaryHeap<T>, Iter<'a, T>, IntoIter<T>, Drain<'a, T>);
            let _: for<'a> fn(All<'static, &'static str>, &'a ()) -> All<'a, &'a str> =
                |all, _| all;

            const fn has_all<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
            const fn is_shared<T: Send + Sync + Unpin + RefUnwindSafe>() {}
            const fn is_send<T: Send>() {}
            has_all::<All<'_, String>>();
            is_shared::<PeekMut<'_, String>>();
            type Unshared = std::cell::Cell<u8>;
            is_send::<(
                BinaryHeap<Unshared>,
                IntoIter<Unshared>,
                Drain<'_, Unshared>,
                PeekMut<'_, Unshared>,
            )>();

            let _ = BinaryHeap::<u8>::retain::<fn(&u8) -> bool>;
        };
    };
}

mod on_std {
    use super::*;
    use std::collections::binary_heap::{BinaryHeap, Drain, IntoIter, Iter, PeekMut};
    program!();
}

mod on_listheap {
    use super::*;
    use listheap_core::compat::binary_heap::{BinaryHeap, Drain, IntoIter, Iter, PeekMut};
    program!();
}

fn agree<T: Ord + Clone + Debug>(item: fn(u64) -> T) {
    for (scale, seeds) in [(3, 30), (40, 10), (1500, 2)] {
        for seed in 0..seeds {
            let expected = on_std::observe(seed, scale, item);
            let found = on_listheap::observe(seed, scale, item);
            for (step, (found, expected)) in found.iter().zip(&expected).enumerate() {
                assert_eq!(found, expected, "scale {scale}, seed {seed}, step {step}");
            }
        }
    }
}

#[test]
fn agrees_with_std_on_numbers() {
    agree(|key| key);
}

#[test]
fn agrees_with_std_on_pairs_with_coarse_ranks() {
    agree(|key| Reverse((key / 64, key % 64)));
}

#[test]
fn agrees_with_std_on_items_with_only_ord() {
    agree(|key| Boxed(Box::new(key)));
}

#[test]
fn is_no_larger_than_the_heap_inside() {
    assert_eq!(
        size_of::<listheap_core::compat::BinaryHeap<u64>>(),
        size_of::<ArrayListHeap<u64, MaxOrder>>()
    );
}

#[cfg(feature = "serde")]
#[test]
fn each_loads_what_the_other_saved() {
    use listheap_core::compat::BinaryHeap;
    type Std = std::collections::BinaryHeap<u32>;

    assert_eq!(
        serde_json::to_string(&BinaryHeap::from([7])).unwrap(),
        "[7]"
    );
    let items: Vec<u32> = (0..3000).map(|i| i * 7919 % 1009).collect();
    let (ours, theirs) = (BinaryHeap::from(items.clone()), Std::from(items.clone()));
    let [from_json, from_bytes]: [Std; 2] = [
        serde_json::from_value(serde_json::json!(ours)).unwrap(),
        postcard::from_bytes(&postcard::to_allocvec(&ours).unwrap()).unwrap(),
    ];
    let loaded: [BinaryHeap<u32>; 2] = [
        serde_json::from_value(serde_json::json!(theirs)).unwrap(),
        postcard::from_bytes(&postcard::to_allocvec(&theirs).unwrap()).unwrap(),
    ];
    let expected = [sorted(items.clone()), sorted(items)];
    assert_eq!([from_json, from_bytes].map(Std::into_sorted_vec), expected);
    assert_eq!(loaded.map(BinaryHeap::into_sorted_vec), expected);
}
