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
    use listheap_core::{Handle, KeyOrder, LazyListHeap, ListHeap};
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
        ($copies:ident, $dice:expr $(, .$field:ident)?) => {{
            let [original, clone, twin] = &mut $copies;
            match $dice % 97 {
                0 => *clone = original.clone(),
                1 => clone.clone_from(original),
                2 => twin$(.$field)?.reserve($dice as usize % 3000),
                3..9 => twin$(.$field)?.shrink_to_fit(),
                _ => {}
            }
        }};
    }

    fn assert_alike<T: PartialEq + std::fmt::Debug>([original, clone, twin]: [T; 3], at: u32) {
        assert_eq!(original, clone, "the clone, at step {at}");
        assert_eq!(original, twin, "the twin, at step {at}");
    }

    /// An item is a key and a serial number, which the order ignores.
    type Item = (u32, u32);

    macro_rules! replay_with_handles {
        ($heap:ident, $order:expr, $seeds:expr) => {
            for seed in $seeds {
                let mut copies = [(); 3].map(|()| WithHandles { heap: $heap::with_order($order), handles: Vec::new() });
                for (at, Step { call, key, dice }) in steps(seed) {
                    disturb!(copies, dice, .heap);
                    let results = copies.each_mut().map(|WithHandles { heap, handles }| {
                        // Half of the picks are recent items, which hold the highest slots.
                        let range = handles.len().min([20, usize::MAX][dice as usize / 100 % 2]);
                        let pick = handles.iter().nth_back(dice as usize / 200 % range.max(1)).copied();
                        match call {
                            0..50 => handles.push(heap.insert((key, at))),
                            50..70 => return heap.pop(),
                            70..80 => return heap.update(pick?, (key, at)).ok(),
                            80..99 => return heap.remove(pick?),
                            _ if dice % 2 == 0 => heap.retain(|item| item.1 % 5 != key % 5),
                            _ => {
                                let mut other = heap.clone();
                                other.retain(|item| item.1 % 16 == at % 16 && item.1 + 500 > at);
                                heap.append(&mut other);
                            }
                        }
                        None
                    });
                    assert_alike(results, at);
                }
                assert_alike(copies.map(|copy| copy.heap.into_sorted_vec()), STEPS);
            }
        };
    }

    #[derive(Clone)]
    struct WithHandles<H> {
        heap: H,
        handles: Vec<Handle>,
    }

    #[test]
    fn heaps_with_handles_replay() {
        let by_key = KeyOrder::new(|item: &Item| item.0);
        replay_with_handles!(ListHeap, by_key, 0..2);
        replay_with_handles!(LazyListHeap, by_key, 0..6);
    }

    #[test]
    fn shrinking_after_a_cancelled_burst_frees_it_and_changes_no_tie() {
        let mut heap = LazyListHeap::with_order(KeyOrder::new(|item: &Item| item.0));
        let mut twin = heap.clone();
        let mut handles = Vec::with_capacity(60_000);
        let mut burst = |heap: &mut LazyListHeap<Item, _>| {
            handles.extend((0..60_000).map(|at| heap.insert((at.min(1 + at * 7919 % 50), at))));
            handles
                .drain(300..)
                .for_each(|handle| _ = heap.remove(handle));
            handles.clear();
        };
        burst(&mut heap);
        let usage = allocation_counter::measure(|| {
            burst(&mut twin);
            twin.shrink_to_fit();
        });
        assert!(usage.bytes_current < 40_000, "{}", usage.bytes_current);
        let [original, twin] = [heap, twin].map(|mut heap| {
            // This spares the top, since a pop would bring both heaps to purge their buckets at once.
            heap.retain(|item| item.0 == 0 || item.1 % 7 > 0);
            heap.extend((0..200).map(|at| (at % 50, at)));
            heap.into_sorted_vec()
        });
        assert_eq!(original, twin);
    }

    #[test]
    #[cfg(feature = "keyed")]
    fn queues_by_key_replay() {
        use listheap_core::compat::{DoublePriorityQueue, PriorityQueue};
        use listheap_core::{FnRankOrder, MinOrder};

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
