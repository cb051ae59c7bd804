//! Why a queue could not grow.

use crate::ReserveError;

/// A refused [`try_reserve`](crate::compat::PriorityQueue::try_reserve). The queue's items are as they were.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct TryReserveError(Cause);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Items(ReserveError),
    #[error("memory allocation failed for the queue's hash table")]
    Table,
}

impl TryReserveError {
    pub(super) const NO_ROOM_FOR_TABLE: Self = Self(Cause::Table);
}

impl From<ReserveError> for TryReserveError {
    fn from(error: ReserveError) -> Self {
        Self(Cause::Items(error))
    }
}

impl From<alloc::collections::TryReserveError> for TryReserveError {
    fn from(error: alloc::collections::TryReserveError) -> Self {
        ReserveError::from(error).into()
    }
}
