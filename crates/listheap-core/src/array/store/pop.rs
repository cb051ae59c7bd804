//! A pop, in each layout, and the changes of the least item.

use core::mem;

use super::layout::is_ranked;
use super::{Layout, Store};
use crate::Order;
use crate::array::binary;
use crate::array::incoming::New;
use crate::array::policy::Phase;
use crate::raw::{replace_top, sift_down};

impl<T> Store<T> {
    /// Never compares the item that it returns.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::array) fn pop(&mut self, order: &impl Order<T>) -> Option<T> {
        match &mut self.layout {
            Layout::Sorted { phase, .. } => {
                *phase = Phase::Popping;
                self.front.pop_front()
            }
            Layout::Batched { .. } if self.front.len() > 1 => self.front.pop_front(),
            // One match on all four layouts would become a slower, indirect jump.
            _ if self.front.is_empty() => None,
            Layout::Binary { calls, .. } if !calls.is_spent() => {
                calls.try_spend(1);
                binary::pop(&mut self.front, order)
            }
            _ => Some(self.pop_slowly(order)),
        }
    }

    /// For a heap with an item.
    #[inline(never)]
    fn pop_slowly(&mut self, order: &impl Order<T>) -> T {
        match self.layout {
            Layout::Unsorted { .. } => self.leave_unsorted_for_pop(order),
            Layout::Binary { is_draining, .. } => self.leave_binary(is_draining, order),
            _ => {}
        }
        let popped = match self.layout {
            Layout::Batched { .. } => self.refill(order),
            Layout::Binary { .. } => binary::pop(&mut self.front, order),
            _ => self.front.pop_front(),
        };
        popped.expect("the heap has an item")
    }

    /// Replaces a front of one item with the next batch, and returns that item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn refill(&mut self, order: &impl Order<T>) -> Option<T> {
        let backlog = self.backlog.as_mut()?;
        let batch = backlog.next_batch(self.backlog_len, order);
        let mut spent = mem::replace(&mut self.front, batch);
        let popped = spent.pop_front();
        backlog.recycle(spent);
        self.backlog_len -= self.front.len();
        let insertions = backlog.insertions_allowed(self.front.len());
        self.become_batched(insertions);
        popped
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
            taken.store.push_outlined(&mut taken.item, order);
        }
    }

    /// Whether the front is a binary heap that takes a new top in place.
    #[inline(always)]
    fn replaces_in_place(&mut self, order: &impl Order<T>) -> bool {
        (self.layout).pay_for_new_top(self.front.len(), || is_ranked(&self.front, order))
    }
}

/// An item that was popped to be pushed again. It returns to the top if a comparison panics.
struct TakenTop<'a, T> {
    item: Option<T>,
    store: &'a mut Store<T>,
}

impl<T> Drop for TakenTop<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(item) = self.item.take() {
            self.store.put_on_top(item);
        }
    }
}
