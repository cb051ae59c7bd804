//! Iterators that borrow a heap with handles.

use core::slice;

use super::arena::{Arena, Node};

/// The items of an arena, in the order of their slots.
pub(crate) struct Items<'a, T, N> {
    nodes: slice::Iter<'a, Node<T, N>>,
    remaining: usize,
}

impl<'a, T, N> Items<'a, T, N> {
    pub(crate) fn new(arena: &'a Arena<T, N>) -> Self {
        Self {
            nodes: arena.nodes().iter(),
            remaining: arena.len(),
        }
    }
}

impl<'a, T, N> Iterator for Items<'a, T, N> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.nodes.find_map(Node::item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T, N> DoubleEndedIterator for Items<'_, T, N> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.nodes.by_ref().rev().find_map(Node::item)
    }
}

impl<T, N> Clone for Items<'_, T, N> {
    fn clone(&self) -> Self {
        Self {
            nodes: self.nodes.clone(),
            remaining: self.remaining,
        }
    }
}

/// Defines the public iterator of a heap whose slots carry a `$note`.
macro_rules! slot_iterator {
    ($iter:ident, $heap:ident, $note:ty) => {
        #[doc = concat!("The items of a [`", stringify!($heap), "`](crate::", stringify!($heap), "), in no particular order.")]
        pub struct $iter<'a, T> {
            items: $crate::linked::iter::Items<'a, T, $note>,
        }

        impl<'a, T> $iter<'a, T> {
            pub(crate) fn new(arena: &'a $crate::linked::arena::Arena<T, $note>) -> Self {
                Self { items: $crate::linked::iter::Items::new(arena) }
            }
        }

        impl<T> Clone for $iter<'_, T> {
            fn clone(&self) -> Self {
                Self { items: self.items.clone() }
            }
        }

        $crate::iter::forward_iterator!($iter<'a, T>, &'a T, core::convert::identity, 'a);
        $crate::iter::debug_as_list!($iter);
    };
}
pub(crate) use slot_iterator;

slot_iterator!(ListIter, ListHeap, ());
