//! All the `unsafe` code of the project, behind safe functions. Each file states its invariants.

mod insert;
mod merge;
mod moves;
mod prefetch;
mod same_type;
mod scratch;
mod strip;
mod vectors;

pub(crate) use insert::insert_last;
pub use moves::swap_if;
pub(crate) use moves::{MAX_SCATTER, is_cheap, scatter};
pub use prefetch::prefetch;
pub(crate) use same_type::{RankField, Ranker};
pub(crate) use scratch::{Outlier, Scratch};
pub(crate) use strip::{MAX_EXACT_CLONE, Strip, replace_top, sift_down};
pub(crate) use vectors::with_wide_vectors;
