//! The paper's structure: sorted, doubly linked lists in a heap-ordered array.
//!
//! A list's first node is its *head*, and its last node its *tail*. The head of the root list is the *top*, and
//! holds a least item.
//!
//! Each operation first compares items, to learn where things go, and only then moves them. So if the order
//! panics, nothing is left half done.

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::arena::Arena;
use super::churn::Churn;
use super::key::{End, Key};
use super::node::{END, end_position};
use super::tuning::Tuning;
use crate::Order;

/// Lists of items `T`, in slots that each have a note `N`, with the [`Tuning`] `S`.
#[derive(Clone)]
pub(crate) struct Lists<T, N, S> {
    pub(crate) arena: Arena<T, N>,
    /// Each list's first node, in heap order. That node's `prev` holds its position here.
    pub(super) heads: Vec<End>,
    /// Each list's last node, greatest first. That node's `next` holds its position here.
    ///
    /// Removals may leave it a little out of order, so that an item joins a list that fits it less well.
    /// The bound on the number of lists still holds: it needs only that the i-th tail never exceeds the top of
    /// the i-th pile in patience sorting.
    pub(super) tails: Vec<End>,
    pub(super) churn: Churn,
    tuning: PhantomData<S>,
}

/// Where a node can be linked in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    /// Before the head at this position of the heap array.
    Front(usize),
    /// After the tail at this position of the order of tails.
    Back(usize),
    /// Alone on a new list, at this position of the heap array: the next free one, or an ancestor of it.
    NewList(usize),
}

/// The methods that only move nodes. They never call the order.
impl<T, N, S: Tuning> Lists<T, N, S> {
    pub(crate) const fn new(arena: Arena<T, N>) -> Self {
        Self {
            arena,
            heads: Vec::new(),
            tails: Vec::new(),
            churn: Churn::NONE,
            tuning: PhantomData,
        }
    }

    /// Returns the head of the root list, which holds a least item.
    #[inline]
    pub(crate) fn top(&self) -> Option<End> {
        self.heads.first().copied()
    }

    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.heads.len()
    }

    /// Yields the slots of each list.
    pub(crate) fn slots(
        &self,
    ) -> impl ExactSizeIterator<Item = impl FusedIterator<Item = u32> + Clone> + Clone {
        let next = |&slot: &u32| Some(self.arena[slot].next).filter(|link| link & END == 0);
        (self.heads.iter()).map(move |head| core::iter::successors(Some(head.slot), next))
    }

    /// Yields the items of each list.
    pub(crate) fn items(
        &self,
    ) -> impl ExactSizeIterator<Item = impl FusedIterator<Item = &T> + Clone> + Clone {
        self.slots()
            .map(|list| list.map(|slot| self.arena.item(slot)))
    }

    /// Forgets every list. The nodes keep their items.
    pub(crate) fn dissolve(&mut self) {
        self.heads.clear();
        self.tails.clear();
        self.churn.reset();
    }

    /// Hands every item to `sink`. If that panics, the rest are dropped.
    pub(crate) fn release_all(&mut self, sink: impl FnMut(T)) {
        self.dissolve();
        self.arena.release_all(sink);
    }

    pub(crate) fn shrink_to(&mut self, min_capacity: usize)
    where
        N: Default + PartialEq,
    {
        self.arena.shrink_to(min_capacity);
        self.heads.shrink_to_fit();
        self.tails.shrink_to_fit();
    }

    #[inline]
    fn set_tail(&mut self, position: usize, node: End) {
        self.tails[position] = node;
        self.arena[node.slot].next = END | position as u32;
    }

    #[inline]
    pub(super) fn join(&mut self, first: u32, second: u32) {
        self.arena[first].next = second;
        self.arena[second].prev = first;
    }

    pub(super) fn push_head(&mut self, node: End) {
        self.arena[node.slot].prev = END | self.heads.len() as u32;
        self.heads.push(node);
    }

    pub(super) fn push_tail(&mut self, node: End) {
        self.arena[node.slot].next = END | self.tails.len() as u32;
        self.tails.push(node);
    }

    #[inline(always)]
    pub(crate) fn link(&mut self, node: End, place: Place) {
        match place {
            Place::Front(position) => {
                self.join(node.slot, self.heads[position].slot);
                self.set_head(position, node);
            }
            Place::Back(position) => {
                self.join(self.tails[position].slot, node.slot);
                self.set_tail(position, node);
            }
            Place::NewList(position) => {
                self.heads.push(node);
                self.push_tail(node);
                self.move_list(node, self.count() - 1, position);
            }
        }
    }

    /// Links `nodes`, if there are any, as the last list.
    #[inline]
    pub(crate) fn push_list(&mut self, nodes: &[End]) {
        if let Some((&head, &tail)) = nodes.first().zip(nodes.last()) {
            self.push_head(head);
            self.push_tail(tail);
            nodes
                .windows(2)
                .for_each(|pair| self.join(pair[0].slot, pair[1].slot));
        }
    }

    /// Links a node that no other precedes.
    pub(crate) fn link_on_top(&mut self, node: End) {
        match self.top() {
            Some(_) => self.link(node, Place::Front(0)),
            None => self.link(node, Place::NewList(0)),
        }
    }
}

