//! Moving a hole through a strip while comparing, as a binary heap and an insertion sort do.
//!
//! Comparing first and moving afterwards would be safe code, but its second loop ends in a second
//! mispredicted branch.
//!
//! Invariant: while a guard lives, its `hole` is the one place that has no item. If a comparison
//! panics, the guard's `Drop` fills that place.

use core::mem::{self, ManuallyDrop};
use core::ptr;

use super::Strip;

/// The hole of a push, which began at `vacant`, just past the items. Dropping it undoes the moves.
struct Climb<T, const IS_HEAP: bool> {
    items: *mut T,
    hole: usize,
    vacant: usize,
}

impl<T, const IS_HEAP: bool> Climb<T, IS_HEAP> {
    #[inline]
    fn above(place: usize) -> usize {
        if IS_HEAP { (place - 1) / 2 } else { place - 1 }
    }
}

impl<T, const IS_HEAP: bool> Drop for Climb<T, IS_HEAP> {
    #[cold]
    fn drop(&mut self) {
        while self.hole != self.vacant {
            let mut below = self.vacant;
            while Self::above(below) != self.hole {
                below = Self::above(below);
            }
            // SAFETY: `below` is on the hole's way here, so it has an item.
            unsafe { ptr::copy_nonoverlapping(self.items.add(below), self.items.add(self.hole), 1) }
            self.hole = below;
        }
    }
}

impl<T> Strip<T> {
    /// Adds an item at the back, and moves it past each one that it `precedes`, but not before `floor`:
    /// past its parents if `IS_HEAP`, else past its neighbours. It passes the last `known` items without a comparison. Returns its index.
    ///
    /// The item is taken from `source` last, so a panic changes nothing. Panics without room after the items.
    #[inline(always)]
    pub(crate) fn push_climbing<S, const IS_HEAP: bool>(
        &mut self,
        floor: usize,
        known: usize,
        source: S,
        precedes: impl Fn(&S, &T) -> bool,
        take: impl FnOnce(S) -> T,
    ) -> usize {
        assert!(self.room_after() > 0);
        self.claim();
        let (items, vacant, tail) = (Self::at(self.raw.head), self.len(), self.raw.tail);
        let mut climb = Climb::<T, IS_HEAP> {
            items,
            hole: vacant,
            vacant,
        };
        // SAFETY: a place above the hole is before it, so it has an item. The hole is in the buffer.
        unsafe {
            while climb.hole > floor {
                let above = Climb::<T, IS_HEAP>::above(climb.hole);
                if vacant - climb.hole >= known && !precedes(&source, &*items.add(above)) {
                    break;
                }
                ptr::copy_nonoverlapping(items.add(above), items.add(climb.hole), 1);
                climb.hole = above;
            }
            items.add(climb.hole).write(take(source));
        }
        self.raw.tail = Self::after(tail, 1);
        ManuallyDrop::new(climb).hole
    }
}

/// A hole in a binary heap, and the item that was there. Dropping it puts the item in the hole, after
/// taking that back to the top if it `RETURNS`.
struct Descent<'a, T, const RETURNS: bool> {
    heap: &'a mut [T],
    hole: usize,
    item: ManuallyDrop<T>,
}

impl<'a, T, const RETURNS: bool> Descent<'a, T, RETURNS> {
    #[inline(always)]
    fn new(heap: &'a mut [T], hole: usize) -> Self {
        // SAFETY: the place counts as the hole from here on.
        let item = ManuallyDrop::new(unsafe { ptr::read(&heap[hole]) });
        Self { heap, hole, item }
    }

    /// # Safety
    /// `place` must be in the heap, and not the hole.
    #[inline]
    unsafe fn get(&self, place: usize) -> &T {
        // SAFETY: so it has an item.
        unsafe { &*self.heap.as_ptr().add(place) }
    }

    /// # Safety
    /// `place` must be in the heap, and not the hole.
    #[inline]
    unsafe fn move_to(&mut self, place: usize) {
        let items = self.heap.as_mut_ptr();
        // SAFETY: so it has an item, and becomes the hole.
        unsafe { ptr::copy_nonoverlapping(items.add(place), items.add(self.hole), 1) }
        self.hole = place;
    }

    /// Moves the hole down past each lesser child, until that `stops` it or there is none.
    #[inline(always)]
    fn descend(&mut self, less: impl Fn(&T, &T) -> bool, stops: impl Fn(&T, &T) -> bool) {
        // Items of no size have no order, and their indices could overflow.
        let len = if size_of::<T>() == 0 {
            0
        } else {
            self.heap.len()
        };
        let mut child = 2 * self.hole.min(len) + 1;
        // SAFETY: a child is after the hole, and each is checked to be before `len`.
        unsafe {
            while child + 1 < len {
                child += usize::from(less(self.get(child + 1), self.get(child)));
                if stops(self.get(child), &self.item) {
                    return;
                }
                self.move_to(child);
                child = 2 * child + 1;
            }
            if child < len && !stops(self.get(child), &self.item) {
                self.move_to(child);
            }
        }
    }

    #[inline(always)]
    fn climb_while(&mut self, passes: impl Fn(&T) -> bool) {
        // SAFETY: a parent is before the hole.
        unsafe {
            while self.hole > 0 && passes(self.get((self.hole - 1) / 2)) {
                self.move_to((self.hole - 1) / 2);
            }
        }
    }
}

impl<T, const RETURNS: bool> Drop for Descent<'_, T, RETURNS> {
    #[inline(always)]
    fn drop(&mut self) {
        self.climb_while(|_| RETURNS);
        // SAFETY: the hole is in the heap, and the item is not used again.
        unsafe {
            self.heap
                .as_mut_ptr()
                .add(self.hole)
                .write(ManuallyDrop::take(&mut self.item))
        }
    }
}

/// Moves the item at `at` of a binary heap down to where it belongs. A panic leaves it on the way.
#[inline(always)]
pub(crate) fn sift_down<T>(heap: &mut [T], at: usize, less: impl Fn(&T, &T) -> bool) {
    Descent::<T, false>::new(heap, at).descend(&less, |child, item| !less(child, item));
}

/// Puts `item` in a binary heap that is not empty, and leaves the old top in `item`. A panic changes
/// nothing, and the old top is never compared.
///
/// The item nearly always belongs near the leaves, so its place is sought from there.
#[inline(always)]
pub(crate) fn replace_top<T>(heap: &mut [T], item: &mut T, less: impl Fn(&T, &T) -> bool) {
    let mut descent = Descent::<T, true>::new(heap, 0);
    descent.descend(&less, |_, _| false);
    descent.climb_while(|parent| less(item, parent));
    let mut descent = ManuallyDrop::new(descent);
    // SAFETY: as in `drop`, which now does not run.
    unsafe {
        let (top, hole) = (ManuallyDrop::take(&mut descent.item), descent.hole);
        descent
            .heap
            .as_mut_ptr()
            .add(hole)
            .write(mem::replace(item, top));
    }
}
