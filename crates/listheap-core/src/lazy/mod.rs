//! `LazyListHeap`: a heap with handles that keeps only the items that are due next in order.
//!
//! This file is the public API. `store` divides the items into near and far ones, and is the place to start
//! reading. `far` keeps the far ones in `buckets`.

mod buckets;
#[cfg(test)]
mod check;
mod far;
pub(crate) mod radix;
mod state;
mod store;

use alloc::vec::Vec;
use core::iter::FusedIterator;

use crate::api::{Intake, RepairTop, Storage};
use crate::linked::arena::Arena;
use crate::{Handle, HandleMap, Order, RankOrder, Ranked, ReserveError, UpdateError};
pub(crate) use state::{SlotState, Slots};
use store::Store;

crate::linked::iter::slot_iterator!(LazyIter, LazyListHeap, SlotState);

/// The fastest heap with handles: for timers that get cancelled or postponed, and for decrease-key.
///
/// Items stay in their slots, and only the few that are due next are kept in order. The others
/// wait by their [rank](Ranked), so that removing or postponing one writes its slot and nothing
/// else. Unlike a timer wheel it is exact, has no tick, and takes any item at any time.
///
/// ```
/// use listheap_core::LazyListHeap;
///
/// let mut timers = LazyListHeap::new();
/// let retry = timers.insert((250, "retry"));
/// let idle = timers.insert((300, "idle"));
/// timers.insert((400, "ping"));
///
/// assert_eq!(timers.remove(retry), Some((250, "retry")));
/// timers.update_with(idle, |timer| timer.0 = 900);
/// assert_eq!(timers.pop(), Some((400, "ping")));
/// assert_eq!(timers.get(idle), Some(&(900, "idle")));
/// ```
///
/// `new` takes items that are [`Ranked`]; for a struct of your own, take
/// [`PriorityOrder`](crate::PriorityOrder). An item must keep its rank while it waits, so rank a deadline,
/// not the time left. With an order that has no ranks, this heap works as [`ListHeap`](crate::ListHeap) does.
///
/// # Cost
/// An operation on one item takes O(log n) time on any input. **That is amortised:** the operation
/// that catches up on work put off can take O(n log n). `ListHeap` bounds every single one.
///
/// # Limits
/// It holds at most 2³¹ − 1 items. A slot costs 20 bytes beside its item, plus padding, and the
/// storage grows by a quarter at a time. Waiting items are listed in buckets, 4 bytes an entry, which
/// are purged rather than grow past three entries an item and about 64 KiB. [`Handle`] says what
/// becomes of old handles.
#[derive(Clone)]
pub struct LazyListHeap<T, O = RankOrder> {
    store: Store<T>,
    order: O,
}

impl<T, O> LazyListHeap<T, O> {
    /// Makes an empty heap whose items leave in `order`. Allocates nothing.
    pub const fn with_order(order: O) -> Self {
        Self {
            store: Store::new(Arena::new()),
            order,
        }
    }

    #[inline]
    pub(crate) fn slots(&self) -> &Slots<T> {
        self.store.slots()
    }

    /// Returns the heap's order. Takes O(1) time.
    pub fn order(&self) -> &O {
        &self.order
    }

    /// Returns the number of items. Takes O(1) time.
    #[inline]
    pub fn len(&self) -> usize {
        self.slots().len()
    }

