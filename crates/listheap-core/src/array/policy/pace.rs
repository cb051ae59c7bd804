//! How many items a batch takes from the lists.
//!
//! Finding a batch costs a few comparisons for each list, so a long batch is cheaper for each item. But a push
//! that falls inside the batch costs a search and a shift. So batches grow slowly, and are halved when the
//! front's budget for such insertions is spent.

use super::sizes::{block_len, front_slack, items_in};

/// The least that a batch aims to take for each list.
const MIN_SHARE: usize = 4;

#[derive(Clone)]
pub(in crate::array) struct Pace {
    /// The length that batches aim for, from the first on.
    target: Option<usize>,
    max_share: usize,
}

impl Pace {
    pub(super) const NEW: Self = Self {
        target: None,
        max_share: 2 * MIN_SHARE,
    };

    /// The most items that one list gives to the next batch.
    #[inline]
    pub(in crate::array) fn max_share(&self) -> usize {
        self.max_share
    }

    /// How many pushes may be inserted into a new front of `len` items. If all items fit the lists, so that
    /// nothing `has_spilled`, the searches for those pushes would soon be most of the comparisons.
    #[inline]
    pub(in crate::array) fn insertions_allowed<T>(len: usize, has_spilled: bool) -> usize {
        len / 8 + if has_spilled { front_slack::<T>() } else { 2 }
    }

    /// Notes that a front of `len` items has had all its insertions. Returns how many items it keeps.
    pub(in crate::array) fn slow_down<T>(
        &mut self,
        len: usize,
        lists: usize,
        has_spilled: bool,
    ) -> usize {
        if has_spilled {
            return (front_slack::<T>() / 2).min(block_len::<T>() / 2);
        }
        let kept = MIN_SHARE * lists.max(2);
        self.target = self.target.map(|target| target / 2);
        if len > kept {
            self.max_share = MIN_SHARE.max(self.max_share / 2);
        }
        kept.min(block_len::<T>() / 2)
    }

    /// Notes that so many `lists` gave a batch of `batch_len` items, in a heap of `heap_len`.
    #[inline]
    pub(in crate::array) fn note_batch<T>(
        &mut self,
        batch_len: usize,
        lists: usize,
        heap_len: usize,
    ) {
        // Three buffers each have room for a batch, so in a small heap a long one wastes memory.
        let most = (heap_len / 8).clamp((heap_len / 4).min(64), items_in::<T>(8192, 256, 512));
        let target = self.target.unwrap_or(most);
        let growth = if target < most {
            target.div_ceil(32)
        } else {
            0
        };
        let target = *self.target.insert((target + growth).max(MIN_SHARE * lists));
        if batch_len < target {
            self.max_share = block_len::<T>().min(self.max_share + self.max_share / 4);
        } else if batch_len > target + target / 2 {
            self.max_share = MIN_SHARE.max(self.max_share - self.max_share / 4);
        }
    }
}

#[test]
fn shares_grow_up_to_a_block_and_are_halved_by_insertions() {
    let mut pace = Pace::NEW;
    (0..50).for_each(|_| pace.note_batch::<u64>(pace.max_share(), 1, 100_000));
    assert_eq!(pace.max_share(), block_len::<u64>());
    assert_eq!(pace.slow_down::<u64>(200, 3, false), 3 * MIN_SHARE);
    assert_eq!(pace.max_share(), block_len::<u64>() / 2);
}
