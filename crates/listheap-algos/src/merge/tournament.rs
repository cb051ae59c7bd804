//! A tournament tree, or tree of losers, over the next item of each source.
//!
//! Each inner node is a *match*, and keeps the item that lost it. When the winner leaves, the next item
//! of its source replays the matches on its way to the root, at one comparison each.
//!
//! A source that keeps winning becomes the *leader*. Its items then skip the tree, and are compared only
//! with the *runner-up*: the least item of all the other sources.

use std::hint::select_unpredictable;

use listheap_core::__private::swap_if;

use super::source::{self, Source};

/// A processor's own prefetcher follows about this many streams.
const MAX_SOURCES_WITHOUT_READ_AHEAD: usize = 16;

/// The most wins in a row that a source needs before the tournament is skipped for it. By chance,
/// even two sources rarely win this often.
const MAX_STREAK_TO_PROMOTE: usize = 8;

/// A streak this long repays the search for the runner-up.
const PAYING_STREAK: usize = 3;

/// Whether the first item goes before the second.
pub(super) trait Less<T>: FnMut(&T, &T) -> bool {}

impl<T, F: FnMut(&T, &T) -> bool> Less<T> for F {}

#[derive(Clone)]
pub(super) struct Tournament<I, T> {
    sources: Vec<Source<I, T>>,
    /// The loser of each match. Match `i` follows matches `2i` and `2i + 1`, and the sources, padded
    /// to a power of two, stand in a row after the matches. There is no match 0.
    losers: Vec<Entrant<T>>,
    /// The source whose item was given out last.
    winner: usize,
    /// False at the start, and after a panic half-way through the matches.
    is_played: bool,
    leader: Option<Leader<I, T>>,
    /// How often in a row `winner` has won again.
    streak: usize,
    /// The streak that makes a source the leader. It falls while leaders keep winning, and otherwise rises.
    streak_to_promote: usize,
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
struct Leader<I, T> {
    source: Source<I, T>,
    runner_up: Option<T>,
    /// The match that the runner-up lost.
    game: usize,
    wins_ties: bool,
}

impl<T, I: Iterator<Item = T>> Tournament<I, T> {
    pub(super) fn new(sources: impl IntoIterator<Item: IntoIterator<IntoIter = I>>) -> Self {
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
            leader: None,
            streak: 0,
            streak_to_promote: 1,
        }
    }

    pub(super) fn source_count(&self) -> usize {
        self.sources.len()
    }

    #[inline(always)]
    pub(super) fn next(&mut self, less: &mut impl Less<T>) -> Option<T> {
        let next = match &mut self.leader {
            Some(leader) => {
                let next = leader.source.next();
                if next
                    .as_ref()
                    .is_some_and(|item| leader.is_kept_by(item, less))
                {
                    self.streak += 1;
                    return next;
                }
                self.demote_leader();
                next
            }
            None if self.is_played => self.sources.get_mut(self.winner)?.next(),
            None => return self.play_all(less),
        };
        let item = self.replay(next, less)?;
        if self.streak >= self.streak_to_promote {
            self.promote_leader(less);
        }
        Some(item)
    }

    pub(super) fn size_hint(&self) -> (usize, Option<usize>) {
        let leader = self.leader.as_ref();
        let losers = self.losers.iter().map(|loser| &loser.item);
        let held = losers
            .chain(leader.map(|leader| &leader.runner_up))
            .flatten()
            .count();
        let sources = self
            .sources
            .iter()
            .chain(leader.map(|leader| &leader.source));
        let hints = sources.map(Source::size_hint);
        hints.fold((held, Some(held)), source::add)
    }

    /// Plays every match. The entrants stay in `losers` until the last comparison is over.
    #[cold]
    fn play_all(&mut self, less: &mut impl Less<T>) -> Option<T> {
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
        seats[0] = self.play(1, &mut seats, less);
        let seat = |source: usize| Entrant {
            item: self.losers[source].item.take(),
            source,
        };
        self.losers = seats.into_iter().map(seat).collect();
        (self.winner, self.is_played) = (self.losers[0].source, true);
        self.losers[0].item.take()
    }

