//! All the `unsafe` code of the project, behind safe functions. Each file states its invariants.

mod moves;
mod prefetch;
mod same_type;
mod strip;
mod vectors;

pub use moves::swap_if;
pub(crate) use moves::{MAX_SCATTER, scatter};
pub use prefetch::prefetch;
pub(crate) use same_type::{RankField, Ranker};
pub(crate) use strip::{MAX_EXACT_CLONE, Strip, replace_top, sift_down};
pub(crate) use vectors::with_wide_vectors;
