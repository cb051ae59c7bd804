//! A search to all nodes that sorts them only as finely as the graph needs: Meyer and Sanders'
//! Δ-stepping, on one thread and with a step that adapts.
//!
//! A *wave* takes all the waiting nodes up to some distance, its *crest*, and scans them first come,
//! first served, without a branch on any distance. A node that a shorter route reaches afterwards
//! is scanned again. When the wave has run out, every distance up to the crest is final, just as if
//! a heap had got that far. Adding a cost keeps the order of two distances, in floats too, so both
//! arrive at the same least sums. A label changes only for a shorter route, so predecessors close
//! no cycle.
//!
//! The heap takes over before a sum could overflow, so errors are its own. It also takes over once
//! the waves have wasted more steps than they have put to use, so they cost O(m) for m arcs reached.

use std::hash::Hash;
use std::hint::select_unpredictable as select;
use std::iter;
use std::ops::Range;

use listheap_core::__private::prefetch;

use super::adjacency::{Adjacency, USUAL_ARCS};
use crate::search::cost::{Private, Scale, Sums};
use crate::search::frontier::Frontier;
use crate::search::paths::Label;
use crate::{Cost, Queue};

/// The nodes that are scanned together, so that their loads wait for memory side by side.
const SLICE: usize = 32;

/// Of more arcs than this, so few bring a node nearer that it pays to read the labels at once, before
/// they can be prefetched.
const MAX_UNFILTERED: usize = 16;

/// With fewer nodes a graph stays in the cache, and prefetching only costs.
const MIN_NODES_TO_PREFETCH: usize = 1 << 16;

/// How many nodes ahead their arcs are prefetched, and twice as far the places of those. Prefetches are
/// spread among the work, since a burst of them stalls on a graph far larger than the cache.
const NODES_LEAD: usize = 12;

/// How many arcs ahead the labels that they lead to are prefetched.
const ARCS_LEAD: usize = 32;

/// Waves narrow when more than one step in this many turns out to be in vain.
const REWORK_SHARE: usize = 8;

/// They widen when one takes fewer steps than there are nodes to sift for the next, and this many,
/// which would fill a slice or two.
const SMALL_WAVE: usize = 2 * SLICE * USUAL_ARCS;

/// The factor by which they do either.
const ADAPTATION: f64 = 1.5;

/// Sifting this many waiting nodes counts as one wasted step.
const SIFTS_PER_STEP: usize = 8;

/// The steps that may be wasted while the first waves find their width.
const GRACE: usize = 1024;

/// On the way to a goal, a wave may multiply the steps taken so far by this. That bounds the work
/// that is done beyond the goal.
const MAX_GROWTH: usize = 4;

/// The costs that are sampled for the first wave's width.
const SAMPLES: usize = 31;

/// What waves need to know of a graph's costs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey<K> {
    /// No sum overflows while the distances that are scanned have this much room above them.
    headroom: K,
    /// About what the lightest arc of a usual node costs. A median, so that heavy arcs do not count.
    first_width: f64,
}

impl<K: Cost> Survey<K> {
    pub(super) fn of(nodes: usize, arcs: &[(u32, K)]) -> Option<Self> {
        let scale = K::wave_scale(Private)?;
        let mut costs = arcs.iter().map(|arc| arc.1);
        let headroom = match scale.sums {
            // A crest says nothing of a second half. But no route takes an arc twice.
            Sums::Paired => costs.try_fold(K::ZERO, K::checked_add)?,
            _ => costs.fold(K::ZERO, |most, cost| if cost > most { cost } else { most }),
        };
        let sampled = arcs.iter().step_by(arcs.len() / SAMPLES + 1);
        let lengths = sampled.map(|arc| (scale.length)(arc.1));
        let mut lengths = Vec::from_iter(lengths.filter(|&length| length > 0.0));
        lengths.sort_by(f64::total_cmp);
        let median = lengths.get(lengths.len() / 2).copied();
        Some(Self {
            headroom,
            first_width: median.unwrap_or((scale.length)(headroom))
                / (arcs.len() / nodes).max(1) as f64,
        })
    }