    /// Returns the item that `pop` would remove. Takes O(1) time.
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        Some(self.slots().item(self.store.near().top()?.slot))
    }

    /// Returns the handle of the item that `pop` would remove. Takes O(1) time.
    pub fn peek_handle(&self) -> Option<Handle> {
        self.slots().handle(self.store.near().top()?.slot)
    }

    /// Returns the handle's item, or `None` if the handle is stale. Takes O(1) time.
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        self.slots().get(handle)
    }

    /// For `listheap-tokio`, which changes nothing that the order reads. Not public API.
    #[doc(hidden)]
    #[inline]
    pub fn __get_mut(&mut self, handle: Handle) -> Option<&mut T> {
        self.get(handle)?;
        Some(self.store.slots_mut().item_mut(handle.slot))
    }

    /// Returns the number of lists, which hold only the items that are due next. Takes O(1) time.
    pub fn list_count(&self) -> usize {
        self.store.near().count()
    }

    /// Yields each list as its items from least to greatest. Takes O(1) time a step.
    ///
    /// This is for diagnostics. **Only some of the items are on a list**, the least among them, and
    /// which ones may change between releases. [`iter`](Self::iter) yields them all.
    pub fn lists(
        &self,
    ) -> impl ExactSizeIterator<Item = impl FusedIterator<Item = &T> + Clone> + Clone {
        self.store.near().items()
    }

    /// Yields the items in no particular order. A whole pass takes O(capacity) time.
    pub fn iter(&self) -> LazyIter<'_, T> {
        LazyIter::new(self.slots())
    }

    /// Yields each item with its handle, in no particular order. A whole pass takes O(capacity) time.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (Handle, &T)> + Clone {
        self.slots().entries(self.slots().slots())
    }

    /// Returns how many items the heap can hold before its item storage grows. Takes O(1) time.
    ///
    /// The buckets and the arrays of lists grow on their own.
    pub fn capacity(&self) -> usize {
        self.slots().capacity()
    }

    /// Makes room for at least `additional` more items. Takes O(n) time if the storage moves.
    ///
    /// # Errors
    /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), ReserveError> {
        self.store.slots_mut().try_reserve(additional)
    }

    /// Like [`try_reserve`](Self::try_reserve), with no spare room for later growth.
    ///
    /// # Errors
    /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), ReserveError> {
        self.store.slots_mut().try_reserve_exact(additional)
    }

    /// Gives back memory, down to room for `min_capacity` items. Takes O(capacity) time.
    ///
    /// Items keep their slots, so that handles stay valid: only the slots past the last item go.
    /// New items take low slots, so a burst's memory can go once its own items have left. A slot
    /// whose generation has reached 2³¹ stays for good, and the one that was vacated last may stay too.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.store.shrink_to(min_capacity);
    }
}

impl<T, O: Order<T>> LazyListHeap<T, O> {
    /// Builds a heap around an arena, by inserting its live `slots` in turn.
    #[cfg(feature = "serde")]
    pub(crate) fn from_live_slots(arena: Slots<T>, slots: Vec<u32>, order: O) -> Self {
        let mut store = Store::new(arena);
        slots
            .into_iter()
            .for_each(|slot| store.insert_slot(slot, &order));
        Self { store, order }
    }

    #[cfg(test)]
    pub(crate) fn assert_invariants(&self) {
        self.store.assert_invariants(&self.order);
    }

    /// Adds an item and returns its handle. Takes O(log n) time, amortised.
    ///
    /// # Panics
    /// If the heap holds 2³¹ − 1 items already. [`try_reserve`](Self::try_reserve) tells beforehand.
    #[inline(always)]
    pub fn insert(&mut self, item: T) -> Handle {
        let destination = self.store.destination_of(&item, &self.order);
        self.store.put(item, destination)
    }

    /// Adds an item, as [`insert`](Self::insert) does, without returning its handle.
    ///
    /// # Panics
    /// If the heap holds 2³¹ − 1 items already.
    #[inline]
    pub fn push(&mut self, item: T) {
        self.insert(item);
    }

