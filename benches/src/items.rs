//! The types of item that the heaps are raced with.

use std::cmp::Ordering;

// Before there were ranks, a user had only the default order for these items.
#[cfg(lacks = "ranks")]
pub(crate) use listheap_core::MinOrder as RankOrder;
#[cfg(not(lacks = "ranks"))]
pub(crate) use listheap_core::RankOrder;
use listheap_core::{FloatOrder, MinOrder, Order};

/// An item that sorts as the key that it is made from, and among equal keys as it likes.
pub trait Item: Ord + Sized + 'static {
    /// What a user would give `ArrayListHeap` for it.
    type Order: Order<Self> + Default;

    /// Makes the item of the `serial`th push.
    fn new(key: u64, serial: u64) -> Self;

    fn key(&self) -> u64;

    /// What every contender has to agree on. Not all peers can break ties, so it is the key.
    #[inline(always)]
    fn answer(&self) -> u64 {
        self.key()
    }
}

/// An item as the heaps that take only integer keys hold it.
pub trait Split: Item {
    type Key: Ord + Copy + radix_heap::Radix;
    type Rest;

    fn split(self) -> (Self::Key, Self::Rest);
    fn join(key: Self::Key, rest: Self::Rest) -> Self;
}

macro_rules! item {
    ($item:ty, $order:ty, |$key:ident, $serial:pat_param| $new:expr, |$this:ident| $read:expr) => {
        impl Item for $item {
            type Order = $order;

            #[inline(always)]
            fn new($key: u64, $serial: u64) -> Self {
                $new
            }

            #[inline(always)]
            fn key(&self) -> u64 {
                let $this = self;
                $read
            }
        }
    };
}

macro_rules! split {
    ($item:ty as ($Key:ty, $Rest:ty), |$this:ident| $split:expr, |$key:ident, $rest:pat_param| $join:expr) => {
        impl Split for $item {
            type Key = $Key;
            type Rest = $Rest;

            #[inline(always)]
            fn split(self) -> ($Key, $Rest) {
                let $this = self;
                $split
            }

            #[inline(always)]
            fn join($key: $Key, $rest: $Rest) -> Self {
                $join
            }
        }
    };
}

macro_rules! ordered_by {
    ($item:ty, |$a:ident, $b:ident| $compare:expr $(, rank $rank:expr)?) => {
        impl Ord for $item {
            #[inline(always)]
            fn cmp(&self, other: &Self) -> Ordering {
                let ($a, $b) = (self, other);
                $compare
            }
        }

        impl PartialOrd for $item {
            #[inline(always)]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl PartialEq for $item {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl Eq for $item {}

        $(#[cfg(not(lacks = "ranks"))]
        impl listheap_core::Ranked for $item {
            #[inline(always)]
            fn rank(&self) -> u64 {
                let $a = self;
                $rank
            }
        })?
    };
}

item!(u64, MinOrder, |key, _| key, |this| *this);
split!(u64 as (u64, ()), |this| (this, ()), |key, ()| key);

/// 16 bytes, whose ranks `MinOrder` finds by itself.
pub(crate) type Pair = (u64, u64);

item!(Pair, MinOrder, |key, serial| (key, serial), |this| this.0);
split!(Pair as (u64, u64), |this| this, |key, rest| (key, rest));

/// An event of a simulation, ordered by time and then by sequence.
macro_rules! event {
    ($event:ident, $words:literal) => {
        pub(crate) struct $event {
            time: u64,
            sequence: u64,
            payload: [u64; $words],
        }

        ordered_by!($event, |a, b| a.time.cmp(&b.time).then(a.sequence.cmp(&b.sequence)), rank a.time);
        item!(
            $event,
            RankOrder,
            |time, sequence| Self { time, sequence, payload: [sequence; $words] },
            |this| this.time
        );
        split!(
            $event as (u64, (u64, [u64; $words])),
            |this| (this.time, (this.sequence, this.payload)),
            |time, (sequence, payload)| Self { time, sequence, payload }
        );
    };
}

event!(Event40, 3);
event!(Event80, 8);

/// An [`Event40`] for a first-in, first-out heap, which adds the sequence number itself.
pub(crate) struct Unnumbered {
    time: u64,
    payload: [u64; 3],
}

ordered_by!(Unnumbered, |a, b| a.time.cmp(&b.time), rank a.time);

impl From<Event40> for Unnumbered {
    #[inline(always)]
    fn from(Event40 { time, payload, .. }: Event40) -> Self {
        Self { time, payload }
    }
}

impl From<Unnumbered> for Event40 {
    #[inline(always)]
    fn from(Unnumbered { time, payload }: Unnumbered) -> Self {
        Self::join(time, (0, payload))
    }
}

/// A float and an id, ordered by both. The floats are positive, and so sort as their bits do.
macro_rules! scored {
    ($item:ident, $float:ident, $word:ty) => {
        pub(crate) struct $item($float, $word);

        ordered_by!(
            $item,
            |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)),
            rank FloatOrder.heap_rank(&a.0).unwrap_or(0)
        );
        // By way of `i64`, which converts in one instruction.
        item!(
            $item,
            RankOrder,
            |key, serial| Self(key as i64 as $float, serial as $word),
            |this| this.0 as i64 as u64
        );
        split!(
            $item as ($word, $word),
            |this| (this.0.to_bits(), this.1),
            |bits, id| Self($float::from_bits(bits), id)
        );
    };
}

