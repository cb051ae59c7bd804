//! The traits that std's heap has.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use super::{BinaryHeap, IntoIter, Iter};
use crate::{ArrayListHeap, Heap, MaxOrder};

impl<T> Default for BinaryHeap<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for BinaryHeap<T> {
    fn clone(&self) -> Self {
        Self {
            heap: self.heap.clone(),
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.heap.clone_from(&source.heap);
    }
}

impl<T: fmt::Debug> fmt::Debug for BinaryHeap<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.heap.fmt(f)
    }
}

impl<T: Ord> From<Vec<T>> for BinaryHeap<T> {
    /// Takes O(n) time.
    fn from(items: Vec<T>) -> Self {
        Self {
            heap: ArrayListHeap::from_vec_with_order(items, MaxOrder),
        }
    }
}

impl<T: Ord, const N: usize> From<[T; N]> for BinaryHeap<T> {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

impl<T> From<BinaryHeap<T>> for Vec<T> {
    fn from(heap: BinaryHeap<T>) -> Self {
        heap.into_vec()
    }
}

impl<T: Ord> FromIterator<T> for BinaryHeap<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Ord> Extend<T> for BinaryHeap<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.heap.extend(items);
    }
}

impl<'a, T: 'a + Ord + Copy> Extend<&'a T> for BinaryHeap<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        self.heap.extend(items);
    }
}

impl<T> IntoIterator for BinaryHeap<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    /// Yields the items in no particular order.
    fn into_iter(self) -> IntoIter<T> {
        IntoIter::new(self.into_vec())
    }
}

impl<'a, T> IntoIterator for &'a BinaryHeap<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T: Ord> Heap for BinaryHeap<Reverse<T>> {
    type Item = T;

    #[inline(always)]
    fn push(&mut self, item: T) {
        self.heap.push(Reverse(item));
    }

    #[inline]
    fn peek(&self) -> Option<&T> {
        self.heap.peek().map(|reversed| &reversed.0)
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<T> {
        self.heap.pop().map(|reversed| reversed.0)
    }

    #[inline]
    fn len(&self) -> usize {
        self.heap.len()
    }

    fn clear(&mut self) {
        self.heap.clear();
    }

    #[inline]
    fn look_ahead(&self, pops: usize) -> Option<&T> {
        self.heap.look_ahead(pops).map(|reversed| &reversed.0)
    }
}
