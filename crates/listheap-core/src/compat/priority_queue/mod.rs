//! [`PriorityQueue`], its iterators and its error.

mod error;
pub mod iterators;
#[cfg(feature = "serde")]
mod serde;
mod table;
mod traits;

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};
use core::mem::{replace, swap};
use std::hash::RandomState;

pub use equivalent::Equivalent;
pub use error::TryReserveError;
pub use iterators::{Drain, ExtractIf, IntoIter, IntoSortedIter, Iter, IterMut};

use crate::{MaxOrder, Order};
use table::{ShortHash, Table};

/// A drop-in for the `PriorityQueue` of the crate `priority-queue` 2.7: distinct items, each with a
/// priority that can change, and the greatest priority first.
///
/// ```
/// use listheap_core::compat::PriorityQueue; // was priority_queue::PriorityQueue
///
/// let mut jobs = PriorityQueue::new();
/// jobs.push("backup", 1);
/// jobs.push("deploy", 5);
/// jobs.change_priority("backup", 9);
/// assert_eq!(jobs.pop(), Some(("backup", 9)));
/// ```
///
/// It is a [`LazyListHeap`](crate::LazyListHeap) behind a hash table, and gains most where [`MaxOrder`]
/// finds ranks for `P`, which [`has_rank`](Self::has_rank) tells. Equal priorities leave in no particular
/// order, and not in that crate's.
///
/// # Cost
/// Costs are amortised, and take a lookup for O(1). It holds at most 2³¹ − 1 items, and the methods that
/// add one panic beyond that. An item costs about 35 bytes beside itself and its priority.
///
/// # Logic errors
/// If `Hash` or `Eq` contradict themselves, a lookup may miss. If `Ord` does, or panics while a priority
/// changes, the order is unspecified. No item that the queue holds is lost either way.
#[derive(Clone)]
pub struct PriorityQueue<I, P, H = RandomState> {
    table: Table<I, P>,
    hasher: H,
}

impl<I: Hash + Eq, P: Ord> PriorityQueue<I, P> {
    /// Makes an empty queue. Allocates nothing.
    pub fn new() -> Self {
        Self::with_default_hasher()
    }

    /// Makes an empty queue with room for `capacity` items. Panics as [`reserve`](Self::reserve) does.
    pub fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity_and_default_hasher(capacity)
    }
}

impl<I: Hash + Eq, P: Ord, H: BuildHasher + Default> PriorityQueue<I, P, H> {
    /// [`new`](PriorityQueue::new), for any hasher that has a default.
    pub fn with_default_hasher() -> Self {
        Self::with_hasher(H::default())
    }

    /// [`with_capacity`](PriorityQueue::with_capacity), for any hasher that has a default.
    pub fn with_capacity_and_default_hasher(capacity: usize) -> Self {
        Self::with_capacity_and_hasher(capacity, H::default())
    }
}

impl<I, P, H> PriorityQueue<I, P, H> {
    /// Returns the number of items. Takes O(1) time.
    #[inline]
    pub fn len(&self) -> usize {
        self.table.entries().len()
    }

    /// Returns whether there is no item. Takes O(1) time.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the item that `pop` would remove, and its priority. Takes O(1) time.
    #[inline]
    pub fn peek(&self) -> Option<(&I, &P)> {
        Some(self.table.entries().item(self.table.top()?).pair())
    }

    /// Yields each item with its priority, in no particular order. A whole pass takes O(n) time.
    pub fn iter(&self) -> Iter<'_, I, P> {
        Iter::new(&self.table)
    }

    /// Empties the queue, and yields what it held in no particular order. Takes O(n) time.
    pub fn drain(&mut self) -> Drain<'_, I, P> {
        Drain::new(self.table.take_pairs())
    }

    /// Returns the items, in no particular order. Takes O(n) time.
    pub fn into_vec(mut self) -> Vec<I> {
        let mut items = Vec::with_capacity(self.len());
        self.table.release_all(|entry| items.push(entry.item));
        items
    }

    /// Drops every item, and keeps the capacity. Takes O(n) time.
    pub fn clear(&mut self) {
        self.table.release_all(drop);
    }

    /// Returns how many items fit before their storage or the hash table grows. Takes O(1) time.
    ///
    /// What keeps them in order grows on its own.
    pub fn capacity(&self) -> usize {
        self.table.capacity()
    }

    /// Makes room for at least `additional` more items. Takes O(n) time if the storage moves.
    ///
    /// # Panics
    /// Where [`try_reserve`](Self::try_reserve) returns an error.
    pub fn reserve(&mut self, additional: usize) {
        self.try_reserve(additional)
            .unwrap_or_else(|error| panic!("{error}"));
    }

    /// Like [`reserve`](Self::reserve), with no spare room for later growth.
    ///
    /// # Panics
    /// Where [`try_reserve_exact`](Self::try_reserve_exact) returns an error.
    pub fn reserve_exact(&mut self, additional: usize) {
        self.try_reserve_exact(additional)
            .unwrap_or_else(|error| panic!("{error}"));
    }

    /// Makes room for at least `additional` more items. Takes O(n) time if the storage moves.
    ///
    /// # Errors
    /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.table.try_reserve(additional, false)
    }

    /// Like [`try_reserve`](Self::try_reserve), with no spare room for later growth.
    ///
    /// # Errors
    /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.table.try_reserve(additional, true)
    }

    /// Gives back the memory that the items do not need. Takes O(n) time.
    pub fn shrink_to_fit(&mut self) {
        self.table.shrink_to_fit();
    }
}

