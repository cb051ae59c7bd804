//! Adding many items at once.

use alloc::vec::{self, Vec};
use core::mem;

use super::{Layout, Store};
use crate::Order;
use crate::array::incoming::New;
use crate::array::tuning::{SMALL_SORT, max_collected, max_line};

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
            self.store.push_expected(item, self.order);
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
        if size_of::<T>() > 0 {
            self.arrange(0, order);
        }
    }

    /// Fills a new store. Collecting lets std reuse the buffer that the items come from.
    pub(in crate::array) fn fill_from<I: Iterator<Item = T>>(
        &mut self,
        mut items: I,
        order: &impl Order<T>,
    ) {
        let is_vector = typeid::of::<I>() == typeid::of::<vec::IntoIter<T>>();
        let limit = if is_vector {
            usize::MAX
        } else {
            max_collected::<T>()
        };
        match items.size_hint() {
            (_, Some(most)) if most <= limit => return self.fill(items.collect(), order),
            (least, _) if least <= limit => {
                self.fill(items.by_ref().take(limit).collect(), order);
                if self.len() < limit {
                    return;
                }
            }
            _ => {}
        }
        items.for_each(|item| self.push(New(item), order));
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
            return items.for_each(|item| self.push_expected(item, order));
        }
        let mut stage = Stage {
            items: [const { None }; STAGED],
            len: 0,
            store: self,
            order,
        };
        items.for_each(|item| stage.add(item));
    }

    /// A store that has blocks fills those, rather than a large buffer beside them.
    fn max_loose(&self) -> usize {
        if self.backlog.is_some() {
            max_line::<T>()
        } else {
            max_collected::<T>()
        }
    }

    /// Turns to a layout in which `count` pushes take O(1) time each.
    #[inline(never)]
    fn expect(&mut self, count: usize) {
        if let Some(backlog) = self.backlog.as_mut().filter(|_| self.behind > 0) {
            backlog.flatten();
        } else if count <= self.max_loose() {
            if self.front.room_after() < count {
                (self.front).resize(self.front.capacity().max(self.len() + count));
            }
            self.set_layout(Layout::Loose, 0);
        }
    }

    #[inline(always)]
    fn push_expected(&mut self, item: T, order: &impl Order<T>) {
        match self.layout == Layout::Loose && self.front.room_after() > 0 {
            true => self.push_loose(New(item), order),
            false => self.push(New(item), order),
        }
    }
}
