//! Counters that measure a sequence too long to keep.
//!
//! A counter takes items one at a time, and can be read at any point. [`RunsCounter`], [`SusCounter`]
//! and [`EncCounter`] keep only the ends of the lists that they count. [`LatenessCounter`] keeps a
//! histogram. If a comparison panics, the item being pushed is dropped and the counter is unchanged.
//!
//! ```
//! use listheap_disorder::listheap_core::FloatOrder;
//! use listheap_disorder::stream::{EncCounter, SusCounter};
//!
//! // Three clocks, each a little behind the last.
//! let counter: SusCounter<_> = (0..30_000).map(|i| i - i % 3 * 10).collect();
//! assert_eq!(counter.count(), 3);
//!
//! let mut counter = EncCounter::with_order(FloatOrder);
//! counter.extend([0.5, 2.5]);
//! counter.push(1.5);
//! assert_eq!(counter.count(), 2);
//! ```

mod lateness;

use alloc::vec::Vec;
use core::cmp::Ordering;

use listheap_core::{MinOrder, Order};

use crate::enc::{End, oldest_fit};
use crate::patience::first_pile;
pub use lateness::LatenessCounter;

/// Counts runs in both directions, holding one item.
///
/// The counts are `u64`, since a stream may be longer than memory.
#[derive(Clone, Debug)]
pub struct RunsCounter<T, O = MinOrder> {
    last: Option<T>,
    ascending: u64,
    descending: u64,
    order: O,
}

impl<T, O: Order<T>> RunsCounter<T, O> {
    /// Creates a counter that has seen nothing, and compares by `order`. Takes O(1) time.
    pub const fn with_order(order: O) -> Self {
        Self {
            last: None,
            ascending: 0,
            descending: 0,
            order,
        }
    }

    /// Takes the next item. Takes O(1) time.
    pub fn push(&mut self, item: T) {
        let step = self
            .last
            .as_ref()
            .map(|last| compare(&self.order, &item, last));
        self.ascending += u64::from(step.is_none_or(Ordering::is_lt));
        self.descending += u64::from(step.is_none_or(Ordering::is_gt));
        self.last = Some(item);
    }

    /// Returns the [`ascending_runs`](crate::ascending_runs) so far. Takes O(1) time.
    pub fn ascending(&self) -> u64 {
        self.ascending
    }

    /// Returns the [`descending_runs`](crate::descending_runs) so far. Takes O(1) time.
    pub fn descending(&self) -> u64 {
        self.descending
    }
}

/// Counts SUS, holding SUS items.
#[derive(Clone, Debug)]
pub struct SusCounter<T, O = MinOrder> {
    /// Each subsequence's last item, strictly falling.
    tails: Vec<T>,
    order: O,
}

impl<T, O: Order<T>> SusCounter<T, O> {
    /// Creates a counter that has seen nothing, and compares by `order`. Takes O(1) time.
    pub const fn with_order(order: O) -> Self {
        Self {
            tails: Vec::new(),
            order,
        }
    }

    /// Takes the next item. Takes O(log SUS) time, amortised.
    pub fn push(&mut self, item: T) {
        match first_pile(&self.tails, |tail| self.order.less(&item, tail)) {
            Some(pile) => self.tails[pile] = item,
            None => self.tails.push(item),
        }
    }

    /// Returns the [`sus`](crate::sus) of the items so far. Takes O(1) time.
    pub fn count(&self) -> usize {
        self.tails.len()
    }
}

/// Counts Enc, holding at most 2 × Enc items.
#[derive(Clone, Debug)]
pub struct EncCounter<T, O = MinOrder> {
    lists: Vec<Ends<T>>,
    order: O,
}

#[derive(Clone, Debug)]
struct Ends<T> {
    head: T,
    /// `None` while the head is the list's only item.
    tail: Option<T>,
}

impl<T, O: Order<T>> EncCounter<T, O> {
    /// Creates a counter that has seen nothing, and compares by `order`. Takes O(1) time.
    pub const fn with_order(order: O) -> Self {
        Self {
            lists: Vec::new(),
            order,
        }
    }

    /// Takes the next item. Takes O(log Enc) time, amortised.
    pub fn push(&mut self, item: T) {
        let fit = oldest_fit(&self.lists, |list, end| match (end, &list.tail) {
            (End::Tail, Some(tail)) => compare(&self.order, &item, tail),
            _ => compare(&self.order, &item, &list.head),
        });
        match fit {
            Some((list, End::Head)) => {
                let Ends { head, tail } = &mut self.lists[list];
                tail.get_or_insert(core::mem::replace(head, item));
            }
            Some((list, End::Tail)) => self.lists[list].tail = Some(item),
            None => self.lists.push(Ends {
                head: item,
                tail: None,
            }),
        }
    }

    /// Returns the [`enc`](crate::enc()) of the items so far. Takes O(1) time.
    pub fn count(&self) -> usize {
        self.lists.len()
    }
}

fn compare<T>(order: &impl Order<T>, a: &T, b: &T) -> Ordering {
    if order.less(a, b) {
        Ordering::Less
    } else if order.less(b, a) {
        Ordering::Greater
    } else {
        Ordering::Equal
    }
}

macro_rules! impl_collection {
    ($($counter:ident),*) => {$(
        impl<T: Ord> $counter<T> {
            /// Creates a counter that has seen nothing, and compares by `Ord`. Takes O(1) time.
            pub const fn new() -> Self {
                Self::with_order(MinOrder)
            }
        }

        impl<T, O: Order<T> + Default> Default for $counter<T, O> {
            fn default() -> Self {
                Self::with_order(O::default())
            }
        }

        impl<T, O: Order<T>> Extend<T> for $counter<T, O> {
            fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
                items.into_iter().for_each(|item| self.push(item));
            }
        }

        impl<T, O: Order<T> + Default> FromIterator<T> for $counter<T, O> {
            fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
                let mut counter = Self::default();
                counter.extend(items);
                counter
            }
        }
    )*};
}

impl_collection!(RunsCounter, SusCounter, EncCounter);
