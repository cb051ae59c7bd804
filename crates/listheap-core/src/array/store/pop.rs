//! A pop, in each layout, and the changes of layout that pops bring about.

use core::mem;

use super::{Layout, Store, TINY_HEAP, seasoning};
use crate::Order;
use crate::array::binary;
use crate::array::incoming::New;
use crate::array::sort::{MAX_RANK_SORT, is_sorted, sort};
use crate::order::lasting_rank;
use crate::raw::{replace_top, sift_down};

/// Without ranks, batches gain little on a heap this short, and lose if comparisons are slow. So it needs
/// this many more pops, as does a tiny one that has been sorted in vain.
const SHORT_HEAP: usize = 256;
const SHORT_HEAP_SEASONING: usize = 4096;

/// Without ranks, batches beat replacing the top of a binary heap only once that misses the cache.
const CACHED_HEAP: usize = 1 << 15;

/// The streak that shows a binary heap of `len` items to be draining, so that one sort pays.
#[inline(always)]
fn draining(len: usize) -> usize {
    2 + len / 16
}

impl<T> Store<T> {
    /// Never compares the item that it returns.
    #[inline(always)]
    pub(in crate::array) fn pop(&mut self, order: &impl Order<T>) -> Option<T> {
        if self.layout == Layout::Sorted || self.behind > 0 && self.front.len() > 1 {
            return self.front.pop_front();
        }
        if self.layout == Layout::Binary
            && usize::from(self.streak) < draining(self.front.len())
            && (self.may_be_draining() || self.counts_pop(order))
        {
            let is_fourth = self.front.len().is_multiple_of(4);
            self.streak = self.streak.saturating_add(is_fourth.into());
            return binary::pop(&mut self.front, order);
        }
        (!self.front.is_empty()).then(|| self.pop_slowly(order))
    }

    /// Whether a streak is under way that can end in one sort, which costs less than batches would.
    #[inline(always)]
    fn may_be_draining(&self) -> bool {
        self.streak > 2 && draining(self.front.len()) < u8::MAX.into()
    }

    /// For a heap with an item.
    #[inline(never)]
    fn pop_slowly(&mut self, order: &impl Order<T>) -> T {
        if self.layout != Layout::Batched {
            self.rearrange(order);
        }
        let popped = match (self.layout, &mut self.backlog) {
            (Layout::Batched, Some(backlog)) => {
                let batch = backlog.next_batch(self.behind, order);
                let mut spent = mem::replace(&mut self.front, batch);
                let popped = spent.pop_front();
                backlog.recycle(spent);
                self.behind -= self.front.len();
                self.set_batched();
                popped
            }
            (Layout::Binary, _) => binary::pop(&mut self.front, order),
            _ => self.front.pop_front(),
        };
        popped.expect("the heap has an item")
    }

    /// Ends a loose layout, or a binary one that has earned its sort. The least item stays first.
    #[inline(never)]
    fn rearrange(&mut self, order: &impl Order<T>) {
        let (len, was) = (
            self.front.len(),
            mem::replace(&mut self.layout, Layout::Loose),
        );
        if was == Layout::Loose {
            self.arrange(1, order);
        } else if len <= 2 * MAX_RANK_SORT || usize::from(self.streak) >= draining(len) {
            sort(&mut self.front[1..], order);
            self.is_seasoned = true;
            self.set_layout(Layout::Sorted, 0);
        } else {
            self.shed(len - 1, false);
        }
    }

    /// Arranges the front in O(n) time: sorted if it is that either way round, else as a binary heap.
    /// The items before `from` are in their places.
    pub(super) fn arrange(&mut self, from: usize, order: &impl Order<T>) {
        let items = &mut self.front[from..];
        if !is_sorted(items, order) {
            if !items.is_sorted_by(|a, b| !order.less(a, b)) {
                binary::heapify(&mut self.front, from, order);
                return self.set_layout(Layout::Binary, 0);
            }
            items.reverse();
        }
        self.set_layout(Layout::Sorted, 0);
    }

    /// Pushes `item`, which is not less than the top, and pops the top.
    #[inline]
    pub(in crate::array) fn push_then_pop(
        &mut self,
        mut item: T,
        order: &impl Order<T>,
    ) -> Option<T> {
        if self.replaces_in_place(order) {
            replace_top(&mut self.front, &mut item, |a, b| order.less(a, b));
            return Some(item);
        }
        self.push(New(item), order);
        self.pop(order)
    }

    /// Whether a binary heap takes a new top, as a top-k search gives it. That costs it no push.
    #[inline(always)]
    fn replaces_in_place(&mut self, order: &impl Order<T>) -> bool {
        self.layout == Layout::Binary
            && (self.is_unranked(order) && self.front.len() < CACHED_HEAP || self.counts_pop(order))
    }

    #[inline(always)]
    fn is_unranked(&self, order: &impl Order<T>) -> bool {
        self.front
            .last()
            .is_none_or(|item| lasting_rank(order, item).is_none())
    }

    /// Counts a pop of a binary heap, unless that is seasoned.
    #[inline(always)]
    fn counts_pop(&mut self, order: &impl Order<T>) -> bool {
        let len = self.front.len();

        let needed =
            if self.is_unranked(order) && len < SHORT_HEAP || self.is_seasoned && len < TINY_HEAP {
                SHORT_HEAP_SEASONING
            } else {
                seasoning(len)
            };
        let stays = (self.tally as usize) < needed;
        self.tally += u32::from(stays);
        stays
    }

    /// Moves the top item, which may have changed, to where it belongs.
    #[inline]
    pub(in crate::array) fn repair_top(&mut self, order: &impl Order<T>) {
        if self.replaces_in_place(order) {
            return sift_down(&mut self.front, 0, |a, b| order.less(a, b));
        }
        let mut taken = TakenTop {
            item: self.pop(order),
            store: self,
        };
        if taken.item.is_some() {
            taken.store.push_anew(&mut taken.item, order);
        }
    }
}

/// An item that was popped to be pushed again. It returns to the top if a comparison panics.
pub(super) struct TakenTop<'a, T> {
    pub(super) item: Option<T>,
    pub(super) store: &'a mut Store<T>,
}

impl<T> Drop for TakenTop<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(item) = self.item.take() {
            self.store.put_on_top(item);
        }
    }
}
