//! A 4-ary heap of ids that records where each id is, so that any of them can be moved or removed.
//!
//! An array in ascending order is a valid heap too. While the array is known to be sorted, removing the
//! least id only skips over it, and compares nothing. Other edits keep it sorted while that stays cheap.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::Order;
use crate::raw::prefetch;

/// Four children halve the levels of a binary heap for the same number of comparisons.
const ARITY: usize = 4;

/// A sorted array takes edits by shifting its ids, as long as it has credit for that, and it starts with this much.
const MAX_CREDIT: usize = 256;

/// What removing the least id from a sorted array earns: about as many shifts as the sift that it saves would cost.
const CREDIT_PER_POP: usize = 16;

/// The items that the ids index, and their order.
pub(super) struct Items<'a, T, O> {
    pub(super) all: &'a [T],
    pub(super) order: &'a O,
}

impl<T, O> Clone for Items<'_, T, O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, O> Copy for Items<'_, T, O> {}

impl<'a, T, O: Order<T>> Items<'a, T, O> {
    #[inline]
    pub(super) fn get(self, id: u32) -> &'a T {
        &self.all[id as usize]
    }

    #[inline]
    pub(super) fn less(self, a: u32, b: u32) -> bool {
        self.order.less(self.get(a), self.get(b))
    }

    #[inline]
    pub(super) fn rank(self, id: u32) -> Option<u64> {
        self.order.heap_rank(self.get(id))
    }
}

#[inline]
pub(super) fn parent(position: usize) -> usize {
    (position - 1) / ARITY
}

/// Each method that moves an id writes its new position to `places[id]`.
#[derive(Clone)]
pub(super) struct FourAry {
    ids: Vec<u32>,
    /// Whether `ids` is in ascending order.
    is_sorted: bool,
    /// How many places at the start of a sorted array are empty.
    skipped: usize,
    /// How many more ids a sorted array may shift.
    credit: usize,
}

impl FourAry {
    pub(super) const fn new() -> Self {
        Self {
            ids: Vec::new(),
            is_sorted: false,
            skipped: 0,
            credit: 0,
        }
    }

    /// Returns the ids in heap order.
    #[inline]
    pub(super) fn ids(&self) -> &[u32] {
        &self.ids[self.skipped..]
    }

    #[inline]
    pub(super) fn top(&self) -> Option<u32> {
        self.ids.get(self.skipped).copied()
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.ids.len() == self.skipped
    }

    /// Returns the ids if they are sorted and none has been removed since.
    #[inline]
    pub(super) fn untouched_run(&self) -> Option<&[u32]> {
        (self.is_sorted && self.skipped == 0).then_some(&self.ids)
    }

    /// Returns whether `place` is a position in this heap.
    #[inline]
    pub(super) fn has(&self, place: u32) -> bool {
        (place as usize) < self.ids.len()
    }

    #[inline]
    pub(super) fn rename(&mut self, place: u32, id: u32) {
        self.ids[place as usize] = id;
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.ids.shrink_to_fit();
    }

    /// Returns the ids for any change. [`restore`](Self::restore) must follow, unless none is left.
    #[inline]
    pub(super) fn ids_mut(&mut self) -> &mut Vec<u32> {
        self.ids.drain(..self.skipped);
        (self.is_sorted, self.skipped) = (false, 0);
        &mut self.ids
    }

    /// Takes the place of [`restore`](Self::restore) if the ids are known to be in ascending order.
    #[inline]
    pub(super) fn assume_sorted(&mut self, places: &mut [u32]) {
        self.record_places(places);
        (self.is_sorted, self.credit) = (true, MAX_CREDIT);
    }

    /// Puts the ids in heap order, in O(n) time. A least item at the root stays there.
    pub(super) fn restore<T>(&mut self, places: &mut [u32], items: Items<T, impl Order<T>>) {
        self.assume_sorted(places);
        self.is_sorted = self.ids.is_sorted_by(|&a, &b| !items.less(b, a));
        if !self.is_sorted {
            for position in (0..=parent(self.ids.len() - 1)).rev() {
                self.sift_down(position, self.ids[position], places, items);
            }
        }
    }

    #[inline]
    fn record_places(&self, places: &mut [u32]) {
        for (position, &id) in (self.skipped as u32..).zip(self.ids()) {
            places[id as usize] = position;
        }
    }

    /// Returns whether the array is sorted and is to stay so through an edit. Places may change.
    #[inline]
    fn stays_sorted(&mut self, places: &mut [u32]) -> bool {
        if self.is_sorted && self.credit < self.ids().len() {
            self.give_up_sorting(places);
        }
        self.is_sorted
    }

    #[cold]
    fn give_up_sorting(&mut self, places: &mut [u32]) {
        self.ids_mut();
        self.record_places(places);
    }

    #[inline]
    pub(super) fn push<T>(&mut self, id: u32, places: &mut [u32], items: Items<T, impl Order<T>>) {
        if !self.stays_sorted(places) {
            self.ids.push(id);
            return self.sift_up(self.ids.len() - 1, id, places, items);
        }
        // New items that are near at all are most often among the least, so they enter at the start.
        if self.skipped == 0 {
            self.make_room(places);
        }
        self.skipped -= 1;
        self.shift(self.skipped, id, places, items);
    }

