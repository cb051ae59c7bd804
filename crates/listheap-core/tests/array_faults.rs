//! The array heaps under orders and ranks that panic or lie, at sizes that reach every layout.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::Duration;

use listheap_core::{ArrayListHeap, FifoArrayListHeap, FloatOrder, MaxOrder, MinOrder, Order};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Ranks {
    None,
    Exact,
    Coarse,
    Constant,
    AtBothEnds,
    Backwards,
    Noise,
    Sometimes,
}

const HONEST: [Ranks; 5] = [
    Ranks::None,
    Ranks::Exact,
    Ranks::Coarse,
    Ranks::Constant,
    Ranks::AtBothEnds,
];
const LYING: [Ranks; 3] = [Ranks::Backwards, Ranks::Noise, Ranks::Sometimes];

/// A key, an id, and a payload that makes the item cheap, or wide and counted.
type Item<P> = (u32, u32, P);
type Counted = (Rc<()>, [u8; 120]);

/// Orders by key. It panics, without a message, when the fuse runs out.
#[derive(Clone, Copy)]
struct Faulty<'a> {
    ranks: Ranks,
    is_liar: bool,
    fuse: &'a Cell<u64>,
}

impl Faulty<'_> {
    /// Returns noise.
    fn burn(&self) -> u64 {
        match self.fuse.replace(self.fuse.get().wrapping_sub(1)) {
            0 => resume_unwind(Box::new(())),
            left => (left ^ left << 29).wrapping_mul(0x9e37_79b9_7f4a_7c15),
        }
    }
}

impl<P> Order<Item<P>> for Faulty<'_> {
    fn less(&self, a: &Item<P>, b: &Item<P>) -> bool {
        (a.0 < b.0) != (self.burn() >> 61 == 0 && self.is_liar)
    }

    fn heap_rank(&self, item: &Item<P>) -> Option<u64> {
        let (key, noise) = (u64::from(item.0), self.burn());
        match self.ranks {
            Ranks::None => None,
            Ranks::Exact => Some(key),
            Ranks::Coarse => Some(key / 3000),
            Ranks::Constant => Some(u64::MAX),
            Ranks::AtBothEnds if key < 50_000 => Some(key),
            Ranks::AtBothEnds => Some(u64::MAX - 70_000u64.saturating_sub(key)),
            Ranks::Backwards => Some(!key),
            Ranks::Noise => Some(noise >> (noise >> 58)),
            Ranks::Sometimes => (noise >> 63 == 0).then_some(key),
        }
    }
}

/// Returns `None` after an injected panic. Any other fails the test.
fn survives<R>(action: impl FnOnce() -> R) -> Option<R> {
    let result = catch_unwind(AssertUnwindSafe(action));
    result
        .map_err(|panic| {
            panic
                .downcast::<()>()
                .unwrap_or_else(|other| resume_unwind(other))
        })
        .ok()
}

/// Stretches of random, rising, falling, interleaved and tied keys.
fn key(step: u32, rng: &mut Pcg64Mcg) -> u32 {
    match step / 700 % 7 {
        0..=2 => rng.random_range(0..100_000),
        3 => 100_000 + 10 * step + rng.random_range(0..40),
        4 => 60_000 - 3 * step,
        5 => 200_000 + 10 * step - 9000 * rng.random_range(0..5),
        _ => 20_000 * rng.random_range(0..4),
    }
}

