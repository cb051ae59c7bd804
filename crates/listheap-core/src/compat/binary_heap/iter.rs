//! The iterators. They are types of their own for std's `Default` impls and auto traits.

use alloc::vec::{self, Vec};
use core::convert::identity;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::panic::UnwindSafe;

use crate::iter::{ArrayIter, forward_iterator};

/// A heap's items, in no particular order. Made by [`iter`](super::BinaryHeap::iter).
#[must_use = "iterators are lazy"]
pub struct Iter<'a, T: 'a> {
    /// `None` in the default iterator, which has no heap to borrow.
    items: Option<ArrayIter<'a, T>>,
}

impl<'a, T> Iter<'a, T> {
    pub(super) fn new(items: ArrayIter<'a, T>) -> Self {
        Self { items: Some(items) }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.items.as_mut()?.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.items.as_ref().map_or(0, ExactSizeIterator::len);
        (len, Some(len))
    }

    fn last(mut self) -> Option<&'a T> {
        self.next_back()
    }
}

impl<T> DoubleEndedIterator for Iter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.items.as_mut()?.next_back()
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}
impl<T> FusedIterator for Iter<'_, T> {}

impl<T> Default for Iter<'_, T> {
    fn default() -> Self {
        Self { items: None }
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self {
            items: self.items.clone(),
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items: Vec<_> = self.clone().collect();
        f.debug_tuple("Iter").field(&items).finish()
    }
}

/// A heap's items by value, in no particular order. Made by `into_iter`.
#[derive(Clone)]
pub struct IntoIter<T> {
    items: vec::IntoIter<T>,
}

impl<T> IntoIter<T> {
    pub(super) fn new(items: Vec<T>) -> Self {
        Self {
            items: items.into_iter(),
        }
    }
}

forward_iterator!(IntoIter<T>, T, identity);

impl<T> Default for IntoIter<T> {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl<T: fmt::Debug> fmt::Debug for IntoIter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IntoIter")
            .field(&self.items.as_slice())
            .finish()
    }
}

/// The items taken out of a heap, in no particular order. Made by [`drain`](super::BinaryHeap::drain).
pub struct Drain<'a, T: 'a> {
    items: vec::IntoIter<T>,
    heap: PhantomData<&'a ()>,
}

impl<T> Drain<'_, T> {
    pub(super) fn new(items: Vec<T>) -> Self {
        Self {
            items: items.into_iter(),
            heap: PhantomData,
        }
    }
}

forward_iterator!(Drain<'a, T>, T, identity, 'a);

// The items are behind a pointer and are never pinned, and a panic cannot leave the iterator half changed.
impl<T> Unpin for Drain<'_, T> {}
impl<T> UnwindSafe for Drain<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for Drain<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Drain")
            .field(&self.items.as_slice())
            .finish()
    }
}
