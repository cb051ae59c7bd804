//! Which heaps race on which items.

use listheap_core::ArrayListHeap;

use crate::items::{Event40, Event80, Item, OnlyOrd, Pair, Scored32, Scored64};
use crate::queues::{Dary, Radix, Std};
use crate::race::Role::{Peer, Subject};
use crate::race::{Contender, Row, Track};
use crate::workload::Workload;

/// Makes the workload only if `track` wants the row, and runs the contenders of `field` on it.
pub(crate) fn race<W: Workload>(
    track: &mut dyn Track,
    row: Row,
    field: fn(&W) -> Vec<Contender<'_>>,
    workload: impl FnOnce() -> W,
) {
    if track.wants(&row) {
        let workload = workload();
        track.race(row, workload.items() as f64, field(&workload));
    }
}

/// `ArrayListHeap` and std's heap.
pub(crate) fn against_std<T: Item>(workload: &impl Workload) -> Vec<Contender<'_>> {
    vec![
        workload.contender::<T, ArrayListHeap<T, T::Order>>(Subject),
        workload.contender::<T, Std<T>>(Peer),
    ]
}

/// `ArrayListHeap`, and each peer that takes both the items and the workload.
pub(crate) fn against_all<T: Peers>(workload: &impl Workload) -> Vec<Contender<'_>> {
    let mut contenders = against_std::<T>(workload);
    contenders.push(workload.contender::<T, Dary<T>>(Peer));
    contenders.extend(T::by_key(workload));
    contenders
}

/// An item, with the peers that take only integer keys.
pub(crate) trait Peers: Item {
    fn by_key<W: Workload>(workload: &W) -> Vec<Contender<'_>>;
}

macro_rules! peers {
    ($($item:ty $(: $quickheap:ident<$key:ty>)?,)*) => {$(
        impl Peers for $item {
            fn by_key<W: Workload>(workload: &W) -> Vec<Contender<'_>> {
                let mut peers = Vec::new();
                if W::IS_MONOTONE {
                    peers.push(workload.contender::<Self, Radix<Self>>(Peer));
                }
                $(#[cfg(all(feature = "quickheap", target_feature = "avx2"))]
                peers.push(workload.contender::<Self, quickheap::$quickheap<$key>>(Peer));)?
                peers
            }
        }
    )*};
}

// `quickheap` takes a key alone, or with a value of the same type.
peers! {
    u64: SimdQuickHeap<u64>,
    Pair: KvSimdQuickHeap<u64>,
    OnlyOrd<Pair>: KvSimdQuickHeap<u64>,
    Scored32: KvSimdQuickHeap<u32>,
    Scored64: KvSimdQuickHeap<u64>,
    Event40,
    OnlyOrd<Event40>,
    Event80,
}

impl Peers for String {
    fn by_key<W: Workload>(_: &W) -> Vec<Contender<'_>> {
        Vec::new()
    }
}
