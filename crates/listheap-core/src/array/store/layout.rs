//! The layouts, and every change from one to another.
//!
//! The rule: each layout has a budget for the work that it does badly, and lasts until that is spent.
//! The budget is of the order of what leaving costs, so changes add O(1) steps an operation, or O(log n)
//! where they sort.

use alloc::boxed::Box;

use super::Store;
use crate::Order;
use crate::array::backlog::Backlog;
use crate::array::binary::heapify;
use crate::array::lists::are_interleaved;
use crate::array::sort::{bring_least_forward, is_sorted, sort};
use crate::array::tuning::{LIST_LEN, block_len, front_slack, max_line, max_loose, pool_block_len};
use crate::order::lasting_rank;

#[derive(Clone, Copy, Debug)]
pub(in crate::array) enum Layout {
    /// All items are in the front, sorted. Each push earns `credit`, and a late one spends it.
    Sorted { credit: u32, phase: Phase },
    /// The front is sorted, and exceeds nothing in the backlog, which has items in no other layout.
    /// `landings_left` more pushes may land inside the front before it is cut short, and it is
    /// also cut when it reaches `max_len`.
    Batched { landings_left: u16, max_len: u32 },
    /// All items are in the front, as a binary heap. It `is_draining` until it gets a push.
    Binary { calls_left: u32, is_draining: bool },
    /// All items are in the front: the least, then the others as they came. It lasts until a pop.
    Loose { pushes_left: u32 },
}

/// What a sorted buffer has been used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::array) enum Phase {
    /// Only pushes. This may be a sort, whose order a binary heap would scramble.
    Filling,
    /// Only pushes, and one went before all other items. From here on a late item tries that place first.
    Falling,
    /// It has had a pop.
    Popping,
}

impl Layout {
    pub(super) const NEW: Self = Self::Sorted {
        credit: 0,
        phase: Phase::Filling,
    };

    #[inline(always)]
    pub(super) fn is_sorted(self) -> bool {
        matches!(self, Self::Sorted { .. } | Self::Batched { .. })
    }
}

/// Batches gain nothing on fewer items.
const TINY_HEAP: usize = 48;

/// The pushes and pops after which a binary heap has lasted long enough to pay for batches. Without ranks
/// those gain less.
const RANKED_CALLS: usize = 512;
const UNRANKED_CALLS: usize = 4096;

fn budget(count: usize) -> u32 {
    count.try_into().unwrap_or(u32::MAX)
}

impl<T> Store<T> {
    /// Leaves a sorted buffer that is out of credit, or too long.
    #[inline(never)]
    pub(super) fn leave_sorted(&mut self, order: &impl Order<T>) {
        match (self.front.len(), self.layout) {
            (len @ TINY_HEAP.., _) => self.cut_front(front_slack::<T>().min(len / 2), order),
            (
                _,
                Layout::Sorted {
                    phase: Phase::Popping,
                    ..
                },
            ) => self.become_mixed_binary(order),
            _ => self.become_loose(),
        }
    }

    /// Leaves a loose buffer that has had its pushes. The front gets enough for a few pops, which may be all.
    #[inline(never)]
    pub(super) fn leave_loose_for_push(&mut self, order: &impl Order<T>) {
        let sorted = bring_least_forward(&mut self.front, order);
        self.shed_unsorted(sorted, order);
    }

    /// Leaves a loose buffer that is wanted for a pop. Its least item is not compared, and stays first.
    #[inline(never)]
    pub(super) fn leave_loose_for_pop(&mut self, order: &impl Order<T>) {
        if self.try_become_sorted(1, order) {
            return;
        }
        let may_have_lists = (2 * LIST_LEN..=max_loose::<T>()).contains(&self.front.len());
        if may_have_lists && are_interleaved(&self.front, order) {
            self.shed_unsorted(1, order);
        } else {
            self.become_binary(1, order);
        }
    }

    /// Leaves a binary heap that has had its calls. Its least item is not compared, and stays first.
    #[inline(never)]
    pub(super) fn leave_binary(&mut self, is_draining: bool, order: &impl Order<T>) {
        if is_draining || self.front.len() < TINY_HEAP {
            self.become_loose();
            sort(self.front.get_mut(1..).unwrap_or_default(), order);
            self.layout = Layout::NEW;
        } else {
            self.shed_unsorted(1, order);
        }
    }

