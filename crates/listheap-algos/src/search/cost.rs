//! What an edge may cost.

use std::cmp::Ordering;
use std::time::Duration;

/// The cost of an edge or a path: any primitive integer or float, a `Duration`, a pair of costs, or
/// your own type. The `ordered-float` feature adds `OrderedFloat` and `NotNan`.
///
/// Pairs add half by half, and compare as tuples do: the second half breaks ties in the first. Each
/// half must be valid, and an overflow of the second is an error even on a route that is only the
/// shortest so far.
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

    /// How this compares with zero, or `None` for a NaN.
    #[doc(hidden)]
    #[inline]
    fn cmp_zero(self, _: Private) -> Option<Ordering> {
        self.partial_cmp(&Self::ZERO)
    }

    /// Whether every value is valid, so that an edge that cannot matter need not be costed.
    #[doc(hidden)]
    #[inline]
    fn is_unsigned(_: Private) -> bool {
        false
    }

    /// For a sum that overflows: a lower bound, or `None` if it is greater than every cost. Only a pair
    /// has such a bound, when just its second half overflows.
    #[doc(hidden)]
    #[inline]
    fn overflow_floor(self, _other: Self, _: Private) -> Option<Self> {
        None
    }

    /// A `u64` that is ordered as valid costs are, though two costs may share one.
    #[doc(hidden)]
    #[inline]
    fn to_rank(self, _: Private) -> Option<u64> {
        None
    }

    /// Whether everyday costs have distinct ranks that are small enough to share a `u64` with an index.
    #[doc(hidden)]
    #[inline]
    fn has_short_ranks(_: Private) -> bool {
        false
    }

    /// A cost that no sum of the same `terms` costs exceeds, in whatever order they are added, if
    /// `self` is one such sum. `None` unless the type is known to round.
    #[doc(hidden)]
    #[inline]
    fn with_rounding_margin(self, _terms: usize, _: Private) -> Option<Self> {
        None
    }

    /// What Δ-stepping needs. Only a built-in type whose sums keep their order has it.
    #[doc(hidden)]
    #[inline]
    fn delta_arithmetic(_: Private) -> Option<Arithmetic<Self>> {
        None
    }
}

/// The operations on costs that Δ-stepping needs.
pub struct Arithmetic<K> {
    /// No cost is greater.
    pub(crate) max: K,
    pub(crate) sums: Sums,
    /// For sums that are known to fit.
    pub(crate) add: fn(K, K) -> K,
    /// A cost's size, roughly.
    pub(crate) size: fn(K) -> f64,
    /// Adds about so much `size` to a cost, but stops at `max`.
    pub(crate) add_size: fn(K, f64) -> K,
}

/// How a cost type adds.
#[derive(PartialEq, Eq)]
pub(crate) enum Sums {
    /// As integers do.
    Exact,
    /// As floats do.
    Rounded,
    /// Half by half.
    Paired,
}

/// Keeps the hidden methods of [`Cost`] from being implemented or called elsewhere.
#[derive(Debug)]
pub struct Private;

/// Whether `cost` is neither negative nor NaN.
#[inline]
pub(crate) fn is_valid(cost: impl Cost) -> bool {
    cost.cmp_zero(Private).is_some_and(Ordering::is_ge)
}

/// A lower bound on `a + b`, or `None` if that is greater than every cost.
#[inline]
pub(crate) fn sum_or_floor<K: Cost>(a: K, b: K) -> Option<K> {
    a.checked_add(b).or_else(|| a.overflow_floor(b, Private))
}

/// Whether a sum of such costs is known not to depend on the order of its terms.
#[inline]
pub(crate) fn adds_exactly<K: Cost>() -> bool {
    K::is_unsigned(Private)
        || K::delta_arithmetic(Private).is_some_and(|scale| scale.sums == Sums::Exact)
}

/// Whether a sum that overflows may still be less than some costs, as when only the second half of a
/// pair overflows.
#[inline]
pub(crate) fn can_overflow_early<K: Cost>() -> bool {
    K::ZERO.overflow_floor(K::ZERO, Private).is_some()
}

macro_rules! exact_costs {
    ($zero:expr, $number:expr, $from_number:expr, unsigned: $unsigned:literal => $($cost:ty)*) => {$(
        impl Cost for $cost {
            const ZERO: Self = $zero;

            #[inline]
            fn checked_add(self, other: Self) -> Option<Self> {
                <$cost>::checked_add(self, other)
            }

            #[inline]
            fn is_unsigned(_: Private) -> bool {
                $unsigned
            }

            #[inline]
            fn to_rank(self, _: Private) -> Option<u64> {
                let number: fn(Self) -> _ = $number;
                Some(number(self).try_into().unwrap_or(u64::MAX))
            }

            #[inline]
            fn has_short_ranks(_: Private) -> bool {
                true
            }

            #[inline]
            fn delta_arithmetic(_: Private) -> Option<Arithmetic<Self>> {
                Some(Arithmetic {
                    max: Self::MAX,
                    sums: Sums::Exact,
                    add: |a, b| a + b,
                    size: |cost| {
                        let number: fn(Self) -> _ = $number;
                        number(cost) as f64
                    },
                    add_size: |cost, by| {
                        let from_number: fn(f64) -> Self = $from_number;
                        cost.saturating_add(from_number(by.max(1.0)))
                    },
                })
            }
        }
    )*};
}

