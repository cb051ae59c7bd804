//! A push, in each layout.

use core::mem;

use super::{Layout, Store, TINY_HEAP, seasoning};
use crate::Order;
use crate::array::binary;
use crate::array::incoming::{Held, Incoming};
use crate::array::tuning::{NEAR, SHORT_FRONT, block_len, front_slack, max_line, max_small_heap};

/// A push into a sorted front earns this much credit, and shifting `SHIFTED_BYTES` costs one.
const PUSH_CREDIT: u32 = 2;
const SHIFTED_BYTES: usize = 128;
/// In a short front nearly every search waits for the last shift, which other layouts do not. So there
/// it costs more than a push earns.
const SEARCH_COST: usize = 3;
const MAX_SEARCHED: usize = 128;
/// Enough for a few shifts of the longest front, and soon spent once the input changes.
const MAX_CREDIT: u32 = 2048;

impl<T> Store<T> {
    #[inline(always)]
    pub(in crate::array) fn push(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        if const { size_of::<T>() == 0 } {
            self.put_on_top(item.into_item());
        } else if self.layout == Layout::Sorted {
            self.push_sorted(item, order);
        } else if self.behind > 0 {
            self.push_batched(item, order);
        } else {
            self.push_unsorted(item, order);
        }
    }

    #[inline(always)]
    fn push_sorted(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        self.tally = self.tally.wrapping_add(PUSH_CREDIT);
        let is_late = self
            .front
            .last()
            .is_some_and(|last| order.less(item.get(), last));
        if !is_late && self.front.room_after() > 0 {
            self.front.push_back(item.into_item());
        } else if is_late && self.front.room_before() > 0 && !order.less(&self.front[0], item.get())
        {
            self.front.push_front(item.into_item());
        } else {
            item.set_aside(|item| self.insert_sorted(item, order));
        }
    }

    #[inline(never)]
    fn insert_sorted(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        let len = self.front.len();
        let floor = if len > SHORT_FRONT { len - NEAR } else { 0 };
        if floor > 0 && order.less(item.get(), &self.front[floor - 1]) {
            return self.insert_far(floor - 1, item, order);
        }
        if self.front.room_after() == 0 {
            if len >= max_line::<T>() {
                self.shed(NEAR + 1, true);
                return self.push_anew(item, order);
            }
            self.make_room(false);
        }
        let precedes = |item: &Held<'_, T>, other: &T| order.less(item.get(), other);
        let at = (self.front).push_climbing::<_, false>(floor, item, precedes, Incoming::into_item);
        if !self.is_seasoned {
            self.tally = self.tally.min(MAX_CREDIT).saturating_sub((len - at) as u32);
            if self.tally == 0 {
                self.set_layout(Layout::Binary, 0);
            }
        }
    }

    /// Inserts an item that is less than the one at `end` if there is the credit, and otherwise changes the layout.
    #[inline(never)]
    fn insert_far(&mut self, end: usize, item: Held<'_, T>, order: &impl Order<T>) {
        let len = self.front.len();
        let at = self.front[..end].partition_point(|other| !order.less(item.get(), other));
        let shifted = at.min(len - at);
        let steps = if self.is_seasoned {
            shifted / 16 + if len <= MAX_SEARCHED { SEARCH_COST } else { 0 }
        } else {
            shifted.min(SHORT_FRONT)
        };
        let cost = steps + shifted * size_of::<T>() / SHIFTED_BYTES;
        match (self.tally.min(MAX_CREDIT) as usize).checked_sub(cost) {
            Some(credit) if len < max_line::<T>() || self.has_room_at(at) => {
                self.tally = credit as u32;
                return self.insert_at(at, item.into_item());
            }
            _ if len < TINY_HEAP || !self.is_seasoned && len < max_small_heap::<T>() => {
                self.set_layout(Layout::Binary, 0)
            }
            _ => self.shed(
                len - (len / 2).min(front_slack::<T>()),
                len > block_len::<T>(),
            ),
        }
        self.push_anew(item, order);
    }

    /// A push that is not inlined: after a change of layout, or of an item that was in a heap.
    #[inline(never)]
    pub(super) fn push_anew(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        self.push(item, order);
    }

    #[inline(always)]
    fn push_batched(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        let ([first, ..], [.., last], Some(backlog)) =
            (&*self.front, &*self.front, &mut self.backlog)
        else {
            unreachable!("the front and the backlog have items");
        };
        if !order.less(item.get(), last) {
            backlog.push(item, self.behind, order);
            self.behind += 1;
        } else if self.front.room_before() > 0 && !order.less(first, item.get()) {
            self.front.push_front(item.into_item());
        } else {
            item.set_aside(|item| self.insert_batched(item, order));
        }
    }

    /// For an item that is less than the last of the front.
    #[inline(never)]
    fn insert_batched(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        let len = self.front.len();
        let at = self
            .front
            .partition_point(|other| order.less(other, item.get()));
        if len >= self.tally as usize || len == self.front.capacity() {
            let kept = (len / 2).clamp(1, front_slack::<T>() / 2);
            // That is how decreasing input becomes a list.
            self.shed(len - kept, at == 0 || len > block_len::<T>());
            if at > kept {
                return self.push_behind(item, order);
            }
        }
        self.insert_at(at, item.into_item());
    }

    #[inline(never)]
    fn push_behind(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        if let Some(backlog) = &mut self.backlog {
            backlog.push(item, self.behind, order);
            self.behind += 1;
        }
    }

    #[inline(always)]
    fn push_unsorted(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        self.streak = 0;
        if self.layout == Layout::Binary
            && self.front.room_after() > 0
            && self.front.len() < max_small_heap::<T>()
        {
            binary::push(&mut self.front, item, order);
        } else {
            item.set_aside(|item| self.push_unsorted_slowly(item, order));
        }
    }

    #[inline(never)]
    fn push_unsorted_slowly(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        let len = self.front.len();
        if len >= max_small_heap::<T>() {
            self.tally += 1;
            if self.tally as usize > seasoning(len) {
                self.shed(len - 1, false);
                return self.push_anew(item, order);
            }
        }
        if self.front.room_after() == 0 {
            self.make_room(false);
        }
        match self.layout {
            Layout::Binary => binary::push(&mut self.front, item, order),
            _ => self.push_loose(item, order),
        }
    }

    /// Needs room after the items.
    #[inline(always)]
    pub(super) fn push_loose(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        let item = match self.front.first_mut() {
            Some(least) if order.less(item.get(), least) => mem::replace(least, item.into_item()),
            _ => item.into_item(),
        };
        self.front.push_back(item);
    }
}
