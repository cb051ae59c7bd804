//! The tuned heap, without handles. `store` says how its parts fit together.

mod bulk;
#[cfg(test)]
pub(crate) mod check;
mod gate;
mod iter;
mod list;
mod network;
mod open_lists;
mod partition;
mod pool;
mod sort;
mod spill;
mod store;
mod tier;
mod tuning;

pub use iter::ArrayIter;

use alloc::vec::Vec;

use crate::api::{Intake, RepairTop, Storage};
use crate::{MinOrder, Order, ReserveError};
use store::{Place, Store};

/// The fastest heap of this crate, and its replacement for std's `BinaryHeap`. Least item first.
///
/// ```
/// use listheap_core::ArrayListHeap;
///
/// let mut heap = ArrayListHeap::new();
/// heap.extend([30, 10, 20]);
/// assert_eq!(heap.peek(), Some(&10));
/// assert_eq!(heap.pop(), Some(10));
/// assert_eq!(heap.into_sorted_vec(), [20, 30]);
/// ```
///
/// # Cost
/// A push and a pop take O(log n) time on any input, and O(1) while the input is an interleaving of
/// up to 32 increasing sequences, or is decreasing.
///
/// **These costs are amortised.** Pops are served from a sorted batch, and the pop that prepares the
/// next batch can take O(n) time. Where every single operation needs a bound, use
/// [`ListHeap`](crate::ListHeap).
///
/// Items live in recycled blocks, so memory is the items' own bytes plus the blocks that are partly
/// full. Equal items leave in no particular order; [`FifoArrayListHeap`](crate::FifoArrayListHeap)
/// gives them one.
#[derive(Clone)]
pub struct ArrayListHeap<T, O = MinOrder> {
    store: Store<T>,
    order: O,
}

impl<T, O> ArrayListHeap<T, O> {
    /// Makes an empty heap whose items leave in `order`. Allocates nothing.
    ///
    /// ```
    /// use listheap_core::{ArrayListHeap, FloatOrder};
    ///
    /// let mut heap = ArrayListHeap::with_order(FloatOrder);
    /// heap.extend([2.5, -1.0]);
    /// assert_eq!(heap.pop(), Some(-1.0));
    /// ```
    pub const fn with_order(order: O) -> Self {
        Self {
            store: Store::new(),
            order,
        }
    }

    /// Returns the heap's order. Takes O(1) time.
    pub fn order(&self) -> &O {
        &self.order
    }

    /// Returns the number of items. Takes O(1) time.
    #[inline]
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Returns the item that `pop` would remove. Takes O(1) time.
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        self.store.front.last()
    }

    /// Returns the number of open lists, at most 32. Takes O(1) time.
    ///
    /// Items that are due soon, or that fit no list, are held elsewhere.
    pub fn list_count(&self) -> usize {
        self.store.lists.count()
    }

    /// Yields the items in no particular order.
    ///
    /// Allocates a pointer and a length for each block. A whole pass takes O(n) time.
    pub fn iter(&self) -> ArrayIter<'_, T> {
        ArrayIter::new(&self.store)
    }

    /// Returns how many items the heap has storage for. Takes O(1) time.
    ///
    /// Unlike std's, this is no promise that pushes up to it never allocate: some of the room is
    /// in blocks that a list has begun and others cannot use.
    pub fn capacity(&self) -> usize {
        self.store.capacity()
    }

    /// Allocates storage for at least `additional` more items, in the sense of
    /// [`capacity`](Self::capacity). Takes time proportional to the blocks it adds.
    ///
    /// # Errors
    /// If the allocator refuses, or the size overflows `isize`.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), ReserveError> {
        Ok(self.store.try_reserve(additional)?)
    }

    /// The same as [`try_reserve`](Self::try_reserve), which never adds more than a block of slack.
    ///
    /// # Errors
    /// If the allocator refuses, or the size overflows `isize`.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), ReserveError> {
        self.try_reserve(additional)
    }

    /// Gives back memory, down to room for `min_capacity` items.
    ///
    /// Takes time proportional to the number of blocks.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.store.shrink_to(min_capacity);
    }
}

impl<T, O: Order<T>> ArrayListHeap<T, O> {
    /// Adds an item. Takes O(log n) time, amortised, and O(1) on presorted input.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        let place = self.store.place_for(&item, &self.order);
        self.store.put(place, item);
    }

    /// Removes and returns a least item. Takes O(log n) time, amortised, and O(1) on presorted input.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.store.pop(&self.order)
    }

    /// Keeps the items for which `keep` is true.
    ///
    /// Takes O(n) time and as much temporary memory. If anything is removed, the order that the
    /// heap had found among the rest is found again by later pops.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.store.retain(keep, &self.order);
    }

    /// Moves the items of `other` here and leaves it empty. Both heaps must order items alike.
    ///
    /// Sorted lists move whole, as long as they number at most 32. Of the other items, those of the
    /// heap that has fewer cost a push each.
    pub fn append(&mut self, other: &mut Self) {
        self.store.append(&mut other.store, &self.order);
    }

    /// The paper's *meld*: [`append`](Self::append) for a heap that is not needed afterwards.
    pub fn meld(&mut self, mut other: Self) {
        self.append(&mut other);
    }
}

impl<T, O: Order<T>> RepairTop<T> for ArrayListHeap<T, O> {
    fn top_mut(&mut self) -> Option<&mut T> {
        self.store.front.last_mut()
    }

    fn repair_top(&mut self) {
        /// Returns the item to the top if a comparison panics.
        struct PutOnDrop<'a, T>(&'a mut Store<T>, Option<T>, Place<T>);
        impl<T> Drop for PutOnDrop<'_, T> {
            #[inline(always)]
            fn drop(&mut self) {
                if let Some(item) = self.1.take() {
                    self.0
                        .put(core::mem::replace(&mut self.2, Place::Top), item);
                }
            }
        }
        let item = self.pop();
        let mut pending = PutOnDrop(&mut self.store, item, Place::Top);
        if let Some(item) = &pending.1 {
            pending.2 = pending.0.place_for(item, &self.order);
        }
    }
}

impl<T, O> Storage<T> for ArrayListHeap<T, O> {
    fn take_items(&mut self) -> Vec<T> {
        let mut items = Vec::with_capacity(self.len());
        self.store.empty_into(|item| items.push(item));
        items
    }

    fn drop_items(&mut self) {
        drop(self.take_items());
    }

    #[inline]
    fn upcoming(&self, pops: usize) -> Option<&T> {
        self.store.front.iter().nth_back(pops)
    }
}

impl<T, O: Order<T>> Intake<T> for ArrayListHeap<T, O> {
    #[inline]
    fn overtakes(&self, item: &T, least: &T) -> bool {
        !self.order.less(least, item)
    }
}

crate::api::heap_api!(ArrayListHeap, ArrayListHeap, ArrayIter);
