//! A buffer whose items are contiguous, with room at both ends.
//!
//! Unlike a `VecDeque` it never wraps, so it is always a slice, and a push or a pop is one index.
//!
//! Invariants: `start` and `capacity` are those of a `Vec<T>`; `head <= tail <= capacity`; exactly the
//! places `head..tail` hold items. No caller's code runs while a method has them out of step. Each method
//! that stores or lends an item for writing calls `claim` first, so that `release` suits every item.
#![expect(unsafe_code, reason = "see the invariants above")]

mod merge;
mod sift;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};
use core::slice;

pub(crate) use sift::{replace_top, sift_down};

/// The capacity up to which a clone has the same, however few the items are.
pub(crate) const MAX_EXACT_CLONE: usize = 256;

pub(crate) struct Strip<T> {
    raw: Raw,
    items: PhantomData<T>,
}

/// Has the `Drop` impl, and no type parameter. So a strip, like a `Vec`, may hold references to what
/// is dropped before it, while `PhantomData` still has the compiler check the items' own `Drop`.
struct Raw {
    start: NonNull<()>,
    head: usize,
    tail: usize,
    capacity: usize,
    /// [`Strip::release`] for the type of the items.
    release: unsafe fn(&mut Raw),
}

impl Drop for Raw {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `release` is for the items' type, and nothing uses them afterwards.
        unsafe { (self.release)(self) }
    }
}

// SAFETY: a strip owns its items, as a `Vec` does.
unsafe impl<T: Send> Send for Strip<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Strip<T> {}

impl<T> Strip<T> {
    pub(crate) const fn new() -> Self {
        let capacity = if size_of::<T>() == 0 { usize::MAX } else { 0 };
        Self::of_parts(NonNull::dangling(), 0, capacity)
    }

    /// Only for the parts of a `Vec` that is forgotten.
    #[inline]
    const fn of_parts(start: NonNull<T>, len: usize, capacity: usize) -> Self {
        let raw = Raw {
            start: start.cast(),
            head: 0,
            tail: len,
            capacity,
            release: Self::release,
        };
        Self {
            raw,
            items: PhantomData,
        }
    }

    /// # Safety
    /// `raw` must be a `Strip<T>`'s, and not be used again.
    unsafe fn release(raw: &mut Raw) {
        let start = raw.start.cast::<T>().as_ptr();
        // SAFETY: by the invariants. The `Vec` frees the buffer even if an item's `Drop` panics.
        unsafe {
            let _buffer = Vec::from_raw_parts(start, 0, raw.capacity);
            ptr::slice_from_raw_parts_mut(start.add(raw.head), raw.tail - raw.head).drop_in_place();
        }
    }

    /// Has the items dropped as `T`s. The strip may have been made for a subtype, and a higher-ranked
    /// one can drop differently.
    #[inline(always)]
    fn claim(&mut self) {
        self.raw.release = Self::release;
    }

    /// Only for a `place` of at most the capacity.
    #[inline(always)]
    fn at(&self, place: usize) -> *mut T {
        debug_assert!(place <= self.raw.capacity);
        // SAFETY: that is inside the buffer, or just past it.
        unsafe { self.raw.start.cast::<T>().as_ptr().add(place) }
    }

    #[inline(always)]
    pub(crate) fn capacity(&self) -> usize {
        self.raw.capacity
    }

    #[inline(always)]
    pub(crate) fn room_before(&self) -> usize {
        self.raw.head
    }

    #[inline(always)]
    pub(crate) fn room_after(&self) -> usize {
        self.raw.capacity - self.raw.tail
    }

    /// Panics without room after the items.
    #[inline]
    pub(crate) fn push_back(&mut self, item: T) {
        self.claim();
        let tail = self.raw.tail;
        assert!(self.room_after() > 0);
        self.raw.tail = tail + 1;
        // SAFETY: the place was vacant.
        unsafe { self.at(tail).write(item) }
    }

    #[inline]
    pub(crate) fn pop_front(&mut self) -> Option<T> {
        let head = self.raw.head;
        (head != self.raw.tail).then(|| {
            self.raw.head = head + 1;
            // SAFETY: the place held an item, and now counts as vacant.
            unsafe { self.at(head).read() }
        })
    }

    #[inline]
    pub(crate) fn pop_back(&mut self) -> Option<T> {
        (self.raw.head != self.raw.tail).then(|| {
            self.raw.tail -= 1;
            // SAFETY: the place held an item, and now counts as vacant.
            unsafe { self.at(self.raw.tail).read() }
        })
    }

    /// Empties the strip, and hands each item to `sink` with its label. Panics unless those are as many.
    ///
    /// If `sink` panics, the other items leak.
    #[inline(always)]
    pub(crate) fn take_each<L>(&mut self, labels: &[L], mut sink: impl FnMut(T, &L)) {
        assert!(labels.len() == self.len());
        let first = self.at(self.raw.head);
        (self.raw.head, self.raw.tail) = (0, 0);
        for (index, label) in labels.iter().enumerate() {
            // SAFETY: the place held an item, and now counts as vacant.
            sink(unsafe { first.add(index).read() }, label);
        }
    }

    /// Inserts by moving the items from `index` on. Panics without room after them.
    #[inline(always)]
    pub(crate) fn insert_shifting_back(&mut self, index: usize, item: T) {
        self.claim();
        let len = self.len();
        assert!(index <= len && self.room_after() > 0);
        let place = self.at(self.raw.head + index);
        self.raw.tail += 1;
        // SAFETY: the last item moves to a vacant place, and `item` fills the gap.
        unsafe {
            ptr::copy(place, place.add(1), len - index);
            place.write(item);
        }
    }

