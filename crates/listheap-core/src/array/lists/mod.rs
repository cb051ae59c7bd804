//! The paper's sorted lists. A list's *head* is its least item and its *tail* its greatest. A new item joins the
//! list with the greatest tail that is not above it, and [`merge`] takes batches from the heads.

mod merge;

use alloc::vec::Vec;

use super::chain::Chain;
use super::policy::sizes::{
    GROUP_LEN, ITEMS_PER_LIST, MAX_BLOCK, MAX_LISTS, MAX_RANKED_LISTS, NEAR, list_limit,
};
use super::policy::{GroupSearch, MainList};
use super::pool::Pool;
use super::sort::{partition_point, partition_points};
use crate::Order;
use crate::order::lasting_rank;
use crate::raw::Strip;
pub(super) use merge::Runs;

/// From this many lists on, few items reach the last, and a branch on that is predicted.
const MANY_LISTS: usize = 8;

#[derive(Clone)]
pub(super) struct Lists<T> {
    /// Each is sorted, and has its tail in its open block. The first is the *main* list. The tails fall
    /// from there on, unless `retain` has removed some: then fits are poorer, but never wrong.
    pub(super) chains: Vec<Chain<T>>,
}

impl<T> Lists<T> {
    pub(super) const fn new() -> Self {
        Self { chains: Vec::new() }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.chains.len()
    }

    /// Returns the main list, or starts it. The caller must then give it an item.
    #[inline(never)]
    pub(super) fn main(&mut self) -> &mut Chain<T> {
        if self.chains.is_empty() {
            self.chains.push(Chain::default());
        }
        &mut self.chains[0]
    }

    /// Takes the first items of `block` for as long as most belong within `NEAR` places of the main
    /// list's end, which spares them a search and a merge. The others among them move to `late`.
    #[inline(never)]
    pub(super) fn extend_main(
        &mut self,
        block: &mut Strip<T>,
        late: &mut Strip<T>,
        policy: &mut MainList,
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) {
        let Some(main) = self.chains.first_mut().filter(|_| policy.is_worth_trying()) else {
            return policy.note_skipped(block.len());
        };
        while policy.is_worth_trying()
            && let Some(mut tail) = main.open.last()
        {
            let is_late = |item| order.less(item, core::mem::replace(&mut tail, item));
            let run = block.iter().position(is_late).unwrap_or(block.len());
            policy.note_in_order(run);
            main.append(block, run, pool);
            let Some(item) = block.first() else { break };
            let len = main.open.len();
            let floor = len.saturating_sub(NEAR + 1);
            if order.less(item, &main.open[floor]) {
                policy.note_too_late();
                block.move_first(1, late);
                continue;
            }
            if main.open.room_after() == 0 {
                main.make_room(NEAR + 1, pool);
            }
            let between = main.open.iter().rev().take(len - floor - 1).skip(1);
            let steps = 1 + between.take_while(|other| order.less(item, other)).count();
            policy.note_inserted(steps);
            if let Some(item) = block.pop_front() {
                main.open
                    .insert_shifting_back(main.open.len() - steps, item);
            }
        }
    }

