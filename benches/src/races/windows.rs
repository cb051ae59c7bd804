//! Slightly late events through a window, where programs often keep a sorted deque.

use std::path::Path;

use crate::items::{OnlyOrd, Pair};
use crate::keys::Shape;
use crate::peers::{Peers, against_all, race};
use crate::queues::SortedDeque;
use crate::race::{Contender, Role, Row, Setup, Track};
use crate::workload::{Replay, Window, Workload};

const UMTS: &str = "ooo_umts_d1_ms.txt";
const DNS: &str = "zeek_dns_us.txt";

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    column::<Pair>("ranked", setup, track);
    column::<OnlyOrd<Pair>>("only `Ord`", setup, track);
}

fn with_deque<T: Peers>(window: &impl Workload) -> Vec<Contender<'_>> {
    let mut contenders = against_all::<T>(window);
    contenders.push(window.contender::<T, SortedDeque<T>>(Role::Peer));
    contenders
}

fn column<T: Peers>(item: &str, setup: &Setup, track: &mut dyn Track) {
    let row = |name, target| Row::new("window", format!("{item}: {name}")).target(target);
    let count = setup.size(250_000);
    for (name, shape, size, target) in [
        ("sorted, window of 2,000", Shape::Increasing, 2000, 0.8),
        (
            "every second key mid-range, 20,000",
            Shape::HalfLate(20_000),
            20_000,
            1.5,
        ),
    ] {
        race(track, row(name, target), with_deque::<T>, || {
            Window(shape.keys(count, setup.seed), size)
        });
    }
    let Some(data) = &setup.data else { return };
    for (name, file, size, target) in [
        ("UMTS events, 2,000", UMTS, 2000, 0.8),
        ("UMTS events, 80", UMTS, 80, 0.8),
        ("DNS log, 2,000", DNS, 2000, 1.5),
    ] {
        race(track, row(name, target), with_deque::<T>, || {
            Replay::new(&read_times(&data.join("sequences").join(file)), size, count)
        });
    }
}

fn read_times(file: &Path) -> Vec<u64> {
    let text = std::fs::read_to_string(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    let parse = |line: &str| line.parse().expect("a time on each line");
    text.lines().map(parse).collect()
}
