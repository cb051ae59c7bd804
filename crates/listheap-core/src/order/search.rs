//! A branch-free binary search whose result is well defined even if the sequence is not sorted.

use core::hint::select_unpredictable;

/// Returns an index in `0..=len` such that `before` holds just left of it and fails at it.
///
/// `slice::partition_point` promises that only for a partitioned slice, and `ListHeap` searches
/// heads and tails that are merely close to sorted.
#[inline(always)]
pub(crate) fn boundary(len: usize, mut before: impl FnMut(usize) -> bool) -> usize {
    if len == 0 {
        return 0;
    }
    let (mut base, mut size) = (0, len);
    while size > 1 {
        let half = size / 2;
        base = select_unpredictable(before(base + half), base + half, base);
        size -= half;
    }
    base + usize::from(before(base))
}
