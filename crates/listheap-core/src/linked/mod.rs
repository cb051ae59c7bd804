//! `ListHeap`: the paper's heap, with handles.
//!
//! `arena` stores the items, and `lists` links them into sorted lists. `heads` keeps the lists in heap order,
//! `policy` picks the list for a new item, and `changes` moves an item that has changed. This file is the public
//! API. `LazyListHeap` uses the same lists for the items that are due next.

pub(crate) mod arena;
mod changes;
#[cfg(test)]
mod check;
mod churn;
mod free_slots;
mod handle;
mod heads;
pub(crate) mod iter;
pub(crate) mod key;
pub(crate) mod lists;
mod meld;
mod node;
mod policy;
pub(crate) mod tuning;

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::marker::PhantomData;

pub use handle::{Handle, HandleMap};
pub use iter::ListIter;
pub use policy::{Enc, InsertionPolicy, Runs};

use crate::api::{Intake, RepairTop, Storage};
use crate::{MinOrder, Order, ReserveError, UpdateError};
use arena::Arena;
use key::{End, Key, LastingRanks};
use lists::{Lists, Place};
use node::end_position;
use tuning::PaperTuning;

/// The paper's heap: handles, and a bound on every operation.
///
/// It keeps its items in k sorted lists, and k is small when they arrive nearly sorted. Each
/// operation on one item takes O(log k) time in the worst case, apart from growing the storage.
/// Where amortised costs will do, [`LazyListHeap`](crate::LazyListHeap) is faster.
///
/// ```
/// use listheap_core::ListHeap;
///
/// let mut timers = ListHeap::new();
/// let retry = timers.insert((250, "retry"));
/// let timeout = timers.insert((900, "timeout"));
/// timers.insert((400, "ping"));
///
/// assert_eq!(timers.remove(retry), Some((250, "retry")));
/// timers.decrease_key(timeout, (300, "timeout"))?;
/// assert_eq!(timers.pop(), Some((300, "timeout")));
/// assert_eq!(timers.get(timeout), None);
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Limits
/// It holds at most 2³¹ − 1 items. A slot costs 12 bytes beside its item, plus padding, and the
/// storage grows by a quarter at a time. [`Handle`] says what becomes of old handles.
pub type ListHeap<T, O = MinOrder> = GenericListHeap<T, O, Enc>;

/// [`ListHeap`] under the paper's name: it inserts by the [`Enc`] policy.
pub type EncListHeap<T, O = MinOrder> = GenericListHeap<T, O, Enc>;

/// A [`ListHeap`] that inserts by the [`Runs`] policy, which suits decreasing input only.
pub type RunsListHeap<T, O = MinOrder> = GenericListHeap<T, O, Runs>;

/// [`ListHeap`] for any insertion policy. Name it only in code that is generic over the policy.
///
/// Costs are worst-case, apart from growing the storage; k is [`list_count`](Self::list_count).
#[derive(Clone)]
pub struct GenericListHeap<T, O, P> {
    pub(crate) lists: Lists<T, (), PaperTuning>,
    order: LastingRanks<O>,
    policy: PhantomData<P>,
}

impl<T, O, P> GenericListHeap<T, O, P> {
    /// The paper's *make heap*: an empty heap whose items leave in `order`. Allocates nothing.
    pub const fn with_order(order: O) -> Self {
        Self {
            lists: Lists::new(Arena::new()),
            order: LastingRanks(order),
            policy: PhantomData,
        }
    }

    /// Returns the heap's order. Takes O(1) time.
    pub fn order(&self) -> &O {
        &self.order.0
    }

    /// Returns the number of items. Takes O(1) time.
    #[inline]
    pub fn len(&self) -> usize {
        self.lists.arena.len()
    }

