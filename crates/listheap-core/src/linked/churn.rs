//! Deciding when lists cost more than they save.
//!
//! The lists *churn* when they are many and most operations change an item at random. Such changes break lists
//! up as fast as insertions build them, and each pays for a search among the lists' ends. An item alone on its
//! list moves as in a plain heap instead, which takes O(1) steps on average. So while the lists churn, each item
//! that is placed gets a list of its own. Churning requires k² > n, for k lists and n items, so the O(log n) of a
//! plain heap is then O(log k) as well.

/// A score of how far recent changes outweigh recent insertions.
#[derive(Clone, Copy)]
pub(super) struct Churn(u8);

impl Churn {
    pub(super) const NONE: Self = Self(0);

    /// The lists churn from this score on. It is far enough from both ends of the score's range that a random
    /// mix of operations does not keep crossing it.
    const THRESHOLD: u8 = 32;

    const PER_CHANGE: u8 = 2;

    #[inline]
    pub(super) fn reset(&mut self) {
        *self = Self::NONE;
    }

    /// Counts a change, and returns whether the lists churn.
    #[inline]
    pub(super) fn raise(&mut self) -> bool {
        self.0 = (self.0 + Self::PER_CHANGE).min(2 * Self::THRESHOLD);
        self.0 >= Self::THRESHOLD
    }

    /// Counts an insertion as `weight`, and returns whether the lists churn.
    #[inline]
    pub(super) fn lower(&mut self, weight: u8) -> bool {
        self.0 > 0 && {
            self.0 = self.0.saturating_sub(weight);
            self.0 >= Self::THRESHOLD
        }
    }
}
