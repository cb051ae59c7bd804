//! Ranks: 64-bit summaries of items, by which a heap can place them without comparing.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::time::Duration;

/// A type whose order has a *rank*: a number that never contradicts it.
///
/// If `a < b`, then `a.rank() <= b.rank()` must hold. Equal ranks decide nothing; `Ord` then does.
/// For example, the rank of a tuple is that of its first field, and the rank of a string is its first
/// eight bytes. Give a heap
/// [`RankOrder`](crate::RankOrder), and it places items by arithmetic on their ranks.
///
/// **For a struct of your own, prefer [`Prioritized`](crate::Prioritized)**, which cannot contradict itself.
/// Here an `Ord` that was flipped for std's heap needs a flipped rank too, such as `!self.time`.
///
/// A rank that contradicts `Ord`, or changes while its item waits in a heap, is a logic error: items leave
/// in an unspecified order, but none is lost. `RankOrder` panics on a contradiction in a debug build.
///
/// ```
/// use listheap_core::{ArrayListHeap, RankOrder, Ranked};
///
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// struct Event { time: u64, name: String }
///
/// impl Ranked for Event {
///     fn rank(&self) -> u64 {
///         self.time
///     }
/// }
///
/// let mut events = ArrayListHeap::with_order(RankOrder);
/// events.push(Event { time: 9, name: "close".into() });
/// events.push(Event { time: 2, name: "open".into() });
/// assert_eq!(events.pop().unwrap().name, "open");
/// ```
///
/// For a float in its total order, take the rank that [`FloatOrder`](crate::FloatOrder) gives it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no rank",
    note = "for a type of your own, implement `Prioritized` and use `PriorityOrder`, or implement `Ranked`",
    note = "`MinOrder` and `MaxOrder` take any `Ord` type, and `FloatOrder` takes floats",
    note = "std's `Instant` and `SystemTime` need listheap-core's feature `std`; for tokio's `Instant`, call `into_std()`"
)]
pub trait Ranked: Ord {
    /// Returns the rank. Heaps ask several times for each item, so it should take O(1) time.
    fn rank(&self) -> u64;
}

const HALF: u64 = 1 << 63;

