//! An item on its way into a heap. It is taken only after the last comparison.

pub(super) trait Incoming<T> {
    fn get(&self) -> &T;
    fn into_item(self) -> T;

    /// Hands the item to a path that is not inlined.
    ///
    /// Every such path takes a `Held`, so it is compiled only once. The item is written to memory only on
    /// the way there, so the fast path keeps it in registers.
    fn set_aside(self, slow_path: impl FnOnce(Held<'_, T>));
}

/// A new item, which is dropped if a comparison panics.
pub(super) struct New<T>(pub(super) T);

/// An item that stays with the caller if a comparison panics.
pub(super) type Held<'a, T> = &'a mut Option<T>;

impl<T> Incoming<T> for New<T> {
    #[inline]
    fn get(&self) -> &T {
        &self.0
    }

    #[inline]
    fn into_item(self) -> T {
        self.0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_aside(self, slow_path: impl FnOnce(Held<'_, T>)) {
        slow_path(&mut Some(self.0));
    }
}

const TAKEN_ONCE: &str = "the item is there until it is taken";

impl<T> Incoming<T> for Held<'_, T> {
    #[inline]
    fn get(&self) -> &T {
        self.as_ref().expect(TAKEN_ONCE)
    }

    #[inline]
    fn into_item(self) -> T {
        Option::take(self).expect(TAKEN_ONCE)
    }

    #[inline(always)]
    fn set_aside(self, slow_path: impl FnOnce(Held<'_, T>)) {
        slow_path(self);
    }
}
