//! serde support for every heap. The saved form lists items and handles, and nothing of the layout.
//!
//! Loading places each item anew, so no order in the data is trusted.

mod form;

use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::fifo::{Stamped, ThenByArrival};
use crate::{
    ArrayListHeap, FifoArrayListHeap, FifoListHeap, GenericListHeap, InsertionPolicy, LazyListHeap,
    ListHeap, Order,
};
use form::{Addressable, Plain};

/// Generates a heap's `deserialize_with_order`, whose body is `$load`, and a `Deserialize` that calls it.
macro_rules! loads {
    ($heap:ident as $alias:ident $(, $P:ident)?: $cost:literal, |$deserializer:ident, $order:ident| $load:expr) => {
        impl<T, O: Order<T> $(, $P: InsertionPolicy)?> $heap<T, O $(, $P)?> {
            /// Loads a saved heap, whose items then leave in `order`. `Deserialize` does this for
            /// an order that is `Default`.
            ///
            #[doc = $cost]
            ///
            /// ```
            #[doc = concat!("use listheap_core::{", stringify!($alias), ", KeyOrder};")]
            ///
            #[doc = concat!("let saved = serde_json::to_string(&", stringify!($alias), "::from([7, 12, 20]))?;")]
            /// let nearest_to_ten = KeyOrder::new(|item: &u32| item.abs_diff(10));
            /// let mut json = serde_json::Deserializer::from_str(&saved);
            #[doc = concat!("let heap = ", stringify!($alias), "::deserialize_with_order(&mut json, nearest_to_ten)?;")]
            /// assert_eq!(heap.into_sorted_vec(), [12, 7, 20]);
            /// # Ok::<(), serde_json::Error>(())
            /// ```
            ///
            /// # Errors
            /// If the data is not a saved heap of this kind, or is of another format version.
            pub fn deserialize_with_order<'de, D>($deserializer: D, $order: O) -> Result<Self, D::Error>
            where
                T: Deserialize<'de>,
                D: Deserializer<'de>,
            {
                Ok($load)
            }
        }

        impl<'de, T, O $(, $P: InsertionPolicy)?> Deserialize<'de> for $heap<T, O $(, $P)?>
        where
            T: Deserialize<'de>,
            O: Order<T> + Default,
        {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::deserialize_with_order(deserializer, O::default())
            }
        }
    };
}

impl<T: Serialize, O> Serialize for ArrayListHeap<T, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Plain::new(self.iter().collect()).serialize(serializer)
    }
}

loads!(ArrayListHeap as ArrayListHeap: "Takes O(n) time.", |deserializer, order| {
    Self::from_vec_with_order(Plain::load(deserializer)?, order)
});

/// Items are listed in order of arrival.
impl<T: Serialize, O> Serialize for FifoArrayListHeap<T, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut stamped: Vec<_> = self.heap.iter().collect();
        stamped.sort_by_key(|stamped| stamped.arrival);
        let items = stamped.into_iter().map(|stamped| &stamped.item);
        Plain::new(items.collect()).serialize(serializer)
    }
}

loads!(FifoArrayListHeap as FifoArrayListHeap: "Takes O(n) time.", |deserializer, order| {
    Self::from_vec_with_order(Plain::load(deserializer)?, order)
});

impl<T: Serialize, O, P> Serialize for GenericListHeap<T, O, P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Addressable::new(self.entries().collect(), &self.lists.arena).serialize(serializer)
    }
}

loads!(GenericListHeap as ListHeap, P: "Sorts the items into one list, in O(n log n) time at most.", |deserializer, order| {
    let (arena, slots) = Addressable::load(deserializer, |item| item)?;
    Self::from_live_slots(arena, slots, order)
});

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

loads!(FifoListHeap as FifoListHeap: "Sorts the items into one list, in O(n log n) time at most.", |deserializer, order| {
    let mut arrivals = 0;
    let (arena, slots) = Addressable::load(deserializer, |item| Stamped::next(item, &mut arrivals))?;
    let heap = ListHeap::from_live_slots(arena, slots, ThenByArrival(order));
    Self { heap, arrivals }
});

impl<T: Serialize, O> Serialize for LazyListHeap<T, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Addressable::new(self.entries().collect(), self.slots()).serialize(serializer)
    }
}

loads!(LazyListHeap as LazyListHeap: "Costs an insert for each item.", |deserializer, order| {
    let (arena, slots) = Addressable::load(deserializer, |item| item)?;
    Self::from_live_slots(arena, slots, order)
});
