//! Every row of the comparison.
//!
//! `build-at.sh` builds these on older crates, and sets `lacks` for what those do not have. The lazy
//! heap and most of the searches came with the ranks.

use crate::race::{Setup, Track};

#[cfg(not(lacks = "delay_queue"))]
mod delay;
#[cfg(not(lacks = "ranks"))]
mod goals;
#[cfg(not(lacks = "ranks"))]
mod graph_inputs;
#[cfg(not(lacks = "ranks"))]
mod graphs;
#[cfg(not(lacks = "ranks"))]
mod grids;
#[cfg(not(lacks = "ranks"))]
mod handles;
#[cfg(not(lacks = "ranks"))]
mod implicit;
#[cfg(not(lacks = "ranks"))]
mod interleaved;
mod longest;
#[cfg(not(lacks = "ranks"))]
mod merges;
mod numbers;
mod payloads;
#[cfg(not(lacks = "priority_queue"))]
mod priority_queue;
#[cfg(not(lacks = "ranks"))]
mod routes;
mod small;
#[cfg(not(lacks = "ranks"))]
mod sorting;
mod windows;

/// Runs each race that `track` wants.
pub fn run(setup: &Setup, track: &mut dyn Track) {
    payloads::all(setup, track);
    windows::all(setup, track);
    small::all(setup, track);
    numbers::all(setup, track);
    #[cfg(not(lacks = "priority_queue"))]
    priority_queue::all(setup, track);
    #[cfg(not(lacks = "delay_queue"))]
    delay::all(setup, track);
    #[cfg(not(lacks = "ranks"))]
    {
        interleaved::all(setup, track);
        handles::timers_and_sorts(setup, track);
        graphs::all(setup, track);
        goals::all(setup, track);
        routes::all(setup, track);
        implicit::all(setup, track);
        merges::all(setup, track);
        sorting::all(setup, track);
    }
    longest::all(setup, track);
}
