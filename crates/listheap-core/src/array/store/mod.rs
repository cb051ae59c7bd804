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

use alloc::boxed::Box;
use core::mem;

use super::backlog::Backlog;
use super::binary;
use super::incoming::{Held, Incoming, New};
use super::sort::{MAX_RANK_SORT, is_sorted, sort};
use super::tuning::{
    MAX_SMALL_HEAP, NEAR, SHORT_FRONT, block_len, first_capacity, front_slack, max_line,
};
use crate::Order;

use crate::raw::{EVEN_BYTES, Strip, replace_top, sift_down};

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
    /// The pops since the last push, in a binary heap.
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

/// A push into a sorted front earns this much credit, and shifting `SHIFTED_BYTES` costs one.
const PUSH_CREDIT: u32 = 2;
const SHIFTED_BYTES: usize = 128;
/// What a new heap starts with. Random pushes use it up at about 16 items.
const FIRST_CREDIT: u32 = 16;
/// Enough for a few shifts of the longest front, and soon spent once the input changes.
const MAX_CREDIT: u32 = 2048;

/// The operations after which a binary heap of `len` items is likely to last long enough for batches to
/// pay. Pops of a large heap miss the cache, so they pay sooner.
#[inline(always)]
fn seasoning(len: usize) -> usize {
    192 + (len / 2).min(1024 + len / 32)
}

/// The pops in a row that show a binary heap of `len` items to be draining, so that one sort pays.
#[inline(always)]
fn draining(len: usize) -> usize {
    8 + len / 4
}

/// A heap that is filled and drained slides no more often than this, and so never outgrows std's buffer.
const MAX_TIGHT_SLIDES: u8 = 12;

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

    #[inline(always)]
    pub(super) fn push(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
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
            shifted / 16
        } else {
            shifted.min(SHORT_FRONT)
        };
        let cost = steps + shifted * size_of::<T>() / SHIFTED_BYTES;
        match (self.tally.min(MAX_CREDIT) as usize).checked_sub(cost) {
            Some(credit) if len < max_line::<T>() || self.has_room_at(at) => {
                self.tally = credit as u32;
                return self.insert_at(at, item.into_item());
            }
            _ if !self.is_seasoned && len < MAX_SMALL_HEAP => self.set_layout(Layout::Binary, 0),
            _ => self.shed(
                len - (len / 2).min(front_slack::<T>()),
                len > block_len::<T>(),
            ),
        }
        self.push_anew(item, order);
    }

    /// A push that is not inlined: after a change of layout, or of an item that was in a heap.
    #[inline(never)]
    fn push_anew(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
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

    /// Whether an insertion at `at` moves the items before it. A short front does so wherever it can,
    /// which spares a branch that depends on the item.
    #[inline(always)]
    fn shifts_front(&self, at: usize) -> bool {
        let is_short = self.front.len() * size_of::<T>() <= EVEN_BYTES;
        is_short && self.front.room_before() > 0 || 2 * at < self.front.len()
    }

    #[inline(always)]
    fn has_room_at(&self, at: usize) -> bool {
        match self.shifts_front(at) {
            true => self.front.room_before() > 0,
            false => self.front.room_after() > 0,
        }
    }

    #[inline(always)]
    fn insert_at(&mut self, at: usize, item: T) {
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
    fn make_room(&mut self, before: bool) {
        if self.front.capacity() == 0 && !before {
            self.front = alloc::vec::Vec::with_capacity(first_capacity::<T>()).into();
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

    #[inline(always)]
    fn push_unsorted(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        if self.layout == Layout::Binary
            && self.front.room_after() > 0
            && self.front.len() < MAX_SMALL_HEAP
        {
            self.streak = 0;
            binary::push(&mut self.front, item, order);
        } else {
            item.set_aside(|item| self.push_unsorted_slowly(item, order));
        }
    }

    #[inline(never)]
    fn push_unsorted_slowly(&mut self, item: Held<'_, T>, order: &impl Order<T>) {
        let len = self.front.len();
        if len >= MAX_SMALL_HEAP {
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
    fn push_loose(&mut self, item: impl Incoming<T>, order: &impl Order<T>) {
        let item = match self.front.first_mut() {
            Some(least) if order.less(item.get(), least) => mem::replace(least, item.into_item()),
            _ => item.into_item(),
        };
        self.front.push_back(item);
    }

    /// Adds an item as the least, without comparing.
    fn put_on_top(&mut self, item: T) {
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

    /// Never compares the item that it returns.
    #[inline(always)]
    pub(super) fn pop(&mut self, order: &impl Order<T>) -> Option<T> {
        if self.layout == Layout::Sorted || self.behind > 0 && self.front.len() > 1 {
            return self.front.pop_front();
        }
        if self.layout == Layout::Binary
            && usize::from(self.streak) < draining(self.front.len())
            && self.counts_pop()
        {
            self.streak = self.streak.saturating_add(1);
            return binary::pop(&mut self.front, order);
        }
        (!self.front.is_empty()).then(|| self.pop_slowly(order))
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
    fn arrange(&mut self, from: usize, order: &impl Order<T>) {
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
    pub(super) fn push_then_pop(&mut self, mut item: T, order: &impl Order<T>) -> Option<T> {
        if self.layout == Layout::Binary && self.counts_pop() {
            replace_top(&mut self.front, &mut item, |a, b| order.less(a, b));
            return Some(item);
        }
        self.push(New(item), order);
        self.pop(order)
    }

    /// Counts a pop of a binary heap, unless that is seasoned.
    #[inline(always)]
    fn counts_pop(&mut self) -> bool {
        let stays = (self.tally as usize) < seasoning(self.front.len());
        self.tally += u32::from(stays);
        stays
    }

    /// Moves the top item, which may have changed, to where it belongs.
    #[inline]
    pub(super) fn repair_top(&mut self, order: &impl Order<T>) {
        if self.layout == Layout::Binary && self.counts_pop() {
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
