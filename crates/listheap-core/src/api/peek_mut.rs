//! The guard that lets a caller change a heap's least item in place.

use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::Heap;

/// What [`PeekMut`] needs from a heap. Not exported, so no other crate can implement or call it.
pub trait RepairTop<T>: Heap<Item = T> {
    fn top_mut(&mut self) -> Option<&mut T>;

    /// Moves the top item, which may have changed, to where it belongs. The heap is not empty.
    fn repair_top(&mut self);
}

/// The least item of a heap, open to change. Made by `peek_mut`.
///
/// When the guard is dropped, a changed item moves to where it belongs. If the guard is leaked
/// instead, nothing is lost, but the order in which the heap's items leave is unspecified.
pub struct PeekMut<'a, T, H: RepairTop<T>> {
    /// Not empty while the guard can be reached.
    heap: &'a mut H,
    changed: bool,
    item: core::marker::PhantomData<&'a mut T>,
}

const NOT_EMPTY: &str = "a guard is made only for a heap with an item";

impl<'a, T, H: RepairTop<T>> PeekMut<'a, T, H> {
    #[inline]
    pub(crate) fn new(heap: &'a mut H) -> Option<Self> {
        heap.peek().is_some().then(|| Self {
            heap,
            changed: false,
            item: core::marker::PhantomData,
        })
    }

    /// Removes the guarded item, changed or not, and returns it. Costs what the heap's `pop` does.
    #[expect(clippy::missing_panics_doc, reason = "the heap is never empty")]
    pub fn pop(mut this: Self) -> T {
        this.changed = false;
        this.heap.pop().expect(NOT_EMPTY)
    }
}

impl<T, H: RepairTop<T>> Deref for PeekMut<'_, T, H> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.heap.peek().expect(NOT_EMPTY)
    }
}

impl<T, H: RepairTop<T>> DerefMut for PeekMut<'_, T, H> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.changed = true;
        self.heap.top_mut().expect(NOT_EMPTY)
    }
}

impl<T, H: RepairTop<T>> Drop for PeekMut<'_, T, H> {
    #[inline]
    fn drop(&mut self) {
        if self.changed {
            self.heap.repair_top();
        }
    }
}

impl<T: fmt::Debug, H: RepairTop<T>> fmt::Debug for PeekMut<'_, T, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PeekMut").field(&**self).finish()
    }
}
