//! The API that all heaps share: the public traits, errors and iterators, and the macros that generate
//! the methods which are the same on every heap.

mod contract;
mod error;
pub mod iter;
mod methods;
mod peek_mut;
mod traits;

pub(crate) use contract::{Intake, Storage};
pub use error::{ReserveError, UpdateError};
pub(crate) use methods::{addressable_heap_impl, heap_api};
pub use peek_mut::PeekMut;
pub(crate) use peek_mut::RepairTop;
pub use traits::{AddressableHeap, Heap};
