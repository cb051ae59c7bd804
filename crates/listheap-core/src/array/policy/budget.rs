//! The one kind of counter that the heap's decisions use.

/// An amount of work that may still be done. It is negative after work whose cost was known only afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::array) struct Budget(i32);

#[inline]
const fn clamped(amount: usize) -> i32 {
    if amount > i32::MAX as usize {
        i32::MAX
    } else {
        amount as i32
    }
}

impl Budget {
    #[inline]
    pub(super) const fn new(amount: usize) -> Self {
        Self(clamped(amount))
    }

    #[inline]
    pub(in crate::array) fn is_spent(self) -> bool {
        self.0 <= 0
    }

    #[inline]
    pub(super) fn earn(&mut self, amount: usize) {
        self.0 = self.0.saturating_add(clamped(amount));
    }

    /// For the hottest path. After hundreds of millions of calls the budget wraps round, and counts as spent.
    #[inline]
    pub(super) fn earn_unchecked(&mut self, amount: i32) {
        self.0 = self.0.wrapping_add(amount);
    }

    /// Forgets savings above `most`, so that the budget soon runs out once the input changes.
    #[inline]
    pub(super) fn limit_to(&mut self, most: usize) {
        self.0 = self.0.min(clamped(most));
    }

    /// Pays for work that is done already.
    #[inline]
    pub(super) fn spend(&mut self, cost: usize) {
        self.0 = self.0.saturating_sub(clamped(cost));
    }

    /// Pays `cost` if the budget covers it, and returns whether it did.
    #[inline]
    pub(in crate::array) fn try_spend(&mut self, cost: usize) -> bool {
        let is_covered = self.0 >= clamped(cost);
        if is_covered {
            self.0 -= clamped(cost);
        }
        is_covered
    }
}

#[test]
fn a_budget_pays_only_what_it_has_and_forgets_excess_savings() {
    let mut budget = Budget::new(usize::MAX);
    budget.earn(5);
    budget.limit_to(10);
    assert!(!budget.try_spend(11) && budget.try_spend(10) && budget.is_spent());
    budget.spend(3);
    budget.earn(4);
    assert_eq!(budget, Budget::new(1));
}
