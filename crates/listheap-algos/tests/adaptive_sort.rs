//! `AdaptiveSort` against std's sorts, and the comparisons that its documentation promises.

use listheap_algos::AdaptiveSort;
use listheap_disorder::{inversions, rem, sus};

/// A number that looks random, under `bound`.
fn noise(seed: u64, bound: u64) -> u64 {
    let mixed = (seed ^ seed << 21).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 20) % bound
}

/// The greater count of the stable and the unstable sort.
fn comparisons(keys: &[u64]) -> u64 {
    let counts = [true, false].map(|is_stable| {
        let (mut keys, mut count) = (keys.to_vec(), 0);
        let compare = |a: &u64, b: &u64| {
            count += 1;
            a.cmp(b)
        };
        match is_stable {
            true => keys.adaptive_sort_by(compare),
            false => keys.adaptive_sort_unstable_by(compare),
        }
        assert!(keys.is_sorted());
        count
    });
    counts[0].max(counts[1])
}

const LENGTHS: [u64; 3] = [1024, 10_000, 60_000];

#[test]
fn all_six_methods_agree_with_std() {
    type Sort = fn(&mut [(u64, String)]);
    let stable: [Sort; 2] = [
        |items| items.adaptive_sort_by(|a, b| a.0.cmp(&b.0)),
        |items| items.adaptive_sort_by_key(|item| item.0),
    ];
    let total: [Sort; 4] = [
        |items| items.adaptive_sort(),
        |items| items.adaptive_sort_unstable(),
        |items| items.adaptive_sort_unstable_by(Ord::cmp),
        |items| items.adaptive_sort_unstable_by_key(|item| (item.0, item.1.len())),
    ];
    for (len, spread) in [
        (0, 1),
        (1, 1),
        (90, 9),
        (3000, 3),
        (3000, 100),
        (3000, 2000),
    ] {
        let item = |at| {
            (
                (at + noise(at, spread)) / 3,
                "x".repeat(noise(at + 1, 5) as usize),
            )
        };
        let items: Vec<_> = (0..len).map(item).collect();
        let (mut by_key, mut whole) = (items.clone(), items.clone());
        by_key.sort_by_key(|item| item.0);
        whole.sort();
        for (sorts, expected) in [(&stable[..], by_key), (&total[..], whole)] {
            for sort in sorts {
                let mut items = items.clone();
                sort(&mut items);
                assert_eq!(items, expected);
            }
        }
    }
}

#[test]
fn sorted_and_reversed_input_take_n_comparisons() {
    for len in LENGTHS {
        assert!(comparisons(&Vec::from_iter((0..len).map(|at| at / 3))) <= len);
        assert!(comparisons(&Vec::from_iter((0..len).rev())) <= len);
    }
}

#[test]
fn items_a_few_places_late_take_n_and_their_inversions() {
    for len in LENGTHS {
        let shuffled = Vec::from_iter((0..len).map(|at| 10 * at + noise(at, 60)));
        let reversed_in_sixes = Vec::from_iter((0..len).map(|at| at / 6 * 6 + 5 - at % 6));
        for keys in [shuffled, reversed_in_sixes] {
            assert!(comparisons(&keys) <= len + inversions(&keys));
        }
    }
}

#[test]
fn outliers_cost_a_logarithm_each_wherever_they_are() {
    for (len, share) in LENGTHS
        .into_iter()
        .flat_map(|len| [3, 10, 100, 1000].map(|share| (len, share)))
    {
        let places: [&dyn Fn(u64) -> bool; 4] = [
            &|at| noise(at, share) == 0,
            &|at| at < len / share,
            &|at| at.abs_diff(len / 2) < len / share / 2,
            &|at| at / 8 % share == 1,
        ];
        for (index, is_outlier) in places.into_iter().enumerate() {
            let key = |at| {
                if is_outlier(at) {
                    noise(at + 7, 9 * len)
                } else {
                    9 * at
                }
            };
            let keys = Vec::from_iter((0..len).map(key));
            let bound = 4 * len + 12 * rem(&keys) as u64 * u64::from(len.ilog2());
            let found = comparisons(&keys);
            assert!(
                found <= bound,
                "{len}, {share}, {index}: {found} of {bound}"
            );
        }
    }
}

#[test]
fn interleaved_sequences_take_no_more_comparisons_an_item_as_they_grow() {
    for (len, streams) in [
        (1024, 2),
        (1024, 5),
        (10_000, 4),
        (10_000, 16),
        (100_000, 4),
        (100_000, 16),
    ] {
        let keys = Vec::from_iter((0..len).map(|at| 99 * at + noise(at, streams) * (10 * len + 1)));
        let lists = sus(&keys) as u64;
        assert_eq!(lists, streams);
        let found = comparisons(&keys);
        assert!(
            found <= len * (4 + 2 * u64::from(lists.ilog2())),
            "{len}, {lists}: {found}"
        );
    }
}
