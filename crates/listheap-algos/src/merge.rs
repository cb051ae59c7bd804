//! A k-way merge: a tournament of the sources' next items, skipped while one source keeps winning.

use std::cmp::Ordering;
use std::fmt;
use std::hint::select_unpredictable;
use std::iter::{Fuse, FusedIterator};
use std::mem;

use listheap_core::{FnOrder, KeyOrder, MinOrder, Order};

/// The most wins in a row that a source needs before the tournament is skipped for it. By chance,
/// even two sources rarely win this often.
const MAX_PATIENCE: usize = 8;

/// A streak this long repays the search for the runner-up.
const PAYING_STREAK: usize = 3;

/// Merges sorted iterators into one, lazily. Equal items leave in the order of their sources.
///
/// With k sources, an item costs ⌈log₂ k⌉ comparisons, or one while the same source keeps winning.
/// Memory is O(k). A source that is not sorted gives an unsorted result, but loses no item. If a
/// comparison panics, only the item that was just read may be dropped.
///
/// ```
/// let merged: Vec<_> = listheap_algos::merge([vec![1, 4, 9], vec![2, 3], vec![]]).collect();
/// assert_eq!(merged, [1, 2, 3, 4, 9]);
/// ```
pub fn merge<S>(sources: impl IntoIterator<Item = S>) -> Merge<S::IntoIter>
where
    S: IntoIterator<Item: Ord>,
{
    Merge::new(sources, MinOrder)
}

/// [`merge`] in the order of `compare`, at the same cost.
pub fn merge_by<S, F>(
    sources: impl IntoIterator<Item = S>,
    compare: F,
) -> Merge<S::IntoIter, FnOrder<F>>
where
    S: IntoIterator,
    F: Fn(&S::Item, &S::Item) -> Ordering,
{
    Merge::new(sources, FnOrder::new(compare))
}

/// [`merge`] by `key`, which is computed anew for each comparison.
pub fn merge_by_key<S, K, F>(
    sources: impl IntoIterator<Item = S>,
    key: F,
) -> Merge<S::IntoIter, KeyOrder<F>>
where
    S: IntoIterator,
    K: Ord,
    F: Fn(&S::Item) -> K,
{
    Merge::new(sources, KeyOrder::new(key))
}

/// The iterator that [`merge`] returns. It reads a source only when it needs that item to go on.
#[must_use = "iterators are lazy"]
pub struct Merge<I: Iterator, O = MinOrder> {
    sources: Vec<Fuse<I>>,
    /// Each source's next item, padded to a power of two. The last winner's has been given out.
    heads: Vec<Option<I::Item>>,
    /// The source that lost each match. Match `i` follows matches `2i` and `2i + 1`, and the
    /// sources stand in a row after the matches.
    losers: Vec<usize>,
    winner: usize,
    state: State,
    /// How often in a row `winner` has won again.
    streak: usize,
    /// The streak that starts a lead. It falls while leads pay, and rises while they do not.
    patience: usize,
    order: O,
}

#[derive(Clone, Copy)]
enum State {
    /// At the start, and after a comparison has panicked half-way through the matches.
    Unplayed,
    Playing,
    /// The winner only has to stay ahead of this source.
    Leading {
        runner_up: usize,
    },
}

impl<I: Iterator, O: Order<I::Item>> Merge<I, O> {
    fn new(sources: impl IntoIterator<Item: IntoIterator<IntoIter = I>>, order: O) -> Self {
        let sources: Vec<_> = sources.into_iter().map(|s| s.into_iter().fuse()).collect();
        let width = sources.len().next_power_of_two().max(2);
        Self {
            sources,
            heads: (0..width).map(|_| None).collect(),
            losers: vec![0; width],
            winner: 0,
            state: State::Unplayed,
            streak: 0,
            patience: 1,
            order,
        }
    }

    /// Whether source `a` goes before source `b`. An exhausted one goes last.
    #[inline(always)]
    fn beats(&self, a: usize, b: usize) -> bool {
        match (&self.heads[a], &self.heads[b]) {
            (Some(x), Some(y)) => {
                let (early, late) = select_unpredictable(a < b, (x, y), (y, x));
                self.order.less(late, early) != (a < b)
            }
            (x, _) => x.is_some(),
        }
    }

    #[cold]
    fn play_all(&mut self) {
        for (head, source) in self.heads.iter_mut().zip(&mut self.sources) {
            if head.is_none() {
                *head = source.next();
            }
        }
        self.winner = self.play(1);
        self.state = State::Playing;
    }

