//! Moving the items from one layout to another. [`Layout`] says when, and to which.

use alloc::boxed::Box;

use super::Store;
use crate::Order;
use crate::array::backlog::Backlog;
use crate::array::binary::heapify;
use crate::array::lists::are_interleaved;
use crate::array::policy::sizes::{block_len, front_slack, max_small_blocks, max_sorted_len};
use crate::array::policy::{AfterSorted, BacklogPolicy, Layout};
use crate::array::sort::{bring_least_forward, is_sorted, sort};
use crate::order::lasting_rank;

/// Where the items go that leave the front for the backlog.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    /// For sorted items.
    MainList,
    Inbox,
}

/// Whether `order` has ranks for these items.
#[inline]
pub(super) fn is_ranked<T>(items: &[T], order: &impl Order<T>) -> bool {
    items
        .last()
        .is_some_and(|item| lasting_rank(order, item).is_some())
}

impl<T> Store<T> {
    /// Leaves a sorted layout that has spent its budget, or is too long.
    #[inline(never)]
    pub(super) fn leave_sorted(&mut self, order: &impl Order<T>) {
        match self.layout.after_sorted::<T>(self.front.len()) {
            AfterSorted::Batched { front_len } => {
                self.cut_front(front_len, Destination::MainList, order)
            }
            // Sorted items are a binary heap already.
            AfterSorted::Binary => self.become_mixed_binary(order),
            AfterSorted::Unsorted => self.become_unsorted(),
        }
    }

    /// Leaves an unsorted layout that has had its pushes. The front gets enough items for a few pops.
    #[inline(never)]
    pub(super) fn leave_unsorted_for_push(&mut self, order: &impl Order<T>) {
        let sorted = bring_least_forward(&mut self.front, order);
        self.cut_front(sorted, Destination::Inbox, order);
    }

    /// Leaves an unsorted layout before a pop. The least item is not compared, and stays first.
    #[inline(never)]
    pub(super) fn leave_unsorted_for_pop(&mut self, order: &impl Order<T>) {
        if self.try_become_sorted(1, order) {
            return;
        }
        if Layout::looks_for_lists::<T>(self.front.len()) && are_interleaved(&self.front, order) {
            self.cut_front(1, Destination::Inbox, order);
        } else {
            self.become_binary(1, order);
        }
    }

    /// Leaves a binary heap that has had its calls. The least item is not compared, and stays first.
    #[inline(never)]
    pub(super) fn leave_binary(&mut self, is_draining: bool, order: &impl Order<T>) {
        if Layout::sorts_after_binary(is_draining, self.front.len()) {
            // This is the layout that holds if a comparison panics.
            self.become_unsorted();
            sort(self.front.get_mut(1..).unwrap_or_default(), order);
            self.layout = Layout::NEW;
        } else {
            self.cut_front(1, Destination::Inbox, order);
        }
    }

    /// For a front that is a binary heap already, and that gets both pushes and pops.
    #[inline(never)]
    pub(super) fn become_mixed_binary(&mut self, order: &impl Order<T>) {
        self.layout = Layout::mixed_binary(self.front.len(), is_ranked(&self.front, order));
    }

    /// For a heap that is all in the front.
    #[inline]
    pub(super) fn become_unsorted(&mut self) {
        self.layout = Layout::unsorted::<T>(self.front.len(), 0);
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

    /// The items before `from` are in their places.
    pub(super) fn become_binary(&mut self, from: usize, order: &impl Order<T>) {
        heapify(&mut self.front, from, order);
        self.layout = Layout::draining_binary(self.front.len());
    }

    /// For a front that is a new sorted batch, and that may get so many `insertions`.
    #[inline]
    pub(super) fn become_batched(&mut self, insertions: usize) {
        self.layout = match self.backlog_len {
            0 => {
                let skips_lists = self
                    .backlog
                    .as_ref()
                    .is_some_and(|backlog| backlog.skips_lists());
                Layout::last_batch(self.front.len(), skips_lists)
            }
            _ => Layout::batched::<T>(self.front.len(), insertions),
        };
    }

    /// Keeps the first `kept` items of the front, which are sorted and least, and moves the others to the backlog.
    #[inline(never)]
    pub(super) fn cut_front(
        &mut self,
        kept: usize,
        destination: Destination,
        order: &impl Order<T>,
    ) {
        let (front, was_batched) = (&mut self.front, self.backlog_len > 0);
        let backlog = self.backlog.get_or_insert_with(|| Box::new(Backlog::new()));
        if !was_batched {
            let small_blocks = max_small_blocks::<T>(is_ranked(front, order));
            backlog.restart(BacklogPolicy::after(self.layout), small_blocks);
        }
        let capacity = front.capacity();
        while let count @ 1.. = front.len().saturating_sub(kept) {
            let part = count.min((count / 4).max(max_sorted_len::<T>()));
            let chain = match destination {
                Destination::MainList => backlog.lists.main(),
                Destination::Inbox => &mut backlog.inbox,
            };
            chain.prepend(front, part, &mut backlog.pool);
            self.backlog_len += part;
            // A large buffer shrinks as the blocks fill, so that the items never need room twice.
            if part < count {
                front.resize(front.len());
            }
        }
        if !was_batched || front.capacity() < block_len::<T>() {
            // The buffer's room turns into blocks, if the allocator allows.
            front.resize(block_len::<T>());
            let lost = capacity.saturating_sub(backlog.capacity() + front.capacity());
            let _ = backlog.pool.try_add(lost);
        }
        self.become_batched(front_slack::<T>());
    }
}
