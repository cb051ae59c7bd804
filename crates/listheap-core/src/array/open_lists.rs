//! The sorted lists that absorb presorted pushes.

use alloc::vec::Vec;
use core::mem;

use super::list::List;
use super::pool::Pool;
use super::tuning::MAX_LISTS;
use crate::Order;
use crate::order::boundary;
use crate::words::Words;

#[derive(Clone)]
pub(super) struct OpenLists<T> {
    /// The last item of each list, greatest first: side by side, so that a push searches one array.
    pub(super) tails: Vec<T>,
    /// The other items of each list, least first.
    pub(super) bodies: Vec<List<T>>,
}

/// How many items each list gives to a batch, its tail included.
pub(super) struct Shares([u16; MAX_LISTS]);

impl<T> OpenLists<T> {
    pub(super) const fn new() -> Self {
        Self {
            tails: Vec::new(),
            bodies: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.tails.len()
    }

    /// Whether `item` fits the list with the greatest tail, or there are no lists yet.
    #[inline(always)]
    pub(super) fn continues_first(&self, item: &T, order: &impl Order<T>) -> bool {
        self.tails
            .first()
            .is_none_or(|tail| !order.less(item, tail))
    }

    /// Returns the list after the first whose tail fits `item` best, or `count()` if it fits none.
    #[inline(always)]
    pub(super) fn best_fit(&self, item: &T, order: &impl Order<T>) -> usize {
        let others = &self.tails[1..];
        1 + boundary(others.len(), |at| order.less(item, &others[at]))
    }

    /// Copies `items`, which come greatest first, to the lists that they fit, and the rest to a new
    /// one if there are fewer than `limit`. Returns how many, from the start, it took.
    pub(super) fn deal(
        &mut self,
        items: &[T],
        limit: usize,
        words: Words<T>,
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) -> usize {
        let mut rest = items;
        for (body, tail) in self.bodies.iter_mut().zip(&mut self.tails) {
            let share = rest.partition_point(|item| !order.less(item, tail));
            if let Some([greatest, others @ ..]) = rest.split_off(..share) {
                body.push_back(mem::replace(tail, words.copy(greatest)), pool);
                body.extend_reversed(others, words, pool);
            }
        }
        if let [greatest, others @ ..] = rest
            && let index = self.count()
            && index < limit
        {
            self.start(words.copy(greatest), pool);
            self.bodies[index].extend_reversed(others, words, pool);
            return items.len();
        }
        items.len() - rest.len()
    }

    /// Appends `item` to the list at `index`, or starts a list if `index` is `count()`.
    #[inline(always)]
    pub(super) fn push(&mut self, index: usize, item: T, pool: &mut Pool<T>) {
        match self.tails.get_mut(index) {
            Some(tail) => self.bodies[index].push_back(mem::replace(tail, item), pool),
            None => self.start(item, pool),
        }
    }

    #[inline(never)]
    fn start(&mut self, item: T, pool: &mut Pool<T>) {
        self.tails.push(item);
        self.bodies.push(List::new(pool));
    }

    /// Takes in `items`, which come greatest first and exceed no item of any list.
    pub(super) fn prepend(
        &mut self,
        mut items: impl ExactSizeIterator<Item = T>,
        pool: &mut Pool<T>,
    ) {
        if self.tails.is_empty() {
            let Some(greatest) = items.next() else { return };
            self.start(greatest, pool);
        }
        self.bodies[0].prepend(items, pool);
    }

    /// The items at the start of a list that one batch may take, not counting its tail.
    #[inline]
    fn window(body: &List<T>, step: usize) -> usize {
        body.first_block().len().min(step)
    }

    /// Finds the *leader*: the list whose window of `step` items ends lowest, and that last item.
    ///
    /// Nothing beyond any window is less than that item. Lists that fit one window whole set no limit.
    #[inline]
    pub(super) fn leader(&self, step: usize, order: &impl Order<T>) -> Option<(usize, &T)> {
        let mut leader: Option<(usize, &T)> = None;
        for (index, body) in self.bodies.iter().enumerate() {
            let block = body.first_block();
            if block.len() >= step || !body.is_one_block() {
                let last = &block[Self::window(body, step) - 1];
                if leader.is_none_or(|(_, limit)| order.less(last, limit)) {
                    leader = Some((index, last));
                }
            }
        }
        leader
    }

    /// Counts the leader's whole window, and what the other lists hold below `limit`.
    #[inline]
    pub(super) fn shares(
        &self,
        step: usize,
        leader: Option<usize>,
        limit: Option<&T>,
        order: &impl Order<T>,
    ) -> Shares {
        let is_due = |item: &T| limit.is_none_or(|limit| order.less(item, limit));
        let mut shares = Shares([0; MAX_LISTS]);
        for (index, (body, tail)) in self.bodies.iter().zip(&self.tails).enumerate() {
            let (block, window) = (body.first_block(), Self::window(body, step));
            let share = if leader == Some(index) {
                window
            } else if !is_due(block.front().unwrap_or(tail)) {
                0
            } else if window < step && body.is_one_block() && is_due(tail) {
                window + 1
            } else {
                boundary(window, |at| is_due(&block[at]))
            };
            shares.0[index] = share as u16;
        }
        shares
    }

    /// Moves the shares onto `batch`, without comparing. The largest goes first, greatest item
    /// first, and its length is returned.
    #[inline]
    pub(super) fn move_shares(
        &mut self,
        shares: &mut Shares,
        batch: &mut Vec<T>,
        words: Option<Words<T>>,
        pool: &mut Pool<T>,
    ) -> usize {
        let shares = &mut shares.0[..self.count()];
        let Some(largest) = (0..shares.len()).max_by_key(|&index| shares[index]) else {
            return 0;
        };
        let run = usize::from(shares[largest]);
        let mut rest = shares.len();
        if self.move_share(
            largest,
            mem::take(&mut shares[largest]).into(),
            batch,
            words,
            pool,
        ) {
            shares.copy_within(largest + 1.., largest);
            rest -= 1;
        }
        // Backwards, because a list that is used up leaves the array.
        for index in (0..rest).rev() {
            if shares[index] > 0 {
                self.move_share(index, shares[index].into(), batch, words, pool);
            }
        }
        run
    }

    /// Returns whether that used the list up.
    #[inline]
    fn move_share(
        &mut self,
        index: usize,
        share: usize,
        batch: &mut Vec<T>,
        words: Option<Words<T>>,
        pool: &mut Pool<T>,
    ) -> bool {
        let used_up = share > self.bodies[index].first_block().len();
        if used_up {
            batch.push(self.tails.remove(index));
            let mut body = self.bodies.remove(index);
            body.move_prefix(share - 1, batch, words, pool);
            body.empty_into(&mut drop, pool);
        } else {
            self.bodies[index].move_prefix(share, batch, words, pool);
        }
        used_up
    }

    /// Takes the list at `index` apart, handing its items to `sink`.
    pub(super) fn dissolve(&mut self, index: usize, sink: &mut impl FnMut(T), pool: &mut Pool<T>) {
        self.bodies.remove(index).empty_into(sink, pool);
        sink(self.tails.remove(index));
    }

    /// Takes over the lists of `other`. Past the limit, the shortest are taken apart into `overflow`.
    pub(super) fn append(&mut self, other: &mut Self, overflow: &mut Vec<T>, pool: &mut Pool<T>) {
        self.tails.append(&mut other.tails);
        self.bodies.append(&mut other.bodies);
        while self.count() > MAX_LISTS
            && let Some(shortest) =
                (0..self.count()).min_by_key(|&index| self.bodies[index].rough_len())
        {
            self.dissolve(shortest, &mut |item| overflow.push(item), pool);
        }
    }

    /// Restores the order of the tails. Out of order they give poorer fits, but never wrong ones.
    pub(super) fn order_by_tails(&mut self, order: &impl Order<T>) {
        for next in 1..self.count() {
            let at = boundary(next, |at| order.less(&self.tails[next], &self.tails[at]));
            self.tails[at..=next].rotate_right(1);
            self.bodies[at..=next].rotate_right(1);
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.tails.shrink_to_fit();
        self.bodies.shrink_to_fit();
        self.bodies.iter_mut().for_each(List::shrink_to_fit);
    }
}
