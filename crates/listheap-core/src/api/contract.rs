//! The private traits that each heap implements, so that `heap_api!` can generate the shared methods.

use alloc::vec::Vec;

use crate::Heap;

/// The operations that compare nothing.
pub(crate) trait Storage<T>: Sized {
    /// Moves every item out, and keeps the capacity.
    fn take_items(&mut self) -> Vec<T>;

    /// Like [`take_items`](Self::take_items), but may return the heap's own buffer.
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
    /// Whether `push_pop` may return a new `item` at once, given the least item in the heap.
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

    /// [`push_all`](Self::push_all) on a new heap. A panic drops that heap, so it need not stay valid.
    fn fill_from(&mut self, items: impl Iterator<Item = T>) {
        self.push_all(items);
    }
}
