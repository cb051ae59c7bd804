//! A graph's arcs in one array, grouped by their tails: the compressed sparse row layout. Nodes are
//! given by their indices.

use std::ops::Range;

use hashbrown::HashMap;
use listheap_core::__private::prefetch;

use super::cost_summary::CostSummary;
use crate::{Cost, SearchError};

const MAX_ARCS: usize = u32::MAX as usize;

/// A heap finishes a smaller graph in the time that Δ-stepping takes to set up.
pub(super) const MIN_NODES_FOR_DELTA_STEPPING: usize = 32;

/// Few nodes of a road network or a grid have more arcs than this. Reading this many, however many a
/// node has, spares a branch that a processor cannot predict.
pub(super) const USUAL_ARCS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Adjacency<K> {
    /// Where each node's arcs start, and then where the last one's end.
    offsets: Vec<u32>,
    /// Each arc's head and cost. `USUAL_ARCS` more at the end are padding.
    pub(super) arcs: Vec<(u32, K)>,
    /// The far end of each closed arc, by its position. In `arcs` it is a loop of no cost, which no
    /// search has to tell from an open arc.
    closed: HashMap<u32, u32>,
    /// `None` if Δ-stepping cannot be used on these arcs.
    pub(super) summary: Option<CostSummary<K>>,
    changes_since_summary: usize,
}

/// `arcs` as an offset, unless there are too many.
pub(super) fn offset<N>(arcs: usize) -> Result<u32, SearchError<N>> {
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
    /// Takes the arcs, grouped by their tails, and where each node's start and the last node's end. An arc
    /// of infinite cost is closed.
    pub(crate) fn from_groups(offsets: Vec<u32>, mut arcs: Vec<(u32, K)>) -> Self {
        let mut closed = HashMap::new();
        for (at, arc) in (0..)
            .zip(&mut arcs)
            .filter(|(_, arc)| arc.1.is_impassable())
        {
            let node = offsets.partition_point(|&start| start <= at) - 1;
            closed.insert(at, arc.0);
            *arc = (node as u32, K::ZERO);
        }
        arcs.extend([(0, K::ZERO); USUAL_ARCS]);
        arcs.shrink_to_fit();
        Self {
            offsets,
            arcs,
            closed,
            summary: None,
            changes_since_summary: 0,
        }
    }

    /// Sorts `count` arcs by counting. `all` gives each one's tail, head and cost, or no cost if it is
    /// closed, and `tails` gives the tails alone. A node's arcs end up in reverse order.
    pub(crate) fn from_arcs<N>(
        nodes: usize,
        count: usize,
        tails: impl Iterator<Item = u32>,
        all: impl Iterator<Item = (u32, u32, Option<K>)>,
    ) -> Result<Self, SearchError<N>> {
        offset(count)?;
        let mut offsets = vec![0; nodes + 1];
        tails.for_each(|from| offsets[from as usize] += 1);
        // Each offset starts at the end of its node's arcs, and moves down as they are filled in.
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
            summary: None,
            changes_since_summary: 0,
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
        let (nodes, count) = (self.offsets.len() - 1, self.arc_count());
        let flipped = (0..nodes as u32).flat_map(|from| {
            let arcs = self.span(from).map(move |at| self.arc(from, at));
            arcs.map(move |(to, cost)| (to, from, cost))
        });
        let tails = flipped.clone().map(|arc| arc.0);
        Self {
            summary: self.summary,
            ..Self::from_arcs::<()>(nodes, count, tails, flipped)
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
            self.changes_since_summary += 1;
            if let Some(cost) = cost {
                self.arcs[at] = (to, cost);
                self.closed.remove(&(at as u32));
                self.summary = self.summary.and_then(|summary| summary.with_cost(cost));
            } else {
                self.arcs[at] = (from, K::ZERO);
                self.closed.insert(at as u32, to);
            }
        }
        // A summary still allows for costs that are gone, so it is made afresh once the changes have
        // paid for that.
        if self.changes_since_summary > self.arc_count() {
            self.summarise_costs();
        }
        has_arc
    }

    /// Readies the arcs for Δ-stepping, if their costs allow.
    pub(super) fn summarise_costs(&mut self) {
        self.changes_since_summary = 0;
        if self.offsets.len() > MIN_NODES_FOR_DELTA_STEPPING {
            self.summary = CostSummary::of(self.offsets.len() - 1, &self.arcs[..self.arc_count()]);
        }
    }

    #[inline]
    pub(super) fn span(&self, node: u32) -> Range<usize> {
        let ends = &self.offsets[node as usize..node as usize + 2];
        ends[0] as usize..ends[1] as usize
    }

    #[inline]
    pub(super) fn of(&self, node: u32) -> &[(u32, K)] {
        &self.arcs[self.span(node)]
    }

    #[inline]
    pub(super) fn prefetch_span(&self, node: u32) {
        prefetch(&self.offsets[node as usize]);
    }

    /// `USUAL_ARCS` arcs from `node`'s first on. The last of them may belong to other nodes.
    #[inline]
    pub(super) fn usual_arcs(&self, node: u32) -> &[(u32, K)] {
        let start = self.offsets[node as usize] as usize;
        &self.arcs[start..start + USUAL_ARCS]
    }

    #[inline]
    pub(super) fn prefetch_arcs(&self, node: u32) {
        let Range { start, end } = self.span(node);
        let last = end.max(start + USUAL_ARCS) - 1;
        for at in [start, start.midpoint(last), last] {
            prefetch(&self.arcs[at]);
        }
    }
}
