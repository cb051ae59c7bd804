//! Checkpoint and replay: what a release saved opens, and a copy of a heap behaves as the original does.

/// What release b83af23 saved, by its own code. Never change these fixtures.
///
/// Its heaps went through the same steps as those of 7931195, whose contents `stored.rs` checks against a
/// model. So each must open to the same items and handles as the older fixture of the same name.
#[cfg(feature = "serde")]
mod saved_by_b83af23 {
    use listheap_core::{
        ArrayListHeap, FifoArrayListHeap, FifoListHeap, Handle, LazyListHeap, ListHeap, Order,
        RunsListHeap, compat,
    };
    use serde::de::DeserializeOwned;

    /// Opens a fixture from JSON and from postcard.
    fn open<T: DeserializeOwned>(folder: &str, name: &str) -> [T; 2] {
        let read =
            |format| std::fs::read(format!("tests/fixtures/{folder}/{name}.{format}")).unwrap();
        let bytes = read("postcard");
        let (binary, rest) = postcard::take_from_bytes(&bytes).unwrap();
        assert!(rest.is_empty(), "{name}");
        [serde_json::from_slice(&read("json")).unwrap(), binary]
    }

    fn assert_same_as_before<T: DeserializeOwned>(name: &str, contents: fn(T) -> Vec<Option<u32>>) {
        let [expected, _] = open("7931195", name).map(contents);
        assert!(expected.iter().flatten().count() > 200, "{name}");
        for found in open("b83af23", name).map(contents) {
            assert_eq!(found, expected, "{name}");
        }
    }

    /// The order of the FIFO heaps, which leaves them ties to break.
    #[derive(Default)]
    struct ByTens;

    impl Order<u32> for ByTens {
        fn less(&self, a: &u32, b: &u32) -> bool {
            a / 10 < b / 10
        }
    }

    #[test]
    fn the_heaps_without_handles_open() {
        macro_rules! check {
            ($($name:literal: $heap:ty),*) => {$(
                assert_same_as_before($name, |heap: $heap| {
                    heap.into_sorted_vec().into_iter().map(Some).collect()
                });
            )*};
        }
        check!("array": ArrayListHeap<u32>, "fifo-array": FifoArrayListHeap<u32, ByTens>);
        check!("binary-heap": compat::BinaryHeap<u32>);
    }

    #[test]
    fn the_heaps_with_handles_open() {
        macro_rules! check {
            ($($name:literal: $heap:ty),*) => {$(
                assert_same_as_before($name, |(mut heap, handles): ($heap, Vec<Handle>)| {
                    // These fill the vacant slots, and must not make a stale handle valid.
                    heap.extend(9000..9100);
                    let mut contents = Vec::from_iter(handles.iter().map(|&at| heap.get(at).copied()));
                    contents.extend(heap.into_iter_sorted().map(Some));
                    contents
                });
            )*};
        }
        check!("list": ListHeap<u32>, "runs": RunsListHeap<u32>, "lazy": LazyListHeap<u32>);
        check!("fifo-list": FifoListHeap<u32, ByTens>);
    }

    /// The pairs in a saved queue by key, least priority first. It got 300 pushes and 20 pops, then some
    /// removals and changes, and then ten more pushes.
    #[cfg(feature = "keyed")]
    fn saved_pairs() -> Vec<(String, u32)> {
        let mut pairs = Vec::from_iter((0..300).map(|at| (at, at * 7919 % 1009)));
        pairs.sort_by_key(|pair| pair.1);
        pairs.truncate(280);
        pairs.retain(|&(at, _)| at % 7 > 0 && at < 280);
        (pairs.iter_mut().filter(|pair| pair.0 % 5 == 0)).for_each(|pair| pair.1 += 2000);
        pairs.extend((300..310).map(|at| (at, 4700 + at)));
        pairs.sort_by_key(|pair| pair.1);
        Vec::from_iter(pairs.iter().map(|pair| (pair.0.to_string(), pair.1)))
    }

    #[test]
    #[cfg(feature = "keyed")]
    fn the_queue_by_key_opens() {
        for queue in open::<compat::PriorityQueue<String, u32>>("b83af23", "priority-queue") {
            assert!(queue.into_sorted_iter().eq(saved_pairs().into_iter().rev()));
        }
    }

