//! Operations on all of a store's items or storage at once.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::{iter, mem};

use super::pop::TakenTop;
use super::{FIRST_CREDIT, Layout, Store};
use crate::Order;
use crate::array::backlog::Backlog;
use crate::array::binary::TakenLast;
use crate::array::tuning::{block_len, max_small_heap};

impl<T> Store<T> {
    pub(in crate::array) fn front(&self) -> &[T] {
        &self.front
    }

    /// Yields the items that are not in the front, in the order in which they are emptied out.
    pub(in crate::array) fn slices_behind(&self) -> impl Iterator<Item = &[T]> {
        let backlog = self.backlog.as_deref().filter(|_| self.behind > 0);
        backlog.into_iter().flat_map(Backlog::slices)
    }

    /// Hands every item to `sink`, and keeps the storage.
    pub(in crate::array) fn empty_into(&mut self, mut sink: impl FnMut(T)) {
        /// Drops the other items, and the storage, if `sink` panics.
        struct Unfinished<'a, T>(&'a mut Store<T>);
        impl<T> Drop for Unfinished<'_, T> {
            fn drop(&mut self) {
                *self.0 = Store::new();
            }
        }
        let unfinished = Unfinished(self);
        let store = &mut *unfinished.0;
        iter::from_fn(|| store.front.pop_front()).for_each(&mut sink);
        if let Some(backlog) = store.backlog.as_mut().filter(|_| store.behind > 0) {
            backlog.empty_into(|item| {
                sink(item);
                None
            });
        }
        mem::forget(unfinished);
        self.front.slide_to(0);
        (self.behind, self.is_seasoned, self.tight_slides) = (0, false, 0);
        self.set_layout(Layout::Sorted, FIRST_CREDIT as usize);
    }

    pub(in crate::array) fn take_items(&mut self) -> Vec<T> {
        let mut items = Vec::with_capacity(self.len());
        self.empty_into(|item| items.push(item));
        items
    }

    pub(in crate::array) fn into_items(mut self) -> Vec<T> {
        if self.behind == 0 {
            self.front.into()
        } else {
            self.take_items()
        }
    }

    /// Asks `keep` about every item, and finds the least that stays, before anything moves.
    pub(in crate::array) fn retain(
        &mut self,
        mut keep: impl FnMut(&T) -> bool,
        order: &impl Order<T>,
    ) {
        let sorted = if self.is_front_sorted() {
            self.front.len()
        } else {
            1
        };
        let mut verdicts = Vec::with_capacity(self.len());
        let (mut kept, mut least) = (0, None);
        for (index, item) in self
            .front
            .iter()
            .chain(self.slices_behind().flatten())
            .enumerate()
        {
            verdicts.push(keep(item));
            if verdicts[index] {
                if least.is_none_or(|(_, at, least)| at >= sorted && order.less(item, least)) {
                    least = Some((kept, index, item));
                }
                kept += 1;
            }
        }
        if kept == self.len() {
            return;
        }
        let least = least.map(|(among_kept, index, _)| (among_kept, index));
        // They are dropped last, when the store is whole again.
        let mut rejected = Vec::new();
        let mut reject = |item| rejected.extend(mem::needs_drop::<T>().then_some(item));

        let (in_front, behind) = verdicts.split_at(self.front.len());
        let mut len = 0;
        for index in (0..in_front.len()).filter(|&index| in_front[index]) {
            self.front.swap(len, index);
            len += 1;
        }
        iter::from_fn(|| self.front.pop_back())
            .take(in_front.len() - len)
            .for_each(&mut reject);

        let (mut indices, mut top) = (in_front.len().., None);
        if let Some(backlog) = self
            .backlog
            .as_mut()
            .filter(|_| behind.contains(&false) || len == 0)
        {
            backlog.empty_into(|item| {
                match indices.next() {
                    Some(index) if !verdicts[index] => reject(item),
                    index if index == least.map(|(_, index)| index) => top = Some(item),
                    _ => return Some(item),
                }
                None
            });
        }
        if !self.is_front_sorted()
            && let Some((among_kept, _)) = least
        {
            self.front.swap(0, among_kept);
            self.layout = Layout::Loose;
        } else if self.layout != Layout::Sorted {
            self.layout = Layout::Sorted;
            top.into_iter().for_each(|top| self.put_on_top(top));
            self.behind = kept - self.front.len();
            self.set_batched();
        }
    }

    /// Moves the items of `other` here. After a panic, each item is in one of the two, in order.
    pub(in crate::array) fn append(&mut self, other: &mut Self, order: &impl Order<T>) {
        if other.len() > self.len() {
            mem::swap(self, other);
        }
        if other.len() > max_small_heap::<T>() && size_of::<T>() > 0 {
            return self.meld(other, order);
        }
        loop {
            // Any leaf of a binary heap leaves for nothing, and its order is no help here.
            if !other.is_front_sorted() && other.len() > 1 {
                other.layout = Layout::Loose;
                let mut leaf = TakenLast {
                    item: other.front.pop_back(),
                    strip: &mut other.front,
                };
                self.push_anew(&mut leaf.item, order);
                continue;
            }
            let mut taken = TakenTop {
                item: other.pop(order),
                store: other,
            };
            if taken.item.is_none() {
                return;
            }
            self.push_anew(&mut taken.item, order);
        }
    }

    /// For two stores that have items.
    fn meld(&mut self, other: &mut Self, order: &impl Order<T>) {
        if order.less(&other.front[0], &self.front[0]) {
            mem::swap(self, other);
        }
        // With only the least item of all in the front, anything may go behind it.
        self.shed(self.front.len() - 1, self.is_front_sorted());
        other.shed(other.front.len(), other.is_front_sorted());
        self.behind += mem::take(&mut other.behind);
        self.set_batched();
        other.set_batched();
        if let (Some(ours), Some(theirs)) = (&mut self.backlog, &mut other.backlog) {
            ours.append(theirs);
            ours.tidy(order);
        }
    }

    pub(in crate::array) fn capacity(&self) -> usize {
        self.front.capacity() + self.backlog.as_deref().map_or(0, Backlog::capacity)
    }

    pub(in crate::array) fn try_reserve(
        &mut self,
        additional: usize,
        is_exact: bool,
    ) -> Result<(), TryReserveError> {
        let missing = self
            .len()
            .saturating_add(additional)
            .saturating_sub(self.capacity());
        match &mut self.backlog {
            Some(_) if missing == 0 => Ok(()),
            Some(backlog) if self.behind > 0 || missing > block_len::<T>() => {
                backlog.try_add(missing)
            }
            _ if additional <= self.front.capacity() - self.front.len() => Ok(()),
            _ if is_exact => self
                .front
                .try_grow(|items| items.try_reserve_exact(additional)),
            _ => self.front.try_grow(|items| items.try_reserve(additional)),
        }
    }

    pub(in crate::array) fn shrink_to(&mut self, min_capacity: usize) {
        let excess = |store: &Self| store.capacity().saturating_sub(min_capacity);
        if self.behind == 0 && self.front.capacity() >= min_capacity {
            self.backlog = None;
        }
        let (excess_now, len) = (excess(self), self.len());
        if let Some(backlog) = &mut self.backlog {
            backlog.shrink_by(excess_now);
        }
        if len < self.capacity() {
            (self.front).resize(self.front.capacity().saturating_sub(excess(self)));
        }
    }
}
