//! The lazy heap's invariants, and the tests that must reach inside it.

use super::buckets::MOVES;
use super::{LazyListHeap, Store};
use crate::Order;

impl<T> Store<T> {
    pub(super) fn assert_invariants(&self, order: &impl Order<T>) {
        let (slots, far) = (self.slots(), self.far.assert_invariants(self.slots()));
        assert_eq!(self.near.assert_invariants(order), self.near_len);
        assert_eq!(self.near_len + far.len(), slots.len());
        let rank = |slot| self.near.key(slot, order).rank;
        for slot in self.near.slots().flatten() {
            assert!(!self.is_far(slot) && rank(slot).is_none_or(|rank| !self.far.covers(rank)));
        }
        for item in far {
            let top = self.near.top().expect("an item is near").slot;
            assert_eq!(Some(item.rank), rank(item.slot));
            assert!(
                !order.less(slots.item(item.slot), slots.item(top)),
                "the top is least"
            );
            assert!(self.is_overdue || self.far.covers(item.rank));
        }
    }
}

/// Long timers wait in a cluster, far ahead, and each burst of short ones tempts the heap to lower its horizon.
#[test]
fn bursts_before_a_far_cluster_move_few_entries() {
    const HOUR: u64 = 3_600_000_000_000;
    for burst in [100, 500, 700, 3000, 20_000] {
        let mut heap: LazyListHeap<u64> = (0..10_000).map(|at| HOUR + at * 7919 % 1000).collect();
        let (rounds, before) = (60_000 / burst, MOVES.get());
        for round in 0..rounds {
            heap.extend((0..burst).map(|at| round * burst + at * 7919 % burst));
            assert!((0..burst).all(|at| heap.pop() == Some(round * burst + at)));
            assert!(heap.pop() >= Some(HOUR));
        }
        let moves = MOVES.get() - before;
        assert!(moves < 8 * 60_000, "{moves} moves with bursts of {burst}");
    }
}

#[test]
fn a_cluster_skips_the_levels_that_would_not_split_it() {
    let before = MOVES.get();
    let mut heap: LazyListHeap<u64> = (0..200).collect();
    heap.extend((0..5000).map(|at| 0x0123_4567_89ab_0000 + at * 7919 % 1000));
    assert!(heap.into_iter_sorted().is_sorted());
    assert!(MOVES.get() - before < 5 * 5200, "{}", MOVES.get() - before);
}
