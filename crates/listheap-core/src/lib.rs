#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod api;
mod array;
pub mod compat;
mod fifo;
mod lazy;
mod linked;
#[cfg(test)]
mod model;
mod order;
mod raw;
#[cfg(feature = "serde")]
mod stored;

pub use api::{AddressableHeap, Heap, PeekMut, ReserveError, UpdateError, iter};
pub use array::ArrayListHeap;
pub use fifo::{FifoArrayListHeap, FifoListHeap};
pub use lazy::LazyListHeap;
pub use linked::{
    Enc, EncListHeap, GenericListHeap, Handle, HandleMap, InsertionPolicy, ListHeap, Runs,
    RunsListHeap,
};
pub use order::{
    ByRef, FixedKeyOrder, FloatOrder, FnOrder, FnRankOrder, KeyOrder, MaxOrder, MaxRankOrder,
    MinOrder, Order, Prioritized, Priority, PriorityOrder, RankOrder, Ranked,
};

/// For the other listheap crates, so that all `unsafe` code is in this one. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::raw::{prefetch, swap_if};
}
