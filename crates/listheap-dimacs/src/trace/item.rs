//! What a heap holds during a replay.

use std::fmt;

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
    pub(super) inserted_at: u32,
    pub(super) slot: u32,
}

impl ReplayItem {
    /// Returns the item's priority.
    pub fn priority(self) -> f64 {
        self.key.priority()
    }

    /// Returns the index of the item's `ins` in [`Trace::operations`](super::Trace::operations).
    pub fn inserted_at(self) -> usize {
        self.inserted_at as usize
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
