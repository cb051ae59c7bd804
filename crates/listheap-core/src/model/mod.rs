//! One model-based suite over every heap, with the invariants checked after each step.

mod ranks;

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::array::check::Mode;
use crate::*;
use ranks::{WithRanks, with_each_kind};

/// A key that ties, and an id that tells equal items apart. Padding makes blocks fill up early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Item<const PAD: usize> {
    key: i32,
    id: u32,
    padding: [u8; PAD],
}

#[derive(Clone, Copy, Default)]
struct ByKey;

impl<const PAD: usize> Order<Item<PAD>> for ByKey {
    fn less(&self, a: &Item<PAD>, b: &Item<PAD>) -> bool {
        a.key < b.key
    }
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    Rising,
    Falling,
    FallingJitter,
    Streams(i32),
    Random(i32),
}

/// A stretch of steps with one shape of keys.
#[derive(Clone, Copy, Debug)]
struct Phase {
    shape: Shape,
    steps: i32,
    push_percent: u32,
}

fn phases(max_steps: i32) -> impl Strategy<Value = Vec<Phase>> {
    let shape = prop_oneof![
        Just(Shape::Rising),
        Just(Shape::Falling),
        Just(Shape::FallingJitter),
        (2..40).prop_map(Shape::Streams),
        prop::sample::select(&[1, 3, 100, 100_000][..]).prop_map(Shape::Random),
    ];
    let percent = prop::sample::select(&[20, 50, 70, 100][..]);
    let phase = (shape, 1..max_steps, percent);
    prop::collection::vec(
        phase.prop_map(|(shape, steps, push_percent)| Phase {
            shape,
            steps,
            push_percent,
        }),
        1..6,
    )
}

/// What the suite needs beyond `Heap`.
trait Subject<const PAD: usize>: Heap<Item = Item<PAD>> + Default + Clone {
    const FIFO: bool;
    fn check(&self, seen: &mut BTreeSet<Mode>);
    fn items(&self) -> BTreeSet<Item<PAD>>;
    fn keep(&mut self, keep: impl FnMut(&Item<PAD>) -> bool);
    fn take_over(&mut self, other: &mut Self);
    fn set_top_key(&mut self, key: i32);
    fn shrink(&mut self);
    fn make_room(&mut self, additional: usize);
    /// The capacity, and the constant that the memory bound allows beyond twice the items.
    fn room(&self) -> (usize, usize);
    /// Changes or removes the item `old` through its handle, where the heap has handles.
    fn address(&mut self, old: Item<PAD>, key: i32, choice: u32) -> Option<Item<PAD>>;
}

macro_rules! subject {
    ($heap:ident, fifo: $fifo:literal, $check:expr, $overhead:expr, $address:ident) => {
        impl<O, const PAD: usize> Subject<PAD> for $heap<Item<PAD>, O>
        where
            O: Order<Item<PAD>> + Default + Clone,
        {
            const FIFO: bool = $fifo;
            fn check(&self, seen: &mut BTreeSet<Mode>) {
                let check: fn(&Self) -> Vec<Mode> = $check;
                seen.extend(check(self));
            }
            fn items(&self) -> BTreeSet<Item<PAD>> {
                self.iter().copied().collect()
            }
            fn keep(&mut self, keep: impl FnMut(&Item<PAD>) -> bool) {
                self.retain(keep);
            }
            fn take_over(&mut self, other: &mut Self) {
                self.append(other);
            }
            fn set_top_key(&mut self, key: i32) {
                self.peek_mut().unwrap().key = key;
            }
            fn shrink(&mut self) {
                self.shrink_to_fit();
            }
            fn make_room(&mut self, additional: usize) {
                self.reserve(additional);
            }
            fn room(&self) -> (usize, usize) {
                let overhead: fn(&Self) -> usize = $overhead;
                (self.capacity(), overhead(self))
            }
            fn address(&mut self, old: Item<PAD>, key: i32, choice: u32) -> Option<Item<PAD>> {
                $address!(self, old, Item { key, ..old }, choice)
            }
        }
    };
}

