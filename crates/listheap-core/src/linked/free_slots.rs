//! The vacant slots that wait to be reused, low ones first.
//!
//! They are chained through their nodes in *bands*, one band for each power of two, and the lowest band is
//! used first. So a new item's slot is below 64 or below twice the number of items. After a burst the high
//! slots therefore fall vacant, and can be given back.

use core::num::NonZeroU32;

use super::node::{NO_SLOT, Node};

/// The slots of the lowest band. A heap this small has nothing to gain from choosing among them.
const LOWEST_BAND: u32 = 64;

#[derive(Clone)]
pub(super) struct FreeSlots {
    /// The first slot of each band's chain.
    chains: [u32; u32::BITS as usize],
    /// A bit for each band whose chain is not empty.
    bands: u32,
}

impl FreeSlots {
    pub(super) const EMPTY: Self = Self {
        chains: [NO_SLOT; _],
        bands: 0,
    };

    #[inline]
    pub(super) fn push<T, N>(&mut self, slot: u32, node: &mut Node<T, N>) {
        let band = (slot | (LOWEST_BAND - 1)).ilog2();
        node.next = core::mem::replace(&mut self.chains[band as usize], slot);
        self.bands |= 1 << band;
    }

    /// Takes the slot that was last added to the lowest band.
    #[inline]
    pub(super) fn pop<T, N>(&mut self, nodes: &[Node<T, N>]) -> Option<u32> {
        let band = NonZeroU32::new(self.bands)?.trailing_zeros();
        let slot = self.chains[band as usize];
        let next = nodes[slot as usize].next;
        self.chains[band as usize] = next;
        self.bands ^= u32::from(next == NO_SLOT) << band;
        Some(slot)
    }
}
