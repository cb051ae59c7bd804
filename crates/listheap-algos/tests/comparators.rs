//! What merges and sorts take as an order, and what can be done with a `Merge`.

use listheap_algos::listheap_core::{FnOrder, Order};
use listheap_algos::{Merge, heap_sort_by, heap_sort_by_key, merge, merge_by, merge_by_key};

/// Sorted sources that take turns in streaks of `streak` items.
fn sources(count: usize, streak: usize) -> Vec<Vec<usize>> {
    let owned = |source| (0..300).filter(move |key| key / streak % count == source);
    (0..count).map(|source| owned(source).collect()).collect()
}

#[test]
fn a_clone_of_a_merge_goes_on_from_the_same_item() {
    for (count, streak) in [(1, 1), (3, 1), (3, 20), (20, 1), (20, 12)] {
        let mut merged = merge(sources(count, streak));
        for taken in 0..=300 {
            assert_eq!(merged.clone().size_hint().0, 300 - taken);
            assert!(merged.clone().eq(taken..300));
            merged.next();
        }
    }
    let by_key = merge_by_key(sources(3, 1), |key| key + 1);
    assert!(by_key.clone().eq(by_key));
}

#[test]
fn merge_by_takes_a_comparator_that_changes() {
    let mut calls = 0;
    let merged = merge_by(sources(4, 1), |a, b| {
        calls += 1;
        a.cmp(b)
    });
    assert!(merged.eq(0..300));
    assert!((300..=2 * 300).contains(&calls), "{calls}");
}

#[test]
fn heap_sort_by_takes_a_comparator_that_changes() {
    let mut calls = 0;
    let sorted = heap_sort_by((0..5000).map(|i| i * 7919 % 5000), |a, b| {
        calls += 1;
        b.cmp(a)
    });
    assert!(sorted.into_iter().eq((0..5000).rev()));
    assert!(calls >= 4999);
}

#[test]
fn heap_sort_by_key_sorts_by_keys_with_and_without_ranks() {
    let items = || (0..5000i64).map(|i| i * 7919 % 5000);
    let descending = Vec::from_iter((0..5000).rev());
    assert_eq!(heap_sort_by_key(items(), |item| -item), descending);
    assert_eq!(heap_sort_by_key(items(), |item| Some(-item)), descending);
}

#[test]
fn code_that_is_generic_in_the_order_takes_any_merge() {
    fn count<I: Iterator, O: Order<I::Item>>(merged: Merge<I, O>) -> usize {
        merged.count()
    }
    fn shared<T: Send + Sync + Unpin + std::panic::UnwindSafe>(value: T) -> T {
        value
    }
    let by_function: Merge<_, FnOrder<_>> = merge_by(sources(3, 1), usize::cmp);
    let by_closure = |a: &usize, b: &usize| a.cmp(b);
    assert_eq!(count(shared(by_function)), 300);
    assert_eq!(count(merge_by(sources(3, 1), by_closure)), 300);
    assert_eq!(count(shared(merge(sources(3, 1)))), 300);
}
