//! The spill's invariants, and the states that only a direct test reaches.

use alloc::vec::Vec;

use super::split::{MAX_RUNGS, PIVOT_FAN};
use super::{MAX_PIVOTS, Pool, Spill};

use crate::order::lasting_rank;
use crate::{FnOrder, MinOrder, Order};

impl<T> Spill<T> {
    pub(in crate::array) fn assert_invariants(&self, order: &impl Order<T>) {
        assert!(self.rungs.len() <= MAX_RUNGS);
        assert!(
            self.rungs
                .iter()
                .all(|rung| (1..=MAX_PIVOTS).contains(&rung.boundaries))
        );
        let boundaries: Vec<_> = (self.rungs.iter())
            .flat_map(|rung| {
                (0..rung.boundaries as u64).map(|step| rung.scale.map(|scale| (scale, step)))
            })
            .collect();
        assert_eq!(boundaries.len() + 1, self.buckets.len());
        let mut pivots = self.pivots.iter();
        let mut above: Option<(_, Option<&T>)> = None;
        for (index, bucket) in self.buckets.iter().enumerate() {
            let below = (boundaries.get(index))
                .map(|&step| (step, step.is_none().then(|| pivots.next().unwrap())));
            for item in bucket.blocks().flatten() {
                for (boundary, is_below) in [(above, false), (below, true)] {
                    match boundary {
                        Some((_, Some(pivot))) if is_below => assert!(!order.less(item, pivot)),
                        Some((_, Some(pivot))) => assert!(!order.less(pivot, item)),
                        Some((Some((scale, step)), _)) => {
                            assert_eq!(
                                scale.step(lasting_rank(order, item).unwrap()) <= step,
                                is_below
                            );
                        }
                        _ => {}
                    }
                }
            }
            above = below;
        }
        assert!(pivots.next().is_none());
    }
}

fn sorted_items(spill: &Spill<i32>) -> Vec<i32> {
    let mut items: Vec<i32> = (spill
        .buckets
        .iter()
        .flat_map(|bucket| bucket.blocks())
        .flatten())
    .chain(&spill.pivots)
    .copied()
    .collect();
    items.sort_unstable();
    items
}

#[test]
fn a_trail_of_small_buckets_is_thinned_out() {
    fn check(order: &impl Order<i32>) {
        let (mut spill, pool) = (Spill::new(), &mut Pool::new());
        let mut most_pivots = 0;
        // Each round spills keys below all earlier ones, and splits them a few times.
        for round in 1..=200 {
            for key in (0..100).map(|key| key * 37 % 100 - 100 * round) {
                spill.nearest_bucket().push(key, pool);
            }
            spill.sort_nearest(0, order, pool);
            most_pivots = most_pivots.max(spill.pivots.len());
            spill.assert_invariants(order);
        }
        assert!(most_pivots > MAX_PIVOTS - PIVOT_FAN);
        assert!(sorted_items(&spill).into_iter().eq(-20_000..0));
    }
    check(&MinOrder);
    check(&FnOrder::new(i32::cmp));
}

#[test]
fn a_bucket_from_an_uneven_split_loses_a_quarter_at_least() {
    for (len, values) in [(257, 1009), (513, 3), (5000, 1009), (5000, 2)] {
        let (mut spill, pool) = (Spill::new(), &mut Pool::new());
        (0..len).for_each(|key| spill.buckets[0].push(key * key % 1009 % values, pool));
        let items = sorted_items(&spill);
        spill.buckets[0].is_from_uneven_split = true;
        spill.split_nearest(0, &FnOrder::new(i32::cmp), pool);
        spill.assert_invariants(&MinOrder);
        assert_eq!((spill.pivots.len(), sorted_items(&spill)), (1, items));
        assert!(
            spill
                .buckets
                .iter()
                .all(|bucket| bucket.len() + 128 > len as usize / 4)
        );
    }
}

#[test]
fn a_deal_that_leaves_nearly_all_in_one_bucket_marks_it() {
    let order = crate::FnRankOrder::new(|&key: &i32| if key < 499 { 0 } else { 1000 });
    let (mut spill, pool) = (Spill::new(), &mut Pool::new());
    (0..500).for_each(|key| spill.buckets[0].push(key * 37 % 500, pool));
    spill.split_nearest(500, &order, pool);
    let nearest = spill.nearest_bucket();
    assert_eq!((nearest.len(), nearest.is_from_uneven_split), (499, true));
}

#[test]
fn a_value_that_most_items_have_gets_a_bucket_of_its_own() {
    let (mut spill, pool) = (Spill::new(), &mut Pool::new());
    let key = |at: i32| {
        if at % 500 == 499 {
            at / 500 % 2 * 10
        } else {
            5
        }
    };
    (0..5000).for_each(|at| spill.buckets[0].push(key(at), pool));
    spill.split_nearest(0, &FnOrder::new(i32::cmp), pool);
    spill.assert_invariants(&MinOrder);
    assert!(
        spill
            .buckets
            .iter()
            .map(|bucket| bucket.len())
            .eq([5, 4988, 5])
    );
}
