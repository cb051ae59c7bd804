//! Merging sorted runs from one strip into another.
//!
//! Invariant: the source owns every item until the last is copied, so a comparison may panic.

use super::Strip;
use crate::raw::merge::merge;

impl<T> Strip<T> {
    /// Moves all items to the back of `target`, merging the first run with the second, and so on.
    ///
    /// Panics without the room, or unless the runs' `ends` rise to the length.
    #[inline(always)]
    pub(crate) fn merge_pairs(
        &mut self,
        ends: &[usize],
        target: &mut Self,
        less: impl Fn(&T, &T) -> bool,
    ) {
        let len = self.len();
        assert!(size_of::<T>() > 0 && ends.last() == Some(&len) && len <= target.room_after());
        let (from, to, mut start) = (Self::at(self.raw.head), Self::at(target.raw.tail), 0);
        for pair in ends.chunks(2) {
            let (middle, end) = (pair[0], pair[pair.len() - 1]);
            assert!(start <= middle && middle <= end && end <= len);
            // SAFETY: the runs are items of this strip, and the same places past the target's are vacant.
            unsafe {
                let [first, second, past] =
                    [start, middle, end].map(|at| from.add(at).cast_const());
                merge(first..second, second..past, to.add(start), &less);
            }
            start = end;
        }
        target.claim();
        target.raw.tail = Self::after(target.raw.tail, len);
        (self.raw.head, self.raw.tail) = (self.raw.start, self.raw.start);
    }
}

#[test]
fn runs_of_any_lengths_merge_and_a_lying_order_loses_nothing() {
    use alloc::boxed::Box;
    use alloc::vec::Vec;

    let orders: [fn(&usize, &usize) -> bool; 3] = [usize::lt, |_, _| true, |a, b| (a ^ b) % 3 == 0];
    for (len, middle) in (0..20).flat_map(|len| (0..=len).map(move |middle| (len, middle))) {
        for (index, less) in orders.into_iter().enumerate() {
            let mut keys: Vec<usize> = (0..len).map(|at| at * 23 % len).collect();
            keys[..middle].sort_unstable();
            keys[middle..].sort_unstable();
            let mut source =
                Strip::from(Vec::from_iter(keys.into_iter().chain([len]).map(Box::new)));
            let mut target = Strip::from(Vec::with_capacity(len + 1));
            source.merge_pairs(&[middle, len, len + 1], &mut target, |a, b| less(a, b));
            if index > 0 {
                target.sort_unstable();
            }
            assert!(source.is_empty() && target.iter().map(|key| **key).eq(0..=len));
        }
    }
}
