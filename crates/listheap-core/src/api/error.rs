//! Why a heap refused a request.

use alloc::collections::TryReserveError;
use core::fmt;

/// A refused change of an item. The heap is as it was, and the new item is in here.
#[derive(Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UpdateError<T> {
    /// The handle's item has left the heap.
    #[error("the handle is stale: its item has left the heap")]
    StaleHandle(T),
    /// `decrease_key` was given an item greater than the present one.
    #[error("decrease_key was given a greater item; update accepts either direction")]
    KeyIncreased(T),
}

impl<T> UpdateError<T> {
    /// Gives back what was refused.
    pub fn into_inner(self) -> T {
        match self {
            Self::StaleHandle(item) | Self::KeyIncreased(item) => item,
        }
    }

    /// Converts what was refused and keeps the reason, for heaps that wrap another heap.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> UpdateError<U> {
        match self {
            Self::StaleHandle(item) => UpdateError::StaleHandle(convert(item)),
            Self::KeyIncreased(item) => UpdateError::KeyIncreased(convert(item)),
        }
    }
}

// Not derived, so that `unwrap` and `?` work for items that are not `Debug`.
impl<T> fmt::Debug for UpdateError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::StaleHandle(_) => "StaleHandle(..)",
            Self::KeyIncreased(_) => "KeyIncreased(..)",
        })
    }
}

/// A refused `try_reserve`. The heap's items are as they were.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReserveError {
    /// The heap cannot address that many items.
    #[error("no room for {additional} more items: this heap holds at most {limit}")]
    #[non_exhaustive]
    TooManyItems {
        /// The room that was asked for.
        additional: usize,
        /// The most items that the heap can hold.
        limit: usize,
    },
    /// The memory could not be allocated.
    #[error(transparent)]
    Alloc(#[from] TryReserveError),
}
