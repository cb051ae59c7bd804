//! The proof that a `T` may be handed to the AVX-512 kernels, and the calls that hand it over.
//!
//! Invariant: a `Words<T>` exists only if `T` is a primitive number of 64 bits, so that it and `u64`
//! have one layout and every bit pattern is valid, and only if the processor has the kernels'
//! features. [`Words::least_first`] is the one constructor, and checks both.
#![expect(unsafe_code, reason = "see the invariant above")]

use alloc::vec::Vec;
use core::any::TypeId;
use core::marker::PhantomData;
use core::{ptr, slice};

use super::avx512::{self, Encoding};

// VBMI2 is not used. It marks the processors that keep their clock speed under 512-bit work.
cpufeatures::new!(processor, "avx512f", "avx512vbmi2", "popcnt");

const SIGN: u64 = 1 << 63;

#[expect(missing_debug_implementations, reason = "no other crate can name it")]
pub struct Words<T>(Encoding, PhantomData<fn(T) -> T>);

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
        processor::get().then_some(Self(
            Encoding {
                flip,
                flip_if_negative,
            },
            PhantomData,
        ))
    }

    #[inline(always)]
    pub(crate) fn reversed(mut self) -> Self {
        self.0.flip = !self.0.flip;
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
        // SAFETY: by the invariant, the processor has the features.
        unsafe { avx512::sort(self.as_words(items), self.0) }
    }

    /// Gathers those of at most `MAX_VECTOR_PARTITION` items that leave after `pivot`, and with
    /// `ties` those equal to it, at the start. Returns how many they are.
    #[inline(always)]
    pub(crate) fn partition(self, items: &mut [T], pivot: &T, ties: bool) -> usize {
        // SAFETY: by the invariant, the processor has the features.
        unsafe { avx512::partition(self.as_words(items), self.bits(pivot), ties, self.0) }
    }

    /// Puts `item` in its place among `items`, which are as [`sort`](Self::sort) leaves them.
    #[inline(always)]
    pub(crate) fn insert(self, items: &mut Vec<T>, item: T) {
        items.reserve(avx512::LANES);
        // SAFETY: the invariant gives the layout and the features, and `reserve` the room that the
        // kernel needs. It initialises one more item.
        unsafe {
            avx512::insert(
                items.as_mut_ptr().cast(),
                items.len(),
                self.bits(&item),
                self.0,
            );
            items.set_len(items.len() + 1);
        }
    }
}
