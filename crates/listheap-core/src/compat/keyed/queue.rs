//! A table of entries, and a heap of their ids for each end that the queue can be popped from.
//!
//! A queue is *unordered* while its heaps cannot be trusted: after priorities were lent out for changing, and
//! after the user's code panicked in the middle of an operation. The references that `iter_mut` lends outlive
//! its iterator, so only the queue's next change can rebuild the heaps.

use core::hash::{BuildHasher, Hash};
use core::mem::{forget, replace};
use std::sync::OnceLock;

use super::four_ary::Items;
use super::heap::IndexedHeap;
use super::table::{Entry, ShortHash, Table};
use crate::Order;
use crate::order::lasting_rank;

/// An end of a queue, and the index of its heap.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Max,
    Min,
}

/// The order of a heap's entries: least priority first, or greatest first if `MAX`.
struct ByPriority<'a, O, const MAX: bool>(&'a O);

impl<I, P, O: Order<P>, const MAX: bool> Order<Entry<I, P>> for ByPriority<'_, O, MAX> {
    #[inline]
    fn less(&self, a: &Entry<I, P>, b: &Entry<I, P>) -> bool {
        let (a, b) = if MAX { (b, a) } else { (a, b) };
        self.0.less(&a.priority, &b.priority)
    }

    #[inline]
    fn heap_rank(&self, entry: &Entry<I, P>) -> Option<u64> {
        lasting_rank(self.0, &entry.priority).map(|rank| if MAX { !rank } else { rank })
    }
}

/// Runs `$call` for each heap of a queue, with the entries in that heap's order as `$items`.
macro_rules! each_heap {
    ($queue:ident, |$heap:ident, $end:pat, $items:ident| $call:expr) => {{
        let (all, order) = (
            $queue.table.entries(),
            &ByPriority::<O, true>(&$queue.order),
        );
        let ($heap, $end, $items) = (
            &mut $queue.heaps[End::Max as usize],
            End::Max,
            Items { all, order },
        );
        $call;
        if let Some($heap) = $queue.heaps.get_mut(End::Min as usize) {
            let order = &ByPriority::<O, false>(&$queue.order);
            let ($end, $items) = (End::Min, Items { all, order });
            $call;
        }
    }};
}

/// What an unordered queue needs to answer a peek.
#[derive(Clone)]
struct Unordered<P, O, const ENDS: usize> {
    /// The order's comparison, since `peek` has no bound that provides it.
    less: fn(&O, &P, &P) -> bool,
    /// The id at each end, once it has been searched for.
    tops: [OnceLock<Option<usize>>; ENDS],
}

/// A queue without its hasher. `ENDS` is 1 if it has only [`End::Max`], and 2 if it has both.
#[derive(Clone)]
pub(crate) struct Queue<I, P, O, const ENDS: usize> {
    table: Table<I, P>,
    heaps: [IndexedHeap; ENDS],
    order: O,
    unordered: Option<Unordered<P, O, ENDS>>,
}

/// Held while the user's code runs in the middle of an operation, and forgotten afterwards. If that code
/// panics, the queue becomes unordered and `undo` runs.
struct Guard<'a, I, P, O: Order<P>, F: FnMut(&mut Table<I, P>), const ENDS: usize> {
    queue: &'a mut Queue<I, P, O, ENDS>,
    undo: F,
}

impl<I, P, O: Order<P>, F: FnMut(&mut Table<I, P>), const ENDS: usize> Drop
    for Guard<'_, I, P, O, F, ENDS>
{
    #[cold]
    fn drop(&mut self) {
        self.queue.heaps.iter_mut().for_each(IndexedHeap::clear);
        (self.undo)(self.queue.unordered_table());
    }
}

impl<I, P, O, const ENDS: usize> Queue<I, P, O, ENDS> {
    /// A heap's buckets take about 4 KB. Only beyond this many items do they fit beside the entries, in 1.5 times
    /// the memory that the crate `priority-queue` takes.
    const MAX_ALL_NEAR: usize = if ENDS == 1 { 96 } else { 512 };

    pub(crate) const fn new(order: O) -> Self {
        Self {
            table: Table::new(),
            heaps: [const { IndexedHeap::new(Self::MAX_ALL_NEAR) }; ENDS],
            order,
            unordered: None,
        }
    }

    #[inline]
    pub(crate) fn table(&self) -> &Table<I, P> {
        &self.table
    }

    pub(crate) fn into_table(self) -> Table<I, P> {
        self.table
    }

