//! The storage of a heap with handles.
//!
//! Each item lives in a *slot*, and stays there until it leaves the heap. A slot's *generation* counts the
//! items that it has held, and a handle names both, so an old handle never reaches a later item. A slot that
//! has used up its generations is *retired*, and never used again.

use alloc::vec::Vec;
use core::num::NonZeroU32;
use core::ops::{Index, IndexMut};

use super::Handle;
use super::free_slots::FreeSlots;
pub(crate) use super::node::Node;
use super::node::{END, Entry, NO_SLOT};
use crate::ReserveError;
use crate::raw::prefetch;

/// A link spends one of its 32 bits on [`END`].
pub(crate) const MAX_SLOTS: usize = END as usize - 1;

/// A slot past this generation is never given back, because new slots would start there and soon be retired.
pub(crate) const MAX_FIRST_GENERATION: u32 = u32::MAX / 2;

/// Slots for items of type `T`, each with a note of type `N`.
#[derive(Clone)]
pub(crate) struct Arena<T, N> {
    nodes: Vec<Node<T, N>>,
    /// The slots from here on are vacant, and are handed out in order once `free` is empty.
    /// `free` may still list some of them, and those are skipped.
    used: u32,
    /// The slot just vacated, if it is low. It is kept out of `free`, since an insertion usually follows.
    spare: u32,
    free: FreeSlots,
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
            free: FreeSlots::EMPTY,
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

    #[inline(always)]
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
        let slot = self.take_vacant().unwrap_or_else(|| self.take_unused());
        self.live += 1;
        let node = &mut self.nodes[slot as usize];
        let generation = NonZeroU32::new(node.prev).expect("no retired slot is reused");
        node.entry = Entry::Live { generation, item };
        (Handle { slot, generation }, node)
    }

    #[inline]
    fn take_unused(&mut self) -> u32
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
        match self.free.pop(&self.nodes)? {
            slot if slot < self.used => Some(slot),
            _ => self.skip_unused(),
        }
    }

    #[cold]
    fn skip_unused(&mut self) -> Option<u32> {
        let used = self.used;
        core::iter::from_fn(|| self.free.pop(&self.nodes)).find(|&slot| slot < used)
    }

    /// Resets the vacant slots past the last item to the state of new ones, in O(1) amortised time.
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
                // Kept for a timer that is started and cancelled over and over, which reuses this note.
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
                // Trimming keeps the next pass over the slots from being as long as this one.
                self.0.trim(0);
                self.0.refill_free_slots();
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
            self.free.push(slot, node);
        }
    }

    /// Lists the vacant slots anew, so that they are reused in memory order.
    fn refill_free_slots(&mut self) {
        (self.spare, self.retired) = (NO_SLOT, 0);
        self.free = FreeSlots::EMPTY;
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

    /// Gives back the vacant slots past the last item. The others will be reused in the same order.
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
        arena.refill_free_slots();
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
