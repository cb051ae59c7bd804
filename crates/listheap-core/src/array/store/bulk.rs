//! Operations on all of a store's items or storage at once.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::mem;

use super::{Layout, Store};
use crate::Order;
use crate::array::backlog::Backlog;
use crate::array::binary::TakenLast;
use crate::array::policy::sizes::block_len;
use crate::raw::Strip;

/// Drops a store's items, and its storage, unless it is forgotten.
struct Unfinished<'a, T>(&'a mut Store<T>);

impl<T> Drop for Unfinished<'_, T> {
    fn drop(&mut self) {
        *self.0 = Store::new();
    }
}

/// An item from a backlog's inbox, which returns there unless it is taken.
struct TakenFromInbox<'a, T> {
    item: Option<T>,
    backlog: &'a mut Backlog<T>,
}

impl<T> Drop for TakenFromInbox<'_, T> {
    fn drop(&mut self) {
        if let Some(item) = self.item.take() {
            self.backlog.inbox.push(item, &mut self.backlog.pool);
        }
    }
}

impl<T> Store<T> {
    /// Has `empty` take the items out of each buffer, and keeps the storage.
    fn empty_by(&mut self, mut empty: impl FnMut(&mut Strip<T>)) {
        let unfinished = Unfinished(self);
        let store = &mut *unfinished.0;
        empty(&mut store.front);
        if let Some(backlog) = store.backlog_in_use_mut() {
            backlog.empty_by(empty);
        }
        mem::forget(unfinished);
        self.front.slide_to(0);
        (self.backlog_len, self.layout) = (0, Layout::NEW);
    }

    pub(in crate::array) fn clear(&mut self) {
        self.empty_by(|items| items.as_vec(Vec::clear));
    }

    pub(in crate::array) fn take_items(&mut self) -> Vec<T> {
        let mut all = Strip::from(Vec::with_capacity(self.len()));
        self.empty_by(|items| items.move_first(items.len(), &mut all));
        all.into()
    }

    pub(in crate::array) fn into_items(mut self) -> Vec<T> {
        let (len, mut all) = (self.len(), mem::take(&mut self.front));
        if let Some(backlog) = self.backlog_in_use_mut() {
            backlog.pool.shrink_by(usize::MAX);
            all.resize(len);
            backlog.empty_by(|block| block.move_first(block.len(), &mut all));
        }
        all.into()
    }

    /// Moves the items of `other` here. After a panic, each item is in one of the two, in order.
    pub(in crate::array) fn append(&mut self, other: &mut Self, order: &impl Order<T>) {
        if other.len() > self.len() {
            mem::swap(self, other);
        }
        if let Some(backlog) = other.backlog.as_mut().filter(|_| other.backlog_len > 0) {
            backlog.gather();
            while other.backlog_len > 0 {
                let mut first = TakenFromInbox {
                    item: backlog.inbox.pop_front(&mut backlog.pool),
                    backlog,
                };
                self.push_outlined(&mut first.item, order);
                other.backlog_len -= 1;
            }
        }
        // Turned round, the items come off the back in their order. The least stays first until the end.
        other.become_unsorted();
        other.front.get_mut(1..).unwrap_or_default().reverse();
        while !other.front.is_empty() {
            let mut last = TakenLast {
                item: other.front.pop_back(),
                strip: &mut other.front,
            };
            self.push_outlined(&mut last.item, order);
        }
        other.layout = Layout::NEW;
    }

    pub(in crate::array) fn capacity(&self) -> usize {
        self.front.capacity() + self.backlog.as_deref().map_or(0, Backlog::capacity)
    }

    /// Gives the front room for `capacity` items, all at the back. It frees as much room in spare
    /// blocks, so that the heap never keeps room for the same items in both.
    pub(super) fn grow_front(&mut self, capacity: usize) {
        let mut growth = capacity.saturating_sub(self.front.capacity());
        if let Some(Backlog { pool, .. }) = self.backlog.as_deref_mut().filter(|_| growth > 0) {
            growth = growth.max(pool.shrink_by(growth.saturating_add(block_len::<T>() - 1)));
        }
        self.front.resize(self.front.capacity() + growth);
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
            Some(backlog) if self.backlog_len > 0 || missing > block_len::<T>() => {
                backlog.pool.try_add(missing)
            }
            _ if additional <= self.front.capacity() - self.front.len() => Ok(()),
            _ if is_exact => self
                .front
                .as_vec(|items| items.try_reserve_exact(additional)),
            _ => self.front.as_vec(|items| items.try_reserve(additional)),
        }
    }

    pub(in crate::array) fn shrink_to(&mut self, min_capacity: usize) {
        let excess = |store: &Self| store.capacity().saturating_sub(min_capacity);
        if self.backlog_len == 0 && self.front.capacity() >= min_capacity {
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
