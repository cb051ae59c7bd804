//! All the `unsafe` code of the project, behind safe functions. Each file states its invariants.

mod moves;
mod prefetch;
mod same_type;

pub(crate) use moves::insert_evenly;
pub use moves::swap_if;
pub use prefetch::prefetch;
pub(crate) use same_type::ranker_if_same;
