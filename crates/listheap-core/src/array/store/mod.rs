//! The front of an `ArrayListHeap`, and the backlog behind it. `layout` says how they are arranged.
//!
//! Every operation compares before it moves, so a comparator may panic anywhere.
//!
//! A debug build does not force pushes and pops inline. It would give every copy of an item a place of
//! its own in the caller's frame, and large items would overflow the stack.

mod bulk;
mod fill;
mod layout;
mod pop;
mod push;
mod retain;

use alloc::boxed::Box;

use super::ArrayIter;
use super::backlog::Backlog;
use crate::raw::Strip;
pub(super) use layout::Layout;

pub(super) struct Store<T> {
    /// The least item is first. Empty only when the heap is.
    pub(super) front: Strip<T>,
    /// Made when first needed, and then kept for its storage.
    pub(super) backlog: Option<Box<Backlog<T>>>,
    /// The number of items in the backlog.
    behind: usize,
    pub(super) layout: Layout,
}

impl<T> Store<T> {
    pub(super) const fn new() -> Self {
        Self {
            front: Strip::new(),
            backlog: None,
            behind: 0,
            layout: Layout::NEW,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.front.len() + self.behind
    }

    #[inline]
    pub(super) fn upcoming(&self, pops: usize) -> Option<&T> {
        (self.front.get(pops)).filter(|_| pops == 0 || self.layout.is_sorted())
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

impl<T: Clone> Clone for Store<T> {
    fn clone(&self) -> Self {
        Self {
            front: self.front.clone(),
            backlog: self.backlog.clone(),
            ..*self
        }
    }

    /// Keeps the capacity, as std's heap does, and the buffer too if `source` is one.
    fn clone_from(&mut self, source: &Self) {
        let capacity = self.capacity();
        if source.behind == 0 {
            self.clear();
            // If a clone panics, the items before it are in this layout too.
            self.layout = source.layout;
            self.front
                .as_vec(|items| items.extend_from_slice(&source.front));
        } else {
            *self = source.clone();
            let _ = self.try_reserve(capacity.saturating_sub(source.len()), true);
        }
    }
}
