//! The array heap's invariants, and which of its modes a heap is in.

use alloc::vec::Vec;

use super::chain::Chain;
use super::policy::Layout;
use super::policy::sizes::{MAX_LISTS, block_len};
use crate::{ArrayListHeap, Order};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    Sorted,
    Binary,
    Unsorted,
    Batched,
    SeveralLists,
    ListOfBlocks,
    BucketOfBlocks,
    Pivots,
}

impl<T, O: Order<T>> ArrayListHeap<T, O> {
    pub(crate) fn assert_invariants(&self) {
        let (front, layout) = (&self.store.front, self.store.layout);
        let at_most = |a: &T, b: &T| !self.order.less(b, a);
        let above = |at: usize| match layout {
            Layout::Sorted { .. } | Layout::Batched { .. } => at - 1,
            Layout::Binary { .. } => (at - 1) / 2,
            Layout::Unsorted { .. } => 0,
        };
        assert!((1..front.len()).all(|at| at_most(&front[above(at)], &front[at])));
        assert_eq!(
            self.len() > front.len(),
            matches!(layout, Layout::Batched { .. })
        );
        assert!(self.capacity() >= self.len());
        let Some(backlog) = &self.store.backlog else {
            return;
        };
        let slices =
            |part| (0..backlog.slice_count(part)).map(move |index| backlog.slice(part, index));
        let waiting = (0..backlog.part_count()).flat_map(slices).flatten();
        let waiting = waiting.inspect(|item| assert!(at_most(&front[front.len() - 1], item)));
        assert_eq!(front.len() + waiting.count(), self.len());
        assert!(self.list_count() <= MAX_LISTS);
        for list in &backlog.lists.chains {
            assert!(
                !list.open.is_empty() && list.blocks().flatten().is_sorted_by(|a, b| at_most(a, b))
            );
        }
        backlog.spill.assert_invariants(&self.order);
        let chains = (0..).map_while(|part| backlog.chain(part));
        let in_use: usize = chains.map(Chain::capacity).sum();
        assert_eq!(in_use, backlog.pool.capacity_in_use());
    }

    /// The constant in the memory bound, in items: two blocks for each chain, and the buffers of a batch.
    pub(crate) fn memory_overhead(&self) -> usize {
        let parts = (self.store.backlog.as_ref()).map_or(0, |backlog| backlog.part_count());
        (2 * parts + 4) * block_len::<T>()
    }

    pub(crate) fn modes(&self) -> Vec<Mode> {
        let mut modes = alloc::vec![match self.store.layout {
            Layout::Sorted { .. } => Mode::Sorted,
            Layout::Batched { .. } => Mode::Batched,
            Layout::Binary { .. } => Mode::Binary,
            Layout::Unsorted { .. } => Mode::Unsorted,
        }];
        if let Some(backlog) = &self.store.backlog {
            let any_long = |chains: &[Chain<T>]| chains.iter().any(|chain| chain.block_count() > 2);
            modes.extend((self.list_count() >= 3).then_some(Mode::SeveralLists));
            modes.extend(any_long(&backlog.lists.chains).then_some(Mode::ListOfBlocks));
            modes.extend(any_long(&backlog.spill.buckets).then_some(Mode::BucketOfBlocks));
            modes.extend(backlog.spill.pivots.first().map(|_| Mode::Pivots));
        }
        modes
    }
}
