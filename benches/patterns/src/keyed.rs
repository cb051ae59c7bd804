//! The queues by key, and the crate `priority-queue` as their peer, with the same hasher.

use std::cmp::Reverse;

use foldhash::fast::RandomState;
use listheap_core::{Order, compat};

use crate::heaps::{Peer, Player, lap};
use crate::trace::{Item, Operation, Trace};

pub(crate) type Single<O> = ByKey<compat::PriorityQueue<u32, Reverse<Item>, RandomState, O>>;
pub(crate) type Double<O> = ByKey<compat::DoublePriorityQueue<u32, Item, RandomState, O>>;
type PeerSingle = ByKey<priority_queue::PriorityQueue<u32, Reverse<Item>, RandomState>>;
type PeerDouble = ByKey<priority_queue::DoublePriorityQueue<u32, Item, RandomState>>;

pub(crate) const SINGLE_PEER: Peer = Peer {
    name: "priority-queue",
    lap: lap::<PeerSingle>,
};
pub(crate) const DOUBLE_PEER: Peer = Peer {
    name: "priority-queue",
    lap: lap::<PeerDouble>,
};

/// A queue whose keys are the items' slots.
pub(crate) struct ByKey<Q> {
    queue: Q,
    /// The last key, for a trace without handles. Its items may tie, and a slot is then not sure to be free.
    serial: Option<u32>,
}

macro_rules! players {
    ($([$($generics:tt)*] $player:ty: $pop:ident, $wrap:expr, $unwrap:expr;)*) => {$(
        impl<$($generics)*> Player for $player {
            const HAS_HANDLES: bool = true;

            fn new(trace: &Trace) -> Self {
                Self { queue: Default::default(), serial: (!trace.uses_handles).then_some(0) }
            }

            #[inline(always)]
            fn push(&mut self, item: Item) {
                self.serial = self.serial.map(|serial| serial + 1);
                self.queue.push(self.serial.unwrap_or(item.slot), $wrap(item));
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<Item> {
                self.queue.$pop().map($unwrap)
            }

            #[inline(always)]
            fn by_handle(&mut self, operation: Operation) {
                let is_done = match operation {
                    Operation::Remove { slot } => self.queue.remove(&slot).is_some(),
                    Operation::Update(item) | Operation::DecreaseKey(item) => {
                        self.queue.change_priority(&item.slot, $wrap(item)).is_some()
                    }
                    Operation::Push(_) | Operation::Pop => false,
                };
                assert!(is_done, "{operation:?} was refused");
            }
        }
    )*};
}

players! {
    [O: Order<Reverse<Item>> + Default] Single<O>: pop, Reverse, |pair| pair.1.0;
    [] PeerSingle: pop, Reverse, |pair| pair.1.0;
    [O: Order<Item> + Default] Double<O>: pop_min, Item::from, |pair| pair.1;
    [] PeerDouble: pop_min, Item::from, |pair| pair.1;
}
