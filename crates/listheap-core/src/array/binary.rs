//! A binary heap in a strip, least item first: the cheapest home for items that may never be popped.
//!
//! A push or a pop makes all its comparisons before it moves anything.

use core::mem;

use super::incoming::Incoming;
use crate::Order;
use crate::raw::{Strip, swap_if};

/// Needs room after the items.
#[inline(always)]
pub(super) fn push<T>(heap: &mut Strip<T>, item: impl Incoming<T>, order: &impl Order<T>) {
    // Nodes are numbered from 1, so that a node's ancestors are its number's leading bits.
    let leaf = heap.len() + 1;
    let mut climbs = 0;
    while let Some(parent) = heap.get((leaf >> (climbs + 1)).wrapping_sub(1))
        && order.less(item.get(), parent)
    {
        climbs += 1;
    }
    let mut carried = item.take();
    while climbs > 0 {
        carried = mem::replace(&mut heap[(leaf >> climbs) - 1], carried);
        climbs -= 1;
    }
    heap.push_back(carried);
}

/// Never compares the item that it returns.
#[inline(always)]
pub(super) fn pop<T>(heap: &mut Strip<T>, order: &impl Order<T>) -> Option<T> {
    let (last, rest) = heap.split_last()?;
    if rest.is_empty() {
        return heap.pop_back();
    }
    let place = place_from_top(rest, last, order);
    let last = heap.pop_back()?;
    Some(shift_path(heap, place, last))
}

/// Returns where `item` belongs once the top has left. It nearly always belongs near the leaves.
#[inline(always)]
pub(super) fn place_from_top<T>(heap: &[T], item: &T, order: &impl Order<T>) -> usize {
    let mut at = 0;
    while let Some([left, right]) = heap.get(2 * at + 1..2 * at + 3) {
        at = 2 * at + 1 + usize::from(order.less(right, left));
    }
    if 2 * at + 2 == heap.len() {
        at = 2 * at + 1;
    }
    while at > 0 && order.less(item, &heap[at]) {
        at = (at - 1) / 2;
    }
    at
}

/// Puts `item` at `place`, moves each item on the way to it one level up, and returns the old top.
#[inline(always)]
pub(super) fn shift_path<T>(heap: &mut [T], mut place: usize, mut item: T) -> T {
    loop {
        item = mem::replace(&mut heap[place], item);
        if place == 0 {
            return item;
        }
        place = (place - 1) / 2;
    }
}

/// Moves the item at `at` down to where it belongs.
#[inline]
pub(super) fn sift_down<T>(heap: &mut [T], mut at: usize, less: impl Fn(&T, &T) -> bool) {
    while let Some(child) = lesser_child(heap, at, &less)
        && less(&heap[child], &heap[at])
    {
        heap.swap(at, child);
        at = child;
    }
}

#[inline(always)]
fn lesser_child<T>(heap: &[T], at: usize, less: impl Fn(&T, &T) -> bool) -> Option<usize> {
    let left = 2 * at + 1;
    match heap.get(left..left + 2) {
        Some([a, b]) => Some(left + usize::from(less(b, a))),
        _ => (left < heap.len()).then_some(left),
    }
}

/// Makes `items` a heap, in O(n) time. Those before `from` are in their places already.
///
/// Each item is followed down to a leaf, moved or not. Nearly all get that far anyway, and the branch
/// that would stop the others is unpredictable.
#[inline(never)]
pub(super) fn heapify<T>(items: &mut [T], from: usize, order: &impl Order<T>) {
    for mut at in (from..items.len() / 2).rev() {
        if const { size_of::<T>() > 64 } {
            sift_down(items, at, |a, b| order.less(a, b));
            continue;
        }
        while let Some(child) = lesser_child(items, at, |a, b| order.less(a, b)) {
            let (upper, lower) = items.split_at_mut(child);
            let (upper, lower) = (&mut upper[at], &mut lower[0]);
            swap_if(order.less(lower, upper), upper, lower);
            at = child;
        }
    }
}

/// The sort that no input or order can make slow.
#[cold]
pub(super) fn heapsort<T>(items: &mut [T], less: impl Fn(&T, &T) -> bool) {
    let len = items.len();
    // The first steps build a heap with the greatest on top, and the others pop it.
    for step in (0..len + len / 2).rev() {
        if step < len {
            items.swap(0, step);
        }
        sift_down(
            &mut items[..step.min(len)],
            step.saturating_sub(len),
            |a, b| less(b, a),
        );
    }
}
