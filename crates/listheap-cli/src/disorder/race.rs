//! `--race`: the heaps timed on the file's values.

use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use listheap_core::{ArrayListHeap, EncListHeap, Heap, RunsListHeap};
use serde::Serialize;

use crate::progress;

/// Short inputs get more rounds, up to about this many items in all, to steady the median.
const ITEMS_TO_TIME: usize = 2_000_000;
const MIN_ROUNDS: usize = 3;
const MAX_ROUNDS: usize = 101;

/// One heap's result.
#[derive(Serialize)]
pub(super) struct Lap {
    /// As `--heap` names it in the other commands.
    heap: &'static str,
    #[serde(skip)]
    pub(super) name: &'static str,
    pub(super) ns_per_item: f64,
    /// The time of std's heap, divided by this one's.
    pub(super) speedup: f64,
}

/// Sorts `items` through each heap in turn, for several rounds, and checks every answer.
pub(super) fn run<T: Ord + Copy>(items: &[T]) -> Result<Vec<Lap>> {
    type Sort<T> = fn(&[T], &mut Vec<T>);
    let heaps: [(&str, &str, Sort<T>); 4] = [
        ("binary", "std BinaryHeap", |items, out| {
            sort(BinaryHeap::new(), items, out)
        }),
        ("array", "ArrayListHeap", |items, out| {
            sort(ArrayListHeap::new(), items, out)
        }),
        ("enc", "EncListHeap", |items, out| {
            sort(EncListHeap::new(), items, out)
        }),
        ("runs", "RunsListHeap", |items, out| {
            sort(RunsListHeap::new(), items, out)
        }),
    ];
    let rounds = (ITEMS_TO_TIME / items.len()).clamp(MIN_ROUNDS, MAX_ROUNDS);
    let bar = progress::steps("racing", rounds * heaps.len());
    bar.tick();
    let mut sorted = items.to_vec();
    sorted.sort_unstable();
    // Filled, so that the first heap does not pay for its pages.
    let mut popped = sorted.clone();
    let mut times = heaps.map(|_| Vec::new());
    for _ in 0..rounds {
        for ((_, name, sort), times) in heaps.iter().zip(&mut times) {
            popped.clear();
            let start = Instant::now();
            sort(items, &mut popped);
            times.push(start.elapsed().max(Duration::from_nanos(1)));
            ensure!(
                popped == sorted,
                "{name} gave the values in the wrong order; this is a bug in listheap"
            );
            bar.inc(1);
        }
    }
    let medians = times.map(|mut times| times.select_nth_unstable(rounds / 2).1.as_secs_f64());
    let laps = heaps
        .into_iter()
        .zip(medians)
        .map(|((heap, name, _), median)| Lap {
            heap,
            name,
            ns_per_item: median * 1e9 / items.len() as f64,
            speedup: medians[0] / median,
        });
    Ok(laps.collect())
}

fn sort<T: Copy>(mut heap: impl Heap<Item = T>, items: &[T], out: &mut Vec<T>) {
    items.iter().for_each(|&item| heap.push(item));
    out.extend(std::iter::from_fn(|| heap.pop()));
}
