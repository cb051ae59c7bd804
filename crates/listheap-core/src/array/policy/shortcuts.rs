//! Two ways to find an item's list that are cheaper than a binary search, but only on some inputs.
//! Both budgets are in comparisons.

use super::Budget;
use super::sizes::{GROUP_LEN, MAX_LISTS, max_sorted_len};

const MAX_SAVINGS: usize = 64;

/// Trying the end of the first list, the *main* list, where an item belongs if it is at most a little late.
#[derive(Clone)]
pub(in crate::array) struct MainList {
    comparisons: Budget,
    /// Each item that leaves while this shortcut works well pays for moving one item back to the front.
    moves: Budget,
}

impl MainList {
    /// What each item may take.
    const WAGE: usize = 3;
    /// What an item costs that is too late for the main list: its comparisons there, and their mispredictions.
    const MISS_COST: usize = 12;

    pub(super) const NEW: Self = Self {
        comparisons: Budget::new(Self::MISS_COST),
        moves: Budget::new(0),
    };

    #[inline]
    pub(in crate::array) fn is_worth_trying(&self) -> bool {
        !self.comparisons.is_spent()
    }

    /// Notes that `count` items did not try. They save up for a new trial, at a small share of a comparison each.
    #[inline]
    pub(in crate::array) fn note_skipped(&mut self, count: usize) {
        self.comparisons.earn(1 + count / 32);
    }

    /// Notes that `count` items continued the list, at one comparison each.
    #[inline]
    pub(in crate::array) fn note_in_order(&mut self, count: usize) {
        self.comparisons.earn((Self::WAGE - 1) * count);
        self.comparisons.limit_to(MAX_SAVINGS);
    }

    /// Notes that an item was inserted so many `places` before the end, after two comparisons more than that.
    #[inline]
    pub(in crate::array) fn note_inserted(&mut self, places: usize) {
        self.comparisons.spend(places + 2 - Self::WAGE);
    }

    #[inline]
    pub(in crate::array) fn note_too_late(&mut self) {
        self.comparisons.spend(Self::MISS_COST - Self::WAGE);
    }

    /// Notes that a batch of `count` items was merged from the lists.
    #[inline]
    pub(in crate::array) fn note_batch(&mut self, count: usize) {
        match self.comparisons > Budget::new(MAX_SAVINGS / 2) {
            true => self.moves.earn(count),
            false => self.moves = Budget::new(0),
        }
    }

    /// Whether a backlog that is one list of `len` items moves to the front, where a sorted list costs least.
    #[inline]
    pub(in crate::array) fn moves_to_front<T>(&mut self, len: usize) -> bool {
        let is_paid = len <= max_sorted_len::<T>() / 2 && self.moves.try_spend(len);
        if is_paid {
            self.moves = Budget::new(0);
        }
        is_paid
    }
}

/// Searching the lists for a group of items side by side. An item takes extra comparisons if an earlier one
/// of its group has changed the answer.
#[derive(Clone)]
pub(in crate::array) struct GroupSearch {
    extra_comparisons: Budget,
}

impl GroupSearch {
    /// What a whole group may take.
    const WAGE: usize = 6;

    pub(super) const NEW: Self = Self {
        extra_comparisons: Budget::new(Self::WAGE),
    };

    /// Each item takes a comparison more to check its answer. The heap's bound leaves room for that only
    /// with up to half of the greatest number of `lists`.
    #[inline]
    pub(in crate::array) fn is_worth_trying(&self, lists: usize) -> bool {
        !self.extra_comparisons.is_spent() && (1..=MAX_LISTS / 2).contains(&lists)
    }

    #[inline]
    pub(in crate::array) fn note_searched(&mut self, count: usize, extra_comparisons: usize) {
        self.extra_comparisons.earn(Self::WAGE * count / GROUP_LEN);
        self.extra_comparisons.spend(extra_comparisons);
        self.extra_comparisons.limit_to(MAX_SAVINGS);
    }

    /// Notes that a group did not try, which saves up for a new trial.
    #[inline]
    pub(in crate::array) fn note_skipped(&mut self) {
        self.extra_comparisons.earn(1);
        self.extra_comparisons.limit_to(MAX_SAVINGS);
    }
}

#[test]
fn the_main_list_is_given_up_soon_and_tried_again_later() {
    let mut main = MainList::NEW;
    main.note_in_order(1_000_000);
    main.note_batch(100);
    assert!(!main.moves_to_front::<u64>(101) && main.moves_to_front::<u64>(60));
    assert!(!main.moves_to_front::<u64>(1));
    (0..8).for_each(|_| main.note_too_late());
    assert!(!main.is_worth_trying());
    main.note_skipped(256);
    assert!(main.is_worth_trying());
}

#[test]
fn groups_search_together_while_their_answers_mostly_hold() {
    let mut search = GroupSearch::NEW;
    (0..100).for_each(|_| search.note_searched(GROUP_LEN, GroupSearch::WAGE));
    assert!(search.is_worth_trying(4) && !search.is_worth_trying(MAX_LISTS));
    search.note_searched(GROUP_LEN, 2 * GroupSearch::WAGE);
    assert!(!search.is_worth_trying(4));
    search.note_skipped();
    assert!(search.is_worth_trying(4));
}
