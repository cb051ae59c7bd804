//! The traits of std and serde that both queues by key implement.

/// Implements them for a struct that has the shared methods.
macro_rules! shared_traits {
    ($queue:ident) => {
        /// Shows a map from items to priorities, in no particular order.
        impl<I: fmt::Debug, P: fmt::Debug, H, O> fmt::Debug for $queue<I, P, H, O> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_map().entries(self.iter()).finish()
            }
        }

        impl<I: Hash + Eq, P, H: BuildHasher + Default, O: Order<P> + Default> Default
            for $queue<I, P, H, O>
        {
            fn default() -> Self {
                Self::with_default_hasher()
            }
        }

        /// A `push` for each pair.
        impl<I: Hash + Eq, P, H: BuildHasher, O: Order<P>> Extend<(I, P)> for $queue<I, P, H, O> {
            fn extend<T: IntoIterator<Item = (I, P)>>(&mut self, iter: T) {
                iter.into_iter()
                    .for_each(|(item, priority)| _ = self.push(item, priority));
            }
        }

        /// Of equal items, the first stays, with its priority. Takes O(n) time.
        impl<I: Hash + Eq, P, H: BuildHasher + Default, O: Order<P> + Default> From<Vec<(I, P)>>
            for $queue<I, P, H, O>
        {
            fn from(pairs: Vec<(I, P)>) -> Self {
                let mut new = Self::with_capacity_and_default_hasher(pairs.len());
                new.queue.fill(pairs.into_iter(), false, &new.hasher);
                new
            }
        }

        /// Of equal items, the last stays, with its priority. Takes O(n) time.
        impl<I: Hash + Eq, P, H: BuildHasher + Default, O: Order<P> + Default> FromIterator<(I, P)>
            for $queue<I, P, H, O>
        {
            fn from_iter<T: IntoIterator<Item = (I, P)>>(iter: T) -> Self {
                let mut new = Self::default();
                new.queue.fill(iter.into_iter(), true, &new.hasher);
                new
            }
        }

        impl<I, P, H, O> IntoIterator for $queue<I, P, H, O> {
            type Item = (I, P);
            type IntoIter = IntoIter<I, P>;

            fn into_iter(self) -> IntoIter<I, P> {
                IntoIter::new(self.queue.into_table())
            }
        }

        impl<'a, I, P, H, O> IntoIterator for &'a $queue<I, P, H, O> {
            type Item = (&'a I, &'a P);
            type IntoIter = Iter<'a, I, P>;

            fn into_iter(self) -> Iter<'a, I, P> {
                self.iter()
            }
        }

        impl<'a, I, P, H, O: Order<P>> IntoIterator for &'a mut $queue<I, P, H, O> {
            type Item = (&'a mut I, &'a mut P);
            type IntoIter = IterMut<'a, I, P, H>;

            fn into_iter(self) -> IterMut<'a, I, P, H> {
                self.iter_mut()
            }
        }

        /// Queues are equal if they have the same items with the same priorities. Takes O(n) time.
        impl<I, P1, H1, P2, H2, O> PartialEq<$queue<I, P2, H2, O>> for $queue<I, P1, H1, O>
        where
            I: Hash + Eq,
            P1: PartialEq<P2>,
            H2: BuildHasher,
            O: Order<P2>,
        {
            fn eq(&self, other: &$queue<I, P2, H2, O>) -> bool {
                let is_in_other = |(item, ours): (&I, &P1)| {
                    other
                        .get_priority(item)
                        .is_some_and(|theirs| ours == theirs)
                };
                self.len() == other.len() && self.iter().all(is_in_other)
            }
        }

        impl<I: Hash + Eq, P: Eq, H: BuildHasher, O: Order<P>> Eq for $queue<I, P, H, O> {}

        /// Saves a sequence of pairs of an item and its priority, as `priority-queue` does.
        #[cfg(feature = "serde")]
        impl<I: serde::Serialize, P: serde::Serialize, H, O> serde::Serialize
            for $queue<I, P, H, O>
        {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(self)
            }
        }

        /// If an item is there twice, the last pair counts.
        #[cfg(feature = "serde")]
        impl<'de, I, P, H, O> serde::Deserialize<'de> for $queue<I, P, H, O>
        where
            I: Hash + Eq + serde::Deserialize<'de>,
            P: serde::Deserialize<'de>,
            H: BuildHasher + Default,
            O: Order<P> + Default,
        {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Ok(Vec::deserialize(deserializer)?.into_iter().collect())
            }
        }
    };
}
pub(crate) use shared_traits;
