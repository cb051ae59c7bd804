//! The public traits by which generic code can use any heap.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use crate::UpdateError;

/// A priority queue that gives its least item first.
///
/// "Least" is by the heap's [`Order`](crate::Order). Each implementation states its costs.
///
/// ```
/// use std::{cmp::Reverse, collections::BinaryHeap};
/// use listheap_core::Heap;
///
/// fn least(mut heap: impl Heap<Item = u32>) -> Option<u32> {
///     heap.push(7);
///     heap.push(3);
///     heap.pop()
/// }
/// assert_eq!(least(BinaryHeap::<Reverse<u32>>::new()), Some(3));
/// ```
pub trait Heap {
    /// What the heap holds.
    type Item;

    /// Adds an item.
    fn push(&mut self, item: Self::Item);

    /// Returns the item that [`pop`](Self::pop) would remove.
    fn peek(&self) -> Option<&Self::Item>;

    /// Removes and returns a least item.
    fn pop(&mut self) -> Option<Self::Item>;

    /// Returns the number of items.
    fn len(&self) -> usize;

    /// Returns whether the heap holds no items.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Drops every item.
    fn clear(&mut self);

    /// Returns the item that will be least after `pops` more pops, if the heap happens to know.
    ///
    /// This is a hint for prefetching: `None`, the default, means "unknown", and a push may outdate
    /// the answer. It takes O(1) time.
    fn look_ahead(&self, pops: usize) -> Option<&Self::Item> {
        let _ = pops;
        None
    }
}

/// A [`Heap`] whose items can be read, changed and removed through handles.
///
/// A handle goes stale when its item leaves the heap, and then reaches no item.
pub trait AddressableHeap: Heap {
    /// Names one item for as long as it stays in the heap.
    type Handle: Copy;

    /// Adds an item and returns its handle.
    fn insert(&mut self, item: Self::Item) -> Self::Handle;

    /// Returns the handle's item, or `None` if the handle is stale.
    fn get(&self, handle: Self::Handle) -> Option<&Self::Item>;

    /// Replaces the handle's item with one that is less or equal, and returns the old one.
    ///
    /// # Errors
    /// If the handle is stale or `item` is greater, the heap is unchanged and the error holds `item`.
    fn decrease_key(
        &mut self,
        handle: Self::Handle,
        item: Self::Item,
    ) -> Result<Self::Item, UpdateError<Self::Item>>;

    /// Replaces the handle's item with any other, and returns the old one.
    ///
    /// # Errors
    /// If the handle is stale, the heap is unchanged and the error holds `item`.
    fn update(
        &mut self,
        handle: Self::Handle,
        item: Self::Item,
    ) -> Result<Self::Item, UpdateError<Self::Item>>;

    /// Removes and returns the handle's item, or `None` if the handle is stale.
    fn remove(&mut self, handle: Self::Handle) -> Option<Self::Item>;
}

impl<T: Ord> Heap for BinaryHeap<Reverse<T>> {
    type Item = T;

    #[inline]
    fn push(&mut self, item: T) {
        BinaryHeap::push(self, Reverse(item));
    }

    #[inline]
    fn peek(&self) -> Option<&T> {
        BinaryHeap::peek(self).map(|reversed| &reversed.0)
    }

    #[inline]
    fn pop(&mut self) -> Option<T> {
        BinaryHeap::pop(self).map(|reversed| reversed.0)
    }

    fn len(&self) -> usize {
        BinaryHeap::len(self)
    }

    fn clear(&mut self) {
        BinaryHeap::clear(self);
    }
}
