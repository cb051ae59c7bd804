//! Merging two sorted runs into another buffer, from both ends at once and without a branch.
//!
//! Invariant: the runs are only read, so they still hold every item if a comparison panics. Whatever the
//! comparisons answer, each item is copied once, and is not compared after that. So what a comparison
//! changes through a `Cell` is in the copy too.
#![expect(unsafe_code, reason = "see the invariant above")]

use core::hint::select_unpredictable;
use core::ops::Range;
use core::ptr;

/// Of equal items, those of `a` come first.
///
/// # Safety
/// `a` and `b` must be items, of some size, and `low` must have room for both in another buffer.
#[inline(always)]
pub(super) unsafe fn merge<T>(
    mut a: Range<*const T>,
    mut b: Range<*const T>,
    mut low: *mut T,
    mut less: impl FnMut(&T, &T) -> bool,
) {
    let bytes = |run: &Range<*const T>| run.end.addr() - run.start.addr();
    // SAFETY: `a` and `b` are the items that are not yet copied, and `low..high` has as many places. A step
    // takes one item, and the loops' conditions leave one in each run for every step.
    unsafe {
        let mut high = low.byte_add(bytes(&a) + bytes(&b));
        let mut take_least = |is_b: bool, a: &mut Range<*const T>, b: &mut Range<*const T>| {
            ptr::copy_nonoverlapping(select_unpredictable(is_b, b.start, a.start), low, 1);
            (a.start, b.start) = (
                a.start.add(usize::from(!is_b)),
                b.start.add(usize::from(is_b)),
            );
            low = low.add(1);
        };
        // The two ends' chains of comparisons overlap in the processor.
        while bytes(&a).min(bytes(&b)) > size_of::<T>() {
            take_least(less(&*b.start, &*a.start), &mut a, &mut b);
            let is_a = less(&*b.end.sub(1), &*a.end.sub(1));
            high = high.sub(1);
            ptr::copy_nonoverlapping(select_unpredictable(is_a, a.end, b.end).sub(1), high, 1);
            (a.end, b.end) = (a.end.sub(usize::from(is_a)), b.end.sub(usize::from(!is_a)));
        }
        while !a.is_empty() && !b.is_empty() {
            take_least(less(&*b.start, &*a.start), &mut a, &mut b);
        }
        let rest = if a.is_empty() { b } else { a };
        ptr::copy_nonoverlapping(rest.start, low, bytes(&rest) / size_of::<T>());
    }
}
