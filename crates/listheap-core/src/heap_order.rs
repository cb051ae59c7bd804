//! Orders, which decide which item leaves a heap first, and ranks, which make a heap fast.
//!
//! Every item here can also be imported from the crate's root, as in `listheap_core::MaxOrder`.
//!
//! A heap's second type parameter is its [`Order`]. Most orders also give each item a *rank*: a `u64` that
//! never contradicts the order. If `a` leaves before `b`, then the rank of `a` is at most the rank of `b`.
//! A heap can distribute ranked items into buckets by arithmetic, and then compares only the items whose
//! ranks are close. Without ranks it is just as correct, but slower.
//!
//! | to order by | use | ranks |
//! |---|---|---|
//! | a struct's priority | [`PriorityOrder`], with `impl` [`Prioritized`] | always |
//! | `Ord`, least or greatest first | [`MinOrder`] or [`MaxOrder`] | automatic, for common types |
//! | `Ord`, for a type that is [`Ranked`] | [`RankOrder`] or [`MaxRankOrder`] | always |
//! | a float's value | [`FloatOrder`] | always |
//! | a key function | [`KeyOrder`] | those of the key, after [`fixed`](KeyOrder::fixed) |
//! | a comparison function | [`FnOrder`] | none, unless wrapped in [`FnRankOrder`] |

pub use crate::order::{
    ByRef, FixedKeyOrder, FloatOrder, FnOrder, FnRankOrder, KeyOrder, MaxOrder, MaxRankOrder,
    MinOrder, Order, Prioritized, Priority, PriorityOrder, RankOrder, Ranked,
};