    /// The paper's *find min*: returns the item that `pop` would remove. Takes O(1) time.
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        Some(self.lists.arena.item(self.lists.top()?.slot))
    }

    /// Returns the handle of the item that `pop` would remove. Takes O(1) time.
    pub fn peek_handle(&self) -> Option<Handle> {
        self.lists.arena.handle(self.lists.top()?.slot)
    }

    /// Returns the handle's item, or `None` if the handle is stale. Takes O(1) time.
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        self.lists.arena.get(handle)
    }

    /// Returns k, the number of lists. Takes O(1) time.
    pub fn list_count(&self) -> usize {
        self.lists.count()
    }

    /// Yields each list, in the order of the heap array, as its items from least to greatest.
    ///
    /// Takes O(1) time a step.
    ///
    /// ```
    /// let heap = listheap_core::ListHeap::from([3, 15, 14, 4, 9, 1]);
    /// let lists: Vec<Vec<i32>> = heap.lists().map(|list| list.copied().collect()).collect();
    /// assert_eq!(lists, [vec![1, 3, 15], vec![4, 14], vec![9]]);
    /// ```
    pub fn lists(
        &self,
    ) -> impl ExactSizeIterator<Item = impl FusedIterator<Item = &T> + Clone> + Clone {
        self.lists.items()
    }

    /// Yields the items in no particular order. A whole pass takes O(capacity) time.
    pub fn iter(&self) -> ListIter<'_, T> {
        ListIter::new(&self.lists.arena)
    }

    /// Yields each item with its handle, in no particular order. Takes O(1) time a step.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (Handle, &T)> + Clone {
        self.lists.arena.entries(self.lists.slots().flatten())
    }

    /// Returns how many items the heap can hold before its item storage grows. Takes O(1) time.
    ///
    /// The arrays of heads and tails, 24 bytes a list, grow on their own.
    pub fn capacity(&self) -> usize {
        self.lists.arena.capacity()
    }

    /// Makes room for at least `additional` more items. Takes O(n) time if the storage moves.
    ///
    /// # Errors
    /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), ReserveError> {
        self.lists.arena.try_reserve(additional)
    }

    /// Like [`try_reserve`](Self::try_reserve), with no spare room for later growth.
    ///
    /// # Errors
    /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), ReserveError> {
        self.lists.arena.try_reserve_exact(additional)
    }

    /// Gives back memory, down to room for `min_capacity` items. Takes O(capacity) time.
    ///
    /// Items keep their slots, so that handles stay valid: only the slots past the last item go.
    /// New items take low slots, so a burst's memory can go once its own items have left. A slot
    /// whose generation has reached 2³¹ stays for good.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.lists.shrink_to(min_capacity);
    }
}

impl<T, O: Order<T>, P: InsertionPolicy> GenericListHeap<T, O, P> {
    /// Builds a heap of one list around an arena, by running melsort on its live `slots`.
    ///
    /// Inserting them by the policy could make far more lists than the saved heap had.
    #[cfg(any(test, feature = "serde"))]
    pub(crate) fn from_live_slots(arena: Arena<T, ()>, slots: Vec<u32>, order: O) -> Self {
        let order = LastingRanks(order);
        let mut lists = Lists::new(arena);
        for slot in slots {
            lists.insert_node(slot, &order, Lists::enc_place);
        }
        let mut sorted = Vec::with_capacity(lists.arena.len());
        while let Some(top) = lists.top() {
            lists.unlink(top.slot, &order);
            sorted.push(top);
        }
        lists.push_list(&sorted);
        lists.heads.shrink_to_fit();
        lists.tails.shrink_to_fit();
        Self {
            lists,
            order,
            policy: PhantomData,
        }
    }

    /// The paper's *insert*: adds an item and returns its handle. Takes O(log k) time.
    ///
    /// # Panics
    /// If the heap holds 2³¹ − 1 items already. [`try_reserve`](Self::try_reserve) tells beforehand.
    #[inline(always)]
    pub fn insert(&mut self, item: T) -> Handle {
        if self.lists.record_insertion() {
            return self.insert_alone(item);
        }
        self.insert_by(item, Lists::place::<P>)
    }

    #[inline(never)]
    fn insert_alone(&mut self, item: T) -> Handle {
        self.insert_by(item, Lists::own_list)
    }

