//! The front of an `ArrayListHeap`: how it is arranged, and when that changes.
//!
//! A heap starts as one sorted buffer, and stays so while that is cheap. On disordered input the buffer
//! becomes a binary heap, which costs least while most items may never be popped. Once the pops or the
//! size show that sorting pays, most items move to the backlog, which refills the front in sorted batches.
//!
//! Every operation compares before it moves, so a comparator may panic anywhere.

mod bulk;
#[cfg(test)]
pub(crate) mod check;
mod fill;
mod pop;
mod push;
mod room;

use alloc::boxed::Box;

use super::backlog::Backlog;
use super::tuning::{block_len, front_slack, max_line};
use crate::raw::Strip;

#[derive(Clone)]
pub(super) struct Store<T> {
    /// The least item is first. Empty only when the heap is.
    front: Strip<T>,
    /// Made when first needed, and then kept for its storage.
    backlog: Option<Box<Backlog<T>>>,
    /// The number of items in the backlog.
    behind: usize,
    layout: Layout,
    /// What it counts depends on the layout.
    tally: u32,
    /// Whether the heap has lasted long enough that a binary heap is no longer its best bet.
    is_seasoned: bool,
    /// Every fourth pop since the last push, in a binary heap.
    streak: u8,
    /// How often the front has slid within a tight buffer, since that last grew.
    tight_slides: u8,
}

/// Pushes and pops tell `Batched` by the backlog's length, since a match on all four becomes a slower jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Layout {
    /// All items are in the front, sorted. The tally is the credit for shifting them.
    Sorted,
    /// The front is sorted, and exceeds nothing in the backlog, which has items. The tally is the length
    /// at which the front sheds some.
    Batched,
    /// All items are in the front, as a binary heap. The tally counts its pops, and once it is large its pushes.
    Binary,
    /// All items are in the front, in no order after the first, until the next pop. The tally is as above.
    Loose,
}

/// The credit that a new heap starts with. Random pushes use it up at about a dozen items.
const FIRST_CREDIT: u32 = 16;

/// Batches gain nothing on fewer items, so these go back to a binary heap whenever sorting fails.
const TINY_HEAP: usize = 48;

/// The operations after which a binary heap of `len` items is likely to last long enough for batches to
/// pay. Pops of a large heap miss the cache, so they pay sooner.
#[inline(always)]
fn seasoning(len: usize) -> usize {
    192 + (len / 2).min(1024 + len / 32)
}

impl<T> Store<T> {
    pub(super) const fn new() -> Self {
        Self {
            front: Strip::new(),
            backlog: None,
            behind: 0,
            layout: Layout::Sorted,
            tally: FIRST_CREDIT,
            is_seasoned: false,
            streak: 0,
            tight_slides: 0,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.front.len() + self.behind
    }

    #[inline]
    pub(super) fn top(&self) -> Option<&T> {
        self.front.first()
    }

    #[inline]
    pub(super) fn top_mut(&mut self) -> Option<&mut T> {
        self.front.first_mut()
    }

    #[inline]
    pub(super) fn upcoming(&self, pops: usize) -> Option<&T> {
        self.front
            .get(pops)
            .filter(|_| pops == 0 || self.is_front_sorted())
    }

    pub(super) fn list_count(&self) -> usize {
        match &self.backlog {
            Some(backlog) if self.behind > 0 => backlog.list_count(),
            _ => 0,
        }
    }

    #[inline(always)]
    fn is_front_sorted(&self) -> bool {
        matches!(self.layout, Layout::Sorted | Layout::Batched)
    }

    #[inline]
    fn set_layout(&mut self, layout: Layout, tally: usize) {
        (self.layout, self.tally, self.streak) = (layout, tally as u32, 0);
    }

    /// Moves the last `count` items of the front to the backlog, without comparing.
    #[inline(never)]
    fn shed(&mut self, mut count: usize, are_a_run: bool) {
        let backlog = self.backlog.get_or_insert_with(|| Box::new(Backlog::new()));
        self.behind += count;
        // A large buffer shrinks as the blocks fill, so that the items never need room twice.
        while count > max_line::<T>() {
            let part = (count / 4).max(max_line::<T>());
            backlog.take_from(&mut self.front, part, are_a_run);
            self.front.resize(self.front.capacity() - part);
            count -= part;
        }
        backlog.take_from(&mut self.front, count, are_a_run);
        backlog.take_room_from(&mut self.front);
        self.is_seasoned = true;
        self.set_batched();
    }

    /// Sets the layout for a sorted front that has just changed.
    #[inline]
    fn set_batched(&mut self) {
        match self.behind {
            0 => self.set_layout(Layout::Sorted, 0),
            _ => {
                let limit = self.front.len().min(2 * block_len::<T>()) + front_slack::<T>();
                self.set_layout(Layout::Batched, limit);
            }
        }
    }
}
