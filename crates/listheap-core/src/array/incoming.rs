//! An item on its way into a heap. It is taken only after the last comparison.

pub(super) trait Incoming<T> {
    fn get(&self) -> &T;
    fn take(self) -> T;
}

/// A new item, which is dropped if a comparison panics.
pub(super) struct New<T>(pub(super) T);

impl<T> Incoming<T> for New<T> {
    #[inline(always)]
    fn get(&self) -> &T {
        &self.0
    }

    #[inline(always)]
    fn take(self) -> T {
        self.0
    }
}

const TAKEN_ONCE: &str = "the item is there until it is taken";

/// An item that was in a heap, and stays with the caller if a comparison panics.
impl<T> Incoming<T> for &mut Option<T> {
    #[inline(always)]
    fn get(&self) -> &T {
        self.as_ref().expect(TAKEN_ONCE)
    }

    #[inline(always)]
    fn take(self) -> T {
        Option::take(self).expect(TAKEN_ONCE)
    }
}
