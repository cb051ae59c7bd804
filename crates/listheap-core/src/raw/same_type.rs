//! Recognises a type that has ranks by its `TypeId`, in generic code that knows only `Ord`.
//!
//! Invariants:
//! - A [`RankField`] describes a field of the type `owner`: it lies `offset` bytes into a value of
//!   that type, and `rank` reads the field's own type.
//! - A [`Ranker<T>`] holds a field whose `owner` differs from `T` in nothing but lifetimes. `rank`
//!   cannot tell lifetimes apart, since callers name only std's and ordered-float's types, whose
//!   `Ranked` impls hold for every lifetime.
#![expect(unsafe_code, reason = "see the invariants above")]

use core::any::TypeId;
use core::cmp::Reverse;
use core::marker::PhantomData;
use core::mem::offset_of;
use core::ptr;

use crate::Ranked;

/// The field that a recognised type takes its rank from.
///
/// It is not generic over the item, so the code that finds it is compiled once for all item types.
#[derive(Clone, Copy)]
pub(crate) struct RankField {
    owner: TypeId,
    offset: usize,
    rank: unsafe fn(*const u8) -> u64,
}

/// # Safety
/// `field` points to a `Field` that may be borrowed.
#[inline]
unsafe fn rank_of<Field: Ranked>(field: *const u8) -> u64 {
    // SAFETY: the caller's promise.
    unsafe { &*field.cast::<Field>() }.rank()
}

/// Returns from the calling function if `$id` names a listed tuple, alone or in a `Reverse`.
macro_rules! match_tuples {
    ($id:ident: $(($first:ty, $($rest:ty),+)),+) => {$(
        if let Some(rank) = match_either_way!($id, ($first, $($rest),+), $first) {
            return Some(Self { owner: $id, offset: offset_of!(($first, $($rest),+), 0), rank });
        }
    )+};
}

/// The function that ranks `$field`, if `$id` names `$owner` or `Reverse<$owner>`.
///
/// `Reverse` is `repr(transparent)`, so it moves no field, and reversing a type reverses its field.
macro_rules! match_either_way {
    ($id:ident, $owner:ty, $field:ty) => {
        if $id == TypeId::of::<$owner>() {
            Some(rank_of::<$field> as unsafe fn(*const u8) -> u64)
        } else if $id == TypeId::of::<Reverse<$owner>>() {
            Some(rank_of::<Reverse<$field>> as unsafe fn(*const u8) -> u64)
        } else {
            None
        }
    };
}

// These are always inlined, so that an optimised build decides every comparison at compile time.
impl RankField {
    /// Recognises `A` and `Reverse<A>`.
    #[inline(always)]
    pub(crate) fn of_single<A: Ranked + 'static>(id: TypeId) -> Option<Self> {
        let rank = match_either_way!(id, A, A)?;
        Some(Self {
            owner: id,
            offset: 0,
            rank,
        })
    }

    /// Recognises `(A, B)`, with or without a `Reverse` around each field and around the whole.
    #[inline(always)]
    pub(crate) fn of_pair<A: Ranked + 'static, B: 'static>(id: TypeId) -> Option<Self> {
        match_tuples!(id: (A, B), (Reverse<A>, B), (A, Reverse<B>), (Reverse<A>, Reverse<B>));
        None
    }

    /// Recognises `(A, B, C)`, with or without a `Reverse` around `A`, around `C` and around the whole.
    #[inline(always)]
    pub(crate) fn of_triple<A: Ranked + 'static, B: 'static, C: 'static>(
        id: TypeId,
    ) -> Option<Self> {
        match_tuples!(id: (A, B, C), (Reverse<A>, B, C));
        match_tuples!(id: (A, B, Reverse<C>), (Reverse<A>, B, Reverse<C>));
        None
    }
}

/// Computes the ranks of `T`.
pub(crate) struct Ranker<T> {
    field: RankField,
    item: PhantomData<fn(&T)>,
}

impl<T> Ranker<T> {
    /// Returns `None` unless `field` belongs to `T`.
    #[inline]
    pub(crate) fn new(field: RankField) -> Option<Self> {
        let item = PhantomData;
        (field.owner == typeid::of::<T>()).then_some(Self { field, item })
    }

    #[inline]
    pub(crate) fn rank(&self, item: &T) -> u64 {
        // SAFETY: by the invariants, `item` has a field of the type that `rank` reads at this offset.
        unsafe { (self.field.rank)(ptr::from_ref(item).cast::<u8>().add(self.field.offset)) }
    }
}
