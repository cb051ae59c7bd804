//! The work that ranks spare the heaps with handles, counted in calls of the order.

mod support;

use std::cell::Cell;
use std::collections::BTreeSet;

use listheap_core::{AddressableHeap, FnOrder, FnRankOrder, LazyListHeap, ListHeap, Order};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use support::{for_every_heap, random_keys};

/// Ranks a key by its bits above `shift`, and counts its calls.
#[derive(Default)]
struct Counting {
    shift: u32,
    comparisons: Cell<usize>,
    ranks: Cell<usize>,
}

impl Counting {
    fn of_one_rank() -> Self {
        Self {
            shift: 32,
            ..Self::default()
        }
    }

    fn take_calls(&self) -> usize {
        self.comparisons.take() + self.ranks.take()
    }
}

impl Order<u32> for Counting {
    fn less(&self, a: &u32, b: &u32) -> bool {
        self.comparisons.set(self.comparisons.get() + 1);
        a < b
    }

    fn heap_rank(&self, &key: &u32) -> Option<u64> {
        self.ranks.set(self.ranks.get() + 1);
        Some(u64::from(key) >> self.shift)
    }
}

macro_rules! rank_tests {
    () => {
        #[test]
        fn distinct_ranks_need_no_comparison() {
            let (order, keys) = (Counting::default(), random_keys(10_000, u32::MAX));
            let mut heap = Subject::with_order(&order);
            heap.extend(&keys);
            assert!(heap.into_iter_sorted().is_sorted());
            // A debug build makes one for each pop, to check the ranks.
            assert!(order.comparisons.get() < keys.len() + 100);
        }

        #[test]
        fn melded_heaps_may_count_their_ranks_from_different_starts() {
            let from = |start: u64| FnRankOrder::new(move |&key: &u32| u64::from(key) + start);
            let mut heap = Subject::from_vec_with_order(random_keys(500, 1000), from(5000));
            heap.meld(Subject::from_vec_with_order(
                random_keys(500, 2000),
                from(0),
            ));
            heap.extend(random_keys(500, 1500));
            assert!(heap.into_iter_sorted().is_sorted());
        }
    };
}

for_every_heap!(rank_tests with handles);

#[test]
fn cancelling_or_postponing_a_far_item_looks_at_no_other() {
    let order = Counting::default();
    let mut heap = LazyListHeap::with_order(&order);
    let handles: Vec<_> = (0..5000).map(|key| heap.insert(key)).collect();
    order.take_calls();
    for &handle in &handles[1000..] {
        heap.update_with(handle, |key| *key += 70_000);
    }
    assert_eq!(order.take_calls(), 4000);
    for &handle in &handles[1000..] {
        assert!(heap.remove(handle) >= Some(70_000));
    }
    assert_eq!(order.take_calls(), 0);
    assert!(heap.into_iter_sorted().eq(0..1000));
}

/// The calls for each of `count` items of one rank, which are pushed, changed and popped.
fn calls_per_tied_item(count: usize) -> usize {
    let (order, keys) = (Counting::of_one_rank(), random_keys(count, u32::MAX));
    let mut heap = LazyListHeap::with_order(&order);
    let handles: Vec<_> = keys.iter().map(|&key| heap.insert(key)).collect();
    for (&handle, &key) in handles.iter().zip(keys.iter().rev()) {
        heap.update(handle, key).unwrap();
    }
    assert!(heap.into_iter_sorted().is_sorted());
    order.take_calls() / count
}

#[test]
fn items_of_one_rank_cost_a_logarithm_each() {
    assert!(calls_per_tied_item(1 << 14) < 5 * 14);
}

#[test]
#[ignore = "takes several seconds in a debug build"]
fn long_a_million_items_of_one_rank_cost_a_logarithm_each() {
    assert!(calls_per_tied_item(1 << 20) < 5 * 20);
}

#[test]
fn earlier_items_that_come_and_go_do_not_stir_a_crowd_of_ties() {
    let order = Counting::default();
    let mut heap = LazyListHeap::from_vec_with_order(vec![1000; 10_000], &order);
    for _ in 0..200 {
        heap.extend(0..100);
        assert!((0..100).all(|key| heap.pop() == Some(key)));
        assert_eq!(heap.pop(), Some(1000));
    }
    assert!(order.take_calls() < 10 * 30_000);
}

