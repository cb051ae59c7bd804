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
    pub(crate) fn open<T: DeserializeOwned>(folder: &str, name: &str) -> [T; 2] {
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
    pub(crate) fn saved_pairs() -> Vec<(String, u32)> {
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
}
