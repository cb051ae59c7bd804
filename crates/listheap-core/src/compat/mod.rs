//! Stand-ins for other heaps: change the `use` line, and nothing else.

pub mod binary_heap;
#[cfg(feature = "keyed")]
pub mod double_priority_queue;
#[cfg(feature = "keyed")]
mod keyed;
#[cfg(feature = "keyed")]
pub mod priority_queue;

#[doc(inline)]
pub use binary_heap::BinaryHeap;
#[cfg(feature = "keyed")]
#[doc(inline)]
pub use {double_priority_queue::DoublePriorityQueue, priority_queue::PriorityQueue};
