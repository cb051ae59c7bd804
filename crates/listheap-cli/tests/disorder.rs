//! `listheap disorder`: what it prints.

use assert_cmd::cargo::cargo_bin_cmd;
use listheap_algos::{reorder_by_watermark, reorder_by_window};
use serde_json::{Value, json};

const PAPER: &str = "3 15 14 4 9 13 5 12 10 6 1 11 8 16 2 7";

fn stdout(input: &str, args: &[&str]) -> String {
    let run = cargo_bin_cmd!("listheap")
        .arg("disorder")
        .args(args)
        .env_remove("COLUMNS")
        .write_stdin(input)
        .assert()
        .success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

fn lines(values: impl Iterator<Item = u64>) -> String {
    values.map(|value| format!("{value}\n")).collect()
}

#[track_caller]
fn assert_has_fields(json: &str, expected: &Value) {
    let json: Value = json.parse().unwrap();
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&json[name], value, "{name} in {json}");
    }
}

#[test]
fn json_has_the_papers_measures() {
    let expected = json!({
        "count": 16, "ascending_runs": 9, "descending_runs": 8, "sus": 7, "enc": 5,
        "inversions": 67, "dis": 14, "max": 13, "ham": 15, "rem": 10, "osc": 83,
        "late": 13, "max_lateness": 14, "window": 13,
    });
    assert_has_fields(&stdout(PAPER, &["-", "--json"]), &expected);
}

