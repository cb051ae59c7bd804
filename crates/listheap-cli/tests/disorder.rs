//! `listheap disorder`: what it prints.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

const PAPER: &str = "3 15 14 4 9 13 5 12 10 6 1 11 8 16 2 7";

fn stdout(input: &str, args: &[&str]) -> String {
    let run = cargo_bin_cmd!("listheap")
        .arg("disorder")
        .args(args)
        .write_stdin(input)
        .assert()
        .success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

fn lines(values: impl Iterator<Item = u64>) -> String {
    values.map(|value| format!("{value}\n")).collect()
}

#[test]
fn json_has_the_papers_measures() {
    let expected = json!({
        "count": 16, "ascending_runs": 9, "descending_runs": 8, "sus": 7, "enc": 5,
        "inversions": 67, "dis": 14, "max": 13, "ham": 15, "rem": 10, "osc": 83,
    });
    assert_eq!(
        stdout(PAPER, &["-", "--json"]).parse::<Value>().unwrap(),
        expected
    );
}

#[test]
fn the_report_places_each_measure() {
    let report = stdout(PAPER, &["-"]);
    assert!(
        report.contains("inversions       67  ████████████ 112%  pairs out of order"),
        "{report}"
    );
    assert!(stdout("7", &["-"]).contains("it is sorted"));
}

#[test]
fn the_sparkline_shows_where_the_disorder_lies() {
    let report = stdout(&lines((1..=500).chain((501..=1000).rev())), &["-"]);
    let second_half = format!("|{}{}|", " ".repeat(30), "█".repeat(30));
    assert!(report.contains(&second_half), "{report}");
    assert!(stdout(&lines(0..500), &["-"]).contains("It never steps down"));
}

#[test]
fn the_advice_follows_the_data() {
    let advice = |input: String| stdout(&input, &["-"]).lines().last().unwrap().to_owned();
    assert!(advice(lines(0..10)).contains("any will do"));
    assert!(
        advice(lines((0..3_000).map(|i| 50 + i - i % 3 * 10))).contains("3 sorted stream(s) fit")
    );
    assert!(advice(lines((0..3_000).rev())).contains("keeps only 1 list"));
    assert!(
        advice(lines((0..3_000).map(|i| i * i * 7_919 % 10_007))).contains("only for its handles")
    );
}

#[test]
fn the_race_covers_every_heap_for_every_kind_of_value() {
    for (input, args) in [
        (PAPER, &[][..]),
        ("2.5\n1e-3\n", &[]),
        ("b\na\n", &["--text"]),
    ] {
        let json: Value = stdout(input, &[&["-", "--race", "--json"], args].concat())
            .parse()
            .unwrap();
        let laps = json["race"].as_array().unwrap();
        assert!(
            laps.iter()
                .map(|lap| &lap["heap"])
                .eq(["binary", "array", "enc", "runs"])
        );
        assert_eq!(laps[0]["speedup"], 1.0);
    }
    assert!(stdout(PAPER, &["-", "--race"]).contains("RunsListHeap"));
}

#[test]
fn bad_usage_exits_with_2() {
    for args in [
        ["--encoding", "klingon"],
        ["--delimiter", "ab"],
        ["--header", "--no-header"],
    ] {
        cargo_bin_cmd!("listheap")
            .args(["disorder", "-"])
            .args(args)
            .assert()
            .code(2);
    }
}

#[test]
#[ignore = "reads the folder in LISTHEAP_DATA"]
fn real_csv_column_matches_cpp_sort() {
    let folder = std::env::var("LISTHEAP_DATA").expect("LISTHEAP_DATA is set");
    let read = |name| std::fs::read_to_string(format!("{folder}/sequences/{name}")).unwrap();
    let (csv, plain) = (read("ooo_umts_d1.csv"), read("ooo_umts_d1_ms.txt"));
    let column = ["-", "--column", "S.Client.Detection.Time", "--json"];

    // A copy of the CSV may stop short of the sequence's end. It must match as far as it goes.
    let rows: Vec<_> = csv
        .lines()
        .filter(|row| row.split(';').count() == 3)
        .collect();
    let times: Vec<_> = plain.lines().collect();
    let (held, missing) = times.split_at(rows.len() - 1);
    assert_eq!(
        stdout(&csv, &column),
        stdout(&held.join("\n"), &["-", "--json"])
    );

    let other_cells = rows[1].rsplit_once(';').unwrap().0;
    let rest: String = missing
        .iter()
        .map(|time| format!("\n{other_cells};{time}"))
        .collect();
    let expected = json!({
        "count": 9600, "ascending_runs": 1462, "descending_runs": 8136, "sus": 4, "enc": 4,
        "inversions": 2221, "dis": 74, "max": 73, "ham": 3225, "rem": 1472, "osc": 4272,
    });
    let whole = stdout(&(rows.join("\n") + &rest), &column);
    assert_eq!(whole.parse::<Value>().unwrap(), expected);
}