    /// The survey after one arc has been given `cost`.
    pub(super) fn with_cost(self, cost: K) -> Option<Self> {
        let headroom = match scale::<K>().sums {
            Sums::Paired => self.headroom.checked_add(cost)?,
            _ if cost > self.headroom => cost,
            _ => self.headroom,
        };
        Some(Self { headroom, ..self })
    }

    fn has_room_above(&self, distance: K) -> bool {
        (distance.checked_add(self.headroom)).is_some_and(|sum| sum < scale::<K>().farthest)
    }
}

/// Asked for at each use, so that the compiler sees which functions it holds.
#[inline(always)]
fn scale<K: Cost>() -> Scale<K> {
    K::wave_scale(Private).expect("only costs with a scale are surveyed")
}

/// A stack with room beyond its top, so that an item can be written first and counted only if wanted.
#[derive(Clone)]
struct Pile<T> {
    room: Vec<T>,
    len: usize,
}

impl<T: Copy> Pile<T> {
    const EMPTY: Self = Self {
        room: Vec::new(),
        len: 0,
    };

    #[inline(always)]
    fn items(&self) -> &[T] {
        &self.room[..self.len]
    }

    fn retain(&mut self, keeps: impl Fn(T) -> bool) {
        let mut kept = 0;
        for at in 0..self.len {
            self.room[kept] = self.room[at];
            kept += usize::from(keeps(self.room[kept]));
        }
        self.len = kept;
    }

    /// The next `count` places.
    #[inline(always)]
    fn spare(&mut self, count: usize, filler: T) -> &mut [T] {
        if self.room.len() < self.len + count {
            self.grow(count, filler);
        }
        &mut self.room[self.len..self.len + count]
    }

    #[cold]
    fn grow(&mut self, count: usize, filler: T) {
        // A page at a time, so that no more is written than will be used.
        self.room
            .resize(self.len + count + 4096 / size_of::<T>().max(8), filler);
    }
}

/// What one run of waves has done. A *step* is a node or an arc that is scanned.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    /// With repeats.
    scanned: usize,
    /// The nodes that a shorter route reached after they were scanned.
    reopened: usize,
    steps: usize,
    /// The steps that the reopened nodes took in vain.
    rework: usize,
    sifted: usize,
}

impl Tally {
    fn is_over_budget(&self) -> bool {
        self.rework + self.sifted / SIFTS_PER_STEP > self.steps - self.rework + GRACE
    }
}

/// The memory that waves work in.
#[derive(Clone)]
pub(super) struct Waves<K> {
    /// The slots of this wave, with repeats, in the order in which they are scanned.
    near: Pile<u32>,
    /// The slots beyond the crest, each with a distance that it has or has had.
    far: Pile<(u32, K)>,
    /// The arcs of the slice that is being scanned.
    arcs: Pile<(u32, K)>,
    /// For each of those, the slot that it leaves and that one's distance.
    tails: Pile<(u32, K)>,
    tally: Tally,
}

impl<K: Cost> Waves<K> {
    pub(super) fn new() -> Self {
        Self {
            near: Pile::EMPTY,
            far: Pile::EMPTY,
            arcs: Pile::EMPTY,
            tails: Pile::EMPTY,
            tally: Tally::default(),
        }
    }

