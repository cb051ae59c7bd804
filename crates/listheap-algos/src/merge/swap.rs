//! A swap without a branch.
//!
//! Invariant: no caller's code runs, and nothing can panic, between the first copy and the last.
#![expect(unsafe_code, reason = "see the invariant above")]

use std::hint::select_unpredictable;
use std::mem::ManuallyDrop;
use std::ptr;

/// Keeps `held` if `keep` is true, and else trades it for `stored`.
#[inline(always)]
pub(super) fn keep_or_trade<T>(keep: bool, held: T, stored: &mut T) -> T {
    let held = ManuallyDrop::new(held);
    // SAFETY: of the two copies of each value, the selections take one, and drop neither.
    unsafe {
        let old = ManuallyDrop::new(ptr::read(stored));
        let left = select_unpredictable(keep, ptr::read(&old), ptr::read(&held));
        ptr::write(stored, ManuallyDrop::into_inner(left));
        ManuallyDrop::into_inner(select_unpredictable(keep, held, old))
    }
}
