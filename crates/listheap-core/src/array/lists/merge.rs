//! The paper's *delete min*, for a batch at a time: everything below a limit is merged from the lists' heads.

use core::hint::select_unpredictable;
use core::mem;

use super::Lists;
use crate::Order;
use crate::array::chain::Chain;
use crate::array::policy::sizes::MAX_LISTS;
use crate::array::pool::Pool;
use crate::array::sort::partition_point;
use crate::raw::Strip;

/// One item in this many is few.
const FEW: usize = 16;

/// The first items of a list, which may lie in two blocks.
struct Window<'a, T>(&'a [T], &'a [T]);

impl<'a, T> Window<'a, T> {
    /// Returns at most `max_len` items, and whether the list has more.
    #[inline(always)]
    fn of(list: &'a Chain<T>, max_len: usize) -> (Self, bool) {
        let first = list.block(0);
        if first.len() >= max_len || list.block_count() == 1 {
            return (
                Self(&first[..max_len.min(first.len())], &[]),
                first.len() >= max_len,
            );
        }
        let (second, rest) = (list.block(1), max_len - first.len());
        let has_more = second.len() >= rest || list.block_count() > 2;
        (Self(first, &second[..rest.min(second.len())]), has_more)
    }

    #[inline]
    fn len(&self) -> usize {
        self.0.len() + self.1.len()
    }

    #[inline]
    fn get(&self, at: usize) -> &'a T {
        let second = (self.1, at.wrapping_sub(self.0.len()));
        let (items, at) = select_unpredictable(at < self.0.len(), (self.0, at), second);
        &items[at]
    }
}

/// Sorted runs that lie end to end in a batch: one from each list, and one from the spill.
pub(in crate::array) struct Runs {
    ends: [usize; MAX_LISTS + 1],
    count: usize,
}

impl Runs {
    pub(in crate::array) const fn new() -> Self {
        Self {
            ends: [0; MAX_LISTS + 1],
            count: 0,
        }
    }

    /// Notes that a run ends where `batch` now does.
    #[inline]
    pub(in crate::array) fn close<T>(&mut self, batch: &[T]) {
        self.ends[self.count] = batch.len();
        self.count += 1;
    }

    /// Merges pairs until one run is left: ⌈log₂ k⌉ comparisons an item for k runs.
    #[inline(never)]
    pub(in crate::array) fn merge<T>(
        &mut self,
        batch: &mut Strip<T>,
        spare: &mut Strip<T>,
        order: &impl Order<T>,
    ) {
        // Beside a long run, a few items are sooner searched for than merged.
        if self.count == 2 && self.ends[0] * FEW <= batch.len() {
            for at in (0..self.ends[0]).rev() {
                let rest = &mut batch[at..];
                let passed =
                    partition_point(rest.len() - 1, |next| order.less(&rest[next + 1], &rest[0]));
                rest[..=passed].rotate_left(1);
            }
            (self.ends[0], self.count) = (batch.len(), 1);
        }
        while self.count > 1 {
            spare.reset(batch.capacity());
            batch.merge_pairs(&self.ends[..self.count], spare, |a, b| order.less(a, b));
            mem::swap(batch, spare);
            for pair in 0..self.count.div_ceil(2) {
                self.ends[pair] = self.ends[(2 * pair + 1).min(self.count - 1)];
            }
            self.count = self.count.div_ceil(2);
        }
    }
}

impl<T> Lists<T> {
    /// Counts what each list gives to the next batch: all that it has below the least of `limit` and the
    /// ends of the lists' windows. Returns the end that it has used in place of `limit`, if any.
    #[inline(never)]
    pub(in crate::array) fn shares<'a>(
        &'a self,
        max_share: usize,
        mut limit: Option<&'a T>,
        shares: &mut [usize; MAX_LISTS],
        order: &impl Order<T>,
    ) -> Option<&'a T> {
        let mut limiting_list = None;
        for (index, list) in self.chains.iter().enumerate() {
            let (window, has_more) = Window::of(list, max_share);
            let end = window.get(window.len() - 1);
            if has_more && limit.is_none_or(|limit| order.less(end, limit)) {
                (limiting_list, limit) = (Some(index), Some(end));
            }
        }
        for (index, (list, share)) in self.chains.iter().zip(shares).enumerate() {
            let (window, _) = Window::of(list, max_share);
            *share = match limit.filter(|_| limiting_list != Some(index)) {
                None => window.len(),
                Some(limit) if !order.less(window.get(0), limit) => 0,
                Some(limit) => {
                    1 + partition_point(window.len() - 1, |at| {
                        order.less(window.get(at + 1), limit)
                    })
                }
            };
        }
        limiting_list.and(limit)
    }

    /// Moves the `shares` into `batch`, which has the room, and merges them with the `runs` there.
    #[inline]
    pub(in crate::array) fn merge_shares(
        &mut self,
        shares: &[usize],
        mut runs: Runs,
        [batch, spare]: [&mut Strip<T>; 2],
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) {
        // A main list that has most of the items joins last, so that those are compared once.
        let total = batch.len() + shares.iter().sum::<usize>();
        for (index, &share) in shares
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, share)| **share > 0)
        {
            if index == 0 && 2 * share > total {
                runs.merge(batch, spare, order);
            }
            self.chains[index].move_first(share, batch, pool);
            runs.close(batch);
            if self.chains[index].is_empty() {
                self.chains.remove(index);
            }
        }
        runs.merge(batch, spare, order);
    }
}
