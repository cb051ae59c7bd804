//! Adding many items at once.

use alloc::vec::Vec;
use core::mem;

use super::{Layout, Store};
use crate::Order;
use crate::array::incoming::New;
use crate::array::policy::sizes::SMALL_SORT;

/// The items that `extend` makes before it pushes any, and the largest that it has the stack for.
const STAGED: usize = 8;
const MAX_STAGED_BYTES: usize = 256;

/// Items on their way from an iterator. Apart from the pushes, its loop is short enough to be inlined
/// and to overlap its cache misses. They are pushed on drop, so also if the iterator panics.
struct Stage<'a, T, O: Order<T>> {
    items: [Option<T>; STAGED],
    len: usize,
    store: &'a mut Store<T>,
    order: &'a O,
}

impl<T, O: Order<T>> Stage<'_, T, O> {
    #[inline(always)]
    fn add(&mut self, item: T) {
        self.items[self.len % STAGED] = Some(item);
        self.len += 1;
        if self.len == STAGED {
            self.flush();
        }
    }

    #[inline(never)]
    fn flush(&mut self) {
        for item in self.items[..mem::take(&mut self.len)]
            .iter_mut()
            .filter_map(Option::take)
        {
            self.store.push(New(item), self.order);
        }
    }
}

impl<T, O: Order<T>> Drop for Stage<'_, T, O> {
    #[inline]
    fn drop(&mut self) {
        self.flush();
    }
}

impl<T> Store<T> {
    /// Makes `items` the buffer of a new store.
    pub(in crate::array) fn fill(&mut self, items: Vec<T>, order: &impl Order<T>) {
        self.front = items.into();
        if size_of::<T>() > 0 && !self.try_become_sorted(0, order) {
            self.become_binary(0, order);
        }
    }

    /// Takes O(1) time for each item, if they are at least as many as the store holds.
    pub(in crate::array) fn push_all(
        &mut self,
        items: impl Iterator<Item = T>,
        order: &impl Order<T>,
    ) {
        let count = items.size_hint().0;
        if count >= self.len().max(SMALL_SORT) && size_of::<T>() > 0 {
            self.expect(count);
        }
        // One loop only, or the iterator's own code would not be inlined.
        if const { size_of::<T>() > MAX_STAGED_BYTES } {
            return items.for_each(|item| self.push(New(item), order));
        }
        let mut stage = Stage {
            items: [const { None }; STAGED],
            len: 0,
            store: self,
            order,
        };
        items.for_each(|item| stage.add(item));
    }

    /// Turns to a layout in which `count` pushes take O(1) time each.
    #[inline(never)]
    fn expect(&mut self, count: usize) {
        if self.backlog_len == 0 {
            self.grow_front(self.front.len().saturating_add(count));
            self.layout = Layout::unsorted::<T>(self.front.len(), count);
        }
    }
}
