//! The heap array of the lists' heads: its shape, and the paper's *heapify up* and *heapify down*.

use core::hint::select_unpredictable;

use super::key::{End, Key};
use super::lists::Lists;
use super::node::END;
use super::tuning::Tuning;
use crate::Order;
use crate::raw::prefetch;

const HEADS_PER_CACHE_LINE: usize = 64 / size_of::<End>();

impl<T, N, S: Tuning> Lists<T, N, S> {
    #[inline]
    pub(super) fn parent(position: usize) -> usize {
        (position - 1) / S::ARITY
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
        let (heads, first) = (&self.heads[..count], S::ARITY * position + 1);
        let precedes = |a: End, b: End| a.precedes(b, has_ranks, &self.arena, order);
        let left = *heads.get(first)?;
        if S::ARITY == 2 {
            let Some(&right) = heads.get(first + 1) else {
                return Some(first);
            };
            return Some(select_unpredictable(
                precedes(right, left),
                first + 1,
                first,
            ));
        }
        // Without ranks, each level misses the cache twice: on the heads, and then on their items. This hides the first miss.
        if !has_ranks && let Some(grandchildren) = heads.get(4 * first + 1..4 * first + 17) {
            grandchildren
                .iter()
                .step_by(HEADS_PER_CACHE_LINE)
                .for_each(prefetch);
        }
        let lesser =
            |a: (usize, End), b: (usize, End)| select_unpredictable(precedes(b.1, a.1), b, a);
        let least = match heads[first..] {
            [a, b, c, d, ..] => lesser(
                lesser((first, a), (first + 1, b)),
                lesser((first + 2, c), (first + 3, d)),
            ),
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

    /// Either heapify, for the list at `start`, whose head has changed.
    ///
    /// Unlike the others it moves while it compares, which saves the branch misprediction at the end of a second
    /// loop. That is safe because each swap leaves the lists whole.
    #[inline(always)]
    pub(super) fn heapify_changed(
        &mut self,
        start: usize,
        node: End,
        has_ranks: bool,
        order: &impl Order<T>,
    ) {
        let swap = |lists: &mut Self, from: usize, to: usize| {
            lists.set_head(from, lists.heads[to]);
            lists.set_head(to, node);
            to
        };
        let mut at = start;
        while at > 0 && node.precedes(self.heads[Self::parent(at)], has_ranks, &self.arena, order) {
            at = swap(self, at, Self::parent(at));
        }
        while at >= start
            && let Some(child) = self.least_child(at, self.count(), has_ranks, order)
            && self.heads[child].precedes(node, has_ranks, &self.arena, order)
        {
            at = swap(self, at, child);
        }
    }
}
