//! A push, in each layout.

use alloc::vec::Vec;
use core::mem;

use super::layout::Phase;
use super::{Layout, Store};
use crate::Order;
use crate::array::binary;
use crate::array::incoming::{Held, Incoming};
use crate::array::sort::count_above;
use crate::array::tuning::{NEAR, SHORT_FRONT, block_len, first_capacity, max_line};

/// A sorted buffer's credit is in comparisons. A push earns this many, beside the one with the last item.
const WAGE: u32 = 3;

/// Shifting this much counts as one comparison.
const SHIFTED_BYTES: usize = 64;

/// Enough for a few shifts of the longest front, and soon spent once the input changes.
const MAX_CREDIT: u32 = 4096;

/// What a short front, whose insertions are free, has when it grows long.
const FIRST_CREDIT: u32 = 8;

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
            Layout::Sorted { credit, phase } => {
                *credit = credit.wrapping_add(WAGE);
                let is_short = front.len() < max_line::<T>();
                let place = if !(front.last()).is_some_and(|last| order.less(item.get(), last)) {
                    if has_room && is_short {
                        return self.front.push_back(item.into_item());
                    }
                    Place::Last
                } else if *phase != Phase::Filling && !order.less(&front[0], item.get()) {
                    if front.room_before() > 0 && is_short {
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
                    return self.behind += 1;
                }
                let place = if !order.less(&front[0], item.get()) {
                    if front.room_before() > 0 && front.len() < *max_len as usize {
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

    /// Needs room after the items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_unsorted(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        match &mut self.layout {
            Layout::Binary {
                calls_left: left @ 1..,
                is_draining: false,
            } => {
                *left -= 1;
                binary::push(&mut self.front, item, order);
            }
            Layout::Loose {
                pushes_left: left @ 1..,
            } => {
                *left -= 1;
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
    pub(super) fn push_anew(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        self.push(item, order);
    }

    /// Takes `cost` from a sorted buffer's credit, if it has that much.
    #[inline(always)]
    fn pays(&mut self, cost: usize) -> bool {
        let Layout::Sorted { credit, .. } = &mut self.layout else {
            return false;
        };
        let left = ((*credit).min(MAX_CREDIT) as usize).checked_sub(cost);
        left.inspect(|&left| *credit = left as u32).is_some()
    }

    #[inline(never)]
    fn insert_sorted(&mut self, item: Held<'_, T>, place: Place, order: &impl Order<T>) {
        let len = self.front.len();
        let floor = if len > SHORT_FRONT { len - NEAR } else { 0 };
        match place {
            _ if len >= max_line::<T>() => {}
            Place::First => return self.insert_at(0, item.into_item()),
            Place::Last => return self.insert_at(len, item.into_item()),
            Place::Inside if floor == 0 || !order.less(item.get(), &self.front[floor - 1]) => {
                return self.insert_near_end(item, floor, order);
            }
            Place::Inside => {
                let at = count_above(floor - 1, |at| order.less(&self.front[at], item.get()));
                let shifted = at.min(len - at) * size_of::<T>() / SHIFTED_BYTES;
                if self.pays(3 + len.ilog2() as usize + shifted) {
                    if let (
                        0,
                        Layout::Sorted {
                            phase: phase @ Phase::Filling,
                            ..
                        },
                    ) = (at, &mut self.layout)
                    {
                        *phase = Phase::Falling;
                    }
                    return self.insert_at(at, item.into_item());
                }
            }
        }
        self.leave_sorted(order);
        self.push_anew(item, order);
    }

    /// For an item that belongs before the last of a sorted buffer, and at `floor` or later.
    #[inline(always)]
    fn insert_near_end(&mut self, item: Held<'_, T>, floor: usize, order: &impl Order<T>) {
        let len = self.front.len();
        if self.front.room_after() == 0 {
            self.make_room(false);
        }
        let precedes = |item: &Held<'_, T>, other: &T| order.less(item.get(), other);
        let at =
            (self.front).push_climbing::<_, false>(floor, 1, item, precedes, Incoming::into_item);
        if let (0, Layout::Sorted { credit, .. }) = (floor, &mut self.layout) {
            *credit = FIRST_CREDIT;
        } else if !self.pays(2 + len - at) {
            self.leave_sorted(order);
        }
    }

    /// For an item that is less than the last of the front.
    #[inline(never)]
    fn insert_batched(&mut self, item: Held<'_, T>, place: Place, order: &impl Order<T>) {
        let len = self.front.len();
        let at = match place {
            Place::First => 0,
            _ => count_above(len - 1, |at| order.less(&self.front[at], item.get())),
        };
        if let Layout::Batched {
            landings_left,
            max_len,
        } = &mut self.layout
            && len < *max_len as usize
            && let Some(left) = landings_left.checked_sub(u16::from(place != Place::First))
        {
            *landings_left = left;
        } else if let Some(backlog) = &mut self.backlog {
            // That is how decreasing input becomes a list.
            let kept = backlog.slow_down(len).min(block_len::<T>() / 2);
            self.cut_front(kept, order);
            if at > kept {
                return self.push_anew(item, order);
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
            Layout::Binary { calls_left: 0, .. } => self.leave_binary(false, order),
            Layout::Loose { pushes_left: 0 } => self.leave_loose_for_push(order),
            _ => self.make_room(false),
        }
        self.push_anew(item, order);
    }

    /// Adds an item as the least, without comparing.
    #[cold]
    pub(super) fn put_on_top(&mut self, item: T) {
        self.insert_at(0, item);
        if !self.layout.is_sorted() {
            self.become_loose();
        }
    }

    /// Whether the end of the front that is nearer to `at` has room.
    #[inline(always)]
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
        // A sorted buffer that is being popped keeps sliding, so it grows before that costs two moves a push.
        let is_sliding = matches!(
            self.layout,
            Layout::Sorted {
                phase: Phase::Popping,
                ..
            }
        );
        if len == capacity || is_sliding && len > SHORT_FRONT && capacity - len < len / 2 {
            let growth = if len < max_line::<T>() {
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
