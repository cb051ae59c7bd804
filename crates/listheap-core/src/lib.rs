// The README links to source files. The first definition of a link counts, so these replace them here.
//! [`AddressableHeap`]: AddressableHeap
//! [`ArrayListHeap`]: ArrayListHeap
//! [`FifoArrayListHeap`]: FifoArrayListHeap
//! [`FifoListHeap`]: FifoListHeap
//! [`FnRankOrder`]: FnRankOrder
//! [`Handle`]: Handle
//! [`Heap`]: Heap
//! [`KeyOrder`]: KeyOrder
//! [`LazyListHeap`]: LazyListHeap
//! [`ListHeap`]: ListHeap
//! [`MaxOrder`]: MaxOrder
//! [`MaxRankOrder`]: MaxRankOrder
//! [`PeekMut`]: PeekMut
//! [`Prioritized`]: Prioritized
//! [`PriorityOrder`]: PriorityOrder
//! [`RankOrder`]: RankOrder
//! [`compat`]: compat
//! [`compat::BinaryHeap`]: compat::BinaryHeap
//! [`heap_order`]: heap_order
//!
#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod api;
mod array;
pub mod compat;
mod fifo;
pub mod heap_order;
mod lazy;
mod linked;
#[cfg(test)]
mod model;
mod order;
mod raw;
mod sort;
#[cfg(feature = "serde")]
mod stored;

pub use api::{AddressableHeap, Heap, PeekMut, ReserveError, UpdateError, iter};
pub use array::ArrayListHeap;
pub use fifo::{FifoArrayListHeap, FifoListHeap};
pub use lazy::LazyListHeap;
pub use linked::{
    Enc, GenericListHeap, Handle, HandleMap, InsertionPolicy, ListHeap, Runs, RunsListHeap,
};

// Public, but left off the crate's page: `heap_order` shows the orders, and `EncListHeap` is `ListHeap`.
#[doc(hidden)]
pub use {heap_order::*, linked::EncListHeap};

/// For the other listheap crates, so that all `unsafe` code is in this one. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::raw::{prefetch, swap_if};
    pub use crate::sort::{Comparator, adaptive_sort, merge_lists};
}
