//! `compat::PriorityQueue`, against the crate that it stands in for, and with items that misbehave.
#![cfg(feature = "keyed")]

mod peer;

use std::cell::Cell;
use std::cmp::{Ordering, Reverse};
use std::fmt::Debug;
use std::hash::{BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use allocation_counter::measure;
use listheap_core::compat::PriorityQueue;
use listheap_core::compat::priority_queue::Equivalent;
use peer::sorted;
use priority_queue::PriorityQueue as Peer;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Random calls on both queues. Among equal priorities ours picks, and the peer removes that item.
fn agree<P: Ord + Clone + Debug>(seed: u64, items: u32, priority: impl Fn(u32) -> P) {
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let (mut ours, mut peer) = (PriorityQueue::<u32, P>::new(), Peer::<u32, P>::new());
    macro_rules! both {
        (|$queue:ident| $call:expr) => {
            peer::on_both!(ours, peer, |$queue| $call)
        };
    }
    let mut pops = 0;
    for step in 0..12_000 {
        if step % 1500 == 0 {
            pops = rng.random_range(0..3) * 15;
        }
        let (item, bits) = (rng.random_range(0..items), rng.random::<u32>());
        let new = || priority(bits);
        match rng.random_range(0..100 + pops) {
            0..40 => both!(|queue| queue.push(item, new())),
            40..50 => both!(|queue| queue.push_increase(item, new())),
            50..60 => both!(|queue| queue.push_decrease(item, new())),
            60..75 => both!(|queue| queue.change_priority(&item, new())),
            75..85 => both!(|queue| queue.change_priority_by(&item, |old| *old = new())),
            85..90 => both!(|queue| queue.remove(&item)),
            90..93 => both!(|queue| (
                queue.contains(&item),
                queue.get(&item),
                queue.get_priority(&item)
            )),
            93..95 => both!(|queue| queue.get_mut(&item)),
            95..99 => {
                let Some((&mut top, _)) = ours.peek_mut() else {
                    continue;
                };
                let takes = bits % 2 == 0;
                let popped = ours.pop_if(|item, old| {
                    *old = new();
                    *item == top && takes
                });
                peer.change_priority(&top, new());
                assert_eq!(popped, takes.then(|| peer.remove(&top).unwrap()));
            }
            99 => {
                peer::change_many!(ours, peer, item, bits, priority, 9);
                if rng.random() {
                    ours.shrink_to_fit();
                }
                both!(|queue| sorted(queue.iter()));
            }
            _ => {
                let peeked = ours
                    .peek()
                    .map(|(&item, priority)| (item, priority.clone()));
                assert_eq!(ours.pop(), peeked);
                assert_eq!(
                    peeked.clone().and_then(|(item, _)| peer.remove(&item)),
                    peeked
                );
            }
        }
        both!(|queue| (queue.len(), queue.peek().map(|(_, priority)| priority)));
    }
    assert_eq!(sorted(ours.clone()), sorted(peer.clone()));
    assert_eq!(
        sorted(ours.clone().into_vec()),
        sorted(peer.clone().into_vec())
    );
    assert!(
        (ours.into_sorted_iter().map(|pair| pair.1)).eq(peer.into_sorted_iter().map(|pair| pair.1))
    );
}

#[test]
fn agrees_with_the_peer_with_ranks() {
    for (seed, items) in [(1, 5), (2, 70), (3, 400), (4, 3000)] {
        agree(seed, items, |bits| bits);
        agree(seed, items, |bits| Reverse(bits % 7));
        agree(seed, items, |bits| (bits % 5, Reverse(bits / 5 % 100)));
    }
}

#[test]
fn agrees_with_the_peer_without_ranks() {
    assert!(!PriorityQueue::<u32, _>::new().has_rank(&Some(0u32)));
    for (seed, items) in [(5, 5), (6, 70), (7, 1500)] {
        agree(seed, items, Some);
        agree(seed, items, |bits| Some(bits % 40));
    }
}

/// Equal to another of its id, whatever their labels.
#[derive(Clone, Debug)]
struct Labelled(u8, char);

impl PartialEq for Labelled {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Labelled {}

impl Hash for Labelled {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

#[derive(Hash)]
struct Id(u8);

impl Equivalent<Labelled> for Id {
    fn equivalent(&self, item: &Labelled) -> bool {
        self.0 == item.0
    }
}

#[test]
fn the_same_one_of_two_equal_items_stays() {
    macro_rules! survivors {
        ($queue:ty) => {{
            let twice = || {
                vec![
                    (Labelled(1, 'a'), 5),
                    (Labelled(2, 'x'), 7),
                    (Labelled(1, 'b'), 3),
                ]
            };
            let (mut pushed, mut shorter) =
                (<$queue>::new(), <$queue>::from(vec![(Labelled(1, 'c'), 9)]));
            twice()
                .into_iter()
                .for_each(|(item, priority)| _ = pushed.push(item, priority));
            shorter.append(&mut pushed.clone());
            [
                <$queue>::from(twice()),
                <$queue>::from_iter(twice()),
                pushed,
                shorter,
            ]
            .map(|queue| {
                queue
                    .get(&Id(1))
                    .map(|(item, &priority)| (item.1, priority))
            })
        }};
    }
    assert_eq!(
        survivors!(PriorityQueue<Labelled, u8>),
        survivors!(Peer<Labelled, u8>)
    );
}

#[test]
fn priorities_may_change_after_the_iterator_that_lent_them_is_gone() {
    let mut queue: PriorityQueue<u32, u32> = (0..500).map(|item| (item, item)).collect();
    let lent: Vec<_> = queue.iter_mut().collect();
    lent.into_iter()
        .for_each(|(item, priority)| *priority = 1000 - *item);
    assert_eq!(queue.peek(), Some((&0, &1000)));
    assert!(queue.into_sorted_vec().into_iter().eq(0..500));
}

#[test]
fn an_extraction_that_stops_early_keeps_the_rest() {
    let mut queue: PriorityQueue<u32, u32> = (0..500).map(|item| (item, item)).collect();
    let mut odd = queue.extract_if(|item, _| *item % 2 == 1);
    let (first, _) = odd.next().unwrap();
    assert!(
        queue
            .into_sorted_vec()
            .into_iter()
            .eq((0..500).rev().filter(|&item| item != first))
    );
}

#[test]
fn queues_are_equal_whatever_their_hashers_and_history() {
    let pairs = || [("a", 1), ("b", 2)].into_iter();
    let mut other: PriorityQueue<_, _, BuildHasherDefault<DefaultHasher>> = pairs().rev().collect();
    assert_eq!(pairs().collect::<PriorityQueue<_, _>>(), other);
    other.push("a", 2);
    assert_ne!(pairs().collect::<PriorityQueue<_, _>>(), other);
}

#[test]
fn an_impossible_reservation_is_an_error() {
    let mut queue = PriorityQueue::<u8, u8>::with_capacity(100);
    assert!(queue.capacity() >= 100);
    assert!(
        queue
            .try_reserve(usize::MAX)
            .unwrap_err()
            .to_string()
            .contains("at most")
    );
}

#[test]
#[cfg(feature = "serde")]
fn each_crate_opens_what_the_other_saved() {
    let peer: Peer<String, i64> = (0..300)
        .map(|item| (item.to_string(), item * 7919 % 301))
        .collect();
    let from_json: PriorityQueue<String, i64> =
        serde_json::from_str(&serde_json::to_string(&peer).unwrap()).unwrap();
    let ours: PriorityQueue<String, i64> =
        postcard::from_bytes(&postcard::to_allocvec(&peer).unwrap()).unwrap();
    assert_eq!(ours, from_json);
    assert_eq!(
        postcard::from_bytes::<Peer<String, i64>>(&postcard::to_allocvec(&ours).unwrap()).unwrap(),
        peer
    );
    assert_eq!(ours.into_sorted_vec(), peer.into_sorted_vec());

    let fixture: PriorityQueue<String, u8> =
        serde_json::from_str(r#"[["a",1],["b",3],["a",2]]"#).unwrap();
    assert_eq!(sorted(fixture), [("a".into(), 2), ("b".into(), 3)]);
}

#[test]
fn memory_follows_the_live_items() {
    let mut queue = PriorityQueue::<u64, u64>::new();
    let churn = measure(|| {
        for item in 0..100_000 {
            queue.push(item, item * 7919 % 10_007);
            queue.change_priority_by(&(item.saturating_sub(100)), |priority| *priority += 500);
            queue.remove(&item.wrapping_sub(1000));
        }
    });
    assert!(churn.bytes_max < 200 * 1000, "{}", churn.bytes_max);

    let burst = measure(|| {
        queue = (0..50_000).map(|item| (item, item)).collect();
        queue.retain(|item, _| item % 500 == 499);
        queue.shrink_to_fit();
    });
    assert!(churn.bytes_current + burst.bytes_current < 25_000);
    assert!(
        queue
            .into_sorted_vec()
            .into_iter()
            .eq((1..=100).rev().map(|item| item * 500 - 1))
    );
}

thread_local! {
    /// The calls of `Hash`, `Eq` and `Ord` so far, and the one that panics.
    static CALLS: Cell<u64> = const { Cell::new(0) };
    static FUSE: Cell<u64> = const { Cell::new(u64::MAX) };
    static LIES: Cell<bool> = const { Cell::new(false) };
}

/// An item and a priority. The `Rc` counts those that are alive.
struct Shifty(
    u64,
    #[expect(dead_code, reason = "it is there to be dropped")] Rc<()>,
);

impl Shifty {
    fn value(&self) -> u64 {
        let calls = CALLS.replace(CALLS.get() + 1);
        if calls == FUSE.get() {
            resume_unwind(Box::new(FUSE.get()));
        }
        if LIES.get() {
            calls.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 62
        } else {
            self.0
        }
    }
}

impl Hash for Shifty {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value().hash(state);
    }
}

impl PartialEq for Shifty {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Shifty {}

impl PartialOrd for Shifty {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Shifty {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value().cmp(&other.0)
    }
}

#[test]
fn a_hash_eq_or_ord_that_panics_or_lies_loses_nothing() {
    let (rng, alive) = (&mut Pcg64Mcg::seed_from_u64(9), Rc::new(()));
    let shifty = |value| Shifty(value, Rc::clone(&alive));
    let mut panics = 0;
    for lies in [false, true] {
        let mut queue = PriorityQueue::<Shifty, Shifty>::new();
        for _ in 0..6000 {
            let (item, priority) = (
                shifty(rng.random_range(0..300)),
                shifty(rng.random_range(0..1000)),
            );
            let (call, before) = (rng.random_range(0..100), queue.len());
            let longest = [20, 2000][usize::from(call >= 96)];
            LIES.set(lies && rng.random());
            FUSE.set(CALLS.get() + rng.random_range(0..longest));
            let outcome = catch_unwind(AssertUnwindSafe(|| match call {
                0..50 => drop(queue.push(item, priority)),
                50..60 => drop(queue.push_increase(item, priority)),
                60..80 => drop(queue.change_priority(&item, priority)),
                80..86 => drop(queue.remove(&item)),
                86..93 => drop(queue.pop()),
                93..96 => drop(queue.pop_if(|_, old| *old < priority)),
                96 => queue
                    .iter_mut()
                    .for_each(|(_, old)| old.0 = old.0 * 7 % 1000),
                97 => queue.retain(|other, _| other.0 != item.0),
                98 => queue.append(&mut PriorityQueue::from(vec![(item, priority)])),
                _ => queue.shrink_to_fit(),
            }));
            FUSE.set(u64::MAX);
            if let Err(panic) = outcome {
                assert!(panic.is::<u64>());
                assert!(queue.len() == before || call == 97);
                panics += 1;
            }
            assert_eq!(Rc::strong_count(&alive), 1 + 2 * queue.len());
        }
        assert!(lies || queue.iter().all(|(item, _)| queue.contains(item)));
        let len = queue.len();
        assert!(len > 50);
        assert_eq!(std::iter::from_fn(|| queue.pop()).count(), len);
    }
    assert!(panics > 1000 && Rc::strong_count(&alive) == 1);
}

#[test]
fn a_panic_in_append_leaves_each_item_in_one_of_the_queues() {
    let filled = |items: std::ops::Range<u64>| -> PriorityQueue<u64, Shifty> {
        items
            .map(|item| (item, Shifty(item * 7 % 10, Rc::new(()))))
            .collect()
    };
    for fuse in 0..8 {
        let (mut queue, mut other) = (filled(0..5), filled(5..9));
        FUSE.set(CALLS.get() + fuse);
        assert!(catch_unwind(AssertUnwindSafe(|| queue.append(&mut other))).is_err());
        assert!(
            sorted(
                [queue, other]
                    .into_iter()
                    .flat_map(PriorityQueue::into_sorted_vec)
            )
            .into_iter()
            .eq(0..9)
        );
    }
}

#[test]
fn the_survivors_of_a_burst_are_found_and_keep_their_room() {
    let priority = |item: u32| item * 7919 % 10_007;
    let mut queue: PriorityQueue<u32, u32> =
        (0..10_007).map(|item| (item, priority(item))).collect();
    for next in (10..10_007).rev() {
        let (top, _) = queue.peek().unwrap();
        let left = if next % 2 == 0 {
            queue.remove(&top.clone())
        } else {
            queue.pop()
        };
        assert_eq!(left.map(|(item, _)| priority(item)), Some(next));
    }
    assert_eq!(queue.extract_if(|_, _| false).count(), 0);
    assert!((0..10_007).all(|item| queue.contains(&item) == (priority(item) < 10)));
    assert!(queue.capacity() >= 10_007);
}
