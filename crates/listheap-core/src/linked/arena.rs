//! The slots that hold the items of a heap with handles, and their generations.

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

/// Ends a chain of vacant slots.
const NO_SLOT: u32 = u32::MAX;

/// A slot past this generation is never given back: its successors would soon be retired too.
pub(crate) const MAX_FIRST_GENERATION: u32 = u32::MAX / 2;

/// The slots of the lowest band. A heap this small has nothing to gain from choosing among them.
const LOWEST_BAND: u32 = 64;

/// The links and the note come first, so that they are cached together whatever the item's size.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Node<T, N> {
    /// Live: the previous node, or `END | position in heads`.
    /// Vacant: the generation that the next item gets, or 0 if the slot is retired.
    pub(crate) prev: u32,
    /// Live: the next node, or `END | position in tails`. Vacant: the next vacant slot of its band.
    pub(crate) next: u32,
    /// What the heap notes about the slot. It outlasts the item.
    pub(crate) note: N,
    entry: Entry<T>,
}

/// Not an `Option` of a pair, which is put together on the stack, and stalls when it is copied from there.
#[derive(Clone)]
enum Entry<T> {
    Vacant,
    Live { generation: NonZeroU32, item: T },
}

impl<T> Entry<T> {
    #[inline(always)]
    fn get(&self) -> Option<(NonZeroU32, &T)> {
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
    fn vacate(&mut self) -> Option<T> {
        let Entry::Live { generation, item } = core::mem::replace(&mut self.entry, Entry::Vacant)
        else {
            return None;
        };
        self.prev = generation.get().wrapping_add(1);
        Some(item)
    }
}

/// Vacant slots are chained in bands, one for each power of two, and the lowest band is used first.
/// So a new item's slot is below 64 or twice the number of items, and a burst's slots fall vacant.
#[derive(Clone)]
pub(crate) struct Arena<T, N> {
    nodes: Vec<Node<T, N>>,
    /// The slots from here on are vacant, and are handed out in order once the chains are empty.
    /// A chain may still list some of them, and those entries are skipped.
    used: u32,
    /// The slot just vacated, if it is low. It is on no chain, since an insertion usually follows.
    spare: u32,
    /// The head of each band's chain. Retired slots are on none.
    vacant: [u32; u32::BITS as usize],
    /// A bit for each band whose chain is not empty.
    vacant_bands: u32,
    live: usize,
    retired: usize,
    /// Where a new slot's generations start: above those of every slot that was given back.
    first_generation: NonZeroU32,
}

impl<T, N> Arena<T, N> {
    pub(crate) const fn new() -> Self {
        Self {
            nodes: Vec::new(),
            used: 0,
            spare: NO_SLOT,
            vacant: [NO_SLOT; _],
            vacant_bands: 0,
            live: 0,
            retired: 0,
            first_generation: NonZeroU32::MIN,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.live
    }

    pub(crate) fn capacity(&self) -> usize {
        self.nodes.capacity().min(MAX_SLOTS) - self.retired
    }

    pub(crate) fn nodes(&self) -> &[Node<T, N>] {
        &self.nodes
    }

    /// Returns every slot that holds an item, and some that do not.
    pub(crate) fn slots(&self) -> core::ops::Range<u32> {
        0..self.used
    }

    #[inline]
    pub(crate) fn item(&self, slot: u32) -> &T {
        self[slot].item().expect("the slot is live")
    }

    #[inline]
    pub(crate) fn item_mut(&mut self, slot: u32) -> &mut T {
        self[slot].item_mut()
    }

    #[inline]
    pub(crate) fn get(&self, handle: Handle) -> Option<&T> {
        let (generation, item) = self.nodes.get(handle.slot as usize)?.entry.get()?;
        (generation == handle.generation).then_some(item)
    }

    /// Returns the node in `slot`, unless that slot has been given back.
    #[inline]
    pub(crate) fn node_mut(&mut self, slot: u32) -> Option<&mut Node<T, N>> {
        self.nodes.get_mut(slot as usize)
    }

    /// Starts loading the node that `link` leads to, if any, so that it is cached when its turn comes.
    #[inline]
    pub(crate) fn prefetch(&self, link: u32) {
        if let Some(node) = self.nodes.get(link as usize) {
            prefetch(node);
        }
    }

    /// Starts loading the node in `slot`, which may straddle two cache lines.
    #[inline]
    pub(crate) fn prefetch_whole(&self, slot: u32) {
        if let Some(node) = self.nodes.get(slot as usize) {
            prefetch(node);
            prefetch(&node.entry);
        }
    }

    /// Returns the handle of the item in `slot`, if there is one.
    #[inline]
    pub(crate) fn handle(&self, slot: u32) -> Option<Handle> {
        let generation = self[slot].entry.get()?.0;
        Some(Handle { slot, generation })
    }

    /// Pairs each item with its handle. `slots` yields every live slot once, and perhaps vacant ones.
    pub(crate) fn entries(
        &self,
        mut slots: impl Iterator<Item = u32> + Clone,
    ) -> impl ExactSizeIterator<Item = (Handle, &T)> + Clone {
        (0..self.live).map(move |_| {
            let handle = slots.find_map(|slot| self.handle(slot));
            let handle = handle.expect("every live slot is yielded");
            (handle, self.item(handle.slot))
        })
    }

    /// Stores `item` in a node whose links the caller must then set.
    #[inline(always)]
    pub(crate) fn allocate(&mut self, item: T) -> (Handle, &mut Node<T, N>)
    where
        N: Default,
    {
        let slot = self.take_vacant().unwrap_or_else(|| self.add_vacant());
        self.live += 1;
        let node = &mut self.nodes[slot as usize];
        let generation = NonZeroU32::new(node.prev).expect("no retired slot is reused");
        node.entry = Entry::Live { generation, item };
        (Handle { slot, generation }, node)
    }

    #[inline]
    fn add_vacant(&mut self) -> u32
    where
        N: Default,
    {
        if self.used as usize == self.nodes.len() {
            if self.nodes.len() == self.nodes.capacity().min(MAX_SLOTS) {
                self.grow();
            }
            self.nodes.push(Node::vacant(self.first_generation.get()));
        }
        self.used += 1;
        self.used - 1
    }

    #[inline(always)]
    fn take_vacant(&mut self) -> Option<u32> {
        if self.spare != NO_SLOT {
            return Some(core::mem::replace(&mut self.spare, NO_SLOT));
        }
        match self.unchain()? {
            slot if slot < self.used => Some(slot),
            _ => self.skip_unused(),
        }
    }

    #[cold]
    fn skip_unused(&mut self) -> Option<u32> {
        let used = self.used;
        core::iter::from_fn(|| self.unchain()).find(|&slot| slot < used)
    }

    /// Takes the first slot off the chain of the lowest band.
    #[inline]
    fn unchain(&mut self) -> Option<u32> {
        let band = NonZeroU32::new(self.vacant_bands)?.trailing_zeros();
        let slot = self.vacant[band as usize];
        let next = self[slot].next;
        self.vacant[band as usize] = next;
        self.vacant_bands ^= u32::from(next == NO_SLOT) << band;
        Some(slot)
    }

    /// Makes the vacant slots past the last item as good as new, in O(1) amortised time.
    ///
    /// A heap that calls this before each allocation gets the same slots, with the same notes, whether or
    /// not [`shrink_to`](Self::shrink_to) has given those slots back.
    #[inline]
    pub(crate) fn reset_vacant_tail(&mut self)
    where
        N: Default + PartialEq,
    {
        let last = self.nodes.get(self.used.wrapping_sub(1) as usize);
        if last.is_some_and(|node| node.item().is_none()) {
            self.lower_used();
        }
    }

    #[cold]
    fn lower_used(&mut self)
    where
        N: Default + PartialEq,
    {
        while let [before @ .., last] = &mut self.nodes[..self.used as usize]
            && last.item().is_none()
            && last.prev != 0
        {
            if self.spare == self.used - 1 {
                // A timer that is started and cancelled over and over lands here, and gains from the note.
                if last.note != N::default() && before.last().and_then(Node::item).is_some() {
                    return;
                }
                self.spare = NO_SLOT;
            }
            last.note = N::default();
            self.used -= 1;
        }
    }

    /// Takes the item out of a node that is no longer linked.
    #[inline(always)]
    pub(crate) fn release(&mut self, slot: u32) -> T {
        let (spare, live) = (self.spare, self.live);
        let node = &mut self[slot];
        let item = node.vacate().expect("a released slot is live");
        let may_be_spare = node.prev != 0 && slot as usize / 2 < live;
        (self.spare, self.live) = (slot, live - 1);
        if spare != NO_SLOT {
            self.recycle(spare);
        }
        if !may_be_spare {
            self.spare = NO_SLOT;
            self.recycle(slot);
        }
        item
    }

    /// Hands every item to `sink`. If that panics, the rest are dropped.
    pub(crate) fn release_all(&mut self, sink: impl FnMut(T)) {
        struct FinishOnDrop<'a, T, N>(&'a mut Arena<T, N>);
        impl<T, N> Drop for FinishOnDrop<'_, T, N> {
            fn drop(&mut self) {
                if self.0.live > 0 {
                    self.0.vacate_all(drop);
                }
                // So that the next pass over the slots is not as long as this one.
                self.0.trim(0);
                self.0.rebuild_chains();
            }
        }
        if self.live > 0 {
            FinishOnDrop(self).0.vacate_all(sink);
        }
    }

