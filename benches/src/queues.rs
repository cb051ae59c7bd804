//! Every heap without handles, as a min-heap with one interface.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use dary_heap::QuaternaryHeap;
use listheap_core::{ArrayListHeap, EncListHeap, RunsListHeap};
use radix_heap::RadixHeapMap;

use crate::items::Item;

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
        impl<T: Ord> Queue<T> for $heap<T> {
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

list_heaps!(ArrayListHeap, EncListHeap, RunsListHeap);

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

/// `radix-heap`, with `V` beside each key. No key may be below the last one popped.
pub type Radix<V> = RadixHeapMap<Reverse<u64>, V>;

/// Only the key is stored, since every item here can be made again from it; `V` is the ballast.
impl<T: Item, V: Default> Queue<T> for Radix<V> {
    const NAME: &str = "radix-heap";

    #[inline(always)]
    fn put(&mut self, item: T) {
        self.push(Reverse(item.key()), V::default());
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        self.pop().map(|(key, _)| T::new(key.0))
    }
}

/// The floor: right only for sorted input.
impl<T> Queue<T> for VecDeque<T> {
    const NAME: &str = "VecDeque";

    #[inline(always)]
    fn put(&mut self, item: T) {
        self.push_back(item);
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        self.pop_front()
    }
}

#[cfg(all(feature = "quickheap", target_feature = "avx2"))]
mod quick {
    use quickheap::{KvSimdQuickHeap, SimdQuickHeap};

    impl super::Queue<u64> for SimdQuickHeap<u64> {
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

    impl super::Queue<(u64, u32)> for KvSimdQuickHeap<u64> {
        const NAME: &str = "quickheap";

        #[inline(always)]
        fn put(&mut self, (key, value): (u64, u32)) {
            self.push(key, value.into());
        }

        #[inline(always)]
        fn take(&mut self) -> Option<(u64, u32)> {
            self.pop().map(|(key, value)| (key, value as u32))
        }
    }
}