scored!(Scored32, f32, u32);
scored!(Scored64, f64, u64);

/// Sixteen letters, one for each four bits.
fn spelled(key: u64) -> String {
    let letters: [u8; 16] = std::array::from_fn(|i| b'a' + (key >> (60 - 4 * i)) as u8 % 16);
    String::from_utf8(letters.to_vec()).unwrap_or_default()
}

item!(String, MinOrder, |key, _| spelled(key), |this| {
    let digits = this.bytes().map(|letter| u64::from(letter - b'a'));
    digits.fold(0, |key, digit| key << 4 | digit)
});

/// `T` with its ranks hidden: a user's own struct that has only `Ord`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct OnlyOrd<T>(T);

impl<T: Item> Item for OnlyOrd<T> {
    type Order = MinOrder;

    #[inline(always)]
    fn new(key: u64, serial: u64) -> Self {
        Self(T::new(key, serial))
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        self.0.key()
    }
}

impl<T: Split> Split for OnlyOrd<T> {
    type Key = T::Key;
    type Rest = T::Rest;

    #[inline(always)]
    fn split(self) -> (T::Key, T::Rest) {
        self.0.split()
    }

    #[inline(always)]
    fn join(key: T::Key, rest: T::Rest) -> Self {
        Self(T::join(key, rest))
    }
}

/// A [`Pair`] whose second field is random, so that items of one rank still have to be sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tied(Pair);

#[cfg(not(lacks = "ranks"))]
impl listheap_core::Ranked for Tied {
    #[inline(always)]
    fn rank(&self) -> u64 {
        self.0.0
    }
}

impl Item for Tied {
    type Order = RankOrder;

    #[inline(always)]
    fn new(key: u64, serial: u64) -> Self {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let spread = serial.wrapping_mul(ODD);
        Self((key, (spread ^ spread >> 32).wrapping_mul(ODD)))
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        self.0.0
    }

    #[inline(always)]
    fn answer(&self) -> u64 {
        self.0.0 ^ self.0.1
    }
}

thread_local! {
    pub(crate) static COMPARISONS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

/// Counts its comparisons in [`COMPARISONS`].
#[derive(Clone, Copy)]
pub(crate) struct Counted(pub(crate) u64);

ordered_by!(Counted, |a, b| {
    COMPARISONS.set(COMPARISONS.get() + 1);
    a.0.cmp(&b.0)
});