    pub(crate) fn try_reserve_exact(
        &mut self,
        additional: usize,
    ) -> Result<(), super::TryReserveError> {
        self.table.try_reserve_exact(additional)
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.table.shrink_to_fit();
        self.heaps.iter_mut().for_each(IndexedHeap::shrink_to_fit);
    }

    /// Empties the queue, and keeps its capacity.
    pub(crate) fn drain(&mut self) -> impl Iterator<Item = (I, P)> {
        self.heaps.iter_mut().for_each(IndexedHeap::clear);
        self.unordered = None;
        self.table.drain().map(Entry::into_pair)
    }

    /// Returns the id of the entry at `end`.
    #[inline]
    fn top(&self, end: End) -> Option<usize> {
        match &self.unordered {
            None => self.heaps[end as usize].top(),
            Some(unordered) => self.unordered_top(unordered, end),
        }
    }

    #[cold]
    fn unordered_top(&self, unordered: &Unordered<P, O, ENDS>, end: End) -> Option<usize> {
        let less = |a: &P, b: &P| (unordered.less)(&self.order, a, b);
        *unordered.tops[end as usize].get_or_init(|| self.scan_for_top(end, less))
    }

    /// Returns the first of the entries that belong at `end`.
    fn scan_for_top(&self, end: End, less: impl Fn(&P, &P) -> bool) -> Option<usize> {
        let priorities = self.table.entries().iter().map(|entry| &entry.priority);
        let top = priorities.enumerate().reduce(|top, next| match end {
            End::Max if less(top.1, next.1) => next,
            End::Min if less(next.1, top.1) => next,
            _ => top,
        });
        Some(top?.0)
    }

    #[inline]
    pub(crate) fn peek(&self, end: End) -> Option<(&I, &P)> {
        Some(self.table.entries()[self.top(end)?].pair())
    }

    #[inline]
    pub(crate) fn peek_mut(&mut self, end: End) -> Option<(&mut I, &P)> {
        Some(self.item_mut(self.top(end)?))
    }

    #[inline]
    pub(crate) fn item_mut(&mut self, id: usize) -> (&mut I, &P) {
        let (item, priority) = self.table.entries_mut()[id].pair_mut();
        (item, priority)
    }
}

impl<I, P, O: Order<P>, const ENDS: usize> Queue<I, P, O, ENDS> {
    pub(crate) fn has_rank(&self, priority: &P) -> bool {
        lasting_rank(&self.order, priority).is_some()
    }

    /// Gives up the order, so that the caller may change the table in any way.
    pub(crate) fn unordered_table(&mut self) -> &mut Table<I, P> {
        let tops = [const { OnceLock::new() }; ENDS];
        self.unordered = Some(Unordered {
            less: O::less,
            tops,
        });
        &mut self.table
    }

    /// Rebuilds the heaps if the queue is unordered. No id changes.
    #[inline]
    fn restore_order(&mut self) {
        if self.unordered.is_some() {
            self.rebuild();
        }
    }

    #[cold]
    fn rebuild(&mut self) {
        // Of several equal entries, the one that a peek has shown, or would have shown, must pop first.
        let tops: [_; ENDS] = core::array::from_fn(|index| {
            self.scan_for_top([End::Max, End::Min][index], |a, b| self.order.less(a, b))
        });
        let guard = Guard {
            queue: self,
            undo: |_| (),
        };
        let queue = &mut *guard.queue;
        each_heap!(queue, |heap, end, items| match tops[end as usize] {
            Some(top) => heap.rebuild(top, items),
            None => heap.clear(),
        });
        forget(guard);
        self.unordered = None;
    }

    /// Adds an entry for a new item to an ordered queue. If the order panics, `reject` gets the entry back.
    #[inline(always)]
    fn insert(&mut self, entry: Entry<I, P>, mut reject: impl FnMut(Entry<I, P>)) {
        self.table.push(entry);
        let undo = |table: &mut Table<I, P>| reject(table.swap_remove(table.entries().len() - 1));
        let guard = Guard { queue: self, undo };
        let queue = &mut *guard.queue;
        each_heap!(queue, |heap, _, items| heap.push(items));
        forget(guard);
    }

    /// Inserts a new item. One that is here takes `priority` if `replaces(order, old, new)`, and the priority
    /// that it does not keep is returned.
    #[inline(always)]
    pub(crate) fn push_if(
        &mut self,
        found: Result<usize, ShortHash>,
        (item, priority): (I, P),
        replaces: impl FnOnce(&O, &P, &P) -> bool,
    ) -> Option<P> {
        match found {
            Ok(id) if replaces(&self.order, &self.table.entries()[id].priority, &priority) => {
                Some(self.change(id, |old| replace(old, priority)))
            }
            Ok(_) => Some(priority),
            Err(hash) => {
                self.restore_order();
                self.insert(Entry::new(item, priority, hash), drop);
                None
            }
        }
    }

