//! A buffer whose items are contiguous, with room at both ends.
//!
//! Unlike a `VecDeque` it never wraps, so it is always a slice, and a push or a pop moves one pointer.
//!
//! Invariants: `start..end` is a `Vec<T>`'s buffer; `start <= head <= tail <= end`; exactly the
//! places `head..tail` hold items. No caller's code runs while a method has them out of step. Each method
//! that stores or lends an item for writing calls `claim` first, so that `release` suits every item.
#![expect(unsafe_code, reason = "see the invariants above")]

mod merge;
mod sift;

use alloc::vec::Vec;
use core::hint::assert_unchecked;
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::ops::{Deref, DerefMut};
use core::ptr;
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
    start: Place,
    head: Place,
    tail: Place,
    end: Place,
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

/// Where an item is, or could be. For items of no size it is only a count.
type Place = *mut ();

impl<T> Strip<T> {
    pub(crate) const fn new() -> Self {
        let capacity = if size_of::<T>() == 0 { usize::MAX } else { 0 };
        Self::of_parts(ptr::dangling_mut(), 0, capacity)
    }

    /// Only for the parts of a `Vec` that is forgotten.
    #[inline]
    const fn of_parts(start: *mut T, len: usize, capacity: usize) -> Self {
        let start = start.cast();
        let raw = Raw {
            start,
            head: start,
            tail: Self::after(start, len),
            end: Self::after(start, capacity),
            release: Self::release,
        };
        Self {
            raw,
            items: PhantomData,
        }
    }

    const STRIDE: usize = if size_of::<T>() == 0 {
        1
    } else {
        size_of::<T>()
    };

    #[inline]
    const fn after(place: Place, count: usize) -> Place {
        place.wrapping_byte_add(count * Self::STRIDE)
    }

    #[inline]
    fn before(place: Place, count: usize) -> Place {
        place.wrapping_byte_sub(count * Self::STRIDE)
    }

    /// Only for two places of a strip, in their order.
    #[inline]
    fn distance(first: Place, second: Place) -> usize {
        match size_of::<T>() {
            0 => second.addr().wrapping_sub(first.addr()),
            // SAFETY: both are in one buffer, a whole number of items apart.
            _ => unsafe { second.cast::<T>().offset_from_unsigned(first.cast()) },
        }
    }

    /// Only for a place of a strip.
    #[inline]
    fn at(place: Place) -> *mut T {
        let item = if size_of::<T>() == 0 {
            ptr::dangling_mut()
        } else {
            place.cast::<T>()
        };
        // SAFETY: it is in a `Vec`'s buffer, or just past it.
        unsafe { assert_unchecked(!item.is_null()) };
        item
    }

    /// # Safety
    /// `raw` must be a `Strip<T>`'s, and not be used again.
    unsafe fn release(raw: &mut Raw) {
        let [capacity, len] = [
            Self::distance(raw.start, raw.end),
            Self::distance(raw.head, raw.tail),
        ];
        // SAFETY: by the invariants. The `Vec` frees the buffer even if an item's `Drop` panics.
        unsafe {
            let _buffer = Vec::from_raw_parts(Self::at(raw.start), 0, capacity);
            ptr::slice_from_raw_parts_mut(Self::at(raw.head), len).drop_in_place();
        }
    }

