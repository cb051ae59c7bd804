//! Merging runs of similar lengths, by copying them between the slice and the buffer.

use alloc::vec;
use alloc::vec::Vec;
use core::{mem, ptr};

use super::{CopyOnDrop, Scratch};
use crate::raw::merge::merge;

/// Labels are read this many at a time. A processor may not start a load until it knows the addresses of
/// all earlier stores, so one label at a time would have each item wait for the one before it.
const GROUP: usize = 8;

impl<T> Scratch<T> {
    /// Merges the sorted runs before and after `middle`. Of equal items, those of the first come first.
    pub(crate) fn merge_halves(
        &mut self,
        items: &mut [T],
        middle: usize,
        less: &mut impl FnMut(&T, &T) -> bool,
    ) {
        let len = items.len();
        assert!(middle <= len);
        let (buffer, slice) = (self.room_for(len), items.as_mut_ptr());
        // SAFETY: both have `len` places, and the buffer gets every item.
        unsafe {
            ptr::copy_nonoverlapping(slice, buffer, len);
            merge_into_slice(buffer, slice, &[0, middle, len], less);
        }
    }

    /// Sorts a slice that is sorted lists shuffled together. `labels` has the number of each item's list.
    /// A list is in descending order if it `is_reversed`. Of equal items, those of a lower list come first.
    ///
    /// Panics unless there is a label under `list_count` for each item.
    pub(crate) fn merge_lists<L: Copy + Into<usize>>(
        &mut self,
        items: &mut [T],
        (labels, list_count): (&[L], usize),
        is_reversed: impl Fn(usize) -> bool,
        less: &mut impl FnMut(&T, &T) -> bool,
    ) {
        let len = items.len();
        assert!(labels.len() == len);
        let mut ends = vec![0; list_count];
        let (groups, rest) = labels.as_chunks::<GROUP>();
        for &group in groups {
            group.iter().for_each(|&label| ends[label.into()] += 1);
        }
        rest.iter().for_each(|&label| ends[label.into()] += 1);
        let (mut bounds, mut lists) = (vec![0], Vec::with_capacity(list_count));
        for count in ends {
            let start = bounds[bounds.len() - 1];
            lists.push(start..start + count);
            bounds.extend((count > 0).then_some(start + count));
        }

        let (buffer, slice) = (self.room_for(len), items.as_mut_ptr());
        let mut vacant = lists.clone();
        let mut take_place = |list: usize| vacant[list].next().expect("the labels were counted");
        // SAFETY: `at` is an item's index. The lists' places are `0..len`, and each is handed out once.
        let deal = |at: usize, place: usize| unsafe {
            ptr::copy_nonoverlapping(slice.add(at), buffer.add(place), 1)
        };
        for (index, &group) in groups.iter().enumerate() {
            let mut places = [0; GROUP];
            (0..GROUP).for_each(|at| places[at] = take_place(group[at].into()));
            (0..GROUP).for_each(|at| deal(index * GROUP + at, places[at]));
        }
        for (at, &label) in (len - rest.len()..).zip(rest) {
            deal(at, take_place(label.into()));
        }
        // SAFETY: `len` places were handed out, so the buffer has every item. `bounds` rises from 0 to `len`.
        // Until the merge, the slice has every item too, and none has been compared.
        unsafe {
            let dealt = core::slice::from_raw_parts_mut(buffer, len);
            for (_, list) in lists
                .into_iter()
                .enumerate()
                .filter(|(list, _)| is_reversed(*list))
            {
                dealt[list].reverse();
            }
            merge_into_slice(buffer, slice, &bounds, less);
        }
    }
}

/// # Safety
/// `bounds` must rise from 0 to the number of items in `buffer`, and `slice` have as many vacant places.
unsafe fn merge_into_slice<T>(
    buffer: *mut T,
    slice: *mut T,
    bounds: &[usize],
    less: &mut impl FnMut(&T, &T) -> bool,
) {
    let restore = CopyOnDrop {
        from: buffer,
        to: slice,
        len: bounds[bounds.len() - 1],
    };
    // SAFETY: by this function's own conditions. After a panic, the items are in the buffer.
    unsafe { merge_runs([buffer, slice], true, bounds, less) };
    mem::forget(restore);
}

/// Merges the runs of `buffer` that lie between `bounds` into one run at the same places: of `slice` if
/// `to_slice`, or else of `buffer`. If a comparison panics, the items are all in `buffer`.
///
/// # Safety
/// `bounds` must rise, and between its ends `buffer` must have items and `slice` vacant places.
unsafe fn merge_runs<T>(
    [buffer, slice]: [*mut T; 2],
    to_slice: bool,
    bounds: &[usize],
    less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (start, end) = (bounds[0], bounds[bounds.len() - 1]);
    // SAFETY: all places are between `start` and `end`. The halves are merged into the side that the
    // result does not go to. While that is the slice, `restore` covers the halves that are done.
    unsafe {
        if bounds.len() <= 2 {
            let moved = if to_slice { end - start } else { 0 };
            return ptr::copy_nonoverlapping(buffer.add(start), slice.add(start), moved);
        }
        let split = crate::sort::balanced_split(bounds);
        let mut restore = CopyOnDrop {
            from: slice.add(start),
            to: buffer.add(start),
            len: 0,
        };
        for half in [&bounds[..=split], &bounds[split..]] {
            merge_runs([buffer, slice], !to_slice, half, less);
            restore.len = if to_slice {
                0
            } else {
                half[half.len() - 1] - start
            };
        }
        let (from, to) = if to_slice {
            (buffer, slice)
        } else {
            (slice, buffer)
        };
        let [first, second, past] = [start, bounds[split], end].map(|at| from.add(at).cast_const());
        merge(first..second, second..past, to.add(start), less);
        mem::forget(restore);
    }
}