    fn vacate_all(&mut self, mut sink: impl FnMut(T)) {
        for item in self.nodes.iter_mut().filter_map(Node::vacate) {
            self.live -= 1;
            sink(item);
        }
    }

    #[inline(always)]
    fn recycle(&mut self, slot: u32) {
        let node = &mut self.nodes[slot as usize];
        if node.prev == 0 {
            self.retired += 1;
        } else {
            let band = (slot | (LOWEST_BAND - 1)).ilog2();
            node.next = core::mem::replace(&mut self.vacant[band as usize], slot);
            self.vacant_bands |= 1 << band;
        }
    }

    /// Chains the vacant slots lowest first, so that they fill in memory order.
    fn rebuild_chains(&mut self) {
        (self.spare, self.retired) = (NO_SLOT, 0);
        (self.vacant, self.vacant_bands) = ([NO_SLOT; _], 0);
        for slot in self.slots().rev() {
            if self[slot].item().is_none() {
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
    pub(crate) fn try_reserve(&mut self, additional: usize) -> Result<(), ReserveError> {
        if additional <= self.capacity() - self.live {
            return Ok(());
        }
        let generous = (self.nodes.len() / 4 + 8).min(MAX_SLOTS - self.retired - self.live);
        self.try_reserve_exact(additional.max(generous))
    }

    pub(crate) fn try_reserve_exact(&mut self, additional: usize) -> Result<(), ReserveError> {
        let limit = MAX_SLOTS - self.retired;
        if additional > limit - self.live {
            return Err(ReserveError::TooManyItems { additional, limit });
        }
        let vacant = self.nodes.len() - self.live - self.retired;
        Ok(self
            .nodes
            .try_reserve_exact(additional.saturating_sub(vacant))?)
    }

    /// Returns how many slots must stay, and the first generation that lets the others go.
    ///
    /// Only vacant slots at the end can go. Those before a live one must stay, for its handle.
    pub(crate) fn trimmed(&self) -> (usize, NonZeroU32) {
        let (mut kept, mut first_generation) = (self.nodes.as_slice(), self.first_generation);
        while let [before @ .., last] = kept
            && last.item().is_none()
            && let Some(generation) = NonZeroU32::new(last.prev)
            && generation.get() <= MAX_FIRST_GENERATION
        {
            (kept, first_generation) = (before, first_generation.max(generation));
        }
        (kept.len(), first_generation)
    }

    /// Drops the slots that can go, down to `min_len`.
    fn trim(&mut self, min_len: usize) {
        let kept;
        (kept, self.first_generation) = self.trimmed();
        let kept = kept.max(min_len);
        self.nodes.truncate(kept);
        self.used = self.used.min(kept as u32);
    }

    /// Gives back the vacant slots past the last item. The other vacant slots keep their turns.
    pub(crate) fn shrink_to(&mut self, min_capacity: usize)
    where
        N: Default + PartialEq,
    {
        self.reset_vacant_tail();
        let spare = core::mem::replace(&mut self.spare, NO_SLOT);
        let vacant = Vec::from_iter(core::iter::from_fn(|| self.take_vacant()));
        vacant.into_iter().rev().for_each(|slot| self.recycle(slot));
        self.spare = spare;
        self.trim(self.used as usize);
        self.nodes
            .shrink_to(min_capacity.saturating_add(self.retired));
    }
}

/// What saving and loading need.
#[cfg(any(test, feature = "serde"))]
impl<T, N> Arena<T, N> {
    pub(crate) fn from_nodes(nodes: Vec<Node<T, N>>, first_generation: NonZeroU32) -> Self {
        let live = nodes.iter().filter(|node| node.item().is_some()).count();
        let mut arena = Self {
            used: nodes.len() as u32,
            nodes,
            live,
            first_generation,
            ..Self::new()
        };
        arena.rebuild_chains();
        arena
    }

    /// Yields each vacant slot with the generation that its next item gets, 0 if it is retired.
    pub(crate) fn vacancies(&self) -> impl Iterator<Item = (u32, u32)> {
        let slots = (0..).zip(&self.nodes);
        slots.filter_map(|(slot, node)| node.item().is_none().then_some((slot, node.prev)))
    }
}

impl<T, N> Index<u32> for Arena<T, N> {
    type Output = Node<T, N>;

    #[inline]
    fn index(&self, slot: u32) -> &Node<T, N> {
        &self.nodes[slot as usize]
    }
}

impl<T, N> IndexMut<u32> for Arena<T, N> {
    #[inline]
    fn index_mut(&mut self, slot: u32) -> &mut Node<T, N> {
        &mut self.nodes[slot as usize]
    }
}
