//! One phase of Δ-stepping.
//!
//! The inner loops do not branch on a distance, because a processor cannot predict such a branch. They
//! write every candidate to a [`Buffer`], and count only those that are wanted.

use std::hint::select_unpredictable as select;
use std::iter;
use std::ops::Range;

use listheap_core::__private::prefetch;

use super::buffer::Buffer;
use crate::Cost;
use crate::graph::adjacency::{Adjacency, USUAL_ARCS};
use crate::graph::cost_summary::arithmetic;
use crate::search::labels::Label;

/// A phase expands its nodes in slices of this many, so that their cache misses overlap.
pub(super) const SLICE: usize = 32;

/// Of a node with more arcs than this, few improve a label. It then pays to drop the others at once,
/// though their labels have not been prefetched.
const MAX_UNFILTERED: usize = 16;

/// With fewer nodes a graph stays in the cache, and prefetching only costs.
const MIN_NODES_TO_PREFETCH: usize = 1 << 16;

/// A node's arcs are prefetched this many nodes ahead, and their offset twice as far. Prefetches are
/// spread among the work, since a burst of them stalls on a graph far larger than the cache.
const NODES_AHEAD: usize = 12;

/// The label of an arc's head is prefetched this many arcs ahead.
const ARCS_AHEAD: usize = 32;

/// Examining this many waiting nodes counts as one wasted step.
pub(super) const EXAMINED_PER_STEP: usize = 8;

/// The steps that may be wasted while the first phases find a good Δ.
pub(super) const FREE_STEPS: usize = 1024;

/// The work of one run of phases. A *step* is a node that is expanded or an arc that is read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    /// A node counts each time.
    pub(super) expanded: usize,
    pub(super) reopened: usize,
    pub(super) steps: usize,
    /// The steps that were spent on nodes before they were reopened.
    pub(super) wasted_steps: usize,
    /// The waiting nodes that were compared with a bound at the start of a phase.
    pub(super) examined: usize,
}

impl Effort {
    pub(super) fn is_over_budget(&self) -> bool {
        self.wasted_steps + self.examined / EXAMINED_PER_STEP
            > self.steps - self.wasted_steps + FREE_STEPS
    }
}

/// The memory that phases work in. A searcher keeps it between searches.
#[derive(Clone)]
pub(crate) struct Phases<K> {
    /// The nodes of the current phase, with repeats, in the order in which they are expanded.
    pub(super) current: Buffer<u32>,
    /// The nodes beyond the bound, each with a distance that it has or once had.
    pub(super) waiting: Buffer<(u32, K)>,
    /// The arcs of the slice that is being expanded.
    arcs: Buffer<(u32, K)>,
    /// For each of those, its tail and the tail's distance.
    tails: Buffer<(u32, K)>,
    pub(super) effort: Effort,
}

impl<K: Cost> Phases<K> {
    pub(crate) fn new() -> Self {
        Self {
            current: Buffer::EMPTY,
            waiting: Buffer::EMPTY,
            arcs: Buffer::EMPTY,
            tails: Buffer::EMPTY,
            effort: Effort::default(),
        }
    }

    pub(super) fn clear(&mut self) {
        (self.current.len, self.waiting.len, self.effort) = (0, 0, Effort::default());
    }

    pub(super) fn least_waiting(&self) -> Option<K> {
        let distances = self.waiting.items().iter().map(|entry| entry.1);
        distances.reduce(|least, next| if next < least { next } else { least })
    }

    /// Settles every node up to `bound`. Returns false if it broke off, because too much work was
    /// wasted or the effort passed `max_steps`.
    pub(super) fn run(
        &mut self,
        graph: &Adjacency<K>,
        labels: &mut [Label<K>],
        bound: K,
        max_steps: usize,
    ) -> bool {
        match labels.len() >= MIN_NODES_TO_PREFETCH {
            true => self.run_with::<true>(graph, labels, bound, max_steps),
            false => self.run_with::<false>(graph, labels, bound, max_steps),
        }
    }

    #[inline(never)]
    fn run_with<const PREFETCHES: bool>(
        &mut self,
        graph: &Adjacency<K>,
        labels: &mut [Label<K>],
        bound: K,
        max_steps: usize,
    ) -> bool {
        self.effort.examined += self.waiting.len;
        self.admit(0, bound);
        let mut done = 0;
        while !self.effort.is_over_budget() && self.effort.steps <= max_steps {
            if done == self.current.len {
                return true;
            }
            let slice = done..self.current.len.min(done + SLICE);
            done = slice.end;
            self.list_arcs::<PREFETCHES>(graph, labels, slice);
            let older = self.waiting.len;
            self.relax::<PREFETCHES>(graph, labels);
            self.admit(older, bound);
        }
        false
    }

