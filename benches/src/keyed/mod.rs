//! Every heap with handles, as a min-heap of dense ids whose keys can change.

#[cfg(feature = "nexus-timer")]
mod nexus;
mod server;
mod timer_sets;
mod wheel;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use keyed_priority_queue::KeyedPriorityQueue;
use listheap_core::{Handle, LazyListHeap, ListHeap, Order, RunsListHeap};
use orx_priority_queue::{DaryHeapOfIndices, PriorityQueue as _, PriorityQueueDecKey as _};
use priority_queue::PriorityQueue;
use rustc_hash::FxBuildHasher;

#[cfg(feature = "nexus-timer")]
pub(crate) use nexus::Nexus;
pub(crate) use server::{Fate, Server};
pub(crate) use timer_sets::{TICK, TimerSet, TokioUtil, delay_queue};
pub(crate) use wheel::Wheel;

pub(crate) trait Keyed: Sized {
    const NAME: &str;

    /// Makes an empty heap for the ids `0..ids`.
    fn new(ids: usize) -> Self;
    fn insert(&mut self, id: u32, key: u64);
    fn update(&mut self, id: u32, key: u64);
    fn remove(&mut self, id: u32);
    fn pop(&mut self) -> Option<(u32, u64)>;

    #[inline(always)]
    fn decrease(&mut self, id: u32, key: u64) {
        self.update(id, key);
    }

    /// Pushes `keys`, each under an id of its own, and pops them all into `sink`.
    fn sort(keys: &[u64], mut sink: impl FnMut(u64)) {
        let mut heap = Self::new(keys.len());
        (0..).zip(keys).for_each(|(id, &key)| heap.insert(id, key));
        while let Some((_, key)) = heap.pop() {
            sink(key);
        }
    }
}

pub(crate) struct ByKey;

impl Order<(u64, u32)> for ByKey {
    #[inline(always)]
    fn less(&self, a: &(u64, u32), b: &(u64, u32)) -> bool {
        a.0 < b.0
    }

    #[inline(always)]
    fn heap_rank(&self, item: &(u64, u32)) -> Option<u64> {
        Some(item.0)
    }
}

