//! Sorting: the adaptive sort of a slice, and the paper's heap sort.

mod adaptive;
mod heap_sort;

pub use adaptive::AdaptiveSort;
pub use heap_sort::{heap_sort, heap_sort_by, heap_sort_by_key, heap_sort_with};