    #[inline(always)]
    fn insert_by(
        &mut self,
        item: T,
        place: impl FnOnce(&Lists<T, (), PaperTuning>, &Key<T>, &LastingRanks<O>) -> Place,
    ) -> Handle {
        let key = Key::new(&item, &self.order);
        self.lists.check_rank(&key, &self.order);
        let (place, rank) = (place(&self.lists, &key, &self.order), key.rank);
        let (handle, _) = self.lists.arena.allocate(item);
        self.lists.link(End::new(rank, handle.slot), place);
        handle
    }

    /// Adds an item, as [`insert`](Self::insert) does, without returning its handle.
    ///
    /// # Panics
    /// If the heap holds 2³¹ − 1 items already.
    #[inline]
    pub fn push(&mut self, item: T) {
        self.insert(item);
    }

    /// The paper's *delete min*: removes and returns a least item. Takes O(log k) time.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let root = self.lists.top()?.slot;
        Some(self.delete(root))
    }

    /// The paper's *delete*: removes and returns the handle's item, or `None` if it is stale.
    ///
    /// Takes O(log k) time for the head of a list, and O(1) for any other item.
    #[inline]
    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        self.get(handle)?;
        Some(self.delete(handle.slot))
    }

    #[inline(always)]
    fn delete(&mut self, slot: u32) -> T {
        self.lists.unlink(slot, &self.order);
        self.lists.arena.release(slot)
    }

    /// The paper's *decrease key*: replaces the handle's item with one that is less or equal.
    ///
    /// Returns the old item; the handle stays valid. Takes O(log k) time.
    ///
    /// # Errors
    /// If the handle is stale or `item` is greater, the heap is unchanged and the error holds `item`.
    #[inline]
    pub fn decrease_key(&mut self, handle: Handle, item: T) -> Result<T, UpdateError<T>> {
        match self.get(handle) {
            None => Err(UpdateError::StaleHandle(item)),
            Some(old) if self.order.less(old, &item) => Err(UpdateError::KeyIncreased(item)),
            Some(_) => {
                Ok(self
                    .lists
                    .decrease_key(handle.slot, item, &self.order, Lists::place::<P>))
            }
        }
    }

    /// Replaces the handle's item with any other, greater or less.
    ///
    /// Returns the old item; the handle stays valid. Takes O(log k) time.
    ///
    /// # Errors
    /// If the handle is stale, the heap is unchanged and the error holds `item`.
    #[inline]
    pub fn update(&mut self, handle: Handle, item: T) -> Result<T, UpdateError<T>> {
        if self.get(handle).is_none() {
            return Err(UpdateError::StaleHandle(item));
        }
        Ok(self.change(handle.slot, |old| core::mem::replace(old, item)))
    }

    /// Changes the handle's item in place, and moves it to where it then belongs.
    ///
    /// Returns what `change` returns, or `None`, without calling it, if the handle is stale.
    /// Takes O(log k) time.
    ///
    /// ```
    /// let mut jobs = listheap_core::ListHeap::new();
    /// let backup = jobs.insert((1, vec![0u8; 4096]));
    /// jobs.insert((2, vec![]));
    /// jobs.update_with(backup, |job| job.0 = 3);
    /// assert_eq!(jobs.peek().map(|job| job.0), Some(2));
    /// ```
    #[inline]
    pub fn update_with<R>(
        &mut self,
        handle: Handle,
        change: impl FnOnce(&mut T) -> R,
    ) -> Option<R> {
        self.get(handle)?;
        Some(self.change(handle.slot, change))
    }

    #[inline]
    fn change<R>(&mut self, slot: u32, change: impl FnOnce(&mut T) -> R) -> R {
        let result = change(self.lists.arena.item_mut(slot));
        let churns = self.lists.record_change(slot, self.len(), &self.order);
        // With ranks, searching the tails costs less than loading the item's neighbours, which may miss the cache.
        if churns || self.lists.key(slot, &self.order).rank.is_none() {
            self.keep_or_move(slot, churns);
        } else {
            self.lists.unlink(slot, &self.order);
            self.lists.insert_node(slot, &self.order, Lists::place::<P>);
        }
        result
    }

    /// Out of line, so that it does not slow the path of timers, which have ranks.
    #[inline(never)]
    fn keep_or_move(&mut self, slot: u32, churns: bool) {
        if !self.lists.try_keep_in_list(slot, churns, &self.order) {
            self.lists.unlink(slot, &self.order);
            self.lists.reinsert::<P>(slot, churns, &self.order);
        }
    }

    /// Keeps the items for which `keep` is true, and their handles.
    ///
    /// Takes O(capacity + r log k) time to remove r items.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        // The order of the slots depends on `shrink_to`, and must not affect the lists. Removing other items
        // gives the same lists in any order, but heads must go in the order of the heap array.
        let mut heads = Vec::new();
        for slot in self.lists.arena.slots() {
            let node = &self.lists.arena[slot];
            if node.item().is_some_and(|item| !keep(item)) {
                match end_position(node.prev) {
                    Some(position) => heads.push((position, slot)),
                    None => drop(self.delete(slot)),
                }
            }
        }
        heads.sort_unstable();
        for (_, slot) in heads.into_iter().rev() {
            self.delete(slot);
        }
    }

    /// The paper's *meld*: takes over the items of `other`, keeping its lists whole.
    ///
    /// This heap's handles stay valid, and the returned map translates those of `other`. Both
    /// heaps must order items alike. Takes O(capacity of `other`) time, plus O(log k) for each of its lists.
    ///
    /// ```
    /// use listheap_core::ListHeap;
    ///
    /// let (mut all, mut more) = (ListHeap::from([5]), ListHeap::new());
    /// let seven = more.insert(7);
    /// let seven = all.meld(more).get(seven).unwrap();
    /// assert_eq!(all.get(seven), Some(&7));
    /// ```
    ///
    /// # Panics
    /// If together they hold more than 2³¹ − 1 items.
    pub fn meld(&mut self, mut other: Self) -> HandleMap {
        let mut map = HandleMap::new(other.lists.arena.nodes().len());
        self.meld_from(&mut other, |old, new| map.record(old, new));
        map
    }

    /// Like [`meld`](Self::meld), but leaves `other` empty and its handles stale.
    ///
    /// Takes O(1) time for each item of `other`, plus O(log k) for each of its lists.
    ///
    /// # Panics
    /// If together they hold more than 2³¹ − 1 items. Both are then unchanged.
    pub fn append(&mut self, other: &mut Self) {
        self.meld_from(other, |_, _| ());
    }

    fn meld_from(&mut self, other: &mut Self, moved: impl FnMut(Handle, Handle)) {
        self.reserve(other.len());
        self.lists.meld(&mut other.lists, &self.order, moved);
    }
}

