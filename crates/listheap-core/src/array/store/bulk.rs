//! Operations on all of a store's items or storage at once.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::mem;

use super::{Layout, Store};
use crate::Order;
use crate::array::backlog::Backlog;
use crate::array::binary::TakenLast;
use crate::array::tuning::block_len;
use crate::raw::Strip;

/// Drops a store's items, and its storage, unless it is forgotten.
struct Unfinished<'a, T>(&'a mut Store<T>);

impl<T> Drop for Unfinished<'_, T> {
    fn drop(&mut self) {
        *self.0 = Store::new();
    }
}

impl<T> Store<T> {
    /// Has `empty` take the items out of each buffer, and keeps the storage.
    fn empty_by(&mut self, mut empty: impl FnMut(&mut Strip<T>)) {
        let unfinished = Unfinished(self);
        let store = &mut *unfinished.0;
        empty(&mut store.front);
        if let Some(backlog) = store.backlog.as_mut().filter(|_| store.behind > 0) {
            backlog.empty_by(empty);
        }
        mem::forget(unfinished);
        self.front.slide_to(0);
        (self.behind, self.layout) = (0, Layout::NEW);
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
        self.unbatch();
        self.front.into()
    }

    /// Moves the items of `other` here. After a panic, each item is in one of the two, in order.
    pub(in crate::array) fn append(&mut self, other: &mut Self, order: &impl Order<T>) {
        if other.len() > self.len() {
            mem::swap(self, other);
        }
        // Turned round, the items come off the back in their order. The least stays first until the end.
        other.unbatch();
        other.become_loose();
        other.front.get_mut(1..).unwrap_or_default().reverse();
        while !other.front.is_empty() {
            let mut last = TakenLast {
                item: other.front.pop_back(),
                strip: &mut other.front,
            };
            self.push_anew(&mut last.item, order);
        }
        other.layout = Layout::NEW;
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
