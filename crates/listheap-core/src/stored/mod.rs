//! The serde form of every heap. It lists items and handles, and nothing of the layout.
//!
//! Loading pushes each item anew, so no order in the data is trusted.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use serde::de::{self, Deserializer};
use serde::{Deserialize, Serialize, Serializer};

use crate::fifo::Stamped;
use crate::linked::arena::{Arena, MAX_SLOTS, Node};
use crate::{
    ArrayListHeap, FifoArrayListHeap, FifoListHeap, GenericListHeap, Handle, InsertionPolicy, Order,
};

const VERSION: u32 = 1;

/// Refuses other versions as soon as it is read, before the fields that they may have changed.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "u32", try_from = "u32")]
struct Version;

impl From<Version> for u32 {
    fn from(_: Version) -> u32 {
        VERSION
    }
}

impl TryFrom<u32> for Version {
    type Error = LoadError;

    fn try_from(version: u32) -> Result<Self, LoadError> {
        if version == VERSION {
            Ok(Self)
        } else {
            Err(LoadError::UnknownVersion(version))
        }
    }
}

#[derive(Debug, thiserror::Error)]
enum LoadError {
    #[error("the heap is stored in format version {0}, and this release reads version {VERSION}")]
    UnknownVersion(u32),
    #[error("duplicate handle: slot {0} is listed twice")]
    DuplicateSlot(u32),
    #[error("a handle names slot {slot}, but only {listed} slots are listed")]
    SlotOutOfRange { slot: u32, listed: usize },
    #[error("{0} slots are listed, and a heap has at most {MAX_SLOTS}")]
    TooManySlots(usize),
}

/// A heap without handles.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Heap")]
struct Plain<T> {
    version: Version,
    items: Vec<T>,
}

/// A heap with handles. Vacant slots are listed too: that keeps stale handles stale, and means that
/// no handle can claim more memory than the data's own size justifies.
#[derive(Serialize, Deserialize)]
#[serde(rename = "AddressableHeap")]
struct Addressable<T> {
    version: Version,
    items: Vec<(Handle, T)>,
    /// Each slot with the generation that its next handle gets, or 0 if it never gets one.
    vacant: Vec<(u32, u32)>,
    /// The generation that the first handle of any further slot gets.
    first_generation: NonZeroU32,
}

impl<T> Addressable<T> {
    fn new<U>(items: Vec<(Handle, T)>, arena: &Arena<U>) -> Self {
        let vacant = arena.vacancies().collect();
        Self {
            version: Version,
            items,
            vacant,
            first_generation: arena.first_generation(),
        }
    }

    /// Builds a heap of `wrap`ped items, which are inserted in the order listed.
    fn load<U, O: Order<U> + Default, P: InsertionPolicy>(
        self,
        mut wrap: impl FnMut(T) -> U,
    ) -> Result<GenericListHeap<U, O, P>, LoadError> {
        let live_slots: Vec<u32> = self.items.iter().map(|(handle, _)| handle.slot).collect();
        let listed = live_slots.len() + self.vacant.len();
        if listed > MAX_SLOTS {
            return Err(LoadError::TooManySlots(listed));
        }
        let live = (self.items.into_iter())
            .map(|(handle, item)| (handle.slot, Node::live(handle.generation, wrap(item))));
        let vacant = self
            .vacant
            .into_iter()
            .map(|(slot, generation)| (slot, Node::vacant(generation)));

        let mut nodes: Vec<_> = (0..listed).map(|_| Node::vacant(0)).collect();
        let mut seen = alloc::vec![false; listed];
        for (slot, node) in live.chain(vacant) {
            let seen = seen
                .get_mut(slot as usize)
                .ok_or(LoadError::SlotOutOfRange { slot, listed })?;
            if core::mem::replace(seen, true) {
                return Err(LoadError::DuplicateSlot(slot));
            }
            nodes[slot as usize] = node;
        }
        let arena = Arena::from_nodes(nodes, self.first_generation);
        Ok(GenericListHeap::from_live_slots(
            arena,
            &live_slots,
            O::default(),
        ))
    }
}

impl Serialize for Handle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.slot, self.generation).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Handle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (slot, generation) = Deserialize::deserialize(deserializer)?;
        Ok(Self { slot, generation })
    }
}

impl<T: Serialize, O> Serialize for ArrayListHeap<T, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Plain {
            version: Version,
            items: self.iter().collect(),
        }
        .serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, O: Order<T> + Default> Deserialize<'de> for ArrayListHeap<T, O> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Plain::deserialize(deserializer)?
            .items
            .into_iter()
            .collect())
    }
}

/// Items are listed in order of arrival.
impl<T: Serialize, O> Serialize for FifoArrayListHeap<T, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut stamped: Vec<_> = self.heap.iter().collect();
        stamped.sort_by_key(|stamped| stamped.arrival);
        let items = stamped.into_iter().map(|stamped| &stamped.item).collect();
        Plain {
            version: Version,
            items,
        }
        .serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, O: Order<T> + Default> Deserialize<'de> for FifoArrayListHeap<T, O> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Plain::deserialize(deserializer)?
            .items
            .into_iter()
            .collect())
    }
}

impl<T: Serialize, O, P> Serialize for GenericListHeap<T, O, P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Addressable::new(self.entries().collect(), &self.lists.arena).serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, O: Order<T> + Default, P: InsertionPolicy> Deserialize<'de>
    for GenericListHeap<T, O, P>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Addressable::deserialize(deserializer)?
            .load(|item| item)
            .map_err(de::Error::custom)
    }
}

/// Items are listed in order of arrival.
impl<T: Serialize, O> Serialize for FifoListHeap<T, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut entries: Vec<_> = self.heap.entries().collect();
        entries.sort_by_key(|(_, stamped)| stamped.arrival);
        let items = entries
            .into_iter()
            .map(|(handle, stamped)| (handle, &stamped.item))
            .collect();
        Addressable::new(items, &self.heap.lists.arena).serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, O: Order<T> + Default> Deserialize<'de> for FifoListHeap<T, O> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut arrivals = 0;
        let heap =
            Addressable::deserialize(deserializer)?.load(|item| Stamped::next(item, &mut arrivals));
        Ok(Self {
            heap: heap.map_err(de::Error::custom)?,
            arrivals,
        })
    }
}
