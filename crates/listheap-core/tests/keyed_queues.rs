//! `compat::DoublePriorityQueue` against the crate that it stands in for, and what both queues by key promise
//! about orders, faults, comparisons and memory.
#![cfg(feature = "keyed")]

mod peer;

use std::cell::Cell;
use std::cmp::{Ordering, Reverse};
use std::fmt::Debug;
use std::hash::{Hash, Hasher, RandomState};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use allocation_counter::measure;
use listheap_core::compat::{DoublePriorityQueue, PriorityQueue};
use listheap_core::{FloatOrder, FnOrder, Order, RankOrder, Ranked};
use peer::sorted;
use priority_queue::DoublePriorityQueue as Peer;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Random calls on both queues. Among equal priorities ours picks, and the peer removes that item.
fn agree<P: Ord + Copy + Debug>(seed: u64, items: u32, priority: impl Fn(u32) -> P) {
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let (mut ours, mut peer) = (DoublePriorityQueue::<u32, P>::new(), Peer::<u32, P>::new());
    macro_rules! both {
        (|$queue:ident| $call:expr) => {
            peer::on_both!(ours, peer, |$queue| $call)
        };
    }
    for step in 0..8000 {
        let (item, bits) = (rng.random_range(0..items), rng.random::<u32>());
        let (new, at_min) = (priority(bits), bits % 3 == step / 1000 % 2);
        match rng.random_range(0..[100, 100, 220][step as usize / 1000 % 3]) {
            0..50 => both!(|queue| queue.push(item, new)),
            50..58 => both!(|queue| queue.push_increase(item, new)),
            58..66 => both!(|queue| queue.push_decrease(item, new)),
            66..74 => both!(|queue| queue.change_priority(&item, new)),
            74..82 => both!(|queue| queue.change_priority_by(&item, |old| *old = new)),
            82..86 => both!(|queue| queue.remove(&item)),
            86..88 => both!(|queue| (
                queue.contains(&item),
                queue.get(&item),
                queue.get_priority(&item)
            )),
            88 => both!(|queue| queue.get_mut(&item)),
            89..95 => {
                let top = if at_min {
                    ours.peek_min_mut()
                } else {
                    ours.peek_max_mut()
                };
                let Some((&mut top, _)) = top else { continue };
                let takes = bits % 2 == 0;
                let predicate = |item: &mut u32, old: &mut P| {
                    *old = new;
                    *item == top && takes
                };
                let popped = if at_min {
                    ours.pop_min_if(predicate)
                } else {
                    ours.pop_max_if(predicate)
                };
                peer.change_priority(&top, new);
                assert_eq!(popped, takes.then(|| peer.remove(&top).unwrap()));
            }
            95 if step % 2 == 0 => {
                peer::change_many!(ours, peer, item, bits, priority, 29);
                if rng.random_ratio(1, 9) {
                    ours = PriorityQueue::from(ours).into();
                }
                both!(|queue| sorted(queue.iter()));
            }
            _ => {
                let peeked = if at_min {
                    ours.peek_min()
                } else {
                    ours.peek_max()
                };
                let peeked = peeked.map(|(&item, &priority)| (item, priority));
                assert_eq!(
                    if at_min {
                        ours.pop_min()
                    } else {
                        ours.pop_max()
                    },
                    peeked
                );
                assert_eq!(peeked.and_then(|(item, _)| peer.remove(&item)), peeked);
            }
        }
        both!(|queue| (
            queue.len(),
            [queue.peek_min(), queue.peek_max()].map(|end| Some(end?.1))
        ));
    }
    both!(|queue| sorted(queue.clone().into_vec()));
    both!(|queue| {
        let priorities = |items: Vec<u32>| {
            Vec::from_iter(items.iter().map(|item| queue.get_priority(item).copied()))
        };
        [
            queue.clone().into_ascending_sorted_vec(),
            queue.clone().into_descending_sorted_vec(),
        ]
        .map(priorities)
    });
    both!(|queue| {
        let mut pairs = queue.clone().into_sorted_iter();
        Vec::from_iter(std::iter::from_fn(|| {
            Some((pairs.next()?.1, pairs.next_back()?.1))
        }))
    });
}

#[test]
fn the_double_queue_agrees_with_the_peer() {
    for (seed, items) in [(1, 4), (2, 70), (3, 5000)] {
        agree(seed, items, |bits| bits);
        agree(seed, items, |bits| bits % 7);
        agree(seed, items, |bits| (bits % 50, Reverse(bits / 50 % 100)));
        agree(seed, items, |bits| Some(bits % 1000));
    }
}

