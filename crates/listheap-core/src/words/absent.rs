//! `Words` where there are no vector paths: a type with no values.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

#[expect(missing_debug_implementations, reason = "no other crate can name it")]
pub struct Words<T>(Infallible, PhantomData<fn(T) -> T>);

impl<T> Words<T> {
    #[inline(always)]
    pub(crate) fn least_first() -> Option<Self> {
        None
    }

    pub(crate) fn reversed(self) -> Self {
        self
    }

    #[cfg(test)]
    pub(crate) fn narrowed(self) -> Self {
        self
    }

    pub(crate) fn can_insert(self) -> bool {
        match self.0 {}
    }

    pub(crate) fn copy(self, _: &T) -> T {
        match self.0 {}
    }

    pub(crate) fn sort(self, _: &mut [T]) {
        match self.0 {}
    }

    pub(crate) fn partition(self, _: &mut [T], _: &T, _: bool) -> usize {
        match self.0 {}
    }

    pub(crate) fn insert(self, _: &mut Vec<T>, _: T) {
        match self.0 {}
    }
}
