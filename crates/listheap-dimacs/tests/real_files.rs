//! Public files, read from the folder that `LISTHEAP_DATA` names.
#![cfg(all(feature = "gzip", feature = "petgraph"))]

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::path::PathBuf;

use listheap_dimacs::petgraph::algo::dijkstra;
use listheap_dimacs::{
    CoordinateFile, GraphFile, Options, QueryFile, Remedy, Source, SourceFile, Trace,
};

fn open(name: &str) -> File {
    let folder = std::env::var_os("LISTHEAP_DATA").expect("LISTHEAP_DATA names the data folder");
    File::open(PathBuf::from(folder).join(name)).unwrap()
}

fn graph(name: &str, options: Options) -> GraphFile<u64> {
    GraphFile::read_with(open(name), options).unwrap()
}

/// The number of nodes reached, and the sum of their distances.
fn search(file: &GraphFile<u64>, source: u32) -> (usize, u64) {
    let (graph, start) = (
        file.to_directed().unwrap(),
        file.ids().node(source).unwrap(),
    );
    let distances = dijkstra(&graph, start, None, |arc| *arc.weight());
    (distances.len(), distances.values().sum())
}

#[test]
#[ignore = "needs LISTHEAP_DATA"]
fn real_graphs_give_the_known_checksums_and_read_back() {
    for (name, source, expected) in [
        ("graphs/USA-road-d.NY.gr.gz", 1, (264_346, 186_686_642_878)),
        (
            "graphs/USA-road-t.NY.gr.gz",
            190_295,
            (264_346, 124_416_308_119),
        ),
        ("graphs/rome99.gr", 3353, (3353, 33_624_198)),
        ("graphs/bremen_dist.gr", 1, (33_235, 318_543_303)),
    ] {
        let file = graph(name, Options::new());
        assert_eq!(search(&file, source), expected, "{name}");
        let mut text = Vec::new();
        file.write(&mut text).unwrap();
        assert!(GraphFile::read(text.as_slice()).unwrap() == file, "{name}");
    }
}

#[test]
#[ignore = "needs LISTHEAP_DATA"]
fn real_auxiliary_files_are_read() {
    let file = graph("odd/ch9-sample.gr", Options::new());
    let sources = SourceFile::read(open("odd/ch9-sample.ss")).unwrap();
    let checksums = sources
        .records()
        .iter()
        .map(|source| search(&file, source.id).1);
    assert_eq!(checksums.collect::<Vec<_>>(), [16, 7, 9]);
    assert_eq!(
        QueryFile::read(open("odd/ch9-sample.p2p"))
            .unwrap()
            .records()
            .len(),
        3
    );
    assert_eq!(
        SourceFile::read(open("graphs/USA-road-d.NY.ss"))
            .unwrap()
            .records()
            .len(),
        532
    );
    for (name, nodes) in [
        ("odd/ch9-sample.co", 6),
        ("graphs/USA-road-d.NY.co.gz", 264_346),
    ] {
        assert_eq!(
            CoordinateFile::<i32>::read(open(name))
                .unwrap()
                .records()
                .len(),
            nodes
        );
    }
}

#[test]
#[ignore = "needs LISTHEAP_DATA"]
fn real_colouring_files_are_undirected() {
    for (name, total_weight) in [("odd/myciel3.col", 20), ("odd/myciel3_weighted.col", 210)] {
        let file = graph(name, Options::new());
        assert_eq!(
            file.edges().iter().map(|edge| edge.weight).sum::<u64>(),
            total_weight
        );
        assert_eq!(search(&file, 11).0, 11);
    }
}

#[test]
#[ignore = "needs LISTHEAP_DATA"]
fn real_faults_are_named() {
    for (name, cause) in [
        ("rome-truncated-crlf.gr", "8870 arcs, but there are 20"),
        ("arc-count-halved.gr", "13 arcs, but there are 26"),
        (
            "clrs-p659.0based.gr",
            "seem to start at 0; `Options::zero_based`",
        ),
        ("bremen_time.0based-nop.gr", "`p` line is missing"),
        ("boost-max_flow.max", "maximum-flow"),
        ("pdnet-sample.min", "minimum-cost flow"),
        ("uf20-01.cnf", "CNF"),
    ] {
        let error = GraphFile::<u64>::read(open(&format!("odd/{name}"))).unwrap_err();
        assert!(error.to_string().contains(cause), "{name}: {error}");
    }
    let error = SourceFile::read(open("odd/clrs-p659.0based.ss")).unwrap_err();
    assert_eq!(error.remedy(), Some(Remedy::ZeroBased));
}

#[test]
#[ignore = "needs LISTHEAP_DATA"]
fn real_faulty_files_are_read_with_the_options() {
    let (lenient, zero_based) = (
        Options::new().lenient(true),
        Options::new().zero_based(true),
    );
    assert_eq!(search(&graph("odd/arc-count-halved.gr", lenient), 1).1, 480);
    assert_eq!(
        search(&graph("odd/clrs-p659.0based.gr", zero_based), 0),
        (5, 29)
    );
    let sources = SourceFile::read_with(open("odd/clrs-p659.0based.ss"), zero_based).unwrap();
    assert_eq!(sources.records(), [Source { id: 0 }]);
    let bremen = graph("odd/bremen_time.0based-nop.gr", lenient.zero_based(true));
    assert_eq!((bremen.ids().len(), bremen.edges().len()), (40_461, 86_475));
}

#[test]
#[ignore = "needs LISTHEAP_DATA"]
fn real_trace_without_a_header_replays() {
    let trace = Trace::read(open("odd/ch5-pqrandom-test.pq")).unwrap();
    let mut deleted = Vec::new();
    let mut heap = BinaryHeap::<Reverse<_>>::new();
    trace
        .replay_lazy_with(&mut heap, |_, item| {
            deleted.extend(item.map(|item| item.priority()))
        })
        .unwrap();
    assert_eq!(deleted, [51.5, 5.2, 43.25]);
}
