//! Every row of the comparison.

mod array;
mod counts;
mod graphs;
mod handles;
mod sequences;

use crate::race::{Setup, Track};

/// Runs each race that `track` wants.
pub fn run(setup: &Setup, track: &mut dyn Track) {
    array::targets(setup, track);
    array::item_types(setup, track);
    array::hard_patterns(setup, track);
    array::sweeps(setup, track);
    handles::timers_and_sorts(setup, track);
    graphs::all(setup, track);
    sequences::all(setup, track);
    counts::comparisons(setup, track);
    counts::longest_pop(setup, track);
}
