//! What every shortest-path search shares, whether or not its graph is stored.
//!
//! `frontier` is the one search loop, and `astar` steers it by estimates. It knows nodes by their
//! slots in `nodes`, waits on a `queue`, and writes what it finds in `paths`.

pub(crate) mod astar;
pub(crate) mod compact;
pub(crate) mod cost;
pub(crate) mod error;
mod foresight;
pub(crate) mod frontier;
#[cfg(feature = "petgraph")]
pub(crate) mod map;
pub(crate) mod nodes;
pub(crate) mod paths;
mod plateau;
pub(crate) mod queue;