#[test]
fn the_lists_stay_short_whatever_came_first() {
    let on_lists = |heap: &LazyListHeap<u32>| heap.lists().flatten().count();
    let mut after_a_late_one = LazyListHeap::from([u32::MAX]);
    after_a_late_one.extend((0..5000).rev());
    assert!(on_lists(&after_a_late_one) < 200);

    let mut after_ties = LazyListHeap::from(vec![0; 5000]);
    for key in random_keys(5000, 1 << 30) {
        after_ties.pop();
        after_ties.push(key + 1);
    }
    assert!(on_lists(&after_ties) < 200);
}

/// Large enough for purges, for splits at every level, and for a horizon that moves both ways.
#[test]
fn a_large_lazy_heap_stays_exact_at_every_scale() {
    let mut rng = Pcg64Mcg::seed_from_u64(14);
    let (mut heap, mut model) = (LazyListHeap::new(), BTreeSet::new());
    let mut handles = vec![None; 4000];
    for _ in 0..40 {
        let least = heap.peek().map_or(0, |&(key, _): &(u64, usize)| key);
        let (centre, scale) = (
            [least, rng.random()][rng.random_range(0..2)],
            rng.random_range(0..64),
        );
        let (pop_percent, hastens) = ([0, 5, 50][rng.random_range(0..3)], rng.random());
        for _ in 0..3000 {
            let id = rng.random_range(0..handles.len());
            let old = handles[id].and_then(|handle| Some((handle, *heap.get(handle)?)));
            let offset = rng.random::<i64>() >> scale;
            let key = match old {
                Some((_, (key, _))) if hastens => key / 2,
                _ => centre.saturating_add_signed(offset),
            };
            if rng.random_ratio(pop_percent, 100) {
                assert_eq!(heap.pop(), model.pop_first());
            } else if let Some((handle, old)) = old {
                assert!(model.remove(&old));
                if rng.random_ratio(1, 4) {
                    assert_eq!(heap.remove(handle), Some(old));
                } else {
                    assert_eq!(heap.update(handle, (key, id)), Ok(old));
                    model.insert((key, id));
                }
            } else {
                handles[id] = Some(heap.insert((key, id)));
                model.insert((key, id));
            }
            assert_eq!((heap.peek(), heap.len()), (model.first(), model.len()));
        }
    }
    assert!(heap.into_iter_sorted().eq(model));
}

/// Changes random items of 2,000 to random keys, with a pop and a push among every 32 steps.
fn comparisons_per_random_change(
    mut heap: impl AddressableHeap<Item = (u32, usize)>,
    count: &Cell<usize>,
) -> usize {
    let keys = random_keys(42_000, u32::MAX);
    let mut model: BTreeSet<_> = keys[..2000].iter().copied().zip(0..).collect();
    let mut handles: Vec<_> = (0..2000).map(|id| heap.insert((keys[id], id))).collect();
    for (step, &key) in keys[2000..].iter().enumerate() {
        let mut id = key as usize % 2000;
        if step == 20_000 {
            count.set(0);
        }
        if step % 32 == 0 {
            let popped = heap.pop();
            assert_eq!(popped, model.pop_first());
            id = popped.unwrap().1;
            handles[id] = heap.insert((key, id));
        } else {
            assert!(model.remove(&heap.update(handles[id], (key, id)).unwrap()));
        }
        model.insert((key, id));
    }
    let comparisons = count.get() / 20_000;
    assert!(std::iter::from_fn(|| heap.pop()).eq(model));
    comparisons
}

#[test]
fn random_changes_without_ranks_cost_what_they_do_in_a_plain_heap() {
    let count = Cell::new(0);
    let order = FnOrder::new(|a: &(u32, usize), b: &(u32, usize)| {
        count.set(count.get() + 1);
        a.cmp(b)
    });
    assert!(comparisons_per_random_change(ListHeap::with_order(order), &count) < 7);
    assert!(comparisons_per_random_change(LazyListHeap::with_order(order), &count) < 7);
}

#[test]
fn re_armed_timers_keep_to_a_list_for_each_timeout() {
    let (mut heap, mut handles) = (ListHeap::new(), Vec::new());
    for (now, dice) in (0..).zip(random_keys(20_000, u32::MAX)) {
        let deadline = now + 500 * (dice % 32);
        match handles.get(dice as usize / 32 % 100) {
            Some(&handle) => assert!(heap.update(handle, deadline).is_ok()),
            None => handles.push(heap.insert(deadline)),
        }
        assert!(heap.list_count() <= 32);
    }
}