#[test]
fn max_lateness_is_exact_and_in_the_values_unit() {
    for (input, field) in [
        ("0.3\n0.1\n", "0.2"),
        ("2.500\n1.234\n", "1.266"),
        (
            "9223372036854775807\n-9223372036854775808\n",
            "18446744073709551615",
        ),
        (
            "2021-07-04T12:00:01.5Z\n2021-07-04T13:00:00.25+01:00\n",
            "1.25",
        ),
        ("9999-01-02\n9999-01-01\n", "86400"),
        ("1\n2\n", "0"),
        ("inf\n2\n", "null"),
    ] {
        let json = stdout(input, &["-", "--json"]);
        assert!(
            json.contains(&format!("\"max_lateness\":{field},")),
            "{json}"
        );
    }
    assert!(stdout("b\na\n", &["-", "--json", "--text"]).contains(r#""late":1,"window":1"#));
}

#[test]
fn the_verdict_gives_the_least_buffer_for_each_share() {
    // Every 40th value is late, each by more than the one before.
    let value = |index: u64| {
        1_000 + 10 * index
            - if index % 40 == 39 {
                10 * (index / 40 + 1) + 5
            } else {
                0
            }
    };
    let values = Vec::from_iter((0..2_000).map(value));
    let report = stdout(&lines(values.iter().copied()), &["-"]);
    assert!(
        report.starts_with("50 of 2,000 values (2.5%) are late"),
        "{report}"
    );
    let json: Value = stdout(&lines(values.iter().copied()), &["-", "--json"])
        .parse()
        .unwrap();
    for (share, allowed) in [("99%", 20), ("99.9%", 2), ("all", 0)] {
        let row = report.lines().find(|line| line.starts_with(share)).unwrap();
        let numbers = Vec::from_iter(
            row.split_whitespace()
                .skip(1)
                .map(|cell| cell.parse::<u64>().unwrap()),
        );
        let covers = json["covers"].as_array().unwrap();
        let cover = covers
            .iter()
            .find(|cover| cover["percent"] == 100.0 - allowed as f64 / 20.0)
            .unwrap();
        assert_eq!(
            [&cover["window"], &cover["delay"]],
            [numbers[0], numbers[1]]
        );
        let by_window = |window: u64| {
            reorder_by_window(values.clone(), window as usize, |&time| time)
                .filter(Result::is_err)
                .count()
        };
        let by_delay = |delay: u64| {
            reorder_by_watermark(values.clone(), |&time| time, |time| time - delay)
                .filter(Result::is_err)
                .count()
        };
        assert!(
            by_window(numbers[0]) <= allowed && by_window(numbers[0] - 1) > allowed,
            "{row}"
        );
        assert!(
            by_delay(numbers[1]) <= allowed && by_delay(numbers[1] - 1) > allowed,
            "{row}"
        );
    }
    assert!(stdout("1 1 2", &["-"]).starts_with("3 values, none late"));
}

#[test]
fn the_latest_entry_is_named_by_its_line() {
    for trace_lines in [0, 3, 254, 255, 700] {
        let trace = "\tat a.B.c\n".repeat(trace_lines);
        let log = ["20", "18", "30", "21", "29"]
            .map(|second| format!("2021-07-04 15:06:{second} up\n{trace}"))
            .concat();
        let line = 3 * (trace_lines + 1) + 1;
        assert_has_fields(
            &stdout(&log, &["-", "--json"]),
            &json!({"latest_line": line}),
        );
        assert!(stdout(&log, &["-"]).contains(&format!("The most late is on line {line}.")));
    }
    assert_has_fields(
        &stdout("1\n2\n", &["-", "--json"]),
        &json!({"latest_line": null}),
    );
}

#[test]
fn a_file_that_runs_backwards_is_called_so() {
    assert!(stdout("9 7 7 2", &["-"]).contains("It is sorted newest first"));
    let jittered = lines((0..200).rev().map(|i| i ^ 1));
    assert!(stdout(&jittered, &["-"]).contains("nearly sorted newest first"));
    assert!(!stdout(PAPER, &["-"]).contains("newest first"));
}

#[test]
fn by_key_each_partition_is_measured_alone() {
    // Together, six are late. Apart, "b" has one, by 2, and "c" has two, by up to 7.
    let events = [
        ("a", 50),
        ("b", 13),
        ("c", 27),
        ("b", 11),
        ("c", 25),
        ("c", 20),
        ("b", 14),
        ("a", 51),
    ];
    for (header, line, args) in [
        ("part,at\n", "K,N", "--column at --by part"),
        ("part,at\n", "K,N", "--by 1"),
        ("", r#"{"p":{"k":"K"},"ts":16254111N}"#, "--by p.k"),
        (
            "",
            r#"ts=2021-07-04T15:06:NZ msg="not part=z" part=K"#,
            "--by part",
        ),
        ("", "K-1  | 15:06:N up", "--by container"),
        (
            "",
            "K took N",
            r"--pattern (?<host>\w+).took.(\d+) --by host",
        ),
        (
            "",
            "Jul  4 15:06:N K cron: up",
            r"--pattern (?<host>\w+).cron --by host",
        ),
    ] {
        let rows =
            events.map(|(key, at)| line.replace('K', key).replace('N', &at.to_string()) + "\n");
        let file = header.to_owned() + &rows.concat();
        let args = Vec::from_iter(["-", "--json"].into_iter().chain(args.split(' ')));
        let json = stdout(&file, &args);
        let expected = json!({
            "count": 8, "late": 3, "inversions": 4, "window": 2, "max_lateness": 7, "keys": 3,
            "latest_line": 6 + header.lines().count(),
        });
        assert_has_fields(&json, &expected);
        let worst = &json.parse::<Value>().unwrap()["worst_keys"];
        assert!(
            worst[0]["key"].as_str().unwrap().starts_with('c') && worst[2].is_null(),
            "{worst}"
        );
        assert_has_fields(
            &worst[1].to_string(),
            &json!({"count": 3, "late": 1, "max_lateness": 2}),
        );
    }
    let report = stdout("k,v\na,5\nb,1\na,2\n", &["-", "--by", "k"]);
    let row = Vec::from_iter(report.lines().last().unwrap().split_whitespace());
    assert_eq!(row, ["a", "2", "1", "1", "4", "3"], "{report}");
    for (file, cause) in [
        ("k,v\na,5\n", "no column"),
        ("2021-07-04 15:06:07 up\n", "no entry has the key"),
    ] {
        let mut command = cargo_bin_cmd!("listheap");
        let run = command
            .args(["disorder", "-", "--by", "host"])
            .write_stdin(file)
            .assert()
            .code(1);
        assert!(String::from_utf8_lossy(&run.get_output().stderr).contains(cause));
    }
}

#[test]
fn the_report_fits_the_terminal() {
    for columns in [30, 50, 72, 80] {
        let output = cargo_bin_cmd!("listheap")
            .args(["disorder", "-"])
            .env("COLUMNS", columns.to_string())
            .write_stdin(lines((0..3_000).map(|i| i * i % 1_009)))
            .output()
            .unwrap();
        let report = String::from_utf8(output.stdout).unwrap();
        assert!(
            report.contains("handles")
                && report.lines().all(|line| line.chars().count() <= columns),
            "{report}"
        );
    }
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
        ["--pattern", "("],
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
    let under_a_header = format!("time\n{}", held.join("\n"));
    assert_eq!(
        stdout(&csv, &column),
        stdout(&under_a_header, &["-", "--json"])
    );

    let other_cells = rows[1].rsplit_once(';').unwrap().0;
    let rest: String = missing
        .iter()
        .map(|time| format!("\n{other_cells};{time}"))
        .collect();
    let expected = json!({
        "count": 9600, "ascending_runs": 1462, "descending_runs": 8136, "sus": 4, "enc": 4,
        "inversions": 2221, "dis": 74, "max": 73, "ham": 3225, "rem": 1472, "osc": 4272,
        "late": 1544, "max_lateness": 4544, "window": 73,
    });
    let whole = stdout(&(rows.join("\n") + &rest), &column);
    assert_has_fields(&whole, &expected);
}