macro_rules! no_handles {
    ($heap:expr, $old:expr, $new:expr, $choice:expr) => {{
        let _ = ($new, $choice);
        Some($old)
    }};
}

macro_rules! by_handle {
    ($heap:expr, $old:expr, $new:expr, $choice:expr) => {{
        let (handle, _) = $heap.entries().find(|(_, item)| **item == $old).unwrap();
        match $choice % 4 {
            0 => assert_eq!($heap.remove(handle), Some($old)),
            1 => assert_eq!($heap.update(handle, $new), Ok($old)),
            2 => assert_eq!($heap.update_with(handle, |item| *item = $new), Some(())),
            _ if $new.key <= $old.key => assert_eq!($heap.decrease_key(handle, $new), Ok($old)),
            _ => assert_eq!(
                $heap.decrease_key(handle, $new),
                Err(UpdateError::KeyIncreased($new))
            ),
        }
        let expected = match $choice % 4 {
            0 => None,
            3 if $new.key > $old.key => Some($old),
            _ => Some($new),
        };
        assert_eq!($heap.get(handle).copied(), expected);
        expected
    }};
}

fn check_array<T, O: Order<T>>(heap: &ArrayListHeap<T, O>) -> Vec<Mode> {
    heap.assert_invariants();
    heap.modes()
}

fn check_linked<T, O: Order<T>, P: InsertionPolicy>(heap: &GenericListHeap<T, O, P>) -> Vec<Mode> {
    heap.assert_invariants();
    Vec::new()
}

fn check_lazy<T, O: Order<T>>(heap: &LazyListHeap<T, O>) -> Vec<Mode> {
    heap.assert_invariants();
    Vec::new()
}

subject!(ArrayListHeap, fifo: false, check_array, |heap| heap.memory_overhead(), no_handles);
subject!(FifoArrayListHeap, fifo: true, |fifo| check_array(&fifo.heap), |fifo| fifo.heap.memory_overhead(), no_handles);
subject!(EncListHeap, fifo: false, check_linked, |_| 64, by_handle);
subject!(RunsListHeap, fifo: false, check_linked, |_| 64, by_handle);
subject!(FifoListHeap, fifo: true, |fifo| check_linked(&fifo.heap), |_| 64, by_handle);
subject!(LazyListHeap, fifo: false, check_lazy, |_| 64, by_handle);

struct Run<H, const PAD: usize> {
    heap: H,
    /// Gets the same operations, but is a clone with another capacity. It must pop the same items.
    twin: H,
    /// The most items that the heap has held, and the greatest constant that its memory bound has had.
    peak: (usize, usize),
    model: BTreeSet<Item<PAD>>,
    rng: Pcg64Mcg,
    next_id: u32,
    seen: BTreeSet<Mode>,
    /// One step in this many is an operation on the whole heap.
    bulk_odds: u32,
}

impl<H: Subject<PAD>, const PAD: usize> Run<H, PAD> {
    /// Returns the modes that the heap was in.
    fn play(phases: &[Phase], seed: u64, bulk_odds: u32) -> BTreeSet<Mode> {
        let rng = Pcg64Mcg::seed_from_u64(seed);
        let mut run = Self {
            heap: H::default(),
            twin: H::default(),
            peak: (0, 0),
            model: BTreeSet::new(),
            rng,
            next_id: 0,
            seen: BTreeSet::new(),
            bulk_odds,
        };
        for phase in phases {
            (0..phase.steps).for_each(|_| run.step(phase));
            assert_eq!(run.heap.items(), run.model);
        }
        while !run.model.is_empty() {
            run.pop();
            run.heap.check(&mut run.seen);
        }
        assert_eq!(run.heap.pop(), None);
        run.seen
    }

