//! The sizes that steer `ArrayListHeap`, each with its reason. None can put items out of order.

/// How many items fit in `bytes`, kept within `min..=max`.
pub(super) const fn items_in<T>(bytes: usize, min: usize, max: usize) -> usize {
    match bytes.checked_div(size_of::<T>()) {
        Some(count) if count < min => min,
        Some(count) if count < max => count,
        _ => max,
    }
}

/// Whether moving an item, and most likely comparing it, costs less than a mispredicted branch.
pub(super) const fn is_cheap<T>() -> bool {
    size_of::<T>() <= 24 && !core::mem::needs_drop::<T>()
}

/// How far back from the end of a sorted list a late item looks for its place, step by step.
pub(super) const NEAR: usize = 8;

/// Up to this length, a sorted front is searched step by step all the way.
pub(super) const SHORT_FRONT: usize = 14;

/// The longest slice that is sorted by comparing every pair, rather than partitioned.
pub(super) const SMALL_SORT: usize = 14;

/// The first capacity, which spares a tiny heap any reallocation.
pub(super) const fn first_capacity<T>() -> usize {
    items_in::<T>(640, 4, 16)
}

/// The most that sorted pushes put into the front's own buffer. It stays in the second-level cache,
/// and the room that it needs to slide in stays a constant.
pub(super) const fn max_line<T>() -> usize {
    items_in::<T>(1 << 17, 64, 1 << 15)
}

/// The length up to which disordered pushes stay in one buffer, since setting up blocks does not pay.
pub(super) const fn max_loose<T>() -> usize {
    items_in::<T>(1 << 17, 64, 1024)
}

/// The most items in any block, which has to keep its size in a clone.
pub(super) const MAX_BLOCK: usize = crate::raw::MAX_EXACT_CLONE;

/// The items in a block. Each bag has one partly empty, so they are as small as streaming allows.
pub(super) const fn block_len<T>() -> usize {
    items_in::<T>(8192, 16, items_in::<T>(2048, 64, MAX_BLOCK))
}

/// The items in each block of a new pool. Without ranks a heap opens many lists, which would leave
/// full-sized blocks mostly empty.
pub(super) const fn pool_block_len<T>(is_ranked: bool) -> usize {
    match is_ranked {
        true => block_len::<T>(),
        false => items_in::<T>(8192, 16, items_in::<T>(1024, 64, MAX_BLOCK)),
    }
}

/// How many pushes may land in a short front before its far end moves behind it.
pub(super) const fn front_slack<T>() -> usize {
    items_in::<T>(384, 16, 48)
}

/// The longest block that is sorted whole, with `len` items. A larger one spreads the cost of a refill, but
/// more pushes land inside it. Ranks split a bag cheaply, and sort a short one at once.
#[inline]
pub(super) fn batch_len(len: usize, is_ranked: bool) -> usize {
    match is_ranked {
        true => (len / 32).max(super::sort::MAX_RANK_SORT),
        false => (len / 8).max(32),
    }
}

/// The most open lists. A search of their tails takes five steps.
pub(super) const MAX_LISTS: usize = 32;

/// The items for which one more list may open. Each takes a block, and a visit from every batch.
pub(super) const LIST_LEN: usize = 64;

/// The most lists to open with `len` items. The first eight pay with half as many items each. One is
/// spare, for items that the other layouts reordered.
#[inline]
pub(super) fn list_limit(len: usize) -> usize {
    let first = (len / (LIST_LEN / 2)).min(7);
    MAX_LISTS.min(first.max(len / LIST_LEN) + 1)
}

/// The bags past which ranks add few more, with `len` items. Each takes a block, however few it holds,
/// and these keep items within three times their bytes. Those under 16 bytes can afford twice as many.
#[inline]
pub(super) fn max_bags<T>(len: usize) -> usize {
    (len / (block_len::<T>() * 3 / 5) + 10) * items_in::<T>(16, 1, 2)
}

/// The most bags that ranks deal one into. Their open blocks' ends fit the first-level cache. Each takes
/// a block, so large items get fewer, and so do the smallest, whose batches leave a block nearly empty.
pub(super) const fn rank_fan<T>() -> usize {
    if size_of::<T>() <= 8 {
        64
    } else {
        items_in::<T>(5120, 16, 128)
    }
}

/// The items that a deal by rank aims to put in a bag. Few then exceed one sort by rank.
pub(super) const RANK_BAG: usize = 40;
