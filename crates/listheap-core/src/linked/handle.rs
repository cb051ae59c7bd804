//! Names for the items of a linked heap.

use alloc::vec::Vec;
use core::num::NonZeroU32;

/// Names one item of a heap with handles, such as [`ListHeap`](crate::ListHeap), for as long as it stays there.
///
/// A handle is 8 bytes, and so is an `Option<Handle>`: a slot, and the generation of that slot.
///
/// - Once its item is popped, removed or cleared, the handle is *stale* and reaches no item again.
/// - Generations never wrap. A slot that has used up its 2³² − 1 generations is retired for good.
/// - A handle works on clones of its heap, and on the heap after a round trip through serde.
/// - On any other heap it is memory-safe but meaningless: it is stale, or names an unrelated item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle {
    pub(crate) slot: u32,
    pub(crate) generation: NonZeroU32,
}

/// Translates the handles of a heap that was [melded](crate::GenericListHeap::meld) into another.
#[derive(Clone, Debug)]
pub struct HandleMap {
    /// By old slot: the old generation and the new handle.
    moves: Vec<Option<(NonZeroU32, Handle)>>,
}

impl HandleMap {
    /// Makes a map, empty so far, for a heap of so many slots.
    pub(crate) fn new(slots: usize) -> Self {
        let moves = alloc::vec![None; slots];
        Self { moves }
    }

    pub(crate) fn record(&mut self, old: Handle, new: Handle) {
        self.moves[old.slot as usize] = Some((old.generation, new));
    }

    /// Returns the new handle of the item that `old` named, or `None` if `old` was stale.
    ///
    /// Takes O(1) time.
    pub fn get(&self, old: Handle) -> Option<Handle> {
        let (generation, new) = (*self.moves.get(old.slot as usize)?)?;
        (generation == old.generation).then_some(new)
    }
}
