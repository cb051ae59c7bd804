//! `--heap lazy`, on inputs large enough for most items to be far from the front.

use std::fmt::Write;

use assert_cmd::Command;
use serde_json::Value;

fn json(command: &str, heap: &str, input: &str) -> Value {
    let output = Command::new(env!("CARGO_BIN_EXE_listheap"))
        .args([command, "-", "--json", "--heap", heap])
        .write_stdin(input)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

/// A number below 10,007 that looks unrelated to `seed`.
fn scramble(seed: u64) -> u64 {
    seed * seed * 7919 % 10_007
}

#[test]
fn replay_agrees_with_the_binary_heap() {
    let mut trace = String::new();
    for name in 1..=2000 {
        writeln!(trace, "ins {}.5 {name}", scramble(name) as i64 - 5000).unwrap();
    }
    for name in 1..=2000 {
        writeln!(trace, "dcr {} {name}\nfmn", scramble(name + 2000) / 10).unwrap();
    }
    trace += &"dmn\n".repeat(2000);
    let [lazy, binary] = ["lazy", "binary"].map(|heap| json("replay", heap, &trace));
    assert_eq!(lazy["results"][0]["heap"], "lazy");
    assert_eq!(lazy["deletes"], 2000);
    assert_eq!(lazy["checksum"], binary["checksum"]);
}

#[test]
fn dijkstra_agrees_with_the_binary_heap() {
    for fraction in ["", ".25"] {
        let mut graph = String::from("p sp 2000 10000\n");
        for arc in 0..10_000 {
            let (from, to) = (arc % 2000 + 1, scramble(arc) % 2000 + 1);
            writeln!(graph, "a {from} {to} {}{fraction}", scramble(arc + 77)).unwrap();
        }
        let [lazy, binary] = ["lazy", "binary"].map(|heap| json("dijkstra", heap, &graph));
        assert!(lazy["results"][0]["reached"].as_u64() > Some(1000));
        assert_eq!(lazy["results"], binary["results"]);
    }
}
