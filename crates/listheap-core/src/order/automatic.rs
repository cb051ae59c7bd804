//! The types that get ranks automatically: those that `MinOrder` and `MaxOrder` recognise.
//!
//! These orders know only that an item is `Ord`, and stable Rust has no specialisation. So they compare
//! the item's `TypeId` with a list of whole types. Every type on the list costs each user compile time,
//! which is why it has only common ones. `docs/ranks.md` states the rule that the list follows.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::{TypeId, type_name};
use core::mem::needs_drop;
use core::time::Duration;

use super::Ranked;
use crate::raw::{RankField, Ranker};

type Search = fn(TypeId) -> Option<RankField>;

/// Runs `$search` if the constant `$is_possible` holds, and returns from the caller with what it finds.
///
/// The constant chooses a function pointer. With a plain `if const`, the compiler would still visit
/// the function in the dead branch, and everything that it calls.
macro_rules! search_if {
    ($is_possible:expr, $search:expr, $id:ident) => {
        if let Some(search) = const {
            match $is_possible {
                true => Some($search as Search),
                false => None,
            }
        } && let Some(field) = search($id)
        {
            return Some(field);
        }
    };
}

/// Returns what ranks `T`, if `T` is on the list. An optimised build decides that at compile time.
///
/// The functions below are always inlined so that it can. Otherwise part of the search runs on each call.
#[inline]
pub(super) fn ranker<T>() -> Option<Ranker<T>> {
    Ranker::new(find::<T>(typeid::of::<T>())?)
}

#[inline(always)]
fn find<T>(id: TypeId) -> Option<RankField> {
    macro_rules! singles {
        ($($single:ty),*) => {$(
            search_if!(same_layout::<T, $single>(), RankField::of_single::<$single>, id);
        )*};
    }
    macro_rules! first_fields {
        ($tuples:ident: $($first:ty),*) => {$(
            search_if!(may_start_with::<T, $first>(), $tuples::<T, $first>, id);
        )*};
    }
    macro_rules! common_types {
        ($($common:ty),*) => {
            singles!($($common, &$common),*);
            if may_be_tuple::<T>() {
                first_fields!(usual_tuples: $($common),*);
                first_fields!(extra_tuples: $($common),*);
            }
        };
    }

    common_types!(u64, u32, usize, i32, i64, Duration);
    #[cfg(feature = "std")]
    common_types!(std::time::Instant, std::time::SystemTime);
    #[cfg(feature = "ordered-float")]
    {
        use ordered_float::{NotNan, OrderedFloat};
        common_types!(
            OrderedFloat<f64>,
            OrderedFloat<f32>,
            NotNan<f64>,
            NotNan<f32>
        );
    }
    singles!(u8, u16, u128, i8, i16, i128, isize, char);
    singles!(String, &str, Box<str>, &String, Vec<u8>, &[u8], &Vec<u8>);
    if may_be_tuple::<T>() {
        first_fields!(usual_tuples: u8, u16, u128, i8, i16, i128, isize);
    }
    None
}

macro_rules! pairs {
    ($id:ident: $($second:ty),*) => {$(
        search_if!(same_layout::<T, (First, $second)>(), RankField::of_pair::<First, $second>, $id);
    )*};
}

macro_rules! triples {
    ($id:ident: $(($second:ty, $third:ty)),*) => {$(
        search_if!(
            same_layout::<T, (First, $second, $third)>(),
            RankField::of_triple::<First, $second, $third>,
            $id
        );
    )*};
}

/// The pairs and triples whose other fields are `u32`, `u64` or `usize`: an index or a sequence number.
#[inline(always)]
fn usual_tuples<T, First: Ranked + 'static>(id: TypeId) -> Option<RankField> {
    pairs!(id: u32, u64, usize);
    triples!(id: (u32, u32), (u32, u64), (u32, usize));
    triples!(id: (u64, u32), (u64, u64), (u64, usize));
    triples!(id: (usize, u32), (usize, u64), (usize, usize));
    None
}

/// Further tuples, for the most common first fields only.
#[inline(always)]
fn extra_tuples<T, First: Ranked + 'static>(id: TypeId) -> Option<RankField> {
    pairs!(id: u8, u16, i32, i64, char, &str, String);
    triples!(id: (i32, i32), (i64, i64));
    None
}

/// Spares an unoptimised build hundreds of comparisons on each operation with a struct.
///
/// std does not promise this text. If it changes, tuples lose their ranks, and nothing else.
#[inline(always)]
fn may_be_tuple<T>() -> bool {
    matches!(type_name::<T>().as_bytes(), [.., b')'] | [.., b')', b'>'])
}

const fn may_start_with<T, First>() -> bool {
    size_of::<First>() < size_of::<T>()
        && size_of::<T>() <= size_of::<First>() + size_of::<(u64, String)>()
        && align_of::<First>() <= align_of::<T>()
}

const fn same_layout<T, U>() -> bool {
    size_of::<T>() == size_of::<U>()
        && align_of::<T>() == align_of::<U>()
        && size_of::<Option<T>>() == size_of::<Option<U>>()
        && needs_drop::<T>() == needs_drop::<U>()
}
