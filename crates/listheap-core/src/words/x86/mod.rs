//! The proof that a `T` may be handed to the vector kernels, and the calls that hand it over.
//!
//! Invariant: a `Words<T>` exists only if `T` is a primitive number of 64 bits, so that it and `u64`
//! have one layout and every bit pattern is valid, and only if the processor has the features
//! of its `Kernels`. [`Words::least_first`] is the one constructor, and checks both.
#![expect(unsafe_code, reason = "see the invariant above")]

mod avx2;
mod avx512;
mod encoding;

use alloc::vec::Vec;
use core::any::TypeId;
use core::marker::PhantomData;
use core::{ptr, slice};

use encoding::{Encoding, SIGN};

// VBMI2 is not used. It marks the processors that keep their clock speed under 512-bit work.
cpufeatures::new!(has_avx512, "avx512f", "avx512vbmi2", "avx2", "popcnt");
cpufeatures::new!(has_avx2, "avx2", "popcnt");

#[derive(Clone, Copy)]
enum Kernels {
    Avx512,
    Avx2,
}

#[expect(missing_debug_implementations, reason = "no other crate can name it")]
pub struct Words<T> {
    kernels: Kernels,
    encoding: Encoding,
    item: PhantomData<fn(T) -> T>,
}

impl<T> Words<T> {
    /// The natural order of `T`, which for a float is its total order.
    #[inline(always)]
    pub(crate) fn least_first() -> Option<Self> {
        let is = |other: TypeId| size_of::<T>() == 8 && typeid::of::<T>() == other;
        let (flip, flip_if_negative) = if is(TypeId::of::<u64>()) || is(TypeId::of::<usize>()) {
            (!0, 0)
        } else if is(TypeId::of::<i64>()) || is(TypeId::of::<isize>()) {
            (!SIGN, 0)
        } else if is(TypeId::of::<f64>()) {
            (!SIGN, !SIGN)
        } else {
            return None;
        };
        let kernels = match has_avx512::get() {
            true => Kernels::Avx512,
            false => has_avx2::get().then_some(Kernels::Avx2)?,
        };
        Some(Self {
            kernels,
            encoding: Encoding {
                flip,
                flip_if_negative,
            },
            item: PhantomData,
        })
    }

    /// Lets a processor with AVX-512 test the AVX2 kernels too.
    #[cfg(test)]
    pub(crate) fn narrowed(mut self) -> Self {
        self.kernels = Kernels::Avx2;
        self
    }

    /// Whether there is a kernel for [`insert`](Self::insert). Four lanes lose to a search.
    #[inline(always)]
    pub(crate) fn can_insert(self) -> bool {
        matches!(self.kernels, Kernels::Avx512)
    }

    #[inline(always)]
    pub(crate) fn reversed(mut self) -> Self {
        self.encoding.flip = !self.encoding.flip;
        self
    }

    #[inline(always)]
    pub(crate) fn copy(self, item: &T) -> T {
        // SAFETY: by the invariant, `T` is `Copy`.
        unsafe { ptr::read(item) }
    }

    #[inline(always)]
    fn bits(&self, item: &T) -> u64 {
        // SAFETY: by the invariant, `T` has the layout of `u64` and no padding.
        unsafe { ptr::from_ref(item).cast::<u64>().read() }
    }

    #[inline(always)]
    fn as_words<'a>(&self, items: &'a mut [T]) -> &'a mut [u64] {
        // SAFETY: by the invariant, either type's values are valid as the other's.
        unsafe { slice::from_raw_parts_mut(items.as_mut_ptr().cast(), items.len()) }
    }

    /// Sorts at most `MAX_VECTOR_SORT` items, so that the first to leave comes last.
    #[inline(always)]
    pub(crate) fn sort(self, items: &mut [T]) {
        let words = self.as_words(items);
        // SAFETY: by the invariant, the processor has the features.
        unsafe {
            match self.kernels {
                Kernels::Avx512 => avx512::sort(words, self.encoding),
                Kernels::Avx2 => avx2::sort(words, self.encoding),
            }
        }
    }

    /// Gathers those of at most `MAX_VECTOR_PARTITION` items that leave after `pivot`, and with
    /// `ties` those equal to it, at the start. Returns how many they are.
    #[inline(always)]
    pub(crate) fn partition(self, items: &mut [T], pivot: &T, ties: bool) -> usize {
        let (words, pivot) = (self.as_words(items), self.bits(pivot));
        // SAFETY: by the invariant, the processor has the features.
        unsafe {
            match self.kernels {
                Kernels::Avx512 => avx512::partition(words, pivot, ties, self.encoding),
                Kernels::Avx2 => avx2::partition(words, pivot, ties, self.encoding),
            }
        }
    }

    /// Puts `item` in its place among `items`, which are as [`sort`](Self::sort) leaves them.
    #[inline(always)]
    pub(crate) fn insert(self, items: &mut Vec<T>, item: T) {
        assert!(self.can_insert());
        items.reserve(avx512::LANES);
        let (len, word) = (items.len(), self.bits(&item));
        // SAFETY: the invariant gives the layout and, as asserted, the features. `reserve` gives the
        // room that the kernel needs. It initialises one more item.
        unsafe {
            avx512::insert(items.as_mut_ptr().cast(), len, word, self.encoding);
            items.set_len(len + 1);
        }
    }
}
