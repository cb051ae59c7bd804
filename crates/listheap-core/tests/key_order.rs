//! A `KeyOrder` has ranks unasked, so those must ask no more of a key than comparing does.

mod support;

use std::cell::Cell;
use std::collections::{BTreeSet, VecDeque};

use listheap_core::{Heap, KeyOrder, PeekMut};
use support::random_keys;

fn hold_while_the_clock_runs(mut heap: impl Heap<Item = u64>, now: &Cell<u64>, len: usize) {
    let mut model = BTreeSet::new();
    for (step, delay) in random_keys(4 * len, 1 << 30).into_iter().enumerate() {
        if step >= len {
            let deadline = heap.pop().unwrap();
            assert_eq!(Some(deadline), model.pop_first());
            now.set(deadline);
        }
        let deadline = now.get() + u64::from(delay);
        if model.insert(deadline) {
            heap.push(deadline);
        }
    }
}

macro_rules! drift_tests {
    () => {
        #[test]
        fn keys_may_drift_together() {
            for len in [20, 1000, 10_000] {
                let now = Cell::new(0);
                let time_left = KeyOrder::new(|deadline: &u64| deadline - now.get());
                hold_while_the_clock_runs(Subject::with_order(time_left), &now, len);
            }
        }
    };
}

mod drift {
    use super::*;

    support::for_every_heap!(drift_tests: array ArrayListHeap, enc EncListHeap, runs RunsListHeap,
        fifo_array FifoArrayListHeap, fifo_list FifoListHeap);
}

macro_rules! spent_item_tests {
    () => {
        #[test]
        fn an_item_that_is_popped_through_its_guard_needs_no_key() {
            let mut heap = Subject::with_order(KeyOrder::new(|run: &VecDeque<u32>| run[0]));
            heap.extend((0..200).map(|first| VecDeque::from([first, first + 200])));
            let mut merged = Vec::new();
            while let Some(mut run) = heap.peek_mut() {
                merged.extend(run.pop_front());
                if run.is_empty() {
                    PeekMut::pop(run);
                }
            }
            assert!(merged.into_iter().eq(0..400));
        }
    };
}

support::for_every_heap!(spent_item_tests);
