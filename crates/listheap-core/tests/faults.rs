//! Comparators, predicates and destructors that panic or lie, on every heap.

mod support;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use listheap_core::{Heap, Order};
use support::{for_every_heap, random_keys};

thread_local! {
    static ALIVE: RefCell<BTreeSet<usize>> = const { RefCell::new(BTreeSet::new()) };
    static NEXT_ID: Cell<usize> = const { Cell::new(0) };
    /// The comparisons that still succeed.
    static FUSE: Cell<usize> = const { Cell::new(usize::MAX) };
    static KEY_THAT_PANICS_ON_DROP: Cell<Option<u32>> = const { Cell::new(None) };
}

/// Panics without a message or a backtrace, which thousands of cases could not afford.
fn fail() -> ! {
    resume_unwind(Box::new("an injected fault"))
}

/// Whether `action` hit an injected fault. Any other panic fails the test.
fn fails(action: impl FnOnce()) -> bool {
    match catch_unwind(AssertUnwindSafe(action)) {
        Err(panic) if panic.downcast_ref() != Some(&"an injected fault") => resume_unwind(panic),
        result => result.is_err(),
    }
}

/// Registers its life, so that a leak or a double drop shows.
struct Tracked<const PAD: usize> {
    key: u32,
    id: usize,
    _padding: [u8; PAD],
}

/// Small enough for the paths that move items in registers, and large enough to fill blocks early.
type Narrow = Tracked<0>;
type Wide = Tracked<112>;

impl<const PAD: usize> Tracked<PAD> {
    fn new(key: u32) -> Self {
        let id = NEXT_ID.replace(NEXT_ID.get() + 1);
        ALIVE.with_borrow_mut(|alive| alive.insert(id));
        Self {
            key,
            id,
            _padding: [0; PAD],
        }
    }
}

impl<const PAD: usize> Drop for Tracked<PAD> {
    fn drop(&mut self) {
        assert!(
            ALIVE.with_borrow_mut(|alive| alive.remove(&self.id)),
            "dropped twice"
        );
        if KEY_THAT_PANICS_ON_DROP.get() == Some(self.key) {
            KEY_THAT_PANICS_ON_DROP.set(None);
            fail();
        }
    }
}

fn alive() -> usize {
    ALIVE.with_borrow(BTreeSet::len)
}

#[derive(Default)]
struct Fused;

impl<const PAD: usize> Order<Tracked<PAD>> for Fused {
    fn less(&self, a: &Tracked<PAD>, b: &Tracked<PAD>) -> bool {
        if FUSE.replace(FUSE.get().wrapping_sub(1)) == 0 {
            fail();
        }
        a.key < b.key
    }
}

/// A rising stretch, a falling one and a random one.
fn mixed_keys(count: usize) -> Vec<u32> {
    let stretch = count as u32 / 6;
    (500..500 + stretch)
        .chain((0..stretch).rev())
        .chain(random_keys(count * 2 / 3, 1000))
        .collect()
}

/// Checks that the heap holds exactly the live items, takes another, and gives them all up.
fn assert_usable<const PAD: usize>(mut heap: impl Heap<Item = Tracked<PAD>>, in_order: bool) {
    assert_eq!(heap.len(), alive());
    heap.push(Tracked::new(400));
    let len = heap.len();
    let keys: Vec<u32> = std::iter::from_fn(|| heap.pop())
        .map(|item| item.key)
        .collect();
    assert_eq!((keys.len(), alive()), (len, 0));
    assert!(!in_order || keys.is_sorted());
}

/// Runs `action` with the n-th comparison panicking, for every n that it reaches.
fn at_every_comparison<S>(setup: impl Fn() -> S, action: impl Fn(&mut S), check: impl Fn(S)) {
    for fuse in 0.. {
        let mut state = setup();
        FUSE.set(fuse);
        let failed = fails(|| action(&mut state));
        FUSE.set(usize::MAX);
        check(state);
        if !failed {
            return assert!(fuse > 0, "the action never compared");
        }
    }
}

fn pushes_and_pops_survive<H: Heap<Item = Tracked<PAD>> + Default, const PAD: usize>(count: usize) {
    let keys = mixed_keys(count);
    at_every_comparison(
        || (H::default(), 0),
        |(heap, held)| {
            for (step, &key) in keys.iter().enumerate() {
                heap.push(Tracked::new(key));
                *held += 1;
                if step < count / 2 && step % 5 == 4 {
                    heap.pop();
                    *held -= 1;
                }
            }
            while heap.pop().is_some() {
                *held -= 1;
            }
        },
        |(heap, held)| {
            assert_eq!(heap.len(), held);
            assert_usable(heap, true);
        },
    );
}

