//! Cloning a store, into new storage or into the storage that another has.

use alloc::boxed::Box;

use super::Store;
use crate::array::backlog::Backlog;
use crate::array::policy::BacklogPolicy;
use crate::array::policy::sizes::max_sorted_len;

impl<T: Clone> Clone for Store<T> {
    fn clone(&self) -> Self {
        Self {
            front: self.front.clone(),
            backlog: self.backlog_in_use().cloned().map(Box::new),
            ..*self
        }
    }
}

impl<T: Clone> Store<T> {
    /// Makes an empty store a clone of `source`. It keeps its capacity, as std's heap does, and adds
    /// only what the items need beyond it.
    pub(in crate::array) fn fill_with_clones(&mut self, source: &Self) {
        let backlog = (source.backlog_in_use()).map(|backlog| self.clone_backlog(backlog));
        self.grow_front(source.front.len());
        // If a clone panics, the items before it are the start of a sorted front, or of the source's layout.
        if backlog.is_none() {
            self.layout = source.layout;
        }
        (self.front).as_vec(|items| items.extend_from_slice(&source.front));
        if backlog.is_some() {
            (self.backlog, self.backlog_len, self.layout) =
                (backlog, source.backlog_len, source.layout);
        }
    }

    /// Clones `source`, and gives the clone this empty store's blocks. The room of a long front becomes blocks too.
    fn clone_backlog(&mut self, source: &Backlog<T>) -> Box<Backlog<T>> {
        let mut own = self.backlog.take().map_or_else(Backlog::new, |own| *own);
        own.restart(BacklogPolicy::NEW, source.pool.max_small_blocks);

        // What the clone's blocks replace is freed first, so that the room never exists twice.
        let excess = self.front.capacity().saturating_sub(max_sorted_len::<T>());
        self.front.resize(self.front.capacity() - excess);
        let _ = own.pool.try_add(excess);
        own.pool.make_way_for(&source.pool);
        let mut clone = Box::new(source.clone());
        clone.adopt_storage(own);
        clone
    }
}