macro_rules! array_fault_tests {
    ($($module:ident $heap:ident),*) => {$(mod $module {
        use super::*;

        /// Plays mixed operations, with a panic about every `patience` calls of the order, and carries on.
        fn play<P: Clone>(payload: &P, ranks: Ranks, is_liar: bool, patience: u64) {
            let (rng, fuse) = (&mut Pcg64Mcg::seed_from_u64(patience), Cell::new(patience));
            let order = Faulty { ranks, is_liar, fuse: &fuse };
            let is_in_order = !is_liar && HONEST.contains(&ranks);
            let (mut heap, mut model) = ($heap::with_order(order), BTreeSet::new());
            let names = |heap: &$heap<Item<P>, _>| heap.iter().map(|item| (item.0, item.1)).collect::<BTreeSet<_>>();
            let mut panics = 0;
            for step in 0.. {
                let (key, percent) = (key(step, rng), rng.random_range(0..100));
                let completed = if step < 9000 && step % 1500 == 1499 {
                    let kept = survives(|| heap.retain(|item| item.1 % 9 != step % 7));
                    model.retain(|&(_, id)| id % 9 != step % 7 || kept.is_none());
                    assert_eq!(names(&heap), model);
                    kept
                } else if step < 9000 && step % 2100 == 2099 {
                    let (left, count) = (fuse.replace(u64::MAX), [40, 1300][step as usize / 2100 % 2]);
                    let mut other = $heap::with_order(order);
                    other.extend((0..count).map(|at| (self::key(2 * at, rng), step << 12 | at, payload.clone())));
                    model.extend(names(&other));
                    fuse.set(left % 3000);
                    let appended = survives(|| heap.append(&mut other));
                    let held = &names(&heap) | &names(&other);
                    let may_drop = usize::from(appended.is_none() && stringify!($module) == "fifo");
                    assert!(held.is_subset(&model) && held.len() + may_drop >= model.len());
                    fuse.set(u64::MAX);
                    assert!(other.into_iter_sorted().is_sorted_by_key(|item| item.0) || !is_in_order);
                    model = names(&heap);
                    None
                } else if step < 9000 && percent < if step < 2000 { 97 } else { 52 } {
                    survives(|| heap.push((key, step, payload.clone()))).map(|()| assert!(model.insert((key, step))))
                } else if model.is_empty() {
                    if step > 9000 { break } else { continue }
                } else {
                    let least = model.first().unwrap().0;
                    survives(|| heap.pop().unwrap()).map(|(key, id, _)| {
                        assert!(model.remove(&(key, id)) && (key == least || !is_in_order), "{ranks:?}");
                    })
                };
                if completed.is_none() {
                    panics += 1;
                    // Now and then long enough for the largest split to finish.
                    fuse.set(rng.random_range(0..patience << (panics % 4 * 3)));
                }
                assert_eq!(heap.len(), model.len());
            }
            assert!(panics > 5 && heap.pop().is_none());
        }

        fn play_both_items(ranks: Ranks, is_liar: bool) {
            let counted: Counted = (Rc::new(()), [0; 120]);
            play(&(), ranks, is_liar, 150);
            play(&counted, ranks, is_liar, 40);
            assert_eq!(Rc::strong_count(&counted.0), 1);
        }

        #[test]
        fn a_panic_in_less_or_rank_keeps_the_items_and_their_order() {
            HONEST.into_iter().for_each(|ranks| play_both_items(ranks, false));
        }

        #[test]
        fn lying_ranks_and_orders_lose_nothing() {
            LYING.into_iter().for_each(|ranks| play_both_items(ranks, false));
            [Ranks::None, Ranks::Exact, Ranks::Noise].into_iter().for_each(|ranks| play_both_items(ranks, true));
        }

        #[test]
        fn a_panic_under_a_guard_or_in_extend_loses_no_old_item() {
            for (ranks, len) in HONEST.into_iter().chain(LYING).flat_map(|ranks| [(ranks, 9), (ranks, 2500)]) {
                let (rng, fuse) = (&mut Pcg64Mcg::seed_from_u64(1), Cell::new(u64::MAX));
                let mut heap = $heap::with_order(Faulty { ranks, is_liar: false, fuse: &fuse });
                heap.extend((0..len).map(|id| (key(id, rng), id, Box::new(id))));
                for step in 0..1200 {
                    fuse.set(rng.random_range(0..10 << (step % 4 * 4)));
                    match step % 100 {
                        0 => survives(|| heap.extend((0..step / 8).map(|_| (key(0, rng), len, Box::new(len))))),
                        _ => survives(|| heap.peek_mut().unwrap().0 += rng.random_range(0..50_000)),
                    };
                }
                fuse.set(u64::MAX);
                let mut ids: Vec<u32> = heap.into_iter_sorted().map(|item| *item.2).filter(|&id| id < len).collect();
                ids.sort_unstable();
                assert!(ids.into_iter().eq(0..len), "{ranks:?}");
            }
        }

        #[test]
        fn what_an_iterator_gave_before_it_panicked_stays() {
            for given in [3, 8, 13, 40] {
                let mut heap = $heap::from([7, 100, 3]);
                let keys = (0..given + 1).map(|key| if key < given { 90 - key } else { resume_unwind(Box::new(())) });
                assert_eq!(survives(|| heap.extend(keys)), None);
                assert!(heap.into_iter_sorted().eq([3, 7].into_iter().chain(91 - given..91).chain([100])));
            }
        }

        fn leak_guards<T: Clone + Debug, O: Order<T> + Default>(make: fn(u32) -> T) {
            for len in [5, 40, 3000] {
                let rng = &mut Pcg64Mcg::seed_from_u64(len.into());
                let mut held: Vec<T> = (0..len).map(|at| make(10 * at)).collect();
                let mut heap: $heap<T, O> = held.iter().cloned().collect();
                let mut popped = Vec::new();
                for step in 0..300 {
                    let [raised, pushed] = [0; 2].map(|_| make(rng.random_range(0..10 * len)));
                    held.extend([raised.clone(), pushed.clone()]);
                    let mut guard = heap.peek_mut().unwrap();
                    popped.push(std::mem::replace(&mut *guard, raised));
                    std::mem::forget(guard);
                    heap.push(pushed);
                    popped.extend((step % 3 > 0).then(|| heap.pop().unwrap()));
                }
                popped.extend(heap.into_iter_sorted());
                let order = O::default();
                for items in [&mut held, &mut popped] {
                    items.sort_by(|a, b| order.less(b, a).cmp(&order.less(a, b)));
                }
                assert_eq!(format!("{held:?}"), format!("{popped:?}"));
            }
        }

        #[test]
        fn a_leaked_guard_loses_no_item_of_a_type_with_ranks() {
            leak_guards::<u64, MinOrder>(u64::from);
            leak_guards::<i64, MaxOrder>(|key| 500 - i64::from(key));
            leak_guards::<u16, MinOrder>(|key| key as u16);
            leak_guards::<f64, FloatOrder>(|key| f64::from(key) - 20.5);
            leak_guards::<(u32, u32), MaxOrder>(|key| (key / 7, key));
            leak_guards::<Duration, MinOrder>(|key| Duration::from_millis(key.into()));
            leak_guards::<String, MinOrder>(|key| key.to_string());
        }
    })*};
}

