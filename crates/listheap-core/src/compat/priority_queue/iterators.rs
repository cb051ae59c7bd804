//! The iterators of a [`PriorityQueue`].

use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;
use core::slice;
use std::hash::RandomState;

use super::PriorityQueue;
use super::table::{Entry, Table};
use crate::lazy::SlotState;
use crate::linked::arena::Node;
use crate::linked::iter::Items;

/// Each item and its priority, in no particular order. Made by [`PriorityQueue::iter`].
pub struct Iter<'a, I, P> {
    pairs: Items<'a, Entry<I, P>, SlotState>,
}

impl<'a, I, P> Iter<'a, I, P> {
    pub(super) fn new(table: &'a Table<I, P>) -> Self {
        let pairs = Items::new(table.entries());
        Self { pairs }
    }
}

impl<I, P> Clone for Iter<'_, I, P> {
    fn clone(&self) -> Self {
        let pairs = self.pairs.clone();
        Self { pairs }
    }
}

/// The same by value. Made by `into_iter`.
pub struct IntoIter<I, P> {
    pub(super) pairs: vec::IntoIter<(I, P)>,
}

/// What was taken out of a queue, in no particular order. Made by [`PriorityQueue::drain`].
pub struct Drain<'a, I, P> {
    pairs: vec::IntoIter<(I, P)>,
    queue: PhantomData<&'a ()>,
}

impl<I, P> Drain<'_, I, P> {
    pub(super) fn new(pairs: Vec<(I, P)>) -> Self {
        let (pairs, queue) = (pairs.into_iter(), PhantomData);
        Self { pairs, queue }
    }
}

macro_rules! forward_pairs {
    ($($iter:ident<$($lifetime:lifetime)?> yields $pair:ty, by $convert:expr;)*) => {$(
        impl<$($lifetime,)? I, P> Iterator for $iter<$($lifetime,)? I, P> {
            type Item = $pair;

            #[inline]
            fn next(&mut self) -> Option<$pair> {
                self.pairs.next().map($convert)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.pairs.size_hint()
            }
        }

        impl<$($lifetime,)? I, P> DoubleEndedIterator for $iter<$($lifetime,)? I, P> {
            #[inline]
            fn next_back(&mut self) -> Option<$pair> {
                self.pairs.next_back().map($convert)
            }
        }

        impl<$($lifetime,)? I, P> ExactSizeIterator for $iter<$($lifetime,)? I, P> {}
        impl<$($lifetime,)? I, P> FusedIterator for $iter<$($lifetime,)? I, P> {}
    )*};
}

forward_pairs! {
    Iter<'a> yields (&'a I, &'a P), by Entry::pair;
    IntoIter<> yields (I, P), by core::convert::identity;
    Drain<'a> yields (I, P), by core::convert::identity;
}

/// Each item and its priority, to change. Made by [`PriorityQueue::iter_mut`].
pub struct IterMut<'a, I, P, H = RandomState> {
    nodes: slice::IterMut<'a, Node<Entry<I, P>, SlotState>>,
    hasher: PhantomData<&'a mut H>,
}

impl<'a, I, P: Ord, H> IterMut<'a, I, P, H> {
    pub(super) fn new(table: &'a mut Table<I, P>) -> Self {
        table.loosen();
        let (nodes, hasher) = (table.entries_mut().nodes_mut().iter_mut(), PhantomData);
        Self { nodes, hasher }
    }
}

impl<'a, I, P, H> Iterator for IterMut<'a, I, P, H> {
    type Item = (&'a mut I, &'a mut P);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.nodes.find(|node| node.item().is_some())?.item_mut();
        Some((&mut entry.item, &mut entry.priority))
    }
}

/// The items that a predicate picks, as they are removed. Made by [`PriorityQueue::extract_if`].
#[must_use = "it removes only the items that it yields"]
pub struct ExtractIf<'a, I, P, F, H = RandomState> {
    queue: &'a mut PriorityQueue<I, P, H>,
    unseen: Range<u32>,
    predicate: F,
}

impl<'a, I, P: Ord, F, H> ExtractIf<'a, I, P, F, H> {
    pub(super) fn new(queue: &'a mut PriorityQueue<I, P, H>, predicate: F) -> Self {
        queue.table.loosen();
        let unseen = queue.table.entries().slots();
        Self {
            queue,
            unseen,
            predicate,
        }
    }
}

impl<I, P, F: FnMut(&mut I, &mut P) -> bool, H> Iterator for ExtractIf<'_, I, P, F, H> {
    type Item = (I, P);

    fn next(&mut self) -> Option<(I, P)> {
        let entries = self.queue.table.entries_mut();
        let slot = self.unseen.find(|&slot| {
            entries[slot].item().is_some() && {
                let entry = entries.item_mut(slot);
                (self.predicate)(&mut entry.item, &mut entry.priority)
            }
        })?;
        Some(self.queue.table.remove_loose(slot))
    }
}

/// Each item and its priority, greatest first. Made by [`PriorityQueue::into_sorted_iter`].
pub struct IntoSortedIter<I, P, H = RandomState> {
    pub(super) queue: PriorityQueue<I, P, H>,
}

impl<I, P: Ord, H> Iterator for IntoSortedIter<I, P, H> {
    type Item = (I, P);

    #[inline]
    fn next(&mut self) -> Option<(I, P)> {
        self.queue.pop()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.queue.len(), Some(self.queue.len()))
    }
}

impl<I, P: Ord, H> ExactSizeIterator for IntoSortedIter<I, P, H> {}
impl<I, P: Ord, H> FusedIterator for IntoSortedIter<I, P, H> {}

macro_rules! debug_by_name {
    ($($iter:ident<$($lifetime:lifetime,)? $($parameter:ident),*>),*) => {$(
        impl<$($parameter),*> fmt::Debug for $iter<$($lifetime,)? $($parameter),*> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($iter)).finish_non_exhaustive()
            }
        }
    )*};
}

debug_by_name!(
    Iter<'_, I, P>, IntoIter<I, P>, Drain<'_, I, P>, IterMut<'_, I, P, H>,
    ExtractIf<'_, I, P, F, H>, IntoSortedIter<I, P, H>
);
