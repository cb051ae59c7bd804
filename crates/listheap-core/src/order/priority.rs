//! Items that state a priority, and the order that derives both the comparison and the rank from it.
//!
//! The rank of a tuple is the ranks of its fields, concatenated from the left for as long as they fit in
//! 64 bits. So `(u32, u32)` is ranked by both fields, and `(u64, u32)` by the first alone.

use core::cmp::{Ordering, Reverse};
use core::time::Duration;

use super::natural::float_rank;
use super::{Order, Ranked};

/// An item with a priority. [`PriorityOrder`] gives the least one first.
///
/// This is the short way to a fast heap of your own type. The item needs no `Ord`, and any that it has
/// is ignored, so one that was flipped for std's heap does no harm.
///
/// ```
/// use listheap_core::{ArrayListHeap, Prioritized, PriorityOrder};
///
/// struct Event { time: f64, sequence: u32, name: &'static str }
///
/// impl Prioritized for Event {
///     type Priority = (f64, u32);
///
///     fn priority(&self) -> (f64, u32) {
///         (self.time, self.sequence)
///     }
/// }
///
/// let mut agenda: ArrayListHeap<Event, PriorityOrder> = ArrayListHeap::default();
/// agenda.push(Event { time: 0.5, sequence: 0, name: "depart" });
/// agenda.push(Event { time: 0.25, sequence: 1, name: "arrive" });
/// assert_eq!(agenda.pop().unwrap().name, "arrive");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not state a priority",
    note = "`PriorityOrder` needs `impl Prioritized for {Self}`; to order items by their `Ord`, use `MinOrder` or `MaxOrder`"
)]
pub trait Prioritized {
    /// A number, a time, a `Reverse` of one for the greatest first, or a tuple of these.
    type Priority: Priority;

    /// Returns the priority. Heaps ask several times for each item, so it should take O(1) time.
    ///
    /// It must stay the same while the item waits, unless the heap changes it: state a deadline, not the
    /// time left. Otherwise items leave in an unspecified order, but none is lost.
    fn priority(&self) -> Self::Priority;
}

/// What a [`Prioritized`] item can state.
///
/// A priority is one of:
///
/// - an integer, a `bool`, a `char` or a `Duration`;
/// - an `f32` or `f64`, in the order of [`f64::total_cmp`];
/// - an `Instant` or a `SystemTime`, with the feature `std`;
/// - an `OrderedFloat` or `NotNan` of ordered-float 5, with the feature `ordered-float`;
/// - a [`Reverse`] of a priority, for the greatest first;
/// - a tuple of up to twelve priorities, compared from the left.
///
/// This trait is sealed. Convert any other type to one of these: take the number inside a newtype,
/// cast an enum with `as u8`, or call `into_std()` on tokio's `Instant`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a priority",
    label = "not a number, a time, a `Reverse` of one, or a tuple of these",
    note = "convert it in `priority()`: take the number inside a newtype, cast an enum with `as u8`, or call `into_std()` on tokio's `Instant`",
    note = "std's `Instant` and `SystemTime` need listheap-core's feature `std`; `OrderedFloat` and `NotNan` need the feature `ordered-float`, and version 5 of that crate",
    note = "to order items by a string or by their own `Ord`, implement `Ranked` and use `RankOrder`"
)]
pub trait Priority: Sealed {}

pub trait Sealed {
    /// How many of a rank's low bits it uses. Not public API, nor are the methods.
    #[doc(hidden)]
    const __BITS: u32;

    #[doc(hidden)]
    fn __compare(&self, other: &Self) -> Ordering;

    /// Separate from `__compare`, because `<` on a tuple's last field is cheaper than a three-way comparison.
    #[doc(hidden)]
    fn __less(&self, other: &Self) -> bool;

    #[doc(hidden)]
    fn __rank(&self) -> u64;
}

/// Least [priority](Prioritized) first, with ranks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PriorityOrder;

impl<T: Prioritized> Order<T> for PriorityOrder {
    #[inline]
    fn less(&self, a: &T, b: &T) -> bool {
        a.priority().__less(&b.priority())
    }

    #[inline]
    fn heap_rank(&self, item: &T) -> Option<u64> {
        Some(item.priority().__rank())
    }
}

macro_rules! priorities {
    ($($type:ty),* => $compare:ident, $bits:expr, |$value:ident| $rank:expr) => {$(
        impl Priority for $type {}

        impl Sealed for $type {
            const __BITS: u32 = $bits;

            #[inline]
            fn __compare(&self, other: &Self) -> Ordering {
                self.$compare(other)
            }

            #[inline]
            fn __less(&self, other: &Self) -> bool {
                self.$compare(other).is_lt()
            }

            #[inline]
            fn __rank(&self) -> u64 {
                let $value = *self;
                $rank
            }
        }
    )*};
}

