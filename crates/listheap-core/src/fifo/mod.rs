//! Heaps that give equal items first in, first out.
//!
//! Each wraps another heap. It stores every item with a sequence number, its *arrival*, and the wrapped
//! heap's order breaks ties by that number.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::api::{Intake, RepairTop, Storage};
use crate::iter::{ArrayIter, ListIter};
use crate::{
    ArrayListHeap, Handle, HandleMap, ListHeap, MinOrder, Order, ReserveError, UpdateError,
};

/// An item with its sequence number.
#[derive(Clone)]
pub(crate) struct Stamped<T> {
    pub(crate) item: T,
    /// The number of earlier pushes. 64 bits outlast any program.
    pub(crate) arrival: u64,
}

impl<T> Stamped<T> {
    #[inline]
    pub(crate) fn next(item: T, arrivals: &mut u64) -> Self {
        *arrivals += 1;
        Self {
            item,
            arrival: *arrivals - 1,
        }
    }
}

/// The order `O`, with ties broken by arrival.
#[derive(Clone, Default)]
pub(crate) struct ThenByArrival<O>(pub(crate) O);

impl<T, O: Order<T>> Order<Stamped<T>> for ThenByArrival<O> {
    #[inline]
    fn less(&self, a: &Stamped<T>, b: &Stamped<T>) -> bool {
        // One comparison is enough: the earlier item leaves first unless the later one is less.
        let a_is_earlier = a.arrival < b.arrival;
        let (later, earlier) = select_unpredictable(a_is_earlier, (b, a), (a, b));
        self.0.less(&later.item, &earlier.item) != a_is_earlier
    }

    #[inline]
    fn heap_rank(&self, stamped: &Stamped<T>) -> Option<u64> {
        self.0.heap_rank(&stamped.item)
    }

    #[inline]
    fn __may_rank(&self) -> bool {
        self.0.__may_rank()
    }

    #[inline]
    fn __may_drift(&self) -> bool {
        self.0.__may_drift()
    }
}

/// An [`ArrayListHeap`] whose equal items leave in the order in which they were pushed.
///
/// Simultaneous events of a simulation then run in the order in which they were scheduled. It costs 8 bytes an item and no extra comparisons.
///
/// ```
/// use listheap_core::{FifoArrayListHeap, KeyOrder};
///
/// let by_time = KeyOrder::new(|event: &(u32, &str)| event.0).fixed();
/// let mut events = FifoArrayListHeap::with_order(by_time);
/// events.extend([(5, "open"), (5, "close"), (1, "start")]);
/// assert_eq!(events.into_sorted_vec(), [(1, "start"), (5, "open"), (5, "close")]);
/// ```
#[derive(Clone)]
pub struct FifoArrayListHeap<T, O = MinOrder> {
    pub(crate) heap: ArrayListHeap<Stamped<T>, ThenByArrival<O>>,
    arrivals: u64,
}

/// A [`ListHeap`] whose equal items leave in the order in which they were inserted.
///
/// An item keeps its place in that order when it is changed; to send it to the back, remove it
/// and insert it again. It costs 8 bytes an item and no extra comparisons.
#[derive(Clone)]
pub struct FifoListHeap<T, O = MinOrder> {
    pub(crate) heap: ListHeap<Stamped<T>, ThenByArrival<O>>,
    pub(crate) arrivals: u64,
}

