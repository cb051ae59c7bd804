//! Taking a few items out of a long sorted run, and merging them back in.

use core::ops::Range;
use core::{mem, ptr};

use super::{CopyOnDrop, Scratch};

/// Where an item that is not in the long run goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outlier {
    /// It fits the run where it is after all.
    Fitting,
    /// It belongs later in the run.
    Early,
    /// It belongs earlier in the run.
    Late,
}

/// The items of the long run that one comparison passes in a merge.
const STRIDE: usize = 8;

impl<T> Scratch<T> {
    /// Moves the early outliers and then the late ones to the end, and keeps the order within each group.
    /// Returns where these two groups start. `kinds` describes the items that are in none of `kept`.
    ///
    /// Panics unless the ranges of `kept` rise, lie in the slice, and leave out one item for each of `kinds`.
    pub(crate) fn set_aside(
        &mut self,
        items: &mut [T],
        kept: &[Range<usize>],
        kinds: &[Outlier],
    ) -> [usize; 2] {
        let len = items.len();
        assert!(
            kept.iter()
                .all(|range| range.start <= range.end && range.end <= len)
        );
        assert!(kept.is_sorted_by(|a, b| a.end <= b.start));
        assert!(kept.iter().map(Range::len).sum::<usize>() + kinds.len() == len);
        let [early, late] = [Outlier::Early, Outlier::Late]
            .map(|wanted| kinds.iter().filter(|&&kind| kind == wanted).count());
        let (buffer, slice) = (self.room_for(early + late), items.as_mut_ptr());
        let (mut kinds, mut read) = (kinds.iter(), 0);
        // SAFETY: by the checks above, each item is read once, in order, and nothing here can panic. The
        // slice is written no further than it has been read, and the buffer has a place for each outlier.
        unsafe {
            let mut next = [slice, buffer, buffer.add(early)];
            for range in kept.iter().chain([&(len..len)]) {
                for (at, &kind) in (read..range.start).zip(&mut kinds) {
                    let place = &mut next[kind as usize];
                    ptr::copy(slice.add(at), *place, 1);
                    *place = place.add(1);
                }
                let place = &mut next[Outlier::Fitting as usize];
                ptr::copy(slice.add(range.start), *place, range.len());
                (*place, read) = (place.add(range.len()), range.end);
            }
            ptr::copy_nonoverlapping(buffer, slice.add(len - early - late), early + late);
        }
        [len - early - late, len - late]
    }

    /// Merges three sorted runs: a long one, and short ones that start at `early` and at `late`. Of equal
    /// items, those of the early run come first, then those of the long run, then those of the late one.
    pub(crate) fn merge_outliers(
        &mut self,
        items: &mut [T],
        [early, late]: [usize; 2],
        less: &mut impl FnMut(&T, &T) -> bool,
    ) {
        let len = items.len();
        assert!(early <= late && late <= len);
        let (buffer, slice) = (self.room_for(len - early), items.as_mut_ptr());
        // SAFETY: the short runs move to the buffer, and the merge fills the slice from its end. Between
        // what is left of the long run and what is merged is a gap, with a place for each item that is left
        // in the buffer. The gap's guard fills it, after a panic too.
        unsafe {
            ptr::copy_nonoverlapping(slice.add(early), buffer, len - early);
            let mut gap = Gap {
                slice,
                start: early,
                runs: [
                    (buffer, late - early),
                    (buffer.add(late - early), len - late),
                ],
            };
            while let width @ 1.. = gap.runs[0].1 + gap.runs[1].1 {
                let [(early, early_len), (late, late_len)] = gap.runs;
                let is_early = late_len == 0
                    || early_len > 0 && less(&*late.add(late_len - 1), &*early.add(early_len - 1));
                let (run, run_len) = gap.runs[usize::from(!is_early)];
                let item = run.add(run_len - 1);
                while gap.start >= STRIDE && less(&*item, &*slice.add(gap.start - STRIDE)) {
                    gap.start -= STRIDE;
                    let passed = slice.add(gap.start).cast::<[T; STRIDE]>();
                    ptr::copy(passed, passed.cast::<T>().add(width).cast(), 1);
                }
                while gap.start > 0 && less(&*item, &*slice.add(gap.start - 1)) {
                    gap.pass_one(width);
                }
                while gap.start > 0 && is_early & !less(&*slice.add(gap.start - 1), &*item) {
                    gap.pass_one(width);
                }
                ptr::copy_nonoverlapping(item, slice.add(gap.start + width - 1), 1);
                gap.runs[usize::from(!is_early)].1 -= 1;
            }
            mem::forget(gap);
        }
    }
}

/// Vacant places of a slice, from `start` on: one for each item of the two `runs` in the buffer.
struct Gap<T> {
    slice: *mut T,
    start: usize,
    runs: [(*mut T, usize); 2],
}

impl<T> Gap<T> {
    /// Moves the item before the gap to its other side.
    ///
    /// # Safety
    /// There must be such an item, and `width` must be the gap's, which is not zero.
    #[inline]
    unsafe fn pass_one(&mut self, width: usize) {
        self.start -= 1;
        // SAFETY: the item goes to the gap's last place.
        unsafe {
            ptr::copy_nonoverlapping(
                self.slice.add(self.start),
                self.slice.add(self.start + width),
                1,
            )
        }
    }
}

impl<T> Drop for Gap<T> {
    fn drop(&mut self) {
        let mut to = self.slice.wrapping_add(self.start);
        for (from, len) in self.runs {
            drop(CopyOnDrop { from, to, len });
            to = to.wrapping_add(len);
        }
    }
}
