//! One step of an insertion sort. Swapping neighbours would be safe code, but stores each item twice.
//!
//! Invariant: while the guard lives, its place is the one that has no item. If a comparison panics, the
//! guard's `Drop` fills that place with the item that is being inserted, as the comparisons have left it.
#![expect(unsafe_code, reason = "see the invariant above")]

use core::mem::ManuallyDrop;
use core::ptr;

struct Hole<T> {
    place: *mut T,
    item: ManuallyDrop<T>,
}

impl<T> Drop for Hole<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: by the invariant. The item is not used again.
        unsafe { self.place.write(ManuallyDrop::take(&mut self.item)) }
    }
}

/// Moves the last item before its neighbour, and then before each item that it is less than. Returns
/// its new index. Panics with fewer than two items.
#[inline]
pub(crate) fn insert_last<T>(items: &mut [T], mut less: impl FnMut(&T, &T) -> bool) -> usize {
    assert!(items.len() >= 2);
    let (start, mut index) = (items.as_mut_ptr(), items.len() - 1);
    // SAFETY: the hole is at `index`, which is above zero whenever the place before it is read.
    unsafe {
        let place = start.add(index);
        let mut hole = Hole {
            place,
            item: ManuallyDrop::new(place.read()),
        };
        loop {
            ptr::copy_nonoverlapping(hole.place.sub(1), hole.place, 1);
            (hole.place, index) = (hole.place.sub(1), index - 1);
            if index == 0 || !less(&hole.item, &*hole.place.sub(1)) {
                return index;
            }
        }
    }
}