    /// Settles a `slice` of the phase, and lists the arcs of those that were not settled already.
    #[inline]
    fn list_arcs<const PREFETCHES: bool>(
        &mut self,
        graph: &Adjacency<K>,
        labels: &mut [Label<K>],
        slice: Range<usize>,
    ) {
        let filler = (0, K::ZERO);
        let usual = (slice.len() + 1) * USUAL_ARCS;
        (self.arcs.len, self.tails.len) = (0, 0);
        let (mut arcs, mut tails) = (
            self.arcs.spare(usual, filler),
            self.tails.spare(usual, filler),
        );
        let (mut listed, mut read, mut expanded) = (0, 0, 0);
        let ahead = |by| {
            self.current
                .items()
                .get(slice.start + by..)
                .unwrap_or_default()
                .iter()
        };
        let (mut soon, mut later) = (ahead(NODES_AHEAD), ahead(2 * NODES_AHEAD));
        for &from in &self.current.room[slice] {
            if PREFETCHES && let Some(&index) = later.next() {
                graph.prefetch_span(index);
                prefetch(&labels[index as usize]);
            }
            if PREFETCHES && let Some(&index) = soon.next() {
                graph.prefetch_arcs(index);
            }
            let (label, span) = (&mut labels[from as usize], graph.span(from));
            let (is_new, tail) = (!label.is_settled(), (from, label.distance));
            label.settle();
            let degree = select(is_new, span.end - span.start, 0);
            if degree <= USUAL_ARCS {
                let first = &graph.arcs[span.start..span.start + USUAL_ARCS];
                arcs[listed..listed + USUAL_ARCS].copy_from_slice(first);
                tails[listed..listed + USUAL_ARCS].fill(tail);
                listed += degree;
            } else {
                let room = listed + degree + usual;
                (arcs, tails) = (
                    self.arcs.spare(room, filler),
                    self.tails.spare(room, filler),
                );
                let count = list_many(&graph.arcs[span], tail.1, labels, &mut arcs[listed..]);
                tails[listed..listed + count].fill(tail);
                listed += count;
            }
            read += degree;
            expanded += usize::from(is_new);
        }
        (self.arcs.len, self.tails.len) = (listed, listed);
        self.effort.expanded += expanded;
        self.effort.steps += expanded + read;
    }

    /// Follows the listed arcs, and adds each node that they bring nearer to the waiting ones.
    #[inline]
    fn relax<const PREFETCHES: bool>(&mut self, graph: &Adjacency<K>, labels: &mut [Label<K>]) {
        let improved = self.waiting.spare(self.arcs.len, (0, K::ZERO));
        let mut count = 0;
        let mut ahead = self.arcs.items().iter();
        if PREFETCHES {
            (ahead.by_ref().take(ARCS_AHEAD)).for_each(|&(to, _)| prefetch(&labels[to as usize]));
        }
        for (&(to, cost), &(from, before)) in iter::zip(self.arcs.items(), self.tails.items()) {
            if PREFETCHES && let Some(&(later, _)) = ahead.next() {
                prefetch(&labels[later as usize]);
            }
            let distance = (arithmetic::<K>().add)(before, cost);
            let label = &mut labels[to as usize];
            let (is_shorter, reopens) = label.lower(distance, from);
            improved[count] = (to, distance);
            count += usize::from(is_shorter);
            if reopens {
                self.effort.reopened += 1;
                self.effort.wasted_steps += 1 + graph.span(to).len();
            }
        }
        self.waiting.len += count;
    }

    /// Moves the waiting nodes that are within `bound` into the phase. It looks only from `start` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admit(&mut self, start: usize, bound: K) {
        let waiting = &mut self.waiting.room[start..self.waiting.len];
        let current = self.current.spare(waiting.len(), 0);
        let mut taken = 0;
        for at in 0..waiting.len() {
            let entry = waiting[at];
            (current[taken], waiting[at - taken]) = (entry.0, entry);
            taken += usize::from(entry.1 <= bound);
        }
        self.current.len += taken;
        self.waiting.len -= taken;
    }
}

/// Copies to `list` those of `arcs` that may bring a node nearer from `distance`, and returns how many.
#[inline]
fn list_many<K: Cost>(
    arcs: &[(u32, K)],
    distance: K,
    labels: &[Label<K>],
    list: &mut [(u32, K)],
) -> usize {
    if arcs.len() <= MAX_UNFILTERED {
        list[..arcs.len()].copy_from_slice(arcs);
        return arcs.len();
    }
    let mut count = 0;
    for &(to, cost) in arcs {
        list[count] = (to, cost);
        count +=
            usize::from((arithmetic::<K>().add)(distance, cost) < labels[to as usize].distance);
    }
    count
}
