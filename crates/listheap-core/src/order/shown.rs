//! The types whose ranks `MinOrder` and `MaxOrder` find without a `Ranked` bound.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::needs_drop;
use core::time::Duration;

use crate::raw::ranker_if_same;

/// Returns `T`'s [`rank`](crate::Ranked::rank), if `T` is one of the types listed here.
#[inline(always)]
pub(super) fn ranker<T>() -> Option<fn(&T) -> u64> {
    // The constant test spares the compiler, and an unoptimised build, nearly all of the others.
    macro_rules! try_types {
        ($($known:ty),*) => {$(
            if const { alike::<T, $known>() } && let Some(rank) = ranker_if_same::<T, $known>() {
                return Some(rank);
            }
        )*};
    }
    macro_rules! try_either_way {
        ($($known:ty),*) => { try_types!($($known, Reverse<$known>),*); };
    }
    macro_rules! try_tuples {
        ($($first:ty),*) => {$(
            try_tuples!($first; u32, u64, usize, i32, i64);
            try_either_way!(($first, u8), ($first, u16), ($first, u64, u32), ($first, u64, usize));
        )*};
        ($first:ty; $($other:ty),*) => {$(
            try_either_way!(($first, $other), ($first, $other, $other));
            try_types!((Reverse<$first>, $other));
        )*};
    }

    try_either_way!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
    );
    try_either_way!(char, Duration, String, Vec<u8>);
    try_types!(&str, &String, &[u8], &Vec<u8>, &u32, &u64, &i64, &Duration);
    try_tuples!(u32, u64, usize, i32, i64, Duration);
    None
}

const fn alike<T, U>() -> bool {
    size_of::<T>() == size_of::<U>()
        && align_of::<T>() == align_of::<U>()
        && size_of::<Option<T>>() == size_of::<Option<U>>()
        && needs_drop::<T>() == needs_drop::<U>()
}