macro_rules! fault_tests {
    () => {
        fn filled(count: usize) -> Subject<Wide, Fused> {
            mixed_keys(count).into_iter().map(Wide::new).collect()
        }

        #[test]
        fn a_comparison_panics_in_push_or_pop() {
            pushes_and_pops_survive::<Subject<Wide, Fused>, 112>(240);
            pushes_and_pops_survive::<Subject<Narrow, Fused>, 0>(150);
        }

        #[test]
        fn a_comparison_panics_in_retain() {
            let check = |heap: Subject<Wide, Fused>| {
                assert_eq!(
                    heap.iter().filter(|item| item.key % 3 > 0).count(),
                    mixed_keys(90).iter().filter(|&key| key % 3 > 0).count()
                );
                assert_usable(heap, true);
            };
            at_every_comparison(
                || filled(90),
                |heap| heap.retain(|item| item.key % 3 > 0),
                check,
            );
        }

        #[test]
        fn a_comparison_panics_in_peek_mut() {
            let raise_each = |heap: &mut Subject<Wide, Fused>| {
                (0..40).for_each(|_| heap.peek_mut().unwrap().key += 700)
            };
            at_every_comparison(
                || filled(60),
                raise_each,
                |heap| {
                    assert_eq!(heap.len(), 60);
                    assert_usable(heap, false);
                },
            );
        }

        #[test]
        fn a_comparison_panics_in_append() {
            for other_len in [6, 120] {
                at_every_comparison(
                    || (filled(90), filled(other_len)),
                    |(heap, other)| heap.append(other),
                    |(heap, mut other)| {
                        let may_drop = usize::from(module_path!().contains("fifo"));
                        assert!(heap.len() + other.len() + may_drop >= 90 + other_len);
                        assert_eq!(other.len(), other.drain_sorted().count());
                        assert_usable(heap, module_path!().contains("array"));
                    },
                );
            }
        }

        #[test]
        fn a_predicate_panics_half_way() {
            let (mut heap, mut asked) = (filled(300), 0);
            assert!(fails(|| heap.retain(|_| {
                asked += 1;
                if asked == 150 { fail() } else { asked % 2 == 0 }
            })));
            assert!(heap.len() >= 300 - 75);
            assert_usable(heap, true);
        }

        #[test]
        fn a_drop_panics_in_clear_retain_or_drain() {
            let actions: [fn(&mut Subject<Wide, Fused>); 4] = [
                |heap| heap.clear(),
                |heap| drop(heap.drain()),
                |heap| drop(heap.drain_sorted()),
                |heap| heap.retain(|item| item.key % 2 == 1),
            ];
            for (index, action) in actions.into_iter().enumerate() {
                let mut heap = filled(300);
                KEY_THAT_PANICS_ON_DROP.set(Some(520));
                assert!(fails(|| action(&mut heap)));
                assert_eq!(heap.is_empty(), index < 3);
                assert_usable(heap, true);
            }
        }

        #[test]
        fn guards_and_drains_may_be_forgotten() {
            let mut heap = filled(300);
            let mut drain = heap.drain_sorted();
            drain.next();
            std::mem::forget(drain);
            let mut guard = heap.peek_mut().unwrap();
            guard.key = 999;
            std::mem::forget(guard);
            assert_eq!(heap.len(), 299);
            assert_usable(heap, false);

            let mut heap = Subject::from([1, 2, 3]);
            std::mem::forget(heap.drain());
            heap.push(4);
            assert_eq!(heap.into_sorted_vec(), [4]);
        }

        #[test]
        fn an_order_that_contradicts_itself_loses_nothing() {
            for liar in 0..6 {
                let mut heap = Subject::with_order(Liar(liar, Cell::new(1)));
                let mut popped = Vec::new();
                for key in 0..6000 {
                    heap.push(key);
                    match key % 2000 {
                        1500 => heap.retain(|&kept| {
                            kept != key || {
                                popped.push(key);
                                false
                            }
                        }),
                        1600.. => popped.extend(heap.pop()),
                        _ => {}
                    }
                }
                popped.extend(heap.into_iter_sorted());
                popped.sort_unstable();
                assert!(popped.into_iter().eq(0..6000), "liar {liar}");
            }
        }
    };
}

struct Liar(u8, Cell<u32>);

impl Order<u32> for Liar {
    fn less(&self, a: &u32, b: &u32) -> bool {
        let noise = self.1.replace(
            self.1
                .get()
                .wrapping_mul(1_664_525)
                .wrapping_add(1_013_904_223),
        ) >> 16;
        match self.0 {
            0 => true,
            1 => false,
            2 => noise.is_multiple_of(2),
            3 => (a + 1) % 3 == b % 3,
            4 => a <= b,
            _ => (a.reverse_bits() < b.reverse_bits()) != noise.is_multiple_of(50),
        }
    }
}

for_every_heap!(fault_tests);

macro_rules! handle_fault_tests {
    () => {
        #[test]
        fn a_comparison_panics_in_a_call_with_a_handle() {
            for call in 0..4 {
                at_every_comparison(
                    || {
                        let mut heap = Subject::<Narrow, Fused>::default();
                        let handles: Vec<_> = mixed_keys(60)
                            .into_iter()
                            .map(|key| heap.insert(Narrow::new(key)))
                            .collect();
                        (heap, handles, 60)
                    },
                    |(heap, handles, held)| {
                        for (&handle, key) in handles.iter().zip(random_keys(60, 900)) {
                            match call {
                                0 => *held -= usize::from(heap.remove(handle).is_some()),
                                1 => drop(heap.decrease_key(handle, Narrow::new(key / 2))),
                                2 => drop(heap.update(handle, Narrow::new(key))),
                                _ => drop(heap.update_with(handle, |item| item.key = key)),
                            }
                        }
                    },
                    |(heap, handles, held)| {
                        assert_eq!(
                            handles
                                .iter()
                                .filter_map(|&handle| heap.get(handle))
                                .count(),
                            held
                        );
                        assert_usable(heap, call < 2);
                    },
                );
            }
        }
    };
}

for_every_heap!(handle_fault_tests: enc_handles EncListHeap, runs_handles RunsListHeap, fifo_handles FifoListHeap, lazy_handles LazyListHeap);
