//! The methods that both queues by key have.

/// Implements them for a struct with the fields `queue` and `hasher`.
macro_rules! shared_methods {
    ($queue:ident) => {
        impl<I: Hash + Eq, P: Ord> $queue<I, P> {
            /// Makes an empty queue. Allocates nothing.
            pub fn new() -> Self {
                Self::with_default_hasher()
            }

            /// Makes an empty queue with room for `capacity` items. Panics as [`reserve`](Self::reserve) does.
            pub fn with_capacity(capacity: usize) -> Self {
                Self::with_capacity_and_default_hasher(capacity)
            }
        }

        impl<I: Hash + Eq, P: Ord, H: BuildHasher> $queue<I, P, H> {
            /// Makes an empty queue that hashes with `hash_builder`. Allocates nothing.
            pub const fn with_hasher(hash_builder: H) -> Self {
                Self::with_hasher_and_order(hash_builder, MinOrder)
            }

            /// Makes an empty queue that hashes with `hash_builder`, with room for `capacity` items.
            /// Panics as [`reserve`](Self::reserve) does.
            pub fn with_capacity_and_hasher(capacity: usize, hash_builder: H) -> Self {
                let mut queue = Self::with_hasher(hash_builder);
                queue.reserve_exact(capacity);
                queue
            }
        }

        impl<I: Hash + Eq, P, O: Order<P>> $queue<I, P, RandomState, O> {
            /// Makes an empty queue in which `order` says which of two priorities is less. Allocates nothing.
            pub fn with_order(order: O) -> Self {
                Self::with_hasher_and_order(RandomState::new(), order)
            }
        }

        impl<I: Hash + Eq, P, H: BuildHasher + Default, O: Order<P> + Default> $queue<I, P, H, O> {
            /// Makes an empty queue with the default hasher and order of its type. Allocates nothing.
            pub fn with_default_hasher() -> Self {
                Self::with_hasher_and_order(H::default(), O::default())
            }

            /// Like [`with_default_hasher`](Self::with_default_hasher), with room for `capacity` items.
            /// Panics as [`reserve`](Self::reserve) does.
            pub fn with_capacity_and_default_hasher(capacity: usize) -> Self {
                let mut queue = Self::with_default_hasher();
                queue.reserve_exact(capacity);
                queue
            }
        }

        impl<I, P, H, O> $queue<I, P, H, O> {
            /// Returns the number of items. Takes O(1) time.
            #[inline]
            pub fn len(&self) -> usize {
                self.queue.table().entries().len()
            }

            /// Returns whether there is no item. Takes O(1) time.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Yields each item with its priority, in no particular order. Takes O(1) time a step.
            pub fn iter(&self) -> Iter<'_, I, P> {
                Iter::new(self.queue.table())
            }

            /// Empties the queue, and yields what it held in no particular order. Takes O(n) time.
            pub fn drain(&mut self) -> Drain<'_, I, P> {
                Drain::new(self.queue.drain().collect())
            }

            /// Returns the items, in no particular order. Takes O(n) time.
            pub fn into_vec(self) -> Vec<I> {
                self.into_iter().map(|(item, _)| item).collect()
            }

            /// Drops every item, and keeps the capacity. Takes O(n) time.
            pub fn clear(&mut self) {
                drop(self.queue.drain());
            }

            /// Returns how many items fit before their storage or the hash table grows. Takes O(1) time.
            ///
            /// The arrays that keep the items in order grow on their own.
            pub fn capacity(&self) -> usize {
                self.queue.table().capacity()
            }

            /// Makes room for at least `additional` more items. Takes O(n) time if the storage moves.
            ///
            /// # Panics
            /// Where [`try_reserve`](Self::try_reserve) returns an error.
            pub fn reserve(&mut self, additional: usize) {
                self.reserve_exact(self.queue.table().amortised(additional));
            }

            /// Like [`reserve`](Self::reserve), with no spare room for later growth.
            ///
            /// # Panics
            /// Where [`try_reserve_exact`](Self::try_reserve_exact) returns an error.
            pub fn reserve_exact(&mut self, additional: usize) {
                self.try_reserve_exact(additional)
                    .unwrap_or_else(|error| panic!("{error}"));
            }

            /// Makes room for at least `additional` more items. Takes O(n) time if the storage moves.
            ///
            /// # Errors
            /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
            pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
                self.try_reserve_exact(self.queue.table().amortised(additional))
            }

            /// Like [`try_reserve`](Self::try_reserve), with no spare room for later growth.
            ///
            /// # Errors
            /// If that would pass the limit of 2³¹ − 1 items, or the allocator refuses.
            pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
                self.queue.try_reserve_exact(additional)
            }

            /// Gives back the memory that the items do not need. Takes O(n) time.
            pub fn shrink_to_fit(&mut self) {
                self.queue.shrink_to_fit();
            }
        }

        impl<I, P, H, O: Order<P>> $queue<I, P, H, O> {
            /// Lends out each item and its priority, in no particular order.
            ///
            /// Any priority may change, but not an item's `Hash` or `Eq`. The queue's next change puts the
            /// items in order again, in O(n) time. The first peek before that takes O(n) time too.
            pub fn iter_mut(&mut self) -> IterMut<'_, I, P, H> {
                IterMut::new(self.queue.unordered_table())
            }

            /// Returns whether the queue's order gives this priority a [rank](crate::Ranked), in which case it
            /// gives one to all. Takes O(1) time.
            pub fn has_rank(&self, priority: &P) -> bool {
                self.queue.has_rank(priority)
            }
        }

        impl<I: Hash + Eq, P, H: BuildHasher, O: Order<P>> $queue<I, P, H, O> {
            /// Makes an empty queue that hashes with `hash_builder`, and in which `order` says which of two
            /// priorities is less. Allocates nothing.
            pub const fn with_hasher_and_order(hash_builder: H, order: O) -> Self {
                Self {
                    queue: Queue::new(order),
                    hasher: hash_builder,
                }
            }

            #[inline(always)]
            fn id_of<Q: ?Sized + Equivalent<I> + Hash>(&self, item: &Q) -> Option<usize> {
                self.queue.table().find(item, &self.hasher).ok()
            }

            #[inline(always)]
            fn push_if(
                &mut self,
                pair: (I, P),
                replaces: impl FnOnce(&O, &P, &P) -> bool,
            ) -> Option<P> {
                let found = self.queue.table().find(&pair.0, &self.hasher);
                self.queue.push_if(found, pair, replaces)
            }

            /// Adds an item. If an equal item is here, that one stays and takes `priority`, and its old
            /// priority is returned. Takes O(log n) time.
            #[inline]
            pub fn push(&mut self, item: I, priority: P) -> Option<P> {
                self.push_if((item, priority), |_, _, _| true)
            }

            /// Like [`push`](Self::push), but an item that is here keeps the greater of the two priorities,
            /// and the other is returned. Takes O(log n) time.
            #[inline]
            pub fn push_increase(&mut self, item: I, priority: P) -> Option<P> {
                self.push_if((item, priority), |order, old, new| order.less(old, new))
            }

            /// Like [`push`](Self::push), but an item that is here keeps the lesser of the two priorities,
            /// and the other is returned. Takes O(log n) time.
            #[inline]
            pub fn push_decrease(&mut self, item: I, priority: P) -> Option<P> {
                self.push_if((item, priority), |order, old, new| order.less(new, old))
            }

            /// Replaces the item's priority and returns the old one, or `None` if the item is not here.
            ///
            /// Takes O(log n) time.
            #[inline]
            pub fn change_priority<Q>(&mut self, item: &Q, new_priority: P) -> Option<P>
            where
                Q: ?Sized + Equivalent<I> + Hash,
            {
                let replace = |old: &mut P| core::mem::replace(old, new_priority);
                Some(self.queue.change(self.id_of(item)?, replace))
            }

            /// Lets `priority_setter` change the item's priority, and returns whether the item is here.
            ///
            /// Takes O(log n) time.
            #[inline]
            pub fn change_priority_by<Q, F>(&mut self, item: &Q, priority_setter: F) -> bool
            where
                Q: ?Sized + Equivalent<I> + Hash,
                F: FnOnce(&mut P),
            {
                let id = self.id_of(item);
                id.map(|id| self.queue.change(id, priority_setter))
                    .is_some()
            }

            /// Returns whether the item is here. Takes O(1) time.
            #[inline]
            pub fn contains<Q>(&self, item: &Q) -> bool
            where
                Q: ?Sized + Equivalent<I> + Hash,
            {
                self.id_of(item).is_some()
            }

            /// Returns the queue's own copy of the item, and its priority. Takes O(1) time.
            #[inline]
            pub fn get<Q>(&self, item: &Q) -> Option<(&I, &P)>
            where
                Q: ?Sized + Equivalent<I> + Hash,
            {
                Some(self.queue.table().entries()[self.id_of(item)?].pair())
            }

            /// Returns the item's priority. Takes O(1) time.
            #[inline]
            pub fn get_priority<Q>(&self, item: &Q) -> Option<&P>
            where
                Q: ?Sized + Equivalent<I> + Hash,
            {
                Some(self.get(item)?.1)
            }

            /// Like [`get`](Self::get), and the item may change in ways that its `Hash` and `Eq` do not see.
            #[inline]
            pub fn get_mut<Q>(&mut self, item: &Q) -> Option<(&mut I, &P)>
            where
                Q: ?Sized + Equivalent<I> + Hash,
            {
                Some(self.queue.item_mut(self.id_of(item)?))
            }

            /// Removes and returns the item, with its priority. Takes O(log n) time.
            #[inline]
            pub fn remove<Q>(&mut self, item: &Q) -> Option<(I, P)>
            where
                Q: ?Sized + Equivalent<I> + Hash,
            {
                Some(self.queue.remove(self.id_of(item)?))
            }

            /// Keeps the items for which `predicate` is true.
            ///
            /// Takes O(n) time, and O(log n) for each of the others.
            pub fn retain<F>(&mut self, predicate: F)
            where
                F: FnMut(&I, &P) -> bool,
            {
                self.queue.retain(predicate);
            }

            /// Like [`retain`](Self::retain), and `predicate` may change what [`iter_mut`](Self::iter_mut)
            /// may, at the same cost.
            pub fn retain_mut<F>(&mut self, mut predicate: F)
            where
                F: FnMut(&mut I, &mut P) -> bool,
            {
                self.extract_if(|item, priority| !predicate(item, priority))
                    .for_each(drop);
            }

            /// Removes and yields the items for which `predicate` is true, in no particular order. Those that
            /// the iterator has not reached when it is dropped stay.
            ///
            /// `predicate` may change what [`iter_mut`](Self::iter_mut) may, at the same cost.
            pub fn extract_if<F>(&mut self, predicate: F) -> ExtractIf<'_, I, P, F, H>
            where
                F: FnMut(&mut I, &mut P) -> bool,
            {
                ExtractIf::new(self.queue.unordered_table(), predicate)
            }

            /// Moves the items of `other` here. Of two equal items, that of the longer queue stays, with its
            /// priority; between queues of one length, this one's does. Both queues must order priorities alike.
            ///
            /// Takes O(log n) time for each item of the shorter queue.
            pub fn append(&mut self, other: &mut Self) {
                if self.len() < other.len() {
                    core::mem::swap(self, other);
                }
                self.queue.append(&mut other.queue, &self.hasher);
            }
        }
    };
}
pub(crate) use shared_methods;
