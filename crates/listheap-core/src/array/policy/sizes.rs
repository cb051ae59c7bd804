//! The sizes of the array heap's blocks, buckets and buffers, each with its reason.

/// How many items fit in `bytes`, kept within `min..=max`.
pub(in crate::array) const fn items_in<T>(bytes: usize, min: usize, max: usize) -> usize {
    match bytes.checked_div(size_of::<T>()) {
        Some(count) if count < min => min,
        Some(count) if count < max => count,
        _ => max,
    }
}

/// How far back from the end of a sorted list a late item looks for its place, step by step.
pub(in crate::array) const NEAR: usize = 8;

/// Up to this length, a sorted front is searched step by step all the way.
pub(in crate::array) const SHORT_FRONT: usize = 14;

/// The longest slice that is sorted by comparing every pair, rather than partitioned.
pub(in crate::array) const SMALL_SORT: usize = 14;

/// The longest slice that is sorted by its ranks in one step.
pub(in crate::array) const MAX_RANK_SORT: usize = crate::raw::MAX_SCATTER;

/// The first capacity, which spares a tiny heap any reallocation.
pub(in crate::array) const fn first_capacity<T>() -> usize {
    items_in::<T>(640, 4, 16)
}

/// The most items that a sorted layout takes pushes for. It stays in the second-level cache,
/// and the room that it needs to slide in stays a constant.
pub(in crate::array) const fn max_sorted_len<T>() -> usize {
    items_in::<T>(1 << 17, 64, 1 << 15)
}

/// The length up to which disordered pushes stay in one buffer, since setting up blocks does not pay.
pub(in crate::array) const fn max_unsorted_len<T>() -> usize {
    items_in::<T>(1 << 17, 64, 1024)
}

/// The most items in any block, which has to keep its size in a clone.
pub(in crate::array) const MAX_BLOCK: usize = crate::raw::MAX_EXACT_CLONE;

/// The items in a block. Each bucket has one partly empty, so they are as small as streaming allows.
pub(in crate::array) const fn block_len<T>() -> usize {
    items_in::<T>(8192, 16, items_in::<T>(2048, 64, MAX_BLOCK))
}

/// The items in a small block.
pub(in crate::array) const fn small_block_len<T>() -> usize {
    items_in::<T>(8192, 16, items_in::<T>(1024, 64, MAX_BLOCK))
}

/// A heap takes small blocks only while it has fewer than this many blocks in use, where a full-sized one counts
/// as two. Without ranks a heap opens many lists, which would leave full-sized blocks mostly empty. With room
/// for 5,120 items in use, that no longer matters.
pub(in crate::array) const fn max_small_blocks<T>(is_ranked: bool) -> usize {
    match is_ranked || small_block_len::<T>() == block_len::<T>() {
        true => 0,
        false => 5120 / small_block_len::<T>(),
    }
}

/// The first blocks of any heap are full-sized. A heap of a few hundred items then mostly has buckets of one
/// block, which are the cheapest to split.
pub(in crate::array) const MIN_FULL_BLOCKS: usize = 6;

/// Whether the next block is a small one, when so many `small` and `full` ones are in use. A large heap leaves
/// its small blocks spare, because they would keep returning to the nearest buckets and shorten the batches.
#[inline]
pub(in crate::array) fn takes_small_block(small: usize, full: usize, max_small: usize) -> bool {
    full >= MIN_FULL_BLOCKS && small + 2 * full < max_small
}

/// How many pushes may be inserted into a short front before its far end moves to the backlog.
pub(in crate::array) const fn front_slack<T>() -> usize {
    items_in::<T>(384, 16, 48)
}

/// The longest block that is sorted whole, with `len` items. A larger one spreads the cost of a refill, but
/// more pushes fall inside it. Ranks split a bucket cheaply, and sort a short one at once.
#[inline]
pub(in crate::array) fn batch_len(len: usize, is_ranked: bool) -> usize {
    match is_ranked {
        true => (len / 32).max(MAX_RANK_SORT),
        false => (len / 8).max(32),
    }
}

/// The most open lists. A search of their tails takes five steps.
pub(in crate::array) const MAX_LISTS: usize = 32;

/// The items for which one more list may open. Each takes a block, and a visit from every batch.
pub(in crate::array) const ITEMS_PER_LIST: usize = 64;

/// The most lists to open with `len` items. The first eight pay with half as many items each. One is
/// spare, for items that the other layouts reordered.
#[inline]
pub(in crate::array) fn list_limit(len: usize) -> usize {
    let first = (len / (ITEMS_PER_LIST / 2)).min(7);
    MAX_LISTS.min(first.max(len / ITEMS_PER_LIST) + 1)
}

/// The most lists to open if ranks tell the items apart. Dealing by rank costs less than merging more.
pub(in crate::array) const MAX_RANKED_LISTS: usize = 2;

/// The items that search the lists side by side.
pub(in crate::array) const GROUP_LEN: usize = 16;

/// How many buckets a heap of `len` items aims to have at most. Each bucket takes a block, however few items it
/// holds, so the number grows with the heap's length. Items under 16 bytes can afford twice as many.
#[inline]
pub(in crate::array) fn max_buckets<T>(len: usize) -> usize {
    (len / (block_len::<T>() * 3 / 5) + 10) * items_in::<T>(16, 1, 2)
}

/// The most buckets that a deal by rank splits one into. The ends of their last blocks fit the first-level cache.
/// To save memory, large items get fewer buckets, because their blocks are large. Items of up to 8 bytes get fewer
/// too, because a bucket fills little of their blocks.
pub(in crate::array) const fn rank_fan<T>() -> usize {
    if size_of::<T>() <= 8 {
        64
    } else {
        items_in::<T>(5120, 16, 128)
    }
}

/// The items that a deal by rank aims to put in a bucket. Few then exceed one sort by rank.
pub(in crate::array) const ITEMS_PER_BUCKET: usize = 40;
