//! The search algorithms, which work the same whether or not the graph is stored.
//!
//! Every search has three steps:
//!
//! 1. A public function, in `graph` or `implicit`, checks its arguments and sets the search up.
//! 2. It calls the algorithm's loop, in [`dijkstra`], [`astar`] or [`bidirectional`].
//! 3. The loop reads the graph's [`arcs`], writes [`labels`], and keeps the nodes that it has yet to
//!    expand in a [`frontier`].
//!
//! These terms are used throughout:
//!
//! - An *arc* is an edge in one direction. It leads from its *tail* to its *head*.
//! - An *index* is a `u32` that stands for a node during a search. It never changes.
//! - A node's *label* is the length of the shortest route to it so far, and the node before it there.
//! - A node is *reached* once it has a label, and *settled* once that label is known to be final.
//! - To *expand* a node is to offer a route through it to the head of each of its arcs.
//!
//! The functions that a loop calls for each node or arc are forced inline, because the searches are a
//! fifth slower if the compiler decides. Debug builds leave that out, since it only slows compiling.

#![allow(
    missing_debug_implementations,
    reason = "some types are public only to appear in hidden methods"
)]

pub(crate) mod arcs;
pub(crate) mod astar;
mod astar_ties;
pub(crate) mod bidirectional;
pub(crate) mod compact_queue;
pub(crate) mod cost;
pub(crate) mod dijkstra;
pub(crate) mod error;
pub(crate) mod frontier;
mod index_table;
pub(crate) mod interner;
pub(crate) mod labels;
pub(crate) mod limits;
pub(crate) mod path;
pub(crate) mod queue;
mod short_heap;
