//! [`BinaryHeap`] and the types that it returns, under the names of `std::collections::binary_heap`.

mod iter;
mod peek_mut;
#[cfg(feature = "serde")]
mod serde;
mod traits;

pub use iter::{Drain, IntoIter, Iter};
pub use peek_mut::PeekMut;

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use crate::api::Storage;
use crate::{ArrayListHeap, MaxOrder, ReserveError};

/// std's `BinaryHeap` on an [`ArrayListHeap`]: the same methods, signatures and directions.
/// Greatest item first.
///
/// ```
/// use listheap_core::compat::BinaryHeap; // in place of std::collections::BinaryHeap
///
/// let mut heap = BinaryHeap::from(vec![1, 5, 2]);
/// heap.push(4);
/// assert_eq!(heap.pop(), Some(5));
/// assert_eq!(heap.into_sorted_vec(), [1, 2, 4]);
/// ```
///
/// It has [ranks](crate::Ranked) for the types where [`MaxOrder`] finds them. With serde, it is saved
/// as the plain sequence that std's is, and each loads what the other saved.
///
/// # What cannot match
/// - **Equal items leave in another order than std's.** Neither heap promises one, but a test or a
///   simulation may depend on std's by accident. Add a sequence number to the item's order, or take
///   [`FifoArrayListHeap`](crate::FifoArrayListHeap).
/// - **`iter`, `into_iter`, `drain`, `into_vec`, `retain`, `Debug` and serde go through the items in
///   another order.** The greatest need not come first. Use `peek` or `into_sorted_vec`.
/// - **There is no `as_slice`**: a large heap's items are not in one array. Use `iter`.
/// - [`capacity`](Self::capacity) is no promise that a heap never allocates, once it is large or
///   has long been in use.
/// - Costs are amortised: one pop can take O(n) time.
/// - If a comparison panics in `push` or `extend`, std's heap keeps the new items and loses its order. This
///   one keeps its order, and may drop the item that it was placing and up to seven taken after it.
/// - If the predicate of `retain` panics, items that it had rejected may stay. If a comparison does, all stay.
/// - If a changed [`PeekMut`] is leaked, std's heap leaks the other items. This one keeps them, in an
///   unspecified order.
#[repr(transparent)]
pub struct BinaryHeap<T> {
    heap: ArrayListHeap<T, MaxOrder>,
}

impl<T> BinaryHeap<T> {
    /// Makes an empty heap. Allocates nothing.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            heap: ArrayListHeap::with_order(MaxOrder),
        }
    }

    /// Like [`new`](Self::new), followed by [`reserve_exact`](Self::reserve_exact).
    ///
    /// # Panics
    /// Where that does.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            heap: ArrayListHeap::with_capacity_and_order(capacity, MaxOrder),
        }
    }

    /// Returns the greatest item. Takes O(1) time.
    #[inline]
    #[must_use]
    pub fn peek(&self) -> Option<&T> {
        self.heap.peek()
    }

    /// Returns the number of items. Takes O(1) time.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.heap.len()
    }

    /// Returns whether the heap holds no items. Takes O(1) time.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    /// Yields the items in no particular order. Starting takes O(1) time and a whole pass O(n).
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::new(self.heap.iter())
    }

    /// Returns how many items the heap has storage for, at the cost of [`ArrayListHeap::capacity`].
    ///
    /// A heap that is large, or has long been in use, may allocate before it holds that many: its
    /// storage is then in several parts.
    #[must_use]
    pub fn capacity(&self) -> usize {
        self.heap.capacity()
    }

    /// [`try_reserve`](Self::try_reserve), at the same cost.
    ///
    /// # Panics
    /// Where that returns an error.
    pub fn reserve(&mut self, additional: usize) {
        self.heap.reserve(additional);
    }

    /// [`try_reserve_exact`](Self::try_reserve_exact), at the same cost.
    ///
    /// # Panics
    /// Where that returns an error.
    pub fn reserve_exact(&mut self, additional: usize) {
        self.heap.reserve_exact(additional);
    }

    /// Makes room for at least `additional` more items, at the cost of [`ArrayListHeap::try_reserve`].
    ///
    /// # Errors
    /// If the allocator refuses, or the size overflows `isize`. The items are as they were.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.heap.try_reserve(additional).or_else(refuse)
    }

    /// [`try_reserve`](Self::try_reserve), without room added for later growth.
    ///
    /// # Errors
    /// If the allocator refuses, or the size overflows `isize`. The items are as they were.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.heap.try_reserve_exact(additional).or_else(refuse)
    }

    /// Gives back all the memory that it can, at the cost of [`shrink_to`](Self::shrink_to).
    pub fn shrink_to_fit(&mut self) {
        self.heap.shrink_to_fit();
    }

    /// Gives back memory, down to room for `min_capacity` items, at the cost of
    /// [`ArrayListHeap::shrink_to`].
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.heap.shrink_to(min_capacity);
    }

    /// Returns the items in no particular order. Takes O(n) time.
    #[must_use = "the heap is dropped if the result is not used"]
    pub fn into_vec(self) -> Vec<T> {
        self.heap.into_vec()
    }

    /// Empties the heap at once, and yields the items in no particular order. Takes O(n) time.
    ///
    /// The heap keeps its capacity, and the items wait in a buffer of the iterator's.
    pub fn drain(&mut self) -> Drain<'_, T> {
        Drain::new(self.heap.take_items())
    }

    /// Drops every item and keeps the capacity. Takes O(n) time.
    pub fn clear(&mut self) {
        self.heap.clear();
    }
}

impl<T: Ord> BinaryHeap<T> {
    /// Adds an item. Takes O(log n) time, amortised.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: T) {
        self.heap.push(item);
    }

    /// Removes and returns a greatest item. Takes O(log n) time, amortised.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<T> {
        self.heap.pop()
    }

    /// Returns the greatest item, open to change.
    ///
    /// Takes O(1) time; if the item is changed, dropping the guard takes O(log n), amortised.
    #[inline]
    pub fn peek_mut(&mut self) -> Option<PeekMut<'_, T>> {
        self.heap.peek_mut().map(PeekMut::new)
    }

    /// Returns the items in ascending order, the reverse of the pops. Takes O(n log n) time.
    #[must_use = "the heap is dropped if the result is not used"]
    pub fn into_sorted_vec(self) -> Vec<T> {
        let mut items = self.heap.into_sorted_vec();
        items.reverse();
        items
    }

    /// Moves the items of `other` here and leaves it empty, at the cost of [`ArrayListHeap::append`].
    pub fn append(&mut self, other: &mut Self) {
        self.heap.append(&mut other.heap);
    }

    /// Keeps the items for which `keep` is true, and asks in no particular order, at the cost of
    /// [`ArrayListHeap::retain`].
    pub fn retain<F>(&mut self, keep: F)
    where
        F: FnMut(&T) -> bool,
    {
        self.heap.retain(keep);
    }
}

/// Gives a refusal as std's error.
#[cold]
fn refuse(error: ReserveError) -> Result<(), TryReserveError> {
    match error {
        ReserveError::Alloc(error) => Err(error),
        // Only std can make its "capacity overflow".
        ReserveError::TooManyItems { .. } => Vec::<u8>::new().try_reserve(usize::MAX),
    }
}