#[test]
#[cfg(feature = "serde")]
fn each_double_queue_opens_what_the_other_saved() {
    let peer: Peer<String, i64> = (0..300)
        .map(|item| (item.to_string(), item * 7919 % 301))
        .collect();
    let ours: DoublePriorityQueue<String, i64> =
        serde_json::from_str(&serde_json::to_string(&peer).unwrap()).unwrap();
    let saved = postcard::to_allocvec(&ours).unwrap();
    assert_eq!(
        postcard::from_bytes::<Peer<String, i64>>(&saved).unwrap(),
        peer
    );
    assert_eq!(
        postcard::from_bytes::<DoublePriorityQueue<String, i64>>(&saved).unwrap(),
        ours
    );
    assert!(ours.into_sorted_iter().eq(peer.into_sorted_iter()));
}

/// A priority whose rank is its number, or the opposite if `FLIPPED`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Score<const FLIPPED: bool>(u64);

impl<const FLIPPED: bool> Ranked for Score<FLIPPED> {
    fn rank(&self) -> u64 {
        if FLIPPED { !self.0 } else { self.0 }
    }
}

#[test]
fn an_order_gives_ranks_and_keeps_the_direction() {
    let pairs = || (0..1009).map(|item| (item, Score::<false>(item * 7919 % 1009)));
    let plain: PriorityQueue<u64, _> = pairs().collect();
    let ranked: PriorityQueue<u64, _, RandomState, RankOrder> = pairs().collect();
    assert!(ranked.has_rank(&Score(0)) && !plain.has_rank(&Score(0)));
    let expected = plain.into_sorted_vec();
    assert_eq!(
        DoublePriorityQueue::from(ranked.clone()).into_descending_sorted_vec(),
        expected
    );
    assert_eq!(ranked.into_sorted_vec(), expected);

    let mut floats = PriorityQueue::with_order(FloatOrder);
    floats.extend([('a', 0.5), ('b', -1.0)]);
    assert_eq!(floats.push_increase('b', 2.0), Some(-1.0));
    assert_eq!(floats.pop(), Some(('b', 2.0)));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "a rank contradicts its order"]
fn a_debug_build_catches_a_flipped_rank() {
    PriorityQueue::with_order(RankOrder).extend([(1, Score::<true>(1)), (2, Score(2))]);
}

/// Compares truly, without checking, and ranks by a function of the priority and the number of calls so far.
#[derive(Default)]
struct FalseRanks<const KIND: u8>(Cell<u64>);

impl<const KIND: u8> Order<u64> for FalseRanks<KIND> {
    fn less(&self, a: &u64, b: &u64) -> bool {
        a < b
    }

    fn heap_rank(&self, &priority: &u64) -> Option<u64> {
        let calls = self.0.replace(self.0.get() + 1);
        match KIND {
            0 => Some(priority * 7919 % 2003 + 1000 * u64::from(priority % 2002 == 0)),
            _ if calls < 5000 => Some(priority),
            1 => Some(calls),
            _ => (!calls.is_multiple_of(7)).then_some(calls.wrapping_mul(0x9e37_79b9_7f4a_7c15)),
        }
    }
}

#[test]
fn false_ranks_lose_nothing_and_ones_false_from_the_start_are_not_used() {
    fn drained<const KIND: u8>() -> Vec<u64> {
        let pairs = (0..2003)
            .map(|item| item * 7919 % 2003)
            .map(|item| (item, item));
        DoublePriorityQueue::<_, _, RandomState, FalseRanks<KIND>>::from_iter(pairs)
            .into_ascending_sorted_vec()
    }
    for items in [
        drained::<0>(),
        sorted(drained::<1>()),
        sorted(drained::<2>()),
    ] {
        assert!(items.into_iter().eq(0..2003));
    }
}

thread_local! {
    /// The calls of `Hash`, `Eq` and `Ord` so far, and the one that panics.
    static CALLS: Cell<u64> = const { Cell::new(0) };
    static FUSE: Cell<u64> = const { Cell::new(u64::MAX) };
    static LIES: Cell<bool> = const { Cell::new(false) };
}

/// An item and a priority whose traits can panic or lie. The `Rc` counts those that are alive.
struct Faulty {
    number: u64,
    _alive: Rc<()>,
}

impl Faulty {
    fn read(&self) -> u64 {
        match CALLS.replace(CALLS.get() + 1) {
            calls if calls == FUSE.get() => resume_unwind(Box::new(calls)),
            calls if LIES.get() => calls.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 53,
            _ => self.number,
        }
    }
}

impl Hash for Faulty {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.read());
    }
}

impl Ord for Faulty {
    fn cmp(&self, other: &Self) -> Ordering {
        self.read().cmp(&other.number)
    }
}

