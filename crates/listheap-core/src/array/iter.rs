//! The iterator that borrows an `ArrayListHeap`.

use alloc::vec::{self, Vec};
use core::iter::{Chain, Flatten, FusedIterator};
use core::slice;

use super::store::Store;

/// The items of an [`ArrayListHeap`](crate::ArrayListHeap), in no particular order.
pub struct ArrayIter<'a, T> {
    items: Chain<slice::Iter<'a, T>, Flatten<vec::IntoIter<&'a [T]>>>,
    remaining: usize,
}

impl<'a, T> ArrayIter<'a, T> {
    pub(super) fn new(store: &'a Store<T>) -> Self {
        let slices: Vec<_> = store
            .slices_behind()
            .filter(|slice| !slice.is_empty())
            .collect();
        Self {
            items: store.front().iter().chain(slices.into_iter().flatten()),
            remaining: store.len(),
        }
    }
}

impl<'a, T> Iterator for ArrayIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.items.next().inspect(|_| self.remaining -= 1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T> DoubleEndedIterator for ArrayIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.items.next_back().inspect(|_| self.remaining -= 1)
    }
}

impl<T> ExactSizeIterator for ArrayIter<'_, T> {}
impl<T> FusedIterator for ArrayIter<'_, T> {}

impl<T> Clone for ArrayIter<'_, T> {
    fn clone(&self) -> Self {
        Self {
            items: self.items.clone(),
            remaining: self.remaining,
        }
    }
}

crate::iter::debug_as_list!(ArrayIter);
