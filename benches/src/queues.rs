//! Every heap without handles, as a min-heap with one interface.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use dary_heap::QuaternaryHeap;
use listheap_core::{ArrayListHeap, FifoArrayListHeap, ListHeap, Order};
use radix_heap::RadixHeapMap;

use crate::items::{Event40, RankOrder, Split, Unnumbered};

/// A min-heap of `T`.
pub trait Queue<T>: Default {
    /// Its column.
    const NAME: &str;

    /// Adds an item.
    fn put(&mut self, item: T);

    /// Removes a least item.
    fn take(&mut self) -> Option<T>;

    /// Adds an item and removes a least one, in the fastest way that the heap offers.
    #[inline(always)]
    fn put_take(&mut self, item: T) -> Option<T> {
        self.put(item);
        self.take()
    }

    /// Makes a heap of `items`, in the fastest way that it offers.
    fn build(items: impl Iterator<Item = T>) -> Self {
        let mut queue = Self::default();
        items.for_each(|item| queue.put(item));
        queue
    }
}

macro_rules! list_heaps {
    ($($heap:ident),*) => {$(
        impl<T, O: Order<T> + Default> Queue<T> for $heap<T, O> {
            const NAME: &str = stringify!($heap);

            #[inline(always)]
            fn put(&mut self, item: T) {
                self.push(item);
            }

            #[inline(always)]
            fn take(&mut self) -> Option<T> {
                self.pop()
            }

            #[inline(always)]
            fn put_take(&mut self, item: T) -> Option<T> {
                Some(self.push_pop(item))
            }

            fn build(items: impl Iterator<Item = T>) -> Self {
                items.collect()
            }
        }
    )*};
}

list_heaps!(ArrayListHeap, ListHeap);

/// std's heap.
pub type Std<T> = BinaryHeap<Reverse<T>>;
/// `dary_heap`'s 4-ary heap.
pub type Dary<T> = QuaternaryHeap<Reverse<T>>;

macro_rules! max_heaps {
    ($($heap:ident: $name:literal),*) => {$(
        impl<T: Ord> Queue<T> for $heap<T> {
            const NAME: &str = $name;

            #[inline(always)]
            fn put(&mut self, item: T) {
                self.push(Reverse(item));
            }

            #[inline(always)]
            fn take(&mut self) -> Option<T> {
                self.pop().map(|item| item.0)
            }

            #[inline(always)]
            fn put_take(&mut self, item: T) -> Option<T> {
                Some(match self.peek_mut() {
                    Some(mut least) if least.0 < item => std::mem::replace(&mut least.0, item),
                    _ => item,
                })
            }

            fn build(items: impl Iterator<Item = T>) -> Self {
                items.map(Reverse).collect()
            }
        }
    )*};
}

max_heaps!(Std: "std", Dary: "dary_heap");

/// `radix-heap`. No key may be below the last one popped.
pub(crate) type Radix<T> = RadixHeapMap<Reverse<<T as Split>::Key>, <T as Split>::Rest>;

impl<T: Split> Queue<T> for Radix<T> {
    const NAME: &str = "radix-heap";

    #[inline(always)]
    fn put(&mut self, item: T) {
        let (key, rest) = item.split();
        self.push(Reverse(key), rest);
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        self.pop().map(|(key, rest)| T::join(key.0, rest))
    }
}

pub(crate) type Fifo = FifoArrayListHeap<Unnumbered, RankOrder>;

impl Queue<Event40> for Fifo {
    const NAME: &str = "FifoArrayListHeap";

    #[inline(always)]
    fn put(&mut self, event: Event40) {
        self.push(event.into());
    }

    #[inline(always)]
    fn take(&mut self) -> Option<Event40> {
        self.pop().map(Event40::from)
    }
}

/// What programs write by hand for late events: a few steps back from the end, then a search.
pub(crate) struct SortedDeque<T>(VecDeque<T>);

impl<T> Default for SortedDeque<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T: Ord> Queue<T> for SortedDeque<T> {
    const NAME: &str = "sorted deque";

    #[inline(always)]
    fn put(&mut self, item: T) {
        const STEPS: usize = 8;
        let (is_late, end) = (self.0.back().is_some_and(|last| item < *last), self.0.len());
        self.0.push_back(item);
        if !is_late {
            return;
        }
        let stop = end.saturating_sub(STEPS);
        for at in (stop..end).rev() {
            if self.0[at] <= self.0[at + 1] {
                return;
            }
            self.0.swap(at, at + 1);
        }
        if let Some(item) = self.0.remove(stop) {
            let place = self.0.partition_point(|other| *other <= item);
            self.0.insert(place, item);
        }
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        self.0.pop_front()
    }
}

#[cfg(all(feature = "quickheap", target_feature = "avx2"))]
mod quick {
    use quickheap::{KvSimdQuickHeap, SimdQuickHeap};

    use super::{Queue, Split};

    impl Queue<u64> for SimdQuickHeap<u64> {
        const NAME: &str = "quickheap";

        #[inline(always)]
        fn put(&mut self, item: u64) {
            self.push(item);
        }

        #[inline(always)]
        fn take(&mut self) -> Option<u64> {
            self.pop()
        }
    }

    macro_rules! with_values {
        ($($word:ty),*) => {$(
            impl<T: Split<Key = $word, Rest = $word>> Queue<T> for KvSimdQuickHeap<$word> {
                const NAME: &str = "quickheap";

                #[inline(always)]
                fn put(&mut self, item: T) {
                    let (key, value) = item.split();
                    self.push(key, value);
                }

                #[inline(always)]
                fn take(&mut self) -> Option<T> {
                    self.pop().map(|(key, value)| T::join(key, value))
                }
            }
        )*};
    }

    with_values!(u32, u64);
}
