//! The order that a stable sort would put the items in, which four measures are read from.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::AddAssign;

use listheap_core::__private::{Comparator, adaptive_sort};

use crate::search::{LANES, first_not_passed};

/// A shorter input fits in cache as it is.
const MIN_BUCKETED_LEN: usize = 1 << 16;
/// Each item of a bucket may be on a page of its own, and all must stay in the TLB while it is sorted.
const BUCKET_LEN: usize = 1 << 9;
/// The buckets' limits have to stay in cache too, and their numbers fit a `u16`.
const MAX_BUCKETS: usize = 1 << 15;
/// Samples for each bucket. More would even out their sizes, and take longer to sort.
const OVERSAMPLING: usize = 4;
/// Samples are taken this many neighbours at a time, so that the limits lie on few pages.
const SAMPLE_RUN: usize = 128;

/// A position in a slice, in as few bytes as its length allows.
pub(crate) trait Position: Copy + AddAssign {
    fn new(position: usize) -> Self;
    fn get(self) -> usize;
}

impl Position for u32 {
    #[inline]
    fn new(position: usize) -> Self {
        position as u32
    }

    #[inline]
    fn get(self) -> usize {
        self as usize
    }
}

impl Position for usize {
    #[inline]
    fn new(position: usize) -> Self {
        position
    }

    #[inline]
    fn get(self) -> usize {
        self
    }
}

/// The items' positions, least item first, and equal items by position.
pub(crate) enum SortedOrder {
    Narrow(Vec<u32>),
    Wide(Vec<usize>),
}

impl SortedOrder {
    pub(crate) fn new<T>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> Self {
        if u32::try_from(items.len()).is_ok() {
            Self::Narrow(sort_positions(items, compare))
        } else {
            Self::Wide(sort_positions(items, compare))
        }
    }
}

fn sort_positions<T, P: Position>(items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> Vec<P> {
    let mut order: Vec<P> = (0..items.len()).map(P::new).collect();
    adaptive_sort(&mut order, &mut ByItem { items, compare });
    order
}

/// Orders positions by the items at them.
struct ByItem<'a, T, F> {
    items: &'a [T],
    compare: F,
}

impl<T, P: Position, F: FnMut(&T, &T) -> Ordering> Comparator<P> for ByItem<'_, T, F> {
    const IS_STABLE: bool = true;

    #[inline]
    fn less(&mut self, a: &P, b: &P) -> bool {
        (self.compare)(&self.items[a.get()], &self.items[b.get()]).is_lt()
    }

    /// Sorting positions reads items all over memory at every level. So a long input is first dealt,
    /// in one sequential pass, into buckets whose items fit in cache together.
    fn general_sort(&mut self, order: &mut [P]) {
        let Self { items, compare } = self;
        let sort = |order: &mut [P], compare: &mut F| {
            order.sort_by(|a, b| compare(&items[a.get()], &items[b.get()]));
        };
        if order.len() < MIN_BUCKETED_LEN {
            return sort(order, compare);
        }
        let mut start = 0;
        for end in deal_into_buckets(items, order, compare) {
            sort(&mut order[start..end], compare);
            start = end;
        }
    }
}

/// Groups the positions in `order` by bucket, keeps their order within each, and returns where each ends.
fn deal_into_buckets<T, P: Position>(
    items: &[T],
    order: &mut [P],
    compare: &mut impl FnMut(&T, &T) -> Ordering,
) -> Vec<usize> {
    let item = |position: &P| &items[position.get()];
    let count = (order.len() / BUCKET_LEN).min(MAX_BUCKETS);
    // An odd multiple: at a power of two, the samples would compete for a few cache sets.
    let stride = ((order.len() / (count * OVERSAMPLING)) | 1) * SAMPLE_RUN;
    let mut sample: Vec<&T> = order
        .chunks_exact(stride)
        .flat_map(|chunk| &chunk[..SAMPLE_RUN])
        .map(item)
        .collect();
    sample.sort_unstable_by(|a, b| compare(a, b));
    let limits: Vec<&T> = sample
        .into_iter()
        .skip(OVERSAMPLING - 1)
        .step_by(OVERSAMPLING)
        .collect();

    let mut buckets: Vec<u16> = Vec::with_capacity(order.len());
    for group in order.chunks(LANES) {
        let lanes: [&T; LANES] =
            core::array::from_fn(|lane| item(&group[lane.min(group.len() - 1)]));
        let found = first_not_passed(&limits, |lane, limit| compare(lanes[lane], limit).is_gt());
        buckets.extend(found[..group.len()].iter().map(|&bucket| bucket as u16));
    }

    let mut next = vec![0; limits.len()];
    buckets
        .iter()
        .for_each(|&bucket| next[usize::from(bucket)] += 1);
    let mut start = 0;
    for slot in &mut next {
        start += core::mem::replace(slot, start);
    }
    let undealt = order.to_vec();
    for (position, bucket) in undealt.into_iter().zip(buckets) {
        let slot = &mut next[usize::from(bucket)];
        order[*slot] = position;
        *slot += 1;
    }
    next
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{inversions, placement::Placement};

    /// Only a slice of over 4 billion items reaches the wide form by itself.
    #[test]
    fn wide_positions_give_the_papers_measures() {
        let items = [3, 15, 14, 4, 9, 13, 5, 12, 10, 6, 1, 11, 8, 16, 2, 7];
        let order = SortedOrder::Wide(sort_positions(&items, i32::cmp));
        assert_eq!(inversions::count(&order), 67);
        let placement = Placement::new(&items, &order, i32::cmp);
        assert_eq!((placement.max, placement.ham, placement.osc), (13, 15, 83));
    }
}
