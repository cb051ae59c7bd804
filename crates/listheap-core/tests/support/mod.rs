//! Shared by the integration tests.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Expands `$tests!()` once for each heap, in a module where `Subject` names that heap.
macro_rules! for_every_heap {
    ($tests:ident) => {
        support::for_every_heap!($tests: array ArrayListHeap, enc EncListHeap, runs RunsListHeap,
            fifo_array FifoArrayListHeap, fifo_list FifoListHeap, lazy LazyListHeap);
    };
    ($tests:ident with handles) => {
        support::for_every_heap!($tests: enc EncListHeap, runs RunsListHeap, fifo FifoListHeap,
            lazy LazyListHeap);
    };
    ($tests:ident: $($module:ident $heap:ident),*) => {$(
        mod $module {
            use super::*;
            use listheap_core::$heap as Subject;
            $tests!();
        }
    )*};
}
pub(crate) use for_every_heap;

/// `count` seeded keys below `range`.
pub(crate) fn random_keys(count: usize, range: u32) -> Vec<u32> {
    let mut rng = Pcg64Mcg::seed_from_u64(u64::from(range));
    (0..count).map(|_| rng.random_range(0..range)).collect()
}