impl<T, O: Order<T>, P: InsertionPolicy> RepairTop<T> for GenericListHeap<T, O, P> {
    fn top_mut(&mut self) -> Option<&mut T> {
        Some(self.lists.arena.item_mut(self.lists.top()?.slot))
    }

    fn repair_top(&mut self) {
        self.change(self.lists.heads[0].slot, |_| ());
    }
}

impl<T, O, P> Storage<T> for GenericListHeap<T, O, P> {
    fn take_items(&mut self) -> Vec<T> {
        let mut items = Vec::with_capacity(self.len());
        self.lists.release_all(|item| items.push(item));
        items
    }

    fn drop_items(&mut self) {
        self.lists.release_all(drop);
    }

    #[inline]
    fn upcoming(&self, pops: usize) -> Option<&T> {
        if pops == 0 { self.peek() } else { None }
    }
}

impl<T, O: Order<T>, P: InsertionPolicy> Intake<T> for GenericListHeap<T, O, P> {
    #[inline]
    fn overtakes(&self, item: &T, least: &T) -> bool {
        !self.order.less(least, item)
    }
}

crate::api::heap_api!(GenericListHeap, ListHeap, ListIter, P: InsertionPolicy);
crate::api::addressable_heap_impl!(GenericListHeap, P: InsertionPolicy);
