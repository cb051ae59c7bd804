//! Measures of how far a sequence is from sorted, for any type and any comparison.
//!
//! ```
//! use listheap_disorder::{inversions, profile, sus};
//!
//! // Two sorted streams, interleaved.
//! let arrivals = [10, 1, 11, 2, 12, 3];
//! assert_eq!(sus(&arrivals), 2);
//! assert_eq!(inversions(&arrivals), 6);
//!
//! let all = profile(&arrivals);
//! assert_eq!((all.ascending_runs, all.enc, all.rem), (4, 2, 3));
//! ```
//!
//! | measure | what it counts | when sorted | time |
//! |---|---|---|---|
//! | [`ascending_runs`] | stretches that never fall | 1 | O(n) |
//! | [`descending_runs`] | stretches that never rise | distinct values | O(n) |
//! | [`sus`] | sorted streams, interleaved | 1 | O(n log SUS) |
//! | [`enc`] | sorted lists, grown at both ends | 1 | O(n log Enc) |
//! | [`inversions`] | pairs out of order | 0 | O(n log n) |
//! | [`dis`] | the widest span of such a pair | 0 | O(n) |
//! | [`max`] | the farthest an item is from its place | 0 | O(n log n) |
//! | [`ham`] | items out of place | 0 | O(n log n) |
//! | [`rem`] | items to remove to leave it sorted | 0 | O(n log n) |
//! | [`osc`] | steps that jump over an item | 0 | O(n log n) |
//!
//! Every measure of an empty slice is 0. [`profile`] takes them all at once, [`partition`] gives
//! the pieces that the first four count, and [`stream`] counts them without keeping the input.
//! [`melsort`] sorts in time that follows Enc.
//!
//! # Lateness
//! An item is late if an earlier one is greater. These size a reorder buffer, and are not in a
//! [`Profile`]:
//!
//! | function | what it gives | time |
//! |---|---|---|
//! | [`late`] | how many items are late | O(n) |
//! | [`max_lateness`] | the delay that covers them all | O(n) |
//! | [`window`] | the number of items to hold back to cover them all | O(n log n) |
//! | [`greater_before`] | the window that each item needs | O(n log n) |
//! | [`profile_and_windows`] | those windows and a [`Profile`], from one sort | O(n log n) |
//!
//! # Comparisons
//! Each function has a `_by` form that takes a comparison, as [`slice::sort_by`] does:
//!
//! ```
//! let readings = [0.5, 0.25, 0.75];
//! assert_eq!(listheap_disorder::inversions_by(&readings, f64::total_cmp), 1);
//! ```
//!
//! If the comparison is not a total order, the result is unspecified, and the functions that sort
//! may panic, as `sort_by` may. None hangs, and none loses an item.
//!
//! # Features
//! The crate is `no_std`, and needs `alloc`. `serde` makes [`Profile`] serialisable.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod dis;
mod distance;
mod enc;
mod inversions;
mod lateness;
mod melsort;
pub mod partition;
mod patience;
mod placement;
mod profile;
mod runs;
mod search;
mod sorted_order;
pub mod stream;

pub use dis::{dis, dis_by};
pub use distance::Distance;
pub use enc::{enc, enc_by};
pub use inversions::{inversions, inversions_by};
pub use lateness::{
    delays, delays_by, greater_before, greater_before_by, late, late_by, max_lateness,
    max_lateness_by, window, window_by,
};
pub use listheap_core;
pub use melsort::{melsort, melsort_by, melsort_with};
pub use patience::{rem, rem_by, sus, sus_by};
pub use placement::{ham, ham_by, max, max_by, osc, osc_by};
pub use profile::{Profile, profile, profile_and_windows, profile_and_windows_by, profile_by};
pub use runs::{ascending_runs, ascending_runs_by, descending_runs, descending_runs_by};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
