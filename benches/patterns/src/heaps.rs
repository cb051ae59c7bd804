//! The heaps that are searched, their peers, and one timed lap of each.

// Each feature that is off leaves a part unused.
#![cfg_attr(not(feature = "default"), allow(unused))]

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cpu_time::ThreadTime;
use listheap_core::{
    AddressableHeap, ArrayListHeap, FifoArrayListHeap, FifoListHeap, Handle, Heap, LazyListHeap,
    ListHeap, MinOrder, RankOrder, RunsListHeap, compat,
};

#[cfg(feature = "keyed")]
use crate::keyed;
use crate::trace::{Item, Operation, Trace};

/// One run of a trace.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lap {
    /// Of the thread's own time, so that other programs disturb it little.
    pub(crate) nanoseconds: f64,
    /// A digest of the items popped, in their order, those left at the end included.
    pub(crate) answer: u64,
}

/// What a heap is timed against.
#[derive(Debug)]
pub(crate) struct Peer {
    pub(crate) name: &'static str,
    pub(crate) lap: fn(&Trace) -> Lap,
}

pub(crate) const STD: Peer = Peer {
    name: "std",
    lap: std_lap,
};

/// A heap with an order.
#[derive(Debug)]
pub(crate) struct Subject {
    pub(crate) name: &'static str,
    pub(crate) has_handles: bool,
    pub(crate) lap: fn(&Trace) -> Lap,
    pub(crate) peer: Peer,
}

macro_rules! peer {
    () => {
        STD
    };
    ($peer:expr) => {
        $peer
    };
}

macro_rules! subjects {
    ($($feature:literal, $name:literal: $player:ty $(=> $peer:expr)?,)*) => {
        pub(crate) const SUBJECTS: &[Subject] = &[$(
            #[cfg(feature = $feature)]
            Subject { name: $name, has_handles: <$player>::HAS_HANDLES, lap: lap::<$player>, peer: peer!($($peer)?) },
        )*];
    };
}

// `MinOrder` finds no ranks in an `Item`.
subjects! {
    "array", "array-ranked": Plain<ArrayListHeap<Item, RankOrder>>,
    "array", "array-ord": Plain<ArrayListHeap<Item, MinOrder>>,
    "compat", "compat-ord": compat::BinaryHeap<Reverse<Item>>,
    "lazy", "lazy-ranked": WithHandles<LazyListHeap<Item, RankOrder>>,
    "lazy", "lazy-ord": WithHandles<LazyListHeap<Item, MinOrder>>,
    "list", "list-ranked": WithHandles<ListHeap<Item, RankOrder>>,
    "list", "list-ord": WithHandles<ListHeap<Item, MinOrder>>,
    "list", "runs-ranked": WithHandles<RunsListHeap<Item, RankOrder>>,
    "list", "runs-ord": WithHandles<RunsListHeap<Item, MinOrder>>,
    "fifo", "fifo-array-ranked": Plain<FifoArrayListHeap<Item, RankOrder>>,
    "fifo", "fifo-array-ord": Plain<FifoArrayListHeap<Item, MinOrder>>,
    "fifo", "fifo-list-ranked": WithHandles<FifoListHeap<Item, RankOrder>>,
    "fifo", "fifo-list-ord": WithHandles<FifoListHeap<Item, MinOrder>>,
    "keyed", "keyed-ranked": keyed::Single<RankOrder> => keyed::SINGLE_PEER,
    "keyed", "keyed-ord": keyed::Single<MinOrder> => keyed::SINGLE_PEER,
    "keyed", "keyed-double-ranked": keyed::Double<RankOrder> => keyed::DOUBLE_PEER,
    "keyed", "keyed-double-ord": keyed::Double<MinOrder> => keyed::DOUBLE_PEER,
}

/// Runs `trace` on std's heap, in the fastest way that the trace allows.
fn std_lap(trace: &Trace) -> Lap {
    match trace.uses_handles {
        true => lap::<Tombstones>(trace),
        false => lap::<BinaryHeap<Reverse<Item>>>(trace),
    }
}

/// A heap, with what a program would keep beside it.
pub(crate) trait Player {
    const HAS_HANDLES: bool = false;

    fn new(trace: &Trace) -> Self;
    fn push(&mut self, item: Item);
    fn pop(&mut self) -> Option<Item>;

    fn by_handle(&mut self, operation: Operation) {
        unreachable!("{operation:?} on a heap without handles")
    }
}