array_fault_tests!(array ArrayListHeap, fifo FifoArrayListHeap);

/// A function pointer for every lifetime is a subtype of one for `'static`, yet a type of its own.
#[test]
#[expect(coherence_leak_check, reason = "the two types are what is tested")]
fn a_heap_that_was_coerced_drops_items_as_their_own_type() {
    trait Kind {
        const IS_GENERAL: bool;
    }
    impl Kind for for<'a> fn(&'a u8) {
        const IS_GENERAL: bool = true;
    }
    impl Kind for fn(&'static u8) {
        const IS_GENERAL: bool = false;
    }
    struct Witness<K: Kind>(u32, std::marker::PhantomData<K>);
    impl<K: Kind> Drop for Witness<K> {
        fn drop(&mut self) {
            assert!(!K::IS_GENERAL);
        }
    }
    struct ByKey;
    impl<K: Kind> Order<Witness<K>> for ByKey {
        fn less(&self, a: &Witness<K>, b: &Witness<K>) -> bool {
            a.0 < b.0
        }
    }

    let general =
        ArrayListHeap::<Witness<for<'a> fn(&'a u8)>, _>::with_capacity_and_order(9, ByKey);
    let mut special: ArrayListHeap<Witness<fn(&'static u8)>, _> = general;
    special.push(Witness(1, std::marker::PhantomData));
    assert_eq!(special.len(), 1);
}
