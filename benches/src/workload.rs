//! What is done to a heap without handles, and which heaps can do it.

use std::hint::black_box;

use listheap_core::ArrayListHeap;

use crate::items::{Float, Item, Wide};
use crate::keys::Shape;
use crate::queues::{Dary, Queue, Radix, Std};
use crate::race::{Contender, Lap, Role, fold};

pub(crate) enum Workload {
    /// Push a group of this many keys into a new heap, pop them all, and go on to the next group.
    Sort(Vec<u64>, usize),
    /// Push each key, and pop once the heap holds more than this many.
    Window(Vec<u64>, usize),
    /// Start this many timers, one a tick; then pop, and push the popped key plus the next delay.
    /// The filling and three rounds of the heap are a warm-up, off the clock.
    Hold(Vec<u64>, usize),
    /// Keep the greatest so many keys, with `push_pop` or its like.
    TopK(Vec<u64>, usize),
    /// Build a heap of the keys at once, and pop only this many.
    Heapify(Vec<u64>, usize),
}

impl Workload {
    pub(crate) fn sort(keys: Vec<u64>) -> Self {
        let len = keys.len();
        Self::Sort(keys, len)
    }

    pub(crate) fn hold(delays: Shape, size: usize, steps: usize, seed: u64) -> Self {
        Self::Hold(delays.keys(4 * size + steps, seed), size)
    }

    /// The items that pass through on the clock.
    pub(crate) fn items(&self) -> f64 {
        match self {
            Self::Hold(delays, size) => (delays.len() - 4 * size) as f64,
            Self::Sort(keys, _) | Self::Window(keys, _) => keys.len() as f64,
            Self::TopK(keys, _) | Self::Heapify(keys, _) => keys.len() as f64,
        }
    }

    pub(crate) fn contender<T: Item, Q: Queue<T>>(&self, role: Role) -> Contender<'_> {
        let timed = |work: &mut dyn FnMut() -> u64| Lap::timed(work, |digest| digest);
        Contender::new(Q::NAME, role, move || match self {
            Self::Sort(keys, group) => timed(&mut || keys.chunks(*group).fold(0, sort::<T, Q>)),
            Self::Window(keys, size) => timed(&mut || window::<T, Q>(keys, *size)),
            Self::TopK(keys, size) => timed(&mut || top_k::<T, Q>(keys, *size)),
            Self::Heapify(keys, pops) => timed(&mut || drain(&mut Q::build(items(keys)), *pops, 0)),
            Self::Hold(delays, size) => {
                let mut queue = Q::default();
                (0..)
                    .zip(&delays[..*size])
                    .for_each(|(start, delay)| queue.put(T::new(start + delay)));
                hold(&mut queue, &delays[*size..4 * size]);
                timed(&mut || hold(&mut queue, &delays[4 * size..]))
            }
        })
    }

    /// `ArrayListHeap` and each peer that takes both the items and the workload.
    pub(crate) fn against_peers<T: Peers>(&self) -> Vec<Contender<'_>> {
        let mut contenders = vec![
            self.contender::<T, ArrayListHeap<T>>(Role::Subject),
            self.contender::<T, Std<T>>(Role::Peer),
            self.contender::<T, Dary<T>>(Role::Peer),
        ];
        if matches!(self, Self::Sort(..) | Self::Hold(..)) {
            contenders.extend(T::radix(self));
        }
        #[cfg(all(feature = "quickheap", target_feature = "avx2"))]
        contenders.extend(T::quickheap(self));
        contenders
    }
}

fn items<T: Item>(keys: &[u64]) -> impl Iterator<Item = T> {
    keys.iter().map(|&key| T::new(key))
}

#[inline(never)]
fn drain<T: Item>(queue: &mut impl Queue<T>, pops: usize, mut digest: u64) -> u64 {
    for _ in 0..pops {
        let Some(item) = queue.take() else { break };
        digest = fold(digest, item.key());
    }
    digest
}

#[inline(never)]
fn sort<T: Item, Q: Queue<T>>(digest: u64, keys: &[u64]) -> u64 {
    let mut queue = Q::default();
    for item in items(keys) {
        queue.put(item);
    }
    drain(black_box(&mut queue), usize::MAX, digest)
}

#[inline(never)]
fn window<T: Item, Q: Queue<T>>(keys: &[u64], size: usize) -> u64 {
    let (mut queue, mut digest) = (Q::default(), 0);
    for (count, item) in items(keys).enumerate() {
        queue.put(item);
        if count >= size {
            digest = fold(digest, queue.take().map_or(0, |item| item.key()));
        }
    }
    drain(&mut queue, usize::MAX, digest)
}

#[inline(never)]
fn hold<T: Item>(queue: &mut impl Queue<T>, delays: &[u64]) -> u64 {
    let mut digest = 0;
    for delay in delays {
        let now = queue.take().map_or(0, |item| item.key());
        queue.put(T::new(now + delay));
        digest = fold(digest, now);
    }
    digest
}

#[inline(never)]
fn top_k<T: Item, Q: Queue<T>>(keys: &[u64], size: usize) -> u64 {
    let (first, rest) = keys.split_at(size.min(keys.len()));
    let (mut queue, mut digest) = (Q::build(items(first)), 0);
    for item in items(rest) {
        digest = fold(digest, queue.put_take(item).map_or(0, |item| item.key()));
    }
    drain(&mut queue, usize::MAX, digest)
}

/// The peers that take only some types of item.
pub(crate) trait Peers: Item {
    fn radix(workload: &Workload) -> Option<Contender<'_>>;

    #[cfg(all(feature = "quickheap", target_feature = "avx2"))]
    fn quickheap(_: &Workload) -> Option<Contender<'_>> {
        None
    }
}

macro_rules! peers {
    ($item:ty, ballast $ballast:ty $(, $quickheap:ident)?) => {
        impl Peers for $item {
            fn radix(workload: &Workload) -> Option<Contender<'_>> {
                Some(workload.contender::<Self, Radix<$ballast>>(Role::Peer))
            }

            $(#[cfg(all(feature = "quickheap", target_feature = "avx2"))]
            fn quickheap(workload: &Workload) -> Option<Contender<'_>> {
                Some(workload.contender::<Self, quickheap::$quickheap<u64>>(Role::Peer))
            })?
        }
    };
}

peers!(u64, ballast(), SimdQuickHeap);
peers!((u64, u32), ballast u32, KvSimdQuickHeap);
peers!(Wide, ballast [u64; 7]);
peers!(Float, ballast());

impl Peers for String {
    fn radix(_: &Workload) -> Option<Contender<'_>> {
        None
    }
}