    fn new_item(&mut self, shape: Shape) -> Item<PAD> {
        self.next_id += 1;
        let time = self.next_id as i32;
        let key = match shape {
            Shape::Rising => time / 2,
            Shape::Falling => -time / 2,
            Shape::FallingJitter => -time * 10 + self.rng.random_range(0..3000),
            Shape::Streams(count) => time + 100 * self.rng.random_range(0..count),
            Shape::Random(range) => self.rng.random_range(0..range),
        };
        Item {
            key,
            id: self.next_id,
            padding: [0; PAD],
        }
    }

    fn step(&mut self, phase: &Phase) {
        let item = self.new_item(phase.shape);
        if self.rng.random_ratio(1, self.bulk_odds) {
            self.bulk_step(phase.shape);
        } else if self.rng.random_ratio(phase.push_percent, 100) {
            self.heap.push(item);
            self.twin.push(item);
            self.model.insert(item);
        } else {
            match (self.rng.random_range(0..8), self.heap.peek().copied()) {
                (0, Some(top)) => {
                    self.heap.set_top_key(item.key);
                    self.twin.set_top_key(item.key);
                    assert!(self.model.remove(&top));
                    self.model.insert(Item {
                        key: item.key,
                        ..top
                    });
                }
                (1 | 2, Some(_)) => {
                    let old = *self
                        .model
                        .iter()
                        .nth(self.rng.random_range(0..self.model.len()))
                        .unwrap();
                    self.model.remove(&old);
                    let choice = self.rng.random();
                    self.model.extend(self.heap.address(old, item.key, choice));
                    self.twin.address(old, item.key, choice);
                }
                _ => self.pop(),
            }
        }
        assert_eq!(self.heap.len(), self.model.len());
        self.heap.check(&mut self.seen);
        let (capacity, overhead) = self.heap.room();
        self.peak = (self.peak.0.max(self.model.len()), self.peak.1.max(overhead));
        assert!(
            capacity <= 2 * self.peak.0 + self.peak.1,
            "{capacity} for {:?}",
            self.peak
        );
        self.vary_twin();
    }

    /// Now and then changes the twin's storage, or makes it a clone anew.
    fn vary_twin(&mut self) {
        match self.rng.random_range(0..200) {
            0 => self.twin = self.twin.clone(),
            1 => self.twin.clone_from(&self.heap),
            2 => self.twin.shrink(),
            3 => self.twin.make_room(self.rng.random_range(0..3000)),
            _ => return,
        }
        self.twin.check(&mut BTreeSet::new());
    }

    fn pop(&mut self) {
        let (peeked, next) = (self.heap.peek().copied(), self.heap.look_ahead(1).copied());
        let (popped, least) = (self.heap.pop(), self.model.first().copied());
        assert_eq!(popped, peeked);
        assert_eq!(self.twin.pop(), popped, "the order of equal items");
        assert_eq!(popped.map(|item| item.key), least.map(|item| item.key));
        assert!(!H::FIFO || popped == least, "equal items leave by arrival");
        assert!(popped.is_none_or(|item| self.model.remove(&item)));
        assert!(
            next.is_none() || next.as_ref() == self.heap.peek(),
            "look-ahead"
        );
    }

