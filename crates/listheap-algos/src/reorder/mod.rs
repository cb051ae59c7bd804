//! Putting a stream of slightly late events back in order.

mod buffer;
mod iter;

use std::error::Error;
use std::fmt;

pub use buffer::ReorderBuffer;
pub use iter::{WatermarkReorder, WindowReorder, reorder_by_watermark, reorder_by_window};

/// An event that arrived too late to be put in order. It is handed back as soon as it arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Late<T>(pub T);

impl<T> fmt::Display for Late<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an event arrived too late to be put in order")
    }
}

impl<T: fmt::Debug> Error for Late<T> {}

/// An event that [`ReorderBuffer::push_up_to`] hands back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refused<T> {
    /// Its time is before the watermark.
    #[error("an event arrived too late to be put in order")]
    Late(T),
    /// Its time is after the latest that was allowed.
    #[error("an event's time is too far ahead")]
    Ahead(T),
}

impl<T> Refused<T> {
    /// Returns the event, whichever way it missed. Takes O(1) time.
    pub fn into_inner(self) -> T {
        let (Self::Late(event) | Self::Ahead(event)) = self;
        event
    }
}

impl<T> From<Late<T>> for Refused<T> {
    fn from(Late(event): Late<T>) -> Self {
        Self::Late(event)
    }
}
