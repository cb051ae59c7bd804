//! What std's heap offers, and awkward items, on every heap.

mod support;

use std::fmt::Debug;

use listheap_core::{FloatOrder, FnOrder, Heap, KeyOrder, MaxOrder, MinOrder, PeekMut};
use support::{for_every_heap, random_keys};

fn assert_sorts<T: Ord + Clone + Debug>(mut heap: impl Heap<Item = T>, mut items: Vec<T>) {
    items.iter().for_each(|item| heap.push(item.clone()));
    assert_eq!(heap.len(), items.len());
    items.sort();
    assert_eq!(std::iter::from_fn(|| heap.pop()).collect::<Vec<_>>(), items);
}

fn assert_exact_len(mut items: impl ExactSizeIterator, len: usize) {
    for left in (0..=len).rev() {
        assert_eq!(items.len(), left);
        assert_eq!(items.next().is_some(), left > 0);
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

macro_rules! api_tests {
    () => {
        #[test]
        fn awkward_items_are_sorted() {
            let keys = random_keys(5000, 1 << 20);
            assert_sorts(Subject::new(), vec![(); 5000]);
            assert_sorts(Subject::new(), vec![7; 5000]);
            assert_sorts(Subject::new(), keys.iter().map(|&key| key as u8).collect());
            assert_sorts(
                Subject::with_order(MinOrder),
                keys.iter().map(|&key| [key; 256]).collect(),
            );
            assert_sorts(Subject::new(), keys.iter().map(u32::to_string).collect());
            let extremes = [i64::MIN, i64::MIN + 1, -1, 0, i64::MAX - 1, i64::MAX];
            assert_sorts(
                Subject::new(),
                keys.iter().map(|&key| extremes[key as usize % 6]).collect(),
            );
            assert_sorts(Subject::new(), random_keys(60_000, 50));
        }

        #[test]
        fn zero_sized_items_pass_through_every_bulk_call() {
            let mut heap = Subject::from(vec![(); 3000]);
            heap.reserve(5000);
            heap.append(&mut heap.clone());
            let mut keep = false;
            heap.retain(|_| {
                keep = !keep;
                keep
            });
            heap.shrink_to_fit();
            heap.extend([(); 2000]);
            assert!(heap.capacity() >= 5000);
            assert_eq!(heap.into_iter_sorted().count(), 5000);
        }

        #[test]
        fn iterators_yield_every_item_and_know_their_length() {
            let keys = random_keys(3000, 500);
            let mut heap = Subject::from(keys.clone());
            heap.pop();
            let rest = &sorted(keys)[1..];
            assert_eq!(sorted(heap.iter().copied()), rest);
            assert!(
                heap.iter()
                    .rev()
                    .eq(Vec::from_iter(&heap).into_iter().rev())
            );
            assert_eq!(sorted(heap.clone()), rest);
            assert_eq!(sorted(heap.clone().drain()), rest);
            assert_eq!(sorted(Vec::from(heap.clone())), rest);
            assert_eq!(heap.clone().into_sorted_vec(), rest);
            assert_exact_len(heap.iter(), 2999);
            assert_exact_len(heap.clone().into_iter(), 2999);
            assert_exact_len(heap.clone().into_iter_sorted(), 2999);
            assert_exact_len(heap.clone().drain(), 2999);
            assert_exact_len(heap.clone().drain_sorted(), 2999);
            assert!(heap.drain_sorted().take(5).eq(rest[..5].iter().copied()));
            assert!(heap.is_empty());
        }

        #[test]
        fn the_least_item_can_be_tested_swapped_and_changed() {
            let mut heap = Subject::new();
            assert_eq!((heap.push_pop(4), heap.pop_if(|_| true)), (4, None));
            assert!(heap.peek_mut().is_none());
            heap.extend(&[5, 9, 7]);
            assert_eq!((heap.push_pop(4), heap.push_pop(8)), (4, 5));
            assert_eq!(
                (heap.pop_if(|&key| key < 7), heap.pop_if(|&key| key == 7)),
                (None, Some(7))
            );
            let mut least = heap.peek_mut().unwrap();
            *least = 20;
            assert_eq!(PeekMut::pop(least), 20);
            assert_eq!(format!("{heap:?}"), "[9]");
        }

        #[test]
        fn capacity_follows_the_calls() {
            for wanted in [1, 100, 50_000] {
                let mut heap = Subject::with_capacity(wanted);
                assert!(heap.capacity() >= wanted);
                heap.extend(random_keys(wanted, 999));
                heap.reserve(3 * wanted);
                assert!(heap.capacity() >= 4 * wanted);
                heap.shrink_to(2 * wanted);
                assert!((2 * wanted..2 * wanted + 2000).contains(&heap.capacity()));
                heap.clear();
                assert!(heap.capacity() >= wanted);
                heap.shrink_to_fit();
                assert_eq!(heap.capacity(), 0);
            }
        }

        #[test]
        fn absurd_reservations_are_refused() {
            let mut heap = Subject::from([1u64]);
            for additional in [usize::MAX, usize::MAX / 8, usize::MAX / 64] {
                assert!(heap.try_reserve(additional).is_err());
                assert!(heap.try_reserve_exact(additional).is_err());
            }
            assert_eq!(heap.pop(), Some(1));
        }

        #[test]
        fn every_order_applies() {
            let largest: Subject<_, MaxOrder> = [1, 3, 2].into_iter().collect();
            assert_eq!(largest.into_sorted_vec(), [3, 2, 1]);

            let mut by_key = Subject::with_order(KeyOrder::new(|word: &&str| word.len()));
            by_key.extend(["three", "a", "of"]);
            assert_eq!(by_key.into_sorted_vec(), ["a", "of", "three"]);

            let mut by_fn = Subject::with_order(FnOrder::new(|a: &i32, b| b.abs().cmp(&a.abs())));
            by_fn.extend([1, -5, 3]);
            assert_eq!(by_fn.into_sorted_vec(), [-5, 3, 1]);

            let floats = [f64::NEG_INFINITY, -0.0, 0.0, 1.5, f64::INFINITY, f64::NAN];
            let heap: Subject<f64, FloatOrder> = [3, 5, 2, 0, 4, 1]
                .map(|index| floats[index])
                .into_iter()
                .collect();
            assert!(
                heap.into_iter_sorted()
                    .map(f64::to_bits)
                    .eq(floats.map(f64::to_bits))
            );
        }

        #[test]
        fn heaps_cross_threads() {
            let mut heap = Subject::from([2, 1]);
            assert_eq!(
                std::thread::scope(|scope| scope.spawn(|| heap.peek().copied()).join().unwrap()),
                Some(1)
            );
            assert_eq!(
                std::thread::spawn(move || heap.pop()).join().unwrap(),
                Some(1)
            );
        }
    };
}

for_every_heap!(api_tests);