pub(crate) fn lap<P: Player>(trace: &Trace) -> Lap {
    let mut player = P::new(trace);
    let fold = |digest: u64, item: Item| {
        (digest.rotate_left(23) ^ item.key ^ u64::from(item.tie) << 32).wrapping_mul(0x2545_f491)
    };
    let (start, mut answer) = (ThreadTime::now(), 1);
    for &operation in &trace.operations {
        match operation {
            Operation::Push(item) => player.push(item),
            Operation::Pop => answer = player.pop().map_or(0, |item| fold(answer, item)),
            _ => player.by_handle(operation),
        }
    }
    Lap {
        nanoseconds: start.elapsed().as_nanos() as f64,
        answer: std::iter::from_fn(|| player.pop()).fold(answer, fold),
    }
}

macro_rules! max_heaps {
    ($($heap:ty),*) => {$(
        impl Player for $heap {
            fn new(_: &Trace) -> Self {
                Self::default()
            }

            #[inline(always)]
            fn push(&mut self, item: Item) {
                <$heap>::push(self, Reverse(item));
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<Item> {
                <$heap>::pop(self).map(|item| item.0)
            }
        }
    )*};
}

max_heaps!(BinaryHeap<Reverse<Item>>, compat::BinaryHeap<Reverse<Item>>);

struct Plain<H>(H);

impl<H: Heap<Item = Item> + Default> Player for Plain<H> {
    fn new(_: &Trace) -> Self {
        Self(H::default())
    }

    #[inline(always)]
    fn push(&mut self, item: Item) {
        self.0.push(item);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Item> {
        self.0.pop()
    }
}

struct WithHandles<H> {
    heap: H,
    /// By slot. Empty if the trace uses none.
    handles: Vec<Option<Handle>>,
}

impl<H: AddressableHeap<Item = Item, Handle = Handle> + Default> Player for WithHandles<H> {
    const HAS_HANDLES: bool = true;

    fn new(trace: &Trace) -> Self {
        Self {
            heap: H::default(),
            handles: vec![None; if trace.uses_handles { trace.slots } else { 0 }],
        }
    }

    #[inline(always)]
    fn push(&mut self, item: Item) {
        let handle = self.heap.insert(item);
        if let Some(kept) = self.handles.get_mut(item.slot as usize) {
            *kept = Some(handle);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Item> {
        self.heap.pop()
    }

    #[inline(always)]
    fn by_handle(&mut self, operation: Operation) {
        let handle = |slot: u32| self.handles[slot as usize].expect("the slot was pushed to");
        let is_done = match operation {
            Operation::Remove { slot } => self.heap.remove(handle(slot)).is_some(),
            Operation::Update(item) => self.heap.update(handle(item.slot), item).is_ok(),
            Operation::DecreaseKey(item) => self.heap.decrease_key(handle(item.slot), item).is_ok(),
            Operation::Push(_) | Operation::Pop => false,
        };
        assert!(is_done, "{operation:?} was refused");
    }
}

/// std's heap as programs use it in place of handles: a changed item is pushed again, and what is
/// out of date is skipped. It is purged when it is most of the heap, so that memory stays bounded.
struct Tombstones {
    heap: BinaryHeap<Reverse<Item>>,
    /// By slot, the `tie` of its live item, or 0 after a removal.
    ties: Vec<u32>,
    stale: usize,
}

impl Player for Tombstones {
    fn new(trace: &Trace) -> Self {
        Self {
            heap: BinaryHeap::new(),
            ties: vec![0; trace.slots],
            stale: 0,
        }
    }

    #[inline(always)]
    fn push(&mut self, item: Item) {
        self.ties[item.slot as usize] = item.tie;
        self.heap.push(Reverse(item));
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Item> {
        loop {
            let Reverse(item) = self.heap.pop()?;
            if self.ties[item.slot as usize] == item.tie {
                return Some(item);
            }
            self.stale -= 1;
        }
    }

    #[inline(always)]
    fn by_handle(&mut self, operation: Operation) {
        match operation {
            Operation::Remove { slot } => self.ties[slot as usize] = 0,
            Operation::Update(item) | Operation::DecreaseKey(item) => self.push(item),
            Operation::Push(_) | Operation::Pop => unreachable!("{operation:?} takes no handle"),
        }
        self.stale += 1;
        if self.stale > self.heap.len() / 2 + 32 {
            (self.heap).retain(|Reverse(item)| self.ties[item.slot as usize] == item.tie);
            self.stale = 0;
        }
    }
}
