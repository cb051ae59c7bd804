//! Every heap with handles, as a min-heap of dense ids whose keys can change.

use std::cmp::Reverse;

use keyed_priority_queue::KeyedPriorityQueue;
use listheap_core::{Enc, GenericListHeap, Handle, InsertionPolicy, MinOrder, Order, Runs};
use orx_priority_queue::{DaryHeapOfIndices, PriorityQueue as _, PriorityQueueDecKey as _};
use priority_queue::PriorityQueue;
use rustc_hash::FxBuildHasher;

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
}

/// A `ListHeap`, with the table from id to handle that the peers keep inside.
pub(crate) struct Ours<P> {
    heap: GenericListHeap<(u64, u32), ByKey, P>,
    handles: Vec<Option<Handle>>,
}

pub(crate) trait Named: InsertionPolicy {
    const NAME: &str;
}

impl Named for Enc {
    const NAME: &str = "EncListHeap";
}

impl Named for Runs {
    const NAME: &str = "RunsListHeap";
}

impl<P> Ours<P> {
    #[inline(always)]
    fn handle(&self, id: u32) -> Handle {
        self.handles[id as usize].expect("the id was inserted")
    }
}

impl<P: Named> Keyed for Ours<P> {
    const NAME: &str = P::NAME;

    fn new(ids: usize) -> Self {
        Self {
            heap: GenericListHeap::with_order(ByKey),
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
        let mut heap = GenericListHeap::<u64, MinOrder, P>::new();
        keys.iter().for_each(|&key| heap.push(key));
        heap.into_iter_sorted().for_each(sink);
    }
}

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
