//! The paper's *delete min*, for a batch at a time: everything below a limit is merged from the lists' heads.

use core::hint::select_unpredictable;
use core::mem;

use super::Lists;
use crate::Order;
use crate::array::chain::Chain;
use crate::array::pool::Pool;
use crate::array::sort::count_above;
use crate::array::tuning::{MAX_LISTS, block_len, items_in};
use crate::raw::Strip;

/// One item in this many is few.
const FEW: usize = 16;

/// How much a batch takes. Finding it costs a few comparisons a list, and a push that lands in it
/// costs a search, so it is as long as it can be while few do.
#[derive(Clone)]
pub(in crate::array) struct Pace {
    /// The length that batches aim for, from the first on.
    target: Option<usize>,
    /// The most items that one list gives.
    step: usize,
}

impl Pace {
    /// The least that a batch aims to take for each list.
    const MIN_SHARE: usize = 4;

    pub(in crate::array) const NEW: Self = Self {
        target: None,
        step: 2 * Self::MIN_SHARE,
    };

    /// Notes that too many pushes have landed in a `front` of this length. Returns how much of it to keep.
    pub(in crate::array) fn slow_down(&mut self, front: usize, lists: usize) -> usize {
        let kept = Self::MIN_SHARE * lists.max(2);
        self.target = self.target.map(|target| target / 2);
        if front > kept {
            self.step = Self::MIN_SHARE.max(self.step / 2);
        }
        kept
    }

    /// Steers by the last `batch`, which `lists` gave to a heap of `len`.
    #[inline]
    pub(in crate::array) fn adjust<T>(&mut self, batch: usize, lists: usize, len: usize) {
        // Three buffers hold a batch. A short one costs more in time than they do in memory.
        let most = (len / 8).clamp((len / 4).min(64), items_in::<T>(8192, 256, 512));
        let target = self.target.unwrap_or(most);
        let growth = if target < most {
            target.div_ceil(32)
        } else {
            0
        };
        let target = *self
            .target
            .insert((target + growth).max(Self::MIN_SHARE * lists));
        if batch < target {
            self.step = block_len::<T>().min(self.step + self.step / 4);
        } else if batch > target + target / 2 {
            self.step = Self::MIN_SHARE.max(self.step - self.step / 4);
        }
    }
}

/// The first items of a list, which may lie in two blocks.
struct Window<'a, T>(&'a [T], &'a [T]);

impl<'a, T> Window<'a, T> {
    /// Returns at most `step` items, and whether the list has more.
    #[inline(always)]
    fn of(list: &'a Chain<T>, step: usize) -> (Self, bool) {
        let first = list.block(0);
        if first.len() >= step || list.block_count() == 1 {
            return (
                Self(&first[..step.min(first.len())], &[]),
                first.len() >= step,
            );
        }
        let (second, rest) = (list.block(1), step - first.len());
        let has_more = second.len() >= rest || list.block_count() > 2;
        (Self(first, &second[..rest.min(second.len())]), has_more)
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len() + self.1.len()
    }

    #[inline(always)]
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
                    count_above(rest.len() - 1, |next| order.less(&rest[next + 1], &rest[0]));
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
        pace: &Pace,
        mut limit: Option<&'a T>,
        shares: &mut [usize; MAX_LISTS],
        order: &impl Order<T>,
    ) -> Option<&'a T> {
        let mut leader = None;
        for (index, list) in self.chains.iter().enumerate() {
            let (window, has_more) = Window::of(list, pace.step);
            let end = window.get(window.len() - 1);
            if has_more && limit.is_none_or(|limit| order.less(end, limit)) {
                (leader, limit) = (Some(index), Some(end));
            }
        }
        for (index, (list, share)) in self.chains.iter().zip(shares).enumerate() {
            let (window, _) = Window::of(list, pace.step);
            *share = match limit.filter(|_| leader != Some(index)) {
                None => window.len(),
                Some(limit) if !order.less(window.get(0), limit) => 0,
                Some(limit) => {
                    1 + count_above(window.len() - 1, |at| order.less(window.get(at + 1), limit))
                }
            };
        }
        leader.and(limit)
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
