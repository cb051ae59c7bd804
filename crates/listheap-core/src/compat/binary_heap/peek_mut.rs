//! The guard of the greatest item.

use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::{ArrayListHeap, MaxOrder};

type Guard<'a, T> = crate::PeekMut<'a, T, ArrayListHeap<T, MaxOrder>>;

/// The greatest item of a heap, open to change. Made by [`peek_mut`](super::BinaryHeap::peek_mut).
///
/// When the guard is dropped, a changed item moves to where it belongs.
pub struct PeekMut<'a, T: 'a + Ord> {
    guard: Guard<'a, T>,
}

impl<'a, T: Ord> PeekMut<'a, T> {
    #[inline]
    pub(super) fn new(guard: Guard<'a, T>) -> Self {
        Self { guard }
    }

    /// Removes the guarded item, changed or not, and returns it. Takes O(log n) time, amortised.
    #[inline]
    pub fn pop(this: Self) -> T {
        Guard::pop(this.guard)
    }
}

impl<T: Ord> Deref for PeekMut<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.guard
    }
}

impl<T: Ord> DerefMut for PeekMut<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.guard
    }
}

impl<T: Ord + fmt::Debug> fmt::Debug for PeekMut<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.guard.fmt(f)
    }
}