    /// The paper's *insert*, for each item of `block`, in a heap of `len`. Returns how many of them fit no
    /// list and could start none: those go to `unlisted`.
    #[inline(never)]
    pub(super) fn insert_all(
        &mut self,
        block: &mut Strip<T>,
        len: usize,
        unlisted: &mut Chain<T>,
        policy: &mut GroupSearch,
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) -> usize {
        let Some(last) = block.last() else { return 0 };
        let first = self
            .chains
            .first()
            .map_or(&block[0], |main| &main.block(0)[0]);
        let limit = match lasting_rank(order, first) == lasting_rank(order, last) {
            true => list_limit(len),
            false => MAX_RANKED_LISTS,
        };
        let mut tails = [last; MAX_LISTS];
        for (tail, list) in tails.iter_mut().zip(&self.chains) {
            *tail = &list.open[list.open.len() - 1];
        }
        let (mut choices, mut count) = ([0; MAX_BLOCK], self.count());

        for (items, choices) in block.chunks(GROUP_LEN).zip(choices.chunks_mut(GROUP_LEN)) {
            // A group searches the tails as they were before it. Tails only rise, so the best fit is
            // that list or a later one.
            if policy.is_worth_trying(count) {
                partition_points(items, count - 1, choices, |item, at| {
                    order.less(item, tails[at % MAX_LISTS])
                });
                let mut extra_comparisons = 0;
                for (item, choice) in items.iter().zip(choices) {
                    let mut list = usize::from(*choice);
                    while list < count && order.less(item, tails[list % MAX_LISTS]) {
                        (list, extra_comparisons) = (list + 1, extra_comparisons + 1);
                    }
                    *choice = join(&mut tails, &mut count, limit, list, item);
                }
                policy.note_searched(items.len(), extra_comparisons);
            } else {
                policy.note_skipped();
                for (item, choice) in items.iter().zip(choices) {
                    let list = best_fit(&tails, count, item, order);
                    *choice = join(&mut tails, &mut count, limit, list, item);
                }
            }
        }
        let choices = &choices[..block.len()];
        self.chains.resize_with(count, Chain::default);
        let lists = &mut self.chains[..];
        block.take_each(choices, |item, &choice| {
            lists
                .get_mut(usize::from(choice))
                .unwrap_or(unlisted)
                .push(item, pool);
        });
        choices.iter().filter(|&&choice| choice == MISSED).count()
    }

    /// Moves the lists that `are_dropped` to `target`.
    #[inline(never)]
    pub(super) fn dissolve(
        &mut self,
        are_dropped: fn(&Chain<T>) -> bool,
        target: &mut Chain<T>,
        pool: &mut Pool<T>,
    ) {
        for index in (0..self.count()).rev() {
            if are_dropped(&self.chains[index]) {
                target.absorb(&mut self.chains.remove(index), pool);
            }
        }
    }
}

/// The choice of an item that fits no list and can start none.
const MISSED: u16 = u16::MAX;

type Tails<'a, T> = [&'a T; MAX_LISTS];

/// Returns the first of `count` lists that `item` continues, or else `count`.
#[inline(always)]
fn best_fit<T>(tails: &Tails<'_, T>, count: usize, item: &T, order: &impl Order<T>) -> usize {
    // Leaving the last tail aside saves a step when the lists number a power of two.
    let searched = count - usize::from(count >= MANY_LISTS);
    match partition_point(searched, |at| order.less(item, tails[at % MAX_LISTS])) {
        list if list == searched && list < count && order.less(item, tails[list]) => count,
        list => list,
    }
}

/// Makes `item` the tail of `list`, which may be a new one within `limit`. Returns that as a choice.
#[inline(always)]
fn join<'a, T>(
    tails: &mut Tails<'a, T>,
    count: &mut usize,
    limit: usize,
    list: usize,
    item: &'a T,
) -> u16 {
    if list == *count {
        if list >= limit {
            return MISSED;
        }
        *count += 1;
    }
    tails[list % MAX_LISTS] = item;
    list as u16
}

/// Whether a sample of `items` fits one list for each `ITEMS_PER_LIST` of them all. Of m random items there
/// would be about 2√m lists, which sets the sample's length.
#[inline(never)]
pub(super) fn are_interleaved<T>(items: &[T], order: &impl Order<T>) -> bool {
    let limit = MAX_LISTS.min(items.len() / ITEMS_PER_LIST + 1);
    let (mut tails, mut count) = ([&items[0]; MAX_LISTS], 0);
    let sample = (limit + 3).pow(2) * 3 / 8;
    items[items.len().saturating_sub(sample)..]
        .iter()
        .all(|item| {
            let list = best_fit(&tails, count, item, order);
            join(&mut tails, &mut count, limit, list, item) != MISSED
        })
}
