//! The iterators that both queues by key have.

use alloc::vec::{self, Vec};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::slice;
use std::hash::RandomState;

use super::table::{Entry, Table};

/// Each item and its priority, in no particular order. Made by a queue's `iter`.
pub struct Iter<'a, I, P> {
    entries: slice::Iter<'a, Entry<I, P>>,
}

impl<'a, I, P> Iter<'a, I, P> {
    pub(crate) fn new(table: &'a Table<I, P>) -> Self {
        let entries = table.entries().iter();
        Self { entries }
    }
}

impl<I, P> Clone for Iter<'_, I, P> {
    fn clone(&self) -> Self {
        let entries = self.entries.clone();
        Self { entries }
    }
}

/// Each item and its priority by value, in no particular order. Made by a queue's `into_iter`.
pub struct IntoIter<I, P> {
    entries: vec::IntoIter<Entry<I, P>>,
}

impl<I, P> IntoIter<I, P> {
    pub(crate) fn new(table: Table<I, P>) -> Self {
        let entries = table.into_entries().into_iter();
        Self { entries }
    }
}

/// What was taken out of a queue, in no particular order. Made by a queue's `drain`.
pub struct Drain<'a, I, P> {
    entries: vec::IntoIter<(I, P)>,
    queue: PhantomData<&'a ()>,
}

impl<I, P> Drain<'_, I, P> {
    pub(crate) fn new(pairs: Vec<(I, P)>) -> Self {
        let (entries, queue) = (pairs.into_iter(), PhantomData);
        Self { entries, queue }
    }
}

/// Each item and its priority, to change, in no particular order. Made by a queue's `iter_mut`.
pub struct IterMut<'a, I, P, H = RandomState> {
    entries: slice::IterMut<'a, Entry<I, P>>,
    hasher: PhantomData<&'a mut H>,
}

impl<'a, I, P, H> IterMut<'a, I, P, H> {
    pub(crate) fn new(table: &'a mut Table<I, P>) -> Self {
        let (entries, hasher) = (table.entries_mut().iter_mut(), PhantomData);
        Self { entries, hasher }
    }
}

macro_rules! forward_entries {
    ($($iter:ident[$($parameter:tt),*] yields $pair:ty, by $convert:expr;)*) => {$(
        impl<$($parameter),*> Iterator for $iter<$($parameter),*> {
            type Item = $pair;

            #[inline]
            fn next(&mut self) -> Option<$pair> {
                self.entries.next().map($convert)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.entries.size_hint()
            }
        }

        impl<$($parameter),*> DoubleEndedIterator for $iter<$($parameter),*> {
            #[inline]
            fn next_back(&mut self) -> Option<$pair> {
                self.entries.next_back().map($convert)
            }
        }

        impl<$($parameter),*> ExactSizeIterator for $iter<$($parameter),*> {}
        impl<$($parameter),*> FusedIterator for $iter<$($parameter),*> {}
    )*};
}

forward_entries! {
    Iter['a, I, P] yields (&'a I, &'a P), by Entry::pair;
    IterMut['a, I, P, H] yields (&'a mut I, &'a mut P), by Entry::pair_mut;
    IntoIter[I, P] yields (I, P), by Entry::into_pair;
    Drain['a, I, P] yields (I, P), by core::convert::identity;
}

/// The items that a predicate picks, as they are removed. Made by a queue's `extract_if`.
#[must_use = "it removes only the items that it yields"]
pub struct ExtractIf<'a, I, P, F, H = RandomState> {
    table: &'a mut Table<I, P>,
    /// The id of the first entry that the predicate has not seen.
    next: usize,
    predicate: F,
    hasher: PhantomData<&'a mut H>,
}

impl<'a, I, P, F, H> ExtractIf<'a, I, P, F, H> {
    pub(crate) fn new(table: &'a mut Table<I, P>, predicate: F) -> Self {
        Self {
            table,
            next: 0,
            predicate,
            hasher: PhantomData,
        }
    }
}

impl<I, P, F: FnMut(&mut I, &mut P) -> bool, H> Iterator for ExtractIf<'_, I, P, F, H> {
    type Item = (I, P);

    fn next(&mut self) -> Option<(I, P)> {
        loop {
            let (item, priority) = self.table.entries_mut().get_mut(self.next)?.pair_mut();
            if (self.predicate)(item, priority) {
                return Some(self.table.swap_remove(self.next).into_pair());
            }
            self.next += 1;
        }
    }
}

/// Implements `Debug` by the type's name alone, so that it needs no bounds.
macro_rules! debug_by_name {
    ($($iter:ident<$($lifetime:lifetime,)? $($parameter:ident),*>),*) => {$(
        impl<$($parameter),*> core::fmt::Debug for $iter<$($lifetime,)? $($parameter),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($iter)).finish_non_exhaustive()
            }
        }
    )*};
}
pub(crate) use debug_by_name;

debug_by_name!(
    Iter<'_, I, P>, IntoIter<I, P>, Drain<'_, I, P>, IterMut<'_, I, P, H>, ExtractIf<'_, I, P, F, H>
);
