//! The paper's structure: sorted, doubly linked lists in a heap-ordered array.
//!
//! Each operation first compares, to learn where things go, and only then moves them. A comparator
//! that panics therefore finds nothing half done.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::marker::PhantomData;

use super::arena::{Arena, END};
use super::policy::{Place, Policy};
use crate::Order;

#[derive(Clone)]
#[expect(
    missing_debug_implementations,
    reason = "public only to the sealed `Policy` trait"
)]
pub struct Lists<T, P> {
    pub(crate) arena: Arena<T>,
    /// Each list's first node, in heap order. That node's `prev` holds its position here.
    pub(super) heads: Vec<u32>,
    /// Each list's last node, greatest first. That node's `next` holds its position here.
    ///
    /// Removals may leave it a little out of order, which costs at worst a poorer fit: the i-th
    /// tail still never exceeds the i-th pile of patience sorting, and that is what bounds k.
    pub(super) tails: Vec<u32>,
    policy: PhantomData<P>,
}

/// Returns the array position in a link that ends a list, or `None` for a link to a node.
#[inline]
pub(super) fn end_position(link: u32) -> Option<usize> {
    (link & END != 0).then_some((link & !END) as usize)
}

impl<T, P> Lists<T, P> {
    pub(super) const fn new(arena: Arena<T>) -> Self {
        Self {
            arena,
            heads: Vec::new(),
            tails: Vec::new(),
            policy: PhantomData,
        }
    }

    #[inline]
    pub(super) fn head(&self, position: usize) -> &T {
        self.arena.item(self.heads[position])
    }

    #[inline]
    pub(super) fn tail(&self, position: usize) -> &T {
        self.arena.item(self.tails[position])
    }

    #[inline]
    fn set_head(&mut self, position: usize, node: u32) {
        self.heads[position] = node;
        self.arena[node].prev = END | position as u32;
    }

    #[inline]
    fn set_tail(&mut self, position: usize, node: u32) {
        self.tails[position] = node;
        self.arena[node].next = END | position as u32;
    }

    #[inline]
    pub(super) fn join(&mut self, first: u32, second: u32) {
        self.arena[first].next = second;
        self.arena[second].prev = first;
    }

    pub(super) fn push_head(&mut self, node: u32) {
        self.arena[node].prev = END | self.heads.len() as u32;
        self.heads.push(node);
    }

    pub(super) fn push_tail(&mut self, node: u32) {
        self.arena[node].next = END | self.tails.len() as u32;
        self.tails.push(node);
    }

    /// Links `node` in at `place`, without comparing.
    #[inline(always)]
    pub(super) fn link(&mut self, node: u32, place: Place) {
        match place {
            Place::Front(position) => {
                self.join(node, self.heads[position]);
                self.set_head(position, node);
            }
            Place::Back(position) => {
                self.join(self.tails[position], node);
                self.set_tail(position, node);
            }
            Place::NewList => {
                self.push_head(node);
                self.push_tail(node);
            }
        }
    }

    /// Unlinks a node that is not a head, without comparing.
    #[inline]
    fn unlink_follower(&mut self, node: u32) {
        let (prev, next) = (self.arena[node].prev, self.arena[node].next);
        match end_position(next) {
            Some(position) => self.set_tail(position, prev),
            None => self.join(prev, next),
        }
    }
}

impl<T, P: Policy> Lists<T, P> {
    #[inline]
    pub(super) fn parent(position: usize) -> usize {
        (position - 1) / P::ARITY
    }

    /// The comparisons of *heapify up*: where a list that starts with `item` belongs.
    #[inline]
    pub(super) fn heapify_up(&self, mut position: usize, item: &T, order: &impl Order<T>) -> usize {
        while position > 0 && order.less(item, self.head(Self::parent(position))) {
            position = Self::parent(position);
        }
        position
    }

    /// The comparisons of *heapify down*, among the first `count` lists.
    #[inline]
    fn heapify_down(
        &self,
        mut position: usize,
        item: &T,
        count: usize,
        order: &impl Order<T>,
    ) -> usize {
        loop {
            let first = position * P::ARITY + 1;
            if first >= count {
                return position;
            }
            let mut least = (first, self.head(first));
            for child in first + 1..count.min(first + P::ARITY) {
                let head = self.head(child);
                least = select_unpredictable(order.less(head, least.1), (child, head), least);
            }
            if !order.less(least.1, item) {
                return position;
            }
            position = least.0;
        }
    }

    /// The moves of either heapify: the list at `from` now starts with `node`, and goes to `to`.
    #[inline]
    pub(super) fn move_list(&mut self, mut node: u32, mut from: usize, mut to: usize) {
        while from > to {
            self.set_head(from, self.heads[Self::parent(from)]);
            from = Self::parent(from);
        }
        while to > from {
            let displaced = self.heads[to];
            self.set_head(to, node);
            (node, to) = (displaced, Self::parent(to));
        }
        self.set_head(to, node);
    }

    /// The paper's *delete*, and at the root its *delete min*. Never compares `node`'s own item.
    #[inline(always)]
    pub(super) fn unlink(&mut self, node: u32, order: &impl Order<T>) {
        let Some(position) = end_position(self.arena[node].prev) else {
            return self.unlink_follower(node);
        };
        let next = self.arena[node].next;
        if let Some(tail_position) = end_position(next) {
            return self.delete_list(position, tail_position, order);
        }
        self.arena.prefetch(self.arena[next].next);
        let to = self.heapify_down(position, self.arena.item(next), self.heads.len(), order);
        self.move_list(next, position, to);
    }

    /// Replaces a list with the last one, in both arrays.
    #[inline(never)]
    fn delete_list(&mut self, position: usize, tail_position: usize, order: &impl Order<T>) {
        let last = self.heads.len() - 1;
        if position < last {
            let item = self.head(last);
            let mut to = self.heapify_up(position, item, order);
            if to == position {
                to = self.heapify_down(position, item, last, order);
            }
            self.move_list(self.heads[last], position, to);
        }
        if tail_position < last {
            self.set_tail(tail_position, self.tails[last]);
        }
        self.heads.pop();
        self.tails.pop();
    }

    /// The paper's *decrease key*. Returns the old item.
    #[inline]
    pub(super) fn decrease_key(&mut self, node: u32, item: T, order: &impl Order<T>) -> T {
        let prev = self.arena[node].prev;
        if let Some(position) = end_position(prev) {
            let to = self.heapify_up(position, &item, order);
            self.move_list(node, position, to);
        } else if order.less(&item, self.arena.item(prev)) {
            let place = P::place(self, &item, order);
            self.unlink_follower(node);
            self.link(node, place);
        }
        core::mem::replace(self.arena.item_mut(node), item)
    }

    /// Inserts a node that holds its item already. If a comparison panics, it becomes a new list.
    #[inline]
    pub(super) fn insert_node(&mut self, node: u32, order: &impl Order<T>) {
        struct LinkOnDrop<'a, T, P>(&'a mut Lists<T, P>, u32, Place);
        impl<T, P> Drop for LinkOnDrop<'_, T, P> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.link(self.1, self.2);
            }
        }
        let mut pending = LinkOnDrop(self, node, Place::NewList);
        pending.2 = P::place(pending.0, pending.0.arena.item(node), order);
    }
}
