//! Small and short-lived heaps of items that have only `Ord`, against std's.

use crate::items::{Event40, Item, OnlyOrd, Pair};
use crate::keys::Shape::{Exponential, Random};
use crate::peers::{against_std, race};
use crate::race::{Row, Setup, Track};
use crate::workload::{Branch, Collect, Hold, Sort};

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    column::<OnlyOrd<Pair>>("16 bytes", setup, track);
    column::<OnlyOrd<Event40>>("40 bytes", setup, track);
}

fn column<T: Item>(item: &str, setup: &Setup, track: &mut dyn Track) {
    let row = |name: &str| Row::new("small", format!("{item}: {name}")).target(0.97);
    // More keys than a branch predictor can learn from one lap to the next.
    let count = setup.size(210_000);
    let keys = || Random.keys(count, setup.seed);
    for size in [14, 60, 200, 700] {
        let row = row(&format!("a new heap of {size}, drained"));
        race(track, row, against_std::<T>, || Sort(keys(), size));
    }
    let branch = || Branch {
        keys: keys(),
        group: 70,
        pushes: 5,
    };
    race(
        track,
        row("five pushes a pop, 70 in all"),
        against_std::<T>,
        branch,
    );
    for (name, group) in [("collect 90, pop 7", 90), ("collect 30,000, pop 7", 30_000)] {
        race(track, row(name), against_std::<T>, || Collect {
            keys: keys(),
            group,
            pops: 7,
        });
    }
    race(track, row("hold 32"), against_std::<T>, || {
        Hold::new(Exponential, 32, count, setup.seed)
    });
}
