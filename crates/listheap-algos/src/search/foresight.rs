//! A heap that can be asked to work out its next items.
//!
//! An `ArrayListHeap` knows them only up to the end of its batch, and a small one not at all. A search
//! that prefetches for each node some pops ahead needs them at every pop.

use std::collections::VecDeque;

use listheap_core::{ArrayListHeap, Heap, Order};

/// Pushes that keep undercutting the foreseen items send the farthest back past this many.
const MAX_FORESEEN: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Foresight<T, O> {
    /// Sorted, and exceeding nothing in `rest`.
    next: VecDeque<T>,
    rest: ArrayListHeap<T, O>,
}

impl<T: Copy, O: Order<T>> Foresight<T, O> {
    pub(super) fn new(order: O) -> Self {
        Self {
            next: VecDeque::new(),
            rest: ArrayListHeap::with_order(order),
        }
    }

    pub(super) fn list_count(&self) -> usize {
        self.rest.list_count()
    }

    /// Has `look_ahead` know the next `count` items.
    #[inline(always)]
    pub(super) fn foresee(&mut self, count: usize) {
        while self.next.len() < count
            && let Some(item) = self.rest.pop()
        {
            self.next.push_back(item);
        }
    }

    #[inline(never)]
    fn push_foreseen(&mut self, item: T) {
        let mut at = self.next.len();
        self.next.push_back(item);
        while at > 0 && self.rest.order().less(&item, &self.next[at - 1]) {
            self.next[at] = self.next[at - 1];
            at -= 1;
        }
        self.next[at] = item;
        if self.next.len() > MAX_FORESEEN
            && let Some(farthest) = self.next.pop_back()
        {
            self.rest.push(farthest);
        }
    }
}

impl<T: Copy, O: Order<T>> Heap for Foresight<T, O> {
    type Item = T;

    #[inline(always)]
    fn push(&mut self, item: T) {
        match self.next.back() {
            Some(last) if self.rest.order().less(&item, last) => self.push_foreseen(item),
            _ => self.rest.push(item),
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<T> {
        self.next.pop_front().or_else(|| self.rest.pop())
    }

    #[inline(always)]
    fn peek(&self) -> Option<&T> {
        self.next.front().or_else(|| self.rest.peek())
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.next.len() + self.rest.len()
    }

    fn clear(&mut self) {
        self.next.clear();
        self.rest.clear();
    }

    #[inline(always)]
    fn look_ahead(&self, pops: usize) -> Option<&T> {
        (self.next.get(pops)).or_else(|| self.rest.look_ahead(pops - self.next.len()))
    }
}

#[cfg(test)]
mod tests {
    use listheap_core::MinOrder;

    use super::*;

    #[test]
    fn pushes_that_undercut_the_foreseen_items_keep_their_order() {
        let mut heap = Foresight::new(MinOrder);
        (0..100).for_each(|key| heap.push(key * 37 % 100 + 100));
        heap.foresee(10);
        assert_eq!(heap.look_ahead(9), Some(&109));
        (0..100).for_each(|key| heap.push(key * 37 % 100));
        assert_eq!((heap.next.len(), heap.len()), (MAX_FORESEEN, 200));
        assert!(std::iter::from_fn(|| heap.pop()).eq(0..200));
    }
}
