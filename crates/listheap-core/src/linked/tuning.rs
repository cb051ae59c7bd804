//! The constants in which the lists of `ListHeap` and of `LazyListHeap` differ.

pub(crate) trait Tuning {
    /// The children of a position in the heap array: 2 or 4.
    const ARITY: usize;

    /// Up to this many lists count as few. Searching them is cheap, so they never [churn](super::churn).
    const FEW_LISTS: usize;

    /// What an insertion takes off the [`Churn`](super::churn::Churn) score, to which a change adds 2.
    const CHURN_PER_INSERTION: u8;
}

/// For `ListHeap`, which is the paper's heap.
#[derive(Clone)]
pub(crate) enum PaperTuning {}

impl Tuning for PaperTuning {
    const ARITY: usize = 2;

    /// The documented bound on the number of lists holds up to here, whatever is changed.
    const FEW_LISTS: usize = 32;

    /// A large binary heap beats the lists only from about eight changes for each pop and push.
    const CHURN_PER_INSERTION: u8 = 16;
}

/// For the near items of `LazyListHeap`.
#[derive(Clone)]
pub(crate) enum LazyTuning {}

impl Tuning for LazyTuning {
    /// Without ranks, random changes take a quarter less time than with two children.
    const ARITY: usize = 4;

    /// This many lists are searched as fast as a plain heap is sifted.
    const FEW_LISTS: usize = 8;

    /// A 4-ary heap beats the lists from about one change for two pops and pushes.
    const CHURN_PER_INSERTION: u8 = 1;
}