exact_costs!(0, |cost| cost, |number| number as _, unsigned: true => u8 u16 u32 u64 u128 usize);
exact_costs!(0, |cost| cost, |number| number as _, unsigned: false => i8 i16 i32 i64 i128 isize);
exact_costs!(Duration::ZERO, |cost| cost.as_nanos(), |nanos| Duration::from_nanos(nanos as u64), unsigned: true => Duration);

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

            #[inline]
            fn to_rank(self, _: Private) -> Option<u64> {
                Some(self.abs().to_bits().into())
            }

            #[inline]
            fn has_short_ranks(_: Private) -> bool {
                size_of::<Self>() < size_of::<u64>()
            }

            fn with_rounding_margin(self, terms: usize, _: Private) -> Option<Self> {
                // Each addition errs by at most half of `EPSILON`, in either of the two sums. The
                // other two terms cover the rounding here.
                let factor = (f64::from(Self::EPSILON) * (terms as f64 + 2.0)).exp();
                Some((f64::from(self) * factor) as Self)
            }

            #[inline]
            fn delta_arithmetic(_: Private) -> Option<Arithmetic<Self>> {
                Some(Arithmetic {
                    max: Self::INFINITY,
                    sums: Sums::Rounded,
                    add: |a, b| a + b,
                    size: f64::from,
                    add_size: |cost, by| cost + by as Self,
                })
            }
        }
    )*};
}

float_costs!(f32 f64);

#[cfg(feature = "ordered-float")]
mod wrapped_floats {
    use ordered_float::{NotNan, OrderedFloat};

    use super::{Arithmetic, Cost, Ordering, Private, Sums};

    macro_rules! wrapped_costs {
        ($($wrapper:ident<$float:ty>: $wrap:expr;)*) => {$(
            impl Cost for $wrapper<$float> {
                const ZERO: Self = bytemuck::zeroed();

                #[inline]
                fn checked_add(self, other: Self) -> Option<Self> {
                    self.into_inner().checked_add(other.into_inner()).and_then($wrap)
                }

                #[inline]
                fn is_impassable(self) -> bool {
                    self.into_inner().is_impassable()
                }

                // `OrderedFloat` itself would call a NaN the greatest of numbers.
                #[inline]
                fn cmp_zero(self, _: Private) -> Option<Ordering> {
                    self.into_inner().cmp_zero(Private)
                }

                #[inline]
                fn to_rank(self, _: Private) -> Option<u64> {
                    self.into_inner().to_rank(Private)
                }

                #[inline]
                fn has_short_ranks(_: Private) -> bool {
                    <$float>::has_short_ranks(Private)
                }

                fn with_rounding_margin(self, terms: usize, _: Private) -> Option<Self> {
                    self.into_inner().with_rounding_margin(terms, Private).and_then($wrap)
                }

                #[inline]
                fn delta_arithmetic(_: Private) -> Option<Arithmetic<Self>> {
                    Some(Arithmetic {
                        max: Some(<$float>::INFINITY).and_then($wrap)?,
                        sums: Sums::Rounded,
                        add: |a, b| a + b,
                        size: |cost| cost.into_inner().into(),
                        add_size: |cost, by| {
                            let sum = cost.into_inner() + by as $float;
                            Some(sum).and_then($wrap).unwrap_or(cost)
                        },
                    })
                }
            }
        )*};
    }

    wrapped_costs! {
        OrderedFloat<f32>: |sum| Some(OrderedFloat(sum));
        OrderedFloat<f64>: |sum| Some(OrderedFloat(sum));
        NotNan<f32>: |sum| NotNan::new(sum).ok();
        NotNan<f64>: |sum| NotNan::new(sum).ok();
    }
}

impl<A: Cost, B: Cost> Cost for (A, B) {
    const ZERO: Self = (A::ZERO, B::ZERO);

    #[inline]
    fn checked_add(self, other: Self) -> Option<Self> {
        Some((self.0.checked_add(other.0)?, self.1.checked_add(other.1)?))
    }

    #[inline]
    fn is_impassable(self) -> bool {
        self.0.is_impassable() || self.1.is_impassable()
    }

    #[inline]
    fn cmp_zero(self, _: Private) -> Option<Ordering> {
        match (self.0.cmp_zero(Private)?, self.1.cmp_zero(Private)?) {
            (_, Ordering::Less) => Some(Ordering::Less),
            (first, second) => Some(first.then(second)),
        }
    }

    #[inline]
    fn is_unsigned(_: Private) -> bool {
        A::is_unsigned(Private) && B::is_unsigned(Private)
    }

    fn overflow_floor(self, other: Self, _: Private) -> Option<Self> {
        match self.0.checked_add(other.0) {
            Some(first) => Some((first, sum_or_floor(self.1, other.1).unwrap_or(self.1))),
            None => Some((self.0.overflow_floor(other.0, Private)?, B::ZERO)),
        }
    }

    #[inline]
    fn to_rank(self, _: Private) -> Option<u64> {
        self.0.to_rank(Private)
    }

    fn with_rounding_margin(self, terms: usize, _: Private) -> Option<Self> {
        let first = self.0.with_rounding_margin(terms, Private);
        let second = self.1.with_rounding_margin(terms, Private);
        (first.is_some() || second.is_some())
            .then(|| (first.unwrap_or(self.0), second.unwrap_or(self.1)))
    }

    #[inline]
    fn delta_arithmetic(_: Private) -> Option<Arithmetic<Self>> {
        // Rounding can make two first halves equal, and so turn the order of two pairs round.
        let first = A::delta_arithmetic(Private).filter(|first| first.sums == Sums::Exact)?;
        Some(Arithmetic {
            max: (first.max, B::delta_arithmetic(Private)?.max),
            sums: Sums::Paired,
            add: |a, b| a.checked_add(b).unwrap_or(a),
            size: |(a, _)| A::delta_arithmetic(Private).map_or(0.0, |first| (first.size)(a)),
            add_size: |(a, b), by| {
                (
                    A::delta_arithmetic(Private).map_or(a, |first| (first.add_size)(a, by)),
                    b,
                )
            },
        })
    }
}
