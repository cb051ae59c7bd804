//! What a heap holds during a replay.

use std::fmt;

use listheap_core::Ranked;

use super::Priority;

/// The slot of an item without a name.
pub(super) const ANONYMOUS: u32 = u32::MAX;

/// A priority as an integer that sorts the same way. The two zeros are one key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key(pub(super) u64);

impl Key {
    const SIGN: u64 = 1 << 63;

    #[inline]
    pub(super) fn new(priority: f64) -> Self {
        // Adding zero turns -0.0 into 0.0.
        let bits = (priority + 0.0).to_bits();
        Self(if bits & Self::SIGN == 0 {
            bits | Self::SIGN
        } else {
            !bits
        })
    }

    #[inline]
    pub(super) fn priority(self) -> f64 {
        let Self(key) = self;
        f64::from_bits(if key & Self::SIGN == 0 {
            !key
        } else {
            key ^ Self::SIGN
        })
    }
}

/// What a heap holds while it replays a [`Trace`](super::Trace): 16 bytes.
///
/// Items sort by priority, and then by which was inserted first. No two in a queue are equal, so
/// every correct heap deletes them in the same order. Each method takes O(1) time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ReplayItem {
    pub(super) key: Key,
    /// How far an integer priority is above `key`, the nearest `f64`: within ±1,024.
    pub(super) excess: i32,
    pub(super) inserted_at: u32,
}

impl ReplayItem {
    #[inline]
    pub(super) fn new(priority: Priority, inserted_at: u32) -> Self {
        let (nearest, excess) = match priority {
            Priority::Float(float) => (float, 0),
            Priority::Integer(integer) => {
                let nearest = integer as f64;
                (nearest, (integer - nearest as i128) as i32)
            }
        };
        Self {
            key: Key::new(nearest),
            excess,
            inserted_at,
        }
    }

    /// Returns the item's priority, or the nearest `f64`. Items are compared by the exact one.
    pub fn priority(self) -> f64 {
        self.key.priority()
    }

    /// Returns the index of the item's `ins` in [`Trace::operations`](super::Trace::operations).
    pub fn inserted_at(self) -> usize {
        self.inserted_at as usize
    }
}

/// The rank of the priority.
impl Ranked for ReplayItem {
    #[inline]
    fn rank(&self) -> u64 {
        self.key.0
    }
}

impl fmt::Debug for ReplayItem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReplayItem")
            .field("priority", &self.priority())
            .field("inserted_at", &self.inserted_at)
            .finish()
    }
}