    /// Inserts by moving the items before `index`. Panics without room before them.
    #[inline(always)]
    pub(crate) fn insert_shifting_front(&mut self, index: usize, item: T) {
        self.claim();
        assert!(index <= self.len() && self.room_before() > 0);
        self.raw.head -= 1;
        let first = self.at(self.raw.head);
        // SAFETY: the first item moves to a vacant place, and `item` fills the gap.
        unsafe {
            ptr::copy(first.add(1), first, index);
            first.add(index).write(item);
        }
    }

    /// Panics without room before the items.
    #[inline]
    pub(crate) fn push_front(&mut self, item: T) {
        self.claim();
        assert!(self.room_before() > 0);
        self.raw.head -= 1;
        // SAFETY: the place was vacant.
        unsafe { self.at(self.raw.head).write(item) }
    }

    /// Moves the first `count` items to the back of `other`. Panics without the items or the room.
    #[inline]
    pub(crate) fn move_first(&mut self, count: usize, other: &mut Self) {
        other.claim();
        assert!(count <= self.len() && count <= other.room_after());
        // SAFETY: the items go to vacant places of another buffer, and their own become vacant.
        unsafe { ptr::copy_nonoverlapping(self.at(self.raw.head), other.at(other.raw.tail), count) }
        self.raw.head += count;
        other.raw.tail += count;
    }

    /// Moves the last `count` items to the front of `other`. Panics without the items or the room.
    #[inline]
    pub(crate) fn move_last(&mut self, count: usize, other: &mut Self) {
        other.claim();
        assert!(count <= self.len() && count <= other.room_before());
        self.raw.tail -= count;
        other.raw.head -= count;
        // SAFETY: the items go to vacant places of another buffer, and their own became vacant.
        unsafe { ptr::copy_nonoverlapping(self.at(self.raw.tail), other.at(other.raw.head), count) }
    }

    /// Moves the items so that `room_before` places are free before them. Panics if fewer are free.
    #[inline]
    pub(crate) fn slide_to(&mut self, room_before: usize) {
        let len = self.len();
        assert!(room_before <= self.capacity() - len);
        if len > 0 && room_before != self.raw.head {
            // SAFETY: both ranges are inside the buffer.
            unsafe { ptr::copy(self.at(self.raw.head), self.at(room_before), len) }
        }
        (self.raw.head, self.raw.tail) = (room_before, room_before + len);
    }

    /// Makes the capacity `capacity`, or the length if that is more, with all the room at the back.
    #[inline(never)]
    pub(crate) fn resize(&mut self, capacity: usize) {
        self.as_vec(|items| match capacity > items.capacity() {
            true => items.reserve_exact(capacity - items.len()),
            false => items.shrink_to(capacity),
        });
    }

    /// Gives an empty strip room for at least `capacity` items at the back.
    #[inline]
    pub(crate) fn reset(&mut self, capacity: usize) {
        self.slide_to(0);
        if self.capacity() < capacity {
            self.resize(0);
            self.resize(capacity);
        }
    }

    /// As [`Vec::retain`], also in a panic.
    #[inline(never)]
    pub(crate) fn retain(&mut self, keep: &mut impl FnMut(&T) -> bool) {
        self.as_vec(|items| items.retain(keep));
    }

    /// Lends the strip to `work` as a `Vec`, and takes that back even if `work` panics.
    #[inline]
    pub(crate) fn as_vec<R>(&mut self, work: impl FnOnce(&mut Vec<T>) -> R) -> R {
        struct Loan<'a, T>(Vec<T>, &'a mut Strip<T>);
        impl<T> Drop for Loan<'_, T> {
            #[inline]
            fn drop(&mut self) {
                // What is replaced has no items and no buffer.
                mem::forget(mem::replace(self.1, mem::take(&mut self.0).into()));
            }
        }
        work(&mut Loan(mem::take(self).into(), self).0)
    }
}

impl<T> Default for Strip<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> From<Vec<T>> for Strip<T> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        let mut items = ManuallyDrop::new(items);
        let start = NonNull::new(items.as_mut_ptr()).unwrap_or(NonNull::dangling());
        Self::of_parts(start, items.len(), items.capacity())
    }
}

impl<T> From<Strip<T>> for Vec<T> {
    #[inline]
    fn from(mut strip: Strip<T>) -> Self {
        strip.slide_to(0);
        let strip = ManuallyDrop::new(strip);
        // SAFETY: by the invariants, now that the items start the buffer.
        unsafe { Vec::from_raw_parts(strip.at(0), strip.raw.tail, strip.capacity()) }
    }
}

impl<T> Deref for Strip<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: by the invariants.
        unsafe { slice::from_raw_parts(self.at(self.raw.head), self.raw.tail - self.raw.head) }
    }
}

impl<T> DerefMut for Strip<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.claim();
        // SAFETY: by the invariants.
        unsafe { slice::from_raw_parts_mut(self.at(self.raw.head), self.raw.tail - self.raw.head) }
    }
}

/// With the same room at each end, unless that is far more than the items take. So a block stays a block.
impl<T: Clone> Clone for Strip<T> {
    fn clone(&self) -> Self {
        let is_exact = self.capacity() <= self.len().saturating_mul(4).max(MAX_EXACT_CLONE);
        let mut items = Vec::with_capacity(if is_exact {
            self.capacity()
        } else {
            self.len()
        });
        items.extend_from_slice(self);
        let mut clone = Self::from(items);
        clone.slide_to(if is_exact { self.room_before() } else { 0 });
        clone
    }
}
