//! What the measures promise about the heaps and about melsort.

use std::collections::BinaryHeap;

use listheap_disorder::listheap_core::{EncListHeap, RunsListHeap};
use listheap_disorder::stream::SusCounter;
use listheap_disorder::{descending_runs, enc, melsort, melsort_by, melsort_with, partition};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Keys that drift up, down or not at all, with many ties or few.
fn keys() -> impl Strategy<Value = Vec<i32>> {
    (-1..=1, prop::sample::select(&[2, 6, 40, 10_000][..])).prop_flat_map(|(drift, spread)| {
        let add_drift = move |(noise, step): (i32, i32)| noise + drift * step / 2;
        vec(0..spread, 0..200)
            .prop_map(move |noise| noise.into_iter().zip(0..).map(add_drift).collect())
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1988),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn theorem_1_lists_are_at_most_the_runs(keys in keys()) {
        assert!(RunsListHeap::from(keys.clone()).list_count() <= descending_runs(&keys));
    }

    #[test]
    fn theorem_2_inserts_build_melsorts_lists(keys in keys()) {
        let heap = EncListHeap::from(keys.clone());
        let lists: Vec<Vec<_>> = heap.lists().map(|list| list.copied().collect()).collect();
        assert_eq!(lists, partition::enc(keys));
    }

    #[test]
    fn lists_are_at_most_sus_under_pushes_pops_and_removals(
        keys in keys(),
        choices in vec(0..100usize, 200),
        pop_percent in 0..60usize,
        remove_percent in prop::sample::select(&[0, 30usize][..]),
    ) {
        let (mut heap, mut handles, mut sus) = (EncListHeap::new(), Vec::new(), SusCounter::new());
        for (key, choice) in keys.into_iter().zip(choices) {
            handles.push(heap.insert(key));
            sus.push(key);
            assert!(heap.list_count() <= sus.count());
            if choice < pop_percent {
                (0..=choice % 2).for_each(|_| _ = heap.pop());
            } else if choice < pop_percent + remove_percent {
                heap.remove(handles.remove(handles.len() - 1 - choice % handles.len().min(8)));
            }
        }
    }

    #[test]
    fn melsort_sorts_through_any_heap(keys in keys()) {
        let (mut sorted, items) = (keys.clone(), || keys.iter().copied());
        sorted.sort_unstable();
        assert_eq!(melsort(items()), sorted);
        assert_eq!(melsort_with(BinaryHeap::new(), items()), sorted);
        assert_eq!(melsort_with(EncListHeap::from([(-1, 999)]), items()), sorted);
    }
}

#[test]
fn melsorts_comparisons_follow_enc_and_not_the_length() {
    for len in [20_000, 200_000] {
        for streams in [1, 4, 64, 1000] {
            let keys: Vec<u32> = (0..len).map(|i| i + i * 7919 % streams * 5000).collect();
            let (lists, mut count) = (enc(&keys) as f64, 0u32);
            let sorted = melsort_by(keys, |a, b| {
                count += 1;
                a.cmp(b)
            });
            assert!(sorted.is_sorted() && sorted.len() == len as usize);
            let per_item = f64::from(count) / f64::from(len);
            assert!(
                per_item <= 1.0 + 3.5 * lists.log2() + 3.0 * f64::from(lists > 1.0),
                "{per_item} for {lists} lists"
            );
        }
    }
}