macro_rules! ranked {
    ($(#[$doc:meta])* $($type:ty),* => |$value:ident| $rank:expr) => {
        ranked!(@each [$(#[$doc])*] $($type),* => |$value| $rank);
    };
    (@each $docs:tt $($type:ty),* => |$value:ident| $rank:expr) => {
        $(ranked!(@one $docs $type => |$value| $rank);)*
    };
    (@one [$(#[$doc:meta])*] $type:ty => |$value:ident| $rank:expr) => {
        $(#[$doc])*
        impl Ranked for $type {
            #[inline]
            fn rank(&self) -> u64 {
                let $value = self;
                $rank
            }
        }
    };
}

ranked!(() => |_unit| 0);
ranked!(u64 => |value| *value);
ranked!(i64 => |value| value.cast_unsigned() ^ HALF);
ranked!(u8, u16, u32, usize, char, bool => |value| *value as u64);
ranked!(i8, i16, i32, isize => |value| (*value as i64).rank());
ranked!(
    /// Exact up to 2⁶², and by the leading bits beyond.
    u128 => |value| compress_to_63_bits(*value)
);
ranked!(
    /// Exact up to ±2⁶², and by the leading bits beyond.
    i128 => |value| match value.is_negative() {
        true => HALF - 1 - compress_to_63_bits(!value.cast_unsigned()),
        false => HALF + compress_to_63_bits(value.cast_unsigned()),
    }
);
ranked!(
    /// The nanoseconds, up to 584 years.
    Duration => |value| value.as_secs().saturating_mul(1_000_000_000).saturating_add(value.subsec_nanos().into())
);
ranked!(
    /// The first eight bytes.
    [u8], Vec<u8> => |value| leading_bytes(value)
);
ranked!(
    /// The first eight bytes.
    str, String => |value| leading_bytes(value.as_bytes())
);

#[cfg(feature = "std")]
ranked!(
    /// The nanoseconds from a moment that is fixed for the process, up to 292 years either way.
    std::time::Instant => |value| {
        static ORIGIN: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
        let origin = *ORIGIN.get_or_init(std::time::Instant::now);
        match value.checked_duration_since(origin) {
            Some(later) => HALF.saturating_add(later.rank()),
            None => HALF.saturating_sub(origin.duration_since(*value).rank()),
        }
    }
);
#[cfg(feature = "std")]
ranked!(
    /// The nanoseconds from the Unix epoch, up to 292 years either way.
    std::time::SystemTime => |value| match value.duration_since(std::time::UNIX_EPOCH) {
        Ok(later) => HALF.saturating_add(later.rank()),
        Err(earlier) => HALF.saturating_sub(earlier.duration().rank()),
    }
);
#[cfg(feature = "ordered-float")]
ranked!(
    /// As in its `Ord`, both zeros are equal and every NaN is last.
    ordered_float::OrderedFloat<f32>, ordered_float::OrderedFloat<f64> => |value| match value.0.is_nan() {
        true => u64::MAX,
        false => number_rank(value.0),
    }
);
#[cfg(feature = "ordered-float")]
ranked!(ordered_float::NotNan<f32>, ordered_float::NotNan<f64> => |value| number_rank(**value));

#[cfg(feature = "ordered-float")]
#[inline]
fn number_rank(number: impl Into<f64>) -> u64 {
    // Adding zero turns -0.0 into 0.0, and changes nothing else.
    super::natural::float_rank((number.into() + 0.0).to_bits())
}

/// Fits a number into 63 bits as a float does: a large one keeps its length and its leading bits.
#[inline]
fn compress_to_63_bits(value: u128) -> u64 {
    const EXACT_BITS: u32 = 62;
    const KEPT_BITS: u32 = 55;
    let bits = u128::BITS - value.leading_zeros();
    match bits.saturating_sub(EXACT_BITS) {
        0 => value as u64,
        excess => {
            1 << EXACT_BITS | u64::from(excess) << KEPT_BITS | (value >> (bits - KEPT_BITS)) as u64
        }
    }
}

#[inline]
fn leading_bytes(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(&leading) => u64::from_be_bytes(leading),
        None => (bytes.iter().zip((0..8).rev())).fold(0, |rank, (&byte, place)| {
            rank | u64::from(byte) << (8 * place)
        }),
    }
}

/// The first eight bytes.
impl<const N: usize> Ranked for [u8; N] {
    #[inline]
    fn rank(&self) -> u64 {
        leading_bytes(self)
    }
}

impl<T: Ranked> Ranked for Reverse<T> {
    #[inline]
    fn rank(&self) -> u64 {
        !self.0.rank()
    }
}

macro_rules! ranked_pointers {
    ($($pointer:ty $(where $bound:ident)?),*) => {$(
        impl<T: Ranked $(+ $bound)? + ?Sized> Ranked for $pointer {
            #[inline]
            fn rank(&self) -> u64 {
                T::rank(self)
            }
        }
    )*};
}

ranked_pointers!(&T, &mut T, Box<T>, Cow<'_, T> where ToOwned);

macro_rules! ranked_tuples {
    ($(($($other:ident)*))*) => {$(
        /// The rank of the first field.
        impl<First: Ranked, $($other: Ord),*> Ranked for (First, $($other),*) {
            #[inline]
            fn rank(&self) -> u64 {
                self.0.rank()
            }
        }
    )*};
}

ranked_tuples! {
    () (B) (B C) (B C D) (B C D E) (B C D E F) (B C D E F G) (B C D E F G H) (B C D E F G H I)
    (B C D E F G H I J) (B C D E F G H I J K) (B C D E F G H I J K L)
}
