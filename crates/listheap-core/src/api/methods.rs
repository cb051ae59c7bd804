//! The methods and trait impls that are the same on every heap.
//!
//! They are macros, not provided trait methods, so that they work without importing a trait.

/// Generates the methods and trait impls that every heap shares, such as `new`, `drain` and `Extend`.
///
/// The heap must already have its basic methods (`with_order`, `push`, `pop`, `peek`, `len`, `iter` and
/// the capacity methods), and implement `Storage`, `Intake` and `RepairTop`. `$alias` is the heap's name in
/// the doc examples. `new` and `From` make a heap with the order `$Usual`, for items that are `$Bound`.
macro_rules! heap_api {
    ($heap:ident, $alias:ident, $iter:ident $(, $P:ident: $Policy:path)?) => {
        $crate::api::heap_api!(MinOrder for Ord; $heap, $alias, $iter $(, $P: $Policy)?);
    };
    ($Usual:ident for $Bound:path; $heap:ident, $alias:ident, $iter:ident $(, $P:ident: $Policy:path)?) => {
        impl<T: $Bound $(, $P)?> $heap<T, $crate::$Usual $(, $P)?> {
            /// Makes an empty heap that gives its smallest item first. Allocates nothing.
            pub const fn new() -> Self {
                Self::with_order($crate::$Usual)
            }

            /// Like [`new`](Self::new), followed by [`reserve`](Self::reserve).
            ///
            /// # Panics
            /// Where [`try_reserve`](Self::try_reserve) returns an error.
            pub fn with_capacity(capacity: usize) -> Self {
                Self::with_capacity_and_order(capacity, $crate::$Usual)
            }
        }

        impl<T, O $(, $P)?> $heap<T, O $(, $P)?> {
            /// Like [`with_order`](Self::with_order), followed by [`reserve`](Self::reserve).
            ///
            /// # Panics
            /// Where [`try_reserve`](Self::try_reserve) returns an error.
            pub fn with_capacity_and_order(capacity: usize, order: O) -> Self {
                let mut heap = Self::with_order(order);
                heap.reserve_exact(capacity);
                heap
            }

            /// Returns whether the heap holds no items. Takes O(1) time.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.peek().is_none()
            }

            /// Makes room for at least `additional` more items, at the cost of
            /// [`try_reserve`](Self::try_reserve).
            ///
            /// # Panics
            /// Where that returns an error.
            pub fn reserve(&mut self, additional: usize) {
                self.try_reserve(additional).unwrap_or_else(|error| panic!("{error}"));
            }

            /// Makes room for `additional` more items, at the cost of
            /// [`try_reserve_exact`](Self::try_reserve_exact).
            ///
            /// # Panics
            /// Where that returns an error.
            pub fn reserve_exact(&mut self, additional: usize) {
                self.try_reserve_exact(additional).unwrap_or_else(|error| panic!("{error}"));
            }

            /// Gives back all the memory that it can: [`shrink_to(0)`](Self::shrink_to).
            pub fn shrink_to_fit(&mut self) {
                self.shrink_to(0);
            }

            /// Drops every item and keeps the capacity. Takes O(capacity) time at most.
            ///
            /// The heap ends up empty even if an item's `Drop` panics.
            pub fn clear(&mut self) {
                $crate::api::Storage::drop_items(self);
            }

            /// Empties the heap at once, and yields the items in no particular order.
            ///
            /// The heap keeps its capacity; the items wait in a buffer of the iterator's, and leak
            /// if it is leaked. Takes O(capacity) time at most.
            pub fn drain(&mut self) -> $crate::iter::Drain<'_, T> {
                $crate::iter::Drain::new($crate::api::Storage::take_items(self))
            }

            /// Returns the items in no particular order. Takes O(capacity) time at most.
            pub fn into_vec(self) -> alloc::vec::Vec<T> {
                $crate::api::Storage::into_items(self)
            }
        }

        impl<T, O: $crate::Order<T> $(, $P: $Policy)?> $heap<T, O $(, $P)?> {
            /// Makes a heap of `items`, which leave in `order`.
            ///
            /// The array heaps take O(n) time, and the heaps with handles a push for each item.
            ///
            /// ```
            #[doc = concat!("use listheap_core::{", stringify!($alias), ", MaxOrder};")]
            ///
            #[doc = concat!("let heap = ", stringify!($alias), "::from_vec_with_order(vec![1, 5, 2], MaxOrder);")]
            /// assert_eq!(heap.peek(), Some(&5));
            /// ```
            pub fn from_vec_with_order(items: alloc::vec::Vec<T>, order: O) -> Self {
                let mut heap = Self::with_order(order);
                $crate::api::Intake::fill(&mut heap, items);
                heap
            }

            /// Returns the least item, open to change.
            ///
            /// Takes O(1) time; if the item is changed, dropping the guard costs a pop and a push.
            ///
            /// ```
            #[doc = concat!("let mut heap = listheap_core::", stringify!($alias), "::from([1, 5]);")]
            /// if let Some(mut least) = heap.peek_mut() {
            ///     *least = 9;
            /// }
            /// assert_eq!(heap.peek(), Some(&5));
            /// ```
            pub fn peek_mut(&mut self) -> Option<$crate::PeekMut<'_, T, Self>> {
                $crate::PeekMut::new(self)
            }

            /// Pops the least item if `is_due` is true of it. Costs a peek, and a pop if it is.
            ///
            /// ```
            #[doc = concat!("let mut deadlines = listheap_core::", stringify!($alias), "::from([30, 10, 20]);")]
            /// let (now, mut due) = (25, Vec::new());
            /// while let Some(deadline) = deadlines.pop_if(|&deadline| deadline <= now) {
            ///     due.push(deadline);
            /// }
            /// assert_eq!(due, [10, 20]);
            /// ```
            #[inline]
            pub fn pop_if(&mut self, is_due: impl FnOnce(&T) -> bool) -> Option<T> {
                if is_due(self.peek()?) { self.pop() } else { None }
            }

            /// Pushes `item`, then pops. Takes O(1) time if `item` comes straight back.
            #[inline]
            pub fn push_pop(&mut self, item: T) -> T {
                if self.peek().is_none_or(|least| $crate::api::Intake::overtakes(self, &item, least)) {
                    return item;
                }
                $crate::api::Intake::push_then_pop(self, item)
            }

            /// Yields the items least first, at the cost of a pop each.
            pub fn into_iter_sorted(self) -> $crate::iter::IntoIterSorted<Self> {
                $crate::iter::IntoIterSorted { heap: self }
            }

            /// Yields the items least first, at the cost of a pop each, and clears the heap when
            /// dropped. If it is leaked, the rest stay in the heap.
            pub fn drain_sorted(&mut self) -> $crate::iter::DrainSorted<'_, Self> {
                $crate::iter::DrainSorted { heap: self }
            }

            /// Returns the items in the order in which they would be popped, at the cost of a pop each.
            pub fn into_sorted_vec(self) -> alloc::vec::Vec<T> {
                self.into_iter_sorted().collect()
            }
        }

        impl<T, O: $crate::Order<T> $(, $P: $Policy)?> $crate::Heap for $heap<T, O $(, $P)?> {
            type Item = T;

            // Without `always` here and on `pop`, a generic hold loop runs 16% more instructions.
            #[inline(always)]
            fn push(&mut self, item: T) {
                Self::push(self, item);
            }

            #[inline]
            fn peek(&self) -> Option<&T> {
                Self::peek(self)
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<T> {
                Self::pop(self)
            }

            #[inline]
            fn len(&self) -> usize {
                Self::len(self)
            }

            fn clear(&mut self) {
                Self::clear(self);
            }

            #[inline]
            fn look_ahead(&self, pops: usize) -> Option<&T> {
                $crate::api::Storage::upcoming(self, pops)
            }
        }

        impl<T, O: Default $(, $P)?> Default for $heap<T, O $(, $P)?> {
            fn default() -> Self {
                Self::with_order(O::default())
            }
        }

        impl<T: core::fmt::Debug, O $(, $P)?> core::fmt::Debug for $heap<T, O $(, $P)?> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_list().entries(self).finish()
            }
        }

        impl<T, O: $crate::Order<T> $(, $P: $Policy)?> Extend<T> for $heap<T, O $(, $P)?> {
            fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
                $crate::api::Intake::push_all(self, items.into_iter());
            }
        }

        impl<'a, T: Copy, O: $crate::Order<T> $(, $P: $Policy)?> Extend<&'a T> for $heap<T, O $(, $P)?> {
            fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
                self.extend(items.into_iter().copied());
            }
        }

        impl<T, O: $crate::Order<T> + Default $(, $P: $Policy)?> FromIterator<T> for $heap<T, O $(, $P)?> {
            fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
                let mut heap = Self::default();
                $crate::api::Intake::fill_from(&mut heap, items.into_iter());
                heap
            }
        }

        impl<T: $Bound $(, $P: $Policy)?> From<alloc::vec::Vec<T>> for $heap<T, $crate::$Usual $(, $P)?> {
            /// For another order, use `from_vec_with_order`, which states the cost.
            fn from(items: alloc::vec::Vec<T>) -> Self {
                Self::from_vec_with_order(items, $crate::$Usual)
            }
        }

        impl<T: $Bound, const N: usize $(, $P: $Policy)?> From<[T; N]> for $heap<T, $crate::$Usual $(, $P)?> {
            /// For another order, use `collect`.
            fn from(items: [T; N]) -> Self {
                items.into_iter().collect()
            }
        }

        impl<T, O $(, $P)?> From<$heap<T, O $(, $P)?>> for alloc::vec::Vec<T> {
            fn from(heap: $heap<T, O $(, $P)?>) -> Self {
                heap.into_vec()
            }
        }

        impl<T, O $(, $P)?> IntoIterator for $heap<T, O $(, $P)?> {
            type Item = T;
            type IntoIter = $crate::iter::IntoIter<T>;

            /// Yields the items in no particular order.
            fn into_iter(self) -> Self::IntoIter {
                $crate::iter::IntoIter { items: self.into_vec().into_iter() }
            }
        }

        impl<'a, T, O $(, $P)?> IntoIterator for &'a $heap<T, O $(, $P)?> {
            type Item = &'a T;
            type IntoIter = $iter<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }
    };
}
pub(crate) use heap_api;

/// Implements `AddressableHeap` by the inherent methods of the same names.
macro_rules! addressable_heap_impl {
    ($heap:ident $(, $P:ident: $Policy:path)?) => {
        impl<T, O: $crate::Order<T> $(, $P: $Policy)?> $crate::AddressableHeap for $heap<T, O $(, $P)?> {
            type Handle = $crate::Handle;

            #[inline]
            fn insert(&mut self, item: T) -> Self::Handle {
                Self::insert(self, item)
            }

            #[inline]
            fn get(&self, handle: Self::Handle) -> Option<&T> {
                Self::get(self, handle)
            }

            #[inline]
            fn decrease_key(&mut self, handle: Self::Handle, item: T) -> Result<T, $crate::UpdateError<T>> {
                Self::decrease_key(self, handle, item)
            }

            #[inline]
            fn update(&mut self, handle: Self::Handle, item: T) -> Result<T, $crate::UpdateError<T>> {
                Self::update(self, handle, item)
            }

            #[inline]
            fn remove(&mut self, handle: Self::Handle) -> Option<T> {
                Self::remove(self, handle)
            }
        }
    };
}
pub(crate) use addressable_heap_impl;
