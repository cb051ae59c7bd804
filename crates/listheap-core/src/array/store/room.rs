//! Making room in the front. Nothing here compares.

use alloc::vec::Vec;

use super::{Layout, Store};
use crate::array::tuning::{block_len, first_capacity, max_line};
use crate::raw::EVEN_BYTES;

/// A heap that is filled and drained slides no more often than this, and so never outgrows std's buffer.
const MAX_TIGHT_SLIDES: u8 = 12;

impl<T> Store<T> {
    /// Whether an insertion at `at` moves the items before it. A short front does so wherever it can,
    /// which spares a branch that depends on the item.
    #[inline(always)]
    fn shifts_front(&self, at: usize) -> bool {
        let is_short = self.front.len() * size_of::<T>() <= EVEN_BYTES;
        is_short && self.front.room_before() > 0 || 2 * at < self.front.len()
    }

    #[inline(always)]
    pub(super) fn has_room_at(&self, at: usize) -> bool {
        match self.shifts_front(at) {
            true => self.front.room_before() > 0,
            false => self.front.room_after() > 0,
        }
    }

    #[inline(always)]
    pub(super) fn insert_at(&mut self, at: usize, item: T) {
        let shifts_front = self.shifts_front(at);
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
    pub(super) fn make_room(&mut self, before: bool) {
        if self.front.capacity() == 0 && !before {
            self.front = Vec::with_capacity(first_capacity::<T>()).into();
            return;
        }
        let (len, capacity) = (self.front.len(), self.front.capacity());
        // A batch is short, and its buffer is wanted back as a block.
        let is_tight = capacity - len < len && self.layout != Layout::Batched;
        self.tight_slides = self.tight_slides.saturating_add(is_tight.into());
        if len == capacity || is_tight && self.tight_slides > MAX_TIGHT_SLIDES {
            let growth = if len < max_line::<T>() {
                capacity
            } else {
                capacity / 4
            };
            self.front
                .resize((capacity + growth).max(first_capacity::<T>()));
            self.tight_slides = 0;
        }
        // Some room stays at the back, or pushes that take turns at the ends would slide the items each time.
        let room = self.front.capacity() - len;
        let room_before = (room - room / 4).min(2 * len + block_len::<T>());
        self.front.slide_to(if before { room_before } else { 0 });
    }

    /// Adds an item as the least, without comparing.
    pub(super) fn put_on_top(&mut self, item: T) {
        if self.is_front_sorted() && size_of::<T>() > 0 {
            return self.insert_at(0, item);
        }
        if self.front.room_after() == 0 {
            self.make_room(false);
        }
        self.front.push_back(item);
        if size_of::<T>() > 0 {
            let last = self.front.len() - 1;
            self.front.swap(0, last);
            self.layout = Layout::Loose;
        }
    }
}
