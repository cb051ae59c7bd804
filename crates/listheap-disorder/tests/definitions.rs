//! Every form of every measure against its definition, computed by brute force.

mod common;

use std::cmp::Reverse;

use listheap_disorder::listheap_core::MaxOrder;
use listheap_disorder::stream::{EncCounter, RunsCounter, SusCounter};
use listheap_disorder::{self as disorder, Profile, partition};

/// The length of the longest subsequence in which each item and the next are `linked`.
fn longest_chain(items: &[u32], linked: fn(&u32, &u32) -> bool) -> usize {
    let mut ending_at: Vec<usize> = Vec::new();
    for (j, item) in items.iter().enumerate() {
        let before = (0..j)
            .filter(|&i| linked(&items[i], item))
            .map(|i| ending_at[i])
            .max();
        ending_at.push(before.unwrap_or(0) + 1);
    }
    ending_at.into_iter().max().unwrap_or(0)
}

fn encroaching_lists(items: &[u32]) -> Vec<Vec<u32>> {
    let mut lists: Vec<Vec<u32>> = Vec::new();
    for &item in items {
        match lists
            .iter_mut()
            .find(|list| item <= list[0] || item >= list[list.len() - 1])
        {
            Some(list) if item <= list[0] => list.insert(0, item),
            Some(list) => list.push(item),
            None => lists.push(vec![item]),
        }
    }
    lists
}

fn by_definition(items: &[u32]) -> Profile {
    let n = items.len();
    let mut sorted = items.to_vec();
    sorted.sort_unstable();
    let spans = || {
        (0..n).flat_map(|j| {
            (0..j)
                .filter(move |&i| items[i] > items[j])
                .map(move |i| j - i)
        })
    };
    let nearest_place = |i: usize| {
        (0..n)
            .filter(|&j| sorted[j] == items[i])
            .map(|j| i.abs_diff(j))
            .min()
    };
    let jumps_over = |&x: &u32| {
        items
            .windows(2)
            .filter(|w| w[0].min(w[1]) < x && x < w[0].max(w[1]))
            .count()
    };

    let mut profile = Profile::default();
    profile.count = n;
    profile.ascending_runs = (0..n)
        .filter(|&i| i == 0 || items[i - 1] > items[i])
        .count();
    profile.descending_runs = (0..n)
        .filter(|&i| i == 0 || items[i - 1] < items[i])
        .count();
    profile.sus = longest_chain(items, u32::gt);
    profile.enc = encroaching_lists(items).len();
    profile.inversions = spans().count() as u64;
    profile.dis = spans().max().unwrap_or(0);
    profile.max = (0..n).filter_map(nearest_place).max().unwrap_or(0);
    profile.ham = (0..n).filter(|&i| items[i] != sorted[i]).count();
    profile.rem = n - longest_chain(items, u32::le);
    profile.osc = items.iter().map(jumps_over).sum::<usize>() as u64;
    profile
}

fn inputs() -> impl Iterator<Item = Vec<u32>> {
    common::all_small().chain(
        [15, 16, 17, 64, 65, 300, 1_100]
            .into_iter()
            .flat_map(|len| common::shapes(len, 1)),
    )
}

#[test]
fn many_piles_are_searched_rightly_from_the_newest() {
    for reach in [3, 40, 90, 400] {
        let items = Vec::from_iter(
            (0..1_500u32).map(|at| at + at * at % 1_009 % if at % 50 == 0 { 700 } else { reach }),
        );
        assert_eq!(
            disorder::rem(&items),
            items.len() - longest_chain(&items, u32::le)
        );
        let falling = Vec::from_iter(items.iter().map(|item| !item));
        assert_eq!(disorder::sus(&falling), longest_chain(&falling, u32::gt));
    }
}

