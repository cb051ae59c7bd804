//! A binary heap in a strip, least item first: the cheapest home for items that may never be popped.
//!
//! If a comparison panics in a push or a pop, the heap is as it was.

use core::hint::select_unpredictable;

use super::incoming::Incoming;
use crate::Order;
use crate::raw::{Strip, is_cheap, replace_top, sift_down, swap_if};

/// Needs room after the items.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn push<T, I: Incoming<T>>(heap: &mut Strip<T>, item: I, order: &impl Order<T>) {
    // Five items in six climb at most two levels, which cheap ones can do without a branch.
    let leaf = heap.len();
    if const { is_cheap::<T>() } && leaf >= 7 {
        let [parent, second, third] = [1, 2, 3].map(|levels| ((leaf + 1) >> levels) - 1);
        let passes = |above: usize| order.less(item.get(), &heap[above]);
        if !passes(third) {
            let (passes_parent, passes_second) = (passes(parent), passes(second));
            let (upper, lower) = heap.split_at_mut(parent);
            let mut item = item.into_item();
            swap_if(passes_parent, &mut item, &mut lower[0]);
            swap_if(passes_second, &mut lower[0], &mut upper[second]);
            return heap.push_back(item);
        }
    }
    heap.push_climbing::<I, true>(
        0,
        0,
        item,
        |item, parent| order.less(item.get(), parent),
        I::into_item,
    );
}

/// Never compares the item that it returns.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn pop<T>(heap: &mut Strip<T>, order: &impl Order<T>) -> Option<T> {
    let mut last = TakenLast {
        item: heap.pop_back(),
        strip: heap,
    };
    if let Some(item) = last.item.as_mut().filter(|_| !last.strip.is_empty()) {
        replace_top(last.strip, item, |a, b| order.less(a, b));
    }
    last.item.take()
}

/// An item from the back of a strip, which returns there unless it is taken.
pub(super) struct TakenLast<'a, T> {
    pub(super) item: Option<T>,
    pub(super) strip: &'a mut Strip<T>,
}

impl<T> Drop for TakenLast<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(item) = self.item.take() {
            self.strip.push_back(item);
        }
    }
}

/// Makes `items` a heap, in O(n) time. Those before `from` are in their places already.
#[inline(never)]
pub(super) fn heapify<T>(items: &mut [T], from: usize, order: &impl Order<T>) {
    let less = |a: &T, b: &T| order.less(a, b);
    // Half of the parents have only leaves below them, and need no loop and no branch.
    let lowest = (items.len() / 4).max(from);
    for parent in lowest..items.len() / 2 {
        let (left, right) = (2 * parent + 1, (2 * parent + 2).min(items.len() - 1));
        let child = select_unpredictable(less(&items[right], &items[left]), right, left);
        items.swap(
            parent,
            select_unpredictable(less(&items[child], &items[parent]), child, parent),
        );
    }
    for parent in (from..lowest).rev() {
        sift_down(items, parent, less);
    }
}

/// Moves the item at `at`, if there is one, up or down to where it belongs.
pub(super) fn repair<T>(heap: &mut [T], mut at: usize, order: &impl Order<T>) {
    if at < heap.len() {
        while at > 0 && order.less(&heap[at], &heap[(at - 1) / 2]) {
            heap.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
        sift_down(heap, at, |a, b| order.less(a, b));
    }
}
