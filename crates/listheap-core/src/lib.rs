#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod array;
mod common;
mod error;
mod fifo;
pub mod iter;
mod linked;
mod moves;
mod order;
mod peek_mut;
mod prefetch;
mod search;
#[cfg(feature = "serde")]
mod stored;
#[cfg(test)]
mod tests;
mod traits;
mod words;

pub use array::ArrayListHeap;
pub use error::{ReserveError, UpdateError};
pub use fifo::{FifoArrayListHeap, FifoListHeap};
pub use linked::{
    Enc, EncListHeap, GenericListHeap, Handle, HandleMap, InsertionPolicy, ListHeap, Runs,
    RunsListHeap,
};
pub use order::{FloatOrder, FnOrder, KeyOrder, MaxOrder, MinOrder, Order};
pub use peek_mut::PeekMut;
pub use traits::{AddressableHeap, Heap};

/// For the other listheap crates, so that all `unsafe` code is in this one. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::moves::swap_if;
    pub use crate::prefetch::prefetch;
}
