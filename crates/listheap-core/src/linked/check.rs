//! The linked heap's invariants, and the tests that must reach inside it.

use alloc::vec;
use core::num::NonZeroU32;

use super::arena::{Arena, END, Node};
use super::iter::list_slots;
use super::lists::Lists;
use super::{GenericListHeap, Handle, InsertionPolicy};
use crate::{ListHeap, MinOrder, Order};

impl<T, O: Order<T>, P: InsertionPolicy> GenericListHeap<T, O, P> {
    pub(crate) fn assert_invariants(&self) {
        let Lists {
            arena,
            heads,
            tails,
            ..
        } = &self.lists;
        assert_eq!(heads.len(), tails.len());
        let mut linked = 0;
        for (position, &head) in heads.iter().enumerate() {
            assert_eq!(arena[head].prev, END | position as u32);
            if position > 0 {
                let parent = self.lists.head(Lists::<T, P>::parent(position));
                assert!(!self.order.less(arena.item(head), parent), "heap order");
            }
            let mut last = head;
            for slot in list_slots(arena, head).skip(1) {
                assert_eq!(arena[slot].prev, last);
                assert!(
                    !self.order.less(arena.item(slot), arena.item(last)),
                    "list order"
                );
                (last, linked) = (slot, linked + 1);
            }
            assert_eq!(tails[(arena[last].next & !END) as usize], last);
        }
        assert_eq!(linked + heads.len(), self.len());
        assert_eq!(arena.vacancies().count() + self.len(), arena.nodes().len());
    }
}

#[test]
fn a_slot_is_retired_before_its_generation_wraps() {
    let last_use = Handle {
        slot: 0,
        generation: NonZeroU32::MAX,
    };
    let first_use = Handle {
        slot: 0,
        generation: NonZeroU32::MIN,
    };
    for release in [ListHeap::clear, |heap: &mut ListHeap<u8>| {
        assert!(heap.pop().is_some())
    }] {
        let arena = Arena::from_nodes(vec![Node::vacant(u32::MAX)], NonZeroU32::MIN);
        let mut heap = ListHeap::from_live_slots(arena, &[], MinOrder);
        assert_eq!(heap.insert(1), last_use);
        release(&mut heap);
        heap.shrink_to_fit();
        assert_eq!(heap.capacity(), 0);
        assert_eq!(heap.insert(2).slot, 1);
        assert_eq!((heap.get(first_use), heap.get(last_use)), (None, None));
    }
}
