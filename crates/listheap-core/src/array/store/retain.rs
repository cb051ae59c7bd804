//! `retain`, in place. Every comparison comes before the first removal.

use core::mem;

use super::{Layout, Store};
use crate::Order;
use crate::array::binary;

/// Counts the backlog's items anew when a `retain` ends, if by a panic.
struct Recount<'a, T>(&'a mut Store<T>);

impl<T> Drop for Recount<'_, T> {
    fn drop(&mut self) {
        let store = &mut *self.0;
        if let (Layout::Batched { landings_left }, Some(backlog)) =
            (store.layout, &mut store.backlog)
        {
            store.behind = backlog.tidy();
            store.become_batched(landings_left as usize);
        }
    }
}

impl<T> Store<T> {
    pub(in crate::array) fn retain(
        &mut self,
        mut keep: impl FnMut(&T) -> bool,
        order: &impl Order<T>,
    ) {
        // With two items in the front, removing one never costs a search for the least.
        if self.front.len() == 1
            && self.behind > 0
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
            None => self.retain_unsorted(known, keep, order),
        }
    }

    /// The first items are `rejected`, and the next one stays.
    fn retain_sorted(&mut self, rejected: usize, mut keep: impl FnMut(&T) -> bool) {
        (0..rejected).for_each(|_| drop(self.front.pop_front()));
        let mut is_first = true;
        self.front
            .retain(&mut |item| mem::take(&mut is_first) || keep(item));
        if self.behind > 0 {
            let recount = Recount(self);
            (recount.0.backlog.iter_mut()).for_each(|backlog| backlog.retain(&mut keep));
        }
    }

    /// The least items are `rejected`, and if those are none the first stays.
    fn retain_unsorted(
        &mut self,
        rejected: usize,
        mut keep: impl FnMut(&T) -> bool,
        order: &impl Order<T>,
    ) {
        let layout = self.layout;
        self.unbatch();
        self.become_loose();
        let (items, mut at) = (&mut *self.front, rejected.max(1));
        let (len, mut kept) = (items.len(), items.len());
        while let Some(passed) = items[at..kept].iter().position(|item| !keep(item)) {
            (at, kept) = (at + passed, kept - 1);
            items.swap(at, kept);
        }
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
            self.resume_after_scan(layout);
        }
        self.front.as_vec(|items| items.truncate(kept));
        (0..rejected).for_each(|_| drop(self.front.pop_front()));
    }
}