    /// Plays a match and all that lead to it, and returns its winner.
    fn play(&mut self, game: usize) -> usize {
        if let Some(source) = game.checked_sub(self.heads.len()) {
            return source;
        }
        let (a, b) = (self.play(2 * game), self.play(2 * game + 1));
        let (winner, loser) = if self.beats(a, b) { (a, b) } else { (b, a) };
        self.losers[game] = loser;
        winner
    }

    /// Plays the last winner's matches again, with its next item.
    #[inline(always)]
    fn replay(&mut self) {
        self.state = State::Unplayed;
        let (mut winner, mut side) = (self.winner, self.heads.len() + self.winner);
        if let Some(mut item) = self.heads[winner].as_ref() {
            // The chain from match to match is the cost of a merge, so it carries the item itself,
            // and which source is the earlier one is read off the tree.
            while side > 1 {
                let (loser, is_earlier) = (&mut self.losers[side / 2], side % 2 == 0);
                if let Some(other) = &self.heads[*loser] {
                    let (early, late) = select_unpredictable(is_earlier, (item, other), (other, item));
                    let wins = self.order.less(late, early) != is_earlier;
                    item = select_unpredictable(wins, item, other);
                    (winner, *loser) = select_unpredictable(wins, (winner, *loser), (*loser, winner));
                }
                side /= 2;
            }
        } else {
            winner = self.replay_exhausted();
        }
        self.streak = select_unpredictable(winner == self.winner, self.streak + 1, 0);
        self.winner = winner;
        self.state = State::Playing;
        if self.streak >= self.patience {
            self.start_lead();
        }
    }

    /// Like `replay`, when the last winner has run out. Returns the new one.
    #[cold]
    fn replay_exhausted(&mut self) -> usize {
        let (mut winner, mut game) = (self.winner, (self.heads.len() + self.winner) / 2);
        while game > 0 {
            if self.beats(self.losers[game], winner) {
                mem::swap(&mut winner, &mut self.losers[game]);
            }
            game /= 2;
        }
        winner
    }

    /// The runner-up is one of those that lost to the winner.
    #[inline(never)]
    fn start_lead(&mut self) {
        self.state = State::Unplayed;
        let mut game = (self.heads.len() + self.winner) / 2;
        let mut runner_up = self.losers[game];
        while game > 1 {
            game /= 2;
            let other = self.losers[game];
            runner_up = select_unpredictable(self.beats(other, runner_up), other, runner_up);
        }
        (self.state, self.streak) = (State::Leading { runner_up }, 0);
    }

    #[inline(never)]
    fn end_lead(&mut self) {
        self.patience = if self.streak >= PAYING_STREAK {
            self.patience.saturating_sub(1)
        } else {
            (self.patience + 2).min(MAX_PATIENCE)
        };
        self.replay();
    }

    /// Whether the leader's next `item` stays ahead of `runner_up`.
    #[inline(always)]
    fn keeps_lead(&self, item: &I::Item, runner_up: usize) -> bool {
        match &self.heads[runner_up] {
            Some(other) if self.winner < runner_up => !self.order.less(other, item),
            Some(other) => self.order.less(item, other),
            None => true,
        }
    }
}

impl<I: Iterator, O: Order<I::Item>> Iterator for Merge<I, O> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        match self.state {
            State::Leading { runner_up } => {
                let next = self.sources.get_mut(self.winner)?.next();
                if next.as_ref().is_some_and(|item| self.keeps_lead(item, runner_up)) {
                    self.streak += 1;
                    return next;
                }
                self.heads[self.winner] = next;
                self.end_lead();
            }
            State::Playing => {
                self.heads[self.winner] = self.sources.get_mut(self.winner)?.next();
                self.replay();
            }
            State::Unplayed => self.play_all(),
        }
        self.heads[self.winner].take()
    }

    /// Takes O(k) time.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let held = self.heads.iter().flatten().count();
        let hints = self.sources.iter().map(Iterator::size_hint);
        hints.fold((held, Some(held)), |(low, high), (more, at_most)| {
            let high = high.zip(at_most).and_then(|(a, b)| a.checked_add(b));
            (low.saturating_add(more), high)
        })
    }
}

impl<I: Iterator, O: Order<I::Item>> FusedIterator for Merge<I, O> {}

impl<I: Iterator, O> fmt::Debug for Merge<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Merge")
            .field("sources", &self.sources.len())
            .finish_non_exhaustive()
    }
}
