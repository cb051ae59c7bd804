//! `listheap dijkstra`, as a user runs it.

use std::collections::BinaryHeap;
use std::fmt::Debug;
use std::fs::File;
use std::path::Path;
use std::process::Output;

use assert_cmd::Command;
use listheap_algos::{Cost, FlatGraph, petgraph::graph::DiGraph};
use listheap_dimacs::GraphFile;
use serde_json::{Value, json};

const TOWN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/town.gr");
const HEAPS: [&str; 5] = ["array", "enc", "runs", "binary", "all"];

fn dijkstra(args: &[&str], stdin: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_listheap"));
    command
        .arg("dijkstra")
        .args(args)
        .write_stdin(stdin)
        .output()
        .unwrap()
}

fn answer(args: &[&str], stdin: &str) -> Value {
    let output = dijkstra(&[args, &["--json"]].concat(), stdin);
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_fails(args: &[&str], stdin: &str, code: i32, words: &str) {
    let Output {
        status,
        stdout,
        stderr,
    } = dijkstra(args, stdin);
    let message = String::from_utf8(stderr).unwrap();
    assert_eq!((status.code(), stdout.len()), (Some(code), 0), "{message}");
    assert!(message.contains(words), "{message}");
}

#[test]
fn every_heap_gives_the_checksum() {
    let results = json!([{"source": 1, "reached": 7, "checksum": 75}]);
    assert_eq!(
        answer(&[TOWN], ""),
        json!({"nodes": 8, "arcs": 17, "results": results})
    );
    for heap in HEAPS {
        assert_eq!(answer(&[TOWN, "--heap", heap], "")["results"], results);
    }
    let text = String::from_utf8(dijkstra(&[TOWN, "--heap", "all"], "").stdout).unwrap();
    assert!(text.starts_with("8 nodes, 17 arcs\nsource 1: reached 7, checksum 75\n"));
    assert!(text.ends_with("All 4 heaps agree.\n"));
}

#[test]
fn a_race_shows_lists_for_list_heaps_only() {
    let race = answer(&[TOWN, "--heap", "all"], "");
    let heaps = race["heaps"].as_array().unwrap();
    assert!(heaps.iter().map(|lap| &lap["heap"]).eq(&HEAPS[..4]));
    assert!(heaps[1]["peak_lists"].as_u64() >= Some(1) && heaps[3]["peak_lists"].is_null());
}

#[test]
fn several_targets_are_answered_in_the_order_given() {
    let pairs = [
        ("1", "7"),
        ("1", "2"),
        ("1", "8"),
        ("3", "7"),
        ("3", "2"),
        ("3", "8"),
    ];
    let alone = |(source, target)| {
        answer(&[TOWN, "--source", source, "--target", target], "")["results"][0].clone()
    };
    let together = [
        TOWN,
        "--source=1",
        "--source=3",
        "--target=7",
        "--target=2",
        "--target=8",
    ];
    for heap in [&[][..], &["--heap=all"]] {
        assert_eq!(
            answer(&[&together, heap].concat(), "")["results"],
            json!(pairs.map(alone))
        );
    }
}

#[test]
fn targets_sources_and_queries() {
    let to_harbour = json!({"source": 1, "target": 7, "distance": 18, "path": [1, 2, 3, 6, 7]});
    let marooned = json!({"source": 8, "target": 7, "distance": null, "path": null});
    let both = json!([to_harbour, marooned]);
    assert_eq!(
        answer(
            &[TOWN, "--source", "1", "--source", "8", "--target", "7"],
            ""
        )["results"],
        both
    );
    assert_eq!(
        answer(&[TOWN, "--queries", "-"], "p aux sp p2p 2\nq 1 7\nq 8 7\n")["results"],
        both
    );
    let sources = "p aux sp ss 2\ns 1\ns 8\n";
    assert_eq!(
        answer(&[TOWN, "--sources", "-", "--target", "7"], sources)["results"],
        both
    );
    assert_eq!(
        answer(&[TOWN, "--sources", "-"], "p aux sp ss 0\n")["results"],
        json!([])
    );

    let text = dijkstra(&[TOWN, "--sources", "-", "--target", "7"], sources).stdout;
    assert!(text.ends_with(b"1 to 7: distance 18, path 1 2 3 6 7\n8 to 7: no path\n"));
}

fn listing(args: &[&str], stdin: &str) -> String {
    let output = dijkstra(&[args, &["--distances"]].concat(), stdin);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn distances_are_listed_for_every_node() {
    let town =
        "node,distance,predecessor\n1,0,\n2,4,1\n3,7,2\n4,11,2\n5,23,4\n6,12,3\n7,18,6\n8,,\n";
    for heap in HEAPS {
        assert_eq!(listing(&[TOWN, "--heap", heap], ""), town);
    }
    assert_eq!(listing(&[TOWN], ""), town);
    let args = ["-", "--zero-based", "--source", "1", "--source", "0"];
    assert_eq!(
        listing(&args, "p sp 2 1\na 0 1 0.5\n"),
        "source,node,distance,predecessor\n1,0,,\n1,1,0,\n0,0,0,\n0,1,0.5,0\n"
    );
    assert_eq!(
        listing(&[TOWN, "--sources", "-"], "p aux sp ss 0\n"),
        "source,node,distance,predecessor\n"
    );

    let too_far = "p sp 3 2\na 1 2 9223372036854775807\na 2 3 1\n";
    assert_fails(&["-", "--distances"], too_far, 1, "node 3 overflows");
    for other in ["--json", "--target=2", "--queries=-"] {
        assert_fails(&[TOWN, "--distances", other], "", 2, "cannot be used with");
    }
}

#[test]
fn a_default_source_that_is_not_the_first_node_gets_a_note() {
    let run = |args: &[&str], graph| {
        let Output { stdout, stderr, .. } = dijkstra(args, graph);
        [stdout, stderr].map(|text| String::from_utf8(text).unwrap())
    };
    let graph = "p sp 3 2\na 0 1 4\na 1 2 7\n";
    let [answer, note] = run(&["-", "--zero-based"], graph);
    assert!(answer.ends_with("source 1: reached 2, checksum 7\n"));
    assert!(note.starts_with("note:") && note.contains("--source 0"));
    assert_eq!(
        run(&["-", "--zero-based", "--source", "1"], graph),
        [answer, String::new()]
    );
    assert_eq!(run(&[TOWN], "")[1], "");
}

#[test]
fn the_weight_type_follows_the_file() {
    let checksum = |first: &str, second: &str| {
        let graph = format!("p sp 3 2\na 1 2 {first}\na 2 3 {second}\n");
        answer(&["-", "--heap", "all"], &graph)["results"][0]["checksum"].clone()
    };
    assert_eq!(checksum("4294967295", "1"), json!(8_589_934_591u64));
    assert_eq!(checksum("0.5", "1"), json!(2.0));
    assert_eq!(checksum("4611686018427387904", "7"), json!(7));
    assert_eq!(
        answer(&["-", "--source", "2"], "p edge 2 1\ne 1 2\n")["results"][0]["reached"],
        2
    );
}

#[test]
fn bad_input_and_bad_usage_are_told_apart() {
    assert_fails(&[TOWN, "--source", "9"], "", 1, "source 9 is not in");
    assert_fails(&[TOWN, "--target", "0"], "", 1, "ids 1 to 8");
    assert_fails(
        &[TOWN, "--sources", "-"],
        "p aux sp ss 1\ns 9\n",
        1,
        "line 2",
    );
    assert_fails(&["-"], "p sp 3 2\na 1 2 1\na 2 3 -1\n", 1, "from 2 to 3");
    assert_fails(
        &["-"],
        "p sp 3 2\na 1 2 9223372036854775807\na 2 3 1\n",
        1,
        "node 3 overflows",
    );
    assert_fails(&["-"], "p sp 2 1\na 0 1 5\n", 1, "--zero-based");
    assert_fails(&["-"], "p sp 2 2\na 1 2 5\n", 1, "--lenient");
    assert_fails(&["-"], "p sp 4000000000 4000000000\n", 1, "--max-nodes");
    assert_fails(&["-", "--sources", "-"], "", 1, "only one file");
    assert_fails(
        &[TOWN, "--queries", "-", "--target", "1"],
        "",
        2,
        "cannot be used with",
    );
    assert_fails(&[TOWN, "--heap", "fibonacci"], "", 2, "possible values");
}

#[test]
#[ignore = "reads the folder in LISTHEAP_DATA"]
fn real_graphs_give_their_checksums_on_every_heap() {
    let data = std::env::var("LISTHEAP_DATA").expect("LISTHEAP_DATA names the folder");
    for (file, source, reached, checksum) in [
        ("USA-road-d.NY.gr.gz", 1, 264_346, 186_686_642_878u64),
        ("USA-road-d.NY.gr.gz", 190_295, 264_346, 93_968_918_454),
        ("USA-road-t.NY.gr.gz", 1, 264_346, 233_812_473_957),
        ("USA-road-t.NY.gr.gz", 190_295, 264_346, 124_416_308_119),
        ("rome99.gr", 1, 3353, 116_006_476),
        ("rome99.gr", 3353, 3353, 33_624_198),
        ("bremen_dist.gr", 1, 33_235, 318_543_303),
    ] {
        let path = Path::new(&data).join("graphs").join(file);
        let args = [
            path.to_str().unwrap(),
            "--source",
            &source.to_string(),
            "--heap",
            "all",
        ];
        let expected = json!([{"source": source, "reached": reached, "checksum": checksum}]);
        assert_eq!(answer(&args, "")["results"], expected);
    }
}

#[test]
#[ignore = "reads the folder in LISTHEAP_DATA"]
fn real_graphs_get_the_heaps_distances_by_delta_stepping() {
    fn check<K: Cost + Debug>(graph: &DiGraph<(), u32>, cost: impl Fn(u32) -> K) {
        let flat = FlatGraph::new(graph, |arc| cost(*arc.weight())).unwrap();
        let (start, mut searcher) = (3000.into(), flat.searcher().with_heap(BinaryHeap::new()));
        let expected = searcher.start([start]).unwrap().settle_all().unwrap();
        let paths = flat.dijkstra(start, None).unwrap();
        assert_eq!(paths.len(), expected.len());
        for (node, distance) in expected {
            assert_eq!(
                (paths[&node], paths.source_of(node)),
                (distance, Some(start))
            );
            if let Some(before) = paths.predecessor(node) {
                let mut arcs = graph.edges_connecting(before, node);
                assert!(
                    arcs.any(
                        |arc| paths[&before].checked_add(cost(*arc.weight())) == Some(distance)
                    )
                );
            }
        }
    }

    let data = std::env::var("LISTHEAP_DATA").expect("LISTHEAP_DATA names the folder");
    let path = |file| Path::new(&data).join("graphs").join(file);
    for file in [
        "USA-road-d.NY.gr.gz",
        "USA-road-t.NY.gr.gz",
        "rome99.gr",
        "bremen_dist.gr",
    ] {
        let file = GraphFile::read(File::open(path(file)).unwrap()).unwrap();
        let graph = file.to_directed().unwrap();
        check(&graph, |weight| weight);
        check(&graph, |weight| f64::from(weight) * 0.1);
    }
    let rome = answer(&[path("rome99.gr").to_str().unwrap()], "");
    assert_eq!(rome["results"][0]["checksum"], 116_006_476);
}
