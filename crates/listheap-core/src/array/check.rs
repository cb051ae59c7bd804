//! The array heap's invariants, and which of its modes a heap is in.

use alloc::vec::Vec;

use super::ArrayListHeap;
use super::store::Store;
use super::tuning::{MAX_LISTS, MAX_TIERS, block_len, list_limit};
use crate::Order;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    FrontOnly,
    AllListsOpen,
    ListOfBlocks,
    TierOfBlocks,
    GateClosed,
}

impl<T, O: Order<T>> ArrayListHeap<T, O> {
    pub(crate) fn assert_invariants(&self) {
        let Store {
            front,
            behind,
            lists,
            spill,
            ..
        } = &self.store;
        let at_most = |a: &&T, b: &&T| !self.order.less(b, a);
        assert_eq!(
            self.store.slices().map(<[T]>::len).sum::<usize>(),
            self.len()
        );
        assert!(front.iter().rev().is_sorted_by(at_most), "front order");
        assert!(*behind == 0 || !front.is_empty());
        assert!(
            self.store
                .slices()
                .skip(1)
                .flatten()
                .all(|item| at_most(&&front[0], &item)),
            "front first"
        );

        assert!(lists.count() <= MAX_LISTS && lists.bodies.len() == lists.count());
        assert!(
            lists.tails.iter().rev().is_sorted_by(at_most),
            "order of tails"
        );
        for (body, tail) in lists.bodies.iter().zip(&lists.tails) {
            assert!(
                body.blocks().flatten().chain([tail]).is_sorted_by(at_most),
                "list order"
            );
        }

        assert_eq!(spill.pivots.len(), spill.tiers.len().saturating_sub(1));
        assert!(spill.tiers.len() <= MAX_TIERS);
        assert!(
            spill.pivots.iter().rev().is_sorted_by(at_most),
            "order of pivots"
        );
        for (index, tier) in spill.tiers.iter().enumerate() {
            assert!(
                tier.full
                    .iter()
                    .all(|block| block.len() == block_len::<T>())
            );
            let (low, high) = (
                spill.pivots.get(index),
                spill.pivots.get(index.wrapping_sub(1)),
            );
            for item in tier.blocks().flatten() {
                assert!(
                    low.is_none_or(|low| at_most(&low, &item)),
                    "tier above its pivot"
                );
                assert!(
                    high.is_none_or(|high| at_most(&item, &high)),
                    "tier below its pivot"
                );
            }
        }
        assert!(self.capacity() >= self.len());
    }

    pub(crate) fn modes(&self) -> Vec<Mode> {
        let Store {
            front,
            behind,
            lists,
            spill,
            gate,
            ..
        } = &self.store;
        let modes = [
            (Mode::FrontOnly, *behind == 0 && front.len() > 1),
            (
                Mode::AllListsOpen,
                lists.count() >= list_limit(*behind).max(3),
            ),
            (
                Mode::ListOfBlocks,
                lists.bodies.iter().any(|body| !body.is_one_block()),
            ),
            (
                Mode::TierOfBlocks,
                spill.tiers.iter().any(|tier| tier.full.len() > 1),
            ),
            (Mode::GateClosed, !gate.clone().admits()),
        ];
        modes
            .into_iter()
            .filter_map(|(mode, active)| active.then_some(mode))
            .collect()
    }
}

#[test]
fn a_trail_of_small_tiers_is_thinned_out() {
    let mut heap = ArrayListHeap::from([0]);
    let mut most_tiers = 0;
    // Each round spills a block of keys below all earlier ones, and splits it a few times.
    for round in 1..200 {
        let store = &mut heap.store;
        store.front[0] = -100 * round - 1;
        store
            .batch
            .extend((0..100).map(|key| key * 37 % 100 - 100 * round));
        store.behind += 100;
        store.spill_batch(&crate::MinOrder);
        store.spill.narrow(16, &crate::MinOrder, &mut store.pool);
        most_tiers = most_tiers.max(store.spill.tiers.len());
        heap.assert_invariants();
    }
    assert!(most_tiers > MAX_TIERS - 4);
    assert!(heap.into_sorted_vec().into_iter().eq(-19_901..0));
}
