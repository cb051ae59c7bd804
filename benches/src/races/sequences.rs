//! Merging, sorting, the measures of disorder, and reading a graph.

use std::io::BufRead;

use itertools::Itertools;
use listheap_algos::merge_by;
use listheap_dimacs::GraphFile;

use super::graphs::random_graph;
use crate::keys::Shape;
use crate::race::Role::{Aside, Peer, Subject};
use crate::race::{Contender, Lap, Role, Row, Setup, Track, fold};

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    merges(setup, track);
    sorts(setup, track);
    measures(setup, track);
    reading(setup, track);
}

fn merges(setup: &Setup, track: &mut dyn Track) {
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

/// Times `work` on a copy of `keys` that is made off the clock.
fn on_copy<'a>(
    name: &'static str,
    role: Role,
    keys: &'a [u64],
    work: fn(Vec<u64>) -> Vec<u64>,
) -> Contender<'a> {
    Contender::new(name, role, move || {
        let copy = keys.to_vec();
        Lap::timed(|| work(copy), |keys| keys.into_iter().fold(0, fold))
    })
}

fn stable_sort(mut keys: Vec<u64>) -> Vec<u64> {
    keys.sort();
    keys
}

fn unstable_sort(mut keys: Vec<u64>) -> Vec<u64> {
    keys.sort_unstable();
    keys
}

fn sorts(setup: &Setup, track: &mut dyn Track) {
    for (name, shape) in [
        ("increasing", Shape::Increasing),
        ("16 streams", Shape::Streams(16)),
        ("1% late", Shape::Late),
        ("random", Shape::Random),
    ] {
        let row = Row::new("sort", format!("`heap_sort`, {name}"));
        if track.wants(&row) {
            let keys = shape.keys(setup.size(1_000_000), setup.seed);
            let contenders = vec![
                on_copy("heap_sort", Subject, &keys, listheap_algos::heap_sort),
                on_copy("melsort", Aside, &keys, listheap_disorder::melsort),
                on_copy("sort_unstable", Peer, &keys, unstable_sort),
                on_copy("sort", Peer, &keys, stable_sort),
            ];
            track.race(row, keys.len() as f64, contenders);
        }
    }
}

fn measures(setup: &Setup, track: &mut dyn Track) {
    type Case = (
        &'static str,
        fn(&[u64]) -> u64,
        (&'static str, fn(Vec<u64>) -> Vec<u64>),
        f64,
    );
    let cases: [Case; 3] = [
        (
            "SUS",
            |keys| listheap_disorder::sus(keys) as u64,
            ("sort_unstable", unstable_sort),
            1.0,
        ),
        (
            "Enc",
            |keys| listheap_disorder::enc(keys) as u64,
            ("sort_unstable", unstable_sort),
            1.0,
        ),
        (
            "inversions",
            listheap_disorder::inversions,
            ("sort", stable_sort),
            1.0 / 3.0,
        ),
    ];
    for (name, measure, (peer, sort), target) in cases {
        let row = Row::new("measures", format!("measuring {name}")).target(target);
        if track.wants(&row) {
            let keys = Shape::Random.keys(setup.size(2_000_000), setup.seed);
            // A measure and a sort have no answer in common.
            let mut sort = on_copy("", Peer, &keys, sort).run;
            let contenders = vec![
                Contender::new("the measure", Subject, || {
                    Lap::timed(|| measure(&keys), |_| 0)
                }),
                Contender::new(peer, Peer, move || Lap {
                    answer: 0,
                    ..sort()
                }),
            ];
            track.race(row, keys.len() as f64, contenders);
        }
    }
}

fn reading(setup: &Setup, track: &mut dyn Track) {
    let row = Row::new("reading", "reading a `.gr` file, a byte").target(3.0);
    if !track.wants(&row) {
        return;
    }
    let mut text = Vec::new();
    let file = GraphFile::from_graph(&random_graph(setup.size(1_000_000), setup.seed));
    file.and_then(|file| file.write(&mut text))
        .expect("the graph is valid");
    let add =
        |digest, (from, to, weight): (u32, u32, u32)| fold(digest, (from ^ to ^ weight).into());
    let ours = || {
        let read = || GraphFile::<u32>::read(&text[..]).expect("the file is valid");
        Lap::timed(read, |file| {
            file.edges()
                .iter()
                .map(|e| (e.from, e.to, e.weight))
                .fold(0, add)
        })
    };
    let plain = || Lap::timed(|| read_plainly(&text), |arcs| arcs.into_iter().fold(0, add));
    let contenders = vec![
        Contender::new("listheap", Subject, ours),
        Contender::new("lines, split, parse", Peer, plain),
    ];
    track.race(row, text.len() as f64, contenders);
}

fn read_plainly(text: &[u8]) -> Vec<(u32, u32, u32)> {
    let arc = |line: String| {
        let mut fields = line.split_whitespace();
        fields.next().filter(|&letter| letter == "a")?;
        let mut number = || fields.next()?.parse().ok();
        Some((number()?, number()?, number()?))
    };
    text.lines().map_while(Result::ok).filter_map(arc).collect()
}
