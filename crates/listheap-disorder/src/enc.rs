//! Enc: Skiena's encroaching lists.
//!
//! The lists nest: from the oldest to the newest, heads strictly rise and tails strictly fall. So
//! the newest list tells which end an item can fit, and a binary search finds the oldest such end.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::{array, iter};

use crate::patience::first_pile;
use crate::search::{LANES, search_from};

/// With fewer lists, one search is too short to gain from overlapping with others.
const MIN_BATCHED_LISTS: usize = 4;

/// Counts the encroaching lists: each item goes on an end of the oldest sorted list that it fits.
///
/// An item equal to a list's end fits that end. Enc is at most [`sus`](crate::sus), and is 1 for
/// reversed input as well as sorted. Takes O(n log Enc) time and O(Enc) space.
///
/// ```
/// // 3, 4, 5, 6, 7 grows from the middle; the last 5 fits neither of its ends.
/// assert_eq!(listheap_disorder::enc(&[5, 6, 4, 7, 3, 5]), 2);
/// ```
pub fn enc<T: Ord>(items: &[T]) -> usize {
    enc_by(items, T::cmp)
}

/// [`enc`] in the order of `compare`, at the same cost.
pub fn enc_by<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> usize {
    for_each_fit(items, compare, |_, _| {})
}

/// Tells `visit` the list and the end that each item goes on, in the items' order. Returns the number of lists.
pub(crate) fn for_each_fit<T>(
    items: &[T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
    mut visit: impl FnMut(usize, End),
) -> usize {
    let mut ends = Ends {
        slots: Vec::new(),
        lists: 0,
    };
    let (batches, rest) = items.as_chunks::<LANES>();
    for batch in batches {
        if ends.lists < MIN_BATCHED_LISTS {
            batch
                .iter()
                .for_each(|item| ends.place(item, &mut compare, &mut visit));
        } else {
            ends.place_batch(batch, &mut compare, &mut visit);
        }
    }
    rest.iter()
        .for_each(|item| ends.place(item, &mut compare, &mut visit));
    ends.lists
}

/// The lists' ends as one sorted array, so that one search serves for heads and tails alike.
struct Ends<'a, T> {
    /// The heads, oldest first; then room for new lists; then the tails, oldest last.
    slots: Vec<&'a T>,
    lists: usize,
}

impl<'a, T> Ends<'a, T> {
    fn place(
        &mut self,
        item: &'a T,
        compare: &mut impl FnMut(&T, &T) -> Ordering,
        visit: &mut impl FnMut(usize, End),
    ) {
        let (lists, mut len) = (self.lists, self.slots.len());
        let (heads, tails) = (&self.slots[..lists], &self.slots[len - lists..]);
        if tails
            .first()
            .is_some_and(|newest| compare(item, newest).is_ge())
        {
            let fitting = tails[1..].partition_point(|tail| compare(item, tail).is_ge());
            self.slots[len - lists + fitting] = item;
            visit(lists - 1 - fitting, End::Tail);
        } else if let Some(list) = first_pile(heads, |head| compare(item, head).is_gt()) {
            self.slots[list] = item;
            visit(list, End::Head);
        } else {
            if 2 * lists == len {
                self.slots
                    .splice(lists..lists, iter::repeat_n(item, len + 2));
                len = self.slots.len();
            }
            (self.slots[lists], self.slots[len - 1 - lists]) = (item, item);
            self.lists += 1;
            visit(lists, End::Tail);
        }
    }

    /// Finds where each item falls among the ends as they stand, then checks that it still does.
    fn place_batch(
        &mut self,
        batch: &'a [T; LANES],
        compare: &mut impl FnMut(&T, &T) -> Ordering,
        visit: &mut impl FnMut(usize, End),
    ) {
        let lists = self.lists;
        let newest_tail = self.slots.len() - lists;
        let at_tail: [bool; LANES] =
            array::from_fn(|lane| compare(&batch[lane], self.slots[newest_tail]).is_gt());
        let starts = at_tail.map(|at_tail| select_unpredictable(at_tail, newest_tail + 1, 0));
        let found = search_from(&self.slots, starts, lists, |lane, end| {
            compare(&batch[lane], end).is_gt()
        });
        for (lane, item) in batch.iter().enumerate() {
            let next = found[lane];
            let (below, above) = (self.slots.get(next.wrapping_sub(1)), self.slots.get(next));
            // A new list may have moved the tails.
            if self.lists == lists
                && below.is_none_or(|end| compare(item, end).is_gt())
                && above.is_none_or(|end| compare(item, end).is_lt())
            {
                self.slots[next - usize::from(at_tail[lane])] = item;
                match at_tail[lane] {
                    true => visit(self.slots.len() - next, End::Tail),
                    false => visit(next, End::Head),
                }
            } else {
                self.place(item, compare, visit);
            }
        }
    }
}

/// One end of a sorted list.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Head,
    Tail,
}

/// Finds the oldest list that an item fits, given how it compares to any end of any list.
pub(crate) fn oldest_fit<L>(
    lists: &[L],
    mut compare_to: impl FnMut(&L, End) -> Ordering,
) -> Option<(usize, End)> {
    let (newest, older) = lists.split_last()?;
    if compare_to(newest, End::Tail).is_ge() {
        Some((
            older.partition_point(|list| compare_to(list, End::Tail).is_lt()),
            End::Tail,
        ))
    } else if compare_to(newest, End::Head).is_le() {
        Some((
            older.partition_point(|list| compare_to(list, End::Head).is_gt()),
            End::Head,
        ))
    } else {
        None
    }
}
