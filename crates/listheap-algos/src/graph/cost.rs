//! What an edge may cost.

use std::time::Duration;

/// The cost of an edge or a path: any primitive integer or float, a `Duration`, or your own type.
///
/// A valid cost is at least [`ZERO`](Self::ZERO). Valid costs must be totally ordered, and adding
/// one must never make a sum smaller.
///
/// ```
/// /// Fewest changes first, then fewest minutes.
/// #[derive(Clone, Copy, PartialEq, PartialOrd)]
/// struct Trip { changes: u8, minutes: u32 }
///
/// impl listheap_algos::Cost for Trip {
///     const ZERO: Self = Trip { changes: 0, minutes: 0 };
///
///     fn checked_add(self, other: Self) -> Option<Self> {
///         Some(Trip {
///             changes: self.changes.checked_add(other.changes)?,
///             minutes: self.minutes.checked_add(other.minutes)?,
///         })
///     }
/// }
/// ```
pub trait Cost: Copy + PartialOrd {
    /// The cost of staying put.
    const ZERO: Self;

    /// Returns the sum, or `None` if it is greater than any that the type can hold.
    fn checked_add(self, other: Self) -> Option<Self>;

    /// Returns whether this cost stands for "no edge", as a float's positive infinity does.
    fn is_impassable(self) -> bool {
        false
    }

    /// An integer that orders valid costs as they order themselves, for as many of the least as it can.
    #[doc(hidden)]
    #[inline(always)]
    fn rank(self, _: Private) -> Option<u64> {
        None
    }
}

/// Keeps [`Cost::rank`] from being implemented or called elsewhere.
#[derive(Debug)]
pub struct Private;

macro_rules! exact_costs {
    ($zero:expr, $number:expr => $($cost:ty)*) => {$(
        impl Cost for $cost {
            const ZERO: Self = $zero;

            #[inline]
            fn checked_add(self, other: Self) -> Option<Self> {
                <$cost>::checked_add(self, other)
            }

            #[inline(always)]
            fn rank(self, _: Private) -> Option<u64> {
                let number: fn(Self) -> _ = $number;
                number(self).try_into().ok()
            }
        }
    )*};
}

exact_costs!(0, |cost| cost => u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
exact_costs!(Duration::ZERO, |cost| cost.as_nanos() => Duration);

macro_rules! float_costs {
    ($($cost:ty)*) => {$(
        impl Cost for $cost {
            const ZERO: Self = 0.0;

            #[inline]
            fn checked_add(self, other: Self) -> Option<Self> {
                Some(self + other).filter(|sum| *sum < Self::INFINITY)
            }

            #[inline]
            fn is_impassable(self) -> bool {
                self == Self::INFINITY
            }

            #[inline(always)]
            fn rank(self, _: Private) -> Option<u64> {
                (size_of::<Self>() < 8).then(|| self.abs().to_bits().into())
            }
        }
    )*};
}

float_costs!(f32 f64);
