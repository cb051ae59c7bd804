//! Two ways to move items without a branch that depends on them.
//!
//! Invariant: no caller's code runs, and nothing can panic, between the first copy and the last.
//! Each item is then in exactly one place again.
#![expect(unsafe_code, reason = "see the invariant above")]

use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::ptr;

/// Whether moving an item, and most likely comparing it, costs less than a mispredicted branch.
pub(crate) const fn is_cheap<T>() -> bool {
    size_of::<T>() <= 24 && !core::mem::needs_drop::<T>()
}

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

/// The most items that [`scatter`] takes.
pub(crate) const MAX_SCATTER: usize = u64::BITS as usize;

/// Moves the item at each index to the place that `places` has at that index.
///
/// Returns false, and moves nothing, unless each place is named once.
#[inline(always)]
pub(crate) fn scatter<T>(items: &mut [T], places: &[i16; MAX_SCATTER]) -> bool {
    let places = &places[..items.len()];
    let place = |place: i16| place as usize % MAX_SCATTER;
    let named = places
        .iter()
        .fold(0u64, |named, &to| named | 1 << place(to));
    if named.trailing_ones() as usize != items.len() {
        return false;
    }
    let mut copies = [const { MaybeUninit::<T>::uninit() }; MAX_SCATTER];
    let (copies, start) = (copies.as_mut_ptr().cast::<T>(), items.as_mut_ptr());
    // SAFETY: there are at most `MAX_SCATTER` items, and their places are `0..len` in some order.
    unsafe {
        ptr::copy_nonoverlapping(start, copies, places.len());
        for (from, &to) in places.iter().enumerate() {
            ptr::copy_nonoverlapping(copies.add(from), start.add(place(to)), 1);
        }
    }
    true
}
