//! [`ArrayListHeap`]: the fast heap, without handles.
//!
//! A [`Store`] holds the items. The least of them are in its *front*, one buffer that pops take from. A
//! [*layout*](policy::Layout) is an arrangement of the items. In three of the four they are all in the front. In
//! the other, which a large heap uses, the front is a sorted *batch* and the rest is in the *backlog*:
//!
//! ```text
//! push --> inbox --+--> lists (sorted) --+--> batch --> front --> pop
//!                  +--> spill (buckets) -+
//! ```
//!
//! A push appends to the *inbox*, unless the item belongs in the front. Before the front's last item leaves, the
//! items of the inbox that continue one of the sorted *lists* join it. The others go to the *spill*, which keeps them
//! in unsorted *buckets* by range. The next batch is merged from the lists' first items and the least bucket.
//!
//! The inbox, each list and each bucket is a [`chain`] of blocks from one [`pool`]. The front and each block is
//! a [`Strip`](crate::raw::Strip), a buffer with room at both ends. [`policy`] has every budget that
//! steers the heap, and the other modules compare and move the items.

mod backlog;
mod binary;
mod chain;
#[cfg(test)]
pub(crate) mod check;
mod incoming;
mod iter;
mod lists;
mod policy;
mod pool;
mod sort;
mod spill;
mod store;

pub use iter::ArrayIter;
pub(crate) use sort::sort;

use alloc::vec::Vec;

use crate::api::{Intake, RepairTop, Storage};
use crate::{MinOrder, Order, ReserveError};
use incoming::New;
use store::Store;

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
/// A push and a pop take O(log n) time on any input, and O(log k) on k ≤ 32 interleaved increasing sequences
/// in a heap of at least 64 k items. They take O(1) while the input is increasing, or decreasing, or each
/// item is at most a few places late. With [ranks](crate::Ranked) that are spread fairly evenly they compare
/// O(1) times, and move an item once for each factor of 64 or more in the length.
///
/// **These costs are amortised.** Pops are served from a sorted batch, and the pop that prepares the
/// next batch can take O(n) time. Where every single operation needs a bound, use
/// [`ListHeap`](crate::ListHeap).
///
/// A small heap is one buffer, as std's is. A large one keeps its items in recycled blocks, so memory is
/// at most twice the bytes of the most items that it has held, plus a constant: a block of 2 KiB,
/// or of up to 64 larger items, for each of a few hundred buckets. Equal items leave in no
/// particular order, but the same operations always give the same order, in a clone too and whatever the
/// capacity. [`FifoArrayListHeap`](crate::FifoArrayListHeap) pops equal items first in, first out.
pub struct ArrayListHeap<T, O = MinOrder> {
    store: Store<T>,
    order: O,
}

impl<T: Clone, O: Clone> Clone for ArrayListHeap<T, O> {
    fn clone(&self) -> Self {
        Self {
            store: self.store.clone(),
            order: self.order.clone(),
        }
    }

    /// Keeps at least the capacity that this heap had.
    fn clone_from(&mut self, source: &Self) {
        // If a clone panics, the items that are here are in the order that is here.
        self.store.clear();
        self.order.clone_from(&source.order);
        self.store.fill_with_clones(&source.store);
    }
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
        self.store.front.first()
    }

    /// Returns the number of open lists, at most 32. Takes O(1) time.
    ///
    /// Items that are due soon, that fit no list, or that were pushed since the last batch, are held elsewhere.
    pub fn list_count(&self) -> usize {
        self.store.list_count()
    }

    /// Yields the items in no particular order.
    ///
    /// Starting takes O(1) time and a whole pass O(n). Allocates nothing.
    #[inline]
    pub fn iter(&self) -> ArrayIter<'_, T> {
        self.store.iter()
    }

    /// Returns how many items the heap has storage for. Takes O(1) time.
    ///
    /// Unlike std's, this is no promise that pushes up to it never allocate. A heap that is large or long
    /// in use moves its items to blocks, and some room is in blocks that other items cannot use.
    pub fn capacity(&self) -> usize {
        self.store.capacity()
    }

    /// Allocates storage for at least `additional` more items, in the sense of
    /// [`capacity`](Self::capacity). Takes O(n + additional) time at most.
    ///
    /// # Errors
    /// If the allocator refuses, or the size overflows `isize`.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), ReserveError> {
        Ok(self.store.try_reserve(additional, false)?)
    }

    /// Like [`try_reserve`](Self::try_reserve), with no more than a block of room to spare.
    ///
    /// # Errors
    /// If the allocator refuses, or the size overflows `isize`.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), ReserveError> {
        Ok(self.store.try_reserve(additional, true)?)
    }

    /// Gives back memory, down to room for `min_capacity` items.
    ///
    /// Takes O(capacity) time at most.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.store.shrink_to(min_capacity);
    }
}

impl<T, O: Order<T>> ArrayListHeap<T, O> {
    /// Adds an item. Takes O(log n) time, amortised, and O(1) on presorted input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: T) {
        self.store.push(New(item), &self.order);
    }

    /// Removes and returns a least item. Takes O(log n) time, amortised, and O(1) on presorted input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<T> {
        self.store.pop(&self.order)
    }

    /// Keeps the items for which `keep` is true.
    ///
    /// Takes O(n) time, amortised, and works in place.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.store.retain(keep, &self.order);
    }

    /// Moves the items of `other` here and leaves it empty. Both heaps must order items alike.
    ///
    /// Costs at most a push for each item of the smaller heap.
    pub fn append(&mut self, other: &mut Self) {
        self.store.append(&mut other.store, &self.order);
    }

    /// The paper's *meld*: [`append`](Self::append) for a heap that is not needed afterwards.
    pub fn meld(&mut self, mut other: Self) {
        self.append(&mut other);
    }
}

impl<T, O: Order<T>> RepairTop<T> for ArrayListHeap<T, O> {
    #[inline]
    fn top_mut(&mut self) -> Option<&mut T> {
        self.store.front.first_mut()
    }

    #[inline(never)]
    fn repair_top(&mut self) {
        self.store.repair_top(&self.order);
    }
}

impl<T, O> Storage<T> for ArrayListHeap<T, O> {
    fn take_items(&mut self) -> Vec<T> {
        self.store.take_items()
    }

    fn into_items(self) -> Vec<T> {
        self.store.into_items()
    }

    fn drop_items(&mut self) {
        self.store.clear();
    }

    #[inline]
    fn upcoming(&self, pops: usize) -> Option<&T> {
        self.store.upcoming(pops)
    }
}

impl<T, O: Order<T>> Intake<T> for ArrayListHeap<T, O> {
    #[inline]
    fn overtakes(&self, item: &T, least: &T) -> bool {
        !self.order.less(least, item)
    }

    #[inline(never)]
    fn push_then_pop(&mut self, item: T) -> T {
        (self.store.push_then_pop(item, &self.order))
            .unwrap_or_else(|| unreachable!("an item was just pushed"))
    }

    fn push_all(&mut self, items: impl Iterator<Item = T>) {
        self.store.push_all(items, &self.order);
    }

    fn fill(&mut self, items: Vec<T>) {
        self.store.fill(items, &self.order);
    }

    fn fill_from(&mut self, items: impl Iterator<Item = T>) {
        self.fill(items.collect());
    }
}

crate::api::heap_api!(ArrayListHeap, ArrayListHeap, ArrayIter);
