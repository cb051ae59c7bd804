//! The types whose lateness can be measured without a closure.

use core::time::Duration;

/// A type whose values can be subtracted without overflow: an integer or a time.
///
/// The times are `Duration` and, with the feature `std`, `Instant` and `SystemTime`. This trait is sealed.
/// [`max_lateness_by`](crate::max_lateness_by) and [`delays_by`](crate::delays_by) take any other type.
#[diagnostic::on_unimplemented(
    message = "the lateness of `{Self}` cannot be measured directly",
    note = "std's `Instant` and `SystemTime` need listheap-disorder's feature `std`",
    note = "convert other types to an integer or a `Duration`, or call `delays_by` or `max_lateness_by`"
)]
pub trait Distance: Ord + Sealed {
    /// The type of a distance: the unsigned integer of the same width, or `Duration` for a time.
    type Output: Ord + Default + Copy;

    /// Returns how far apart the two are. Takes O(1) time.
    fn distance(&self, other: &Self) -> Self::Output;
}

pub trait Sealed {
    /// Returns a distance as a number, in nanoseconds if it is a `Duration`. Not public API.
    #[doc(hidden)]
    fn __magnitude(distance: Self::Output) -> u128
    where
        Self: Distance;
}

macro_rules! distances {
    ($($item:ty),+ => $output:ty, |$a:ident, $b:ident| $distance:expr, $magnitude:expr) => {$(
        impl Distance for $item {
            type Output = $output;

            #[inline]
            fn distance(&self, other: &Self) -> $output {
                let ($a, $b) = (*self, *other);
                $distance
            }
        }

        impl Sealed for $item {
            #[inline]
            fn __magnitude(distance: $output) -> u128 {
                $magnitude(distance)
            }
        }
    )+};
}

distances!(u8, i8 => u8, |a, b| a.abs_diff(b), u128::from);
distances!(u16, i16 => u16, |a, b| a.abs_diff(b), u128::from);
distances!(u32, i32 => u32, |a, b| a.abs_diff(b), u128::from);
distances!(u64, i64 => u64, |a, b| a.abs_diff(b), u128::from);
distances!(u128, i128 => u128, |a, b| a.abs_diff(b), u128::from);
distances!(usize, isize => usize, |a, b| a.abs_diff(b), |count| count as u128);
distances!(Duration => Duration, |a, b| a.abs_diff(b), nanoseconds);
#[cfg(feature = "std")]
distances!(std::time::Instant => Duration, |a, b| a.max(b) - a.min(b), nanoseconds);
#[cfg(feature = "std")]
distances!(
    std::time::SystemTime => Duration,
    |a, b| a.duration_since(b).unwrap_or_else(|earlier| earlier.duration()),
    nanoseconds
);

#[inline]
fn nanoseconds(duration: Duration) -> u128 {
    duration.as_nanos()
}
