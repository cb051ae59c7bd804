//! The types whose ranks `MinOrder` and `MaxOrder` find without a `Ranked` bound.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::needs_drop;
use core::time::Duration;

use super::Ranked;
use crate::raw::ranker_if_same;

// The constant tests spare the compiler, and an unoptimised build, nearly all of the others.
macro_rules! try_types {
    ($item:ty: $($known:ty),*) => {$(
        if const { alike::<$item, $known>() } && let Some(rank) = ranker_if_same::<$item, $known>() {
            return Some(rank);
        }
    )*};
}

macro_rules! try_either_way {
    ($item:ty: $($known:ty),*) => { try_types!($item: $($known, Reverse<$known>),*); };
}

/// Tries types that also lead tuples.
macro_rules! try_leaders {
    ($item:ty: $($first:ty),*) => {$(
        try_either_way!($item: $first);
        try_types!($item: &$first);
        if const { may_lead::<$item, $first>() } && let Some(rank) = tuple_ranker::<$item, $first>() {
            return Some(rank);
        }
    )*};
}

/// Returns `T`'s [`rank`](Ranked::rank), if `T` is one of the types listed here.
#[inline(always)]
pub(super) fn ranker<T>() -> Option<fn(&T) -> u64> {
    try_either_way!(T: u8, u16, u128, i8, i16, i128, isize, char, String, Vec<u8>, &str, Box<str>);
    try_types!(T: &String, &[u8], &Vec<u8>);
    try_leaders!(T: u32, u64, usize, i32, i64, Duration);
    #[cfg(feature = "std")]
    try_leaders!(T: std::time::Instant);
    #[cfg(feature = "ordered-float")]
    {
        use ordered_float::{NotNan, OrderedFloat};
        try_leaders!(T: OrderedFloat<f32>, OrderedFloat<f64>, NotNan<f32>, NotNan<f64>);
    }
    None
}

/// The same, for the tuples that start with `First`.
#[inline(always)]
fn tuple_ranker<T, First: Ranked + 'static>() -> Option<fn(&T) -> u64> {
    macro_rules! try_rests {
        ($(($($rest:ty),*))*) => {$(
            try_either_way!(T: (First, $($rest),*));
            try_types!(T: (Reverse<First>, $($rest),*));
        )*};
    }
    try_rests! {
        (u8) (u16) (u32) (u64) (usize) (i32) (i64) (char) (&str) (String)
        (Reverse<u32>) (Reverse<u64>) (Reverse<usize>)
        (u32, u32) (u64, u64) (usize, usize) (i32, i32) (i64, i64) (u64, u32) (u64, usize)
    }
    None
}

const fn may_lead<T, First>() -> bool {
    size_of::<First>() < size_of::<T>()
        && size_of::<T>() <= size_of::<First>() + size_of::<(u64, String)>()
        && align_of::<First>() <= align_of::<T>()
}

const fn alike<T, U>() -> bool {
    size_of::<T>() == size_of::<U>()
        && align_of::<T>() == align_of::<U>()
        && size_of::<Option<T>>() == size_of::<Option<U>>()
        && needs_drop::<T>() == needs_drop::<U>()
}
