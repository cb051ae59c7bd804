//! A k-way merge.

mod source;
mod tournament;

use std::cmp::Ordering;
use std::fmt;
use std::iter::FusedIterator;

use listheap_core::{FnOrder, KeyOrder, MinOrder, Order};

use tournament::Tournament;

/// Merges sorted iterators into one, lazily. Equal items leave in the order of their sources.
///
/// With k sources, an item costs ⌈log₂ k⌉ comparisons, or one while the same source keeps winning.
/// Memory is O(k). A source that is not sorted gives an unsorted result, but loses no item. If a
/// comparison panics, only the item on its way may be dropped.
///
/// A source is read when its item is needed. Among more than 16 sources, one whose `size_hint` is
/// exact is read one item ahead of that.
///
/// ```
/// let merged: Vec<_> = listheap_algos::merge([vec![1, 4, 9], vec![2, 3], vec![]]).collect();
/// assert_eq!(merged, [1, 2, 3, 4, 9]);
/// ```
#[inline]
pub fn merge<S>(sources: impl IntoIterator<Item = S>) -> Merge<S::IntoIter>
where
    S: IntoIterator<Item: Ord>,
{
    Merge::in_order(sources, MinOrder)
}

/// [`merge`] in the order of `compare`, at the same cost.
///
/// A closure that is written in the call is only `FnMut`. Where the result's order has to be an
/// [`Order`], bind the closure with `let` first.
#[inline]
pub fn merge_by<S, F>(
    sources: impl IntoIterator<Item = S>,
    compare: F,
) -> Merge<S::IntoIter, FnOrder<F>>
where
    S: IntoIterator,
    F: FnMut(&S::Item, &S::Item) -> Ordering,
{
    Merge::new(sources, FnOrder::__unchecked(compare), |state| {
        let compare = state.order.__compare();
        state.tournament.next(&mut |a, b| compare(a, b).is_lt())
    })
}

/// [`merge`] by `key`, which is computed anew for each comparison.
#[inline]
pub fn merge_by_key<S, K, F>(
    sources: impl IntoIterator<Item = S>,
    key: F,
) -> Merge<S::IntoIter, KeyOrder<F>>
where
    S: IntoIterator,
    K: Ord,
    F: Fn(&S::Item) -> K,
{
    Merge::in_order(sources, KeyOrder::new(key))
}

/// The iterator that [`merge`] returns.
#[must_use = "iterators are lazy"]
pub struct Merge<I: Iterator, O = MinOrder> {
    /// Boxed, so that the optimiser sees that nothing changes `next`, and calls it directly.
    state: Box<State<I, O>>,
    /// Compares by an `Order` or by an `FnMut`. No single bound covers both, so the constructor, which
    /// knows which it has, picks this function.
    next: Next<I, O>,
}

type Next<I, O> = fn(&mut State<I, O>) -> Option<<I as Iterator>::Item>;

struct State<I: Iterator, O> {
    tournament: Tournament<I, I::Item>,
    order: O,
}

impl<I: Iterator, O> Merge<I, O> {
    #[inline(always)]
    fn new(
        sources: impl IntoIterator<Item: IntoIterator<IntoIter = I>>,
        order: O,
        next: Next<I, O>,
    ) -> Self {
        let tournament = Tournament::new(sources);
        let state = Box::new(State { tournament, order });
        Self { state, next }
    }

    #[inline(always)]
    fn in_order(sources: impl IntoIterator<Item: IntoIterator<IntoIter = I>>, order: O) -> Self
    where
        O: Order<I::Item>,
    {
        Self::new(sources, order, |State { tournament, order }| {
            tournament.next(&mut |a, b| order.less(a, b))
        })
    }
}

impl<I: Iterator, O> Iterator for Merge<I, O> {
    type Item = I::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<I::Item> {
        (self.next)(&mut self.state)
    }

    /// Takes O(k) time.
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.state.tournament.size_hint()
    }
}

impl<I: Iterator, O> FusedIterator for Merge<I, O> {}

/// Takes O(k) time, besides the clones of the sources.
impl<I: Iterator<Item: Clone> + Clone, O: Clone> Clone for Merge<I, O> {
    fn clone(&self) -> Self {
        let state = Box::new(State {
            tournament: self.state.tournament.clone(),
            order: self.state.order.clone(),
        });
        Self {
            state,
            next: self.next,
        }
    }
}

impl<I: Iterator, O> fmt::Debug for Merge<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Merge")
            .field("sources", &self.state.tournament.source_count())
            .finish_non_exhaustive()
    }
}
