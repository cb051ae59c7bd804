//! Ranks and comparisons that panic or lie, and guards that leak, on every heap with handles.

mod support;

use std::cell::Cell;
use std::mem::forget;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use listheap_core::{AddressableHeap, FnOrder, FnRankOrder, Handle, Order, PeekMut};
use support::{for_every_heap, random_keys};

/// A key, and an id that the order ignores.
type Timer = (u32, usize);

thread_local! {
    /// The calls of `less` and `rank` that still succeed.
    static FUSE: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Fault;

/// Its ranks tie often, so that both of its functions are needed.
#[derive(Clone, Default)]
struct Fused;

impl Fused {
    fn burn(&self) {
        if FUSE.replace(FUSE.get().wrapping_sub(1)) == 0 {
            resume_unwind(Box::new(Fault));
        }
    }
}

impl Order<Timer> for Fused {
    fn less(&self, a: &Timer, b: &Timer) -> bool {
        self.burn();
        a.0 < b.0
    }

    fn heap_rank(&self, timer: &Timer) -> Option<u64> {
        self.burn();
        Some(u64::from(timer.0 / 40))
    }
}

/// Runs `action` on a copy of `state` with the n-th call of the order panicking, for every n.
fn at_every_call<S: Clone>(state: &S, action: impl Fn(&mut S), check: impl Fn(S)) {
    for fuse in 0.. {
        let mut state = state.clone();
        FUSE.set(fuse);
        let outcome = catch_unwind(AssertUnwindSafe(|| action(&mut state)));
        FUSE.set(usize::MAX);
        check(state);
        match outcome {
            Ok(()) => return assert!(fuse > 0, "the action never called the order"),
            Err(panic) if panic.is::<Fault>() => {}
            Err(panic) => resume_unwind(panic),
        }
    }
}

/// A heap, and by id the handle of each item that must be in it.
#[derive(Clone, Default)]
struct Ledger<H> {
    heap: H,
    handles: Vec<Option<Handle>>,
}

impl<H: AddressableHeap<Item = Timer, Handle = Handle>> Ledger<H> {
    fn filled(heap: H, keys: &[u32]) -> Self {
        let handles = Vec::new();
        let mut ledger = Self { heap, handles };
        keys.iter().for_each(|&key| ledger.insert(key));
        ledger
    }

    fn insert(&mut self, key: u32) {
        let handle = self.heap.insert((key, self.handles.len()));
        self.handles.push(Some(handle));
    }

    fn pop(&mut self) -> Option<u32> {
        let (key, id) = self.heap.pop()?;
        assert!(self.handles[id].take().is_some(), "{id} left twice");
        Some(key)
    }

    /// Does one thing, chosen by `dice`. Only `with_updates` may a panic spoil the order.
    fn step(&mut self, dice: u32, with_updates: bool) {
        let (key, id) = (dice / 8 % 1000, dice as usize / 8000 % self.handles.len());
        match (dice % 8, self.handles[id]) {
            (0..3, _) => drop(self.pop()),
            (3, Some(handle)) => {
                assert_eq!(self.heap.remove(handle).unwrap().1, id);
                self.handles[id] = None;
            }
            (4, Some(handle)) => drop(self.heap.decrease_key(handle, (key / 3, id))),
            (5 | 6, Some(handle)) if with_updates => drop(self.heap.update(handle, (key, id))),
            _ => self.insert(key),
        }
    }

    /// Every handle still leads to its item, and every item leaves once.
    fn assert_whole(mut self, in_order: bool) {
        self.insert(500);
        for (id, handle) in self.handles.iter().enumerate() {
            assert!(handle.is_none_or(|handle| self.heap.get(handle).unwrap().1 == id));
        }
        let len = self.heap.len();
        let keys: Vec<u32> = std::iter::from_fn(|| self.pop()).collect();
        assert_eq!(keys.len(), len);
        assert!(self.handles.iter().all(Option::is_none));
        assert!(!in_order || keys.is_sorted(), "{keys:?}");
    }
}

/// Compares truly, and ranks in one of several wrong ways.
struct FalseRanks(u8, Cell<u64>);

impl Order<Timer> for FalseRanks {
    fn less(&self, a: &Timer, b: &Timer) -> bool {
        a.0 < b.0
    }

    fn heap_rank(&self, timer: &Timer) -> Option<u64> {
        let (key, calls) = (u64::from(timer.0), self.1.replace(self.1.get() + 1));
        match self.0 {
            0 => Some(!key),
            1 => Some(calls),
            2 => Some(!calls),
            3 => Some(calls.wrapping_mul(0x9e37_79b9_7f4a_7c15)),
            4 => (key % 3 > 0).then_some(key),
            _ => (calls % 7 > 0).then_some(u64::MAX - calls % 2),
        }
    }
}

macro_rules! handle_fault_tests {
    () => {
        fn filled(count: usize) -> Ledger<Subject<Timer, Fused>> {
            Ledger::filled(Subject::default(), &random_keys(count, 1000))
        }

        #[test]
        fn the_order_panics_while_the_heap_fills() {
            let falling =
                |ledger: &mut Ledger<_>| (0..80).for_each(|i| ledger.insert(800 - 10 * i));
            at_every_call(&filled(3), falling, |ledger| ledger.assert_whole(true));
            at_every_call(&filled(60), falling, |ledger| ledger.assert_whole(true));
        }

        #[test]
        fn the_order_panics_in_any_call_on_one_item() {
            let dice = random_keys(120, u32::MAX);
            for with_updates in [false, true] {
                at_every_call(
                    &filled(130),
                    |ledger| {
                        dice.iter()
                            .for_each(|&dice| ledger.step(dice, with_updates))
                    },
                    |mut ledger| {
                        dice[..20].iter().for_each(|&dice| ledger.step(dice, false));
                        ledger.assert_whole(!with_updates);
                    },
                );
            }
        }

        #[test]
        fn the_order_panics_while_changes_churn_the_lists() {
            // One rank, so that a lazy heap keeps every item on its lists.
            let change = |ledger: &mut Ledger<Subject<Timer, Fused>>, dice: u32| {
                let id = dice as usize / 40 % 400;
                ledger
                    .heap
                    .update(ledger.handles[id].unwrap(), (dice % 40, id))
                    .unwrap();
            };
            let mut ledger = Ledger::filled(Subject::default(), &random_keys(400, 40));
            let dice = random_keys(3000, u32::MAX);
            dice[20..]
                .iter()
                .for_each(|&dice| change(&mut ledger, dice));
            at_every_call(
                &ledger,
                |ledger| {
                    dice[..12].iter().for_each(|&dice| change(ledger, dice));
                    ledger.insert(7);
                },
                |ledger| ledger.assert_whole(false),
            );
        }

        #[test]
        fn the_order_panics_in_peek_mut() {
            at_every_call(
                &filled(110),
                |ledger| (0..40).for_each(|_| ledger.heap.peek_mut().unwrap().0 += 300),
                |ledger| ledger.assert_whole(false),
            );
        }

        #[test]
        fn the_order_panics_in_append() {
            at_every_call(
                &(filled(50).heap, filled(60).heap),
                |(heap, other)| heap.append(other),
                |(heap, other)| {
                    let may_drop = usize::from(module_path!().contains("fifo"));
                    let len = heap.len() + other.len();
                    assert!((110 - may_drop..=110).contains(&len));
                    assert_eq!(
                        heap.into_iter_sorted()
                            .chain(other.into_iter_sorted())
                            .count(),
                        len
                    );
                },
            );
        }

        #[test]
        fn ranks_that_contradict_the_order_lose_nothing() {
            for liar in 0..6 {
                let heap = Subject::with_order(FalseRanks(liar, Cell::new(0)));
                let mut ledger = Ledger::filled(heap, &random_keys(1500, 1000));
                for dice in random_keys(4000, u32::MAX) {
                    ledger.step(dice, true);
                }
                let (calls, operations) = (ledger.heap.order().1.get(), 5500);
                assert!(
                    calls < 10 * operations,
                    "liar {liar} was asked {calls} times"
                );
                ledger.assert_whole(false);
            }
        }

        #[test]
        #[cfg(debug_assertions)]
        #[should_panic = "a rank contradicts its order"]
        fn a_debug_build_catches_a_contradiction() {
            let mut heap = Subject::with_order(FnRankOrder::new(|&key: &u32| (key ^ 1).into()));
            heap.extend((0..100).rev());
            heap.into_sorted_vec();
        }

        #[test]
        fn a_leaked_guard_loses_nothing() {
            let mut heap = Subject::from([10u64, 20, 30, 40, 50]);
            let mut guard = heap.peek_mut().unwrap();
            *guard = 45;
            forget(guard);
            heap.push(47);
            let mut items = heap.into_sorted_vec();
            items.sort_unstable();
            assert_eq!(items, [20, 30, 40, 45, 47, 50]);

            let mut ledger = filled(500);
            for dice in random_keys(1000, u32::MAX) {
                let mut guard = ledger.heap.peek_mut().unwrap();
                guard.0 = dice % 1999;
                forget(guard);
                ledger.step(dice, true);
            }
            ledger.assert_whole(false);
        }

        #[test]
        fn an_item_changed_and_then_popped_spoils_no_order() {
            let mut ledger = filled(300);
            for key in random_keys(200, 999) {
                let mut guard = ledger.heap.peek_mut().unwrap();
                guard.0 = key;
                ledger.handles[PeekMut::pop(guard).1] = None;
                assert_eq!(
                    ledger.heap.peek().unwrap().0,
                    ledger.heap.iter().min().unwrap().0
                );
            }
            ledger.assert_whole(true);
        }

        #[test]
        fn a_comparator_that_never_says_equal_stays_logarithmic() {
            let count = Cell::new(0);
            let order = FnOrder::new(|a: &u32, b: &u32| {
                count.set(count.get() + 1);
                if a <= b {
                    std::cmp::Ordering::Less
                } else {
                    std::cmp::Ordering::Greater
                }
            });
            let (keys, limit) = (random_keys(1 << 14, 10), (3 * 14) << 14);
            let mut unranked = Subject::with_order(order);
            unranked.extend(&keys);
            assert!(unranked.into_iter_sorted().is_sorted());
            assert!(count.replace(0) < limit);

            let mut ranked =
                Subject::with_order(FnRankOrder::with_order(|&key: &u32| key.into(), order));
            ranked.extend(&keys);
            assert!(ranked.into_iter_sorted().is_sorted());
            assert!(count.get() < limit);
        }
    };
}

for_every_heap!(handle_fault_tests with handles);

#[test]
fn a_rank_that_changes_among_ties_strands_no_far_item() {
    let by_value = listheap_core::KeyOrder::new(Cell::<u64>::get);
    let mut heap = listheap_core::LazyListHeap::with_order(by_value);
    heap.extend((1000..2000).map(Cell::new));
    heap.pop();
    let changed = heap.insert(Cell::new(6));
    heap.push(Cell::new(5));
    heap.get(changed).unwrap().set(u64::MAX);
    heap.extend([5; 200].map(Cell::new));
    assert_eq!(std::iter::from_fn(|| heap.pop()).count(), 1201);
}
