//! What every shortest-path search shares, whether or not its graph is stored.
//!
//! A `frontier` is one search in progress: it knows nodes by their slots in `nodes`, waits on a
//! `queue`, and writes what it finds in `paths`. `astar` and `bidirectional` are loops over it.
//!
//! The large steps of those loops are forced inline only where they will be optimised. Elsewhere that
//! would just multiply the time that each search takes to compile.

#![allow(
    missing_debug_implementations,
    reason = "some types are public only to appear in hidden methods"
)]

pub(crate) mod astar;
mod astar_ties;
pub(crate) mod bidirectional;
pub(crate) mod compact_queue;
pub(crate) mod cost;
pub(crate) mod error;
pub(crate) mod frontier;
pub(crate) mod limits;
#[cfg(feature = "petgraph")]
pub(crate) mod lookup;
pub(crate) mod nodes;
pub(crate) mod paths;
pub(crate) mod queue;
mod short_heap;
