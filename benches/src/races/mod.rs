//! Every row of the comparison.

mod counts;
mod delay;
mod goals;
mod graphs;
mod grids;
mod handles;
mod implicit;
mod interleaved;
mod numbers;
mod payloads;
mod priority_queue;
mod sequences;
mod small;
mod windows;

use crate::race::{Setup, Track};

/// Runs each race that `track` wants.
pub fn run(setup: &Setup, track: &mut dyn Track) {
    payloads::all(setup, track);
    windows::all(setup, track);
    small::all(setup, track);
    numbers::all(setup, track);
    interleaved::all(setup, track);
    priority_queue::all(setup, track);
    delay::all(setup, track);
    handles::timers_and_sorts(setup, track);
    graphs::all(setup, track);
    goals::all(setup, track);
    implicit::all(setup, track);
    sequences::all(setup, track);
    counts::comparisons(setup, track);
    counts::longest_pop(setup, track);
}
