//! The iterator that borrows an `ArrayListHeap`.

use alloc::vec::{self, Vec};
use core::iter::FusedIterator;
use core::slice;

use super::store::Store;

/// The items of an [`ArrayListHeap`](crate::ArrayListHeap), in no particular order.
pub struct ArrayIter<'a, T> {
    // Not a `Flatten`, which would make the type invariant, as std's heap's iterator is not.
    first: slice::Iter<'a, T>,
    between: vec::IntoIter<&'a [T]>,
    last: slice::Iter<'a, T>,
    remaining: usize,
}

impl<'a, T> ArrayIter<'a, T> {
    pub(super) fn new(store: &'a Store<T>) -> Self {
        let slices: Vec<_> = store
            .slices_behind()
            .filter(|slice| !slice.is_empty())
            .collect();
        Self {
            first: store.front().iter(),
            between: slices.into_iter(),
            last: [].iter(),
            remaining: store.len(),
        }
    }
}

impl<'a, T> Iterator for ArrayIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        if self.first.len() == 0
            && let Some(slice) = self.between.next()
        {
            self.first = slice.iter();
        }
        let item = self.first.next().or_else(|| self.last.next());
        item.inspect(|_| self.remaining -= 1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T> DoubleEndedIterator for ArrayIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        if self.last.len() == 0
            && let Some(slice) = self.between.next_back()
        {
            self.last = slice.iter();
        }
        let item = self.last.next_back().or_else(|| self.first.next_back());
        item.inspect(|_| self.remaining -= 1)
    }
}

impl<T> ExactSizeIterator for ArrayIter<'_, T> {}
impl<T> FusedIterator for ArrayIter<'_, T> {}

impl<T> Clone for ArrayIter<'_, T> {
    fn clone(&self) -> Self {
        Self {
            first: self.first.clone(),
            between: self.between.clone(),
            last: self.last.clone(),
            remaining: self.remaining,
        }
    }
}

crate::iter::debug_as_list!(ArrayIter);
