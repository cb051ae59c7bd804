//! A k-way merge: a tournament of the sources' next items, skipped while one source keeps winning.

mod source;

use std::cmp::Ordering;
use std::fmt;
use std::hint::select_unpredictable;
use std::iter::FusedIterator;

use listheap_core::__private::swap_if;
use listheap_core::{FnOrder, KeyOrder, MinOrder, Order};

use source::Source;

/// A processor's own prefetcher follows about this many streams.
const MAX_SOURCES_WITHOUT_READ_AHEAD: usize = 16;

/// The most wins in a row that a source needs before the tournament is skipped for it. By chance,
/// even two sources rarely win this often.
const MAX_PATIENCE: usize = 8;

/// A streak this long repays the search for the runner-up.
const PAYING_STREAK: usize = 3;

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
pub fn merge<S>(sources: impl IntoIterator<Item = S>) -> Merge<S::IntoIter>
where
    S: IntoIterator<Item: Ord>,
{
    Merge::new(sources, MinOrder)
}

/// [`merge`] in the order of `compare`, at the same cost.
///
/// `compare` is an `Fn`, so that the result's order is an [`Order`]: keep any state in a `Cell`.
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

/// The iterator that [`merge`] returns.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Merge<I: Iterator, O = MinOrder> {
    sources: Vec<Source<I>>,
    /// The loser of each match. Match `i` follows matches `2i` and `2i + 1`, and the sources, padded
    /// to a power of two, stand in a row after the matches. There is no match 0.
    losers: Vec<Entrant<I::Item>>,
    /// The source whose item was given out last.
    winner: usize,
    /// False at the start, and after a panic half-way through the matches.
    is_played: bool,
    lead: Option<Lead<I>>,
    /// How often in a row `winner` has won again.
    streak: usize,
    /// The streak that starts a lead. It falls while leads pay, and rises while they do not.
    patience: usize,
    order: O,
}

/// A source's next item, unless it has run out.
#[derive(Clone)]
struct Entrant<T> {
    item: Option<T>,
    source: usize,
}

/// A source that keeps winning, and the runner-up that it has to stay ahead of. Both are moved here,
/// where an item finds them without indexing.
#[derive(Clone)]
struct Lead<I: Iterator> {
    source: Source<I>,
    runner_up: Option<I::Item>,
    /// The match that the runner-up lost.
    game: usize,
    wins_ties: bool,
}

impl<I: Iterator, O: Order<I::Item>> Merge<I, O> {
    fn new(sources: impl IntoIterator<Item: IntoIterator<IntoIter = I>>, order: O) -> Self {
        let sources: Vec<_> = sources
            .into_iter()
            .map(|s| Source::new(s.into_iter()))
            .collect();
        let entrants = 0..sources.len().next_power_of_two().max(2);
        Self {
            sources,
            losers: entrants
                .map(|source| Entrant { item: None, source })
                .collect(),
            winner: 0,
            is_played: false,
            lead: None,
            streak: 0,
            patience: 1,
            order,
        }
    }

    /// Whether `a` goes before `b`. An exhausted source goes last.
    #[inline(always)]
    fn beats(&self, a: &Entrant<I::Item>, b: &Entrant<I::Item>) -> bool {
        match (&a.item, &b.item) {
            (Some(x), Some(y)) => goes_first(x, y, a.source < b.source, &self.order),
            (x, _) => x.is_some(),
        }
    }

    /// Plays every match. The entrants stay in `losers` until the last comparison is over.
    #[cold]
    fn play_all(&mut self) -> Option<I::Item> {
        let width = self.losers.len();
        let mut items: Vec<_> = (0..width).map(|_| None).collect();
        for entrant in &mut self.losers {
            if entrant.item.is_some() {
                items[entrant.source] = entrant.item.take();
            }
        }
        self.losers = (0..)
            .zip(items)
            .map(|(source, item)| Entrant { item, source })
            .collect();
        let reads_ahead = self.sources.len() > MAX_SOURCES_WITHOUT_READ_AHEAD;
        for (entrant, source) in self.losers.iter_mut().zip(&mut self.sources) {
            if entrant.item.is_none() {
                entrant.item = source.next();
            }
            if reads_ahead {
                source.read_ahead();
            }
        }

        let mut seats = vec![0; width];
        seats[0] = self.play(1, &mut seats);
        let seat = |source: usize| Entrant {
            item: self.losers[source].item.take(),
            source,
        };
        self.losers = seats.into_iter().map(seat).collect();
        (self.winner, self.is_played) = (self.losers[0].source, true);
        self.losers[0].item.take()
    }

