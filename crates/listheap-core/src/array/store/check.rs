//! The array heap's invariants, and which of its modes a heap is in.

use alloc::vec::Vec;

use super::{Layout, Store};
use crate::{ArrayListHeap, Order};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    Sorted,
    Binary,
    Loose,
    Batched,
    SeveralLists,
    ListOfBlocks,
    BagOfBlocks,
    GateClosed,
    Pivots,
    Scale,
    PivotsUnderScale,
}

impl<T, O: Order<T>> ArrayListHeap<T, O> {
    pub(crate) fn assert_invariants(&self) {
        let (store @ Store { front, behind, .. }, order) = (&self.store, &self.order);
        let at_most = |a: &T, b: &T| !order.less(b, a);
        assert_eq!(store.slices_behind().flatten().count(), *behind);
        assert_eq!(*behind > 0, store.layout == Layout::Batched);
        assert!(*behind == 0 || !front.is_empty());
        match store.layout {
            Layout::Sorted | Layout::Batched => assert!(front.is_sorted_by(at_most), "front order"),
            Layout::Binary => {
                assert!((1..front.len()).all(|at| at_most(&front[(at - 1) / 2], &front[at])))
            }
            Layout::Loose => assert!(front.iter().all(|item| at_most(&front[0], item))),
        }
        if let Some(last) = front.last() {
            assert!(
                store
                    .slices_behind()
                    .flatten()
                    .all(|item| at_most(last, item)),
                "front first"
            );
        }
        if let Some(backlog) = &store.backlog {
            assert_eq!(backlog.slices().flatten().count(), *behind);
            backlog.assert_invariants(order);
        }
        assert!(self.capacity() >= self.len());
    }

    pub(crate) fn modes(&self) -> Vec<Mode> {
        let mut modes = self
            .store
            .backlog
            .as_ref()
            .map_or_else(Vec::new, |backlog| backlog.modes());
        modes.push(match self.store.layout {
            Layout::Sorted => Mode::Sorted,
            Layout::Batched => Mode::Batched,
            Layout::Binary => Mode::Binary,
            Layout::Loose => Mode::Loose,
        });
        modes
    }
}
