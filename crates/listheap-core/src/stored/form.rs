//! The two saved forms, for heaps without handles and with them, and the checks made when loading.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::num::NonZeroU32;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use crate::Handle;
use crate::linked::arena::{Arena, MAX_FIRST_GENERATION, MAX_SLOTS, Node};

const VERSION: u32 = 1;

const PLAIN_SEQUENCE: &str = "a plain sequence, as a BinaryHeap or a Vec is saved: load that as a Vec, and make the heap from it";

#[derive(Debug, thiserror::Error)]
enum LoadError {
    #[error("the heap is stored in format version {0}, and this release reads version {VERSION}")]
    UnknownVersion(u32),
    /// A binary format writes a struct as it does a sequence, so there the two look alike.
    #[error(
        "either the heap is stored in format version {0}, and this release reads version {VERSION}, or this is {PLAIN_SEQUENCE}"
    )]
    UnknownVersionOrSequence(u32),
    #[error("this is not a saved list heap but {PLAIN_SEQUENCE}")]
    Sequence,
    #[error("duplicate handle: slot {0} is listed twice")]
    DuplicateSlot(u32),
    #[error("a handle names slot {slot}, but only {listed} slots are listed")]
    SlotOutOfRange { slot: u32, listed: usize },
    #[error("{0} slots are listed, and a heap has at most {MAX_SLOTS}")]
    TooManySlots(usize),
    #[error("first_generation is {0}, and no heap saves one above {MAX_FIRST_GENERATION}")]
    LateFirstGeneration(NonZeroU32),
}

/// Refuses other versions as soon as it is read, before the fields that they may have changed.
struct Version;

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        VERSION.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let refusal = match deserializer.is_human_readable() {
            true => LoadError::UnknownVersion,
            false => LoadError::UnknownVersionOrSequence,
        };
        match u32::deserialize(deserializer)? {
            VERSION => Ok(Self),
            version => Err(Error::custom(refusal(version))),
        }
    }
}

/// Reads the struct `F`. In a text format, a plain sequence of items gets an error that says so.
fn read<'de, F: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
    name: &'static str,
    fields: &'static [&'static str],
) -> Result<F, D::Error> {
    struct TextForm<F>(PhantomData<F>);

    impl<'de, F: Deserialize<'de>> Visitor<'de> for TextForm<F> {
        type Value = F;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a saved list heap")
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<F, A::Error> {
            F::deserialize(MapAccessDeserializer::new(map))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, sequence: A) -> Result<F, A::Error> {
            F::deserialize(SeqAccessDeserializer::new(sequence))
                .map_err(|_| Error::custom(LoadError::Sequence))
        }
    }

    if deserializer.is_human_readable() {
        deserializer.deserialize_struct(name, fields, TextForm(PhantomData))
    } else {
        F::deserialize(deserializer)
    }
}

/// A heap without handles.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Heap")]
pub(super) struct Plain<T> {
    version: Version,
    items: Vec<T>,
}

impl<T> Plain<T> {
    pub(super) fn new(items: Vec<T>) -> Self {
        let version = Version;
        Self { version, items }
    }

    pub(super) fn load<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error>
    where
        T: Deserialize<'de>,
    {
        Ok(read::<Self, D>(deserializer, "Heap", &["version", "items"])?.items)
    }
}

/// A heap with handles. Vacant slots are listed too: that keeps stale handles stale, and means that
/// no handle can claim more memory than the data's own size justifies.
#[derive(Serialize, Deserialize)]
#[serde(rename = "AddressableHeap")]
pub(super) struct Addressable<T> {
    version: Version,
    items: Vec<(Handle, T)>,
    /// Each slot with the generation that its next handle gets, or 0 if it never gets one.
    vacant: Vec<(u32, u32)>,
    /// The generation that the first handle of any further slot gets.
    first_generation: NonZeroU32,
}

/// An arena whose nodes are not linked yet, and its live slots in the order listed.
type Loaded<T, N> = (Arena<T, N>, Vec<u32>);

impl<T> Addressable<T> {
    /// Leaves out the slots that `shrink_to_fit` would give back.
    pub(super) fn new<U, N>(items: Vec<(Handle, T)>, arena: &Arena<U, N>) -> Self {
        let (kept, first_generation) = arena.trimmed();
        let is_kept = |&(slot, _): &(u32, u32)| (slot as usize) < kept;
        Self {
            version: Version,
            items,
            vacant: arena.vacancies().take_while(is_kept).collect(),
            first_generation,
        }
    }

    /// Reads the items into their slots. `wrap` gets them in the order listed.
    pub(super) fn load<'de, U, N: Default, D: Deserializer<'de>>(
        deserializer: D,
        wrap: impl FnMut(T) -> U,
    ) -> Result<Loaded<U, N>, D::Error>
    where
        T: Deserialize<'de>,
    {
        let fields = &["version", "items", "vacant", "first_generation"];
        let form: Self = read(deserializer, "AddressableHeap", fields)?;
        form.into_arena(wrap).map_err(Error::custom)
    }

    fn into_arena<U, N: Default>(
        self,
        mut wrap: impl FnMut(T) -> U,
    ) -> Result<Loaded<U, N>, LoadError> {
        if self.first_generation.get() > MAX_FIRST_GENERATION {
            return Err(LoadError::LateFirstGeneration(self.first_generation));
        }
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
        Ok((Arena::from_nodes(nodes, self.first_generation), live_slots))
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