    /// Plays a match and all that lead to it, notes their losers in `seats`, and returns its winner.
    fn play(&self, game: usize, seats: &mut [usize]) -> usize {
        if let Some(source) = game.checked_sub(seats.len()) {
            return source;
        }
        let (a, b) = (self.play(2 * game, seats), self.play(2 * game + 1, seats));
        let a_wins = self.beats(&self.losers[a], &self.losers[b]);
        seats[game] = if a_wins { b } else { a };
        if a_wins { a } else { b }
    }

    /// Plays the last winner's matches again, with its `next` item, and returns the winning one.
    #[inline(always)]
    fn replay(&mut self, next: Option<I::Item>) -> Option<I::Item> {
        self.is_played = false;
        let (mut winner, mut side) = (self.winner, self.losers.len() + self.winner);
        let mut item = match next {
            Some(item) => item,
            None => self.first_challenger(&mut winner, &mut side)?,
        };
        // The chain from match to match is the cost of a merge, so it carries the item by value,
        // and which source is the earlier one is read off the tree.
        while side > 1 {
            if let Entrant {
                item: Some(other),
                source,
            } = &mut self.losers[side / 2]
            {
                let loses = !goes_first(&item, other, side % 2 == 0, &self.order);
                swap_if(loses, &mut item, other);
                swap_if(loses, &mut winner, source);
            }
            side /= 2;
        }
        self.streak = select_unpredictable(winner == self.winner, self.streak + 1, 0);
        (self.winner, self.is_played) = (winner, true);
        Some(item)
    }

    /// Climbs from an exhausted source to the first match that has an item, which wins by default.
    #[inline(always)]
    fn first_challenger(&mut self, winner: &mut usize, side: &mut usize) -> Option<I::Item> {
        while *side > 1 {
            *side /= 2;
            let loser = &mut self.losers[*side];
            if loser.item.is_some() {
                *winner = loser.source;
                return loser.item.take();
            }
        }
        self.is_played = true;
        None
    }

    /// The runner-up is one of those that lost to the winner.
    #[inline(never)]
    fn start_lead(&mut self) {
        let mut game = (self.losers.len() + self.winner) / 2;
        let mut best = game;
        while game > 1 {
            game /= 2;
            best = select_unpredictable(
                self.beats(&self.losers[game], &self.losers[best]),
                game,
                best,
            );
        }
        self.streak = 0;
        self.lead = self.sources.get_mut(self.winner).map(|source| Lead {
            source: source.take(),
            runner_up: self.losers[best].item.take(),
            game: best,
            wins_ties: self.winner < self.losers[best].source,
        });
    }

    #[inline(never)]
    fn end_lead(&mut self) {
        if let Some(lead) = self.lead.take() {
            self.sources[self.winner] = lead.source;
            self.losers[lead.game].item = lead.runner_up;
        }
        self.patience = if self.streak >= PAYING_STREAK {
            self.patience.saturating_sub(1)
        } else {
            (self.patience + 2).min(MAX_PATIENCE)
        };
    }
}

impl<I: Iterator> Lead<I> {
    #[inline(always)]
    fn is_kept_by(&self, item: &I::Item, order: &impl Order<I::Item>) -> bool {
        match &self.runner_up {
            Some(other) if self.wins_ties => !order.less(other, item),
            Some(other) => order.less(item, other),
            None => true,
        }
    }
}

/// One comparison is enough: the earlier source's item leads unless the later one's is less.
#[inline(always)]
fn goes_first<T>(a: &T, b: &T, a_is_earlier: bool, order: &impl Order<T>) -> bool {
    let (early, late) = select_unpredictable(a_is_earlier, (a, b), (b, a));
    order.less(late, early) != a_is_earlier
}

impl<I: Iterator, O: Order<I::Item>> Iterator for Merge<I, O> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        let next = match &mut self.lead {
            Some(lead) => {
                let next = lead.source.next();
                if next
                    .as_ref()
                    .is_some_and(|item| lead.is_kept_by(item, &self.order))
                {
                    self.streak += 1;
                    return next;
                }
                self.end_lead();
                next
            }
            None if self.is_played => self.sources.get_mut(self.winner)?.next(),
            None => return self.play_all(),
        };
        let item = self.replay(next)?;
        if self.streak >= self.patience {
            self.start_lead();
        }
        Some(item)
    }

    /// Takes O(k) time.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let lead = self.lead.as_ref();
        let losers = self.losers.iter().map(|loser| &loser.item);
        let held = losers
            .chain(lead.map(|lead| &lead.runner_up))
            .flatten()
            .count();
        let sources = self.sources.iter().chain(lead.map(|lead| &lead.source));
        let hints = sources.map(Source::size_hint);
        hints.fold((held, Some(held)), source::add)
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
