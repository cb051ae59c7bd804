//! The slots that hold a linked heap's nodes, and their generations.

use alloc::vec::Vec;
use core::num::NonZeroU32;
use core::ops::{Index, IndexMut};

use super::Handle;
use crate::ReserveError;
use crate::raw::prefetch;

/// Set in a link that ends a list. The other bits are then the list's position in an array.
pub(super) const END: u32 = 1 << 31;

/// A link spends one of its 32 bits on [`END`].
pub(crate) const MAX_SLOTS: usize = END as usize - 1;

/// Ends the chain of vacant slots.
const NO_SLOT: u32 = u32::MAX;

/// A slot past this generation is never given back: its successors would soon be retired too.
const MAX_RELEASED_GENERATION: u32 = u32::MAX / 2;

#[derive(Clone)]
pub(crate) struct Node<T> {
    /// Live: the previous node, or `END | position in heads`.
    /// Vacant: the generation that the next item gets, or 0 if the slot is retired.
    pub(super) prev: u32,
    /// Live: the next node, or `END | position in tails`. Vacant: the next vacant slot.
    pub(super) next: u32,
    pub(crate) entry: Option<(NonZeroU32, T)>,
}

impl<T> Node<T> {
    #[cfg(any(test, feature = "serde"))]
    pub(crate) const fn vacant(generation: u32) -> Self {
        Self {
            prev: generation,
            next: NO_SLOT,
            entry: None,
        }
    }

    pub(crate) const fn live(generation: NonZeroU32, item: T) -> Self {
        Self {
            prev: END,
            next: END,
            entry: Some((generation, item)),
        }
    }

    /// Takes the item out and moves on to the next generation, which is 0 after the last.
    #[inline]
    fn vacate(&mut self) -> Option<T> {
        let (generation, item) = self.entry.take()?;
        self.prev = generation.get().wrapping_add(1);
        Some(item)
    }
}

#[derive(Clone)]
pub(crate) struct Arena<T> {
    nodes: Vec<Node<T>>,
    /// The head of the chain of vacant slots. Retired slots are not on it.
    vacant: u32,
    live: usize,
    retired: usize,
    /// Where a new slot's generations start: above those of every slot that was given back.
    first_generation: NonZeroU32,
}

