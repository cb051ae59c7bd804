//! The iterators that the heaps return. All report their exact length.

use alloc::vec::{self, Vec};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use crate::Heap;
pub use crate::array::ArrayIter;
pub use crate::fifo::{FifoArrayIter, FifoListIter};
pub use crate::lazy::LazyIter;
pub use crate::linked::ListIter;

/// Implements the iterator traits for a type whose field `items` has them.
macro_rules! forward_iterator {
    ($iter:ty, $item:ty, $convert:expr $(, $lifetime:lifetime)?) => {
        impl<$($lifetime,)? T> Iterator for $iter {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.items.next().map($convert)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.items.size_hint()
            }
        }

        impl<$($lifetime,)? T> DoubleEndedIterator for $iter {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.items.next_back().map($convert)
            }
        }

        impl<$($lifetime,)? T> ExactSizeIterator for $iter {}
        impl<$($lifetime,)? T> core::iter::FusedIterator for $iter {}
    };
}
pub(crate) use forward_iterator;

/// Shows a borrowing iterator as the items that it has left.
macro_rules! debug_as_list {
    ($iter:ident) => {
        impl<T: core::fmt::Debug> core::fmt::Debug for $iter<'_, T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    };
}
pub(crate) use debug_as_list;

/// A heap's items by value, in no particular order. Made by `into_iter`.
#[derive(Clone, Debug)]
pub struct IntoIter<T> {
    pub(crate) items: vec::IntoIter<T>,
}

forward_iterator!(IntoIter<T>, T, core::convert::identity);

/// The items taken out of a heap, in no particular order. Made by `drain`.
#[derive(Debug)]
pub struct Drain<'a, T> {
    items: vec::IntoIter<T>,
    heap: PhantomData<&'a mut ()>,
}

impl<T> Drain<'_, T> {
    pub(crate) fn new(items: Vec<T>) -> Self {
        Self {
            items: items.into_iter(),
            heap: PhantomData,
        }
    }
}

forward_iterator!(Drain<'a, T>, T, core::convert::identity, 'a);

/// A heap's items by value, least first. Made by `into_iter_sorted`.
#[derive(Clone, Debug)]
pub struct IntoIterSorted<H> {
    pub(crate) heap: H,
}

/// The items taken out of a heap, least first. Made by `drain_sorted`.
#[derive(Debug)]
pub struct DrainSorted<'a, H: Heap> {
    pub(crate) heap: &'a mut H,
}

impl<H: Heap> Drop for DrainSorted<'_, H> {
    fn drop(&mut self) {
        self.heap.clear();
    }
}

macro_rules! iterate_by_popping {
    ($($iter:ty),*) => {$(
        impl<H: Heap> Iterator for $iter {
            type Item = H::Item;

            #[inline]
            fn next(&mut self) -> Option<H::Item> {
                self.heap.pop()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.heap.len(), Some(self.heap.len()))
            }
        }

        impl<H: Heap> ExactSizeIterator for $iter {}
        impl<H: Heap> FusedIterator for $iter {}
    )*};
}

iterate_by_popping!(IntoIterSorted<H>, DrainSorted<'_, H>);