    /// Has the items dropped as `T`s. The strip may have been made for a subtype, and a higher-ranked
    /// one can drop differently.
    #[inline]
    fn claim(&mut self) {
        self.raw.release = Self::release;
    }

    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        Self::distance(self.raw.start, self.raw.end)
    }

    #[inline]
    pub(crate) fn room_before(&self) -> usize {
        Self::distance(self.raw.start, self.raw.head)
    }

    #[inline]
    pub(crate) fn room_after(&self) -> usize {
        Self::distance(self.raw.tail, self.raw.end)
    }

    /// Panics without room after the items.
    #[inline]
    pub(crate) fn push_back(&mut self, item: T) {
        self.claim();
        let tail = self.raw.tail;
        assert!(self.room_after() > 0);
        self.raw.tail = Self::after(tail, 1);
        // SAFETY: the place was vacant.
        unsafe { Self::at(tail).write(item) }
    }

    /// Panics without room before the items.
    #[inline]
    pub(crate) fn push_front(&mut self, item: T) {
        self.insert_shifting_front(0, item);
    }

    #[inline]
    pub(crate) fn pop_front(&mut self) -> Option<T> {
        let head = self.raw.head;
        (head != self.raw.tail).then(|| {
            self.raw.head = Self::after(head, 1);
            // SAFETY: the place held an item, and now counts as vacant.
            unsafe { Self::at(head).read() }
        })
    }

    #[inline]
    pub(crate) fn pop_back(&mut self) -> Option<T> {
        (self.raw.head != self.raw.tail).then(|| {
            self.raw.tail = Self::before(self.raw.tail, 1);
            // SAFETY: the place held an item, and now counts as vacant.
            unsafe { Self::at(self.raw.tail).read() }
        })
    }

    /// Empties the strip, and hands each item to `sink` with its label. Panics unless those are as many.
    ///
    /// If `sink` panics, the other items leak.
    #[inline]
    pub(crate) fn take_each<L>(&mut self, labels: &[L], mut sink: impl FnMut(T, &L)) {
        assert!(labels.len() == self.len());
        let first = Self::at(self.raw.head);
        (self.raw.head, self.raw.tail) = (self.raw.start, self.raw.start);
        for (index, label) in labels.iter().enumerate() {
            // SAFETY: the place held an item, and now counts as vacant.
            sink(unsafe { first.add(index).read() }, label);
        }
    }

    /// Inserts by moving the items from `index` on. Panics without room after them.
    #[inline]
    pub(crate) fn insert_shifting_back(&mut self, index: usize, item: T) {
        self.claim();
        let len = self.len();
        assert!(index <= len && self.room_after() > 0);
        self.raw.tail = Self::after(self.raw.tail, 1);
        // SAFETY: the last item moves to a vacant place, and `item` fills the gap.
        unsafe {
            let place = Self::at(self.raw.head).add(index);
            ptr::copy(place, place.add(1), len - index);
            place.write(item);
        }
    }

    /// Inserts by moving the items before `index`. Panics without room before them.
    #[inline]
    pub(crate) fn insert_shifting_front(&mut self, index: usize, item: T) {
        self.claim();
        assert!(index <= self.len() && self.room_before() > 0);
        self.raw.head = Self::before(self.raw.head, 1);
        let first = Self::at(self.raw.head);
        // SAFETY: the first item moves to a vacant place, and `item` fills the gap.
        unsafe {
            ptr::copy(first.add(1), first, index);
            first.add(index).write(item);
        }
    }

    /// Moves the first `count` items to the back of `other`. Panics without the items or the room.
    #[inline]
    pub(crate) fn move_first(&mut self, count: usize, other: &mut Self) {
        other.claim();
        assert!(count <= self.len() && count <= other.room_after());
        // SAFETY: the items go to vacant places of another buffer, and their own become vacant.
        unsafe {
            ptr::copy_nonoverlapping(Self::at(self.raw.head), Self::at(other.raw.tail), count)
        }
        self.raw.head = Self::after(self.raw.head, count);
        other.raw.tail = Self::after(other.raw.tail, count);
    }

    /// Moves the last `count` items to the front of `other`. Panics without the items or the room.
    #[inline]
    pub(crate) fn move_last(&mut self, count: usize, other: &mut Self) {
        other.claim();
        assert!(count <= self.len() && count <= other.room_before());
        self.raw.tail = Self::before(self.raw.tail, count);
        other.raw.head = Self::before(other.raw.head, count);
        // SAFETY: the items go to vacant places of another buffer, and their own became vacant.
        unsafe {
            ptr::copy_nonoverlapping(Self::at(self.raw.tail), Self::at(other.raw.head), count)
        }
    }

    /// Moves the items so that `room_before` places are free before them. Panics if fewer are free.
    #[inline]
    pub(crate) fn slide_to(&mut self, room_before: usize) {
        let len = self.len();
        assert!(room_before <= self.capacity() - len);
        let head = Self::after(self.raw.start, room_before);
        if len > 0 && head != self.raw.head {
            // SAFETY: both ranges are inside the buffer.
            unsafe { ptr::copy(Self::at(self.raw.head), Self::at(head), len) }
        }
        (self.raw.head, self.raw.tail) = (head, Self::after(head, len));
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
        Self::of_parts(items.as_mut_ptr(), items.len(), items.capacity())
    }
}

impl<T> From<Strip<T>> for Vec<T> {
    #[inline]
    fn from(mut strip: Strip<T>) -> Self {
        strip.slide_to(0);
        let strip = ManuallyDrop::new(strip);
        // SAFETY: by the invariants, now that the items start the buffer.
        unsafe { Vec::from_raw_parts(Strip::at(strip.raw.start), strip.len(), strip.capacity()) }
    }
}

impl<T> Deref for Strip<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: by the invariants.
        unsafe {
            slice::from_raw_parts(
                Self::at(self.raw.head),
                Self::distance(self.raw.head, self.raw.tail),
            )
        }
    }
}

impl<T> DerefMut for Strip<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.claim();
        // SAFETY: by the invariants.
        unsafe {
            slice::from_raw_parts_mut(
                Self::at(self.raw.head),
                Self::distance(self.raw.head, self.raw.tail),
            )
        }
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
