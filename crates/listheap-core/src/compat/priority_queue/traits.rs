//! std's traits for the queue.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{BuildHasher, Hash};

use super::{IntoIter, Iter, IterMut, PriorityQueue};

/// Shows a map from items to priorities, in no particular order.
impl<I: fmt::Debug, P: fmt::Debug, H> fmt::Debug for PriorityQueue<I, P, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<I: Hash + Eq, P: Ord, H: BuildHasher + Default> Default for PriorityQueue<I, P, H> {
    fn default() -> Self {
        Self::with_default_hasher()
    }
}

/// A [`push`](PriorityQueue::push) for each pair.
impl<I: Hash + Eq, P: Ord, H: BuildHasher> Extend<(I, P)> for PriorityQueue<I, P, H> {
    fn extend<T: IntoIterator<Item = (I, P)>>(&mut self, iter: T) {
        iter.into_iter()
            .for_each(|(item, priority)| _ = self.push(item, priority));
    }
}

/// Of equal items, the first stays, with its priority. Takes O(n log n) time.
impl<I: Hash + Eq, P: Ord, H: BuildHasher + Default> From<Vec<(I, P)>> for PriorityQueue<I, P, H> {
    fn from(pairs: Vec<(I, P)>) -> Self {
        let mut queue = Self::with_capacity_and_default_hasher(pairs.len());
        for (item, priority) in pairs {
            queue.push_if(item, priority, |_, _| false);
        }
        queue
    }
}

/// Of equal items, the last stays, with its priority. Takes O(n log n) time.
impl<I: Hash + Eq, P: Ord, H: BuildHasher + Default> FromIterator<(I, P)>
    for PriorityQueue<I, P, H>
{
    fn from_iter<T: IntoIterator<Item = (I, P)>>(iter: T) -> Self {
        let mut queue = Self::default();
        iter.into_iter()
            .for_each(|(item, priority)| match queue.find(&item) {
                Ok(slot) => (queue.table).change(slot, |entry| {
                    (entry.item, entry.priority) = (item, priority)
                }),
                Err(hash) => queue.table.insert(hash, item, priority),
            });
        queue
    }
}

impl<I, P, H> IntoIterator for PriorityQueue<I, P, H> {
    type Item = (I, P);
    type IntoIter = IntoIter<I, P>;

    fn into_iter(mut self) -> IntoIter<I, P> {
        let pairs = self.table.take_pairs().into_iter();
        IntoIter { pairs }
    }
}

impl<'a, I, P, H> IntoIterator for &'a PriorityQueue<I, P, H> {
    type Item = (&'a I, &'a P);
    type IntoIter = Iter<'a, I, P>;

    fn into_iter(self) -> Iter<'a, I, P> {
        self.iter()
    }
}

impl<'a, I, P: Ord, H> IntoIterator for &'a mut PriorityQueue<I, P, H> {
    type Item = (&'a mut I, &'a mut P);
    type IntoIter = IterMut<'a, I, P, H>;

    fn into_iter(self) -> IterMut<'a, I, P, H> {
        self.iter_mut()
    }
}

/// Queues are equal if they have the same items with the same priorities. Takes O(n) time.
impl<I, P1, H1, P2, H2> PartialEq<PriorityQueue<I, P2, H2>> for PriorityQueue<I, P1, H1>
where
    I: Hash + Eq,
    P1: PartialEq<P2>,
    P2: Ord,
    H2: BuildHasher,
{
    fn eq(&self, other: &PriorityQueue<I, P2, H2>) -> bool {
        let is_in_other = |(item, ours): (&I, &P1)| {
            other
                .get_priority(item)
                .is_some_and(|theirs| ours == theirs)
        };
        self.len() == other.len() && self.iter().all(is_in_other)
    }
}

impl<I: Hash + Eq, P: Ord, H: BuildHasher> Eq for PriorityQueue<I, P, H> {}
