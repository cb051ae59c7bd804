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

use std::ops::RangeInclusive;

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
    /// `ins`, with a 64-bit integer priority that no `f64` holds, such as a time in nanoseconds.
    InsertInteger {
        /// The item's priority, from `i64::MIN` to `u64::MAX`.
        priority: i128,
        /// What later operations call the item, or 0 if none does.
        name: u64,
    },
    /// `dcr`, with such a priority.
    DecreaseKeyInteger {
        /// The new priority, from `i64::MIN` to `u64::MAX`.
        priority: i128,
        /// The item's name.
        name: u64,
    },
}

/// A priority as a line spells it.
#[derive(Clone, Copy)]
enum Priority {
    Float(f64),
    Integer(i128),
}

/// The integers that are priorities even where `f64` would round them.
const INTEGERS: RangeInclusive<i128> = i64::MIN as i128..=u64::MAX as i128;

impl Operation {
    /// The name of the operation's item, or 0.
    fn name(self) -> u64 {
        match self {
            Self::Insert { name, .. }
            | Self::DecreaseKey { name, .. }
            | Self::InsertInteger { name, .. }
            | Self::DecreaseKeyInteger { name, .. }
            | Self::Priority { name }
            | Self::Info { name } => name,
            Self::FindMin | Self::DeleteMin | Self::Size | Self::Clear => 0,
        }
    }

    /// The operation as a reader gives it: with an `f64` wherever that is exact.
    fn normalised(self) -> Self {
        let is_exact = |integer: i128| integer as f64 as i128 == integer;
        match self {
            Self::InsertInteger { priority, name } if is_exact(priority) => Self::Insert {
                priority: priority as f64,
                name,
            },
            Self::DecreaseKeyInteger { priority, name } if is_exact(priority) => {
                Self::DecreaseKey {
                    priority: priority as f64,
                    name,
                }
            }
            _ => self,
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
            Self::InsertInteger { priority, .. } | Self::DecreaseKeyInteger { priority, .. }
                if !INTEGERS.contains(&priority) =>
            {
                Err(ErrorKind::unexpected(
                    priority.to_string(),
                    "an integer of 64 bits",
                ))
            }
            Self::DecreaseKey { name: 0, .. }
            | Self::DecreaseKeyInteger { name: 0, .. }
            | Self::Priority { name: 0 }
            | Self::Info { name: 0 } => {
                Err(ErrorKind::unexpected("0", "the name of an item, from 1"))
            }
            _ => Ok(()),
        }
    }
}
