//! The contents of one slot: an item, its generation, and its links to the neighbours on its list.

use core::num::NonZeroU32;

/// Set in a link that ends a list. The other bits are then the list's position in an array.
pub(super) const END: u32 = 1 << 31;

/// Ends a chain of vacant slots.
pub(super) const NO_SLOT: u32 = u32::MAX;

/// Returns the array position in a link that ends a list, or `None` for a link to a node.
#[inline]
pub(super) fn end_position(link: u32) -> Option<usize> {
    (link & END != 0).then_some((link & !END) as usize)
}

/// The links and the note come first, so that they are cached together whatever the item's size.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Node<T, N> {
    /// Live: the previous node, or `END | position in heads`.
    /// Vacant: the generation that the next item gets, or 0 if the slot is retired.
    pub(crate) prev: u32,
    /// Live: the next node, or `END | position in tails`. Vacant: the next vacant slot of its band.
    pub(crate) next: u32,
    /// Extra state that the heap keeps for the slot. It outlasts the item.
    pub(crate) note: N,
    pub(super) entry: Entry<T>,
}

/// This is not an `Option` of a pair, because the compiler builds that on the stack and the copy from there stalls.
#[derive(Clone)]
pub(super) enum Entry<T> {
    Vacant,
    Live { generation: NonZeroU32, item: T },
}

impl<T> Entry<T> {
    #[inline]
    pub(super) fn get(&self) -> Option<(NonZeroU32, &T)> {
        match self {
            Self::Vacant => None,
            Self::Live { generation, item } => Some((*generation, item)),
        }
    }
}

impl<T, N: Default> Node<T, N> {
    pub(crate) fn vacant(generation: u32) -> Self {
        Self {
            prev: generation,
            next: NO_SLOT,
            note: N::default(),
            entry: Entry::Vacant,
        }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn live(generation: NonZeroU32, item: T) -> Self {
        Self {
            prev: END,
            next: END,
            note: N::default(),
            entry: Entry::Live { generation, item },
        }
    }
}

impl<T, N> Node<T, N> {
    #[inline]
    pub(crate) fn item(&self) -> Option<&T> {
        Some(self.entry.get()?.1)
    }

    #[inline]
    pub(crate) fn item_mut(&mut self) -> &mut T {
        match &mut self.entry {
            Entry::Live { item, .. } => item,
            Entry::Vacant => panic!("the slot is vacant"),
        }
    }

    /// Takes the item out and moves on to the next generation, which is 0 after the last.
    #[inline]
    pub(super) fn vacate(&mut self) -> Option<T> {
        let Entry::Live { generation, item } = core::mem::replace(&mut self.entry, Entry::Vacant)
        else {
            return None;
        };
        self.prev = generation.get().wrapping_add(1);
        Some(item)
    }
}
