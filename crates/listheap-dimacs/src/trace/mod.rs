//! Priority-queue traces of the 5th Challenge.

mod access;
mod file;
mod item;
mod reader;
mod recording;
mod replay;
mod writer;

pub use file::Trace;
pub use item::ReplayItem;
pub use reader::TraceReader;
pub use recording::{RecordingHandle, RecordingHeap};
pub use replay::ReplayReport;
pub use writer::TraceWriter;

use crate::ErrorKind;

/// A line of a trace. Priorities may be infinite, but not NaN. Names run from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operation {
    /// `ins`: inserts an item.
    Insert {
        /// The item's priority.
        priority: f64,
        /// What later operations call the item, or 0 if none does.
        name: u64,
    },
    /// `dcr`: gives an item a new priority, which in real traces is sometimes higher.
    DecreaseKey {
        /// The new priority.
        priority: f64,
        /// The item's name.
        name: u64,
    },
    /// `fmn`: finds the least item.
    FindMin,
    /// `dmn`: deletes the least item.
    DeleteMin,
    /// `prv`: reads an item's priority.
    Priority {
        /// The item's name.
        name: u64,
    },
    /// `inv`: reads an item's info.
    Info {
        /// The item's name.
        name: u64,
    },
    /// `siz`: reads the number of items.
    Size,
    /// `clr`: deletes every item.
    Clear,
}

impl Operation {
    /// The name of the operation's item, or 0.
    fn name(self) -> u64 {
        match self {
            Self::Insert { name, .. }
            | Self::DecreaseKey { name, .. }
            | Self::Priority { name }
            | Self::Info { name } => name,
            Self::FindMin | Self::DeleteMin | Self::Size | Self::Clear => 0,
        }
    }

    /// Refuses what no trace can hold.
    fn check(self) -> Result<(), ErrorKind> {
        match self {
            Self::Insert { priority, .. } | Self::DecreaseKey { priority, .. }
                if priority.is_nan() =>
            {
                Err(ErrorKind::unexpected("NaN", "a priority"))
            }
            Self::DecreaseKey { name: 0, .. }
            | Self::Priority { name: 0 }
            | Self::Info { name: 0 } => {
                Err(ErrorKind::unexpected("0", "the name of an item, from 1"))
            }
            _ => Ok(()),
        }
    }
}
