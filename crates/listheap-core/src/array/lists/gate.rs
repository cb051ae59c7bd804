//! Whether pushes try the open lists. On disordered input that search is wasted, and so is the
//! visit that every refill pays to each list.

/// A miss costs this much credit and a hit earns one, so lists stay open while two thirds of pushes hit.
const MISS_COST: u32 = 2;

/// Enough to sit out a burst of 64 misses.
const MAX_CREDIT: u32 = 64 * MISS_COST;

/// The pushes that skip the lists after a failed trial. It doubles while trials keep failing.
const MIN_REST: u32 = 1 << 9;
const MAX_REST: u32 = 1 << 15;

#[derive(Clone)]
pub(in crate::array) struct Gate {
    /// Hits earn it without limit; it is cut to `MAX_CREDIT` at the next miss, off the fast path.
    credit: u64,
    /// The pushes that have yet to skip the lists.
    resting: u32,
    next_rest: u32,
}

impl Gate {
    pub(in crate::array) const fn new() -> Self {
        Self {
            credit: MAX_CREDIT as u64,
            resting: 0,
            next_rest: MIN_REST,
        }
    }

    /// Returns whether pushes should try the lists.
    #[inline(always)]
    pub(in crate::array) fn is_open(&self) -> bool {
        self.resting == 0
    }

    /// Notes that `count` pushes have been spilled.
    #[inline]
    pub(in crate::array) fn rest(&mut self, count: usize) {
        self.resting = self.resting.saturating_sub(count as u32);
    }

    #[inline(always)]
    pub(in crate::array) fn hit(&mut self) {
        self.credit += 1;
    }

    /// Returns whether the gate has just closed.
    #[inline]
    pub(in crate::array) fn miss(&mut self) -> bool {
        if self.credit > u64::from(MAX_REST) {
            self.next_rest = MIN_REST;
        }
        self.credit = self
            .credit
            .min(MAX_CREDIT.into())
            .saturating_sub(MISS_COST.into());
        if self.credit > 0 {
            return false;
        }
        *self = Self {
            resting: self.next_rest,
            next_rest: (self.next_rest * 2).min(MAX_REST),
            ..Self::new()
        };
        true
    }
}
