//! Recognising a type that has ranks, in generic code that knows only `Ord`.
//!
//! Invariant: the function that casts a `&T` to a `&U` is handed out only if the two types differ in
//! nothing but lifetimes. `rank` cannot tell lifetimes apart, since callers pass only std's and
//! ordered-float's types for `U`, whose `Ranked` impls hold for every lifetime.
#![expect(unsafe_code, reason = "see the invariant above")]

use core::any::TypeId;
use core::ptr;

use crate::Ranked;

/// Returns `U`'s `rank` if `T` is `U`. An optimised build decides that at compile time.
#[inline(always)]
pub(crate) fn ranker_if_same<T, U: Ranked + 'static>() -> Option<fn(&T) -> u64> {
    #[inline(always)]
    fn rank_as<T, U: Ranked>(item: &T) -> u64 {
        // SAFETY: see the invariant.
        unsafe { &*ptr::from_ref(item).cast::<U>() }.rank()
    }
    match typeid::of::<T>() == TypeId::of::<U>() {
        true => Some(rank_as::<T, U>),
        false => None,
    }
}