/// One of our heaps, with the caller's table from id to handle.
macro_rules! ours {
    ($wrapper:ident($heap:ident)) => {
        pub(crate) struct $wrapper {
            heap: $heap<(u64, u32), ByKey>,
            handles: Vec<Option<Handle>>,
        }

        impl $wrapper {
            #[inline(always)]
            fn handle(&self, id: u32) -> Handle {
                self.handles[id as usize].expect("the id was inserted")
            }
        }

        impl Keyed for $wrapper {
            const NAME: &str = stringify!($heap);

            fn new(ids: usize) -> Self {
                Self {
                    heap: $heap::with_order(ByKey),
                    handles: vec![None; ids],
                }
            }

            #[inline(always)]
            fn insert(&mut self, id: u32, key: u64) {
                self.handles[id as usize] = Some(self.heap.insert((key, id)));
            }

            #[inline(always)]
            fn update(&mut self, id: u32, key: u64) {
                self.heap
                    .update(self.handle(id), (key, id))
                    .expect("the id is queued");
            }

            #[inline(always)]
            fn decrease(&mut self, id: u32, key: u64) {
                self.heap
                    .decrease_key(self.handle(id), (key, id))
                    .expect("the key is less");
            }

            #[inline(always)]
            fn remove(&mut self, id: u32) {
                self.heap.remove(self.handle(id));
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<(u32, u64)> {
                self.heap.pop().map(|(key, id)| (id, key))
            }

            /// It makes its own handles, so it needs no ids.
            fn sort(keys: &[u64], sink: impl FnMut(u64)) {
                let mut heap = $heap::<u64>::new();
                keys.iter().for_each(|&key| heap.push(key));
                heap.into_iter_sorted().for_each(sink);
            }
        }
    };
}

ours!(Enc(ListHeap));
ours!(Runs(RunsListHeap));
ours!(Lazy(LazyListHeap));

/// std's heap, with the caller's table of each id's key. An entry that differs is skipped, and
/// until then it takes up memory.
pub(crate) struct Skipping {
    heap: BinaryHeap<Reverse<(u64, u32)>>,
    keys: Vec<u64>,
}

impl Skipping {
    const NO_KEY: u64 = u64::MAX;
}

impl Keyed for Skipping {
    const NAME: &str = "std";

    fn new(ids: usize) -> Self {
        Self {
            heap: BinaryHeap::new(),
            keys: vec![Self::NO_KEY; ids],
        }
    }

    #[inline(always)]
    fn insert(&mut self, id: u32, key: u64) {
        self.keys[id as usize] = key;
        self.heap.push(Reverse((key, id)));
    }

    #[inline(always)]
    fn update(&mut self, id: u32, key: u64) {
        self.insert(id, key);
    }

    #[inline(always)]
    fn remove(&mut self, id: u32) {
        self.keys[id as usize] = Self::NO_KEY;
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, u64)> {
        loop {
            let Reverse((key, id)) = self.heap.pop()?;
            if self.keys[id as usize] == key {
                self.remove(id);
                return Some((id, key));
            }
        }
    }
}

/// A map from key to id, with the caller's table of each id's key. No two keys may be equal.
pub(crate) struct Tree {
    map: BTreeMap<u64, u32>,
    keys: Vec<u64>,
}

impl Keyed for Tree {
    const NAME: &str = "BTreeMap";

    fn new(ids: usize) -> Self {
        Self {
            map: BTreeMap::new(),
            keys: vec![0; ids],
        }
    }

    #[inline(always)]
    fn insert(&mut self, id: u32, key: u64) {
        self.keys[id as usize] = key;
        self.map.insert(key, id);
    }

    #[inline(always)]
    fn update(&mut self, id: u32, key: u64) {
        self.remove(id);
        self.insert(id, key);
    }

    #[inline(always)]
    fn remove(&mut self, id: u32) {
        self.map.remove(&self.keys[id as usize]);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, u64)> {
        self.map.pop_first().map(|(key, id)| (id, key))
    }
}

/// It is addressed by the ids themselves, so its caller needs no table.
pub(crate) struct Orx<const D: usize>(DaryHeapOfIndices<u32, u64, D>);

impl<const D: usize> Keyed for Orx<D> {
    const NAME: &str = if D == 2 { "orx binary" } else { "orx 4-ary" };

    fn new(ids: usize) -> Self {
        Self(DaryHeapOfIndices::with_index_bound(ids))
    }

    #[inline(always)]
    fn insert(&mut self, id: u32, key: u64) {
        self.0.push(id, key);
    }

    #[inline(always)]
    fn update(&mut self, id: u32, key: u64) {
        self.0.update_key(&id, key);
    }

    #[inline(always)]
    fn decrease(&mut self, id: u32, key: u64) {
        self.0.decrease_key(&id, key);
    }

    #[inline(always)]
    fn remove(&mut self, id: u32) {
        self.0.remove(&id);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, u64)> {
        self.0.pop()
    }
}

/// The peers that hash their ids get a fast hasher in place of their default.
macro_rules! hashing_peer {
    ($wrapper:ident($queue:ident), $name:literal, $change:ident) => {
        pub(crate) struct $wrapper($queue<u32, Reverse<u64>, FxBuildHasher>);

        impl Keyed for $wrapper {
            const NAME: &str = $name;

            fn new(_: usize) -> Self {
                Self($queue::with_hasher(FxBuildHasher))
            }

            #[inline(always)]
            fn insert(&mut self, id: u32, key: u64) {
                self.0.push(id, Reverse(key));
            }

            #[inline(always)]
            fn update(&mut self, id: u32, key: u64) {
                let _ = self.0.$change(&id, Reverse(key));
            }

            #[inline(always)]
            fn remove(&mut self, id: u32) {
                self.0.remove(&id);
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<(u32, u64)> {
                self.0.pop().map(|(id, key)| (id, key.0))
            }
        }
    };
}

hashing_peer!(Pq(PriorityQueue), "priority-queue", change_priority);
hashing_peer!(
    Kpq(KeyedPriorityQueue),
    "keyed_priority_queue",
    set_priority
);
