//! The backlog's invariants.

use alloc::vec::Vec;

use super::Backlog;
use crate::Order;
use crate::array::check::Mode;
use crate::array::tuning::MAX_LISTS;

impl<T> Backlog<T> {
    pub(in crate::array) fn assert_invariants(&self, order: &impl Order<T>) {
        let (lists, mut blocks) = (&self.lists, self.spill.assert_invariants(order));
        assert!(lists.count() <= MAX_LISTS);
        for index in 0..lists.count() {
            assert!(
                lists
                    .slices(index)
                    .flatten()
                    .is_sorted_by(|a, b| !order.less(b, a)),
                "list order"
            );
            blocks += lists.block_count(index);
        }
        assert_eq!(blocks, self.pool.in_use());
    }

    pub(in crate::array) fn modes(&self) -> Vec<Mode> {
        let lists = &self.lists;
        let modes = [
            (Mode::SeveralLists, lists.count() >= 3),
            (
                Mode::ListOfBlocks,
                (0..lists.count()).any(|index| lists.block_count(index) > 1),
            ),
            (Mode::GateClosed, !self.gate.is_open()),
        ];
        let modes = modes.into_iter().chain(self.spill.modes());
        modes
            .filter_map(|(mode, active)| active.then_some(mode))
            .collect()
    }
}
