//! `listheap replay`, as a user runs it.

use std::io::{self, Write};
use std::process::{self, Output};

use assert_cmd::Command;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;

const LISTHEAP: &str = env!("CARGO_BIN_EXE_listheap");

/// Each insertion ends a decreasing run, and `EncListHeap` takes them all in one list.
const TRACE: &str = "pqh 3\nins 1 1\nins 2 2\nins 3 3\ndcr 9 3\ndmn\ndmn\n";

fn replay(args: &[&str], stdin: impl Into<Vec<u8>>) -> Output {
    Command::new(LISTHEAP)
        .arg("replay")
        .args(args)
        .write_stdin(stdin)
        .output()
        .unwrap()
}

fn json(args: &[&str], stdin: impl Into<Vec<u8>>) -> Value {
    let output = replay(&[args, &["--json"]].concat(), stdin);
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn failure(args: &[&str], stdin: &str) -> String {
    let output = replay(args, stdin);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn races_all_heaps() {
    let summary = json(&["-", "--heap", "all"], TRACE);
    let counts = [
        "operations",
        "inserts",
        "key_changes",
        "raised_keys",
        "deletes",
        "final_len",
    ];
    assert_eq!(
        counts.map(|name| summary[name].as_u64().unwrap()),
        [6, 3, 1, 1, 2, 1]
    );

    let results = summary["results"].as_array().unwrap();
    let heaps: Vec<_> = results.iter().map(|result| &result["heap"]).collect();
    assert_eq!(heaps, ["array", "enc", "runs", "binary"]);
    assert!(results.iter().all(|result| result["seconds"].is_f64()));
    assert!(results[0]["peak_lists"].is_u64());
    assert!(results[1]["peak_lists"].as_u64().unwrap() < 3);
    assert_eq!(results[2]["peak_lists"], 3);
    assert!(results[3]["peak_lists"].is_null());

    for result in results {
        let alone = json(&["-", "--heap", result["heap"].as_str().unwrap()], TRACE);
        assert_eq!(alone["results"][0]["heap"], result["heap"]);
        assert_eq!(alone["checksum"], summary["checksum"]);
    }
}

#[test]
fn prints_a_table() {
    let output = replay(&["-", "--heap", "all"], TRACE);
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("key changes  1 (1 raised)\n"), "{text}");
    assert!(text.ends_with("All 4 heaps agree.\n"), "{text}");
    assert!(output.stderr.is_empty());
}

#[test]
fn detects_gzip_by_content() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(TRACE.as_bytes()).unwrap();
    assert_eq!(json(&["-"], encoder.finish().unwrap())["operations"], 6);
}

#[test]
fn errors_name_the_file_the_line_and_the_flag() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(b"ins 1 1\ndmn\ndcr 0 1\n").unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!(
        failure(&[path], ""),
        format!("error: {path}, line 3: item 1 has already been deleted\n")
    );
    let too_long = failure(&["-", "--max-line-length", "5"], TRACE);
    assert!(
        too_long.starts_with("error: standard input, line 2: "),
        "{too_long}"
    );
    assert!(too_long.contains("--max-line-length"), "{too_long}");
    assert!(failure(&["-"], "p sp 1 0\n").contains("this is a graph"));
    assert_eq!(
        replay(&["-", "--heap", "fibonacci"], "").status.code(),
        Some(2)
    );
}

#[test]
fn warns_of_an_empty_queue() {
    let output = replay(&["-"], "dmn\n");
    assert!(output.status.success());
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("found the queue empty")
    );
}

#[test]
fn ends_quietly_on_a_closed_pipe() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(TRACE.as_bytes()).unwrap();
    for flag in ["--heap=all", "--json"] {
        let (_, closed) = io::pipe().unwrap();
        let mut command = process::Command::new(LISTHEAP);
        let output = command
            .args(["replay", flag])
            .arg(file.path())
            .stdout(closed)
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
    }
}

#[test]
#[ignore = "needs LISTHEAP_DATA"]
fn real_trace_is_raced() {
    let folder = std::env::var("LISTHEAP_DATA").expect("LISTHEAP_DATA names the data folder");
    let summary = json(
        &[
            &format!("{folder}/odd/ch5-pqrandom-test.pq"),
            "--heap",
            "all",
        ],
        "",
    );
    assert_eq!([&summary["operations"], &summary["final_len"]], [11, 2]);
}