    /// Changes an entry's priority, and moves the entry to where it then belongs.
    #[inline(always)]
    pub(crate) fn change<R>(&mut self, id: usize, change: impl FnOnce(&mut P) -> R) -> R {
        self.restore_order();
        let guard = Guard {
            queue: self,
            undo: |_| (),
        };
        let queue = &mut *guard.queue;
        let result = change(&mut queue.table.entries_mut()[id].priority);
        each_heap!(queue, |heap, _, items| heap.update(id, items));
        forget(guard);
        result
    }

    /// Removes an entry. The last entry takes over its id.
    #[inline(always)]
    pub(crate) fn remove(&mut self, id: usize) -> (I, P) {
        self.restore_order();
        let guard = Guard {
            queue: self,
            undo: |_| (),
        };
        let queue = &mut *guard.queue;
        each_heap!(queue, |heap, _, items| heap.remove(id, items));
        forget(guard);
        self.heaps.iter_mut().for_each(|heap| heap.reuse_id(id));
        self.table.swap_remove(id).into_pair()
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self, end: End) -> Option<(I, P)> {
        self.restore_order();
        let heap = &self.heaps[end as usize];
        if let Some(ids) = heap.new_batch() {
            self.table.prefetch(ids);
        }
        Some(self.remove(heap.top()?))
    }

    #[inline]
    pub(crate) fn pop_if(
        &mut self,
        end: End,
        predicate: impl FnOnce(&mut I, &mut P) -> bool,
    ) -> Option<(I, P)> {
        self.restore_order();
        let id = self.heaps[end as usize].top()?;
        let guard = Guard {
            queue: self,
            undo: |_| (),
        };
        let queue = &mut *guard.queue;
        let (item, priority) = queue.table.entries_mut()[id].pair_mut();
        let is_accepted = predicate(item, priority);
        if !is_accepted {
            each_heap!(queue, |heap, _, items| heap.update(id, items));
        }
        forget(guard);
        is_accepted.then(|| self.remove(id))
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&I, &P) -> bool) {
        let mut id = 0;
        while let Some(entry) = self.table.entries().get(id) {
            match keep(&entry.item, &entry.priority) {
                true => id += 1,
                false => drop(self.remove(id)),
            }
        }
    }

    /// Returns a queue of the same entries with another number of ends. Takes O(n) time.
    pub(crate) fn with_ends<const OTHER: usize>(self) -> Queue<I, P, O, OTHER> {
        let mut queue = Queue::new(self.order);
        *queue.unordered_table() = self.table;
        queue.rebuild();
        queue
    }
}

impl<I: Hash + Eq, P, O: Order<P>, const ENDS: usize> Queue<I, P, O, ENDS> {
    /// Adds `pairs` and then orders everything at once, in O(n) time. Of equal items the first stays, with
    /// its priority, or the last if `keeps_last`.
    pub(crate) fn fill(
        &mut self,
        pairs: impl Iterator<Item = (I, P)>,
        keeps_last: bool,
        hasher: &impl BuildHasher,
    ) {
        let table = self.unordered_table();
        for (item, priority) in pairs {
            match table.find(&item, hasher) {
                Ok(id) if keeps_last => {
                    let entry = &mut table.entries_mut()[id];
                    *entry = Entry::new(item, priority, entry.hash);
                }
                Ok(_) => {}
                Err(hash) => table.push(Entry::new(item, priority, hash)),
            }
        }
        self.rebuild();
    }

    /// Moves here the entries of `other` whose items are not here yet, and drops the rest.
    /// After a panic, each entry that was to be kept is in one of the two queues.
    pub(crate) fn append(&mut self, other: &mut Self, hasher: &impl BuildHasher) {
        let source = other.unordered_table();
        // One rebuild is then cheaper than inserting each entry.
        let rebuilds = 2 * source.entries().len() > self.table.entries().len();
        if !rebuilds {
            self.restore_order();
        }
        while let Some(last) = source.entries().last() {
            let found = self.table.find(&last.item, hasher);
            let mut entry = source.swap_remove(source.entries().len() - 1);
            let Err(hash) = found else { continue };
            let old_hash = replace(&mut entry.hash, hash);
            if rebuilds {
                self.unordered_table().push(entry);
            } else {
                self.insert(entry, |entry| {
                    source.push(Entry {
                        hash: old_hash,
                        ..entry
                    })
                });
            }
        }
        other.restore_order();
        self.restore_order();
    }
}