    /// This fixture is from the first release with a double-ended queue, which took the same steps.
    #[test]
    #[cfg(feature = "keyed")]
    fn the_double_ended_queue_opens() {
        for queue in
            open::<compat::DoublePriorityQueue<String, u32>>(".", "v1-double-priority-queue")
        {
            assert!(queue.into_sorted_iter().eq(saved_pairs()));
        }
    }
}

/// Each test runs random operations on three copies of a heap: the original, a clone that is taken anew now and
/// then, and a twin whose capacity keeps changing. Items tie often, and all three must pop the same ones.
mod replay {
    use listheap_core::{FnRankOrder, KeyOrder, MinOrder};
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    const STEPS: u32 = 6000;

    /// What the three copies do in a step.
    #[derive(Clone, Copy)]
    struct Step {
        /// Below 100. Under 50 adds an item, and under 70 pops one.
        call: u32,
        key: u32,
        dice: u32,
    }

    /// Yields phases that grow, drain, change and cancel, with keys that tie more or less.
    fn steps(seed: u64) -> impl Iterator<Item = (u32, Step)> {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let (mut calls, mut keys) = (0..50, 1);
        (0..STEPS).map(move |at| {
            if at % 500 == 0 {
                let phases = [0..50, 0..100, 30..100, 65..100, 40..70, 0..100];
                calls = phases[at as usize / 500 % phases.len()].clone();
                keys = [3, 40, 300][rng.random_range(0..3)];
            }
            let (call, key) = (rng.random_range(calls.clone()), rng.random_range(0..keys));
            let (key, dice) = (at / 100 + key, rng.random());
            (at, Step { call, key, dice })
        })
    }

    /// Gives the twin, the last copy, another capacity, or renews the clone.
    macro_rules! disturb {
        ($copies:ident, $dice:expr) => {{
            let [original, clone, twin] = &mut $copies;
            match $dice % 97 {
                0 => *clone = original.clone(),
                1 => clone.clone_from(original),
                2 => twin.reserve($dice as usize % 3000),
                3..9 => twin.shrink_to_fit(),
                _ => {}
            }
        }};
    }

    fn assert_alike<T: PartialEq + std::fmt::Debug>([original, clone, twin]: [T; 3], at: u32) {
        assert_eq!(original, clone, "the clone, at step {at}");
        assert_eq!(original, twin, "the twin, at step {at}");
    }

    #[test]
    #[cfg(feature = "keyed")]
    fn queues_by_key_replay() {
        use listheap_core::compat::{DoublePriorityQueue, PriorityQueue};

        macro_rules! replay {
            ($queue:ident, $order:expr, $pop:ident, $pop_other:ident) => {
                for seed in 0..2 {
                    // Each has a hasher with a seed of its own.
                    let mut copies = [(); 3].map(|()| $queue::with_order($order));
                    copies[2].reserve(1000);
                    for (at, Step { call, key, dice }) in steps(seed) {
                        disturb!(copies, dice);
                        let any = dice / 100 % (at + 1);
                        let results = copies.each_mut().map(|queue| {
                            match call {
                                0..50 => queue.extend([(at, key), (at + STEPS, key + 1)]),
                                50..60 => return queue.$pop(),
                                60..70 => return queue.$pop_other(),
                                70..85 => drop(queue.change_priority(&any, key)),
                                85..99 => return queue.remove(&any),
                                _ if dice % 3 == 0 => queue.retain(|item, _| item % 50 != key % 50),
                                _ if dice % 3 == 1 => {
                                    return queue.extract_if(|_, old| *old == key).next();
                                }
                                _ => queue.iter_mut().take(9).for_each(|(_, old)| *old = key),
                            }
                            None
                        });
                        assert_alike(results, at);
                    }
                    assert_alike(
                        copies.map(|queue| Vec::from_iter(queue.into_sorted_iter())),
                        STEPS,
                    );
                }
            };
        }
        let unranked = KeyOrder::new(|&key: &u32| key);
        replay!(PriorityQueue, MinOrder, pop, pop);
        replay!(PriorityQueue, unranked, pop, pop);
        replay!(
            DoublePriorityQueue,
            FnRankOrder::new(|&key: &u32| u64::from(key / 2)),
            pop_min,
            pop_max
        );
    }
}