impl<I, P: Ord, H> PriorityQueue<I, P, H> {
    /// Removes and returns an item of the greatest priority, with that priority. Takes O(log n) time.
    #[inline]
    pub fn pop(&mut self) -> Option<(I, P)> {
        self.table.ordered().pop()
    }

    /// Lends out each item and its priority, in no particular order.
    ///
    /// Any priority may change, but not an item's `Hash` or `Eq`. The queue's next change puts them in
    /// order again, in O(n) time on average; a `peek` before that takes O(n) once.
    pub fn iter_mut(&mut self) -> IterMut<'_, I, P, H> {
        IterMut::new(&mut self.table)
    }

    /// Returns the items, greatest priority first. Takes O(n log n) time.
    pub fn into_sorted_vec(self) -> Vec<I> {
        self.into_sorted_iter().map(|(item, _)| item).collect()
    }

    /// Yields each item with its priority, greatest first. A step is a [`pop`](Self::pop).
    pub fn into_sorted_iter(self) -> IntoSortedIter<I, P, H> {
        IntoSortedIter { queue: self }
    }

    /// Returns whether this queue would place an item of this priority by a [rank](crate::Ranked), as it
    /// then does all. Takes O(1) time.
    pub fn has_rank(&self, priority: &P) -> bool {
        MaxOrder.heap_rank(priority).is_some()
    }
}

impl<I: Hash + Eq, P: Ord, H: BuildHasher> PriorityQueue<I, P, H> {
    /// Makes an empty queue that hashes with `hash_builder`. Allocates nothing.
    pub const fn with_hasher(hash_builder: H) -> Self {
        Self {
            table: Table::new(),
            hasher: hash_builder,
        }
    }

    /// The same, with room for `capacity` items. Panics as [`reserve`](Self::reserve) does.
    pub fn with_capacity_and_hasher(capacity: usize, hash_builder: H) -> Self {
        let mut queue = Self::with_hasher(hash_builder);
        queue.reserve_exact(capacity);
        queue
    }

    /// Returns the item's slot, or else the hash to insert it with.
    #[inline(always)]
    fn find<Q: ?Sized + Equivalent<I> + Hash>(&self, item: &Q) -> Result<u32, ShortHash> {
        let hash = ShortHash::new(self.hasher.hash_one(item));
        self.table
            .find(hash, |other| item.equivalent(other))
            .ok_or(hash)
    }

    /// Inserts a new item. An old one gets `priority` if `replaces(old, new)`; the loser is returned.
    #[inline(always)]
    fn push_if(
        &mut self,
        item: I,
        priority: P,
        replaces: impl FnOnce(&P, &P) -> bool,
    ) -> Option<P> {
        self.table.ordered();
        let (found, table) = (self.find(&item), &mut self.table);
        match found {
            Ok(slot) if replaces(&table.entries().item(slot).priority, &priority) => {
                Some(table.change(slot, |entry| replace(&mut entry.priority, priority)))
            }
            Ok(_) => Some(priority),
            Err(hash) => {
                table.insert(hash, item, priority);
                None
            }
        }
    }

    /// Adds an item. If an equal one is here, that one stays and takes `priority`, and its old priority
    /// is returned. Takes O(log n) time.
    #[inline]
    pub fn push(&mut self, item: I, priority: P) -> Option<P> {
        self.push_if(item, priority, |_, _| true)
    }

    /// Like [`push`](Self::push), but an item that is here keeps the greater of the two priorities, and
    /// the other is returned. Takes O(log n) time.
    #[inline]
    pub fn push_increase(&mut self, item: I, priority: P) -> Option<P> {
        self.push_if(item, priority, P::lt)
    }

    /// Like [`push`](Self::push), but an item that is here keeps the lesser of the two priorities, and
    /// the other is returned. Takes O(log n) time.
    #[inline]
    pub fn push_decrease(&mut self, item: I, priority: P) -> Option<P> {
        self.push_if(item, priority, P::gt)
    }

    /// Replaces the item's priority and returns the old one, or `None` if the item is not here.
    ///
    /// Takes O(log n) time.
    #[inline]
    pub fn change_priority<Q>(&mut self, item: &Q, new_priority: P) -> Option<P>
    where
        Q: ?Sized + Equivalent<I> + Hash,
    {
        self.table.ordered();
        let slot = self.find(item).ok()?;
        Some(
            self.table
                .change(slot, |entry| replace(&mut entry.priority, new_priority)),
        )
    }

