//! The types of item that the heaps are raced with.

use std::cmp::Ordering;

/// An item that sorts as the key that it is made from.
pub trait Item: Ord + Sized + 'static {
    fn new(key: u64) -> Self;
    fn key(&self) -> u64;
}

impl Item for u64 {
    #[inline(always)]
    fn new(key: u64) -> Self {
        key
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        *self
    }
}

impl Item for (u64, u32) {
    #[inline(always)]
    fn new(key: u64) -> Self {
        (key, key as u32)
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        self.0
    }
}

/// 64 bytes, ordered by the first eight.
pub(crate) struct Wide {
    key: u64,
    _payload: [u64; 7],
}

impl Item for Wide {
    #[inline(always)]
    fn new(key: u64) -> Self {
        Self {
            key,
            _payload: [key; 7],
        }
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        self.key
    }
}

/// An `f64` in its total order, which the peers need a wrapper for.
pub(crate) struct Float(f64);

impl Item for Float {
    /// Positive floats sort as their bits do.
    #[inline(always)]
    fn new(key: u64) -> Self {
        Self(f64::from_bits(key))
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        self.0.to_bits()
    }
}

macro_rules! ordered_by {
    ($item:ty, |$a:ident, $b:ident| $compare:expr) => {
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
    };
}

ordered_by!(Wide, |a, b| a.key.cmp(&b.key));
ordered_by!(Float, |a, b| a.0.total_cmp(&b.0));

/// Sixteen letters, one for each four bits.
impl Item for String {
    fn new(key: u64) -> Self {
        let letters: [u8; 16] = std::array::from_fn(|i| b'a' + (key >> (60 - 4 * i)) as u8 % 16);
        Self::from_utf8(letters.to_vec()).unwrap_or_default()
    }

    fn key(&self) -> u64 {
        self.bytes()
            .fold(0, |key, letter| key << 4 | u64::from(letter - b'a'))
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
