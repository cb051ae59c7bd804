//! Iterators that borrow a linked heap.

use core::iter::FusedIterator;
use core::slice;

use super::arena::{Arena, Node};
use super::lists::end_position;

/// The items of a [`ListHeap`](crate::ListHeap), in no particular order.
pub struct ListIter<'a, T> {
    nodes: slice::Iter<'a, Node<T>>,
    remaining: usize,
}

impl<'a, T> ListIter<'a, T> {
    pub(super) fn new(arena: &'a Arena<T>) -> Self {
        Self {
            nodes: arena.nodes().iter(),
            remaining: arena.len(),
        }
    }
}

impl<'a, T> Iterator for ListIter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.nodes.find_map(|node| Some(&node.entry.as_ref()?.1))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T> DoubleEndedIterator for ListIter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.nodes
            .by_ref()
            .rev()
            .find_map(|node| Some(&node.entry.as_ref()?.1))
    }
}

impl<T> ExactSizeIterator for ListIter<'_, T> {}
impl<T> FusedIterator for ListIter<'_, T> {}

impl<T> Clone for ListIter<'_, T> {
    fn clone(&self) -> Self {
        Self {
            nodes: self.nodes.clone(),
            remaining: self.remaining,
        }
    }
}

crate::iter::debug_as_list!(ListIter);

/// Yields the slots of the list that starts at `head`.
pub(super) fn list_slots<T>(arena: &Arena<T>, head: u32) -> impl FusedIterator<Item = u32> + Clone {
    core::iter::successors(Some(head), move |&slot| {
        let next = arena[slot].next;
        end_position(next).is_none().then_some(next)
    })
}