#[test]
fn measures_match_their_definitions() {
    /// Neither `Ord` nor `Clone`.
    struct Flipped(u32);

    for items in inputs() {
        let expected = by_definition(&items);
        let flipped: Vec<_> = items.iter().map(|item| Flipped(!item)).collect();
        let compare = |a: &Flipped, b: &Flipped| b.0.cmp(&a.0);
        assert_eq!(disorder::profile(&items), expected, "{items:?}");
        assert_eq!(
            disorder::profile_by(&flipped, compare),
            expected,
            "{items:?}"
        );
        macro_rules! check {
            ($($measure:ident $by:ident),*) => {$(
                assert_eq!(disorder::$measure(&items), expected.$measure, "{items:?}");
                assert_eq!(disorder::$by(&flipped, compare), expected.$measure, "{items:?}");
            )*};
        }
        check!(ascending_runs ascending_runs_by, descending_runs descending_runs_by, sus sus_by);
        check!(enc enc_by, inversions inversions_by, dis dis_by, max max_by, ham ham_by);
        check!(rem rem_by, osc osc_by);
        assert!(
            expected.enc <= expected.sus && expected.sus <= expected.ascending_runs,
            "{items:?}"
        );
    }
}

#[test]
fn partitions_are_the_pieces_counted() {
    for items in inputs() {
        let up: Vec<_> = partition::ascending_runs(&items).collect();
        assert!(
            up.iter().all(|run| run.is_sorted()) && up.concat() == items,
            "{items:?}"
        );
        assert_eq!(up.len(), disorder::ascending_runs(&items));

        let down: Vec<_> = partition::descending_runs(&items).collect();
        assert!(
            down.iter().all(|run| run.iter().rev().is_sorted()) && down.concat() == items,
            "{items:?}"
        );
        assert_eq!(down.len(), disorder::descending_runs(&items));

        let piles = partition::sus_by(0..items.len(), |&a, &b| items[a].cmp(&items[b]));
        assert_eq!(piles.len(), disorder::sus(&items));
        assert!(
            piles
                .iter()
                .all(|pile| pile.is_sorted() && pile.is_sorted_by_key(|&i| items[i]))
        );
        let mut positions = piles.concat();
        positions.sort_unstable();
        assert!(positions.into_iter().eq(0..items.len()), "{items:?}");

        assert_eq!(partition::enc(items.clone()), encroaching_lists(&items));
    }
}

#[test]
fn counters_agree_with_the_slice_forms() {
    for items in inputs() {
        let expected = disorder::profile(&items);
        let runs: RunsCounter<_> = items.iter().collect();
        assert_eq!(runs.ascending(), expected.ascending_runs as u64);
        assert_eq!(runs.descending(), expected.descending_runs as u64);
        assert_eq!(
            items.iter().collect::<SusCounter<_>>().count(),
            expected.sus
        );
        assert_eq!(
            items.iter().collect::<EncCounter<_>>().count(),
            expected.enc
        );
        assert_eq!(
            items
                .iter()
                .map(Reverse)
                .collect::<SusCounter<_, MaxOrder>>()
                .count(),
            expected.sus
        );
    }
}

#[test]
fn counters_hold_only_the_ends() {
    let token = std::rc::Rc::new(());
    let (mut runs, mut sus, mut enc) = (RunsCounter::new(), SusCounter::new(), EncCounter::new());
    for item in (0..9_000).map(|i| i - i % 3 * 10) {
        runs.push((item, token.clone()));
        sus.push((item, token.clone()));
        enc.push((item, token.clone()));
    }
    assert_eq!(sus.count(), 3);
    assert!(std::rc::Rc::strong_count(&token) - 1 <= 1 + sus.count() + 2 * enc.count());
}

/// Counts inversions while merge sorting, which shares nothing with the crate's method.
fn merge_count(items: &mut [u32]) -> u64 {
    if items.len() < 2 {
        return 0;
    }
    let (left, right) = items.split_at_mut(items.len() / 2);
    let mut count = merge_count(left) + merge_count(right);
    let mut not_greater = 0;
    for item in right {
        not_greater += left[not_greater..]
            .iter()
            .take_while(|earlier| *earlier <= item)
            .count();
        count += (left.len() - not_greater) as u64;
    }
    items.sort();
    count
}

#[test]
fn inputs_long_enough_to_be_bucketed_are_measured_right() {
    for items in common::shapes(70_001, 2) {
        let profile = disorder::profile(&items);
        let mut sorted = items.clone();
        assert_eq!(profile.inversions, merge_count(&mut sorted));
        assert_eq!(
            profile.ham,
            items.iter().zip(&sorted).filter(|(a, b)| a != b).count()
        );
        assert_eq!(profile.sus, items.iter().collect::<SusCounter<_>>().count());
        assert_eq!(profile.enc, items.iter().collect::<EncCounter<_>>().count());
    }
}
