//! The four arrangements of the items, and how long each lasts.
//!
//! Each layout's budget is of the order of what leaving the layout costs. So changes of layout add O(1)
//! steps to an operation, amortised, or O(log n) where they sort.

use super::Budget;
use super::sizes::{ITEMS_PER_LIST, block_len, front_slack, max_unsorted_len};

#[derive(Clone, Copy, Debug)]
pub(in crate::array) enum Layout {
    /// All items are in the front, sorted. Each push earns `comparisons`, and one that is out of order spends them.
    /// If it was the last batch of a backlog whose gate was closed, the next backlog `skips_lists` too.
    Sorted {
        comparisons: Budget,
        phase: Phase,
        skips_lists: bool,
    },
    /// The front is a sorted batch of the least items, and the others are in the backlog. The front is cut
    /// short when pushes have spent its `insertions`, or made it `max_len` long.
    Batched { insertions: Budget, max_len: u16 },
    /// All items are in the front, as a binary heap, for so many `calls` of push and pop. It `is_draining`
    /// until it gets a push.
    Binary { calls: Budget, is_draining: bool },
    /// All items are in the front: the least, then the others as they came. It lasts for so many `pushes`,
    /// or until a pop.
    Unsorted { pushes: Budget },
}

/// What a sorted layout has been used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::array) enum Phase {
    /// Only pushes. This may be a sort, whose order a binary heap would scramble.
    Filling,
    /// Only pushes, and one went before all other items. From here on, a late item tries that place first.
    Falling,
    /// It has had a pop.
    Popping,
}

/// The layout that follows a sorted one.
#[derive(Debug, PartialEq)]
pub(in crate::array) enum AfterSorted {
    Batched { front_len: usize },
    Binary,
    Unsorted,
}

/// The comparisons that a push earns in a sorted layout, beside the one with the last item.
const WAGE: i32 = 3;

/// Shifting this much counts as one comparison.
const SHIFTED_BYTES: usize = 64;

/// Enough for a few shifts of the longest front.
const MAX_SAVED_COMPARISONS: usize = 4096;

/// What a short front, whose insertions are free, has when it grows long.
const FIRST_COMPARISONS: usize = 8;

/// Batches gain nothing on fewer items.
const MIN_BATCHED_LEN: usize = 48;

/// The pushes and pops after which a binary heap has lasted long enough to pay for batches. Without ranks
/// those gain less.
const RANKED_CALLS: usize = 512;
const UNRANKED_CALLS: usize = 4096;

/// Without ranks, batches beat replacing the top of a binary heap only once that misses the cache.
const MAX_CACHED_LEN: usize = 1 << 15;

/// The first budget of each layout, for a front of `len` items.
impl Layout {
    pub(in crate::array) const NEW: Self = Self::Sorted {
        comparisons: Budget::new(0),
        phase: Phase::Filling,
        skips_lists: false,
    };

    /// For the last batch, which has left the backlog empty.
    #[inline]
    pub(in crate::array) fn last_batch(len: usize, skips_lists: bool) -> Self {
        Self::Sorted {
            comparisons: Budget::new(len / 2),
            phase: Phase::Popping,
            skips_lists,
        }
    }

    #[inline]
    pub(in crate::array) fn batched<T>(len: usize, insertions: usize) -> Self {
        let max_len = (len + insertions).next_multiple_of(block_len::<T>());
        Self::Batched {
            insertions: Budget::new(insertions),
            max_len: max_len.try_into().unwrap_or(u16::MAX),
        }
    }

    /// Its pops cost a fraction of the sort that follows if they go on.
    pub(in crate::array) fn draining_binary(len: usize) -> Self {
        Self::Binary {
            calls: Budget::new(4 + len / 8),
            is_draining: true,
        }
    }

    /// For a binary heap that gets both pushes and pops.
    pub(in crate::array) fn mixed_binary(len: usize, is_ranked: bool) -> Self {
        Self::Binary {
            calls: Budget::new(
                len / 16
                    + if is_ranked {
                        RANKED_CALLS
                    } else {
                        UNRANKED_CALLS
                    },
            ),
            is_draining: false,
        }
    }

    /// With so many `expected` pushes on top of its own budget.
    #[inline]
    pub(in crate::array) fn unsorted<T>(len: usize, expected: usize) -> Self {
        let len = len + expected;
        let own = max_unsorted_len::<T>().saturating_sub(len).max(len / 16);
        Self::Unsorted {
            pushes: Budget::new(expected + own),
        }
    }
}

/// What operations earn and cost, in a front of `len` items. A method that pays returns whether it could.
impl Layout {
    #[inline]
    pub(in crate::array) fn is_sorted(self) -> bool {
        matches!(self, Self::Sorted { .. } | Self::Batched { .. })
    }

    /// For any push to a sorted layout.
    #[inline]
    pub(in crate::array) fn earn_for_push(comparisons: &mut Budget) {
        comparisons.earn_unchecked(WAGE);
    }

    #[inline]
    fn pay_comparisons(&mut self, cost: usize) -> bool {
        let Self::Sorted { comparisons, .. } = self else {
            return false;
        };
        comparisons.limit_to(MAX_SAVED_COMPARISONS);
        comparisons.try_spend(cost)
    }

