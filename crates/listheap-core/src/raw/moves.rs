//! Two ways to move items without a branch that depends on them.
//!
//! Invariant: no caller's code runs, and nothing can panic, between the first copy and the last.
//! Each item is then in exactly one place again.
#![expect(unsafe_code, reason = "see the invariant above")]

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::ptr;

/// Swaps `a` and `b` if `condition` holds, and writes both either way.
#[inline(always)]
pub fn swap_if<T>(condition: bool, a: &mut T, b: &mut T) {
    let (a, b) = (
        ptr::from_mut(a).cast::<MaybeUninit<T>>(),
        ptr::from_mut(b).cast::<MaybeUninit<T>>(),
    );
    // SAFETY: both come from exclusive references, and `MaybeUninit<T>` has the layout of `T`. The
    // two selections pick different items, and a copy as `MaybeUninit` claims nothing, even of a `Box`.
    unsafe {
        let first = select_unpredictable(condition, b.read(), a.read());
        let second = select_unpredictable(condition, a.read(), b.read());
        a.write(first);
        b.write(second);
    }
}

/// `Vec::insert`, but it shifts as many bytes wherever `index` is, so that the branches by which
/// `memmove` picks its method are predictable. That doubles the room that `items` needs.
#[inline(always)]
pub(crate) fn insert_evenly<T>(items: &mut Vec<T>, index: usize, item: T) {
    let len = items.len();
    assert!(index <= len);
    items.reserve(len + 1);
    // SAFETY: `index + 1 + len` is within the capacity. What is copied from past the last item
    // lands past the new last item, and a copy may be of uninitialised bytes.
    unsafe {
        let place = items.as_mut_ptr().add(index);
        ptr::copy(place, place.add(1), len);
        place.write(item);
        items.set_len(len + 1);
    }
}