macro_rules! fifo_heap {
    ($heap:ident, $inner:ident, $iter:ident, $inner_iter:ident) => {
        #[doc = concat!("The items of a [`", stringify!($heap), "`], in no particular order.")]
        pub struct $iter<'a, T> {
            items: $inner_iter<'a, Stamped<T>>,
        }

        impl<T> Clone for $iter<'_, T> {
            fn clone(&self) -> Self {
                Self { items: self.items.clone() }
            }
        }

        crate::iter::forward_iterator!($iter<'a, T>, &'a T, |stamped| &stamped.item, 'a);
        crate::iter::debug_as_list!($iter);

        #[doc = concat!("Each method costs what it does on [`", stringify!($inner), "`].")]
        impl<T, O> $heap<T, O> {
            /// Makes an empty heap whose items leave in `order`, then by arrival. Allocates nothing.
            pub const fn with_order(order: O) -> Self {
                Self { heap: $inner::with_order(ThenByArrival(order)), arrivals: 0 }
            }

            /// Returns the order that the heap was made with.
            pub fn order(&self) -> &O {
                &self.heap.order().0
            }

            /// Returns the number of items.
            #[inline]
            pub fn len(&self) -> usize {
                self.heap.len()
            }

            /// Returns the item that `pop` would remove.
            #[inline]
            pub fn peek(&self) -> Option<&T> {
                Some(&self.heap.peek()?.item)
            }

            /// Yields the items in no particular order.
            pub fn iter(&self) -> $iter<'_, T> {
                $iter { items: self.heap.iter() }
            }

            /// Returns how many items the heap has storage for.
            pub fn capacity(&self) -> usize {
                self.heap.capacity()
            }

            /// Makes room for at least `additional` more items.
            ///
            /// # Errors
            /// If the heap cannot hold that many, or the allocator refuses.
            pub fn try_reserve(&mut self, additional: usize) -> Result<(), ReserveError> {
                self.heap.try_reserve(additional)
            }

            /// Like [`try_reserve`](Self::try_reserve), with no spare room for later growth.
            ///
            /// # Errors
            /// If the heap cannot hold that many, or the allocator refuses.
            pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), ReserveError> {
                self.heap.try_reserve_exact(additional)
            }

            /// Gives back memory, down to room for `min_capacity` items.
            pub fn shrink_to(&mut self, min_capacity: usize) {
                self.heap.shrink_to(min_capacity);
            }
        }

        impl<T, O> Storage<T> for $heap<T, O> {
            fn take_items(&mut self) -> Vec<T> {
                self.heap.take_items().into_iter().map(|stamped| stamped.item).collect()
            }

            fn drop_items(&mut self) {
                self.heap.drop_items();
            }

            #[inline]
            fn upcoming(&self, pops: usize) -> Option<&T> {
                Some(&self.heap.upcoming(pops)?.item)
            }
        }

        impl<T, O: Order<T>> Intake<T> for $heap<T, O> {
            #[inline]
            fn overtakes(&self, item: &T, least: &T) -> bool {
                self.order().less(item, least)
            }

            fn push_all(&mut self, items: impl Iterator<Item = T>) {
                self.heap.push_all(items.map(|item| Stamped::next(item, &mut self.arrivals)));
            }

            fn fill(&mut self, items: Vec<T>) {
                let stamp = |item| Stamped::next(item, &mut self.arrivals);
                self.heap.fill(items.into_iter().map(stamp).collect());
            }
        }

        #[doc = concat!("Each method costs what it does on [`", stringify!($inner), "`], unless it says otherwise.")]
        impl<T, O: Order<T>> $heap<T, O> {
            /// Adds an item, behind any equal ones.
            #[inline]
            pub fn push(&mut self, item: T) {
                self.heap.push(Stamped::next(item, &mut self.arrivals));
            }

            /// Removes and returns the earliest of the least items.
            #[inline]
            pub fn pop(&mut self) -> Option<T> {
                Some(self.heap.pop()?.item)
            }

            /// Keeps the items for which `keep` is true.
            pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
                self.heap.retain(|stamped| keep(&stamped.item));
            }

            /// Pops each item of `other` and pushes it here, so behind any equal ones.
            pub fn append(&mut self, other: &mut Self) {
                while let Some(item) = other.pop() {
                    self.push(item);
                }
            }
        }

        impl<T, O: Order<T>> RepairTop<T> for $heap<T, O> {
            fn top_mut(&mut self) -> Option<&mut T> {
                Some(&mut self.heap.top_mut()?.item)
            }

            fn repair_top(&mut self) {
                self.heap.repair_top();
            }
        }

        crate::api::heap_api!($heap, $heap, $iter);
    };
}

fifo_heap!(FifoArrayListHeap, ArrayListHeap, FifoArrayIter, ArrayIter);
fifo_heap!(FifoListHeap, ListHeap, FifoListIter, ListIter);

