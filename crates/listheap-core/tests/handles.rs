//! Handles: staleness, refusals and meld.

mod support;

use listheap_core::{
    FifoArrayListHeap, FifoListHeap, KeyOrder, ListHeap, ReserveError, UpdateError,
};
use support::{for_every_heap, random_keys};

macro_rules! handle_tests {
    () => {
        #[test]
        fn a_stale_handle_never_reaches_another_item() {
            let ways_out: [fn(&mut Subject<u32>); 6] = [
                |heap| assert!(heap.pop().is_some()),
                |heap| assert!(heap.remove(heap.peek_handle().unwrap()).is_some()),
                |heap| heap.clear(),
                |heap| heap.retain(|_| false),
                |heap| drop(heap.drain()),
                |heap| Subject::new().append(heap),
            ];
            let mut heap = Subject::new();
            let mut stale = Vec::new();
            for (round, way_out) in ways_out.iter().cycle().take(18).enumerate() {
                let handle = heap.insert(5);
                for &old in &stale {
                    assert_eq!(heap.get(old), None);
                    assert_eq!(heap.remove(old), None);
                    assert_eq!(heap.update(old, 1), Err(UpdateError::StaleHandle(1)));
                    assert_eq!(heap.decrease_key(old, 1), Err(UpdateError::StaleHandle(1)));
                    assert_eq!(heap.update_with(old, |item| *item = 1), None);
                }
                assert_eq!(heap.get(handle), Some(&5));
                way_out(&mut heap);
                stale.push(handle);
                if round >= 6 {
                    heap.shrink_to_fit();
                }
            }
        }

        #[test]
        fn a_refused_change_gives_the_item_back() {
            let mut heap = Subject::new();
            let handle = heap.insert(String::from("m"));
            let refused = heap.decrease_key(handle, "z".into()).unwrap_err();
            assert!(matches!(refused, UpdateError::KeyIncreased(_)));
            assert_eq!(refused.into_inner(), "z");
            assert_eq!(heap.decrease_key(handle, "m".into()).unwrap(), "m");
        }

        #[test]
        fn a_foreign_handle_does_no_harm() {
            let mut other = Subject::new();
            let foreign: Vec<_> = (0..100).map(|key| other.insert(key)).collect();
            let mut heap = Subject::from(random_keys(20, 50));
            let removed = foreign
                .iter()
                .filter_map(|&handle| heap.remove(handle))
                .count();
            assert_eq!(heap.into_iter_sorted().count(), 20 - removed);
        }

        #[test]
        fn meld_keeps_our_handles_and_translates_theirs() {
            let fill = |range| {
                let mut heap = Subject::new();
                let keys = random_keys(500, range).into_iter();
                let entries: Vec<_> = keys.map(|key| (heap.insert(key), key)).collect();
                (heap, entries)
            };
            let ((mut heap, mut entries), (mut other, theirs)) = (fill(1000), fill(2000));
            other.remove(theirs[0].0);
            let map = heap.meld(other);
            assert_eq!(map.get(theirs[0].0), None);
            entries.extend(
                theirs[1..]
                    .iter()
                    .map(|&(old, key)| (map.get(old).unwrap(), key)),
            );
            assert!(
                entries
                    .iter()
                    .all(|(handle, key)| heap.get(*handle) == Some(key))
            );
            assert_eq!(heap.len(), 999);
            assert!(heap.into_iter_sorted().is_sorted());
        }

        #[test]
        fn the_limit_on_items_is_a_typed_refusal() {
            let error = Subject::from([()])
                .try_reserve(i32::MAX as usize)
                .unwrap_err();
            assert!(matches!(
                error,
                ReserveError::TooManyItems {
                    limit: 2_147_483_647,
                    ..
                }
            ));
            assert!(error.to_string().contains("at most 2147483647"));
        }
    };
}

for_every_heap!(handle_tests with handles);

#[test]
fn meld_keeps_lists_whole() {
    let [mut heap, other] = [1000, 2000].map(|range| ListHeap::from(random_keys(500, range)));
    let lists_of = |heap: &ListHeap<u32>| {
        heap.lists()
            .map(|list| list.copied().collect())
            .collect::<Vec<Vec<u32>>>()
    };
    let mut expected = [lists_of(&heap), lists_of(&other)].concat();

    heap.meld(other);
    let mut melded = lists_of(&heap);
    expected.sort();
    melded.sort();
    assert_eq!(melded, expected);
}

#[test]
fn melded_items_keep_their_turns_behind_ours() {
    let order = KeyOrder::new(|item: &(u32, char)| item.0);
    let (ours, theirs) = (vec![(5, 'b'), (5, 'c')], vec![(5, 'd'), (1, 'a'), (5, 'e')]);
    let mut list = FifoListHeap::from_vec_with_order(ours.clone(), order);
    list.meld(FifoListHeap::from_vec_with_order(theirs.clone(), order));
    let mut array = FifoArrayListHeap::from_vec_with_order(ours, order);
    array.meld(FifoArrayListHeap::from_vec_with_order(theirs, order));
    for items in [list.into_sorted_vec(), array.into_sorted_vec()] {
        assert_eq!(String::from_iter(items.iter().map(|item| item.1)), "abcde");
    }
}

#[test]
fn a_changed_item_keeps_its_turn_among_equals() {
    let mut heap = FifoListHeap::with_order(KeyOrder::new(|item: &(u32, char)| item.0));
    let first = heap.insert((9, 'a'));
    heap.extend([(5, 'b'), (5, 'c')]);
    heap.decrease_key(first, (5, 'a')).unwrap();
    assert_eq!(heap.push_pop((5, 'd')), (5, 'a'));
    assert_eq!(heap.into_sorted_vec(), [(5, 'b'), (5, 'c'), (5, 'd')]);
}
