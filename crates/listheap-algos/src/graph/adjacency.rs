//! Arcs in one array, by the slot that they leave.

use std::ops::Range;

use hashbrown::HashMap;
use listheap_core::__private::prefetch;

use super::waves::Survey;
use crate::{Cost, SearchError};

const MAX_ARCS: usize = u32::MAX as usize;

/// A heap is done with fewer nodes by the time that waves are set up.
pub(super) const MIN_NODES_FOR_WAVES: usize = 32;

/// Few nodes of a road network or a grid have more arcs. Taking this many whatever the node has
/// spares a branch that a processor cannot predict.
pub(super) const USUAL_ARCS: usize = 4;

#[derive(Clone, Debug)]
pub struct Adjacency<K> {
    /// Where each slot's arcs start, and then where the last one's end.
    offsets: Vec<u32>,
    /// The far end's slot, and the cost. `USUAL_ARCS` more at the end belong to no slot.
    pub(super) arcs: Vec<(u32, K)>,
    /// The far end of each closed arc, by its position. In `arcs` it is a loop of no cost, which no
    /// search has to tell from an open arc.
    closed: HashMap<u32, u32>,
    /// `None` if these arcs are not for waves.
    pub(super) survey: Option<Survey<K>>,
    changes_since_survey: usize,
}

fn offset<N>(arcs: usize) -> Result<u32, SearchError<N>> {
    u32::try_from(arcs).map_err(|_| SearchError::TooManyArcs { limit: MAX_ARCS })
}

impl<K> Adjacency<K> {
    pub(super) fn arc_count(&self) -> usize {
        self.arcs.len() - USUAL_ARCS
    }

    pub(super) fn open_arc_count(&self) -> usize {
        self.arc_count() - self.closed.len()
    }
}

impl<K: Cost> Adjacency<K> {
    /// Has `list` push the arcs out of each slot in turn.
    pub(super) fn from_lists<N>(
        slots: usize,
        expected_arcs: usize,
        mut list: impl FnMut(u32, &mut Vec<(u32, K)>) -> Result<(), SearchError<N>>,
    ) -> Result<Self, SearchError<N>> {
        let mut offsets = Vec::with_capacity(slots + 1);
        let mut arcs = Vec::with_capacity(expected_arcs + USUAL_ARCS);
        let mut closed = HashMap::new();
        offsets.push(0);
        for slot in 0..slots as u32 {
            let first = arcs.len();
            list(slot, &mut arcs)?;
            for (at, arc) in (first..).zip(&mut arcs[first..]) {
                if arc.1.is_impassable() {
                    closed.insert(at as u32, arc.0);
                    *arc = (slot, K::ZERO);
                }
            }
            offsets.push(offset(arcs.len())?);
        }
        arcs.extend([(0, K::ZERO); USUAL_ARCS]);
        arcs.shrink_to_fit();
        Ok(Self {
            offsets,
            arcs,
            closed,
            survey: None,
            changes_since_survey: 0,
        })
    }

    /// A counting sort of `count` arcs, each with the slot that it leaves. `tails` are just those
    /// slots. A slot's arcs end up last first.
    pub(super) fn from_arcs<N>(
        (slots, count): (usize, usize),
        tails: impl Iterator<Item = u32>,
        all: impl Iterator<Item = (u32, u32, Option<K>)>,
    ) -> Result<Self, SearchError<N>> {
        offset(count)?;
        let mut offsets = vec![0; slots + 1];
        tails.for_each(|from| offsets[from as usize] += 1);
        // Each offset starts at the end of its slot's arcs, and moves down as they are filled in.
        let mut end = 0;
        for offset in &mut offsets {
            end += *offset;
            *offset = end;
        }
        let mut arcs = vec![(0, K::ZERO); end as usize + USUAL_ARCS];
        let mut closed = HashMap::new();
        all.for_each(|(from, to, cost)| {
            let offset = &mut offsets[from as usize];
            *offset -= 1;
            arcs[*offset as usize] = cost.map_or((from, K::ZERO), |cost| (to, cost));
            if cost.is_none() {
                closed.insert(*offset, to);
            }
        });
        Ok(Self {
            offsets,
            arcs,
            closed,
            survey: None,
            changes_since_survey: 0,
        })
    }

    /// The far end and the cost of the arc at position `at`, which leaves `from`. A closed arc has no cost.
    fn arc(&self, from: u32, at: usize) -> (u32, Option<K>) {
        let (to, cost) = self.arcs[at];
        match (to == from)
            .then(|| self.closed.get(&(at as u32)))
            .flatten()
        {
            Some(&to) => (to, None),
            None => (to, Some(cost)),
        }
    }

    pub(super) fn reversed(&self) -> Self {
        let (slots, count) = (self.offsets.len() - 1, self.arc_count());
        let flipped = (0..slots as u32).flat_map(|from| {
            let arcs = self.span(from).map(move |at| self.arc(from, at));
            arcs.map(move |(to, cost)| (to, from, cost))
        });
        let tails = flipped.clone().map(|arc| arc.0);
        Self {
            survey: self.survey,
            ..Self::from_arcs::<()>((slots, count), tails, flipped)
                .expect("as many arcs fitted before")
        }
    }

    /// Gives every arc from `from` to `to` a valid `cost`, or closes it. Returns whether there is one.
    pub(super) fn set_cost(&mut self, from: u32, to: u32, cost: Option<K>) -> bool {
        let mut has_arc = false;
        for at in self.span(from) {
            if self.arc(from, at).0 != to {
                continue;
            }
            has_arc = true;
            self.changes_since_survey += 1;
            if let Some(cost) = cost {
                self.arcs[at] = (to, cost);
                self.closed.remove(&(at as u32));
                self.survey = self.survey.and_then(|survey| survey.with_cost(cost));
            } else {
                self.arcs[at] = (from, K::ZERO);
                self.closed.insert(at as u32, to);
            }
        }
        // A survey does not forget the costs that are gone. The changes pay for a new one.
        if self.changes_since_survey > self.arc_count() {
            self.take_survey();
        }
        has_arc
    }

    /// Readies the arcs for waves, if their costs allow.
    pub(super) fn take_survey(&mut self) {
        self.changes_since_survey = 0;
        if self.offsets.len() > MIN_NODES_FOR_WAVES {
            self.survey = Survey::of(self.offsets.len() - 1, &self.arcs[..self.arc_count()]);
        }
    }

    #[inline(always)]
    pub(super) fn span(&self, slot: u32) -> Range<usize> {
        let ends = &self.offsets[slot as usize..slot as usize + 2];
        ends[0] as usize..ends[1] as usize
    }

    #[inline(always)]
    pub(super) fn of(&self, slot: u32) -> &[(u32, K)] {
        &self.arcs[self.span(slot)]
    }

    #[inline(always)]
    pub(super) fn prefetch_span(&self, slot: u32) {
        prefetch(&self.offsets[slot as usize]);
    }

    /// The arcs from `slot`'s first on, which need not all be its own.
    #[inline(always)]
    pub(super) fn usual_arcs(&self, slot: u32) -> &[(u32, K)] {
        let start = self.offsets[slot as usize] as usize;
        &self.arcs[start..start + USUAL_ARCS]
    }

    #[inline(always)]
    pub(super) fn prefetch_arcs(&self, slot: u32) {
        let Range { start, end } = self.span(slot);
        let last = end.max(start + USUAL_ARCS) - 1;
        for at in [start, start.midpoint(last), last] {
            prefetch(&self.arcs[at]);
        }
    }
}
