//! The heap array of the lists' heads: its shape, and the paper's *heapify up* and *heapify down*.

use core::hint::select_unpredictable;

use super::arena::END;
use super::key::{End, Key};
use super::lists::{Lists, Note};
use crate::Order;

impl<T, N: Note> Lists<T, N> {
    #[inline(always)]
    pub(super) fn parent(position: usize) -> usize {
        (position - 1) / N::ARITY
    }

    /// Returns the position of the least child, among the first `count` lists.
    #[inline(always)]
    fn least_child(
        &self,
        position: usize,
        count: usize,
        has_ranks: bool,
        order: &impl Order<T>,
    ) -> Option<usize> {
        let first = N::ARITY * position + 1;
        let lesser = |a: (usize, End), b: (usize, End)| {
            select_unpredictable(b.1.precedes(a.1, has_ranks, &self.arena, order), b, a)
        };
        let pair = |at: usize, a: End, b: End| lesser((at, a), (at + 1, b));
        let least = match *self.heads[..count].get(first..)? {
            [a, b, ..] if N::ARITY == 2 => return Some(pair(first, a, b).0),
            [a, b, c, d, ..] => lesser(pair(first, a, b), pair(first + 2, c, d)),
            [_] => return Some(first),
            _ if N::ARITY == 2 => return None,
            ref few => (first..).zip(few.iter().copied()).reduce(lesser)?,
        };
        Some(least.0)
    }

    /// The comparisons of *heapify up*: where a list that starts with `key` belongs.
    #[inline]
    pub(super) fn heapify_up(
        &self,
        mut position: usize,
        key: &Key<T>,
        order: &impl Order<T>,
    ) -> usize {
        while position > 0 && key.precedes(self.heads[Self::parent(position)], &self.arena, order) {
            position = Self::parent(position);
        }
        position
    }

    /// The comparisons of *heapify down*, among the first `count` lists.
    #[inline(always)]
    pub(super) fn heapify_down(
        &self,
        mut position: usize,
        key: &Key<T>,
        count: usize,
        order: &impl Order<T>,
    ) -> usize {
        while let Some(child) = self.least_child(position, count, key.rank.is_some(), order)
            && key.follows(self.heads[child], &self.arena, order)
        {
            position = child;
        }
        position
    }

    #[inline]
    pub(super) fn set_head(&mut self, position: usize, node: End) {
        self.heads[position] = node;
        self.arena[node.slot].prev = END | position as u32;
    }

    /// The moves of either heapify: the list at `from` now starts with `node`, and goes to `to`.
    #[inline(always)]
    pub(super) fn move_list(&mut self, mut node: End, mut from: usize, mut to: usize) {
        while from > to {
            self.set_head(from, self.heads[Self::parent(from)]);
            from = Self::parent(from);
        }
        while to > from {
            let displaced = self.heads[to];
            self.set_head(to, node);
            (node, to) = (displaced, Self::parent(to));
        }
        self.set_head(to, node);
    }

    /// Either heapify, for the list at `start`, whose only item has changed.
    ///
    /// It moves as it compares, which spares the mispredicted end of a second loop. Each step leaves the
    /// lists whole, and a panic after a change spoils the order in any case.
    #[inline(always)]
    pub(super) fn heapify_changed(
        &mut self,
        start: usize,
        node: End,
        has_ranks: bool,
        order: &impl Order<T>,
    ) {
        let trade = |lists: &mut Self, from: usize, to: usize| {
            lists.set_head(from, lists.heads[to]);
            lists.set_head(to, node);
            to
        };
        let mut at = start;
        while at > 0 && node.precedes(self.heads[Self::parent(at)], has_ranks, &self.arena, order) {
            at = trade(self, at, Self::parent(at));
        }
        while at >= start
            && let Some(child) = self.least_child(at, self.count(), has_ranks, order)
            && self.heads[child].precedes(node, has_ranks, &self.arena, order)
        {
            at = trade(self, at, child);
        }
    }
}
