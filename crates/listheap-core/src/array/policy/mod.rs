//! The budgets and sizes that steer the array heap. Nothing here compares or moves an item, so no mistake
//! here can put items out of order. Only the way to split a bucket is chosen elsewhere, from its items.
//!
//! The rule is the same throughout. A method that is fast on some inputs and slow on others gets a
//! [`Budget`]. Work that it does well adds to the budget, and work that it does badly spends it. When the
//! budget is spent, the heap changes to another method.
//!
//! | module | decides |
//! |---|---|
//! | [`layout`] | how the items are arranged, and when that changes |
//! | [`gate`] | whether new items try the sorted lists at all |
//! | [`shortcuts`] | whether they try two cheaper ways than a search of all lists |
//! | [`pace`] | how many items a batch takes from the lists |
//! | [`sizes`] | how large the blocks, buckets and buffers are |
//!
//! No decision depends on the heap's capacity. So equal items leave in the same order from a clone, and
//! whatever was reserved.

mod budget;
mod gate;
mod layout;
mod pace;
mod shortcuts;
pub(super) mod sizes;

use budget::Budget;
pub(super) use gate::Gate;
pub(super) use layout::{AfterSorted, Layout, Phase};
pub(super) use pace::Pace;
pub(super) use shortcuts::{GroupSearch, MainList};

/// The state of the decisions about the backlog.
#[derive(Clone)]
pub(super) struct BacklogPolicy {
    pub(super) gate: Gate,
    pub(super) main_list: MainList,
    pub(super) group_search: GroupSearch,
    pub(super) pace: Pace,
}

impl BacklogPolicy {
    pub(super) const NEW: Self = Self {
        gate: Gate::NEW,
        main_list: MainList::NEW,
        group_search: GroupSearch::NEW,
        pace: Pace::NEW,
    };

    /// The state in which a backlog starts to fill when the heap leaves `layout`.
    pub(super) fn after(layout: Layout) -> Self {
        let gate = match layout {
            Layout::Sorted {
                skips_lists: true, ..
            } => Gate::CLOSED,
            _ => Gate::NEW,
        };
        Self { gate, ..Self::NEW }
    }
}
