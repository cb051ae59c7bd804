//! What `PriorityQueue` and `DoublePriorityQueue` share, which is nearly everything.
//!
//! From the bottom up:
//! - `table` stores the *entries*, each an item with its priority, in one vector without gaps, and finds them
//!   by hash. An entry's index in that vector is its *id*.
//! - `heap` keeps ids in priority order: in `four_ary`, and also in `buckets` if they are many and have ranks.
//! - `queue` joins a table to one such heap, or to two for a double-ended queue.
//! - `methods`, `traits` and `iterators` are the public API that both queues have.
//!
//! Nothing here depends on a capacity or on the order of the hash table, so the order of pops does not either.

mod buckets;
mod error;
mod four_ary;
mod heap;
mod iterators;
mod methods;
mod queue;
mod table;
mod traits;

pub use error::TryReserveError;
pub use iterators::{Drain, ExtractIf, IntoIter, Iter, IterMut};

pub(super) use iterators::debug_by_name;
pub(super) use methods::shared_methods;
pub(super) use queue::{End, Queue};
pub(super) use traits::shared_traits;
