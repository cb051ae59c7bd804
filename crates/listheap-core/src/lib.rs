//! Adaptive priority queues.
#![no_std]

extern crate alloc;

mod error;
mod order;
mod traits;

pub use error::{ReserveError, UpdateError};
pub use order::{FloatOrder, FnOrder, KeyOrder, MaxOrder, MinOrder, Order};
pub use traits::{AddressableHeap, Heap};