/// The paper's operations. Those that insert take the way to find a place as an argument.
impl<T, N, S: Tuning> Lists<T, N, S> {
    #[inline]
    pub(crate) fn key(&self, slot: u32, order: &impl Order<T>) -> Key<'_, T> {
        Key::new(self.arena.item(slot), order)
    }

    /// Returns how many of `nodes`, which have ranks, are in order from the first on.
    #[inline]
    pub(crate) fn sorted_prefix(&self, nodes: &[End], order: &impl Order<T>) -> usize {
        let descends = |pair: &[End]| pair[1].precedes(pair[0], true, &self.arena, order);
        nodes
            .windows(2)
            .position(descends)
            .map_or(nodes.len(), |last| last + 1)
    }

    /// The paper's *delete*, and at the root its *delete min*. Never looks at the item in `slot`.
    #[inline(always)]
    pub(crate) fn unlink(&mut self, slot: u32, order: &impl Order<T>) {
        let Some(position) = end_position(self.arena[slot].prev) else {
            return self.unlink_follower(slot, order);
        };
        let next = self.arena[slot].next;
        if let Some(tail_position) = end_position(next) {
            if self.count() == 1 {
                self.heads.clear();
                return self.tails.clear();
            }
            return self.delete_list(position, tail_position, order);
        }
        self.arena.prefetch(self.arena[next].next);
        let key = self.key(next, order);
        let to = self.heapify_down(position, &key, self.heads.len(), order);
        self.move_list(key.at(next), position, to);
    }

    /// Unlinks a node that is not a head, without comparing.
    #[inline]
    fn unlink_follower(&mut self, slot: u32, order: &impl Order<T>) {
        let (prev, next) = (self.arena[slot].prev, self.arena[slot].next);
        match end_position(next) {
            Some(position) => self.set_tail(position, self.key(prev, order).at(prev)),
            None => self.join(prev, next),
        }
    }

    /// Replaces a list with the last one, in both arrays.
    #[inline(never)]
    fn delete_list(&mut self, position: usize, tail_position: usize, order: &impl Order<T>) {
        let last = self.heads.len() - 1;
        if position < last {
            let moved = self.heads[last].slot;
            let key = self.key(moved, order);
            let mut to = self.heapify_up(position, &key, order);
            if to == position {
                to = self.heapify_down(position, &key, last, order);
            }
            self.move_list(key.at(moved), position, to);
        }
        if tail_position < last {
            self.set_tail(tail_position, self.tails[last]);
        }
        self.heads.pop();
        self.tails.pop();
    }

    /// The paper's *decrease key*. Returns the old item.
    #[inline]
    pub(crate) fn decrease_key<O: Order<T>>(
        &mut self,
        slot: u32,
        item: T,
        order: &O,
        place: impl FnOnce(&Self, &Key<T>, &O) -> Place,
    ) -> T {
        let (key, prev) = (Key::new(&item, order), self.arena[slot].prev);
        if let Some(position) = end_position(prev) {
            let to = self.heapify_up(position, &key, order);
            self.move_list(key.at(slot), position, to);
        } else if order.less(&item, self.arena.item(prev)) {
            let place = place(self, &key, order);
            self.unlink_follower(slot, order);
            self.link(key.at(slot), place);
        }
        if let Some(position) = end_position(self.arena[slot].next) {
            self.tails[position] = key.at(slot);
        }
        core::mem::replace(self.arena.item_mut(slot), item)
    }

    /// Inserts a node that holds its item already. If the order panics, it becomes a new list.
    #[inline]
    pub(crate) fn insert_node<O: Order<T>>(
        &mut self,
        slot: u32,
        order: &O,
        place: impl FnOnce(&Self, &Key<T>, &O) -> Place,
    ) {
        struct LinkOnDrop<'a, T, N, S: Tuning>(&'a mut Lists<T, N, S>, End, Place);
        impl<T, N, S: Tuning> Drop for LinkOnDrop<'_, T, N, S> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.link(self.1, self.2);
            }
        }
        let last = Place::NewList(self.count());
        let mut pending = LinkOnDrop(self, End::new(None, slot), last);
        let key = pending.0.key(slot, order);
        pending.1 = key.at(slot);
        pending.2 = place(pending.0, &key, order);
    }

    /// In a debug build, compares a new item with the top. An order checks its ranks only when it compares,
    /// and with ranks the heap would otherwise hardly ever ask it to.
    #[inline]
    pub(crate) fn check_rank(&self, key: &Key<T>, order: &impl Order<T>) {
        if cfg!(debug_assertions)
            && let Some((rank, top)) = key.rank.zip(self.top())
        {
            match self.arena.item(top.slot) {
                other if rank < top.rank => order.less(other, key.item),
                other => order.less(key.item, other),
            };
        }
    }
}