    /// For a front that is a binary heap already, and that gets both pushes and pops.
    #[inline(never)]
    pub(super) fn become_mixed_binary(&mut self, order: &impl Order<T>) {
        let rank = self.front.last().and_then(|item| lasting_rank(order, item));
        let calls = rank.map_or(UNRANKED_CALLS, |_| RANKED_CALLS);
        self.layout = Layout::Binary {
            calls_left: budget(calls + self.front.len() / 16),
            is_draining: false,
        };
    }

    /// Goes back to `layout` after a pass over the items. Beside such passes a binary heap's calls cost
    /// little, so it is given more.
    pub(super) fn resume_after_scan(&mut self, layout: Layout) {
        self.layout = layout;
        if let Layout::Binary { calls_left, .. } = &mut self.layout {
            *calls_left = calls_left.saturating_add(budget(4 + self.front.len() / 64));
        }
    }

    /// For a heap that is all in the front.
    #[inline]
    pub(super) fn become_loose(&mut self) {
        self.become_loose_for(0);
    }

    /// The same, with so many `expected` pushes on top of its budget.
    #[inline]
    pub(super) fn become_loose_for(&mut self, expected: usize) {
        let len = self.front.len() + expected;
        let pushes_left = budget(expected + max_loose::<T>().saturating_sub(len).max(len / 16));
        self.layout = Layout::Loose { pushes_left };
    }

    /// Succeeds if the items are sorted either way round. Those before `from` are in their places.
    #[inline(never)]
    pub(super) fn try_become_sorted(&mut self, from: usize, order: &impl Order<T>) -> bool {
        let items = &mut self.front[from..];
        if !is_sorted(items, order) {
            if !items.is_sorted_by(|a, b| !order.less(a, b)) {
                return false;
            }
            items.reverse();
        }
        self.layout = Layout::NEW;
        true
    }

    /// The items before `from` are in their places. The pops that it is given cost a fraction of one sort.
    pub(super) fn become_binary(&mut self, from: usize, order: &impl Order<T>) {
        heapify(&mut self.front, from, order);
        self.layout = Layout::Binary {
            calls_left: budget(4 + self.front.len() / 8),
            is_draining: true,
        };
    }

    /// For a sorted front that has changed: batched if anything is behind it.
    #[inline]
    pub(super) fn become_batched(&mut self, landings: usize) {
        self.layout = match self.behind {
            0 => Layout::Sorted {
                credit: budget(self.front.len() / 2),
                phase: Phase::Popping,
            },
            _ => Layout::Batched {
                landings_left: landings.try_into().unwrap_or(u16::MAX),
                max_len: budget((self.front.len() + landings).next_multiple_of(block_len::<T>())),
            },
        };
    }

    /// Keeps the first `kept` items of a sorted front. The others start the main list.
    #[inline(never)]
    pub(super) fn cut_front(&mut self, kept: usize, order: &impl Order<T>) {
        self.shed(kept, true, order);
    }

    /// Keeps the first `kept` items, which are sorted and least. The others go to the inbox.
    fn shed_unsorted(&mut self, kept: usize, order: &impl Order<T>) {
        self.shed(kept, false, order);
    }

    #[inline(never)]
    fn shed(&mut self, kept: usize, are_sorted: bool, order: &impl Order<T>) {
        let (front, len) = (&mut self.front, self.behind);
        let backlog = self.backlog.get_or_insert_with(|| {
            let rank = front.last().and_then(|item| lasting_rank(order, item));
            Box::new(Backlog::new(pool_block_len::<T>(rank.is_some())))
        });
        if len == 0 {
            backlog.restart();
        }
        let capacity = front.capacity();
        while let count @ 1.. = front.len().saturating_sub(kept) {
            let part = count.min((count / 4).max(max_line::<T>()));
            let chain = if are_sorted {
                backlog.lists.main()
            } else {
                &mut backlog.inbox
            };
            chain.prepend(front, part, &mut backlog.pool);
            self.behind += part;
            // A large buffer shrinks as the blocks fill, so that the items never need room twice.
            if part < count {
                front.resize(front.len());
            }
        }
        if len == 0 || front.capacity() < block_len::<T>() {
            // The buffer's room turns into blocks, if the allocator allows.
            front.resize(block_len::<T>());
            let lost = capacity.saturating_sub(backlog.capacity() + front.capacity());
            let _ = backlog.pool.try_add(lost);
        }
        self.become_batched(front_slack::<T>());
    }
}