    /// Lets `priority_setter` change the item's priority, and returns whether the item is here.
    ///
    /// Takes O(log n) time.
    #[inline]
    pub fn change_priority_by<Q, F>(&mut self, item: &Q, priority_setter: F) -> bool
    where
        Q: ?Sized + Equivalent<I> + Hash,
        F: FnOnce(&mut P),
    {
        self.table.ordered();
        let Ok(slot) = self.find(item) else {
            return false;
        };
        self.table
            .change(slot, |entry| priority_setter(&mut entry.priority));
        true
    }

    /// Returns whether the item is here. Takes O(1) time.
    #[inline]
    pub fn contains<Q>(&self, item: &Q) -> bool
    where
        Q: ?Sized + Equivalent<I> + Hash,
    {
        self.find(item).is_ok()
    }

    /// Returns the queue's own copy of the item, and its priority. Takes O(1) time.
    #[inline]
    pub fn get<Q>(&self, item: &Q) -> Option<(&I, &P)>
    where
        Q: ?Sized + Equivalent<I> + Hash,
    {
        Some(self.table.entries().item(self.find(item).ok()?).pair())
    }

    /// Returns the item's priority. Takes O(1) time.
    #[inline]
    pub fn get_priority<Q>(&self, item: &Q) -> Option<&P>
    where
        Q: ?Sized + Equivalent<I> + Hash,
    {
        Some(self.get(item)?.1)
    }

    /// Like [`get`](Self::get), and the item may change in ways that its `Hash` and `Eq` do not see.
    #[inline]
    pub fn get_mut<Q>(&mut self, item: &Q) -> Option<(&mut I, &P)>
    where
        Q: ?Sized + Equivalent<I> + Hash,
    {
        let slot = self.find(item).ok()?;
        Some(self.lend_item(slot))
    }

    /// Like [`peek`](Self::peek), and the item may change in ways that its `Hash` and `Eq` do not see.
    #[inline]
    pub fn peek_mut(&mut self) -> Option<(&mut I, &P)> {
        Some(self.lend_item(self.table.top()?))
    }

    #[inline]
    fn lend_item(&mut self, slot: u32) -> (&mut I, &P) {
        let entry = self.table.entries_mut().item_mut(slot);
        (&mut entry.item, &entry.priority)
    }

    /// Removes and returns the item, with its priority. Takes O(log n) time.
    #[inline]
    pub fn remove<Q>(&mut self, item: &Q) -> Option<(I, P)>
    where
        Q: ?Sized + Equivalent<I> + Hash,
    {
        self.table.ordered();
        let pair = self.table.remove(self.find(item).ok()?);
        self.table.compact_if_sparse();
        Some(pair)
    }

    /// Pops if `predicate` accepts the item that is next. It may change the priority either way.
    ///
    /// Takes O(log n) time.
    #[inline]
    pub fn pop_if<F>(&mut self, predicate: F) -> Option<(I, P)>
    where
        F: FnOnce(&mut I, &mut P) -> bool,
    {
        let table = self.table.ordered();
        let slot = table.top()?;
        let entry = table.entries_mut().item_mut(slot);
        if predicate(&mut entry.item, &mut entry.priority) {
            return table.pop();
        }
        table.mend_top();
        None
    }

    /// Keeps the items for which `predicate` is true.
    ///
    /// Takes O(n) time, and O(log n) for each of the others.
    pub fn retain<F>(&mut self, mut predicate: F)
    where
        F: FnMut(&I, &P) -> bool,
    {
        let table = self.table.ordered();
        for slot in table.entries().slots() {
            let entry = table.entries()[slot].item();
            if entry.is_some_and(|entry| !predicate(&entry.item, &entry.priority)) {
                table.remove(slot);
            }
        }
        table.compact_if_sparse();
    }

    /// Like [`retain`](Self::retain), and `predicate` may change what [`iter_mut`](Self::iter_mut) may,
    /// at the same cost.
    pub fn retain_mut<F>(&mut self, mut predicate: F)
    where
        F: FnMut(&mut I, &mut P) -> bool,
    {
        self.extract_if(|item, priority| !predicate(item, priority))
            .for_each(drop);
    }

    /// Removes and yields the items for which `predicate` is true, in no particular order. Those that
    /// the iterator has not reached when it is dropped stay.
    ///
    /// `predicate` may change what [`iter_mut`](Self::iter_mut) may, at the same cost.
    pub fn extract_if<F>(&mut self, predicate: F) -> ExtractIf<'_, I, P, F, H>
    where
        F: FnMut(&mut I, &mut P) -> bool,
    {
        ExtractIf::new(self, predicate)
    }

    /// Moves the items of `other` here. Of two equal items, that of the longer queue stays, with its
    /// priority; between queues of one length, this one's does.
    ///
    /// Takes O(log n) time for each item of the shorter queue.
    pub fn append(&mut self, other: &mut Self) {
        if self.len() < other.len() {
            swap(self, other);
        }
        self.table.ordered();
        other.table.loosen();
        for slot in other.table.entries().slots() {
            let Some(entry) = other.table.entries()[slot].item() else {
                continue;
            };
            match self.find(&entry.item) {
                Ok(_) => drop(other.table.remove_loose(slot)),
                Err(hash) => self.table.adopt(&mut other.table, slot, hash),
            }
        }
    }
}
