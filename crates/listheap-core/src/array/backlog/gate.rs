//! Whether new items try the lists. On disordered input that search is wasted.

/// The pushes that skip the lists after a failed trial. It doubles while trials keep failing.
const MIN_REST: usize = 1 << 11;
const MAX_REST: usize = 1 << 15;

/// An item that fits no list costs this much credit, and each item earns one. So the lists stay open
/// while seven items in eight fit.
const MISS_COST: usize = 8;

/// Enough to sit out a burst of 16 misses.
const MAX_CREDIT: usize = 16 * (MISS_COST - 1);

#[derive(Clone)]
pub(super) struct Gate {
    credit: usize,
    /// The items that have yet to skip the lists.
    resting: usize,
    next_rest: usize,
}

impl Gate {
    pub(super) const fn new() -> Self {
        Self {
            credit: MAX_CREDIT,
            resting: 0,
            next_rest: MIN_REST,
        }
    }

    /// Returns whether the next `count` items try the lists.
    #[inline]
    pub(super) fn admits(&mut self, count: usize) -> bool {
        let is_open = self.resting == 0;
        self.resting = self.resting.saturating_sub(count);
        is_open
    }

    /// Notes that of `count` items, `missed` fit no list. Returns whether that closes the gate.
    #[inline]
    pub(super) fn closes(&mut self, count: usize, missed: usize) -> bool {
        let credit = (self.credit + count).checked_sub(MISS_COST * missed);
        self.credit = credit.map_or(MAX_CREDIT, |credit| credit.min(MAX_CREDIT));
        if credit.is_none() {
            self.resting = self.next_rest;
            self.next_rest = MAX_REST.min(2 * self.next_rest);
        } else {
            self.next_rest = MIN_REST.max(self.next_rest - count / 8);
        }
        credit.is_none()
    }
}
