//! The paper's lists. An item joins the one whose tail fits it best, and `merge` takes from their heads.

mod merge;

use alloc::vec::Vec;

use super::chain::Chain;
use super::pool::Pool;
use super::sort::{count_above, count_above_each};
use super::tuning::{LIST_LEN, MAX_BLOCK, MAX_LISTS, NEAR, list_limit};
use crate::Order;
use crate::order::lasting_rank;
use crate::raw::Strip;
pub(super) use merge::{Pace, Runs};

/// The comparisons that stepping back in the main list may take for each item.
const STEP_WAGE: i32 = 3;

/// The most comparisons that either short cut saves up.
const MAX_CREDIT: i32 = 64;

/// What an item costs that is too late for the main list: its comparisons there, and their mispredictions.
const FAR_COST: i32 = 12;

/// If ranks tell the items apart, dealing by them costs less than searching and merging more lists than this.
const RANKED_LISTS: usize = 2;

/// From this many lists on, few items reach the last, and a branch on that is predicted.
const MANY_LISTS: usize = 8;

/// The items that search the tails together, and the comparisons that they may take beyond that.
const GROUP: usize = 16;
const GROUP_WAGE: i32 = 6;

#[derive(Clone)]
pub(super) struct Lists<T> {
    /// Each is sorted, and has its tail in its open block. The first is the *main* list. The tails fall
    /// from there on, unless `retain` has removed some: then fits are poorer, but never wrong.
    pub(super) chains: Vec<Chain<T>>,
    /// The comparisons that are left for trying the main list first.
    step_credit: i32,
    /// The same for searching in groups.
    group_credit: i32,
}

impl<T> Lists<T> {
    pub(super) const fn new() -> Self {
        Self {
            chains: Vec::new(),
            step_credit: FAR_COST,
            group_credit: GROUP_WAGE,
        }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.chains.len()
    }

    /// Forgets how well the short cuts have worked.
    pub(super) fn reset_credits(&mut self) {
        (self.step_credit, self.group_credit) = (FAR_COST, GROUP_WAGE);
    }

    /// Whether the main list is taking most items.
    pub(super) fn is_calm(&self) -> bool {
        self.step_credit > MAX_CREDIT / 2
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
        order: &impl Order<T>,
        pool: &mut Pool<T>,
    ) {
        let mut credit = self.step_credit;
        let Some(main) = self.chains.first_mut().filter(|_| credit > 0) else {
            // A new trial costs a small share of a comparison for each item.
            return self.step_credit += 1 + block.len() as i32 / 32;
        };
        while credit > 0
            && let Some(mut tail) = main.open.last()
        {
            let is_late = |item| order.less(item, core::mem::replace(&mut tail, item));
            let run = block.iter().position(is_late).unwrap_or(block.len());
            credit = MAX_CREDIT.min(credit + (STEP_WAGE - 1) * run as i32);
            main.append(block, run, pool);
            let Some(item) = block.first() else { break };
            let len = main.open.len();
            let floor = len.saturating_sub(NEAR + 1);
            if order.less(item, &main.open[floor]) {
                credit += STEP_WAGE - FAR_COST;
                block.move_first(1, late);
                continue;
            }
            if main.open.room_after() == 0 {
                main.make_room(NEAR + 1, pool);
            }
            let between = main.open.iter().rev().take(len - floor - 1).skip(1);
            let steps = 1 + between.take_while(|other| order.less(item, other)).count();
            credit += STEP_WAGE - 2 - steps as i32;
            if let Some(item) = block.pop_front() {
                main.open
                    .insert_shifting_back(main.open.len() - steps, item);
            }
        }
        self.step_credit = credit;
    }

    /// The paper's *insert*, for each item of `block`, in a heap of `len`. Returns how many of them fit no
    /// list and could start none: those go to `strays`.
    #[inline(never)]
    pub(super) fn insert_all(
        &mut self,
        block: &mut Strip<T>,
        len: usize,
        strays: &mut Chain<T>,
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
            false => RANKED_LISTS,
        };
        let mut tails = [last; MAX_LISTS];
        for (tail, list) in tails.iter_mut().zip(&self.chains) {
            *tail = &list.open[list.open.len() - 1];
        }
        let (mut choices, mut count) = ([0; MAX_BLOCK], self.count());

        for (items, choices) in block.chunks(GROUP).zip(choices.chunks_mut(GROUP)) {
            // A group searches the tails as they were before it. Tails only rise, so the best fit is
            // that list or a later one. That takes a comparison more, which the bound leaves only to fewer lists.
            if self.group_credit > 0 && (1..=MAX_LISTS / 2).contains(&count) {
                count_above_each(items, count - 1, choices, |item, at| {
                    order.less(item, tails[at % MAX_LISTS])
                });
                let mut credit = self.group_credit + GROUP_WAGE * items.len() as i32 / GROUP as i32;
                for (item, choice) in items.iter().zip(choices) {
                    let mut list = usize::from(*choice);
                    while list < count && order.less(item, tails[list % MAX_LISTS]) {
                        (list, credit) = (list + 1, credit - 1);
                    }
                    *choice = join(&mut tails, &mut count, limit, list, item);
                }
                self.group_credit = credit.min(MAX_CREDIT);
            } else {
                self.group_credit = MAX_CREDIT.min(self.group_credit + 1);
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
                .unwrap_or(strays)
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
    match count_above(searched, |at| order.less(item, tails[at % MAX_LISTS])) {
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

/// Whether a sample of `items` fits one list for each `LIST_LEN` of them all. Of m random items there
/// would be about 2√m lists, which sets the sample's length.
#[inline(never)]
pub(super) fn are_interleaved<T>(items: &[T], order: &impl Order<T>) -> bool {
    let limit = MAX_LISTS.min(items.len() / LIST_LEN + 1);
    let (mut tails, mut count) = ([&items[0]; MAX_LISTS], 0);
    let sample = (limit + 3).pow(2) * 3 / 8;
    items[items.len().saturating_sub(sample)..]
        .iter()
        .all(|item| {
            let list = best_fit(&tails, count, item, order);
            join(&mut tails, &mut count, limit, list, item) != MISSED
        })
}
