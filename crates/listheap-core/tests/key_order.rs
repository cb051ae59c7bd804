//! A plain `KeyOrder`'s keys may drift, so a heap must ask no more of them than comparing does.

mod support;

use std::cell::Cell;
use std::collections::{BTreeSet, VecDeque};

use listheap_core::{FloatOrder, Heap, KeyOrder, PeekMut};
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

thread_local! {
    static CLOCK: Cell<f64> = const { Cell::new(0.0) };
}

/// A hold of whole numbers, so that no key is rounded. One item in `stuck_every` is `stuck`, whose key
/// stays put while the others drift. `tick` hears each popped item.
fn hold_with_some_keys_stuck(
    mut heap: impl Heap<Item = f64>,
    (stuck, stuck_every): (f64, u32),
    tick: impl Fn(f64),
) {
    let (mut model, mut now) = (BTreeSet::new(), 0.0);
    for (step, delay) in random_keys(20_000, 1 << 30).into_iter().enumerate() {
        if step >= 5000 {
            let popped = heap.pop().unwrap();
            assert_eq!(
                popped.to_bits(),
                model.pop_first().map(|(bits, _)| bits).unwrap()
            );
            now = popped;
            tick(now);
        }
        let item = match delay % stuck_every {
            0 => stuck,
            _ => now + f64::from(delay),
        };
        heap.push(item);
        model.insert((item.to_bits(), step));
    }
}

macro_rules! drift_tests {
    () => {
        #[test]
        fn keys_may_drift_past_others_that_are_infinite() {
            let now = Cell::new(0.0);
            let time_left = KeyOrder::with_order(|at: &f64| at - now.get(), FloatOrder);
            let heap = Subject::with_order(time_left);
            hold_with_some_keys_stuck(heap, (f64::INFINITY, 20), |at| now.set(at));
        }

        #[test]
        fn keys_may_be_scaled_while_some_are_zero() {
            let scale = Cell::new(1.0);
            let scaled = KeyOrder::with_order(|score: &f64| score * scale.get(), FloatOrder);
            hold_with_some_keys_stuck(Subject::with_order(scaled), (0.0, 5), |_| {
                scale.set(if scale.get() < 1e6 {
                    scale.get() * 2.0
                } else {
                    1.0
                });
            });
        }

        #[test]
        fn keys_may_read_a_clock_that_is_not_captured() {
            let time_left = KeyOrder::with_order(|at: &f64| at - CLOCK.get(), FloatOrder);
            let heap = Subject::with_order(time_left);
            hold_with_some_keys_stuck(heap, (f64::INFINITY, 20), |at| CLOCK.set(at));
        }

        #[test]
        fn borrowed_keys_may_drift() {
            let side = Cell::new(0);
            let mut heap =
                Subject::with_order(KeyOrder::by_ref(|item: &[u64; 2]| &item[side.get()]));
            let mut model = BTreeSet::new();
            for (step, key) in random_keys(12_000, u32::MAX).into_iter().enumerate() {
                side.set(step / 100 % 2);
                let item = [u64::from(key), u64::from(key) << 20];
                if model.insert(item) {
                    heap.push(item);
                }
                if step >= 5000 {
                    assert_eq!(heap.pop(), model.pop_first());
                }
            }
        }

        #[test]
        fn only_fixed_keys_leave_ranks_behind() {
            let order = KeyOrder::new(|item: &(u64, char)| item.0);
            assert!(!Subject::with_order(order).has_rank(&(7, 'a')));
            assert!(!Subject::with_order(&order).has_rank(&(7, 'a')));
            assert!(Subject::with_order(order.fixed()).has_rank(&(7, 'a')));
            let by_ref = KeyOrder::by_ref(|item: &(u64, char)| &item.0);
            assert!(Subject::with_order(by_ref.fixed()).has_rank(&(7, 'a')));
            let nested = KeyOrder::with_order(|item: &[(u64, char); 1]| item[0], order);
            assert!(!Subject::with_order(nested.fixed()).has_rank(&[(7, 'a')]));
            assert_eq!(listheap_core::Order::heap_rank(&order, &(7, 'a')), Some(7));
        }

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
