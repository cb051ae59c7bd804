//! Stand-ins for `std::collections`: change the `use` line, and nothing else.

pub mod binary_heap;

#[doc(inline)]
pub use binary_heap::BinaryHeap;
