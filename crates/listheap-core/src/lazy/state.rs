//! What a lazy heap notes in each slot: whether the slot has a bucket entry, and when that is due.

use core::num::NonZeroU64;

use crate::linked::arena::Arena;

/// Ranks above this count as equal to it, so that there is a [`Limit`] above all.
pub(super) const MAX_RANK: u64 = u64::MAX - 1;

/// A rank of at most [`MAX_RANK`]. It is kept inverted, so that an enum around it is still one word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Limit(NonZeroU64);

impl Limit {
    /// Returns `None` for the one number above [`MAX_RANK`].
    #[inline]
    pub(super) fn new(rank: u64) -> Option<Self> {
        NonZeroU64::new(!rank).map(Self)
    }

    /// Returns the rank, or a number above every rank if there is no limit.
    #[inline]
    pub(super) fn or_max(limit: Option<Self>) -> u64 {
        !limit.map_or(0, |limit| limit.0.get())
    }
}

/// Whether a slot has a valid bucket entry. The entry outlasts the item, so that the next item can reuse it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum SlotState {
    /// Its item, if it has one, is on the lists.
    #[default]
    Near,
    /// Its item, if it has one, is far, and keeps its rank in place of its links. That rank is not below
    /// `due`, and the bucket that covers `due` holds the slot's entry.
    Far { due: Limit },
}

impl SlotState {
    /// For a slot whose entry is in the bucket that covers `due`, which is at most [`MAX_RANK`].
    #[inline]
    pub(super) fn far(due: u64) -> Self {
        Limit::new(due).map_or(Self::Near, |due| Self::Far { due })
    }

    /// Whether the slot has an entry that comes up no later than `rank` does.
    #[inline]
    pub(super) fn is_due_by(self, rank: u64) -> bool {
        let due = match self {
            Self::Near => None,
            Self::Far { due } => Some(due),
        };
        Limit::or_max(due) <= rank.min(MAX_RANK)
    }
}

pub(crate) type Slots<T> = Arena<T, SlotState>;
