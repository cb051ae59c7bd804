//! Measures how far a sequence is from sorted, and how late its items arrive.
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
//! # Measures of disorder
//! These are the standard measures from the study of adaptive sorting. Each sees a different kind of order.
//!
//! | measure | what it counts | when sorted | time |
//! |---|---|---|---|
//! | [`ascending_runs`] | stretches of neighbours that never fall | 1 | O(n) |
//! | [`descending_runs`] | stretches of neighbours that never rise | the distinct values | O(n) |
//! | [`sus`] | the fewest sorted streams that, interleaved, give the sequence | 1 | O(n log SUS) |
//! | [`enc`](enc()) | sorted lists, when each item may join either end of one | 1 | O(n log Enc) |
//! | [`inversions`](inversions()) | pairs of items that are out of order | 0 | O(n log n) |
//! | [`dis`](dis()) | the greatest distance between two items that are out of order | 0 | O(n) |
//! | [`max`] | the farthest that an item is from its sorted position | 0 | O(n log n) |
//! | [`ham`] | items that are not in their sorted position | 0 | O(n log n) |
//! | [`rem`] | the fewest items to remove to leave the rest sorted | 0 | O(n log n) |
//! | [`osc`] | for each item, the steps between neighbours that jump over its value | 0 | O(n log n) |
//!
//! Every measure of an empty slice is 0. [`profile`](profile()) computes them all at once. The module
//! [`partition`] returns the pieces that the first four count, and [`stream`] counts them without keeping
//! the input. [`melsort`](melsort()) sorts with O(n log Enc) comparisons.
//!
//! # Lateness
//! An item is *late* if an earlier item is greater. To put a stream back in order, a buffer holds items
//! back, either for a fixed *delay* or until it has a fixed number of them, its *window*. These functions
//! tell how large those must be:
//!
//! | function | what it returns | time |
//! |---|---|---|
//! | [`late`] | the number of late items | O(n) |
//! | [`delays`] | the delay that each item needs | O(n) |
//! | [`max_lateness`] | the delay that is enough for all items | O(n) |
//! | [`greater_before`] | the window that each item needs | O(n log n) |
//! | [`window`] | the window that is enough for all items | O(n log n) |
//! | [`profile_and_windows`] | each item's window and a [`Profile`], from one sort | O(n log n) |
//!
//! For a stream that never ends, [`stream::LatenessCounter`] finds the delay that is enough for a given
//! share of the items, in constant memory.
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
//! The crate is `no_std`, and needs `alloc`. No feature is on by default.
//!
//! - `std` makes `Instant` and `SystemTime` a [`Distance`], so that their delays can be measured.
//! - `serde` makes [`Profile`] serialisable.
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