impl<T, O: Order<T>> FifoArrayListHeap<T, O> {
    /// [`append`](Self::append) for a heap that is not needed afterwards, at the same cost.
    pub fn meld(&mut self, mut other: Self) {
        self.append(&mut other);
    }
}

/// Each method costs what it does on [`ListHeap`].
impl<T, O> FifoListHeap<T, O> {
    /// Returns the handle's item, or `None` if the handle is stale.
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        Some(&self.heap.get(handle)?.item)
    }

    /// Returns the handle of the item that `pop` would remove.
    pub fn peek_handle(&self) -> Option<Handle> {
        self.heap.peek_handle()
    }

    /// Yields each item with its handle, in no particular order.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (Handle, &T)> + Clone {
        self.heap
            .entries()
            .map(|(handle, stamped)| (handle, &stamped.item))
    }
}

/// Each method costs what it does on [`ListHeap`], unless it says otherwise.
impl<T, O: Order<T>> FifoListHeap<T, O> {
    /// Adds an item, behind any equal ones, and returns its handle.
    ///
    /// # Panics
    /// If the heap holds 2³¹ − 1 items already.
    #[inline]
    pub fn insert(&mut self, item: T) -> Handle {
        self.heap.insert(Stamped::next(item, &mut self.arrivals))
    }

    /// Removes and returns the handle's item, or `None` if the handle is stale.
    #[inline]
    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        Some(self.heap.remove(handle)?.item)
    }

    /// Replaces the handle's item with one that is less or equal, and returns the old one.
    ///
    /// # Errors
    /// If the handle is stale or `item` is greater, the heap is unchanged and the error holds `item`.
    #[inline]
    pub fn decrease_key(&mut self, handle: Handle, item: T) -> Result<T, UpdateError<T>> {
        let Some(&Stamped { arrival, .. }) = self.heap.get(handle) else {
            return Err(UpdateError::StaleHandle(item));
        };
        match self.heap.decrease_key(handle, Stamped { item, arrival }) {
            Ok(old) => Ok(old.item),
            Err(error) => Err(error.map(|refused| refused.item)),
        }
    }

    /// Replaces the handle's item with any other, and returns the old one.
    ///
    /// # Errors
    /// If the handle is stale, the heap is unchanged and the error holds `item`.
    #[inline]
    pub fn update(&mut self, handle: Handle, mut item: T) -> Result<T, UpdateError<T>> {
        match self.update_with(handle, |old| core::mem::swap(old, &mut item)) {
            Some(()) => Ok(item),
            None => Err(UpdateError::StaleHandle(item)),
        }
    }

    /// Changes the handle's item in place. Returns what `change` does, or `None` if the handle is stale.
    #[inline]
    pub fn update_with<R>(
        &mut self,
        handle: Handle,
        change: impl FnOnce(&mut T) -> R,
    ) -> Option<R> {
        self.heap
            .update_with(handle, |stamped| change(&mut stamped.item))
    }

    /// Takes over the items of `other`. Equal items keep their order among themselves, and
    /// leave after any equal ones here.
    ///
    /// This heap's handles stay valid, and the returned map translates those of `other`. Takes
    /// O(capacity of `other`) time, plus a pop and an insert for each of its items.
    ///
    /// ```
    /// use listheap_core::FifoListHeap;
    ///
    /// let (mut all, mut more) = (FifoListHeap::from([5]), FifoListHeap::new());
    /// let seven = more.insert(7);
    /// let seven = all.meld(more).get(seven).unwrap();
    /// assert_eq!(all.get(seven), Some(&7));
    /// ```
    ///
    /// # Panics
    /// If together they hold more than 2³¹ − 1 items.
    pub fn meld(&mut self, mut other: Self) -> HandleMap {
        self.reserve(other.len());
        let mut map = HandleMap::new(other.heap.lists.arena.nodes().len());
        while let Some((old, item)) = other.peek_handle().zip(other.pop()) {
            map.record(old, self.insert(item));
        }
        map
    }
}

crate::api::addressable_heap_impl!(FifoListHeap);
