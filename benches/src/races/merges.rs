//! Merging sorted sources.

use itertools::Itertools;
use listheap_algos::merge_by;

use crate::keys::Shape;
use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Row, Setup, Track, fold};

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    let count = setup.size(2_000_000);
    for (layout, cluster) in [("interleaved", 1), ("clusters of 100", 100)] {
        for k in [4, 64, 1024] {
            let row = Row::new("merge", format!("merging {k} sources, {layout}")).target(1.0);
            if !track.wants(&row) {
                continue;
            }
            let mut sources = vec![Vec::new(); k];
            let owners = Shape::Few(k as u64).keys(count.div_ceil(cluster), setup.seed);
            (0..count).for_each(|key| sources[owners[key / cluster] as usize].push(key as u64));
            let sources = || sources.iter().map(|source| source.iter().copied());
            let ours = || Lap::timed(|| listheap_algos::merge(sources()).fold(0, fold), |d| d);
            let by_closure = || Lap::timed(|| merge_by(sources(), u64::cmp).fold(0, fold), |d| d);
            let theirs = || Lap::timed(|| sources().kmerge().fold(0, fold), |d| d);
            let contenders = vec![
                Contender::new("listheap", Subject, ours),
                Contender::new("`merge_by`", Aside, by_closure),
                Contender::new("itertools", Peer, theirs),
            ];
            track.race(row, count as f64, contenders);
        }
    }
}
