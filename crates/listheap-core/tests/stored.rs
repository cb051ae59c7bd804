//! Saving and loading. Each format version keeps its fixtures for good.
#![cfg(feature = "serde")]

mod support;

use listheap_core::{ArrayListHeap, FifoArrayListHeap, FifoListHeap, Handle, ListHeap, Order};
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

#[test]
fn live_handles_stay_valid_and_stale_ones_stale() {
    let mut heap = ListHeap::new();
    let handles: Vec<Handle> = random_keys(300, 100)
        .into_iter()
        .map(|key| heap.insert(key))
        .collect();
    for &handle in handles.iter().step_by(3).chain(&handles[250..]) {
        heap.remove(handle);
    }
    heap.shrink_to_fit();
    for (mut loaded, loaded_handles) in round_trips(&(heap.clone(), handles.clone())) {
        loaded.extend(0..400);
        assert_eq!(loaded_handles, handles);
        assert!(
            handles
                .iter()
                .all(|&handle| loaded.get(handle) == heap.get(handle))
        );
    }
}

#[test]
fn arrival_order_comes_back() {
    #[derive(Clone, Default)]
    struct ByTens;
    impl Order<u32> for ByTens {
        fn less(&self, a: &u32, b: &u32) -> bool {
            a / 10 < b / 10
        }
    }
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

#[test]
fn bad_handles_are_errors() {
    for (items, vacant, complaint) in [
        ("[[[0,1],7],[[0,1],8]]", "[]", "duplicate handle"),
        ("[[[0,1],7]]", "[[0,2]]", "duplicate handle"),
        ("[[[2000000000,1],7]]", "[]", "slot 2000000000"),
        ("[[[0,0],7]]", "[]", "nonzero"),
    ] {
        let json =
            format!(r#"{{"version":1,"items":{items},"vacant":{vacant},"first_generation":1}}"#);
        let error = serde_json::from_str::<ListHeap<u8>>(&json).unwrap_err();
        assert!(error.to_string().contains(complaint), "{error}");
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