    /// For a push that has stepped back so many `places` from the end. That is free if the front `is_short`.
    #[inline]
    pub(in crate::array) fn pay_for_steps(&mut self, places: usize, is_short: bool) -> bool {
        if let (true, Self::Sorted { comparisons, .. }) = (is_short, &mut *self) {
            *comparisons = Budget::new(FIRST_COMPARISONS);
            return true;
        }
        self.pay_comparisons(2 + places)
    }

    /// For a push whose place `at` took a binary search, and that has yet to shift the items on one side.
    #[inline]
    pub(in crate::array) fn pay_for_search<T>(&mut self, at: usize, len: usize) -> bool {
        if let (
            0,
            Self::Sorted {
                phase: phase @ Phase::Filling,
                ..
            },
        ) = (at, &mut *self)
        {
            *phase = Phase::Falling;
        }
        let shifted = at.min(len - at) * size_of::<T>() / SHIFTED_BYTES;
        self.pay_comparisons(3 + len.ilog2() as usize + shifted)
    }

    /// For a push into a batch. One that `is_first` takes no search, and is free.
    #[inline]
    pub(in crate::array) fn pay_for_insertion(&mut self, is_first: bool, len: usize) -> bool {
        let Self::Batched {
            insertions,
            max_len,
        } = self
        else {
            return false;
        };
        len < usize::from(*max_len) && insertions.try_spend(usize::from(!is_first))
    }

    /// For replacing the top of a binary heap in place, as a top-k search does. Batches would do that
    /// no faster on a small heap without ranks, so there it is free.
    #[inline]
    pub(in crate::array) fn pay_for_new_top(
        &mut self,
        len: usize,
        is_ranked: impl FnOnce() -> bool,
    ) -> bool {
        let Self::Binary {
            calls,
            is_draining: false,
        } = self
        else {
            return false;
        };
        !calls.is_spent() && calls.try_spend(usize::from(is_ranked() || len >= MAX_CACHED_LEN))
    }

    /// For a pass over all items. Beside such passes a binary heap's calls cost little, so it gets more.
    pub(in crate::array) fn earn_for_scan(&mut self, len: usize) {
        if let Self::Binary { calls, .. } = self {
            calls.earn(4 + len / 64);
        }
    }
}

/// What follows a layout, for a front of `len` items.
impl Layout {
    pub(in crate::array) fn after_sorted<T>(self, len: usize) -> AfterSorted {
        match self {
            _ if len >= MIN_BATCHED_LEN => AfterSorted::Batched {
                front_len: front_slack::<T>().min(len / 2),
            },
            Self::Sorted {
                phase: Phase::Popping,
                ..
            } => AfterSorted::Binary,
            _ => AfterSorted::Unsorted,
        }
    }

    /// Whether a binary heap is sorted next. Otherwise it is batched.
    pub(in crate::array) fn sorts_after_binary(is_draining: bool, len: usize) -> bool {
        is_draining || len < MIN_BATCHED_LEN
    }

    /// Whether an unsorted layout that gets a pop is checked for interleaved sequences, which are then
    /// batched. Otherwise it becomes a binary heap.
    pub(in crate::array) fn looks_for_lists<T>(len: usize) -> bool {
        (2 * ITEMS_PER_LIST..=max_unsorted_len::<T>()).contains(&len)
    }
}

#[test]
fn a_sorted_layout_lasts_while_pushes_are_a_little_late() {
    let push = |layout: &mut Layout, places: usize| {
        if let Layout::Sorted { comparisons, .. } = layout {
            Layout::earn_for_push(comparisons);
        }
        layout.pay_for_steps(places, false)
    };
    let mut layout = Layout::last_batch(100, false);
    assert!((0..10_000).all(|_| push(&mut layout, 1)));
    assert_eq!((0..).take_while(|_| push(&mut layout, 6)).count(), 10);
    assert_eq!(layout.after_sorted::<u64>(20), AfterSorted::Binary);
    assert_eq!(Layout::NEW.after_sorted::<u64>(20), AfterSorted::Unsorted);
    assert_eq!(
        layout.after_sorted::<u64>(60),
        AfterSorted::Batched { front_len: 30 }
    );
}

#[test]
fn a_batch_takes_so_many_insertions_and_new_least_items_up_to_a_length() {
    let mut layout = Layout::batched::<u64>(100, 5);
    assert_eq!(
        (0..)
            .take_while(|_| layout.pay_for_insertion(false, 100))
            .count(),
        5
    );
    assert!(layout.pay_for_insertion(true, block_len::<u64>() - 1));
    assert!(!layout.pay_for_insertion(true, block_len::<u64>()));
}

#[test]
fn a_new_top_is_free_only_in_a_small_heap_without_ranks() {
    let calls = |len: usize, is_ranked: bool| {
        let mut layout = Layout::mixed_binary(len, is_ranked);
        (0..100_000)
            .take_while(|_| layout.pay_for_new_top(len, || is_ranked))
            .count()
    };
    assert_eq!(
        (calls(160, false), calls(160, true)),
        (100_000, RANKED_CALLS + 10)
    );
    assert!(calls(MAX_CACHED_LEN, false) < 100_000);
}
