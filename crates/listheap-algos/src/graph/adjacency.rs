//! Arcs in one array, by the slot that they leave.

use std::iter;
use std::ops::Range;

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
    /// `None` if these arcs are not for waves.
    pub(super) survey: Option<Survey<K>>,
}

fn offset<N>(arcs: usize) -> Result<u32, SearchError<N>> {
    u32::try_from(arcs).map_err(|_| SearchError::TooManyArcs { limit: MAX_ARCS })
}

impl<K> Adjacency<K> {
    pub(super) fn arc_count(&self) -> usize {
        self.arcs.len() - USUAL_ARCS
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
        offsets.push(0);
        for slot in 0..slots as u32 {
            list(slot, &mut arcs)?;
            offsets.push(offset(arcs.len())?);
        }
        arcs.extend([(0, K::ZERO); USUAL_ARCS]);
        arcs.shrink_to_fit();
        Ok(Self {
            offsets,
            arcs,
            survey: None,
        })
    }

    /// A counting sort of `count` arcs, each with the slot that it leaves. `tails` are just those
    /// slots. A slot's arcs end up last first.
    pub(super) fn from_arcs<N>(
        (slots, count): (usize, usize),
        tails: impl Iterator<Item = u32>,
        all: impl Iterator<Item = (u32, (u32, K))>,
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
        all.for_each(|(from, arc)| {
            let offset = &mut offsets[from as usize];
            *offset -= 1;
            arcs[*offset as usize] = arc;
        });
        Ok(Self {
            offsets,
            arcs,
            survey: None,
        })
    }

    pub(super) fn reversed(&self) -> Self {
        let (slots, count) = (self.offsets.len() - 1, self.arc_count());
        let heads = self.arcs[..count].iter().map(|arc| arc.0);
        let all = (0..slots as u32).flat_map(|from| iter::repeat(from).zip(self.of(from)));
        let flipped = all.map(|(from, &(to, cost))| (to, (from, cost)));
        Self::from_arcs::<()>((slots, count), heads, flipped).expect("as many arcs fitted before")
    }

    /// Readies the arcs for waves, if their costs allow.
    pub(super) fn surveyed(mut self) -> Self {
        if self.offsets.len() > MIN_NODES_FOR_WAVES {
            self.survey = Survey::of(self.offsets.len() - 1, &self.arcs[..self.arc_count()]);
        }
        self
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