    /// Plays a match and all that leader to it, notes their losers in `seats`, and returns its winner.
    fn play(&self, game: usize, seats: &mut [usize], less: &mut impl Less<T>) -> usize {
        if let Some(source) = game.checked_sub(seats.len()) {
            return source;
        }
        let (a, b) = (
            self.play(2 * game, seats, less),
            self.play(2 * game + 1, seats, less),
        );
        let a_wins = self.losers[a].beats(&self.losers[b], less);
        seats[game] = if a_wins { b } else { a };
        if a_wins { a } else { b }
    }

    /// Plays the last winner's matches again, with its `next` item, and returns the winning one.
    #[inline(always)]
    fn replay(&mut self, next: Option<T>, less: &mut impl Less<T>) -> Option<T> {
        self.is_played = false;
        let (mut winner, mut side) = (self.winner, self.losers.len() + self.winner);
        let mut item = match next {
            Some(item) => item,
            None => self.first_challenger(&mut winner, &mut side)?,
        };
        // Each match waits for the one before it, so this loop is the cost of a merge. It carries the
        // item by value, and tells which source is the earlier one from its side of the match.
        while side > 1 {
            if let Entrant {
                item: Some(other),
                source,
            } = &mut self.losers[side / 2]
            {
                let loses = !goes_first(&item, other, side % 2 == 0, less);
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
    fn first_challenger(&mut self, winner: &mut usize, side: &mut usize) -> Option<T> {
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

    /// Makes the last winner the leader. The runner-up is the best of those that lost to it.
    #[inline(never)]
    fn promote_leader(&mut self, less: &mut impl Less<T>) {
        let mut game = (self.losers.len() + self.winner) / 2;
        let mut best = game;
        while game > 1 {
            game /= 2;
            best = select_unpredictable(
                self.losers[game].beats(&self.losers[best], less),
                game,
                best,
            );
        }
        self.streak = 0;
        self.leader = self.sources.get_mut(self.winner).map(|source| Leader {
            source: source.take(),
            runner_up: self.losers[best].item.take(),
            game: best,
            wins_ties: self.winner < self.losers[best].source,
        });
    }

    #[inline(never)]
    fn demote_leader(&mut self) {
        if let Some(leader) = self.leader.take() {
            self.sources[self.winner] = leader.source;
            self.losers[leader.game].item = leader.runner_up;
        }
        self.streak_to_promote = if self.streak >= PAYING_STREAK {
            self.streak_to_promote.saturating_sub(1)
        } else {
            (self.streak_to_promote + 2).min(MAX_STREAK_TO_PROMOTE)
        };
    }
}

impl<T> Entrant<T> {
    /// An exhausted source goes last.
    #[inline(always)]
    fn beats(&self, other: &Self, less: &mut impl Less<T>) -> bool {
        match (&self.item, &other.item) {
            (Some(a), Some(b)) => goes_first(a, b, self.source < other.source, less),
            (a, _) => a.is_some(),
        }
    }
}

impl<I, T> Leader<I, T> {
    #[inline(always)]
    fn is_kept_by(&self, item: &T, less: &mut impl Less<T>) -> bool {
        match &self.runner_up {
            Some(other) if self.wins_ties => !less(other, item),
            Some(other) => less(item, other),
            None => true,
        }
    }
}

/// One comparison is enough: the earlier source's item goes first unless the later one's is less.
#[inline(always)]
fn goes_first<T>(a: &T, b: &T, a_is_earlier: bool, less: &mut impl Less<T>) -> bool {
    let (early, late) = select_unpredictable(a_is_earlier, (a, b), (b, a));
    less(late, early) != a_is_earlier
}
