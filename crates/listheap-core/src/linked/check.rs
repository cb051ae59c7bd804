//! The linked heap's invariants, and the tests that must reach inside it.

use alloc::vec;
use core::num::NonZeroU32;

use super::arena::{Arena, Node};
use super::key::End;
use super::lists::Lists;
use super::node::END;
use super::tuning::Tuning;
use super::{GenericListHeap, Handle, InsertionPolicy};
use crate::{ListHeap, MinOrder, Order};

impl<T, N, S: Tuning> Lists<T, N, S> {
    /// Returns the number of linked nodes.
    pub(crate) fn assert_invariants(&self, order: &impl Order<T>) -> usize {
        let (arena, heads) = (&self.arena, &self.heads);
        let less = |a, b| order.less(arena.item(a), arena.item(b));
        assert_eq!(heads.len(), self.tails.len());
        for &End { rank, slot } in heads.iter().chain(&self.tails) {
            assert_eq!(
                rank,
                self.key(slot, order).rank.unwrap_or(0),
                "an end's rank"
            );
        }
        let mut linked = heads.len();
        for (position, list) in self.slots().enumerate() {
            let mut last = heads[position].slot;
            assert_eq!(arena[last].prev, END | position as u32);
            assert!(
                position == 0 || !less(last, heads[Self::parent(position)].slot),
                "heap order"
            );
            for slot in list.skip(1) {
                assert_eq!(arena[slot].prev, last);
                assert!(!less(slot, last), "list order");
                (last, linked) = (slot, linked + 1);
            }
            assert_eq!(self.tails[(arena[last].next & !END) as usize].slot, last);
        }
        assert_eq!(arena.vacancies().count() + arena.len(), arena.nodes().len());
        linked
    }
}

impl<T, O: Order<T>, P: InsertionPolicy> GenericListHeap<T, O, P> {
    pub(crate) fn assert_invariants(&self) {
        assert_eq!(self.lists.assert_invariants(&self.order), self.len());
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
        let mut heap = ListHeap::from_live_slots(arena, vec![], MinOrder);
        assert_eq!(heap.insert(1), last_use);
        release(&mut heap);
        heap.shrink_to_fit();
        assert_eq!(heap.capacity(), 0);
        assert_eq!(heap.insert(2).slot, 1);
        assert_eq!((heap.get(first_use), heap.get(last_use)), (None, None));
    }
}

#[test]
fn an_item_that_still_fits_stays_on_its_list() {
    let comparisons = core::cell::Cell::new(0);
    let mut heap = ListHeap::with_order(crate::FnOrder::new(|a: &u32, b: &u32| {
        comparisons.set(comparisons.get() + 1);
        a.cmp(b)
    }));
    let handles = alloc::vec::Vec::from_iter((0..1000).map(|at| heap.insert(10 * at)));
    comparisons.set(0);
    for at in 0..5000 {
        heap.update_with(handles[at * 7919 % 1000], |item| *item += 1);
    }
    assert!(comparisons.get() <= 2 * 5000, "{}", comparisons.get());
    assert_eq!(heap.list_count(), 1);
    heap.assert_invariants();
}
