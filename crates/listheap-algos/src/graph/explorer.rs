//! Expands a search's nodes in a network: looks ahead, and turns a sparse search dense when it has
//! grown.

use std::sync::Arc;

use super::network::{Error, Network, ReversibleNetwork};
use super::petgraph_quirks::Census;
use crate::Queue;
use crate::search::frontier::{Frontier, Judge};
use crate::search::nodes::{NodeTable, Nodes};

/// A search turns dense once it has met this share of the nodes. Setting up that many slots for
/// each node met costs about what hashing the node did.
const SPARSE_SHARE: usize = 32;

/// A search without a goal seldom ends early, so it turns dense this many times sooner.
const HASTE_WITHOUT_GOAL: usize = 8;

/// A sparse search costs as much to set up as meeting this many nodes does.
const SPARSE_SETUP: usize = 16;

/// The most nodes whose loads wait for memory side by side.
pub(super) const MAX_BATCH: usize = 64;

#[derive(Clone)]
pub(super) struct Explorer<G: Network> {
    pub(super) network: G,
    pub(super) census: Census<G::Node, G::Cost>,
    looks_ahead: bool,
    /// A sparse search turns dense once it has met this many nodes.
    dense_from: usize,
    /// Kept for the other side of a bidirectional search.
    table: Option<Arc<NodeTable<G::Node>>>,
}

impl<G: Network> Explorer<G> {
    /// For searches whose nodes are all numbered.
    pub(super) fn fixed(network: G) -> Self {
        Self {
            looks_ahead: network.wants_look_ahead(),
            network,
            census: Census::default(),
            dense_from: usize::MAX,
            table: None,
        }
    }

    /// For one search, which starts from [`first_nodes`](Self::first_nodes).
    pub(super) fn growing(network: G) -> Self {
        let dense_from = (network.slot_count() / SPARSE_SHARE).saturating_sub(SPARSE_SETUP);
        Self {
            dense_from,
            ..Self::fixed(network)
        }
    }

    pub(super) fn expect_no_goal(&mut self) {
        self.dense_from /= HASTE_WITHOUT_GOAL;
    }

    pub(super) fn first_nodes(&mut self) -> Nodes<G::Node> {
        let table = (self.dense_from == 0).then(|| self.dense_table());
        table.flatten().map_or_else(Nodes::none_yet, Nodes::Dense)
    }

    #[inline(never)]
    fn dense_table(&mut self) -> Option<Arc<NodeTable<G::Node>>> {
        self.table = self.table.take().or_else(|| self.network.dense_table());
        if self.table.is_none() {
            self.dense_from = usize::MAX;
        }
        self.table.clone()
    }

    /// Follows the arcs out of `slot`, and returns its number afterwards.
    #[inline(always)]
    pub(super) fn expand(
        &mut self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
        judge: &mut impl Judge<G::Node, G::Cost>,
    ) -> Result<u32, Error<G>> {
        if self.looks_ahead && frontier.foreseen == 0 {
            self.look_ahead(frontier, slot);
        }
        (self.network).follow_arcs_out(&mut self.census, frontier, slot, judge)?;
        Ok(self.turn_dense_if_due(frontier, slot))
    }

    /// [`expand`](Self::expand), by the arcs into `slot`.
    #[inline(always)]
    pub(super) fn expand_backward(
        &mut self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
        judge: &mut impl Judge<G::Node, G::Cost>,
    ) -> Result<u32, Error<G>>
    where
        G: ReversibleNetwork,
    {
        (self.network).follow_arcs_in(&mut self.census, frontier, slot, judge)?;
        Ok(self.turn_dense_if_due(frontier, slot))
    }

    #[inline(always)]
    fn turn_dense_if_due(
        &mut self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
    ) -> u32 {
        if !frontier.paths.nodes.is_dense()
            && frontier.paths.labels.len() >= self.dense_from
            && let Some(table) = self.dense_table()
        {
            return frontier.turn_dense(table, slot);
        }
        slot
    }

    /// Has the network load what it needs for the nodes that the queue knows to be next: a whole
    /// sorted batch, or from a binary heap just one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_ahead(
        &self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
    ) {
        if frontier.queue.upcoming(1).is_some() {
            self.look_at_batch(frontier, slot);
        } else if let Some(next) = frontier.queue.least() {
            self.network.look_ahead(&frontier.paths, &mut [next]);
        }
    }

    #[inline(never)]
    fn look_at_batch(
        &self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
    ) {
        // `slot` too, which the last batch has missed if that ended in an outdated entry.
        let (mut batch, mut count) = ([slot; MAX_BATCH], 1);
        while count < MAX_BATCH
            && let Some(slot) = frontier.queue.upcoming(count - 1)
        {
            batch[count] = slot;
            count += 1;
        }
        self.network
            .look_ahead(&frontier.paths, &mut batch[..count]);
        frontier.foreseen = count - 1;
    }
}
