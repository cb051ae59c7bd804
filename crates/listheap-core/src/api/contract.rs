//! What a heap provides, beside its public methods, for `heap_api!` to build the rest on.

use alloc::vec::Vec;

use crate::Heap;

/// The operations that compare nothing.
pub(crate) trait Storage<T>: Sized {
    /// Moves every item out, and keeps the capacity.
    fn take_items(&mut self) -> Vec<T>;

    /// [`take_items`](Self::take_items), free to give the heap's own buffer away.
    fn into_items(mut self) -> Vec<T> {
        self.take_items()
    }

    /// Drops every item where it is, and keeps the capacity. If a `Drop` panics, the others still
    /// run and the heap ends up empty.
    fn drop_items(&mut self);

    /// [`Heap::look_ahead`].
    fn upcoming(&self, pops: usize) -> Option<&T>;
}

/// The ways to take items in, other than a push.
pub(crate) trait Intake<T>: Heap<Item = T> {
    /// Whether a new `item` may leave before `least`.
    fn overtakes(&self, item: &T, least: &T) -> bool;

    /// Pushes `item`, which does not overtake the least item, and pops that.
    #[inline(never)]
    fn push_then_pop(&mut self, item: T) -> T {
        self.push(item);
        self.pop()
            .unwrap_or_else(|| unreachable!("an item was just pushed"))
    }

    /// Adds `items`, in their order.
    fn push_all(&mut self, items: impl Iterator<Item = T>) {
        items.for_each(|item| self.push(item));
    }

    /// [`push_all`](Self::push_all) on a new heap, which may keep the vector.
    fn fill(&mut self, items: Vec<T>) {
        self.push_all(items.into_iter());
    }

    /// [`push_all`](Self::push_all) on a new heap, which a panic will drop.
    fn fill_from(&mut self, items: impl Iterator<Item = T>) {
        self.push_all(items);
    }
}