impl PartialOrd for Faulty {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Faulty {
    fn eq(&self, other: &Self) -> bool {
        self.read() == other.number
    }
}

impl Eq for Faulty {}

/// `Ord`, with coarse ranks if the field is true. A debug build would reject lies about items with ranks.
struct FaultyOrder(bool);

impl Order<Faulty> for FaultyOrder {
    fn less(&self, a: &Faulty, b: &Faulty) -> bool {
        a < b
    }

    fn heap_rank(&self, priority: &Faulty) -> Option<u64> {
        self.0.then(|| priority.read() / 4)
    }
}

#[test]
fn a_panic_loses_neither_items_nor_their_order_and_a_lie_loses_no_item() {
    let (rng, alive) = (&mut Pcg64Mcg::seed_from_u64(9), Rc::new(()));
    let faulty = |number| Faulty {
        number,
        _alive: Rc::clone(&alive),
    };
    for (has_ranks, lies) in [(false, false), (true, false), (false, true)] {
        let (mut queue, mut panics) = (DoublePriorityQueue::with_order(FaultyOrder(has_ranks)), 0);
        queue.extend((0..700).map(|at| (faulty(at), faulty(at * 7 % 2000))));
        for step in 0..3000 {
            let [item, priority] = [(); 2].map(|()| faulty(rng.random_range(0..2000)));
            let before = queue.len();
            LIES.set(lies && rng.random());
            if step % 10 == 0 {
                FUSE.set(CALLS.get() + rng.random_range(0..12));
            }
            let outcome = catch_unwind(AssertUnwindSafe(|| match rng.random_range(0..10) {
                0..4 => drop(queue.push(item, priority)),
                4 => drop(queue.push_decrease(item, priority)),
                5 => drop(queue.change_priority(&item, priority)),
                6 => drop(queue.remove(&item)),
                7 => drop(queue.pop_min()),
                8 => drop(queue.pop_max()),
                _ => drop(queue.pop_max_if(|_, old| *old < priority)),
            }));
            FUSE.set(u64::MAX);
            LIES.set(false);
            if let Err(panic) = outcome {
                assert!(panic.is::<u64>() && queue.len() == before);
                let greatest = queue.iter().map(|(_, priority)| priority.number).max();
                assert!(lies || queue.peek_max().map(|(_, top)| top.number) == greatest);
                panics += 1;
            }
            assert_eq!(Rc::strong_count(&alive), 1 + 2 * queue.len());
        }
        assert!(lies || queue.iter().all(|(item, _)| queue.contains(item)));
        let len = queue.len();
        let numbers = Vec::from_iter(queue.into_sorted_iter().map(|pair| pair.1.number));
        assert!(panics > 50 && len > 300 && numbers.len() == len);
        assert!(lies || numbers.is_sorted());
    }
}

#[test]
fn a_counter_that_grows_by_one_takes_few_comparisons() {
    let (rng, count) = (&mut Pcg64Mcg::seed_from_u64(3), Cell::new(0));
    let mut queue = PriorityQueue::with_order(FnOrder::new(|a: &u32, b: &u32| {
        count.set(count.get() + 1);
        b.cmp(a)
    }));
    queue.extend((0..3000).map(|item| (item, 0)));
    count.set(0);
    for _ in 0..30_000 {
        let item = 3000_f64.powf(rng.random()) as u32;
        assert!(queue.change_priority_by(&item, |counter| *counter += 1));
    }
    assert!(count.get() < 3 * 30_000, "{}", count.get());
}

#[test]
fn small_queues_take_at_most_half_as_much_again_as_the_peers() {
    macro_rules! bytes {
        ($queue:ty, $pop:ident, $len:expr) => {{
            let (rng, mut queue) = (&mut Pcg64Mcg::seed_from_u64($len), <$queue>::new());
            let usage = measure(|| {
                (0..$len).for_each(|item| _ = queue.push(item, rng.random()));
                for _ in 0..2 * $len {
                    let (item, _) = queue.$pop().unwrap();
                    queue.push(item, rng.random());
                }
            });
            usage.bytes_current as usize + size_of_val(&queue)
        }};
    }
    // The peer is at its smallest just before it doubles, at seven eighths of a power of two.
    for len in [16, 28, 56, 100, 112, 224, 448, 896, 1792] {
        let limit = bytes!(Peer<u64, u64>, pop_min, len) * 3 / 2;
        let single = bytes!(PriorityQueue<u64, u64>, pop, len);
        let double = bytes!(DoublePriorityQueue<u64, u64>, pop_min, len);
        assert!(
            single.max(double) <= limit,
            "{len} items: {single} and {double} against {limit}"
        );
    }
}
