//! The front of an `ArrayListHeap` and its backlog. A [`Layout`] says how the items are arranged in them.
//!
//! A comparator may panic anywhere. Each step compares before it moves, or has a guard that puts the items back.
//!
//! No choice of a layout or of an item's place may depend on the room in a buffer, or on what storage the
//! heap has kept. Equal items then leave in the same order from a clone, and whatever was reserved.
//!
//! A debug build does not force pushes and pops inline. It would give every copy of an item a place of
//! its own in the caller's frame, and large items would overflow the stack.

mod bulk;
mod clone;
mod fill;
mod layout;
mod pop;
mod push;
mod retain;

use alloc::boxed::Box;

use super::ArrayIter;
use super::backlog::Backlog;
use super::policy::Layout;
use crate::raw::Strip;

pub(super) struct Store<T> {
    /// The least item is first. Empty only when the heap is.
    pub(super) front: Strip<T>,
    /// Made when first needed, and then kept for its storage.
    pub(super) backlog: Option<Box<Backlog<T>>>,
    backlog_len: usize,
    pub(super) layout: Layout,
}

impl<T> Store<T> {
    pub(super) const fn new() -> Self {
        Self {
            front: Strip::new(),
            backlog: None,
            backlog_len: 0,
            layout: Layout::NEW,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.front.len() + self.backlog_len
    }

    #[inline]
    pub(super) fn upcoming(&self, pops: usize) -> Option<&T> {
        (self.front.get(pops)).filter(|_| pops == 0 || self.layout.is_sorted())
    }

    fn backlog_in_use(&self) -> Option<&Backlog<T>> {
        self.backlog.as_deref().filter(|_| self.backlog_len > 0)
    }

    fn backlog_in_use_mut(&mut self) -> Option<&mut Backlog<T>> {
        self.backlog.as_deref_mut().filter(|_| self.backlog_len > 0)
    }

    pub(super) fn list_count(&self) -> usize {
        self.backlog
            .as_ref()
            .map_or(0, |backlog| backlog.lists.count())
    }

    #[inline]
    pub(super) fn iter(&self) -> ArrayIter<'_, T> {
        ArrayIter::new(&self.front, self.backlog.as_deref(), self.len())
    }
}