    /// Adds empty places at the start, in proportion to the cost of doing so.
    #[cold]
    fn make_room(&mut self, places: &mut [u32]) {
        self.skipped = self.ids.len() / 4 + 4;
        self.ids.splice(..0, core::iter::repeat_n(0, self.skipped));
        self.record_places(places);
    }

    /// Moves an id whose item has changed.
    #[inline(always)]
    pub(super) fn update<T>(
        &mut self,
        id: u32,
        places: &mut [u32],
        items: Items<T, impl Order<T>>,
    ) {
        match self.stays_sorted(places) {
            true => self.shift(places[id as usize] as usize, id, places, items),
            false => self.sift(places[id as usize] as usize, id, places, items),
        }
    }

    /// Removes an id, without looking at its item.
    #[inline(always)]
    pub(super) fn remove<T>(
        &mut self,
        id: u32,
        places: &mut [u32],
        items: Items<T, impl Order<T>>,
    ) {
        if self.is_sorted && places[id as usize] as usize == self.skipped {
            self.skipped += 1;
            self.credit = MAX_CREDIT.min(self.credit + CREDIT_PER_POP);
        } else {
            self.fill_gap(id, places, items);
        }
    }

    #[inline]
    fn fill_gap<T>(&mut self, id: u32, places: &mut [u32], items: Items<T, impl Order<T>>) {
        if self.stays_sorted(places) {
            let before = self.skipped..places[id as usize] as usize;
            self.credit -= before.len();
            for position in before.rev() {
                self.set(position + 1, self.ids[position], places);
            }
            self.skipped += 1;
        } else if let Some(last) = self.ids.pop().filter(|&last| last != id) {
            self.sift(places[id as usize] as usize, last, places, items);
        }
    }

    /// Places `id` in the sorted array, as insertion sort does, starting from a position that is free for it.
    #[inline(never)]
    fn shift<T>(
        &mut self,
        mut position: usize,
        id: u32,
        places: &mut [u32],
        items: Items<T, impl Order<T>>,
    ) {
        let start = position;
        while position > self.skipped && items.less(id, self.ids[position - 1]) {
            self.set(position, self.ids[position - 1], places);
            position -= 1;
        }
        while let Some(&next) = self.ids.get(position + 1)
            && items.less(next, id)
        {
            self.set(position, next, places);
            position += 1;
        }
        self.credit = self.credit.saturating_sub(position.abs_diff(start));
        self.set(position, id, places);
    }

    #[inline]
    fn set(&mut self, position: usize, id: u32, places: &mut [u32]) {
        self.ids[position] = id;
        places[id as usize] = position as u32;
    }

    /// Places `id`, starting from a position that is free for it. So do the other two sifts.
    #[inline(always)]
    fn sift<T>(
        &mut self,
        position: usize,
        id: u32,
        places: &mut [u32],
        items: Items<T, impl Order<T>>,
    ) {
        if position > 0
            && let above = self.ids[parent(position)]
            && items.less(id, above)
        {
            self.set(position, above, places);
            self.sift_up(parent(position), id, places, items);
        } else {
            self.sift_down(position, id, places, items);
        }
    }

    #[inline]
    fn sift_up<T>(
        &mut self,
        mut position: usize,
        id: u32,
        places: &mut [u32],
        items: Items<T, impl Order<T>>,
    ) {
        while position > 0
            && let above = self.ids[parent(position)]
            && items.less(id, above)
        {
            self.set(position, above, places);
            position = parent(position);
        }
        self.set(position, id, places);
    }

    #[inline(always)]
    fn sift_down<T>(
        &mut self,
        mut position: usize,
        id: u32,
        places: &mut [u32],
        items: Items<T, impl Order<T>>,
    ) {
        let item = items.get(id);
        while let Some((child, least)) = self.least_child(position, items)
            && items.order.less(least, item)
        {
            self.set(position, self.ids[child], places);
            position = child;
        }
        self.set(position, id, places);
    }

    /// Returns the least child's position and item.
    #[inline(always)]
    fn least_child<'a, T>(
        &self,
        position: usize,
        items: Items<'a, T, impl Order<T>>,
    ) -> Option<(usize, &'a T)> {
        let first = ARITY * position + 1;
        let child = |offset: usize, id: u32| (first + offset, items.get(id));
        let lesser = |a: (usize, &'a T), b: (usize, &'a T)| {
            select_unpredictable(items.order.less(b.1, a.1), b, a)
        };
        match *self.ids.get(first..)? {
            [a, b, c, d, ..] => {
                // Each level waits for its ids and then for their items. This spares the next one the first wait.
                let grandchildren = self
                    .ids
                    .get(ARITY * first + 1..)
                    .and_then(<[u32]>::first_chunk);
                if let Some::<&[u32; ARITY * ARITY]>([first, .., last]) = grandchildren {
                    prefetch(first);
                    prefetch(last);
                }
                Some(lesser(
                    lesser(child(0, a), child(1, b)),
                    lesser(child(2, c), child(3, d)),
                ))
            }
            ref few => (0..)
                .zip(few)
                .map(|(offset, &id)| child(offset, id))
                .reduce(lesser),
        }
    }
}
