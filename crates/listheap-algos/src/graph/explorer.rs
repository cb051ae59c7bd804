//! Feeds a network's arcs to the search loop, and turns a sparse search dense when it has grown.

use std::marker::PhantomData;
use std::sync::Arc;

use super::look_ahead::LookAhead;
use super::network::{Census, Error, Listing, Network, ReversibleNetwork, Visit};
use crate::Queue;
use crate::search::frontier::{Frontier, Judge, Space};
use crate::search::nodes::{NodeTable, Nodes};

/// A search turns dense once it has met this share of the nodes. Setting up that many slots for
/// each node met costs about what hashing the node did.
const SPARSE_SHARE: usize = 32;

/// A search without a goal seldom ends early, so it turns dense this many times sooner.
const HASTE_WITHOUT_GOAL: usize = 4;

/// A sparse search costs as much to set up as meeting this many nodes does.
const SPARSE_SETUP: usize = 16;

#[derive(Clone)]
pub(super) struct Explorer<G: Network> {
    pub(super) network: G,
    pub(super) census: Census<G::Node, G::Cost>,
    look_ahead: Option<LookAhead>,
    /// A sparse search turns dense once it has met this many nodes.
    dense_from: usize,
    /// Kept for the other side of a bidirectional search.
    table: Option<Arc<NodeTable<G::Node>>>,
}

impl<G: Network> Explorer<G> {
    /// For searches whose nodes are all numbered.
    pub(super) fn fixed(network: G) -> Self {
        Self {
            look_ahead: network.wants_look_ahead().then(LookAhead::default),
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

    pub(super) fn forward(&mut self) -> Walk<'_, G, Forward<false>> {
        Walk(self, PhantomData)
    }

    pub(super) fn guided(&mut self) -> Walk<'_, G, Forward<true>> {
        Walk(self, PhantomData)
    }

    pub(super) fn backward(&mut self) -> Walk<'_, G, Backward> {
        Walk(self, PhantomData)
    }

    /// Calls `visit` with the slot and the cost of each arc from `slot` to one of `nodes`.
    pub(super) fn arcs_among(
        &mut self,
        nodes: &Nodes<G::Node>,
        slot: u32,
        visit: impl FnMut(u32, G::Cost),
    ) -> Result<(), Error<G>> {
        let from = self.network.end_of_node(*nodes.id(slot));
        let locate = |network: &G, to| match nodes {
            Nodes::Dense(_) => Ok(Some(network.slot_of_end(to))),
            Nodes::Sparse(_) => Ok(nodes.slot(&network.node_of_end(to))),
        };
        self.network
            .arcs_out(from, &mut self.census, Listing(locate, visit))
    }
}

/// Which of a node's arcs a search follows.
pub(super) trait Heading<G: Network> {
    const LOOKS_AHEAD: bool;
    /// Whether a shorter route to a settled node may still turn up, as under an estimate.
    const REOPENS: bool;

    fn arcs(on: &mut Explorer<G>, end: G::ArcEnd, visit: impl Visit<G>) -> Result<(), Error<G>>;
}

pub(super) enum Forward<const REOPENS: bool> {}

impl<G: Network, const REOPENS: bool> Heading<G> for Forward<REOPENS> {
    const LOOKS_AHEAD: bool = true;
    const REOPENS: bool = REOPENS;

    #[inline(always)]
    fn arcs(on: &mut Explorer<G>, end: G::ArcEnd, visit: impl Visit<G>) -> Result<(), Error<G>> {
        on.network.arcs_out(end, &mut on.census, visit)
    }
}

pub(super) enum Backward {}

impl<G: ReversibleNetwork> Heading<G> for Backward {
    const LOOKS_AHEAD: bool = false;
    const REOPENS: bool = false;

    #[inline(always)]
    fn arcs(on: &mut Explorer<G>, end: G::ArcEnd, visit: impl Visit<G>) -> Result<(), Error<G>> {
        on.network.arcs_in(end, &mut on.census, visit)
    }
}

pub(super) struct Walk<'a, G: Network, H>(&'a mut Explorer<G>, PhantomData<H>);

impl<G: Network, H: Heading<G>> Walk<'_, G, H> {
    /// Out of line, to keep hashing out of the dense loop.
    #[inline(never)]
    fn expand_sparse(
        &mut self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
        judge: &mut impl Judge<G::Node, G::Cost>,
    ) -> Result<(), Error<G>> {
        let (node, distance) = frontier.paths.visit(slot);
        let from = self.0.network.end_of_node(node);
        let before = frontier.paths.labels[slot as usize].predecessor();
        let relax = Relax {
            came_from: Some(*frontier.paths.nodes.id(before)),
            tail: (slot, distance),
            reopens: H::REOPENS,
            frontier,
            judge,
        };
        H::arcs(self.0, from, relax)
    }
}

/// Offers a search the routes that lead on from `tail`.
struct Relax<'a, N, K, Q, J> {
    frontier: &'a mut Frontier<N, K, Q>,
    judge: &'a mut J,
    tail: (u32, K),
    /// The node before `tail`, if the search is sparse.
    came_from: Option<N>,
    reopens: bool,
}

impl<G, Q, J> Visit<G> for Relax<'_, G::Node, G::Cost, Q, J>
where
    G: Network,
    Q: Queue<G::Cost>,
    J: Judge<G::Node, G::Cost>,
{
    #[inline(always)]
    fn locate(
        &mut self,
        network: &G,
        far: G::ArcEnd,
        spares_cost: bool,
    ) -> Result<Option<u32>, Error<G>> {
        let paths = &mut self.frontier.paths;
        let slot = match self.came_from {
            None => network.slot_of_end(far),
            // The way back is no shorter route, and on roads it is one arc in three.
            Some(before) if network.node_of_end(far) == before => return Ok(None),
            Some(_) => paths.number(network.node_of_end(far))?,
        };
        let is_final = spares_cost && !self.reopens && paths.labels[slot as usize].is_settled();
        Ok((!is_final).then_some(slot))
    }

    #[inline(always)]
    fn take(&mut self, to: u32, cost: G::Cost) -> Result<(), Error<G>> {
        self.frontier.follow(self.tail, (to, cost), self.judge)
    }
}

impl<G: Network, H: Heading<G>> Space<G::Node, G::Cost> for Walk<'_, G, H> {
    #[inline(always)]
    fn look_ahead(
        &mut self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
    ) {
        if H::LOOKS_AHEAD
            && let Some(look_ahead) = &mut self.0.look_ahead
        {
            look_ahead.step(&self.0.network, frontier, slot);
        }
    }

    #[inline(always)]
    fn expand(
        &mut self,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: &mut u32,
        judge: &mut impl Judge<G::Node, G::Cost>,
    ) -> Result<(), Error<G>> {
        if let Nodes::Sparse(_) = frontier.paths.nodes {
            self.expand_sparse(frontier, *slot, judge)?;
            if frontier.paths.labels.len() >= self.0.dense_from
                && let Some(table) = self.0.dense_table()
            {
                *slot = frontier.turn_dense(table, *slot);
            }
            return Ok(());
        }
        let from = self.0.network.end_of_slot(*slot);
        let relax = Relax {
            came_from: None,
            tail: (*slot, frontier.paths.labels[*slot as usize].distance),
            reopens: H::REOPENS,
            frontier,
            judge,
        };
        H::arcs(self.0, from, relax)
    }
}
