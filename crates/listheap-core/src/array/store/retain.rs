//! `retain`, in place. Every comparison comes before the first removal.

use alloc::vec::Vec;
use core::mem;

use super::{Layout, Store};
use crate::Order;
use crate::array::backlog::Backlog;
use crate::array::binary;

/// Counts the backlog's items anew when a `retain` ends, even by a panic.
struct Recount<'a, T>(&'a mut Store<T>);

impl<T> Drop for Recount<'_, T> {
    fn drop(&mut self) {
        let store = &mut *self.0;
        if let Some(backlog) = &mut store.backlog {
            store.backlog_len = backlog.tidy();
            let insertions = backlog.insertions_allowed(store.front.len());
            store.become_batched(insertions);
        }
    }
}

/// Moves the items from `start` on that `keep` rejects to the end. Returns how many items are before
/// them, and the last place that was refilled.
#[inline(always)]
fn move_rejected_to_end<T>(
    items: &mut [T],
    start: usize,
    keep: &mut impl FnMut(&T) -> bool,
) -> (usize, usize) {
    let (mut at, mut kept) = (start, items.len());
    while let Some(passed) = items[at..kept].iter().position(|item| !keep(item)) {
        (at, kept) = (at + passed, kept - 1);
        items.swap(at, kept);
    }
    (kept, at)
}

impl<T> Store<T> {
    pub(in crate::array) fn retain(
        &mut self,
        mut keep: impl FnMut(&T) -> bool,
        order: &impl Order<T>,
    ) {
        // With two items in the front, removing one never costs a search for the least.
        if self.front.len() == 1
            && self.backlog_len > 0
            && let Some(least) = self.refill(order)
        {
            self.put_on_top(least);
        }
        let is_sorted = self.layout.is_sorted();
        let known = self.front.len().min(if is_sorted { usize::MAX } else { 1 });
        match self.front[..known].iter().position(&mut keep) {
            Some(rejected) if is_sorted => self.retain_sorted(rejected, keep),
            Some(_) => self.retain_unsorted(0, keep, order),
            None if known == self.len() => self.clear(),
            None if is_sorted => self.retain_backlog_only(keep, order),
            None => self.retain_unsorted(known, keep, order),
        }
    }

    /// The first items are `rejected`, and the next one stays.
    fn retain_sorted(&mut self, rejected: usize, mut keep: impl FnMut(&T) -> bool) {
        (0..rejected).for_each(|_| drop(self.front.pop_front()));
        let mut is_first = true;
        self.front
            .retain(&mut |item| mem::take(&mut is_first) || keep(item));
        if self.backlog_len > 0 {
            let recount = Recount(self);
            (recount.0.backlog.iter_mut()).for_each(|backlog| backlog.retain(&mut keep));
        }
    }

    /// The whole front is rejected. The least item that stays in the backlog takes its place.
    fn retain_backlog_only(&mut self, mut keep: impl FnMut(&T) -> bool, order: &impl Order<T>) {
        let rejected = self.front.len();
        let Some(backlog) = &mut self.backlog else {
            return;
        };
        backlog.gather();
        let mut kept = Vec::with_capacity(backlog.inbox.block_count());
        let mut least: Option<(usize, usize, &T)> = None;
        for (index, block) in backlog.inbox.blocks_mut().enumerate() {
            kept.push(move_rejected_to_end(block, 0, &mut keep).0);
            for (at, item) in block[..kept[index]].iter().enumerate() {
                if least.is_none_or(|(.., least)| order.less(item, least)) {
                    least = Some((index, at, item));
                }
            }
        }
        let Some((index, at, _)) = least else {
            return self.clear();
        };

        // The new least item stays in the backlog until the rejected ones there, which may be less, are gone.
        let recount = Recount(self);
        if let Some(Backlog { inbox, .. }) = recount.0.backlog.as_deref_mut() {
            for (block, kept) in inbox.blocks_mut().zip(kept) {
                block.as_vec(|items| items.truncate(kept));
            }
            let block = inbox.blocks_mut().nth(index);
            if let Some(least) = block.map(|block| block.as_vec(|items| items.remove(at))) {
                recount.0.insert_at(rejected, least);
            }
        }
        drop(recount);
        (0..rejected).for_each(|_| drop(self.front.pop_front()));
    }

    /// For a binary heap or an unsorted front. `keep` has seen the least item: `rejected` is 1 if that goes, or else 0.
    fn retain_unsorted(
        &mut self,
        rejected: usize,
        mut keep: impl FnMut(&T) -> bool,
        order: &impl Order<T>,
    ) {
        let layout = self.layout;
        self.become_unsorted();
        let (items, start) = (&mut *self.front, rejected.max(1));
        let (kept, at) = move_rejected_to_end(items, start, &mut keep);
        let len = items.len();
        if rejected > 0 {
            for next in rejected + 1..kept {
                if order.less(&items[next], &items[rejected]) {
                    items.swap(next, rejected);
                }
            }
        } else if kept + 1 >= len {
            if kept < len && matches!(layout, Layout::Binary { .. }) {
                binary::repair(&mut items[..kept], at, order);
            }
            self.layout = layout;
            self.layout.earn_for_scan(len);
        }
        self.front.as_vec(|items| items.truncate(kept));
        (0..rejected).for_each(|_| drop(self.front.pop_front()));
    }
}
