//! Every size that steers `ArrayListHeap`, with its reason. None affects the order of items.

use crate::words::MAX_VECTOR_SORT;

/// The most open lists. A search of their tails takes five steps.
pub(super) const MAX_LISTS: usize = 32;

/// The most tiers before the spill merges some. Halving any real number of items makes fewer.
pub(super) const MAX_TIERS: usize = 96;

/// The longest slice that is sorted without partitioning it.
pub(super) const SMALL_SORT: usize = 16;

/// How many items fit in `bytes`, kept within `min..=max`.
const fn items_in<T>(bytes: usize, min: usize, max: usize) -> usize {
    match bytes.checked_div(size_of::<T>()) {
        Some(count) if count < min => min,
        Some(count) if count < max => count,
        _ => max,
    }
}

/// The items in a full block. Two blocks fit the first-level cache while they are partitioned.
pub(super) const fn block_len<T>() -> usize {
    items_in::<T>(8192, 64, 1024)
}

/// The size up to which the heap is one sorted array: shifting this much beats any bookkeeping.
pub(super) const fn small_len<T>() -> usize {
    items_in::<T>(384, 8, 48)
}

/// The largest batch that a refill aims for.
pub(super) const fn max_batch<T>() -> usize {
    items_in::<T>(4096, 16, 256)
}

/// The length from which a push into the front first moves its far end to a list.
pub(super) const fn max_front<T>() -> usize {
    2 * max_batch::<T>()
}

/// The batch to aim for with `len` items. A larger one spreads the cost of a refill, but more
/// pushes land inside it, where they have to shift items.
#[inline]
pub(super) fn batch_len<T>(len: usize, has_vectors: bool) -> usize {
    (len / 32).clamp(
        if has_vectors {
            MAX_VECTOR_SORT - 1
        } else {
            SMALL_SORT
        },
        max_batch::<T>(),
    )
}

/// The most lists to open with `len` items. Every refill visits each, so each must earn that.
#[inline]
pub(super) fn list_limit(len: usize) -> usize {
    (len / 256).clamp(1, MAX_LISTS)
}

/// The longest front that vector instructions insert into. Past it, a search and a `memmove` win.
pub(super) const MAX_VECTOR_INSERT: usize = 128;

/// Whether moving an item, and most likely comparing it, costs less than a mispredicted branch.
pub(super) const fn is_cheap<T>() -> bool {
    size_of::<T>() <= 24 && !core::mem::needs_drop::<T>()
}
