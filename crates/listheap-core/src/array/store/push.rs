//! A push, in each layout.

use alloc::vec::Vec;
use core::mem;

use super::layout::Destination;
use super::{Layout, Store};
use crate::Order;
use crate::array::binary;
use crate::array::incoming::{Held, Incoming};
use crate::array::policy::Phase;
use crate::array::policy::sizes::{NEAR, SHORT_FRONT, block_len, first_capacity, max_sorted_len};
use crate::array::sort::partition_point;

/// Where a new item belongs in a sorted front, as far as the first comparisons have shown.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    First,
    /// Anywhere before the last item.
    Inside,
    Last,
}

impl<T> Store<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::array) fn push(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        if const { size_of::<T>() == 0 } {
            return self.front.push_back(item.into_item());
        }
        let (front, has_room) = (&self.front, self.front.room_after() > 0);
        match &mut self.layout {
            Layout::Sorted {
                comparisons, phase, ..
            } => {
                Layout::earn_for_push(comparisons);
                if front.len() >= max_sorted_len::<T>() {
                    return item.set_aside(|item| self.leave_sorted_and_push(item, order));
                }
                let place = if !(front.last()).is_some_and(|last| order.less(item.get(), last)) {
                    if has_room {
                        return self.front.push_back(item.into_item());
                    }
                    Place::Last
                } else if *phase != Phase::Filling && !order.less(&front[0], item.get()) {
                    if front.room_before() > 0 {
                        return self.front.push_front(item.into_item());
                    }
                    Place::First
                } else {
                    Place::Inside
                };
                item.set_aside(|item| self.insert_sorted(item, place, order));
            }
            Layout::Batched { max_len, .. } => {
                let (Some(last), Some(backlog)) = (front.last(), &mut self.backlog) else {
                    unreachable!("the front and the backlog have items");
                };
                if !order.less(item.get(), last) {
                    backlog.inbox.push(item.into_item(), &mut backlog.pool);
                    return self.backlog_len += 1;
                }
                let place = if !order.less(&front[0], item.get()) {
                    if front.room_before() > 0 && front.len() < usize::from(*max_len) {
                        return self.front.push_front(item.into_item());
                    }
                    Place::First
                } else {
                    Place::Inside
                };
                item.set_aside(|item| self.insert_batched(item, place, order));
            }
            // One match on all four layouts would become a slower, indirect jump.
            _ if has_room => self.push_unsorted(item, order),
            _ => item.set_aside(|item| self.push_unsorted_slowly(item, order)),
        }
    }

    /// A push to a binary heap or an unsorted front, which has room after its items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_unsorted(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        match &mut self.layout {
            Layout::Binary {
                calls,
                is_draining: false,
            } if !calls.is_spent() => {
                calls.try_spend(1);
                binary::push(&mut self.front, item, order);
            }
            Layout::Unsorted { pushes } if !pushes.is_spent() => {
                pushes.try_spend(1);
                let item = match self.front.first_mut() {
                    Some(least) if order.less(item.get(), least) => {
                        mem::replace(least, item.into_item())
                    }
                    _ => item.into_item(),
                };
                self.front.push_back(item);
            }
            _ => item.set_aside(|item| self.push_unsorted_slowly(item, order)),
        }
    }

    /// A push that is not inlined: after a change of layout, or of an item that was in a heap.
    #[inline(never)]
    pub(super) fn push_outlined(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        self.push(item, order);
    }

    #[inline(never)]
    fn insert_sorted(&mut self, item: Held<'_, T>, place: Place, order: &impl Order<T>) {
        let len = self.front.len();
        let floor = if len > SHORT_FRONT { len - NEAR } else { 0 };
        match place {
            Place::First => return self.insert_at(0, item.into_item()),
            Place::Last => {
                self.make_room(false);
                return self.front.push_back(item.into_item());
            }
            Place::Inside if floor == 0 || !order.less(item.get(), &self.front[floor - 1]) => {
                return self.insert_near_end(item, floor, order);
            }
            Place::Inside => {
                let at = partition_point(floor - 1, |at| order.less(&self.front[at], item.get()));
                if self.layout.pay_for_search::<T>(at, len) {
                    return self.insert_at(at, item.into_item());
                }
            }
        }
        self.leave_sorted_and_push(item, order);
    }

    #[cold]
    #[inline(never)]
    fn leave_sorted_and_push(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        self.leave_sorted(order);
        self.push_outlined(item, order);
    }

    /// For an item that belongs before the last of a sorted front, and at `floor` or later.
    #[inline(always)]
    fn insert_near_end(&mut self, item: Held<'_, T>, floor: usize, order: &impl Order<T>) {
        let len = self.front.len();
        if self.front.room_after() == 0 {
            self.make_room(false);
        }
        let precedes = |item: &Held<'_, T>, other: &T| order.less(item.get(), other);
        let at =
            (self.front).push_climbing::<_, false>(floor, 1, item, precedes, Incoming::into_item);
        if !self.layout.pay_for_steps(len - at, floor == 0) {
            self.leave_sorted(order);
        }
    }

    /// For an item that is less than the last of the front.
    #[inline(never)]
    fn insert_batched(&mut self, item: Held<'_, T>, place: Place, order: &impl Order<T>) {
        let len = self.front.len();
        let at = match place {
            Place::First => 0,
            _ => partition_point(len - 1, |at| order.less(&self.front[at], item.get())),
        };
        if !self.layout.pay_for_insertion(place == Place::First, len)
            && let Some(backlog) = &mut self.backlog
        {
            // Decreasing input becomes a list this way, a part at a time.
            let kept = backlog.slow_down(len);
            self.cut_front(kept, Destination::MainList, order);
            if at > kept {
                return self.push_outlined(item, order);
            }
        }
        self.insert_at(at, item.into_item());
    }

    #[inline(never)]
    fn push_unsorted_slowly(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        match self.layout {
            Layout::Binary {
                is_draining: true, ..
            } => self.become_mixed_binary(order),
            Layout::Binary { calls, .. } if calls.is_spent() => self.leave_binary(false, order),
            Layout::Unsorted { pushes } if pushes.is_spent() => self.leave_unsorted_for_push(order),
            _ => self.make_room(false),
        }
        self.push_outlined(item, order);
    }

    /// Adds an item as the least, without comparing.
    #[cold]
    pub(super) fn put_on_top(&mut self, item: T) {
        self.insert_at(0, item);
        if !self.layout.is_sorted() {
            self.become_unsorted();
        }
    }

    /// Whether the end of the front that is nearer to `at` has room.
    #[inline]
    fn has_room_at(&self, at: usize) -> bool {
        match 2 * at < self.front.len() {
            true => self.front.room_before() > 0,
            false => self.front.room_after() > 0,
        }
    }

    #[inline(always)]
    pub(super) fn insert_at(&mut self, at: usize, item: T) {
        let shifts_front = 2 * at < self.front.len();
        if !self.has_room_at(at) {
            self.make_room(shifts_front);
        }
        match shifts_front {
            true => self.front.insert_shifting_front(at, item),
            false => self.front.insert_shifting_back(at, item),
        }
    }

    /// Makes room `before` the front's items, or after them.
    #[inline(never)]
    fn make_room(&mut self, before: bool) {
        let (len, capacity) = (self.front.len(), self.front.capacity());
        if capacity == 0 {
            return self.front = Vec::with_capacity(first_capacity::<T>()).into();
        }
        // A sorted front that is being popped keeps sliding, so it grows before that costs two moves a push.
        let is_sliding = matches!(
            self.layout,
            Layout::Sorted {
                phase: Phase::Popping,
                ..
            }
        );
        if len == capacity || is_sliding && len > SHORT_FRONT && capacity - len < len / 2 {
            let growth = if len < max_sorted_len::<T>() {
                capacity
            } else {
                capacity / 4
            };
            self.grow_front((capacity + growth).max(first_capacity::<T>()));
        }
        // Some room stays at the back, or pushes that take turns at the ends would slide each time.
        let room = self.front.capacity() - len;
        let room_before = (room - room / 4).min(2 * len + block_len::<T>());
        self.front.slide_to(usize::from(before) * room_before);
    }
}
