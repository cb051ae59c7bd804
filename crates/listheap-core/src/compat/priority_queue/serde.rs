//! The saved form of `priority-queue`: a sequence of pairs of an item and its priority.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::PriorityQueue;

impl<I: Serialize, P: Serialize, H> Serialize for PriorityQueue<I, P, H> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

/// If an item is there twice, the last pair counts.
impl<'de, I, P, H> Deserialize<'de> for PriorityQueue<I, P, H>
where
    I: Hash + Eq + Deserialize<'de>,
    P: Ord + Deserialize<'de>,
    H: BuildHasher + Default,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::deserialize(deserializer)?.into_iter().collect())
    }
}