    fn bulk_step(&mut self, shape: Shape) {
        match self.rng.random_range(0..11) {
            0 | 1 => {
                let divisor = self.rng.random_range(1..9);
                self.heap.keep(|item| item.id % divisor != 1);
                self.twin.keep(|item| item.id % divisor != 1);
                self.model.retain(|item| item.id % divisor != 1);
            }
            8 => {
                let rejected = self.rng.random_range(0..=self.model.len() / 2);
                let least = self.model.iter().nth(rejected).map_or(0, |item| item.key);
                self.heap.keep(|item| item.key > least);
                self.twin.keep(|item| item.key > least);
                self.model.retain(|item| item.key > least);
            }
            9 => {
                let source = self.heap.clone();
                (0..20).for_each(|_| self.heap.clone_from(&source));
            }
            2..=4 => {
                let mut other = H::default();
                let shape = if self.rng.random() {
                    shape
                } else {
                    Shape::Random(5000)
                };
                let len = self.rng.random_range(0..300);
                let mut keys: Vec<i32> = (0..len).map(|_| self.new_item(shape).key).collect();
                if H::FIFO {
                    // Appended items arrive in sorted order, and the model's ids must say so.
                    keys.sort_unstable();
                }
                for key in keys {
                    let item = Item {
                        key,
                        ..self.new_item(shape)
                    };
                    other.push(item);
                    self.model.insert(item);
                }
                assert!(other.pop().is_none_or(|item| self.model.remove(&item)));
                self.twin.take_over(&mut other.clone());
                self.peak.0 = self.peak.0.max(len);
                self.peak.1 = self.peak.1.max(other.room().1);
                self.heap.take_over(&mut other);
                assert!(other.is_empty());
                other.check(&mut self.seen);
            }
            5 | 6 => self.heap.shrink(),
            7 => self.heap = self.heap.clone(),
            _ => {
                self.heap.clear();
                self.twin.clear();
                self.model.clear();
            }
        }
    }
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2018),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

macro_rules! model_tests {
    ($($name:ident: $heap:ident, padding $pad:literal, $steps:literal steps, $plain:literal + $ranked:literal cases;)*) => {$(
        mod $name {
            use super::*;

            proptest! {
                #![proptest_config(config($plain))]
                #[test]
                fn without_ranks(phases in phases($steps), seed: u64) {
                    Run::<$heap<Item<$pad>, ByKey>, $pad>::play(&phases, seed, $steps / 3);
                }
            }

            proptest! {
                #![proptest_config(config($ranked))]
                #[test]
                fn with_ranks(phases in phases($steps), seed: u64) {
                    with_each_kind(|| {
                        Run::<$heap<Item<$pad>, WithRanks>, $pad>::play(&phases, seed, $steps / 3);
                    });
                }
            }
        }
    )*};
}

model_tests! {
    array_heap_matches_the_model: ArrayListHeap, padding 0, 1500 steps, 24 + 6 cases;
    array_heap_of_wide_items_matches_the_model: ArrayListHeap, padding 120, 600 steps, 96 + 16 cases;
    fifo_array_heap_matches_the_model: FifoArrayListHeap, padding 0, 600 steps, 32 + 8 cases;
    enc_heap_matches_the_model: EncListHeap, padding 0, 300 steps, 96 + 16 cases;
    runs_heap_matches_the_model: RunsListHeap, padding 0, 300 steps, 96 + 12 cases;
    fifo_list_heap_matches_the_model: FifoListHeap, padding 0, 300 steps, 48 + 8 cases;
    lazy_heap_matches_the_model: LazyListHeap, padding 0, 300 steps, 16 + 48 cases;
}

#[test]
fn the_model_reaches_every_mode_of_the_array_heap() {
    fn modes<const PAD: usize>(phases: &[(Shape, i32, u32)]) -> BTreeSet<Mode> {
        let phases: Vec<_> = phases
            .iter()
            .map(|&(shape, steps, push_percent)| Phase {
                shape,
                steps,
                push_percent,
            })
            .collect();
        Run::<ArrayListHeap<Item<PAD>, ByKey>, PAD>::play(&phases, 1, u32::MAX)
    }
    let mut seen = modes::<120>(&[
        (Shape::Rising, 10, 100),
        (Shape::Random(100_000), 300, 100),
        (Shape::Random(100_000), 50, 50),
    ]);
    seen.extend(modes::<120>(&[
        (Shape::Rising, 300, 100),
        (Shape::Streams(4), 1200, 70),
        (Shape::Random(100_000), 3000, 100),
        (Shape::Random(100_000), 400, 20),
    ]));
    let unranked = [
        Mode::Sorted,
        Mode::Binary,
        Mode::Unsorted,
        Mode::Batched,
        Mode::SeveralLists,
        Mode::ListOfBlocks,
        Mode::BucketOfBlocks,
        Mode::Pivots,
    ];
    assert_eq!(seen, BTreeSet::from(unranked));
}
