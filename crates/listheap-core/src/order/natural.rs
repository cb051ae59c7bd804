//! The orders that need no closure: a type's own `Ord`, forwards or reversed, and the total order of floats.

use super::automatic::ranker;
use super::{Order, Ranked, debug_check_ranks};

/// Smallest first, by `Ord`. The default.
///
/// It derives [ranks](Ranked) automatically for these types, alone or in a `Reverse`:
///
/// - integers, `char`, `Duration`, `String`, `&str`, `Box<str>`, `Vec<u8>` and `&[u8]`;
/// - `Instant` and `SystemTime`, with the feature `std`;
/// - `OrderedFloat` and `NotNan` of ordered-float 5, with the feature `ordered-float`;
/// - a pair or a triple whose first field is an integer, a time or a wrapped float, and whose other
///   fields are each a `u32`, a `u64` or a `usize`. `Reverse` may wrap the first and the last field.
///
/// A few more tuples have ranks, such as `(u64, String)`; a heap's `has_rank` method tells. For a tuple
/// that holds a type of your own, use [`RankOrder`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MinOrder;

impl<T: Ord> Order<T> for MinOrder {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        a < b
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        Some(ranker()?.rank(item))
    }

    #[inline]
    fn __may_rank(&self) -> bool {
        ranker::<T>().is_some()
    }
}

/// Largest first, by `Ord`, as in std's `BinaryHeap`. It finds ranks where [`MinOrder`] does,
/// and [`MaxRankOrder`] has them for any other tuple.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MaxOrder;

impl<T: Ord> Order<T> for MaxOrder {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        b < a
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        Some(!ranker()?.rank(item))
    }

    #[inline]
    fn __may_rank(&self) -> bool {
        ranker::<T>().is_some()
    }
}

/// Smallest first, by `Ord`, with the ranks of [`Ranked`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RankOrder;

impl<T: Ranked> Order<T> for RankOrder {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        debug_check_ranks(a < b, || [a.rank(), b.rank()])
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        Some(item.rank())
    }
}

/// Largest first, by `Ord`, with the ranks of [`Ranked`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MaxRankOrder;

impl<T: Ranked> Order<T> for MaxRankOrder {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        RankOrder.less(b, a)
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        Some(!item.rank())
    }
}

/// Smallest first for `f32` and `f64`, by [`f64::total_cmp`], with ranks.
///
/// So `-0.0` leaves before `0.0`, and a NaN leaves last, or first if its sign is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FloatOrder;

impl Order<f32> for FloatOrder {
    #[inline]
    fn less(&self, a: &f32, b: &f32) -> bool {
        a.total_cmp(b).is_lt()
    }

    #[inline]
    fn heap_rank(&self, item: &f32) -> Option<u64> {
        Some(float_rank(u64::from(item.to_bits()) << 32))
    }
}

impl Order<f64> for FloatOrder {
    #[inline]
    fn less(&self, a: &f64, b: &f64) -> bool {
        a.total_cmp(b).is_lt()
    }

    #[inline]
    fn heap_rank(&self, item: &f64) -> Option<u64> {
        Some(float_rank(item.to_bits()))
    }
}

/// Ranks a float whose bits are the leading ones of `bits`. Negative floats fall as their bits rise.
#[inline]
pub(super) fn float_rank(bits: u64) -> u64 {
    let negative = (bits.cast_signed() >> 63).cast_unsigned();
    bits ^ (negative | 1 << 63)
}