    /// Carries a dense search on towards `limit`, and leaves what remains in its queue.
    pub(super) fn run<N: Clone + Eq + Hash>(
        &mut self,
        graph: &Adjacency<K>,
        frontier: &mut Frontier<N, K, impl Queue<K>>,
        limit: Option<K>,
        goal: Option<u32>,
    ) {
        let Some(survey) = &graph.survey else { return };
        let mut limit = limit.unwrap_or(scale::<K>().farthest);
        (self.near.len, self.far.len, self.tally) = (0, 0, Tally::default());
        let mut has_room = true;
        while let Some(slot) = frontier.take_within(Some(limit)) {
            let label = &frontier.paths.labels[slot as usize];
            has_room &= survey.has_room_above(label.distance);
            self.far.spare(1, (0, K::ZERO))[0] = (slot, label.distance);
            self.far.len += usize::from(!label.is_settled());
        }

        let mut width = survey.first_width;
        let mut passed = self.least_far();
        while let Some(from) = passed.filter(|&from| has_room && from <= limit) {
            let crest = (scale::<K>().widen)(from, width);
            let max_steps = match goal {
                Some(_) => MAX_GROWTH * (self.tally.steps + frontier.paths.settled) + GRACE,
                None => usize::MAX,
            };
            let crest = if crest < limit { crest } else { limit };
            if !survey.has_room_above(crest) {
                break;
            }
            let before = self.tally;
            let labels = &mut frontier.paths.labels;
            let is_complete = if labels.len() >= MIN_NODES_TO_PREFETCH {
                self.wave::<true>(graph, labels, crest, max_steps)
            } else {
                self.wave::<false>(graph, labels, crest, max_steps)
            };
            frontier.note_touched(self.near.items());
            if !is_complete {
                break;
            }
            if let Some(goal) = goal.map(|goal| frontier.paths.labels[goal as usize]) {
                if goal.is_settled() {
                    let labels = &frontier.paths.labels;
                    self.near
                        .retain(|slot| labels[slot as usize].distance > goal.distance);
                    break;
                }
                limit = if goal.distance < limit {
                    goal.distance
                } else {
                    limit
                };
            }
            // Across a gap, go straight to the next node.
            passed = match self.near.len > 0 && self.far.len > 0 && crest < limit {
                true => Some(crest),
                false => self.least_far(),
            };
            self.near.len = 0;
            width *= self.adaptation(&before);
        }
        self.hand_back(frontier);
    }

    fn least_far(&self) -> Option<K> {
        let distances = self.far.items().iter().map(|entry| entry.1);
        distances.reduce(|least, next| if next < least { next } else { least })
    }

    /// The factor for the next wave's width, from what the last added to the tally.
    fn adaptation(&self, before: &Tally) -> f64 {
        let steps = self.tally.steps - before.steps;
        if self.tally.rework - before.rework > steps / REWORK_SHARE + USUAL_ARCS {
            ADAPTATION.recip()
        } else if steps < self.far.len + SMALL_WAVE {
            ADAPTATION
        } else {
            1.0
        }
    }

    /// Queues the nodes beyond the last crest, and takes back those that are left in the last wave.
    fn hand_back<N: Clone + Eq + Hash>(&mut self, frontier: &mut Frontier<N, K, impl Queue<K>>) {
        frontier.paths.settled += self.tally.scanned - self.tally.reopened;
        for &slot in self.near.items() {
            let label = &mut frontier.paths.labels[slot as usize];
            frontier.paths.settled -= usize::from(label.is_settled());
            label.unsettle();
        }
        let labels = &frontier.paths.labels;
        self.far
            .retain(|(slot, distance)| labels[slot as usize].distance == distance);
        let far = self.far.items().iter().map(|entry| entry.0);
        for slot in far.chain(self.near.items().iter().copied()) {
            let labels = &mut frontier.paths.labels;
            let label = labels[slot as usize];
            let before = label.predecessor();
            if label.is_reached() && (before == slot || labels[before as usize].is_settled()) {
                frontier.note_touched(&[slot]);
                frontier.queue_again(slot);
            } else {
                // The heap finds this route again, and so settles no node before its predecessor.
                labels[slot as usize] = Label::new();
            }
        }
    }

    /// Settles every node up to `crest`, or returns false if that runs over the budget.
    #[inline(never)]
    fn wave<const PREFETCHES: bool>(
        &mut self,
        graph: &Adjacency<K>,
        labels: &mut [Label<K>],
        crest: K,
        max_steps: usize,
    ) -> bool {
        self.tally.sifted += self.far.len;
        self.sift(0, crest);
        let mut done = 0;
        while !self.tally.is_over_budget() && self.tally.steps <= max_steps {
            if done == self.near.len {
                return true;
            }
            let slice = done..self.near.len.min(done + SLICE);
            done = slice.end;
            self.scan::<PREFETCHES>(graph, labels, slice);
            let sifted = self.far.len;
            self.relax::<PREFETCHES>(graph, labels);
            self.sift(sifted, crest);
        }
        false
    }

