//! `--race`: the heaps timed on the file's values.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use listheap_core::{ArrayListHeap, Heap, KeyOrder, ListHeap, Order, RunsListHeap};
use serde::Serialize;

use super::Value;
use crate::{memory, progress};

pub(super) const BINARY: &str = "std BinaryHeap";
pub(super) const ARRAY: &str = "ArrayListHeap";
pub(super) const LIST: &str = "ListHeap";

/// Short inputs get more rounds, up to about this many items in all, to steady the median.
const ITEMS_TO_TIME: usize = 2_000_000;
const MIN_ROUNDS: usize = 3;
const MAX_ROUNDS: usize = 101;

/// One heap's result.
#[derive(Serialize)]
pub(super) struct Lap {
    /// As `--heap` names it in the other commands.
    pub(super) heap: &'static str,
    #[serde(skip)]
    pub(super) name: &'static str,
    pub(super) ns_per_item: f64,
    /// The time of std's heap, divided by this one's.
    pub(super) speedup: f64,
}

/// Programs queue a key with a payload, which costs more to move than a bare number does.
#[derive(Clone, Copy)]
struct Event<K> {
    key: K,
    payload: [u64; 2],
}

// For std's heap, which takes no key function.
impl<K: Ord> Ord for Event<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.cmp(&other.key)
    }
}

impl<K: Ord> PartialOrd for Event<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Ord> PartialEq for Event<K> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl<K: Ord> Eq for Event<K> {}

/// Sorts `items` through each heap in turn, for several rounds, and checks every answer.
pub(super) fn run<T: Value>(items: &[T]) -> Result<Vec<Lap>> {
    let event = |(index, item): (usize, &T)| Event {
        key: item.key(),
        payload: [index as u64; 2],
    };
    race(&memory::collect(items.iter().enumerate().map(event))?)
}

fn race<K: Ord + Copy>(items: &[Event<K>]) -> Result<Vec<Lap>> {
    type Sort<T> = fn(&[T], &mut Vec<T>);
    fn order<K: Ord + Copy>() -> impl Order<Event<K>> {
        KeyOrder::new(|event: &Event<K>| event.key).fixed()
    }
    let heaps: [(&str, &str, Sort<Event<K>>); 4] = [
        ("binary", BINARY, |items, out| {
            let mut heap = BinaryHeap::new();
            for &item in items {
                heap.push(Reverse(item));
            }
            out.extend(std::iter::from_fn(|| Some(heap.pop()?.0)));
        }),
        ("array", ARRAY, |items, out| {
            sort(ArrayListHeap::with_order(order()), items, out)
        }),
        ("enc", LIST, |items, out| {
            sort(ListHeap::with_order(order()), items, out)
        }),
        ("runs", "RunsListHeap", |items, out| {
            sort(RunsListHeap::with_order(order()), items, out)
        }),
    ];
    let rounds = (ITEMS_TO_TIME / items.len()).clamp(MIN_ROUNDS, MAX_ROUNDS);
    let bar = progress::steps("racing", rounds * heaps.len());
    bar.tick();
    // Filled, so that the first heap does not pay for its pages.
    let mut popped = memory::collect(items.iter().copied())?;
    // A heap doubles its storage as it grows, and links or copies take as much again.
    let capacity = items.len().next_power_of_two();
    memory::check_room(capacity.saturating_mul(3 * size_of::<Event<K>>()))?;
    let mut times = heaps.map(|_| Vec::new());
    for _ in 0..rounds {
        for ((_, name, sort), times) in heaps.iter().zip(&mut times) {
            popped.clear();
            let start = Instant::now();
            sort(items, &mut popped);
            times.push(start.elapsed().max(Duration::from_nanos(1)));
            ensure!(
                is_sorted_copy(&popped, items),
                "{name} gave the values in the wrong order; this is a bug in listheap"
            );
            bar.inc(1);
        }
    }
    let medians = times.map(|mut times| times.select_nth_unstable(rounds / 2).1.as_secs_f64());
    let lap = |((heap, name, _), median): (_, f64)| Lap {
        heap,
        name,
        ns_per_item: median * 1e9 / items.len() as f64,
        speedup: medians[0] / median,
    };
    Ok(heaps.into_iter().zip(medians).map(lap).collect())
}

fn sort<T: Copy>(mut heap: impl Heap<Item = T>, items: &[T], out: &mut Vec<T>) {
    items.iter().for_each(|&item| heap.push(item));
    out.extend(std::iter::from_fn(|| heap.pop()));
}

/// Whether `popped` is `items` in order. Each payload is its event's index.
fn is_sorted_copy<K: Ord + Copy>(popped: &[Event<K>], items: &[Event<K>]) -> bool {
    let mut is_seen = vec![false; items.len()];
    let is_new = |event: &Event<K>| {
        let index = event.payload[0] as usize;
        items[index].key == event.key && !std::mem::replace(&mut is_seen[index], true)
    };
    popped.len() == items.len()
        && popped.is_sorted_by_key(|event| event.key)
        && popped.iter().all(is_new)
}