priorities!(u8, u16, u32, u64, usize => cmp, Self::BITS, |value| value.rank());
priorities!(i8, i16, i32, i64, isize => cmp, Self::BITS, |value| value.abs_diff(Self::MIN).rank());
priorities!(bool => cmp, 1, |value| value.rank());
priorities!(char => cmp, 32, |value| value.rank());
priorities!(u128, i128, Duration => cmp, 64, |value| value.rank());
priorities!(f32 => total_cmp, 32, |value| float_rank(u64::from(value.to_bits()) << 32) >> 32);
priorities!(f64 => total_cmp, 64, |value| float_rank(value.to_bits()));
#[cfg(feature = "std")]
priorities!(std::time::Instant, std::time::SystemTime => cmp, 64, |value| value.rank());
#[cfg(feature = "ordered-float")]
priorities!(
    ordered_float::OrderedFloat<f32>, ordered_float::OrderedFloat<f64>,
    ordered_float::NotNan<f32>, ordered_float::NotNan<f64> => cmp, 64, |value| value.rank()
);

impl<P: Priority> Priority for Reverse<P> {}

impl<P: Priority> Sealed for Reverse<P> {
    const __BITS: u32 = P::__BITS;

    #[inline]
    fn __compare(&self, other: &Self) -> Ordering {
        other.0.__compare(&self.0)
    }

    #[inline]
    fn __less(&self, other: &Self) -> bool {
        other.0.__less(&self.0)
    }

    #[inline]
    fn __rank(&self) -> u64 {
        self.0.__rank() ^ (u64::MAX >> (64 - P::__BITS))
    }
}

/// Leading fields this narrow, such as a class of urgency, tell few items apart. So the leading bits of
/// the next field fill the rest of the rank, even if that field does not fit whole.
const MAX_CLASS_BITS: u32 = 16;

/// Adds a field of `next` bits to a rank of `used` bits. Returns the new width, and the field's share of it.
///
/// A field that is cut or left out makes the width 64, so that no later field is added.
const fn add_width(used: u32, next: u32) -> (u32, u32) {
    match used + next {
        both @ ..=64 => (both, next),
        _ if used <= MAX_CLASS_BITS => (64, 64 - used),
        _ => (64, 0),
    }
}

macro_rules! tuples {
    ($(($($field:ident $at:tt,)* ; $last:ident $end:tt))*) => {$(
        impl<$($field: Priority,)* $last: Priority> Priority for ($($field,)* $last,) {}

        impl<$($field: Priority,)* $last: Priority> Sealed for ($($field,)* $last,) {
            const __BITS: u32 = {
                let used = 0;
                $(let used = add_width(used, $field::__BITS).0;)*
                add_width(used, $last::__BITS).0
            };

            #[inline]
            fn __compare(&self, other: &Self) -> Ordering {
                Ordering::Equal
                    $(.then_with(|| self.$at.__compare(&other.$at)))*
                    .then_with(|| self.$end.__compare(&other.$end))
            }

            #[inline]
            fn __less(&self, other: &Self) -> bool {
                $(match self.$at.__compare(&other.$at) {
                    Ordering::Equal => {}
                    order => return order.is_lt(),
                })*
                self.$end.__less(&other.$end)
            }

            #[inline]
            fn __rank(&self) -> u64 {
                let rank = (0, 0);
                $(let rank = append_field(rank, &self.$at);)*
                append_field(rank, &self.$end).0
            }
        }
    )*};
}

/// Appends the rank of `field`, or as much as `add_width` allows, to a rank of `used` bits.
#[inline]
fn append_field<P: Priority>((rank, used): (u64, u32), field: &P) -> (u64, u32) {
    match add_width(used, P::__BITS) {
        (bits, 0) => (rank, bits),
        (bits, taken) => {
            let leading = field.__rank() >> (P::__BITS - taken);
            (rank.unbounded_shl(taken) | leading, bits)
        }
    }
}

tuples! {
    (; A 0)
    (A 0,; B 1)
    (A 0, B 1,; C 2)
    (A 0, B 1, C 2,; D 3)
    (A 0, B 1, C 2, D 3,; E 4)
    (A 0, B 1, C 2, D 3, E 4,; F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5,; G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6,; H 7)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7,; I 8)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8,; J 9)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9,; K 10)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10,; L 11)
}