    /// Removes and returns a least item. Takes O(log n) time, amortised.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.store.pop(&self.order)
    }

    /// Removes and returns the handle's item, or `None` if the handle is stale.
    ///
    /// Takes O(1) time, unless the item is among those due next: then O(log n), amortised.
    #[inline(always)]
    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        self.get(handle)?;
        Some(self.store.remove(handle.slot, &self.order))
    }

    /// Replaces the handle's item with one that is less or equal.
    ///
    /// Returns the old item; the handle stays valid. Takes O(log n) time, amortised.
    ///
    /// # Errors
    /// If the handle is stale or `item` is greater, the heap is unchanged and the error holds `item`.
    #[inline]
    pub fn decrease_key(&mut self, handle: Handle, item: T) -> Result<T, UpdateError<T>> {
        match self.get(handle) {
            None => Err(UpdateError::StaleHandle(item)),
            Some(old) if self.order.less(old, &item) => Err(UpdateError::KeyIncreased(item)),
            Some(_) => Ok(self.store.decrease_key(handle.slot, item, &self.order)),
        }
    }

    /// Replaces the handle's item with any other, greater or less.
    ///
    /// Returns the old item; the handle stays valid. Takes O(1) time to postpone an item that is
    /// not among those due next, and otherwise O(log n), amortised.
    ///
    /// # Errors
    /// If the handle is stale, the heap is unchanged and the error holds `item`.
    #[inline(always)]
    pub fn update(&mut self, handle: Handle, item: T) -> Result<T, UpdateError<T>> {
        if self.get(handle).is_none() {
            return Err(UpdateError::StaleHandle(item));
        }
        Ok(self.store.change(
            handle.slot,
            |old| core::mem::replace(old, item),
            &self.order,
        ))
    }

    /// Changes the handle's item in place, at the cost of [`update`](Self::update).
    ///
    /// Returns what `change` returns, or `None`, without calling it, if the handle is stale.
    #[inline(always)]
    pub fn update_with<R>(
        &mut self,
        handle: Handle,
        change: impl FnOnce(&mut T) -> R,
    ) -> Option<R> {
        self.get(handle)?;
        Some(self.store.change(handle.slot, change, &self.order))
    }

    /// Keeps the items for which `keep` is true, and their handles.
    ///
    /// Takes O(capacity) time, and a [`remove`](Self::remove) for each of the others.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        for slot in self.slots().slots() {
            if self.slots()[slot].item().is_some_and(|item| !keep(item)) {
                self.store.remove(slot, &self.order);
            }
        }
    }

    /// Takes over the items of `other`.
    ///
    /// This heap's handles stay valid, and the returned map translates those of `other`. Takes
    /// O(capacity of `other`) time, plus a `remove` and an `insert` for each of its items.
    ///
    /// ```
    /// use listheap_core::LazyListHeap;
    ///
    /// let (mut all, mut more) = (LazyListHeap::from([5]), LazyListHeap::new());
    /// let seven = more.insert(7);
    /// let seven = all.meld(more).get(seven).unwrap();
    /// assert_eq!(all.get(seven), Some(&7));
    /// ```
    ///
    /// # Panics
    /// If together they hold more than 2³¹ − 1 items.
    pub fn meld(&mut self, mut other: Self) -> HandleMap {
        let mut map = HandleMap::new(other.slots().nodes().len());
        self.meld_from(&mut other, |old, new| map.record(old, new));
        map
    }

    /// Like [`meld`](Self::meld), but leaves `other` empty and its handles stale.
    ///
    /// # Panics
    /// If together they hold more than 2³¹ − 1 items. Both are then unchanged.
    pub fn append(&mut self, other: &mut Self) {
        self.meld_from(other, |_, _| ());
    }

    fn meld_from(&mut self, other: &mut Self, mut moved: impl FnMut(Handle, Handle)) {
        self.reserve(other.len());
        let mut slots = other.slots().slots();
        while !other.is_empty()
            && let Some(old) = slots.find_map(|slot| other.slots().handle(slot))
        {
            // Both steps that may panic come while the item is still in `other`.
            let destination =
                (self.store).destination_of(other.slots().item(old.slot), &self.order);
            let item = other.store.remove(old.slot, &other.order);
            moved(old, self.store.put(item, destination));
        }
    }
}

impl<T, O: Order<T>> RepairTop<T> for LazyListHeap<T, O> {
    fn top_mut(&mut self) -> Option<&mut T> {
        let top = self.store.near().top()?;
        Some(self.store.slots_mut().item_mut(top.slot))
    }

    fn repair_top(&mut self) {
        if let Some(top) = self.store.near().top() {
            self.store.change(top.slot, |_| (), &self.order);
        }
    }
}

impl<T, O> Storage<T> for LazyListHeap<T, O> {
    fn take_items(&mut self) -> Vec<T> {
        let mut items = Vec::with_capacity(self.len());
        self.store.release_all(|item| items.push(item));
        items
    }

    fn drop_items(&mut self) {
        self.store.release_all(drop);
    }

    #[inline]
    fn upcoming(&self, pops: usize) -> Option<&T> {
        self.store.upcoming(pops)
    }
}

impl<T, O: Order<T>> Intake<T> for LazyListHeap<T, O> {
    #[inline]
    fn overtakes(&self, item: &T, least: &T) -> bool {
        !self.order.less(least, item)
    }
}

crate::api::heap_api!(RankOrder for Ranked; LazyListHeap, LazyListHeap, LazyIter);
crate::api::addressable_heap_impl!(LazyListHeap);