    /// Settles a `slice` of the wave, and lists the arcs of those that were not settled already.
    #[inline(always)]
    fn scan<const PREFETCHES: bool>(
        &mut self,
        graph: &Adjacency<K>,
        labels: &mut [Label<K>],
        slice: Range<usize>,
    ) {
        let nothing = (0, K::ZERO);
        let usual = (slice.len() + 1) * USUAL_ARCS;
        (self.arcs.len, self.tails.len) = (0, 0);
        let (mut arcs, mut tails) = (
            self.arcs.spare(usual, nothing),
            self.tails.spare(usual, nothing),
        );
        let (mut listed, mut read, mut scanned) = (0, 0, 0);
        let ahead = |lead| {
            self.near
                .items()
                .get(slice.start + lead..)
                .unwrap_or_default()
                .iter()
        };
        let (mut soon, mut later) = (ahead(NODES_LEAD), ahead(2 * NODES_LEAD));
        for &from in &self.near.room[slice] {
            if PREFETCHES && let Some(&slot) = later.next() {
                graph.prefetch_span(slot);
                prefetch(&labels[slot as usize]);
            }
            if PREFETCHES && let Some(&slot) = soon.next() {
                graph.prefetch_arcs(slot);
            }
            let (label, span) = (&mut labels[from as usize], graph.span(from));
            let (is_due, tail) = (!label.is_settled(), (from, label.distance));
            label.settle();
            let degree = select(is_due, span.end - span.start, 0);
            if degree <= USUAL_ARCS {
                let first = &graph.arcs[span.start..span.start + USUAL_ARCS];
                arcs[listed..listed + USUAL_ARCS].copy_from_slice(first);
                tails[listed..listed + USUAL_ARCS].fill(tail);
                listed += degree;
            } else {
                let room = listed + degree + usual;
                (arcs, tails) = (
                    self.arcs.spare(room, nothing),
                    self.tails.spare(room, nothing),
                );
                let count = list_many(&graph.arcs[span], tail.1, labels, &mut arcs[listed..]);
                tails[listed..listed + count].fill(tail);
                listed += count;
            }
            read += degree;
            scanned += usize::from(is_due);
        }
        (self.arcs.len, self.tails.len) = (listed, listed);
        self.tally.scanned += scanned;
        self.tally.steps += scanned + read;
    }

    /// Follows the listed arcs, and puts each node that they bring nearer on the far pile.
    #[inline(always)]
    fn relax<const PREFETCHES: bool>(&mut self, graph: &Adjacency<K>, labels: &mut [Label<K>]) {
        let improved = self.far.spare(self.arcs.len, (0, K::ZERO));
        let mut count = 0;
        let mut ahead = self.arcs.items().iter();
        if PREFETCHES {
            (ahead.by_ref().take(ARCS_LEAD)).for_each(|&(to, _)| prefetch(&labels[to as usize]));
        }
        for (&(to, cost), &(from, before)) in iter::zip(self.arcs.items(), self.tails.items()) {
            if PREFETCHES && let Some(&(later, _)) = ahead.next() {
                prefetch(&labels[later as usize]);
            }
            let distance = (scale::<K>().add)(before, cost);
            let label = &mut labels[to as usize];
            let (is_shorter, reopens) = label.lower(distance, from);
            improved[count] = (to, distance);
            count += usize::from(is_shorter);
            if reopens {
                self.tally.reopened += 1;
                self.tally.rework += 1 + graph.span(to).len();
            }
        }
        self.far.len += count;
    }

    /// Moves the nodes up to `crest` into the wave, of those on the far pile from `start` on.
    #[inline(always)]
    fn sift(&mut self, start: usize, crest: K) {
        let far = &mut self.far.room[start..self.far.len];
        let near = self.near.spare(far.len(), 0);
        let mut taken = 0;
        for at in 0..far.len() {
            let entry = far[at];
            (near[taken], far[at - taken]) = (entry.0, entry);
            taken += usize::from(entry.1 <= crest);
        }
        self.near.len += taken;
        self.far.len -= taken;
    }
}

/// Copies to `list` those of `arcs` that may bring a node nearer from `distance`, and returns how many.
#[inline(always)]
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
        count += usize::from((scale::<K>().add)(distance, cost) < labels[to as usize].distance);
    }
    count
}

#[cfg(test)]
mod tests;
