//! Whether new items try the sorted lists. On disordered input that search is wasted.
//!
//! The gate is open while most items fit a list. When it closes, items go straight to the spill for a while.

use super::Budget;

/// The items that skip the lists after a failed trial. The number doubles while trials keep failing.
const MIN_PAUSE: usize = 1 << 11;
const MAX_PAUSE: usize = 1 << 15;

/// Each item earns one unit, and one that fits no list costs this many. So the gate stays open while seven
/// items in eight fit.
const MISS_COST: usize = 8;

/// Enough to last through a burst of 16 misses.
const MAX_SAVINGS: usize = 16 * (MISS_COST - 1);

#[derive(Clone)]
pub(in crate::array) struct Gate {
    misses: Budget,
    /// The items that have yet to skip the lists.
    pause: Budget,
    next_pause: usize,
}

impl Gate {
    pub(super) const NEW: Self = Self {
        misses: Budget::new(MAX_SAVINGS),
        pause: Budget::new(0),
        next_pause: MIN_PAUSE,
    };

    /// A gate that has just failed its first trial.
    pub(super) const CLOSED: Self = Self {
        pause: Budget::new(MIN_PAUSE),
        ..Self::NEW
    };

    #[inline]
    pub(in crate::array) fn is_open(&self) -> bool {
        self.pause.is_spent()
    }

    pub(in crate::array) fn reopen(&mut self) {
        *self = Self::NEW;
    }

    /// Returns whether the next `count` items try the lists.
    #[inline]
    pub(in crate::array) fn admits(&mut self, count: usize) -> bool {
        let is_open = self.is_open();
        if !is_open {
            self.pause.spend(count);
        }
        is_open
    }

    /// Notes that of `count` items, `missed` fit no list. Returns whether that closes the gate.
    #[inline]
    pub(in crate::array) fn closes(&mut self, count: usize, missed: usize) -> bool {
        self.misses.earn(count);
        if self.misses.try_spend(MISS_COST * missed) {
            self.misses.limit_to(MAX_SAVINGS);
            self.next_pause = MIN_PAUSE.max(self.next_pause - count / 8);
            return false;
        }
        (self.misses, self.pause) = (Budget::new(MAX_SAVINGS), Budget::new(self.next_pause));
        self.next_pause = MAX_PAUSE.min(2 * self.next_pause);
        true
    }
}

#[test]
fn the_gate_stays_open_for_few_misses_and_pauses_longer_after_each_failure() {
    let mut gate = Gate::NEW;
    assert!((0..100).all(|_| gate.admits(64) && !gate.closes(64, 8)));
    for pause in [MIN_PAUSE, 2 * MIN_PAUSE, 4 * MIN_PAUSE] {
        assert!(gate.closes(64, 64));
        assert_eq!((0..).take_while(|_| !gate.admits(64)).count(), pause / 64);
    }
}
