//! Saving and loading. Each format version keeps its fixtures for good.
#![cfg(feature = "serde")]

mod support;

use listheap_core::{
    ArrayListHeap, FifoArrayListHeap, FifoListHeap, Handle, KeyOrder, ListHeap, Order, RunsListHeap,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use support::{for_every_heap, random_keys};

/// `value` after a trip through JSON, and after one through postcard.
fn round_trips<T: Serialize + DeserializeOwned>(value: &T) -> [T; 2] {
    [
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap(),
        postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap(),
    ]
}

/// Leaves ties for the FIFO heaps to break.
#[derive(Clone, Default)]
struct ByTens;

impl Order<u32> for ByTens {
    fn less(&self, a: &u32, b: &u32) -> bool {
        a / 10 < b / 10
    }
}

macro_rules! stored_tests {
    () => {
        #[test]
        fn items_come_back() {
            let mut heap = Subject::from(random_keys(3000, 700));
            heap.pop();
            for loaded in round_trips(&heap) {
                assert_eq!(loaded.into_sorted_vec(), heap.clone().into_sorted_vec());
            }
        }

        #[test]
        fn a_later_version_is_refused_by_name() {
            let error =
                serde_json::from_str::<Subject<u8>>(r#"{"version":2,"items":"new"}"#).unwrap_err();
            assert!(error.to_string().contains("format version 2"), "{error}");
        }

        #[test]
        fn a_saved_binary_heap_is_called_what_it_is() {
            for json in [
                "[3,1,2]",
                "[1,1,0]",
                "[1]",
                "[]",
                r#"["b","a"]"#,
                "[[2,0],[1,5]]",
            ] {
                let error = serde_json::from_str::<Subject<u8>>(json)
                    .unwrap_err()
                    .to_string();
                assert!(
                    error.contains("BinaryHeap") && !error.contains("version"),
                    "{error}"
                );
            }
        }

        #[test]
        fn an_order_that_is_not_default_can_be_given() {
            let origin = 300;
            let order = KeyOrder::new(|key: &u32| (key.abs_diff(origin), *key));
            let heap = Subject::from_vec_with_order(random_keys(500, 700), order);
            let bytes = postcard::to_allocvec(&heap).unwrap();
            let mut deserializer = postcard::Deserializer::from_bytes(&bytes);
            let loaded = Subject::deserialize_with_order(&mut deserializer, order).unwrap();
            assert_eq!(loaded.into_sorted_vec(), heap.into_sorted_vec());
        }

        #[test]
        fn a_huge_length_allocates_nothing_large() {
            let bytes = postcard::to_allocvec(&(1u32, usize::MAX)).unwrap();
            let usage = allocation_counter::measure(|| {
                assert!(postcard::from_bytes::<Subject<u64>>(&bytes).is_err())
            });
            assert!(usage.bytes_max <= 1 << 20);
        }
    };
}

for_every_heap!(stored_tests);

macro_rules! stored_handle_tests {
    () => {
        #[test]
        fn live_handles_stay_valid_and_stale_ones_stale() {
            let mut heap = Subject::new();
            let keys = random_keys(300, 100).into_iter();
            let handles: Vec<Handle> = keys.map(|key| heap.insert(key)).collect();
            for &handle in handles.iter().step_by(3).chain(&handles[250..]) {
                heap.remove(handle);
            }
            let unshrunk = round_trips(&(heap.clone(), handles.clone()));
            heap.shrink_to_fit();
            let shrunk = round_trips(&(heap.clone(), handles.clone()));
            for (mut loaded, loaded_handles) in unshrunk.into_iter().chain(shrunk) {
                loaded.extend(0..400);
                assert_eq!(loaded_handles, handles);
                assert!(handles.iter().all(|&handle| loaded.get(handle) == heap.get(handle)));
            }
        }

        #[test]
        fn it_and_a_list_heap_load_each_other() {
            fn reloaded<H: DeserializeOwned>(heap: &impl Serialize) -> H {
                postcard::from_bytes(&postcard::to_allocvec(heap).unwrap()).unwrap()
            }
            let mut heap = Subject::from(random_keys(500, 900));
            heap.retain(|key| key % 3 > 0);
            let list: ListHeap<u32> = reloaded(&heap);
            let back: Subject<u32> = reloaded(&list);
            for (handle, key) in heap.entries() {
                assert_eq!([list.get(handle), back.get(handle)], [Some(key); 2]);
            }
            let expected = heap.into_sorted_vec();
            assert_eq!(list.into_sorted_vec(), expected);
            assert_eq!(back.into_sorted_vec(), expected);
        }

        #[test]
        fn a_burst_leaves_no_trace_in_the_saved_form() {
            let mut heap = Subject::from(random_keys(20_000, 1 << 20));
            while heap.pop().is_some() {}
            heap.extend(0..10);
            assert!(serde_json::to_string(&heap).unwrap().len() < 1000);
        }

        #[test]
        fn bad_handles_are_errors() {
            for (items, vacant, first_generation, complaint) in [
                ("[[[0,1],7],[[0,1],8]]", "[]", 1, "duplicate handle"),
                ("[[[0,1],7]]", "[[0,2]]", 1, "duplicate handle"),
                ("[[[2000000000,1],7]]", "[]", 1, "slot 2000000000"),
                ("[[[0,0],7]]", "[]", 1, "nonzero"),
                ("[]", "[]", u32::MAX, "first_generation is 4294967295"),
                ("[]", "[]", 1 << 31, "first_generation is 2147483648"),
            ] {
                let json = format!(
                    r#"{{"version":1,"items":{items},"vacant":{vacant},"first_generation":{first_generation}}}"#
                );
                let error = serde_json::from_str::<Subject<u8>>(&json).unwrap_err();
                assert!(error.to_string().contains(complaint), "{error}");
            }
        }

        #[test]
        fn the_latest_first_generation_that_a_heap_saves_loads() {
            let json = r#"{"version":1,"items":[],"vacant":[[0,2147483647]],"first_generation":1}"#;
            let heap: Subject<u8> = serde_json::from_str(json).unwrap();
            let saved = serde_json::to_string(&heap).unwrap();
            assert!(saved.ends_with(r#""first_generation":2147483647}"#), "{saved}");
            assert!(serde_json::from_str::<Subject<u8>>(&saved).unwrap().is_empty());
        }
    };
}

mod handles {
    use super::*;

    for_every_heap!(stored_handle_tests with handles);
}

#[test]
fn a_heap_loads_with_no_more_lists_than_it_had() {
    let runs: RunsListHeap<u32> = (0..20_000).rev().collect();
    assert_eq!(runs.list_count(), 1);
    assert_eq!(round_trips(&runs).map(|loaded| loaded.list_count()), [1; 2]);

    // A FIFO heap is saved in order of arrival, which here is no order at all.
    let saved = serde_json::to_string(&FifoListHeap::from(random_keys(2000, 5000))).unwrap();
    let loaded: ListHeap<u32> = serde_json::from_str(&saved).unwrap();
    assert_eq!(loaded.list_count(), 1);
}

#[test]
fn arrival_order_comes_back() {
    let mut expected = random_keys(1000, 100);
    let array: FifoArrayListHeap<u32, ByTens> = expected.iter().copied().collect();
    let list: FifoListHeap<u32, ByTens> = expected.iter().copied().collect();
    expected.push(5);
    expected.sort_by_key(|key| key / 10);
    for (mut array, mut list) in round_trips(&(array, list)) {
        array.push(5);
        list.push(5);
        assert_eq!(array.into_sorted_vec(), expected);
        assert_eq!(list.into_sorted_vec(), expected);
    }
}

/// The fixtures list their items out of order, which loading must put right.
#[test]
fn version_1_opens() {
    let plain: [ArrayListHeap<u32>; 2] = [
        serde_json::from_slice(include_bytes!("fixtures/v1-plain.json")).unwrap(),
        postcard::from_bytes(include_bytes!("fixtures/v1-plain.postcard")).unwrap(),
    ];
    for heap in plain {
        assert_eq!(heap.into_sorted_vec(), [10, 20, 30]);
    }
    let addressable: [ListHeap<u32>; 2] = [
        serde_json::from_slice(include_bytes!("fixtures/v1-addressable.json")).unwrap(),
        postcard::from_bytes(include_bytes!("fixtures/v1-addressable.postcard")).unwrap(),
    ];
    let [live, stale]: [Handle; 2] = serde_json::from_str("[[3,2],[1,4]]").unwrap();
    for mut heap in addressable {
        heap.push(40);
        assert_eq!((heap.get(live), heap.get(stale)), (Some(&20), None));
        assert_eq!(heap.into_sorted_vec(), [10, 20, 30, 40]);
    }
}

/// What release 7931195 saved, by its own code, after the steps that `items` and `entries` repeat
/// on a vector. Add fixtures for a later release; never change these.
mod saved_by_7931195 {
    use listheap_core::{LazyListHeap, compat};

    use super::*;

    fn open<T: DeserializeOwned>(name: &str) -> [T; 2] {
        let read =
            |format| std::fs::read(format!("tests/fixtures/7931195/{name}.{format}")).unwrap();
        let bytes = read("postcard");
        let (binary, rest) = postcard::take_from_bytes(&bytes).unwrap();
        assert!(rest.is_empty(), "{name}");
        [serde_json::from_slice(&read("json")).unwrap(), binary]
    }

    /// 300 pushes and 20 pops, in the order of `rank`. An item that left is `None`.
    fn items(rank: fn(u32) -> u32) -> Vec<Option<u32>> {
        let mut items: Vec<_> = (0..300).map(|at| Some(at * 7919 % 1009)).collect();
        for _ in 0..20 {
            let waiting = items.iter_mut().filter(|item| item.is_some());
            *waiting.min_by_key(|item| item.map(rank)).unwrap() = None;
        }
        items
    }

    /// What each saved handle leads to: after `items`, some were removed and some changed, the heap
    /// was shrunk, and ten more were inserted.
    fn entries(rank: fn(u32) -> u32) -> Vec<Option<u32>> {
        let edit = |(at, item): (usize, Option<u32>)| match at {
            _ if at % 7 == 0 || at >= 280 => None,
            _ if at % 5 == 0 => item.map(|item| item + 2000),
            _ => item,
        };
        let edited = items(rank).into_iter().enumerate().map(edit);
        edited.chain((5000..5010).map(Some)).collect()
    }

    fn in_order(items: &[Option<u32>], rank: fn(u32) -> u32) -> Vec<u32> {
        let mut items: Vec<u32> = items.iter().copied().flatten().collect();
        items.sort_by_key(|&item| rank(item));
        items
    }

    const ITSELF: fn(u32) -> u32 = |item| item;
    const TENS: fn(u32) -> u32 = |item| item / 10;

    #[test]
    fn the_array_heaps_open() {
        for heap in open::<ArrayListHeap<u32>>("array") {
            assert_eq!(heap.into_sorted_vec(), in_order(&items(ITSELF), ITSELF));
        }
        for heap in open::<FifoArrayListHeap<u32, ByTens>>("fifo-array") {
            assert_eq!(heap.into_sorted_vec(), in_order(&items(TENS), TENS));
        }
    }

    #[test]
    fn the_drop_in_opens_and_so_does_stds_heap() {
        let expected = in_order(&items(|item| !item), ITSELF);
        for heap in open::<compat::BinaryHeap<u32>>("binary-heap") {
            assert_eq!(heap.peek(), expected.last());
            assert_eq!(heap.into_sorted_vec(), expected);
        }
        for heap in open::<std::collections::BinaryHeap<u32>>("binary-heap") {
            assert_eq!(heap.into_sorted_vec(), expected);
        }
    }

    macro_rules! opens_with_its_handles {
        ($($test:ident: $heap:ty, $name:literal, $rank:ident;)*) => {$(
            #[test]
            fn $test() {
                let entries = entries($rank);
                for (mut heap, handles) in open::<($heap, Vec<Handle>)>($name) {
                    // These fill the vacant slots, and must bring no stale handle to life.
                    let added = 9000..9100;
                    heap.extend(added.clone());
                    let found = handles.iter().map(|&handle| heap.get(handle).copied());
                    assert_eq!(found.collect::<Vec<_>>(), entries);
                    let mut expected = in_order(&entries, $rank);
                    expected.extend(added);
                    assert_eq!(heap.into_sorted_vec(), expected);
                }
            }
        )*};
    }

    opens_with_its_handles! {
        the_list_heap_opens: ListHeap<u32>, "list", ITSELF;
        the_runs_heap_opens: RunsListHeap<u32>, "runs", ITSELF;
        the_lazy_heap_opens: LazyListHeap<u32>, "lazy", ITSELF;
        the_fifo_heap_opens: FifoListHeap<u32, ByTens>, "fifo-list", TENS;
    }
}