impl<T> Arena<T> {
    pub(super) const fn new() -> Self {
        Self {
            nodes: Vec::new(),
            vacant: NO_SLOT,
            live: 0,
            retired: 0,
            first_generation: NonZeroU32::MIN,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.live
    }

    pub(super) fn capacity(&self) -> usize {
        self.nodes.capacity().min(MAX_SLOTS) - self.retired
    }

    pub(crate) fn nodes(&self) -> &[Node<T>] {
        &self.nodes
    }

    #[inline]
    pub(super) fn item(&self, slot: u32) -> &T {
        &self[slot].entry.as_ref().expect("a linked slot is live").1
    }

    #[inline]
    pub(super) fn item_mut(&mut self, slot: u32) -> &mut T {
        &mut self[slot].entry.as_mut().expect("a linked slot is live").1
    }

    #[inline]
    pub(super) fn get(&self, handle: Handle) -> Option<&T> {
        let (generation, item) = self.nodes.get(handle.slot as usize)?.entry.as_ref()?;
        (*generation == handle.generation).then_some(item)
    }

    /// Starts loading the node that `link` leads to, if any, so that it is cached when its turn comes.
    #[inline]
    pub(super) fn prefetch(&self, link: u32) {
        if let Some(node) = self.nodes.get(link as usize) {
            prefetch(node);
        }
    }

    /// Returns the handle of the item in `slot`, if there is one.
    #[inline]
    pub(super) fn handle(&self, slot: u32) -> Option<Handle> {
        let generation = self[slot].entry.as_ref()?.0;
        Some(Handle { slot, generation })
    }

    /// Stores `item` in a node that the caller must then link.
    #[inline(always)]
    pub(super) fn allocate(&mut self, item: T) -> Handle {
        let handle = if let Some(node) = self.nodes.get_mut(self.vacant as usize) {
            let generation = NonZeroU32::new(node.prev).expect("retired slots are off the chain");
            node.entry = Some((generation, item));
            Handle {
                slot: core::mem::replace(&mut self.vacant, node.next),
                generation,
            }
        } else {
            if self.nodes.len() == self.nodes.capacity().min(MAX_SLOTS) {
                self.grow();
            }
            let (slot, generation) = (self.nodes.len() as u32, self.first_generation);
            self.nodes.push(Node::live(generation, item));
            Handle { slot, generation }
        };
        self.live += 1;
        handle
    }

    /// Takes the item out of a node that is no longer linked.
    #[inline]
    pub(super) fn release(&mut self, slot: u32) -> T {
        let item = self[slot].vacate().expect("a released slot is live");
        self.live -= 1;
        self.recycle(slot);
        item
    }

    /// Hands every item to `sink`, which must not panic.
    pub(super) fn release_all(&mut self, mut sink: impl FnMut(T)) {
        if self.live > 0 {
            self.nodes
                .iter_mut()
                .filter_map(Node::vacate)
                .for_each(&mut sink);
            self.live = 0;
            self.rebuild_chain();
        }
    }

    #[inline]
    fn recycle(&mut self, slot: u32) {
        if self[slot].prev == 0 {
            self.retired += 1;
        } else {
            self[slot].next = self.vacant;
            self.vacant = slot;
        }
    }

    /// Chains the vacant slots lowest first, so that they fill in memory order.
    fn rebuild_chain(&mut self) {
        (self.vacant, self.retired) = (NO_SLOT, 0);
        for slot in (0..self.nodes.len() as u32).rev() {
            if self[slot].entry.is_none() {
                self.recycle(slot);
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        if let Err(error) = self.try_reserve(1) {
            panic!("{error}");
        }
    }

    /// Grows by at least a quarter: doubling would leave more slack than the links cost.
    pub(super) fn try_reserve(&mut self, additional: usize) -> Result<(), ReserveError> {
        if additional <= self.capacity() - self.live {
            return Ok(());
        }
        let generous = (self.nodes.len() / 4 + 8).min(MAX_SLOTS - self.retired - self.live);
        self.try_reserve_exact(additional.max(generous))
    }

    pub(super) fn try_reserve_exact(&mut self, additional: usize) -> Result<(), ReserveError> {
        let limit = MAX_SLOTS - self.retired;
        if additional > limit - self.live {
            return Err(ReserveError::TooManyItems { additional, limit });
        }
        let vacant = self.nodes.len() - self.live - self.retired;
        Ok(self
            .nodes
            .try_reserve_exact(additional.saturating_sub(vacant))?)
    }

    /// Gives back the vacant slots at the end. Those before a live one must stay, for its handle.
    pub(super) fn shrink_to(&mut self, min_capacity: usize) {
        while let Some(Node {
            prev, entry: None, ..
        }) = self.nodes.last()
            && let Some(generation) = NonZeroU32::new(*prev)
            && generation.get() <= MAX_RELEASED_GENERATION
        {
            self.first_generation = self.first_generation.max(generation);
            self.nodes.pop();
        }
        self.rebuild_chain();
        self.nodes
            .shrink_to(min_capacity.saturating_add(self.retired));
    }
}

/// What saving and loading need.
#[cfg(any(test, feature = "serde"))]
impl<T> Arena<T> {
    pub(crate) fn from_nodes(nodes: Vec<Node<T>>, first_generation: NonZeroU32) -> Self {
        let live = nodes.iter().filter(|node| node.entry.is_some()).count();
        let mut arena = Self {
            nodes,
            live,
            first_generation,
            ..Self::new()
        };
        arena.rebuild_chain();
        arena
    }

    #[cfg(feature = "serde")]
    pub(crate) fn first_generation(&self) -> NonZeroU32 {
        self.first_generation
    }

    /// Yields each vacant slot with the generation that its next item gets, 0 if it is retired.
    pub(crate) fn vacancies(&self) -> impl Iterator<Item = (u32, u32)> {
        let slots = (0..).zip(&self.nodes);
        slots.filter_map(|(slot, node)| node.entry.is_none().then_some((slot, node.prev)))
    }
}

impl<T> Index<u32> for Arena<T> {
    type Output = Node<T>;

    #[inline]
    fn index(&self, slot: u32) -> &Node<T> {
        &self.nodes[slot as usize]
    }
}

impl<T> IndexMut<u32> for Arena<T> {
    #[inline]
    fn index_mut(&mut self, slot: u32) -> &mut Node<T> {
        &mut self.nodes[slot as usize]
    }
}
