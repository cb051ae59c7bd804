//! Choosing the nodes whose arcs are pulled into the cache before a search needs them.

use super::Network;
use crate::Queue;
use crate::search::frontier::Frontier;
use crate::search::nodes::Nodes;
use crate::search::paths::Label;

/// The most nodes whose loads wait for memory side by side.
const MAX_BATCH: usize = 64;

/// A search is *thin*, as on roads, while no more nodes wait than it has settled, and this many.
const THIN_SLACK: usize = 16;

#[derive(Clone, Default)]
pub(super) struct LookAhead {
    /// The pops until the last batch from the queue runs out.
    covered: usize,
    /// The slots of a thin sparse search that have been looked at.
    newcomers_from: usize,
}

impl LookAhead {
    /// To be called at each pop, with its `slot`.
    #[inline(always)]
    pub(super) fn step<G: Network>(
        &mut self,
        network: &G,
        frontier: &mut Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
        slot: u32,
    ) {
        let paths = &frontier.paths;
        match paths.nodes {
            Nodes::Dense(_) if G::STEADY_LEAD > 0 => {
                frontier.queue.foresee(G::STEADY_LEAD + 1);
                return network.look_steadily(&paths.labels, |pops| frontier.queue.upcoming(pops));
            }
            // In a short queue, many a node leaves before the heap could have announced it. But
            // most that are met get their turn, and they are numbered as they are met.
            Nodes::Sparse(_) if paths.labels.len() <= 2 * paths.settled + THIN_SLACK => {
                if slot as usize >= self.newcomers_from {
                    self.look_at_newcomers(network, paths.nodes.ids());
                }
                return;
            }
            _ => {}
        }
        match self.covered.checked_sub(1) {
            Some(pops) => self.covered = pops,
            None => self.look_at_queue(network, frontier),
        }
    }

    #[inline(never)]
    fn look_at_newcomers<G: Network>(&mut self, network: &G, ids: &[G::Node]) {
        let newest_first = ids[self.newcomers_from..].iter().rev();
        look_at(
            network,
            &[],
            newest_first.map(|&node| network.end_of_node(node)),
        );
        self.newcomers_from = ids.len();
    }

    #[inline(never)]
    fn look_at_queue<G: Network>(
        &mut self,
        network: &G,
        frontier: &Frontier<G::Node, G::Cost, impl Queue<G::Cost>>,
    ) {
        // A heap that knows only its next item gives nothing to overlap.
        if frontier.queue.upcoming(1).is_none() {
            return;
        }
        let slots = (0..).map_while(|pops| frontier.queue.upcoming(pops));
        let count = match &frontier.paths.nodes {
            Nodes::Dense(_) => {
                let ends = slots.map(|slot| network.end_of_slot(slot));
                look_at(network, &frontier.paths.labels, ends)
            }
            sparse => look_at(
                network,
                &[],
                slots.map(|slot| network.end_of_node(*sparse.id(slot))),
            ),
        };
        // The pop of the last of them is the time to look further.
        self.covered = count.saturating_sub(1);
    }
}

/// Looks at one batch of `ends`, and returns how many that was.
#[inline(always)]
fn look_at<G: Network>(
    network: &G,
    labels: &[Label<G::Cost>],
    mut ends: impl Iterator<Item = G::ArcEnd>,
) -> usize {
    let Some(first) = ends.next() else { return 0 };
    let (mut batch, mut count) = ([first; MAX_BATCH], 1);
    for (place, end) in batch[1..].iter_mut().zip(ends) {
        *place = end;
        count += 1;
    }
    network.look_ahead(labels, &mut batch[..count]);
    count
}
