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
