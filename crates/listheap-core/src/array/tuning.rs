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
pub(super) const SHORT_FRONT: usize = 16;

/// The longest slice that is sorted by comparing every pair, rather than partitioned.
pub(super) const SMALL_SORT: usize = 14;

/// The least batch that a refill aims for. Splitting off smaller ones costs more than sorting them.
pub(super) const MIN_BATCH: usize = 24;

/// The first capacity, which spares a tiny heap any reallocation.
pub(super) const fn first_capacity<T>() -> usize {
    items_in::<T>(640, 4, 16)
}

/// The most that sorted pushes put into the front's own buffer. It stays in the second-level cache,
/// and the room that it needs to slide in stays a constant.
pub(super) const fn max_line<T>() -> usize {
    items_in::<T>(1 << 17, 64, 1 << 15)
}

/// The most that `collect` gathers in one buffer. Past it, items go straight into blocks, since moving
/// them there later would for a moment take more memory.
pub(super) const fn max_collected<T>() -> usize {
    items_in::<T>(1 << 21, 64, 1 << 18)
}

/// The length up to which a binary heap has no cache misses, and setting up blocks does not pay.
pub(super) const fn max_small_heap<T>() -> usize {
    items_in::<T>(1 << 17, 64, 1024)
}

/// The most items in any block, which has to keep its size in a clone.
pub(super) const MAX_BLOCK: usize = crate::raw::MAX_EXACT_CLONE;

/// The items in a block. Each bag has one partly empty, so they are as small as streaming allows.
pub(super) const fn block_len<T>() -> usize {
    items_in::<T>(8192, 16, items_in::<T>(2048, 64, MAX_BLOCK))
}

/// How many pushes may land in the front, net of the pops, before its far end moves behind it.
pub(super) const fn front_slack<T>() -> usize {
    items_in::<T>(384, 16, 48)
}

/// The batch to aim for with `len` items. A larger one spreads the cost of a refill, but more
/// pushes land inside it, where they have to shift items.
#[inline]
pub(super) fn batch_len<T>(len: usize) -> usize {
    (len / 32).max(MIN_BATCH).min(block_len::<T>())
}

/// The most open lists. A search of their tails takes five steps.
pub(super) const MAX_LISTS: usize = 32;

/// The most lists to open with `len` items. Every refill visits each, so each must earn that.
/// Dealing by rank costs less than a search of the tails, so with ranks there is just the main list.
#[inline]
pub(super) fn list_limit(len: usize, is_ranked: bool) -> usize {
    if is_ranked {
        1
    } else {
        (len / 256).clamp(1, MAX_LISTS)
    }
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

/// The most bags that pivots deal one into: four comparisons for each move.
pub(super) const PIVOT_FAN: usize = 16;

/// The most rungs, each of which a push may have to pass. Five of full fan tell 2³² bags apart.
pub(super) const MAX_RUNGS: usize = 8;

/// The most pivots in a rung before it merges some bags. Splitting any real number of items makes fewer.
pub(super) const MAX_PIVOTS: usize = 128;
